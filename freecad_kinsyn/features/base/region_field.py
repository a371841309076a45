"""Properties that link to the user's objects or faces, and the one among them that holds a region."""

from __future__ import annotations

import reprlib
from dataclasses import dataclass
from typing import Any, ClassVar

import FreeCAD
import numpy as np
import Part

from ...core.errors import InputError, prefixed
from ...core.synthesis.regions import PivotRegion
from ...shapes.pivot_regions import face_outlines
from .fields import Field, Kind, Role
from .placing import global_placement, outer_placement, pose_of
from .resting import to_rest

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
        picks = tuple(_pick(linked, element) for linked, elements in links for element in elements or [""])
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
        return tuple(dict.fromkeys(_pick(*each) for each in self._listed(value)))

    def checked_for(self, obj: FreeCAD.DocumentObject, value: Any) -> Picks:
        """Check a caller's value, and also that an object can link to all that it names."""
        for target, element in self._listed(value):
            linked = find_pick(obj.Document, target)[0] if isinstance(target, str) else target
            name = reprlib.repr(_pick(target, element))
            if linked is None or linked.Document != obj.Document:
                raise InputError(f"{self.keyword}: {name} is not in the document {obj.Document.Label}")
            if linked == obj or obj in linked.OutListRecursive:
                raise InputError(f"{self.keyword}: {linked.Label} is the synthesis itself, or depends on it")
        return self.checked(value)

    def objects(self, obj: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
        """Return those that are picked, or that have the faces which are."""
        return [linked for linked, _ in getattr(obj, self.name)]

    @property
    def _ids(self) -> Field:
        return Field(f"{self.name}Ids", Kind.INTEGERS, "Internal", "What was linked", role=Role.INTERNAL)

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


@dataclass(frozen=True)
class RegionField(PicksField):
    """Its picks are flat faces and closed outlines."""

    EXPECTED = 'a sketch, a face such as (box, "Face6")'

    def region(self, obj: FreeCAD.DocumentObject) -> PivotRegion | None:
        """Return the region as it is now, in the object's own frame, or None if nothing is picked.

        Raises
        ------
        InputError
            If a pick has gone, or is no flat face or closed outline.
        """
        with prefixed(InputError, f"{self.keyword}: "):
            faces = [face for pick in self.read(obj) for face in _region_of(obj, pick).faces]
        return PivotRegion(tuple(faces)) if faces else None


def find_pick(document: FreeCAD.Document, pick: str) -> tuple[FreeCAD.DocumentObject | None, str]:
    """Return the object of a pick, if it is there, and the name of its face, if it has one."""
    name, _, element = pick.partition(".")
    return document.getObject(name), element


def _pick(target: FreeCAD.DocumentObject | str, element: str) -> str:
    name = target if isinstance(target, str) else target.Name
    return f"{name}.{element}" if element else name


def _region_of(obj: FreeCAD.DocumentObject, pick: str) -> PivotRegion:
    linked, element = find_pick(obj.Document, pick)
    if linked is None:
        raise InputError("what it was drawn on has been deleted; pick another region, or clear it")
    with prefixed(InputError, f"{_pick(linked.Label, element)}: "):
        shape = Part.getShape(linked, element, needSubElement=True)
        if element and shape.isNull():
            raise InputError("there is no such face; pick it again")
        into_own_frame = pose_of(global_placement(obj).inverse() * to_rest(linked) * outer_placement(linked))
        region = PivotRegion.of(face_outlines(shape))
        return region.moved(lambda corners: np.round(into_own_frame.apply(corners), 9))  # the same after any posing
