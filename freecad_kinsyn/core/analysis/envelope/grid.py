"""A lattice whose nodes learn their nearest swept points, but only around the surface of the envelope."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ...errors import CheckError, InputError, importing
from ...numerics.solids.cells import OCTANTS
from ...numerics.solids.clipping import clip
from ...numerics.solids.contours import lattice
from ...numerics.solids.mesh import Mesh
from ...values import Floats, Integers, blocks_of
from .budget import LEVEL, SIDE

MOST_NODES, MOST_ON_SURFACE = 30_000_000, 700_000

_SNAP = 0.01  # of the tolerance: a node so near the surface is put inside, or its triangles would be specks
_BLOCK = 1 << 14


class Grid:
    """Nodes over a ``(2, 3)`` box that holds all that is swept. A node goes by its index in the flattened lattice.

    Attributes
    ----------
    distances
        From each node to the nearest swept point that it has been given; infinite until then.
    reach
        No node of a tetrahedron that the surface cuts is further than this from what is swept.
    is_held
        Which nodes are inside the surface, or in a hollow that it closes off.
    """

    def __init__(self, box: Floats, tolerance: float, margin: float) -> None:
        self.tolerance, self.margin, self._side, self._level = tolerance, margin, SIDE * tolerance, LEVEL * tolerance
        self.reach = margin + (LEVEL + 2 * _SNAP) * tolerance + 3**0.5 * self._side
        self._origin = box[0] - margin - self._side * np.array([5.137, 5.261, 5.385])  # off the parts' flat faces
        shape = np.ceil((box[1] + margin - self._origin) / self._side) + 6
        self._check_size((shape.prod() / MOST_NODES) ** (1 / 3))
        self._shape = tuple(shape.astype(np.int64).tolist())
        self._strides = np.array([self._shape[1] * self._shape[2], self._shape[2], 1], dtype=np.int64)
        self.distances = np.full(math.prod(self._shape), np.inf, dtype=np.float32)
        self._is_inside = np.zeros(len(self.distances), dtype=bool)
        self.is_held = self._is_inside.copy()
        self._found: list[tuple[Integers, Floats]] = []

    def points(self, nodes: Integers) -> Floats:
        """Return the ``(n, 3)`` places of some nodes."""
        return np.asarray(self._origin + self._side * np.column_stack(np.unravel_index(nodes, self._shape)))

    def nodes(self, points: Floats) -> Integers:
        """Return the nodes that are nearest to ``(..., 3)`` points."""
        return np.asarray(np.rint((points - self._origin) / self._side) @ self._strides.astype(float), dtype=np.int64)

    def mark(self, nodes: Integers) -> None:
        """Put inside some nodes that are the nearest to swept points."""
        self._is_inside[nodes] = True

    def surface_nodes(self) -> Integers:
        """Fill the closed hollows, and return the ends of the tetrahedra's edges that the surface cuts."""
        with importing("an envelope needs scipy"):
            from scipy import ndimage

        joined = np.zeros((3, 3, 3), dtype=bool)
        joined[1:, 1:, 1:] = joined[:2, :2, :2] = True
        labels = ndimage.label(~self._is_inside.reshape(self._shape), joined)[0]
        if any(labels.take([0, 1, -2, -1], axis).min() != 1 for axis in range(3)):
            raise CheckError("the parts go far beyond where their sampled poses took them")
        self.is_held, is_end = labels.ravel() != 1, np.zeros(labels.size, dtype=bool)
        for stride in OCTANTS[1:] @ self._strides:
            is_cut = self.is_held[stride:] != self.is_held[:-stride]
            is_end[stride:] |= is_cut
            is_end[:-stride] |= is_cut
        self._check_size((np.count_nonzero(is_end) / MOST_ON_SURFACE) ** (1 / 2))
        return np.flatnonzero(is_end)

    def measure(self, nodes: Integers, nearest: Callable[[Floats], Floats]) -> None:
        """Give some nodes the swept points that a function finds `nearest` to them, unless they have nearer."""
        for block in blocks_of(nodes, _BLOCK):
            found = nearest(points := self.points(block))
            distances = np.linalg.norm(found - points, axis=1)
            is_nearer = distances < self.distances[block]
            self._found.append((block[is_nearer], found[is_nearer]))
            self.distances[block[is_nearer]] = distances[is_nearer]
            self._is_inside[block[distances < self._level + _SNAP * self.tolerance]] = True

    def widen(self) -> None:
        """Move the surface outwards by the `margin`, which it has been without until now."""
        self._level = LEVEL * self.tolerance + self.margin
        self._is_inside |= self.distances < self._level + _SNAP * self.tolerance

    def settle(self, nearest: Callable[[Floats], Floats], after_layer: Callable[[], None] = lambda: None) -> Integers:
        """Measure the nodes around the surface as that moves outwards, until it stays. Return those."""
        while len(new := (nodes := self.surface_nodes())[np.isinf(self.distances[nodes])]):
            self.measure(new, nearest)
            after_layer()
        return nodes

    def swept_points(self) -> Floats:
        """Return the ``(n, 3)`` points that the nodes around the surface have been given."""
        nodes, points = map(np.concatenate, zip(*self._found[::-1], strict=True))
        nodes, latest = np.unique(nodes, return_index=True)
        return np.asarray(points[latest[np.isin(nodes, self.surface_nodes())]])

    def mesh(self) -> Mesh:
        """Return the surface of all the pieces together, once it has settled."""
        cubes = self.surface_nodes()  # by their lowest corners, from which edges go to all the others
        held = self.is_held[cubes[:, None] + OCTANTS @ self._strides]
        keys = np.column_stack(np.unravel_index(cubes[held.any(axis=1) & ~held.all(axis=1)], self._shape))
        points, tetrahedra = lattice(self._origin, self._side * np.eye(3), keys.astype(np.int64))
        nodes = self.nodes(points)
        squares = np.minimum(self.distances[nodes], self.reach).astype(float) ** 2
        values = (self._level**2 - squares) / (2 * self._level * self.tolerance)  # about the depth, in tolerances
        pieces = clip(points, np.where(self.is_held[nodes], np.maximum(values, _SNAP), values)[:, None], tetrahedra)
        firsts = np.cumsum([0, *(len(piece.points) for piece in pieces)])
        triangles = np.vstack([piece.triangles + first for piece, first in zip(pieces, firsts, strict=False)])
        return Mesh(np.vstack([piece.points for piece in pieces]), triangles, 0 * triangles[:, 0])

    def _check_size(self, excess: float) -> None:
        if excess > 1:
            least = 1.15 * excess * self.tolerance
            raise InputError(f"tolerance: {self.tolerance:g} mm is too fine for a sweep this large; try {least:.2g} mm")
