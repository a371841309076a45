"""Trace a region's edges, and put them together into faces and shells."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, product
from typing import Any, NamedTuple

import numpy as np

from ...errors import CheckError
from ...values import Booleans, Floats, Integers
from ..graph import component_labels, groups
from ..plane.points import winding
from .boundary import Boundary, Edge, Face, Use, signed_area
from .cells import Cells, find_seeds
from .forms import angle_terms, point_terms
from .lifted import Equation, System
from .splines import Fit, fit
from .surfaces import Atlas, Plane, Surface, facing
from .tracing import Arc, Tracer

_Patch = tuple[int, tuple[float, ...]]  # a wall, and the middle of each of its dials between two seams
_Use = tuple[int, int]  # an arc, and the side of it: 0 for the left, whose loop runs along it


@dataclass(frozen=True, eq=False)
class Wall:
    """One smooth wall of a region.

    Attributes
    ----------
    equation
    column
        The index of its margin among the region's, which its faces keep as their `wall`.
    dials
        The angles that may run all the way round it, each as two forms for its cosine and sine. A
        seam halves each, so that no face closes on itself.
    surface
        Takes the middle of each dial, and returns a surface whose chart holds that part.
    fixed_dial
        The index of a dial that must be halved where its angle is zero.
    """

    equation: Equation
    column: int
    dials: tuple[tuple[Floats, Floats], ...]
    surface: Callable[..., Surface]
    fixed_dial: int | None = None


@dataclass(frozen=True)
class Precision:
    """Lengths that tracing goes by.

    Attributes
    ----------
    size
        The mechanism's.
    lever
        The radius at which a hidden angle counts as a length.
    tolerance, weld
        Shares of a piece's extent: how far an edge may be from its faces, and the shortest edge.
    speck
        A piece of less extent is mere contact.
    slack
        How far a wall's surface may be from its equation. No edge can be fitted more closely.
    """

    size: float
    lever: float
    tolerance: float
    weld: float
    speck: float
    slack: float = 0.0


class Jitter:
    """Lengths of about one size, no two alike, by which walls are moved inwards.

    Symmetry makes six surfaces meet in one point, or two just touch, and this undoes it. The `seed` chooses them.
    """

    def __init__(self, length: float, seed: int) -> None:
        self.length = length
        self._shares = (1 + (0.618034 * (index + 7.3 * seed)) % 1 for index in count())

    def share(self) -> float:
        """Return the next number from 1 to 2."""
        return next(self._shares)

    def inset(self) -> float:
        """Return the next length."""
        return self.length * self.share()


class Walls(NamedTuple):
    """All the walls of a region, and what solves their equations. `slack` is as in `Precision`."""

    walls: list[Wall]
    system_of: Callable[[Sequence[Equation], float, float], System] = System
    slack: float = 0.0


def trace_shells(
    walls: Sequence[Wall],
    cells: Cells,
    precision: Precision,
    seed: int,
    only_first: bool = False,
    system_of: Callable[[Sequence[Equation], float, float], System] = System,
) -> list[Boundary]:
    """Return the boundary of each piece of the region that all walls keep, or each face of the first wall.

    The walls must be in general position. The `seed` varies the seams, and the axes in each plane.

    Raises
    ------
    CheckError
        If the surfaces are too near a special position to be told apart.
    """
    wall_count, faced = len(walls), 1 if only_first else len(walls)
    system = system_of([each.equation for each in walls], precision.lever, precision.size)
    seams = list(_seams(walls[:faced], system, cells, (0.13 + 0.29 * seed) % 1))
    system = system_of(
        [*(each.equation for each in walls), *(each.equation for each in seams)], system.lever, precision.size
    )
    affects = np.array([[True] * wall_count + [seam.wall == wall for seam in seams] for wall in range(wall_count)])
    curves = np.pad(np.triu(affects, 1)[:faced], ((0, system.count - faced), (0, 0)))
    nearness = np.column_stack(
        [*(cells.nearness[:, each.column] for each in walls), *(each.nearness for each in seams)]
    )
    arcs = Tracer(system, affects, curves, cells.extent).trace(*find_seeds(system, cells, nearness, curves, wall_count))
    arcs, scales = _tidied(arcs, precision)
    long = np.linalg.norm(np.ptp(_boxes(arcs), axis=0), axis=-1) > precision.weld * scales
    if not long.any():
        return []

    uses: dict[_Patch, list[_Use]] = defaultdict(list)
    for number, side in product(range(len(arcs)), range(1 if only_first else 2)):
        uses[_patch_beside(arcs[number], side, seams, wall_count)].append((number, side))
    surfaces = [_turned(walls[wall].surface(*middles), seed * np.pi / 4) for wall, middles in uses]
    charts, kept = np.zeros((len(arcs), 2), dtype=np.int64), np.flatnonzero(long)
    for index, each in enumerate(uses.values()):
        charts[tuple(np.transpose(each))] = index
    tolerances = precision.tolerance * scales[kept] + precision.slack
    fitted = fit([_thinned(arcs[n]) for n in kept], system, Atlas(surfaces), charts[kept], tolerances)
    fits = dict(zip(kept.tolist(), fitted, strict=True))

    faces = [
        face
        for (wall, _), surface, each in zip(uses, surfaces, uses.values(), strict=True)
        for face in _nested(list(_loops(arcs, each, long)), fits, surface, walls[wall].column)
    ]
    ends = np.array([arc.ends for arc in arcs])
    ends = component_labels(ends.max() + 1, *ends[~long].T)[ends]
    seam = [arc.pair[1] >= wall_count for arc in arcs]
    return _with_voids(_shells(faces, len(arcs)), lambda shells: _boundary(shells, fits, ends, seam), only_first)


@dataclass(frozen=True, eq=False)
class _Seam:
    wall: int
    angle: float
    equation: Equation
    nearness: Floats


def _seams(walls: Sequence[Wall], system: System, cells: Cells, turn: float) -> Iterator[_Seam]:
    """Halve each dial of each wall where that is least likely to cut a face."""
    nears = [np.flatnonzero(cells.nearness[:, each.column] < 1) for each in walls]
    nears = [near[:: 1 + len(near) // 200] for near in nears]
    owners = np.repeat(np.arange(len(walls)), list(map(len, nears)))
    lifted = system.lift(cells.centres[np.concatenate(nears)], owners[:, None], onto=True)
    for rows in groups(owners):
        wall, states = int(owners[rows[0]]), lifted[rows]
        hinge, near = walls[wall].equation.hinge, nears[wall]
        terms = point_terms(((states[:, :3] - hinge.origin) @ hinge.frame).T)
        products = (angle_terms(states[:, 3] / system.lever)[0][:, None] * terms).reshape(18, -1)
        free = np.pi * (np.arange(12) + (turn + 0.382 * wall) % 1) / 12
        for dial, (cosine, sine) in enumerate(walls[wall].dials):
            choices = np.zeros(1) if dial == walls[wall].fixed_dial else free
            gaps = np.abs(np.sin(np.arctan2(sine.ravel() @ products, cosine.ravel() @ products) - choices[:, None]))
            best = int(np.exp(-8 * gaps).sum(axis=1).argmin())
            nearness, angle = np.ones(len(cells.centres)), choices[best]
            nearness[near[gaps[best].argsort()[:4]]] = 0.5  # a few seeds, for a face that has no edges but its seams
            yield _Seam(wall, angle, Equation(hinge, np.cos(angle) * sine - np.sin(angle) * cosine), nearness)


def _turned(surface: Surface, angle: float) -> Surface:
    """Turn a plane's axes. Whether OpenCASCADE can mesh a flat face with a cusp depends on which way that points."""
    is_turned = angle and isinstance(surface, Plane)
    return replace(surface, frame=facing(surface.frame, np.pi + angle)) if is_turned else surface


def _tidied(arcs: list[Arc], precision: Precision) -> tuple[list[Arc], Floats]:
    """Drop specks and break kinks. Return the arcs, and for each the extent of all that it is connected to."""
    ends = np.array([arc.ends for arc in arcs], dtype=np.int64).reshape(-1, 2)
    numbers, kept, scales = count(first := int(ends.max(initial=0)) + 1), list[Arc](), list[float]()
    boxes = _boxes(arcs)
    for group in groups(component_labels(first, *ends.T)[ends[:, 0]]):
        extent = float(np.linalg.norm(np.ptp(boxes[:, group], axis=(0, 1))))
        if extent > precision.speck:
            scale = min(extent, 100 * precision.lever)
            kept += [part for n in group for part in _at_kinks(arcs[n], numbers, precision.weld * scale)]
            scales += [scale] * (len(kept) - len(scales))
    return kept, np.array(scales)


def _boxes(arcs: list[Arc]) -> Floats:
    """Return the lowest and highest coordinates of each, shape ``(2, n, 3)``."""
    if not arcs:
        return np.empty((2, 0, 3))
    points, starts = (
        np.concatenate([arc.states for arc in arcs])[:, :3],
        np.cumsum([0, *(len(arc.states) for arc in arcs[:-1])]),
    )
    return np.array([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)])


def _at_kinks(arc: Arc, numbers: Iterator[int], shortest: float) -> list[Arc]:
    """Put a vertex where an edge all but has a corner, which integration along it would stumble over."""
    if len(arc.states) < 6 and arc.ends[0] != arc.ends[1]:
        return [arc]
    along = np.concatenate([[0.0], np.cumsum(arc.chords)])
    room = np.minimum(along, along[-1] - along)[1:-1]
    curvatures = np.linalg.norm(arc.tangents[2:] - arc.tangents[:-2], axis=1) / (along[2:] - along[:-2])
    kinks = np.where((curvatures * room > 20) & (room > 2 * shortest), curvatures, 0)
    if not kinks.any() and arc.ends[0] != arc.ends[1]:
        return [arc]
    cut, vertex = 1 + int((kinks if kinks.any() else room).argmax()), next(numbers)
    head = replace(arc, ends=(arc.ends[0], vertex), states=arc.states[: cut + 1], tangents=arc.tangents[: cut + 1])
    tail = replace(arc, ends=(vertex, arc.ends[1]), states=arc.states[cut:], tangents=arc.tangents[cut:])
    return _at_kinks(head, numbers, shortest) + _at_kinks(tail, numbers, shortest)


def _thinned(arc: Arc) -> Arc:
    """Drop the points that crowd an arc's ends."""
    first, *inner, last = states = arc.states.tolist()
    longest = max(map(math.dist, states, states[1:]))
    room = [min(math.dist(state, first), math.dist(state, last)) for state in inner]
    if min(room, default=longest) > 0.2 * longest:
        return arc
    straight = (arc.tangents[1:-1] @ arc.tangents[[0, -1]].T).min(axis=1) > 0.99
    keep = np.array([True, *(room > np.where(straight, 0.2, 1e-3) * longest), True])
    return replace(arc, states=arc.states[keep], tangents=arc.tangents[keep])


def _patch_beside(arc: Arc, side: int, seams: Sequence[_Seam], wall_count: int) -> _Patch:
    wall = arc.pair[side] if arc.pair[side] < wall_count else arc.pair[0]
    own = [(n, seam.angle) for n, seam in enumerate(seams, start=wall_count) if seam.wall == wall]
    return wall, tuple(angle + (1 - 2 * side if n == arc.pair[1] else arc.sides[n]) * np.pi / 2 for n, angle in own)


def _loops(arcs: list[Arc], uses: list[_Use], long: Booleans) -> Iterator[list[_Use]]:
    """Chain the edges of one patch, and leave out the short ones."""
    leaving = {arcs[number].ends[side]: (number, side) for number, side in uses}
    if len(leaving) < len(uses) or set(leaving) != {arcs[number].ends[1 - side] for number, side in uses}:
        raise CheckError("the edges of a face do not close")
    while leaving:
        vertex, loop = next(iter(leaving)), []
        while vertex in leaving:
            number, side = leaving.pop(vertex)
            vertex = arcs[number].ends[1 - side]
            loop += [(number, side)] * bool(long[number])
        if loop:
            yield loop


def _nested(loops: list[list[_Use]], fits: dict[int, Fit], surface: Surface, wall: int) -> list[Face]:
    """Group loops into faces. The largest is an outline, and so is each that runs the same way; the rest are holes."""
    drawn: list[tuple[float, Any, list[Use]]] = []
    for loop in loops:
        spans = np.vstack([fits[n].images[side].spans[:: 1 - 2 * side, :: 1 - 2 * side] for n, side in loop])
        drawn.append((signed_area(spans), spans[:, :-1].reshape(-1, 2) @ [1, 1j], [(n, not side) for n, side in loop]))
    drawn.sort(key=lambda each: abs(each[0]))
    flipped = bool(drawn) and drawn[-1][0] < 0
    faces = [(polygon, Face(surface, [loop], flipped, wall)) for area, polygon, loop in drawn if (area < 0) == flipped]
    for hole, uses in ((polygon, loop) for area, polygon, loop in drawn if (area < 0) != flipped):
        around = (face for outline, face in faces if abs(winding(outline - hole[0])) > np.pi)
        if (face := next(around, None)) is None:
            raise CheckError("a hole lies in no face")
        face.loops.append(uses)
    return [face for _, face in faces]


def _shells(faces: list[Face], edge_count: int) -> list[list[Face]]:
    face, edge = np.array([(i, n) for i, each in enumerate(faces) for loop in each.loops for n, _ in loop]).T
    labels = component_labels(len(faces) + edge_count, face, len(faces) + edge)
    return [[faces[index] for index in group] for group in groups(labels[: len(faces)])]


def _with_voids(shells: list[list[Face]], make: Callable[[list[list[Face]]], Boundary], flat: bool) -> list[Boundary]:
    """Give each shell that faces inwards to the smallest piece whose box holds it."""
    made = [make([shell]) for shell in shells]
    voids = [] if flat else [index for index, each in enumerate(made) if each.volume < 0]
    pieces = {index: [shell] for index, shell in enumerate(shells) if index not in voids}
    for void in voids:
        boxes = {n: np.vstack([edge.curve.poles for edge in made[n].edges]) - made[void].centroid for n in pieces}
        if hosts := [n for n, box in boxes.items() if (box.min(axis=0) * box.max(axis=0) < 0).all()]:
            pieces[min(hosts, key=lambda n: made[n].volume)].append(shells[void])
    return [made[index] if len(each) == 1 else make(each) for index, each in pieces.items()]


def _boundary(shells: list[list[Face]], fits: dict[int, Fit], ends: Integers, seam: list[bool]) -> Boundary:
    """Number the edges and vertices of some faces from zero."""
    faces = [face for shell in shells for face in shell]
    beside: dict[int, dict[int, int]] = defaultdict(dict)
    for index, face in enumerate(faces):
        for number, forward in (use for loop in face.loops for use in loop):
            beside[number][index] = int(not forward)
    vertices = np.unique(ends[list(beside)].ravel(), return_inverse=True)[1]
    points = np.vstack([fits[number].curve.ends for number in beside])
    places = np.column_stack([np.bincount(vertices, each) for each in points.T]) / np.bincount(vertices)[:, None]
    edges = [
        Edge((a, b), fits[n].curve, {face: fits[n].images[side] for face, side in sides.items()}, fits[n].gap, seam[n])
        for (n, sides), (a, b) in zip(beside.items(), vertices.reshape(-1, 2).tolist(), strict=True)
    ]
    renumbered = {number: index for index, number in enumerate(beside)}

    def loop_of(loop: list[Use]) -> list[Use]:
        return [(renumbered[number], forward) for number, forward in loop]

    numbers = count()
    faces = [replace(face, loops=list(map(loop_of, face.loops))) for face in faces]
    return Boundary(places, edges, faces, [[next(numbers) for _ in shell] for shell in shells])
