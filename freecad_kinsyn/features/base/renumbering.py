"""Find picked elements again on shapes whose edges and faces FreeCAD renumbers without notice.

Before FreeCAD 1.0 that is any shape: a thicker pad may list its holes in another order. Later it is a shape without
an element map, such as one that a script has made.
"""

from __future__ import annotations

import math
from contextlib import suppress

import FreeCAD
import numpy as np
import Part

from ...core.errors import InputError
from ...core.model.sites import Site, Sites
from ...shapes.sites import site_of
from .picks_field import Picks, find_pick

_LISTS = {"Vertex": "Vertexes", "Edge": "Edges", "Face": "Faces"}
_SAME = 1e-6  # mm


def own_sites(document: FreeCAD.Document, picks: Picks) -> Sites:
    """Return where some picks are in the frames of their own shapes, or nothing unless all may be renumbered."""
    with suppress(InputError, LookupError):
        return tuple(
            _site(whole, getattr(whole, _LISTS[kind])[index]) for whole, kind, index in _parsed(document, picks)
        )
    return ()


def found_again(document: FreeCAD.Document, picks: Picks, before: Sites, now: Sites) -> Picks:
    """Return some picks under their present names, given what their `own_sites` were and are.

    If a like element is still on a pick's old axis, it is that one. If all have moved, and each is now nearest to
    where another was, they have swapped names.
    """
    if len(before) != len(picks) or (now and all(map(_is_in_line, now, before))):
        return picks
    with suppress(InputError, LookupError):
        stayed = [_still_there(each, old) for each, old in zip(_parsed(document, picks), before, strict=True)]
        if any(stayed):
            return tuple(
                f"{pick.rpartition('.')[0]}.{new}" if new else pick for pick, new in zip(picks, stayed, strict=True)
            )
    owners = [pick.rpartition(".")[0] for pick in picks]
    if now and len(set(owners)) == 1:
        nearest = [min(picks, key=lambda pick: math.dist(now[picks.index(pick)].point, old.point)) for old in before]
        return tuple(nearest) if sorted(nearest) == sorted(picks) else picks
    return picks


def _parsed(document: FreeCAD.Document, picks: Picks) -> list[tuple[Part.Shape, str, int]]:
    """Return each pick's shape in its own frame, the kind of its element, and its index."""
    parsed = []
    for linked, path in (find_pick(document, pick) for pick in picks):
        inside, dot, name = path.rpartition(".")
        kind = name.rstrip("0123456789")
        if linked is None or kind not in _LISTS or kind == name:
            raise LookupError(path)
        whole = Part.getShape(linked, inside + dot)
        if whole.isNull() or getattr(whole, "ElementMapSize", 0):
            raise LookupError(path)
        whole.Placement = FreeCAD.Placement()
        parsed.append((whole, kind, int(name[len(kind) :]) - 1))
    return parsed


def _site(whole: Part.Shape, element: Part.Shape) -> Site:
    return site_of(element, whole).site


def _still_there(pick: tuple[Part.Shape, str, int], old: Site) -> str:
    """Name the element that is nearest to an old site among those in line with it, if there is any."""
    whole, kind, _ = pick
    gaps = {}
    for number, element in enumerate(getattr(whole, _LISTS[kind]), start=1):
        with suppress(InputError):
            if _is_in_line(site := _site(whole, element), old):
                gaps[f"{kind}{number}"] = math.dist(site.point, old.point)
    return min(gaps, key=gaps.__getitem__, default="")


def _is_in_line(site: Site, old: Site) -> bool:
    """Tell whether a site is of an old one's kind and on its axis, facing the same way; or at its point."""
    step = np.subtract(site.point, old.point)
    aside = step - np.multiply(old.axis, step @ old.axis)
    is_alike = math.dist(site.axis, old.axis) < _SAME and bool(site.radius) == bool(old.radius)
    return is_alike and math.hypot(*aside) < _SAME
