"""One RUS leg closed on its platform joint (Bonev 4.2.1), and how near that brings it to its limits."""

from __future__ import annotations

import math

import numpy as np

from ..motion.rotations import wrap_angle
from ..values import Booleans, Floats, clamp, dot, unit
from .limits import Limit
from .rus import RusLeg

_SLACK = 1e-12  # of a leg's reach: a pose on the workspace's boundary is reachable despite rounding
_ANGLE_SLACK = 1e-9
_NARROW_RANGE = 1.5  # radians


class Closure:
    """A leg whose platform joint is at ``(..., 3)`` points, under a platform with ``(..., 3, 3)`` rotations.

    Attributes
    ----------
    radius
        The joint's distance from the motor's axis.
    nearest, farthest
        Its least and greatest distance from the circle of the crank's tip.
    bend
        From the joint's azimuth to the crank's: 0 where the leg is stretched, pi where it is folded.
    angle
        The motor's, within half a turn of the middle of its range. Where the leg does not close,
        the angle at which it comes nearest. It may be given, for a leg on either branch.
    """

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
    def angle(self) -> Floats:
        if self._angle is None:
            angle = np.arctan2(self._v, self._u) + self.leg.branch * self.bend
            self._angle = self._middle + wrap_angle(angle - self._middle)
        return self._angle

    @property
    def miss(self) -> Floats:
        """How much longer the rod would have to be; 0 where the leg closes."""
        miss = np.minimum(np.maximum(self.leg.rod_length, self.nearest), self.farthest) - self.leg.rod_length
        return np.where(np.abs(miss) > _SLACK * self.leg.reach, miss, 0.0)

    @property
    def possible(self) -> Booleans:
        """Whether the leg closes within its limits."""
        possible = self.miss == 0
        for margin in self.margins().values():
            possible &= margin > -_ANGLE_SLACK
        return np.asarray(possible)

    @property
    def faults(self) -> list[str]:
        """Say why one pose is not possible, in words that follow the leg's name."""
        if miss := float(self.miss):
            return [f"is {abs(miss):.3g} mm too {'short' if miss > 0 else 'long'}"]
        past = {limit: -math.degrees(margin) for limit, margin in self.margins().items() if margin <= -_ANGLE_SLACK}
        return [f"is {angle:.3g} degrees past its {limit.value} limit" for limit, angle in past.items()]

    def broken(self) -> dict[Limit, Booleans]:
        """Tell where each limit is passed. A leg that does not close is past no limit but that of its length."""
        miss = self.miss
        joints = {limit: (margin <= -_ANGLE_SLACK) & (miss == 0) for limit, margin in self.margins().items()}
        return {Limit.STRETCHED: miss > 0, Limit.FOLDED: miss < 0} | joints

    def margins(self) -> dict[Limit, Floats]:
        """Return the radians left to each limit that the leg has. Of a motor's two, the lesser is the true one."""
        leg, margins = self.leg, {}
        if not leg.limited:
            return {}
        angle = self.angle
        if leg.motor_stops:
            offset = angle - self._middle
            nearer = leg.motor_stops[1] - self._middle - np.abs(offset)
            # The farther end's margin stays positive until the crank is all but opposite the middle, and never jumps.
            farther = nearer + np.minimum(2 * np.abs(offset), 20 * (np.pi - np.abs(offset)))
            margins[Limit.MOTOR_LOW] = np.where(offset < 0, nearer, farther)
            margins[Limit.MOTOR_HIGH] = np.where(offset < 0, farther, nearer)
        if leg.cones:
            cosine, sine = np.cos(angle), np.sin(angle)
            rod = self._u - leg.crank_length * cosine, self._v - leg.crank_length * sine, self._height
            length = np.sqrt(rod[0] ** 2 + rod[1] ** 2 + rod[2] ** 2) + 1e-100
            for limit, cone in leg.cones.items():
                if limit is Limit.CRANK_JOINT:
                    x, y, z = unit(cone.axis)
                    along = (x * cosine - y * sine) * rod[0] + (x * sine + y * cosine) * rod[1] + z * rod[2]
                else:
                    along = -dot(self._rotation @ unit(cone.axis) @ leg.motor_frame, np.stack(rod, axis=-1))
                margins[limit] = cone.half_angle - np.arccos(clamp(along / length, -1, 1))
        return margins

    def gaps(self, steep: bool = True) -> dict[Limit, Floats]:
        """Return, for every limit, a smooth length that has the sign of its margin and is roughly its distance.

        For the stretched and the folded leg it is the exact distance. A motor's gaps go by the cosine from the middle
        of its range, which is all but flat across a narrow one. If they must be `steep`, as for a mesh, those of a
        narrow range go by the sine from each stop.
        """
        leg, crank, rod = self.leg, self.leg.crank_length, self.leg.rod_length
        gaps = {Limit.STRETCHED: rod - self.nearest}
        if rod > crank:
            gaps[Limit.FOLDED] = self.farthest - rod
        if leg.motor_stops and steep and leg.motor_stops[1] - leg.motor_stops[0] < _NARROW_RANGE:
            gaps |= {Limit.MOTOR_LOW: self._past(leg.motor_stops[0]), Limit.MOTOR_HIGH: -self._past(leg.motor_stops[1])}
        elif leg.motor_stops:
            half, x, y = leg.motor_stops[1] - self._middle, math.cos(self._middle), math.sin(self._middle)
            nearer, side = self._gap(-crank * math.cos(half), crank * x, crank * y, 0), self._past(self._middle)
            gaps |= {Limit.MOTOR_LOW: nearer + np.maximum(side, 0), Limit.MOTOR_HIGH: nearer - np.minimum(side, 0)}
        u, v, height = self._u, self._v, self._height
        for limit, cone in leg.cones.items():
            level, sine = rod * math.cos(cone.half_angle), math.sin(cone.half_angle)
            if limit is Limit.CRANK_JOINT:
                x, y, z = unit(cone.axis)
                gaps[limit] = self._gap(z * height - x * crank - level, x * u + y * v, x * v - y * u, sine)
            else:
                x, y, z = np.moveaxis(self._rotation @ unit(cone.axis) @ leg.motor_frame, -1, 0)
                gaps[limit] = self._gap(-x * u - y * v - z * height - level, crank * x, crank * y, sine)
        return gaps

    def drift(self, distance: float) -> dict[Limit, Floats]:
        """Bound the change of each of the `margins` as the joint moves by a distance."""
        leg, bend = self.leg, self.bend
        more = self._bend(np.maximum(self.nearest - distance, 0), np.maximum(self.farthest - distance, 0)) - bend
        less = bend - self._bend(self.nearest + distance, self.farthest + distance)
        swing, bending = _subtended(distance, self.radius), np.maximum(more, less)
        return {
            Limit.MOTOR_LOW: swing + bending,
            Limit.MOTOR_HIGH: swing + bending,
            Limit.CRANK_JOINT: _subtended(distance + bending * (self.radius + distance), leg.rod_length),
            Limit.PLATFORM_JOINT: _subtended(
                distance + leg.crank_length * np.minimum(swing + bending, 2), leg.rod_length
            ),
        }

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


def _subtended(move: Floats | float, length: Floats | float) -> Floats:
    """Return the most that a vector of some length can turn when its tip makes a move."""
    return np.where(move < length, np.arcsin(move / np.maximum(length, move)), np.pi)
