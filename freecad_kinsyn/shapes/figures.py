"""Read the lines of a Sketcher sketch as a linkage's figure, and draw one with its dimensions."""

from __future__ import annotations

import cmath
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import FreeCAD
import numpy as np
import Part

from ..core.errors import InputError
from ..core.families.linkage.drafting import Dimension
from ..core.families.linkage.sketched import NEAR, Element, Figure, Line
from ..core.values import Floats

_WHOLE, _START, _END = 0, 1, 2  # the Sketcher's numbers for a geometry and for its ends
_PLACES = {"x": "DistanceX", "y": "DistanceY"}


class SketchReader:
    """Construction geometry, the axes and external geometry only hold the rest in place, and are left out.

    Attributes
    ----------
    figure
        In the sketch's own frame. A line's named length names its link, and a named constraint that joins a point
        to something names that point.
    middles
        The points that are held at the middle of a line.
    """

    def __init__(self, sketch: FreeCAD.DocumentObject) -> None:
        self._sketch, self._geometry = sketch, sketch.Geometry
        self._drawn = {index for index in range(len(self._geometry)) if not sketch.getConstruction(index)}
        self._lines: dict[int, int] = {}  # by the index of the geometry
        lines: list[Line] = []
        for index in sorted(self._drawn):
            if isinstance(self._geometry[index], Part.LineSegment):
                self._lines[index] = len(lines)
                lines.append((self._point(index, _START), self._point(index, _END)))
            elif not isinstance(self._geometry[index], Part.Point):
                raise InputError(f"element {index + 1} is a curve, and links are lines; make it construction geometry")
        self._near = NEAR * max((abs(stop - start) for start, stop in lines), default=0)
        self.middles: list[complex] = []
        self._contacts: list[tuple[complex, int]] = []
        self._names: dict[Element, str] = {}
        for constraint in sketch.Constraints:
            if constraint.IsActive and constraint.First >= 0:
                self._read(constraint)
        self.figure = Figure(lines, self._contacts, self._names)

    def element(self, name: str) -> Element:
        """Return the line or the point that FreeCAD calls, say, "Edge3" or "Vertex1"."""
        try:
            vertices = self._sketch.Shape.getElement(name).Vertexes
        except Exception:  # each version of FreeCAD raises another kind
            vertices = []
        if len(points := self._places(vertices)) == 1:
            return points[0]
        if len(points) == 2 and (gaps := _gaps(self.figure.lines, points)).min() <= self._near:
            return int(gaps.argmin())
        cure = "recompute the document" if "Touched" in self._sketch.State and vertices else "pick it again"
        raise InputError(f"{name.lstrip('?')} is not in the sketch; {cure}")

    def name_of(self, element: Element) -> str:
        """Return what FreeCAD calls a line or a point."""
        if isinstance(element, int):
            return f"Edge{1 + _gaps(self._edges, self.figure.lines[element]).argmin()}"
        return f"Vertex{1 + np.abs(np.subtract(self._places(self._sketch.Shape.Vertexes), element)).argmin()}"

    @cached_property
    def _edges(self) -> list[list[complex]]:
        return [self._places(edge.Vertexes) for edge in self._sketch.Shape.Edges]

    def _places(self, vertices: Sequence[Part.Vertex]) -> list[complex]:
        inwards = self._sketch.Placement.inverse()
        return [_flat(inwards.multVec(vertex.Point)) for vertex in vertices]

    def _point(self, index: int, end: int) -> complex:
        return _flat(self._sketch.getPoint(index, end))

    def _read(self, constraint: Any) -> None:
        kind, first, second = constraint.Type, constraint.First, constraint.Second
        if kind == "PointOnObject" and first in self._drawn and second in self._lines:
            self._contacts.append((self._point(first, constraint.FirstPos), self._lines[second]))
        is_about_point = kind == "Symmetric" and constraint.Third in self._drawn and constraint.ThirdPos != _WHOLE
        if is_about_point and first == second and first in self._lines:
            self.middles.append(self._point(constraint.Third, constraint.ThirdPos))
            self._contacts.append((self.middles[-1], self._lines[first]))
        if constraint.Name and kind in ("Coincident", "PointOnObject"):
            self._names[self._point(first, constraint.FirstPos)] = constraint.Name
        is_length = kind == "Distance" and (second == first or (second < 0 and constraint.FirstPos == _WHOLE))
        if constraint.Name and is_length and first in self._lines:
            self._names[self._lines[first]] = constraint.Name


def draw_figure(sketch: FreeCAD.DocumentObject, figure: Figure, dimensions: Sequence[Dimension]) -> None:
    """Fill an empty sketch, so that a `SketchReader` reads the same figure."""
    from Sketcher import Constraint

    sketch.addGeometry([Part.LineSegment(*map(_vector, line)) for line in figure.lines])
    ends: dict[complex, list[tuple[int, int]]] = defaultdict(list)
    for index, (start, stop) in enumerate(figure.lines):
        ends[start].append((index, _START))
        ends[stop].append((index, _END))
    constraints, references = [], []
    for point, meeting in ends.items():
        if point in figure.names and not meeting[1:]:  # its name needs a constraint to stand on
            meeting.append((sketch.addGeometry(Part.Point(_vector(point)), True), _START))
        joins = [Constraint("Coincident", *meeting[0], *other) for other in meeting[1:]]
        if point in figure.names:
            joins[0].Name = figure.names[point]
        constraints += joins
    constraints += [Constraint("PointOnObject", *ends[point][0], line) for point, line in figure.contacts]
    for kind, element, drives in dimensions:
        if isinstance(element, int):
            chord = figure.lines[element][1] - figure.lines[element][0]
            made = Constraint(
                *("Distance", element, abs(chord)) if kind == "length" else ("Angle", element, cmath.phase(chord))
            )
            made.Name = figure.names.get(element, "") * (kind == "length")
        else:
            made = Constraint(_PLACES[kind], *ends[element][0], element.real if kind == "x" else element.imag)
        references += [len(constraints)] * (not drives)
        constraints.append(made)
    sketch.addConstraint(constraints)
    for index in references:
        sketch.setDriving(index, False)
    sketch.recompute()


def _gaps(lines: Sequence[Sequence[complex]], ends: Sequence[complex]) -> Floats:
    """Return how far each of some lines is from having two ends, either way round."""
    return np.asarray(np.abs(np.subtract(np.array(lines)[:, None], [ends, ends[::-1]])).max(axis=2).min(axis=1))


def _flat(point: FreeCAD.Vector) -> complex:
    return complex(point.x, point.y)


def _vector(point: complex) -> FreeCAD.Vector:
    return FreeCAD.Vector(point.real, point.imag)
