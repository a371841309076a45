"""Where, in a workspace, a machine is at a Type 2 singularity for its working mode (Bonev 4.4.1.2).

The determinant of the wrenches is sampled on a lattice. If that shows nothing, finer lattices close in on
where it is nearest to zero. So a small part beside a larger one can be missed, as is one where the
determinant touches zero without changing its sign.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..errors import SingularityError
from ..model.region import Region
from ..numerics.graph import component_labels, groups
from ..numerics.solids.contours import contour, lattice, polylines, trim
from ..values import Floats, Integers
from .workspace import Workspace

SURFACE_CELLS, CURVE_CELLS = 56, 200
"""How many cells of the lattice span a piece's longest side, and a section's."""

Zeros = tuple[Floats, Integers]
"""Points, and the segments or triangles between them."""

_ZOOMS, _ZOOM_CELLS = 10, 12


def singular_surface(workspace: Workspace, cells: int = SURFACE_CELLS) -> Floats:
    """Return ``(n, 3, 3)`` triangles whose corners are on the surface, but for those on its rim, which are near it."""
    triangles = [np.empty((0, 3, 3))]
    for piece in workspace.pieces:
        everything = workspace.pieces + workspace.others
        others = tuple(other for other in everything if other is not piece)
        alone = Workspace(workspace.region.in_mode(piece.mode), (piece,), others)
        low, high = piece.mesh.bounds + 0.02 * piece.mesh.size * np.array([[-1], [1]])
        for points, faces in _searches(alone.region, low, np.diag(high - low), cells, piece.mesh.points):
            labels = component_labels(len(points), faces[:, :2].ravel(), faces[:, 1:].ravel())
            sheets = (points[faces[group]] for group in groups(labels[faces[:, 0]]))
            if own := [sheet for sheet in sheets if alone.owns(sheet.mean(axis=1), piece.mode)]:
                triangles += own
                break
    return np.vstack(triangles)


def singular_curves(region: Region, corner: Floats, sides: Floats, outline: Floats) -> list[Floats]:
    """Return the polylines that are allowed in the rectangle that ``(2, 3)`` sides span from a corner.

    `outline` has points on the edges of what is allowed there.
    """
    found = (polylines(*zeros) for zeros in _searches(region, corner, sides, CURVE_CELLS, outline))
    return next(filter(None, found), [])


def _searches(region: Region, corner: Floats, sides: Floats, count: int, boundary: Floats) -> Iterator[Zeros]:
    """Yield the zeros on a lattice; then those around the least determinant on the `boundary`, and inside it."""
    points, simplices = _lattice(region, corner, sides, count)
    samples = points[region.allows(points)]
    if len(samples) > 20 and region.singular(samples[:: 1 + len(samples) // 50]).all():
        raise SingularityError("the platform is at a Type 2 singularity at every position, at this orientation")
    yield _zeros(region, points, simplices)
    for starts in filter(len, (boundary, samples)):
        yield from _closer(region, starts, 4 * sides / count)


def _closer(region: Region, starts: Floats, sides: Floats) -> Iterator[Zeros]:
    """Yield the zeros on ever smaller lattices that follow the determinant down, for as long as it may reach zero."""
    values = region.determinant(starts)
    sign = np.sign(np.median(values))
    lowest = starts[(sign * values).argmin()]
    for _ in range(_ZOOMS):
        points, simplices = _lattice(region, lowest - sides.sum(axis=0) / 2, sides, _ZOOM_CELLS)
        samples = np.vstack([lowest, points[region.allows(points)]])
        values = sign * region.determinant(samples)
        if values.min() > np.ptp(values):
            return
        yield _zeros(region, points, simplices)
        lowest, sides = samples[values.argmin()], sides / 3


def _lattice(region: Region, corner: Floats, sides: Floats, count: int) -> tuple[Floats, Integers]:
    """Return the points and simplices of the cells that may hold something allowed."""
    lengths = np.linalg.norm(sides, axis=1)
    counts = np.maximum(np.ceil(count * lengths / lengths.max()), count // 3).astype(int)
    axes, cells = sides / counts[:, None], np.indices(counts).reshape(len(counts), -1).T
    margins, changes = region.bounds(corner + (cells + 0.5) @ axes, float(np.linalg.norm(axes)) / 2)
    return lattice(corner, axes, cells[(margins > -changes).all(axis=1)])


def _zeros(region: Region, points: Floats, simplices: Integers) -> Zeros:
    points, simplices = contour(region.determinant, points, simplices)
    for column in np.flatnonzero((region.gaps(points) <= 0).any(axis=0)):
        points, simplices = trim(partial(region.gap, region.causes[column]), points, simplices)
    return points, simplices
