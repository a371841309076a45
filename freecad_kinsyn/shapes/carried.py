"""A real shape on a link, as the search for a clearance asks about it."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import FreeCAD
import numpy as np
import Part

from ..core.analysis.clearance.search import Facets
from ..core.errors import CheckError
from ..core.model.poses import Pose
from ..core.values import Floats, Integers
from .convert import as_array, bounds_of, placement, vector

_ANGULAR_DEFLECTION, _CHECKED_TRIANGLES = 0.8, 8
_PROBES = np.array([[2, 2, 2], [3, 3, 0], [0, 3, 3], [3, 0, 3]]) / 6  # a triangle's middle, and its sides'


class Carried:
    """A `shape` in the frame of its `link`. It answers `core.analysis.clearance.least.Solid`."""

    def __init__(self, label: str, link: str, shape: Part.Shape) -> None:
        self.label, self.link, self.shape = label, link, shape

    @cached_property
    def bounds(self) -> Floats:
        """The corners of a box that holds it."""
        return bounds_of(self.shape.copy())  # the original's would be that of the facets on show

    @cached_property
    def seeds(self) -> Floats:
        """A point of each shell, and of each face that is in none."""
        held = {face.hashCode() for shell in self.shape.Shells for face in shell.Faces}
        loose = (face for face in self.shape.Faces if face.hashCode() not in held)
        pieces = *self.shape.Shells, *loose
        return as_array(piece.Vertexes[0].Point for piece in pieces if piece.Vertexes)

    def fingerprint(self) -> bytes:
        """Return what changes with its form or its place, but not with the rounding of a pose or of saving."""
        faces = [(face.Area**0.5, *face.CenterOfMass) for face in self.shape.Faces]
        numbers = np.append(faces, as_array(vertex.Point for vertex in self.shape.Vertexes))
        rounded = np.floor(1e4 * numbers + 1 / np.pi)  # no round number lies at a step
        return np.append(rounded, len(self.shape.Solids)).tobytes()

    def facets(self, deflection: float, faces: Integers | None = None) -> Facets:
        """Return the triangles of some of its faces, or of all."""
        import MeshPart

        every = self.shape.Faces
        indices = np.arange(len(every)) if faces is None else faces
        copy = Part.Compound([every[index] for index in indices]).copy()
        # Unlike `tessellate`, this takes an angle. It leaves its triangles on the copy, in full precision.
        MeshPart.meshFromShape(Shape=copy, LinearDeflection=deflection, AngularDeflection=_ANGULAR_DEFLECTION)
        meshes = [self._triangles(face, deflection) for face in copy.childShapes()]
        errors = [_error(every[index], mesh, deflection) for index, mesh in zip(indices, meshes, strict=True)]
        counts = list(map(len, meshes))
        return Facets(np.concatenate(meshes), np.repeat(indices, counts), np.repeat(errors, counts))

    def contains(self, point: Floats) -> bool:
        """Tell whether a point is in its material."""
        return any(solid.isInside(vector(point), 1e-7, True) for solid in self.shape.Solids)

    def nearest(self, pose: Pose, other: Any, other_pose: Pose) -> Floats:
        """Return the ``(2, 3)`` points at which it and another are nearest. If one is inside, they are the same."""
        for inner, inner_pose, outer, outer_pose in ((self, pose, other, other_pose), (other, other_pose, self, pose)):
            for seed in inner_pose.apply(inner.seeds):
                if outer.contains(outer_pose.unapply(seed)):
                    return np.array([seed, seed])
        try:
            found = relocated(self.shape, placement(pose)).distToShape(relocated(other.shape, placement(other_pose)))
        except (Part.OCCError, RuntimeError, TypeError) as error:
            raise CheckError(
                f"the distance from {self.label} to {other.label} could not be measured: {error}"
            ) from None
        return as_array(found[1][0])

    def _triangles(self, face: Part.Face, deflection: float) -> Floats:
        """Return those that a face has been given."""
        points, corners = face.tessellate(1e3 * deflection)
        if not corners:
            raise CheckError(f"a face of {self.label} could not be faceted; check its geometry")
        return np.asarray(as_array(points)[np.array(corners)])


def relocated(shape: Part.Shape, move: FreeCAD.Placement) -> Part.Shape:
    """Return a shape after a move, without copying its geometry."""
    holder = Part.Compound([shape])
    holder.Placement = move
    return holder


def _error(face: Part.Face, triangles: Floats, deflection: float) -> float:
    """Return how far triangles may be from a face: the deflection asked for, or more if the largest are further."""
    surface = face.Surface
    if isinstance(surface, Part.Plane):
        return deflection * any(each.Degenerated or not isinstance(each.Curve, Part.Line) for each in face.Edges)
    areas = np.linalg.norm(np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]), axis=1)
    probes = map(vector, (_PROBES @ triangles[np.argsort(areas)[-_CHECKED_TRIANGLES:]]).reshape(-1, 3))
    return float(max(deflection, *(each.distanceToPoint(surface.value(*surface.parameter(each))) for each in probes)))
