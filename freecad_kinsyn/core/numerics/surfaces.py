"""Planes, cylinders and tori, each as a signed distance and as a chart.

A surface's distance is positive on the side that is kept. Its chart is OpenCASCADE's for that kind
of surface, and runs anticlockwise as seen from the other side.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..motion.rotations import wrap_angle
from ..values import Booleans, Floats, Integers, cross, dot


@dataclass(frozen=True, eq=False)
class Surface(ABC):
    """A surface of revolution about the z column of `frame`, through `origin`."""

    origin: Floats
    frame: Floats

    @property
    @abstractmethod
    def coefficients(self) -> tuple[float, float, float, float, float]:
        """``(a, b, c, d, e)`` of the signed distance ``a hypot(r - b, z) + c r + d z + e``."""

    @abstractmethod
    def chart(self, points: Floats, middle: Floats) -> Floats:
        """Return the ``(..., 2)`` parameters of points, with angles within half a turn of `middle`."""

    @abstractmethod
    def at(self, parameters: Floats) -> Floats:
        """Return the ``(..., 3)`` points at ``(..., 2)`` parameters."""

    def local(self, points: Floats) -> Floats:
        """Return ``(..., 3)`` points in the surface's frame."""
        return np.asarray((points - self.origin) @ self.frame)

    def rates(self, parameters: Floats, velocities: Floats) -> Floats:
        """Return how fast the parameters change as points move along the surface. The chart is orthogonal."""
        partials = [(self.at(parameters + step) - self.at(parameters - step)) / 2e-4 for step in 1e-4 * np.eye(2)]
        return np.stack([dot(partial, velocities) / dot(partial, partial) for partial in partials], axis=-1)

    def _swept(self, azimuth: Floats, radius: Floats | float, height: Floats) -> Floats:
        local = np.stack([radius * np.cos(azimuth), radius * np.sin(azimuth), height], axis=-1)
        return np.asarray(self.origin + local @ self.frame.T)


@dataclass(frozen=True, eq=False)
class Plane(Surface):
    """The frame's xy plane. What lies below it is kept."""

    @property
    def coefficients(self) -> tuple[float, float, float, float, float]:
        return 0.0, 0.0, 0.0, -1.0, 0.0

    def chart(self, points: Floats, middle: Floats) -> Floats:
        return self.local(points)[..., :2]

    def at(self, parameters: Floats) -> Floats:
        return np.asarray(self.origin + parameters @ self.frame[:, :2].T)


@dataclass(frozen=True, eq=False)
class Bore(Surface):
    """A cylinder whose outside is kept."""

    radius: float

    @property
    def coefficients(self) -> tuple[float, float, float, float, float]:
        return 0.0, 0.0, 1.0, 0.0, -self.radius

    def chart(self, points: Floats, middle: Floats) -> Floats:
        x, y, z = np.moveaxis(self.local(points), -1, 0)
        return np.stack([_near(np.arctan2(y, x), middle[0]), -z], axis=-1)

    def at(self, parameters: Floats) -> Floats:
        return self._swept(parameters[..., 0], self.radius, -parameters[..., 1])


@dataclass(frozen=True, eq=False)
class Torus(Surface):
    """A circle of radius `minor`, centred `major` from the axis, revolved.

    The inside is kept. A negative `major` gives the lemon of a spindle torus, whose outside is kept.
    """

    major: float
    minor: float

    @property
    def side(self) -> float:
        """+1 for a ring or an apple, -1 for a lemon."""
        return math.copysign(1.0, self.major)

    @property
    def coefficients(self) -> tuple[float, float, float, float, float]:
        return -self.side, self.major, 0.0, 0.0, self.side * self.minor

    def chart(self, points: Floats, middle: Floats) -> Floats:
        x, y, z = np.moveaxis(self.local(points), -1, 0)
        angles = np.stack([np.arctan2(y, x), np.arctan2(self.side * z, np.hypot(x, y) - self.major)], axis=-1)
        return _near(angles, middle)

    def at(self, parameters: Floats) -> Floats:
        u, v = np.moveaxis(parameters, -1, 0)
        return self._swept(u, self.major + self.minor * np.cos(v), self.side * self.minor * np.sin(v))


class Distances:
    """The signed distances of many surfaces, evaluated together."""

    def __init__(self, surfaces: Sequence[Surface]) -> None:
        self._table = np.array([[*each.origin, *each.frame[:, 2], *each.coefficients] for each in surfaces])
        self._noise = 1e-14 * float(np.abs(self._table).max())

    def evaluate(self, points: Floats, which: Integers | slice = slice(None)) -> tuple[Floats, Floats]:
        """Return ``(..., k)`` distances and ``(..., k, 3)`` gradients of ``(..., 3)`` points."""
        table = self._table[which]
        axis, (a, b, c, d, e) = table[..., 3:6], (table[..., column] for column in range(6, 11))
        offset = points[..., None, :] - table[..., :3]
        height = dot(offset, axis)
        across = offset - height[..., None] * axis
        radius = np.sqrt(dot(across, across)) + 1e-100
        span = np.hypot(radius - b, height) + 1e-100
        outward, upward = (a * (radius - b) / span + c) / radius, a * height / span + d
        return a * span + c * radius + d * height + e, outward[..., None] * across + upward[..., None] * axis

    def project(self, points: Floats, which: Integers, steps: int = 8) -> tuple[Floats, Booleans]:
        """Move points to where two or three surfaces meet, by Newton's method, and tell which arrived."""
        with np.errstate(all="ignore"):
            for _ in range(steps):
                values, gradients = self.evaluate(points, which)
                arrived = np.abs(values).max(axis=-1) < self._noise
                if arrived.all():
                    break
                first, second = gradients[..., 0, :], gradients[..., 1, :]
                along = cross(first, second)
                third, miss = (gradients[..., 2, :], values[..., 2:]) if values.shape[-1] == 3 else (along, 0.0)
                move = miss * along + cross(values[..., :1] * second - values[..., 1:2] * first, third)
                points = np.where(arrived[..., None], points, points - move / dot(along, third)[..., None])
        return points, np.asarray(arrived)


def _near(angles: Floats, middle: Floats) -> Floats:
    return np.asarray(middle + wrap_angle(angles - middle))
