"""Where a slider and its rod let the tool point go at a fixed orientation."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ...errors import NoAnswerError
from ...model.leg import SAME, VertexSpace, rod_axis
from ...model.limits import Limit
from ...numerics.solids.trimming import Patch, Revolved, Trim
from ...values import Floats, cross
from .walls import SliderWalls

if TYPE_CHECKING:
    from .leg import PusLeg

_PARALLEL = 1e-3  # radians between two rails, below which their cylinders share too long a space to search


@dataclass(frozen=True, eq=False)
class TubeSpace(VertexSpace):
    """The cylinder that the rod's hemisphere sweeps along the rail: convex at one stop, and hollow at the other."""

    leg: PusLeg

    @property
    def frame(self) -> Floats:
        return self.leg.rail_frame

    @property
    def kind(self) -> str:
        return "cylinder"

    def ball(self, others: Sequence[Any]) -> tuple[Floats, float]:
        """A rail without stops must cross another."""
        if self.leg.stops:
            return self.centre, (self.leg.reach + self.leg.rod_length) / 2
        if stopped := [other for other in others if other.leg.stops]:
            return stopped[0].ball(others)  # type: ignore[no-any-return]
        axis = self.frame[:, 2]
        other = max(others, key=lambda each: math.hypot(*cross(axis, each.frame[:, 2])))
        if (sine := math.hypot(*(normal := cross(axis, other.frame[:, 2])))) < _PARALLEL:
            raise NoAnswerError("the space has no end along the rails; give the sliders a range")
        nearest = cross(other.centre - self.centre, other.frame[:, 2]) @ normal / sine**2
        return self.centre + nearest * axis, self.leg.rod_length + (self.leg.rod_length + other.leg.rod_length) / sine

    def coincides(self, other: Any) -> bool:
        """Two sliders on one line sweep one cylinder, if their rods meet on the platform."""
        differences = (
            float(self.radii(other.centre)),
            math.hypot(*cross(self.frame[:, 2], other.frame[:, 2])) * self.leg.reach,
            abs(self.leg.rod_length - other.leg.rod_length),
        )
        return bool(max(differences) < SAME * self.leg.reach)

    def sense(self, first: VertexSpace) -> int:
        return self.leg.branch if first.frame[:, 2] @ self.frame[:, 2] > 0 else -self.leg.branch

    def wall_maker(self, sense: int) -> SliderWalls:
        rod = self.leg.rod_length
        return SliderWalls.along(self.centre, -sense * self.frame[:, 2], rod, max(2 * rod, self.leg.reach - rod))

    def polynomials(self, u: Floats, v: Floats, h: Floats) -> Iterator[Floats]:
        leg = self.leg
        yield (lead_squared := leg.rod_length**2 - u * u - v * v)
        if leg.stops:
            low, high = ((h + leg.middle - stop) ** 2 - lead_squared for stop in leg.stops)
            yield low * high
        for limit, cone in leg.cones.items():
            x, y, z = rod_axis(limit, cone, self.rotation) @ self.frame
            yield (x * u + y * v - leg.rod_length * math.cos(cone.half_angle)) ** 2 - z * z * lead_squared

    def stop_centres(self) -> list[Floats]:
        """Return the centres of the spheres of the low stop and the high one, if it has stops."""
        return [self.centre + (stop - self.leg.middle) * self.frame[:, 2] for stop in self.leg.stops or ()]

    def is_revolved(self, limit: Limit) -> bool:
        return limit.is_of_reach or limit in self.leg.STOPS

    def is_sewn(self, limit: Limit, trim: Trim, sharing: Sequence[VertexSpace]) -> bool:
        """The hemispheres of two sliders on one line may cross, so only one that comes to the cylinder is."""
        return limit.is_of_reach or bool(self.radii(trim.points).max() > (1 - 1e-4) * self.leg.rod_length)

    def patches(self, limit: Limit, trim: Trim, sharing: Sequence[Any], hair: float) -> list[Patch]:
        first = sharing[0]
        axis, rod = first.frame[:, 2], first.leg.rod_length + hair
        if limit in self.leg.STOPS:
            height = (self.stop_centres()[self.leg.STOPS.index(limit)] - first.centre) @ axis
            hollow = (limit is Limit.SLIDER_HIGH) == (self.leg.branch > 0)
            return list(trim.hemisphere(first.centre + height * axis, -self.sense(first) * axis, rod, hollow))
        heights, room = (trim.points - first.centre) @ axis, 3 * trim.length
        ends = [np.sort((each.stop_centres() - first.centre) @ axis) for each in sharing if each.leg.stops]
        lows, highs = np.transpose([(heights.min() - room, heights.max() + room), *ends])
        return list(trim.ruled(first.centre, first.frame, rod + 1j * lows.max(), rod + 1j * highs.min()))

    def outline(self) -> Revolved | None:
        if self.leg.cones or not self.leg.stops:
            return None
        rod, half = self.leg.rod_length, self.leg.stops[1] - self.leg.middle
        bulge, slant = -self.leg.branch * rod, math.sqrt(0.5)
        low, high = ([(0.0, z + bulge), (slant * rod, z + slant * bulge), (rod, z)] for z in (-half, half))
        profile = [low, [low[2], high[2]], high[::-1], [high[0], low[0]]]
        return Revolved(self.centre, self.frame, profile, math.pi * rod**2 * 2 * half)
