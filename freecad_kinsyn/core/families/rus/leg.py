"""The leg of a 6-RUS or a rotary delta."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...errors import InputError
from ...model.enclosure import LegEnclosure, PoseBoxes, link_towards
from ...model.leg import Drive
from ...model.limits import Cone, Limit, Range, RodEnd, as_range
from ...model.mates import End, Freedom, Mate, end
from ...model.poses import Pose
from ...numerics.affine import Affine, dot, squared_length
from ...numerics.linear import frame_about
from ...values import Floats, Triple, as_branch, as_direction, as_length, as_triple, cross, unit
from ..legged.rod_leg import RodLeg
from .closure import CrankClosure
from .parts import CrankParts
from .vertex_space import TorusSpace


@dataclass(frozen=True)
class RusLeg(RodLeg):
    """A motor, the crank it turns, and a rod from the crank's tip to the platform.

    Attributes
    ----------
    motor_centre
        The centre of the crank tip's circle, in the base frame (Bonev's O).
    motor_axis
        The motor angle is right-handed about it. Any length.
    crank_zero
        Its part normal to the axis is the crank's direction at a motor angle of zero.
    crank_length, rod_length
        Millimetres (Bonev's l1 and l2).
    platform_point
        The centre of the platform joint, in the platform frame (Bonev's B).
    branch
        +1 if the crank is ahead of the platform joint as the motor turns, -1 if behind (Bonev's delta).
    motor_range
        The lowest and the highest motor angle, in radians.
    crank_joint_cone
        For the rod's direction from the crank's tip, with x along the crank and z along the motor axis.
    platform_joint_cone
        For the rod's direction from the platform joint, in the platform frame.
    crank_rod_end, platform_rod_end
        With their axes in the same frames.
    """

    motor_centre: Triple
    motor_axis: Triple
    crank_zero: Triple
    crank_length: float
    rod_length: float
    platform_point: Triple
    branch: int
    motor_range: Range | None = None
    crank_joint_cone: Cone | None = None
    platform_joint_cone: Cone | None = None
    crank_rod_end: RodEnd | None = None
    platform_rod_end: RodEnd | None = None

    FOOT, RANGE, SLIDES = "crank", "motor_range", False
    STOPS = Limit.MOTOR_LOW, Limit.MOTOR_HIGH
    ROLES, PARTS = ("Motor", "Crank", "Rod"), CrankParts

    def __post_init__(self) -> None:
        self._check(as_triple, "motor_centre", "platform_point")
        self._check(as_direction, "motor_axis", "crank_zero")
        self._check(as_length, "crank_length", "rod_length")
        if math.hypot(*cross(unit(self.motor_axis), unit(self.crank_zero))) < 1e-6:
            raise InputError("crank_zero: expected a direction across the motor axis, got one along it")
        object.__setattr__(self, "branch", as_branch(self.branch))
        if self.motor_range is not None:
            self._check(as_range, "motor_range")

    @cached_property
    def motor_frame(self) -> Floats:
        """The rotation whose x column is the crank at zero and whose z column is the motor axis."""
        return frame_about(self.motor_axis, self.crank_zero)

    @property
    def reach(self) -> float:
        return self.crank_length + self.rod_length

    @property
    def shortest_link(self) -> float:
        return min(self.crank_length, self.rod_length)

    @property
    def anchor(self) -> Floats:
        return np.array(self.motor_centre)

    @property
    def across(self) -> Floats:
        return self.motor_frame[:, 2]

    @property
    def full_lever(self) -> float:
        return self.crank_length

    @property
    def stops(self) -> Range | None:
        """A range of a whole turn or more has none."""
        low, high = self.motor_range or (0, math.tau)
        return (low, high) if high - low < math.tau - 1e-9 else None

    def crank(self, angles: Floats | float) -> Floats:
        """Return the crank's ``(..., 3)`` direction at some motor angles."""
        x, y, _ = self.motor_frame.T
        return np.asarray(np.cos(angles)[..., None] * x + np.sin(angles)[..., None] * y)

    def close(self, joints: Floats, rotation: Floats, inputs: Floats | None = None) -> CrankClosure:
        return CrankClosure(self, joints, rotation, inputs)

    def drive(self, inputs: Floats) -> Drive:
        crank = self.crank_length * self.crank(inputs)
        return Drive(self.motor_centre + crank, cross(self.across, crank), self.rod_length)

    def vertex_space(self, arm: Floats, rotation: Floats) -> TorusSpace:
        return TorusSpace(self, arm, rotation)

    def foot(self, number: int) -> End:
        return end(f"Crank{number}", (self.crank_length, 0, 0))

    def drive_mates(self, number: int) -> list[Mate]:
        motor, seat = end(f"Motor{number}"), end("Base", self.motor_centre, self.motor_axis, self.crank_zero)
        return [
            Mate(Freedom.NONE, seat, motor),
            Mate(Freedom.PIN, motor, end(f"Crank{number}"), True, self.motor_range),
        ]

    def drive_frames(self, number: int, inputs: Floats) -> dict[str, Pose]:
        """A motor's frame is the `motor_frame` at its centre, and a crank's is that turned by the motor angle."""
        crank = frame_about(self.motor_axis, self.crank(inputs))
        return {f"Motor{number}": Pose(self.anchor, self.motor_frame), f"Crank{number}": Pose(self.anchor, crank)}

    def enclose(self, joint: Affine, poses: PoseBoxes) -> LegEnclosure:
        crank, rod = self.crank_length, self.rod_length
        u, v, height = self.motor_frame.T @ (seen := joint - self.motor_centre)
        along = (squared_length(seen) + (crank**2 - rod**2)) / (2 * crank)
        margins, turn = link_towards(u + 1j * v, along, self.branch)
        tip = crank * self.motor_frame[:, :2] @ Affine.stack([turn.real, turn.imag])
        for _ in range(2):
            tip = self._narrowed(tip, seen)
        direction, (cosine, sine) = (seen - tip) / rod, self.motor_frame[:, :2].T @ tip / crank
        if self.stops:
            middle, half = sum(self.stops) / 2, (self.stops[1] - self.stops[0]) / 2
            margins.append(self.crank(middle) @ tip / crank - math.cos(half))
        at_crank = Affine.stack([along - crank, dot(Affine.stack([cosine, -sine]), Affine.stack([v, u])), height]) / rod
        return LegEnclosure(
            margins + self._cone_margins(direction, poses, at_crank), tip + self.motor_centre, direction
        )

    def _narrowed(self, tip: Affine, joint: Affine) -> Affine:
        """Take a step of Newton's method from a box's middle. What that leaves out is two squares, which `tip` bounds.

        Both points are seen from the motor's centre.
        """
        crank, middle = self.crank_length, tip.middle / np.linalg.norm(tip.middle, axis=0)
        outward, ahead = Affine.exactly(middle), Affine.exactly(np.cross(self.across, middle, axis=0))
        rod = Affine.exactly((span := joint - tip).middle)
        inset = outward * (crank - squared_length(tip - crank * outward) / (2 * crank))
        level = (rod.square().sum() + self.rod_length**2 - squared_length(span - rod)) / 2
        return inset + ahead * (((rod * (joint - inset)).sum() - level) / (rod * ahead).sum())

    def travel(self) -> Floats | None:
        if not self.stops:
            return None
        return np.vstack([self.anchor, self.drive(np.linspace(*self.stops, 49)).foot, self.anchor])
