"""Does a machine meet a requirement, by how much, and where is it worst off?

Sampling finds a scale at which a pose fails. A proof is then tried just under that, and either holds or finds a pose
that fails sooner. If it is too hard, a lower scale is proved, and then others between the two.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..model.limits import COLLISION, CONDITIONING, NO_FREEDOM, Cause
from ..model.manipulator import Posed
from ..model.pose_sets import Chart
from ..numerics.descent import descend
from ..values import Floats, as_number
from .demands import Demands, find_demands
from .proof import prove
from .requirement import Trial

BUDGET = 2_000_000
"""Boxes, for a whole check."""

BRACKET = 1.008
"""The ratio of the refuted scale to the proved one, unless the budget ends first."""

MOST_SCALE = 1000.0

_NEAR_ENOUGH = 1.02  # the ratio of a scale that was too hard to prove to a proved one, at which the search ends
_STEPS: Floats = np.power(0.5, np.arange(7))
_NEIGHBOURS = "gap within a leg"


class Outcome(Enum):
    """What is known of a requirement. An estimate is never more than `UNDECIDED` in its favour."""

    MET = "met"
    NOT_MET = "not met"
    UNDECIDED = "undecided"


class Worst(NamedTuple):
    """The least `amount` that sampling and descent find of one `kind` of margin, in its `unit`: "mm", "deg" or none."""

    kind: str
    amount: float
    unit: str
    cause: Cause


class Failure(NamedTuple):
    """A `place` that fails, and the least `scale` that holds it."""

    place: Floats
    scale: float


@dataclass(frozen=True, eq=False)
class Verdict:
    """The answer for one requirement, in plain values that can be sent to another process.

    Attributes
    ----------
    reach
        Whether every pose can be taken, whatever the motors' ratings.
    proved, refuted
        That is proved to be met at the one scale, and has a failing pose at the other, which may be infinite.
    position, rotation, cause
        What ends the scale, and the requirement's pose that is worst off by that. If it is not met, that pose fails.
    margins
    boxes
        How many the proofs took.
    failure
        At the refuted scale.
    demands
        Those of the requirement's duty, which are searched for and not proved.
    """

    reach: Outcome
    proved: float
    refuted: float
    position: list[float]
    rotation: list[list[float]]
    cause: Cause
    margins: list[Worst]
    boxes: int = 0
    failure: Failure | None = None
    demands: Demands | None = None

    @property
    def outcome(self) -> Outcome:
        """That of the reach, unless a motor is over a rating, or its share of one is not known."""
        if not (self.demands and self.demands.fault and (tightest := self.demands.tightest)):
            return self.reach
        return Outcome.UNDECIDED if math.isnan(tightest.amount) else Outcome.NOT_MET

    @property
    def worst(self) -> tuple[str, list[float], list[list[float]]]:
        """The cause, the position and the rotation of a motor's fault, or else of what ends the scale."""
        if self.demands and self.demands.fault and (tightest := self.demands.tightest):
            return self.demands.fault, tightest.position, tightest.rotation
        return str(self.cause), self.position, self.rotation


def estimate(trial: Trial) -> Verdict:
    """Judge by sampling alone, which proves nothing. A failing pose that it finds is a true one."""
    return impossible(trial) or _verdict(trial, 0.0, first_failure(trial), 0)


def check(trial: Trial, budget: int = BUDGET, poll: Callable[[], None] = lambda: None, least: float = 0.0) -> Verdict:
    """Do `check_reach`, and search for the demands of any duty."""
    return with_demands(trial, check_reach(trial, budget, poll, least), poll)


def with_demands(trial: Trial, verdict: Verdict, poll: Callable[[], None] = lambda: None) -> Verdict:
    """Add those to a verdict on the reach."""
    return replace(verdict, demands=find_demands(trial, verdict.reach is Outcome.MET, poll))


def check_reach(trial: Trial, budget: int, poll: Callable[[], None], least: float = 0.0) -> Verdict:
    """Bracket the scale by proofs and failing poses, or stop once it is refuted at the `least` that is of interest.

    `poll` is called now and then, and may raise.
    """
    if not (as_number(budget, "budget", 1e12).is_integer() and budget > 0):
        raise InputError(f"budget: expected a positive whole number of boxes, got {budget!r}")
    if verdict := impossible(trial):
        return verdict
    failure, spent, proved, too_hard = first_failure(trial), 0, 0.0, math.inf
    while (refuted := failure.scale if failure else math.inf) > least and spent < budget:
        if proved and min(refuted, too_hard) < _NEAR_ENOUGH * proved:
            break
        ceiling = min(refuted, _most_scale(trial) * BRACKET)
        scale = (proved * min(ceiling, too_hard) ** 3) ** 0.25 if proved else _next_scale(ceiling, too_hard)
        proof = prove(trial, scale, (budget - spent) // (3 if proved else 2) + 1, poll)
        spent += proof.boxes
        if proof.holds and ceiling < too_hard and not proved:
            return _verdict(trial, scale, failure, spent)
        if proof.holds:
            proved = scale
        elif proof.failing is None:
            too_hard = scale
        else:
            failure = _along(trial, proof.failing[None], trial.requirement.chart.scales(proof.failing[None]))
    return _verdict(trial, proved, failure, spent)


def scale_words(proved: float, refuted: float) -> str:
    """Describe a bracket. Each end is rounded away from the other, so that it stays true."""
    if not refuted:
        return "0, since it fails however small it is made"
    known = [f"proved at {math.floor(1000 * proved + 1e-9) / 1000:.3f}"] * (proved > 0)
    known += (
        [f"fails at {math.ceil(1000 * refuted - 1e-9) / 1000:.3f}"] if math.isfinite(refuted) else ["no pose fails"]
    )
    return ", ".join(known)


def first_failure(trial: Trial, places: Floats | None = None) -> Failure | None:
    """Go out along the rays through some places at scale 1, by default the corners and rims, until a pose fails."""
    chart = trial.requirement.chart
    if trial.fails(centre := np.zeros(len(chart.free))):
        return Failure(centre, 0.0)
    places, scale = (sample(trial) if places is None else places), 1.0
    while chart.free and scale <= 2 * _most_scale(trial):
        if (fails := trial.fails(rays := chart.scaled(places, scale))).any():
            return _along(trial, rays[fails], chart.scales(rays[fails]))
        scale *= 1.6
    return None


def sample(trial: Trial) -> Floats:
    """Return the corners and rims of a requirement, and some places between."""
    return np.vstack([rims(trial.requirement.chart), trial.requirement.chart.scattered(48)])


def rims(chart: Chart) -> Floats:
    """Return the corners and rims alone. A twelfth of a turn suits both boxes and machines of three pairs."""
    return chart.grid(12)


def _along(trial: Trial, places: Floats, scales: Floats) -> Failure:
    """Close in on the first pose that fails on the way from the centre to any of some places that do."""
    chart, good, bad = trial.requirement.chart, 0.0, float(scales.min())
    rays, best = chart.scaled(places, 1 / scales), places[scales.argmin()]
    while bad - good > 2e-4 * bad > 1e-12:
        steps = np.linspace(good, bad, 2 + max(96 // len(rays), 1))
        fails = trial.fails(tries := chart.scaled(rays, steps[1:-1, None]))
        if (first := int(fails.any(axis=1).argmax())) or fails[0].any():
            good, bad, best, rays = (
                steps[first],
                steps[first + 1],
                tries[first, fails[first].argmax()],
                rays[fails[first]],
            )
        else:
            good = steps[-2]
    return Failure(best, float(bad) if bad > 1e-8 else 0.0)


def _next_scale(refuted: float, too_hard: float) -> float:
    """Choose where to try a proof: just under a failure, or well under what was too hard, and at 1 between."""
    ceiling, scale = (refuted, refuted / BRACKET) if refuted < too_hard else (too_hard, 0.8 * too_hard)
    return 1.0 if scale < 1 < ceiling or (too_hard == ceiling > 1) else scale


def _most_scale(trial: Trial) -> float:
    """Return the scale beyond which a requirement asks for nothing more, or nothing that matters."""
    halves = [axis.half for axis in trial.requirement.chart.axes]
    return (
        MOST_SCALE
        if any(halves[:3]) or not any(halves)
        else min(max(math.pi / min(filter(None, halves)), 1), MOST_SCALE)
    )


def impossible(trial: Trial) -> Verdict | None:
    """Return the verdict on a requirement that moves a coordinate which the machine cannot choose."""
    positions, rotations = trial.asked(sample(trial))
    if not (refused := trial.machine.asks_too_much(positions, rotations)).any():
        return None
    return Verdict(
        Outcome.NOT_MET, 0.0, 0.0, positions[refused][0].tolist(), rotations[refused][0].tolist(), NO_FREEDOM, []
    )


def _verdict(trial: Trial, proved: float, failure: Failure | None, boxes: int) -> Verdict:
    refuted, places = failure.scale if failure else math.inf, sample(trial)
    if failure:
        places = np.vstack([trial.requirement.chart.held(failure.place, 1.0), places])
    place, cause = _worst_pose(trial, failure.place if failure else None, places)
    if trial.fails(place) and refuted > (own := float(trial.requirement.chart.scales(place))):
        failure, refuted = Failure(place, own), own
    outcome = Outcome.NOT_MET if refuted <= 1 else Outcome.MET if proved >= 1 else Outcome.UNDECIDED
    state = trial.state(place)
    pose = state.positions.tolist(), state.rotations.tolist()
    return Verdict(outcome, proved, refuted, *pose, cause, _worst_margins(trial, places), boxes, failure)


def _worst_pose(trial: Trial, failing: Floats | None, places: Floats) -> tuple[Floats, Cause]:
    """Descend on the margin that ends the scale. A pose whose legs do not close has no other fault."""
    causes, numbers = trial.margins(places if failing is None else failing[None])
    closing, least = len(trial.state(places[0]).closing), numbers.min(axis=0)
    is_open = (least[:closing] < 0).any()
    column = int((least[:closing] if is_open else least).round(12).argmin())

    def margin(tries: Floats) -> Floats:
        numbers = trial.margins(tries).numbers
        return np.where((numbers[..., :closing] < 0).any(axis=-1) & (column >= closing), np.inf, numbers[..., column])

    (place,), _ = descend(margin, places[[margin(places).argmin()]], _held(trial), _STEPS)
    return place, trial.named(causes[column], place)


def _worst_margins(trial: Trial, places: Floats) -> list[Worst]:
    """Descend on the least margin of each kind, among the poses at which the legs close."""
    kinds = list(_measures(trial, trial.state(places[0])))

    def amounts(tries: Floats) -> Floats:
        measures = _measures(trial, trial.state(tries))
        return np.array([np.min(list(measures[kind].values()), axis=0) for kind in kinds])

    rows = np.arange(len(kinds))
    ends, least = descend(
        lambda tries: amounts(tries)[rows, rows], places[amounts(places).argmin(axis=1)], _held(trial), _STEPS
    )
    worst = []
    for (kind, unit), place, amount in zip(kinds, ends, least, strict=True):
        if math.isfinite(amount):
            own = _measures(trial, state := trial.state(place))[kind, unit]
            cause = min(own, key=lambda cause: round(float(own[cause]), 9))
            if cause == COLLISION:
                cause = trial.collisions.cause(trial.collisions.gaps(state).pairs[int(kind == _NEIGHBOURS)])
            worst.append(Worst(kind, float(amount), unit, cause))
    return worst


def _measures(trial: Trial, state: Posed) -> dict[tuple[str, str], dict[Cause, Floats]]:
    """Return the margins by their kind and unit. Where they mean nothing, they are infinite."""
    measures: dict[tuple[str, str], dict[Cause, Floats]] = {}
    closes = state.closes.all(axis=-1)
    for cause, margin in state.reach_margins.items():
        measures.setdefault((cause.limit.kind, "mm"), {})[cause] = margin
    for cause, margin in state.margins.items():
        unit, amount = ("mm", margin) if state.is_length(cause) else ("deg", np.degrees(margin))
        measures.setdefault((cause.limit.kind, unit), {})[cause] = np.where(closes, amount, np.inf)
    if trial.collisions:
        gaps = np.where(closes, np.moveaxis(trial.collisions.gaps(state).sizes, -1, 0), np.inf)
        measures |= {("gap between parts", "mm"): {COLLISION: gaps[0]}, (_NEIGHBOURS, "mm"): {COLLISION: gaps[1]}}
    conditioning = np.where(state.determinant * trial.side > 0, state.conditioning, 0.0)
    return measures | {("conditioning", ""): {CONDITIONING: np.where(closes, conditioning, np.inf)}}


def _held(trial: Trial) -> Callable[[Floats], Floats]:
    return lambda places: trial.requirement.chart.held(places, 1.0)
