"""Plane sections of a workspace: faces with exact edges, holes and areas (Bonev 4.3)."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np

from ..errors import CheckError, EmptyWorkspaceError
from ..model.limits import Limit
from ..model.region import HalfSpace, Region
from ..numerics.linear import frame_about
from ..numerics.solids.boundary import Boundary
from ..numerics.solids.cells import boundary_cells
from ..numerics.solids.meshing import RESOLUTION
from ..numerics.solids.tessellation import tessellate
from ..values import Floats, Triple, as_direction, unit
from .chords import LINES, chord_area
from .query import Query
from .type2 import singular_curves
from .workspace import AGREEMENT, TRACINGS, Workspace, trace

_WIDEST_BORE = 8e-4  # across, as a share of the size


@dataclass(frozen=True, eq=False)
class Section:
    """What one plane cuts from a workspace.

    Attributes
    ----------
    level
        The plane's distance from the origin, along its normal.
    islands
        Largest first. Each is one face, which may have holes.
    curves
        Polylines of Type 2 singularities, if they were asked for.
    """

    level: float
    islands: list[Boundary]
    curves: list[Floats]

    @property
    def areas(self) -> list[float]:
        """Of each island, in square millimetres."""
        return [float(island.areas[0]) for island in self.islands]

    @property
    def holes(self) -> int:
        """How many there are in all."""
        return sum(len(island.faces[0].loops) - 1 for island in self.islands)


def sections(
    query: Query,
    normal: Triple,
    level: float | None = None,
    count: int = 1,
    spacing: float | None = None,
    singularities: bool = False,
) -> list[Section]:
    """Cut a workspace with parallel planes, `spacing` apart around a `level`, or around that of home.

    Without a spacing, several planes are spread evenly over the workspace.

    Raises
    ------
    EmptyWorkspaceError
        If no plane meets it.
    CheckError
        If no tracing of a section has the area that exact chords give.
    """
    direction = unit(as_direction(normal, "normal"))
    workspace = query.filled()
    heights = np.vstack([piece.mesh.points for piece in workspace.pieces]) @ direction
    levels = spread_levels(heights, float(direction @ query.design.home_position), level, count, spacing)
    cuts = [_section(workspace, direction, each, singularities) for each in levels]
    check_met(cuts, heights)
    return cuts


def spread_levels(heights: Floats, home: float, level: float | None, count: int, spacing: float | None) -> list[float]:
    """Return the levels of some planes through a workspace that has points at some `heights`."""
    middle = home if level is None else level
    if spacing is None and count > 1:
        middle, spacing = (heights.min() + heights.max()) / 2 if level is None else level, np.ptp(heights) / count
    return list((middle + (np.arange(count) - (count - 1) / 2) * (spacing or 0)).tolist())


def check_met(cuts: Sequence[Any], heights: Floats) -> None:
    """Raise an error that gives the workspace's levels, if no section has an island."""
    if not any(cut.islands for cut in cuts):
        span = f"{heights.min():.5g} to {heights.max():.5g}"
        raise EmptyWorkspaceError(f"no plane meets the workspace, which lies at levels from about {span} mm")


def _section(workspace: Workspace, normal: Floats, level: float, singularities: bool) -> Section:
    whole, origin = workspace.region, level * normal
    parallel = [plane for plane in whole.planes if np.linalg.norm(np.cross(plane.normal, normal)) < 1e-9]
    if any(plane.height(origin) < -1e-12 * whole.size for plane in parallel):
        return Section(level, [], [])
    region = whole.with_planes([each for each in whole.planes if each not in parallel])
    islands = _islands(region, HalfSpace(origin, normal, Limit.SECTION))
    islands = [each for each in islands if workspace.owns(tessellate(each).corners.mean(axis=1))]
    if not (islands and singularities):
        return Section(level, islands, [])
    axes = frame_about(normal).T[:2]
    flat = (np.vstack([edge.curve.poles for each in islands for edge in each.edges]) - origin) @ axes.T
    low, span = flat.min(axis=0) - 0.01 * np.ptp(flat, axis=0), 1.02 * np.ptp(flat, axis=0)
    outline = np.vstack([edge.curve.points(9) for each in islands for edge in each.edges])
    curves = singular_curves(region, origin + low @ axes, span[:, None] * axes, outline)
    return Section(level, islands, list(filter(workspace.owns, curves)))


def _islands(region: Region, plane: HalfSpace) -> list[Boundary]:
    cut = region.with_planes([plane, *region.planes])
    if not len((cells := boundary_cells(cut.bounds, *cut.ball, on=0)).centres):
        return []
    chords = cache(partial(chord_area, region, plane.origin, plane.normal, cells.centres, cells.radius))
    pinches = [cause.limit is Limit.PINCH for cause in cut.causes]
    bores = (_WIDEST_BORE * region.size) ** 2 * (cells.nearness[:, pinches] < 1).any()  # chords pass through them
    for tracing in TRACINGS:
        with suppress(CheckError):
            islands = sorted(trace(cut, tracing, cells), key=lambda island: -island.areas[0])
            area = sum(island.areas[0] for island in islands)
            slack = AGREEMENT * area + bores + (RESOLUTION * region.size) ** 2
            if any(abs(chords(lines) - area) <= slack for lines in LINES[:3]):
                return islands
    raise CheckError("the section's edges could not be traced; move the plane a little")
