"""The worst that a requirement's duty asks of the motors, and the tool's worst error and stiffness.

Each figure is searched for: it is the worst at a sample of poses, and then on a descent from the worst for each motor.
None is proved, and all mean something only if every pose is within reach and on one side of the singularities.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..model.bodies import STANDARD_GRAVITY, Inertia, Model, masses_by_link, role_of
from ..model.manipulator import Freedoms
from ..numerics.descent import descend
from ..values import Floats
from .duty import Duty
from .loads.accuracy import STIFFNESS, Accuracy
from .loads.case import LoadCase
from .loads.extremes import extremes, resting
from .loads.motors import CONTINUOUS, Motor
from .requirement import Trial

SHARE = "%"
"""The unit of how much of a rating is taken."""

NEAR_SINGULARITY = "too near a singularity for forces"

_STEPS: Floats = np.power(0.5, np.arange(1, 8))
_SCATTERED = 160
_FOLLOWERS = "peak effort", CONTINUOUS, "top speed"  # the shares that are worst where another figure is

Measures = dict[tuple[str, str], Floats]
"""By kind and unit, ``(n, k)`` amounts: one for each motor, or one alone. Minus infinity is a motor in another unit."""


class Demand(NamedTuple):
    """The worst `amount` of one `kind` that the search finds, and that `at_home`. Near a singularity they are NaN.

    Attributes
    ----------
    kind, amount, unit, at_home
    motor
        Its number from 1, or 0 for a figure of the tool's.
    position, rotation
        The pose, in the base frame.
    """

    kind: str
    amount: float
    unit: str
    at_home: float
    motor: int
    position: list[float]
    rotation: list[list[float]]


@dataclass(frozen=True)
class Demands:
    """The `figures` of a duty, and `notes` on what they leave out."""

    figures: list[Demand]
    notes: list[str]

    @property
    def tightest(self) -> Demand | None:
        """The rating of which most is taken, or one whose share is not known."""
        shares = [each for each in self.figures if each.unit == SHARE]
        return max(shares, key=lambda each: np.nan_to_num(each.amount, nan=math.inf), default=None)

    @property
    def fault(self) -> str:
        """Why the motors are not found to be within their ratings, if they are not."""
        if (tightest := self.tightest) is None or tightest.amount <= 100:
            return ""
        return NEAR_SINGULARITY if math.isnan(tightest.amount) else f"motor {tightest.motor} over its {tightest.kind}"


class Loaded:
    """A trial's machine under its requirement's `duty`, which is checked against it."""

    def __init__(self, trial: Trial, duty: Duty) -> None:
        machine: Any = trial.machine
        duty.check(machine.FREEDOMS)
        self._trial, self._duty, model = trial, duty, machine.model
        self._slides = model.sliding_inputs
        self._weightless, drive = Model.of(model.joints), duty.drive
        if drive and drive.lead and not any(self._slides):
            raise InputError("lead: applies only to an input that slides")
        self._motors = [(drive.sliding if each else drive.turning) if drive else Motor() for each in self._slides]
        own = None if machine.FREEDOMS is Freedoms.PLANAR else getattr(machine, "gravity", None) or STANDARD_GRAVITY
        gears = tuple(Motor(inertia=motor.inertia, ratio=motor.ratio) for motor in self._motors)
        self._case = LoadCase(duty.gravity or own or (0.0, 0.0, 0.0), _masses(model, duty), motors=gears)
        self._has_mass = any(each.mass or np.any(each.inertia) for _, each in self._case.masses) or gears[0].inertia
        if drive and drive.rates_effort and not self._has_mass:
            raise InputError("payload: expected one, since nothing else has a mass to hold against the motors' ratings")

    @property
    def notes(self) -> list[str]:
        """What the motors' figures leave out."""
        duty, weighed = self._duty, {link for link, _ in self._case.masses}
        moving = (link for link in self._weightless.bodies if role_of(link) not in ("Base", "Motor", "Actuator"))
        light = dict.fromkeys(role_of(link).lower() for link in moving if link not in weighed)
        missing = {
            "speed": not (duty.speed or duty.angular_speed),
            "acceleration": not (duty.acceleration or duty.angular_acceleration),
            "gravity": not any(self._case.gravity),
        }
        notes = [f"not weighed: {', '.join(light)}"] * bool(light) + list(duty.unweighed)
        absent = [name for name in missing if missing[name]]
        return notes + [f"no {' or '.join(absent)} is counted"] * bool(absent)

    def motor_measures(self, positions: Floats, rotations: Floats) -> Measures:
        """Return the efforts and speeds at the motors' own shafts, and the shares of their ratings, at some poses."""
        duty, measures = self._duty, Measures()
        speeds = duty.speed or 0.0, duty.angular_speed or 0.0
        accelerations = duty.acceleration or 0.0, duty.angular_acceleration or 0.0
        moving = replace(resting(self._trial.machine, positions, rotations), model=self._weightless)
        found = extremes(moving, self._case, speeds, accelerations)
        for index, (motor, slides) in enumerate(zip(self._motors, self._slides, strict=True)):
            holding, efforts, rates = (each[:, index] for each in found)
            is_linear = slides and not (duty.drive and duty.drive.lead)
            force, speed, scale = ("N", "mm/s", 1.0) if is_linear else ("N mm", "deg/s", math.degrees(1))
            own = {("effort", force): efforts / motor.ratio, ("holding effort", force): holding / motor.ratio}
            own = own if self._has_mass else {}
            own |= {("speed", speed): scale * motor.ratio * rates} if any(speeds) else {}
            for rating, shares in motor.demands(rates, efforts, holding).items():  # type: ignore[arg-type]
                own["top speed" if rating == "speed" else rating, SHARE] = 100 * shares
            for key, amounts in own.items():
                measures.setdefault(key, np.full(found.rates.shape, -np.inf))[:, index] = amounts
        return measures

    def tool_measures(self, positions: Floats, rotations: Floats) -> Measures:
        """Return the tool's errors and its stiffness at some poses."""
        moving: Any = resting(self._trial.machine, positions, rotations)
        figures = Accuracy(moving, moving.tool.link, moving.tool.point).figures(self._duty.slack)
        turns = self._trial.machine.FREEDOMS is not Freedoms.TRANSLATION
        return {key: amounts[:, None] for key, amounts in figures.items() if turns or key[1] != "deg"}

    def shares(self, places: Floats) -> Floats:
        """Return the ``(n, k)`` shares that are taken of each motor's ratings. One that is unknown is infinite."""
        measures = self.motor_measures(*self._trial.asked(places))
        shares = np.hstack([amounts for (_, unit), amounts in measures.items() if unit == SHARE]) / 100
        return np.where(np.isnan(shares), np.inf, shares)

    def worst_places(self, measure: Callable[[Floats, Floats], Measures], poll: Callable[[], None]) -> Floats:
        """Return where the descents end, on each column of some measures."""
        chart = self._trial.requirement.chart

        def merits(places: Floats) -> Floats:
            poll()
            measures = measure(*self._trial.asked(places.reshape(math.prod(places.shape[:-1]), -1)))
            searched = [key for key in measures if key[0] not in _FOLLOWERS] or list(measures)
            columns = np.hstack([_merits(key[0], measures[key]) for key in searched])
            return columns.reshape(*places.shape[:-1], -1)

        sample = np.vstack([np.zeros(len(chart.free)), chart.grid(12), chart.scattered(_SCATTERED)])
        starts = sample[merits(sample).argmin(axis=0)]
        rows = np.arange(len(starts))
        return descend(lambda tries: merits(tries)[rows, :, rows], starts, partial(chart.held, scale=1.0), _STEPS)[0]


def find_demands(trial: Trial, is_reached: bool, poll: Callable[[], None] = lambda: None) -> Demands | None:
    """Search a requirement's poses for the worst of its duty, if it has one and is proved to be reached.

    `poll` is called now and then, and may raise.
    """
    if (duty := trial.requirement.duty) is None:
        return None
    loaded, home, figures = Loaded(trial, duty), trial.machine.home_state, []
    for measure in [loaded.motor_measures] * duty.loads_motors + [loaded.tool_measures] * bool(duty.slack):
        at_home = measure(home.positions[None], home.rotations[None])  # which also refuses what does not suit
        if not (is_reached and at_home):
            continue
        places = loaded.worst_places(measure, poll)
        for (kind, unit), amounts in measure(*trial.asked(places)).items():
            (row, column), own = _worst(kind, amounts), at_home[kind, unit]
            pose = (state := trial.state(places[row])).positions.tolist(), state.rotations.tolist()
            motor = column + 1 if amounts.shape[1] > 1 else 0
            figures.append(Demand(kind, float(amounts[row, column]), unit, float(own[_worst(kind, own)]), motor, *pose))
    if not is_reached:
        return Demands([], ["efforts, speeds and accuracy are found only once every pose is proved to be reached"])
    unknown = ["some figures have no true value, since a pose is too near a singularity"]
    return Demands(
        figures, unknown * any(math.isnan(each.amount) for each in figures) + loaded.notes * duty.loads_motors
    )


def _merits(kind: str, amounts: Floats) -> Floats:
    """Return what is least where some amounts are worst. One that is not known is the worst of all."""
    return np.where(np.isnan(amounts), -np.inf, amounts if kind == STIFFNESS else -amounts)


def _worst(kind: str, amounts: Floats) -> tuple[int, int]:
    """Return the row and the column of the worst. Of those that are equal by symmetry, it is the first motor's."""
    merits = _merits(kind, amounts).T
    column, row = np.argwhere(np.isclose(merits, merits.min(), rtol=1e-9, atol=0))[0].tolist()
    return row, column


def _masses(model: Model, duty: Duty) -> tuple[tuple[str, Inertia], ...]:
    """Return the payload and the links' masses, each with its link."""
    if duty.density and not duty.masses:
        raise InputError("density: only a machine in a document has solids to weigh; give masses instead")
    payload = duty.payload or model.bodies["Platform"].inertia
    masses = [("Platform", payload)] if payload else []
    return *masses, *masses_by_link(dict(duty.masses), model.bodies).items()
