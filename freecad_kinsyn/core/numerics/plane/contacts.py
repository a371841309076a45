"""Where lines, circles and splines cross, touch or end on each other, however small the angle between them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, combinations_with_replacement

import numpy as np

from ...values import Floats
from ..zeros import bracketed, zeros_between
from .conics import Conic, meetings
from .curves import Cubic, Curve, ends, stations
from .points import Points, inner, wedge

TOUCHING = 1e-8
"""Of the size: curves that overlap by less only touch."""

ON_CURVE = 1e-6
"""Of the size: a point that is this near to a curve lies on it."""

_COARSE, _FINE = 1e-4, 1e-7  # of the size: the sags of polylines
_PARTS = np.linspace(0, 1, 13)  # of a coarse chord
_NUDGE = 1e-6  # of a curve's parameters


def contacts(conics: Sequence[Conic], splines: Sequence[Cubic], size: float) -> list[list[float]]:
    """Return for each line or circle, and then for each spline, the parameters at which any curve meets it."""
    tips = np.array([ends(spline) for spline in splines], dtype=complex).ravel()
    met = [tips[np.abs(conic.side(tips)) < ON_CURVE * size].tolist() for conic in conics]
    for one, other in combinations(range(len(conics)), 2):
        shared = meetings(conics[one], conics[other], TOUCHING * size, _FINE * size)
        met[one] += shared
        met[other] += shared
    cuts = [landings(spline, tips, size).tolist() for spline in splines]
    for spline, own in zip(splines, cuts, strict=True):
        points = spline.at(places := stations(spline, _FINE * size))
        for conic, others in zip(conics, met, strict=True):
            passes = _passes(spline, places, conic.side(points), conic, size)
            own += passes.tolist()
            others += spline.at(passes).tolist()
    polylines = [(spline, stations(spline, _COARSE * size)) for spline in splines]
    for one, other in combinations_with_replacement(range(len(splines)), 2):
        first, second = _crossings(*polylines[one], *polylines[other], size)
        cuts[one] += first.tolist()
        cuts[other] += second.tolist()
    return [conic.parameters(points).tolist() for conic, points in zip(conics, met, strict=True)] + cuts


def rates(curve: Curve, places: Floats) -> Points:
    """Return a curve's derivatives at some parameters, from central differences."""
    return (curve.at(places + _NUDGE) - curve.at(places - _NUDGE)) / (2 * _NUDGE)


def landings(curve: Curve, points: Points, size: float) -> Floats:
    """Return the parameters of those points that lie on a curve."""
    places = stations(curve, _COARSE * size)
    feet = _feet(curve, points, places[np.abs(curve.at(places) - points[:, None]).argmin(axis=1)])
    return np.asarray(feet[np.abs(curve.at(feet) - points) < ON_CURVE * size])


def _feet(curve: Curve, points: Points, guesses: Floats) -> Floats:
    """Return the parameters, near some guesses, of a curve's nearest points to others that lie close to it."""
    for _ in range(3):
        along = rates(curve, guesses)
        shifts = inner(along, points - curve.at(guesses)) / (inner(along, along) + 1e-300)
        guesses = np.clip(guesses + shifts, curve.start, curve.stop)
    return guesses


def _passes(spline: Cubic, places: Floats, sides: Floats, conic: Conic, size: float) -> Floats:
    """Return the parameters at which a spline passes a line or a circle, from the sides that some places are on."""
    clear = np.abs(sides) > TOUCHING * size
    if not np.diff(sides[clear] > 0).any():
        return places[:0]
    return zeros_between(lambda at: conic.side(spline.at(at)), places[clear], sides[clear], 2, 32)


def _crossings(one: Cubic, places: Floats, other: Cubic, others: Floats, size: float) -> tuple[Floats, Floats]:
    """Return the parameters on two splines at which they cross, from those of coarse polylines. They may be one."""
    (middles, halves), (centres, radii) = _discs(one.at(places)), _discs(other.at(others))
    near = np.abs(middles[:, None] - centres) < halves[:, None] + radii + 4 * _COARSE * size
    rows, columns = np.nonzero(np.triu(near, 3) if one is other else near)
    if not len(rows):
        return places[:0], others[:0]

    def sides(own: Floats, guesses: Floats) -> Floats:
        feet = _feet(other, points := one.at(own), guesses)
        return np.asarray(wedge(rates(other, feet), points - other.at(feet)))

    parts = places[rows, None] + np.diff(places)[rows, None] * _PARTS
    guesses = (others[columns, None] + others[columns + 1, None]) / 2
    pairs, steps = np.nonzero(np.diff(sides(parts, guesses) > 0))
    if not len(pairs):
        return places[:0], others[:0]
    starts, widths, guesses = parts[pairs, steps], np.diff(parts)[pairs, steps], guesses[pairs]
    own = starts + widths * bracketed(
        lambda at: sides(starts[:, None] + widths[:, None] * at, guesses), len(pairs), 2, 16
    )
    feet = _feet(other, one.at(own), guesses[:, 0])
    real = (np.abs(one.at(own) - other.at(feet)) < _FINE * size) & ((one is not other) | (np.abs(own - feet) > widths))
    return own[real], feet[real]


def _discs(polyline: Points) -> tuple[Points, Floats]:
    """Return the middle and half the length of each chord."""
    return (polyline[:-1] + polyline[1:]) / 2, np.abs(np.diff(polyline)) / 2
