"""The parametric 6-PUS."""

from __future__ import annotations

from ..core.families.pus.design import PUS
from ..shapes.slider_links import slider_links
from .base.fields import Kind
from .base.oriented import Oriented
from .legged import LeggedMachine
from .tables.legged import JOINT_SPACING, PLATFORM_RADIUS, ROD_LENGTH, LeggedTable, ball_fields, number


class Pus(Oriented, LeggedMachine):
    """Six rails, sliders and rods."""

    NAME, TITLE = "Pus", "6-PUS, on sliders"
    SHAPES = staticmethod(slider_links)
    PROPERTIES = LeggedTable(
        PUS,
        number("BaseRadius", tooltip="Of the circle through the sliders' balls at the start of their stroke"),
        PLATFORM_RADIUS,
        number("RailSpacing", kind=Kind.DISTANCE, tooltip="Between those two balls of a pair"),
        JOINT_SPACING,
        ROD_LENGTH,
        number("Stroke", tooltip="From one stop of a slider to the other"),
        number("RailSlope", kind=Kind.ANGLE, tooltip="By which the rails rise from the base plane; 90° is upright"),
        number("RailDirection", kind=Kind.ANGLE, tooltip="From above: 0° if a pair's rails run inwards, 90° if apart"),
        number("Hanging", kind=Kind.SWITCH, tooltip="The platform is below the sliders"),
        *ball_fields("Slider"),
    )
