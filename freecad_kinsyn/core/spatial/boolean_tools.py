"""Choose the tools for a workspace's booleans so that OpenCASCADE finds them easy.

Whole vertex spaces meet in many curves that bound nothing, and in a level, symmetric machine they touch, or meet six in
one point. OpenCASCADE then loses curves without a word. But the core has measured the piece already, and so:

- each vertex space is trimmed to the patches that reach a little beyond its share of the boundary;
- each rod is changed by a different hair, so that surfaces that would touch cross or miss;
- the corners that this splits are named, to be merged again;
- a motor's stop is a hemisphere, which touches its own torus all along its rim. Both patches end there, to be sewn.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ..motion.rotations import frame_about, wrap_angle
from ..numerics.boundary import Boundary
from ..numerics.region import Piece
from ..numerics.surfaces import Torus
from ..values import Floats, Triple, as_triple
from .constraints import Constraints
from .limits import Cause, Limit
from .rus import LEG_COUNT, RusLeg
from .vertex_space import BORE, VertexSpace
from .workspace import TracedPiece

HAIR = 2e-7
"""The most that a rod is changed, as a share of the size of the piece or of the mechanism, whichever is less."""

_STOPS = (Limit.MOTOR_LOW, Limit.MOTOR_HIGH)
_OVERHANG = 0.01  # share of the piece's size by which a patch reaches beyond its faces, at least
_MOST_OVERHANG = 0.15  # radians
_WIDEST_STEP = 0.35  # radians between the points of one face's mesh

_Profile = list[list[tuple[float, float]]]


@dataclass(frozen=True)
class Patch:
    """A profile revolved through an `angle` about an `axis` through an `origin`, from the direction `start`.

    The `profile` has arcs by three points and lines by two, in (radius, height). The workspace lies to its left.
    """

    origin: Triple
    axis: Triple
    start: Triple
    angle: float
    profile: _Profile


@dataclass(frozen=True)
class Tools:
    """What one piece is cut out with, in plain values.

    Attributes
    ----------
    skins
        Each has the patches of one vertex space, of one bore or of the floor. These do not cross, but may share edges.
    corners
        The points in which more than three walls meet.
    bores
        The radius of each, by the number of its leg.
    """

    skins: list[list[Patch]]
    corners: list[Triple]
    bores: dict[int, float]


def has_tools(causes: Iterable[Cause]) -> bool:
    """Tell whether all these walls are tori, spheres, bores or the floor. Others would themselves have to be traced."""
    return all(cause.limit in (Limit.STRETCHED, Limit.FOLDED, *_STOPS, Limit.PINCH, Limit.FLOOR) for cause in causes)


def boolean_tools(constraints: Constraints, piece: TracedPiece | Piece, seed: int) -> Tools:
    """Return the tools for a piece that `has_tools`. The `seed` chooses hairs, overhangs, bores and seams."""
    random, mesh = np.random.default_rng(seed), piece.mesh
    hairs = HAIR * min(mesh.size, constraints.size) * random.permutation(np.linspace(-1, 1, LEG_COUNT))
    bores = {number: float(BORE * space.reach * random.uniform(1, 2)) for number, space in constraints.spaces.items()}
    skins: dict[Cause | int, list[Patch]] = defaultdict(list)
    for wall in np.unique(mesh.walls):
        cause, points = constraints.causes[wall], mesh.select(np.flatnonzero(mesh.walls == wall)).points
        trim = _Trim(points, _OVERHANG * mesh.size, random.uniform(1, 1.5))
        if cause.limit is Limit.FLOOR:
            skins[cause].append(trim.floor(constraints.planes[0].origin[2]))
            continue
        sharing = [n for n, space in constraints.spaces.items() if space.coincides(constraints.spaces[cause.leg])]
        space = constraints.spaces[first := sharing[0]]
        space = replace(space, rod_length=space.rod_length + hairs[first - 1])
        stopped = [leg for n in sharing if (leg := constraints.design.legs[n - 1]).motor_stops]
        if cause.limit is Limit.PINCH:
            skins[cause if stopped else first] += trim.bore(space, bores[first])  # it must be free to cut hemispheres
        elif cause.limit in _STOPS:
            skins[first] += trim.stop(space, constraints.design.legs[cause.leg - 1], cause.limit)
        else:
            skins[first] += trim.torus(space, cause.limit, stopped, bores[first])
    corners = _corners(piece.boundary) if isinstance(piece, TracedPiece) else []
    pinched = {cause.leg: bores[cause.leg] for cause in constraints.causes if cause.limit is Limit.PINCH}
    return Tools([skin for skin in skins.values() if skin], corners, pinched)


def _corners(boundary: Boundary) -> list[Triple]:
    walls: dict[int, set[int]] = defaultdict(set)
    for edge in boundary.edges:
        for vertex in edge.ends:
            walls[vertex] |= {boundary.faces[face].wall for face in edge.images}
    return [as_triple(boundary.vertices[vertex], "corner") for vertex, meeting in walls.items() if len(meeting) > 3]


class _Window(NamedTuple):
    """The angles within `half` of `middle`."""

    middle: float
    half: float


@dataclass(frozen=True)
class _Trim:
    """Makes the patches that hold the ``(n, 3)`` `points` of one wall, and reach a `length` beyond them.

    All that is arbitrary is multiplied by `spread`, which differs from wall to wall, so that no two borders coincide.
    """

    points: Floats
    length: float
    spread: float

    def floor(self, height: float) -> Patch:
        """Return a disc."""
        x, y, _ = middle = (self.points.min(axis=0) + self.points.max(axis=0)) / 2
        radius = np.linalg.norm(self.points - middle, axis=1).max() + self.spread * self.length
        return _patch(np.array([x, y, height]), np.eye(3), self._whole_turn, [[(0, 0), (radius, 0)]])

    def bore(self, space: VertexSpace, radius: float) -> list[Patch]:
        """Return the cylinders that open the pinches."""
        lines = (points for points in space.profile(radius) if len(points) == 2)
        return [_patch(space.centre, frame_about(space.axis), self._whole_turn, [line]) for line in lines]

    def torus(self, space: VertexSpace, limit: Limit, stopped: Sequence[RusLeg], bore: float) -> Iterator[Patch]:
        """Yield the parts of a torus or of its lemon that are outside the bore, and between the stops of some legs."""
        side, frame = 1 if limit is Limit.STRETCHED else -1, frame_about(space.axis)
        torus = Torus(space.centre, frame, side * space.crank_length, space.rod_length)
        travels = [_travel(leg, side * frame) for leg in stopped]
        nearest = (bore - torus.major) / torus.minor  # the cosine of the latitude at which the bore takes over
        between_tips = [_Window(0.0, math.acos(min(nearest, 1)))] if nearest > -1 else []
        azimuths, latitudes, radius = self._chart(torus)
        turns, arcs = self._ranges(azimuths, radius, travels), self._ranges(latitudes, torus.minor, between_tips)
        for turn, arc in product(turns, arcs):
            yield _torus_patch(torus, turn, arc, hollow=side < 0)

    def stop(self, space: VertexSpace, leg: RusLeg, limit: Limit) -> Iterator[Patch]:
        """Yield the parts of the hemisphere that the rod sweeps on its branch while the crank is at a stop."""
        assert leg.motor_stops
        end = leg.motor_stops[_STOPS.index(limit)]
        pole = _crank(leg, end - leg.branch * math.pi / 2)
        sphere = Torus(space.centre + space.crank_length * _crank(leg, end), frame_about(pole), 0.0, space.rod_length)
        azimuths, latitudes, radius = self._chart(sphere)
        if latitudes.max() > math.pi / 2 - _WIDEST_STEP:  # the pole may lie between the points
            arcs, turns = [(0.0, math.pi / 2)], [self._whole_turn]
        else:
            arcs = self._ranges(latitudes, sphere.minor, [_Window(math.pi / 4, math.pi / 4)])
            turns = self._ranges(azimuths, radius, [])
        for turn, arc in product(turns, arcs):
            yield _torus_patch(sphere, turn, arc, hollow=(limit is Limit.MOTOR_HIGH) == (leg.branch > 0))

    @property
    def _whole_turn(self) -> tuple[float, float]:
        return 20 * self.spread, 20 * self.spread + math.tau

    def _chart(self, torus: Torus) -> tuple[Floats, Floats, float]:
        """Return the points' angles about a torus's axis and about its tube, and their least radius."""
        x, y, z = ((self.points - torus.origin) @ torus.frame).T
        radii = np.hypot(x, y)
        return np.arctan2(y, x), np.arctan2(z, radii - torus.major), float(radii.min())

    def _ranges(self, angles: Floats, radius: float, windows: Sequence[_Window]) -> list[tuple[float, float]]:
        """Return the ranges that hold some angles on a circle, with an overhang that leaves none of the `windows`."""
        for middle, half in windows:
            angles = wrap_angle(middle + np.clip(wrap_angle(angles - middle), 1e-9 - half, half - 1e-9))
        stops = [middle + side * half for middle, half in windows for side in (-1, 1)]
        overhang = self.spread * self.length / max(radius, self.length / _MOST_OVERHANG)
        before = np.sort(angles)
        after = np.append(before[1:], before[0] + math.tau)
        ahead = np.mod(np.subtract.outer(stops, before), math.tau).min(axis=0, initial=np.inf)
        behind = np.mod(-np.subtract.outer(stops, after), math.tau).min(axis=0, initial=np.inf)
        gaps = np.flatnonzero(after - before > np.minimum(ahead, _WIDEST_STEP + 2 * overhang))
        if not len(gaps):
            return [self._whole_turn]
        lows, highs = (after - np.minimum(behind, overhang))[gaps], (before + np.minimum(ahead, overhang))[gaps]
        return list(zip(lows, np.append(highs[1:], highs[0] + math.tau), strict=True))


def _crank(leg: RusLeg, angle: float) -> Floats:
    return np.asarray(leg.motor_frame @ [math.cos(angle), math.sin(angle), 0])


def _travel(leg: RusLeg, frame: Floats) -> _Window:
    """Return the azimuths in a frame that a crank can point to."""
    low, high = leg.motor_stops or (0, math.tau)
    x, y, _ = _crank(leg, (low + high) / 2) @ frame
    return _Window(math.atan2(y, x), (high - low) / 2)


def _torus_patch(torus: Torus, turn: tuple[float, float], arc: tuple[float, float], hollow: bool) -> Patch:
    """The workspace is outside the tube of a `hollow` one."""
    whole = math.isclose(arc[1] - arc[0], math.tau)
    angles = np.linspace(*arc, 5 if whole else 3)[:: -1 if hollow else 1]
    points = [(torus.major + torus.minor * math.cos(angle), torus.minor * math.sin(angle)) for angle in angles]
    return _patch(torus.origin, torus.frame, turn, [points[n : n + 3] for n in range(0, len(points) - 1, 2)])


def _patch(origin: Floats, frame: Floats, turn: tuple[float, float], profile: _Profile) -> Patch:
    start = frame @ [math.cos(turn[0]), math.sin(turn[0]), 0]
    centre, axis, first = (as_triple(each, "point") for each in (origin, frame[:, 2], start))
    plain = [[(float(radius), float(height)) for radius, height in points] for points in profile]
    return Patch(centre, axis, first, float(turn[1] - turn[0]), plain)
