"""A 6-UPS leg by leg, a symmetric one from the few numbers that builders use, and some to start from."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ...model.family import Family, Layout, Preset
from ...values import Triple, as_number
from ..legged.design import LeggedPlatform
from ..legged.layout import check_lengths, check_spacing, check_swings, crossed_pairs, rise, with_joint_limits
from .leg import UpsLeg


@dataclass(frozen=True)
class UpsDesign(LeggedPlatform):
    """Six struts under one platform."""

    legs: tuple[UpsLeg, ...]

    TYPE, LEG = "6-UPS", UpsLeg


@dataclass(frozen=True)
class UpsLayout(Layout):
    """Three pairs of balls on the base and three on the platform, joined as `crossed_pairs`.

    Attributes
    ----------
    base_radius, platform_radius
        Of the circles through the balls.
    base_spacing, joint_spacing
        The straight distance between the two balls of a pair, on the base and on the platform.
    retracted_length, stroke
        Between a leg's balls, and how much longer it can get.
    home_height
        Of the platform's balls above the base's; None for where the legs are at half their stroke.
    base_joint_swing, platform_joint_swing, base_rod_end_swing, platform_rod_end_swing
        As `with_joint_limits` sets them; None for no limit.
    tool_point
    """

    base_radius: float
    platform_radius: float
    base_spacing: float
    joint_spacing: float
    retracted_length: float
    stroke: float
    home_height: float | None = None
    base_joint_swing: float | None = None
    platform_joint_swing: float | None = None
    base_rod_end_swing: float | None = None
    platform_rod_end_swing: float | None = None
    tool_point: Triple = (0.0, 0.0, 0.0)

    LENGTHS = (
        "retracted_length",
        "stroke",
        "base_radius",
        "platform_radius",
        "base_spacing",
        "joint_spacing",
        "home_height",
    )
    ANGLES = "base_joint_swing", "platform_joint_swing", "base_rod_end_swing", "platform_rod_end_swing"

    def __post_init__(self) -> None:
        check_lengths(self, "base_radius", "platform_radius", "retracted_length", "stroke")
        check_spacing(self, "base_spacing", self.base_radius)
        check_spacing(self, "joint_spacing", self.platform_radius)
        check_swings(self)

    def design(self) -> UpsDesign:
        lengths = self.retracted_length, self.retracted_length + self.stroke
        pairs = crossed_pairs(self.base_radius, self.base_spacing, self.platform_radius, self.joint_spacing)
        legs = tuple(UpsLeg(foot, joint, lengths) for foot, joint, _, _ in pairs)
        if (height := self.home_height) is None:
            height = rise(sum(lengths) / 2, legs[0].base_point, legs[0].platform_point, "retracted_length")
        x, y, z = self.tool_point
        return with_joint_limits(UpsDesign(legs, (x, y, z + as_number(height, "home_height")), self.tool_point), self)


PRESETS = (
    Preset(
        "Moog",
        "Moog MB-E-6DOF/12/1000KG. Joints and the controller's leg limits: github.com/simph-dev/MOCU.",
        UpsLayout(793.92778, 580.46086, 203.2, 203.2, retracted_length=738.95, stroke=299.72, home_height=697.52),
    ),
    Preset(
        "Bench positioner",
        "A small positioner with rod ends. The dimensions are KinSyn's.",
        UpsLayout(
            140, 100, 50, 40, 230, 50, base_rod_end_swing=math.radians(13), platform_rod_end_swing=math.radians(13)
        ),
    ),
)

UPS = Family(UpsDesign, UpsLayout, PRESETS)
