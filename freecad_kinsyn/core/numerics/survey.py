"""Where a region's boundary can be, and points on its edges and vertices to start tracing from."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..values import Booleans, Floats, Integers
from .lifted import System

Bounds = Callable[[Floats, float], tuple[Floats, Floats]]
"""Maps ``(n, 3)`` points and a distance to ``(n, k)`` margins, and the most they change over that distance."""

_ENOUGH = 900  # cells; the last halving leaves up to four times as many
_DEEPEST = 18
_OCTANTS = np.indices((2, 2, 2)).reshape(3, -1).T


@dataclass(frozen=True, eq=False)
class Cells:
    """Equal cubes that together hold the whole boundary.

    Attributes
    ----------
    corner, side
        Of the cube at the origin of a lattice.
    keys : (n, 3)
        Their places on it.
    nearness : (n, k)
        Each margin over the most that it changes in a cube. A wall can pass only where this is under one.
    """

    corner: Floats
    side: float
    keys: Integers
    nearness: Floats

    @cached_property
    def centres(self) -> Floats:
        """Shape ``(n, 3)``."""
        return np.asarray(self.corner + self.side * (self.keys + 0.5))

    @property
    def radius(self) -> float:
        """Of the sphere around one."""
        return self.side * math.sqrt(3) / 2

    @property
    def extent(self) -> float:
        """The diagonal of the box around all."""
        return float(np.linalg.norm(np.ptp(self.centres, axis=0))) + 2 * self.radius


def survey(bounds: Bounds, centre: Floats, radius: float, on: int | None = None) -> Cells:
    """Halve a cube around a sphere again and again, and keep what may hold the boundary, or its part `on` one wall."""
    corner, side = centre - radius * np.array([1.0371, 1.0613, 1.0857]), 2.2 * radius / 4
    keys = np.indices((4, 4, 4)).reshape(3, -1).T
    for _ in range(_DEEPEST):
        keys, side = (2 * keys[:, None] + _OCTANTS).reshape(-1, 3), side / 2
        centres = corner + side * (keys + 0.5)
        margins, changes = bounds(centres, side * 3**0.5 / 2)
        near = margins < changes
        keep = (margins > -changes).all(axis=1) & (near.any(axis=1) if on is None else near[:, on])
        keys = keys[keep]
        if not 0 < len(keys) < _ENOUGH:
            break
    return Cells(corner, side, keys, np.abs(margins[keep]) / changes[keep])


def find_seeds(
    system: System, cells: Cells, nearness: Floats, curves: Booleans, walls: int
) -> tuple[tuple[Floats, Integers], tuple[Floats, Integers]]:
    """Run Newton's method from the cells, for every two and every three equations that pass near one.

    Parameters
    ----------
    system, cells
    nearness : (cells, equations)
    curves : (equations, equations)
        The pairs whose curves are wanted, each with its lower number first.
    walls
        How many of the equations, from the first, bound the region.

    Returns
    -------
    Vertices, as ``(n, 6)`` states and their three walls; and points on edges, as ``(m, 5)`` states and their pairs.
    """
    near = nearness < 1
    rows, first, second = np.nonzero(near[:, :walls, None] & near[:, None] & curves[:walls])
    pairs = np.column_stack([first, second])
    which, third = np.nonzero(near[rows, :walls] & (np.arange(walls) > second[:, None]))
    triple_rows, triples = _best(cells, nearness, rows[which], np.column_stack([pairs[which], third]), block=7)
    rows, pairs = _best(cells, nearness, rows, pairs, block=7)

    which = np.vstack([triples, np.column_stack([pairs, np.full(len(pairs), -1)])])
    if not len(which):
        return (np.empty((0, 6)), triples), (np.empty((0, 5)), pairs)
    states = system.lift(cells.centres[np.concatenate([triple_rows, rows])], which, onto=True)
    normals = system.directions(states[:, :5], which[:, :2])
    states, tangents, arrived = system.solve(states, which, normals, steps=12, reach=6 * cells.radius)
    states, tangents, which = states[arrived], tangents[arrived], which[arrived]
    margins = system.margins(states, tangents, which[:, :2])[0]
    np.put_along_axis(margins, np.where(which < 0, which[:, :1], which), 1, axis=1)
    inside, vertex = (margins[:, :walls] > 0).all(axis=1), which[:, 2] >= 0
    vertices, edges = inside & vertex, inside & ~vertex
    return (states[vertices], which[vertices]), (states[edges, :5], which[edges, :2])


def _best(cells: Cells, nearness: Floats, rows: Integers, sets: Integers, block: int) -> tuple[Integers, Integers]:
    """Keep, for each set of equations, the nearest cell in each block of cells."""
    blocks = np.unique((cells.keys // block) @ (1 << np.array([0, 21, 42], dtype=np.int64)), return_inverse=True)[1]
    codes = blocks[rows]
    for column in sets.T:
        codes = codes * nearness.shape[1] + column
    order = np.argsort(codes + nearness[rows[:, None], sets].mean(axis=1))
    best = order[np.flatnonzero(np.diff(codes[order], prepend=-1))]
    return rows[best], sets[best]
