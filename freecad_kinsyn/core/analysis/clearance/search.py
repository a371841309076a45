"""Branch and bound over intervals of a motion and pairs of boxes, for the least gap between moving meshes.

Over an interval each point moves along a line, give or take its link's bow. The gap along a direction is then least at
one of the interval's ends, so those two bound all that lies between.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...numerics.box_tree import Boxes, BoxTree, box_tree, parting
from ...numerics.triangles import between_triangles, directions, placed_corners
from ...values import Booleans, Floats, Integers
from .course import Steps

TOLERANCE, CONTACT = 0.001, 1e-6
"""In millimetres: how near the search comes to the least gap, and the gap that counts as none."""

_BATCH, _BEAM, _LOWEST_LEVEL = 2048, 32, -32


class Facets(NamedTuple):
    """``(n, 3, 3)`` triangles; for each, the index of the face that it stands for, and how far it may be from that."""

    triangles: Floats
    faces: Integers
    errors: Floats


def node_errors(tree: BoxTree, meshes: Sequence[Facets]) -> Floats:
    """Return for each node of some meshes' tree how far its triangles may be from their faces."""
    errors = np.append(np.concatenate([mesh.errors for mesh in meshes])[tree.order], 0)
    return np.asarray(np.maximum.reduceat(errors, np.column_stack([tree.starts, tree.stops]).ravel())[::2])


def node_sizes(tree: BoxTree) -> Floats:
    """Return about how much a bound may gain by halving each node. A leaf gets -1."""
    return np.where(tree.children > 0, tree.boxes.halves[0] / 4 + tree.boxes.halves[1], -1)


class _Cells(NamedTuple):
    """Each is a pair of bodies, ``(2, m)`` nodes of their trees, and an interval."""

    pairs: Integers
    nodes: Integers
    starts: Floats
    levels: Integers

    def take(self, indices: Integers) -> _Cells:
        return _Cells(self.pairs[indices], self.nodes[:, indices], self.starts[indices], self.levels[indices])

    def joined(self, other: _Cells) -> _Cells:
        return _Cells._make(np.concatenate(both, axis=-1) for both in zip(self, other, strict=True))


class Search:
    """Finds the gap in each stretch, for those of some ``(2, p)`` pairs of meshes that are `wanted` in it.

    It may miss a stretch's gap by some `laxity` times its excess over the least of all.

    Attributes
    ----------
    gaps, positions, nearest : (stretches,)
        The least gap found between the triangles, where that is, and the index of its pair.
    floors : (p, stretches)
        What the gaps between the true faces are at least.
    """

    def __init__(self, steps: Steps, meshes: Sequence[Facets], links: Integers, pairs: Integers, laxity: float) -> None:
        self._steps, self._meshes, self._pairs, self._links, self._laxity = steps, meshes, pairs, links[pairs], laxity
        self._tree = tree = box_tree([mesh.triangles for mesh in meshes])
        self._errors, self._sizes = node_errors(tree, meshes), node_sizes(tree)
        self._node_floors = np.full(len(tree.children), np.inf)
        self.gaps, self.positions = np.full(steps.stretches, np.inf), np.zeros(steps.stretches)
        self.nearest = np.zeros(steps.stretches, dtype=np.int64)
        self.floors = np.full((pairs.shape[1], steps.stretches), np.inf)

    def run(self, wanted: Booleans, report: Callable[[float], None]) -> None:
        """Dive for a first gap in each stretch, and then search all, depth first. Report the share that is done."""
        pairs, stretches = np.nonzero(wanted)
        starts = stretches.astype(float) * 2**self._steps.top
        roots = _Cells(pairs, self._pairs[:, pairs], starts, 0 * pairs + self._steps.top)
        cells = roots
        while len(cells.pairs):
            report(0)
            cells = self._divided(cells, is_dive=True)
        waiting, done = [(roots, 1.0)], 0.0
        while waiting:
            cells, share = waiting.pop()
            while waiting and len(cells.pairs) < _BATCH // 4:  # a small batch takes as long as a full one
                more, its_share = waiting.pop()
                cells, share = cells.joined(more), share + its_share
            if (count := len(cells.pairs)) > _BATCH:
                waiting += [(cells.take(half), share / 2) for half in np.array_split(np.argsort(-cells.starts), 2)]
            elif count:
                report(done)
                waiting.append((self._divided(cells, is_dive=False), share))
            else:
                done += share

    def faces_below(self, gap: float) -> list[Integers]:
        """Return for each mesh the faces that may come nearer to another than some gap."""
        tree, is_near = self._tree, self._node_floors < gap
        opened, closed = (
            np.bincount(ends[is_near], minlength=len(tree.order) + 1) for ends in (tree.starts, tree.stops)
        )
        chosen = np.zeros(len(tree.order), dtype=bool)
        chosen[tree.order] = (opened - closed).cumsum()[:-1] > 0
        return [np.unique(mesh.faces[chosen[tree.starts[k] : tree.stops[k]]]) for k, mesh in enumerate(self._meshes)]

    def _divided(self, cells: _Cells, is_dive: bool) -> _Cells:
        """Return the halves of the cells that may hold a smaller gap. A dive keeps only a few, and proves nothing."""
        stretches, sizes = (cells.starts / 2**self._steps.top).astype(np.int64), self._sizes[cells.nodes]
        bounds, half_way = self._box_bounds(cells)
        are_leaves = sizes.max(axis=0) < 0
        if len(leaves := np.flatnonzero(are_leaves & (bounds < self._aims()[stretches]))):
            bounds[leaves] = np.maximum(bounds[leaves], self._triangle_bounds(cells.take(leaves), stretches[leaves]))
        aims, errors = self._aims()[stretches], self._errors[cells.nodes].sum(axis=0)
        aims = np.maximum(aims - errors / 4, aims / 2)  # a search far finer than the facets is of no use
        is_open = (np.maximum(bounds, 0) < aims) & (cells.levels > _LOWEST_LEVEL)
        kept = np.flatnonzero(is_open & ~(are_leaves & is_dive))
        if is_dive:
            kept = kept[np.lexsort((bounds[kept], stretches[kept]))]
            kept = kept[np.arange(len(kept)) - np.searchsorted(stretches[kept], stretches[kept]) < _BEAM]
        else:
            shut = cells.take(indices := np.flatnonzero(~is_open))
            floors = bounds[indices] - errors[indices]
            np.minimum.at(self.floors, (shut.pairs, stretches[indices]), floors)
            np.minimum.at(self._node_floors, shut.nodes.ravel(), np.tile(floors, 2))
        in_time = (half_way - bounds > sizes.max(axis=0)) & (cells.levels > _LOWEST_LEVEL / 2) | are_leaves
        return self._halves(cells.take(kept), in_time[kept])

    def _halves(self, cells: _Cells, in_time: Booleans) -> _Cells:
        """Halve each cell's interval, or else its larger node."""
        in_space = (np.arange(2)[:, None] == self._sizes[cells.nodes].argmax(axis=0)) & ~in_time
        nodes, levels = np.where(in_space, self._tree.children[cells.nodes], cells.nodes), cells.levels - in_time
        starts = np.append(cells.starts, cells.starts + in_time * 2.0**levels)
        return _Cells(np.tile(cells.pairs, 2), np.hstack([nodes, nodes + in_space]), starts, np.tile(levels, 2))

    def _aims(self) -> Floats:
        """Return the bound that settles a cell of each stretch. It is positive until there is contact."""
        gaps = np.minimum(self.gaps, 1e100)
        aims = (1 - self._laxity) * gaps + self._laxity * gaps.min()
        return np.asarray(np.where(gaps > CONTACT, np.maximum(aims - TOLERANCE, aims / 2), 0))

    def _ends(self, cells: _Cells, side: int) -> list[Floats]:
        """Return the frames of one side's link at the start and at the end of each interval."""
        links = self._links[side, cells.pairs]
        return [self._steps.frames(links, cells.starts + end) for end in (0, 2.0**cells.levels)]

    def _bow(self, cells: _Cells, side: int, along: Floats, reach: Floats) -> Floats:
        """Return how far the points within some reach of one side's origin leave their lines, along a direction."""
        bows = self._steps.bows(self._links[side, cells.pairs], cells.starts, cells.levels)
        return np.asarray(((np.einsum("ijm,jm->im", bows[:, :3], reach) + bows[:, 3]) * np.abs(along)).sum(axis=0))

    def _box_bounds(self, cells: _Cells) -> tuple[Floats, Floats]:
        """Return lower bounds on the boxes' gaps throughout the intervals, and half way through them."""
        boxes = [self._tree.boxes.take(nodes) for nodes in cells.nodes]
        ends = [[boxes[side].placed(frames) for frames in self._ends(cells, side)] for side in (0, 1)]
        middles = (Boxes((a.centres + b.centres) / 2, (a.axes + b.axes) / 2, a.halves) for a, b in ends)
        along, half_way = parting(*middles)
        gaps = [
            ((other.centres - one.centres) * along).sum(axis=0) - one.reach(along) - other.reach(along)
            for one, other in zip(*ends, strict=True)
        ]
        bows = sum(self._bow(cells, side, along, own.farthest) for side, own in enumerate(boxes))
        return np.asarray(np.minimum(*gaps) - bows), half_way

    def _triangle_bounds(self, cells: _Cells, stretches: Integers) -> Floats:
        """Note the gaps at the intervals' ends, and return lower bounds for all between.

        The direction turns from the shortest way at one end to that at the other. The gap along it is a quadratic,
        which is no less than the least of its three Bernstein coefficients.
        """
        corners = [self._tree.triangles.take(self._tree.starts[nodes], axis=-1) for nodes in cells.nodes]
        one, other = ([placed_corners(frames, corners[side]) for frames in self._ends(cells, side)] for side in (0, 1))
        ways = between_triangles(np.concatenate(one, axis=-1), np.concatenate(other, axis=-1))
        positions = np.append(cells.starts, cells.starts + 2.0**cells.levels)
        self._note(np.linalg.norm(ways, axis=0), positions, np.tile(cells.pairs, 2), np.tile(stretches, 2))
        along = np.split(directions(ways), 2, axis=1)

        def coefficient(first: int, last: int) -> Floats:
            near, far = ((each[first] * along[last] + each[last] * along[first]).sum(axis=1) for each in (one, other))
            return np.asarray((far.min(axis=0) - near.max(axis=0)) / 2)

        widest = np.abs(along).max(axis=0)
        bows = sum(self._bow(cells, side, widest, np.abs(corners[side]).max(axis=0)) for side in (0, 1))
        return np.asarray(np.min([coefficient(0, 0), coefficient(0, 1), coefficient(1, 1)], axis=0) - bows)

    def _note(self, gaps: Floats, positions: Floats, pairs: Integers, stretches: Integers) -> None:
        order = np.argsort(gaps, kind="stable")
        best = order[np.unique(stretches[order], return_index=True)[1]]
        best = best[gaps[best] < self.gaps[stretches[best]]]
        own = stretches[best]
        self.gaps[own], self.positions[own], self.nearest[own] = gaps[best], positions[best], pairs[best]
