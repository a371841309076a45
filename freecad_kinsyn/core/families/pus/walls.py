"""The true surfaces of a slider's limits, as equations to trace and as surfaces to put faces on.

On each, the platform joint is a rod away from the rail while one thing is held:

- the rod at right angles to the rail, which gives a cylinder;
- the slider at a stop, which gives a sphere;
- the rod on a cone, whose rim is carried along the rail into an oblique cylinder.

The last two touch the first where the leg's two branches meet, so the slider's place is traced along. The tracer knows
hidden angles, and so that place is written as ``span tan(angle / 2)``. Multiplied by the square of the half angle's
cosine, every equation is then linear in the angle's cosine and sine. Each rail is directed so that the branch is -1.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ...model.leg import WallMaker, rod_axis
from ...model.limits import Limit
from ...numerics.linear import frame_about
from ...numerics.solids.forms import COS, ONE, RADIUS, SIN, SQUARE, H, U, V, product, turned
from ...numerics.solids.lifted import Equation, Hinge
from ...numerics.solids.shells import Jitter, Wall
from ...numerics.solids.surfaces import Coordinate, Cylinder, Extruded, Plane, Surface, facing, quarter_sphere
from ...values import Floats

if TYPE_CHECKING:
    from .vertex_space import TubeSpace

_FLAT = 1e-6  # a cone whose axis is this near a right angle to the rail sweeps a plane
_WEIGHT = (ONE + COS) / 2  # the square of the half angle's cosine
_AZIMUTH = U, V


@dataclass(frozen=True, eq=False)
class SliderWalls(WallMaker):
    """A rail and a `rod`. Each method makes the wall of the margin in some `column`."""

    hinge: Hinge
    rod: float
    span: float

    @classmethod
    def along(cls, centre: Floats, axis: Floats, rod: float, span: float) -> SliderWalls:
        """Return those of a leg whose branch is -1 along an axis, and whose slider is within about a `span`."""
        closure = product(rod**2 * ONE - SQUARE, _WEIGHT) + span * product(H, SIN) - span**2 * (ONE - COS) / 2
        return cls(Hinge(centre, frame_about(axis), closure / (2 * rod)), rod, span)

    def reach_walls(self, columns: Mapping[Limit, int], jitter: Jitter) -> Iterator[Wall]:
        if Limit.STRETCHED in columns:
            yield self._cylinder(columns[Limit.STRETCHED], jitter.inset())

    def limit_walls(self, space: TubeSpace, columns: Mapping[Limit, int], jitter: Jitter) -> Iterator[Wall]:
        leg = space.leg
        for limit, centre, inwards in zip(leg.STOPS, space.stop_centres(), (-leg.branch, leg.branch), strict=False):
            if limit in columns:
                height = float((centre - self.hinge.origin) @ self.hinge.frame[:, 2])
                yield self._stop(columns[limit], height + inwards * jitter.inset(), inwards)
        for limit, cone in leg.cones.items():
            if limit in columns:
                axis = rod_axis(limit, cone, space.rotation) @ self.hinge.frame
                yield self._cone(columns[limit], axis, cone.half_angle - jitter.inset() / self.rod)

    @property
    def _place(self) -> Floats:
        """The slider's, weighted."""
        return np.asarray(self.span * SIN / 2)

    @property
    def _rod_vector(self) -> Floats:
        """The forms of the rod's three coordinates, weighted."""
        return np.array([product(U, _WEIGHT), product(V, _WEIGHT), product(H, _WEIGHT) - self._place])

    def _equation(self, form: Floats, plain: Floats | None = None) -> Equation:
        """The weight gives every form a false zero at half a turn, which is fenced off."""
        return Equation(self.hinge, form, self.rod * (1e-4 * ONE - _WEIGHT), plain)

    def _cylinder(self, column: int, inset: float) -> Wall:
        """Keep the rod a small angle from the right one. That gives a slightly smaller cylinder."""
        radius = self.rod - inset
        lead = math.sqrt(inset * (self.rod + radius))

        def surface(azimuth: float) -> Surface:
            return Cylinder(self.hinge.origin, facing(self.hinge.frame, azimuth), radius)

        equation = self._equation(self._rod_vector[2] - lead * _WEIGHT, radius * ONE - RADIUS)
        return Wall(equation, column, (_AZIMUTH,), surface)

    def _stop(self, column: int, height: float, inwards: int) -> Wall:
        along = self.hinge.frame[:, 2]

        def surface(azimuth: float) -> Surface:
            side = -facing(self.hinge.frame, azimuth)[:, 0]
            return quarter_sphere(self.hinge.origin + height * along, self.rod, along, side)

        return Wall(self._equation(inwards * (self._place - height * _WEIGHT)), column, (_AZIMUTH,), surface)

    def _cone(self, column: int, axis: Floats, half_angle: float) -> Wall:
        """Keep the rod in a cone whose axis is given in the hinge's frame."""
        level, radius = self.rod * math.cos(half_angle), self.rod * math.sin(half_angle)
        if abs(axis[2]) < _FLAT:
            normal = self.hinge.frame @ (axis * [1, 1, 0])
            plane = Hinge(self.hinge.origin + level * normal, frame_about(normal))
            return Wall(Equation(plane, H), column, (), partial(Plane, plane.origin, plane.frame))
        frame = frame_about(axis, [0, 0, 1])
        x, y, z = np.tensordot(frame.T, self._rod_vector, axes=1)

        def surface(around: float) -> Surface:
            first, second = turned(-frame[:, 0], -frame[:, 1], around)
            chart = Coordinate(*turned(-x, -y, around), middle=np.pi), Coordinate(self._place, divisor=_WEIGHT)
            circle = np.array([level * axis, radius * first, radius * second])
            return Extruded(self.hinge.origin, self.hinge.frame, circle, chart)

        form = (z - level * _WEIGHT) / max(math.sin(half_angle), 0.05)  # near the wall, it changes like a length
        return Wall(self._equation(form), column, ((x, y),), surface)
