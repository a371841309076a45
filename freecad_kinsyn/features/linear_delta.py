"""The parametric linear delta."""

from __future__ import annotations

from ..core.families.linear_delta import LINEAR_DELTA
from ..shapes.slider_links import slider_links
from .base.fields import Kind
from .legged import LeggedMachine
from .tables.legged import ROD_END_SWING, ROD_LENGTH, LeggedTable, number


class LinearDelta(LeggedMachine):
    """Three towers, carriages and parallelograms."""

    NAME, TITLE = "LinearDelta", "Linear delta"
    SHAPES = staticmethod(slider_links)
    PROPERTIES = LeggedTable(
        LINEAR_DELTA,
        ROD_LENGTH,
        number("DeltaRadius", tooltip="What a rod spans from above with the effector in the middle, as in firmware"),
        number("EffectorRadius", tooltip="From the effector's middle to that of a pair of its balls"),
        number("PrintHeight", tooltip="Of the tool point over the bed, with the carriages at their top stops"),
        number(
            "LowestCarriage", kind=Kind.DISTANCE, tooltip="The height of the carriages' balls at their bottom stops"
        ),
        number(
            "HomeHeight",
            kind=Kind.DISTANCE,
            tooltip="Of the tool point at rest. Without it, half the print height",
            optional=True,
        ),
        ROD_END_SWING,
    )
