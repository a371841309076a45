"""Trace the curves on which a linkage with two inputs meets one more equation, as paths of its tool point.

Among configurations, such a curve crosses a Type 1 singularity squarely, though the tool point's path only touches it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ...errors import CheckError
from ...numerics.graph import groups, runs
from ...numerics.plane.conics import Conic, Form, recognise
from ...numerics.plane.curves import Arc, Cubic, Curve
from ...numerics.plane.implicit import check_passed, nearest_roots, trace
from ...numerics.plane.points import Points, as_points
from ...numerics.plane.track import Track
from ...values import Booleans, Floats, Integers
from .configurations import WINDOW, ConfigurationSpace, Level

SMOOTH = 1e-6
"""Of the size: how near a spline stays to the true curve."""

_EXACT = 1e-8  # of the size: how near a circle or a line is to all of a curve's points
_STRIDES = 0.3, 0.07, 0.02
_BOUNDS = 1.2 * WINDOW
_SEED_SPACING = 0.05
_REGULAR = 1e-4  # the least singular value of the gradients on a curve that can be followed
_ON_FOLD = 1e-5  # an elbow's sine
_MOST_SINGULAR_POINTS = 8  # more than these are the beads of a curve
_NUDGE = 1e-5


class Piece(NamedTuple):
    """A path of the tool point, in one branch of each elbow.

    Attributes
    ----------
    curve
        In millimetres.
    signs : (elbows,)
        The branches. That of an elbow is 0 if it is stretched or folded all along, or has no say in the curve.
    """

    curve: Curve
    signs: Integers


class Paths(NamedTuple):
    """The `pieces` of some curves, and the `points` at which the tool stands still all along one."""

    pieces: list[Piece]
    points: list[complex]


class Tracer:
    """The `System` of a level's equation, or else of the Type 2 singularities, and the closure of some `elbows`.

    It leaves out the elbows that the equation does not need. They would only repeat its curves, or make them singular.
    """

    def __init__(self, space: ConfigurationSpace, level: Level | None, whole: bool = False) -> None:
        self.space, self.level = space, level
        self.elbows = np.arange(len(space.folds)) if whole or not level else np.flatnonzero(space.needs[level.row])
        self.columns, self.gaps = np.append([0, 1], 2 + self.elbows), space.inverse.gap_rows[self.elbows]
        ends = [end for limits in space.limits for end in limits]
        self.walls = [each for each in (*space.folds, *ends) if each != level and space.known(each, self.elbows)]

    def __call__(self, unknowns: Floats) -> tuple[Floats, Floats]:
        """Return the residuals and their gradients."""
        if self.level:
            measures, gradients = self.space.linearised(self._completed(unknowns))
            residuals = np.column_stack([measures[:, self.gaps], self.level.excess(measures)])
            return residuals, gradients[:, np.append(self.gaps, self.level.row)][..., self.columns]
        count, coordinates = unknowns.shape
        shifts = _NUDGE * np.vstack([np.zeros(coordinates), np.eye(coordinates), -np.eye(coordinates)])
        measures, gradients = self.space.linearised((shifts[:, None] + unknowns).reshape(-1, coordinates))
        values = self.space.determinant(gradients).reshape(len(shifts), count)
        slopes = (values[1 : coordinates + 1] - values[coordinates + 1 :]).T / (2 * _NUDGE)
        residuals = np.column_stack([measures[:count, self.gaps], values[0]])
        return residuals, np.concatenate([gradients[:count, self.gaps], slopes[:, None]], axis=1)

    def residuals(self, configurations: Floats) -> Floats:
        """Return what is left of its own equation."""
        measures, gradients = self.space.linearised(configurations)
        return self.level.excess(measures) if self.level else self.space.determinant(gradients)

    def paths(self, guesses: Sequence[Floats] = (), excused: Callable[[Floats], Booleans] | None = None) -> Paths:
        """Return the curves, cut where they leave a range or an elbow changes its branch.

        They are sought from the space's samples, and from any `guesses` that lie close to them. Where the equations are
        singular along a curve or a surface, that must be `excused` from the elbows' sines.

        Raises
        ------
        CheckError
            If the curves cannot be resolved.
        """
        starts = np.vstack([self.space.samples, *guesses])[:, self.columns]
        if len(self.elbows):
            starts = nearest_roots(self._closure, starts)
        seeds = nearest_roots(self, starts)
        if not len(seeds := seeds[np.abs(seeds[:, :2]).max(axis=1) < _BOUNDS]):
            return Paths([], [])
        regular = np.linalg.svd(self(seeds)[1], compute_uv=False)[:, -1] > _REGULAR
        measures = self.space.measures(self._completed(seeds))
        singular = ~regular & self._wanted(measures)
        if excused:
            singular &= ~excused(measures[:, self.space.inverse.sine_rows])
        if len(_thinned(seeds[singular, :2], 0.01)) > _MOST_SINGULAR_POINTS:
            raise CheckError("two singularities coincide all along a curve")
        seeds = _thinned(seeds[regular], _SEED_SPACING)
        for stride in _STRIDES[:-1]:
            with suppress(CheckError):
                return self._follow(seeds, stride)
        return self._follow(seeds, _STRIDES[-1])

    def _completed(self, unknowns: Floats) -> Floats:
        """Return configurations, with any angle for the elbows that are left out."""
        configurations = np.ones((len(unknowns), 2 + len(self.space.folds)))
        configurations[:, self.columns] = unknowns
        return configurations

    def _closure(self, unknowns: Floats) -> tuple[Floats, Floats]:
        """Return the elbows' gaps alone, and their gradients."""
        measures, gradients = self.space.linearised(self._completed(unknowns))
        return measures[:, self.gaps], gradients[:, self.gaps][..., self.columns]

    def _wanted(self, measures: Floats) -> Booleans:
        """Tell which points count. A Type 1 curve is kept whole, so that an elbow closes in all of a cell or none."""
        return self.space.within_ranges(measures, self.elbows, SMOOTH) | (self.level in self.space.folds)

    def _follow(self, seeds: Floats, stride: float) -> Paths:
        paths, missed = trace(self, seeds, _BOUNDS, stride)
        check_passed(missed, paths, stride)
        if not paths:
            return Paths([], [])
        track = Track.of(self, paths).refined(SMOOTH / 10 * self.space.size / self.space.scale, np.inf)
        if self.walls:
            track = track.parted(self._excesses).cut(self._excesses)
        found, points = Paths([], []), self.space.positions(track.points)
        for rows in groups(track.curves):
            if self._stands_still(points[rows]):
                found.points.append(complex(points[rows].mean()))
            else:
                found.pieces.extend(self._cut_up(track, rows))
        return found

    def _stands_still(self, points: Points) -> bool:
        return bool(np.abs(points - points[0]).max() < SMOOTH * self.space.size)

    def _excesses(self, unknowns: Floats) -> Floats:
        """Return the walls' values, without the rounding errors of one that a curve runs along."""
        measures = self.space.measures(self._completed(unknowns.reshape(-1, len(self.columns))))
        excesses = np.stack([wall.excess(measures) for wall in self.walls], axis=-1)
        return np.where(np.abs(excesses) < 1e-11, 0, excesses).reshape(*unknowns.shape[:-1], -1)

    def _cut_up(self, track: Track, rows: Integers) -> Iterator[Piece]:
        """Yield the pieces of the traced curve that some rows of a track hold."""
        space, points = self.space, self.space.positions(track.points[rows])
        measures = space.measures(self._completed(track.at(rows[:-1], 0.5)[0]))
        within = self._wanted(measures)
        sines = measures[:, space.inverse.sine_rows]
        bent = np.isin(np.arange(len(space.folds)), self.elbows) & (np.abs(sines).max(axis=0) > _ON_FOLD)
        signs = np.where(sines > 0, 1, -1) * bent
        conic = _line_or_circle(recognise(points, _EXACT * space.size))
        knots, rates = np.append(0, track.lengths(rows[:-1]).cumsum()), space.scale * as_points(track.tangents[rows])
        for branches in {tuple(each): each for each in signs[within]}.values():
            for run in runs(within & (signs == branches).all(axis=1)):
                own = slice(run[0], run[-1] + 2)
                if not self._stands_still(points[own]):
                    curve = Arc.through(conic, points[own]) if conic else Cubic(knots[own], points[own], rates[own])
                    yield Piece(curve, branches)


def _line_or_circle(conic: Conic | None) -> Conic | None:
    return conic if conic and conic.form in (Form.LINE, Form.CIRCLE) else None


def _thinned(points: Floats, spacing: float) -> Floats:
    """Return one of the points in each cell of a lattice."""
    return points[np.unique(np.round(points / spacing), axis=0, return_index=True)[1]] if len(points) else points
