"""Search for the dimensions that answer a `Sizing` best.

The search sees only a few poses, most on the requirement's corners and rims, and is made by scipy's SLSQP: each margin
at those poses is a constraint. Descent and then a proof judge the result. If they find a pose that fails sooner, that
pose joins the others and the search goes on.
"""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from ..errors import KinSynError
from ..model.limits import Limit, Range
from ..numerics.constrained import Room, maximised
from ..numerics.descent import descend
from ..values import Floats
from .demands import find_demands
from .requirement import Requirement, Trial
from .sizing import Goal, Sized, Sizing, bulk
from .sizing_motors import MOST_SHARE, MotorWatch
from .verdict import MOST_SCALE, check_reach, first_failure, rims, with_demands

RESERVE = 1.02
"""The scale that is kept while anything else is sought, so that rounding the dimensions does not fail the proof."""

_PROOF_BUDGET = 700_000
_ROUNDS = 4

_TIGHTEST = 12  # how many margins are followed between the search's poses

# A proof is defied by a gap or a determinant that is nearly nothing in many poses at once, and by a leg that is nearly
# in line. So the search spares some.
_SPARE = {Limit.COLLISION: 0.001, Limit.TYPE_2: 0.1, Limit.STRETCHED: 0.005, Limit.FOLDED: 0.005}
_SPARE_CLEARANCE = 0.014  # of the size


class Candidate(NamedTuple):
    """The ``(n,)`` `shares` of a design, and its `merit`, of which more is better.

    That is first its scale up to 1, as far as it is known and less if a motor is over a rating, and then
    how well it serves the goal.
    """

    shares: tuple[float, ...]
    merit: tuple[float, float]


def screened(sizing: Sizing, tries: list[tuple[float, ...]]) -> list[Candidate]:
    """Rank some starts for a search, by how little of the requirement they miss. Any that is no machine is left out.

    Raises
    ------
    KinSynError
        If none is a machine.
    """
    search, candidates, errors = _Search(sizing), list[Candidate](), []
    for shares in tries:
        try:
            if not candidates:
                search.check_duty(shares)
            candidates.append(Candidate(shares, (0.0, float(search.room(np.array(shares), 1.0).clip(-1, 0.02).mean()))))
        except KinSynError as error:
            errors.append(error)
    if not candidates:
        raise errors[0]
    return candidates


def improved(sizing: Sizing, start: tuple[float, ...], bounds: list[Range]) -> Candidate:
    """Search from some shares, within `bounds` on each."""
    search = _Search(sizing)
    return search.candidate(search.improved(np.array(start), bounds))


def proved(sizing: Sizing, start: tuple[float, ...], bounds: list[Range]) -> Sized | None:
    """Round a search's result, and put it to the proof. Search again while that finds what the search's poses miss."""
    search = _Search(sizing)
    shares = search.refined(np.array(start), bounds)
    for rounds_left in reversed(range(_ROUNDS)):
        try:
            sampled = search.scale(trial := sizing.trial(values := _rounded(sizing, shares)))
            wanted = sampled / 1.006 if sizing.goal is Goal.SCALE else min(sampled, RESERVE) / 1.015
            verdict = check_reach(
                trial, _PROOF_BUDGET, lambda: None, wanted if rounds_left and math.isfinite(wanted) else 0
            )
        except KinSynError:
            return None
        if not (rounds_left and verdict.failure and 0 < verdict.refuted <= wanted):
            break
        search.add(
            sizing.requirement.chart.scaled(verdict.failure.place, 1 / np.array([verdict.refuted, min(sampled, 9)]))
        )
        shares = search.improved(shares, bounds)
    return Sized(values, with_demands(trial, replace(verdict, failure=None)), *sizing.extent(trial.machine))


class _Search:
    """Its variables are the shares, and then the scale or whatever else is sought."""

    def __init__(self, sizing: Sizing) -> None:
        self._sizing, chart = sizing, sizing.requirement.chart
        self._places = np.vstack([rims(chart), chart.scaled(chart.scattered(24), np.linspace(0, 1, 24))])
        roomier = replace(sizing, requirement=_with_spare_clearance(sizing))
        self._trial = cache(lambda shares: roomier.trial(sizing.values(shares)))
        duty = sizing.requirement.duty
        self._motors = MotorWatch(self._trial, duty, self._places) if duty and duty.is_rated else None

    def check_duty(self, shares: tuple[float, ...]) -> None:
        """Refuse a duty that does not suit the machine."""
        if self._sizing.requirement.duty:
            find_demands(self._trial(shares), is_reached=False)

    def add(self, place: Floats) -> None:
        self._places = np.vstack([self._places, place])

    def scale(self, trial: Trial) -> float:
        return failure.scale if (failure := first_failure(trial, self._places)) else math.inf

    def room(self, shares: Floats, scale: float) -> Floats:
        """Return what must not be negative: the least margin of each cause, that of each pose, and the footprint's."""
        sizing, trial = self._sizing, self._trial(tuple(shares))
        causes, margins = trial.margins(sizing.requirement.chart.scaled(self._places, scale), within=0.03)
        margins -= [_SPARE.get(cause.limit, 0.0) for cause in causes]
        rooms = [margins.min(axis=0), margins.min(axis=1)]
        if sizing.least_conditioning:
            rooms.append(self._conditionings(shares, min(scale, 1)) - 1.02 * sizing.least_conditioning)
        if sizing.footprint:
            rooms.append(np.array([0.999 - sizing.extent(trial.machine)[0] / sizing.footprint]))
        return np.concatenate(rooms)

    def candidate(self, shares: Floats) -> Candidate:
        try:
            scale, taken = self.scale(trial := self._trial(tuple(shares))), 0.0
            if self._motors:
                taken = self._motors.look_over(shares) if scale >= 1 else math.inf
            merit = self._sizing.merit(
                scale, *self._sizing.extent(trial.machine), self._conditionings(shares).min(), taken
            )
        except KinSynError:
            merit = -math.inf, 0.0
        return Candidate(tuple(shares.tolist()), (float(merit[0]), float(merit[1])))

    def improved(self, shares: Floats, bounds: list[Range]) -> Floats:
        """Seek the scale first. Then keep the `RESERVE` of it, ease any overloaded motors, and seek the goal."""
        seeks_scale = self._sizing.goal is Goal.SCALE and not self._motors
        most = 100 if seeks_scale else 1.1 * RESERVE
        shares = np.clip(shares, *np.transpose(bounds))
        start = np.clip(self.candidate(shares).merit[seeks_scale], 0.05, most)
        shares, scale = maximised(self.room, shares, start, [*bounds, (0.001, most)])
        if self._motors and scale >= 1:
            return self._within_ratings(self._motors, shares, bounds, min(scale, RESERVE))
        return shares if seeks_scale or scale < RESERVE else self._serving_goal(self.room, shares, bounds, RESERVE)

    def _serving_goal(self, room: Room, shares: Floats, bounds: list[Range], scale: float) -> Floats:
        """Seek the goal while there is `room`, from a design that has it at some `scale`."""
        if self._sizing.goal is Goal.SCALE:
            return maximised(room, shares, scale, [*bounds, (scale, 100)])[0]
        served = self._conditionings if self._sizing.goal is Goal.CONDITIONING else self._smallness
        unit = abs(start := float(served(shares).min())) or 1.0

        def goal_room(shares: Floats, least: float) -> Floats:
            return np.concatenate([room(shares, scale), served(shares) / unit - least])

        return maximised(goal_room, shares, start / unit, [*bounds, (-100, 100)])[0]

    def _within_ratings(self, motors: MotorWatch, shares: Floats, bounds: list[Range], scale: float) -> Floats:
        """Keep a scale, and ease the motors as far as is needed. If that is enough, seek the goal."""

        def room(shares: Floats, scale: float, ease: float = -math.log(MOST_SHARE)) -> Floats:
            return np.concatenate([self.room(shares, scale), -np.log(motors.taken(shares)) - ease])

        with suppress(KinSynError):  # it is no machine, which the proof then says
            taken = motors.look_over(shares)
            for _ in range(_ROUNDS):
                if taken > MOST_SHARE:
                    start = -math.log(motors.taken(shares).max())
                    easing = [*bounds, (-10.0, -2 * math.log(MOST_SHARE))]
                    shares = maximised(lambda each, ease: room(each, scale, ease), shares, start, easing)[0]
                if motors.taken(shares).max() <= MOST_SHARE:
                    shares = self._serving_goal(room, shares, bounds, scale)
                watched = motors.taken(shares).max()
                if (taken := motors.look_over(shares)) <= 1.002 * max(watched, MOST_SHARE):
                    break
        return shares

    def refined(self, shares: Floats, bounds: list[Range]) -> Floats:
        """Search on, with the poses at which the tightest margins are least, while any of those fails sooner."""
        most = MOST_SCALE if self._sizing.goal is Goal.SCALE else RESERVE
        with suppress(KinSynError):  # it is no machine, which the proof then says
            for _ in range(_ROUNDS):
                trial = self._trial(tuple(shares))
                places, margins = self._tightest(trial, scale := min(self.scale(trial), most) / 1.002)
                is_over = self._motors and scale >= 1 and self._motors.finds_more(shares)
                if not scale or (margins.min() >= 0 and not is_over):
                    break
                self.add(places)
                shares = self.improved(shares, bounds)
        return shares

    def _tightest(self, trial: Trial, scale: float) -> tuple[Floats, Floats]:
        """Descend on each of the least margins at a scale. Return the ends, as places at scale 1, and the margins."""
        chart = self._sizing.requirement.chart

        def margins(places: Floats) -> Floats:
            return trial.margins(chart.scaled(places, scale), within=0.03).numbers

        known = margins(self._places)
        causes = known.min(axis=0).round(9).argsort(kind="stable")[:_TIGHTEST]
        return descend(
            lambda tries: margins(tries)[np.arange(len(causes)), :, causes],
            self._places[known[:, causes].argmin(axis=0)],
            partial(chart.held, scale=1.0),
            np.power(0.5, np.arange(6)),
        )

    def _conditionings(self, shares: Floats, scale: float = 1.0) -> Floats:
        return self._trial(tuple(shares)).state(self._sizing.requirement.chart.scaled(self._places, scale)).conditioning

    def _smallness(self, shares: Floats) -> Floats:
        return -np.array([bulk(*self._sizing.extent(self._trial(tuple(shares)).machine))])


def _with_spare_clearance(sizing: Sizing) -> Requirement:
    """Spare less than the layout itself has at home, since that may be all that there can be."""
    asked = sizing.requirement
    if not (trial := sizing.trial({})).collisions:
        return asked
    own = float(trial.collisions.gaps(trial.machine.home_state).sizes[0]) - asked.clearance
    return replace(
        asked,
        clearance=asked.clearance + min(_SPARE_CLEARANCE * trial.machine.size, 0.7 * own if own > 0 else math.inf),
    )


def _rounded(sizing: Sizing, shares: Floats) -> dict[str, float]:
    """Return values to four figures of their ranges' ends, as they would be drawn."""
    rounded = {}
    for (name, value), (low, high) in zip(sizing.values(shares).items(), sizing.vary.values(), strict=True):
        digits = 3 - math.floor(math.log10(max(abs(low), abs(high), 1e-3)))
        rounded[name] = min(max(round(value, digits) + 0.0, low), high)
    return rounded
