"""Clusters of cubes that are proved to hold all of a region, however small its pieces are."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...values import Booleans, Floats, Integers
from ..graph import component_labels, groups
from .cells import FIRST_KEYS, PACKING, Bounds, Cells, cube_around, halved_keys
from .meshing import Margins, Piece, find_pieces

_ENOUGH = 900  # cubes in a cluster that is known to hold a part of the region
_MOST = 30_000  # cubes in a cluster that may yet prove empty
_DEEPEST = 20  # halvings, which `PACKING` has room for
_STEPS = 1.1673039782614187 ** -np.arange(1, 5)  # of the most even additive sequence in four dimensions


@dataclass(frozen=True, eq=False)
class Cluster(Cells):
    """Cubes that hang together, and hold whole pieces of the region if they hold any."""

    @property
    def volume(self) -> float:
        """That of all the cubes."""
        return len(self.keys) * self.side**3

    def distance(self, point: Floats) -> float:
        """Return how far a point is from the nearest cube along some axis. It is not positive in a cube."""
        return float(np.abs(self.centres - point).max(axis=1).min()) - self.side / 2

    def samples(self, count: int) -> Floats:
        """Return points that are spread evenly through the cubes."""
        shares = np.outer(np.arange(1, count + 1), _STEPS) % 1
        return np.asarray(self.centres[(shares[:, 0] * len(self.keys)).astype(int)] + self.side * (shares[:, 1:] - 0.5))

    def pieces(self, walls: Margins, touching: Booleans, clusters: list[Cluster]) -> list[Piece]:
        """Mesh its pieces roughly, at its own scale. Those of the other `clusters` are left out."""
        low, high = self.centres.min(axis=0), self.centres.max(axis=0)
        centre, half = (low + high) / 2, 0.53 * ((high - low).max() + self.side)

        def boxed(points: Floats) -> Floats:
            return np.concatenate([walls(points), half - np.abs(points - centre).max(axis=-1, keepdims=True)], axis=-1)

        def is_own(piece: Piece) -> bool:
            return min(clusters, key=lambda cluster: cluster.distance(piece.mesh.points[0])) is self

        return list(filter(is_own, find_pieces(boxed, centre, half, np.pad(touching, (0, 1)), rough=True)))


def enclose(bounds: Bounds, centre: Floats, half: float) -> list[Cluster]:
    """Halve a cube again and again, and keep the clusters that may hold some of the region. Without any, it is empty.

    The cube reaches `half` its side from its centre.
    """
    corner, side = cube_around(centre, half)
    return list(_halved(bounds, Cluster(corner, side / 4, FIRST_KEYS, np.empty((len(FIRST_KEYS), 0))), _DEEPEST - 2))


def _halved(bounds: Bounds, parent: Cluster, halvings: int) -> Iterator[Cluster]:
    cubes = replace(parent, side=parent.side / 2, keys=halved_keys(parent.keys))
    margins, changes = bounds(cubes.centres, cubes.radius)
    kept = np.flatnonzero((margins > -changes).all(axis=1))
    for rows in (kept[group] for group in _connected(cubes.keys[kept])):
        cluster = replace(cubes, keys=cubes.keys[rows], nearness=np.abs(margins[rows]) / changes[rows])
        occupied = (margins[rows] > 0).all(axis=1).any()
        if len(rows) >= (_ENOUGH if occupied else _MOST) or halvings == 1:
            yield cluster
        else:
            yield from _halved(bounds, cluster, halvings - 1)


def _connected(keys: Integers) -> list[Integers]:
    """Group the rows of cubes that are joined by faces."""
    codes = keys @ PACKING
    _, first, second = np.concatenate([np.intersect1d(codes, codes + step, True, True) for step in PACKING], axis=1)
    return groups(component_labels(len(keys), first, second))
