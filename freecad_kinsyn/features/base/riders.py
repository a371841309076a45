"""The user's own objects that ride on a mechanism's links.

A rider has a hidden link to its link, which FreeCAD does not count as a dependency. So the mechanism may well take
its dimensions from the rider, and deleting either leaves the other where it is.
"""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

import FreeCAD
import Part

from .fields import Role
from .placing import global_placement, is_replaying, is_same_place, outer_placement

_LINK, _FRAME, _REST = "RidesOn", "LinkFrame", "RestFrame"


class Rider(NamedTuple):
    """A `part` of the user's, and the `link` that carries it."""

    part: FreeCAD.DocumentObject
    link: FreeCAD.DocumentObject


def link_of(part: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject | None:
    """Return the link that an object rides on, if it does. An App::Link would also show its original's property."""
    return getattr(part, _LINK) if hasattr(part, _LINK) and _LINK in part.PropertiesList else None


def riders_of(mechanism: FreeCAD.DocumentObject) -> list[Rider]:
    """Return those on any of a mechanism's links."""
    riders = _riders_in(mechanism.Document)
    links = {link.Name for link in mechanism.Group} if riders else ()
    return [rider for rider in riders if rider.link.Name in links]


def mount(part: FreeCAD.DocumentObject, link: FreeCAD.DocumentObject) -> None:
    """Have an object ride on a link from where it stands."""
    if _LINK not in part.PropertiesList:
        part.addProperty("App::PropertyLinkHidden", _LINK, "KinSyn", "The mechanism's link that this rides on")
        part.addProperty("App::PropertyPlacement", _FRAME, "KinSyn", "Where that link was when it last moved this")
        part.setEditorMode(_LINK, Role.RESULT.value)
        part.setEditorMode(_FRAME, Role.INTERNAL.value)
        part.setPropertyStatus(_FRAME, "NoRecompute")
    if _REST not in part.PropertiesList:
        part.addProperty("App::PropertyPlacement", _REST, "KinSyn", "Where that link was when this was attached")
        part.setEditorMode(_REST, Role.INTERNAL.value)
    setattr(part, _LINK, link)
    setattr(part, _FRAME, _frame(part, link))
    setattr(part, _REST, _frame(part, link))


def way_back(part: FreeCAD.DocumentObject) -> FreeCAD.Placement:
    """Return the move that undoes all that a rider's link has done to it. KinSyn 0.7 kept no record of that."""
    frame = getattr(part, _FRAME)
    return (getattr(part, _REST) if _REST in part.PropertiesList else frame) * frame.inverse()


def reseat(part: FreeCAD.DocumentObject, where: FreeCAD.Placement) -> None:
    """Have a rider ride on from another placement, and keep the one that its `way_back` leads to."""
    rest = way_back(part) * part.Placement
    part.Placement = where
    mount(part, link_of(part))
    setattr(part, _REST, rest * where.inverse() * getattr(part, _FRAME))


def dismount(part: FreeCAD.DocumentObject) -> None:
    """Leave a rider where it stands, without KinSyn's properties."""
    for name in {_LINK, _FRAME, _REST}.intersection(part.PropertiesList):
        part.removeProperty(name)


def carry(rider: Rider) -> None:
    """Move a rider as its link has moved since the last time. So if the user has moved it meanwhile, that stays."""
    part, frame = rider.part, _frame(*rider)
    if not is_same_place(frame, before := getattr(part, _FRAME)):
        where = frame * before.inverse() * part.Placement
        setattr(part, _FRAME, frame)
        part.Placement = where


def placed_by_expression(mechanism: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
    """Return the user's objects whose placements depend on a mechanism, each after those that it depends on."""
    dependents = {obj.Name: obj for each in (mechanism, *mechanism.Group) for obj in each.InListRecursive}
    placed = (obj for obj in dependents.values() if not hasattr(obj, "BuiltFrom") and is_placed_by_expression(obj))
    return sorted(placed, key=lambda obj: len(obj.OutListRecursive))


def is_placed_by_expression(obj: FreeCAD.DocumentObject) -> bool:
    """Tell whether an expression sets an object's placement, or a part of it."""
    return any(re.match(r"\.?(Link)?Placement\b", path) for path, _ in obj.ExpressionEngine)


def shape_in_document(obj: FreeCAD.DocumentObject) -> Part.Shape:
    """Return what any object shows, where it is in its document."""
    shape = Part.getShape(obj)
    if not shape.isNull():
        shape.Placement = outer_placement(obj) * shape.Placement
    return shape


@cache
def watch_riders() -> None:
    """Start watching. It is safe to call twice."""
    FreeCAD.addDocumentObserver(_RiderObserver())


class _RiderObserver:
    """FreeCAD recomputes nothing when a mechanism or a container is moved."""

    def slotChangedObject(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        is_move = name in ("Placement", "Group") and obj.hasExtension("App::GeoFeatureGroupExtension")
        if is_move and not is_replaying(obj.Document) and link_of(obj) is None:
            for rider in _riders_in(obj.Document):
                is_shown = getattr(rider.link.getParentGeoFeatureGroup(), "BuiltFrom", "")
                if is_shown and (name == "Group" or any(obj in each.InListRecursive for each in rider)):
                    carry(rider)


def _riders_in(document: FreeCAD.Document) -> list[Rider]:
    return [Rider(obj, link) for obj in document.Objects if (link := link_of(obj))]


def _frame(part: FreeCAD.DocumentObject, link: FreeCAD.DocumentObject) -> FreeCAD.Placement:
    """Return where a link is in the frame that a part's placement is in."""
    return outer_placement(part).inverse() * global_placement(link)
