"""Where a joint is on somebody's own parts, and the frames that such places define."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..numerics.linear import frame_about
from ..values import Floats, Triple, as_triple, cross, unit
from .poses import Pose

ALIGNED = 1e-4
"""How far picked geometry may be from where a mechanism needs it: in radians, or as a share of its size."""


class Site(NamedTuple):
    """A point, and what else the geometry there has. What it lacks is zero.

    Attributes
    ----------
    point
        A vertex, the centre of a circle or a sphere, or the middle of a line or a cylinder.
    axis
        A unit vector along a line, or along the axis of a circle or a cylinder.
    radius, length
    """

    point: Triple
    axis: Triple = (0.0, 0.0, 0.0)
    radius: float = 0.0
    length: float = 0.0

    @property
    def numbers(self) -> tuple[float, ...]:
        """All eight, from which `of` makes it again."""
        return *self.point, *self.axis, self.radius, self.length

    @classmethod
    def of(cls, numbers: Sequence[float]) -> Site:
        """Return the site that has some `numbers`."""
        x, y, z, *axis, radius, length = numbers
        return cls((x, y, z), as_triple(axis, "axis"), radius, length)

    def seen_from(self, frame: Pose) -> Site:
        """Return it in another frame."""
        return Site.of([*frame.unapply(self.point).tolist(), *(self.axis @ frame.rotation), self.radius, self.length])

    def direction(self, name: str) -> Floats:
        """Return its axis, which the joint of some name needs."""
        if not any(self.axis):
            raise InputError(f"{name} needs an axis: pick a round edge, a cylinder, a straight edge or a datum line")
        return np.array(self.axis)


Sites = tuple[Site, ...]


def points_of(sites: Sites) -> Floats:
    """Return their ``(n, 3)`` points."""
    return np.reshape([site.point for site in sites], (-1, 3))


def plane_of(pins: Sites, rails: Sites = ()) -> Pose:
    """Return the frame, as near as can be to the present one, in whose plane some pins and rails make a linkage.

    The plane holds the first pin, or the first rail if there is none. Its normal is the pins' axis. If they are bare
    points, it is that of the plane through them and along the rails.
    """
    points, axes = points_of(pins + rails), [site.axis for site in pins if any(site.axis)]
    along = np.reshape([site.direction("a slide") for site in rails], (-1, 3))
    spans = np.vstack([(points - points[0]) / max(np.ptp(points), 1e-9), along])
    normal = np.array(axes[0]) if axes else _normal_to(spans)
    if any(math.hypot(*cross(normal, np.array(axis))) > ALIGNED for axis in axes):
        raise InputError("the axes of the picked pins are not parallel")
    if np.abs((along if axes else spans) @ normal).max(initial=0) > ALIGNED:
        raise InputError("the picked joints do not lie in one plane")
    return Pose(normal * (points[0] @ normal), frame_about(normal, (1, 0, 0)))


def _normal_to(spans: Floats) -> Floats:
    """Return the unit vector at right angles to some others that is nearest to +z."""
    _, sizes, directions = np.linalg.svd(np.vstack([spans, np.zeros((2, 3))]))
    free = directions[min((sizes > ALIGNED).sum(), 2) :]
    nearest = free.T @ free[:, 2]
    return unit(nearest) if math.hypot(*nearest) > ALIGNED else np.asarray(free[-1])


def even_circle(sites: Sites, name: str) -> tuple[Pose, float]:
    """Return the frame and the radius of three joints on an equilateral triangle. They go anticlockwise from +x."""
    points = points_of(sites)
    sides = np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1)
    if np.ptp(sides) >= ALIGNED * sides.max():
        found = ", ".join(f"{side:.6g}" for side in sides)
        raise InputError(f"{name}: expected the corners of an equilateral triangle, got sides of {found} mm")
    centre, normal = points.mean(axis=0), cross(points[1] - points[0], points[2] - points[0])
    return Pose(centre, frame_about(normal, points[0] - centre)), float(sides.mean() / math.sqrt(3))
