"""A property that links to the user's objects, or to their faces, edges and vertices."""

from __future__ import annotations

import reprlib
from dataclasses import dataclass
from typing import Any, ClassVar

import FreeCAD

from ...core.errors import InputError
from .fields import Field, Kind, internal_field

Picks = tuple[str, ...]
"""The names of whole objects, such as "Sketch", or of faces, such as "Box.Face6"."""

DELETED = "?"
"""The pick that stands for an object which has been deleted."""


@dataclass(frozen=True)
class PicksField(Field):
    """Its value is `Picks`, of the kind `Kind.TEXTS`.

    The property links to them, so its object follows their changes. FreeCAD drops the link to a deleted object in
    silence, which would drop a limit. So ``<name>Ids`` remembers what was linked.
    """

    EXPECTED: ClassVar[str]

    def add_to(self, obj: FreeCAD.DocumentObject) -> None:
        if self.name not in obj.PropertiesList:
            obj.addProperty("App::PropertyLinkSubListGlobal", self.name, self.group, self.tooltip)
        self._ids.add_to(obj)

    def read(self, obj: FreeCAD.DocumentObject) -> Picks:
        links = getattr(obj, self.name)
        picks = tuple(pick_name(linked, element) for linked, elements in links for element in elements or [""])
        known = self._ids.read(obj)
        is_deleted = len(picks) < len(known) and not {each.ID for each in obj.Document.Objects}.issuperset(known)
        return (*picks, DELETED) if is_deleted else picks

    def write(self, obj: FreeCAD.DocumentObject, value: Picks) -> None:
        found = [find_pick(obj.Document, pick) for pick in value]
        if value != self.read(obj):
            setattr(obj, self.name, [(linked, (element,)) for linked, element in found if linked])
        self._ids.write(obj, tuple(linked.ID if linked else -1 for linked, _ in found))

    def checked(self, value: Any) -> Picks:
        """Take an object, an object with the names of faces, a pick, or a list of any of those. None is no pick."""
        return tuple(dict.fromkeys(pick_name(*each) for each in self._listed(value)))

    def checked_for(self, obj: FreeCAD.DocumentObject, value: Any) -> Picks:
        """Check a caller's value, and also that an object can link to all that it names."""
        for target, element in self._listed(value):
            linked = find_pick(obj.Document, target)[0] if isinstance(target, str) else target
            name = reprlib.repr(pick_name(target, element))
            if linked is None or linked.Document != obj.Document:
                raise InputError(f"{self.keyword}: {name} is not in the document {obj.Document.Label}")
            if linked == obj or obj in linked.OutListRecursive:
                raise InputError(
                    f"{self.keyword}: {linked.Label} is the object that would follow it, or depends on that"
                )
        return self.checked(value)

    def objects(self, obj: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
        """Return those that are picked, or that have the faces which are."""
        return [linked for linked, _ in getattr(obj, self.name)]

    @property
    def _ids(self) -> Field:
        return internal_field(f"{self.name}Ids", Kind.INTEGERS, tooltip="What was linked")

    def _listed(self, value: Any) -> list[tuple[Any, str]]:
        """Return each object or pick in a caller's value, with the name of a face or with none."""
        if isinstance(value, (str, FreeCAD.DocumentObject)):
            return [(value, "")]
        if not isinstance(items := () if value is None else value, (list, tuple)):
            raise InputError(f"{self.keyword}: expected {self.EXPECTED}, or a list of those, got {reprlib.repr(value)}")
        if len(items) == 2 and isinstance(items[0], FreeCAD.DocumentObject):
            elements = items[1] if isinstance(items[1], (list, tuple)) else [items[1]]
            if all(isinstance(each, str) for each in elements):
                return [(items[0], each) for each in elements or [""]]
        return [each for item in items for each in self._listed(item)]


def find_pick(document: FreeCAD.Document, pick: str) -> tuple[FreeCAD.DocumentObject | None, str]:
    """Return the object of a pick, if it is there, and the name of its face, if it has one."""
    name, _, element = pick.partition(".")
    return document.getObject(name), element


def pick_name(target: FreeCAD.DocumentObject | str, element: str) -> str:
    """Return the pick of an object, or of one of its elements."""
    name = target if isinstance(target, str) else target.Name
    return f"{name}.{element}" if element else name
