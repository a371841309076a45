"""Branch and bound over boxes of poses and pairs of boxes of triangles, for the least gap between meshes.

Within a box of poses the gap along a direction is linear in the place, give or take the links' bows, so the slopes say
how much less it can be than at the middle.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...numerics.box_tree import box_tree, parting
from ...numerics.triangles import between_triangles, directions
from ...values import Floats, Integers
from .pose_boxes import FrameBoxes
from .pose_set import PoseSet
from .search import CONTACT, Facets, node_errors, node_sizes

ACCURACY, ACCURACY_SHARE = 0.02, 0.005
"""How near the search comes to the least gap: in millimetres, or as a share of it if that is more."""

MOST_CELLS = 1_500_000
"""After so many the search ends, with the bound that it has reached."""

_BATCH, _TRIED = 1024, 128


class _Cells(NamedTuple):
    """Each is a pair of meshes, ``(2, m)`` nodes of their trees and a box of poses.

    No gap in it is below its bound. It is to be cut across an axis of the box, or in its larger node if that is -1.
    """

    pairs: Integers
    nodes: Integers
    boxes: Integers
    bounds: Floats
    axes: Integers

    def take(self, indices: Integers) -> _Cells:
        return _Cells._make(each[..., indices] for each in self)


class SetSearch:
    """Finds the least gap of some ``(2, p)`` pairs of meshes, each of which is on one of some `links`, by name.

    Attributes
    ----------
    gap, place, nearest
        The least gap found between the triangles, the ``(d,)`` place of that, and the index of its pair.
    floor
        What the gaps between the true faces are at least.
    """

    def __init__(self, poses: PoseSet, meshes: Sequence[Facets], links: Sequence[str], pairs: Integers) -> None:
        self._poses, self._names, self._pairs = poses, list(dict.fromkeys(links)), pairs
        self._links = np.array(list(map(self._names.index, links)), dtype=np.int64)[pairs]
        self._boxes, self._tree = FrameBoxes(poses, self._names), box_tree([mesh.triangles for mesh in meshes])
        self._errors, self._sizes = node_errors(self._tree, meshes), node_sizes(self._tree)
        self.gap, self.floor, self.nearest = np.inf, np.inf, 0
        self.place: Floats = np.zeros(len(poses.chart.free))

    def run(self, report: Callable[[float], None]) -> None:
        """Search the cells with the lowest bounds first. Report the share of `MOST_CELLS` that is spent."""
        pairs, boxes = np.indices((self._pairs.shape[1], self._boxes.roots), dtype=np.int64).reshape(2, -1)
        blocks = np.array_split(np.arange(len(pairs)), 1 + len(pairs) // (4 * _BATCH))
        cells = _joined([self._bounded(pairs[own], self._pairs[:, pairs[own]], boxes[own]) for own in blocks])
        for spent in range(0, MOST_CELLS, 2 * _BATCH):
            report(spent / MOST_CELLS)
            errors = self._errors[cells.nodes].sum(axis=0)
            aims = np.maximum(self.gap - np.maximum(errors / 2, max(ACCURACY, ACCURACY_SHARE * self.gap)), self.gap / 2)
            self.floor = float((cells.bounds - errors)[cells.bounds >= aims].min(initial=self.floor))
            cells = cells.take(np.flatnonzero(cells.bounds < aims))
            if not len(cells.pairs) or self.gap <= CONTACT or not self._boxes.has_room(_BATCH):
                break
            order = np.argpartition(cells.bounds, min(_BATCH, len(cells.pairs) - 1))
            cells = _joined([cells.take(order[_BATCH:]), self._halves(cells.take(order[:_BATCH]))])
        self.floor = float((cells.bounds - self._errors[cells.nodes].sum(axis=0)).min(initial=self.floor))

    def _halves(self, cells: _Cells) -> _Cells:
        in_poses, boxes = cells.axes >= 0, cells.boxes.copy()
        boxes[in_poses] = self._boxes.halved(boxes[in_poses], cells.axes[in_poses])
        in_space = (np.arange(2)[:, None] == self._sizes[cells.nodes].argmax(axis=0)) & ~in_poses
        nodes = np.where(in_space, self._tree.children[cells.nodes], cells.nodes)
        both = np.tile(cells.pairs, 2), np.hstack([nodes, nodes + in_space]), np.append(boxes, boxes + in_poses)
        return self._bounded(*both)

    def _bounded(self, pairs: Integers, nodes: Integers, boxes: Integers) -> _Cells:
        """Return new cells. The most promising are tried at the corner of their box where the gap should be least."""
        terms = [self._boxes.terms(boxes, links[pairs]) for links in self._links]
        bounds, rates, losses = self._box_bounds(nodes, terms)
        sizes = self._sizes[nodes].max(axis=0)
        if len(leaves := np.flatnonzero((sizes < 0) & (bounds < self.gap))):
            own = [tuple(each[..., leaves] for each in side) for side in terms]
            gaps, finer, rates[:, leaves], losses[:, leaves] = self._triangle_bounds(nodes[:, leaves], own)
            bounds[leaves] = np.maximum(bounds[leaves], finer)
            self._note(gaps, self._boxes.middles[boxes[leaves]], pairs[leaves])
        tried = np.argsort(bounds + np.maximum(sizes, 0))[:_TRIED]
        places = self._boxes.middles[boxes[tried]] - np.sign(rates[:, tried].T) * self._boxes.halves[boxes[tried]]
        frames, rows = self._poses.matrices(self._names, places), np.arange(len(tried))
        one, other = (
            _placed(frames[:, :, links[pairs[tried]], rows], self._corners(side[tried]))
            for links, side in zip(self._links, nodes, strict=True)
        )
        self._note(np.linalg.norm(between_triangles(one, other), axis=0), places, pairs[tried])
        return _Cells(pairs, nodes, boxes, bounds, np.where(losses.sum(axis=0) > sizes, losses.argmax(axis=0), -1))

    def _box_bounds(self, nodes: Integers, terms: Sequence[tuple[Floats, ...]]) -> tuple[Floats, Floats, Floats]:
        """Return bounds on the nodes' boxes, the ``(d, m)`` slopes of their gaps, and what each axis may cost."""
        boxes = [self._tree.boxes.take(side) for side in nodes]
        along, gaps = parting(*(own.placed(frames) for own, (frames, _, _) in zip(boxes, terms, strict=True)))
        rates, losses = np.zeros((2, len(self.place), len(gaps)))
        for sign, own, (_, slopes, bows) in zip((-1, 1), boxes, terms, strict=True):
            turned = np.einsum("kijm,im->jkm", slopes, along)
            rates += sign * (np.einsum("jkm,jm->km", turned[:3], own.centres) + turned[3])
            reach = np.abs(own.centres) + np.einsum("aim,am->im", np.abs(own.axes), own.halves)
            losses += own.reach(turned[:3]) + _bowed(bows, along, reach)
        losses += np.abs(rates)
        return gaps - losses.sum(axis=0), rates, losses

    def _triangle_bounds(self, nodes: Integers, terms: Sequence[tuple[Floats, ...]]) -> tuple[Floats, ...]:
        """Return the gaps of triangles at the middles, and then the same as for boxes, from their worst two corners."""
        corners = [self._corners(side) for side in nodes]
        one, other = (_placed(frames, own) for own, (frames, _, _) in zip(corners, terms, strict=True))
        along, rows = directions(ways := between_triangles(one, other)), np.arange(nodes.shape[1])
        heights, climbs, bowed = [], [], np.zeros((len(self.place), len(rows)))
        for own, at_middle, (_, slopes, bows) in zip(corners, (one, other), terms, strict=True):
            turned = np.einsum("kijm,im->jkm", slopes, along)
            heights.append((at_middle * along).sum(axis=1))
            climbs.append(np.einsum("jkm,cjm->kcm", turned[:3], own) + turned[3, :, None])
            bowed += _bowed(bows, along, np.abs(own).max(axis=0))
        rates = (climbs[1][:, None] - climbs[0][:, :, None]).reshape(len(self.place), 9, -1)
        bounds = (heights[1] - heights[0][:, None]).reshape(9, -1) - np.abs(rates).sum(axis=0)
        worst = rates[:, bounds.argmin(axis=0), rows]
        return np.linalg.norm(ways, axis=0), bounds.min(axis=0) - bowed.sum(axis=0), worst, np.abs(worst) + bowed

    def _corners(self, nodes: Integers) -> Floats:
        """Return the ``(3, 3, m)`` corners of a triangle of each node."""
        return self._tree.triangles.take(self._tree.starts[nodes], axis=-1)

    def _note(self, gaps: Floats, places: Floats, pairs: Integers) -> None:
        if gaps[best := gaps.argmin()] < self.gap:
            self.gap, self.place, self.nearest = float(gaps[best]), places[best], int(pairs[best])


def _placed(frames: Floats, corners: Floats) -> Floats:
    return np.asarray(np.einsum("ijm,cjm->cim", frames[:, :3], corners) + frames[:, 3])


def _bowed(bows: Floats, along: Floats, reach: Floats) -> Floats:
    """Return the ``(d, m)`` amounts by which points within some reach of a link's origin may stray along directions."""
    return np.asarray(((np.einsum("kijm,jm->kim", bows[:, :, :3], reach) + bows[:, :, 3]) * np.abs(along)).sum(axis=1))


def _joined(several: Sequence[_Cells]) -> _Cells:
    return _Cells._make(np.concatenate(each, axis=-1) for each in zip(*several, strict=True))
