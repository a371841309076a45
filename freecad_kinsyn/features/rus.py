"""The parametric 6-RUS."""

from __future__ import annotations

from ..core.families.rus.layout import Horns
from ..core.families.rus.presets import RUS
from ..shapes.crank_links import crank_links
from .base.fields import Kind
from .base.oriented import Oriented
from .legged import LeggedMachine
from .tables.legged import (
    CRANK_LENGTH,
    JOINT_SPACING,
    MOTOR_FIELDS,
    PLATFORM_RADIUS,
    ROD_LENGTH,
    LeggedTable,
    ball_fields,
    number,
)


class Rus(Oriented, LeggedMachine):
    """Six cranks and rods."""

    NAME, TITLE = "Rus", "6-RUS, on cranks"
    SHAPES = staticmethod(crank_links)
    PROPERTIES = LeggedTable(
        RUS,
        number("BaseRadius", tooltip="Of the circle through the centres of the crank tips' circles"),
        PLATFORM_RADIUS,
        number("MotorSpacing", kind=Kind.DISTANCE, tooltip="Between the two motor centres of a pair"),
        JOINT_SPACING,
        CRANK_LENGTH,
        ROD_LENGTH,
        number(
            "AxisDirection",
            kind=Kind.ANGLE,
            tooltip="From above: 0° if a pair's axes are parallel, 90° if they are one",
        ),
        number("AxisSlope", kind=Kind.ANGLE, tooltip="By which the motor axes rise from the base plane"),
        number(
            "Horns",
            kind=Kind.CHOICE,
            tooltip="Whether the cranks of a pair point away from or towards each other",
            choices=tuple(horns.value for horns in Horns),
        ),
        number("Hanging", kind=Kind.SWITCH, tooltip="The platform is below the base"),
        *MOTOR_FIELDS,
        *ball_fields("Crank"),
    )
