"""Bounded curves of the plane: arcs of conics, and cubic splines through given points."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ...values import Floats
from .conics import Conic, Form
from .points import Points, Vectors, segment_distance, wedge


def hermite(start: Vectors, stop: Vectors, leaving: Vectors, arriving: Vectors, at: Floats) -> tuple[Vectors, Vectors]:
    """Return the points and the rates, at fractions, of the cubics with given ends and end rates."""
    cubic = leaving + arriving - 2 * (stop - start)
    square = stop - start - leaving - cubic
    return start + at * (leaving + at * (square + at * cubic)), leaving + at * (2 * square + 3 * at * cubic)


@dataclass(frozen=True)
class Arc:
    """The part of a conic from one parameter to another, which may be lower."""

    conic: Conic
    start: float
    stop: float

    @classmethod
    def through(cls, conic: Conic, points: Points) -> Arc:
        """Return the arc that passes, in order, through points that lie close together on a conic."""
        parameters = conic.parameters(points)
        start, stop = (np.unwrap(parameters) if conic.closed else parameters)[[0, -1]].tolist()
        return cls(conic, start, stop)

    @property
    def form(self) -> str:
        """The conic's, by name."""
        return self.conic.form.value

    @property
    def whole(self) -> bool:
        """Whether it is all of a circle or an ellipse."""
        return self.conic.closed and abs(self.stop - self.start) > 2 * math.pi - 1e-9

    @property
    def knots(self) -> Floats:
        """Parameters from start to stop, between which it turns little."""
        return np.linspace(self.start, self.stop, 2 if self.conic.form is Form.LINE else 9)

    def at(self, parameters: ArrayLike) -> Points:
        """Return the points at some parameters."""
        return self.conic.at(parameters)

    def part(self, start: float, stop: float) -> Arc:
        """Return the curve from one parameter to another."""
        return Arc(self.conic, start, stop)

    def swept(self, pole: complex) -> float:
        """Return the area that a ray from `pole` sweeps, anticlockwise, as it follows the curve."""
        conic, (first, last) = self.conic, self.at([self.start, self.stop])
        if conic.form is Form.PARABOLA:
            sector = (self.start**3 - self.stop**3) / (12 * conic.a)
        else:
            sector = conic.a * conic.b * (self.stop - self.start)
        return float(sector + wedge(conic.origin - pole, last - first)) / 2


@dataclass(frozen=True, eq=False)
class Cubic:
    """The spline that has `points` and `rates` at rising `knots`."""

    knots: Floats
    points: Points
    rates: Points
    form = "spline"

    @property
    def start(self) -> float:
        """The first knot."""
        return float(self.knots[0])

    @property
    def stop(self) -> float:
        """The last knot."""
        return float(self.knots[-1])

    @property
    def spans(self) -> Points:
        """The ``(n, 4)`` Bezier points between the knots."""
        first, last, third = self.points[:-1], self.points[1:], np.diff(self.knots) / 3
        return np.column_stack([first, first + third * self.rates[:-1], last - third * self.rates[1:], last])

    def at(self, parameters: ArrayLike) -> Points:
        """Return the points at some parameters."""
        return self._state(np.asarray(parameters, dtype=float))[0]

    def part(self, start: float, stop: float) -> Cubic:
        """Return the curve from one parameter to another, which may be lower."""
        low, high = sorted((start, stop))
        knots = np.array([low, *self.knots[(self.knots > low + 1e-9) & (self.knots < high - 1e-9)], high])
        points, rates = self._state(knots)
        return Cubic(knots, points, rates) if start < stop else Cubic(-knots[::-1], points[::-1], -rates[::-1])

    def swept(self, pole: complex) -> float:
        """Return the area that a ray from `pole` sweeps, anticlockwise, as it follows the curve."""
        nodes, weights = np.polynomial.legendre.leggauss(3)
        widths = np.diff(self.knots)[:, None] / 2
        points, rates = self._state(self.knots[:-1, None] + widths * (nodes + 1))
        return float(np.sum(widths * weights * wedge(points - pole, rates))) / 2

    def _state(self, parameters: Floats) -> tuple[Points, Points]:
        span = np.clip(np.searchsorted(self.knots, parameters) - 1, 0, len(self.knots) - 2)
        width = self.knots[span + 1] - self.knots[span]
        ends = self.points[span], self.points[span + 1], width * self.rates[span], width * self.rates[span + 1]
        points, rates = hermite(*ends, (parameters - self.knots[span]) / width)
        return points, rates / width


Curve = Arc | Cubic


def ends(curve: Curve) -> Points:
    """Return the first and the last point."""
    return curve.points[[0, -1]] if isinstance(curve, Cubic) else curve.at([curve.start, curve.stop])


def shifted(curve: Curve, shift: complex) -> Curve:
    """Return a curve moved without turning."""
    if isinstance(curve, Cubic):
        return replace(curve, points=curve.points + shift)
    return replace(curve, conic=replace(curve.conic, origin=curve.conic.origin + shift))


def chains(curves: Sequence[Curve], tolerance: float) -> list[list[Curve]]:
    """Split curves, in their order, wherever one does not start at the end of the one before."""
    found: list[list[Curve]] = []
    for curve in curves:
        if not found or abs(ends(found[-1][-1])[1] - ends(curve)[0]) > tolerance:
            found.append([])
        found[-1].append(curve)
    return found


def enclosed_area(edges: Sequence[Curve]) -> float:
    """Return the area on the left of curves, in any order, that close up into loops."""
    pole = complex(edges[0].at(edges[0].start)) if edges else 0
    return math.fsum(edge.swept(pole) for edge in edges)


def stations(curve: Curve, sag: float) -> Floats:
    """Return parameters, from start to stop, whose chords stay within `sag` of the curve."""
    knots = curve.knots
    points = curve.at(knots)
    chords = np.diff(points)
    probes = curve.at(knots[:-1] + np.diff(knots) * [[0.25], [0.5], [0.75]]) - points[:-1]
    heights = np.abs(wedge(chords, probes)).max(axis=0) / np.maximum(np.abs(chords), 1e-300)
    counts = np.where(heights > sag, np.ceil(1.5 * np.sqrt(heights / sag)), 1)
    return np.interp(np.arange(counts.sum() + 1), np.append(0, counts.cumsum()), knots)


def chords(curve: Curve, sag: float) -> Points:
    """Return a polyline that stays within `sag` of the curve."""
    return curve.at(stations(curve, sag))


def distance(point: complex, polyline: Points) -> float:
    """Return how far a point is from a polyline."""
    return segment_distance(point, polyline[:-1], polyline[1:])
