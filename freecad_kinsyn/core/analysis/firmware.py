"""A motion as the numbers that firmware sends to its actuators, at a steady rate."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError, UnreachableError
from ..model.platform import Platform
from ..model.poses import Motion
from ..model.rotations import quaternion_from_matrix
from ..tables import MOST_ROWS
from ..values import Floats, as_choice, as_number, as_numbers, by_name
from .collisions import Collisions
from .trajectory import play, taken

PULSE_NEUTRAL, PULSE_LIMITS = 1500.0, (500.0, 2500.0)
"""The usual pulse widths of a hobby servo, in microseconds."""

_DECIMALS = 3  # of degrees and millimetres
_MOST_STEPS = 2**31 - 1
_BLOCK = 1 << 13


class Unit(Enum):
    """What firmware counts in. With `DEGREES`, an actuator that slides is in millimetres."""

    DEGREES = "degrees"
    STEPS = "steps"
    PULSE_WIDTH = "pulse width"


class Sampled(NamedTuple):
    """A mechanism's ``n`` inputs at a steady rate, in degrees or millimetres.

    Attributes
    ----------
    times : (rows,)
        In seconds from the start.
    inputs : (rows, n)
        Angles never jump by a turn.
    slides
        Whether each input is a length.
    home : (n,)
        The inputs at rest, if the mechanism has a home.
    free
        Whether each is an angle without stops, of which no one turn is the right one.
    """

    times: Floats
    inputs: Floats
    slides: tuple[bool, ...]
    home: Floats | None = None
    free: tuple[bool, ...] | bool = False


def ticks(duration: float, rate: Any) -> Floats:
    """Return the seconds from 0 at some rate, up to the first that is not before the end of a duration."""
    if (rate := as_number(rate, "rate")) <= 0:
        raise InputError(f"rate: expected a positive number of rows a second, got {rate:g}")
    if (count := math.ceil(duration * rate - 1e-6) + 1) > MOST_ROWS:
        raise InputError(f"rate: {duration:g} s at {rate:g} Hz make {count} rows, and the most is {MOST_ROWS}")
    return np.asarray(np.arange(count) / rate)


def sample_poses(
    design: Platform, asked: Motion, rate: float, duration: float | None = None, collisions: Collisions | None = None
) -> Sampled:
    """Take a table's poses at a steady rate, and solve each. The last row holds the last pose.

    Parameters
    ----------
    rate
        In rows a second.
    duration
        The seconds that the motion is to take. Without it, the table's own times hold.
    collisions
        What else to refuse.

    Raises
    ------
    UnreachableError
        With the time of the first flag, whether that is at one of the new rows or between two.
    """
    knots, motion = _times(asked, duration), taken(design, asked)
    rows = np.arange(len(knots), dtype=float)
    places = np.interp(times := ticks(knots[-1], rate), knots, rows)
    visited = np.union1d(places, rows)  # a corner between two new rows is checked too
    inputs, flags = _played(design, motion, visited, collisions)
    too_much = rows[design.asks_too_much(*asked.at(rows))]
    flags += [(row, "a pose that the platform cannot take") for row in too_much[:1]]
    if flags:
        place, flag = min(flags)
        raise UnreachableError(f"at {np.interp(place, rows, knots):.6g} s, near row {round(place) + 1}: {flag}")
    inputs, home = design.input_scale * inputs[visited.searchsorted(places)], design.home_state
    free = tuple(design.free_inputs)
    return Sampled(
        times, inputs, (design.slides,) * len(free), design.input_scale * home.inputs if home.reachable else None, free
    )


def sample_stroke(
    ends: Floats, speed: float, rate: float, posed: Floats, index: int, slides: Iterable[bool]
) -> Sampled:
    """Take one input between two `ends` at a steady speed, from the higher if that is negative.

    The input has some `index` among the ``(n,)`` `posed` ones, and the others stay. All are degrees or millimetres.
    """
    if not speed:
        raise InputError("speed: expected one that is not zero")
    start, stop = ends if speed > 0 else ends[::-1]
    times = ticks(duration := (stop - start) / speed, rate)
    inputs = np.tile(np.asarray(posed, dtype=float), (len(times), 1))
    inputs[:, index] = np.interp(times, [0, duration], [start, stop])
    return Sampled(times, inputs, tuple(slides))


@dataclass(frozen=True)
class Calibration:
    """How inputs become commands: ``neutral + sign * scale * (input - zero)``.

    Each of `signs`, `zeros`, `scales` and `neutrals` is one number for all actuators, or one for each.

    Attributes
    ----------
    unit
        The text of a `Unit`.
    signs
        1 or -1.
    zeros
        The inputs at which the commands are neutral, in degrees or millimetres; or "home", or "start".
    scales
        Steps or microseconds to a degree or a millimetre. For degrees it is 1 by default.
    neutrals
        By default 1500 µs for a pulse width, and otherwise 0.
    limits
        The least and the greatest command allowed. By default 500 to 2500 µs for a pulse width.
    increments
        Whether a row has the change since the row before. The first has the change from zero.
    """

    unit: Any = Unit.DEGREES.value
    signs: Any = 1
    zeros: Any = 0
    scales: Any = None
    neutrals: Any = None
    limits: Any = None
    increments: bool = False

    def table(self, sampled: Sampled) -> tuple[list[str], Floats]:
        """Return a header and its rows: the time, and each actuator's command.

        Each position is rounded by itself, and increments are differences of those, so rounding never adds up.

        Raises
        ------
        UnreachableError
            With the time of the first command that is beyond the limits.
        """
        unit = as_choice(Unit, self.unit, "unit")
        if self.increments not in (True, False):
            raise InputError(f"increments: expected True or False, got {self.increments!r}")
        decimals = _DECIMALS * (unit is Unit.DEGREES)
        commands = self._exact(sampled, unit).round(decimals)
        self._check_limits(commands, sampled.times, unit)
        if self.increments:
            commands = np.diff(commands, axis=0, prepend=0).round(decimals)
        symbol = {Unit.STEPS: "steps", Unit.PULSE_WIDTH: "us"}.get(unit)
        titles = [
            f"motor_{number}{'_increment' * self.increments} ({symbol or ('mm' if slides else 'deg')})"
            for number, slides in enumerate(sampled.slides, start=1)
        ]
        return ["time (s)", *titles], np.column_stack([sampled.times.round(7), commands])

    def _exact(self, sampled: Sampled, unit: Unit) -> Floats:
        count = len(sampled.slides)
        if (np.abs(signs := _for_each(self.signs, "signs", count)) != 1).any():
            raise InputError(f"signs: expected 1 or -1 for each actuator, got {self.signs!r}")
        if self.scales is None and unit is not Unit.DEGREES:
            counted = "steps" if unit is Unit.STEPS else "microseconds"
            raise InputError(f"scales: expected the {counted} to a degree or a millimetre, got none")
        if ((scales := _for_each(1 if self.scales is None else self.scales, "scales", count)) <= 0).any():
            raise InputError(f"scales: expected positive numbers, got {self.scales!r}; a sign reverses an actuator")
        usual = PULSE_NEUTRAL * (unit is Unit.PULSE_WIDTH)
        neutrals = _for_each(usual if self.neutrals is None else self.neutrals, "neutrals", count)
        return np.asarray(neutrals + signs * scales * (sampled.inputs - self._zeros(sampled)))

    def _zeros(self, sampled: Sampled) -> Floats:
        """A zero of 180° serves a free crank that starts at -170° as one of -180° would."""
        if not isinstance(self.zeros, str):
            zeros = _for_each(self.zeros, "zeros", len(sampled.slides))
        elif (named := by_name({"home": sampled.home, "start": sampled.inputs[0]}, self.zeros, "zeros")) is None:
            raise InputError(
                'zeros: only a spatial machine that reaches its home has a "home"; give numbers or "start"'
            )
        else:
            zeros = named
        return np.asarray(zeros + np.multiply(sampled.free, 360 * np.round((sampled.inputs[0] - zeros) / 360)))

    def _check_limits(self, commands: Floats, times: Floats, unit: Unit) -> None:
        usual = PULSE_LIMITS if unit is Unit.PULSE_WIDTH else (-_MOST_STEPS, _MOST_STEPS)
        low, high = as_numbers(usual if self.limits is None else self.limits, "limits", 2, 1e12)
        if not low < high:
            raise InputError(f"limits: expected a lower and a higher command, got {low:g} and {high:g}")
        if len(beyond := np.argwhere((commands < low) | (commands > high))):
            row, motor = beyond[0]
            needed = f"motor {motor + 1} needs {commands[row, motor]:.10g}"
            raise UnreachableError(f"at {times[row]:.6g} s: {needed}, beyond its limits of {low:.10g} to {high:.10g}")


def _times(motion: Motion, duration: float | None) -> Floats:
    """Return the seconds from the first row to each."""
    if duration is None:
        if motion.times is None:
            raise InputError("duration: the table has no times, so expected the seconds that it is to take")
        return np.asarray(motion.times - motion.times[0])
    if (duration := as_number(duration, "duration")) <= 0:
        raise InputError(f"duration: expected a positive number of seconds, got {duration:g}")
    own = np.arange(len(motion.positions)) if motion.times is None else motion.times - motion.times[0]
    return np.asarray(own * (duration / (own[-1] or 1)))


def _played(
    design: Platform, motion: Motion, places: Floats, collisions: Collisions | None
) -> tuple[Floats, list[tuple[float, str]]]:
    """Return the inputs at rising places among a motion's rows, and the first flag with its place if there is one."""
    blocks: list[Floats] = []
    for start in range(0, max(len(places) - 1, 1), _BLOCK):
        positions, rotations = design.nearest(*motion.at(block := places[start : start + _BLOCK + 1]))
        quaternions = np.broadcast_to(quaternion_from_matrix(rotations), (len(block), 4))
        played = play(design, Motion(positions, quaternions), collisions)
        if played.flags:
            return played.inputs, [(block[min(played.flags)], played.flags[min(played.flags)])]
        turns = blocks[-1][-1] - played.inputs[0] if blocks else 0  # whole ones, as this row is in both blocks
        blocks.append(played.inputs[bool(blocks) :] + turns)
    return np.vstack(blocks), []


def _for_each(value: Any, name: str, count: int) -> Floats:
    return np.array(as_numbers(value if isinstance(value, Iterable) else [value] * count, name, count))
