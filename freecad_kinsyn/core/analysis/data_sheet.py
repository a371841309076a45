"""How far a platform can move from a level pose, one coordinate at a time (Bonev 3.3)."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..errors import InputError, SingularityError
from ..model.limits import COLLISION, NO_FREEDOM, Cause, Limit
from ..model.platform import Platform
from ..values import Booleans, Floats, Integers
from .collisions import Collisions
from .orientation import AZIMUTHS, rotations_at

FIGURES = (
    *("-x", "+x", "-y", "+y", "-z", "+z", "-torsion", "+torsion", "tilt"),
    *("-roll", "+roll", "-pitch", "+pitch", "-yaw", "+yaw"),
)

_STRIDES = 1500  # in which a ray is searched, from the pose to as far as it could go
_AT_A_TIME = 48
_AXES: Floats = np.eye(3).repeat(2, axis=0) * np.tile([[-1.0], [1.0]], (3, 1))

_Rays = Callable[[Integers, Floats], tuple[Floats, Floats]]  # from n rays and (n, m) distances, to poses


class Reach(NamedTuple):
    """How far a motion goes, in millimetres or radians, and what ends it."""

    amount: float
    cause: Cause


FIXED = Reach(0.0, NO_FREEDOM)


@dataclass(frozen=True, eq=False)
class DataSheet:
    """The ranges at one position. That of a coordinate which is no freedom is `FIXED`.

    Attributes
    ----------
    travel
        Backwards and forwards along x, then y, then z.
    torsion, roll, pitch
        Clockwise and anticlockwise. The torsion of a level platform is its yaw.
    tilt, worst_azimuth
        The tilt that can be had in every azimuth without torsion, and where it ends.
    tilts
        The tilt in each of `AZIMUTHS`.
    """

    travel: list[Reach]
    torsion: list[Reach]
    roll: list[Reach]
    pitch: list[Reach]
    tilt: Reach
    worst_azimuth: float
    tilts: Floats

    @property
    def spans(self) -> list[tuple[float, float]]:
        """The least and the greatest change of x, y, z, the torsion, the roll and the pitch."""
        amounts = [reach.amount for reach in (*self.travel, *self.torsion, *self.roll, *self.pitch)]
        return [(-back, forth) for back, forth in zip(amounts[::2], amounts[1::2], strict=True)]

    @property
    def reaches(self) -> dict[str, Reach]:
        """All of them by name."""
        reaches = [*self.travel, *self.torsion, self.tilt, *self.roll, *self.pitch, *self.torsion]
        return dict(zip(FIGURES, reaches, strict=True))

    @property
    def figures(self) -> dict[str, float]:
        """The same as signed millimetres and degrees."""
        return {
            name: (-1 if name[0] == "-" else 1) * (reach.amount if name in FIGURES[:6] else math.degrees(reach.amount))
            for name, reach in self.reaches.items()
        }


def data_sheet(
    design: Platform, position: Floats, singularities: bool = True, collisions: Collisions | None = None
) -> DataSheet:
    """Move until a limit is met or, with `singularities`, one of Type 2, or one of some `collisions`.

    Raises
    ------
    UnreachableError, SingularityError
        If the level pose itself is out of reach or singular.
    """
    search, free = RaySearch(design, position, singularities, collisions), design.FREEDOMS.has
    search.check_regular()
    travel = [
        reach for axis, name in enumerate("xyz") for reach in (search.travel(axis) if free(name) else [FIXED] * 2)
    ]
    torsion = search.turning(_AXES[4:], Limit.HALF_TURN) if free("yaw") else [FIXED] * 2
    if not free("roll"):
        return DataSheet(travel, torsion, [FIXED] * 2, [FIXED] * 2, FIXED, 0.0, 0 * AZIMUTHS)
    # A roll tilts the platform towards -y, and a pitch towards +x.
    tilting = search.tilting(np.radians([90, 270, 180, 0]))
    return DataSheet(travel, torsion, tilting[:2], tilting[2:], *search.tilt())


class RaySearch:
    """Finds how far a platform can go along rays from a level pose. If that is singular, it can go nowhere."""

    def __init__(
        self, design: Platform, position: Floats, singularities: bool, collisions: Collisions | None = None
    ) -> None:
        if design.asks_too_much(position, np.eye(3)):
            raise InputError(f"offset: a {design.TYPE} cannot choose its x and y, so expected zero for both")
        self._design, self._position, self._singularities = design, position, singularities
        self._collisions = collisions or Collisions([])
        (level := self._design.nearest_state(position, np.eye(3))).check_reachable()
        self._sign = 0.0 if level.velocities.type2 else float(np.sign(level.velocities.determinant))

    def check_regular(self) -> None:
        """Raise a `SingularityError` if singularities end the rays, and they start from one."""
        if self._singularities and not self._sign:
            raise SingularityError("the level platform is at a Type 2 singularity at this position")

    def travel(self, axis: int) -> list[Reach]:
        """Move backwards and forwards along x, y or z."""

        def rays(rows: Integers, far: Floats) -> tuple[Floats, Floats]:
            return self._position + far[..., None] * _AXES[2 * axis + rows, None], np.eye(3)

        return self._reaches(rays, 2, 2 * self._design.size, Limit.ENDLESS)

    def tilting(self, azimuths: Floats) -> list[Reach]:
        """Tilt towards each of some azimuths, without torsion."""
        return self.turning(np.column_stack([np.cos(azimuths), np.sin(azimuths), 0 * azimuths]), Limit.UPSIDE_DOWN)

    def tilt(self) -> tuple[Reach, float, Floats]:
        """Return the tilt that every azimuth allows, the azimuth that allows no more, and those of `AZIMUTHS`."""
        tilts = np.array([reach.amount for reach in self.tilting(AZIMUTHS)])
        dips = np.flatnonzero((tilts <= np.roll(tilts, 1)) & (tilts <= np.roll(tilts, -1)))
        worst = AZIMUTHS[dips[tilts[dips].argsort()[:6]]]
        for width in AZIMUTHS[1], AZIMUTHS[1] / 4, AZIMUTHS[1] / 16:
            near = (worst[:, None] + width * np.linspace(-1, 1, 9)).ravel()
            reach, azimuth = min(zip(self.tilting(near), near, strict=True), key=lambda each: each[0].amount)
            worst = np.array([azimuth])
        return reach, float(azimuth % math.tau), tilts

    def turning(self, directions: Floats, end: Limit) -> list[Reach]:
        """Turn along ``(n, 3)`` directions of the chart of `rotations_at`, by half a turn at most."""

        def rays(rows: Integers, far: Floats) -> tuple[Floats, Floats]:
            return self._position, rotations_at(far[..., None] * directions[rows, None])

        return self._reaches(rays, len(directions), math.pi, end)

    def _reaches(self, rays: _Rays, count: int, farthest: float, end: Limit) -> list[Reach]:
        """Stride along each ray until a pose fails, then close in on the first that does."""
        good, stride = np.zeros(count), np.full(count, farthest / _STRIDES)
        rows, strides = np.arange(count), np.arange(1, _AT_A_TIME + 1)
        while len(rows):
            failed = self._fails(*rays(rows, good[rows, None] + stride[rows, None] * strides))
            ended = failed.any(axis=1)
            good[rows] += stride[rows] * np.where(ended, failed.argmax(axis=1), _AT_A_TIME)
            stride[rows[ended]] /= _AT_A_TIME
            rows = rows[(stride[rows] > 1e-10 * farthest) & (good[rows] < farthest)]
        beyond = self._design.nearest_state(*rays(np.arange(count), (good + 2 * _AT_A_TIME * stride)[:, None]))
        gaps, pairs = self._collisions.margins(beyond, within=1.0)
        causes = [*beyond.broken, COLLISION, *(Cause(0, limit) for limit in beyond.singularities)]
        first = np.argmax([*beyond.broken.values(), gaps <= 0, *beyond.singularities.values()], axis=0)[:, 0]
        ends = (
            self._collisions.cause(pair) if causes[each] == COLLISION else causes[each]
            for each, (pair,) in zip(first, pairs, strict=True)
        )
        return [
            Reach(float(far), cause) if far < farthest else Reach(farthest, Cause(0, end))
            for far, cause in zip(good, ends, strict=True)
        ]

    def _fails(self, positions: Floats, rotations: Floats) -> Booleans:
        failed = ~(state := self._design.nearest_state(positions, rotations)).reachable | self._collisions.collide(
            state
        )
        return failed | (state.velocities.determinant * self._sign <= 0) if self._singularities else failed
