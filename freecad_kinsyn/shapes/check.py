"""The check that every workspace solid passes before anyone sees it.

OpenCASCADE's own `isValid` passes solids that are empty, or a third of the right size. So a solid
is compared with the core, which never calls OpenCASCADE.
"""

from __future__ import annotations

import numpy as np
import Part

from ..core.errors import CheckError
from ..core.numerics.region import Piece
from ..core.spatial.vertex_space import BORE
from ..core.spatial.workspace import Workspace
from ..core.values import Floats

VOLUME_TOLERANCE = 3e-4
"""Share of the piece's volume."""

SURFACE_TOLERANCE = 2e-5
"""How far a point of a face may be from the true boundary, as a share of the mechanism's size."""

FACET_TOLERANCE = 0.02
"""The same for the corners of a faceted solid, as a share of the piece's size."""


def check_piece(shape: Part.Shape, workspace: Workspace, piece: Piece, faceted: bool = False) -> Floats:
    """Show that a shape is one piece of a workspace, and return the points of its boundary that were tested.

    Raises
    ------
    CheckError
        Says how it differs.
    """
    if shape.isNull() or len(shape.Solids) != 1 or not shape.isValid():
        raise CheckError("it is not one valid solid")
    solid = shape.Solids[0]
    error = solid.Volume - piece.volume
    if not abs(error) <= VOLUME_TOLERANCE * piece.volume + 1e-6 * workspace.volume:
        raise CheckError(f"its volume is off by {error / piece.volume:+.2%}")
    if not np.linalg.norm(np.array(solid.CenterOfMass) - piece.mesh.centroid) <= 0.02 * piece.mesh.size:
        raise CheckError("it is in the wrong place")

    if faceted:
        points = np.array([vertex.Point for vertex in solid.Vertexes])
        _check_points(workspace, points, FACET_TOLERANCE * piece.mesh.size)
        return points
    tolerance = SURFACE_TOLERANCE * workspace.size
    if solid.getTolerance(1) > 5 * tolerance:
        raise CheckError(f"its faces meet only to {solid.getTolerance(1):.2g} mm")
    samples = [np.array(edge.discretize(Number=100)) for edge in solid.Edges if not edge.Degenerated]
    _check_points(workspace, np.vstack(samples), tolerance + 2 * BORE * workspace.size, tolerance)
    for face in solid.copy().Faces:
        points = np.array(face.tessellate(2e-3 * piece.mesh.size)[0]).reshape(-1, 3)
        if not len(points) and face.Area > tolerance * piece.mesh.size:
            raise CheckError("one of its faces cannot be drawn")
        bore = 2 * BORE * workspace.size * isinstance(face.Surface, Part.Cylinder)
        _check_points(workspace, points, tolerance + bore, tolerance)
        samples.append(points)
    return np.vstack(samples)


def check_same(copy: Part.Shape, original: Part.Shape) -> None:
    """Show that a solid read back from a file is the one that was written."""
    if not copy.isValid():
        raise CheckError("it does not read back as a valid solid")
    volume = original.Volume
    if not abs(copy.Volume - volume) <= VOLUME_TOLERANCE * volume:
        raise CheckError(f"it reads back with its volume off by {copy.Volume / volume - 1:+.2%}")
    if not (copy.CenterOfMass - original.CenterOfMass).Length <= VOLUME_TOLERANCE * original.BoundBox.DiagonalLength:
        raise CheckError("it reads back in another place")


def _check_points(workspace: Workspace, points: Floats, inside: float, outside: float | None = None) -> None:
    margins = workspace.margin(points)
    if margins.min(initial=0) < -(inside if outside is None else outside):
        raise CheckError(f"it reaches {-margins.min():.2g} mm beyond the workspace")
    if margins.max(initial=0) > inside:
        raise CheckError(f"one of its faces is {margins.max():.2g} mm inside the workspace")
