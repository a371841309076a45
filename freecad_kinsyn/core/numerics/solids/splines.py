"""Quintic splines through traced points, in space and in the charts of the surfaces they lie on."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...errors import CheckError
from ...values import Floats, Integers, dot
from ..graph import groups
from .lifted import System
from .surfaces import Atlas
from .tracing import Arc

_MOST_SPANS = 20_000
_NUDGE = 1e-3  # of a span, for the rates of the parameters


def bernstein(degree: int, places: ArrayLike) -> Floats:
    """Return the matrices that take a span's Bezier points to its points and to its rates at places from 0 to 1."""
    at, powers = np.asarray(places, dtype=float)[:, None], np.arange(degree + 1)
    counts = [[(-1) ** (i + j) * math.comb(degree, i) * math.comb(i, j) for j in powers] for i in powers]
    return np.array([at**powers @ counts, powers * at ** np.maximum(powers - 1, 0) @ counts], dtype=float)


_INNER = [0.36, 0.64]
_PROBES = bernstein(5, [0.16, 0.5, 0.84])[0]
# From the points at both ends, the rates there and the inner points, to Bezier points.
_CUBIC = np.linalg.inv(bernstein(3, [0, 1]).reshape(4, 4))
_QUINTIC = np.linalg.inv(np.vstack([*bernstein(5, [0, 1]), bernstein(5, _INNER)[0]]))
_GUESS = bernstein(3, [*_INNER, 0.5])[0] @ _CUBIC


@dataclass(frozen=True, eq=False)
class Spline:
    """Bezier `spans`, shape ``(n, degree + 1, d)``, that join smoothly at ``(n + 1,)`` `knots`."""

    knots: Floats
    spans: Floats

    @property
    def degree(self) -> int:
        """Of each span."""
        return len(self.spans[0]) - 1

    @property
    def ends(self) -> Floats:
        """The first and the last point."""
        return self.spans[[0, -1], [0, -1]]

    @property
    def poles(self) -> Floats:
        """The poles of the same curve as a B-spline whose inner knots count one less than the degree."""
        return np.vstack([self.spans[0, 0], *self.spans[:, 1:-1], self.spans[-1, -1]])

    @property
    def multiplicities(self) -> list[int]:
        """How often each knot counts in that B-spline."""
        return [self.degree + 1, *[self.degree - 1] * (len(self.spans) - 1), self.degree + 1]

    def points(self, count: int) -> Floats:
        """Return `count` points along each span, and the last."""
        inner = bernstein(self.degree, np.arange(count) / count)[0] @ self.spans
        return np.vstack([*inner, self.spans[-1, -1]])

    def part(self, start: float, stop: float) -> Spline:
        """Return the same curve between two parameters."""
        margin, evenly = 1e-9 * (stop - start), np.linspace(0, 1, self.degree + 1)
        knots = np.array([start, *self.knots[(self.knots > start + margin) & (self.knots < stop - margin)], stop])
        spans = np.searchsorted(self.knots, (knots[:-1] + knots[1:]) / 2) - 1
        places = (knots[:-1] - self.knots[spans])[:, None] + np.diff(knots)[:, None] * evenly
        shares = places / np.diff(self.knots)[spans, None]
        points = bernstein(self.degree, shares.ravel())[0].reshape(*shares.shape, -1) @ self.spans[spans]
        return Spline(knots, np.linalg.inv(bernstein(self.degree, evenly)[0]) @ points)


@dataclass(frozen=True, eq=False)
class Fit:
    """A curve in space, its images in two charts, and the largest gap found between them."""

    curve: Spline
    images: tuple[Spline, Spline]
    gap: float


def fit(arcs: Sequence[Arc], system: System, atlas: Atlas, charts: Integers, tolerances: Floats) -> list[Fit]:
    """Halve the spans of arcs until each arc's spline in space and those in its ``(n, 2)`` charts agree."""
    owners = np.repeat(np.arange(len(arcs)), [len(arc.states) - 1 for arc in arcs])
    pairs = np.array([arc.pair for arc in arcs])
    nodes = np.stack([np.vstack([arc.states for arc in arcs]), np.vstack([arc.tangents for arc in arcs])], axis=1)
    firsts = np.arange(len(owners)) + owners
    ends = np.stack([nodes[firsts], nodes[firsts + 1]], axis=2)  # span, state or tangent, end, coordinate
    places, width = np.arange(len(owners), dtype=float), 1.0
    settled = []
    while len(owners):
        if len(owners) > _MOST_SPANS or width < 1e-6:
            raise CheckError("an edge could not be fitted with a spline")
        chords = ends[:, 0, 1] - ends[:, 0, 0]
        lengths = np.sqrt(dot(chords, chords)) * (1 + (1 - dot(ends[:, 1, 0], ends[:, 1, 1])) / 12)  # as of circles
        rates = ends[:, 1] * lengths[:, None, None]
        guesses = (_GUESS @ np.hstack([ends[:, 0], rates])).reshape(-1, 5)
        normals = (chords / lengths[:, None]).repeat(3, axis=0)
        states, tangents, arrived = system.project(guesses, pairs[owners].repeat(3, axis=0), normals)
        if not arrived.all():
            raise CheckError("an edge could not be fitted with a spline")
        states, tangents = states.reshape(-1, 3, 5), tangents.reshape(-1, 3, 5)
        curve = _QUINTIC @ np.hstack([ends[:, 0], rates, states[:, :2]])[..., :3]

        nudge = _NUDGE * rates
        samples = np.hstack([ends[:, 0] + each * nudge for each in (0, 1, -1, 2, -2)] + [states[:, :2]])
        images, gaps = [], np.zeros(len(owners))
        for side in (0, 1):
            which = charts[owners, side]
            flat = atlas.chart(which, samples[..., :3], samples[..., 3 + side] / system.lever)
            slopes = (8 * (flat[:, 2:4] - flat[:, 4:6]) - (flat[:, 6:8] - flat[:, 8:10])) / (12 * _NUDGE)
            images.append(_QUINTIC @ np.hstack([flat[:, :2], slopes, flat[:, 10:]]))
            misses = atlas.at(which, _PROBES @ images[-1])[0] - _PROBES @ curve
            gaps = np.maximum(gaps, np.sqrt(dot(misses, misses).max(axis=1)))
        fine = gaps <= tolerances[owners]
        settled.append([each[fine] for each in (places, owners, lengths, gaps, curve, *images)])

        middles, width = np.stack([states[~fine, 2], tangents[~fine, 2]], axis=1), width / 2
        halves = (ends[~fine, :, 0], middles), (middles, ends[~fine, :, 1])
        ends = np.concatenate([np.stack(half, axis=2) for half in halves])
        places, owners = np.concatenate([places[~fine], places[~fine] + width]), np.tile(owners[~fine], 2)

    columns = [np.concatenate(column) for column in zip(*settled, strict=True)]
    owners, lengths, gaps, *spans = (column[columns[0].argsort()] for column in columns[1:])
    fits = []
    for rows in groups(owners):
        knots = np.concatenate([[0.0], np.cumsum(lengths[rows])])
        curve, first, second = (Spline(knots, each[rows]) for each in spans)
        fits.append(Fit(curve, (first, second), float(gaps[rows].max())))
    return fits
