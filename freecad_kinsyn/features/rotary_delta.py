"""The parametric rotary delta."""

from __future__ import annotations

from ..core.families.rotary_delta import ROTARY_DELTA
from ..shapes.crank_links import crank_links
from .legged import LeggedMachine
from .tables.legged import CRANK_LENGTH, MOTOR_FIELDS, ROD_END_SWING, ROD_LENGTH, LeggedTable, number


class RotaryDelta(LeggedMachine):
    """Three cranks and parallelograms."""

    NAME, TITLE = "RotaryDelta", "Rotary delta"
    SHAPES = staticmethod(crank_links)
    PROPERTIES = LeggedTable(
        ROTARY_DELTA,
        number("BaseSide", tooltip="Of the triangle along whose sides the motors' axes lie; often called f"),
        number("EffectorSide", tooltip="Of the triangle along whose sides the parallelograms end; often called e"),
        CRANK_LENGTH,
        ROD_LENGTH,
        *MOTOR_FIELDS,
        ROD_END_SWING,
    )
