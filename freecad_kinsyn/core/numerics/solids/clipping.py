"""Cut a tetrahedral mesh down to where several piecewise linear functions are all positive.

Each function cuts on its own, so creases stay sharp and walls far closer together than one cell
are still told apart. Every decision is a sign at a vertex or a comparison of indices, so the
result is a closed surface whatever the rounding.
"""

from __future__ import annotations

from itertools import combinations

import numpy as np

from ...values import Booleans, Floats, Integers
from ..graph import component_labels, groups
from .mesh import Mesh

# What is left of a tetrahedron abcd with its first one, two or three corners inside. Two letters name
# the cut on that edge. Each side face is split from its lowest corner, so that neighbours agree.
_REMAINS = {
    1: ["a ab ac ad"],
    2: ["a b bc bd", "a ac ad bd", "a bc ac bd"],
    3: ["a b c cd", "a b cd bd", "a bd cd ad"],
}
_OUTWARD_FACES = np.array([[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]])


def clip(points: Floats, values: Floats, tetrahedra: Integers) -> list[Mesh]:
    """Return the boundary of each connected piece of the part where all functions are positive.

    Parameters
    ----------
    points : (n, 3)
    values : (n, k)
        The functions at the points, ``k < 63``. On the rim of the mesh at least one is not positive.
    tetrahedra : (m, 4)
        A conforming mesh.
    """
    vertices = np.hstack([points, values])
    on_walls = np.zeros(len(points), dtype=np.int64)  # one bit for each function that is zero there
    violated = ((values <= 0) @ (1 << np.arange(values.shape[1], dtype=np.int64)))[tetrahedra.T]
    whole, lost = np.bitwise_or.reduce(violated) == 0, np.bitwise_and.reduce(violated) != 0
    deep, tetrahedra = tetrahedra[whole], tetrahedra[~whole & ~lost]
    a, b, c = points[tetrahedra.T[1:]] - points[tetrahedra[:, 0]]
    tetrahedra = _mirror(tetrahedra, np.einsum("ij,ij->i", a, np.cross(b, c)) < 0)
    for wall in np.flatnonzero((values[np.unique(tetrahedra)] <= 0).any(axis=0)).tolist():
        vertices, on_walls, tetrahedra = _cut(vertices, on_walls, tetrahedra, wall)

    faces = tetrahedra[:, _OUTWARD_FACES].reshape(-1, 3)
    shared = on_walls[faces[:, 0]] & on_walls[faces[:, 1]] & on_walls[faces[:, 2]]
    boundary = Mesh(vertices[:, :3], faces[shared != 0], np.log2(shared[shared != 0]).astype(np.int64))
    body = np.vstack([deep, tetrahedra])
    labels = component_labels(len(vertices), body[:, 0].repeat(3), body[:, 1:].ravel())
    return [boundary.select(piece) for piece in groups(labels[boundary.triangles[:, 0]])]


def _mirror(tetrahedra: Integers, which: Booleans) -> Integers:
    return np.where(which[:, None], tetrahedra[:, [1, 0, 2, 3]], tetrahedra)


def _cut(vertices: Floats, on_walls: Integers, tetrahedra: Integers, wall: int) -> tuple[Floats, Integers, Integers]:
    count, height = len(vertices), vertices[:, 3 + wall]
    outside = height <= 0
    corners_inside = 4 - outside[tetrahedra].sum(axis=1)

    # A vertex of the result is coded as its two parents, the inner first. An old one is its own parents.
    coded = []
    for inside, remains in _REMAINS.items():
        crossed = tetrahedra[corners_inside == inside].astype(np.int64)
        ranks = crossed + count * outside[crossed]
        mirrored = np.sum([ranks[:, i] > ranks[:, j] for i, j in combinations(range(4), 2)], axis=0) % 2 == 1
        corner = dict(zip("abcd", np.sort(ranks, axis=1).T % count, strict=True))
        for remainder in remains:
            part = np.column_stack([corner[name[0]] * count + corner[name[-1]] for name in remainder.split()])
            coded.append(_mirror(part, mirrored))
    codes = np.concatenate(coded).ravel()
    indices, partner = np.divmod(codes, count)
    new = indices != partner
    edges, numbers = np.unique(codes[new], return_inverse=True)
    indices[new] = count + numbers

    inner, outer = np.divmod(edges, count)
    share = height[inner] / (height[inner] - height[outer])
    cuts = vertices[inner] + share[:, None] * (vertices[outer] - vertices[inner])
    return (
        np.vstack([vertices, cuts]),
        np.concatenate([on_walls, (on_walls[inner] & on_walls[outer]) | (1 << wall)]),
        np.vstack([tetrahedra[corners_inside == 4], indices.reshape(-1, 4)]),
    )
