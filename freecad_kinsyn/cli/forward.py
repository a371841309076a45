"""The ``forward`` verb."""

from __future__ import annotations

import argparse
import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..api.loads import find_loads
from ..api.planar import analyse_planar, find_assemblies
from ..core.analysis.forward import as_inputs, forward_kinematics
from ..core.errors import InputError, UnreachableError
from ..core.families.four_bar.design import FourBar
from ..core.families.four_bar.sweep import scale_of, unit_of
from ..core.families.linkage.design import PlanarLinkage
from ..core.families.linkage.moving import pin_forces
from ..core.families.linkage.sweep import LinkageSweep
from ..core.families.planar.design import LEG_COUNT, PlanarDesign
from ..core.model.platform import Platform
from ..core.model.rotations import quaternion_from_matrix, roll_pitch_yaw_from_quaternion
from ..core.values import as_numbers
from ..files.design import read_design, wrong_kind
from ..files.loads import effort_units, listed
from .words import numbers


def run(options: argparse.Namespace) -> tuple[dict[str, Any], str]:
    """Return the assemblies for programs and for people."""
    design, inputs = read_design(options.design), numbers(options.inputs, "--inputs")
    if options.acceleration is not None and options.speed is None:
        raise InputError("--acceleration: applies only with --speed")
    if options.speed is not None:
        if not isinstance(design, PlanarLinkage):
            raise InputError("--speed: applies only to a planar linkage; for the efforts of others, see move")
        (places, table), (forces, lines) = _linkage(design, inputs), _forces(design, inputs, options)
        return places | forces, f"{table}\n\n{lines}"
    if isinstance(design, Platform):
        return _machine(design, inputs)
    if isinstance(design, PlanarLinkage):
        return _linkage(design, inputs)
    if not isinstance(design, (PlanarDesign, FourBar)):
        raise wrong_kind("a mechanism that has inputs", design, options.design)
    return _four_bar(design, inputs) if isinstance(design, FourBar) else _manipulator(design, inputs)


def _machine(design: Platform, inputs: list[float]) -> tuple[dict[str, Any], str]:
    reached = forward_kinematics(design, as_inputs(design, inputs, "--inputs"))
    others = design.other_poses(reached)
    states = [reached, *(design.state(each.position, each.rotation, reached.inputs) for each in others or ())]
    quaternions = np.array([quaternion_from_matrix(state.rotations) for state in states])
    quaternions *= np.copysign(1, quaternions[:, 3:])
    positions, within = np.array([state.positions for state in states]), [bool(state.reachable) for state in states]
    titles = ("x, mm", "y, mm", "z, mm", "roll, deg", "pitch, deg", "yaw, deg")
    rows = np.hstack([positions, np.degrees(roll_pitch_yaw_from_quaternion(quaternions))])
    remarks = ["reached from home", *("mirror image" + ", past a joint limit" * (not each) for each in within[1:])]
    lines = ["".join(f"{title:>14}" for title in titles)]
    lines += [f"{_columns(row)}  {remark}" for row, remark in zip(rows, remarks, strict=True)]
    poses = (np.hstack([positions, quaternions]) + 0.0).tolist()
    return {"poses": poses, "within_limits": within, "complete": others is not None}, "\n".join(lines)


def _four_bar(design: FourBar, inputs: list[float]) -> tuple[dict[str, Any], str]:
    if len(inputs) != 1:
        raise InputError(f"--inputs: expected one number for a four-bar, got {len(inputs)}")
    design.check_reachable(value := inputs[0] / scale_of(design.slides[0]))
    result: dict[str, Any] = {"poses": [], "branches": [], "outputs": []}
    postures = [replace(design, branch=sign * design.branch).posture(np.array([value])) for sign in (1, -1)]
    apart = abs(postures[0].second.value[0] - postures[1].second.value[0]) / (design.size if design.slides[1] else 1)
    for sign, posture in zip((1, -1), postures[: 1 + (apart > 1e-6)], strict=False):
        coupler = posture.poses()["Coupler"]
        point, turn = coupler.apply(design.coupler_point).tolist(), coupler.rotation
        angle = math.degrees(math.atan2(turn[1, 0], turn[0, 0]))
        result["poses"].append([*point[:2], angle] if design.PLANAR else point + quaternion_from_matrix(turn).tolist())
        result["branches"].append(sign * design.branch)
        result["outputs"].append(float(posture.output.value[0]) * scale_of(design.slides[1]))
    titles = ["x, mm", "y, mm", *(["angle, deg"] if design.PLANAR else ["z, mm", "qx", "qy", "qz", "qw"])]
    lines = ["".join(f"{title:>14}" for title in [*titles, f"output, {unit_of(design.slides[1])}"]) + "  branch"]
    lines += [f"{_columns([*pose, output])}  {branch:+}" for pose, branch, output in zip(*result.values(), strict=True)]
    return result, "\n".join(lines)


def _linkage(design: PlanarLinkage, inputs: list[float]) -> tuple[dict[str, Any], str]:
    if len(inputs) != len(design.inputs):
        raise InputError(
            f"--inputs: expected as many numbers as the linkage has inputs, {len(design.inputs)}, got {len(inputs)}"
        )
    sweep = LinkageSweep(design, np.array(inputs))
    sweep.check_reachable()
    joints = {name: signal.value.tolist() for name, signal in sweep.joints.items()}
    links = {name: float(signal.value) for name, signal in sweep.links.items()}
    lines = [f"{'x, mm':>14}{'y, mm':>14}  joint", *(f"{_columns(place)}  {name}" for name, place in joints.items())]
    lines += ["", f"{'turn, deg':>14}  link", *(f"{_columns([turn])}  {name}" for name, turn in links.items())]
    return {"joints": joints, "links": links}, "\n".join(lines)


def _forces(design: PlanarLinkage, inputs: list[float], options: argparse.Namespace) -> tuple[dict[str, Any], str]:
    speed, acceleration = numbers(options.speed, "--speed"), numbers(options.acceleration or "0", "--acceleration")
    loads = find_loads(design, inputs=inputs, speed=speed, acceleration=acceleration)
    forces = {pin: force[0] for pin, force in pin_forces(design, loads).items()}
    flags = [*loads.flags.values(), *(f"the force of {joint} is indeterminate" for joint in loads.indeterminate)]
    efforts = enumerate(zip(loads.efforts[0], effort_units(loads), strict=True), start=1)
    lines = [f"{'effort':>14}  input", *(f"{_columns([value])}  {number}, {unit}" for number, (value, unit) in efforts)]
    lines += ["", f"{'x, N':>14}{'y, N':>14}  pin", *(f"{_columns(force)}  {pin}" for pin, force in forces.items())]
    result = {"efforts": listed(loads.efforts[0]), "pin_forces": {pin: listed(each) for pin, each in forces.items()}}
    return result | {"flags": flags}, "\n".join([*lines, *flags])


def _columns(values: Iterable[float]) -> str:
    return "".join(f"{round(value, 6) + 0.0:14.6f}" for value in values)


def _manipulator(design: PlanarDesign, inputs: list[float]) -> tuple[dict[str, Any], str]:
    if not (found := find_assemblies(design, as_numbers(inputs, "--inputs", LEG_COUNT))):
        raise UnreachableError("the legs cannot be assembled at these inputs")
    singular = [bool(analyse_planar(design, each.pose, each.working_mode).type2) for each in found]
    lines = [f"{'x, mm':>14}{'y, mm':>14}{'angle, deg':>14}  mode"]
    for each, repeated in zip(found, singular, strict=True):
        remarks = [each.working_mode, *["Type 2"] * repeated, *["past a joint limit"] * (not each.within_limits)]
        lines.append(_columns(each.pose) + "  " + "  ".join(remarks))
    result = {
        "poses": [each.pose for each in found],
        "working_modes": [each.working_mode for each in found],
        "within_limits": [each.within_limits for each in found],
        "type2": singular,
    }
    return result, "\n".join(lines)
