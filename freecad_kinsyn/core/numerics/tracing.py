"""Follow the curves along which the walls of a region meet, from vertex to vertex.

The surfaces must be in general position: two meet in a smooth curve and three in a point. Besides
walls there are seams, which bound nothing but divide the faces of the walls that they belong to.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..errors import CheckError
from ..values import Booleans, Floats, Integers, cross, dot
from .graph import groups
from .surfaces import Distances

Pair = tuple[int, int]

_STRAIGHT = np.cos(0.25)  # the most that a step may turn
_MOST_STEPS = 1500  # on one edge
_MOST_VERTICES = 600
_BLOCK = 8192  # triangles searched for seeds at a time


@dataclass(frozen=True, eq=False)
class Arc:
    """A stretch of the curve of a `pair` of surfaces, directed along the cross product of their gradients.

    Attributes
    ----------
    pair
        A wall, then a later wall or a seam.
    ends
        The numbers of its first and last vertex.
    points, tangents : (n, 3)
    """

    pair: Pair
    ends: tuple[int, int]
    points: Floats
    tangents: Floats

    @property
    def chords(self) -> Floats:
        """The distances between successive points."""
        return np.asarray(np.linalg.norm(np.diff(self.points, axis=0), axis=1))

    def passes(self, points: Floats) -> Booleans:
        """Tell which of ``(m, 3)`` points on the pair's curve are on this stretch of it."""
        offsets, steps = points[:, None] - self.points[:-1], np.diff(self.points, axis=0)
        shares = dot(offsets, steps) / dot(steps, steps)
        aside = np.linalg.norm(offsets - np.clip(shares, 0, 1)[..., None] * steps, axis=-1)
        return np.asarray((aside < 0.05 * self.chords).any(axis=1))


class _Node(NamedTuple):
    point: Floats
    tangent: Floats
    values: Floats
    slopes: Floats


class Tracer:
    """Collects the edges of a region in `arcs`.

    Parameters
    ----------
    distances
        The walls, then the seams.
    affects : (walls, surfaces)
        Whether a surface ends the edges of a wall: all walls do, and its own seams.
    size
        The region's extent.
    """

    def __init__(self, distances: Distances, affects: Booleans, size: float) -> None:
        self.arcs: list[Arc] = []
        self._distances, self._affects, self._size = distances, affects, size
        self._wall_count = len(affects)
        self._vertices: list[tuple[frozenset[int], Floats]] = []
        self._open: list[tuple[int, Pair, int]] = []  # ways out of a vertex: its number, a curve and a sense

    def explore(self, pair: Pair, seeds: Floats) -> None:
        """Trace all edges connected to ``(m, 3)`` points on the edges of one pair of surfaces."""
        seen = 0
        while True:
            for arc in self.arcs[seen:]:
                if arc.pair == pair:
                    seeds = seeds[~arc.passes(seeds)]
            if not len(seeds):
                return
            seen = len(self.arcs)
            nodes, met = self._march(pair, 1, seeds[0], None)
            vertex = self._vertex(frozenset(pair if met is None else (*pair, met)), nodes[-1].point)
            if met is None:
                self._keep(pair, 1, (vertex, vertex), nodes)
            while self._open:
                self._follow(*self._open.pop())
            seeds = seeds[1:]

    def _follow(self, vertex: int, pair: Pair, sense: int) -> None:
        surfaces, point = self._vertices[vertex]
        (leaving,) = surfaces - set(pair)
        nodes, met = self._march(pair, sense, point, leaving)
        assert met is not None
        end = self._vertex(frozenset((*pair, met)), nodes[-1].point)
        if (end, pair, -sense) not in self._open:
            raise CheckError("two edges ran into each other")
        self._open.remove((end, pair, -sense))
        self._keep(pair, sense, (vertex, end), nodes)

    def _keep(self, pair: Pair, sense: int, ends: tuple[int, int], nodes: list[_Node]) -> None:
        points, tangents = np.array([node[:2] for node in nodes[::sense]]).swapaxes(0, 1)
        self.arcs.append(Arc(pair, ends if sense > 0 else (ends[1], ends[0]), points, sense * tangents))

    def _vertex(self, surfaces: frozenset[int], point: Floats) -> int:
        """Return the number of a vertex. If it is new, open the ways out of it."""
        for number, (known, place) in enumerate(self._vertices):
            if known == surfaces and np.abs(place - point).max() < 1e-8 * self._size:
                return number
        number = len(self._vertices)
        if number > _MOST_VERTICES:
            raise CheckError(f"the boundary has over {_MOST_VERTICES} vertices")
        self._vertices.append((surfaces, point))
        for pair in combinations(sorted(surfaces), 2):
            for third in surfaces - set(pair):
                if pair[0] < self._wall_count and self._affects[pair]:
                    inward = 1 if self._node(pair, 1, point).slopes[third] > 0 else -1
                    senses = [inward] if third < self._wall_count else [1, -1]
                    self._open += [(number, pair, sense) for sense in senses]
        return number

    def _march(self, pair: Pair, sense: int, start: Floats, leaving: int | None) -> tuple[list[_Node], int | None]:
        """Walk until a third surface is met, and name it. A walk that leaves no surface may come full circle."""
        nodes = [self._node(pair, sense, start)]
        sides = np.sign(nodes[0].values)
        sides[: self._wall_count] = 1
        if leaving is not None:
            sides[leaving] = np.sign(nodes[0].slopes[leaving])
        sides *= self._affects[[each for each in pair if each < self._wall_count]].any(axis=0)
        sides[list(pair)] = 0

        step = longest = 0.05 * self._size
        for _ in range(_MOST_STEPS):
            node, met = self._advance(pair, sense, sides, nodes[-1], step)
            if node is None:
                step /= 2.5
                continue
            if leaving is None and len(nodes) > 3 and _lies_between(nodes[0], nodes[-1], node):
                return [*nodes, nodes[0]], None
            nodes.append(node)
            if met is not None:
                return nodes, met
            step = min(1.6 * step, longest)
        raise CheckError("an edge could not be followed to its end")

    def _advance(
        self, pair: Pair, sense: int, sides: Floats, last: _Node, step: float
    ) -> tuple[_Node | None, int | None]:
        """Take one step, or the part of it before a surface is met. Return no node if it is too long to trust."""
        before, falling = sides * last.values, -sides * last.slopes
        guess, reach = last.point + step * last.tangent, 1.2 * step
        met: int | None = None
        while True:
            point, arrived = self._distances.project(guess, np.array(pair if met is None else (*pair, met)))
            length = float((point - last.point) @ last.tangent) if arrived else 0.0
            if not 0 < length < reach or np.linalg.norm(point - guess) > 0.15 * step + (met is not None) * reach:
                return None, None
            node = self._node(pair, sense, point)
            if not node.tangent @ last.tangent > _STRAIGHT:  # also after a jump to a branch nearby, which runs back
                return None, None
            after, rising = sides * node.values, sides * node.slopes
            if met is not None:
                after[met] = 0
            crossed = np.flatnonzero(after < 0)
            if not len(crossed):
                # A surface could be crossed twice where the tangents at both ends, twice as steep, reach it.
                span = 2 * length * falling * rising
                dips = (falling > 0) & (rising > 0) & (before * rising + after * falling < span)
                return (None, None) if dips.any() else (node, met)
            if (falling[crossed] <= 0).any() or (rising[crossed] >= 0).any():
                return None, None
            shares = before[crossed] / (before[crossed] - after[crossed])
            met, reach = int(crossed[shares.argmin()]), length
            guess = last.point + shares.min() * (point - last.point)

    def _node(self, pair: Pair, sense: int, point: Floats) -> _Node:
        values, gradients = self._distances.evaluate(point)
        along = cross(gradients[pair[0]], gradients[pair[1]])
        tangent = along * (sense / (np.sqrt(along @ along) + 1e-100))
        return _Node(point, tangent, values, gradients @ tangent)


def find_seeds(distances: Distances, affects: Booleans, corners: Floats, walls: Integers) -> dict[Pair, Floats]:
    """Find points on every edge that runs through or near some ``(m, 3, 3)`` triangles of a rough mesh.

    `walls` tells which wall each triangle is on. Edges too small to show in the mesh are found too.
    """
    blocks = (slice(start, start + _BLOCK) for start in range(0, len(corners), _BLOCK))
    found = [_seeds_near(distances, affects, corners[block], walls[block]) for block in blocks]
    points, pairs = np.vstack([each[0] for each in found]), np.vstack([each[1] for each in found])
    codes = pairs[:, 0] * affects.shape[1] + pairs[:, 1]
    return {(int(pairs[group[0], 0]), int(pairs[group[0], 1])): points[group] for group in groups(codes)}


def _seeds_near(distances: Distances, affects: Booleans, corners: Floats, walls: Integers) -> tuple[Floats, Integers]:
    rows, centres = np.arange(len(corners)), corners.mean(axis=1)
    radii = np.linalg.norm(corners - centres[:, None], axis=-1).max(axis=1)
    values, gradients = distances.evaluate(centres)
    slants = np.linalg.norm(cross(gradients, gradients[rows, walls][:, None]), axis=-1)
    near = affects[walls] & (np.abs(values) < (slants * radii[:, None] + 2 * np.abs(values[rows, walls])[:, None]))
    near[rows, walls] = False
    triangles, others = np.nonzero(near)
    pairs = np.sort(np.column_stack([walls[triangles], others]), axis=1)

    points, arrived = distances.project(centres[triangles], pairs, steps=12)
    with np.errstate(all="ignore"):
        arrived &= np.linalg.norm(points - centres[triangles], axis=1) < 3 * radii[triangles]
    points, pairs = points[arrived], pairs[arrived]
    clear = distances.evaluate(points)[0]
    np.put_along_axis(clear, pairs, np.inf, axis=1)
    inside = clear[:, : len(affects)].min(axis=1) > 0
    return points[inside], pairs[inside]


def _lies_between(node: _Node, first: _Node, second: _Node) -> bool:
    detour = np.linalg.norm(node.point - first.point) + np.linalg.norm(second.point - node.point)
    return bool(detour < 1.01 * np.linalg.norm(second.point - first.point) and node.tangent @ first.tangent > 0.9)
