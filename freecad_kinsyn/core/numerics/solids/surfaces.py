"""Planes, cylinders, cones, tori and swept circles, with the charts that OpenCASCADE gives them.

On each, a point is bilinear in ``(1, cos a, sin a, a)`` and ``(1, cos b, sin b, b)``, and each of `a`
and `b` is read off the point by forms. So one table evaluates any mixture of them.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...values import Booleans, Floats, Integers
from ..linear import frame_about
from .forms import ONE, RADIUS, H, U, V, angle_terms, point_terms, turned


class Coordinate(NamedTuple):
    """A length, which is the form `first` over the form `divisor`, or the angle of the forms `first` and `second`.

    An angle is taken within half a turn of `middle`. A `rational` parameter is the tangent of half
    the angle from there.
    """

    first: Floats
    second: Floats | None = None
    middle: float = 0.0
    rational: bool = False
    divisor: Floats = ONE


@dataclass(frozen=True, eq=False)
class Surface(ABC):
    """A surface in a frame."""

    origin: Floats
    frame: Floats

    @property
    @abstractmethod
    def terms(self) -> Floats:
        """The ``(4, 4, 3)`` coefficients of a point's coordinates in the frame."""

    @property
    @abstractmethod
    def coordinates(self) -> tuple[Coordinate, Coordinate]:
        """How the two parameters follow from a point."""


@dataclass(frozen=True, eq=False)
class Plane(Surface):
    """The frame's xy plane."""

    @property
    def terms(self) -> Floats:
        terms = np.zeros((4, 4, 3))
        terms[3, 0, 0] = terms[0, 3, 1] = 1
        return terms

    @property
    def coordinates(self) -> tuple[Coordinate, Coordinate]:
        return Coordinate(U), Coordinate(V)


@dataclass(frozen=True, eq=False)
class Cylinder(Surface):
    """About the frame's z axis, charted around its -x axis."""

    radius: float

    @property
    def terms(self) -> Floats:
        terms = np.zeros((4, 4, 3))
        terms[1, 0, 0], terms[2, 0, 1], terms[0, 3, 2] = self.radius, self.radius, 1
        return terms

    @property
    def coordinates(self) -> tuple[Coordinate, Coordinate]:
        return Coordinate(U, V, np.pi), Coordinate(H)


@dataclass(frozen=True, eq=False)
class Cone(Surface):
    """The lines from the origin at a `half_angle`, of under a right angle, to z. It is charted around the -x axis."""

    half_angle: float

    @property
    def terms(self) -> Floats:
        terms = np.zeros((4, 4, 3))
        terms[1, 3, 0] = terms[2, 3, 1] = math.sin(self.half_angle)
        terms[0, 3, 2] = math.cos(self.half_angle)
        return terms

    @property
    def coordinates(self) -> tuple[Coordinate, Coordinate]:
        return Coordinate(U, V, np.pi), Coordinate(math.sin(self.half_angle) * RADIUS + math.cos(self.half_angle) * H)


@dataclass(frozen=True, eq=False)
class Extruded(Surface):
    """A circle carried along z: an oblique cylinder.

    The rows of `circle` are its centre and two radii at right angles. The `chart` gives the angle from the first
    radius, and how far the circle has been carried.
    """

    circle: Floats
    chart: tuple[Coordinate, Coordinate]

    @property
    def terms(self) -> Floats:
        terms = np.zeros((4, 4, 3))
        terms[:3, 0], terms[0, 3, 2] = self.circle, 1
        return terms

    @property
    def coordinates(self) -> tuple[Coordinate, Coordinate]:
        return self.chart


@dataclass(frozen=True, eq=False)
class Torus(Surface):
    """A circle of radius `minor`, centred `major` from the z axis, revolved.

    A `major` of zero gives a sphere, and a negative one the lemon of a spindle torus. It is charted
    around the -x axis, and around the angle `middle` on the circle.
    """

    major: float
    minor: float
    middle: float = 0.0

    @property
    def terms(self) -> Floats:
        terms = np.zeros((4, 4, 3))
        terms[1, :2, 0] = terms[2, :2, 1] = self.major, self.minor
        terms[0, 2, 2] = self.minor
        return terms

    @property
    def coordinates(self) -> tuple[Coordinate, Coordinate]:
        return Coordinate(U, V, np.pi), Coordinate(RADIUS - self.major * ONE, H, self.middle)


@dataclass(frozen=True, eq=False)
class Swept(Surface):
    """A circle carried round another: a rational biquadratic surface.

    Its ``(3, 3, 3)`` `circles` are the terms of the two `angles`, each counted from its middle.
    """

    circles: Floats
    angles: tuple[Coordinate, Coordinate]

    @property
    def terms(self) -> Floats:
        return np.pad(self.circles, ((0, 1), (0, 1), (0, 0)))

    @property
    def coordinates(self) -> tuple[Coordinate, Coordinate]:
        return self.angles


def facing(frame: Floats, azimuth: float) -> Floats:
    """Turn a frame about its z axis so that its -x axis, around which surfaces are charted, points to an azimuth."""
    x, y, z = frame.T
    return np.column_stack([*turned(-x, -y, azimuth), z])


def quarter_sphere(centre: Floats, radius: float, first: Floats, second: Floats) -> Surface:
    """Return a sphere whose poles and seam are well outside the quarter between two unit vectors at right angles."""
    return Torus(centre, frame_about(first - second, -first - second), 0.0, radius)


class Atlas:
    """Many surfaces, evaluated together. `which` holds the index of a surface for each row."""

    def __init__(self, surfaces: Sequence[Surface]) -> None:
        self._origins = np.array([each.origin for each in surfaces])
        self._frames = np.array([each.frame for each in surfaces])
        self._terms = np.stack([each.terms @ each.frame.T for each in surfaces], axis=-1)
        self._terms[0, 0] += self._origins.T
        coordinates = [coordinate for each in surfaces for coordinate in each.coordinates]
        self._forms = np.array(
            [[each.first, each.divisor if each.second is None else each.second] for each in coordinates]
        )
        self._forms = self._forms.reshape(len(surfaces), 4, 18)
        kinds = np.array([(each.second is not None, each.rational, each.middle) for each in coordinates])
        self.angular, self._rational = kinds.T.reshape(3, -1, 2)[:2].astype(bool)
        self._middles = kinds[:, 2].reshape(-1, 2)

    def chart(self, which: Integers, points: Floats, angles: Floats) -> Floats:
        """Return the ``(n, m, 2)`` parameters of ``(n, m, 3)`` points, whose hidden angles are ``(n, m)``."""
        local = (points - self._origins[which, None]) @ self._frames[which]
        products = angle_terms(angles)[0][:, None] * point_terms(np.moveaxis(local, -1, 0))
        values = np.moveaxis(self._forms[which] @ products.reshape(18, *angles.shape).swapaxes(0, 1), 1, -1)
        first, second, middle = values[..., ::2], values[..., 1::2], self._middles[which, None]
        offset = np.mod(np.arctan2(second, first) - middle + np.pi, 2 * np.pi) - np.pi
        offset = np.where(self._rational[which, None], np.tan(offset / 2), middle + offset)
        angular = self.angular[which, None]
        return np.asarray(np.where(angular, offset, first / np.where(angular, 1, second)))

    def at(self, which: Integers, parameters: Floats) -> Floats:
        """Return the points at ``(n, m, 2)`` parameters, and their two partial derivatives: ``(3, n, m, 3)``."""
        first, second = parameters.T
        return self.on_lines(which, first[None], second)[:, :, 0].transpose(0, 3, 2, 1)

    def on_lines(self, which: Integers, first: Floats, second: Floats) -> Floats:
        """Do the same for ``(k, m, n)`` first parameters at ``(m, n)`` second ones: ``(3, 3, k, m, n)``."""
        rational = self._rational[which].T
        across, along = _basis(first, rational[0]), _basis(second, rational[1])
        lines = np.einsum("ijcn,djmn->dicmn", self._terms.take(which, axis=-1), along)
        result = np.empty((3, 3, *first.shape))
        for out, (a, b) in zip(result, ((0, 0), (1, 0), (0, 1)), strict=True):
            np.einsum("ikmn,icmn->ckmn", across[a], lines[b], out=out)
        return result


def _basis(parameters: Floats, rational: Booleans) -> Floats:
    """Return ``(1, cos a, sin a, a)`` and its derivative by the parameter, shape ``(2, 4, ...)``."""
    angles, basis = parameters, np.zeros((2, 4, *parameters.shape))
    if rational.any():
        angles = np.where(rational, 2 * np.arctan(parameters), parameters)
    basis[0, 0], basis[0, 1], basis[0, 2], basis[0, 3] = 1, np.cos(angles), np.sin(angles), angles
    basis[1, 1], basis[1, 2], basis[1, 3] = -basis[0, 2], basis[0, 1], 1
    if rational.any():
        basis[1] *= np.where(rational, 2 / (1 + parameters**2), 1)
    return basis
