"""Vertex spaces as solids, and a workspace's piece as what they have in common."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
import Part

from ..core.errors import CheckError
from ..core.motion.poses import Pose
from ..core.motion.rotations import frame_about
from ..core.spatial.constraints import Constraints
from ..core.spatial.limits import Cause, Limit
from ..core.spatial.vertex_space import BORE, VertexSpace
from ..core.spatial.workspace import Summary
from .convert import moved, placement, revolved, vector, working_scale

_WEDGE_MARGIN = 0.1  # radians


def vertex_space_solid(space: VertexSpace) -> Part.Shape:
    """Return a vertex space, checked against its volume by Pappus's theorem."""
    solid = moved(revolved(space.profile(BORE * space.reach)), placement(Pose(space.centre, frame_about(space.axis))))
    if not solid.isValid() or not math.isclose(solid.Volume, space.volume, rel_tol=1e-4):
        raise CheckError(f"a vertex space came out at {solid.Volume:.6g} mm³ instead of {space.volume:.6g}")
    return solid


def boolean_solid(constraints: Constraints, piece: Summary, fuzz: float, seed: int) -> Part.Shape:
    """Intersect a box around a piece with the vertex spaces that bound it. The result is unchecked.

    Parameters
    ----------
    constraints, piece
    fuzz
        Share of the mechanism's size within which OpenCASCADE takes two things for one.
    seed
        Chooses the bores, the seams and, unless it is zero, the order.
    """
    random = np.random.default_rng(seed)
    scale = working_scale(constraints.size)
    low, high = np.array([piece.low, piece.high]) + 0.03 * piece.size * np.array([[-1], [1]])
    if Cause(0, Limit.FLOOR) in piece.causes:
        low[2] = constraints.planes[0].origin[2]
    shape = Part.makeBox(*(scale * (high - low)), vector(scale * low))

    legs = list(dict.fromkeys(cause.leg for cause in piece.causes if cause.leg))
    for leg in random.permutation(legs) if seed else legs:
        tool = _tool(constraints.spaces[leg], piece, Cause(leg, Limit.FOLDED) in piece.causes, scale, random)
        shape = shape.common(tool, fuzz * scale * constraints.size)
        if not shape.Solids:
            raise CheckError("a boolean came out empty")
    centroid = scale * vector(piece.centroid)
    solid = min(
        shape.Solids,
        key=lambda solid: (
            abs(solid.Volume / (scale**3 * piece.volume) - 1)
            + (solid.CenterOfMass - centroid).Length / (scale * piece.size)
        ),
    ).copy()
    return solid.scale(1 / scale)


def _tool(space: VertexSpace, piece: Summary, lemon: bool, scale: float, random: np.random.Generator) -> Part.Shape:
    """Return the wedge of a vertex space that holds the piece, or all of it with the seam turned away."""
    side, angle = space.sector(np.array(piece.points))
    back, angle = _WEDGE_MARGIN, angle + 2 * _WEDGE_MARGIN
    if angle > math.tau - 3 * _WEDGE_MARGIN:
        side, back, angle = space.centre - piece.centroid, random.uniform(-0.3, -0.1), math.tau
    frame = frame_about(space.axis, frame_about(space.axis, side) @ [math.cos(back), -math.sin(back), 0])
    scaled = replace(space, crank_length=scale * space.crank_length, rod_length=scale * space.rod_length)
    tool = revolved(scaled.profile(BORE * scaled.reach * random.uniform(1, 2), lemon), math.degrees(angle))
    tool.Placement = placement(Pose(scale * space.centre, frame))
    return tool
