"""Where one leg lets the tool point go at a fixed orientation, before its joint limits."""

from __future__ import annotations

import math
from dataclasses import dataclass
from enum import Enum

from numpy.typing import ArrayLike

from ..errors import InputError
from ..motion.rotations import as_rotation
from ..values import Floats, cross, unit
from .rus import RusDesign

BORE = 2e-4
"""The least radius of the hole along a solid vertex space's axis, as a share of the leg's reach.

A horn or spindle torus pinches to a point on its axis, which no valid solid does. The hole opens the
pinch. It takes away only points within its radius of the boundary, and is at most twice this wide.
"""

SAME = 1e-7
"""The relative difference below which two lengths, or two surfaces, are one."""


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
        if math.isclose(self.rod_length, self.crank_length, rel_tol=SAME):
            return TorusKind.HORN
        return TorusKind.SPINDLE if self.rod_length > self.crank_length else TorusKind.RING

    @property
    def reach(self) -> float:
        """The radius of the sphere around `centre` that holds the space."""
        return self.crank_length + self.rod_length

    @property
    def volume(self) -> float:
        """The volume, by Pappus's theorem. The part of the circle beyond the axis counts against it, as the lemon."""
        return 2 * math.pi**2 * self.crank_length * self.rod_length**2

    def profile(self, bore: float) -> list[list[tuple[float, float]]]:
        """Return the outline that is revolved, in (radius, height): arcs by three points and lines by two.

        It keeps `bore` away from the axis. A ring's is a whole circle, given as one arc that does not close.
        """
        crank, rod = self.crank_length, self.rod_length
        if crank - rod > bore:
            return [[(crank, -rod), (crank + rod, 0), (crank, rod)]]
        outer = math.sqrt(rod**2 - (crank - bore) ** 2)
        apple = [(bore, -outer), (crank + rod, 0), (bore, outer)]
        if rod - crank < 2 * bore:
            return [apple, [apple[2], apple[0]]]
        inner = math.sqrt(rod**2 - (crank + bore) ** 2)
        void = [(bore, inner), (rod - crank, 0), (bore, -inner)]
        return [apple, [apple[2], void[0]], void, [void[2], apple[0]]]

    def coincides(self, other: VertexSpace) -> bool:
        """Tell whether two legs sweep the same torus, as those of a level Hexa's pair do."""
        differences = (
            math.dist(self.centre, other.centre),
            math.hypot(*cross(self.axis, other.axis)) * self.reach,
            abs(self.crank_length - other.crank_length),
            abs(self.rod_length - other.rod_length),
        )
        return max(differences) < SAME * self.reach


def vertex_spaces(design: RusDesign, rotation: ArrayLike) -> list[VertexSpace]:
    """Return each leg's vertex space for one ``(3, 3)`` rotation of the platform."""
    matrix = as_rotation(rotation)
    if matrix.ndim != 2:
        raise InputError(f"rotation: expected shape (3, 3), got {matrix.shape}")
    return [
        VertexSpace(leg.motor_centre - matrix @ arm, unit(leg.motor_axis), leg.crank_length, leg.rod_length)
        for leg, arm in zip(design.legs, design.arms, strict=True)
    ]
