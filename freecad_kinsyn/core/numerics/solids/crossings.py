"""Where a mesh passes through itself."""

from __future__ import annotations

import numpy as np

from ...values import Booleans, Floats, Integers, cross, dot
from ..graph import ranges
from .cells import PACKING
from .mesh import Mesh

_ALIKE = 0.3  # a cosine. Triangles in one cube that all face this nearly one way are one sheet, which has no crossing
_BLOCK = 1 << 16


def crossing(mesh: Mesh, suspects: Integers) -> Integers:
    """Return those of some triangles, by index, that cross any other of their mesh."""
    a, b, c = mesh.corners.swapaxes(0, 1)
    lows, highs = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
    ones, others = _sharing_cubes(mesh, lows, highs, suspects)
    found = []
    for start in range(0, len(ones), _BLOCK):
        one, other = ones[start : start + _BLOCK], others[start : start + _BLOCK]
        overlap = ((lows[one] <= highs[other]) & (lows[other] <= highs[one])).all(axis=1)
        one, other = np.divmod(np.unique(one[overlap] * len(lows) + other[overlap]), len(lows))
        found.append(one[_pierces(mesh, one, other) | _pierces(mesh, other, one)])
    return np.unique(np.concatenate([suspects[:0], *found]))


def _sharing_cubes(mesh: Mesh, lows: Floats, highs: Floats, suspects: Integers) -> tuple[Integers, Integers]:
    """Return each suspect with each triangle whose box reaches into one cube with its own, where the surface folds."""
    side, origin = 1.5 * np.mean((highs - lows) ** 2) ** 0.5, mesh.bounds[0]
    firsts, lasts = (((each - origin) / side).astype(np.int64) for each in (lows, highs))
    triangles, codes = np.arange(len(lows), dtype=np.int64), np.zeros(len(lows), dtype=np.int64)
    for axis in range(3):
        rows, keys = ranges(firsts[triangles, axis], lasts[triangles, axis] + 1)
        triangles, codes = triangles[rows], codes[rows] + keys * PACKING[axis]
    order = np.argsort(codes)
    triangles, is_first = triangles[order], np.diff(codes[order], prepend=-1) > 0
    starts, cubes = np.flatnonzero(is_first), is_first.cumsum() - 1
    normals = (mesh.area_vectors / (mesh.areas[:, None] + 1e-100))[triangles]
    means = np.add.reduceat(normals, starts)
    folds = np.minimum.reduceat(dot(normals, means[cubes]), starts) <= _ALIKE * np.linalg.norm(means, axis=1)
    entries = np.flatnonzero(folds[cubes] & (np.bincount(suspects, minlength=len(lows)) > 0)[triangles])
    rows, partners = ranges(starts[cubes[entries]], np.append(starts[1:], len(cubes))[cubes[entries]])
    return triangles[entries[rows]], triangles[partners]


def _pierces(mesh: Mesh, one: Integers, other: Integers) -> Booleans:
    """Tell where a side of one triangle passes through another. A corner that they share is on neither side of it."""
    corners, faces, normals = mesh.corners[one], mesh.corners[other], mesh.area_vectors[other, None]
    is_own = (mesh.triangles[one, :, None] != mesh.triangles[other, None]).all(axis=2)
    heights = dot(corners - faces[:, :1], normals) * is_own
    rows, starts = np.nonzero(heights * np.roll(heights, -1, axis=1) < 0)
    ends = (starts + 1) % 3
    shares = heights[rows, starts] / (heights[rows, starts] - heights[rows, ends])
    hits = corners[rows, starts] + shares[:, None] * (corners[rows, ends] - corners[rows, starts])
    rays = faces[rows] - hits[:, None]
    is_within = (dot(cross(rays, np.roll(rays, -1, axis=1)), normals[rows]) >= 0).all(axis=1)
    return np.asarray(np.bincount(rows[is_within], minlength=len(one)) > 0)
