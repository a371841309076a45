"""Meshes that lie inside a region which is known only by its margins at points.

The margins are sampled on a lattice, and the region is cut out of that. Wherever the cut turns out to stand outside a
wall, the samples around are lowered.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...values import Booleans, Floats, Integers, blocks_of
from .cells import FIRST_KEYS, OCTANTS, PACKING, halved_keys
from .clipping import clip
from .contours import lattice
from .mesh import Mesh
from .meshing import Margins

_STEEPEST = 2.5  # how much faster than a distance a margin is taken to change. More than that loses some region
_FINEST = 12  # halvings of the box, after which the region counts as empty
_FEW = 200  # cells inside the region, which are enough to tell its volume
_BLOCK = 1 << 13


class Cubes(NamedTuple):
    """Cubes of one `side`, at ``(n, 3)`` `keys` from a `corner`."""

    corner: Floats
    side: float
    keys: Integers


def cubes_over(rough: Margins, box: Floats, count: int) -> Cubes | None:
    """Lay about `count` cubes over a region that is in a ``(2, 3)`` box, and more around it. There may be none.

    Its `rough` margins are about distances, and allow all that its true ones do.
    """
    extent = float(np.ptp(box, axis=0).max())
    corner = box[0] - extent * np.array([0.0371, 0.0613, 0.0857])  # off the planes of symmetry
    side, keys, inside = _narrowed(rough, corner, 1.2 * extent, lambda _, inside: inside >= _FEW)
    if not inside:
        return None
    wanted = side * (inside / count) ** (1 / 3)
    side = wanted * 2 ** np.ceil(np.log2(1.2 * extent / wanted))
    side, keys, _ = _narrowed(rough, corner, side, lambda side, _: side < 3 * wanted)
    return Cubes(corner, side / 2, halved_keys(keys))


class Lattice:
    """The `values` of some walls at the `points` of some cubes."""

    def __init__(self, walls: Margins, cubes: Cubes) -> None:
        self.corner, self.side, self.keys = corner, side, keys = cubes
        self.points, self._tetrahedra = lattice(corner, side * np.eye(3), keys)
        self._codes = np.round((self.points - corner) / side).astype(np.int64) @ PACKING
        self.values = in_blocks(walls, self.points)
        rim = np.flatnonzero(np.bincount(self._corners(keys).ravel()) < len(OCTANTS))
        nearest = rim, self.values[rim].argmin(axis=1)
        self.values[nearest] = np.minimum(self.values[nearest], -1e-3 * side)

    def meshes(self) -> list[Mesh]:
        """Return the connected pieces that are larger than a cube, largest first."""
        columns = np.flatnonzero((self.values <= 0).any(axis=0))
        pieces = clip(self.points, self.values[:, columns], self._tetrahedra)
        meshes = [
            Mesh(each.points, each.triangles, columns[each.walls]) for each in pieces if each.volume > self.side**3
        ]
        return sorted(meshes, key=lambda mesh: -mesh.volume)

    @property
    def are_whole(self) -> Booleans:
        """Which cubes have all their corners inside."""
        return np.asarray(self.values.min(axis=1)[self._corners(self.keys)].min(axis=1) > 0)

    def straighten(self, column: int, margin: Callable[[Floats], Floats]) -> None:
        """Rescale one wall's values so that they come to zero between points where its `margin` does.

        The determinant needs that: it rises like a square root from where a leg is stretched.
        """
        own, others = self.values[:, column], np.delete(self.values, column, axis=1).min(axis=1)
        is_cut = np.not_equal(*own[self._edges] > 0) & (others[self._edges].max(axis=0) > -self.side)
        if not is_cut.any():
            return
        first, second = self._edges[:, is_cut]
        shares = np.full(len(first), 0.5)
        for halving in range(2, 13):
            points = self.points[first] + shares[:, None] * (self.points[second] - self.points[first])
            shares += np.where((in_blocks(margin, points) > 0) == (own[first] > 0), 1, -1) / 2**halving
        # Two values must be in the ratio of their distances from the zero. In logarithms, that is linear.
        matters = (1 - shares) * others[first] + shares * others[second] > 0
        ends, weights = np.concatenate([first, second]), np.tile((shares * (1 - shares)) ** 2 * (matters + 0.01), 2)
        ratios = np.outer([1, -1], np.log(shares / (1 - shares))).ravel()
        logs, totals = np.log(np.abs(own) + 1e-100), np.bincount(ends, weights, len(own)) + 1e-100
        for _ in range(60):
            logs += (
                0.7
                * np.bincount(ends, weights * (np.roll(logs[ends], len(first)) + ratios - logs[ends]), len(own))
                / totals
            )
        self.values[:, column] = np.copysign(np.exp(logs), own)

    def thicken(self, column: int, depth: float) -> None:
        """Lower one wall's values where a valley in them, some `depth` below zero, could pass between points."""
        changes = np.zeros(len(self.points))
        np.maximum.at(changes, self._edges.ravel(), np.tile(np.abs(np.subtract(*self.values[self._edges, column])), 2))
        self.values[:, column] -= np.maximum(0.7 * changes - depth, 0)

    def retreat(self, walls: Margins, meshes: list[Mesh], room: float) -> bool:
        """Move the walls back wherever some meshes leave their margins less than some `room`.

        Tell whether they were inside already, at their corners and the middles of their edges and triangles. How far to
        go is found by stepping inwards, since a margin may be steep without bound.
        """
        points, normals = np.hstack([_samples(mesh) for mesh in meshes])
        least = in_blocks(walls, points).min(axis=1)
        if len(left := np.flatnonzero(least < room)):
            before, lowering = self._interpolated(points[left]), np.zeros(self.values.shape)
            goals, is_outside = points[left], np.ones(len(left), dtype=bool)
            for step in room * 1.6 ** np.arange(max(np.log(self.side / room) / np.log(1.6), 1)):
                if is_outside.any():
                    goals[is_outside] = (points - step * normals)[left[is_outside]]
                    is_outside[is_outside] = in_blocks(walls, goals[is_outside]).min(axis=1) < room
            rows, columns = np.nonzero(before < before.min(axis=1, keepdims=True) + room / 100)
            rises = np.maximum((self._interpolated(goals) - np.minimum(before, 0))[rows, columns, None], room)
            np.maximum.at(lowering, (self._corners(self._keys_at(points[left[rows]])), columns[:, None]), rises)
            self.values -= lowering
        return bool(least.min() >= 0)

    def hollow(self, points: Floats, margins: Floats) -> None:
        """Take out the cubes of points with negative margins, such as those on a sheet between the samples."""
        rows, columns = np.nonzero(margins < 0)
        places = self._corners(self._keys_at(points[rows])), columns[:, None]
        np.minimum.at(self.values, places, margins[rows, columns, None])

    @cached_property
    def _edges(self) -> Integers:
        """The ``(2, m)`` ends of the tetrahedra's edges."""
        wanted = self._codes[:, None] + OCTANTS[1:] @ PACKING
        ends = np.minimum(np.searchsorted(self._codes, wanted), len(self._codes) - 1)
        starts, steps = np.nonzero(self._codes[ends] == wanted)
        return np.array([starts, ends[starts, steps]])

    def _interpolated(self, points: Floats) -> Floats:
        """Return the values as `clip` takes them, linear in each tetrahedron."""
        shares = (points - self.corner) / self.side - (keys := self._keys_at(points))
        order = np.argsort(-shares, axis=1)
        path = np.cumsum(np.pad(np.array([4, 2, 1])[order], ((0, 0), (1, 0))), axis=1)
        weights = -np.diff(np.take_along_axis(shares, order, axis=1), prepend=1, append=0)
        return np.asarray(
            np.einsum("nc,nck->nk", weights, self.values[np.take_along_axis(self._corners(keys), path, 1)])
        )

    def _keys_at(self, points: Floats) -> Integers:
        return np.asarray(np.floor((points - self.corner) / self.side).astype(np.int64))

    def _corners(self, keys: Integers) -> Integers:
        places = np.searchsorted(self._codes, (keys @ PACKING)[:, None] + OCTANTS @ PACKING)
        return np.asarray(np.minimum(places, len(self._codes) - 1))


def in_blocks(walls: Margins, points: Floats) -> Floats:
    """Return the margins at any number of points, in little memory.

    The walls get near points one after another, so that they can leave out what is far from all of those.
    """
    order = z_order(points)
    margins = np.concatenate([walls(block) for block in blocks_of(points[order], _BLOCK)])
    return np.asarray(margins[np.argsort(order)])


def z_order(points: Floats) -> Integers:
    """Return the order in which Morton's curve passes some ``(n, 3)`` points."""
    if not len(points):
        return np.empty(0, dtype=np.int64)
    keys = ((points - points.min(axis=0)) / (np.ptp(points, axis=0).max() or 1) * 1023).astype(np.int64)
    return np.argsort(sum((keys >> bit & 1) @ [4, 2, 1] << 3 * bit for bit in range(10)), kind="stable")


def depths(walls: Margins, mesh: Mesh) -> Floats:
    """Return how far the middle of each triangle is from the first wall that its normal meets, to the first order."""
    middles, nudge = mesh.corners.mean(axis=1), 1e-4 * mesh.size
    here = in_blocks(walls, middles)
    falls = here - in_blocks(walls, middles + nudge * mesh.area_vectors / mesh.areas[:, None])
    return np.asarray(np.minimum(nudge * here / np.maximum(falls, 1e-100), 0.01 * mesh.size).min(axis=1))


def _narrowed(
    rough: Margins, corner: Floats, side: float, is_enough: Callable[[float, int], bool]
) -> tuple[float, Integers, int]:
    """Halve a cube again and again, and keep what may hold the region. Count the centres that are in it."""
    keys, side, inside = FIRST_KEYS, side / 4, 0
    for _ in range(_FINEST):
        keys, side = halved_keys(keys), side / 2
        least = in_blocks(rough, corner + side * (keys + 0.5)).min(axis=1)
        keys, inside = keys[least > -_STEEPEST * side * 3**0.5 / 2], int(np.count_nonzero(least > 0))
        if is_enough(side, inside) or not 0 < len(keys) < 200_000:
            break
    return side, keys, inside


def _samples(mesh: Mesh) -> Floats:
    """Return a mesh's corners, the middles of its edges and those of its triangles, and then the normals there."""
    normals = np.zeros(mesh.points.shape)
    np.add.at(normals, mesh.triangles, mesh.area_vectors[:, None])
    ends = np.column_stack([mesh.triangles.ravel(), np.roll(mesh.triangles, 1, axis=1).ravel()])
    both = np.array([mesh.points, normals / (np.linalg.norm(normals, axis=1, keepdims=True) + 1e-100)])
    return np.hstack([both, both[:, ends[ends[:, 0] < ends[:, 1]]].mean(axis=2), both[:, mesh.triangles].mean(axis=2)])
