"""The properties of a linkage that follows a sketch."""

from __future__ import annotations

import re
import reprlib
from dataclasses import dataclass
from functools import partial
from typing import Any

import FreeCAD

from ...core.errors import InputError
from ..base.fields import Field, Kind, result_field
from ..base.mechanism import LINK_WIDTH, NOTE
from .plates import CONSTRUCTION_FIELDS

MOST_INPUTS = 6


@dataclass(frozen=True)
class RoleField(Field):
    """Some elements of the object's Sketch, of which each is one of some `kinds`: "Edge" or "Vertex".

    FreeCAD keeps them attached to their lines and points as the sketch changes.
    """

    kinds: tuple[str, ...] = ()

    def read(self, obj: FreeCAD.DocumentObject) -> tuple[str, ...]:
        linked = getattr(obj, self.name, None)
        return tuple(filter(None, linked[1])) if linked else ()

    def write(self, obj: FreeCAD.DocumentObject, value: tuple[str, ...]) -> None:
        if value != self.read(obj):
            setattr(obj, self.name, (obj.Sketch, list(value)) if value and obj.Sketch else None)

    def checked(self, value: Any) -> tuple[str, ...]:
        names = list(value) if isinstance(value, (list, tuple)) else [value]
        for name in names:
            if not (isinstance(name, str) and self.takes(name.lstrip("?"))):
                examples = " or ".join(f"'{kind}1'" for kind in self.kinds)
                raise InputError(f"{self.keyword}: expected names such as {examples}, got {reprlib.repr(name)}")
        return tuple(dict.fromkeys(names))

    def takes(self, name: str) -> bool:
        """Tell whether an element's name is of a kind that can have this role."""
        return bool(re.fullmatch(rf"({'|'.join(self.kinds)})[1-9]\d*", name))


_role = partial(RoleField, kind=Kind.ELEMENTS, group="Sketch")
_LINES, _POINTS = ("Edge",), ("Vertex",)
DRIVER_FIELDS = (
    _role("Cranks", tooltip="Lines that a motor turns. They are the first inputs", kinds=_LINES),
    _role("Cylinders", tooltip="Lines whose length is driven. They are the next inputs", kinds=_LINES),
    _role("Slides", tooltip="Points that are driven along their lines. They are the last inputs", kinds=_POINTS),
)
ROLE_FIELDS = (
    _role("Ground", tooltip="The lines and the points that are fixed", kinds=_LINES + _POINTS),
    *DRIVER_FIELDS,
    _role("Tracers", tooltip="Points whose paths matter", kinds=_POINTS),
    _role("Pinned", tooltip="Points on lines that are pins there, and do not slide", kinds=_POINTS),
)
_NUMBERS = range(1, MOST_INPUTS + 1)
_AS_DRAWN = "A turn or a slide from the drawn position, or a cylinder's length, in degrees or mm. 0 is as drawn"
_RANGE = (
    "How far the input moves. The parts are made to clear each other over it. Without it, as far as the links allow"
)
INPUT_FIELDS = tuple(Field(f"Input{n}", Kind.NUMBER, "Pose", _AS_DRAWN, label=f"Input {n}") for n in _NUMBERS)
RANGE_FIELDS = tuple(
    Field(f"Range{n}", Kind.NUMBERS, "Design", _RANGE, (-45, 45), optional=True, label=f"Range {n}", parts=("≥", "≤"))
    for n in _NUMBERS
)
THROUGH_FOLDS = Field(
    "ThroughFolds", Kind.SWITCH, "Design", "Go smoothly through a change point, in place of keeping the branch"
)
LINKAGE_FIELDS = (
    Field("Sketch", Kind.LINK, "Sketch", "Its lines are the links, and where they meet are the pins"),
    *ROLE_FIELDS,
    *INPUT_FIELDS,
    *RANGE_FIELDS,
    THROUGH_FOLDS,
    LINK_WIDTH,
    NOTE,
    *CONSTRUCTION_FIELDS,
    result_field("JointNames", Kind.TEXTS, tooltip="Of the pins and the other points"),
    result_field("JointPositions", Kind.VECTORS, tooltip="Where each of those is, in the sketch's frame"),
    result_field("Strokes", Kind.NUMBERS, tooltip="How far each input moves while the others are as drawn: low, high"),
    result_field("Clashes", Kind.TEXTS, tooltip="Where the parts could not be stacked clear of each other"),
)
