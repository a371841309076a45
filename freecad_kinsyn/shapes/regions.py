"""A requirement's region as a shape, and the region that holds a shape."""

from __future__ import annotations

import math

import numpy as np
import Part

from ..core.model.pose_sets import Positions
from ..core.values import SHORTEST_LENGTH, Triple, as_triple
from .convert import as_array, vector


def region_shape(region: Positions, home: Triple) -> Part.Shape:
    """Return it in the base frame. For each size of zero it has a dimension less."""
    centre, sizes = np.add(home, region.centre), np.diag(region.size)
    if region.is_cylinder and region.size[0] >= SHORTEST_LENGTH:
        shape, sizes = (
            Part.Face(Part.Wire(Part.makeCircle(region.size[0] / 2, vector(centre - sizes[2] / 2)))),
            sizes[2:],
        )
    else:
        shape = Part.Vertex(vector(centre - sizes.sum(axis=0) / 2))
    for size in sizes[sizes.sum(axis=1) >= SHORTEST_LENGTH]:
        shape = shape.extrude(vector(size))
    return shape


def region_around(shape: Part.Shape) -> Positions:
    """Return the box along the axes that holds a shape or, if it is smaller, the upright cylinder about its middle."""
    box = shape.copy().optimalBoundingBox()  # a copy has no mesh, which would stand in for its faces
    size, centre = (
        as_triple(np.round(tuple(each), 6) + 0.0, "size")
        for each in ((box.XLength, box.YLength, box.ZLength), box.Center)
    )
    deflection = 5e-4 * box.DiagonalLength
    points = as_array([*(each.Point for each in shape.Vertexes), *shape.copy().tessellate(deflection)[0]])
    diameter = 2 * float(np.linalg.norm(points[:, :2] - centre[:2], axis=1).max())
    is_round = all(math.isclose(diameter, side, rel_tol=1e-6) for side in size[:2])
    # The mesh's corners may miss the farthest point.
    diameter = max(size[:2]) if is_round else diameter + 2 * deflection
    is_cylinder = math.pi / 4 * diameter**2 < size[0] * size[1]
    return Positions((diameter, diameter, size[2]) if is_cylinder else size, centre, is_cylinder)
