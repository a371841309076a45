"""Thin a closed mesh so that it only ever shrinks, as the progressive hulls of Sander and others (2000) only grow.

An edge collapses to a point that is behind every triangle around it. Each point carries a quadric, which gives the mean
squared distance from the triangles that it stands for. Many edges that are far apart collapse in each round.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...values import Booleans, Floats, Integers, cross, dot
from ..graph import ranges
from .mesh import Mesh

_FARTHEST = 7  # times the depth: how far a point may be from the triangles that it stands for
_DEEPEST = 50  # times the depth
_PROJECTIONS = 10
_SPECK = 1e-5  # of the size: an edge so short goes, whatever that does to its neighbours' shapes
_SLIVER = 0.003  # a triangle's area over the squares of its sides, which is 0.144 at most
_IDLE_ROUNDS = 14


Veto = Callable[[Mesh, Integers], Integers]
"""Is shown the mesh that a round would leave, and its changed triangles. Returns those that it refuses."""


def thinned(mesh: Mesh, depth: float, enough: int = 9000, most: int = 30_000, veto: Veto | None = None) -> Mesh:
    """Return a mesh inside another. No collapse sinks the point of its triangles by more than a `depth` behind them.

    Only a fifth of that is spent once there are few `enough` triangles, and more only to leave no more than `most`.
    A collapse is left out if the `veto` refuses one of its triangles.
    """
    centre, size, random = mesh.bounds.mean(axis=0), mesh.size, np.random.default_rng(0)
    points, triangles, walls = (mesh.points - centre) / size, mesh.triangles, mesh.walls
    planes, areas = _planes(points[triangles])
    quadrics, idle = np.zeros((len(points), 4, 4)), 0
    for row, column in np.ndindex(4, 4):
        terms = (areas * planes[:, row] * planes[:, column]).repeat(3)
        quadrics[:, row, column] = np.bincount(triangles.ravel(), terms, len(points))
    share = 0.2  # of the depth, which is spent little by little
    while idle < _IDLE_ROUNDS:
        kept, gone, places = _Round(points, triangles, quadrics).collapses(share * depth / size, random)
        if veto:
            are_allowed = _allowed(
                Mesh(centre + size * points, triangles, walls), kept, gone, centre + size * places, veto
            )
            kept, gone, places = kept[are_allowed], gone[are_allowed], places[are_allowed]
        is_slow, may_deepen = len(kept) < len(points) / 50, len(triangles) > (enough if share < 1 else most)
        may_deepen &= share < _DEEPEST
        idle, share = (idle + 1) * (is_slow and not may_deepen), share * (1.1 if is_slow and may_deepen else 1)
        points[kept], numbers = places, np.cumsum(~np.isin(np.arange(len(points)), gone)) - 1
        quadrics[kept] += quadrics[gone]
        numbers[gone] = numbers[kept]
        points, quadrics, triangles = np.delete(points, gone, 0), np.delete(quadrics, gone, 0), numbers[triangles]
        is_left = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
        triangles, walls = triangles[is_left], walls[is_left]
    return Mesh(centre + size * points, triangles, walls)


def _allowed(mesh: Mesh, kept: Integers, gone: Integers, places: Floats, veto: Veto) -> Booleans:
    """Tell which of a round's collapses leave no triangle that is vetoed."""
    points, numbers, owners = mesh.points.copy(), np.arange(len(mesh.points)), np.full(len(mesh.points), -1)
    points[kept], numbers[gone], owners[kept] = places, kept, np.arange(len(kept))
    triangles = numbers[mesh.triangles]
    is_left = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
    collapses = owners[triangles[is_left]].max(axis=1)
    vetoed = veto(Mesh(points, triangles[is_left], mesh.walls[is_left]), np.flatnonzero(collapses >= 0))
    return ~np.isin(np.arange(len(kept)), collapses[vetoed])


class _Round:
    """A mesh's half-edges, in the order of their starts and then of their ends."""

    def __init__(self, points: Floats, triangles: Integers, quadrics: Floats) -> None:
        self._points, self._quadrics = points, quadrics
        corners = np.array([np.roll(triangles, -k, axis=1).ravel() for k in range(3)], dtype=np.int64)
        self._starts, self._ends, self._thirds = corners[:, np.argsort(corners[0] * len(points) + corners[1])]
        self._firsts = np.searchsorted(self._starts, np.arange(len(points) + 1))

    def collapses(self, depth: float, random: np.random.Generator) -> tuple[Integers, Integers, Floats]:
        """Return the two ends of some edges that may collapse together, and where they go."""
        most, costs = (
            (_FARTHEST * depth) ** 2,
            _costs(self._quadrics.take(self._starts, 0), self._points.take(self._ends, 0)),
        )
        lengths = np.linalg.norm(self._points[self._starts] - self._points[self._ends], axis=1)
        twins = np.argsort(self._ends * len(self._points) + self._starts)
        costs = np.minimum(costs, costs[twins]) + 1e-3 * most * lengths / np.median(lengths)
        luck = np.exp(0.7 * random.normal(size=len(self._points)))  # so that an edge that cannot go blocks no other
        edges = self._apart(np.where(costs < 4 * most, costs * (luck[self._starts] * luck[self._ends]), np.inf))
        kept, gone = self._starts[edges], self._ends[edges]
        if not len(edges):
            return kept, gone, self._points[kept]
        places, is_good = self._placed(kept, gone, depth)
        return kept[is_good], gone[is_good], places[is_good]

    def _apart(self, ranks: Floats) -> Integers:
        """Choose edges of which no two touch one triangle, those of low rank first."""
        is_taken, chosen = np.zeros(len(self._points), dtype=bool), []
        for _ in range(3):
            least = np.minimum.reduceat(np.minimum.reduceat(ranks, self._firsts[:-1])[self._ends], self._firsts[:-1])
            is_least = (ranks == least[self._starts]) & (ranks == least[self._ends]) & np.isfinite(ranks)
            chosen.append(edges := np.flatnonzero(is_least & (self._starts < self._ends)))
            is_taken[self._starts[edges]] = is_taken[self._ends[edges]] = True
            is_near = np.logical_or.reduceat(is_taken[self._ends], self._firsts[:-1])
            ranks = np.where(is_near[self._starts] | is_near[self._ends], np.inf, ranks)
        return np.concatenate(chosen)

    def _placed(self, kept: Integers, gone: Integers, depth: float) -> tuple[Floats, Booleans]:
        """Return where some edges would go, from near an end or the middle, and whether they may."""
        both = np.column_stack([kept, gone]).ravel()
        owners, fan = ranges(self._firsts[both], self._firsts[both + 1])
        partners, owners = both[owners ^ 1], owners // 2
        firsts, ends, thirds = np.searchsorted(owners, np.arange(len(kept))), self._ends[fan], self._thirds[fan]
        corners, is_going = (
            self._points[np.column_stack([self._starts[fan], ends, thirds])],
            (ends == partners) | (thirds == partners),
        )
        planes, areas = _planes(corners)
        thinnest = np.minimum(np.minimum.reduceat(_plumpness(corners, areas), firsts), _SLIVER)
        start, step, quadrics = (
            self._points[kept],
            np.subtract(*self._points[[gone, kept],]),
            self._quadrics[[kept, gone],].sum(axis=0),
        )

        def tried(share: float) -> tuple[Floats, Floats]:
            places, is_behind = _behind(start + share * step, planes, np.bincount(owners))
            moved = np.concatenate([places[owners, None], corners[:, 1:]], axis=1)
            new_planes, new_areas = _planes(moved)
            is_fair = (dot(planes[:, :3], new_planes[:, :3]) > 0.3) | (areas < _SPECK**3)
            is_fair &= _plumpness(moved, new_areas) > thinnest[owners]
            is_fair = np.logical_and.reduceat(is_fair | is_going, firsts) | (dot(step, step) < _SPECK**2)
            lost = np.add.reduceat(-areas * (dot(planes[:, :3], places[owners]) + planes[:, 3]), firsts)
            return places, np.where(
                is_behind & is_fair & (_costs(quadrics, places) < (_FARTHEST * depth) ** 2), lost, np.inf
            )

        places, losses = map(np.array, zip(*map(tried, (0.0, 0.5, 1.0)), strict=True))
        # The two ends may share no neighbours but the tips of their two triangles, or the surface would pinch.
        codes = np.sort(owners.astype(np.int64) * len(self._points) + ends)
        shared = np.bincount(codes[1:][np.diff(codes) == 0] // len(self._points), minlength=len(kept))
        is_good = (
            (losses.min(axis=0) < depth * np.add.reduceat(areas, firsts)) & (shared == 2) & (np.bincount(owners) > 6)
        )
        return places[losses.argmin(axis=0), np.arange(len(kept))], is_good


def _behind(places: Floats, planes: Floats, counts: Integers) -> tuple[Floats, Booleans]:
    """Move each place behind its own `counts` of planes, by one projection after another. Tell which have got there."""
    places, highest, left = places.copy(), np.zeros(len(places)), np.arange(len(places))
    for _ in range(_PROJECTIONS):
        firsts = np.cumsum(counts) - counts
        heights = dot(planes[:, :3], places[left].repeat(counts, axis=0)) + planes[:, 3]
        highest[left] = most = np.maximum.reduceat(heights, firsts)
        worst = np.maximum.reduceat(np.arange(len(planes)) * (heights == most.repeat(counts)), firsts)
        places[left] -= 1.02 * np.maximum(most, 0)[:, None] * planes[worst, :3]
        if not (is_left := most > 0).any():
            break
        planes, left, counts = planes.compress(is_left.repeat(counts), axis=0), left[is_left], counts[is_left]
    return places, highest < 1e-9


def _planes(corners: Floats) -> tuple[Floats, Floats]:
    """Return the ``(n, 4)`` equations and the areas of triangles. One that is too small to have a plane gets zeros."""
    normals = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    areas = np.sqrt(dot(normals, normals)) / 2
    normals *= ((areas > _SPECK**3) / (2 * areas + 1e-100))[:, None]
    return np.column_stack([normals, -dot(normals, corners[:, 0])]), areas


def _plumpness(corners: Floats, areas: Floats) -> Floats:
    sides = corners - np.roll(corners, 1, axis=1)
    return np.asarray(areas / (dot(sides, sides).sum(axis=1) + 1e-100))


def _costs(quadrics: Floats, places: Floats) -> Floats:
    padded = np.pad(places, ((0, 0), (0, 1)), constant_values=1)
    weights = quadrics[:, 0, 0] + quadrics[:, 1, 1] + quadrics[:, 2, 2] + 1e-100
    return np.asarray(np.maximum(dot(np.einsum("nij,nj->ni", quadrics, padded), padded), 0) / weights)
