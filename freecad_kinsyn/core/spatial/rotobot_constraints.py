"""All that bounds a Rotobot's tool point at one orientation, in one working mode."""

from __future__ import annotations

import numpy as np

from ..values import Booleans, Floats
from .constraints import Constraints, HalfSpace
from .limits import Cause, Limit
from .rotobot import FAR, MODES, arcs, gaps_between, reduced_determinant, strides
from .rotobot_slices import Slicer

FIRSTS = (1, 3, 5)
"""The legs that stand for the three pairs."""

MEETINGS = tuple(Cause(number + 1, Limit.ORDER) for number in FIRSTS)


class TrackConstraints(Constraints):
    """The tori of a 6-RUS, a floor that keeps the joints above the track, and the order of the sliders."""

    def __init__(self, slicer: Slicer, mode: str = MODES[0]) -> None:
        self.slicer, self.mode, self.far = slicer, mode, FAR[MODES.index(mode)]
        floor = HalfSpace(np.array([0, 0, slicer.heights[0]]), np.array([0, 0, 1.0]))
        super().__init__(slicer.design.as_rus(mode), slicer.rotation, [floor], FIRSTS)

    def in_mode(self, mode: str) -> TrackConstraints:
        return self if mode == self.mode else TrackConstraints(self.slicer, mode)

    def allows(self, points: Floats) -> Booleans:
        return np.asarray(super().allows(points) & (gaps_between(*self._arcs(points)) >= 0).all(axis=-1))

    def gap(self, cause: Cause, points: Floats) -> Floats:
        return self._meetings(points)[cause] if cause in MEETINGS else super().gap(cause, points)

    def determinant(self, points: Floats) -> Floats:
        """It is taken a little above the floor, all of which may be singular."""
        lifted = np.maximum(points, [-np.inf, -np.inf, self.slicer.heights[0] + 1e-4 * self.size])
        return reduced_determinant(self.slicer.design, lifted[..., None, :] + self.slicer.arms)

    def singular(self, points: Floats) -> Booleans:
        return np.abs(self.determinant(points)) < 1e-12

    def _arcs(self, points: Floats) -> tuple[Floats, Floats]:
        azimuths, cosines = self.slicer.design.reaches(points[..., None, :] + self.slicer.arms)
        return arcs(azimuths, np.arccos(np.clip(cosines, -1, 1)), self.far)

    def _meetings(self, points: Floats) -> dict[Cause, Floats]:
        """Return the ways along the track between neighbouring sliders."""
        gaps = self.slicer.design.track_radius * gaps_between(*self._arcs(points))
        return dict(zip(MEETINGS, np.moveaxis(gaps, -1, 0), strict=True))

    def _gaps(self, points: Floats, pinches: bool) -> dict[Cause, Floats]:
        return super()._gaps(points, pinches) | self._meetings(points)

    def _margins(self, points: Floats, distance: float) -> tuple[dict[Cause, Floats], dict[Cause, Floats | float]]:
        margins, changes = super()._margins(points, distance)
        drifts = np.array([self.closure(number, points).drift(distance)[Limit.MOTOR_LOW] for number in FIRSTS])
        drifts += np.roll(drifts, -1, axis=0)
        # Where the arcs go round the wrong way and could swap back, there is no telling which of them has passed.
        back = strides(self._arcs(points)[0]).min(axis=1)
        drifts = np.where((back < 0) & (-back < drifts.max(axis=0)), 4 * np.pi, drifts)
        changes |= zip(MEETINGS, self.slicer.design.track_radius * drifts, strict=True)
        return margins | self._meetings(points), changes
