"""The faces that a region's edges enclose, and into which curves across it divide it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, pairwise

import numpy as np

from ...errors import CheckError
from ...values import Floats
from ..graph import component_labels, groups
from .curves import Arc, Curve, chords, enclosed_area, ends, stations
from .points import Points, wedge, winding

WELD = 1e-8
"""Of the size: ends that lie nearer than this are one vertex."""

_THINNEST = 1e-6  # of the size
_NEAR = np.array([0, 1e-4, 1e-3, 1e-2, 0.1])
_FRACTIONS = np.array([*_NEAR, 0.5, *1 - _NEAR[::-1]])

Loop = list[Curve]
"""Curves end to end, with their face on the left."""


@dataclass(frozen=True)
class Face:
    """The outer loop, and then any holes."""

    loops: list[Loop]

    @property
    def area(self) -> float:
        """By Green's theorem."""
        return sum(map(enclosed_area, self.loops))

    def holds(self, point: complex, sag: float) -> bool:
        """Tell whether a point is inside, which is sure unless it is within `sag` of an edge."""
        return sum(_winding(loop, point, sag) for loop in self.loops) == 1


def faces(edges: Sequence[Arc], dividers: Sequence[Curve], size: float) -> list[Face]:
    """Return the faces from the largest.

    Each of the `edges` has the region on its left. Each of the `dividers` is closed, or ends on an edge or on the
    end of another.
    """
    tips = [complex(tip) for curve in dividers for tip in ends(curve)]
    outline = [part for edge in edges for part in _split(edge, _landings(edge, tips, WELD * size))]
    inner = [part for pair in zip(dividers, _crossings(dividers, size), strict=True) for part in _split(*pair)]
    loops = _loops(outline, inner, WELD * size)
    areas = sorted((enclosed_area(loop), index) for index, loop in enumerate(loops))
    made = {index: Face([loops[index]]) for area, index in areas if area > 0}
    # A sliver between the outline and a spline that hugs it can come out with the wrong sign, and is no hole.
    holes = [(area, index) for area, index in areas if area < -_THINNEST * size * _extent(loops[index])]
    for area, index in holes:
        longest = max(loops[index], key=lambda curve: abs(curve.swept(complex(curve.at(curve.start)))))
        point = complex(longest.at(0.57 * longest.start + 0.43 * longest.stop))
        larger = (each for outer, each in areas if outer > -area * (1 + 1e-9))
        if (holder := next((each for each in larger if _winding(loops[each], point, 10 * WELD * size)), None)) is None:
            raise CheckError("a hole lies in no face")
        made[holder].loops.append(loops[index])
    return sorted(made.values(), key=lambda face: -face.area)


def _extent(loop: Loop) -> float:
    points = np.concatenate([curve.at(curve.knots) for curve in loop])
    return float(np.abs(points - points[0]).max())


def _winding(loop: Loop, point: complex, sag: float) -> int:
    rays = np.concatenate([chords(curve, sag) for curve in loop]) - point
    return round(float(winding(rays)) / math.tau)


def _split(curve: Curve, cuts: Sequence[float]) -> list[Curve]:
    low, high = sorted((curve.start, curve.stop))
    inner = np.sort([cut for cut in cuts if low < cut < high - 1e-10])
    places = [low, *inner[np.diff(inner, prepend=low) > 1e-10].tolist(), high][:: 1 if curve.start < curve.stop else -1]
    return [curve.part(*pair) for pair in pairwise(places)]


def _landings(edge: Arc, tips: list[complex], weld: float) -> list[float]:
    """Return the parameters of the points that lie on an edge."""
    low, high = sorted((edge.start, edge.stop))
    places = edge.conic.parameters(tips)
    places = low + (places - low) % math.tau if edge.conic.closed else places
    return list(places[(np.abs(edge.conic.side(tips)) < weld) & (low < places) & (places < high)])


def _crossings(curves: Sequence[Curve], size: float) -> list[list[float]]:
    """Return for each curve the parameters at which it crosses itself or another."""
    cuts: list[list[float]] = [[] for _ in curves]
    places = [stations(curve, 1e-4 * size) for curve in curves]
    lines = [curve.at(each) for curve, each in zip(curves, places, strict=True)]
    for one, other in combinations_with_replacement(range(len(curves)), 2):
        steps, others, offsets = (
            np.diff(lines[one])[:, None],
            np.diff(lines[other]),
            lines[other][:-1] - lines[one][:-1, None],
        )
        sines = wedge(steps, others) + 1e-300
        near = (np.abs(wedge(offsets, others) - sines / 2) < 0.6 * np.abs(sines)) & (
            np.abs(wedge(offsets, steps) - sines / 2) < 0.6 * np.abs(sines)
        )
        for row, column in zip(*np.nonzero(np.triu(near, 2) if one == other else near), strict=True):
            guess = np.array([places[one][row : row + 2].mean(), places[other][column : column + 2].mean()])
            if found := _crossing(curves[one], curves[other], guess, size):
                cuts[one].append(found[0])
                cuts[other].append(found[1])
    return cuts


def _crossing(one: Curve, other: Curve, guess: Floats, size: float) -> tuple[float, float] | None:
    """Refine two parameters by Newton's method. Curves that only touch do not cross."""
    lows, highs = np.sort([[one.start, other.start], [one.stop, other.stop]], axis=0)
    nudges = 1e-7 * (highs - lows)
    for _ in range(12):
        (first, ahead), (second, beyond) = (
            c.at([t, t + n]) for c, t, n in zip((one, other), guess, nudges, strict=True)
        )
        sine = wedge(ahead - first, beyond - second)
        if abs(sine) <= 1e-4 * abs(ahead - first) * abs(beyond - second):
            return None
        if abs(second - first) < 1e-3 * WELD * size:
            return float(guess[0]), float(guess[1])
        shares = np.array([wedge(second - first, beyond - second), wedge(second - first, ahead - first)]) / sine
        guess = np.clip(guess + nudges * shares, lows, highs)
    return None


def _loops(outline: list[Curve], inner: list[Curve], weld: float) -> list[Loop]:
    """Walk around each face, by taking the sharpest left turn at every vertex."""
    curves = outline + inner + [curve.part(curve.stop, curve.start) for curve in inner]
    points = np.array([curve.at(curve.start + (curve.stop - curve.start) * _FRACTIONS) for curve in curves])
    tips = points[:, [0, -1]].ravel()
    starts, stops = component_labels(len(tips), *np.nonzero(np.abs(tips[:, None] - tips) < weld)).reshape(-1, 2).T
    spans = np.abs(points - points[:, :1]).max(axis=1)
    real = np.flatnonzero((starts != stops) | (spans > 4 * weld))
    # A divider meets the outline at a tangent. Leaning the outline outwards settles which of them is inside.
    # A tiny part leans further, since a miss of one weld could turn the divider beside it by that much.
    lean = np.maximum(0.02, weld / np.maximum(spans, 4 * weld)) * (np.arange(len(curves)) < len(outline))
    leaving, back = _bearings(points, 1000 * weld) - lean, _bearings(points[:, ::-1], 1000 * weld) + lean
    back[len(outline) :] = np.roll(leaving[len(outline) :], len(inner))
    exits = {int(starts[real[rows[0]]]): real[rows] for rows in groups(starts[real])}
    following = {}
    for curve in real.tolist():
        if (choices := exits.get(int(stops[curve]))) is not None:
            following[curve] = int(choices[((back[curve] - leaving[choices] - 1e-14) % math.tau).argmin()])
    if sorted(following.values()) != real.tolist():
        raise CheckError("the edges do not close up into faces")
    loops = []
    while following:
        loop = [next(iter(following))]
        while (curve := following.pop(loop[-1])) != loop[0]:
            loop.append(curve)
        loops.append(_joined([curves[each] for each in loop]))
    return loops


def _bearings(points: Points, clear: float) -> Floats:
    """Return the direction from the start of each row to the first point that is clear of it, or to the middle."""
    rays = points[:, : len(_FRACTIONS) // 2 + 1] - points[:, :1]
    first = np.minimum((np.abs(rays) < clear).sum(axis=1), rays.shape[1] - 1)
    return np.asarray(np.angle(rays[np.arange(len(rays)), first]))


def _joined(loop: Loop) -> Loop:
    """Make one arc of those that follow each other on one conic."""
    joined = loop[:1]
    for curve in loop[1:]:
        joined[-1:] = _join(joined[-1], curve)
    if len(joined) > 1 and len(both := _join(joined[-1], joined[0])) == 1:
        return both + joined[1:-1]
    return joined


def _join(first: Curve, second: Curve) -> Loop:
    if isinstance(first, Arc) and isinstance(second, Arc) and first.conic == second.conic:
        step = second.stop - second.start
        if step * (first.stop - first.start) > 0:
            return [first.part(first.start, first.stop + step)]
    return [first, second]
