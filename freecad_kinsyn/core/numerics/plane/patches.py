"""A region between circles and lines as curved squares, for grids that fit it exactly however thin it is."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...values import Floats, Integers
from .curves import Arc
from .points import Points

_SWEEP = cmath.exp(0.4321j)  # no line of a design is likely to stand square to this direction


@dataclass(frozen=True, eq=False)
class Patches:
    """Each patch lies between two walls and two parallel cuts.

    Its coordinates run from 0 to 1 and crowd towards its sides like a cosine. That makes a function smooth which
    rises like a square root from the walls.

    Attributes
    ----------
    spans : (n, 2)
        The cuts, along the sweep.
    walls : (n, 2, 5)
        The lower and the upper one: a point, a line's slope, a circle's radius, and which half of the circle.
    """

    spans: Floats
    walls: Floats

    @classmethod
    def of(cls, edges: Sequence[Arc]) -> Patches:
        """Cut up the region that some edges bound."""
        pieces = np.array([piece for edge in edges for piece in _monotone(edge)])
        cuts = np.sort(pieces[:, :2].ravel())
        wide = np.diff(cuts) > 1e-8 * (cuts[-1] - cuts[0])
        spans = np.column_stack([cuts[:-1], cuts[1:]])[wide]
        middles = spans.mean(axis=1)
        slab, piece = np.nonzero((pieces[:, 0] < middles[:, None]) & (middles[:, None] < pieces[:, 1]))
        order = np.lexsort([_height(pieces[piece, 2:], middles[slab]), slab])
        return cls(spans[slab[order][::2]], pieces[piece[order], 2:].reshape(-1, 2, 5))

    def __len__(self) -> int:
        return len(self.spans)

    def at(self, patch: Integers, u: Floats, v: Floats) -> Points:
        """Return the points at coordinates in patches. The three broadcast."""
        left, right = self.spans[patch, 0], self.spans[patch, 1]
        x = left + (right - left) * np.sin(np.pi / 2 * u) ** 2
        low, high = _height(self.walls[patch, 0], x), _height(self.walls[patch, 1], x)
        return np.asarray(_SWEEP * (x + 1j * (low + (high - low) * np.sin(np.pi / 2 * v) ** 2)))

    def grid(self, places: Floats) -> Points:
        """Return ``(patches, n, n)`` points at all pairs of ``(n,)`` coordinates."""
        return self.at(np.arange(len(self))[:, None, None], places[:, None], places)


def _height(walls: Floats, x: Floats) -> Floats:
    origin, level, slope, radius, half = (walls[..., column] for column in range(5))
    run = x - origin
    return np.asarray(level + slope * run + half * np.sqrt(np.maximum((radius - run) * (radius + run), 0)))


def _monotone(edge: Arc) -> list[list[float]]:
    """Split an edge where it turns back. Return each piece's extent along the sweep, and its wall."""
    origin, axis = edge.conic.origin / _SWEEP, edge.conic.axis / _SWEEP
    low, high = sorted((edge.start, edge.stop))
    if not edge.conic.closed:
        extent = sorted(origin.real + axis.real * each for each in (low, high))
        return [[*extent, origin.real, origin.imag, axis.imag / axis.real, 0, 0]]
    low, high, radius = low + cmath.phase(axis), high + cmath.phase(axis), edge.conic.a
    turns = [math.pi * each for each in range(math.floor(low / math.pi) + 1, math.ceil(high / math.pi))]
    return [
        [
            *sorted(origin.real + radius * math.cos(each) for each in pair),
            *(origin.real, origin.imag, 0, radius, math.copysign(1, math.sin(sum(pair) / 2))),
        ]
        for pair in pairwise([low, *turns, high])
    ]
