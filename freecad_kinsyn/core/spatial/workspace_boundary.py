"""The true surfaces around one piece of a workspace, and the boundary traced on them."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..motion.rotations import frame_about
from ..numerics.boundary import Boundary, Seam, trace_boundary
from ..numerics.mesh import Mesh
from ..numerics.region import Piece
from ..numerics.surfaces import Bore, Plane, Surface, Torus
from ..values import Floats
from .vertex_space import BORE, Floor, TorusWall, VertexSpace
from .workspace import Workspace


@dataclass(frozen=True, eq=False)
class _Enclosure:
    """The surfaces that bound a piece or come near it.

    Attributes
    ----------
    walls
    seams
        Planes that halve the walls, turned to miss the piece where they can.
    mesh
        The piece's mesh, labelled with indices into `walls`.
    """

    walls: list[Surface]
    seams: list[Seam]
    mesh: Mesh


def _enclose(workspace: Workspace, piece: Piece, jitter: float, seed: int) -> _Enclosure:
    """Gather the surfaces around a piece, in general position.

    Symmetry makes six surfaces meet in one point, or two just touch. To undo that, each wall moves
    inwards by a different length, between `jitter` and twice that. `seed` chooses those and the seams.
    """
    random = np.random.default_rng(seed)
    mesh, near = piece.mesh, workspace.walls_near(piece)
    walls: list[Surface] = []
    seams: list[Seam] = []
    numbers: dict[TorusWall | Floor, int] = {}
    for floor in (wall for wall in near if isinstance(wall, Floor)):
        numbers[floor] = len(walls)
        origin = np.array([*mesh.centroid[:2], floor.height + jitter * random.uniform(1, 2)])
        walls.append(Plane(origin, np.diag([1.0, -1.0, -1.0])))
    for space in dict.fromkeys(wall.space for wall in near if isinstance(wall, TorusWall)):
        first, frame = len(walls), _frame(space, mesh, random.uniform(0.02, 0.1))
        radius = BORE * space.reach * random.uniform(1, 2)
        hole = space.crank_length - space.rod_length
        for wall in (wall for wall in near if isinstance(wall, TorusWall) and wall.space is space):
            side, numbers[wall] = -1 if wall.inner else 1, len(walls)
            minor = space.rod_length - side * jitter * random.uniform(1, 2)
            walls.append(Torus(space.centre, frame, side * space.crank_length, minor))
        if hole < radius:
            walls.append(Bore(space.centre, frame, radius))
        seams.append(Seam(Plane(space.centre, frame_about(-frame[:, 1])), tuple(range(first, len(walls))), 0))
        if hole > radius / 2:
            level = space.centre + space.axis * space.rod_length * random.uniform(0.01, 0.03)
            seams.append(Seam(Plane(level, frame_about(-space.axis)), (first,), 1))
    labels = np.array([numbers.get(wall, -1) for wall in workspace.walls])[mesh.walls]
    return _Enclosure(walls, seams, Mesh(mesh.points, mesh.triangles, labels))


def traced_boundary(workspace: Workspace, piece: Piece, jitter: float, weld: float, seed: int = 0) -> Boundary:
    """Return a piece's faces, edges and vertices. `jitter` and `weld` are shares of the piece's size."""
    scale = min(piece.mesh.size, 100 * piece.thickness)
    enclosure = _enclose(workspace, piece, max(jitter * scale, 1e-11 * workspace.size), seed)
    return trace_boundary(enclosure.walls, enclosure.seams, enclosure.mesh, 1e-7 * scale, weld * scale)


def _frame(space: VertexSpace, mesh: Mesh, turn: float) -> Floats:
    """Return a frame on the space's axis whose y column points at the piece, but for a small `turn`."""
    frame = frame_about(space.axis, mesh.centroid - space.centre)
    return frame_about(space.axis, frame @ [math.sin(turn), -math.cos(turn), 0.0])
