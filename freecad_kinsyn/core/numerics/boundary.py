"""The exact boundary of a region: faces on its true surfaces, joined by edges that meet in vertices."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from ..errors import CheckError
from ..values import Booleans, Floats, Integers
from .graph import component_labels, groups
from .mesh import Mesh
from .splines import Spline, fit
from .surfaces import Distances, Plane, Surface
from .tracing import Arc, Tracer, find_seeds

Use = tuple[int, bool]
"""An edge's number, and whether a loop runs along it or against it."""

_Patch = tuple[int, tuple[float, float]]  # a wall, and the middle of its chart between two seams


@dataclass(frozen=True, eq=False)
class Seam:
    """A plane that halves some `walls`, so that no face closes on itself.

    It holds their axis and x column if `parameter` is 0, and lies across the axis if it is 1. Either
    way that parameter is from 0 to pi on its kept side.
    """

    plane: Plane
    walls: tuple[int, ...]
    parameter: int


@dataclass(frozen=True, eq=False)
class Edge:
    """A curve between two vertices, and its image in the chart of each face, by that face's number."""

    ends: tuple[int, int]
    curve: Spline
    images: dict[int, Spline]
    tolerance: float


@dataclass(frozen=True, eq=False)
class Face:
    """A part of a surface. The first loop is its outline, anticlockwise from outside, and the rest are holes."""

    surface: Surface
    loops: list[list[Use]]


@dataclass(frozen=True, eq=False)
class Boundary:
    """A closed shell."""

    vertices: Floats
    edges: list[Edge]
    faces: list[Face]


def trace_boundary(
    walls: Sequence[Surface], seams: Sequence[Seam], mesh: Mesh, tolerance: float, weld: float
) -> Boundary:
    """Find the exact boundary of one piece of the region that all walls keep.

    Parameters
    ----------
    walls, seams
        In general position.
    mesh
        A rough mesh of the piece, labelled with indices into `walls`.
    tolerance
        How far an edge may be from its faces.
    weld
        An edge shorter than this is dropped, and its two vertices become one.

    Raises
    ------
    CheckError
        If the surfaces are too near a special position to be told apart.
    """
    distances = Distances([*walls, *(seam.plane for seam in seams)])
    affects = np.array([[True] * len(walls) + [wall in seam.walls for seam in seams] for wall in range(len(walls))])
    tracer = Tracer(distances, affects, mesh.size)
    for pair, seeds in find_seeds(distances, affects, mesh.corners, mesh.walls).items():
        tracer.explore(pair, seeds)
    numbers = count(1 + max((max(arc.ends) for arc in tracer.arcs), default=0))
    arcs = [part for arc in tracer.arcs for part in _broken_at_kinks(arc, numbers, weld)]

    uses: dict[_Patch, list[Use]] = defaultdict(list)
    for number, arc in enumerate(arcs):
        for patch, forward in _patches_beside(arc, distances, len(walls), seams):
            uses[patch].append((number, forward))
    long = np.array([arc.chords.sum() > weld for arc in arcs])
    faces = [
        (patch, loops)
        for patch, sides in uses.items()
        for loops in _nested(_loops(arcs, sides, long), arcs, walls[patch[0]], np.array(patch[1]))
    ]
    faces = _shell_of(mesh, faces, arcs)

    charts: dict[int, dict[int, tuple[Surface, Floats]]] = defaultdict(dict)
    for face, ((wall, middle), loops) in enumerate(faces):
        for number, _ in (use for loop in loops for use in loop):
            charts[number][face] = walls[wall], np.array(middle)
    vertices, ends = _welded(arcs, long, list(charts))
    edges = []
    for (number, beside), (first, last) in zip(charts.items(), ends.tolist(), strict=True):
        if len(beside) != 2:
            raise CheckError("an edge does not lie between two faces")
        curve, images, gap = fit(_thinned(arcs[number]), distances, list(beside.values()), tolerance)
        edges.append(Edge((first, last), curve, dict(zip(beside, images, strict=True)), gap))
    renumbered = {number: index for index, number in enumerate(charts)}
    return Boundary(
        vertices,
        edges,
        [
            Face(walls[wall], [[(renumbered[n], way) for n, way in loop] for loop in loops])
            for (wall, _), loops in faces
        ],
    )


def _broken_at_kinks(arc: Arc, numbers: Iterator[int], shortest: float) -> list[Arc]:
    """Put a vertex where an edge all but has a corner, which integration along it would stumble over."""
    along = np.concatenate([[0.0], np.cumsum(arc.chords)])
    room = np.minimum(along, along[-1] - along)[1:-1]
    curvatures = np.linalg.norm(arc.tangents[2:] - arc.tangents[:-2], axis=1) / (along[2:] - along[:-2])
    kinks = np.where((curvatures * room > 20) & (room > 2 * shortest), curvatures, 0)
    if not kinks.any() and arc.ends[0] != arc.ends[1]:
        return [arc]
    cut, vertex = 1 + int((kinks if kinks.any() else room).argmax()), next(numbers)
    head = Arc(arc.pair, (arc.ends[0], vertex), arc.points[: cut + 1], arc.tangents[: cut + 1])
    tail = Arc(arc.pair, (vertex, arc.ends[1]), arc.points[cut:], arc.tangents[cut:])
    return _broken_at_kinks(head, numbers, shortest) + _broken_at_kinks(tail, numbers, shortest)


def _thinned(arc: Arc) -> Arc:
    """Drop the points that crowd an arc's ends."""
    room = np.linalg.norm(arc.points[:, None] - arc.points[[0, -1]], axis=-1).min(axis=1)
    keep = room > 1e-3 * arc.chords.max()
    keep[[0, -1]] = True
    return replace(arc, points=arc.points[keep], tangents=arc.tangents[keep])


def _patches_beside(
    arc: Arc, distances: Distances, wall_count: int, seams: Sequence[Seam]
) -> Iterator[tuple[_Patch, bool]]:
    """Yield the patch on the arc's left, whose loop runs along it, and the one on its right."""
    first, second = arc.pair
    heights = distances.evaluate(arc.points)[0][:, wall_count:].sum(axis=0)
    for wall, forward in ((first, True), (second if second < wall_count else first, False)):
        middle = [0.0, 0.0]
        for index, seam in enumerate(seams):
            if wall in seam.walls:
                kept = forward if wall_count + index == second else heights[index] > 0
                middle[seam.parameter] = np.pi / 2 if kept else -np.pi / 2
        yield (wall, (middle[0], middle[1])), forward


def _loops(arcs: list[Arc], uses: list[Use], long: Booleans) -> Iterator[list[Use]]:
    """Chain the edges of one patch, and leave out the short ones."""
    leaving = {arcs[number].ends[not forward]: (number, forward) for number, forward in uses}
    if len(leaving) < len(uses) or set(leaving) != {arcs[number].ends[forward] for number, forward in uses}:
        raise CheckError("the edges of a face do not close")
    while leaving:
        vertex, loop = next(iter(leaving)), []
        while vertex in leaving:
            number, forward = leaving.pop(vertex)
            vertex = arcs[number].ends[forward]
            loop += [(number, forward)] * bool(long[number])
        if loop:
            yield loop


def _nested(loops: Iterator[list[Use]], arcs: list[Arc], surface: Surface, middle: Floats) -> list[list[list[Use]]]:
    """Group loops into faces: each anticlockwise one with the clockwise ones directly inside it."""
    drawn = []
    for loop in loops:
        points = [Spline(np.r_[0, arcs[n].chords.cumsum()], arcs[n].points, arcs[n].tangents).probes for n, _ in loop]
        runs = [run.reshape(-1, 3)[:: 1 if forward else -1] for run, (_, forward) in zip(points, loop, strict=True)]
        polygon = surface.chart(np.vstack(runs), middle) @ np.array([1, 1j])
        offsets = polygon - polygon[0]
        drawn.append((float((offsets[:-1].conj() * offsets[1:]).imag.sum()), polygon, loop))
    drawn.sort(key=lambda each: abs(each[0]))
    faces = [(polygon, [loop]) for area, polygon, loop in drawn if area > 0]
    for hole, loop in ((polygon, loop) for area, polygon, loop in drawn if area <= 0):
        around = (face for outline, face in faces if _winding(outline - hole[0]) > np.pi)
        if (face := next(around, None)) is None:
            raise CheckError("a hole lies in no face")
        face.append(loop)
    return [face for _, face in faces]


def _winding(polygon: np.typing.NDArray[np.complex128]) -> float:
    return float(np.angle(np.roll(polygon, -1) * polygon.conj()).sum())


def _shell_of(
    mesh: Mesh, faces: list[tuple[_Patch, list[list[Use]]]], arcs: list[Arc]
) -> list[tuple[_Patch, list[list[Use]]]]:
    """Keep the connected faces that fill the mesh's box best. Seeds may have strayed to a piece nearby."""
    if not faces:
        raise CheckError("no edges were found")
    face, edge = np.array([(i, n) for i, (_, loops) in enumerate(faces) for loop in loops for n, _ in loop]).T
    labels = component_labels(len(faces) + len(arcs), face, len(faces) + edge)

    def misfit(shell: Integers) -> float:
        points = np.vstack([arcs[number].points for number in edge[np.isin(face, shell)]])
        return float(np.abs([points.min(axis=0), points.max(axis=0)] - mesh.bounds).sum())

    return [faces[index] for index in min(groups(labels[: len(faces)]), key=misfit)]


def _welded(arcs: list[Arc], long: Booleans, kept: list[int]) -> tuple[Floats, Integers]:
    """Join the ends of short arcs. Return the vertices of the `kept` arcs, and each one's two numbers."""
    ends = np.array([arc.ends for arc in arcs])
    labels = component_labels(ends.max() + 1, *ends[~long].T)
    numbers = np.unique(labels[ends[kept]].ravel(), return_inverse=True)[1]
    points = np.vstack([arcs[number].points[[0, -1]] for number in kept])
    return np.array([points[group].mean(axis=0) for group in groups(numbers)]), numbers.reshape(-1, 2)
