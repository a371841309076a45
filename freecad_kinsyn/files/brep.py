"""Traced boundaries in OpenCASCADE's own text format.

That is the only way from Python to state every edge's curves and tolerance outright. Nothing is
projected, sewn or healed.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ..core.numerics.solids.boundary import Boundary
from ..core.numerics.solids.splines import Spline
from ..core.numerics.solids.surfaces import Cone, Cylinder, Extruded, Surface, Swept, Torus
from ..core.values import Floats, cross, unit

_PRECISION = 1e-7  # OpenCASCADE's least tolerance
_SEAM = 1 + 1e-5  # the rational parameter of a seam, and a little; beyond it a surface may cross itself

_Part = tuple[int, bool]  # a shape's number, and whether it is used forwards


def solid_text(boundary: Boundary) -> str:
    """Return the solid inside a boundary, unchecked."""
    table = _Table()
    faces = table.add_faces(boundary)
    table.add("So", [(table.add("Sh", [faces[face] for face in shell]), True) for shell in boundary.shells])
    return table.text()


def faces_text(boundaries: Sequence[Boundary]) -> str:
    """Return a compound of the faces of some boundaries, which need not be closed."""
    table = _Table()
    table.add("Co", [face for boundary in boundaries for face in table.add_faces(boundary)])
    return table.text()


def edges_text(boundaries: Sequence[Boundary]) -> str:
    """Return a compound of the edges of some boundaries, but for their seams."""
    table, kept = _Table(), []
    for boundary in boundaries:
        numbers = table.add_edges(boundary, with_images=False)
        kept += [(number, True) for number, edge in zip(numbers, boundary.edges, strict=True) if not edge.seam]
    table.add("Co", kept)
    return table.text()


class _Table:
    """The format's lists of geometry, and its list of shapes, which it numbers from the end."""

    def __init__(self) -> None:
        self._images: list[str] = []
        self._curves: list[str] = []
        self._surfaces: list[str] = []
        self._shapes: list[tuple[str, list[_Part]]] = []

    def add(self, geometry: str, parts: list[_Part]) -> int:
        self._shapes.append((geometry, parts))
        return len(self._shapes) - 1

    def add_edges(self, boundary: Boundary, with_images: bool = True) -> list[int]:
        tolerances = np.maximum([2 * edge.tolerance for edge in boundary.edges], _PRECISION)
        ends = np.array([edge.ends for edge in boundary.edges])
        misses = np.linalg.norm([edge.curve.ends for edge in boundary.edges] - boundary.vertices[ends], axis=-1)
        slack = np.zeros(len(boundary.vertices))
        np.maximum.at(slack, ends, 2 * misses + tolerances[:, None])
        vertices = [
            self.add(f"Ve\n{gap}\n{_row(at)}\n0 0", []) for at, gap in zip(boundary.vertices, slack, strict=True)
        ]

        numbers = []
        for edge, tolerance in zip(boundary.edges, tolerances, strict=True):
            self._curves.append(_curve(edge.curve))
            extent = _row(edge.curve.knots[[0, -1]])
            lines = ["Ed", f"{tolerance} 1 1 0", f"1 {len(self._curves)} 0 {extent}"]
            for face, image in edge.images.items() if with_images else ():
                self._images.append(_curve(image))
                lines.append(f"2 {len(self._images)} {len(self._surfaces) + face + 1} 0 {extent}")
            first, last = edge.ends
            numbers.append(self.add("\n".join([*lines, "0"]), [(vertices[first], True), (vertices[last], False)]))
        return numbers

    def add_faces(self, boundary: Boundary) -> list[_Part]:
        edges, faces = self.add_edges(boundary), []
        for number, face in enumerate(boundary.faces):
            images = [boundary.edges[edge].images.get(number) for edge, _ in face.loops[0]]
            self._surfaces.append(_surface(face.surface, [image.spans for image in images if image]))
            loops = ([(edges[edge], way != face.flipped) for edge, way in loop] for loop in face.loops)
            wires = [(self.add("Wi", loop[:: -1 if face.flipped else 1]), True) for loop in loops]
            faces.append((self.add(f"Fa\n0 {_PRECISION} {len(self._surfaces)} 0", wires), not face.flipped))
        return faces

    def text(self) -> str:
        shapes = []
        for geometry, parts in self._shapes:
            closed = int(geometry[:2] in ("Ve", "Wi", "Sh"))
            references = [f"{'+' if forward else '-'}{len(self._shapes) - part} 0" for part, forward in parts]
            shapes.append(f"{geometry}\n\n0101{closed}00\n{' '.join([*references, '*'])}")
        sections = {
            "Locations": [],
            "Curve2ds": self._images,
            "Curves": self._curves,
            "Polygon3D": [],
            "PolygonOnTriangulations": [],
            "Surfaces": self._surfaces,
            "Triangulations": [],
            "TShapes": shapes,
        }
        body = "\n".join("\n".join([f"{name} {len(records)}", *records]) for name, records in sections.items())
        return f"DBRep_DrawableShape\n\nCASCADE Topology V1, (c) Matra-Datavision\n{body}\n\n+1 0\n"


def _row(numbers: Iterable[float]) -> str:
    return " ".join(map(repr, np.asarray(numbers, dtype=float).tolist()))


def _curve(spline: Spline) -> str:
    poles, degree, counts = spline.poles, spline.degree, spline.multiplicities
    if degree == 1:
        return f"1 {_row([*poles[0], *unit(poles[1] - poles[0])])}"
    knots = " ".join(f"{knot} {count}" for knot, count in zip(spline.knots.tolist(), counts, strict=True))
    return f"7 0 0 {degree} {len(poles)} {len(counts)} {_row(poles.ravel())}\n{knots}"


def _surface(surface: Surface, outline: list[Floats]) -> str:
    origin, (x, y, z) = surface.origin, surface.frame.T
    axes = _row([*origin, *z, *x, *y])
    if isinstance(surface, Swept):
        return _rational_patch(surface, np.vstack(outline).reshape(-1, 2))
    if isinstance(surface, Cylinder):
        return f"2 {axes} {_row([surface.radius])}"
    if isinstance(surface, Cone):
        return f"3 {axes} 0\n{_row([surface.half_angle])}"
    if isinstance(surface, Extruded):
        centre, first, second = surface.circle @ surface.frame.T
        radius, (first, second) = float(np.linalg.norm(first)), unit([first, second])
        return f"6 {_row(z)}\n2 {_row([*(origin + centre), *cross(first, second), *first, *second, radius])}"
    if not isinstance(surface, Torus):
        return f"1 {axes}"
    if not surface.major:
        return f"4 {axes} {_row([surface.minor])}"
    if surface.major > surface.minor:
        return f"5 {axes} {_row([surface.major, surface.minor])}"
    circle = _row([*(origin + surface.major * x), *cross(x, z), *x, *z, surface.minor])
    return f"7 {_row([*origin, *z])}\n2 {circle}"


def _rational_patch(surface: Swept, parameters: Floats) -> str:
    """Write the part around some parameters, exactly. Each pole comes from the blossoms of 1, cosine and sine."""
    low, high = parameters.min(axis=0), parameters.max(axis=0)
    margin = 0.02 * (high - low) + 1e-4
    knots = np.linspace(np.maximum(low - margin, -_SEAM), np.minimum(high + margin, _SEAM), 3)
    first, second = knots[[0, 0, 1, 2]], knots[[0, 1, 2, 2]]
    u, v = np.array([1 + first * second, 1 - first * second, first + second]).T
    weights = np.outer(u[:, 0], v[:, 0])[..., None]
    poles = surface.origin + np.einsum("ai,bj,ijk->abk", u, v, surface.circles) / weights @ surface.frame.T
    ends = " ".join(f"{knot} {count}" for each in knots.T.tolist() for knot, count in zip(each, (3, 1, 3), strict=True))
    return f"9 1 1 0 0 2 2 4 4 3 3 {_row(np.concatenate([poles, weights], axis=-1).ravel())}\n{ends}"
