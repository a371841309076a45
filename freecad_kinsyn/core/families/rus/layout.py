"""A symmetric 6-RUS from the few numbers that builders use."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from ...model.family import Layout
from ...values import Triple, as_number, as_triple, unknown_name
from ..legged.layout import UP, check_lengths, check_spacing, check_swings, level, on_circle, tidy, with_joint_limits
from .design import RusDesign
from .leg import RusLeg


class Horns(Enum):
    """Whether the two cranks of a pair point away from each other or towards each other."""

    OUTWARD = "Outward"
    INWARD = "Inward"


@dataclass(frozen=True)
class RusLayout(Layout):
    """Three mirrored pairs of legs, whose centre lines are at 30, 270 and 150 degrees from +x.

    Legs are numbered clockwise from above. At a motor angle of zero a crank is level, and a positive
    angle turns it towards the platform.

    Attributes
    ----------
    base_radius, platform_radius
        Of the circles through the motor centres and through the platform joints.
    motor_spacing, joint_spacing
        The straight distance between a pair's two motor centres, and between its platform joints.
    crank_length, rod_length
    axis_direction
        Radians, seen from above, between a motor axis and its pair's centre line. At zero the two
        axes are parallel, as on most servo platforms. At a quarter turn they are one line and
        outward cranks point away from the base's centre, as on a Hexa.
    axis_slope
        Radians by which the axes rise from the base plane.
    horns
    hanging
        The platform is below the base.
    motor_travel, motor_middle
        The width of every motor's range, or None if they turn freely; and the angle in its middle.
    crank_joint_swing, platform_joint_swing
        How far a rod can swing in those joints, any way from where it is at home; None for no limit.
    tool_point
    crank_rod_end_swing, platform_rod_end_swing
        How far a rod can lean from the plane of a rod end there; None for no limit. The bolt on a crank is along the
        motor's axis. That on the platform is level, and at right angles to the rod at home.
    """

    base_radius: float
    platform_radius: float
    motor_spacing: float
    joint_spacing: float
    crank_length: float
    rod_length: float
    axis_direction: float = 0.0
    axis_slope: float = 0.0
    horns: Horns = Horns.OUTWARD
    hanging: bool = False
    motor_travel: float | None = None
    motor_middle: float = 0.0
    crank_joint_swing: float | None = None
    platform_joint_swing: float | None = None
    tool_point: Triple = (0.0, 0.0, 0.0)
    crank_rod_end_swing: float | None = None
    platform_rod_end_swing: float | None = None

    LENGTHS = "crank_length", "rod_length", "base_radius", "platform_radius", "motor_spacing", "joint_spacing"
    ANGLES = (
        *("axis_direction", "axis_slope", "motor_travel", "motor_middle"),
        *("crank_joint_swing", "platform_joint_swing", "crank_rod_end_swing", "platform_rod_end_swing"),
    )

    def __post_init__(self) -> None:
        check_lengths(self, "base_radius", "platform_radius", "crank_length", "rod_length")
        for name in ("axis_direction", "axis_slope", "motor_middle"):
            as_number(getattr(self, name), name)
        check_swings(self)
        check_spacing(self, "motor_spacing", self.base_radius)
        check_spacing(self, "joint_spacing", self.platform_radius)
        try:
            object.__setattr__(self, "horns", Horns(self.horns))
        except ValueError:
            raise unknown_name("horns", self.horns, (horns.value for horns in Horns)) from None

    def design(self) -> RusDesign:
        """Return the six legs. Home is where all cranks are level, if the rods allow that."""
        legs = tuple(self._leg(azimuth, side) for azimuth in (30, 270, 150) for side in (1, -1))
        design = RusDesign(legs, tool_point=self.tool_point)
        leg = legs[0]
        span = math.dist(np.add(leg.motor_centre, np.multiply(leg.crank_length, leg.crank_zero)), leg.platform_point)
        if span >= self.rod_length:
            home = np.array(design.roomiest_position(self._up))
        else:
            home = np.add(design.tool_point, (0, 0, self._up * math.sqrt(self.rod_length**2 - span**2)))
        stopped = tuple(replace(leg, motor_range=motor_range(self.motor_travel, self.motor_middle)) for leg in legs)
        return with_joint_limits(replace(design, legs=stopped, home=as_triple(home, "home")), self)

    @property
    def _up(self) -> int:
        return -1 if self.hanging else 1

    def _leg(self, azimuth: float, side: int) -> RusLeg:
        radial = level(azimuth)
        sideways, cosine, sine = (
            side * np.cross(UP, radial),
            math.cos(self.axis_direction),
            math.sin(self.axis_direction),
        )
        crank = (cosine * sideways + sine * radial) * (1 if self.horns is Horns.OUTWARD else -1)
        lift = math.cos(self.axis_slope) * self._up * UP - math.sin(self.axis_slope) * (
            cosine * radial - sine * sideways
        )
        return RusLeg(
            motor_centre=on_circle(self.base_radius, self.motor_spacing, azimuth, side),
            motor_axis=tidy(np.cross(crank, lift)),
            crank_zero=tidy(crank),
            crank_length=self.crank_length,
            rod_length=self.rod_length,
            platform_point=on_circle(self.platform_radius, self.joint_spacing, azimuth, side),
            branch=-1,
        )


def motor_range(travel: float | None, middle: float) -> tuple[float, float] | None:
    """Return the range of a motor that has some travel."""
    return (middle - travel / 2, middle + travel / 2) if travel else None
