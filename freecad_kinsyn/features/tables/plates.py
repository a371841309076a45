"""The properties of the plates, pins and layers that every planar mechanism is made of."""

from __future__ import annotations

from functools import partial

from ...core.model.stack import SIDES
from ..base.fields import Field, Kind

AS_PLACED = "As placed"
UNMOUNTED = {"plane": AS_PLACED}
PLANES = {"XY": (0, 0, 0, 1), "XZ": (1, 0, 0, 1), "YZ": (1, 1, 1, 1)}
"""Quaternions, which turn a mechanism as FreeCAD turns a sketch on that plane."""

_size = partial(Field, kind=Kind.LENGTH, group="Parts", optional=True)

CONSTRUCTION_FIELDS = (
    _size("PinDiameter", tooltip="Of every pin. Without it, it follows the holes or the links' width", default=3.0),
    _size("HoleDiameter", tooltip="Of the hole at every pin. Without it, 2 % more than the pin", default=3.2),
    _size("Thickness", tooltip="Of every plate. Without it, a fifth of the links' width", default=3.0),
    _size("LayerGap", tooltip="Between two layers. Without it, a fifth of the links' width", default=1.0),
    Field(
        "Plane",
        Kind.CHOICE,
        "Parts",
        "Turns the mechanism about its origin, to lie parallel to that plane",
        choices=(AS_PLACED, *PLANES),
    ),
    Field(
        "Side",
        Kind.CHOICE,
        "Parts",
        "Recessed has all the layers behind the plane. Otherwise the ground lies on the plane's front or back",
        choices=SIDES,
    ),
    Field("GroundPlate", Kind.SWITCH, "Parts", "Without it, the fixed pins stand on a surface of your own", True),
)
