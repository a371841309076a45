"""Plates with holes, as a user would model those of a hexapod."""

import cmath
import math

import Part
from FreeCAD import Vector


def _ring(radius, azimuths):
    return [((at := cmath.rect(radius, math.radians(azimuth))).real, at.imag) for azimuth in azimuths]


BASE_HOLES = _ring(120, (-12, 12, 108, 132, 228, 252))
TOP_HOLES = _ring(80, (-48, 48, 72, 168, 192, 288))


def plate_shape(holes, thickness):
    """Its edges are numbered in the order of the holes."""
    rim = Part.makeCircle(max(math.hypot(*hole) for hole in holes) + 20)
    bores = (Part.makeCircle(4, Vector(*hole, 0), Vector(0, 0, -1)) for hole in holes)
    return Part.Face(list(map(Part.Wire, (rim, *bores)))).extrude(Vector(0, 0, thickness))


def plate(document, name, holes, height):
    """Add one that is 8 mm thick, with its underside at some height."""
    obj = document.addObject("Part::Feature", name)
    obj.Shape = plate_shape(holes, 8)
    obj.Placement.Base.z = height
    document.recompute()
    return obj


def hole_picks(obj, holes, height):
    """Return the edges of some holes at some height."""
    rims = {f"Edge{number}": edge.Curve for number, edge in enumerate(obj.Shape.Edges, 1)}
    centres = {name: rim.Center for name, rim in rims.items() if isinstance(rim, Part.Circle) and rim.Radius == 4}
    return [(obj, min(centres, key=lambda name: (centres[name] - Vector(*hole, height)).Length)) for hole in holes]
