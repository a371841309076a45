"""A four-bar's motion over its travel as a table and as plots."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..core.errors import InputError
from ..core.families.four_bar.circuits import circuits
from ..core.families.four_bar.design import FourBar
from ..core.families.four_bar.extremes import samples
from ..core.families.four_bar.mobility import mobility_map
from ..core.families.four_bar.planar_bars import Planar4R
from ..core.families.four_bar.relation import Range
from ..core.families.four_bar.spatial_bars import Spherical4R
from ..core.families.four_bar.sweep import FourBarSweep, Signal, joint_slides, scale_of, unit_of
from ..core.values import Floats

RATES = ("Position", "Velocity", "Acceleration")
TRANSMISSION, CURVE, MAP, ALL = "Transmission angle", "Input-output curve", "Mobility map", "Overview"
PLOTS = (ALL, *RATES, TRANSMISSION, CURVE, MAP)
MOST_STEPS = 100_000

_PER = ("", "/s", "/s²")
LEGEND_ABOVE = {"loc": "lower center", "bbox_to_anchor": (0.5, 1), "borderaxespad": 0}
_KINDS = {
    "Crank-rocker": "#7fc3f1",
    "Double crank": "#66c785",
    "Rocker-crank": "#c9a0e8",
    "Double rocker": "#f6d365",
    "Triple rocker": "#f2a38c",
}


@dataclass(frozen=True)
class Run:
    """A design in its own branch, moved over a `travel` in some `steps` at a steady `speed`, in the user's units."""

    design: FourBar
    travel: Range
    speed: float
    steps: int = 360

    def __post_init__(self) -> None:
        check_pace(self.speed, self.steps)

    @cached_property
    def sweep(self) -> FourBarSweep:
        """From the low end of the travel to the high end."""
        inputs = np.linspace(*self.travel, self.steps + 1) * scale_of(self.design.slides[0])
        return FourBarSweep(self.design, inputs, (np.array(self.speed), np.array(0.0)))

    def signals(self, joints: bool = False) -> dict[str, tuple[Signal, str]]:
        """Return what turns or slides, with its unit. Angles do not jump, and rates at the limits are NaN."""
        design, steps = self.design, self.sweep.inputs
        # A link may swing half a turn or more within one step, so its turns are counted at closer inputs.
        inputs = np.union1d(steps, samples(design, self.travel) * scale_of(design.slides[0]))
        sweep, rows = FourBarSweep(design, inputs, (np.array(self.speed), np.array(0.0))), inputs.searchsorted(steps)

        def at_steps(signal: Signal, slides: bool) -> Signal:
            values = signal.value if slides else np.unwrap(signal.value, period=360)
            return self._trimmed(Signal(*np.array([values, *signal[1:]])[:, rows]))

        found = {"output": (sweep.output, design.slides[1])} | (
            {"coupler": (sweep.coupler, False)} if design.PLANAR else {}
        )
        if joints:
            found |= {
                f"joint_{k}": pair for k, pair in enumerate(zip(sweep.joints, joint_slides(design), strict=True), 1)
            }
        return {name: (at_steps(signal, slides), unit_of(slides)) for name, (signal, slides) in found.items()}

    def table(self) -> tuple[list[str], list[list[float | None]]]:
        """Return a header and its rows. A cell that would be infinite is empty."""
        sweep = self.sweep
        point = np.array(self._trimmed(sweep.point())).transpose(2, 0, 1)
        axes = {f"point_{axis}": (Signal(*point[k]), "mm") for k, axis in enumerate("xyz"[: 3 - self.design.PLANAR])}
        columns = rate_columns(self.signals(joints=True) | axes)
        if self.design.HAS_TRANSMISSION:
            columns["transmission_angle (deg)"] = sweep.transmission_angle
        columns["mechanical_advantage"] = np.where(
            np.abs(sweep.mechanical_advantage) < 1e12, sweep.mechanical_advantage, np.nan
        )
        return table_rows(sweep.inputs, unit_of(self.design.slides[0]), self.speed, columns)

    def draw(self, plot: str, figure: Any) -> None:
        """Draw one of `PLOTS` on a matplotlib figure."""
        if plot in (CURVE, MAP):
            return (self._curve if plot == CURVE else self._map)(figure.add_subplot())
        plots: Sequence[str] = (*RATES, TRANSMISSION)[: 3 + self.design.HAS_TRANSMISSION] if plot == ALL else (plot,)
        for name, axes in zip(plots, figure.subplots(len(plots), sharex=True, squeeze=False)[:, 0], strict=True):
            if name == TRANSMISSION:
                axes.plot(self.sweep.inputs, self.sweep.transmission_angle, color="C2")
                axes.set(ylabel="Transm., °" if plot == ALL else "Transmission angle, °")
            else:
                self._rate(axes, RATES.index(name), legend=name == plots[0])
        return axes.set(xlabel=f"Input, {rate_unit(unit_of(self.design.slides[0]))}", xlim=self.sweep.inputs[[0, -1]])  # type: ignore[no-any-return]

    @cached_property
    def _at_limits(self) -> list[int]:
        """Which of the first and the last step are at a limit of the input, where rates are infinite."""
        limits = () if self.design.turns else self.design.travel(sum(self.travel) / 2)
        return [step for step in (0, -1) if self.travel[step] in limits]

    def _trimmed(self, signal: Signal) -> Signal:
        rates = np.array(signal[1:])
        rates[:, self._at_limits] = np.nan
        return Signal(signal.value, *rates)

    def _rate(self, axes: Any, order: int, legend: bool) -> None:
        signals, lines = self.signals(), []
        mixed = len({unit for _, unit in signals.values()}) > 1
        for index, (name, (signal, unit)) in enumerate(signals.items()):
            own, values = axes.twinx() if index and mixed else axes, np.asarray(signal[order])
            lines += own.plot(self.sweep.inputs, values, color=f"C{index}", label=name.capitalize())
            own.set_ylabel(rate_unit(unit, order), **({"color": f"C{index}"} if mixed else {}))
            own.grid(own is axes)
            if order and self._at_limits and (mixed or not index):  # or the limits would flatten all else
                inner = np.abs([np.array(s)[order] for s, u in signals.values() if u == unit])[
                    :, len(values) // 12 + 1 : -len(values) // 12
                ]
                own.set_ylim(np.array([-1.5, 1.5]) * (np.max(inner, initial=0) or 1))
        if legend:
            axes.legend(handles=lines, ncol=2, handlelength=1, **LEGEND_ABOVE)

    def _curve(self, axes: Any) -> None:
        scales = [scale_of(each) for each in self.design.slides]
        for circuit in circuits(self.design):
            posture, inputs, _ = circuit.at(np.linspace(0, 1, 1441))
            low = self.travel[0] - max(2 * np.pi - np.ptp(self.travel), 0) / 2
            inputs = inputs if self.design.slides[0] else low + (inputs - low) % max(2 * np.pi, np.ptp(self.travel))
            axes.plot(*self._broken(inputs * scales[0], posture.output.value * scales[1]), color="C7", lw=1)
        axes.plot(*self._broken(self.sweep.inputs, self.sweep.output.value), lw=2, label="This branch")
        units = [rate_unit(unit_of(each)) for each in self.design.slides]
        axes.set(xlabel=f"Input, {units[0]}", ylabel=f"Output, {units[1]}")
        axes.legend(**LEGEND_ABOVE)

    def _broken(self, *columns: Floats) -> Floats:
        """Put a gap wherever an angle wraps round."""
        jumps = (np.abs(np.diff(columns)) > 180) & ~np.array(self.design.slides)[:, None]
        return np.insert(columns, np.flatnonzero(jumps.any(axis=0)) + 1, np.nan, axis=1)

    def _map(self, axes: Any) -> None:
        from matplotlib.colors import ListedColormap
        from matplotlib.patches import Patch

        design = self.design
        if isinstance(design, Planar4R):
            own, scale, unit = (design.coupler, design.output), 1.0, "mm"
            most = 1.6 * max(*own, design.ground + design.input)
        elif isinstance(design, Spherical4R):
            own, scale, unit, most = (design.coupler_arc, design.output_arc), scale_of(False), "°", np.pi
        else:
            raise InputError(f"only a planar or a spherical 4R has a mobility map, and this is a {design.TYPE}")
        steps = (np.arange(500) + 0.5) * most / 500
        inputs, outputs = mobility_map(design, steps, steps[:, None])
        kinds = np.select([inputs < 0, inputs == 3, outputs == 3, inputs == 0], [np.nan, outputs == 3, 2, 3], 4)
        colours = ListedColormap(list(_KINDS.values()))
        axes.imshow(
            kinds, colours, vmin=-0.5, vmax=4.5, origin="lower", extent=[0, most * scale] * 2, interpolation="nearest"
        )
        axes.contour(
            steps * scale, steps * scale, 5 * inputs + outputs, np.arange(-5.5, 19), colors="#555555", linewidths=0.3
        )
        axes.plot(*np.multiply(own, scale), "o", color="#d91a1a", mec="white")
        axes.set(xlabel=f"Coupler, {unit}", ylabel=f"Output, {unit}")
        patches = [
            Patch(color=colour, label=name) for k, (name, colour) in enumerate(_KINDS.items()) if (kinds == k).any()
        ]
        axes.legend(handles=patches, ncol=2, handlelength=1, columnspacing=1, **LEGEND_ABOVE)


def check_pace(speed: float, steps: int) -> None:
    """Make sure that a steady motion can be tabled."""
    if not 2 <= steps <= MOST_STEPS:
        raise InputError(f"steps: expected 2 to {MOST_STEPS}, got {steps}")
    if not speed:
        raise InputError("speed: expected a speed, got 0")


def rate_columns(signals: Mapping[str, tuple[Signal, str]]) -> dict[str, Any]:
    """Return three columns, by their titles, for each of some signals with its unit."""
    columns: dict[str, Any] = {}
    for name, (signal, unit) in signals.items():
        titles = (f"{name} ({unit})", f"{name}_velocity ({unit}/s)", f"{name}_acceleration ({unit}/s^2)")
        columns |= zip(titles, signal, strict=True)
    return columns


def table_rows(
    inputs: Floats, unit: str, speed: float, columns: dict[str, Any]
) -> tuple[list[str], list[list[float | None]]]:
    """Return a header and its rows in the order of time, for columns at rising inputs. What is not finite is empty."""
    columns = {"time (s)": (inputs - inputs[0 if speed > 0 else -1]) / speed, f"input ({unit})": inputs} | columns
    rows = np.column_stack(list(columns.values()))[:: 1 if speed > 0 else -1]
    return list(columns), np.where(np.isfinite(rows), rows, None).tolist()  # type: ignore[call-overload]


def rate_unit(unit: str, order: int = 0) -> str:
    """Return the symbol for "deg" or "mm", or for one of their rates."""
    return unit.replace("deg", "°") + _PER[order]
