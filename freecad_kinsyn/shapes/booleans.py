"""Vertex spaces as solids, and a workspace's piece as what they have in common."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
import Part

from ..core.errors import CheckError
from ..core.motion.poses import Pose
from ..core.motion.rotations import frame_about
from ..core.numerics.region import Piece
from ..core.spatial.vertex_space import BORE, Floor, TorusWall, VertexSpace
from ..core.spatial.workspace import Workspace
from .convert import moved, placement, revolved, vector, working_scale

_WEDGE_MARGIN = 0.1  # radians


def vertex_space_solid(space: VertexSpace) -> Part.Shape:
    """Return a vertex space, checked against its volume by Pappus's theorem."""
    solid = moved(revolved(space.profile(BORE * space.reach)), placement(Pose(space.centre, frame_about(space.axis))))
    if not solid.isValid() or not math.isclose(solid.Volume, space.volume, rel_tol=1e-4):
        raise CheckError(f"a vertex space came out at {solid.Volume:.6g} mm³ instead of {space.volume:.6g}")
    return solid


def boolean_solid(workspace: Workspace, piece: Piece, fuzz: float, seed: int) -> Part.Shape:
    """Intersect a box around a piece with the vertex spaces that bound it. The result is unchecked.

    Parameters
    ----------
    workspace, piece
    fuzz
        Share of the mechanism's size within which OpenCASCADE takes two things for one.
    seed
        Chooses the bores, the seams and, unless it is zero, the order.
    """
    random = np.random.default_rng(seed)
    scale = working_scale(workspace.size)
    walls = workspace.walls_near(piece)
    low, high = piece.mesh.bounds + 0.03 * piece.mesh.size * np.array([[-1], [1]])
    for floor in (wall for wall in walls if isinstance(wall, Floor)):
        low[2] = floor.height
    shape = Part.makeBox(*(scale * (high - low)), vector(scale * low))

    tori = [wall for wall in walls if isinstance(wall, TorusWall)]
    spaces = list(dict.fromkeys(wall.space for wall in tori))
    for index in random.permutation(len(spaces)) if seed else range(len(spaces)):
        lemon = any(wall.inner and wall.space is spaces[index] for wall in tori)
        shape = shape.common(_tool(spaces[index], piece, lemon, scale, random), fuzz * scale * workspace.size)
        if not shape.Solids:
            raise CheckError("a boolean came out empty")
    centroid = vector(scale * piece.mesh.centroid)
    solid = min(
        shape.Solids,
        key=lambda solid: (
            abs(solid.Volume / (scale**3 * piece.volume) - 1)
            + (solid.CenterOfMass - centroid).Length / (scale * piece.mesh.size)
        ),
    ).copy()
    return solid.scale(1 / scale)


def _tool(space: VertexSpace, piece: Piece, lemon: bool, scale: float, random: np.random.Generator) -> Part.Shape:
    """Return the wedge of a vertex space that holds the piece, or all of it with the seam turned away."""
    side, angle = space.sector(piece.mesh.points)
    back, angle = _WEDGE_MARGIN, angle + 2 * _WEDGE_MARGIN
    if angle > math.tau - 3 * _WEDGE_MARGIN:
        side, back, angle = space.centre - piece.mesh.centroid, random.uniform(-0.3, -0.1), math.tau
    frame = frame_about(space.axis, frame_about(space.axis, side) @ [math.cos(back), -math.sin(back), 0])
    scaled = replace(space, crank_length=scale * space.crank_length, rod_length=scale * space.rod_length)
    tool = revolved(scaled.profile(BORE * scaled.reach * random.uniform(1, 2), lemon), math.degrees(angle))
    tool.Placement = placement(Pose(scale * space.centre, frame))
    return tool
