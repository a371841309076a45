"""Plots, drawn by matplotlib without a window. It is loaded only when one is asked for."""

from __future__ import annotations

import io
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ..core.analysis.orientation import AZIMUTHS
from ..core.analysis.study import Variant
from ..core.errors import InputError, importing
from ..core.families.catalogue import FAMILIES
from ..core.families.planar.conditioning import ConditioningMap
from ..core.families.zero_torsion.tilt_map import TiltMap
from ..core.numerics.linear import frame_about
from ..core.numerics.plane.curves import chords
from ..core.numerics.plane.points import Points
from ..core.numerics.raster import shaded
from ..core.synthesis.functions import Errors
from ..core.values import Floats, Triple
from .colours import MACHINE_COLOURS
from .disk import PathLike, as_path, replace_file

Drawing = Callable[[Any], None]
"""Draws on a matplotlib figure."""

PLOT_SUFFIXES = (".png", ".svg", ".pdf")

_ANGLES = {name for family in FAMILIES for name in family.layout.ANGLES}
_BLUE, _RED = "#3399e6", "#f0443c"
_CURVE_COLOURS = [*MACHINE_COLOURS[:5], _RED, "#999999", "#17becf", "#b5835a", "#bcbd22"]  # for light and dark themes
_INK_SETTINGS = ("text.color", "axes.edgecolor", "axes.labelcolor", "xtick.color", "ytick.color", "grid.color")


def render(
    drawing: Drawing, pixels: tuple[int, int], kind: str = "png", ink: str = "", dpi: float = 100
) -> tuple[bytes, Any]:
    """Return an image file's bytes, and the figure. With an `ink` of its own, it has no background."""
    with importing("plots need matplotlib"):
        from matplotlib import rc_context, rcsetup
        from matplotlib.figure import Figure
    settings: Any = {"font.size": 8, "grid.alpha": 0.2, "axes.grid": True, "legend.frameon": False}
    settings["axes.prop_cycle"] = rcsetup.cycler(color=_CURVE_COLOURS)
    with rc_context(settings | dict.fromkeys(_INK_SETTINGS, ink or "black")):
        figure, image = Figure(tuple(np.divide(pixels, dpi)), dpi, constrained_layout=True), io.BytesIO()
        drawing(figure)
        figure.savefig(image, format=kind, dpi=dpi, transparent=bool(ink))
    return image.getvalue(), figure


def is_plot(path: PathLike) -> bool:
    """Tell the name of a plot from that of a table, and refuse any other."""
    if (suffix := as_path(path).suffix.lower()) not in (".csv", *PLOT_SUFFIXES):
        raise InputError(f"{path}: expected a name that ends in .csv, {', '.join(PLOT_SUFFIXES)}")
    return suffix in PLOT_SUFFIXES


def save_plot(drawing: Drawing, path: PathLike) -> None:
    """Write a plot whole or not at all, in the format that its suffix names."""
    replace_file(path, render(drawing, (1200, 900), as_path(path).suffix[1:].lower(), dpi=200)[0])


def views_plot(meshes: Sequence[tuple[Floats, Triple]], figure: Any) -> None:
    """Draw coloured meshes from a corner, and beside that from the front and from above with their scales."""
    grid = figure.add_gridspec(2, 2, width_ratios=(3, 2))
    for place, eye, up in ((grid[:, 0], (1, -1.6, 0.9), 2), (grid[0, 1], (0, -1, 0), 2), (grid[1, 1], (0, 0, 1), 1)):
        upwards, leftwards, towards = frame_about(eye, np.eye(3)[up]).T
        is_oblique = all(eye)
        pixels, extent = shaded(meshes, np.array([-leftwards, upwards, towards]), 1100 if is_oblique else 600)
        axes = figure.add_subplot(place, xlabel="x, mm", ylabel=f"{'xyz'[up]}, mm")
        axes.imshow(pixels, extent=extent, origin="lower")
        axes.axis("off" if is_oblique else "on")


def polar_plot(label: str, tilts: Sequence[float], guaranteed: float | None, figure: Any) -> None:
    """Draw the tilt for each of `AZIMUTHS`, and the circle of that which is guaranteed."""
    axes, azimuths = figure.add_subplot(projection="polar"), np.append(AZIMUTHS, 2 * np.pi)
    axes.fill(azimuths, [*tilts, tilts[0]], facecolor=f"{_BLUE}50", edgecolor=_BLUE, label=label)
    if guaranteed is not None:
        axes.plot(
            azimuths, np.full(len(azimuths), guaranteed), "--", color=_RED, lw=1, label=f"Guaranteed, {guaranteed:.2f}°"
        )
    axes.set_ylim(0, 1.08 * max(*tilts, 1e-3))
    axes.yaxis.get_major_locator().base.set_params(nbins=4)
    axes.yaxis.set_major_formatter("{x:g}°")
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.15))


def clearance_plot(
    places: Sequence[float], gaps: Sequence[float], unit: str, least: tuple[float, float], figure: Any
) -> None:
    """Draw the gaps at some rows or inputs, and mark the place and the size of the least."""
    axes = figure.add_subplot()
    axes.plot(places, gaps, color=_BLUE)
    axes.plot(*least, "o", color=_RED, clip_on=False)
    axes.set(xlabel={"row": "Row", "deg": "Input, °", "mm": "Input, mm"}[unit], ylabel="Clearance, mm")
    axes.set_ylim(0, 1.08 * max(*gaps, 0.01))


def motor_plot(
    times: Floats | None,
    inputs: Floats,
    slides: bool,
    flagged: Sequence[int],
    colours: Mapping[int, Triple],
    figure: Any,
) -> None:
    """Draw ``(n, legs)`` inputs, which are NaN where there are none, and mark some rows, counted from 1."""
    axes, along = figure.add_subplot(), np.arange(1, len(inputs) + 1) if times is None else times
    for number, column in enumerate(inputs.T, start=1):
        axes.plot(along, column, color=colours[number], label=str(number), marker="." * (len(along) < 30))
    if flagged:
        rows = np.subtract(flagged, 1)
        runs = np.split(along[rows], np.flatnonzero(np.diff(rows) > 1) + 1)
        spans = [(run[0], run[-1] - run[0]) for run in runs]
        axes.broken_barh(spans, (0, 1), transform=axes.get_xaxis_transform(), color=_RED, alpha=0.25, zorder=0)
    axes.set(xlabel="Row" if times is None else "Time, s", ylabel="Motor position, mm" if slides else "Motor angle, °")
    axes.legend(
        ncol=6, loc="lower center", bbox_to_anchor=(0.5, 1), handlelength=0.8, handletextpad=0.3, columnspacing=0.7
    )


def study_plot(variants: Sequence[Variant], figure: Any) -> None:
    """Draw volume and tilt against the first number that is varied, with a line for each setting of the others."""
    first, *others = variants[0].values
    lines: dict[str, list[tuple[float, float | None, float | None]]] = defaultdict(list)
    for each in variants:
        lines[", ".join(f"{each.values[name]:g}" for name in others)].append(
            (each.values[first], each.volume, each.tilt)
        )
    measures = {"Volume, cm³": (1, 1e-3), "Tilt, °": (2, 1.0)}  # the column of each, and its scale
    known = [title for title, (column, _) in measures.items() if any(each[column] is not None for each in variants)]
    plots = figure.subplots(len(titles := known or list(measures)), sharex=True, squeeze=False)[:, 0]
    for axes, title in zip(plots, titles, strict=True):
        column, scale = measures[title]
        for label, points in lines.items():
            table = np.array(points, dtype=float).T
            axes.plot(table[0], scale * table[column], ".-", label=label)
        axes.set(ylabel=title)
    plots[-1].set(xlabel=_title(first))
    if others and len(lines) <= 10:
        title = "; ".join(map(_title, others))
        plots[0].legend(
            title=title, ncol=4, loc="lower center", bbox_to_anchor=(0.5, 1), handlelength=1, columnspacing=0.8
        )


def conditioning_plot(samples: ConditioningMap, level: float, figure: Any) -> None:
    """Draw the conditioning over a planar workspace, with its outline and one contour."""
    axes, at = figure.add_subplot(aspect="equal", xlabel="x, mm", ylabel="y, mm"), samples.at
    axes.grid(False)
    mesh = samples.points.real, samples.points.imag, samples.triangles, samples.values
    shades = axes.tripcolor(*mesh, shading="gouraud", vmin=0, vmax=1, rasterized=True)
    outline = [chords(edge, 1e-4 * at.design.size) for edge in at.workspace(at.design.mode).edges]
    for colour, lines in (("black", outline), ("white", samples.contours(level))):
        for line in lines:
            axes.plot(line.real, line.imag, color=colour, lw=0.8)
    axes.set_title(f"Working mode {at.design.mode} at {np.degrees(at.angle):.6g}°")
    figure.colorbar(shades, label="Conditioning").ax.axhline(level, color="white", lw=0.8)


def generator_plot(errors: Errors, figure: Any) -> None:
    """Draw the wanted and the generated output, the structural error and the design error, against the input."""
    outputs, structural, design = figure.subplots(3, sharex=True)
    order = np.argsort(errors.inputs)
    inputs, wanted, residuals, reachable, misses, generated = (each[order] for each in errors)
    style = "." if len(inputs) < 100 else "-"
    outputs.plot(inputs, wanted, style.replace(".", "o"), color=_BLUE, mfc="none", lw=2.5, label="Wanted")
    outputs.plot(inputs, np.where(reachable, generated, np.nan), style, color=_RED, lw=1, label="Generated")
    outputs.legend(ncol=2, loc="lower center", bbox_to_anchor=(0.5, 1), handlelength=1)
    structural.plot(inputs, np.where(reachable, misses.round(9), np.nan), style, color=_RED)
    design.plot(inputs, residuals.round(11), style, color=_BLUE)
    outputs.set(ylabel="Output, °")
    structural.set(ylabel="Structural\nerror, °")
    design.set(xlabel="Input, °", ylabel="Design\nerror")


def path_error_plot(points: Points, distances: Floats, figure: Any) -> None:
    """Draw by how much a tracer misses each point, against the distance along the path."""
    axes, along = figure.add_subplot(), np.append(0, np.abs(np.diff(points)).cumsum())
    axes.plot(along, distances.round(9), ".-" if len(points) < 40 else "-", color=_RED, lw=1)
    axes.set(xlabel="Along the path, mm", ylabel="Error, mm", ylim=(0, None))


def tilt_map_plot(found: TiltMap, figure: Any) -> None:
    """Draw the sideways motion over the azimuths and tilts that can be reached, and the centre's paths from above."""
    grid = figure.add_gridspec(2, 1, height_ratios=(4, 3))
    polar, paths = figure.add_subplot(grid[0], projection="polar"), figure.add_subplot(grid[1], aspect="equal")
    azimuths, tilts = found.angles[0], np.degrees(found.angles[1])
    polar.grid(False)
    shades = polar.pcolormesh(azimuths, tilts, found.sideways, shading="gouraud", rasterized=True)
    polar.plot(azimuths[:, 0], np.full(len(azimuths), np.degrees(found.guaranteed[0])), "--", color=_RED, lw=1)
    polar.set(ylim=(0, 1.05 * max(tilts.max(), 1e-3)), xticks=np.radians([0, 120, 240]))
    polar.tick_params(axis="x", pad=0)
    polar.yaxis.get_major_locator().base.set_params(nbins=3)
    polar.yaxis.set_major_formatter("{x:g}°")
    polar.tick_params(axis="y", labelcolor="black")
    for label in polar.get_yticklabels():
        label.set_bbox({"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.5})
    polar.grid(True)
    figure.colorbar(shades, ax=polar, label="Sideways drift, mm", pad=0.08)
    for tilt, centres in found.rings().items():
        paths.plot(*centres.T[:2], lw=1, label=f"{tilt:.3g}°")
    paths.set(xlabel="x, mm", ylabel="y, mm")
    paths.legend(title="Tilt", loc="center left", bbox_to_anchor=(1, 0.5), handlelength=1)


def _title(name: str) -> str:
    return f"{name.replace('_', ' ').capitalize()}, {'°' if name in _ANGLES else 'mm'}"
