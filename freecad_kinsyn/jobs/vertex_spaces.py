"""One leg's vertex space as solids. That takes no boolean, and so no child process."""

from __future__ import annotations

import math

import Part

from ..core.errors import CheckError
from ..core.motion.rotations import frame_about
from ..core.spatial.constraints import Constraints
from ..core.spatial.limits import Cause, Limit
from ..core.spatial.vertex_space import BORE, VertexSpace
from ..core.spatial.workspace import TracedPiece, measure
from ..files.brep import solid_text
from ..shapes.check import check_piece
from ..shapes.convert import from_text, placed, revolved


def vertex_space_solid(space: VertexSpace) -> Part.Shape:
    """Return a vertex space, checked against its volume by Pappus's theorem."""
    solid = placed(revolved(space.profile(BORE * space.reach)), space.centre, frame_about(space.axis))
    if not solid.isValid() or not math.isclose(solid.Volume, space.volume, rel_tol=1e-4):
        raise CheckError(f"a vertex space came out at {solid.Volume:.6g} mm³ instead of {space.volume:.6g}")
    return solid


def vertex_space_solids(constraints: Constraints) -> list[tuple[Part.Shape, list[Cause]]]:
    """Return the checked pieces that the constraints of one leg allow, each with what its faces lie on."""
    ((number, space),) = constraints.spaces.items()
    if not constraints.design.legs[number - 1].limited:
        torus = vertex_space_solid(space)
        return [(torus, [Cause(number, Limit.STRETCHED)] * len(torus.Faces))]
    workspace, made = measure(constraints), []
    for piece in workspace.pieces:
        if not isinstance(piece, TracedPiece):
            raise CheckError(f"the vertex space of leg {number} could not be traced")
        solid = from_text(solid_text(piece.boundary))
        made.append((solid, check_piece(solid, constraints, workspace.summary(piece))))
    return made
