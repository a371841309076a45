"""Where a strut lets the tool point go at a fixed orientation: a spherical shell, less what its cones forbid.

All its walls are about one centre, and cross at right angles, so none needs a hidden angle.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ...model.leg import VertexSpace, WallMaker, rod_axis
from ...model.limits import Limit
from ...numerics.linear import frame_about
from ...numerics.solids.forms import ONE, RADIUS, SQUARE, H, U, V
from ...numerics.solids.lifted import Equation, Hinge
from ...numerics.solids.shells import Jitter, Wall
from ...numerics.solids.surfaces import Cone, Plane, Surface, facing, quarter_sphere
from ...numerics.solids.trimming import Patch, Revolved, Trim
from ...values import Floats

if TYPE_CHECKING:
    from .leg import UpsLeg

_FLAT = 1e-6  # radians: a cone that is this near a right angle is a plane


@dataclass(frozen=True, eq=False)
class ShellSpace(VertexSpace, WallMaker):
    """No other leg shares its walls, so it makes them itself."""

    leg: UpsLeg

    @property
    def frame(self) -> Floats:
        return np.eye(3)

    @property
    def kind(self) -> str:
        return "shell"

    def ball(self, others: Sequence[VertexSpace]) -> tuple[Floats, float]:
        return self.centre, self.leg.reach

    def outline(self) -> Revolved | None:
        inner, outer = self.leg.length_range
        outside, inside = [(0.0, -outer), (outer, 0.0), (0.0, outer)], [(0.0, inner), (inner, 0.0), (0.0, -inner)]
        profile = [outside, [outside[2], inside[0]], inside, [inside[2], outside[0]]]
        return (
            None
            if self.leg.cones
            else Revolved(self.centre, self.frame, profile, 4 / 3 * math.pi * (outer**3 - inner**3))
        )

    def polynomials(self, u: Floats, v: Floats, h: Floats) -> Iterator[Floats]:
        square, (inner, outer) = u * u + v * v + h * h, self.leg.length_range
        yield (square - inner**2) * (square - outer**2)
        for limit, cone in self.leg.cones.items():
            x, y, z = rod_axis(limit, cone, self.rotation)
            yield (x * u + y * v + z * h) ** 2 - math.cos(cone.half_angle) ** 2 * square

    def wall_maker(self, sense: int) -> WallMaker:
        return self

    def reach_walls(self, columns: Mapping[Limit, int], jitter: Jitter) -> Iterator[Wall]:
        for limit, radius, inwards in zip(self.leg.STOPS, self.leg.length_range, (1, -1), strict=True):
            if limit in columns:
                # The equator is a seam, which is so near the base and on no plane of symmetry.
                lean = 9 * jitter.share()
                frame = frame_about([0.1 * math.cos(lean), 0.1 * math.sin(lean), 1])
                yield _sphere(Hinge(self.centre, frame), columns[limit], radius + inwards * jitter.inset(), inwards)

    def limit_walls(self, space: Any, columns: Mapping[Limit, int], jitter: Jitter) -> Iterator[Wall]:
        for limit, cone in self.leg.cones.items():
            if limit in columns:  # its apex is moved, since two cones or planes may touch along a line from there
                axis = rod_axis(limit, cone, self.rotation)
                yield _cone(self.centre + axis * jitter.inset(), axis, columns[limit], cone.half_angle)

    def is_revolved(self, limit: Limit) -> bool:
        return True

    def is_sewn(self, limit: Limit, trim: Trim, sharing: Sequence[VertexSpace]) -> bool:
        return False

    def patches(self, limit: Limit, trim: Trim, sharing: Sequence[VertexSpace], hair: float) -> list[Patch]:
        if limit in self.leg.STOPS:
            radius = self.leg.length_range[self.leg.STOPS.index(limit)] + hair
            return list(trim.sphere(self.centre, radius, hollow=limit is Limit.RETRACTED))
        axis = rod_axis(limit, cone := self.leg.cones[limit], self.rotation)
        line = cmath.rect(1, math.pi / 2 - cone.half_angle)
        ends = line * self.leg.shortest_link / 2, line * 2 * self.leg.reach
        return list(trim.ruled(self.centre + hair * axis, frame_about(axis), *ends))


def _sphere(hinge: Hinge, column: int, radius: float, inwards: int) -> Wall:
    """Quarter it by a meridian and the equator."""

    def surface(azimuth: float, latitude: float) -> Surface:
        side, up = -facing(hinge.frame, azimuth)[:, 0], math.sin(latitude) * hinge.frame[:, 2]
        return quarter_sphere(hinge.origin, radius, side, up)

    form = inwards * (SQUARE - radius**2 * ONE) / (2 * radius)
    return Wall(Equation(hinge, form), column, ((U, V), (ONE, H)), surface, fixed_dial=1)


def _cone(apex: Floats, axis: Floats, column: int, half_angle: float) -> Wall:
    if abs(half_angle - math.pi / 2) < _FLAT:
        return Wall(Equation(hinge := Hinge(apex, frame_about(axis)), H), column, (), partial(Plane, apex, hinge.frame))
    inside = 1 if half_angle < math.pi / 2 else -1  # a wide cone is the outside of the opposite one
    hinge, angle = Hinge(apex, frame_about(inside * axis)), min(half_angle, math.pi - half_angle)

    def surface(azimuth: float) -> Surface:
        return Cone(apex, facing(hinge.frame, azimuth), angle)

    return Wall(Equation(hinge, inside * (math.sin(angle) * H - math.cos(angle) * RADIUS)), column, ((U, V),), surface)
