"""Convex hulls in the plane."""

from __future__ import annotations

import numpy as np

from ...values import Floats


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
