"""A Rotobot's horizontal sections as users ask for them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..numerics.curves import chords
from ..numerics.faces import Face
from ..numerics.plane import as_rows
from ..values import Floats, Triple
from .rotobot_query import RotobotQuery
from .section import check_met, spread_levels
from .type2 import singular_curves
from .workspace import Workspace


@dataclass(frozen=True, eq=False)
class ArcSection:
    """Like a `Section`, but its `islands` are bounded by circular arcs, and each has one of the working `modes`."""

    level: float
    islands: list[Face]
    modes: list[str]
    curves: list[Floats]

    @property
    def areas(self) -> list[float]:
        """Of each island, in square millimetres."""
        return [island.area for island in self.islands]

    @property
    def holes(self) -> int:
        """How many there are in all."""
        return sum(len(island.loops) - 1 for island in self.islands)

    def outline(self, island: Face, sag: float) -> list[Floats]:
        """Return an island's edges as polylines in space."""
        return [as_rows(chords(arc, sag), self.level) for loop in island.loops for arc in loop]


def arc_sections(
    query: RotobotQuery, normal: Triple, level: float | None, count: int, spacing: float | None, singularities: bool
) -> list[ArcSection]:
    """Do what `sections` does for a 6-RUS."""
    if any(normal[:2]) or normal[2] <= 0:
        raise InputError("plane: a Rotobot's sections are horizontal, where their edges are true arcs")
    slicer, kept = query.slicer, query.filled() if query.around_home else None
    heights = np.linspace(*slicer.heights, 402)[1:-1]
    heights = kept.pieces[0].mesh.points[:, 2] if kept else heights[slicer.areas(heights).sum(axis=1) > 0]
    if not len(heights) or slicer.heights[0] >= slicer.heights[1]:
        raise query.empty()
    cuts = [
        _section(query, kept, each, singularities)
        for each in spread_levels(heights, query.home[2], level, count, spacing)
    ]
    check_met(cuts, heights)
    return cuts


def _section(query: RotobotQuery, kept: Workspace | None, level: float, singularities: bool) -> ArcSection:
    cut, sag = ArcSection(level, [], [], []), 1e-4 * query.design.size
    for mode, islands in query.slicer.section(level).items():
        outlines = [np.vstack(cut.outline(island, sag)) for island in islands]
        own = [k for k, line in enumerate(outlines) if kept is None or kept.owns(line, mode)]
        cut.islands.extend(islands[k] for k in own)
        cut.modes.extend([mode] * len(own))
        if own and singularities:
            points = np.vstack([outlines[k] for k in own])
            corner, sides = points.min(axis=0) - 0.01 * (span := np.ptp(points, axis=0)), 1.02 * np.diag(span)[:2]
            curves = singular_curves(query.constraints.in_mode(mode), corner, sides, points)
            cut.curves.extend(line for line in curves if kept is None or kept.owns(line, mode))
    return cut
