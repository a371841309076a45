"""Where a rigid body is, and how it moves."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..tables import MOST_ROWS
from ..values import Floats, Integers, as_batch, dot, unit
from .rotations import matrix_from_quaternion, matrix_from_rotation_vector


@dataclass(frozen=True, eq=False)
class Pose:
    """Maps body to world: ``world = position + rotation @ body``. Only `take` and `carry` work on a batch of them."""

    position: Floats
    rotation: Floats

    def apply(self, points: ArrayLike) -> Floats:
        """Return ``(..., 3)`` points of the body in the world."""
        return np.asarray(self.position + np.asarray(points) @ self.rotation.T)

    def unapply(self, points: ArrayLike) -> Floats:
        """Return ``(..., 3)`` points of the world in the body."""
        return np.asarray((np.asarray(points) - self.position) @ self.rotation)

    def place(self, frame: Pose) -> Pose:
        """Return a frame of the body in the world."""
        return Pose(self.apply(frame.position), self.rotation @ frame.rotation)

    def seen_from(self, frame: Pose) -> Pose:
        """Return it in another frame, where both are given in the world."""
        return Pose(frame.unapply(self.position), frame.rotation.T @ self.rotation)

    def take(self, index: int | slice | Integers) -> Pose:
        """Return one or some of a batch. A position or a rotation that all share may be given once."""
        position, rotation = self.position, self.rotation
        return Pose(
            position[index] if position.ndim > 1 else position, rotation[index] if rotation.ndim > 2 else rotation
        )

    def carry(self, point: ArrayLike) -> Floats:
        """Return where one point of the body is in each of a batch of poses."""
        return np.asarray(self.position + self.rotation @ np.asarray(point, dtype=float))


@dataclass(frozen=True, eq=False)
class Motion:
    """``(n, 3)`` positions and ``(n, 4)`` quaternions of any length, with ``(n,)`` rising `times` or without."""

    positions: Floats
    quaternions: Floats
    times: Floats | None = None

    def __post_init__(self) -> None:
        count = len(self.positions)
        if not 0 < count <= MOST_ROWS:
            raise InputError(f"expected 1 to {MOST_ROWS} poses, got {count}")
        for name, shape in (("positions", (count, 3)), ("quaternions", (count, 4)), ("times", (count,))):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, array := as_batch(value, name, *shape))
                if array.shape != shape:
                    raise InputError(f"{name}: expected shape {shape}, got {array.shape}")
        if len(zeros := np.flatnonzero(np.abs(self.quaternions).max(axis=1) < 1e-9)):
            raise InputError(f"row {zeros[0] + 1}: expected a rotation, got four zeros")
        if self.times is not None and len(back := np.flatnonzero(np.diff(self.times) <= 0)):
            raise InputError(f"row {back[0] + 2}: expected a later time than in the row before")

    @property
    def steps(self) -> tuple[Floats, Floats]:
        """The distance and the angle from each pose to the next."""
        first, second = self._neighbours(np.arange(len(self.positions) - 1))
        half_chords = np.linalg.norm(second - first, axis=1) / 2
        return np.linalg.norm(np.diff(self.positions, axis=0), axis=1), 4 * np.arcsin(half_chords)

    def at(self, places: Floats) -> tuple[Floats, Floats]:
        """Return positions and rotation matrices at ``(m,)`` rows, counted from 0, which need not be whole."""
        rows = np.minimum(places.astype(np.int64), len(self.positions) - 1)
        share, (first, second) = (places - rows)[:, None], self._neighbours(rows)
        arc = np.arccos(np.minimum(dot(first, second), 1))[:, None] / np.pi
        quaternions = unit((1 - share) * np.sinc((1 - share) * arc) * first + share * np.sinc(share * arc) * second)
        start, end = self.positions[rows], self.positions.take(rows + 1, axis=0, mode="clip")
        return start + share * (end - start), matrix_from_quaternion(quaternions)

    def _neighbours(self, rows: Integers) -> tuple[Floats, Floats]:
        """Return the unit quaternions of rows and of those that follow, with the signs that bring them nearest."""
        first, second = unit(self.quaternions[rows]), unit(self.quaternions.take(rows + 1, axis=0, mode="clip"))
        return first, second * np.where(dot(first, second) < 0, -1, 1)[:, None]


def plane_poses(origins: ArrayLike, axes: ArrayLike) -> Pose:
    """Return the poses of frames in the xy plane, from their origins and x axes as complex numbers."""
    x, y, turns = np.real(origins), np.imag(origins), np.multiply.outer(np.angle(np.asarray(axes)), [0, 0, 1])
    return Pose(np.stack([x, y, 0 * x], axis=-1), matrix_from_rotation_vector(turns))
