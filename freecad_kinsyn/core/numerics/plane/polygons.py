"""A part of the plane that is bounded by polygons: it may be concave, have holes, and come in pieces."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...values import Booleans
from ..graph import ranges
from .points import Points, wedge


@dataclass(frozen=True, eq=False)
class Polygons:
    """The union of some `faces`, each of which is a list of closed outlines that are given by their corners.

    A point belongs to a face if an odd number of its outlines surround it. So an outline inside another is a hole.
    """

    faces: Sequence[Sequence[Points]]

    def contains(self, points: Points) -> Booleans:
        """Tell which of ``(n,)`` points belong to it. One that is exactly on an outline may go either way."""
        return np.asarray(np.any([_in_face(outlines, points) for outlines in self.faces], axis=0))

    def outer_outlines(self) -> list[Points]:
        """Return the outlines that are not holes."""
        return [
            outline
            for outlines in self.faces
            for outline in outlines
            if not _in_face([other for other in outlines if other is not outline], outline[:1])[0]
        ]

    def closed_outlines(self) -> list[Points]:
        """Return all outlines as polylines that end where they start."""
        return [np.append(outline, outline[0]) for outlines in self.faces for outline in outlines]

    def boundary(self, count: int) -> tuple[Points, Points]:
        """Cut all outlines into about `count` short segments of like length, and return their starts and stops."""
        closed = self.closed_outlines()
        distances = [np.append(0, np.abs(np.diff(corners)).cumsum()) for corners in closed]
        step = sum(along[-1] for along in distances) / count
        lines = [
            np.interp(np.union1d(along, np.arange(step / 2, along[-1], step)), along, corners)
            for along, corners in zip(distances, closed, strict=True)
        ]
        return np.concatenate([line[:-1] for line in lines]), np.concatenate([line[1:] for line in lines])


def _in_face(outlines: Sequence[Points], points: Points) -> Booleans:
    inside = np.zeros(len(points), dtype=bool)
    order = np.argsort(points.imag)
    for corners in outlines:
        inside[order] ^= _surrounded(corners, points[order])
    return inside


def _surrounded(corners: Points, points: Points) -> Booleans:
    """Tell which points, sorted by their y, a polygon winds round.

    It counts the sides that pass to the right of a point, upwards less downwards. A side meets only the points at its
    own heights, so an arc of many short sides costs no more than one long side.
    """
    starts, stops = corners, np.roll(corners, -1)
    sides, met = ranges(*np.sort(np.searchsorted(points.imag, [starts.imag, stops.imag]), axis=0))
    steps = (stops - starts)[sides]
    senses = np.sign(steps.imag)
    passes_right = senses * wedge(steps, points[met] - starts[sides]) > 0
    return np.asarray(np.bincount(met, senses * passes_right, len(points)) != 0)
