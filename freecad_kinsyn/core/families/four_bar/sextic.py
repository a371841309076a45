"""The equation of a planar four-bar's coupler curve, and its real double points (Hayes 6.4)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from ...values import Floats, Triple
from .planar_bars import Planar4R


class DoublePoint(NamedTuple):
    """A "crunode", where the curve crosses itself; a "cusp"; or an "acnode", which stands alone."""

    x: float
    y: float
    kind: str


def sextic(design: Planar4R, point: Triple) -> Floats:
    """Return the ``(7, 7)`` factors on ``x**i * y**j``, with that on ``x**6`` at one.

    Each side link ties the coupler's direction to the point's position by one linear equation in its cosine and
    sine. The two must give a unit vector.
    """
    rows = []
    for pivot, arm, link in _sides(design, point):
        x, y = np.array([[-pivot, 0], [1, 0]]), np.array([[0, 1], [0, 0]])
        constant = _times(x, x) + _times(y, y) + np.pad([[abs(arm) ** 2 - link**2]], (0, 2))
        rows.append((2 * (arm.real * x + arm.imag * y), 2 * (arm.real * y - arm.imag * x), constant))
    (p1, q1, r1), (p2, q2, r2) = rows
    cosine, sine, scale = (
        _times(r1, q2) - _times(r2, q1),
        _times(p1, r2) - _times(p2, r1),
        _times(p1, q2) - _times(p2, q1),
    )
    factors = _times(cosine, cosine) + _times(sine, sine) - np.pad(_times(scale, scale), (0, 2))
    return np.asarray(factors / factors[6, 0] + 0.0)


def double_points(design: Planar4R, point: Triple) -> list[DoublePoint]:
    """Return those where the two equations are one, and those of any folds. A pin's own circle has none."""
    size = design.size
    (_, first, near), (ground, second, far) = ((a / size, b / size, c / size) for a, b, c in _sides(design, point))
    if min(abs(first), abs(second)) < 1e-9:
        return []
    # Where the second equation is some ratio times the first, the position is a rational function of that ratio.
    ratio, top = Polynomial([0, 1]), ground * second
    bottom = Polynomial([abs(second) ** 2, -2 * (second * first.conjugate()).real, abs(first) ** 2])
    cubic = abs(ground * first) ** 2 * ratio**2 - ratio * abs(top) ** 2
    cubic += (abs(second) ** 2 - far**2 - ratio * (abs(first) ** 2 - near**2)) * bottom
    roots = cubic.trim(1e-13).roots()
    real = roots[np.abs(roots.imag) < 1e-7 * (1 + np.abs(roots))].real.tolist()
    places = [(top / (second - r * first)).conjugate() for r in real if abs(second - r * first) > 1e-7] + [0j] * (
        len(roots) < 3
    )
    found: list[DoublePoint] = []
    for place in places:
        spoke, arm, link = max(
            (place, first, near), (place - ground, second, far), key=lambda side: abs(side[0] * side[1])
        )
        cosine = abs(abs(spoke) ** 2 + abs(arm) ** 2 - link**2) / abs(2 * spoke * arm)
        kind = "cusp" if abs(cosine - 1) < 1e-7 else "crunode" if cosine < 1 else "acnode"
        found.append(DoublePoint(size * place.real, size * place.imag, kind))
    folded = design.posture(np.array(design.relation.folds)).point(point).value
    found += [DoublePoint(float(each.real), float(each.imag), "crunode") for each in folded]
    return [
        each
        for k, each in enumerate(found)
        if all(abs(complex(*each[:2]) - complex(*other[:2])) > 1e-6 * size for other in found[:k])
    ]


def _sides(design: Planar4R, point: Triple) -> list[tuple[float, complex, float]]:
    """Return for each side link its pivot's x, the point from its pin in the coupler's frame, and its length."""
    arm = complex(*point[:2])
    return [(0.0, arm, design.input), (design.ground, arm - design.coupler, design.output)]


def _times(first: Floats, second: Floats) -> Floats:
    """Multiply two polynomials in x and y."""
    product = np.zeros(np.add(first.shape, second.shape) - 1)
    for (i, j), factor in np.ndenumerate(first):
        product[i : i + len(second), j : j + len(second)] += factor * second
    return product
