"""The connected pieces, and their volumes, of a region given by signed distances.

A tetrahedral mesh is refined until linear interpolation follows the walls closely enough, and
much further wherever walls face each other so nearly that a piece could start, end or part there.
The region is cut out of that mesh. The gap between its facets and the true walls is then
integrated and added, which leaves an error of the order of the gap squared.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Protocol

import numpy as np

from ..errors import CheckError
from ..values import Booleans, Floats, Integers
from .bisection import EDGES, BisectedCube
from .clipping import clip
from .mesh import Mesh

RESOLUTION = 1e-6
"""Pieces and necks thinner than about this share of the region's radius count as mere contact."""

COARSEST_RESOLUTION = 3e-5
"""The same where walls touch along a line, which would take millions of tetrahedra to resolve further."""

_FIRST_GAP = 0.01  # of the radius, before any piece is known
_CROWD = 2500  # more fine tetrahedra at a time than contact at a few points calls for
_MOST_TETRAHEDRA = 1_200_000  # keeps memory under 1 GB


class Wall(Protocol):
    """One constraint of a region."""

    def margin(self, points: Floats) -> Floats:
        """Return the distance of ``(..., 3)`` points from the wall, positive on the allowed side."""


@dataclass(frozen=True, eq=False)
class Piece:
    """One connected piece of a region: its volume, and a mesh whose own volume is less accurate."""

    volume: float
    mesh: Mesh

    @property
    def thickness(self) -> float:
        """Twice the volume over the area: a plate's thickness, or a rod's radius."""
        return 2 * self.volume / float(self.mesh.areas.sum())


def margins(walls: Sequence[Wall], points: Floats) -> Floats:
    """Return the margin of ``(..., 3)`` points to each wall, shape ``(..., len(walls))``."""
    return np.stack([wall.margin(points) for wall in walls], axis=-1)


def gaps(walls: Sequence[Wall], mesh: Mesh) -> Floats:
    """Return how far each triangle lies inside its wall on average, exactly so for a quadric."""
    midpoints = (mesh.corners + np.roll(mesh.corners, 1, axis=1)) / 2
    result = np.empty(len(midpoints))
    for index in np.unique(mesh.walls):
        on_wall = mesh.walls == index
        result[on_wall] = walls[index].margin(midpoints[on_wall]).mean(axis=1)
    return result


def find_pieces(walls: Sequence[Wall], centre: Floats, radius: float) -> list[Piece]:
    """Return the pieces of the region that all walls allow, largest first.

    Parameters
    ----------
    walls
    centre, radius
        A sphere that holds the region.

    Raises
    ------
    CheckError
        If the region is too thin for its extent to be meshed within the memory limit.
    """
    # Odd offsets keep the lattice off the planes of a symmetric region.
    cube = BisectedCube(centre - radius * np.array([1.0371, 1.0613, 1.0857]), 2.2 * radius, partial(margins, walls))
    criterion = _Criterion(walls, cube, radius)
    while True:
        if not cube.refine(criterion.too_coarse, _MOST_TETRAHEDRA):
            raise CheckError("the region is too thin for its extent to be measured")
        meshes = clip(cube.points, cube.values - criterion.finest, cube.tetrahedra)
        pieces = [Piece(mesh.volume + float(mesh.areas @ gaps(walls, mesh)), mesh) for mesh in meshes]
        pieces = [piece for piece in pieces if piece.mesh.volume > 0 and piece.thickness > 2 * criterion.finest]
        tightened = [criterion.tighten(piece.mesh.bounds, _gap_for(piece, radius)) for piece in pieces]
        sharpened = bool(pieces) and criterion.sharpen(max(pieces, key=lambda piece: piece.volume).thickness)
        if not any(tightened) and not sharpened:
            return sorted(pieces, key=lambda piece: -piece.volume)


def _gap_for(piece: Piece, radius: float) -> float:
    """Return how far a piece's mesh may be from its walls.

    A wide, thin shell gets more room, or it would take millions of triangles. Its two sides bend
    alike, so their errors cancel.
    """
    affordable = 1e-4 * float(piece.mesh.areas.sum()) / radius
    return min(max(affordable, 0.012 * piece.thickness), 0.3 * piece.thickness)


class _Criterion:
    """Decides which tetrahedra must be cut."""

    def __init__(self, walls: Sequence[Wall], cube: BisectedCube, radius: float) -> None:
        self._walls, self._cube, self._radius = walls, cube, radius
        self._zones: list[tuple[Floats, float]] = []
        self.finest, self._coarsest = RESOLUTION * radius, COARSEST_RESOLUTION * radius

    def sharpen(self, thickness: float) -> bool:
        """Keep the resolution far below the thickness of the main piece. Return False if it is so already."""
        limit = max(thickness / 500, 1e-3 * RESOLUTION * self._radius)
        self._coarsest = min(self._coarsest, limit)
        if self.finest < 2 * limit:
            return False
        self.finest = limit
        return True

    def tighten(self, box: Floats, gap: float) -> bool:
        """Ask for a smaller gap in a box. Return False if the mesh is about that fine there already."""
        gap = max(gap, self.finest)
        if self._allowed(box.mean(axis=0)[None], -np.ptp(box, axis=0)[None] / 2)[0] < 1.3 * gap:
            return False
        self._zones.append((box + 0.1 * np.ptp(box, axis=0) * np.array([[-1], [1]]), gap))
        return True

    def too_coarse(self, tetrahedra: Integers) -> Booleans:
        """Flag the tetrahedra that may hold a part of the boundary and do not yet resolve it."""
        corners, values = self._cube.points[tetrahedra.T], self._cube.values[tetrahedra.T] - self.finest
        lengths = np.linalg.norm(corners[1:] - corners[0], axis=-1).max(axis=0)
        low, high = values.min(axis=0), values.max(axis=0)
        # No point of a tetrahedron is farther than this from all corners, and a distance changes no faster.
        reach = 0.6 * lengths[:, None]
        errors = self._errors(corners, values, (low < reach) & (high > -reach).all(axis=1, keepdims=True))
        crossing = (low < 2 * errors) & (high > -2 * errors).all(axis=1, keepdims=True)
        error = (errors * crossing).max(axis=1)

        cut = (error > self._allowed(corners.mean(axis=0), reach)) | (lengths > self._radius)
        meeting = np.flatnonzero((crossing.sum(axis=1) > 1) & (error > self.finest / 2))
        slant, blend = _most_opposed(corners[:, meeting], values[:, meeting], crossing[meeting])
        doubt = error[meeting]
        pinched = (slant * lengths[meeting] < 8 * doubt) & (blend.min(axis=0) < 3 * doubt)
        cut[meeting] = (cut[meeting] | pinched) & (blend.max(axis=0) > -2 * doubt)
        if np.count_nonzero(cut[meeting] & pinched & (doubt < 4 * self._coarsest)) > _CROWD:
            self.finest = max(self.finest, min(4 * self.finest, self._coarsest))
        return np.asarray(cut)

    def _allowed(self, centres: Floats, reach: Floats) -> Floats:
        allowed = np.full(len(centres), _FIRST_GAP * self._radius)
        for (low, high), gap in self._zones:
            allowed[((centres + reach > low) & (centres - reach < high)).all(axis=1) & (allowed > gap)] = gap
        return allowed

    def _errors(self, corners: Floats, values: Floats, near: Booleans) -> Floats:
        """Measure each nearby wall's largest interpolation error at the edges' midpoints, shape ``(m, k)``."""
        errors = np.zeros(near.shape)
        for index, wall in enumerate(self._walls):
            rows = np.flatnonzero(near[:, index])
            points, heights = corners[:, rows], values[:, rows, index] + self.finest
            true = wall.margin((points[EDGES[0]] + points[EDGES[1]]) / 2)
            errors[rows, index] = np.abs(true - (heights[EDGES[0]] + heights[EDGES[1]]) / 2).max(axis=0)
        return errors


def _most_opposed(corners: Floats, values: Floats, active: Booleans) -> tuple[Floats, Floats]:
    """Find, in each tetrahedron, the convex blend of the active walls whose gradient is shortest.

    Returns
    -------
    slant : (m,)
        The least rate at which a wall's margin grows along that gradient. Where it is clearly
        positive one can move away from all walls at once, so the topology cannot change.
    blend : (4, m)
        The blend at the corners. Where it is negative, so is one of the walls.
    """
    a, b, c = corners[1:] - corners[0]
    dual = np.stack([np.cross(b, c), np.cross(c, a), np.cross(a, b)], axis=1)
    dual /= np.einsum("mi,mi->m", a, dual[:, 0])[:, None, None]
    gradients = np.moveaxis(values[1:] - values[0], 0, -1) @ dual
    rows, wall = np.arange(len(active)), active.argmax(axis=1)
    gradient, blend = gradients[rows, wall], values[:, rows, wall]
    for _ in range(8):  # Gilbert's iteration for the point of a convex hull nearest the origin
        wall = np.where(active, np.einsum("mki,mi->mk", gradients, gradient), np.inf).argmin(axis=1)
        towards = gradients[rows, wall] - gradient
        share = np.clip(-(gradient * towards).sum(axis=1) / ((towards**2).sum(axis=1) + 1e-30), 0, 1)
        gradient, blend = gradient + share[:, None] * towards, blend + share * (values[:, rows, wall] - blend)
    rates = np.where(active, np.einsum("mki,mi->mk", gradients, gradient), np.inf).min(axis=1, initial=np.inf)
    return rates / (np.linalg.norm(gradient, axis=1) + 1e-30), blend
