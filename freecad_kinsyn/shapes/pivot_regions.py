"""Read the outlines of a region from the user's faces or sketch."""

from __future__ import annotations

import numpy as np
import Part

from ..core.errors import InputError
from ..core.values import Floats
from .convert import as_array

_SAG = 1e-5  # of a shape's size: how far the chords that stand for a curve may lie from it


def face_outlines(shape: Part.Shape) -> list[list[Floats]]:
    """Return the ``(n, 3)`` corners of the outlines of each face. Closed curves without a face count as one face."""
    if shape.isNull() or not shape.Edges:
        raise InputError("expected a face or a closed outline, got nothing that is drawn with lines")
    if shape.Solids:
        raise InputError("expected a face or a sketch, got a solid; pick one of its faces")
    if any(face.findPlane() is None for face in shape.Faces):
        raise InputError("expected a flat face, got a curved one")
    if shape.Faces and len(Part.Compound(shape.Faces).Edges) < len(shape.Edges):
        raise InputError("expected faces or outlines, got some of each; pick them one by one")
    faces = [face.Wires for face in shape.Faces] or [_closed_wires(shape)]
    sag = _SAG * shape.BoundBox.DiagonalLength
    return [[_corners(wire, sag) for wire in wires] for wires in faces]


def _closed_wires(shape: Part.Shape) -> list[Part.Wire]:
    """Return the loops of some curves, which must leave no doubt about what is inside."""
    wires = [Part.Wire(edges) for edges in Part.sortEdges(shape.Edges)]
    if not all(wire.isClosed() for wire in wires):
        raise InputError("expected closed outlines, got an open one; close it, or make it construction geometry")
    try:
        Part.Compound(wires).check(True)
    except ValueError:
        raise InputError("expected outlines that neither cross nor touch; trim them") from None
    return wires


def _corners(wire: Part.Wire, sag: float) -> Floats:
    """Go round a wire, whose edges may each point either way."""
    first, *others = (as_array(edge.discretize(Deflection=sag)) for edge in wire.OrderedEdges)
    if others and _gap(first[0], others[0][[0, -1]]) < _gap(first[-1], others[0][[0, -1]]):
        first = first[::-1]
    pieces = [first]
    for points in others:
        is_backwards = _gap(pieces[-1][-1], points[-1:]) < _gap(pieces[-1][-1], points[:1])
        pieces.append(points[::-1] if is_backwards else points)
    return np.vstack([points[:-1] for points in pieces])


def _gap(point: Floats, others: Floats) -> float:
    return float(np.linalg.norm(others - point, axis=1).min())
