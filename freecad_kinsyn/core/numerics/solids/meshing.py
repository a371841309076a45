"""The connected pieces, and their volumes, of a region given by signed distances.

A tetrahedral mesh is refined until linear interpolation follows the walls closely enough, and
much further wherever walls face each other so nearly that a piece could start, end or part there.
The region is cut out of that mesh. The gap between its facets and the true walls is then
integrated and added, which leaves an error of the order of the gap squared.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...errors import CheckError
from ...values import Booleans, Floats, Integers
from .bisection import EDGES, BisectedCube
from .cells import cube_around
from .clipping import clip
from .mesh import Mesh

RESOLUTION = 1e-6
"""Pieces and necks thinner than about this share of the region's radius count as mere contact.

It is up to 30 times as much where walls touch along a line, which would take millions of tetrahedra to resolve.
"""

Margins = Callable[[Floats], Floats]
"""Maps ``(..., 3)`` points to ``(..., k)`` margins: positive where allowed, and changing no faster than distances."""

_FIRST_GAP = 0.01  # of the radius, before any piece is known
_CROWD = 2500  # more fine tetrahedra at a time than contact at a few points calls for
_MOST_TETRAHEDRA = 1_200_000  # keeps memory under 1 GB


@dataclass(frozen=True, eq=False)
class Piece:
    """One connected piece of a region: its volume, and a mesh whose own volume is less accurate."""

    volume: float
    mesh: Mesh
    mode: str = ""  # a name for the walls that it has, if other pieces have other walls

    @property
    def centroid(self) -> Floats:
        """The centre of its volume."""
        return self.mesh.centroid

    @property
    def faces(self) -> tuple[Integers, Floats]:
        """The wall and the area of each triangle."""
        return self.mesh.walls, self.mesh.areas

    @property
    def thickness(self) -> float:
        """Twice the volume over the area: a plate's thickness, or a rod's radius."""
        return 2 * self.volume / float(self.mesh.areas.sum())


def gaps(margins: Margins, mesh: Mesh) -> Floats:
    """Return how far each triangle lies inside its wall on average, exactly so for a quadric."""
    rows, sides = np.arange(len(mesh.walls)), mesh.corners - np.roll(mesh.corners, 1, axis=1)
    means = margins(mesh.corners - sides / 2)[rows, :, mesh.walls].mean(axis=1)
    # A margin need not be a true distance, so divide by its slope across the triangle.
    nudge = 1e-7 * mesh.size
    probes = mesh.corners.mean(axis=1)[:, None] + nudge * np.vstack([np.zeros(3), np.eye(3)])
    values = margins(probes)[rows, :, mesh.walls]
    distances = means * nudge / (np.linalg.norm(values[:, 1:] - values[:, :1], axis=1) + 1e-100)
    return np.asarray(np.clip(distances, -0.02 * mesh.size, 0.02 * mesh.size))


def find_pieces(
    walls: Margins, centre: Floats, radius: float, touching: Booleans | None = None, rough: bool = False
) -> list[Piece]:
    """Return the pieces of the region that all walls allow, largest first.

    Parameters
    ----------
    walls
    centre, radius
        A sphere that holds the region.
    touching : (k, k)
        Whether one wall is known to end on another at a knife edge. No mesh resolves such an edge, and
        the crumbs that it breaks into are left out.
    rough
        Be content with a mesh that is near its walls by the measure of the largest piece.

    Raises
    ------
    CheckError
        If the region is too thin for its extent to be meshed within the memory limit.
    """
    cube = BisectedCube(*cube_around(centre, radius), walls)
    touching = np.zeros(2 * cube.values.shape[1:], dtype=bool) if touching is None else touching
    criterion = _Criterion(walls, cube, radius, touching, rough)
    while True:
        if not cube.refine(criterion.too_coarse, _MOST_TETRAHEDRA):
            raise CheckError("the region is too thin for its extent to be measured")
        meshes = clip(cube.points, cube.values - criterion.inset, cube.tetrahedra)
        pieces = [Piece(mesh.volume + float(mesh.areas @ gaps(walls, mesh)), mesh) for mesh in meshes]
        pieces = [piece for piece in pieces if piece.mesh.volume > 0 and piece.thickness > 2 * criterion.finest]
        crumb = 1e-4 * sum(piece.volume for piece in pieces)
        pieces = [p for p in pieces if p.volume > crumb or not touching[np.ix_(*[np.unique(p.mesh.walls)] * 2)].any()]
        if not (pieces := sorted(pieces, key=lambda piece: -piece.volume)):
            return []
        tightened = [
            criterion.tighten(each.mesh.bounds, _gap_for(pieces[0] if rough else each, radius)) for each in pieces
        ]
        sharpened = not rough and criterion.sharpen(pieces[0].thickness)
        if not any(tightened) and not sharpened:
            return pieces


def _gap_for(piece: Piece, radius: float) -> float:
    """Return how far a piece's mesh may be from its walls.

    A wide, thin shell gets more room, or it would take millions of triangles. Its two sides bend
    alike, so their errors cancel.
    """
    affordable = 1e-4 * float(piece.mesh.areas.sum()) / radius
    return min(max(affordable, 0.012 * piece.thickness), 0.3 * piece.thickness)


class _Criterion:
    """Decides which tetrahedra must be cut."""

    def __init__(self, walls: Margins, cube: BisectedCube, radius: float, touching: Booleans, rough: bool) -> None:
        self._walls, self._cube, self._radius, self._touching = walls, cube, radius, touching
        self._zones: list[tuple[Floats, float]] = []
        self.finest = (1e-4 if rough else RESOLUTION) * radius
        self._coarsest, self._most_inset = 30 * self.finest, self.finest if rough else math.inf

    @property
    def inset(self) -> float:
        """How far the walls are moved inwards, which parts what merely touches."""
        return min(self.finest, self._most_inset)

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
        corners, values = self._cube.points[tetrahedra.T], self._cube.values[tetrahedra.T] - self.inset
        lengths = np.linalg.norm(corners[1:] - corners[0], axis=-1).max(axis=0)
        low, high = values.min(axis=0), values.max(axis=0)
        # No point of a tetrahedron is farther than this from all corners, and a distance changes no faster.
        reach = 0.6 * lengths[:, None]
        errors = self._errors(corners, values, (low < reach) & (high > -reach).all(axis=1, keepdims=True))
        crossing = (low < 2 * errors) & (high > -2 * errors).all(axis=1, keepdims=True)

        slopes = np.clip(2 * (high - low) / lengths[:, None], 0.2, 1)  # a flat margin's error is the longer in space
        cut = ((errors * crossing / slopes).max(axis=1) > self._allowed(corners.mean(axis=0), reach)) | (
            lengths > self._radius
        )
        crossing &= ~(crossing @ self._touching.T)
        error = (errors * crossing).max(axis=1)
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
        errors, rows = np.zeros(near.shape), np.flatnonzero(near.any(axis=1))
        points, heights = corners[:, rows], values[:, rows] + self.inset
        for first, second in EDGES.T:
            true = self._walls((points[first] + points[second]) / 2)
            errors[rows] = np.maximum(errors[rows], np.abs(true - (heights[first] + heights[second]) / 2))
        return errors * near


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
