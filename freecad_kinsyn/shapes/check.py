"""The check that every workspace solid passes before anyone sees it.

OpenCASCADE's own `isValid` passes solids that are empty, or a third of the right size. So a solid
is compared with the core, which never calls OpenCASCADE.
"""

from __future__ import annotations

from itertools import takewhile

import numpy as np
import Part

from ..core.analysis.workspace import Summary
from ..core.errors import CheckError
from ..core.model.limits import Cause, Limit
from ..core.model.region import Region
from ..core.values import Floats
from .convert import as_array, vector, working_scale

VOLUME_TOLERANCE = 3e-4
"""Share of the piece's volume."""

SURFACE_TOLERANCE = 2e-5
"""How far a point of a face may be from the true boundary, as a share of the mechanism's size."""

FACET_TOLERANCE = 0.02
"""The same for the corners of a faceted solid, as a share of the piece's size."""


def check_piece(shape: Part.Shape, region: Region, piece: Summary, faceted: bool = False) -> list[Cause]:
    """Show that a shape is one piece of a workspace. Unless it is faceted, return what each face lies on.

    Raises
    ------
    CheckError
        Says how it differs.
    """
    solid = check_solid(shape, piece.volume, 1e-6 * piece.whole)
    corners = as_array([vertex.Point for vertex in solid.Vertexes])
    if not np.abs(corners - np.clip(corners, piece.low, piece.high)).max() <= 0.02 * piece.size:
        raise CheckError("it is in the wrong place")

    if faceted:
        _check_points(region, corners, FACET_TOLERANCE * piece.size)
        return []
    tolerance = SURFACE_TOLERANCE * region.size
    if solid.getTolerance(1) > 5 * tolerance:
        raise CheckError(f"its faces meet only to {solid.getTolerance(1):.2g} mm")
    scale = working_scale(piece.size)
    faces = (scaled := solid.copy().scale(scale)).Faces
    scaled.tessellate(deflection := 5e-3 * scale * piece.size)  # all at once; the nodes include points on every edge
    samples = [_nodes(face, deflection) / scale for face in faces]
    for index, face in enumerate(faces):
        if not len(samples[index]):
            if face.Area > tolerance * piece.size * scale**2:
                raise CheckError("one of its faces cannot be drawn")
            samples[index] = as_array([vertex.Point for vertex in face.Vertexes]) / scale
    points, owners = np.vstack(samples), np.repeat(np.arange(len(faces)), list(map(len, samples)))
    # The mesher outlines a face by chords, and now and then puts a node between a chord and the true edge.
    suspects = np.flatnonzero(_misses(region, points, tolerance).min(axis=1) < -1)
    strays = list(takewhile(lambda index: not _holds(faces[owners[index]], scale * points[index]), suspects))
    misses = np.abs(_check_points(region, np.delete(points, strays, axis=0), tolerance))
    worst = np.zeros((len(faces), misses.shape[1]))
    np.maximum.at(worst, np.delete(owners, strays), misses)
    if worst.min(axis=1).max() > 1:
        raise CheckError("one of its faces lies on no single limit")
    return nearest_causes(region, faces, worst)


def check_solid(shape: Part.Shape, volume: float, slack: float = 0.0) -> Part.Solid:
    """Return the one valid solid of some volume that a shape must be."""
    if shape.isNull() or len(shape.Solids) != 1 or not shape.isValid():
        raise CheckError("it is not one valid solid")
    if not abs(error := shape.Solids[0].Volume - volume) <= VOLUME_TOLERANCE * volume + slack:
        raise CheckError(f"its volume is off by {error / volume:+.2%}")
    return shape.Solids[0]


def nearest_causes(region: Region, faces: list[Part.Face], misses: Floats) -> list[Cause]:
    """Tell what each face lies on, from how far it is from each limit, in multiples of a tolerance that it keeps."""
    # A bore's radius is not fixed, so its margin is loose enough to fit any tiny face nearby.
    pinches = np.array([cause.limit is Limit.PINCH for cause in region.causes])
    unlike = pinches != np.array([[isinstance(face.Surface, Part.Cylinder)] for face in faces])
    return [region.causes[index] for index in (misses + unlike).argmin(axis=1)]


def check_same(copy: Part.Shape, original: Part.Shape) -> None:
    """Show that a solid, face or edge read back from a file is the one that was written."""
    kind = original.ShapeType.lower()
    if not copy.isValid():
        raise CheckError(f"it does not read back as a valid {kind}")
    name = {"solid": "Volume", "face": "Area", "edge": "Length"}[kind]
    if not abs(error := getattr(copy, name) / getattr(original, name) - 1) <= VOLUME_TOLERANCE:
        raise CheckError(f"it reads back with its {name.lower()} off by {error:+.2%}")
    if not (copy.CenterOfMass - original.CenterOfMass).Length <= VOLUME_TOLERANCE * original.BoundBox.DiagonalLength:
        raise CheckError("it reads back in another place")


def _nodes(face: Part.Face, deflection: float) -> Floats:
    """Coarse chords can cross at a cusp. The mesher then gives the face up, and is asked again for finer ones."""
    meshes = (face.copy().tessellate(deflection / times)[0] for times in (5, 25))
    return as_array(face.tessellate(deflection)[0] or next(filter(None, meshes), []))


def _holds(face: Part.Face, point: Floats) -> bool:
    return bool(face.isPartOfDomain(*face.Surface.parameter(vector(point))))


def _misses(region: Region, points: Floats, tolerance: float) -> Floats:
    """Return how far inside each limit the points are at least, in multiples of the tolerance."""
    margins, changes = region.bounds(points, tolerance)
    return margins / changes


def _check_points(region: Region, points: Floats, tolerance: float) -> Floats:
    misses = _misses(region, points, tolerance)
    least = misses.min(axis=1)
    if least.min(initial=0) < -1:
        raise CheckError(f"it reaches about {-least.min() * tolerance:.2g} mm beyond the workspace")
    if least.max(initial=0) > 1:
        raise CheckError(f"one of its faces is about {least.max() * tolerance:.2g} mm inside the workspace")
    return misses
