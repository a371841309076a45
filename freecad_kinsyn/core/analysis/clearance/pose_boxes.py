"""Boxes of a set of poses, in each of which the links' frames are linear in the place, give or take a bow."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from ...values import Floats, Integers
from .pose_set import PoseSet

SAFETY = 2.0
"""A bow is taken to be this many times what the second differences across its box make it."""

_MOST_NUMBERS = 24_000_000


class Terms(NamedTuple):
    """Links in boxes of poses.

    Attributes
    ----------
    frames : (3, 4, m)
        At the middles.
    slopes : (d, 3, 4, m)
        The change from the middle to a face, along each axis.
    bows : (d, 3, 4, m)
        Their sum bounds how far each entry strays from what the slopes make it.
    """

    frames: Floats
    slopes: Floats
    bows: Floats

    def take(self, indices: Integers) -> Terms:
        """Return some of them."""
        return Terms._make(each.take(indices, axis=-1) for each in self)

    def at(self, shares: Floats) -> Floats:
        """Return about the frames at ``(d, m)`` places within the boxes, from -1 to 1 along each axis."""
        return np.asarray(self.frames + np.einsum("kijm,km->ijm", self.slopes, shares))

    def rates(self, points: Floats) -> Floats:
        """Return the ``(d, 3, m)`` slopes of ``(3, m)`` points of the links."""
        return np.asarray(np.einsum("kijm,jm->kim", self.slopes[:, :, :3], points) + self.slopes[:, :, 3])

    def bowed(self, along: Floats, reach: Floats) -> Floats:
        """Return the ``(d, m)`` bows along some directions, of all points within ``(3, m)`` of the links' origins."""
        bows = np.einsum("kijm,jm->kim", self.bows[:, :, :3], reach) + self.bows[:, :, 3]
        return np.asarray((bows * np.abs(along)).sum(axis=1))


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
        self._known: dict[bytes, int] = {}
        cuts = np.where(poses.chart.is_round, 4, 2)
        halves = (high - low) / cuts / 2
        middles = low + halves * (2 * np.array(list(product(*map(range, cuts)))) + 1)
        self._add(middles, halves + 0 * middles)
        self.roots = self._count

    def has_room(self, count: int) -> bool:
        """Tell whether so many more boxes can be halved."""
        return self._count + 2 * count <= len(self.middles)

    def terms(self, boxes: Integers, links: Integers) -> Terms:
        """Return those of some links, by index, each in a box."""
        terms = np.ascontiguousarray(np.moveaxis(self._terms[boxes, links], 0, -1))
        return Terms(terms[0], *np.split(terms[1:], 2))

    def halved(self, boxes: Integers, axes: Integers) -> Integers:
        """Cut each of some boxes across an axis, and return the ``(2, m)`` halves. Equal ones are made only once."""
        shifts = self.halves[boxes] * np.eye(self.halves.shape[1])[axes] / 2
        middles = np.vstack([self.middles[boxes] - shifts, self.middles[boxes] + shifts])
        keys = (middle.tobytes() for middle in middles + 0.0)  # halving is exact, and no two boxes share a middle
        found = np.array([self._known.setdefault(key, self.roots + len(self._known)) for key in keys], dtype=np.int64)
        numbers, firsts = np.unique(found, return_index=True)
        if len(new := firsts[numbers >= self._count]):
            self._add(middles[new], np.tile(self.halves[boxes] - shifts, (2, 1))[new])
        return found.reshape(2, -1)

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
