"""A machine's parts as the simple shapes that hold them, which is what collisions are found between.

At any pose a machine has a few *anchors*: the base's three axes, the tool point, the platform's three axes, and then
points of its own, such as the centres of its balls. Every point of a part is a fixed blend of those, called a *spot*.
"""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.plane.hull import convex_hull
from ..values import Floats, Triple, as_length, unit

SHARED_ANCHORS = 7
BASE, PLATFORM = "the base", "the platform"


@dataclass(frozen=True)
class Hardware:
    """The sizes of parts that a design does not give. Any that is None follows the rods' diameter."""

    rod_diameter: float | None = None
    motor_diameter: float | None = None
    motor_length: float | None = None
    platform_thickness: float | None = None
    platform_margin: float | None = None

    def __post_init__(self) -> None:
        for field in fields(self):
            if (size := getattr(self, field.name)) is not None:
                object.__setattr__(self, field.name, as_length(size, field.name))


class Plate(NamedTuple):
    """What lies within a `margin` of the hull of ``(n, 2)`` points, between two heights. One point makes a cylinder."""

    points: Floats
    margin: float
    bottom: float
    top: float

    @property
    def corners(self) -> Floats:
        """Those of the hull, anticlockwise."""
        return convex_hull(self.points, self.margin / 1024)

    def rim(self) -> list[tuple[Floats, Floats, float]]:
        """Return the ends and the radii of capsules that hold its edge."""
        corners, middle = self.corners, (self.bottom + self.top) / 2
        if len(corners) == 1:
            return [(np.append(corners[0], self.bottom), np.append(corners[0], self.top), self.margin)]
        along = unit(np.roll(corners, -1, axis=0) - corners)
        before = np.roll(along, 1, axis=0)
        bevel = np.tan(np.arccos(np.clip((before * along).sum(axis=1, keepdims=True), -1, 1)) / 4)
        ends = [way @ [[0, -1], [1, 0]] + sign * bevel * way for way, sign in ((before, 1), (along, -1))]
        outline = (corners[:, None] + self.margin * np.stack(ends, axis=1)).reshape(-1, 2)
        outline = np.column_stack([outline, np.full(len(outline), middle)])
        return [(*ends, abs(self.top - middle)) for ends in zip(outline, np.roll(outline, -1, axis=0), strict=True)]


class Capsule(NamedTuple):
    """All points within a `radius` of the segment between two spots."""

    start: Floats
    stop: Floats
    radius: float


class Collider(NamedTuple):
    """One part. It is checked against every part that has another `name` and another `carrier`.

    Attributes
    ----------
    name
        For messages, such as "rod 2".
    carrier
        The link that it moves with.
    capsules
    leg
        Its number, or 0. The parts of one leg may not touch, but need keep no clearance.
    mounts
        The names of other parts of which that is true.
    excused
        The names of those that it is not checked against, since a joint's own limit says how near they come.
    plate, frame
        If it is a plate: that, and the ``(4, anchors)`` spots of its frame's origin and axes. Capsules hold its rim.
    """

    name: str
    carrier: str
    capsules: tuple[Capsule, ...]
    leg: int = 0
    mounts: tuple[str, ...] = ()
    excused: tuple[str, ...] = ()
    plate: Plate | None = None
    frame: Floats | None = None


def bar(name: str, carrier: str, start: Floats, stop: Floats, radius: float, leg: int = 0) -> Collider:
    """Return a part that one capsule holds."""
    return Collider(name, carrier, (Capsule(start, stop, radius),), leg)


class Spots:
    """Makes the spots of a machine that has some `own` anchors. They add, and scale, as points and vectors do."""

    def __init__(self, own: int, tool_point: Triple = (0.0, 0.0, 0.0)) -> None:
        self._rows, self._tool_point = np.eye(SHARED_ANCHORS + own), tool_point
        self.own: Floats = self._rows[SHARED_ANCHORS:]

    def on_base(self, point: ArrayLike) -> Floats:
        """Return a point, or a vector, of the base."""
        return np.asarray(np.dot(point, self._rows[:3]))

    def on_platform(self, point: ArrayLike) -> Floats:
        """Return a point of the platform."""
        return np.asarray(self._rows[3] + np.subtract(point, self._tool_point) @ self._rows[4:SHARED_ANCHORS])

    def post(self, name: str, start: ArrayLike, stop: ArrayLike, radius: float, leg: int = 0) -> Collider:
        """Return a bar of the base."""
        return bar(name, "Base", self.on_base(start), self.on_base(stop), radius, leg)

    def base_plate(
        self, plate: Plate, name: str = BASE, origin: ArrayLike = (0, 0, 0), rotation: Floats | None = None
    ) -> Collider:
        """Return a plate of the base, which may have a frame of its own."""
        axes = np.eye(3) if rotation is None else rotation.T
        return _plate(name, "Base", plate, self.on_base(np.vstack([origin, axes])))

    def platform_plate(self, plate: Plate) -> Collider:
        """Return a plate in the platform's frame."""
        frame = np.vstack([self.on_platform((0, 0, 0)), self._rows[4:SHARED_ANCHORS]])
        return _plate(PLATFORM, "Platform", plate, frame)


def _plate(name: str, carrier: str, plate: Plate, frame: Floats) -> Collider:
    rim = tuple(Capsule(frame[0] + a @ frame[1:], frame[0] + b @ frame[1:], radius) for a, b, radius in plate.rim())
    return Collider(name, carrier, rim, plate=plate, frame=frame)
