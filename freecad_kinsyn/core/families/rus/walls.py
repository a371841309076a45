"""The true surfaces of a workspace's limits, as equations to trace and as surfaces to put faces on.

On each, the platform joint is a crank and a rod away from the motor while one thing is held:

- the rod in the plane of the crank and the axis, which gives a torus (Bonev 4.22);
- the crank at a stop, which gives a sphere;
- the rod on the crank joint's cone, whose rim is revolved into a cyclide (Bonev 4.2.3);
- the rod on the platform joint's cone, whose rim is carried round the crank's circle without turning.

All but the first touch the torus where the leg's two branches meet, so the motor angle is traced
along as a hidden angle. Each axis is directed so that the branch is -1.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ...model.leg import WallMaker
from ...model.limits import Limit
from ...numerics.linear import frame_about
from ...numerics.solids.forms import ACROSS, ALONG, COS, ONE, RADIUS, SIN, SQUARE, H, U, V, turned
from ...numerics.solids.lifted import Equation, Hinge
from ...numerics.solids.shells import Jitter, Wall
from ...numerics.solids.surfaces import Coordinate, Cylinder, Plane, Surface, Swept, Torus, facing, quarter_sphere
from ...values import Floats, unit

if TYPE_CHECKING:
    from .vertex_space import TorusSpace

BORE = 2e-4
"""The least radius of the hole along a solid vertex space's axis, as a share of the leg's reach.

A horn or spindle torus pinches to a point on its axis, which no valid solid does. The hole opens the
pinch. It takes away only points within its radius of the boundary, and is at most twice this wide.
"""

_FLAT = 1e-6  # a cone's axis that leans less than this from a special direction is taken to be on it
_AZIMUTH, _MOTOR_ANGLE = (U, V), (COS, SIN)


@dataclass(frozen=True, eq=False)
class CrankWalls(WallMaker):
    """A motor, a crank of some `length` and a `rod`. Each method makes the wall of the margin in some `column`."""

    hinge: Hinge
    length: float
    rod: float

    @classmethod
    def about(cls, centre: Floats, axis: Floats, crank: float, rod: float) -> CrankWalls:
        """Return those of a leg whose branch is -1 about an axis."""
        closure = (2 * crank * ALONG - SQUARE + (rod**2 - crank**2) * ONE) / (2 * rod)
        return cls(Hinge(centre, frame_about(axis), closure), crank, rod)

    def reach_walls(self, columns: Mapping[Limit, int], jitter: Jitter) -> Iterator[Wall]:
        bore = BORE * (self.length + self.rod) * jitter.share()
        for limit in (Limit.STRETCHED, Limit.FOLDED):
            if limit in columns and (limit is Limit.STRETCHED or self.rod - self.length > bore / 2):
                yield self.fold(columns[limit], limit, jitter.inset(), bore)
        if Limit.PINCH in columns and self.length - self.rod < bore:
            yield self.bore(columns[Limit.PINCH], bore)

    def limit_walls(self, space: TorusSpace, columns: Mapping[Limit, int], jitter: Jitter) -> Iterator[Wall]:
        leg = space.leg
        for limit, end in zip(leg.STOPS, leg.stops or (), strict=False):
            if limit in columns and leg.stops:
                x, y, _ = leg.crank(middle := sum(leg.stops) / 2) @ self.hinge.frame
                offset = -leg.branch * (end - middle) * (1 - jitter.inset() / self.length / abs(end - middle))
                yield self.stop(columns[limit], math.atan2(y, x), offset)
        for limit, cone in leg.cones.items():
            if limit in columns:
                axis, half_angle = unit(cone.axis), cone.half_angle - jitter.inset() / self.rod
                if limit.is_at_platform:
                    yield self.platform_cone(columns[limit], -space.rotation @ axis @ self.hinge.frame, half_angle)
                else:
                    yield self.crank_cone(columns[limit], axis * [1, -leg.branch, -leg.branch], half_angle)

    @property
    def _along(self) -> Floats:
        """What `ALONG` is where the leg closes, without the motor angle."""
        return np.asarray((SQUARE + (self.length**2 - self.rod**2) * ONE) / (2 * self.length))

    def fold(self, column: int, limit: Limit, jitter: float, bore: float) -> Wall:
        """Keep the leg from straightening by a small angle. That gives a slightly smaller torus."""
        side, angle = 1 if limit is Limit.STRETCHED else -1, math.sqrt(2 * jitter / self.length)
        cosine, sine = math.cos(angle), math.sin(angle)
        plain = (cosine * RADIUS - side * self._along) * self.length / self.rod
        equation = Equation(self.hinge, cosine * ACROSS - side * sine * ALONG, -side * ALONG, plain)
        major, minor = side * self.length * cosine, math.sqrt(self.rod**2 - (self.length * sine) ** 2)
        ring = [(RADIUS - major * ONE, H)] if self.length - self.rod > bore / 2 else []

        def surface(azimuth: float, middle: float = 0.0) -> Surface:
            return Torus(self.hinge.origin, facing(self.hinge.frame, azimuth), major, minor, middle)

        return Wall(equation, column, (_AZIMUTH, *ring), surface)

    def bore(self, column: int, radius: float) -> Wall:
        def surface(azimuth: float) -> Surface:
            return Cylinder(self.hinge.origin, facing(self.hinge.frame, azimuth), radius)

        return Wall(self._free(RADIUS - radius * ONE), column, (_AZIMUTH,), surface)

    def stop(self, column: int, middle: float, offset: float) -> Wall:
        """Stop the motor at an `offset` from the `middle` of its range."""
        towards, beside = turned(COS, SIN, middle)
        scale = self.length / _slope(offset)
        form, fence = scale * (towards - math.cos(offset) * ONE), -math.copysign(scale, offset) * beside
        equation = Equation(self.hinge, form, fence)
        x, y, z = -facing(self.hinge.frame, middle + offset).T * [[1], [1], [-1]]

        def surface(around: float) -> Surface:
            side = math.cos(around) * x + math.sin(around) * z
            return quarter_sphere(self.hinge.origin + self.length * x, self.rod, y, side)

        return Wall(equation, column, ((ALONG - self.length * ONE, H),), surface)

    def crank_cone(self, column: int, axis: Floats, half_angle: float) -> Wall:
        """Keep the rod in a cone whose axis is given in the crank's frame."""
        if abs(axis[1]) < _FLAT:
            return self._either_branch(column, unit(axis * [abs(axis[0]) > _FLAT, 0, 1]), half_angle)
        tip = np.array([self.length, 0, 0])

        def circles(rim: Floats) -> Floats:
            x, y, z = (rim + np.outer([1, 0, 0], tip)).T
            return np.stack([[0 * z, 0 * z, z], [x, y, 0 * z], [-y, x, 0 * z]]).swapaxes(1, 2)

        return self._cone(column, np.array([ALONG - self.length * ONE, ACROSS, H]), axis, half_angle, circles)

    def platform_cone(self, column: int, axis: Floats, half_angle: float) -> Wall:
        """Keep the rod, from the crank's tip, in a cone whose axis is given in the hinge's frame.

        The surface crosses itself, which STEP forbids. So the rim is halved at its top and its bottom: either half
        passes each height once, in a plain circle.
        """
        if math.hypot(*axis[:2]) < _FLAT:
            return self._either_branch(column, unit(axis * [0, 0, 1]), half_angle)

        def circles(rim: Floats) -> Floats:
            terms = np.zeros((3, 3, 3))
            terms[0], terms[1, 0, 0], terms[2, 0, 1] = rim, self.length, self.length
            return terms

        rod = np.array([U - self.length * COS, V - self.length * SIN, H])
        return replace(self._cone(column, rod, axis, half_angle, circles), fixed_dial=1)

    def _cone(
        self, column: int, rod: Floats, axis: Floats, half_angle: float, circles: Callable[[Floats], Floats]
    ) -> Wall:
        """Take the forms of the rod's coordinates, and what turns the terms of the cone's rim into a surface's.

        The angle about the cone's axis counts from the top of the rim.
        """
        frame, cosine, sine = frame_about(axis, [0, 0, 1]), math.cos(half_angle), math.sin(half_angle)
        x, y, z = np.tensordot(frame.T, rod, axes=1)

        def surface(angle: float, around: float) -> Surface:
            first, second = turned(frame[:, 0], frame[:, 1], around)
            terms = circles(self.rod * np.array([cosine * axis, sine * first, sine * second]))
            terms[1:] = turned(terms[1], terms[2], angle)
            angles = Coordinate(COS, SIN, angle, rational=True), Coordinate(x, y, around, rational=True)
            return Swept(self.hinge.origin, self.hinge.frame, terms, angles)

        equation = Equation(self.hinge, (z - self.rod * cosine * ONE) / _slope(half_angle))
        return Wall(equation, column, (_MOTOR_ANGLE, (x, y)), surface)

    def _either_branch(self, column: int, axis: Floats, half_angle: float) -> Wall:
        """Take a cone that is its own mirror image between the branches. Its rim sweeps a plane or a sphere."""
        x, _, z = axis
        level = self.rod * math.cos(half_angle)
        form = x * (self._along - self.length * ONE) + z * H - level * ONE
        origin, frame = self.hinge.origin, self.hinge.frame
        if not x:
            return Wall(self._free(form), column, (), partial(Plane, origin + z * level * frame[:, 2], frame))
        height = -self.length * z / x
        radius = math.sqrt(max(height**2 + self.length**2 + self.rod**2 + 2 * self.length * level / x, 0))

        def surface(azimuth: float) -> Surface:
            return Torus(origin + height * frame[:, 2], facing(self.hinge.frame, azimuth), 0.0, radius)

        return Wall(self._free(form), column, (_AZIMUTH,), surface)

    def _free(self, form: Floats) -> Equation:
        """Return an equation that has no use for the motor angle."""
        return Equation(Hinge(self.hinge.origin, self.hinge.frame), form)


def _slope(angle: float) -> float:
    """Return what to divide a cosine by so that, near an angle, it changes like the angle.

    Near none or half a turn it is left flatter, or its rounding would grow beyond what Newton's method settles to.
    """
    return max(abs(math.sin(angle)), 0.05)
