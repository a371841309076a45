"""Where a crank and its rod let the tool point go at a fixed orientation."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from ...model.leg import SAME, VertexSpace
from ...model.limits import Limit
from ...numerics.linear import frame_about
from ...numerics.solids.surfaces import Torus
from ...numerics.solids.trimming import Patch, Profile, Revolved, Trim, Window
from ...values import Floats, cross, unit
from .walls import BORE, CrankWalls

if TYPE_CHECKING:
    from .leg import RusLeg


@dataclass(frozen=True, eq=False)
class TorusSpace(VertexSpace):
    """The solid torus swept by a sphere of the rod's length around the crank's circle (Bonev 4.22), less its limits.

    A spindle torus has a lemon-shaped void, where the rod is too long wherever the crank points.
    """

    leg: RusLeg

    @property
    def frame(self) -> Floats:
        return self.leg.motor_frame

    @property
    def kind(self) -> str:
        """The rod is shorter than the crank (ring), as long (horn), or longer (spindle)."""
        if math.isclose(self.leg.rod_length, self.leg.crank_length, rel_tol=SAME):
            return "horn"
        return "spindle" if self.leg.rod_length > self.leg.crank_length else "ring"

    @property
    def bore(self) -> float:
        radius = BORE * self.leg.reach
        return radius * (self.leg.crank_length - self.leg.rod_length < 2 * radius)

    def ball(self, others: Sequence[VertexSpace]) -> tuple[Floats, float]:
        return self.centre, self.leg.reach

    def outline(self) -> Revolved | None:
        """Its volume is by Pappus's theorem. The part of the circle beyond the axis counts against it, as the lemon."""
        volume = 2 * math.pi**2 * self.leg.crank_length * self.leg.rod_length**2
        profile = self._profile(BORE * self.leg.reach)
        return None if self.leg.limited else Revolved(self.centre, frame_about(self.leg.across), profile, volume)

    def coincides(self, other: Any) -> bool:
        """The two legs of a level Hexa's pair sweep one torus."""
        differences = (
            math.dist(self.centre, other.centre),
            math.hypot(*cross(self.leg.across, other.leg.across)) * self.leg.reach,
            abs(self.leg.crank_length - other.leg.crank_length),
            abs(self.leg.rod_length - other.leg.rod_length),
        )
        return bool(max(differences) < SAME * self.leg.reach)

    def sense(self, first: VertexSpace) -> int:
        return self.leg.branch if first.frame[:, 2] @ self.leg.across > 0 else -self.leg.branch

    def wall_maker(self, sense: int) -> CrankWalls:
        return CrankWalls.about(self.centre, -sense * self.leg.across, self.leg.crank_length, self.leg.rod_length)

    def polynomials(self, u: Floats, v: Floats, h: Floats) -> Iterator[Floats]:
        leg, radius_squared = self.leg, u * u + v * v
        crank, rod = leg.crank_length, leg.rod_length
        along = (radius_squared + h * h + crank**2 - rod**2) / (2 * crank)  # the joint's coordinate along the crank
        yield radius_squared - along * along
        if leg.stops:
            low, high = (u * math.cos(end) + v * math.sin(end) - along for end in leg.stops)
            yield low * high
        for limit, cone in leg.cones.items():
            level = rod * math.cos(cone.half_angle)
            if limit.is_at_platform:
                x, y, z = self.rotation @ unit(cone.axis) @ leg.motor_frame
                towards = (x * u + y * v + z * h + level) / crank  # the cone's axis along the crank
                yield (along * x - towards * u) ** 2 + (along * y - towards * v) ** 2 - (u * y - v * x) ** 2
            else:
                x, y, z = unit(cone.axis)
                yield (x * (along - crank) + z * h - level) ** 2 - y * y * (radius_squared - along * along)

    def is_revolved(self, limit: Limit) -> bool:
        return limit.is_of_reach or limit in (*self.leg.STOPS, Limit.PINCH)

    def is_sewn(self, limit: Limit, trim: Trim, sharing: Sequence[VertexSpace]) -> bool:
        """A bore must be free to cut the hemispheres of stops."""
        return limit is not Limit.PINCH or not any(space.leg.stops for space in sharing)

    def patches(self, limit: Limit, trim: Trim, sharing: Sequence[Any], hair: float) -> list[Patch]:
        first = sharing[0]
        centre, frame = first.centre, frame_about(first.leg.across)
        crank, rod = first.leg.crank_length, first.leg.rod_length + hair
        if limit is Limit.PINCH:
            return [trim.whole(centre, frame, [line]) for line in first._profile(trim.bore, hair) if len(line) == 2]
        if limit.is_of_reach:  # the torus or its lemon, outside the bore and between the stops
            side = 1 if limit is Limit.STRETCHED else -1
            travels = [space._travel(side * frame) for space in sharing if space.leg.stops]
            nearest = (trim.bore - side * crank) / rod  # the cosine of the latitude at which the bore takes over
            between_tips = [Window(0.0, math.acos(min(nearest, 1)))] if nearest > -1 else []
            return list(trim.torus(Torus(centre, frame, side * crank, rod), travels, between_tips, hollow=side < 0))
        leg = self.leg  # the hemisphere that the rod sweeps on its branch while the crank is at a stop
        end = (leg.stops or ())[leg.STOPS.index(limit)]
        pole, hollow = leg.crank(end - leg.branch * math.pi / 2), (limit is Limit.MOTOR_HIGH) == (leg.branch > 0)
        return list(trim.hemisphere(centre + crank * leg.crank(end), pole, rod, hollow))

    def _travel(self, frame: Floats) -> Window:
        """Return the azimuths in a frame that the crank can point to."""
        low, high = self.leg.stops or (0, math.tau)
        x, y, _ = self.leg.crank((low + high) / 2) @ frame
        return Window(math.atan2(y, x), (high - low) / 2)

    def _profile(self, bore: float, hair: float = 0.0) -> Profile:
        """Return the outline that is revolved.

        It keeps `bore` away from the axis. A ring's is a whole circle, given as one arc that does not close.
        """
        crank, rod = self.leg.crank_length, self.leg.rod_length + hair
        if crank - rod > bore:
            return [[(crank, -rod), (crank + rod, 0), (crank, rod)]]
        outer = math.sqrt(rod**2 - (crank - bore) ** 2)
        apple = [(bore, -outer), (crank + rod, 0), (bore, outer)]
        if rod - crank < 2 * bore:
            return [apple, [apple[2], apple[0]]]
        inner = math.sqrt(rod**2 - (crank + bore) ** 2)
        void = [(bore, inner), (rod - crank, 0), (bore, -inner)]
        return [apple, [apple[2], void[0]], void, [void[2], apple[0]]]
