"""Find the dimensions with which a layout meets a requirement best.

The search sees only a few poses, most on the requirement's corners and rims, and is made by scipy's SLSQP: each margin
at those poses is a constraint. Descent and then a proof judge the result. If they find a pose that fails sooner, that
pose joins the others and the search goes on.

The numbers that vary are *shares*, from 0 at the low end of each range to 1 at its high end.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError, KinSynError, importing
from ..model.colliders import Hardware
from ..model.family import Fittings, Layout
from ..model.limits import CONDITIONING, Limit, Range
from ..model.manipulator import Manipulator
from ..numerics.descent import descend
from ..values import Floats, Triple, as_length, as_number, as_numbers, as_triple, unknown_name
from .collisions import home_extent
from .demands import find_demands
from .duty import Duty
from .requirement import Requirement, Trial
from .sizing_motors import MOST_SHARE, MotorWatch
from .verdict import MOST_SCALE, Verdict, check_reach, first_failure, rims, with_demands

RESERVE = 1.02
"""The scale that is kept while anything else is sought, so that rounding the dimensions does not fail the proof."""

_PROOF_BUDGET = 700_000
_ROUNDS = 4

_TIGHTEST = 12  # how many margins are followed between the search's poses

# A proof is defied by a gap or a determinant that is nearly nothing in many poses at once, and by a leg that is nearly
# in line. So the search spares some.
_SPARE = {Limit.COLLISION: 0.001, Limit.TYPE_2: 0.1, Limit.STRETCHED: 0.005, Limit.FOLDED: 0.005}
_SPARE_CLEARANCE = 0.014  # of the size

_Room = Callable[[Floats, float], Floats]


class Goal(Enum):
    """What is sought. All but the first only among the designs that meet the requirement."""

    SCALE = "Greatest scale"
    SIZE = "Smallest machine"
    CONDITIONING = "Best conditioning"


class Candidate(NamedTuple):
    """The ``(n,)`` `shares` of a design, and its `merit`, of which more is better.

    That is first its scale up to 1, as far as it is known and less if a motor is over a rating, and then
    how well it serves the goal.
    """

    shares: tuple[float, ...]
    merit: tuple[float, float]


class Sized(NamedTuple):
    """A design that has been put to the proof, in plain values.

    Attributes
    ----------
    values
        Of the numbers that varied, in millimetres and degrees.
    verdict
    diameter, height
        Of the upright cylinder that holds its parts at home.
    """

    values: dict[str, float]
    verdict: Verdict
    diameter: float
    height: float

    @property
    def taken(self) -> float:
        """The most that its motors take of any rating. It is infinite if that is not known."""
        tightest = self.verdict.demands.tightest if self.verdict.demands else None
        return math.inf if tightest is None or math.isnan(tightest.amount) else tightest.amount / 100


@dataclass(frozen=True)
class Sizing:
    """A `layout` whose numbers in `vary` may take any value in their ranges, in millimetres and degrees.

    Attributes
    ----------
    requirement, layout, vary, goal
    footprint
        The greatest diameter of the machine from above, at home.
    least_conditioning
        To keep at the search's poses. The greatest scale is often had close to a singularity.
    fittings
    stays_at
        Where the region's centre is in the base frame, if it does not follow home.
    """

    requirement: Requirement
    layout: Layout
    vary: Mapping[str, Range]
    goal: Goal = Goal.SCALE
    footprint: float | None = None
    least_conditioning: float | None = None
    fittings: Fittings = field(default_factory=Fittings)
    stays_at: Triple | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.vary, Mapping) or not self.vary:
            raise InputError("vary: expected some layout numbers, each with its lowest and highest value")
        ranges = {name: as_numbers(ends, name, 2) for name, ends in self.vary.items()}
        for name, (low, high) in ranges.items():
            if name not in self.layout.numbers:
                raise unknown_name("layout number", name, self.layout.numbers)
            if low > high:
                raise InputError(f"{name}: expected the low end first, got {low:g} and {high:g}")
        object.__setattr__(self, "vary", ranges)
        if self.footprint is not None:
            as_length(self.footprint, "footprint")
        if not 0 <= as_number(self.least_conditioning or 0, "least_conditioning") < 1:
            raise InputError(f"least_conditioning: expected 0 or more and less than 1, got {self.least_conditioning:g}")

    def values(self, shares: Any) -> dict[str, float]:
        """Return the numbers that some shares stand for."""
        ends = zip(self.vary.items(), np.clip(shares, 0, 1).tolist(), strict=True)
        return {name: low + share * (high - low) for (name, (low, high)), share in ends}

    def design(self, values: Mapping[str, float]) -> Any:
        """Return the machine that has them."""
        return self.fittings.fitted(self.layout.varied(values).design())

    def trial(self, values: Mapping[str, float]) -> Trial:
        """Put that to the requirement."""
        design, asked = self.design(values), self.requirement
        if self.stays_at:
            centre = as_triple(np.subtract(self.stays_at, design.home_position), "centre")
            asked = replace(asked, region=replace(asked.region, centre=centre))
        return Trial(design, asked, self.fittings.hardware)

    def with_duty(self, duty: Duty) -> Sizing:
        """Return it with another in its requirement."""
        return replace(self, requirement=replace(self.requirement, duty=duty))

    def extent(self, machine: Manipulator) -> tuple[float, float]:
        """Return the diameter and the height of its parts at home."""
        return home_extent(machine, self.fittings.hardware or Hardware())

    @property
    def is_rated(self) -> bool:
        """Whether the motors have ratings to keep."""
        return bool(self.requirement.duty and self.requirement.duty.is_rated)

    def merit(
        self, scale: float, diameter: float, height: float, conditioning: float, taken: float
    ) -> tuple[float, float]:
        """Rank a design, whose motors have `taken` some share of a rating. One that is too wide comes last."""
        if self.footprint and diameter > self.footprint * (1 + 1e-9):
            return -diameter / self.footprint, 0.0
        served = {Goal.SCALE: scale, Goal.SIZE: -_bulk(diameter, height), Goal.CONDITIONING: conditioning}
        kept = conditioning / self.least_conditioning / 0.95 if self.least_conditioning else 1.0
        return min(scale, 1.0) * min(0.5 + kept / 2, 1.0) * (0.5 + 0.5 / max(taken, 1.0)), served[self.goal]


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


def merit_of(sizing: Sizing, sized: Sized) -> tuple[float, float]:
    """Rank it by what is proved of its reach, and by what is found of its motors."""
    taken = sized.taken if sizing.is_rated else 0.0
    conditioning = next((each.amount for each in sized.verdict.margins if each.cause == CONDITIONING), 0.0)
    return sizing.merit(sized.verdict.proved, sized.diameter, sized.height, conditioning, taken)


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
        shares, scale = self._maximised(self.room, shares, start, [*bounds, (0.001, most)])
        if self._motors and scale >= 1:
            return self._within_ratings(self._motors, shares, bounds, min(scale, RESERVE))
        return shares if seeks_scale or scale < RESERVE else self._serving_goal(self.room, shares, bounds, RESERVE)

    def _serving_goal(self, room: _Room, shares: Floats, bounds: list[Range], scale: float) -> Floats:
        """Seek the goal while there is `room`, from a design that has it at some `scale`."""
        if self._sizing.goal is Goal.SCALE:
            return self._maximised(room, shares, scale, [*bounds, (scale, 100)])[0]
        served = self._conditionings if self._sizing.goal is Goal.CONDITIONING else self._smallness
        unit = abs(start := float(served(shares).min())) or 1.0

        def goal_room(shares: Floats, least: float) -> Floats:
            return np.concatenate([room(shares, scale), served(shares) / unit - least])

        return self._maximised(goal_room, shares, start / unit, [*bounds, (-100, 100)])[0]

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
                    shares = self._maximised(lambda each, ease: room(each, scale, ease), shares, start, easing)[0]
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
        return -np.array([_bulk(*self._sizing.extent(self._trial(tuple(shares)).machine))])

    def _maximised(self, room: _Room, shares: Floats, last: float, bounds: list[Range]) -> tuple[Floats, float]:
        """Make the last variable as great as there is room for. Return the best that was seen to have room."""
        with importing("sizing needs scipy"):
            from scipy.optimize import minimize

        best, shape = (-math.inf, -math.inf, shares), [0]

        def constraints(variables: Floats) -> Floats:
            nonlocal best
            try:
                rooms = np.nan_to_num(room(variables[:-1], variables[-1]), nan=-1.0, posinf=1.0)
            except KinSynError:  # it is no machine
                return np.full(shape[0], -1.0)
            best, shape[0] = (
                max(best, (min(rooms.min(), -1e-4), variables[-1], variables[:-1].copy()), key=lambda each: each[:2]),
                len(rooms),
            )
            return np.asarray(rooms)

        start, slope = np.append(shares, last), -0.3 / max(abs(last), 0.3) * np.eye(len(bounds))[-1]
        if len(constraints(start)):
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", RuntimeWarning)  # that it has clipped a step to the bounds
                minimize(
                    lambda variables: (slope @ variables, slope.copy()),
                    start,
                    jac=True,
                    method="SLSQP",
                    bounds=bounds,
                    constraints={"type": "ineq", "fun": constraints},
                    options={"maxiter": 30, "ftol": 2e-6, "eps": 1e-5},
                )
        return np.clip(best[2], *np.transpose(bounds[:-1])), best[1]


def _bulk(diameter: float, height: float) -> float:
    """Return a length that grows with a cylinder's volume or, if it is flat, with its area."""
    return float(np.cbrt(diameter**2 * (height or diameter)))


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
