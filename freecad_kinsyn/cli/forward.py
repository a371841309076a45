"""The ``forward`` verb."""

from __future__ import annotations

import argparse
import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..core.errors import InputError, UnreachableError
from ..core.linkages.four_bar import FourBar
from ..core.linkages.sweep import scale_of, unit_of
from ..core.motion.rotations import quaternion_from_matrix
from ..core.planar.design import LEG_COUNT, PlanarDesign
from ..core.values import as_numbers
from ..files.design import read_design, wrong_kind
from ..planar_analysis import analyse_planar, find_assemblies
from .words import numbers


def run(options: argparse.Namespace) -> tuple[dict[str, Any], str]:
    """Return the assemblies for programs and for people."""
    design, inputs = read_design(options.design), numbers(options.inputs, "--inputs")
    if not isinstance(design, (PlanarDesign, FourBar)):
        raise wrong_kind("a planar manipulator or a four-bar", design, options.design)
    return _four_bar(design, inputs) if isinstance(design, FourBar) else _manipulator(design, inputs)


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
