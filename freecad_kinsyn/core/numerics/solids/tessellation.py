"""Triangles over the faces of a boundary, to draw it and to find its extremes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...values import Booleans, Floats, Integers, cross, dot
from ..graph import ranges
from .boundary import Boundary
from .mesh import Mesh
from .splines import bernstein

_COLUMN = 0.12  # radians
_CORNERS = bernstein(5, [0, 1 / 3, 2 / 3])[0]
_ZOOM = np.stack(np.meshgrid(*[np.linspace(-1, 1, 7)] * 2), axis=-1).reshape(-1, 2)


@dataclass(frozen=True, eq=False)
class Tessellation(Mesh):
    """A mesh whose triangles only abut. For each point it has its outward normal, face and parameters."""

    normals: Floats
    faces: Integers
    parameters: Floats


def tessellate(boundary: Boundary) -> Tessellation:
    """Cut each face's chart into strips at the corners of its outlines, and those into columns."""
    spans, faces, loops = boundary.outlines
    corners, faces, loops = (_CORNERS @ spans).reshape(-1, 2), faces.repeat(3), loops.repeat(3)
    following = np.arange(1, len(loops) + 1)
    following[np.flatnonzero(np.diff(loops, append=-1))] = np.flatnonzero(np.diff(loops, prepend=-1))

    order = np.lexsort((corners[:, 1], faces))
    levels, ranks = corners[order, 1], np.argsort(order)
    side, strip = ranges(np.minimum(ranks, ranks[following]), np.maximum(ranks, ranks[following]))
    wide = levels[strip + 1] > levels[strip]
    side, strip = side[wide], strip[wide]
    start, run = corners[side], corners[following[side]] - corners[side]
    heights = np.column_stack([levels[strip], levels[strip + 1]])
    crossings = start[:, :1] + (heights - start[:, 1:]) * (run[:, 0] / run[:, 1])[:, None]
    left, right = np.lexsort((crossings.sum(axis=1), strip)).reshape(-1, 2).T

    faces = faces[side[left]]
    widths = np.where(boundary.atlas.angular[faces, 0], _COLUMN, 1e30)
    first, last = crossings[left].min(axis=1) // widths, crossings[right].max(axis=1) // widths
    piece, column = ranges(first.astype(np.int64), np.maximum(first, last).astype(np.int64) + 2)
    across = np.clip((column * widths[piece])[:, None], crossings[left[piece]], crossings[right[piece]])
    parameters, faces = np.stack([across, heights[left[piece]]], axis=-1), faces[piece]
    points, *partials = boundary.atlas.at(faces, parameters).reshape(3, -1, 3)
    flipped = np.array([face.flipped for face in boundary.faces])[faces := faces.repeat(2)]
    normals = cross(*partials)
    normals *= (np.where(flipped, -1, 1) / (np.sqrt(dot(normals, normals)) + 1e-100))[:, None]

    triangles = (2 * np.flatnonzero(piece[1:] == piece[:-1])[:, None, None] + [[0, 2, 1], [1, 2, 3]]).reshape(-1, 3)
    triangles[flipped[triangles[:, 0]]] = triangles[flipped[triangles[:, 0]], ::-1]
    walls = np.array([face.wall for face in boundary.faces])[faces[triangles[:, 0]]]
    return Tessellation(points, triangles.astype(np.int64), walls, normals, faces, parameters.reshape(-1, 2))


def extents(boundary: Boundary, mesh: Tessellation, allowed: Callable[[Floats], Booleans]) -> Floats:
    """Return the lowest and highest coordinates: on the edges, or where a face bulges and is still `allowed`."""
    directions = np.vstack([-np.eye(3), np.eye(3)])
    edges = (bernstein(5, np.linspace(0, 1, 40))[0] @ np.vstack([e.curve.spans for e in boundary.edges])).reshape(-1, 3)
    reaches = (directions @ edges.T).max(axis=1)
    rows, ways = np.divmod(np.flatnonzero(mesh.normals @ directions.T > 0.98), len(directions))
    heights = dot(mesh.points[rows], directions[ways])
    high = heights > reaches[ways] - 0.01 * mesh.size
    rows, ways, order = rows[high], ways[high], np.argsort(-heights[high])
    best = order[np.unique((6 * mesh.faces[rows] + ways)[order], return_index=True)[1]]
    faces, ways, centres = mesh.faces[rows[best]], ways[best], mesh.parameters[rows[best]]
    for width in 0.2 / 3 ** np.arange(6 if len(best) else 0):
        parameters = centres[:, None] + width * _ZOOM * boundary.atlas.angular[faces, None]
        points = boundary.atlas.at(faces, parameters)[0]
        heights = np.where(allowed(points), dot(points, directions[ways, None]), -np.inf)
        centres = parameters[np.arange(len(faces)), heights.argmax(axis=1)]
        np.maximum.at(reaches, ways, heights.max(axis=1))
    return np.array([-reaches[:3], reaches[3:]])
