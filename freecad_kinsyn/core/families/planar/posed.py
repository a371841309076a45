"""A planar manipulator as links and joints, and where they are at a pose."""

from __future__ import annotations

import cmath
import math

import numpy as np

from ...model.linkage import Frame, Joint, Linkage, Seat
from ...numerics.plane.points import Points, as_points
from ...values import Floats, Triple
from .design import LEG_COUNT, PlanarDesign
from .kinematics import Joints
from .leg import PlanarLeg, Range
from .velocity import PlanarVelocities

_NUMBERS = range(1, LEG_COUNT + 1)
_LEG_LINKS = [f"{name}{number}" for number in _NUMBERS for name in ("Proximal", "Distal")]
_LAYERS = {name: layer for layer, name in enumerate(["Base", *_LEG_LINKS, "Platform"])}  # so that legs can cross

PART_NAMES = (*_LAYERS, *(f"Actuator{number}" for number in _NUMBERS))


def linkage(design: PlanarDesign, values: Floats) -> Linkage:
    """Return the links and joints. A slide without limits gets a rail that holds its entry of the ``(3, 3)`` values."""
    joints = []
    for number, (leg, own) in enumerate(zip(design.legs, values, strict=True), start=1):
        links = "Base", f"Proximal{number}", f"Distal{number}", "Platform"
        nears = (complex(*leg.base), leg.geometry.near), *leg.geometry.links()
        fars = (0j, 1 + 0j), (0j, 1 + 0j), (complex(*leg.platform), cmath.rect(1, leg.platform_angle))
        for joint, sense in enumerate(leg.geometry.SENSES):
            seats = [Seat(links[joint], nears[joint]), Seat(links[joint + 1], fars[joint])][::sense]
            travel = _travel(leg, joint, float(own[joint]), design.size / 4) if leg.joints[joint] == "P" else None
            joints.append(Joint(seats[0], seats[1], travel, f"Actuator{number}" * (joint == leg.actuated)))
    return Linkage(_LAYERS, tuple(joints))


def link_frames(design: PlanarDesign, pose: Triple, values: Floats) -> dict[str, Frame]:
    """Return where each link is. Legs follow their joints from the base, so one that does not close shows a gap."""
    frames: dict[str, Frame] = {"Base": (0j, 1 + 0j), "Platform": (complex(*pose[:2]), cmath.rect(1, pose[2]))}
    for number, (leg, own) in enumerate(zip(design.legs, values.tolist(), strict=True), start=1):
        frames[f"Proximal{number}"], frames[f"Distal{number}"], _ = leg.frames(own)[1]
    return frames


def wrench_lines(design: PlanarDesign, joints: Joints) -> dict[int, Points]:
    """Return by leg, from 1, the ends of a stretch of the line that its force acts along, if it has one."""
    wrenches, origin = PlanarVelocities.at(design, joints.stances).wrenches, joints.stances[0].position
    return {
        number: origin + force * (design.size * np.array([-0.8, 0.8]) - 1j * moment)
        for number, force, moment in zip(_NUMBERS, as_points(wrenches), wrenches[:, 2], strict=True)
        if abs(force) > 0.5
    }


def _travel(leg: PlanarLeg, joint: int, value: float, step: float) -> Range:
    if limits := leg.ranges[joint]:
        return limits
    end = step * max(math.ceil(abs(value) / step + 0.2), 3)
    return (0 if leg.joints == "RPR" and value >= 0 else -end), (0 if leg.joints == "RPR" and value < 0 else end)
