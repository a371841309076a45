"""A workspace's volume, or a section's area, from exact chords. They share no code with tracing, and so check it."""

from __future__ import annotations

import math

import numpy as np

from ..model.region import Region
from ..numerics.linear import frame_about
from ..values import Floats

LINES = (4181, 17711, 75025, 317811, 1346269)
"""How many lines a volume may be measured with: Fibonacci numbers, whose lattices are the most even."""

_FRAME = frame_about([0.137, 0.093, 1.0], [1.0, 0.41, 0.0])  # askew to every plane that a design is likely to have
_BLOCK = 1 << 14


def chord_volume(region: Region, points: Floats, room: float, count: int) -> float:
    """Add the chords of `count` parallel lines, through a box that reaches `room` beyond ``(n, 3)`` points."""
    local = points @ _FRAME
    low, high = local.min(axis=0) - room, local.max(axis=0) + room
    stride, total = round(count * (math.sqrt(5) - 1) / 2), 0.0
    for start in range(0, count, _BLOCK):
        lines = np.arange(start, min(start + _BLOCK, count), dtype=np.int64)
        shares = np.column_stack(
            [(lines + 0.5) / count, (lines * stride % count + 0.5) / count, np.full(len(lines), 0.5)]
        )
        total += region.chord_length(
            (low + shares * (high - low)) @ _FRAME.T,
            _FRAME[:, 2],
            np.full(len(lines), (high - low)[2] / 2),
        )
    return total / count * float(np.prod((high - low)[:2]))


def chord_area(region: Region, origin: Floats, normal: Floats, points: Floats, room: float, count: int) -> float:
    """Do the same for a plane section."""
    axes = frame_about(normal, _FRAME[:, 0] + 0.3 * _FRAME[:, 2]).T[:2]
    local = (points - origin) @ axes.T
    low, high = local.min(axis=0) - room, local.max(axis=0) + room
    middles = (
        origin + (low + np.column_stack([(np.arange(count) + 0.5) / count, np.full(count, 0.5)]) * (high - low)) @ axes
    )
    return region.chord_length(middles, axes[1], np.full(count, (high - low)[1] / 2)) / count * float((high - low)[0])
