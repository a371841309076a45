"""The parametric 6-UPS."""

from __future__ import annotations

from ..core.families.ups.design import UPS
from ..shapes.strut_links import strut_links
from .base.fields import Kind
from .base.oriented import Oriented
from .legged import LeggedMachine
from .tables.legged import JOINT_SPACING, PLATFORM_RADIUS, LeggedTable, ball_fields, number


class Ups(Oriented, LeggedMachine):
    """Six telescopic legs."""

    NAME, TITLE = "Ups", "6-UPS, on telescopic legs"
    SHAPES = staticmethod(strut_links)
    PROPERTIES = LeggedTable(
        UPS,
        number("BaseRadius", tooltip="Of the circle through the base's ball joints"),
        PLATFORM_RADIUS,
        number("BaseSpacing", kind=Kind.DISTANCE, tooltip="Between the two base joints of a pair"),
        JOINT_SPACING,
        number("RetractedLength", tooltip="Between the centres of a leg's two balls, at its shortest"),
        number("Stroke", tooltip="How much longer a leg can get"),
        number(
            "HomeHeight",
            kind=Kind.DISTANCE,
            tooltip="Of the platform's balls at rest. Without it, the legs are at half their stroke",
            optional=True,
        ),
        *ball_fields("Base"),
    )
