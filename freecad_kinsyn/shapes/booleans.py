"""Cut a piece of a workspace out of its vertex spaces, with OpenCASCADE's general fuse.

That splits the tools along all the curves in which they cross. The inverse kinematics then tell which of the fragments
bound the workspace. No edge comes from tracing.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import chain, compress

import FreeCAD
import numpy as np
import Part

from ..core.analysis.workspace import Summary
from ..core.errors import CheckError
from ..core.model.limits import Cause
from ..core.model.poses import Pose
from ..core.model.region import Region
from ..core.numerics.graph import component_labels, groups
from ..core.numerics.linear import frame_about
from ..core.numerics.solids.trimming import Patch, Tools
from ..core.values import Booleans
from .check import nearest_causes
from .convert import as_array, bounds_of, edge, placement, vector, working_scale

# Shares of the size of the piece or of the mechanism, whichever is less.
_CORNER = 4e-5  # within which all is merged into a corner; at a sharp one, a hair goes a long way
_MISMEASURE = 5e-6  # by which OpenCASCADE may mismeasure an edge

_PLACES, _WEIGHTS = np.polynomial.legendre.leggauss(61)  # all that it measures an edge with, however many spans it has


def boolean_solid(region: Region, piece: Summary, tools: Tools) -> tuple[Part.Shape, list[Cause]]:
    """Return the solid that the tools enclose where the piece is, unchecked, and what each of its faces lies on."""
    scale = working_scale(4 * region.size)  # OpenCASCADE takes every revolved surface for about 100 mm in radius
    size = min(piece.size, region.size)

    def allowed(points: Iterable[FreeCAD.Vector], slack: float) -> Booleans:
        places = as_array(points) / scale
        margins, changes = region.bounds(places, slack)
        clear = (
            np.linalg.norm(np.cross(places - on, axis), axis=1) > radius - slack for on, axis, radius in tools.bores
        )
        return np.asarray(np.all([*(margins > -changes).T, *clear], axis=0))

    fragments = _fragments(tools, scale, size)
    # A point inside a face is slow to find, and most fragments give themselves away by a vertex.
    vertices = fragments.Vertexes
    outside = {
        each.hashCode() for each in compress(vertices, ~allowed((v.Point for v in vertices), 2 * _CORNER * size))
    }
    faces = [face for face in fragments.Faces if outside.isdisjoint(each.hashCode() for each in face.Vertexes)]
    faces = list(compress(faces, allowed(map(_inner_point, faces), 2 * tools.hair)))
    shells = [shell for shell in _shells(faces) if shell.ShapeType == "Shell" and shell.isClosed()]
    if not shells:
        raise CheckError("its faces do not close")
    shell = min(shells, key=lambda each: np.abs(bounds_of(each) / scale - [piece.low, piece.high]).sum())
    solid = Part.Solid(_divided(shell, _MISMEASURE * size * scale)).copy()
    margins, changes = region.bounds(as_array(map(_inner_point, solid.Faces)) / scale, 2 * tools.hair)
    causes = nearest_causes(region, solid.Faces, np.abs(margins) / changes)
    return solid.scale(1 / scale), causes


def _fragments(tools: Tools, scale: float, size: float) -> Part.Shape:
    first, *others = [_skin(patches, scale) for patches in tools.skins]
    for corner in tools.corners:
        others.append(Part.Vertex(scale * vector(corner)))
        others[-1].Tolerance = _CORNER * size * scale
    try:
        return first.generalFuse(others)[0] if others else first
    except Exception:  # FreeCAD's versions raise different classes, none of which says why
        raise CheckError("OpenCASCADE gave up") from None


def _skin(patches: list[Patch], scale: float) -> Part.Shape:
    faces = []
    for patch in patches:
        profile = Part.Wire([edge([(scale * r, 0, scale * h) for r, h in points]) for points in patch.profile])
        faces.append(profile.revolve(vector((0, 0, 0)), vector((0, 0, 1)), math.degrees(patch.angle)))
        faces[-1].Placement = placement(Pose(np.multiply(scale, patch.origin), frame_about(patch.axis, patch.start)))
    skin = Part.Compound(faces)
    skin.sewShape()
    return skin


def _inner_point(face: Part.Face) -> FreeCAD.Vector:
    """Step off a face's longest edge, less and less far until that lands on the face."""
    longest = max(face.Edges, key=lambda each: each.Length)
    curve, first, last = face.curveOnSurface(longest)
    start, heading = curve.value((first + last) / 2), curve.tangent((first + last) / 2)
    left, right, bottom, top = face.ParameterRange
    side = 1 if longest.Orientation == face.Orientation else -1
    for step in side * 0.1 / 3 ** np.arange(10):
        u, v = start.x - step * heading.y * (right - left), start.y + step * heading.x * (top - bottom)
        if face.isPartOfDomain(u, v):
            break
    return face.valueAt(u, v)


def _shells(faces: list[Part.Face]) -> Iterator[Part.Shell]:
    """Group the faces that share edges."""
    outlines = [[each.hashCode() for each in face.Edges] for face in faces]
    owners = np.repeat(np.arange(len(faces)), list(map(len, outlines)))
    edges = np.unique(list(chain.from_iterable(outlines)), return_inverse=True)[1]
    labels = component_labels(len(faces) + len(edges), owners, len(faces) + edges)
    return (Part.Shell([faces[number] for number in group]) for group in groups(labels[: len(faces)]))


def _divided(shell: Part.Shell, tolerance: float) -> Part.Shell:
    """Put vertices on the edges that OpenCASCADE would mismeasure, which can put a volume out by 2 %."""
    splines = [each for each in shell.Edges if not each.Degenerated and isinstance(each.Curve, Part.BSplineCurve)]
    cuts = [Part.Vertex(point) for each in splines for point in _cuts(each.Curve, tolerance, *each.ParameterRange)]
    return shell.generalFuse(cuts)[0].Shells[0] if cuts else shell


def _cuts(curve: Part.BSplineCurve, tolerance: float, first: float, last: float) -> list[FreeCAD.Vector]:
    """Halve a curve at its knots until OpenCASCADE's rule, applied to its derivative, gives each part's chord."""
    knots = [knot for knot in curve.getKnots() if first + 1e-6 < knot < last - 1e-6]
    if not knots:
        return []
    rates = as_array(curve.getD1(first + (last - first) * (place + 1) / 2)[1] for place in _PLACES)
    if math.dist((last - first) / 2 * _WEIGHTS @ rates, curve.value(last) - curve.value(first)) < tolerance:
        return []
    middle = knots[len(knots) // 2]
    return [*_cuts(curve, tolerance, first, middle), curve.value(middle), *_cuts(curve, tolerance, middle, last)]
