"""Horizontal sections that are bounded by true arcs, as a Rotobot's are."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..model.region import SlicedRegion
from ..numerics.plane.curves import chords
from ..numerics.plane.faces import Face
from ..numerics.plane.points import as_rows
from ..values import Floats, Triple
from .query import Query
from .section import Section, check_met, sections, spread_levels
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


def cut_sections(
    query: Query, normal: Triple, level: float | None, count: int, spacing: float | None, singularities: bool
) -> list[Section] | list[ArcSection]:
    """Do what `sections` does, but with true arcs if the workspace has them."""
    if not isinstance(region := query.region, SlicedRegion):
        return sections(query, normal, level, count, spacing, singularities)
    if any(normal[:2]) or normal[2] <= 0:
        raise InputError("plane: this machine's sections are horizontal, where their edges are true arcs")
    kept = query.filled() if query.around_home else None
    if not len(heights := kept.pieces[0].mesh.points[:, 2] if kept else region.heights()):
        raise query.empty()
    levels = spread_levels(heights, query.design.home_position[2], level, count, spacing)
    check_met(cuts := [_section(region, kept, each, singularities) for each in levels], heights)
    return cuts


def _section(region: SlicedRegion, kept: Workspace | None, level: float, singularities: bool) -> ArcSection:
    cut, sag = ArcSection(level, [], [], []), 1e-4 * region.size
    for mode, islands in region.slice(level).items():
        outlines = [np.vstack(cut.outline(island, sag)) for island in islands]
        own = [k for k, line in enumerate(outlines) if kept is None or kept.owns(line, mode)]
        cut.islands.extend(islands[k] for k in own)
        cut.modes.extend([mode] * len(own))
        if own and singularities:
            points = np.vstack([outlines[k] for k in own])
            corner, sides = points.min(axis=0) - 0.01 * (span := np.ptp(points, axis=0)), 1.02 * np.diag(span)[:2]
            curves = singular_curves(region.in_mode(mode), corner, sides, points)
            cut.curves.extend(line for line in curves if kept is None or kept.owns(line, mode))
    return cut
