"""Where a planar manipulator's platform can take every angle of a range, as exact arcs and lines.

As the platform turns, each wall of the workspace is carried round a circle, and some lines turn with it. The region is
bounded by the walls at the two ends of the range and by their envelopes, which are circles and lines too.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...model.planar_constraints import Guide
from ...model.pose_sets import Turns
from ...numerics.plane.conics import Conic
from ...numerics.plane.points import Points, inner, wedge
from ...values import Booleans, Floats
from .leg import PlanarLeg
from .workspace import Slice

_ROUNDING = 1e-12  # a range may end on a joint's limit


@dataclass(frozen=True)
class AngleRange(Slice):
    """A design at every angle from its `angle` to a `span` beyond it. It answers for workspaces and vertex spaces."""

    span: float = 0.0

    @classmethod
    def about(cls, at: Slice, turns: Turns) -> AngleRange:
        """Return a range of yaw from a slice's angle."""
        low, high = turns.yaw
        return cls(at.design, at.angle + low, at.window, high - low)

    @property
    def words(self) -> str:
        return f"over {math.degrees(self.angle):.6g}° to {math.degrees(self.angle + self.span):.6g}°"

    def walls(self, leg: PlanarLeg) -> list[Conic]:
        opposites = zip(leg.walls(0.0), leg.walls(math.pi), strict=True)
        envelopes = [each for opposite in opposites for each in _envelopes(*opposite)]
        return leg.walls(self.angle) + leg.walls(self.angle + self.span) + envelopes

    def reaches(self, leg: PlanarLeg, points: Points) -> Booleans:
        """The answer changes only as a limit is passed, so one angle between each two passings tells all."""
        passings = self._within([*_passings(leg, points), *(np.full(len(points), each) for each in _stop_angles(leg))])
        turns = np.sort([np.zeros(len(points)), np.full(len(points), self.span), *passings], axis=0)
        probes = [*(turns[:-1] + turns[1:]) / 2, *self._within(leg.parallel_angles)]
        angles = (self.angle + np.clip(probe, _ROUNDING, self.span - _ROUNDING) for probe in probes)
        return np.asarray(np.all([self.reaches_at(leg, points, each) for each in angles], axis=0))

    def _within(self, angles: ArrayLike) -> Floats:
        """Return some angles as turns from the first. Those beyond the last, and NaN, become the last."""
        return np.asarray(np.fmin(np.subtract(angles, self.angle - _ROUNDING) % math.tau, self.span))

    def _why(self, mode: str) -> str:
        for number, leg in enumerate(self.design.legs, start=1):
            if any(leg.track(self.angle + turn) for turn in self._within(leg.parallel_angles)):
                return f"the slides of leg {number} are parallel at one of those angles, a Type 1 singularity"
        return super()._why(mode)


def _envelopes(wall: Conic, opposite: Conic) -> list[Conic]:
    """Return what a wall touches all the way round, from where it is at two angles half a turn apart."""
    centre, arm = (wall.origin + opposite.origin) / 2, (wall.origin - opposite.origin) / 2
    if wall.closed:
        return [Conic.circle(centre, abs(wall.a + side * abs(arm))) for side in (1, -1)]
    if inner(wall.axis, opposite.axis) < 0:  # the line turns with the platform
        return [Conic.circle(centre, abs(wedge(wall.axis, arm)))]
    return [Conic.line(centre + side * abs(arm) * wall.axis, wall.axis) for side in (1j, -1j)]


def _passings(leg: PlanarLeg, points: Points) -> list[Floats]:
    """Return the two angles at which each of a leg's walls passes through each point, or NaN if it never does.

    A point's distance from a line, or its power to a circle, is a sinusoid of the angle. Three values fix that.
    """
    angles = []
    for wall in zip(*(leg.walls(angle) for angle in (0, math.pi / 2, math.pi)), strict=True):
        ahead, across, behind = (_level(each, points) for each in wall)
        mean = (ahead + behind) / 2
        wave = (ahead - mean) + 1j * (across - mean)
        with np.errstate(all="ignore"):
            half = np.arccos(-mean / np.abs(wave))
        angles += [np.angle(wave) - half, np.angle(wave) + half]
    return angles


def _level(wall: Conic, points: Points) -> Floats:
    return np.asarray(np.abs(points - wall.origin) ** 2 - wall.a**2) if wall.closed else wall.side(points)


def _stop_angles(leg: PlanarLeg) -> list[float]:
    """Return the angles at which the one pin of a leg with two slides is at a limit, wherever the platform is."""
    return [cmath.phase(each.direction) for each in leg.locks if each.guide is Guide.ORIENTATION]
