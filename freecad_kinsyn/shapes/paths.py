"""Read a path from the user's sketch, wire or points."""

from __future__ import annotations

import FreeCAD
import numpy as np
import Part

from ..core.errors import InputError
from ..core.values import Floats
from .convert import as_array

POINT_COUNT = 61
"""Of a curve, evenly spaced but for those at its corners. The last of a closed one repeats the first."""

_FLAT = 1e-6  # of the path's size


def path_points(shape: Part.Shape) -> Floats:
    """Return ``(n, 3)`` points along a shape's one curve or, if it has no edges, its vertices in order."""
    if shape.isNull() or not shape.Vertexes:
        raise InputError("expected a curve or some points, got nothing that is drawn")
    if shape.Solids:
        raise InputError("expected a curve or some points, got a solid")
    if not shape.Edges:
        return as_array([vertex.Point for vertex in shape.Vertexes])
    if len(chains := Part.sortEdges(shape.Edges)) > 1:
        raise InputError(f"expected one curve without gaps or branches, got {len(chains)}; make the rest construction")
    wire = Part.Wire(chains[0])
    points = as_array(wire.discretize(POINT_COUNT))
    if 2 * len(wire.Vertexes) < POINT_COUNT:  # or it is a polyline that stands for a smooth curve
        for corner in as_array([vertex.Point for vertex in wire.Vertexes]):
            points[np.linalg.norm(points - corner, axis=1).argmin()] = corner
    return np.vstack([points[:-1], points[0]]) if wire.isClosed() else points


def plane_of(points: Floats, own: FreeCAD.Placement) -> FreeCAD.Placement:
    """Return a frame whose xy plane holds some points. It is turned as their `own` frame is, if that will do."""
    tolerance = _FLAT * float(np.ptp(points, axis=0).max())
    normal = np.array(tuple(own.Rotation.multVec(FreeCAD.Vector(0, 0, 1))))
    if np.ptp(points @ normal) > tolerance:
        fitted = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][-1]
        normal = fitted * np.sign(fitted[np.abs(fitted).round(9).argmax()])
        own = FreeCAD.Placement(own.Base, FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), FreeCAD.Vector(*normal)))
    if (thickness := np.ptp(points @ normal)) > tolerance:
        raise InputError(f"expected a path in one plane, but it is {thickness:.3g} mm out of flat")
    rise = float((points[0] - tuple(own.Base)) @ normal)
    return FreeCAD.Placement(own.Base + FreeCAD.Vector(*normal) * rise, own.Rotation)
