"""Where a function is zero: curves on a mesh of triangles, and surfaces in one of tetrahedra."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from itertools import permutations

import numpy as np

from ...values import Floats, Integers

Function = Callable[[Floats], Floats]
"""Maps ``(n, 3)`` points to ``(n,)`` values."""

# By the number of a simplex's corners, and of those that are positive and come first. Two letters name a cut edge.
_ZERO = {
    3: {1: ["ab ac"], 2: ["ac bc"]},
    4: {1: ["ab ac ad"], 2: ["ac ad bd", "ac bd bc"], 3: ["ad bd cd"]},
}
_POSITIVE = {
    2: {1: ["a ab"], 2: ["a b"]},
    3: {1: ["a ab ac"], 2: ["a b bc", "a bc ac"], 3: ["a b c"]},
}


def lattice(origin: Floats, axes: Floats, cells: Integers) -> tuple[Floats, Integers]:
    """Split some ``(n, d)`` cells of a lattice with ``(d, 3)`` axes into simplices. Return points and simplices."""
    paths = np.array(
        [np.cumsum([0 * order[0], *order], axis=0) for order in permutations(np.eye(len(axes), dtype=int))]
    )
    shifts = 21 * np.arange(len(axes), dtype=np.int64)
    steps, corners = np.unique((paths @ (1 << shifts)).ravel(), return_inverse=True)
    used, numbers = np.unique(((cells @ (1 << shifts))[:, None] + steps).ravel(), return_inverse=True)
    simplices = numbers.reshape(-1, len(steps))[:, corners].reshape(-1, len(axes) + 1)
    return origin + (used[:, None] >> shifts) % (1 << 21) @ axes, simplices


def contour(function: Function, points: Floats, simplices: Integers) -> tuple[Floats, Integers]:
    """Return the segments or triangles between points where the function is zero on the simplices' edges."""
    return _cut(function, points, simplices, _ZERO[simplices.shape[1]])


def trim(function: Function, points: Floats, simplices: Integers) -> tuple[Floats, Integers]:
    """Return the part of some segments or triangles where the function is positive."""
    return _cut(function, points, simplices, _POSITIVE[simplices.shape[1]])


def polylines(points: Floats, segments: Integers) -> list[Floats]:
    """Chain segments. A closed chain ends where it starts."""
    neighbours: dict[int, list[int]] = defaultdict(list)
    for first, second in segments.tolist():
        neighbours[first].append(second)
        neighbours[second].append(first)
    chains = []
    for start in sorted(neighbours, key=lambda point: len(neighbours[point])):
        chain = [start]
        while neighbours[chain[-1]]:
            chain.append(neighbours[chain[-1]].pop())
            neighbours[chain[-1]].remove(chain[-2])
        chains += [points[chain]] * (len(chain) > 1)
    return chains


def _cut(
    function: Function, points: Floats, simplices: Integers, table: dict[int, list[str]]
) -> tuple[Floats, Integers]:
    count, positive = len(points), function(points) > 0
    signs = positive[simplices]
    simplices = np.take_along_axis(simplices.astype(np.int64), np.argsort(~signs, axis=1, kind="stable"), axis=1)
    coded = []
    for inside, parts in table.items():
        corner = dict(zip("abcd", simplices[signs.sum(axis=1) == inside].T, strict=False))
        coded += [
            np.column_stack([corner[name[0]] * count + corner[name[-1]] for name in part.split()]) for part in parts
        ]
    codes, numbers = np.unique(np.vstack(coded).ravel(), return_inverse=True)
    first, second = np.divmod(codes, max(count, 1))
    made, edges = points[first], np.flatnonzero(first != second)
    good, bad = made[edges], points[second[edges]]
    for _ in range(16 if len(edges) else 0):  # bisection, since a function may rise like a square root
        middle = (good + bad) / 2
        keeps = (function(middle) > 0)[:, None]
        good, bad = np.where(keeps, middle, good), np.where(keeps, bad, middle)
    made[edges] = good
    return made, numbers.reshape(-1, coded[0].shape[1])
