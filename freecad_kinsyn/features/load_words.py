"""What the results of a Loads object rest on, in sentences for a report."""

from __future__ import annotations

import json
from collections.abc import Iterable

from ..core.analysis.loads.results import Loads
from .base.feature import has_proxy
from .load_problem import LoadProblem
from .tables.loads import BY_SINES, DURATION, SLOWLY
from .tables.motors import RATING_FIELDS
from .trajectory import Trajectory

_ALWAYS = "Links are rigid, joints and gears have no friction, and peaks are those of {} rows."
_UNITS = "Units are mm, degrees, seconds, kg, N and N mm. Points are in their links' frames."


def assumptions(problem: LoadProblem, loads: Loads) -> list[str]:
    """Return the motion, the masses, the loads and the ratings that were given, and the limits of the method."""
    values, payload, inertias = problem.values, problem.payload, problem.weighed.inertias
    masses = ", ".join(f"{link} {inertias[link].mass:.4g}" for link in problem.moving_links if link in inertias)
    ratings = ((field.title.lower(), values[field.keyword]) for field in RATING_FIELDS)
    rated = ", ".join(f"{title} {value:g}" for title, value in ratings if value is not None)
    lines = [
        _motion(problem),
        masses and f"The moving links weigh, in kg: {masses}.",
        values["masses"] and f"The masses of these are typed: {', '.join(values['masses'])}.",
        values["density"] and f"Solids without a material have {values['density']:g} kg/m³.",
        payload and f"The payload is {payload.mass:g} kg at {_vector(payload.centre)} mm in the platform frame.",
        f"Gravity is {_vector(problem.gravity)} mm/s² in the base frame.",
        *(f"Load {number} is {_plain(load)}." for number, load in enumerate(values["loads"] or (), start=1)),
        values["hand"] and f"The effort is that of a hand: {_plain(values['hand'])}.",
        rated and f"Each motor has: {rated}.",
        loads.planar and "Joint forces are those in the mechanism's plane.",
        _ALWAYS.format(len(loads.inputs)),
        _UNITS,
    ]
    return [line for line in lines if line]


def _motion(problem: LoadProblem) -> str:
    values, motion = problem.values, problem.motion
    if has_proxy(motion, Trajectory):
        filtered = "not filtered" if values["cutoff"] is None else f"filtered at {values['cutoff']:g} Hz"
        return f"It follows the table of {motion.Label}, which is {filtered}."
    if motion is not None:
        speed = f"{motion.Speed:g} {motion.Proxy.input_unit(motion, {})}/s"
        return f"It follows {motion.Label} at a steady {speed}. Starting and stopping are left out."
    if values["drive"] == SLOWLY:
        return "It is at rest at each input from {:.5g} to {:.5g}.".format(*problem.travel())
    if values["drive"] == BY_SINES:
        return f"It moves by sines, each with its amplitude, its Hz and any phase: {_plain(values['sines'])}."
    seconds = values["duration"] or DURATION.default
    return f"It moves with the least jerk, in {seconds:g} s each time, between {_plain(values['stops'])}."


def _vector(numbers: Iterable[float]) -> str:
    return f"({', '.join(f'{each:.6g}' for each in numbers)})"


def _plain(value: object) -> str:
    return json.dumps(value, ensure_ascii=False).replace('"', "")
