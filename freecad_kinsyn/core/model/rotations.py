"""Tilt-and-torsion angles, and roll, pitch and yaw, to and from matrices and quaternions.

``(roll, pitch, yaw)`` means ``Rz(yaw) Ry(pitch) Rx(roll)``, and
``(azimuth, tilt, torsion)`` means ``Rz(azimuth) Ry(tilt) Rz(torsion - azimuth)`` (Bonev 2002, 3.1).
Angles are radians, quaternions are scalar-last, and every conversion takes batches.
"""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..numerics.linear import wrap_angle as wrap_angle
from ..values import Floats, Triple, as_batch, as_triple, unit

_ROUNDING = 1e-12  # below this, an angle's sine and cosine are noise


def radians_from_degrees(angles: object, name: str) -> Triple:
    """Return a user's three angles in radians."""
    azimuth, tilt, torsion = map(math.radians, as_triple(angles, name))
    return azimuth, tilt, torsion


def tidy_degrees(angle: float) -> float:
    """Return an angle in degrees, as it was typed if it ever was: 30, and not 29.999999999999996."""
    degrees = math.degrees(angle)
    candidates = (round(degrees, 10), degrees, math.nextafter(degrees, math.inf), math.nextafter(degrees, -math.inf))
    return next((each for each in candidates if math.radians(each) == angle), degrees) + 0.0


def as_rotation(value: ArrayLike, name: str = "rotation") -> Floats:
    """Return matrices of shape ``(..., 3, 3)`` that are rotations to four decimals or better."""
    matrix = as_batch(value, name, 3, 3)
    error = np.abs(matrix @ np.swapaxes(matrix, -1, -2) - np.eye(3)).max(initial=0.0)
    if error > 2e-4:
        raise InputError(f"{name}: expected an orthonormal matrix, got one that is off by {error:.2g}")
    if (np.linalg.det(matrix) < 0).any():
        raise InputError(f"{name}: expected a rotation, got a reflection")
    return matrix


def quaternion_from_tilt_torsion(angles: ArrayLike) -> Floats:
    """Convert ``(..., 3)`` angles to ``(..., 4)`` unit quaternions."""
    return np.stack(tilt_torsion_parts(*np.moveaxis(as_batch(angles, "angles", 3), -1, 0)), axis=-1)


def tilt_torsion_parts(azimuth: Any, tilt: Any, torsion: Any) -> list[Any]:
    """Return a quaternion's x, y, z and w, for any kind of number that has a sine and a cosine."""
    sine, cosine, lean = np.sin(tilt / 2), np.cos(tilt / 2), azimuth - torsion / 2
    return [-sine * np.sin(lean), sine * np.cos(lean), cosine * np.sin(torsion / 2), cosine * np.cos(torsion / 2)]


def tilt_torsion_from_quaternion(quaternion: ArrayLike) -> Floats:
    """Convert ``(..., 4)`` quaternions of any length to ``(..., 3)`` angles.

    Tilt is in ``[0, pi]`` and the others in ``(-pi, pi]``. With no tilt the azimuth is zero, and
    with half a turn of tilt the torsion is.
    """
    x, y, z, w = np.moveaxis(_unit_quaternion(quaternion), -1, 0)
    sine, cosine = np.hypot(x, y), np.hypot(z, w)
    half_torsion = np.where(cosine > _ROUNDING, np.arctan2(z, w), 0.0)
    azimuth = np.where(sine > _ROUNDING, np.arctan2(-x, y) + half_torsion, 0.0)
    return np.stack([wrap_angle(azimuth), 2 * np.arctan2(sine, cosine), wrap_angle(2 * half_torsion)], axis=-1)


def quaternion_from_roll_pitch_yaw(angles: ArrayLike) -> Floats:
    """Convert ``(..., 3)`` angles to ``(..., 4)`` unit quaternions."""
    return np.stack(roll_pitch_yaw_parts(*np.moveaxis(as_batch(angles, "angles", 3), -1, 0)), axis=-1)


def roll_pitch_yaw_parts(roll: Any, pitch: Any, yaw: Any) -> list[Any]:
    """Return a quaternion's x, y, z and w, for any kind of number that has a sine and a cosine."""
    (sr, cr), (sp, cp), (sy, cy) = ((np.sin(angle / 2), np.cos(angle / 2)) for angle in (roll, pitch, yaw))
    x, y, z, w = sr * cp, cr * sp, -sr * sp, cr * cp  # before the yaw
    return [cy * x - sy * y, cy * y + sy * x, cy * z + sy * w, cy * w - sy * z]


def roll_pitch_yaw_from_quaternion(quaternion: ArrayLike) -> Floats:
    """Convert ``(..., 4)`` quaternions of any length to ``(..., 3)`` angles.

    Pitch is in ``[-pi/2, pi/2]`` and the others in ``(-pi, pi]``. With a right angle of pitch the roll is zero.
    """
    x, y, z, w = np.moveaxis(_unit_quaternion(quaternion), -1, 0)
    plus, minus = (w - y) + 1j * (z + x), (w + y) + 1j * (z - x)  # their angles are half of yaw plus and minus roll
    half_sum = np.angle(np.where(np.abs(plus) > _ROUNDING, plus, minus))
    half_difference = np.angle(np.where(np.abs(minus) > _ROUNDING, minus, plus))
    pitch = 2 * np.arctan2(np.abs(minus), np.abs(plus)) - np.pi / 2
    return np.stack([wrap_angle(half_sum - half_difference), pitch, wrap_angle(half_sum + half_difference)], axis=-1)


def yaw_without_torsion(roll: ArrayLike, pitch: ArrayLike) -> Floats:
    """Return the yaw with which a roll and a pitch are a pure tilt."""
    roll, pitch = np.divide(roll, 2), np.divide(pitch, 2)
    return wrap_angle(2 * np.arctan2(np.sin(roll) * np.sin(pitch), np.cos(roll) * np.cos(pitch)))


def given_tilt_torsion(tilt_torsion: ArrayLike, roll_pitch_yaw: ArrayLike | None) -> Any:
    """Return a user's ``(..., 3)`` degrees as azimuth, tilt and torsion, whichever way they were given."""
    if roll_pitch_yaw is None:
        return tilt_torsion
    if as_batch(tilt_torsion, "tilt_torsion", 3).any():
        raise InputError("expected tilt_torsion or roll_pitch_yaw, got both")
    quaternions = quaternion_from_roll_pitch_yaw(np.radians(as_batch(roll_pitch_yaw, "roll_pitch_yaw", 3)))
    return np.degrees(tilt_torsion_from_quaternion(quaternions))


def roll_pitch_yaw_from_matrix(matrix: ArrayLike) -> Floats:
    """Convert ``(..., 3, 3)`` rotation matrices to ``(..., 3)`` angles."""
    return roll_pitch_yaw_from_quaternion(quaternion_from_matrix(matrix))


def roll_pitch_yaw_from_tilt_torsion(angles: ArrayLike) -> Floats:
    """Convert ``(..., 3)`` angles to ``(..., 3)`` angles."""
    return roll_pitch_yaw_from_quaternion(quaternion_from_tilt_torsion(angles))


def matrix_from_tilt_torsion(angles: ArrayLike) -> Floats:
    """Convert ``(..., 3)`` angles to ``(..., 3, 3)`` rotation matrices."""
    return matrix_from_quaternion(quaternion_from_tilt_torsion(angles))


def matrix_from_rotation_vector(vector: ArrayLike) -> Floats:
    """Convert ``(..., 3)`` rotation vectors to ``(..., 3, 3)`` rotation matrices."""
    return matrix_from_quaternion(_quaternion_from_rotation_vector(vector))


def matrix_from_quaternion(quaternion: Floats) -> Floats:
    """Convert ``(..., 4)`` unit quaternions to ``(..., 3, 3)`` rotation matrices."""
    return np.moveaxis(np.array(matrix_rows(*np.moveaxis(quaternion, -1, 0))), (0, 1), (-2, -1))


def matrix_rows(x: Any, y: Any, z: Any, w: Any) -> list[list[Any]]:
    """Return the entries of a unit quaternion's matrix, for any kind of number."""
    xx, yy, zz = np.square(x), np.square(y), np.square(z)
    return [
        [1 - 2 * (yy + zz), 2 * (x * y - z * w), 2 * (x * z + y * w)],
        [2 * (x * y + z * w), 1 - 2 * (xx + zz), 2 * (y * z - x * w)],
        [2 * (x * z - y * w), 2 * (y * z + x * w), 1 - 2 * (xx + yy)],
    ]


def tilt_torsion_from_matrix(matrix: ArrayLike) -> Floats:
    """Convert ``(..., 3, 3)`` rotation matrices to ``(..., 3)`` angles."""
    return tilt_torsion_from_quaternion(quaternion_from_matrix(matrix))


def quaternion_from_matrix(matrix: ArrayLike) -> Floats:
    """Convert ``(..., 3, 3)`` rotation matrices to ``(..., 4)`` unit quaternions."""
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = np.moveaxis(as_rotation(matrix, "matrix"), (-2, -1), (0, 1))
    # Each row of 4 q q^T is a multiple of the quaternion q; the one with the largest diagonal is accurate.
    rows = [
        [1 + xx - yy - zz, xy + yx, xz + zx, zy - yz],
        [xy + yx, 1 - xx + yy - zz, yz + zy, xz - zx],
        [xz + zx, yz + zy, 1 - xx - yy + zz, yx - xy],
        [zy - yz, xz - zx, yx - xy, 1 + xx + yy + zz],
    ]
    products = np.moveaxis(np.array(rows), (0, 1), (-2, -1))
    best = np.diagonal(products, axis1=-2, axis2=-1).argmax(axis=-1)
    return unit(np.take_along_axis(products, best[..., None, None], axis=-2)[..., 0, :])


def rotation_about(axis: int, angle: float) -> Floats:
    """Return the matrix of one rotation about x, y or z, which are the axes 0, 1 and 2."""
    c, s = math.cos(angle), math.sin(angle)
    return np.roll([[1, 0, 0], [0, c, -s], [0, s, c]], (axis, axis), (0, 1))


def _quaternion_from_rotation_vector(value: ArrayLike) -> Floats:
    vector = as_batch(value, "vector", 3)
    half = np.linalg.norm(vector, axis=-1, keepdims=True) / 2
    return np.concatenate([vector / 2 * np.sinc(half / np.pi), np.cos(half)], axis=-1)


def _unit_quaternion(value: ArrayLike) -> Floats:
    quaternion = as_batch(value, "quaternion", 4)
    if (np.linalg.norm(quaternion, axis=-1) == 0).any():
        raise InputError("quaternion: expected a rotation, got four zeros")
    return unit(quaternion)
