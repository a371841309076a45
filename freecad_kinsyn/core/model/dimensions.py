"""Lengths and angles as a drawing shows them. Each takes its value from the geometry that it is drawn on."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.linear import frame_about
from ..values import Floats
from .poses import Pose

_SAME = 1e-6  # of a length, or radians
_STEP = math.radians(4)
_OVERSHOOT = 1.2  # of an angle's sides, in radii of its arc


@dataclass(frozen=True, eq=False)
class Distance:
    """From `start` to `stop`.

    Attributes
    ----------
    guides
        ``(n, 3)`` polylines that show what it is measured between, such as a radius's circle.
    sign
        -1 if it runs against the direction in which it counts.
    """

    start: Floats
    stop: Floats
    guides: tuple[Floats, ...] = ()
    sign: float = 1.0

    @property
    def value(self) -> float:
        """In millimetres."""
        return self.sign * math.dist(self.start, self.stop)

    @property
    def line(self) -> Floats:
        """The ``(2, 3)`` ends."""
        return np.array([self.start, self.stop])

    def showing(self, value: float) -> Distance | None:
        """Return it if it measures so many millimetres."""
        return self if math.isclose(self.value, value, rel_tol=_SAME, abs_tol=_SAME) else None


@dataclass(frozen=True, eq=False)
class Angle:
    """A `sweep` in radians about the z axis of a `frame`, from its x axis, drawn at some `radius`.

    Its `outlines` are ``(n, 3)`` polylines of what it belongs to, such as a cone's rim.
    """

    frame: Pose
    sweep: float
    radius: float
    outlines: tuple[Floats, ...] = ()

    @property
    def value(self) -> float:
        """In degrees."""
        return math.degrees(self.sweep)

    @property
    def line(self) -> Floats:
        """The ``(n, 3)`` arc."""
        return arc(self.frame, self.radius, 0, self.sweep)

    @property
    def guides(self) -> tuple[Floats, ...]:
        """Its two sides, and its outlines."""
        first, last = arc(self.frame, _OVERSHOOT * self.radius, 0, self.sweep)[[0, -1]]
        return np.array([first, self.frame.position, last]), *self.outlines

    def showing(self, value: float) -> Angle | None:
        """Return it if it measures so many degrees, going round whichever way those do."""
        sweep = math.radians(value)
        return replace(self, sweep=sweep) if abs(math.remainder(sweep - self.sweep, math.tau)) < _SAME else None


Dimension = Distance | Angle


def arc(frame: Pose, radius: float, low: float = 0.0, high: float = math.tau) -> Floats:
    """Return ``(n, 3)`` points about the z axis of a frame, between two angles from its x axis."""
    angles = np.linspace(low, high, 2 + int(abs(high - low) / _STEP))
    return frame.apply(radius * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles]))


def radius_to(frame: Pose, point: Floats) -> Distance:
    """Return a point's distance from the z axis of a frame, with its circle."""
    centre = frame.apply([0, 0, frame.unapply(point)[2]])
    return Distance(centre, point, (arc(Pose(centre, frame.rotation), math.dist(centre, point)),))


def coordinate(frame: Pose, point: ArrayLike, axis: int) -> Distance:
    """Return one step of the way from a frame's origin along its x, y and z axes to a point in it."""
    local = np.asarray(point, dtype=float)
    corners = frame.apply(np.tri(4, 3, -1) * local)
    return Distance(corners[axis], corners[axis + 1], (corners,), math.copysign(1, local[axis]))


def offset_to(frame: Pose, point: Floats, axis: int) -> Distance:
    """Return how far a point of the world lies along one axis of a frame, drawn on that axis."""
    step = frame.unapply(point)[axis]
    stop = frame.position + step * frame.rotation[:, axis]
    return Distance(frame.position, stop, (np.array([stop, point]),), math.copysign(1, step))


def angle_between(vertex: Floats, axis: ArrayLike, start: ArrayLike, stop: Floats, radius: float) -> Angle:
    """Return the turn about an axis from one direction to another, as they are seen along it."""
    rotation = frame_about(axis, start)
    x, y, _ = stop @ rotation
    return Angle(Pose(vertex, rotation), math.atan2(y, x), radius)


def cone_angle(apex: Floats, axis: Floats, half_angle: float, length: float) -> Angle:
    """Return the angle from a cone's axis to its side, with its rim."""
    rotation = frame_about(axis, (1, 0, 0))
    rim = _rim(Pose(apex, rotation), half_angle, length)
    return Angle(Pose(apex, rotation[:, [2, 0, 1]]), half_angle, length, (rim,))


def band_angle(centre: Floats, axis: Floats, rod: Floats, swing: float, length: float) -> Angle:
    """Return how far a rod may lean from the plane normal to an axis, with the rims of the band that it keeps to."""
    x, y, z = (rotation := frame_about(axis, rod)).T
    rims = (_rim(Pose(centre, rotation), math.pi / 2 + side * swing, length) for side in (-1, 1))
    return Angle(Pose(centre, np.column_stack([x, z, -y])), swing, length, tuple(rims))


def _rim(frame: Pose, half_angle: float, length: float) -> Floats:
    centre = frame.apply([0, 0, length * math.cos(half_angle)])
    return arc(Pose(centre, frame.rotation), length * math.sin(half_angle))
