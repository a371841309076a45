"""A property that holds some of a mechanism's joints, as links to the user's geometry."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import FreeCAD
import numpy as np
import Part

from ...core.errors import InputError, prefixed
from ...core.model.sites import ALIGNED, Site, Sites
from ...shapes.sites import Found, datum_site, site_of
from .fields import Field, Kind, internal_field
from .picks_field import Picks, PicksField, find_pick, pick_name
from .placing import outer_placement, pose_of
from .renumbering import found_again, own_sites
from .resting import to_rest

_DATUMS = "Part::Datum", "App::OriginFeature", "App::DatumElement", "App::LocalCoordinateSystem"


@dataclass(frozen=True)
class JointsField(PicksField):
    """It is empty, or has a pick for each of `count` joints. Two joints may share one.

    ``<name>Sites`` keeps where they were last found, in the mechanism's frame, and the mechanism is built from that.
    """

    count: int = 0

    EXPECTED = 'a datum, or an element such as (plate, "Edge6")'

    @property
    def standoff(self) -> Field:
        """The field that lifts the joints off their picks."""
        tooltip = "From each picked edge to its joint's centre, out of the face that the edge is on"
        name = self.name.replace("Joints", "Standoff")
        return Field(name, Kind.DISTANCE, self.group, tooltip, only_if=self.only_if, label="Standoff")

    def add_to(self, obj: FreeCAD.DocumentObject) -> None:
        super().add_to(obj)
        for field in (self._kept, self._marks, self._last_picks):
            field.add_to(obj)

    def checked(self, value: Any) -> Picks:
        picks = tuple(pick_name(*each) for each in self._listed(value))
        if len(picks) not in (0, self.count) and not picks[-1].startswith("?"):
            raise InputError(f"{self.keyword}: expected {self.count} picks or none, got {len(picks)}")
        return picks

    def find(self, obj: FreeCAD.DocumentObject, picks: Picks) -> list[Found]:
        """Return where all its picks are drawn, in the mechanism's frame."""
        with prefixed(InputError, f"{self.keyword}: "):
            found = [find_site(obj, pick) for pick in picks]
        self.checked(picks)
        return found

    def stood_off(self, found: list[Found], standoff: float) -> Sites:
        """Return the sites of joints that are at some distance from their picks."""
        if standoff and (others := [number for number, each in enumerate(found, start=1) if not each.points_out]):
            expected = "picks that face one way, such as round edges on a flat face"
            raise InputError(f"{self.standoff.keyword}: applies only with {expected}, and pick {others[0]} does not")
        return tuple(site._replace(point=tuple(site.point + standoff * np.array(site.axis))) for site, _ in found)

    def follow(self, obj: FreeCAD.DocumentObject) -> list[Found]:
        """Do `find` for its own picks, under whatever names FreeCAD has now given them."""
        picks = self.read(obj)
        marks = own_sites(obj.Document, picks)
        if picks == self._last_picks.read(obj):
            renamed = found_again(obj.Document, picks, _as_sites(self._marks.read(obj)), marks)
            if renamed != picks:
                picks, marks = renamed, own_sites(obj.Document, renamed)
        found = self.find(obj, picks)
        self.write(obj, picks)  # which also remembers links that were set in the property editor
        self._last_picks.write(obj, picks)
        self._marks.write(obj, _as_numbers(marks))
        return found

    def kept(self, obj: FreeCAD.DocumentObject) -> Sites:
        """Return where the joints were last found."""
        return _as_sites(getattr(obj, self._kept.name, ()))

    def keep(self, obj: FreeCAD.DocumentObject, sites: Sites) -> bool:
        """Note where the joints are, and tell whether that is news. Rounding is none, or it would outdate results."""
        old, new = self._kept.read(obj), _as_numbers(sites)
        if is_news := len(old) != len(new) or not np.allclose(old, new, rtol=0, atol=1e-8):
            self._kept.write(obj, new)
        return is_news

    @cached_property
    def _kept(self) -> Field:
        return internal_field(f"{self.name}Sites", Kind.NUMBERS, tooltip="Where they were last found")

    @cached_property
    def _marks(self) -> Field:
        return internal_field(f"{self.name}Marks", Kind.NUMBERS, tooltip="Where the picks were on their own shapes")

    @cached_property
    def _last_picks(self) -> Field:
        return internal_field(f"{self.name}Names", Kind.TEXTS, tooltip="What they were called then")


def _as_sites(numbers: Sequence[float]) -> Sites:
    return tuple(Site.of(numbers[start : start + 8]) for start in range(0, len(numbers), 8))


def _as_numbers(sites: Sites) -> tuple[float, ...]:
    return tuple(number for site in sites for number in site.numbers)


def joints_fields(name: str, count: int, label: str, tooltip: str, **more: Any) -> tuple[Field, Field]:
    """Return the field of some joints, such as those of the "Base", and that of their standoff."""
    field = JointsField(f"{name}Joints", Kind.TEXTS, "Joints", tooltip, label=label, count=count, **more)
    return field, field.standoff


def find_site(obj: FreeCAD.DocumentObject, pick: str, as_drawn: bool = True) -> Found:
    """Return where one pick is drawn, or else where it has ridden to, in a mechanism's frame.

    An axis with no sense of its own points up in the mechanism's container, so it is the same wherever that is put.
    """
    linked, path = find_pick(obj.Document, pick)
    if linked is None:
        raise InputError("a part that was picked has been deleted")
    with prefixed(InputError, f"{pick_name(linked.Label, path.lstrip('?'))}: "):
        if hasattr(linked, "LinkName") or hasattr(linked, "BuiltFrom"):
            raise InputError("expected a part of your own, got one of KinSyn's")
        site, points_out = _own_site(linked, path)
    frame = to_rest(linked) * outer_placement(linked) if as_drawn else outer_placement(linked)
    site = site.seen_from(pose_of(frame.inverse() * outer_placement(obj)))
    if not points_out and site.axis[2] < -ALIGNED:
        site = site._replace(axis=tuple(np.negative(site.axis)))
    return Found(site.seen_from(pose_of(obj.Placement)), points_out)


def _own_site(linked: FreeCAD.DocumentObject, path: str) -> Found:
    """Return `site_of` a pick, in the frame that its object's placement is in."""
    inside = path[: path.rfind(".") + 1]
    if "?" in path or (leaf := linked.getSubObject(inside, retType=1)) is None:
        raise InputError("it is no longer there")
    whole = Part.getShape(linked, inside)
    if any(leaf.getLinkedObject().isDerivedFrom(kind) for kind in _DATUMS):
        site = datum_site(linked.getSubObject(inside, retType=3), whole)
        return Found(site, any(site.axis))
    try:
        element = whole.getElement(path[len(inside) :]) if path != inside else whole
    except (IndexError, RuntimeError, ValueError):  # by FreeCAD's version
        element = None
    if element is None or element.isNull():
        raise InputError("it is no longer there")
    return site_of(element, whole)
