"""Copies that say when they are out of date: a part that is made from a synthesis, and an Assembly of a mechanism.

A copy has a hidden link to its *origin*, which is no dependency, and a *record* of what that was like. After every
recompute, one whose origin would now give another record is marked in its label.
"""

from __future__ import annotations

import json
import math
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any

import FreeCAD
import numpy as np

from ...core.errors import KinSynError
from .driving import OUT_OF_REACH
from .feature import has_proxy
from .fields import Field, Kind, Role, internal_field
from .labels import set_label
from .placing import global_placement, is_replaying
from .riders import riders_of

OUT_OF_DATE = " (out of date)"

FOUND = internal_field("Found", Kind.TEXT, tooltip="A record of the mechanism that it has found")
"""A synthesis keeps it, so that its parts can be judged without another search."""

_ORIGIN = "MadeFrom"
_RECORD = Field("MadeAs", Kind.TEXT, "KinSyn", "A record of what it was made from", role=Role.INTERNAL)
_NO_DIMENSIONS = "name", "note", "home"
_TOLERANCE = 1e-6  # in millimetres or radians, or as a share of a larger number


def as_record(value: Any) -> str:
    """Return designs, placements and plain values as text, without a design's name, note and present pose."""
    return json.dumps(value, default=_plain)


def origin_of(copy: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject | None:
    """Return what an object was made from, if that is still there. An App::Link would show its original's."""
    return getattr(copy, _ORIGIN) if hasattr(copy, _ORIGIN) and _ORIGIN in copy.PropertiesList else None


def plain_label(obj: FreeCAD.DocumentObject) -> str:
    """Return an object's label without the mark."""
    return str(obj.Label.replace(OUT_OF_DATE, ""))


def note_origin(copy: FreeCAD.DocumentObject, origin: FreeCAD.DocumentObject) -> None:
    """Record that a copy is that of its origin as it is now."""
    if _ORIGIN not in copy.PropertiesList:
        copy.addProperty("App::PropertyLinkHidden", _ORIGIN, "KinSyn", "Clear it to keep this as it is, unmarked")
        _RECORD.add_to(copy)
    setattr(copy, _ORIGIN, origin)
    _RECORD.write(copy, _record_of(origin))
    watch_origins()


def why_out_of_date(copy: FreeCAD.DocumentObject) -> str:
    """Say why an object is out of date, or nothing if it is current or is no copy."""
    if (origin := origin_of(copy)) is None:
        return ""
    name = plain_label(origin)
    if not has_proxy(origin):
        return f"{name} is no synthesis or mechanism that KinSyn can follow"
    if not origin.BuiltFrom or any("Invalid" in each.State for each in origin.OutListRecursive):
        return f"{name} has failed"
    if not _is_same(json.loads(_RECORD.read(copy)), json.loads(_record_of(origin))):
        return f"{name} has changed"
    return f"{name} is out of date" if why_out_of_date(origin) else ""


def mark_copies(document: FreeCAD.Document) -> None:
    """Mark those that have gone out of date and say so, and unmark those that are current again."""
    for copy in filter(origin_of, document.Objects):
        reason, label = why_out_of_date(copy), plain_label(copy)
        if reason and OUT_OF_DATE not in copy.Label:
            name = label.removesuffix(OUT_OF_REACH)  # which must stay at the end
            set_label(copy, name + OUT_OF_DATE + label[len(name) :])
            FreeCAD.Console.PrintWarning(f'{name} is out of date, because {reason}; press "Bring up to date"\n')
        elif not reason and label != copy.Label:
            set_label(copy, label)


@cache
def watch_origins() -> None:
    """Start watching. It is safe to call twice."""
    FreeCAD.addDocumentObserver(_OriginObserver())


class _OriginObserver:
    """FreeCAD calls this method, for every document."""

    def slotRecomputedDocument(self, document: FreeCAD.Document) -> None:
        if not is_replaying(document):
            mark_copies(document)


def _record_of(origin: FreeCAD.DocumentObject) -> str:
    """Return a record of all that a copy takes from a synthesis or a mechanism. Posing a mechanism leaves it alone."""
    if FOUND.name in origin.PropertiesList:
        return as_record([json.loads(FOUND.read(origin) or "null"), global_placement(origin)])
    seats = [
        (part.Name, link.LinkName, global_placement(link).inverse() * global_placement(part))
        for part, link in riders_of(origin)
    ]
    try:
        design = origin.Proxy.design(origin)
    except KinSynError:  # an open chain has none, and the digest of its shapes says all
        design = None
    return as_record([origin.BuiltFrom, design, global_placement(origin), seats])


def _plain(value: Any) -> Any:
    """Return what JSON is to write for a value that it does not know."""
    if is_dataclass(value):
        own = {each.name: getattr(value, each.name) for each in fields(value) if each.name not in _NO_DIMENSIONS}
        return [getattr(value, "TYPE", ""), own]
    if isinstance(value, FreeCAD.Placement):
        return value.toMatrix().A
    if isinstance(value, complex):
        return value.real, value.imag
    return np.asarray(value).tolist() if isinstance(value, (np.ndarray, np.generic)) else dict(value)


def _is_same(one: Any, other: Any) -> bool:
    """Tell whether two records differ only by rounding, as they do from one computer to another."""
    if isinstance(one, dict) and isinstance(other, dict):  # a key that a later KinSyn adds outdates nothing
        return all(_is_same(one[key], other[key]) for key in one.keys() & other.keys())
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_is_same, one, other))
    if isinstance(one, (int, float)) and isinstance(other, (int, float)):
        return math.isclose(one, other, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE)
    return bool(one == other)
