"""The core's plane curves and faces as FreeCAD's, with every conic kept as the conic that it is."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import FreeCAD
import numpy as np
import Part

from ..core.errors import CheckError
from ..core.model.linkage import Frame
from ..core.numerics.plane.conics import Form
from ..core.numerics.plane.curves import Cubic, Curve, ends
from ..core.numerics.plane.faces import WELD, Face
from ..core.numerics.plane.points import as_rows
from ..core.numerics.solids.splines import Spline
from .convert import spline_edge

_MOST_SPANS = 12
_SHORTEST = 1e-6  # mm; OpenCASCADE takes anything near a tenth of it for a point


def point(where: complex) -> FreeCAD.Vector:
    """Return a point of the plane z = 0."""
    return FreeCAD.Vector(float(where.real), float(where.imag), 0)


def frame_placement(frame: Frame) -> FreeCAD.Placement:
    """Return a frame of the plane z = 0 as a placement."""
    turn = FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), math.degrees(cmath.phase(frame[1])))
    return FreeCAD.Placement(point(frame[0]), turn)


def geometries(curves: Iterable[Curve], points: Iterable[complex] = ()) -> list[Any]:
    """Return what a sketch can hold, without the curves that are too short for it."""
    long = (each for each in curves if np.abs(np.diff(each.at(each.knots))).sum() > _SHORTEST)
    return [*map(_geometry, long), *(Part.Point(point(each)) for each in points)]


def wireframe(curves: Iterable[Curve], points: Iterable[complex] = ()) -> Part.Shape:
    """Return a compound of edges and vertices."""
    return Part.Compound([each.toShape() for each in geometries(curves, points)])


def plane_face(face: Face, size: float) -> Part.Shape:
    """Return a face of a mechanism of some size.

    Raises
    ------
    CheckError
        Unless it is valid, and has the area that the core found.
    """
    try:
        wires = []
        for loop in face.loops:
            edges = [
                each.toShape() for each in geometries(part for curve in loop for part in _short(curve, len(loop) == 1))
            ]
            wires += [_wire(edges, max(4 * WELD * size, 2 * _SHORTEST))] if edges else []
        made = Part.Face(wires, "Part::FaceMakerCheese")
    except (Part.OCCError, RuntimeError, ValueError) as error:
        raise CheckError(f"OpenCASCADE could not make a face of the region: {error}") from None
    if not made.isValid() or abs(made.Area - face.area) > 1e-4 * size * math.sqrt(face.area):
        raise CheckError("the region did not come out as a valid face of the right area; change the angle a little")
    return made if made.normalAt(0, 0).z > 0 else made.reversed()


def _short(curve: Curve, alone: bool) -> list[Curve]:
    """Split a long spline, and a circle that touches others.

    OpenCASCADE measures an area with a fixed number of points on each edge, and takes a closed edge either way round.
    """
    if not isinstance(curve, Cubic):
        return [curve.part(*pair) for pair in pairwise(curve.knots[::4])] if curve.whole and not alone else [curve]
    places = np.linspace(0, len(curve.knots) - 1, 2 + len(curve.knots) // _MOST_SPANS).round().astype(int)
    return [curve.part(*pair) for pair in pairwise(curve.knots[places].tolist())]


def _wire(edges: list[Part.Shape], gap: float) -> Part.Shape:
    for edge in edges:
        edge.fixTolerance(gap, Part.Vertex)
    return Part.Wire(edges)


def _geometry(curve: Curve) -> Any:
    if isinstance(curve, Cubic):
        return spline_edge(Spline(curve.knots, as_rows(curve.spans, 0))).Curve
    conic = curve.conic
    if conic.form is Form.LINE:
        return Part.LineSegment(*map(point, ends(curve)))
    if conic.form is Form.CIRCLE:
        whole, trim = Part.Circle(point(0), FreeCAD.Vector(0, 0, 1), conic.a), Part.ArcOfCircle
    elif conic.form is Form.ELLIPSE:
        whole, trim = Part.Ellipse(point(0), conic.a, conic.b), Part.ArcOfEllipse
    elif conic.form is Form.HYPERBOLA:
        whole, trim = Part.Hyperbola(point(0), conic.a, conic.b), Part.ArcOfHyperbola
    else:
        whole, trim = Part.Parabola(), Part.ArcOfParabola
        whole.Focal = conic.a
    made = whole if curve.whole else trim(whole, *sorted((curve.start, curve.stop)))
    turn = cmath.rect(1, curve.start) if curve.whole and conic.form is Form.CIRCLE else 1  # its seam may be a vertex
    made.transform(frame_placement((conic.origin, conic.axis * turn)).toMatrix())
    return made
