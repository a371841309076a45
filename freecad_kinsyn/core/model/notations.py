"""The ways to write poses in a table, to and from positions and rotations."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..numerics.plane.points import as_points, as_rows, heading
from ..tables import Columns, Contents, Table, last_place
from ..values import Floats, cross, unit
from .rotations import (
    matrix_from_quaternion,
    quaternion_from_roll_pitch_yaw,
    quaternion_from_tilt_torsion,
    roll_pitch_yaw_from_quaternion,
    tilt_torsion_from_quaternion,
)

POSITION, QUATERNION, TILT_TORSION = ("x", "y", "z"), ("qx", "qy", "qz", "qw"), ("azimuth", "tilt", "torsion")
ROLL_PITCH_YAW = ("roll", "pitch", "yaw")
PLANAR, PLANAR_QUATERNION, DUAL_PART = ("x", "y", "angle"), ("z1", "z2", "z3", "z4"), ("gx", "gy", "gz", "gw")

NOTATIONS: dict[str, Columns] = {
    "x, y, angle": PLANAR,
    "Quaternion": QUATERNION,
    "Tilt and torsion": TILT_TORSION,
    "Roll, pitch, yaw": ROLL_PITCH_YAW,
    "x, y, z, quaternion": POSITION + QUATERNION,
    "x, y, z, tilt and torsion": POSITION + TILT_TORSION,
    "x, y, z, roll, pitch, yaw": POSITION + ROLL_PITCH_YAW,
    "Dual quaternion": QUATERNION + DUAL_PART,
    "Planar quaternion": PLANAR_QUATERNION,
}

_ALIASES = {"t": "time"} | dict.fromkeys(("theta", "phi", "delta", "θ", "φ", "δ"), "angle")

POSES = Contents("poses", tuple(NOTATIONS.values()), _ALIASES, least_span=1.0)
SPATIAL_POSES = Contents(
    "poses",
    (POSITION + QUATERNION, POSITION + TILT_TORSION, POSITION + ROLL_PITCH_YAW, PLANAR),
    _ALIASES,
    optional=POSITION + ROLL_PITCH_YAW,
)
PLANAR_POSES = Contents("poses", (PLANAR, PLANAR_QUATERNION), _ALIASES | {"u": "time"}, least_span=1.0)


class Poses(NamedTuple):
    """``(n, 3)`` `positions` and ``(n, 4)`` unit `quaternions`, and how far rounding may have moved and turned them."""

    positions: Floats
    quaternions: Floats
    length_rounding: float = 0.0
    angle_rounding: float = 0.0

    @property
    def rotations(self) -> Floats:
        """The ``(n, 3, 3)`` matrices."""
        return matrix_from_quaternion(self.quaternions)

    @property
    def planar(self) -> Floats:
        """``(n, 3)`` rows of x, y and the angle about z, which goes the short way from each to the next."""
        angles = np.unwrap(np.angle((self.quaternions[:, 3] + 1j * self.quaternions[:, 2]) ** 2))
        return as_rows(as_points(self.positions), angles)


def poses_of(table: Table) -> Poses:
    """Return the poses of a table in any notation."""
    layout, zeros = table.layout, np.zeros(len(table.numbers))
    if layout == PLANAR:
        places, angles = table[PLANAR[:2]], table[PLANAR[2:]][:, 0]
        half = heading(np.radians(angles) / 2)
        quaternions = np.column_stack([zeros, zeros, half.imag, half.real])
        return Poses(np.column_stack([places, zeros]), quaternions, last_place(places), _turn(angles))
    if layout == PLANAR_QUATERNION:
        turns, shifts = _of_length_one(table, layout[2:]), table[layout[:2]]
        points = 2 * as_points(shifts) / (turns[:, 1] - 1j * turns[:, 0])
        quaternions = np.column_stack([zeros, zeros, unit(turns)])
        return Poses(as_rows(points, 0), quaternions, 2 * last_place(shifts), 2 * last_place(turns))
    if "tilt" in layout:
        angles = table[TILT_TORSION]
        quaternions, turn = quaternion_from_tilt_torsion(np.radians(angles)), _turn(angles)
    elif "roll" in layout:
        angles = table[ROLL_PITCH_YAW]
        quaternions, turn = quaternion_from_roll_pitch_yaw(np.radians(angles)), _turn(angles)
    else:
        quaternions = _of_length_one(table, QUATERNION)
        turn = 2 * last_place(quaternions)
    if "gw" in layout:
        return Poses(_translations(table, quaternions), unit(quaternions), 2 * last_place(table[DUAL_PART]), turn)
    positions = table[POSITION] if "x" in layout else np.zeros((len(zeros), 3))
    return Poses(positions, unit(quaternions), last_place(positions), turn)


def written(poses: Poses, layout: Columns) -> Floats:
    """Return poses as the rows of a notation, which leaves out whatever it has no place for."""
    positions, quaternions = poses[:2]
    if layout == PLANAR:
        return poses.planar * [1, 1, math.degrees(1)]
    if layout == PLANAR_QUATERNION:
        return planar_quaternions(poses.planar)
    turns = np.degrees(tilt_torsion_from_quaternion(quaternions)) if "tilt" in layout else quaternions
    if "roll" in layout:
        turns = np.degrees(roll_pitch_yaw_from_quaternion(quaternions))
    if "gw" in layout:
        vectors, scalars = quaternions[:, :3], quaternions[:, 3:]
        dual = [scalars * positions + cross(positions, vectors), -(positions * vectors).sum(axis=1, keepdims=True)]
        return np.hstack([quaternions, np.hstack(dual) / 2])
    return np.hstack([positions, turns]) if "x" in layout else turns


def planar_quaternions(poses: Floats) -> Floats:
    """Map ``(..., 3)`` poses to Thakkar's ``(..., 4)`` points Z of the image space (equation 2.1)."""
    half = heading(poses[..., 2] / 2)
    return as_rows(as_points(poses) / half / 2, half.imag, half.real)


def _turn(degrees: Floats) -> float:
    return math.radians(last_place(degrees))


def _of_length_one(table: Table, columns: Columns) -> Floats:
    """Return quaternions as they are written. One far from length one is more likely a slip than a scale."""
    lengths = np.linalg.norm(quaternions := table[columns], axis=1)
    if len(odd := np.flatnonzero(np.abs(lengths - 1) > 0.02)):
        raise table.fault(odd[0], columns, f"expected a quaternion of length 1, got {lengths[odd[0]]:.3g}")
    return quaternions


def _translations(table: Table, real: Floats) -> Floats:
    """Return ``2 g conj(q)``. Its scalar part is zero unless the columns are in another order."""
    dual = table[DUAL_PART]
    skew = np.abs((real * dual).sum(axis=1))
    if len(odd := np.flatnonzero(skew > 0.02 * np.linalg.norm(dual, axis=1).max())):
        raise table.fault(odd[0], DUAL_PART, "expected a dual part at right angles to the quaternion, scalar last")
    vectors = real[:, 3:] * dual[:, :3] - dual[:, 3:] * real[:, :3] + cross(real[:, :3], dual[:, :3])
    return np.asarray(2 * vectors / (real * real).sum(axis=1, keepdims=True))
