"""The distances between pairs of triangles, each given as ``(3 corners, 3 coordinates, m)``."""

from __future__ import annotations

import numpy as np

from ..values import Booleans, Floats
from .nearest import between_segments

_NEXT = [1, 2, 0]


def between_triangles(one: Floats, other: Floats) -> Floats:
    """Return the ``(3, m)`` shortest vectors from some triangles to others, which are zero where they cross."""
    count = one.shape[-1]
    starts, sides = (np.repeat(each, 3, axis=0).swapaxes(0, 1) for each in (one, one[_NEXT] - one))
    ends, other_sides = (np.tile(each, (3, 1, 1)).swapaxes(0, 1) for each in (other, other[_NEXT] - other))
    share, other_share = between_segments(sides, other_sides, ends - starts)
    by_sides = ends + other_share * other_sides - starts - share * sides
    (drops, is_over, pierces), (rises, is_under, is_pierced) = _onto_face(one, other), _onto_face(other, one)
    vectors = np.concatenate([by_sides, drops, -rises], axis=1)
    squares = (vectors * vectors).sum(axis=0)
    squares[9:][~np.concatenate([is_over, is_under])] = np.inf
    return np.asarray(vectors[:, squares.argmin(axis=0), np.arange(count)] * ~(pierces | is_pierced))


def crossed(one: Floats, other: Floats) -> Floats:
    """Return the cross products of vectors whose coordinates are their first axis."""
    (x, y, z), (u, v, w) = one, other
    return np.array([y * w - z * v, z * u - x * w, x * v - y * u])


def directions(vectors: Floats) -> Floats:
    """Return such vectors with a length of one, or of zero if they have none."""
    return np.asarray(vectors / (np.sqrt((vectors * vectors).sum(axis=0)) + 1e-100))


def _onto_face(corners: Floats, faces: Floats) -> tuple[Floats, Booleans, Booleans]:
    """Return the vectors from corners to the faces' planes, which of them hit the face, and whether a side does."""
    corners, faces = corners.swapaxes(0, 1), faces.swapaxes(0, 1)
    sides = faces[:, _NEXT] - faces
    normals = directions(crossed(sides[:, 0], sides[:, 1]))[:, None]
    heights = ((corners - faces[:, :1]) * normals).sum(axis=0)
    depths = np.einsum("xcsm,xsm->csm", corners[:, :, None] - faces[:, None], crossed(normals, sides))
    passes = heights * heights[_NEXT] < 0
    shares = heights / np.where(passes, heights - heights[_NEXT], 1)
    is_within = (depths + shares[:, None] * (depths[_NEXT] - depths) > 0).all(axis=1)
    return -heights * normals, (depths > 0).all(axis=1), np.asarray((passes & is_within).any(axis=0))


def placed_corners(frames: Floats, corners: Floats) -> Floats:
    """Return ``(3, 3, m)`` triangles as ``(3, 4, m)`` matrices move them."""
    return np.asarray(np.einsum("ijm,cjm->cim", frames[:, :3], corners) + frames[:, 3])
