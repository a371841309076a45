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


def crank_frame(leg, angle):
    """Return the matrices whose columns are along the crank, across it, and along the motor's axis."""
    x = (crank_tip(leg, angle) - leg.motor_centre) / leg.crank_length
    z = np.broadcast_to(np.divide(leg.motor_axis, np.linalg.norm(leg.motor_axis)), x.shape)
    return np.stack([x, np.cross(z, x), z], axis=-1)


def motor_angle(leg, joints):
    """Apply the design file's formula for a branch."""
    u, v, h = np.moveaxis((joints - leg.motor_centre) @ crank_frame(leg, 0.0), -1, 0)
    cosine = (u * u + v * v + h * h + leg.crank_length**2 - leg.rod_length**2) / (2 * np.hypot(u, v) * leg.crank_length)
    return np.arctan2(v, u) + leg.branch * np.arccos(np.clip(cosine, -1, 1)), np.abs(cosine) <= 1


def within_limits(leg, joints, turn, angle):
    """Test the range and the cones as the design file defines them, for one rotation or one for each joint."""
    good = np.ones(angle.shape, dtype=bool)
    if leg.motor_range:
        good &= (angle - leg.motor_range[0]) % (2 * np.pi) <= leg.motor_range[1] - leg.motor_range[0]
    x, y, z = crank_frame(leg, 0.0).T
    along, across = (np.outer(np.cos(angle + a), x) + np.outer(np.sin(angle + a), y) for a in (0, np.pi / 2))
    rod = (joints - leg.motor_centre - leg.crank_length * along) / leg.rod_length
    if cone := leg.crank_joint_cone:
        axis = cone.axis[0] * along + cone.axis[1] * across + cone.axis[2] * z
        good &= (rod * axis).sum(axis=-1) >= np.cos(cone.half_angle) * np.linalg.norm(cone.axis)
    if cone := leg.platform_joint_cone:
        good &= (-rod * (turn @ cone.axis)).sum(axis=-1) >= np.cos(cone.half_angle) * np.linalg.norm(cone.axis)
    return good


def reachable(design, points, turn):
    """Solve each leg for the ``(n, 3)`` points that the legs before it have left."""
    left = np.arange(len(points))
    for leg in design.legs:
        turns = turn if turn.ndim == 2 else turn[left]
        joints = points[left] + turns @ np.subtract(leg.platform_point, design.tool_point)
        angle, good = motor_angle(leg, joints)
        if leg.motor_range or leg.crank_joint_cone or leg.platform_joint_cone:
            good &= within_limits(leg, joints, turns, angle)
        left = left[good]
    return np.isin(np.arange(len(points)), left, assume_unique=True)


def chords(query, low, high, count=46368):
    """Return the feet, bottoms and tops of the chords of vertical lines on a Fibonacci lattice between two corners.

    A leg closes where a quartic in the tool's position is not positive. Joint limits are then sought by bisection.
    """
    design, turn, stride = query.design, rotation(*query.tilt_torsion), round(count * 0.6180339887)
    lattice = np.column_stack([np.arange(count) + 0.5, np.arange(count) * stride % count + 0.5]) / count
    feet = np.column_stack([low[:2] + lattice * (high[:2] - low[:2]), np.zeros(count)])
    quartics = []
    for leg in design.legs:
        start = feet + turn @ np.subtract(leg.platform_point, design.tool_point) - leg.motor_centre
        axis = np.divide(leg.motor_axis, np.linalg.norm(leg.motor_axis))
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
    line, part = np.nonzero(np.all(closes, axis=0) & (np.diff(cuts) > 0))
    feet, bottoms, tops = feet[line], cuts[line, part], cuts[line, part + 1]
    if not any(leg.motor_range or leg.crank_joint_cone or leg.platform_joint_cone for leg in design.legs):
        return feet, bottoms, tops

    def allowed(at, heights):
        return reachable(design, at + np.outer(heights, [0, 0, 1]), turn)

    bottoms, tops = np.clip([bottoms, tops], low[2], high[2])
    steps = np.ceil((tops - bottoms) / (high - low)[2] * 200).astype(int) + 2
    line = np.repeat(np.arange(len(steps)), steps + 1)
    shares = (np.arange(len(line)) - np.repeat(np.cumsum(steps + 1) - steps - 1, steps + 1)) / steps[line]
    heights = bottoms[line] + (tops - bottoms)[line] * np.clip((1 - np.cos(np.pi * shares)) / 2, 1e-9, 1 - 1e-9)
    good = allowed(feet[line], heights)
    part = np.flatnonzero((good[1:] | good[:-1]) & (line[1:] == line[:-1]))
    feet, ends = feet[line[part]], np.array([heights[part], heights[part + 1]])
    for end in (0, 1):
        cut = np.flatnonzero(~good[part + end])
        inside, outside = ends[1 - end, cut], ends[end, cut]
        for _ in range(8):
            middle = (inside + outside) / 2
            keeps = allowed(feet[cut], middle)
            inside, outside = np.where(keeps, middle, inside), np.where(keeps, outside, middle)
        ends[end, cut] = (inside + outside) / 2
    return feet, *ends


def volume_around(query, corners, count=46368):
    """Add the chords over the box around some points, with room to spare."""
    low, high = np.min(corners, axis=0), np.max(corners, axis=0)
    low, high = low - 0.1 * (high - low), high + 0.1 * (high - low)
    _, bottoms, tops = chords(query, low, high, count)
    return (tops - bottoms).sum() / count * np.prod(high[:2] - low[:2])


def volume(query, corners):
    """Do that over those points and all that a search of the first leg's whole reach finds."""
    leg = query.design.legs[0]
    centre = leg.motor_centre - rotation(*query.tilt_torsion) @ np.subtract(leg.platform_point, query.design.tool_point)
    reach = leg.crank_length + leg.rod_length
    feet, *ends = chords(query, centre - reach, centre + reach, 4181)
    points = np.vstack([*(feet + np.outer(end, [0, 0, 1]) for end in ends), np.reshape(corners, (-1, 3))])
    count = 17711 if query.design.legs[0].limited else 46368
    return volume_around(query, points, count) if len(points) else 0.0
