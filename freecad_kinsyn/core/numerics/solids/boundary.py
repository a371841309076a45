"""The exact boundary of a region: faces on its true surfaces, joined by edges that meet in vertices."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...values import Floats, Integers
from .splines import Spline, bernstein
from .surfaces import Atlas, Surface

Use = tuple[int, bool]
"""An edge's number, and whether a loop runs along it or against it."""

_PLACES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_PLACES, _WEIGHTS = (_PLACES + 1) / 2, _WEIGHTS / 2
_GAUSS = bernstein(5, _PLACES)
_INNER_PLACES, _INNER_WEIGHTS = np.polynomial.legendre.leggauss(8)
_BLOCK = 128  # spans at a time, which keeps temporaries in the processor's cache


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
        return np.asarray(np.abs(np.bincount(self.outlines[1], self._integrals[0], len(self.faces))))

    @property
    def volume(self) -> float:
        """By the divergence theorem. It is negative around a void."""
        return float(self._integrals[1].sum())

    @property
    def centroid(self) -> Floats:
        """The centre of the enclosed volume."""
        return np.asarray(self.vertices[0] + self._integrals[2:].sum(axis=1) / self.volume)

    @cached_property
    def _integrals(self) -> Floats:
        """Integrate over the faces by Green's theorem: on lines from the middle of a chart out to its loops.

        For each span of the `outlines` there is a column: the area, and the volume and the three moments of the cone
        from the first vertex.
        """
        spans, faces, _ = self.outlines
        (u, v), rise = _GAUSS[0] @ spans.T, _GAUSS[1] @ spans.T[1]
        middles = (np.bincount(faces, u.mean(axis=0)) / np.bincount(faces))[faces]
        widths, integrals = u - middles, np.empty((5, len(faces)))
        for rows in (slice(start, start + _BLOCK) for start in range(0, len(faces), _BLOCK)):
            across = middles[rows] + widths[:, rows] * (_INNER_PLACES[:, None, None] + 1) / 2
            weights = widths[:, rows] * rise[:, rows] * np.outer(_INNER_WEIGHTS / 2, _WEIGHTS)[..., None]
            points, (a, b, c), (x, y, z) = self.atlas.on_lines(faces[rows], across, v[:, rows])
            points -= self.vertices[0, :, None, None, None]
            normals = np.array([b * z - c * y, c * x - a * z, a * y - b * x])
            areas, cones = weights * np.sqrt((normals**2).sum(axis=0)), weights * (points * normals).sum(axis=0) / 3
            integrals[:, rows] = [each.sum(axis=(0, 1)) for each in (areas, cones, *(0.75 * cones * points))]
        return integrals


def signed_area(spans: Floats) -> float:
    """Return the area inside a loop of quintic ``(n, 6, 2)`` spans, positive if it runs anticlockwise."""
    spans = spans - spans[0, 0]
    points, rates = _GAUSS[:, None] @ spans
    gaps = (spans[:-1, -1, 0] + spans[1:, 0, 0]) / 2 @ (spans[1:, 0, 1] - spans[:-1, -1, 1])
    return float((points[..., 0] * rates[..., 1]).sum(axis=0) @ _WEIGHTS + gaps)
