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
from .placing import global_placement, is_container_move, is_same_place, outer_placement

_LINK, _FRAME, _DRAWN = "RidesOn", "LinkFrame", "DrawnFrame"
_FRAMES = {_FRAME: "Where that link was when it last moved this", _DRAWN: "Where it is while this stands as drawn"}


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
        part.setEditorMode(_LINK, Role.RESULT.value)
    setattr(part, _LINK, link)
    for name in _FRAMES:
        _set_frame(part, name, _frame(part, link))


def dismount(part: FreeCAD.DocumentObject) -> None:
    """Leave a rider where it stands, without KinSyn's properties."""
    for name in {_LINK, *_FRAMES}.intersection(part.PropertiesList):
        part.removeProperty(name)


def carry(rider: Rider) -> None:
    """Move a rider as its link has moved since the last time. So if the user has moved it meanwhile, that stays."""
    part, frame = rider.part, _frame(*rider)
    if not is_same_place(frame, before := getattr(part, _FRAME)):
        where = frame * before.inverse() * part.Placement
        if _DRAWN not in part.PropertiesList:
            _set_frame(part, _DRAWN, before)
        setattr(part, _FRAME, frame)
        part.Placement = where


def way_back(part: FreeCAD.DocumentObject) -> FreeCAD.Placement:
    """Return what undoes all the motion that riding has given to a part, in its container's frame."""
    return _drawn(part) * getattr(part, _FRAME).inverse()


def reseat(part: FreeCAD.DocumentObject, where: FreeCAD.Placement) -> None:
    """Have a rider ride on from another placement, and keep the one that its `way_back` leads to."""
    drawn = way_back(part) * part.Placement
    part.Placement = where
    mount(part, link_of(part))
    _set_frame(part, _DRAWN, drawn * where.inverse() * getattr(part, _FRAME))


def seat_shift(rider: Rider) -> FreeCAD.Placement:
    """Return the step from where a rider's link was when the rider stood as drawn, to where it is now."""
    return _drawn(rider.part).inverse() * getattr(rider.part, _FRAME)


def shift_seat(rider: Rider, shift: FreeCAD.Placement) -> None:
    """Move a rider back by as much as its link's frame has shifted within the link."""
    frames = {_DRAWN: _drawn(rider.part), _FRAME: getattr(rider.part, _FRAME)}
    for name, frame in frames.items():
        _set_frame(rider.part, name, frame * shift)
    carry(rider)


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
        if is_container_move(obj, name) and link_of(obj) is None:
            for rider in _riders_in(obj.Document):
                is_shown = getattr(rider.link.getParentGeoFeatureGroup(), "BuiltFrom", "")
                if is_shown and (name == "Group" or any(obj in each.InListRecursive for each in rider)):
                    carry(rider)


def _riders_in(document: FreeCAD.Document) -> list[Rider]:
    return [Rider(obj, link) for obj in document.Objects if (link := link_of(obj))]


def _drawn(part: FreeCAD.DocumentObject) -> FreeCAD.Placement:
    """One that an older KinSyn attached counts as drawn where it was saved."""
    return getattr(part, _DRAWN if _DRAWN in part.PropertiesList else _FRAME)


def _set_frame(part: FreeCAD.DocumentObject, name: str, frame: FreeCAD.Placement) -> None:
    if name not in part.PropertiesList:
        part.addProperty("App::PropertyPlacement", name, "KinSyn", _FRAMES[name])
        part.setEditorMode(name, Role.INTERNAL.value)
        part.setPropertyStatus(name, "NoRecompute")
    setattr(part, name, frame)


def _frame(part: FreeCAD.DocumentObject, link: FreeCAD.DocumentObject) -> FreeCAD.Placement:
    """Return where a link is in the frame that a part's placement is in."""
    return outer_placement(part).inverse() * global_placement(link)
