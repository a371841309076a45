"""Trees of oriented boxes around triangles, and directions that part two boxes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..values import Floats, Integers
from .graph import ranges
from .triangles import crossed, directions

_UPRIGHT_BONUS = 1.1  # parts are drawn along their own axes, so a box along those is kept unless it is this much larger


class Boxes(NamedTuple):
    """``(3, m)`` centres, ``(3 axes, 3 coordinates, m)`` unit axes, and ``(3, m)`` half sides, the longest first."""

    centres: Floats
    axes: Floats
    halves: Floats

    @property
    def farthest(self) -> Floats:
        """The ``(3, m)`` greatest size of each coordinate within them."""
        return np.asarray(np.abs(self.centres) + np.einsum("aim,am->im", np.abs(self.axes), self.halves))

    def take(self, indices: Integers) -> Boxes:
        """Return some of them."""
        return Boxes(*(each.take(indices, axis=-1) for each in self))

    def placed(self, frames: Floats) -> Boxes:
        """Return them as ``(3, 4, m)`` matrices move them."""
        centres = np.einsum("ijm,jm->im", frames[:, :3], self.centres) + frames[:, 3]
        return Boxes(centres, np.einsum("ijm,ajm->aim", frames[:, :3], self.axes), self.halves)

    def reach(self, along: Floats) -> Floats:
        """Return how far they reach from their centres along ``(3, ..., m)`` directions."""
        return np.asarray(
            np.einsum("a...m,am->...m", np.abs(np.einsum("aim,i...m->a...m", self.axes, along)), self.halves)
        )

    def nearest(self, points: Floats) -> Floats:
        """Return their points that are nearest to some others."""
        along = np.einsum("aim,im->am", self.axes, points - self.centres)
        within = np.minimum(np.maximum(along, -self.halves), self.halves)
        return np.asarray(self.centres + np.einsum("aim,am->im", self.axes, within))


class BoxTree(NamedTuple):
    """A tree for each of some meshes, whose roots are the first nodes.

    Attributes
    ----------
    boxes
    children
        The first of each node's two, or 0 for a leaf, which holds one triangle.
    starts, stops
        Which of the triangles each node holds.
    triangles : (3 corners, 3 coordinates, n)
    order
        The index that each of those had, in all the meshes together.
    """

    boxes: Boxes
    children: Integers
    starts: Integers
    stops: Integers
    triangles: Floats
    order: Integers


def box_tree(meshes: Sequence[Floats]) -> BoxTree:
    """Build the trees of some ``(n, 3, 3)`` meshes, none of them empty, a level at a time."""
    triangles, counts = np.concatenate(meshes), np.array([len(mesh) for mesh in meshes], dtype=np.int64)
    order, starts = np.arange(len(triangles), dtype=np.int64), counts.cumsum() - counts
    extents = np.hstack([triangles.min(axis=1), triangles.max(axis=1)])  # these part long triangles from short ones too
    levels, total = [], 0
    while len(counts):
        firsts, (nodes, slots) = counts.cumsum() - counts, ranges(starts, starts + counts)
        held, splits, total = order[slots], counts > 1, total + len(counts)
        children = np.where(splits, total + 2 * (splits.cumsum() - 1), 0)
        levels.append((*_fitted(triangles[held].reshape(-1, 3), 3 * counts), children, starts, starts + counts))
        spreads = np.maximum.reduceat(own := extents[held], firsts) - np.minimum.reduceat(own, firsts)
        order[slots] = held[np.lexsort((own[np.arange(len(held)), spreads.argmax(axis=1)[nodes]], nodes))]
        starts, counts = starts[splits], counts[splits]
        starts = np.column_stack([starts, starts + counts // 2]).ravel()
        counts = np.column_stack([counts // 2, counts - counts // 2]).ravel()
    centres, axes, halves, children, starts, stops = (
        np.concatenate(each, axis=-1) for each in zip(*levels, strict=True)
    )
    boxes = Boxes(*map(np.ascontiguousarray, (centres, axes, halves)))
    return BoxTree(boxes, children, starts, stops, np.ascontiguousarray(triangles[order].transpose(1, 2, 0)), order)


def parting(one: Boxes, other: Boxes) -> tuple[Floats, Floats]:
    """Return good ``(3, m)`` directions from some boxes to others, and the gaps along them. Each is a lower bound."""
    near = one.nearest(other.nearest(one.nearest(other.centres)))
    way = other.nearest(near) - near
    longest = one.axes[0], other.axes[0]
    across = (way - axis * (way * axis).sum(axis=0) for axis in longest)
    tried = directions(np.stack([way, *across, crossed(*longest), *one.axes, *other.axes], axis=1))
    apart = np.einsum("ikm,im->km", tried, other.centres - one.centres)
    gaps = np.abs(apart) - one.reach(tried) - other.reach(tried)
    best, each = gaps.argmax(axis=0), np.arange(gaps.shape[1])
    return tried[:, best, each] * np.sign(apart[best, each]), gaps[best, each]


def _fitted(points: Floats, counts: Integers) -> Boxes:
    """Return a box around each run of points: along its principal axes, or upright."""
    firsts = counts.cumsum() - counts
    means = np.add.reduceat(points, firsts) / counts[:, None]
    offsets = points - np.repeat(means, counts, axis=0)
    principal = np.linalg.eigh(np.add.reduceat(offsets[:, :, None] * offsets[:, None], firsts))[1].swapaxes(1, 2)
    both = np.stack([offsets, np.einsum("nai,ni->na", np.repeat(principal, counts, axis=0), offsets)], axis=1)
    lows, highs = np.minimum.reduceat(both, firsts), np.maximum.reduceat(both, firsts)
    areas = ((highs - lows) * np.roll(highs - lows, 1, axis=-1)).sum(axis=-1)
    turned = (_UPRIGHT_BONUS * areas[:, 1] < areas[:, 0]) | (counts == 3)
    axes = np.where(turned[:, None, None], principal, np.eye(3))
    low, high = (np.where(turned[:, None], each[:, 1], each[:, 0]) for each in (lows, highs))
    centres, rank = means + np.einsum("nai,na->ni", axes, (low + high) / 2), np.argsort(low - high, axis=1)
    axes, halves = np.take_along_axis(axes, rank[..., None], 1), np.take_along_axis(high - low, rank, 1) / 2
    return Boxes(centres.T, axes.transpose(1, 2, 0), halves.T)
