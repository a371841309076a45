"""Cubic splines through traced points, in space and in the charts of the surfaces they lie on."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import CheckError
from ..values import Floats, cross, dot, unit
from .surfaces import Distances, Surface
from .tracing import Arc

_PROBES = np.array([0.2, 0.5, 0.8])[:, None]
_BERNSTEIN = np.array([1, 3, 3, 1]) * _PROBES ** np.arange(4) * (1 - _PROBES) ** np.arange(4)[::-1]
_MOST_POINTS = 2000


@dataclass(frozen=True, eq=False)
class Spline:
    """A piecewise cubic with given ``(n, d)`` points and velocities at ``(n,)`` knots."""

    knots: Floats
    points: Floats
    velocities: Floats

    @property
    def spans(self) -> Floats:
        """The four Bezier points of each span, shape ``(n - 1, 4, d)``."""
        third = np.diff(self.knots)[:, None] / 3
        starts, ends = self.points[:-1], self.points[1:]
        return np.stack([starts, starts + third * self.velocities[:-1], ends - third * self.velocities[1:], ends], 1)

    @property
    def poles(self) -> Floats:
        """The poles of the same curve as a B-spline whose inner knots are double."""
        return np.vstack([self.points[0], *self.spans[:, 1:3], self.points[-1]])

    @property
    def probes(self) -> Floats:
        """Three points inside each span, the second at its middle, shape ``(n - 1, 3, d)``."""
        return np.asarray(_BERNSTEIN @ self.spans)


def fit(
    arc: Arc, distances: Distances, charts: Sequence[tuple[Surface, Floats]], tolerance: float
) -> tuple[Spline, list[Spline], float]:
    """Add points to an arc until its spline in space and those in some charts agree.

    Parameters
    ----------
    arc, distances
    charts
        Surfaces that the arc lies on, each with the middle of the chart to use.
    tolerance

    Returns
    -------
    The spline in space, those in the charts, and the largest gap found between them.
    """
    points, tangents, pair = arc.points, arc.tangents, np.array(arc.pair)
    while len(points) < _MOST_POINTS:
        chords = np.linalg.norm(np.diff(points, axis=0), axis=1)
        lengths = chords * (1 + (1 - dot(tangents[:-1], tangents[1:])) / 12)  # as of circular arcs
        curve = Spline(np.concatenate([[0.0], np.cumsum(lengths)]), points, tangents)
        probes, flat, gaps = curve.probes, [], np.zeros(len(chords))
        for surface, middle in charts:
            parameters = surface.chart(points, middle)
            flat.append(Spline(curve.knots, parameters, surface.rates(parameters, tangents)))
            gaps = np.maximum(gaps, np.linalg.norm(surface.at(flat[-1].probes) - probes, axis=-1).max(axis=1))
        coarse = np.flatnonzero(~(gaps <= tolerance))
        if not len(coarse):
            return curve, flat, float(gaps.max())
        middles, arrived = distances.project(probes[coarse, 1], pair)
        if not arrived.all():
            break
        gradients = distances.evaluate(middles, pair)[1]
        points = np.insert(points, coarse + 1, middles, axis=0)
        tangents = np.insert(tangents, coarse + 1, unit(cross(gradients[:, 0], gradients[:, 1])), axis=0)
    raise CheckError("an edge could not be fitted with a spline")
