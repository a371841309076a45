"""The loads along a motion as a table, and their peaks in words."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..core.analysis.loads.results import Loads
from ..core.families.four_bar.sweep import unit_of
from ..core.values import Floats
from .motion import rate_unit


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
    if np.isfinite(peaks := loads.peak(loads.joint_loads)).all():
        lines.append(f"Greatest joint force: {_figure(peaks.max(), 'N')}, of {list(loads.joints)[peaks.argmax()]}")
    if loads.indeterminate:
        lines.append(f"Indeterminate joint forces: {', '.join(loads.indeterminate)}")
    return [*lines, f"Peak shaking force: {_figure(loads.peak(np.linalg.norm(loads.shaking[:, :3], axis=1)), 'N')}"]


def listed(values: Floats) -> Any:
    """Return numbers as lists, with None where there is no true value."""
    return np.where(np.isfinite(values), values + 0.0, None).tolist()  # type: ignore[call-overload]


def _figure(value: Any, unit: str) -> str:
    return f"{value:.5g} {unit}" if np.isfinite(value) else "unknown"
