"""A motion from plain values, as a macro gives them, and the mechanism that follows it."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..core.analysis.loads import profiles
from ..core.analysis.loads.case import Hand
from ..core.analysis.loads.moving import MovingModel
from ..core.analysis.loads.tool_motion import AXES, ToolMotion, played_machine
from ..core.analysis.trajectory import path_warnings
from ..core.errors import InputError
from ..core.families.five_ss.design import FiveSs
from ..core.families.five_ss.moving import moving_five_ss
from ..core.families.four_bar.design import FourBar
from ..core.families.four_bar.moving import moving_four_bar
from ..core.families.four_bar.sweep import scale_of
from ..core.families.linkage.design import PlanarLinkage, Turn
from ..core.families.linkage.driven import DrivenLinkage
from ..core.families.linkage.moving import moving_linkage
from ..core.families.planar.conditioning import home_pose
from ..core.families.planar.design import PlanarDesign
from ..core.families.planar.moving import moving_manipulator
from ..core.families.planar.spatial import PlanarMachine
from ..core.model.notations import SPATIAL_POSES
from ..core.model.platform import Platform
from ..core.model.poses import Motion
from ..core.numerics.jets import Jet
from ..core.tables import MOST_ROWS, Contents, Table
from ..core.values import Floats, as_batch, as_integers, as_number, as_numbers, unknown_name
from .design import wrong_kind
from .tables import as_table, motion_in

Keywords = Mapping[str, Any]

_KINDS = {
    "table": ("columns", "from_home", "cutoff"),
    "sines": ("duration", "steps"),
    "stops": ("duration", "steps"),
    "inputs": ("speed", "acceleration"),
    "speed": ("steps",),
}
"""The keyword that chooses each kind of motion, and the others that go with it."""

_STEPS, _LEAST_STEPS = 360, 8  # in a period of the quickest sine, a move or a stroke
_NEGLIGIBLE = 0.1  # of an input's acceleration, in degrees or millimetres per s²
_ROUGH = "the accelerations are doubtful: the table has too few rows, or noise or rounding that a cutoff would filter"
_AT_REST = "the table has no times, so each row is held at rest"


def moved(design: Any, hand: Hand | None, motion: Keywords) -> tuple[MovingModel, list[str]]:
    """Return a design along a motion, and what is doubtful about that."""
    motion = {key: value for key, value in motion.items() if value is not None}
    if isinstance(design, Platform):
        tool, warnings = _tool_motion(design, (*design.home_position, 0, 0, 0), motion)
        return played_machine(design, tool), warnings
    if isinstance(design, PlanarDesign):
        machine = PlanarMachine(design, home := home_pose(design))
        tool, warnings = _tool_motion(machine, (*machine.home_position, 0, 0, home[2]), motion)
        return moving_manipulator(machine, tool), warnings
    if isinstance(design, FiveSs):
        _kind_of(motion, ["inputs"])
        if hand is None or hand.link != "Platform":
            raise InputError("hand: expected one on the link 'Platform', since a 5-SS platform has no actuator")
        return moving_five_ss(design, hand.at, *(_given_inputs(motion, 1).rate(order)[0] for order in range(3))), []
    if not isinstance(design, (FourBar, PlanarLinkage)):
        raise wrong_kind("a mechanism", design, "design")
    inputs, times, warnings = _input_motion(design, motion)
    return _driven(design, inputs, times), warnings


def swept(design: FourBar | PlanarLinkage, ends: Floats, speed: float, steps: int) -> MovingModel:
    """Return a linkage while one input moves steadily, and any others stay.

    Parameters
    ----------
    ends : (2, inputs)
        The inputs at the low end and at the high end, in degrees and millimetres.
    speed
        Per second. A negative one starts at the high end, and with 0 each row is at rest.
    """
    return _driven(design, *_steady(ends, speed, steps))


def implies_from_home(table: Table) -> bool:
    """Tell whether a table's columns show that its positions are offsets. Only those lack a z, or have a heave."""
    heights = [each.title.lower() for each in table.reading.columns if each.meaning == "z"]
    return bool(table.reading.columns) and (not heights or "heave" in heights[0])


def _driven(design: FourBar | PlanarLinkage, inputs: Jet, times: Floats | None) -> MovingModel:
    if isinstance(design, FourBar):
        return moving_four_bar(design, inputs, times)
    return moving_linkage(design, inputs, times)


def _steady(ends: Floats, speed: float, steps: int) -> tuple[Jet, Floats | None]:
    first, last = ends[::-1] if speed < 0 else ends
    values, rates = np.linspace(first, last, steps + 1).T, np.where(first == last, 0, speed)[:, None]
    times = np.linspace(0, (last - first).sum() / speed, steps + 1) if speed else None
    return profiles.profile(values, rates + 0 * values, 0 * values), times


def _kind_of(motion: Keywords, kinds: Sequence[str]) -> str:
    """Return which of some kinds of motion is given, and refuse any keyword that does not go with it."""
    known = [*_KINDS, *(key for keys in _KINDS.values() for key in keys)]
    if unknown := [key for key in motion if key not in known]:
        raise unknown_name("keyword", unknown[0], known)
    if (kind := next((kind for kind in kinds if kind in motion), None)) is None:
        raise InputError(f"expected a motion, as {' or '.join(kinds)}")
    if others := [key for key in motion if key not in (kind, *_KINDS[kind])]:
        raise InputError(f"{others[0]}: does not apply to this mechanism's motion by {kind}")
    return kind


def _tool_motion(machine: Any, home: Sequence[float], motion: Keywords) -> tuple[ToolMotion, list[str]]:
    if _kind_of(motion, ["table", "sines", "stops"]) != "table":
        times, offsets = _generated(machine.FREEDOMS.value, motion)
        scales = np.repeat([1, math.radians(1)], 3)[:, None] * np.equal.outer(AXES, machine.FREEDOMS.value)
        return ToolMotion.of_coordinates(times, offsets.mapped(scales.dot) + np.array(home)[:, None]), []
    if isinstance(motion["table"], Motion):
        return _tabled_tool(machine, motion["table"], motion)
    table = as_table(motion["table"], SPATIAL_POSES, motion.get("columns"))
    poses, warnings = motion_in(table, motion["table"]), list(table.reading.warnings)
    from_home = bool(motion.get("from_home", isinstance(machine, Platform) and implies_from_home(table)))
    if isinstance(machine, Platform):
        warnings += path_warnings(machine, poses.positions, from_home)
    positions = poses.positions + np.multiply(home[:3], from_home)
    tool, doubts = _tabled_tool(machine, Motion(positions, poses.quaternions, poses.times), motion)
    return tool, warnings + doubts


def _tabled_tool(machine: Any, poses: Motion, motion: Keywords) -> tuple[ToolMotion, list[str]]:
    tool = ToolMotion.of_table(poses, _cutoff(motion, poses.times))
    return tool, [_AT_REST] * (poses.times is None) + [_ROUGH] * tool.is_rough(machine.size)


def _input_motion(design: FourBar | PlanarLinkage, motion: Keywords) -> tuple[Jet, Floats | None, list[str]]:
    """Return a profile of the inputs in degrees and millimetres, any times, and warnings."""
    turning = [not design.slides[0]] if isinstance(design, FourBar) else [isinstance(e, Turn) for e in design.inputs]
    kind = _kind_of(motion, ["inputs", "sines", "stops", *["table", "speed"] * (len(turning) == 1)])
    if kind == "inputs":
        return _given_inputs(motion, len(turning)), None, []
    if kind == "table":
        return _tabled_input("input" if turning[0] else "x", motion)
    if isinstance(design, FourBar):
        scale = scale_of(design.slides[0])
        start, stroke = scale * np.array([design.start()]), scale * np.array(design.travel(design.start()))
    else:
        start, stroke = (driven := DrivenLinkage(design)).drawn, np.array(driven.strokes[0][:2])
    if kind != "speed":
        times, offsets = _generated([f"input{number + 1}" for number in range(len(turning))], motion)
        return offsets + start[:, None], times, []
    if not (speed := as_number(motion["speed"], "speed")):
        raise InputError("speed: expected a speed, got 0; give inputs to hold it at rest")
    return *_steady(stroke[:, None], speed, _steps(motion, 1)), []


def _given_inputs(motion: Keywords, count: int) -> Jet:
    values = as_batch(motion["inputs"], "inputs", *[count] * (count > 1))
    if not 0 < values.size <= count * MOST_ROWS:
        raise InputError(f"inputs: expected 1 to {MOST_ROWS} rows, got {values.size // count}")
    rates = [as_batch(motion.get(key, 0), key) for key in ("speed", "acceleration")]
    try:
        terms = [np.broadcast_to(each, values.shape) for each in (values, *rates)]
    except ValueError:
        raise InputError("speed and acceleration: expected a number, or one for each input") from None
    return profiles.profile(*(each.reshape(-1, count).T for each in terms))


def _tabled_input(title: str, motion: Keywords) -> tuple[Jet, Floats | None, list[str]]:
    if motion.get("from_home"):
        raise InputError("from_home: applies only to a table of poses")
    table = as_table(motion["table"], Contents("inputs", ((title,),), {"t": "time"}), motion.get("columns"))
    values, times, warnings = table[title,].T, table.times(), list(table.reading.warnings)
    cutoff = _cutoff(motion, times)
    if times is None:
        return profiles.profile(values, 0 * values, 0 * values), None, [*warnings, _AT_REST]
    if title == "input" and len(jumps := np.flatnonzero(np.abs(np.diff(values[0])) > 180)):
        raise table.fault(jumps[0] + 1, (title,), "expected a step of at most 180°; count the turns on past 360°")
    inputs = profiles.tabled(times, values, cutoff)
    return inputs, times, warnings + [_ROUGH] * profiles.is_rough(times, inputs.rate(2), _NEGLIGIBLE)


def _cutoff(motion: Keywords, times: Floats | None) -> float | None:
    if "cutoff" in motion and times is None:
        raise InputError("cutoff: applies only to a table with times")
    return as_number(motion["cutoff"], "cutoff") if "cutoff" in motion else None


def _generated(axes: Sequence[str], motion: Keywords) -> tuple[Floats, Jet]:
    """Return the times of some sines or stops, and a profile of the offsets along some axes."""
    if "sines" in motion:
        waves = [_wave(each, axis) for axis, each in zip(axes, _along(axes, motion["sines"], "sines"), strict=True)]
        amplitudes, frequencies, phases = np.array(waves).T
        if not frequencies.any():
            raise InputError("sines: expected at least one")
        duration = _seconds(motion.get("duration", 1 / frequencies[frequencies > 0].min()))
        times = np.linspace(0, duration, _steps(motion, duration * frequencies.max()) + 1)
        return times, profiles.sines(times, amplitudes, frequencies, np.radians(phases))
    if not isinstance(listed := motion["stops"], (list, tuple)) or len(listed) < 2:
        raise InputError(f"stops: expected a list of two or more, got {reprlib.repr(listed)}")
    stops = np.array([[as_number(each or 0, "stops") for each in _along(axes, stop, "stops")] for stop in listed]).T
    given, moves = motion.get("duration"), len(listed) - 1
    durations = as_numbers(given, "duration", moves) if isinstance(given, (list, tuple)) else [given] * moves
    arrivals, steps = np.cumsum([0, *map(_seconds, durations)]), _steps(motion, moves)
    times = np.interp(np.linspace(0, moves, steps + 1), np.arange(moves + 1), arrivals)
    return times, profiles.point_to_point(times, stops, arrivals)


def _along(axes: Sequence[str], values: Any, name: str) -> list[Any]:
    """Return a mapping's value for each of some axes, or None."""
    if not isinstance(values, Mapping):
        raise InputError(f"{name}: expected values by axis, such as {{{axes[0]!r}: ...}}, got {reprlib.repr(values)}")
    if others := [axis for axis in values if axis not in axes]:
        raise InputError(f"{name}: expected some of the axes {', '.join(axes)}, got {reprlib.repr(others[0])}")
    return [values.get(axis) for axis in axes]


def _wave(value: Any, axis: str) -> tuple[float, ...]:
    """Return an amplitude, a frequency and a phase."""
    if value is None:
        return 0.0, 0.0, 0.0
    wave = as_numbers(value, f"sines: {axis}", 3 if isinstance(value, (list, tuple)) and len(value) == 3 else 2)
    if wave[1] <= 0:
        raise InputError(f"sines: {axis}: expected an amplitude and a frequency of over 0 Hz, got {wave[1]:g} Hz")
    return (*wave, 0.0)[:3]


def _seconds(value: Any) -> float:
    if (duration := as_number(value, "duration")) < 1e-6:
        raise InputError(f"duration: expected a microsecond or more, got {duration:g} s")
    return duration


def _steps(motion: Keywords, cycles: float) -> int:
    """Return the steps in all, for some periods, moves or strokes."""
    (each,) = as_integers([motion.get("steps", _STEPS)], "steps")
    if each < _LEAST_STEPS:
        raise InputError(f"steps: expected {_LEAST_STEPS} or more, got {each}")
    if (total := max(round(each * cycles), each)) >= MOST_ROWS:
        raise InputError(f"the motion would take {total} steps, and at most {MOST_ROWS - 1} can; give fewer steps")
    return total
