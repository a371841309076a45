"""Platforms on three legs that can tilt and plunge, and that never twist (Bonev 3.4).

Leg 1 stands on +x, and legs 2 and 3 a third and two thirds of a turn further on. Each leg's ball keeps to a vertical
plane through the z axis. In that plane a point is the complex number ``radius + i height``.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from ..errors import InputError
from ..motion.rotations import matrix_from_rotation_vector, wrap_angle
from ..numerics.plane import Points, Vectors, as_points, heading, inner, wedge
from ..values import Booleans, Floats, as_branch, as_length, as_number, as_numbers, as_text, cross, dot

SIDES = matrix_from_rotation_vector(np.outer(np.arange(3) * math.tau / 3, [0, 0, 1]))
"""Each leg's frame: outwards, across its plane, and up."""

OUTWARD, ACROSS, UP = SIDES.transpose(2, 0, 1)
LENGTHS = ("base_radius", "platform_radius", "link_length", "proximal", "distal")

Range = tuple[float, float]


class Legs(NamedTuple):
    """The three legs at a batch of poses. Each part has the shape ``(..., 3)``, and a vector one more axis.

    Attributes
    ----------
    balls
        Their centres.
    inputs, passive
        The values of the actuated joint, and of the one that is neither that nor the ball.
    closes
        A leg that does not comes as near as it can.
    struts
        Unit vectors along the link that ends in the ball, on the side of the base.
    pushes, holds
        The directions of the forces through the ball that the actuator resists, and that the joints alone do.
    """

    balls: Floats
    inputs: Floats
    passive: Floats
    closes: Booleans
    struts: Floats
    pushes: Floats
    holds: Floats


def in_space(vectors: Vectors) -> Floats:
    """Return ``(..., 3)`` vectors of the three legs' planes in the base frame."""
    return np.asarray(np.real(vectors)[..., None] * OUTWARD + np.imag(vectors)[..., None] * UP)


def centre_between(points: Floats, normals: Floats) -> Floats:
    """Return the x and y nearest three lines, given by ``(..., 3, 3)`` points and normals."""
    flat = np.broadcast_to(normals, points.shape)[..., :2]
    levels = dot(points[..., :2], flat)
    (xx, xy), (_, yy) = np.moveaxis(np.swapaxes(flat, -1, -2) @ flat, (-2, -1), (0, 1))
    x, y = np.moveaxis((levels[..., None] * flat).sum(axis=-2), -1, 0)
    return np.asarray(np.stack([yy * x - xy * y, xx * y - xy * x], axis=-1) / (xx * yy - xy**2 + 1e-30)[..., None])


@dataclass(frozen=True, kw_only=True)
class ZeroTorsion(ABC):
    """What every type has. Angles are radians.

    Attributes
    ----------
    base_radius
        Of the legs' first joints.
    height
        Of the platform's centre at home, where it is level.
    input_range, passive_range
        The lowest and highest values of each leg's actuated joint, and of its passive pin or slide.
    ball_swing
        How far a link can swing in its ball joint, any way from where it is at home.
    SLIDES
        Whether the actuated joint and the passive one are slides.
    """

    base_radius: float
    height: float
    input_range: Range | None = None
    passive_range: Range | None = None
    ball_swing: float | None = None
    name: str = ""
    note: str = ""

    TYPE: ClassVar[str]
    SLIDES: ClassVar[tuple[bool, bool]]

    def __post_init__(self) -> None:
        checked: dict[str, Any] = {key: as_text(getattr(self, key), key) for key in ("name", "note")}
        checked |= {key: as_length(getattr(self, key), key) for key in (*LENGTHS, "height") if hasattr(self, key)}
        for key, slides in zip(("input_range", "passive_range"), self.SLIDES, strict=True):
            if getattr(self, key) is not None:
                low, high = checked[key] = as_numbers(getattr(self, key), key, 2)
                if not 1e-6 < high - low <= (math.inf if slides else math.tau + 1e-9):
                    raise InputError(
                        f"{key}: expected the low end first{', and at most 360° to the high one' * (not slides)}"
                    )
        if self.ball_swing is not None and not 0 < as_number(self.ball_swing, "ball_swing") <= math.pi:
            raise InputError(
                f"ball_swing: expected more than 0° and at most 180°, got {math.degrees(self.ball_swing):g}°"
            )
        as_branch(getattr(self, "branch", 1))
        for key, value in checked.items():
            object.__setattr__(self, key, value)
        if not self.at_home.closes.all():
            raise InputError(f"height: the legs cannot reach a level platform at {self.height:g} mm")

    @classmethod
    def dimensions(cls) -> tuple[str, ...]:
        """Return the names of what a type adds."""
        return tuple(field.name for field in fields(cls)[len(fields(ZeroTorsion)) :])

    @property
    def size(self) -> float:
        """The longest dimension, which tolerances are relative to."""
        return max(getattr(self, key, 0.0) for key in (*LENGTHS, "height"))

    @cached_property
    def at_home(self) -> Legs:
        """The legs under the level platform."""
        return self.legs(np.array([0, 0, self.height]), np.eye(3))

    @abstractmethod
    def sideways(self, rotations: Floats, heights: Any) -> Floats:
        """Return the ``(..., 2)`` x and y that the legs force on the centre, at rotations without torsion."""

    @abstractmethod
    def legs(self, centres: Floats, rotations: Floats) -> Legs:
        """Solve the inverse kinematics for ``(..., 3)`` centres that go with their rotations."""

    def far_frames(self, centres: Floats, rotations: Floats, legs: Legs) -> Floats:
        """Return the ``(..., 3, 3, 3)`` rotations of the links that hold the balls on the side of the platform."""
        return np.asarray(rotations[..., None, :, :] @ SIDES)


@dataclass(frozen=True, kw_only=True)
class BallsOnPlatform(ZeroTorsion):
    """The 3-[PP]S family: the balls are fixed to the platform, at `platform_radius`."""

    platform_radius: float

    def sideways(self, rotations: Floats, heights: Any) -> Floats:
        return centre_between(-self._arms(rotations), ACROSS)

    def legs(self, centres: Floats, rotations: Floats) -> Legs:
        balls = centres[..., None, :] + self._arms(rotations)
        inputs, passive, closes, strut = self.reach(dot(balls, OUTWARD) - self.base_radius + 1j * balls[..., 2])
        return Legs(
            balls, inputs, passive, closes, in_space(strut), in_space(strut), np.broadcast_to(ACROSS, balls.shape)
        )

    @abstractmethod
    def reach(self, balls: Points) -> tuple[Floats, Floats, Booleans, Points]:
        """For balls seen from the first joint: both joints' values, where they close, and the last link's direction."""

    def _arms(self, rotations: Floats) -> Floats:
        return np.asarray(self.platform_radius * OUTWARD @ np.swapaxes(rotations, -1, -2))


@dataclass(frozen=True, kw_only=True)
class Rps(BallsOnPlatform):
    """The input is a leg's length. The passive pin's angle is the leg's, up from outwards."""

    TYPE, SLIDES = "3-RPS", (True, False)

    def reach(self, balls: Points) -> tuple[Floats, Floats, Booleans, Points]:
        return np.abs(balls), np.angle(balls), np.abs(balls) > 1e-9 * self.size, heading(np.angle(balls))


@dataclass(frozen=True, kw_only=True)
class Prs(BallsOnPlatform):
    """A slider runs from the base circle along a rail that rises at `rail_angle` from outwards.

    The passive pin's angle is the link's from the rail. In branch +1 the ball is ahead of the slider.
    """

    link_length: float
    rail_angle: float = math.pi / 2
    branch: int = 1

    TYPE, SLIDES = "3-PRS", (True, False)

    def reach(self, balls: Points) -> tuple[Floats, Floats, Booleans, Points]:
        seen = balls / (rail := heading(as_number(self.rail_angle, "rail_angle")))
        sines = np.clip(seen.imag / self.link_length, -1, 1)
        link = self.branch * np.sqrt(1 - sines**2) + 1j * sines
        closes = np.abs(seen.imag) <= self.link_length * (1 + 1e-12)
        return seen.real - self.link_length * link.real, np.angle(link), closes, link * rail


@dataclass(frozen=True, kw_only=True)
class Rrs(BallsOnPlatform):
    """The input is the proximal link's angle, up from outwards, and the passive pin's is the distal link's from that.

    In branch +1 the knee is outside.
    """

    proximal: float
    distal: float
    branch: int = 1

    TYPE, SLIDES = "3-RRS", (False, False)

    def reach(self, balls: Points) -> tuple[Floats, Floats, Booleans, Points]:
        level = (inner(balls, balls) + self.proximal**2 - self.distal**2) / (2 * self.proximal)
        crank, closes = _towards(balls, level, self.branch)
        link = heading(np.angle(balls - self.proximal * crank))
        return np.angle(crank), np.angle(link / crank), closes, link


@dataclass(frozen=True, kw_only=True)
class Rsr(ZeroTorsion):
    """The platform and its links are the mirror image of the base and its own, in the plane of the three balls.

    Both pins' angles are their links', from outwards towards the other side. In branch +1 the balls are outside.
    """

    link_length: float
    branch: int = 1

    TYPE, SLIDES = "3-RSR", (False, False)

    def sideways(self, rotations: Floats, heights: Any) -> Floats:
        normals = rotations[..., 2] + [0, 0, 1]
        return np.asarray(np.asarray(heights)[..., None] * normals[..., :2] / (normals[..., 2:] + 1e-30))

    def legs(self, centres: Floats, rotations: Floats) -> Legs:
        mirror = _mirror(rotations)[..., None, :]
        normal = dot(mirror, OUTWARD) + 1j * mirror[..., 2]
        level = (dot(mirror, centres[..., None, :]) / 2 - self.base_radius * normal.real) / self.link_length
        link, closes = _towards(normal, level, self.branch)
        struts = in_space(link)
        pushes, holds = 2 * dot(struts, mirror)[..., None] * mirror - struts, cross(mirror, in_space(1j * link))
        holds /= np.sqrt(dot(holds, holds))[..., None] + 1e-100
        balls = self.base_radius * OUTWARD + self.link_length * struts
        return Legs(balls, np.angle(link), np.angle(link), closes, struts, pushes, holds)

    def far_frames(self, centres: Floats, rotations: Floats, legs: Legs) -> Floats:
        turns = matrix_from_rotation_vector((np.pi / 2 + legs.inputs)[..., None] * [0, 1, 0])
        return np.asarray(super().far_frames(centres, rotations, legs) @ turns)


@dataclass(frozen=True, kw_only=True)
class Psp(ZeroTorsion):
    """The input is a ball's height on a vertical rail. The passive slide is its place along the platform's arm."""

    TYPE, SLIDES = "3-PSP", (True, True)

    def sideways(self, rotations: Floats, heights: Any) -> Floats:
        arms = OUTWARD @ np.swapaxes(rotations, -1, -2)
        return centre_between(self.base_radius * OUTWARD + 0 * arms, cross(UP, arms))

    def legs(self, centres: Floats, rotations: Floats) -> Legs:
        arms, rails = OUTWARD @ np.swapaxes(rotations, -1, -2), self.base_radius * OUTWARD
        flat, gaps = as_points(arms), as_points(rails - centres[..., None, :])
        places = inner(flat, gaps) / (inner(flat, flat) + 1e-30)
        heights = centres[..., 2:] + places * arms[..., 2]
        closes = (places > 0) & (rotations[..., 2, 2:] > 1e-9) & (np.abs(wedge(flat, gaps)) < 1e-6 * self.size)
        holds = cross(UP, arms) / (np.abs(flat)[..., None] + 1e-100)
        balls = rails + heights[..., None] * UP
        return Legs(balls, heights, places, closes, UP + 0 * arms, cross(arms, holds), holds)


def _mirror(rotations: Floats) -> Floats:
    normals = rotations[..., 2] + [0, 0, 1]
    return np.asarray(normals / (np.sqrt(dot(normals, normals))[..., None] + 1e-100))


def _towards(normal: Points, level: Floats, branch: int) -> tuple[Points, Booleans]:
    """Return the unit vectors whose products with some normals are levels, clockwise of them in branch +1."""
    cosines = level / (np.abs(normal) + 1e-100)
    return heading(np.angle(normal) - branch * np.arccos(np.clip(cosines, -1, 1))), np.abs(cosines) <= 1 + 1e-12


def near_range(angles: Floats, limits: Range | None) -> Floats:
    """Bring angles within half a turn of the middle of their range."""
    middle = sum(limits or ()) / 2
    return middle + wrap_angle(angles - middle)
