"""The exact outline of a region that circles and lines bound, found from a test of what lies in it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import combinations, pairwise

import numpy as np

from ...values import Booleans
from ..graph import runs
from .conics import Conic, meetings
from .curves import Arc
from .points import Points

SAME = 1e-10
"""Of the size: walls that lie nearer than this are one, or touch."""


def square(centre: complex, half: float) -> list[Conic]:
    """Return the four lines around a square, which is on their left."""
    return [Conic.line(centre + half * normal, 1j * normal) for normal in (1, 1j, -1, -1j)]


def within(frame: Sequence[Conic], points: Points) -> Booleans:
    """Tell which points are on the left of all of some lines, such as those of a `square`."""
    return np.asarray(np.all([side.side(points) > 0 for side in frame], axis=0))


def distinct(walls: Sequence[Conic], size: float) -> list[Conic]:
    """Return lines and circles once each, without the circles that are mere points."""
    kept: list[Conic] = []
    for wall in walls:
        if (not wall.closed or wall.a > SAME * size) and not any(wall.coincides(each, SAME * size) for each in kept):
            kept.append(wall)
    return kept


def outlines(walls: Sequence[Conic], inside: Callable[[Points], Booleans], size: float) -> list[list[Arc]]:
    """Return the edges of some bounded regions, in no order. Each edge has its region on the left.

    Parameters
    ----------
    walls
        `distinct` lines and circles, among which is every one that bounds a region.
    inside
        From ``(n,)`` points to ``(regions, n)`` answers.
    size
        Of the smallest things that matter, over `SAME`.
    """
    cuts: list[list[complex]] = [[] for _ in walls]
    for first, second in combinations(range(len(walls)), 2):
        for point in meetings(walls[first], walls[second], SAME * size):
            cuts[first].append(point)
            cuts[second].append(point)
    pieces = [(index, arc) for index, wall in enumerate(walls) for arc in _pieces(wall, cuts[index], SAME * size)]
    owners, arcs = zip(*pieces, strict=True)
    middles = np.array([arc.at((arc.start + arc.stop) / 2) for arc in arcs])
    # Look to each side, but not as far as the next wall.
    clearances = np.abs([wall.side(middles) for wall in walls])
    clearances[owners, np.arange(len(arcs))] = [arc.conic.a or size for arc in arcs]
    steps = np.array(list(map(_left, arcs, middles))) * clearances.min(axis=0) / 2
    on_left, on_right = np.split(inside(np.append(middles + steps, middles - steps)), 2, axis=1)
    return [
        [arcs[k] if left[k] else arcs[k].part(arcs[k].stop, arcs[k].start) for k in np.flatnonzero(left != right)]
        for left, right in zip(on_left, on_right, strict=True)
    ]


def parts(line: Conic, cuts: list[complex], inside: Callable[[Points], Booleans], size: float) -> list[Arc]:
    """Return the stretches of a line that lie in a bounded region, which it enters and leaves at some of the `cuts`."""
    if not (pieces := _pieces(line, cuts, SAME * size)):
        return []
    kept = inside(np.array([piece.at((piece.start + piece.stop) / 2) for piece in pieces]))
    return [Arc(line, pieces[run[0]].start, pieces[run[-1]].stop) for run in runs(kept)]


def _left(arc: Arc, point: complex) -> complex:
    return (arc.conic.origin - point) / arc.conic.a if arc.conic.closed else 1j * arc.conic.axis


def _pieces(wall: Conic, cuts: list[complex], shortest: float) -> list[Arc]:
    places = sorted(wall.parameters(cuts).tolist())
    if wall.closed:
        places = [*places, places[0] + 2 * math.pi] if places else [0.0, 2 * math.pi]
    return [Arc(wall, start, stop) for start, stop in pairwise(places) if (stop - start) * (wall.a or 1) > shortest]
