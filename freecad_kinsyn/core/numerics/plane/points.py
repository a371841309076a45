"""Points and vectors of the plane as complex numbers, so that turning one is multiplying it."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...values import Floats, clamp

Points = NDArray[np.complex128]
Vectors = Any
"""One complex number, or an array of them."""


def inner(first: Vectors, second: Vectors) -> Any:
    """Return dot products."""
    return first.real * second.real + first.imag * second.imag


def wedge(first: Vectors, second: Vectors) -> Any:
    """Return cross products, which are positive if `second` points to the left of `first`."""
    return first.real * second.imag - first.imag * second.real


def heading(angle: ArrayLike) -> Vectors:
    """Return the unit vectors at some angles from +x."""
    return np.exp(1j * np.asarray(angle))


def segment_gaps(points: Vectors, starts: Vectors, stops: Vectors) -> Points:
    """Return the vectors to points from the nearest points of their segments. The three broadcast."""
    steps, offsets = stops - starts, points - starts
    along = clamp(inner(steps, offsets) / (inner(steps, steps) + 1e-300), 0, 1)
    return np.asarray(offsets - along * steps)


def segment_distance(points: Vectors, starts: Vectors, stops: Vectors) -> float:
    """Return the least distance between points and their segments."""
    return float(np.abs(segment_gaps(points, starts, stops)).min())


def hull_distance(points: Vectors, corners: Points) -> float:
    """Return the least distance between points and their convex polygons of ``(n, ...)`` corners. Inside, it is 0."""
    stops = np.roll(corners, -1, axis=0)
    turns = wedge(stops - corners, points - corners)
    is_inside = (turns > 0).all(axis=0) | (turns < 0).all(axis=0)
    return 0.0 if is_inside.any() else segment_distance(points, corners, stops)


def winding(rays: Points) -> Floats:
    """Return the angles by which ``(n, ...)`` rays from points to a polygon's n corners turn on the way round it."""
    return np.asarray(np.angle(np.roll(rays, -1, axis=0) * rays.conj()).sum(axis=0))


def as_points(rows: Floats) -> Points:
    """Return the first two of ``(..., n)`` coordinates as points."""
    return np.asarray(rows[..., 0] + 1j * rows[..., 1])


def from_xy(x: Floats, y: Floats) -> Points:
    """Return ``x + 1j * y``, several times faster."""
    points = np.empty(np.broadcast(x, y).shape, dtype=complex)
    points.real, points.imag = x, y
    return points


def as_rows(points: Vectors, *others: ArrayLike) -> Floats:
    """Return points as ``(..., 2)`` coordinates, and any others after those."""
    return np.stack(np.broadcast_arrays(np.real(points), np.imag(points), *others), axis=-1)
