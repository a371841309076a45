"""The two surfaces of the image space between which a planar leg keeps the platform (Thakkar 2.4).

A pose is seen as the point ``(Z1, Z2, Z3) / Z4`` of its planar quaternion, so its height is the tangent of half its
angle. The poses that put a leg's platform point on its base point make a line: the pair's axis. Around it, an RRR or
an RPR chain has two sheared hyperboloids. Beside it, each other chain has two hyperbolic paraboloids.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..families.planar.leg import PlanarLeg, Range
from ..model.notations import planar_quaternions
from ..model.planar_constraints import Constraint, Guide
from ..model.rotations import tidy_degrees
from ..numerics.plane.points import as_points, as_rows, heading, inner
from ..values import Floats

_FOLDS = {"RRR": (math.pi, 0.0), "PRR": (-math.pi / 2, math.pi / 2), "RRP": (math.pi / 2, -math.pi / 2)}
_RULED_BY = dict.fromkeys(("PRR", "PPR"), "base_angle") | dict.fromkeys(("RRP", "PRP", "RPP"), "platform_angle")


class Surfaces(NamedTuple):
    """The parameters of a pair.

    Attributes
    ----------
    centre, lean
        The axis passes through ``(*centre, 0)`` along ``(*lean, 1)``: Thakkar's tau and sigma.
    sizes
        The radii of the hyperboloids at a height of zero, or how far the paraboloids are from the axis there.
    ruling
        The direction of the paraboloids' lines at a height of zero, in degrees; or None.
    """

    centre: tuple[float, float]
    lean: tuple[float, float]
    sizes: Range
    ruling: float | None


def bounding_joint(leg: PlanarLeg) -> int:
    """Return the joint whose two extremes make the pair."""
    return int(leg.joints != "PRP")


def constraints_of(leg: PlanarLeg) -> list[Constraint]:
    """Return the pair as what the leg allows with that joint at each extreme, or nothing for an endless slide."""
    joint = bounding_joint(leg)
    values: tuple[float, ...] = _FOLDS.get(leg.joints) or leg.ranges[joint] or ()
    if leg.joints == "RPR" and values:
        values = tuple(leg.branch * max(leg.branch * each, 0) for each in values[:: leg.branch])
    return [leg.constraint(joint, value) for value in values]


def surfaces_of(leg: PlanarLeg) -> Surfaces:
    """Return the parameters of a leg's pair."""
    if not (pair := constraints_of(leg)):
        raise InputError(f"joint {bounding_joint(leg) + 1} has no limits, so the leg has no surfaces; give it a range")
    base, platform = complex(*leg.base), complex(*leg.platform)
    centre, lean = (base - platform) / 2, -0.5j * (base + platform)
    if leg.joints in _RULED_BY:
        low, high = (-leg.lengths[0], leg.lengths[0]) if leg.lengths else leg.ranges[bounding_joint(leg)] or (0, 0)
    else:
        low, high = (each.radius for each in pair)
    ruling = tidy_degrees(getattr(leg, _RULED_BY[leg.joints])) if leg.joints in _RULED_BY else None
    return Surfaces((centre.real, centre.imag), (lean.real + 0.0, lean.imag + 0.0), (low / 2, high / 2), ruling)


def with_surfaces(leg: PlanarLeg, surfaces: Surfaces) -> PlanarLeg:
    """Return the leg of the same chain that has a pair."""
    centre, lean, (low, high) = complex(*surfaces.centre), complex(*surfaces.lean), surfaces.sizes
    ends = {"base": 1j * lean + centre, "platform": 1j * lean - centre}
    changes: dict[str, Any] = {end: (point.real, point.imag) for end, point in ends.items()}
    if leg.joints in _RULED_BY:
        changes[_RULED_BY[leg.joints]] = math.radians(surfaces.ruling or 0)
    least = abs(leg.offset) / 2 if leg.joints == "RPR" else 0.0 if leg.joints == "RRR" else -math.inf
    if not least - 1e-12 <= low < high:
        raise InputError(f"sizes: expected the lower one first{f', and {least:g} or more' * (least > -math.inf)}")
    if leg.joints == "RRR":
        changes["lengths"] = (high + low, high - low)[:: 1 if leg.lengths[0] >= leg.lengths[1] else -1]
    elif leg.lengths:
        if abs(low + high) > 1e-9 * high:
            raise InputError("sizes: expected one to be minus the other, since the link swings to both sides")
        changes["lengths"] = (2 * high,)
    else:
        limits = [2 * low, 2 * high]
        if leg.joints == "RPR":
            limits = sorted(leg.branch * math.sqrt(max(each**2 - leg.offset**2, 0)) for each in limits)
        changes["ranges"] = tuple(limits if k == bounding_joint(leg) else each for k, each in enumerate(leg.ranges))
    return replace(leg, **changes)


class Chart(NamedTuple):
    """A view of the image space with the angle `level` at a height of zero, and half a turn from it at infinity."""

    level: float = 0.0

    @classmethod
    def around(cls, angles: Floats) -> Chart:
        """Return Thakkar's own view, unless some angles come near its infinity."""
        return cls(0.0 if np.abs(angles).max() < 2.1 else float(angles.min() + angles.max()) / 2)

    def points(self, poses: Floats) -> Floats:
        """Return the ``(..., 3)`` images of poses."""
        quaternions = planar_quaternions(poses - [0, 0, self.level])
        return np.asarray(quaternions[..., :3] / quaternions[..., 3:])

    def sheet(self, constraint: Constraint, poses: Floats, reach: float) -> Floats:
        """Return a ``(17, 49, 3)`` grid on a surface, over the angles of some poses. Lines `reach` only so far."""
        low, high = poses[:, 2].min() - 0.15, poses[:, 2].max() + 0.15
        angles = np.clip(np.linspace(low, high, 17), self.level - 2.6, self.level + 2.6)[:, None]
        anchors = constraint.fixed - heading(angles) * constraint.moving
        if constraint.guide is Guide.CIRCLE:
            places = anchors + constraint.radius * heading(np.linspace(0, 2 * np.pi, 49))
        else:
            along = constraint.direction * (heading(angles) if constraint.guide is Guide.MOVING_LINE else 1)
            places = anchors + along * (
                inner(along, as_points(poses).mean() - anchors) + np.linspace(-reach, reach, 49)
            )
        return self.points(as_rows(places, angles))
