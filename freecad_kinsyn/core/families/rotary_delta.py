"""The rotary delta: three cranks and parallelograms over a level platform."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..model.family import Family, Layout, Preset
from ..values import Triple, as_number
from .legged.delta import Delta
from .legged.layout import check_lengths, check_swings, level, rise, tidy, with_joint_limits
from .rus.layout import motor_range
from .rus.leg import RusLeg


@dataclass(frozen=True)
class RotaryDelta(Delta):
    """A parallelogram's short sides are along its motor's axis."""

    legs: tuple[RusLeg, ...]

    TYPE, LEG = "rotary-delta", RusLeg


@dataclass(frozen=True)
class RotaryDeltaLayout(Layout):
    """Motors at 270, 30 and 150 degrees from +x, over a hanging platform.

    At a motor angle of zero a crank is level and points outwards, and a positive angle lowers it. That is home.

    Attributes
    ----------
    base_side, effector_side
        Of the triangles along whose sides the motors' axes, and the parallelograms' lower ends, lie.
    crank_length, rod_length
    motor_travel, motor_middle
        The width of every motor's range, or None if they turn freely; and the angle in its middle.
    rod_end_swing
        How far a parallelogram can lean sideways; None for no limit.
    tool_point
    """

    base_side: float
    effector_side: float
    crank_length: float
    rod_length: float
    motor_travel: float | None = None
    motor_middle: float = 0.0
    rod_end_swing: float | None = None
    tool_point: Triple = (0.0, 0.0, 0.0)

    LENGTHS = "crank_length", "rod_length", "base_side", "effector_side"
    ANGLES = "motor_travel", "motor_middle", "rod_end_swing"

    def __post_init__(self) -> None:
        check_lengths(self, *self.LENGTHS)
        as_number(self.motor_middle, "motor_middle")
        check_swings(self)

    def design(self) -> RotaryDelta:
        legs = tuple(map(self._leg, (270, 30, 150)))
        tip, (x, y, z) = legs[0].anchor + self.crank_length * legs[0].crank(0.0), self.tool_point
        drop = rise(self.rod_length, tip, legs[0].platform_point, "rod_length")
        return with_joint_limits(RotaryDelta(legs, (x, y, z - drop), self.tool_point), self)

    def _leg(self, azimuth: float) -> RusLeg:
        motor, joint = (tidy(side / math.sqrt(12) * level(azimuth)) for side in (self.base_side, self.effector_side))
        axis, outwards = tidy(level(azimuth + 90)), tidy(level(azimuth))
        stops = motor_range(self.motor_travel, self.motor_middle)
        return RusLeg(motor, axis, outwards, self.crank_length, self.rod_length, joint, -1, stops)


PRESETS = (
    Preset("FirePick", "FirePick Delta, from Smoothieware's defaults.", RotaryDeltaLayout(190.526, 131.636, 90, 270)),
    Preset(
        "Williams",
        "Dimensions: R. L. Williams II, The Delta Parallel Robot: Kinematics Solutions.",
        RotaryDeltaLayout(567, 152, 524, 1244),
    ),
)

ROTARY_DELTA = Family(RotaryDelta, RotaryDeltaLayout, PRESETS)
