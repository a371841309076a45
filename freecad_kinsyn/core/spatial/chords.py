"""A workspace's volume, or a section's area, from exact chords. They share no code with tracing, and so check it."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..motion.rotations import frame_about
from ..numerics.quartic import NODES, inner_roots
from ..values import Floats, unit
from .constraints import Constraints
from .limits import Limit
from .rus import RusLeg

LINES = (4181, 17711, 75025, 317811, 1346269)
"""How many lines a volume may be measured with: Fibonacci numbers, whose lattices are the most even."""

_FRAME = frame_about([0.137, 0.093, 1.0], [1.0, 0.41, 0.0])  # askew to every plane that a design is likely to have
_BLOCK = 1 << 14


def chord_volume(constraints: Constraints, points: Floats, room: float, count: int) -> float:
    """Add the chords of `count` parallel lines, through a box that reaches `room` beyond ``(n, 3)`` points."""
    local = points @ _FRAME
    low, high = local.min(axis=0) - room, local.max(axis=0) + room
    stride, total = round(count * (math.sqrt(5) - 1) / 2), 0.0
    for start in range(0, count, _BLOCK):
        lines = np.arange(start, min(start + _BLOCK, count), dtype=np.int64)
        shares = np.column_stack(
            [(lines + 0.5) / count, (lines * stride % count + 0.5) / count, np.full(len(lines), 0.5)]
        )
        total += _length(
            constraints,
            (low + shares * (high - low)) @ _FRAME.T,
            _FRAME[:, 2],
            np.full(len(lines), (high - low)[2] / 2),
        )
    return total / count * float(np.prod((high - low)[:2]))


def chord_area(
    constraints: Constraints, origin: Floats, normal: Floats, points: Floats, room: float, count: int
) -> float:
    """Do the same for a plane section."""
    axes = frame_about(normal, _FRAME[:, 0] + 0.3 * _FRAME[:, 2]).T[:2]
    local = (points - origin) @ axes.T
    low, high = local.min(axis=0) - room, local.max(axis=0) + room
    middles = (
        origin + (low + np.column_stack([(np.arange(count) + 0.5) / count, np.full(count, 0.5)]) * (high - low)) @ axes
    )
    return _length(constraints, middles, axes[1], np.full(count, (high - low)[1] / 2)) / count * float((high - low)[0])


def _length(constraints: Constraints, middles: Floats, direction: Floats, halves: Floats) -> float:
    """Cut segments wherever a limit may be met, keep the parts whose middles are allowed, and add them up."""
    middles = middles.T.copy()  # numpy is quicker with the many along the last axis
    for plane in constraints.planes:
        places = -plane.height(middles.T) / (halves * (plane.normal @ direction))
        middles, halves = _split(middles, direction, halves, np.clip(places, -1, 1)[None])
        kept = plane.height(middles.T) > 0
        middles, halves = middles.compress(kept, axis=1), halves.compress(kept)
    limited = [number for number in constraints.spaces if constraints.design.legs[number - 1].limited]
    for limits, numbers in ((False, constraints.spaces), (True, limited)):
        for number in numbers:
            leg, space = constraints.design.legs[number - 1], constraints.spaces[number]
            frame, offsets = leg.motor_frame, NODES[:, None] * halves
            local = frame.T @ (middles - space.centre[:, None])
            nodes = (middle + rate * offsets for middle, rate in zip(local, direction @ frame, strict=True))
            quartics = _quartics(leg, constraints.rotation, *nodes)
            torus = next(quartics)
            roots = np.concatenate([inner_roots(each) for each in (quartics if limits else [torus])])
            middles, halves = _split(middles, direction, halves, roots)
            closure = constraints.closure(number, middles.T)
            kept = closure.possible if limits else closure.miss == 0
            middles, halves = middles.compress(kept, axis=1), halves.compress(kept)
    return 2 * float(halves.sum())


def _split(middles: Floats, direction: Floats, halves: Floats, places: Floats) -> tuple[Floats, Floats]:
    """Cut each segment, with its ``(3, n)`` middle, at its ``(k, n)`` places, which run from -1 to 1 along it."""
    cuts = [-halves, *(places * halves), halves]
    for end in range(2, len(cuts) - 1):  # an insertion sort of whole rows, since np.sort is slow on short ones
        for row in range(end, 1, -1):
            cuts[row - 1 : row + 1] = np.minimum(cuts[row - 1], cuts[row]), np.maximum(cuts[row - 1], cuts[row])
    ends = np.array(cuts)
    parts = np.flatnonzero(ends[1:] > ends[:-1])
    first, last = ends.take(parts), ends[1:].take(parts)
    return middles.take(parts, axis=1, mode="wrap") + direction[:, None] * ((first + last) / 2), (last - first) / 2


def _quartics(leg: RusLeg, rotation: Floats, u: Floats, v: Floats, h: Floats) -> Iterator[Floats]:
    """Yield polynomials in the motor's frame that are zero on the torus, and then on each limit for either branch."""
    crank, rod, radius_squared = leg.crank_length, leg.rod_length, u * u + v * v
    along = (radius_squared + h * h + crank**2 - rod**2) / (2 * crank)  # the joint's coordinate along the crank
    yield radius_squared - along * along
    if leg.motor_stops:
        low, high = (u * math.cos(end) + v * math.sin(end) - along for end in leg.motor_stops)
        yield low * high
    for limit, cone in leg.cones.items():
        level = rod * math.cos(cone.half_angle)
        if limit is Limit.CRANK_JOINT:
            x, y, z = unit(cone.axis)
            yield (x * (along - crank) + z * h - level) ** 2 - y * y * (radius_squared - along * along)
        else:
            x, y, z = rotation @ unit(cone.axis) @ leg.motor_frame
            towards = (x * u + y * v + z * h + level) / crank  # the cone's axis along the crank
            yield (along * x - towards * u) ** 2 + (along * y - towards * v) ** 2 - (u * y - v * x) ** 2
