"""The loads along a motion as a table, and their peaks in words."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from ..core.analysis.loads.motors import CONTINUOUS
from ..core.analysis.loads.results import Loads
from ..core.analysis.loads.worst import NOT_RATED, UNKNOWN, greatest_joint_force, peak_shaking, verdict_of, worst_demand
from ..core.families.four_bar.sweep import unit_of
from ..core.values import Floats
from .motion import rate_unit

_MOST_FAULTS = 4
_OVER_RATING = re.compile(r"(^|, )motor \d+ over its [^,]*")


def effort_units(loads: Loads) -> list[str]:
    """Return that of each actuator's effort."""
    return ["N" if slides or loads.by_hand else "N mm" for slides in loads.slides]


def loads_table(loads: Loads) -> tuple[list[str], list[list[Any]]]:
    """Return a header and its rows, for loads in degrees. A cell that has no true value is empty."""
    columns = {} if loads.times is None else {"time (s)": loads.times}
    units = list(map(unit_of, loads.slides))
    for title, values, own in (
        ("input", loads.inputs, units),
        ("rate", loads.rates, [f"{unit}/s" for unit in units]),
        ("acceleration", loads.accelerations, [f"{unit}/s^2" for unit in units]),
        ("effort", loads.efforts, effort_units(loads)),
        ("power", loads.powers, ["W"] * len(units)),
    ):
        columns |= {f"{title}_{index + 1} ({unit})": values[:, index] for index, unit in enumerate(own)}
    columns |= {f"force of {joint} (N)": sizes for joint, sizes in zip(loads.joints, loads.joint_loads.T, strict=True)}
    titles = [
        f"shaking_{part}_{axis} ({unit})" for part, unit in (("force", "N"), ("moment", "N mm")) for axis in "xyz"
    ]
    columns |= zip(titles, loads.shaking.T, strict=True)
    rows = listed(np.column_stack(list(columns.values())))
    return [*columns, "flag"], [[*row, loads.flags.get(index, "")] for index, row in enumerate(rows)]


def loads_summary(loads: Loads) -> list[str]:
    """Return lines on each actuator's peaks, the joint with the most load, and the shaking, for loads in degrees."""
    titles = "peak rate", "peak effort", "RMS effort", "peak power"
    figures = loads.peak(loads.rates), loads.peak(loads.efforts), loads.rms(loads.efforts), loads.peak(loads.powers)
    lines = ["actuator" + "".join(f"{title:>18}" for title in titles)]
    for index, (slides, unit) in enumerate(zip(loads.slides, effort_units(loads), strict=True)):
        units = rate_unit(unit_of(slides), 1), unit, unit, "W"
        cells = (f"{_figure(values[index], own):>18}" for values, own in zip(figures, units, strict=True))
        lines.append(f"{index + 1:8}{''.join(cells)}")
    if greatest := greatest_joint_force(loads):
        lines.append(f"Greatest joint force: {_figure(greatest.force, 'N')}, of {greatest.joint}")
    if loads.indeterminate:
        lines.append(f"Indeterminate joint forces: {', '.join(loads.indeterminate)}")
    return [*lines, f"Peak shaking force: {_figure(peak_shaking(loads), 'N')}"]


def rating_summary(loads: Loads) -> str:
    """Say in a sentence which rating of which motor is taken the most, and when."""
    if (verdict := verdict_of(loads)) == NOT_RATED:
        return ""
    if verdict == UNKNOWN or (worst := worst_demand(loads)) is None:
        return "The efforts are not all known, so the ratings cannot be judged."
    when = "over the whole motion" if worst.rating == CONTINUOUS else f"at {_moment(loads, worst.row)}"
    return f"Motor {worst.motor + 1} takes {100 * worst.share:.1f} % of its {worst.rating} {when}."


def faults_of(loads: Loads) -> list[str]:
    """Say what is wrong with the motion, and which figures that leaves unknown. Ratings are no part of it."""
    rows: dict[str, list[int]] = {}
    for row, flag in loads.flags.items():
        if fault := _OVER_RATING.sub("", flag):
            rows.setdefault(fault, []).append(row)
    faults = []
    for flag, (first, *more) in list(rows.items())[:_MOST_FAULTS]:
        others = f", and in {len(more)} more of the rows" if more else ""
        faults.append(f"{flag[0].upper()}{flag[1:]}: at {_moment(loads, first)}{others}.")
    if len(rows) > _MOST_FAULTS:
        faults.append("The table has more flags.")
    if not np.isfinite(loads.peak(loads.efforts)).all():
        faults.append(
            "So there are no peaks. Keep the motion within reach, and clear of singularities and dead points."
        )
    if loads.indeterminate:
        faults.append(f"These joints' forces depend on how the links flex: {', '.join(loads.indeterminate)}.")
    return faults


def _moment(loads: Loads, row: int) -> str:
    return f"row {row + 1}" if loads.times is None else f"{loads.times[row]:.4g} s"


def listed(values: Floats) -> Any:
    """Return numbers as lists, with None where there is no true value."""
    return np.where(np.isfinite(values), values + 0.0, None).tolist()  # type: ignore[call-overload]


def _figure(value: Any, unit: str) -> str:
    return f"{value:.5g} {unit}" if np.isfinite(value) else "unknown"
