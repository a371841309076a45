"""The exact chords that some vertex spaces share."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

import numpy as np

from ...model.leg import VertexSpace
from ...model.region import HalfSpace
from ...numerics.quartic import NODES, inner_roots
from ...values import Floats


def chord_length(
    spaces: Sequence[VertexSpace], planes: Sequence[HalfSpace], middles: Floats, direction: Floats, halves: Floats
) -> float:
    """Cut segments wherever a limit may be met, keep the parts whose middles are allowed, and add them up.

    The legs' reaches go first, since they leave few segments for the limits of the joints.
    """
    middles = middles.T.copy()  # numpy is quicker with the many along the last axis
    for plane in planes:
        places = -plane.height(middles.T) / (halves * (plane.normal @ direction))
        middles, halves = _split(middles, direction, halves, np.clip(places, -1, 1)[None])
        kept = plane.height(middles.T) > 0
        middles, halves = middles.compress(kept, axis=1), halves.compress(kept)
    for by_joints in (False, True):
        for space in (each for each in spaces if each.leg.limited or not by_joints):
            local, offsets = space.frame.T @ (middles - space.centre[:, None]), NODES[:, None] * halves
            nodes = (middle + rate * offsets for middle, rate in zip(local, direction @ space.frame, strict=True))
            polynomials = islice(space.polynomials(*nodes), *((1, None) if by_joints else (1,)))
            if not (roots := list(map(inner_roots, polynomials))):
                continue
            middles, halves = _split(middles, direction, halves, np.concatenate(roots))
            closure = space.close(middles.T)
            kept = closure.possible if by_joints else np.min(list(closure.reach_margins().values()), axis=0) >= 0
            middles, halves = middles.compress(kept, axis=1), halves.compress(kept)
    return 2 * float(halves.sum())


def _split(middles: Floats, direction: Floats, halves: Floats, places: Floats) -> tuple[Floats, Floats]:
    """Cut each segment, with its ``(3, n)`` middle, at its ``(k, n)`` places, which run from -1 to 1 along it."""
    cuts = [-halves, *(places * halves), halves]
    for end in range(2, len(cuts) - 1):  # an insertion sort of whole rows, since np.sort is slow on short ones
        for row in range(end, 1, -1):
            cuts[row - 1 : row + 1] = np.minimum(cuts[row - 1], cuts[row]), np.maximum(cuts[row - 1], cuts[row])
    ends = np.array(cuts)
    parts = np.flatnonzero(ends[1:] > ends[:-1])
    first, last = ends.take(parts), ends[1:].take(parts)
    return middles.take(parts, axis=1, mode="wrap") + direction[:, None] * ((first + last) / 2), (last - first) / 2
