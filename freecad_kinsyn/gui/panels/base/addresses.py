"""Read and write any property of a document by its address."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import nullcontext
from typing import Any, NamedTuple

import FreeCAD

from ....features.base.feature import has_proxy

EXPRESSIONS = "ExpressionEngine"


class Address(NamedTuple):
    """A property of the object called `name`, or of its view provider. It stays harmless if that object is deleted."""

    name: str
    property: str
    in_view: bool = False

    def holder(self, document: FreeCAD.Document) -> Any:
        """Return the object or view provider that has the property, or None if it has gone."""
        obj = document.getObject(self.name)
        holder = obj.ViewObject if obj is not None and self.in_view else obj
        return holder if holder is not None and self.property in holder.PropertiesList else None

    def is_link(self, document: FreeCAD.Document) -> bool:
        """Tell whether the property holds other objects."""
        holder = self.holder(document)
        return holder is not None and holder.getTypeIdOfProperty(self.property).startswith("App::PropertyLink")

    def linked(self, document: FreeCAD.Document) -> list[FreeCAD.DocumentObject]:
        """Return the objects that the property holds, if it is a link or a list of links, with or without faces."""
        value = self.read(document) if self.is_link(document) else None
        listed = value if isinstance(value, list) else [value]
        return [each for each in map(_target, listed) if isinstance(each, FreeCAD.DocumentObject)]

    def read(self, document: FreeCAD.Document) -> Any:
        """Return a value that later changes to the property leave alone."""
        value = self.holder(document).getPropertyByName(self.property)
        return value.copy() if self.property == "Mesh" else value

    def write(self, document: FreeCAD.Document, value: Any) -> None:
        """Set the property to a value from `read`, unless it has gone."""
        if (holder := self.holder(document)) is not None:
            with holder.Proxy.writing() if has_proxy(holder) else nullcontext():  # or it would pass for an edit
                self._set(holder, document, value)

    def _set(self, holder: Any, document: FreeCAD.Document, value: Any) -> None:
        if self.property == EXPRESSIONS:
            _set_expressions(holder, dict(value))
        elif self.property in ("Shape", "Mesh"):
            placement = holder.Placement
            setattr(holder, self.property, value)
            holder.Placement = placement  # a shape brings the placement along that it had when it was read
        elif self.read(document) != value:
            setattr(holder, self.property, _still_in(document, value) if self.is_link(document) else value)

    def empty(self, document: FreeCAD.Document) -> None:
        """Take away what a link holds, or an object's expressions."""
        self.write(document, [] if isinstance(self.read(document), list) else None)


def differences(obj: FreeCAD.DocumentObject, wanted: Mapping[str, str]) -> list[tuple[str, str | None]]:
    """Return the arguments of ``setExpression`` that leave an object with the wanted expressions and no others.

    What is to go or change goes first, so that no loop is closed on the way.
    """
    present = dict(obj.ExpressionEngine)
    going = [(path, None) for path, text in present.items() if wanted.get(path) != text]
    return [*going, *((path, text) for path, text in wanted.items() if present.get(path) != text)]


def _set_expressions(obj: FreeCAD.DocumentObject, wanted: Mapping[str, str]) -> None:
    for path, text in differences(obj, wanted):
        try:
            obj.setExpression(path, text)
        except (RuntimeError, FreeCAD.Base.FreeCADError):  # the user has since made it part of a loop
            FreeCAD.Console.PrintWarning(f"{obj.Label}: {path} can no longer be set by {text}\n")


def _target(link: Any) -> Any:
    """Return the object of a link, which may come with the names of some of its faces."""
    return link[0] if isinstance(link, tuple) else link


def _still_in(document: FreeCAD.Document, linked: Any) -> Any:
    """Return a link's value without the objects that have been deleted."""
    present = document.Objects
    if isinstance(linked, list):
        return [each for each in linked if _target(each) in present]
    return linked if _target(linked) in present else None
