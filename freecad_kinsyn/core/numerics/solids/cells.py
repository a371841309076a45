"""Where a region's boundary can be, and points on its edges and vertices to start tracing from."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...values import Booleans, Floats, Integers
from ..graph import ranges
from .lifted import System

Bounds = Callable[[Floats, float], tuple[Floats, Floats]]
"""Maps ``(n, 3)`` points and a distance to ``(n, k)`` margins, and the most they change over that distance."""

_ENOUGH = 900  # cells; the last halving leaves up to four times as many
_DEEPEST = 18
_BLOCK = 7  # cells along the side of a block, in which each set of equations gets one start
PACKING = 1 << np.array([0, 21, 42], dtype=np.int64)
OCTANTS = np.indices((2, 2, 2)).reshape(3, -1).T
FIRST_KEYS = np.indices((4, 4, 4), dtype=np.int64).reshape(3, -1).T
"""Those of a cube that has been halved twice."""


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


def cube_around(centre: Floats, radius: float) -> tuple[Floats, float]:
    """Return the lowest corner and the side of a cube round a sphere. Its lattice misses any plane of symmetry."""
    return centre - radius * np.array([1.0371, 1.0613, 1.0857]), 2.2 * radius


def halved_keys(keys: Integers) -> Integers:
    """Return those of the eight parts of each of ``(n, 3)`` cubes."""
    return np.asarray((2 * keys[:, None] + OCTANTS).reshape(-1, 3))


def boundary_cells(bounds: Bounds, centre: Floats, radius: float, on: int | None = None) -> Cells:
    """Halve a cube around a sphere again and again, and keep what may hold the boundary, or its part `on` one wall."""
    corner, side = cube_around(centre, radius)
    keys, side = FIRST_KEYS, side / 4
    for _ in range(_DEEPEST):
        keys, side = halved_keys(keys), side / 2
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
    # List each cell's equations, and let each be followed by the later ones of its cell.
    cell, equation = np.divmod(np.flatnonzero(nearness < 1), nearness.shape[1])
    ends = np.cumsum(np.bincount(cell))[cell]
    first, second = ranges(np.arange(1, len(cell) + 1), ends)
    wanted = curves[equation[first], equation[second]]
    first, second = first[wanted], second[wanted]
    pair, third = ranges(second + 1, ends[second])
    triples = np.array([first[pair], second[pair], third]).compress(equation[third] < walls, axis=1)
    blocks = np.unique((cells.keys // _BLOCK) @ PACKING, return_inverse=True)[1][cell]
    triples, pairs = (
        _best(each, blocks, equation, nearness[cell, equation]) for each in (triples, np.array([first, second]))
    )

    which = np.vstack([equation[triples.T], np.column_stack([equation[pairs.T], np.full(pairs.shape[1], -1)])])
    if not len(which):
        return (np.empty((0, 6)), which), (np.empty((0, 5)), which[:, :2])
    states = system.lift(cells.centres[cell[np.concatenate([triples[0], pairs[0]])]], which, onto=True)
    normals, edges = np.tile(system.ANYWAY, (len(which), 1)), which[:, 2] < 0
    normals[edges] = system.directions(states[edges, :5], which[edges, :2])
    states, tangents, arrived = system.solve(states, which, normals, steps=12, reach=6 * cells.radius)
    states, tangents, which = states[arrived], tangents[arrived], which[arrived]
    margins = system.margins(states, tangents, which[:, :2])[0]
    np.put_along_axis(margins, np.where(which < 0, which[:, :1], which), 1, axis=1)
    inside, vertex = (margins[:, :walls] > 0).all(axis=1), which[:, 2] >= 0
    vertices, edges = inside & vertex, inside & ~vertex
    return (states[vertices], which[vertices]), (states[edges, :5], which[edges, :2])


def _best(sets: Integers, blocks: Integers, equations: Integers, nearness: Floats) -> Integers:
    """Keep, for each set of equations, the nearest cell in each block. The ``(m, n)`` sets index the other three."""
    codes = blocks[sets[0]].astype(np.int64)
    for each in equations[sets]:
        codes = codes * (equations.max(initial=0) + 1) + each
    order = np.argsort(codes + nearness[sets].mean(axis=0))
    return sets[:, order[np.flatnonzero(np.diff(codes[order], prepend=-1))]]
