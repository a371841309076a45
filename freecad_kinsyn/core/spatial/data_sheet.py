"""How far a platform can move from a level pose, one coordinate at a time (Bonev 3.3)."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..errors import SingularityError
from ..motion.poses import Pose
from ..values import Booleans, Floats, Integers
from .limits import Cause, Limit
from .orientation import AZIMUTHS, rotations_at
from .rus import RusDesign
from .rus_kinematics import close_legs, motor_angles
from .rus_velocity import Velocities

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


@dataclass(frozen=True, eq=False)
class DataSheet:
    """The ranges at one position.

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


def data_sheet(design: RusDesign, position: Floats, singularities: bool = True) -> DataSheet:
    """Move until a limit is met or, with `singularities`, one of Type 2.

    Raises
    ------
    UnreachableError, SingularityError
        If the level pose itself is out of reach or singular.
    """
    search = _Search(design, position, singularities)
    travel = search.reaches(
        lambda rays, far: (position + far[..., None] * _AXES[rays, None], np.eye(3)), 6, 2 * design.size
    )
    # A roll tilts the platform towards -y, and a pitch towards +x.
    tilting = search.turning(np.array([_AXES[3], _AXES[2], _AXES[0], _AXES[1]]), Limit.UPSIDE_DOWN)
    return DataSheet(travel, search.turning(_AXES[4:], Limit.HALF_TURN), tilting[:2], tilting[2:], *search.tilt())


def guaranteed_tilt(design: RusDesign, position: Floats) -> tuple[Reach, float, Floats]:
    """Return only the data sheet's `tilt`, `worst_azimuth` and `tilts`."""
    return _Search(design, position, singularities=True).tilt()


class _Search:
    def __init__(self, design: RusDesign, position: Floats, singularities: bool) -> None:
        self._design, self._position = design, position
        state = Velocities.at(design, position, np.eye(3), motor_angles(design, Pose(position, np.eye(3))))
        if singularities and state.type2:
            raise SingularityError("the level platform is at a Type 2 singularity at this position")
        self._sign = float(np.sign(state.determinant)) if singularities else 0.0

    def tilt(self) -> tuple[Reach, float, Floats]:
        def tilting(azimuths: Floats) -> list[Reach]:
            return self.turning(np.column_stack([np.cos(azimuths), np.sin(azimuths), 0 * azimuths]), Limit.UPSIDE_DOWN)

        tilts = np.array([reach.amount for reach in tilting(AZIMUTHS)])
        dips = np.flatnonzero((tilts <= np.roll(tilts, 1)) & (tilts <= np.roll(tilts, -1)))
        worst = AZIMUTHS[dips[tilts[dips].argsort()[:6]]]
        for width in AZIMUTHS[1], AZIMUTHS[1] / 4, AZIMUTHS[1] / 16:
            near = (worst[:, None] + width * np.linspace(-1, 1, 9)).ravel()
            reach, azimuth = min(zip(tilting(near), near, strict=True), key=lambda each: each[0].amount)
            worst = np.array([azimuth])
        return reach, float(azimuth % math.tau), tilts

    def turning(self, directions: Floats, end: Limit) -> list[Reach]:
        def rays(rows: Integers, far: Floats) -> tuple[Floats, Floats]:
            return self._position, rotations_at(far[..., None] * directions[rows, None])

        return self.reaches(rays, len(directions), math.pi, end)

    def reaches(self, rays: _Rays, count: int, farthest: float, end: Limit = Limit.STRETCHED) -> list[Reach]:
        """Stride along each ray until a pose fails, then close in on the first that does."""
        good, stride = np.zeros(count), np.full(count, farthest / _STRIDES)
        rows, strides = np.arange(count), np.arange(1, _AT_A_TIME + 1)
        while len(rows):
            failed = self._fails(*rays(rows, good[rows, None] + stride[rows, None] * strides))
            ended = failed.any(axis=1)
            good[rows] += stride[rows] * np.where(ended, failed.argmax(axis=1), _AT_A_TIME)
            stride[rows[ended]] /= _AT_A_TIME
            rows = rows[(stride[rows] > 1e-10 * farthest) & (good[rows] < farthest)]
        rows = np.arange(count)
        closures = close_legs(self._design, *rays(rows, (good + 2 * _AT_A_TIME * stride)[:, None]))
        broken = {
            Cause(n, limit): at[:, 0] for n, each in enumerate(closures, 1) for limit, at in each.broken().items()
        }
        return [
            Reach(float(good[row]), next((cause for cause in broken if broken[cause][row]), Cause(0, Limit.TYPE_2)))
            if good[row] < farthest
            else Reach(farthest, Cause(0, end))
            for row in rows
        ]

    def _fails(self, positions: Floats, rotations: Floats) -> Booleans:
        closures = close_legs(self._design, positions, rotations)
        failed = ~np.all([closure.possible for closure in closures], axis=0)
        if self._sign:
            angles = np.stack([closure.angle for closure in closures], axis=-1)
            failed |= Velocities.at(self._design, positions, rotations, angles).determinant * self._sign <= 0
        return np.asarray(failed)
