"""A symmetric 6-RUS from the few numbers that builders use."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any

import numpy as np

from ..errors import InputError
from ..motion.poses import Pose
from ..values import Floats, Triple, as_length, as_number, as_triple, unknown_name
from .limits import NARROWEST, Cone
from .rus import RusDesign, RusLeg
from .rus_kinematics import home_position, link_poses

LENGTHS = ("base_radius", "platform_radius", "motor_spacing", "joint_spacing", "crank_length", "rod_length")
ANGLES = ("axis_direction", "axis_slope", "motor_travel", "motor_middle", "crank_joint_swing", "platform_joint_swing")
"""The names of a layout's numbers."""


class Horns(Enum):
    """Whether the two cranks of a pair point away from each other or towards each other."""

    OUTWARD = "Outward"
    INWARD = "Inward"


@dataclass(frozen=True)
class RusLayout:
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

    def __post_init__(self) -> None:
        for name in ("base_radius", "platform_radius", "crank_length", "rod_length"):
            as_length(getattr(self, name), name)
        for name in ("axis_direction", "axis_slope", "motor_middle"):
            as_number(getattr(self, name), name)
        for name, most in (("motor_travel", 360), ("crank_joint_swing", 180), ("platform_joint_swing", 180)):
            if (angle := getattr(self, name)) is not None and not NARROWEST <= as_number(angle, name) <= math.radians(
                most
            ):
                raise InputError(f"{name}: expected 0.1 to {most} degrees, got {math.degrees(angle):g}")
        for name, radius in (("motor_spacing", self.base_radius), ("joint_spacing", self.platform_radius)):
            spacing, widest = as_number(getattr(self, name), name), math.sqrt(3) * radius
            if not 0 <= spacing <= widest * (1 + 1e-12):
                raise InputError(
                    f"{name}: expected 0 to {widest:.6g} mm, where neighbouring pairs meet, got {spacing:g}"
                )
        try:
            object.__setattr__(self, "horns", Horns(self.horns))
        except ValueError:
            raise unknown_name("horns", self.horns, (horns.value for horns in Horns)) from None

    def design(self) -> RusDesign:
        """Return the six legs. Home is where all cranks are level, if the rods allow that."""
        legs = tuple(self._leg(math.radians(azimuth), side) for azimuth in (30, 270, 150) for side in (1, -1))
        design = RusDesign(legs, tool_point=self.tool_point)
        leg = legs[0]
        span = math.dist(np.add(leg.motor_centre, np.multiply(leg.crank_length, leg.crank_zero)), leg.platform_point)
        if span >= self.rod_length:
            home = np.array(home_position(design, self._up))
        else:
            home = np.add(design.tool_point, (0, 0, self._up * math.sqrt(self.rod_length**2 - span**2)))
        return replace(design, legs=self._limited(design, home), home=as_triple(home, "home"))

    def _limited(self, design: RusDesign, home: Floats) -> tuple[RusLeg, ...]:
        limits: list[dict[str, Any]] = [{} for _ in design.legs]
        links = link_poses(design, Pose(home, np.eye(3)))
        for number, limit in enumerate(limits, start=1):
            rod = links[f"Rod{number}"].rotation[:, 2]
            if self.motor_travel:
                limit["motor_range"] = (
                    self.motor_middle - self.motor_travel / 2,
                    self.motor_middle + self.motor_travel / 2,
                )
            if self.crank_joint_swing:
                limit["crank_joint_cone"] = Cone(_tidy(rod @ links[f"Crank{number}"].rotation), self.crank_joint_swing)
            if self.platform_joint_swing:
                limit["platform_joint_cone"] = Cone(_tidy(-rod), self.platform_joint_swing)
        return tuple(replace(leg, **limit) for leg, limit in zip(design.legs, limits, strict=True))

    @property
    def _up(self) -> int:
        return -1 if self.hanging else 1

    def _leg(self, azimuth: float, side: int) -> RusLeg:
        radial = np.array([math.cos(azimuth), math.sin(azimuth), 0.0])
        sideways = side * np.array([-math.sin(azimuth), math.cos(azimuth), 0.0])
        up = np.array([0.0, 0.0, self._up])

        def on_circle(radius: float, spacing: float) -> Triple:
            return _tidy(math.sqrt(radius**2 - spacing**2 / 4) * radial + spacing / 2 * sideways)

        cosine, sine = math.cos(self.axis_direction), math.sin(self.axis_direction)
        crank = (cosine * sideways + sine * radial) * (1 if self.horns is Horns.OUTWARD else -1)
        lift = math.cos(self.axis_slope) * up - math.sin(self.axis_slope) * (cosine * radial - sine * sideways)
        return RusLeg(
            motor_centre=on_circle(self.base_radius, self.motor_spacing),
            motor_axis=_tidy(np.cross(crank, lift)),
            crank_zero=_tidy(crank),
            crank_length=self.crank_length,
            rod_length=self.rod_length,
            platform_point=on_circle(self.platform_radius, self.joint_spacing),
            branch=-1,
        )


def _tidy(vector: np.typing.ArrayLike) -> Triple:
    """Round away the 1e-17 that sines leave, which people would meet in tables and files."""
    return as_triple(np.round(np.asarray(vector), 13) + 0.0, "vector")
