"""Closed triangle meshes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...values import Floats, Integers
from ..skins import encloses


@dataclass(frozen=True, eq=False)
class Mesh:
    """A closed surface whose triangles run anticlockwise as seen from outside.

    Attributes
    ----------
    points : (n, 3)
    triangles : (m, 3)
        Indices into `points`.
    walls : (m,)
        For each triangle, the index of the constraint that it lies on.
    """

    points: Floats
    triangles: Integers
    walls: Integers

    @cached_property
    def corners(self) -> Floats:
        """The triangles' points, shape ``(m, 3, 3)``."""
        return self.points[self.triangles]

    @cached_property
    def area_vectors(self) -> Floats:
        """Outward normals, each as long as its triangle's area."""
        a, b, c = np.moveaxis(self.corners, 1, 0)
        return np.asarray(np.cross(b - a, c - a) / 2)

    @cached_property
    def areas(self) -> Floats:
        """The area of each triangle."""
        return np.asarray(np.linalg.norm(self.area_vectors, axis=1))

    @cached_property
    def bounds(self) -> Floats:
        """The lowest and highest coordinates, shape ``(2, 3)``."""
        coordinates = self.points.T.copy()  # numpy is slow on rows of three
        return np.array([coordinates.min(axis=1), coordinates.max(axis=1)])

    @property
    def size(self) -> float:
        """The diagonal of `bounds`."""
        return float(np.linalg.norm(self.bounds[1] - self.bounds[0]))

    @property
    def volume(self) -> float:
        """The enclosed volume."""
        return float(self._cone_volumes.sum())

    @property
    def centroid(self) -> Floats:
        """The centre of the enclosed volume."""
        centres = (self.corners.sum(axis=1) + self.points[0]) / 4
        return np.asarray(self._cone_volumes @ centres / self.volume)

    @cached_property
    def _cone_volumes(self) -> Floats:
        return np.asarray(np.einsum("ij,ij->i", self.corners[:, 0] - self.points[0], self.area_vectors) / 3)

    def select(self, triangles: Integers) -> Mesh:
        """Return the mesh of some triangles, with only the points they use."""
        used, renumbered = np.unique(self.triangles[triangles].ravel(), return_inverse=True)
        return Mesh(self.points[used], renumbered.reshape(-1, 3), self.walls[triangles])

    def distance(self, point: Floats) -> float:
        """Return 0 for a point inside, and for one outside its distance from the nearest corner."""
        return 0.0 if self.encloses(point) else float(np.linalg.norm(self.points - point, axis=1).min())

    def encloses(self, point: Floats) -> bool:
        """Tell whether a point is inside."""
        return bool(encloses(self.corners, np.array([point]))[0])
