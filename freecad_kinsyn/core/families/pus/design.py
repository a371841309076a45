"""A 6-PUS leg by leg, a symmetric one from the few numbers that builders use, and some to start from."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ...model.family import Family, Layout, Preset
from ...values import Triple, as_number
from ..legged.design import LeggedPlatform
from ..legged.layout import (
    UP,
    check_lengths,
    check_spacing,
    check_swings,
    crossed_pairs,
    level,
    rise,
    tidy,
    with_joint_limits,
)
from .leg import PusLeg


@dataclass(frozen=True)
class PusDesign(LeggedPlatform):
    """Six sliders and rods under one platform."""

    legs: tuple[PusLeg, ...]

    TYPE, LEG = "6-PUS", PusLeg

    @property
    def usual_side(self) -> int:
        return -1 if sum(leg.branch * leg.rail_frame[2, 2] for leg in self.legs) > 1e-9 else 1


@dataclass(frozen=True)
class PusLayout(Layout):
    """Three pairs of rails and three pairs of balls on the platform, joined as `crossed_pairs`.

    Home is where the sliders are at half their stroke.

    Attributes
    ----------
    base_radius, platform_radius
        Of the circles through the sliders' balls at the start of their stroke, and through the platform's.
    rail_spacing, joint_spacing
        The straight distance between the two of a pair.
    rod_length, stroke
    rail_slope
        Radians by which the rails rise from the base plane.
    rail_direction
        Radians, seen from above. At zero a pair's rails run inwards side by side, and at a quarter turn straight
        away from each other.
    hanging
        The platform is below the sliders.
    slider_joint_swing, platform_joint_swing, slider_rod_end_swing, platform_rod_end_swing
        As `with_joint_limits` sets them; None for no limit.
    tool_point
    """

    base_radius: float
    platform_radius: float
    rail_spacing: float
    joint_spacing: float
    rod_length: float
    stroke: float
    rail_slope: float = math.pi / 2
    rail_direction: float = 0.0
    hanging: bool = False
    slider_joint_swing: float | None = None
    platform_joint_swing: float | None = None
    slider_rod_end_swing: float | None = None
    platform_rod_end_swing: float | None = None
    tool_point: Triple = (0.0, 0.0, 0.0)

    LENGTHS = "rod_length", "stroke", "base_radius", "platform_radius", "rail_spacing", "joint_spacing"
    ANGLES = (
        *("rail_slope", "rail_direction"),
        *("slider_joint_swing", "platform_joint_swing", "slider_rod_end_swing", "platform_rod_end_swing"),
    )

    def __post_init__(self) -> None:
        check_lengths(self, "base_radius", "platform_radius", "rod_length", "stroke")
        check_spacing(self, "rail_spacing", self.base_radius)
        check_spacing(self, "joint_spacing", self.platform_radius)
        for name in ("rail_slope", "rail_direction"):
            as_number(getattr(self, name), name)
        check_swings(self)

    def design(self) -> PusDesign:
        pairs = crossed_pairs(self.base_radius, self.rail_spacing, self.platform_radius, self.joint_spacing)
        legs = [
            PusLeg(foot, self._rail(azimuth, side), self.rod_length, joint, 1, (0.0, self.stroke))
            for foot, joint, azimuth, side in pairs
        ]
        ball, joint = legs[0].anchor, legs[0].platform_point
        height = ball[2] + (-1 if self.hanging else 1) * rise(self.rod_length, ball, joint, "rod_length")
        branch = 1 if (ball - joint - height * UP) @ legs[0].rail_axis > 0 else -1
        home = tidy(self.tool_point + height * UP)
        return with_joint_limits(
            PusDesign(tuple(replace(leg, branch=branch) for leg in legs), home, self.tool_point), self
        )

    def _rail(self, azimuth: float, side: int) -> Triple:
        heading = level(azimuth + 180 - side * math.degrees(self.rail_direction))
        return tidy(math.cos(self.rail_slope) * heading + math.sin(self.rail_slope) * UP)


def _middlesex_leg(azimuth: float, is_outer: bool) -> PusLeg:
    """Each rail passes under its own joint, along a side of a triangle."""
    origin, along = tidy((483 if is_outer else 383) * level(azimuth)), np.cross(UP, level(azimuth))
    return PusLeg(origin, tidy(along if is_outer else -along), 400, origin, 1, (130, 330))


PRESETS = (
    Preset(
        "Upright rails",
        "A platform on six vertical screws. The dimensions are KinSyn's.",
        PusLayout(220, 120, 90, 50, rod_length=300, stroke=160),
    ),
    Preset(
        "Sloping rails",
        "A platform on rails that rise inwards. The dimensions are KinSyn's.",
        PusLayout(360, 130, 100, 60, rod_length=340, stroke=180, rail_slope=math.radians(30)),
    ),
    Preset(
        "Middlesex",
        "Slider platform of Middlesex University: github.com/michaelmargolis/MdxMotionPlatformV3.",
        PusDesign(
            tuple(map(_middlesex_leg, (0, 240, 240, 120, 120, 0), (False, True) * 3)),
            home=(0.0, 0.0, 302.0),
        ),
    ),
)

PUS = Family(PusDesign, PusLayout, PRESETS)
