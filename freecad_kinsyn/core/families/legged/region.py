"""What the vertex spaces of some legs share at one orientation, straight from the inverse kinematics."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ...model.leg import SAME, VertexSpace, WallMaker
from ...model.limits import Cause, Limit
from ...model.region import HalfSpace, Region
from ...numerics.linear import frame_about
from ...numerics.solids.forms import H
from ...numerics.solids.lifted import Equation, Hinge
from ...numerics.solids.mesh import Mesh
from ...numerics.solids.shells import Jitter, Wall, Walls
from ...numerics.solids.surfaces import Plane
from ...numerics.solids.trimming import Revolved, Tools
from ...values import Booleans, Floats, unit
from .chords import chord_length
from .tools import boolean_tools

if TYPE_CHECKING:
    from .design import LeggedPlatform

_SCATTER = unit(np.sin(np.arange(192.0) ** 2).reshape(64, 3)) * np.linspace(0.2, 1, 64)[:, None]
"""Points in a unit ball, with no pattern that a design could share."""


class LegRegion(Region):
    """The limits of some `legs`, by default all, and of some `planes`. `spaces` has each leg's by its number."""

    def __init__(
        self, design: LeggedPlatform, rotation: Floats, planes: Sequence[HalfSpace] = (), legs: Iterable[int] = ()
    ) -> None:
        self.design, self.rotation, self.planes, self.size = design, rotation, tuple(planes), design.size
        arms, numbers = design.arms @ rotation.T, list(legs) or range(1, len(design.legs) + 1)
        self.spaces: dict[int, VertexSpace] = {
            n: design.legs[n - 1].vertex_space(arms[n - 1], rotation) for n in numbers
        }
        points = np.vstack([space.centre + space.leg.reach * _SCATTER for space in self.spaces.values()])
        gaps = self._gaps(points)
        gaps |= {Cause(number, Limit.PINCH): space.radii(points) for number, space in self.spaces.items() if space.bore}
        table = np.array(list(gaps.values()))
        is_repeat = np.tril(np.abs(table[:, None] - table).max(axis=-1) < SAME * self.size, -1).any(axis=1)
        self.causes = [cause for cause, repeated in zip(gaps, is_repeat, strict=True) if not repeated]

    @property
    def ball(self) -> tuple[Floats, float]:
        spaces = list(self.spaces.values())
        return min((space.ball(spaces) for space in spaces), key=lambda ball: ball[1])

    @property
    def lever(self) -> float:
        return min(space.leg.shortest_link for space in self.spaces.values())

    @property
    def conditions(self) -> str:
        return " within their limits" * any(space.leg.limited for space in self.spaces.values())

    @property
    def kind(self) -> str:
        return ", ".join(dict.fromkeys(space.kind for space in self.spaces.values()))

    def sharing(self, number: int) -> list[int]:
        """Return the legs whose spaces coincide with one's."""
        return [other for other, space in self.spaces.items() if space.coincides(self.spaces[number])]

    def allows(self, points: Floats) -> Booleans:
        allowed = [space.close(points).possible for space in self.spaces.values()]
        return np.asarray(np.all([*allowed, *(plane.height(points) >= 0 for plane in self.planes)], axis=0))

    def bounds(self, points: Floats, distance: float) -> tuple[Floats, Floats]:
        margins, changes = self._margins(np.asfortranarray(points), distance)  # numpy is slow on rows of three
        table = np.empty((2, len(self.causes), len(points)))
        for index, cause in enumerate(self.causes):
            table[0, index], table[1, index] = margins[cause], changes.get(cause, distance)
        return table[0].T, table[1].T

    def gaps(self, points: Floats) -> Floats:
        gaps = self._gaps(points)
        return np.stack([gaps[cause] for cause in self.causes if cause in gaps], axis=-1)

    def gap(self, cause: Cause, points: Floats) -> Floats:
        if cause.leg:
            return self.spaces[cause.leg].close(points).gaps()[cause.limit]
        return next(plane for plane in self.planes if plane.limit is cause.limit).height(points)

    def determinant(self, points: Floats) -> Floats:
        return self.design.state(points, self.rotation).velocities.determinant

    def singular(self, points: Floats) -> Booleans:
        return self.design.state(points, self.rotation).velocities.type2

    def walls(self, jitter: Jitter) -> Walls:
        walls = self.plane_walls(jitter)
        makers: dict[tuple[int, int], WallMaker] = {}
        for number, space in self.spaces.items():
            first, columns = self.sharing(number)[0], self._columns(number)
            if not columns:
                continue
            if (key := (first, space.sense(self.spaces[first]))) not in makers:
                makers[key] = self.spaces[first].wall_maker(key[1])
                shared = {limit: column for limit, column in self._columns(first).items() if limit is not Limit.PINCH}
                walls += makers[key].reach_walls(shared | columns, jitter)
            walls += makers[key].limit_walls(space, columns, jitter)
        return Walls(walls)

    def plane_walls(self, jitter: Jitter) -> list[Wall]:
        """Return the first of its walls."""
        walls = []
        for plane in self.planes:
            hinge = Hinge(plane.origin + plane.normal * jitter.inset(), frame_about(plane.normal))
            surface = partial(Plane, hinge.origin, hinge.frame)
            walls.append(Wall(Equation(hinge, H), self.causes.index(Cause(0, plane.limit)), (), surface))
        return walls

    def has_tools(self, causes: Iterable[Cause]) -> bool:
        return all(not leg or self.spaces[leg].is_revolved(limit) for leg, limit, _ in causes)

    def tools(self, mesh: Mesh, seed: int) -> Tools:
        return boolean_tools(self, mesh, seed)

    def with_planes(self, planes: Sequence[HalfSpace]) -> LegRegion:
        return LegRegion(self.design, self.rotation, planes, self.spaces)

    def chord_length(self, middles: Floats, direction: Floats, halves: Floats) -> float:
        return chord_length(list(self.spaces.values()), self.planes, middles, direction, halves)

    def outline(self) -> Revolved | None:
        space, *others = self.spaces.values()
        return None if others or self.planes else space.outline()

    def _columns(self, number: int) -> dict[Limit, int]:
        return {cause.limit: index for index, cause in enumerate(self.causes) if cause.leg == number}

    def _margins(self, points: Floats, distance: float) -> tuple[dict[Cause, Floats], dict[Cause, Floats | float]]:
        """Return them all, and the changes of those that are no distances."""
        margins = {Cause(0, plane.limit): plane.height(points) for plane in self.planes}
        changes: dict[Cause, Floats | float] = {}
        for number, space in self.spaces.items():
            closure = space.close(points)
            own = closure.reach_margins() | closure.margins()
            margins |= {Cause(number, limit): margin for limit, margin in own.items()}
            if space.leg.limited:
                changes |= {Cause(number, limit): change for limit, change in closure.drift(distance).items()}
            if bore := space.bore:  # its radius is up to twice that
                margins[Cause(number, Limit.PINCH)] = space.radii(points) - bore
                changes[Cause(number, Limit.PINCH)] = distance + bore
        return margins, changes

    def _gaps(self, points: Floats) -> dict[Cause, Floats]:
        gaps = {Cause(0, plane.limit): plane.height(points) for plane in self.planes}
        for number, space in self.spaces.items():
            gaps |= {Cause(number, limit): gap for limit, gap in space.close(points).gaps().items()}
        return gaps
