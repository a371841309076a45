"""Core values as FreeCAD's."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

import FreeCAD
import numpy as np
import Part
from numpy.typing import ArrayLike

from ..core.model.poses import Pose
from ..core.numerics.solids.splines import Spline
from ..core.values import Floats, unit

_DOUBLING_BACK, _MOST_TURNS = -0.99, 200  # a cosine; and more than that many are a log's noise


def working_scale(size: float) -> float:
    """Return the power of two that brings a size nearest 300 mm, which suits OpenCASCADE's absolute tolerances."""
    return float(2.0 ** round(math.log2(300 / size)))


def from_text(text: str) -> Part.Shape:
    """Read a shape from BREP text."""
    shape = Part.Shape()
    shape.importBrepFromString(text, False)
    return shape


def vector(point: Iterable[float]) -> FreeCAD.Vector:
    """Return a vector from two or three numbers."""
    return FreeCAD.Vector(*map(float, point))


def as_array(vectors: Iterable[FreeCAD.Vector]) -> Floats:
    """Return vectors in the shape ``(n, 3)``."""
    return np.array([(each.x, each.y, each.z) for each in vectors]).reshape(-1, 3)


def bounds_of(shape: Part.Shape) -> Floats:
    """Return the ``(2, 3)`` corners of a box that holds a shape, or the facets that it has been given."""
    box = shape.BoundBox
    return np.array([[box.XMin, box.YMin, box.ZMin], [box.XMax, box.YMax, box.ZMax]])


def placement(pose: Pose) -> FreeCAD.Placement:
    """Return a pose as a placement."""
    rows = [float(value) for row, shift in zip(pose.rotation, pose.position, strict=True) for value in (*row, shift)]
    return FreeCAD.Placement(FreeCAD.Matrix(*rows, 0, 0, 0, 1))


def edge(points: Sequence[Iterable[float]]) -> Part.Edge:
    """Return the line through two points, or the arc through three."""
    return (Part.LineSegment if len(points) == 2 else Part.Arc)(*map(vector, points)).toShape()


def polyline(points: Floats) -> Part.Shape:
    """Return an edge through ``(n, 3)`` points with straight stretches between, or a vertex if they are all one.

    Where it doubles back another edge begins, since FreeCAD would not draw the part that is gone over twice.
    """
    points = points[np.append(True, np.linalg.norm(np.diff(points, axis=0), axis=1) > 1e-6)]
    if len(points) == 1:
        return Part.Vertex(vector(points[0]))
    steps = unit(np.diff(points, axis=0))
    turns = np.flatnonzero((steps[:-1] * steps[1:]).sum(axis=1) < _DOUBLING_BACK) + 1
    if 0 < len(turns) <= _MOST_TURNS:
        return Part.Compound([_straight(points[a : b + 1]) for a, b in pairwise([0, *turns, len(points)])])
    return _straight(points)


def _straight(points: Floats) -> Part.Shape:
    lengths = np.append(0, np.linalg.norm(np.diff(points, axis=0), axis=1).cumsum())
    curve = Part.BSplineCurve()
    curve.buildFromPolesMultsKnots(
        list(map(vector, points)), [2, *[1] * (len(points) - 2), 2], lengths.tolist(), False, 1
    )
    return curve.toShape()


def spline_edge(spline: Spline) -> Part.Shape:
    """Return one edge along a spline in space, or a vertex if it stays in one place."""
    if np.ptp(spline.poles, axis=0).max() < 1e-7:
        return Part.Vertex(vector(spline.poles[0]))
    curve, poles = Part.BSplineCurve(), list(map(vector, spline.poles))
    curve.buildFromPolesMultsKnots(poles, spline.multiplicities, spline.knots.tolist(), False, spline.degree)
    return curve.toShape()


def revolved(outline: Sequence[Sequence[tuple[float, float]]], degrees: float = 360.0) -> Part.Shape:
    """Revolve lines and arcs in (radius, height) about z, from the x axis. One arc alone stands for its circle."""
    edges = [edge([(radius, 0, height) for radius, height in points]) for points in outline]
    wire = Part.Wire(edges if len(edges) > 1 else [edges[0].Curve.toShape()])
    return Part.Face(wire).revolve(FreeCAD.Vector(), FreeCAD.Vector(0, 0, 1), degrees)


def moved(shape: Part.Shape, move: FreeCAD.Placement) -> Part.Shape:
    """Return a copy whose geometry itself is moved, so that its own placement is the identity."""
    copy = shape.copy()
    copy.Placement = FreeCAD.Placement()
    copy.transformShape((move * shape.Placement).toMatrix(), True)
    return copy


def placed(shape: Part.Shape, position: ArrayLike, rotation: Floats) -> Part.Shape:
    """Return a copy that is `moved` to a pose."""
    return moved(shape, placement(Pose(np.asarray(position), rotation)))
