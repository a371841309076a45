"""FreeCAD's edges, seen square on, as the core's plane curves."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
import Part

from ..core.numerics.plane.conics import Form, recognise
from ..core.numerics.plane.curves import Arc, Cubic, Curve
from ..core.numerics.plane.points import as_points
from ..core.values import Floats
from .convert import as_array

_STEPS = 16  # to a span of a spline, or to an edge of another kind


def flattened(edge: Part.Edge, axes: Floats, tolerance: float) -> Curve:
    """Return an edge along ``(2, 3)`` axes: as a line or an arc if it is within `tolerance` of one."""
    curve, (first, last) = edge.Curve, edge.ParameterRange
    is_spline = isinstance(curve, Part.BSplineCurve)
    joins = [
        first,
        *(each for each in (curve.getKnots() if is_spline else ()) if first + 1e-9 < each < last - 1e-9),
        last,
    ]
    if is_spline and curve.Degree == 1:  # a spline that rests at each knot is straight between them
        corners = as_points(as_array(map(edge.valueAt, joins)) @ axes.T)
        return Cubic(np.array(joins), corners, 0 * corners)
    knots = np.append([np.linspace(*span, _STEPS, endpoint=False) for span in pairwise(joins)], last)
    points, rates = (as_points(as_array(map(at, knots.tolist())) @ axes.T) for at in (edge.valueAt, edge.derivative1At))
    if (conic := recognise(points, tolerance)) and conic.form in (Form.LINE, Form.CIRCLE):
        return Arc.through(conic, points)
    return Cubic(knots, points, rates)
