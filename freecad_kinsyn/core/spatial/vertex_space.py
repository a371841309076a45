"""Where one leg lets the tool point go at a fixed orientation, and the walls of that space."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..motion.rotations import as_rotation, frame_about
from ..values import Floats, dot, unit
from .rus import RusDesign

BORE = 2e-4
"""The least radius of the hole along a solid vertex space's axis, as a share of the leg's reach.

A horn or spindle torus pinches to a point on its axis, which no valid solid does. The hole opens the
pinch. It takes away only points within its radius of the boundary, and is at most twice this wide.
"""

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
        """The volume, by Pappus's theorem. The part of the circle beyond the axis counts against it, as the lemon."""
        return 2 * math.pi**2 * self.crank_length * self.rod_length**2

    def cylindrical(self, points: Floats) -> tuple[Floats, Floats]:
        """Return the radius and height of ``(..., 3)`` points about the axis."""
        offset = points - self.centre
        height = offset @ self.axis
        across = offset - height[..., None] * self.axis
        return np.sqrt(dot(across, across)), height

    def profile(self, bore: float, lemon: bool = True) -> list[list[tuple[float, float]]]:
        """Return the outline that is revolved, in (radius, height): arcs by three points and lines by two.

        It keeps `bore` away from the axis. A ring's is a whole circle, given as one arc that does not
        close. Without `lemon`, the void is filled.
        """
        crank, rod = self.crank_length, self.rod_length
        if crank - rod > bore:
            return [[(crank, -rod), (crank + rod, 0), (crank, rod)]]
        outer = math.sqrt(rod**2 - (crank - bore) ** 2)
        apple = [(bore, -outer), (crank + rod, 0), (bore, outer)]
        if not lemon or rod - crank < 2 * bore:
            return [apple, [apple[2], apple[0]]]
        inner = math.sqrt(rod**2 - (crank + bore) ** 2)
        void = [(bore, inner), (rod - crank, 0), (bore, -inner)]
        return [apple, [apple[2], void[0]], void, [void[2], apple[0]]]

    def sector(self, points: Floats) -> tuple[Floats, float]:
        """Return the narrowest wedge about the axis that holds ``(n, 3)`` points: its first side, and its angle."""
        frame = frame_about(self.axis)
        x, y, _ = ((points - self.centre) @ frame).T
        azimuths = np.sort(np.arctan2(y, x))
        gaps = np.diff(azimuths, prepend=azimuths[-1] - math.tau)
        first = azimuths[gaps.argmax()]
        return frame @ [math.cos(first), math.sin(first), 0.0], math.tau - float(gaps.max())

    def summits(self) -> Floats:
        """Return the points farthest along each direction of the base frame's axes, among others of the boundary."""
        frame, directions = frame_about(self.axis), np.vstack([np.eye(3), -np.eye(3)])
        x, y, _ = (directions @ frame).T
        azimuths = np.arctan2(y, x)[:, None] + np.where(np.hypot(x, y) < 1e-9, 1, 0)[:, None] * np.arange(720)
        tips = self.crank_length * np.stack([np.cos(azimuths), np.sin(azimuths)], axis=-1) @ frame[:, :2].T
        return np.asarray(self.centre + tips + self.rod_length * directions[:, None]).reshape(-1, 3)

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
