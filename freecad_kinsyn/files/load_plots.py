"""Plots of the loads along a motion, which are in degrees."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.analysis.loads.motors import Motor
from ..core.analysis.loads.results import Loads
from ..core.analysis.loads.worst import joint_forces, rated_area
from ..core.families.four_bar.sweep import unit_of
from ..core.values import Floats
from .colours import AXIS_COLOURS, LEG_COLOURS, SINGULAR_COLOUR, VERDICT_COLOURS
from .loads import effort_units
from .motion import rate_unit

EFFORT, SPEED, ACCELERATION, POWER = "Effort", "Speed", "Acceleration", "Power"
JOINT_FORCES, SHAKING, DEMAND = "Joint forces", "Shaking", "Speed and effort"
LOAD_PLOTS = EFFORT, SPEED, ACCELERATION, POWER, JOINT_FORCES, SHAKING, DEMAND

_MOST_JOINTS, _MARGIN = 6, 1.15
_LEGEND: dict[str, Any] = {"fontsize": 7, "handlelength": 1, "columnspacing": 1, "ncol": 3}


def loads_plot(loads: Loads, motors: Sequence[Motor], along: tuple[str, Floats], plot: str, figure: Any) -> None:
    """Draw one of the `LOAD_PLOTS`. `along` is the title and the values of the horizontal axis."""
    if plot == DEMAND:
        _demand_plot(loads, motors, figure)
        return
    title, places = along
    charts, flagged = _charts(loads, plot), list(loads.flags)
    for axes, (label, curves) in zip(_stacked(figure, len(charts)), charts.items(), strict=True):
        for name, values, colour in curves:
            axes.plot(places, values, lw=1.2, color=colour, label=name)
        edge = axes.get_xaxis_transform()
        axes.plot(places[flagged], np.zeros(len(flagged)), "|", color=SINGULAR_COLOUR, ms=10, transform=edge)
        axes.set(ylabel=label)
        axes.margins(x=0)
        if len(curves) > 1:
            _legend(axes, ncol=2 if plot == JOINT_FORCES else 6)
    axes.set_xlabel(title)


def _charts(loads: Loads, plot: str) -> dict[str, list[tuple[str, Floats, Any]]]:
    """Return by the title of each vertical axis its curves, each with its name and its colour."""
    if plot == JOINT_FORCES:
        forces = joint_forces(loads)
        names = sorted(forces, key=lambda name: -np.nan_to_num(forces[name]).max())[:_MOST_JOINTS]
        title = "Joint force, N" if len(names) == len(forces) else "Greatest joint forces, N"
        return {title: [(name, forces[name], LEG_COLOURS[number]) for number, name in enumerate(names, start=1)]}
    if plot == SHAKING:
        parts = {"Force, N": loads.shaking.T[:3], "Moment, N mm": loads.shaking.T[3:]}
        return {title: list(zip("xyz", own.round(9), AXIS_COLOURS, strict=True)) for title, own in parts.items()}
    values, units = {
        EFFORT: (loads.efforts, effort_units(loads)),
        SPEED: (loads.rates, _rate_units(loads, 1)),
        ACCELERATION: (loads.accelerations, _rate_units(loads, 2)),
        POWER: (loads.powers, ["W"] * len(loads.slides)),
    }[plot]
    title = "Hand force" if loads.by_hand and plot == EFFORT else plot
    charts: dict[str, list[tuple[str, Floats, Any]]] = {}
    for number, (column, unit) in enumerate(zip(values.T.round(9), units, strict=True), start=1):
        charts.setdefault(f"{title}, {unit}", []).append((str(number), column, LEG_COLOURS[number]))
    return charts


def _demand_plot(loads: Loads, motors: Sequence[Motor], figure: Any) -> None:
    """Draw each actuator's effort against its speed, over what its motor can give through its gearing."""
    speeds, rms = np.abs(loads.rates), loads.rms(loads.efforts)
    efforts = np.where(loads.powers < 0, -1, 1) * np.abs(loads.efforts)
    kinds = dict.fromkeys(loads.slides)
    for axes, slides in zip(_stacked(figure, len(kinds), shared=False), kinds, strict=True):
        own = np.flatnonzero(np.equal(loads.slides, slides)).tolist()
        for index in own:
            colour = LEG_COLOURS[index + 1]
            axes.plot(speeds[:, index], efforts[:, index], ".", ms=2, color=colour)
            axes.plot(0, rms[index], "D", ms=4, color=colour, clip_on=False, label="RMS" * (index == own[0]) or None)
        if any(loads.demands):
            reached = (_MARGIN * np.nan_to_num(np.abs(each[:, own])).max() for each in (speeds, efforts))
            _draw_ratings(axes, motors[own[0]], 1.0 if slides else math.degrees(1), *reached)
        axes.set_xlim(left=0)
        axes.set_ylim(bottom=_MARGIN * min(np.nan_to_num(efforts[:, own]).min(), 0))
        axes.set_xlabel(f"Speed of the joint, {_rate_units(loads, 1)[own[0]]}")
        axes.set_ylabel(f"Driving effort, {effort_units(loads)[own[0]]}")
        _legend(axes)


def _draw_ratings(axes: Any, motor: Motor, scale: float, speed: float, effort: float) -> None:
    speeds, driving, braking = rated_area(motor, (speed / scale, effort))
    colour = VERDICT_COLOURS["met"]
    axes.fill_between(scale * speeds, braking, driving, color=colour, alpha=0.18, lw=0, label="Rated")
    if motor.continuous:
        axes.axhline(motor.continuous * motor.ratio, ls="--", lw=1, color=colour, label="Continuous")


def _rate_units(loads: Loads, order: int) -> list[str]:
    return [rate_unit(unit_of(slides), order) for slides in loads.slides]


def _stacked(figure: Any, count: int, shared: bool = True) -> Any:
    return figure.subplots(count, sharex=shared, squeeze=False)[:, 0]


def _legend(axes: Any, **changes: Any) -> None:
    """A link's name is the user's text, and no formula."""
    for text in axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), **_LEGEND | changes).get_texts():
        text.set_text(text.get_text().replace("$", r"\$"))
