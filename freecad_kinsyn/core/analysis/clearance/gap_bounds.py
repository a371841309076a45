"""Lower bounds on the gap between two convex pieces, over a box of poses of their links.

The gap along a fixed direction is linear in the place, give or take the links' bows, so it is least at a corner of the
box. Any direction gives a bound. The best is the shortest way where the pieces come nearest.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...numerics.box_tree import Boxes, parting
from ...numerics.triangles import between_triangles, directions, placed_corners
from ...values import Floats
from .pose_boxes import Terms


class Bounds(NamedTuple):
    """Of ``m`` pairs of pieces.

    Attributes
    ----------
    gaps : (m,)
        No gap in the box is less.
    shares : (d, m)
        About where in the box the least is, from -1 to 1 along each axis.
    doubts : (d, m)
        About how much of the bound is lost to each axis, and could be won by halving it.
    """

    gaps: Floats
    shares: Floats
    doubts: Floats


def box_bounds(boxes: Sequence[Boxes], terms: Sequence[Terms]) -> Bounds:
    """Return those of two batches of boxes, each in the frames of its own terms."""
    one, other = middles = [own.placed(side.frames) for own, side in zip(boxes, terms, strict=True)]
    rates = terms[1].rates(boxes[1].centres) - terms[0].rates(boxes[0].centres)
    near = one.nearest(other.nearest(one.nearest(other.centres)))
    shares = _approach(other.nearest(near) - near, rates, np.zeros(rates[:, 0].shape))
    along = parting(*(own.placed(side.at(shares)) for own, side in zip(boxes, terms, strict=True)))[0]
    gaps = ((other.centres - one.centres) * along).sum(axis=0) - np.abs((rates * along).sum(axis=1)).sum(axis=0)
    doubts = np.zeros(shares.shape)
    for own, middle, side in zip(boxes, middles, terms, strict=True):
        doubts += own.reach(np.einsum("kijm,im->jkm", side.slopes[:, :, :3], along)) + side.bowed(along, own.farthest)
        gaps -= middle.reach(along)
    return Bounds(gaps - doubts.sum(axis=0), shares, doubts + _unsolved(rates, along, shares))


def triangle_bounds(corners: Sequence[Floats], terms: Sequence[Terms]) -> Bounds:
    """Return those of two batches of ``(3, 3, m)`` triangles."""
    each = [np.array([side.rates(corner) for corner in own]) for own, side in zip(corners, terms, strict=True)]
    rates = each[1].mean(axis=0) - each[0].mean(axis=0)

    def ways(shares: Floats) -> Floats:
        return between_triangles(
            *(placed_corners(side.at(shares), own) for own, side in zip(corners, terms, strict=True))
        )

    shares = np.zeros(rates[:, 0].shape)
    for _ in range(2):
        shares = _approach(ways(shares), rates, shares)
    along = directions(ways(shares))
    heights = [(placed_corners(side.frames, own) * along).sum(axis=1) for own, side in zip(corners, terms, strict=True)]
    one, other = (np.einsum("ckim,im->ckm", own, along) for own in each)
    gaps = (heights[1] - heights[0][:, None] - np.abs(other - one[:, None]).sum(axis=2)).min(axis=(0, 1))
    bows = sum(side.bowed(along, np.abs(own).max(axis=0)) for own, side in zip(corners, terms, strict=True))
    doubts = bows + np.ptp(one, axis=0) + np.ptp(other, axis=0) + _unsolved(rates, along, shares)
    return Bounds(gaps - np.sum(bows, axis=0), shares, doubts)


def _unsolved(rates: Floats, along: Floats, shares: Floats) -> Floats:
    """Return what each axis takes from a bound beyond the gap at some shares. With the best direction that is zero."""
    climbs = (rates * along).sum(axis=1)
    return np.asarray(np.abs(climbs) + shares * climbs)


def _approach(ways: Floats, rates: Floats, start: Floats) -> Floats:
    """Return the shares that shorten ``(3, m)`` vectors most, if those change at ``(d, 3, m)`` rates from a start."""
    shares, squares = start.copy(), (rates * rates).sum(axis=1) + 1e-18
    for axis in [*range(len(rates))] * 3:
        moved = np.clip(shares[axis] - (ways * rates[axis]).sum(axis=0) / squares[axis], -1, 1)
        ways, shares[axis] = ways + (moved - shares[axis]) * rates[axis], moved
    return shares
