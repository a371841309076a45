"""All that bounds a Rotobot's tool point at one orientation, in one working mode."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...model.limits import Cause, Limit
from ...model.region import HalfSpace, SlicedRegion
from ...numerics.plane.faces import Face
from ...numerics.solids.shells import Jitter, Walls
from ...values import Booleans, Floats
from ..legged.region import LegRegion
from .slices import Slicer
from .sliders import FAR, FIRSTS, MEETINGS, MODES, arcs, gap_drifts, gaps_between, reduced_determinant
from .walls import track_walls


class TrackRegion(LegRegion, SlicedRegion):
    """The tori of a 6-RUS, a floor that keeps the joints above the track, and the order of the sliders."""

    def __init__(self, slicer: Slicer, mode: str = MODES[0]) -> None:
        self.slicer, self.mode, self.far = slicer, mode, FAR[MODES.index(mode)]
        super().__init__(slicer.design.as_rus(mode), slicer.rotation, [HalfSpace.above(slicer.heights[0])], FIRSTS)

    @property
    def conditions(self) -> str:
        return " above the track with the sliders in order"

    def in_mode(self, mode: str) -> TrackRegion:
        return self if mode == self.mode else TrackRegion(self.slicer, mode)

    def volumes(self, tolerance: float) -> dict[str, float]:
        return self.slicer.volumes(tolerance)

    def heights(self) -> Floats:
        low, high = self.slicer.heights
        heights = np.linspace(low, high, 402)[1:-1]
        return heights.compress((self.slicer.areas(heights).sum(axis=1) > 0) & (low < high))

    def slice(self, height: float) -> dict[str, list[Face]]:
        return self.slicer.section(height)

    def walls(self, jitter: Jitter) -> Walls:
        return track_walls(self, jitter)

    def has_tools(self, causes: Iterable[Cause]) -> bool:
        return all(cause not in MEETINGS for cause in causes) and super().has_tools(causes)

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

    def _gaps(self, points: Floats) -> dict[Cause, Floats]:
        return super()._gaps(points) | self._meetings(points)

    def _margins(self, points: Floats, distance: float) -> tuple[dict[Cause, Floats], dict[Cause, Floats | float]]:
        margins, changes = super()._margins(points, distance)
        drifts = [space.close(points).drift(distance)[Limit.MOTOR_LOW] for space in self.spaces.values()]
        gaps = gap_drifts(self._arcs(points)[0], np.stack(drifts, axis=-1))
        changes |= zip(MEETINGS, self.slicer.design.track_radius * gaps.T, strict=True)
        return margins | self._meetings(points), changes
