"""The point and the axis that a vertex, an edge or a face gives to a joint."""

from __future__ import annotations

from typing import NamedTuple

import FreeCAD
import Part

from ..core.errors import InputError
from ..core.model.sites import Site

_ENDLESS = 1e9  # mm; a datum line is longer
_EXPECTED = "expected a vertex, a round or a straight edge, a cylinder, a sphere, a round face or a datum"


class Found(NamedTuple):
    """A `site`, and whether its axis is known to point out of the material, as it does at a hole's edge."""

    site: Site
    points_out: bool


def site_of(element: Part.Shape, whole: Part.Shape) -> Found:
    """Return the site of one element of a whole shape.

    The whole shape itself will do if it has one curved face, or else one edge, or else one vertex.
    """
    if element.ShapeType not in ("Vertex", "Edge", "Face"):
        curved = [face for face in element.Faces if not isinstance(face.Surface, Part.Plane)]
        if len(only := curved or element.Edges or element.Vertexes) != 1:
            raise InputError(_EXPECTED)
        element = only[0]
    if element.ShapeType == "Vertex":
        return Found(Site(tuple(element.Point)), False)
    try:
        return _edge_site(element, whole) if element.ShapeType == "Edge" else _face_site(element)
    except TypeError:  # FreeCAD has no class for its geometry, such as the edge at a sphere's pole
        raise InputError(_EXPECTED) from None


def _edge_site(edge: Part.Edge, whole: Part.Shape) -> Found:
    if isinstance(curve := edge.Curve, Part.Line) and edge.Length < _ENDLESS:
        return Found(Site(tuple(edge.CenterOfMass), tuple(curve.Direction), length=edge.Length), False)
    if not isinstance(curve, Part.Circle):
        raise InputError(_EXPECTED)
    flats = [face for face in whole.ancestorsOfType(edge, Part.Face) if isinstance(face.Surface, Part.Plane)]
    axis = flats[0].normalAt(0, 0) if flats else curve.Axis
    return Found(Site(tuple(curve.Center), tuple(axis), curve.Radius), bool(flats) or not whole.Faces)


def _face_site(face: Part.Face) -> Found:
    if isinstance(surface := face.Surface, Part.Sphere):
        return Found(Site(tuple(surface.Center), radius=surface.Radius), False)
    if isinstance(surface, Part.Cylinder):
        low, high = face.ParameterRange[2:]
        middle = surface.Center + surface.Axis * ((low + high) / 2)
        return Found(Site(tuple(middle), tuple(surface.Axis), surface.Radius, high - low), False)
    rim = [edge.Curve for edge in face.OuterWire.Edges] if isinstance(surface, Part.Plane) else []
    if not rim or not all(isinstance(arc, Part.Circle) and arc.Center.isEqual(rim[0].Center, 1e-6) for arc in rim):
        raise InputError(_EXPECTED)
    return Found(Site(tuple(rim[0].Center), tuple(face.normalAt(0, 0)), rim[0].Radius), True)


def nearest_rim(whole: Part.Shape, face_name: str, point: FreeCAD.Vector) -> str:
    """Return the name of a flat face's round edge that is nearest to a point, or nothing if there is none."""
    face = whole.getElement(face_name)
    rims = [edge for edge in face.Edges if isinstance(face.Surface, Part.Plane) and isinstance(edge.Curve, Part.Circle)]
    if not rims:
        return ""
    rim = min(rims, key=lambda edge: edge.distToShape(Part.Vertex(point))[0])
    return next(f"Edge{number}" for number, edge in enumerate(whole.Edges, start=1) if edge.isSame(rim))


def datum_site(where: FreeCAD.Placement, shape: Part.Shape) -> Site:
    """Return the origin of a datum. Its axis is along a line, and the z axis of a plane or a coordinate system."""
    if shape.isNull() or shape.ShapeType not in ("Vertex", "Edge"):
        return Site(tuple(where.Base), tuple(where.Rotation.multVec(FreeCAD.Vector(0, 0, 1))))
    return (
        Site(tuple(where.Base), tuple(shape.Curve.Direction)) if shape.ShapeType == "Edge" else Site(tuple(where.Base))
    )
