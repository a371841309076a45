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
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..motion.rotations import frame_about
from ..numerics.assembly import Sheet
from ..numerics.forms import ACROSS, ALONG, COS, ONE, RADIUS, SIN, SQUARE, H, U, V
from ..numerics.lifted import Equation, Hinge
from ..numerics.surfaces import Coordinate, Cylinder, Plane, Surface, Swept, Torus
from ..values import Floats, unit
from .constraints import Constraints
from .limits import Cause, Limit
from .vertex_space import BORE, VertexSpace

_FLAT = 1e-6  # a cone's axis that leans less than this from a special direction is taken to be on it
_AZIMUTH, _MOTOR_ANGLE = (U, V), (COS, SIN)


def jitter_shares(seed: int) -> Iterator[float]:
    """Yield numbers from 1 to 2, no two alike."""
    return (1 + (0.618034 * (index + 7.3 * seed)) % 1 for index in range(1000))


def plane_sheets(constraints: Constraints, jitter: float, shares: Iterator[float]) -> list[Sheet]:
    """Return the sheets of the planes, each moved inwards by a share of the jitter."""
    sheets = []
    for plane in constraints.planes:
        hinge = Hinge(plane.origin + plane.normal * jitter * next(shares), frame_about(plane.normal))
        surface = partial(Plane, hinge.origin, hinge.frame)
        sheets.append(Sheet(Equation(hinge, H), constraints.causes.index(Cause(0, plane.limit)), (), surface))
    return sheets


def sheets_of(constraints: Constraints, jitter: float, seed: int) -> list[Sheet]:
    """Return the sheets of all causes, planes first, in general position.

    Symmetry makes six surfaces meet in one point, or two just touch. To undo that, each moves
    inwards by a different length of about `jitter`, which `seed` chooses.
    """
    shares, columns = jitter_shares(seed), {cause: index for index, cause in enumerate(constraints.causes)}
    sheets = plane_sheets(constraints, jitter, shares)
    cranks: dict[tuple[int, bool], Crank] = {}
    for number in constraints.spaces:
        leg = constraints.design.legs[number - 1]
        first = next(n for n, space in constraints.spaces.items() if space.coincides(constraints.spaces[number]))
        space, limits = constraints.spaces[first], {cause.limit for cause in columns if cause.leg == number}
        flipped = bool(leg.branch * space.axis @ leg.motor_axis > 0)
        if number != first and not limits:
            continue
        if (first, flipped) not in cranks:
            cranks[first, flipped] = crank = Crank.of(space, flipped)
            bore = BORE * space.reach * next(shares)
            for limit in (Limit.STRETCHED, Limit.FOLDED):
                if Cause(first, limit) in columns and (limit is Limit.STRETCHED or crank.rod - crank.length > bore / 2):
                    sheets.append(crank.fold(columns[Cause(first, limit)], limit, jitter * next(shares), bore))
            if Limit.PINCH in limits and crank.length - crank.rod < bore:
                sheets.append(crank.bore(columns[Cause(number, Limit.PINCH)], bore))
        crank = cranks[first, flipped]

        for limit, end in zip((Limit.MOTOR_LOW, Limit.MOTOR_HIGH), leg.motor_stops or (), strict=False):
            if limit in limits and leg.motor_stops:
                middle = sum(leg.motor_stops) / 2
                x, y, _ = leg.motor_frame @ [math.cos(middle), math.sin(middle), 0] @ crank.hinge.frame
                offset = -leg.branch * (end - middle) * (1 - jitter * next(shares) / crank.length / abs(end - middle))
                sheets.append(crank.stop(columns[Cause(number, limit)], math.atan2(y, x), offset))
        for limit, cone in leg.cones.items():
            if limit in limits:
                column, half_angle = columns[Cause(number, limit)], cone.half_angle - jitter * next(shares) / crank.rod
                if limit is Limit.CRANK_JOINT:
                    sheets.append(crank.crank_cone(column, unit(cone.axis) * [1, -leg.branch, -leg.branch], half_angle))
                else:
                    axis = -constraints.rotation @ unit(cone.axis) @ crank.hinge.frame
                    sheets.append(crank.platform_cone(column, axis, half_angle))
    return sheets


@dataclass(frozen=True, eq=False)
class Crank:
    """A motor, a crank of some `length` and a `rod`. Each method makes one sheet for the survey's `column`."""

    hinge: Hinge
    length: float
    rod: float

    @classmethod
    def of(cls, space: VertexSpace, flipped: bool) -> Crank:
        crank, rod = space.crank_length, space.rod_length
        closure = (2 * crank * ALONG - SQUARE + (rod**2 - crank**2) * ONE) / (2 * rod)
        return cls(Hinge(space.centre, frame_about(-space.axis if flipped else space.axis), closure), crank, rod)

    @property
    def _along(self) -> Floats:
        """What `ALONG` is where the leg closes, without the motor angle."""
        return np.asarray((SQUARE + (self.length**2 - self.rod**2) * ONE) / (2 * self.length))

    def fold(self, column: int, limit: Limit, jitter: float, bore: float) -> Sheet:
        """Keep the leg from straightening by a small angle. That gives a slightly smaller torus."""
        side, angle = 1 if limit is Limit.STRETCHED else -1, math.sqrt(2 * jitter / self.length)
        cosine, sine = math.cos(angle), math.sin(angle)
        plain = (cosine * RADIUS - side * self._along) * self.length / self.rod
        equation = Equation(self.hinge, cosine * ACROSS - side * sine * ALONG, -side * ALONG, plain)
        major, minor = side * self.length * cosine, math.sqrt(self.rod**2 - (self.length * sine) ** 2)
        ring = [(RADIUS - major * ONE, H)] if self.length - self.rod > bore / 2 else []

        def surface(azimuth: float, middle: float = 0.0) -> Surface:
            return Torus(self.hinge.origin, self._facing(azimuth), major, minor, middle)

        return Sheet(equation, column, (_AZIMUTH, *ring), surface)

    def bore(self, column: int, radius: float) -> Sheet:
        def surface(azimuth: float) -> Surface:
            return Cylinder(self.hinge.origin, self._facing(azimuth), radius)

        return Sheet(self._free(RADIUS - radius * ONE), column, (_AZIMUTH,), surface)

    def stop(self, column: int, middle: float, offset: float) -> Sheet:
        """Stop the motor at an `offset` from the `middle` of its range."""
        towards, beside = _turned(COS, SIN, middle)
        scale = self.length / _slope(offset)
        form, fence = scale * (towards - math.cos(offset) * ONE), -math.copysign(scale, offset) * beside
        equation = Equation(self.hinge, form, fence)
        x, y, z = -self._facing(middle + offset).T * [[1], [1], [-1]]

        def surface(around: float) -> Surface:
            # The face is within a quarter of the sphere, between y and this direction. Both poles are well outside.
            side = math.cos(around) * x + math.sin(around) * z
            return Torus(self.hinge.origin + self.length * x, frame_about(y - side, -y - side), 0.0, self.rod)

        return Sheet(equation, column, ((ALONG - self.length * ONE, H),), surface)

    def crank_cone(self, column: int, axis: Floats, half_angle: float) -> Sheet:
        """Keep the rod in a cone whose axis is given in the crank's frame."""
        if abs(axis[1]) < _FLAT:
            return self._either_branch(column, unit(axis * [abs(axis[0]) > _FLAT, 0, 1]), half_angle)
        tip = np.array([self.length, 0, 0])

        def circles(rim: Floats) -> Floats:
            x, y, z = (rim + np.outer([1, 0, 0], tip)).T
            return np.stack([[0 * z, 0 * z, z], [x, y, 0 * z], [-y, x, 0 * z]]).swapaxes(1, 2)

        return self._cone(column, np.array([ALONG - self.length * ONE, ACROSS, H]), axis, half_angle, circles)

    def platform_cone(self, column: int, axis: Floats, half_angle: float) -> Sheet:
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
    ) -> Sheet:
        """Take the forms of the rod's coordinates, and what turns the terms of the cone's rim into a surface's.

        The angle about the cone's axis counts from the top of the rim.
        """
        frame, cosine, sine = frame_about(axis, [0, 0, 1]), math.cos(half_angle), math.sin(half_angle)
        x, y, z = np.tensordot(frame.T, rod, axes=1)

        def surface(angle: float, around: float) -> Surface:
            first, second = _turned(frame[:, 0], frame[:, 1], around)
            terms = circles(self.rod * np.array([cosine * axis, sine * first, sine * second]))
            terms[1:] = _turned(terms[1], terms[2], angle)
            angles = Coordinate(COS, SIN, angle, rational=True), Coordinate(x, y, around, rational=True)
            return Swept(self.hinge.origin, self.hinge.frame, terms, angles)

        equation = Equation(self.hinge, (z - self.rod * cosine * ONE) / _slope(half_angle))
        return Sheet(equation, column, (_MOTOR_ANGLE, (x, y)), surface)

    def _either_branch(self, column: int, axis: Floats, half_angle: float) -> Sheet:
        """Take a cone that is its own mirror image between the branches. Its rim sweeps a plane or a sphere."""
        x, _, z = axis
        level = self.rod * math.cos(half_angle)
        form = x * (self._along - self.length * ONE) + z * H - level * ONE
        origin, frame = self.hinge.origin, self.hinge.frame
        if not x:
            return Sheet(self._free(form), column, (), partial(Plane, origin + z * level * frame[:, 2], frame))
        height = -self.length * z / x
        radius = math.sqrt(max(height**2 + self.length**2 + self.rod**2 + 2 * self.length * level / x, 0))

        def surface(azimuth: float) -> Surface:
            return Torus(origin + height * frame[:, 2], self._facing(azimuth), 0.0, radius)

        return Sheet(self._free(form), column, (_AZIMUTH,), surface)

    def _free(self, form: Floats) -> Equation:
        """Return an equation that has no use for the motor angle."""
        return Equation(Hinge(self.hinge.origin, self.hinge.frame), form)

    def _facing(self, azimuth: float) -> Floats:
        """Return the frame on the axis whose -x column points to an azimuth."""
        x, y, z = self.hinge.frame.T
        return np.column_stack([*_turned(-x, -y, azimuth), z])


def _slope(angle: float) -> float:
    """Return what to divide a cosine by so that, near an angle, it changes like the angle.

    Near none or half a turn it is left flatter, or its rounding would grow beyond what Newton's method settles to.
    """
    return max(abs(math.sin(angle)), 0.05)


def _turned(x: Floats, y: Floats, angle: float) -> tuple[Floats, Floats]:
    """Return two axes, or the forms of two coordinates, after turning them by an angle."""
    return math.cos(angle) * x + math.sin(angle) * y, math.cos(angle) * y - math.sin(angle) * x
