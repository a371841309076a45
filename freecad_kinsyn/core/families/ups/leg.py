"""The leg of a 6-UPS: a strut that changes its length, between a ball on the base and one on the platform."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ...errors import InputError
from ...model.enclosure import LegEnclosure, PoseBoxes, within_range
from ...model.leg import SAME, Closure, Drive, Leg, rod_axis, subtended
from ...model.limits import Cone, Limit, Range, RodEnd, as_range
from ...model.mates import End, Freedom, Mate, end
from ...model.poses import Pose
from ...numerics.affine import Affine, length
from ...numerics.linear import frame_about
from ...values import SHORTEST_LENGTH, Floats, Triple, as_triple, cross, dot
from .parts import StrutParts
from .vertex_space import ShellSpace


@dataclass(frozen=True)
class UpsLeg(Leg):
    """Its input is the distance between its balls, which stays in `length_range`.

    The limits of the ball at `base_point` have their axes in the base frame.
    """

    base_point: Triple
    platform_point: Triple
    length_range: Range
    base_joint_cone: Cone | None = None
    platform_joint_cone: Cone | None = None
    base_rod_end: RodEnd | None = None
    platform_rod_end: RodEnd | None = None

    FOOT, RANGE, SLIDES = "base", "length_range", True
    STOPS = Limit.RETRACTED, Limit.EXTENDED
    ROLES, PARTS = ("Cylinder", "Piston"), StrutParts

    def __post_init__(self) -> None:
        self._check(as_triple, "base_point", "platform_point")
        self._check(partial(as_range, slides=True), "length_range")
        if self.length_range[0] < SHORTEST_LENGTH:
            raise InputError(f"length_range: expected a positive shortest length, got {self.length_range[0]:g}")

    @property
    def reach(self) -> float:
        return self.length_range[1]

    @property
    def shortest_link(self) -> float:
        return self.length_range[0]

    @property
    def anchor(self) -> Floats:
        return np.array(self.base_point)

    def close(self, joints: Floats, rotation: Floats, inputs: Floats | None = None) -> StrutClosure:
        return StrutClosure(self, joints - self.base_point, rotation)

    def drive(self, inputs: Floats) -> Drive:
        return Drive(self.anchor, np.zeros(3), inputs, 1.0)

    def vertex_space(self, arm: Floats, rotation: Floats) -> ShellSpace:
        return ShellSpace(self, arm, rotation)

    def foot(self, number: int) -> End:
        return end("Base", self.base_point)

    def mates(self, number: int) -> list[Mate]:
        """An Assembly has no universal joint, so the leg has a ball at its foot too, and is free to spin."""
        cylinder, piston = end(f"Cylinder{number}"), end(f"Piston{number}")
        return [
            Mate(Freedom.BALL, self.foot(number), cylinder),
            Mate(Freedom.SLIDE, cylinder, piston, True, self.length_range),
            Mate(Freedom.BALL, piston, end("Platform", self.platform_point)),
        ]

    def frames(self, number: int, inputs: Floats, joints: Floats) -> dict[str, Pose]:
        """Each body's frame starts at its own ball, with z from the base to the platform."""
        rotations = frame_about(joints - self.base_point + [0, 0, 1e-100], (1, 0, 0))
        return {f"Cylinder{number}": Pose(self.anchor, rotations), f"Piston{number}": Pose(joints, rotations)}

    def enclose(self, joint: Affine, poses: PoseBoxes) -> LegEnclosure:
        span = length(strut := joint - self.base_point)
        direction = strut / span
        margins = within_range(span, self.length_range, self.reach) + self._cone_margins(direction, poses)
        return LegEnclosure(margins, 0 * joint + self.base_point, direction)

    def shares_ball(self, other: Leg) -> bool:
        return super().shares_ball(other) or math.dist(self.anchor, other.anchor) < SAME * self.reach

    def travel(self) -> None:
        return None


class StrutClosure(Closure):
    """A leg along ``(..., 3)`` `struts`. It closes at any length, and its stops are limits like any other."""

    leg: UpsLeg

    def __init__(self, leg: UpsLeg, struts: Floats, rotation: Floats) -> None:
        self.leg, self._struts, self._rotation = leg, struts, rotation
        self._length: Floats = np.sqrt(dot(struts, struts))

    @property
    def input(self) -> Floats:
        return self._length

    @cached_property
    def miss(self) -> Floats:
        return np.zeros(self._length.shape)

    def reach_margins(self) -> dict[Limit, Floats]:
        shortest, longest = self.leg.length_range
        return {Limit.RETRACTED: self._length - shortest, Limit.EXTENDED: longest - self._length}

    def margins(self) -> dict[Limit, Floats]:
        cones = {limit: cone.half_angle - np.arctan2(*self._seen(limit)) for limit, cone in self.leg.cones.items()}
        return self.reach_margins() | cones

    def drift(self, distance: float) -> dict[Limit, Floats]:
        stops = dict.fromkeys(self.leg.STOPS, np.asarray(distance))
        return stops | dict.fromkeys(self.leg.cones, subtended(distance, self._length))

    def gaps(self, steep: bool = True) -> dict[Limit, Floats]:
        gaps = self.reach_margins()
        for limit, cone in self.leg.cones.items():
            aside, along = self._seen(limit)
            gaps[limit] = along * math.sin(cone.half_angle) - aside * math.cos(cone.half_angle)
        return gaps

    def _seen(self, limit: Limit) -> tuple[Floats, Floats]:
        """Return the strut's distance from a cone's axis, and its length along that."""
        axis = rod_axis(limit, self.leg.cones[limit], self._rotation)
        aside = cross(self._struts, axis)
        return np.sqrt(dot(aside, aside)), dot(self._struts, axis)
