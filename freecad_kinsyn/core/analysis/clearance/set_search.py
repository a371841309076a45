"""Branch and bound over boxes of poses and pairs of boxes of triangles, for the least gap between meshes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...model.poses import Pose
from ...numerics.box_tree import box_tree
from ...numerics.triangles import between_triangles, placed_corners
from ...values import Floats, Integers
from .gap_bounds import box_bounds, triangle_bounds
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
        poses, meshes = _centred(poses, meshes, links)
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
        in_poses, boxes = cells.axes >= 0, np.array([cells.boxes] * 2)
        boxes[:, in_poses] = self._boxes.halved(cells.boxes[in_poses], cells.axes[in_poses])
        in_space = (np.arange(2)[:, None] == self._sizes[cells.nodes].argmax(axis=0)) & ~in_poses
        nodes = np.where(in_space, self._tree.children[cells.nodes], cells.nodes)
        halves = self._bounded(np.tile(cells.pairs, 2), np.hstack([nodes, nodes + in_space]), boxes.ravel())
        return halves._replace(bounds=np.maximum(halves.bounds, np.tile(cells.bounds, 2)))

    def _bounded(self, pairs: Integers, nodes: Integers, boxes: Integers) -> _Cells:
        """Return new cells. The most promising are tried where in their boxes of poses the gap should be least."""
        terms = [self._boxes.terms(boxes, links[pairs]) for links in self._links]
        bounds, shares, doubts = box_bounds([self._tree.boxes.take(side) for side in nodes], terms)
        sizes = self._sizes[nodes].max(axis=0)
        if len(leaves := np.flatnonzero((sizes < 0) & (bounds < self.gap))):
            corners = [self._corners(side[leaves]) for side in nodes]
            finer = triangle_bounds(corners, [side.take(leaves) for side in terms])
            bounds[leaves], shares[:, leaves], doubts[:, leaves] = np.maximum(bounds[leaves], finer.gaps), *finer[1:]
        tried = np.argsort(bounds + doubts.sum(axis=0) + np.maximum(sizes, 0))[:_TRIED]
        places = self._boxes.middles[boxes[tried]] + shares[:, tried].T * self._boxes.halves[boxes[tried]]
        frames, rows = self._poses.matrices(self._names, places), np.arange(len(tried))
        one, other = (
            placed_corners(frames[:, :, links[pairs[tried]], rows], self._corners(side[tried]))
            for links, side in zip(self._links, nodes, strict=True)
        )
        gaps = np.linalg.norm(between_triangles(one, other), axis=0)
        if gaps[best := gaps.argmin()] < self.gap:
            self.gap, self.place, self.nearest = float(gaps[best]), places[best], int(pairs[tried[best]])
        overhangs = self._tree.boxes.halves[1, nodes].max(axis=0)  # even a leaf's box is larger than its triangle
        in_poses = (sizes < 0) | (doubts.sum(axis=0) > np.maximum(sizes, overhangs))
        return _Cells(pairs, nodes, boxes, bounds, np.where(in_poses, doubts.argmax(axis=0), -1))

    def _corners(self, nodes: Integers) -> Floats:
        """Return the ``(3, 3, m)`` corners of a triangle of each node."""
        return self._tree.triangles.take(self._tree.starts[nodes], axis=-1)


def _centred(poses: PoseSet, meshes: Sequence[Facets], links: Sequence[str]) -> tuple[PoseSet, list[Facets]]:
    """Move each link's origin to the middle of its meshes, since a bow grows with the distance from the origin."""
    centres = {}
    for link in filter(None, links):
        points = np.vstack([mesh.triangles for mesh, own in zip(meshes, links, strict=True) if own == link])
        centres[link] = (points.min(axis=(0, 1)) + points.max(axis=(0, 1))) / 2

    def frames(places: Floats) -> dict[str, Pose]:
        found = poses.frames(places)
        return {link: Pose(found[link].carry(centre), found[link].rotation) for link, centre in centres.items()}

    shifts = (centres.get(link, 0.0) for link in links)
    moved = [mesh._replace(triangles=mesh.triangles - shift) for mesh, shift in zip(meshes, shifts, strict=True)]
    return poses._replace(frames=frames), moved


def _joined(several: Sequence[_Cells]) -> _Cells:
    return _Cells._make(np.concatenate(each, axis=-1) for each in zip(*several, strict=True))
