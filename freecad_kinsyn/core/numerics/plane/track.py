"""Traced curves as splines: refined to a tolerance, and given a point wherever they pass a wall."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...errors import CheckError
from ...values import Floats, Integers, dot, unit
from ..zeros import bracketed
from .curves import hermite
from .implicit import Path, System, project

Walls = Callable[[Floats], Floats]
"""From ``(..., n)`` points to ``(..., walls)`` values of order one, which change sign at the walls."""

ON_WALL = 1e-11
_OFF_CENTRE = 0.47  # the middle of a symmetric span may be a singular point
_PROBES = 17
_SHORTEST_SPAN = 2e-5  # between shorter ones lies a crossing of two branches, where Newton's method cannot choose


@dataclass(frozen=True, eq=False)
class Track:
    """The ``(k, n)`` `points` and unit `tangents` of several curves in a row, and the `curves` that they belong to.

    A span is known by its first point. Along it runs the cubic with those ends and tangents.
    """

    system: System
    points: Floats
    tangents: Floats
    curves: Integers

    @classmethod
    def of(cls, system: System, paths: Sequence[Path]) -> Track:
        """Put paths in a row."""
        points, tangents = map(np.vstack, zip(*paths, strict=True))
        return cls(system, points, tangents, np.repeat(np.arange(len(paths)), [len(path[0]) for path in paths]))

    @property
    def spans(self) -> Integers:
        """All that there are."""
        return np.flatnonzero(np.diff(self.curves) == 0)

    def lengths(self, spans: Integers) -> Floats:
        """Return the lengths of chords."""
        return np.asarray(np.linalg.norm(self.points[spans + 1] - self.points[spans], axis=-1))

    def at(self, spans: Integers, fractions: Floats | float) -> tuple[Floats, Floats]:
        """Return points and rates at fractions of spans. The two broadcast."""
        leaving, arriving = (self.lengths(spans)[..., None] * self.tangents[each] for each in (spans, spans + 1))
        return hermite(self.points[spans], self.points[spans + 1], leaving, arriving, np.asarray(fractions)[..., None])

    def refined(self, tolerance: float, sag: float) -> Track:
        """Split every span, and go on until the cubics are within `tolerance` and the chords within `sag`."""
        track, spans = self, self.spans
        while len(spans):
            guesses, rates = track.at(spans, _OFF_CENTRE)
            directions, lengths = unit(rates), track.lengths(spans)
            points, tangents, _, found = project(self.system, guesses, directions, lengths)
            errors = np.linalg.norm(points - guesses, axis=1)
            good = found & (errors < 0.1 * lengths) & (dot(tangents, directions) > 0.99)
            if np.any(~good & (lengths > 1e-2)):
                raise CheckError("a curve could not be told from its neighbour")
            chords = (track.points[spans + 1] - track.points[spans])[:, :2]
            heights = np.linalg.norm((points - track.points[spans])[:, :2] - _OFF_CENTRE * chords, axis=1)
            errors += lengths / 8 * np.linalg.norm(tangents - directions, axis=1)
            again = (((errors > 8 * tolerance) | (heights > 3 * sag)) & (lengths > _SHORTEST_SPAN))[good]
            track, firsts = track._with(spans[good], points[good], tangents[good]), spans[good] + np.arange(good.sum())
            spans = np.sort(np.append(firsts[again], firsts[again] + 1))
        return track

    def parted(self, walls: Walls) -> Track:
        """Add a point to each span that dips through a wall and comes back, so that `cut` sees both passes."""
        spans, fractions = self.spans, np.linspace(0, 1, _PROBES)
        values = walls(self.at(spans[:, None], fractions)[0])
        first, last = values[:, :1], values[:, -1:]
        depths = np.where(first * last > 0, -np.sign(first) * values, 0).max(axis=2)
        if not (dipping := depths.max(axis=1) > ON_WALL).any():
            return self
        guesses, rates = self.at(spans := spans[dipping], fractions[depths[dipping].argmax(axis=1)])
        points, tangents, _, found = project(self.system, guesses, unit(rates), self.lengths(spans))
        return self._with(spans[found], points[found], tangents[found])

    def cut(self, walls: Walls, again: bool = True) -> Track:
        """Add a point wherever a curve passes a wall, so that each span lies on one side of them all.

        A new point may show that its span passes another wall twice, so this is done `again`.
        """
        values, spans = walls(self.points), self.spans
        before, after = values[spans], values[spans + 1]
        rows, wall = np.nonzero((before * after < 0) & (np.minimum(np.abs(before), np.abs(after)) > ON_WALL))
        if not len(rows):
            return self
        spans, each = spans[rows], np.arange(len(rows))
        fractions = bracketed(lambda at: walls(self.at(spans[:, None], at)[0])[each, :, wall], len(spans), 3, 12)
        points, rates = self.at(spans, fractions)
        tangents = unit(rates)
        for _ in range(2):  # onto the curve, unless it is singular there, and then the last little way to the wall
            landed, _, _, found = project(self.system, points, tangents, self.lengths(spans))
            points = np.where((found & (np.linalg.norm(landed - points, axis=1) < 1e-5))[:, None], landed, points)
            misses, further = (walls(points + step * tangents)[each, wall] for step in (0, 1e-6))
            shifts = 1e-6 * misses / np.where(misses == further, np.inf, misses - further)
            points += np.where(np.abs(shifts) < 3e-5, shifts, 0)[:, None] * tangents
        order = np.lexsort([dot(points, self.tangents[spans]), spans])
        track = self._with(spans[order], points[order], tangents[order])
        kept = np.delete(np.arange(len(track.points)), track.spans[track.lengths(track.spans) < ON_WALL] + 1)
        track = Track(self.system, track.points[kept], track.tangents[kept], track.curves[kept])
        return track.cut(walls, again=False) if again else track

    def _with(self, spans: Integers, points: Floats, tangents: Floats) -> Track:
        """Put points into spans, which are in order."""
        return Track(
            self.system,
            np.insert(self.points, spans + 1, points, axis=0),
            np.insert(self.tangents, spans + 1, tangents, axis=0),
            np.insert(self.curves, spans + 1, self.curves[spans]),
        )
