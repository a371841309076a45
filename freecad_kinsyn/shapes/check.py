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
from .convert import vector, working_scale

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
        tolerance = FACET_TOLERANCE * piece.mesh.size
        _check_points(workspace, points, tolerance, tolerance)
        return points
    tolerance = SURFACE_TOLERANCE * workspace.size
    if solid.getTolerance(1) > 5 * tolerance:
        raise CheckError(f"its faces meet only to {solid.getTolerance(1):.2g} mm")
    bore = 2 * BORE * workspace.size
    edges = (edge for edge in solid.Edges if not edge.Degenerated)
    samples = [np.array(edge.discretize(QuasiDeflection=5e-6 * piece.mesh.size)) for edge in edges]
    _check_points(workspace, np.vstack(samples), tolerance + bore, tolerance)
    scale = working_scale(piece.mesh.size)
    for face in solid.copy().scale(scale).Faces:
        points = np.array(face.tessellate(2e-3 * scale * piece.mesh.size)[0]).reshape(-1, 3) / scale
        if not len(points) and face.Area > tolerance * piece.mesh.size * scale**2:
            raise CheckError("one of its faces cannot be drawn")
        # The mesher outlines a face by chords, and now and then puts a node between a chord and the true edge.
        suspects = np.flatnonzero(workspace.margin(points) < -tolerance)[:20]
        strays = [i for i in suspects if not face.isPartOfDomain(*face.Surface.parameter(vector(scale * points[i])))]
        samples.append(np.delete(points, strays, axis=0))
        _check_points(workspace, samples[-1], tolerance + bore * isinstance(face.Surface, Part.Cylinder), tolerance)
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


def _check_points(workspace: Workspace, points: Floats, inside: float, outside: float) -> None:
    margins = workspace.margin(points)
    if margins.min(initial=0) < -outside:
        raise CheckError(f"it reaches {-margins.min():.2g} mm beyond the workspace")
    if margins.max(initial=0) > inside:
        raise CheckError(f"one of its faces is {margins.max():.2g} mm inside the workspace")
