"""Boxes of a set of poses, in each of which the links' frames are linear in the place, give or take a bow."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import numpy as np

from ...values import Floats, Integers
from .pose_set import PoseSet

SAFETY = 2.0
"""A bow is taken to be this many times what the second differences across its box make it."""

_MOST_NUMBERS = 24_000_000


class FrameBoxes:
    """A tree of boxes that grows as they are halved. The first `roots` of them make up the whole set.

    Attributes
    ----------
    middles, halves : (n, d)
        Of each box's places.
    """

    def __init__(self, poses: PoseSet, links: Sequence[str]) -> None:
        self._poses, self._links, self._count = poses, links, 0
        (low, high), count = poses.chart.corners(1.0), len(poses.chart.free)
        most = _MOST_NUMBERS // (len(links) * (1 + 2 * count) * 12) + (1 << 13)
        self.middles, self.halves = np.empty((2, most, count))
        self._terms = np.empty((most, len(links), 1 + 2 * count, 3, 4))
        self._children = np.zeros((most, count), dtype=np.int64)
        cuts = np.where(poses.chart.is_round, 4, 2)
        halves = (high - low) / cuts / 2
        middles = low + halves * (2 * np.array(list(product(*map(range, cuts)))) + 1)
        self._add(middles, halves + 0 * middles)
        self.roots = self._count

    def has_room(self, count: int) -> bool:
        """Tell whether so many more boxes can be halved."""
        return self._count + 2 * count <= len(self.middles)

    def terms(self, boxes: Integers, links: Integers) -> tuple[Floats, Floats, Floats]:
        """Return links' ``(3, 4, m)`` frames at the middles of boxes, and their ``(d, 3, 4, m)`` slopes and bows.

        A slope is the change from the middle to a face. The bows together bound how far each entry strays from that.
        """
        terms = np.ascontiguousarray(np.moveaxis(self._terms[boxes, links], 0, -1))
        slopes, bows = np.split(terms[1:], 2)
        return terms[0], slopes, bows

    def halved(self, boxes: Integers, axes: Integers) -> Integers:
        """Cut each of some boxes across an axis, and return its first half. The second is the next."""
        wanted = np.column_stack([boxes, axes])[self._children[boxes, axes] == 0]
        if len(wanted):
            new, across = np.unique(wanted, axis=0).T
            shifts = self.halves[new] * np.eye(self.halves.shape[1])[across] / 2
            self._children[new, across] = self._count + 2 * np.arange(len(new))
            middles = np.hstack([self.middles[new] - shifts, self.middles[new] + shifts]).reshape(2 * len(new), -1)
            self._add(middles, (self.halves[new] - shifts).repeat(2, axis=0))
        return np.asarray(self._children[boxes, axes])

    def _add(self, middles: Floats, halves: Floats) -> None:
        """Sample each box at its middle, at those of its faces, and once between each two axes."""
        count, new = middles.shape[1], slice(self._count, self._count + len(middles))
        axes, (ones, others) = np.eye(count), np.triu_indices(count, 1)
        offsets = np.vstack([np.zeros(count), axes, -axes, axes[ones] + axes[others]])
        frames = self._poses.matrices(self._links, (middles + offsets[:, None] * halves).reshape(-1, count))
        frames = frames.transpose(3, 2, 0, 1).reshape(len(offsets), len(middles), -1, 3, 4)
        middle, ahead, behind, between = np.split(frames, [1, 1 + count, 1 + 2 * count])
        twists = np.abs(between - ahead[ones] - ahead[others] + middle)
        bows = np.abs(ahead + behind - 2 * middle) + np.tensordot((axes[ones] + axes[others]).T, twists, 1)
        self._terms[new] = np.moveaxis(np.concatenate([middle, (ahead - behind) / 2, SAFETY * bows / 2]), 0, 2)
        self.middles[new], self.halves[new], self._count = middles, halves, new.stop
