"""Keeping up to date the analyses that count a mechanism's riding parts: for their shapes, or for their masses."""

from __future__ import annotations

from functools import cache

import FreeCAD

from .fields import Kind, internal_field
from .placing import is_container_move, is_replaying
from .resting import carrier_of
from .riders import riders_of

RIDERS = internal_field("Riders", Kind.LINKS, tooltip="The riding parts, so that it follows them")


def follow_riders(obj: FreeCAD.DocumentObject) -> None:
    """Have an analysis recompute with the parts that now ride on its mechanism."""
    watch_riders_of(obj)
    RIDERS.write(obj, tuple(rider.part for rider in riders_of(obj.Mechanism)))


def watch_riders_of(obj: FreeCAD.DocumentObject) -> None:
    """Have an analysis touched when parts come and go. It is safe to call twice."""
    RIDERS.add_to(obj)
    _watch()


@cache
def _watch() -> None:
    FreeCAD.addDocumentObserver(_PartObserver())


class _PartObserver:
    """FreeCAD recomputes nothing when a part is attached, hidden, shown or given a material, or a container moves."""

    def slotChangedObject(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        is_shown_or_hidden = name == "Visibility" and (hasattr(obj, "LinkName") or carrier_of(obj))
        if is_container_move(obj, name) or name in ("RidesOn", "ShapeMaterial") or is_shown_or_hidden:
            self._touch(obj.Document)

    def slotRemoveDynamicProperty(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        if name == "RidesOn":
            self._touch(obj.Document)

    def _touch(self, document: FreeCAD.Document) -> None:
        if not (is_replaying(document) or document.Recomputing):
            for obj in document.Objects:
                if {RIDERS.name, "Mechanism"} <= set(obj.PropertiesList):
                    obj.touch()
