"""One RUS leg closed on its platform joint (Bonev 4.2.1), and how near that brings it to its limits."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from ...model.leg import Closure, subtended
from ...model.limits import Limit
from ...numerics.linear import wrap_angle
from ...values import Floats, clamp, dot, unit

if TYPE_CHECKING:
    from .leg import RusLeg

_NARROW_RANGE = 1.5  # radians


class CrankClosure(Closure):
    """A leg whose platform joint is at ``(..., 3)`` points, under a platform with ``(..., 3, 3)`` rotations.

    Attributes
    ----------
    radius
        The joint's distance from the motor's axis.
    nearest, farthest
        Its least and greatest distance from the circle of the crank's tip.
    bend
        From the joint's azimuth to the crank's: 0 where the leg is stretched, pi where it is folded.
    input
        The motor's angle, within half a turn of the middle of its range. Where the leg does not close,
        the angle at which it comes nearest. It may be given, for a leg on either branch.
    """

    leg: RusLeg

    def __init__(self, leg: RusLeg, joints: Floats, rotation: Floats, angle: Floats | None = None) -> None:
        self.leg, self._rotation, self._angle = leg, rotation, angle
        local = (joints - leg.motor_centre) @ leg.motor_frame
        self._u, self._v, self._height = u, v, height = local.transpose(-1, *range(local.ndim - 1)).copy()
        self.radius: Floats = np.sqrt(u * u + v * v)
        self.nearest: Floats = np.sqrt((self.radius - leg.crank_length) ** 2 + height**2)
        self.farthest: Floats = np.sqrt((self.radius + leg.crank_length) ** 2 + height**2)
        self._middle = sum(leg.motor_range or ()) / 2

    @property
    def bend(self) -> Floats:
        return self._bend(self.nearest, self.farthest)

    @property
    def input(self) -> Floats:
        if self._angle is None:
            angle = np.arctan2(self._v, self._u) + self.leg.branch * self.bend
            self._angle = self._middle + wrap_angle(angle - self._middle)
        return self._angle

    def reach_margins(self) -> dict[Limit, Floats]:
        return {Limit.STRETCHED: self.leg.rod_length - self.nearest, Limit.FOLDED: self.farthest - self.leg.rod_length}

    def margins(self) -> dict[Limit, Floats]:
        leg, margins = self.leg, {}
        if not leg.limited:
            return {}
        angle = self.input
        if leg.stops:
            offset = angle - self._middle
            nearer = leg.stops[1] - self._middle - np.abs(offset)
            # The farther end's margin stays positive until the crank is all but opposite the middle, and never jumps.
            farther = nearer + np.minimum(2 * np.abs(offset), 20 * (np.pi - np.abs(offset)))
            margins[Limit.MOTOR_LOW] = np.where(offset < 0, nearer, farther)
            margins[Limit.MOTOR_HIGH] = np.where(offset < 0, farther, nearer)
        if leg.cones:
            cosine, sine = np.cos(angle), np.sin(angle)
            rod = self._u - leg.crank_length * cosine, self._v - leg.crank_length * sine, self._height
            length = np.sqrt(rod[0] ** 2 + rod[1] ** 2 + rod[2] ** 2) + 1e-100
            for limit, cone in leg.cones.items():
                if not limit.is_at_platform:
                    x, y, z = unit(cone.axis)
                    along = (x * cosine - y * sine) * rod[0] + (x * sine + y * cosine) * rod[1] + z * rod[2]
                else:
                    along = -dot(self._rotation @ unit(cone.axis) @ leg.motor_frame, np.stack(rod, axis=-1))
                margins[limit] = cone.half_angle - np.arccos(clamp(along / length, -1, 1))
        return margins

    def gaps(self, steep: bool = True) -> dict[Limit, Floats]:
        """A motor's go by the cosine from the middle of its range, which is all but flat across a narrow one.

        If they must be `steep`, those of a narrow range go by the sine from each stop.
        """
        leg, crank, rod = self.leg, self.leg.crank_length, self.leg.rod_length
        gaps = {Limit.STRETCHED: rod - self.nearest}
        if rod > crank:
            gaps[Limit.FOLDED] = self.farthest - rod
        if leg.stops and steep and leg.stops[1] - leg.stops[0] < _NARROW_RANGE:
            gaps |= {Limit.MOTOR_LOW: self._past(leg.stops[0]), Limit.MOTOR_HIGH: -self._past(leg.stops[1])}
        elif leg.stops:
            half, x, y = leg.stops[1] - self._middle, math.cos(self._middle), math.sin(self._middle)
            nearer, side = self._gap(-crank * math.cos(half), crank * x, crank * y, 0), self._past(self._middle)
            gaps |= {Limit.MOTOR_LOW: nearer + np.maximum(side, 0), Limit.MOTOR_HIGH: nearer - np.minimum(side, 0)}
        u, v, height = self._u, self._v, self._height
        for limit, cone in leg.cones.items():
            level, sine = rod * math.cos(cone.half_angle), math.sin(cone.half_angle)
            if not limit.is_at_platform:
                x, y, z = unit(cone.axis)
                gaps[limit] = self._gap(z * height - x * crank - level, x * u + y * v, x * v - y * u, sine)
            else:
                x, y, z = np.moveaxis(self._rotation @ unit(cone.axis) @ leg.motor_frame, -1, 0)
                gaps[limit] = self._gap(-x * u - y * v - z * height - level, crank * x, crank * y, sine)
        return gaps

    def drift(self, distance: float) -> dict[Limit, Floats]:
        leg, bend = self.leg, self.bend
        more = self._bend(np.maximum(self.nearest - distance, 0), np.maximum(self.farthest - distance, 0)) - bend
        less = bend - self._bend(self.nearest + distance, self.farthest + distance)
        swing, bending = subtended(distance, self.radius), np.maximum(more, less)
        at_crank = subtended(distance + bending * (self.radius + distance), leg.rod_length)
        at_platform = subtended(distance + leg.crank_length * np.minimum(swing + bending, 2), leg.rod_length)
        cones = {limit: at_platform if limit.is_at_platform else at_crank for limit in leg.cones}
        return dict.fromkeys(leg.STOPS, swing + bending) | cones

    def _past(self, angle: float) -> Floats:
        """Return a gap that is positive while the crank is less than half a turn past an angle."""
        return self._gap(0, -self.leg.crank_length * math.sin(angle), self.leg.crank_length * math.cos(angle), 0)

    def _gap(self, constant: Floats | float, cosine: Floats | float, sine: Floats | float, slope: float) -> Floats:
        """Smooth ``constant + cosine cos(angle) + sine sin(angle)``, whose constant has about some `slope` in space.

        It is ``p + q sin(bend)``, which changes without bound as the leg straightens. Squaring both
        terms, with their signs, takes that away and keeps the sign of the sum.
        """
        crank, rod, radius = self.leg.crank_length, self.leg.rod_length, self.radius + 1e-100
        straight = np.clip((self.nearest**2 + self.farthest**2 - 2 * rod**2) / (4 * crank * radius), -2, 2)  # cos(bend)
        along = (cosine * self._u + sine * self._v) / radius
        p, q = constant + along * straight, self.leg.branch * (sine * self._u - cosine * self._v) / radius
        steepness = slope + rod / (crank * radius) * np.sqrt(along**2 + q**2)
        return np.asarray(
            (p * np.abs(p) + q * np.abs(q) * (1 - straight**2)) / (steepness * np.sqrt(p**2 + q**2) + 1e-100)
        )

    def _bend(self, nearest: Floats, farthest: Floats) -> Floats:
        """Apply the law of cosines in its half-angle form, which stays accurate at both ends."""
        square = self.leg.rod_length**2
        sine, cosine = np.sqrt(np.maximum(square - nearest**2, 0)), np.sqrt(np.maximum(farthest**2 - square, 0))
        return np.asarray(2 * np.arctan2(sine, cosine))
