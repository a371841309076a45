"""Follow a linkage from its drawn position along a path of inputs, to find where it locks and where it folds.

The path is cut into intervals, which are divided until no link turns far in one and no margin changes much. They
therefore shrink as a singularity comes near, and cannot step over it. What is learnt then solves any batch of places.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...errors import CheckError, InputError
from ...numerics.jets import Jet
from ...numerics.piecewise import Piecewise, chebyshev_nodes
from ...numerics.plane.points import Points
from ...values import Booleans, Floats
from .change_points import Bridge, bridge_at, can_keep_branch
from .freedoms import link_words, links_at
from .path import Path
from .posture import SINGULAR, Posture
from .structure import Step, Structure

_SPACING = 2 * math.pi / 512  # between samples at first, in radians or sizes
_MOST_TURN = 0.3  # radians that a link turns from the middle of an interval
_MOST_CHANGE = 0.4  # share by which a margin differs from that in the middle of an interval
_NOISE = 1e-12  # of a margin
_NARROWEST, _PARTS = 1e-11, 8  # an interval; and into how many one is divided
_NEWTON_REACH = 0.8  # how far ahead of its last solution Newton's method is tried
_MOST_SAMPLES = 4096  # at a time
_DEAD = 1e-4  # the margin under which a group is to blame for a lock
_JUMP = 0.01  # radians: a link that turns more at a lock has lost its place
_SAME_FOLD = 1e-3  # singularities that are closer together count as one


class Lock(NamedTuple):
    """The last `place` that is clear of the singularity at which some `links` stop the motion."""

    place: float
    links: tuple[str, ...]


class Track:
    """A linkage's motion along a path, as far as it has been followed.

    Attributes
    ----------
    end
        The furthest place that it is known to reach.
    lock
        Why it goes no further, once that is known.
    folds
        The places of the change points that it has passed.
    """

    def __init__(self, structure: Structure, path: Path, through_folds: bool) -> None:
        self.structure, self.path, self._through_folds = structure, path, through_folds
        self.end, self.folds = 0.0, list[float]()
        self.lock: Lock | None = None
        # One input's many steps are interpolated to full precision. Several inputs are sampled at each of theirs.
        self._degree = 8 if len(structure.drawing.turning) == 1 else 2
        self._steps, self._last = structure.steps, np.zeros((structure.unknowns, 1))
        self._stretches: list[tuple[float, Sequence[Step] | Bridge]] = [(0.0, self._steps)]
        self._table = Piecewise.constant(0.0, self._last, self._degree)
        self._clear = 0.0  # the last place at which no group is singular
        self._examined = -math.inf  # up to here, singularities have been looked at

    def follow(self, stop: float) -> None:
        """Go on to a place, or until the linkage locks.

        Raises
        ------
        InputError
            If a link that is redundant in the drawn position does not stay so.
        """
        count = math.ceil(max(stop - self.end, 0) / (self._degree * _SPACING))
        knots = np.union1d(np.linspace(self.end, stop, count + 1), self.path.corners)
        horizon = math.inf
        with np.errstate(all="ignore"):
            while self.end < stop and not self.lock:
                knots = knots[np.searchsorted(knots, self.end, side="right") :]
                if len(finer := self._advance(self._window(knots, horizon))):
                    knots, horizon = np.union1d(knots, finer), finer[-1]

    def postures(self, places: Floats, inputs: Sequence[Jet]) -> Iterator[tuple[Booleans, Posture]]:
        """Yield some of the places and their posture, until all from 0 to `end` are covered.

        `inputs` are those at the places, with any rates.
        """
        stops = [*(start for start, _ in self._stretches[1:]), self.end]
        for (start, solver), stop in zip(self._stretches, stops, strict=True):
            if not (within := (start <= places) & (places <= stop)).any():
                continue
            rows = slice(None) if within.all() else within
            own = [Jet([term[rows] for term in each.terms]) for each in inputs]
            if isinstance(solver, Bridge):
                yield within, solver.posture(self.path.progress(places[rows], own), own)
                continue
            guess = self._table.at(places[rows]) if self.structure.unknowns else self._last
            posture = self.structure.solve(solver, own, guess, with_margins=len(own[0].terms) > 1)
            if np.isnan(posture.coordinates).any():
                raise CheckError("the loops could not be closed: the linkage is too near to a singularity")
            yield within, posture

    @property
    def _narrowest(self) -> float:
        return _NARROWEST * max(self.end, 1)

    def _window(self, knots: Floats, horizon: float) -> Floats:
        """Return the knots to try next, from `end` on. Newton's method looks no further than the last trouble."""
        count = min(_MOST_SAMPLES, self.structure.batch) // (self._degree + 1)
        if self.structure.unknowns:
            furthest = min(self.end + _NEWTON_REACH, horizon if horizon > self.end else math.inf)
            count = min(count, int(np.searchsorted(knots, furthest, side="right")))
        return np.append(self.end, knots[: max(count, 1)])

    def _advance(self, knots: Floats) -> Floats:
        """Accept the first intervals between some knots that are fine enough. Return knots that divide the others."""
        places = knots[:-1, None] + np.diff(knots)[:, None] * (1 + chebyshev_nodes(self._degree)) / 2
        places[:, -1] = knots[1:]
        posture = self._solve(places.ravel())
        closed = np.asarray(self.structure.closes(posture).reshape(places.shape).all(axis=1))
        margins = posture.margin_rows().reshape(-1, *places.shape)
        fine = closed & _steady(posture.turn_rows().reshape(-1, *places.shape), margins)
        clear = np.asarray((margins > SINGULAR).all(axis=0))
        if passed := _leading(fine & (clear.all(axis=1) | (knots[:-1] < self._examined))):
            self._accept(places[:passed], posture.coordinates.reshape(-1, *places.shape)[:, :passed], clear[:passed])
        if passed < len(places):
            if fine[passed]:
                self._examine(places[passed])
            elif knots[passed + 1] - knots[passed] < self._narrowest:
                self._stall(places[passed])
            else:
                coarse = np.flatnonzero(~fine[: _leading(closed) + 1])
                parts = knots[coarse, None] + np.diff(knots)[coarse, None] * np.arange(1, _PARTS) / _PARTS
                return np.append(parts, knots[coarse[-1] + 1])
        return np.zeros(0)

    def _solve(self, places: Floats) -> Posture:
        return self.structure.solve(self._steps, self.path.at(places), self._last)

    def _accept(self, places: Floats, coordinates: Floats, clear: Booleans) -> None:
        """Move `end` past some intervals, and add what Newton's method found in them to the table."""
        self.end, self._clear = float(places[-1, -1]), float(places[clear].max(initial=self._clear))
        if self.structure.unknowns:
            angles = coordinates[2::3]  # whole turns may have crept in
            angles[:] = np.unwrap(angles.reshape(len(angles), -1)).reshape(angles.shape)
            self._table = self._table.followed_by(Piecewise.through(places, coordinates))
            self._last = coordinates[:, -1, -1:]

    def _examine(self, places: Floats) -> None:
        """At a singularity, note a change point and cross it if need be. Anything else is left to `_stall`."""
        self._examined = self.end + _SAME_FOLD
        bridge = self._bridge()
        if bridge and (self._through_folds or not can_keep_branch(bridge, self._steps, self.path)):
            self._cross(bridge)
        elif self._through_folds and len(self.path.corners) > 1:
            self._stall(places)  # a corner may hide a change point, so going on in this branch could be wrong

    def _stall(self, places: Floats) -> None:
        """Cross the singularity that stops the intervals, or else lock. `places` are those that were tried last."""
        if bridge := self._bridge():
            return self._cross(bridge)
        posture = self._solve(np.append(places, self.end + _SAME_FOLD))
        for group, margins in zip(posture.margins, posture.margin_rows(), strict=True):
            if not margins.min() > _DEAD:
                return self._lock_at(group.links)
        worst = self.structure.constraints[self.structure.gapes(posture)[:, -1].argmax()]
        links = links_at([worst], posture)
        if self.structure.redundant and worst.drive is None:
            raise InputError(f"too few freedoms: the joints of {link_words(links)} close as drawn, but bind in motion")
        return self._lock_at(tuple(links))  # as when a cylinder has no length left

    def _lock_at(self, links: tuple[str, ...]) -> None:
        """End the track. The intervals stop just short of the dead point, so it is added if the loops close there."""
        self.lock = Lock(self._clear, links)
        beyond = self.end + _PARTS * self._narrowest
        posture = self._solve(np.array([self.end, beyond]))
        if self.structure.closes(posture).all() and np.abs(np.diff(posture.turn_rows())).max() < _JUMP:
            self.end = beyond

    def _bridge(self) -> Bridge | None:
        """Look for a change point at `end`, and note it."""
        bridge = bridge_at(self.end, self.structure, self._steps, self.path, self._table.at)
        if bridge and bridge.fold > max(self.folds, default=-math.inf) + _SAME_FOLD:
            self.folds.append(bridge.fold)
        return bridge

    def _cross(self, bridge: Bridge) -> None:
        start = max(bridge.middle - bridge.reach, self._stretches[-1][0])
        self.end = self._clear = bridge.middle + bridge.reach
        self._steps, self._last = bridge.steps, bridge.coordinates
        self._stretches += [(start, bridge), (self.end, self._steps)]
        self._table = self._table.followed_by(Piecewise.constant(self.end, self._last, self._degree))


def _steady(turns: Points, margins: Floats) -> Booleans:
    """Tell in which intervals all stay near their middle values. Both are ``(things, intervals, samples)``."""
    middle = [turns.shape[2] // 2]
    slow = np.abs(turns - turns[..., middle]) < _MOST_TURN
    even = np.abs(margins - margins[..., middle]) < _MOST_CHANGE * np.abs(margins[..., middle]) + _NOISE
    return np.asarray(slow.all(axis=(0, 2)) & even.all(axis=(0, 2)))


def _leading(flags: Booleans) -> int:
    """Return how many flags are true before the first that is not."""
    return int(np.append(flags, False).argmin())
