"""The plot of a clearance over a requirement."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from .colours import COLLISION_COLOUR, WORKSPACE_COLOUR


def coordinate_plots(
    lines: Mapping[str, tuple[Sequence[float], Sequence[float]]], pose: Mapping[str, float], least: float, figure: Any
) -> None:
    """Draw, by the title of each coordinate, the gaps at some of its values. Mark the `least` gap at its `pose`."""
    columns = min(len(lines), 3)
    grid = figure.subplots(-(-len(lines) // columns), columns, sharey=True, squeeze=False)
    for axes, (title, (values, gaps)) in zip(grid.flat, lines.items(), strict=False):
        axes.plot(values, gaps, color=WORKSPACE_COLOUR)
        axes.plot(pose[title], least, "o", color=COLLISION_COLOUR, markersize=4, clip_on=False)
        axes.set_xlabel(title.replace(" (deg)", ", °").replace(" (mm)", ", mm"))
    for axes in grid.flat[len(lines) :]:
        axes.set_visible(False)
    for axes in grid[:, 0]:
        axes.set(ylabel="Gap, mm", ylim=(0, 1.08 * max(0.01, *(max(gaps) for _, gaps in lines.values()))))
