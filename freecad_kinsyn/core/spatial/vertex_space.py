"""Where one leg lets the tool point go at a fixed orientation, and the walls of that space."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..motion.rotations import as_rotation
from ..values import Floats, unit
from .rus import RusDesign

_SAME = 1e-7  # relative difference below which two lengths, or two tori, are one


class TorusKind(Enum):
    """The rod is shorter than the crank (ring), as long (horn), or longer (spindle)."""

    RING = "ring"
    HORN = "horn"
    SPINDLE = "spindle"


@dataclass(frozen=True, eq=False)
class VertexSpace:
    """The solid torus swept by a sphere of the rod's length around the crank's circle (Bonev 4.22).

    A spindle torus has a lemon-shaped void, where the rod is too long wherever the crank points.
    """

    centre: Floats
    axis: Floats
    crank_length: float
    rod_length: float

    @property
    def kind(self) -> TorusKind:
        """Ring, horn or spindle."""
        if math.isclose(self.rod_length, self.crank_length, rel_tol=_SAME):
            return TorusKind.HORN
        return TorusKind.SPINDLE if self.rod_length > self.crank_length else TorusKind.RING

    @property
    def reach(self) -> float:
        """The radius of the sphere around `centre` that holds the space."""
        return self.crank_length + self.rod_length

    @property
    def walls(self) -> list[TorusWall]:
        """The outer surface and, if there is one, the lemon."""
        return [TorusWall(self, inner) for inner in ([False, True] if self.kind is TorusKind.SPINDLE else [False])]

    @property
    def volume(self) -> float:
        """The volume, by Pappus's theorem."""
        crank, rod = self.crank_length, self.rod_length
        if rod <= crank:
            return 2 * math.pi**2 * crank * rod**2
        return 4 * math.pi * crank * (rod**2 * math.asin(crank / rod) + crank * math.sqrt(rod**2 - crank**2))

    def cylindrical(self, points: Floats) -> tuple[Floats, Floats]:
        """Return the radius and height of ``(..., 3)`` points about the axis."""
        offset = points - self.centre
        height = offset @ self.axis
        across = offset - height[..., None] * self.axis
        return np.sqrt(np.einsum("...i,...i->...", across, across)), height

    def coincides(self, other: VertexSpace) -> bool:
        """Tell whether two legs sweep the same torus, as those of a level Hexa's pair do."""
        differences = (
            math.dist(self.centre, other.centre),
            math.hypot(*np.cross(self.axis, other.axis)) * self.reach,
            abs(self.crank_length - other.crank_length),
            abs(self.rod_length - other.rod_length),
        )
        return max(differences) < _SAME * self.reach


@dataclass(frozen=True, eq=False)
class TorusWall:
    """The outer surface of a vertex space, where the leg is stretched, or the inner, where it is folded."""

    space: VertexSpace
    inner: bool

    def margin(self, points: Floats) -> Floats:
        """Return by how much the rod could shrink (outer wall) or grow (inner) and still fit."""
        radius, height = self.space.cylindrical(points)
        crank, rod = self.space.crank_length, self.space.rod_length
        if self.inner:
            return np.asarray(np.sqrt((radius + crank) ** 2 + height**2) - rod)
        return np.asarray(rod - np.sqrt((radius - crank) ** 2 + height**2))


@dataclass(frozen=True)
class Floor:
    """The plane below which a workspace is not wanted."""

    height: float

    def margin(self, points: Floats) -> Floats:
        """Return the height of ``(..., 3)`` points above the floor."""
        return points[..., 2] - self.height


def vertex_spaces(design: RusDesign, rotation: ArrayLike) -> list[VertexSpace]:
    """Return each leg's vertex space for one ``(3, 3)`` rotation of the platform."""
    matrix = as_rotation(rotation)
    if matrix.ndim != 2:
        raise InputError(f"rotation: expected shape (3, 3), got {matrix.shape}")
    return [
        VertexSpace(leg.motor_centre - matrix @ arm, unit(leg.motor_axis), leg.crank_length, leg.rod_length)
        for leg, arm in zip(design.legs, design.arms, strict=True)
    ]
