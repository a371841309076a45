"""The exact boundary of a region: faces on its true surfaces, joined by edges that meet in vertices."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..values import Floats, Integers, cross, dot
from .splines import Spline, bernstein
from .surfaces import Atlas, Surface

Use = tuple[int, bool]
"""An edge's number, and whether a loop runs along it or against it."""

_PLACES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_PLACES, _WEIGHTS = (_PLACES + 1) / 2, _WEIGHTS / 2
_GAUSS = bernstein(5, _PLACES)
_INNER_PLACES, _INNER_WEIGHTS = np.polynomial.legendre.leggauss(8)


@dataclass(frozen=True, eq=False)
class Edge:
    """A curve between two vertices, and its image in the chart of each face, by that face's number.

    A `seam` only divides one smooth face in two.
    """

    ends: tuple[int, int]
    curve: Spline
    images: dict[int, Spline]
    tolerance: float
    seam: bool = False


@dataclass(frozen=True, eq=False)
class Face:
    """A part of a surface, which is that of one `wall` of the region.

    The first loop is its outline, anticlockwise from outside, and the rest are holes. If `flipped`,
    the surface's own normal points inwards.
    """

    surface: Surface
    loops: list[list[Use]]
    flipped: bool = False
    wall: int = 0


@dataclass(frozen=True, eq=False)
class Boundary:
    """Faces and what they share. `shells` lists the faces of the outside, then those of each void."""

    vertices: Floats
    edges: list[Edge]
    faces: list[Face]
    shells: list[list[int]]

    @cached_property
    def atlas(self) -> Atlas:
        """The faces' surfaces."""
        return Atlas([face.surface for face in self.faces])

    @cached_property
    def outlines(self) -> tuple[Floats, Integers, Integers]:
        """The spans of all loops in their faces' charts, in order, with the face and the loop of each."""
        runs, owners = [], []
        for number, face in enumerate(self.faces):
            for loop in face.loops:
                spans = [self.edges[edge].images[number].spans for edge, _ in loop]
                runs.append(np.vstack([s if way else s[::-1, ::-1] for s, (_, way) in zip(spans, loop, strict=True)]))
                owners.append(number)
        loops = np.repeat(np.arange(len(runs)), list(map(len, runs)))
        return np.vstack(runs), np.array(owners)[loops], loops

    @cached_property
    def areas(self) -> Floats:
        """The area of each face."""
        faces, _, normals, weights = self._quadrature
        sums = np.bincount(faces, (weights * np.sqrt(dot(normals, normals))).sum(axis=1), len(self.faces))
        return np.asarray(np.abs(sums))

    @property
    def volume(self) -> float:
        """By the divergence theorem. It is negative around a void."""
        return float(self._cones.sum())

    @property
    def centroid(self) -> Floats:
        """The centre of the enclosed volume."""
        return np.asarray(
            self.vertices[0] + 0.75 * np.einsum("nm,nmi->i", self._cones, self._quadrature[1]) / self.volume
        )

    @cached_property
    def _cones(self) -> Floats:
        _, points, normals, weights = self._quadrature
        return weights * dot(points, normals) / 3

    @cached_property
    def _quadrature(self) -> tuple[Integers, Floats, Floats, Floats]:
        """Gauss points over the faces, by Green's theorem: on lines from the middle of a chart out to its loops.

        Each row has its face, points relative to the first vertex, normals, and weights.
        """
        spans, faces, _ = self.outlines
        (u, v), rise = np.moveaxis(_GAUSS[0] @ spans, -1, 0), (_GAUSS[1] @ spans)[..., 1]
        middles = (np.bincount(faces, u.mean(axis=1)) / np.bincount(faces))[faces, None]
        across = middles[..., None] + (u - middles)[..., None] * (_INNER_PLACES + 1) / 2
        weights = ((u - middles) * rise * _WEIGHTS)[..., None] * _INNER_WEIGHTS / 2
        parameters = np.stack([across, np.broadcast_to(v[..., None], across.shape)], axis=-1)
        points, first, second = self.atlas.at(faces, parameters.reshape(len(faces), -1, 2))
        return faces, points - self.vertices[0], cross(first, second), weights.reshape(len(faces), -1)


def signed_area(spans: Floats) -> float:
    """Return the area inside a loop of quintic ``(n, 6, 2)`` spans, positive if it runs anticlockwise."""
    spans = spans - spans[0, 0]
    points, rates = _GAUSS[:, None] @ spans
    gaps = (spans[:-1, -1, 0] + spans[1:, 0, 0]) / 2 @ (spans[1:, 0, 1] - spans[:-1, -1, 1])
    return float((points[..., 0] * rates[..., 1]).sum(axis=0) @ _WEIGHTS + gaps)
