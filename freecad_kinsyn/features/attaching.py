"""Put the user's own parts on a mechanism's links, and take them off again."""

from __future__ import annotations

from typing import Any

import FreeCAD

from ..core.errors import InputError
from ..core.model.bodies import role_of
from .base.actions import recompute
from .base.feature import has_proxy
from .base.labels import set_label
from .base.mechanism import Mechanism
from .base.placing import global_placement
from .base.resting import carrier_of
from .base.riders import (
    Rider,
    dismount,
    is_placed_by_expression,
    link_of,
    mount,
    riders_of,
    shape_in_document,
    way_back,
)
from .base.sited import Sited

_HALF_TURNS = [FreeCAD.Rotation(), *(FreeCAD.Rotation(FreeCAD.Vector(*axis), 180) for axis in ((1, 0, 0), (0, 1, 0)))]


def attach_part(part: Any, link: Any, instead: bool, every: bool) -> list[FreeCAD.DocumentObject]:
    """Mount a part, and perhaps an App::Link to it on `every` link like that one. Return all that now ride."""
    mechanism = mechanism_of(link)
    check_part(part, mechanism)
    others = links_like(link) if every else []
    if every and not others:
        raise InputError(f"every: {mechanism.Label} has no other link like {link.Label}")
    recompute(mechanism)
    _put_back(part)
    mount(part, link)
    if has_proxy(mechanism, Sited):
        mechanism.Proxy.seat(mechanism, [Rider(part, link)])
    copies = {other: _repeat(part, link, other) for other in others}
    for other, copy in copies.items():
        mount(copy, other)
    for each in (link, *others):
        each.Visibility = each.Visibility and not instead
    part.Document.recompute()
    return [part, *copies.values()]


def detach_part(part: Any) -> None:
    """Dismount a part. A link that it stood in for is shown again."""
    if not isinstance(part, FreeCAD.DocumentObject) or (link := link_of(part)) is None:
        raise InputError(f"expected an object that rides on a link, got {getattr(part, 'Label', part)!r}")
    _put_back(part)
    dismount(part)
    if not any(rider.link == link for rider in riders_of(mechanism_of(link))):
        link.Visibility = True
    part.Document.recompute()


def mechanism_of(link: Any) -> FreeCAD.DocumentObject:
    """Return the mechanism that a link belongs to."""
    if not (hasattr(link, "LinkName") and has_proxy(mechanism := link.getParentGeoFeatureGroup(), Mechanism)):
        raise InputError(f"link: expected one of the links inside a mechanism, got {getattr(link, 'Label', link)!r}")
    return mechanism


def links_like(link: FreeCAD.DocumentObject) -> list[FreeCAD.DocumentObject]:
    """Return the links that do the same in the other legs, such as a hexapod's other five cranks."""
    mechanism = mechanism_of(link)
    if hasattr(link, "LinkRole"):  # the names of a sketched linkage's links say nothing
        return []
    links = (each for each in mechanism.Proxy.links(mechanism).values() if each != link and each.Shape.Solids)
    return [each for each in links if role_of(each.LinkName) == role_of(link.LinkName)]


def check_part(part: Any, mechanism: FreeCAD.DocumentObject) -> None:
    """Make sure that an object can ride on a mechanism."""
    if not isinstance(part, FreeCAD.DocumentObject) or not hasattr(part, "Placement"):
        raise InputError(f"part: expected a solid, a Body, a Part or a Link, got {getattr(part, 'Label', part)!r}")
    container = part.getParentGeoFeatureGroup()
    faults = {
        "is in another document": part.Document != mechanism.Document,
        "is one of KinSyn's own objects": has_proxy(part) or hasattr(part, "LinkName"),
        "holds the mechanism": part.hasExtension("App::GeoFeatureGroupExtension") and part.hasObject(mechanism, True),
        "is a feature of a Body; attach the Body": container is not None and container.TypeId == "PartDesign::Body",
        "is placed by an expression; remove that first": is_placed_by_expression(part),
        "is attached to other geometry; remove that first": getattr(part, "MapMode", "Deactivated") != "Deactivated",
    }
    for fault in filter(faults.get, faults):
        raise InputError(f"{part.Label} {fault}")
    if "Touched" in part.State:
        part.Document.recompute([part])
    if shape_in_document(part).isNull():
        raise InputError(f"{part.Label} has no shape")


def _put_back(part: FreeCAD.DocumentObject) -> None:
    """Put a rider as it was drawn if it gives joints or poses to anything. Left elsewhere, it would change them."""
    followed = (each for obj in part.Document.Objects if has_proxy(obj) for each in obj.Proxy.followed(obj))
    if part in map(carrier_of, followed):
        part.Placement = way_back(part) * part.Placement


def _repeat(part: FreeCAD.DocumentObject, link: Any, other: Any) -> FreeCAD.DocumentObject:
    """Add an App::Link that sits on another link as a part does on its own: turned over, if that link's solid is."""
    own, its = (each.Placement.inverse().multVec(each.Shape.Solids[0].CenterOfMass) for each in (link, other))
    turn = min(_HALF_TURNS, key=lambda each: round((each.multVec(own) - its).Length, 6))
    seat = FreeCAD.Placement(FreeCAD.Vector(), turn) * global_placement(link).inverse() * global_placement(part)
    copy = part.Document.addObject("App::Link", "Link")
    copy.LinkedObject, copy.Placement = part, global_placement(other) * seat
    set_label(copy, f"{part.Label} on {other.LinkName}")
    return copy
