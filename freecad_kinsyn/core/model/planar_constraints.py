"""What holds a body to two of its three freedoms in the plane, in the plane itself and in the image space.

The kinematic mapping takes the pose ``(a, b, angle)`` to the homogeneous point
``(a s - b c, a c + b s, 2 s, 2 c)``, with ``s`` and ``c`` the sine and cosine of half the angle (Hayes 1995). The
poses that a constraint allows then make up a quadric.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from ..numerics.plane.conics import Conic
from ..numerics.plane.points import as_points, as_rows, heading, inner, wedge
from ..values import Floats
from .rotations import wrap_angle


class Guide(Enum):
    """The kinds of constraint. Each value is the pair of joints, from the base, that makes it."""

    CIRCLE = "RR"
    FIXED_LINE = "PR"
    MOVING_LINE = "RP"
    ORIENTATION = "PP"


@dataclass(frozen=True)
class Constraint:
    """Ties the point `moving` of a body to the point `fixed` of the base.

    Attributes
    ----------
    guide, fixed, moving
    radius
        How far apart a circle keeps them.
    direction
        A unit vector: the line that they are both on, in the frame that carries it; or the body's x axis.
    """

    guide: Guide
    fixed: complex
    moving: complex
    radius: float = 0.0
    direction: complex = 1

    def rescaled(self, fixed: complex, moving: complex, unit: float) -> Constraint:
        """Return the same with other origins of the two frames, and another unit of length."""
        points = {"fixed": (self.fixed - fixed) / unit, "moving": (self.moving - moving) / unit}
        return replace(self, radius=self.radius / unit, **points)  # type: ignore[arg-type]

    def positions(self, angle: float) -> list[Conic]:
        """Return the circle or the line that the body's origin is held to at an angle, if there is one."""
        turn = complex(heading(angle))
        anchor = self.fixed - turn * self.moving
        if self.guide is Guide.CIRCLE:
            return [Conic.circle(anchor, self.radius)]
        along = self.direction * (turn if self.guide is Guide.MOVING_LINE else 1)
        return [] if self.guide is Guide.ORIENTATION else [Conic.line(anchor, along)]

    def miss(self, poses: Floats) -> tuple[Floats, Floats]:
        """Return by what distance or angle ``(..., 3)`` poses break the constraint, and the gradients of that."""
        turn = heading(poses[..., 2])
        if self.guide is Guide.ORIENTATION:
            return wrap_angle(np.angle(turn / self.direction)), as_rows(0 * turn, 1)
        arm = turn * self.moving
        gap = as_points(poses) + arm - self.fixed
        if self.guide is Guide.CIRCLE:
            normal = heading(np.angle(gap))
        else:
            normal = 1j * self.direction * (turn if self.guide is Guide.MOVING_LINE else np.ones_like(turn))
        lever = arm - gap if self.guide is Guide.MOVING_LINE else arm
        return inner(normal, gap) - self.radius, as_rows(normal, wedge(lever, normal))

    def quadric(self) -> Floats:
        """Return the symmetric ``(4, 4)`` matrix of the constraint in the image space."""
        # Linear forms in the image point: the half turn, and the gap between the two points turned back by it.
        half = np.array([0, 0, 0.5j, 0.5])
        gap = np.array([-1j, 1, 0, 0]) + half * self.moving - half.conj() * self.fixed
        if self.guide is Guide.CIRCLE:
            matrix = inner(gap[:, None], gap) - self.radius**2 * inner(half[:, None], half)
        elif self.guide is Guide.ORIENTATION:
            matrix = inner(half[:, None], half) - inner(self.direction * half.conj()[:, None], half)
        else:
            along = self.direction * (half if self.guide is Guide.MOVING_LINE else half.conj())
            matrix = wedge(along[:, None], gap)
        return np.asarray((matrix + matrix.T) / 2)


def image_points(poses: Floats) -> Floats:
    """Map ``(..., 3)`` poses to ``(..., 4)`` points of the image space."""
    half = heading(poses[..., 2] / 2)
    return as_rows(1j * as_points(poses) / half, 2 * half.imag, 2 * half.real)
