"""A traced boundary as a solid.

It goes through OpenCASCADE's own text format, the only way from Python to state every edge's
curves and tolerance outright. Nothing is projected, sewn or healed.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import Part

from ..core.numerics.boundary import Boundary
from ..core.numerics.splines import Spline
from ..core.numerics.surfaces import Bore, Surface, Torus

_PRECISION = 1e-7  # OpenCASCADE's least tolerance


def from_text(text: str) -> Part.Shape:
    """Read a shape from BREP text."""
    shape = Part.Shape()
    shape.importBrepFromString(text, False)
    return shape


def solid_from_boundary(boundary: Boundary) -> Part.Shape:
    """Return the solid inside a boundary, unchecked."""
    images: list[str] = []
    shapes = _Shapes()
    tolerances = [max(2 * edge.tolerance, _PRECISION) for edge in boundary.edges]
    slack = np.zeros(len(boundary.vertices))
    for edge, tolerance in zip(boundary.edges, tolerances, strict=True):
        misses = np.linalg.norm(edge.curve.points[[0, -1]] - boundary.vertices[list(edge.ends)], axis=1)
        np.maximum.at(slack, list(edge.ends), 2 * misses + tolerance)
    vertices = [
        shapes.add(f"Ve\n{gap:.17g}\n{_row(point)}\n0 0", [])
        for point, gap in zip(boundary.vertices, slack, strict=True)
    ]

    edges = []
    for number, (edge, tolerance) in enumerate(zip(boundary.edges, tolerances, strict=True), start=1):
        extent = _row(edge.curve.knots[[0, -1]])
        lines = ["Ed", f"{tolerance:.17g} 1 1 0", f"1 {number} 0 {extent}"]
        for face, image in edge.images.items():
            images.append(_spline(image))
            lines.append(f"2 {len(images)} {face + 1} 0 {extent}")
        edges.append(
            shapes.add("\n".join([*lines, "0"]), [(vertices[edge.ends[0]], True), (vertices[edge.ends[1]], False)])
        )

    faces = []
    for number, face_ in enumerate(boundary.faces, start=1):
        wires = [shapes.add("Wi", [(edges[edge], forward) for edge, forward in loop]) for loop in face_.loops]
        faces.append(shapes.add(f"Fa\n0 {_PRECISION} {number} 0", [(wire, True) for wire in wires]))
    shapes.add("So", [(shapes.add("Sh", [(face, True) for face in faces]), True)])

    sections = {
        "Locations": [],
        "Curve2ds": images,
        "Curves": [_spline(edge.curve) for edge in boundary.edges],
        "Polygon3D": [],
        "PolygonOnTriangulations": [],
        "Surfaces": [_surface(face.surface) for face in boundary.faces],
        "Triangulations": [],
        "TShapes": shapes.records(),
    }
    body = "\n".join("\n".join([f"{name} {len(records)}", *records]) for name, records in sections.items())
    return from_text(f"DBRep_DrawableShape\n\nCASCADE Topology V1, (c) Matra-Datavision\n{body}\n\n+1 0\n")


class _Shapes:
    """The table of shapes, which the format numbers from its end."""

    def __init__(self) -> None:
        self._shapes: list[tuple[str, list[tuple[int, bool]]]] = []

    def add(self, geometry: str, parts: list[tuple[int, bool]]) -> int:
        self._shapes.append((geometry, parts))
        return len(self._shapes) - 1

    def records(self) -> list[str]:
        records = []
        for geometry, parts in self._shapes:
            closed = int(geometry[:2] in ("Ve", "Wi", "Sh"))
            references = [f"{'+' if forward else '-'}{len(self._shapes) - part} 0" for part, forward in parts]
            records.append(f"{geometry}\n\n0101{closed}00\n{' '.join([*references, '*'])}")
        return records


def _row(numbers: Iterable[float]) -> str:
    return " ".join(f"{number:.17g}" for number in numbers)


def _spline(spline: Spline) -> str:
    poles, last = spline.poles, len(spline.knots) - 1
    knots = " ".join(f"{knot:.17g} {4 if index in (0, last) else 2}" for index, knot in enumerate(spline.knots))
    return f"7 0 0 3 {len(poles)} {last + 1} {_row(poles.ravel())}\n{knots}"


def _surface(surface: Surface) -> str:
    origin, (x, y, z) = surface.origin, surface.frame.T
    if isinstance(surface, Bore):
        return f"2 {_row([*origin, *-z, *x, *y, surface.radius])}"
    if not isinstance(surface, Torus):
        return f"1 {_row([*origin, *z, *x, *y])}"
    if surface.major > surface.minor:
        return f"5 {_row([*origin, *z, *x, *y, surface.major, surface.minor])}"
    up = surface.side * z
    circle = _row([*(origin + surface.major * x), *np.cross(x, up), *x, *up, surface.minor])
    return f"7 {_row([*origin, *z])}\n2 {circle}"
