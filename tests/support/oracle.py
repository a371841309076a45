"""Kinematics and volumes worked out another way, sharing no code with KinSyn's."""

import numpy as np
from scipy.spatial.transform import Rotation


def rotation(azimuth, tilt, torsion):
    return Rotation.from_euler("ZYZ", [azimuth, tilt, torsion - azimuth]).as_matrix()


def crank_tip(leg, angle):
    """Turn the crank about the motor's axis from where it is at zero."""
    axis = np.divide(leg.motor_axis, np.linalg.norm(leg.motor_axis))
    zero = np.cross(axis, np.cross(leg.crank_zero, axis))
    turn = Rotation.from_rotvec(np.multiply.outer(angle, axis))
    return leg.motor_centre + turn.apply(leg.crank_length * zero / np.linalg.norm(zero))


def volume(query, low, high):
    """Add the exact chords of 46 368 vertical lines, on a Fibonacci lattice between two corners in x and y.

    A leg closes where a quartic in the tool's position is not positive.
    """
    count, design = 46368, query.design
    lattice = np.column_stack([np.arange(count) + 0.5, np.arange(count) * 28657 % count + 0.5]) / count
    feet = np.column_stack([low[:2] + lattice * (high[:2] - low[:2]), np.zeros(count)])
    quartics = []
    for leg in design.legs:
        arm = rotation(*query.tilt_torsion) @ np.subtract(leg.platform_point, design.tool_point)
        start, axis = feet + arm - leg.motor_centre, np.divide(leg.motor_axis, np.linalg.norm(leg.motor_axis))
        square, along, four = (start**2).sum(axis=1), start @ axis, 4 * leg.crank_length**2
        b, c = 2 * start[:, 2], square + leg.crank_length**2 - leg.rod_length**2
        terms = [2 * b, b * b + 2 * c - four * (1 - axis[2] ** 2), 2 * b * c - four * (b - 2 * along * axis[2])]
        quartics.append(np.column_stack([*terms, c * c - four * (square - along**2)]))
    companions = np.zeros((6, count, 4, 4))
    companions[..., 0, :], companions[..., 1:, :3] = np.negative(quartics), np.eye(3)
    cuts = np.sort(np.hstack(list(np.linalg.eigvals(companions).real)), axis=1)
    cuts = cuts if query.z_min is None else np.maximum(cuts, query.z_min)
    z = (cuts[:, 1:] + cuts[:, :-1]) / 2
    closes = [(((z + q[:, :1]) * z + q[:, 1:2]) * z + q[:, 2:3]) * z + q[:, 3:] <= 0 for q in quartics]
    return (np.diff(cuts) * np.all(closes, axis=0)).sum() / count * np.prod(high[:2] - low[:2])


def volume_around(query, corners):
    """Measure over the box around some points, with room to spare."""
    low, high = np.min(corners, axis=0), np.max(corners, axis=0)
    return volume(query, low - 0.1 * (high - low), high + 0.1 * (high - low))
