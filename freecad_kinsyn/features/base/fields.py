"""The property table: what a feature's properties, macro keywords and panel rows are all made from."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from functools import cached_property, partial
from typing import Any

import FreeCAD

from ...core.errors import InputError
from ...core.values import as_length, as_number, as_numbers, as_point, as_text, as_triple, unknown_name


class Kind(Enum):
    """What a field holds, and FreeCAD's type for it."""

    LENGTH = "App::PropertyLength"
    DISTANCE = "App::PropertyDistance"
    ANGLE = "App::PropertyAngle"
    VOLUME = "App::PropertyVolume"
    AREA = "App::PropertyArea"
    NUMBER = "App::PropertyFloat"
    VECTOR = "App::PropertyVector"
    POINT = "App::PropertyVectorDistance"
    INTEGER = "App::PropertyInteger"
    SWITCH = "App::PropertyBool"
    CHOICE = "App::PropertyEnumeration"
    TEXT = "App::PropertyString"
    LINK = "App::PropertyLinkGlobal"
    LINKS = "App::PropertyLinkListGlobal"
    ELEMENTS = "App::PropertyLinkSubGlobal"
    VECTORS = "App::PropertyVectorList"
    NUMBERS = "App::PropertyFloatList"
    INTEGERS = "App::PropertyIntegerList"
    TEXTS = "App::PropertyStringList"


class Role(Enum):
    """Who sets a field: the user, or the feature, which may also hide it. The value is FreeCAD's editor mode."""

    INPUT = 0
    RESULT = 1
    INTERNAL = 3


UNITS = {Kind.LENGTH: "mm", Kind.DISTANCE: "mm", Kind.ANGLE: "deg"}


@dataclass(frozen=True)
class Field:
    """One property. Its values are plain: millimetres, degrees, text and tuples.

    Attributes
    ----------
    name
        The property's. The macro keyword is the same in snake case.
    kind, group, tooltip, default, role
    choices
        Of a `Kind.CHOICE`. The first is the default.
    optional
        The value may be None. A second property, ``Use<name>``, records that.
    only_if
        A choice, by name, and the value that it must have for this field to be an input.
    label, slider, hint
        For panels: the row's title if it is not the name in words, the range of its slider or counter,
        and what an empty text stands for.
    parts
        The names of a list's entries, if their number is fixed, or of the coordinates that a panel shows.
    optional_z
        A point may be given as x and y alone.
    unit
        What its plain numbers count in, as one of `quantities.KNOWN_UNITS`. Where the mechanism decides that, the
        feature's `units` say.
    """

    name: str
    kind: Kind
    group: str
    tooltip: str
    default: Any = None
    role: Role = Role.INPUT
    choices: tuple[str, ...] = ()
    optional: bool = False
    only_if: tuple[str, str] | None = None
    label: str = ""
    slider: tuple[int, int] | None = None
    hint: str = ""
    parts: tuple[str, ...] = ()
    optional_z: bool = False
    unit: str = ""

    @cached_property
    def keyword(self) -> str:
        """The name in macros."""
        return re.sub(r"(?<!^)(?=[A-Z])", "_", self.name).lower()

    @property
    def title(self) -> str:
        """The name in panels."""
        return self.label or self.keyword.replace("_", " ").capitalize()

    @property
    def nothing(self) -> Any:
        """The value of a result that there is none of."""
        if self.kind.value.endswith("List"):
            return ()
        if self.kind in (Kind.POINT, Kind.VECTOR):
            return 0.0, 0.0, 0.0
        return {Kind.TEXT: "", Kind.SWITCH: False, Kind.INTEGER: 0}.get(self.kind, 0.0)

    def add_to(self, obj: FreeCAD.DocumentObject) -> None:
        """Give an object this property at its default, unless it has it."""
        if self.optional and f"Use{self.name}" not in obj.PropertiesList:
            obj.addProperty(Kind.SWITCH.value, f"Use{self.name}", self.group, f"Whether {self.name} applies")
        if self.name not in obj.PropertiesList:
            obj.addProperty(self.kind.value, self.name, self.group, self.tooltip)
            if self.choices or self.default is not None:
                setattr(obj, self.name, list(self.choices) or self._native(self.default))
        self.set_role(obj, self.role)

    def set_role(self, obj: FreeCAD.DocumentObject, role: Role) -> None:
        """Open, lock or hide the property in the property editor."""
        for name in (self.name, f"Use{self.name}")[: 1 + self.optional]:
            obj.setEditorMode(name, role.value)

    def read(self, obj: FreeCAD.DocumentObject) -> Any:
        """Return the property's value."""
        if self.optional and not getattr(obj, f"Use{self.name}"):
            return None
        return _plain(getattr(obj, self.name))

    def write(self, obj: FreeCAD.DocumentObject, value: Any) -> None:
        """Set the property to a checked value. Writing what it holds touches nothing."""
        if value == self.read(obj):
            return
        if self.optional:
            setattr(obj, f"Use{self.name}", value is not None)
        if value is not None:
            setattr(obj, self.name, self._native(value))

    def expressions(self, obj: FreeCAD.DocumentObject) -> list[str]:
        """Return the paths of the expressions that set this property or a part of it."""
        return [path for path, _ in obj.ExpressionEngine if re.match(rf"\.?{self.name}\b", path)]

    def checked(self, value: Any) -> Any:
        """Return a caller's value as a plain one. FreeCAD itself would clamp or convert a bad one in silence."""
        name = self.keyword
        if value is None and self.optional:
            return None
        if self.kind in UNITS:
            return self._quantity(value)
        if self.kind is Kind.CHOICE:
            for choice in self.choices:
                if str(value).lower() in (choice.lower(), choice.removeprefix("+")):
                    return choice
            raise unknown_name(name, value, self.choices)
        if self.kind is Kind.SWITCH:
            if value not in (True, False):
                raise InputError(f"{name}: expected True or False, got {reprlib.repr(value)}")
            return bool(value)
        if self.optional_z and self.kind is Kind.POINT:
            return as_point(value, name)
        if self.parts:
            return as_numbers(value, name, len(self.parts))
        if self.kind in _ITEMS:
            if isinstance(value, (str, bytes, dict)) or not isinstance(value, Iterable):
                raise InputError(f"{name}: expected a list, got {reprlib.repr(value)}")
            return tuple((as_point if self.optional_z else _ITEMS[self.kind])(item, name) for item in value)
        return _SINGLES[self.kind](value, name)

    def _native(self, value: Any) -> Any:
        if self.kind is Kind.VECTORS:
            return [FreeCAD.Vector(*each) for each in value]
        return list(value) if self.kind.value.endswith("List") else value

    def _quantity(self, value: Any) -> float:
        if isinstance(value, FreeCAD.Units.Quantity):
            if value.Unit != FreeCAD.Units.Unit(UNITS[self.kind]):
                raise InputError(f"{self.keyword}: expected a quantity in {UNITS[self.kind]}, got {value}")
            value = value.Value
        if self.kind is Kind.LENGTH:
            return as_length(value, self.keyword)
        return as_number(value, self.keyword, 360) if self.kind is Kind.ANGLE else as_number(value, self.keyword)


def _integer(value: Any, name: str) -> int:
    if not as_number(value, name).is_integer():
        raise InputError(f"{name}: expected a whole number, got {value}")
    return int(value)


_ITEMS: dict[Kind, Callable[[Any, str], Any]] = {
    Kind.VECTORS: as_triple,
    Kind.NUMBERS: as_number,
    Kind.INTEGERS: _integer,
    Kind.TEXTS: as_text,
}
_SINGLES: dict[Kind, Callable[[Any, str], Any]] = {
    Kind.NUMBER: as_number,
    Kind.POINT: as_triple,
    Kind.VECTOR: as_triple,
    Kind.INTEGER: _integer,
    Kind.TEXT: as_text,
}


def _plain(value: Any) -> Any:
    if isinstance(value, FreeCAD.Units.Quantity):
        return value.Value
    return tuple(map(_plain, value)) if isinstance(value, (list, FreeCAD.Vector)) else value


result_field = partial(Field, group="Results", role=Role.RESULT)
"""Makes the field of something that an object works out."""

internal_field = partial(Field, group="Internal", role=Role.INTERNAL)
"""Makes the field of something that an object keeps for itself."""


def orientation_fields(group: str, only_if: tuple[str, str] | None = None, twists: bool = True) -> tuple[Field, ...]:
    """Return the fields of an `Oriented` feature. Unless the platform `twists`, they lack the yaw and the torsion."""
    angle = partial(Field, kind=Kind.ANGLE, group=group, only_if=only_if)
    ways = ("Roll, pitch, yaw", "Tilt and torsion") if twists else ("Roll and pitch", "Azimuth and tilt")
    fields = (
        Field("Angles", Kind.CHOICE, group, "Which angles you give. The others follow", choices=ways, only_if=only_if),
        angle("Roll", tooltip="About the base's x axis, first", slider=(-60, 60)),
        angle("Pitch", tooltip="About the base's y axis, after the roll", slider=(-60, 60)),
        angle("Yaw", tooltip="About the base's z axis, after the roll and the pitch", slider=(-90, 90)),
        angle("Azimuth", tooltip="Which way the platform leans, anticlockwise from +x", slider=(-180, 180)),
        angle("Tilt", tooltip="How far the platform leans from level", slider=(0, 60)),
        angle("Torsion", tooltip="How far the platform is twisted about its own z axis", slider=(-90, 90)),
    )
    return tuple(field for field in fields if twists or field.name not in ("Yaw", "Torsion"))
