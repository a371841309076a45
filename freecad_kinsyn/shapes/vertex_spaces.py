"""One leg's vertex space as solids. That takes no boolean, and so no child process."""

from __future__ import annotations

import math
from contextlib import suppress

import numpy as np
import Part

from ..core.analysis.workspace import AGREEMENT, TRACINGS, TracedPiece, Workspace, measure, traced
from ..core.errors import CheckError
from ..core.model.limits import Cause
from ..core.model.region import Region
from ..core.numerics.solids.trimming import Revolved
from ..files.brep import solid_text
from .check import SURFACE_TOLERANCE, check_piece, nearest_causes
from .convert import as_array, from_text, placed, revolved

_TRACINGS = (*TRACINGS, *(TRACINGS[1]._replace(seed=seed) for seed in range(4, 16)))


def vertex_space_solids(region: Region) -> list[tuple[Part.Shape, list[Cause]]]:
    """Return the checked pieces of one leg's region, each with what its faces lie on."""
    if outline := region.outline():
        faces = (solid := revolved_solid(outline)).Faces
        middles = as_array(face.valueAt(*np.reshape(face.ParameterRange, (2, 2)).mean(axis=1)) for face in faces)
        margins, changes = region.bounds(middles, SURFACE_TOLERANCE * region.size)
        return [(solid, nearest_causes(region, faces, np.abs(margins) / changes))]
    measured = measure(region)
    for tracing in _TRACINGS:  # OpenCASCADE may fail to mesh a face that other seams or axes suit better
        with suppress(CheckError):
            workspace = measured if tracing is TRACINGS[0] else traced(region, tracing)
            if math.isclose(workspace.volume, measured.volume, rel_tol=AGREEMENT):
                return _traced_solids(workspace)
    return _traced_solids(measured)


def _traced_solids(workspace: Workspace) -> list[tuple[Part.Shape, list[Cause]]]:
    made, region = [], workspace.region
    for piece in workspace.pieces:
        if not isinstance(piece, TracedPiece):
            raise CheckError(f"the vertex space of leg {region.causes[0].leg} could not be traced")
        solid = from_text(solid_text(piece.boundary))
        made.append((solid, check_piece(solid, region, workspace.summary(piece))))
    return made


def revolved_solid(outline: Revolved) -> Part.Shape:
    """Return a solid of revolution, checked against the volume that it must have."""
    solid = placed(revolved(outline.profile), outline.origin, outline.frame)
    if not solid.isValid() or not math.isclose(solid.Volume, outline.volume, rel_tol=1e-4):
        raise CheckError(f"a vertex space came out at {solid.Volume:.6g} mm³ instead of {outline.volume:.6g}")
    return solid
