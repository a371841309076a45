"""Convex hulls in the plane, and outlines around them."""

from __future__ import annotations

import math

import numpy as np

from ...values import Floats
from .conics import Conic
from .curves import Arc
from .points import Points, as_points, as_rows, heading, segment_gaps

_FLAT = 1e-3  # of the margin


def convex_hull(points: Floats, tolerance: float) -> Floats:
    """Return the corners of the hull of ``(n, 2)`` points, anticlockwise; one or two if it has no area.

    Points are first rounded to multiples of `tolerance`, which makes every test exact.
    """
    lattice = sorted({(round(x / tolerance), round(y / tolerance)) for x, y in points.tolist()})

    def half(ordered: list[tuple[int, int]]) -> list[tuple[int, int]]:
        chain: list[tuple[int, int]] = []
        for x, y in ordered:
            while len(chain) > 1:
                (ax, ay), (bx, by) = chain[-2:]
                if (bx - ax) * (y - ay) > (by - ay) * (x - ax):
                    break
                chain.pop()
            chain.append((x, y))
        return chain[:-1]

    return np.asarray(tolerance * np.array(half(lattice) + half(lattice[::-1]) or lattice, dtype=float))


def true_corners(points: Floats, margin: float) -> Floats:
    """Return the hull's corners where they are, but for any that would hardly bend an outline `margin` away."""
    corners = as_points(convex_hull(points, 1e-10 * margin))
    while len(corners) > 1:
        bulges = np.abs(segment_gaps(corners, np.roll(corners, 1), np.roll(corners, -1)))
        if bulges.min() > _FLAT * margin:
            break
        corners = np.delete(corners, bulges.argmin())
    return as_rows(corners)


def rounded_outline(corners: Points, margin: float) -> list[Arc]:
    """Return the arcs and lines, anticlockwise, that are `margin` outside the anticlockwise corners of a hull."""
    if len(corners) == 1:
        return [Arc(Conic.circle(corners[0], margin), 0.0, math.tau)]
    sides = np.roll(corners, -1) - corners
    outward, outline = np.angle(-1j * sides).tolist(), []
    for index, (corner, side) in enumerate(zip(corners, sides, strict=True)):
        before, after = outward[index - 1], outward[index]
        outline.append(Arc(Conic.circle(corner, margin), before, before + (after - before) % math.tau))
        outline.append(Arc(Conic.line(corner + margin * heading(after), side), 0.0, float(abs(side))))
    return outline
