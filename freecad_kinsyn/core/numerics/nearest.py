"""The nearest points of segments, and of segments and slabs. Coordinates are the first axis, and the batch the last."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..values import Floats, Integers, clamp

_HALVINGS = 22


def between_segments(one: Floats, other: Floats, offset: Floats) -> tuple[Floats, Floats]:
    """Return how far along each of two segments they are nearest, from 0 to 1. Either may be a point.

    They are given by their ``(3, m)`` vectors, and by that from the start of the one to the start of the other.
    """
    square, other_square, shared = (one * one).sum(0) + 1e-100, (other * other).sum(0) + 1e-100, (one * other).sum(0)
    ahead, behind = (one * offset).sum(0), (other * offset).sum(0)
    skew = np.maximum(square * other_square - shared**2, 1e-14 * square * other_square)
    share = clamp((ahead * other_square - behind * shared) / skew, 0, 1)
    other_share = clamp((share * shared - behind) / other_square, 0, 1)
    return clamp((ahead + other_share * shared) / square, 0, 1), other_share


class Slabs(NamedTuple):
    """Convex polygons in the xy plane, each widened by a margin and drawn out between two heights.

    Attributes
    ----------
    corners : (2, k, m)
        Anticlockwise.
    margins : (m,)
    heights : (2, m)
    """

    corners: Floats
    margins: Floats
    heights: Floats

    def take(self, indices: Integers) -> Slabs:
        """Return some of them."""
        return Slabs(*(each.take(indices, axis=-1) for each in self))

    def nearest_to_segments(self, segments: Floats) -> tuple[Floats, Floats]:
        """Return how far along ``(2, 3, m)`` segments they are nearest, and the slabs' ``(3, m)`` points there."""
        start, step = segments[0], segments[1] - segments[0]
        leaving, arriving = (self._slopes(end, step) for end in segments)
        share = np.where(leaving >= 0, 0.0, 1.0)
        if len(between := np.flatnonzero((leaving < 0) & (arriving > 0))):
            share[between] = self.take(between)._level_shares(start[:, between], step[:, between])
        return share, self._nearest(start + share * step)

    def _level_shares(self, start: Floats, step: Floats) -> Floats:
        """The distance is convex along a segment, so halving finds where it is least."""
        share = np.full(start.shape[-1], 0.5)
        for halving in range(2, _HALVINGS):
            share -= np.sign(self._slopes(start + share * step, step)) / 2**halving
        return share

    def _slopes(self, points: Floats, step: Floats) -> Floats:
        return np.asarray(((points - self._nearest(points)) * step).sum(0))

    def _nearest(self, points: Floats) -> Floats:
        offsets, is_outside = points[:2, None] - self.corners, np.ones(1, dtype=bool)
        if self.corners.shape[1] > 1:
            sides = np.roll(self.corners, -1, axis=1) - self.corners
            turns = sides[0] * offsets[1] - sides[1] * offsets[0]
            is_outside = (turns < 0).any(axis=0) | (turns <= 0).all(axis=0)
            offsets -= clamp((offsets * sides).sum(0) / (sides * sides).sum(0), 0, 1) * sides
            offsets = np.take_along_axis(offsets, (offsets * offsets).sum(0).argmin(axis=0)[None, None], axis=1)
        offset = offsets[:, 0]
        beyond = is_outside * np.maximum(1 - self.margins / (np.sqrt((offset * offset).sum(0)) + 1e-100), 0)
        return np.vstack(
            [points[:2] - beyond * offset, np.minimum(np.maximum(points[2], self.heights[0]), self.heights[1])]
        )
