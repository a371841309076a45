"""The constant-orientation workspace: what the six vertex spaces have in common (Bonev 4.2.2)."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.region import Piece, find_pieces, margins
from ..values import Floats, as_batch, as_number, as_triple
from .rus import RusDesign
from .vertex_space import Floor, TorusWall, VertexSpace, vertex_spaces


@dataclass(frozen=True, eq=False)
class Workspace:
    """The positions that the tool point can take at one orientation.

    Attributes
    ----------
    walls
        The distinct surfaces that may bound it.
    pieces
        Its connected pieces, largest first; none if it is empty.
    size
        The mechanism's size, which tolerances are relative to.
    """

    walls: tuple[TorusWall | Floor, ...]
    pieces: tuple[Piece, ...]
    size: float

    @property
    def volume(self) -> float:
        """The sum over all pieces, in cubic millimetres."""
        return float(sum(piece.volume for piece in self.pieces))

    def margin(self, points: ArrayLike) -> Floats:
        """Return the distance of ``(..., 3)`` points to the nearest wall, negative where unreachable."""
        return np.asarray(margins(self.walls, as_batch(points, "points", 3)).min(axis=-1))

    def walls_near(self, piece: Piece) -> list[TorusWall | Floor]:
        """Return the walls that bound a piece, and those that might for all its mesh shows."""
        gaps = margins(self.walls, piece.mesh.points).min(axis=0)
        return [wall for wall, gap in zip(self.walls, gaps, strict=True) if gap < 0.1 * piece.thickness]

    def extents(self, samples: Floats) -> Floats:
        """Return a piece's lowest and highest coordinates, given ``(n, 3)`` points dense on its edges."""
        summits = np.vstack([wall.space.summits() for wall in self.walls if isinstance(wall, TorusWall)])
        low, high = samples.min(axis=0), samples.max(axis=0)
        slack = 0.01 * np.linalg.norm(high - low)
        ours = (self.margin(summits) > -1e-9 * self.size) & ((summits > low - slack) & (summits < high + slack)).all(1)
        points = np.vstack([low, high, summits[ours]])
        return np.array([points.min(axis=0), points.max(axis=0)])

    def around(self, point: ArrayLike) -> Workspace:
        """Keep only the piece that holds a point or, if none does, the nearest."""
        target = np.array(as_triple(point, "point"))

        def distance(piece: Piece) -> float:
            if piece.mesh.encloses(target):
                return 0.0
            return float(np.linalg.norm(piece.mesh.points - target, axis=1).min())

        return replace(self, pieces=tuple(sorted(self.pieces, key=distance)[:1]))


def constant_orientation_workspace(design: RusDesign, rotation: ArrayLike, z_min: float | None = None) -> Workspace:
    """Find the workspace's pieces and their volumes, to 2e-4 of the whole or better.

    Parameters
    ----------
    design
    rotation : (3, 3)
        The platform's orientation.
    z_min
        Leave out what lies below this height in the base frame.
    """
    spaces: list[VertexSpace] = []
    for space in vertex_spaces(design, rotation):
        if not any(space.coincides(other) for other in spaces):
            spaces.append(space)
    walls: list[TorusWall | Floor] = [wall for space in spaces for wall in space.walls]
    if z_min is not None:
        walls.append(Floor(as_number(z_min, "z_min")))
    smallest = min(spaces, key=lambda space: space.reach)
    return Workspace(tuple(walls), tuple(find_pieces(walls, smallest.centre, smallest.reach)), design.size)
