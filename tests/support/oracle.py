"""Kinematics and volumes worked out another way, sharing no code with KinSyn's."""

import numpy as np
from numpy.polynomial import chebyshev
from scipy.spatial.transform import Rotation

NODES, UP = chebyshev.chebpts1(7), np.array([0, 0, 1])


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


def solve_leg(leg, joints):
    """Return a leg's inputs, whether it closes, its rod's unit vectors, and the frames of the body under its foot."""
    if hasattr(leg, "base_point"):
        lengths = np.linalg.norm(joints - leg.base_point, axis=-1)
        closes = (lengths >= leg.length_range[0]) & (lengths <= leg.length_range[1])
        return lengths, closes, (joints - leg.base_point) / lengths[..., None], np.eye(3)
    if hasattr(leg, "rail_axis"):
        axis, offsets = np.divide(leg.rail_axis, np.linalg.norm(leg.rail_axis)), joints - leg.rail_origin
        discriminant = (offsets @ axis) ** 2 - (offsets * offsets).sum(axis=-1) + leg.rod_length**2
        places = offsets @ axis + leg.branch * np.sqrt(np.abs(discriminant))
        return places, discriminant >= 0, (offsets - places[..., None] * axis) / leg.rod_length, np.eye(3)
    angle, closes = motor_angle(leg, joints)
    x, y, z = crank_frame(leg, 0.0).T
    along, across = (np.cos(angle + a)[..., None] * x + np.sin(angle + a)[..., None] * y for a in (0, np.pi / 2))
    rods = (joints - leg.motor_centre - leg.crank_length * along) / leg.rod_length
    return angle, closes, rods, np.stack([along, across, z + 0 * along], axis=-1)


def ball_limits(leg):
    """Yield, for each cone and rod end: whether it is on the platform, its unit axis, and its range of cosines."""
    for name in ("crank", "base", "slider", "platform"):
        if cone := getattr(leg, f"{name}_joint_cone", None):
            yield name == "platform", np.divide(cone.axis, np.linalg.norm(cone.axis)), [np.cos(cone.half_angle)]
        if end := getattr(leg, f"{name}_rod_end", None):
            yield name == "platform", np.divide(end.axis, np.linalg.norm(end.axis)), np.sin([-end.swing, end.swing])


def keeps_limits(leg, joints, turn, solved=None):
    """Test all that the design file defines, for one rotation or one for each joint."""
    inputs, good, rods, frames = solved or solve_leg(leg, joints)
    if stops := getattr(leg, "motor_range", None):
        good &= (inputs - stops[0]) % (2 * np.pi) <= stops[1] - stops[0]
    if stops := getattr(leg, "slider_range", None):
        good &= (inputs >= stops[0]) & (inputs <= stops[1])
    for on_platform, axis, cosines in ball_limits(leg):
        cosine = (-rods * (turn @ axis) if on_platform else rods * (frames @ axis)).sum(axis=-1)
        good &= (cosine >= cosines[0]) & (cosine <= [*cosines, 2][1])
    return good


def reachable(design, points, turn):
    """Solve each leg for the ``(n, 3)`` points that the legs before it have left."""
    left = np.arange(len(points))
    for leg in design.legs:
        turns = turn if turn.ndim == 2 else turn[left]
        left = left[keeps_limits(leg, points[left] + turns @ np.subtract(leg.platform_point, design.tool_point), turns)]
    return np.isin(np.arange(len(points)), left, assume_unique=True)


def first_ball(query):
    """Return the centre and the radius of a sphere around all that the first leg lets the tool point reach."""
    leg = query.design.legs[0]
    arm = rotation(*query.tilt_torsion) @ np.subtract(leg.platform_point, query.design.tool_point)
    if hasattr(leg, "base_point"):
        return leg.base_point - arm, leg.length_range[1]
    if hasattr(leg, "rail_axis"):
        (low, high), axis = leg.slider_range or (-5 * leg.rod_length, 5 * leg.rod_length), np.array(leg.rail_axis)
        return leg.rail_origin + (low + high) / 2 * axis / np.linalg.norm(axis) - arm, leg.rod_length + (high - low) / 2
    return leg.motor_centre - arm, leg.crank_length + leg.rod_length


def chords(query, low, high, count=46368):
    """Return the feet, bottoms and tops of the chords of vertical lines on a Fibonacci lattice between two corners.

    Along a line, a leg's reach and each of its limits can end only at a root of a polynomial. Each chord is cut at all
    of those, and a part is kept if its middle is allowed, so none is too thin to be found.
    """
    design, turn, stride = query.design, rotation(*query.tilt_torsion), round(count * 0.6180339887)
    lines = np.arange(count, dtype=np.int64)
    lattice = np.column_stack([lines + 0.5, lines * stride % count + 0.5]) / count
    feet = np.column_stack([low[:2] + lattice * (high[:2] - low[:2]), np.zeros(count)])
    arms = [turn @ np.subtract(leg.platform_point, design.tool_point) for leg in design.legs]
    (_, _, level), reach = first_ball(query)
    reach *= 1.01
    bottom = level - reach if query.z_min is None else np.clip(query.z_min, level - reach, level + reach)
    bottoms, tops = np.full(count, bottom), np.full(count, level + reach)
    for limits in (False, True):
        for leg, arm in zip(design.legs, arms, strict=True):
            middles, halves = (tops + bottoms)[:, None] / 2, (tops - bottoms)[:, None] / 2
            joints = feet[:, None] + arm + (middles + halves * NODES)[..., None] * UP
            torus, *others = (boundaries if hasattr(leg, "motor_axis") else linear_boundaries)(leg, joints, turn)
            if limits and not others:
                continue
            ends = np.broadcast_to([-1, 1], (len(feet), 2))
            places = np.hstack([ends, *(roots(*each) for each in (others if limits else [torus]))])
            cuts = middles + halves * np.sort(np.clip(places, -1, 1), axis=1)
            line, part = np.nonzero(np.diff(cuts) > 0)
            feet, bottoms, tops = feet[line], cuts[line, part], cuts[line, part + 1]
            joints = feet + arm + np.outer((bottoms + tops) / 2, UP)
            good = keeps_limits(leg, joints, turn) if limits else solve_leg(leg, joints)[1]
            feet, bottoms, tops = feet[good], bottoms[good], tops[good]
    return feet, bottoms, tops


def boundaries(leg, joints, turn):
    """Yield the values and degrees of polynomials that are zero where the leg's reach ends, and then at its limits.

    The leg closes where ``u cos + v sin = w`` for its motor's angle. A cone's rim is another such equation, and the two
    have a common angle where their resultant is zero.
    """
    frame, crank, rod = crank_frame(leg, 0.0), leg.crank_length, leg.rod_length
    u, v, h = np.moveaxis((joints - leg.motor_centre) @ frame, -1, 0)
    w = (u * u + v * v + h * h + crank**2 - rod**2) / (2 * crank)

    def resultant(a, b, c):
        return (w * b - c * v) ** 2 + (u * c - a * w) ** 2 - (u * b - a * v) ** 2

    yield u * u + v * v - w * w, 4
    for end in leg.motor_range or ():
        yield u * np.cos(end) + v * np.sin(end) - w, 2
    for on_platform, axis, cosines in ball_limits(leg):
        x, y, z = turn @ axis @ frame if on_platform else axis
        for level in rod * np.array(cosines):
            if on_platform:
                yield resultant(x * crank, y * crank, level + x * u + y * v + z * h), 4
            else:
                yield resultant(x * u + y * v, x * v - y * u, level + x * crank - z * h), 6


def linear_boundaries(leg, joints, turn):
    """Do the same for a strut or a slider."""
    limits = [(-turn @ axis if on else axis, each) for on, axis, cosines in ball_limits(leg) for each in cosines]
    if hasattr(leg, "base_point"):
        square = ((joints - leg.base_point) ** 2).sum(axis=-1)
        yield (square - leg.length_range[0] ** 2) * (square - leg.length_range[1] ** 2), 4
        yield from ((((joints - leg.base_point) @ axis) ** 2 - cosine**2 * square, 2) for axis, cosine in limits)
        return
    along, offsets, rod = (
        np.divide(leg.rail_axis, np.linalg.norm(leg.rail_axis)),
        joints - leg.rail_origin,
        leg.rod_length,
    )
    yield (np.cross(offsets, along) ** 2).sum(axis=-1) - rod**2, 2
    for stop in leg.slider_range or ():
        yield ((offsets - stop * along) ** 2).sum(axis=-1) - rod**2, 2
    for axis, cosine in limits:  # the cone gives the slider's place, times its slope, and the rod must close there
        slope, place = axis @ along, offsets @ axis - rod * cosine
        yield ((slope * offsets - place[..., None] * along) ** 2).sum(axis=-1) - (slope * rod) ** 2, 2


def roots(values, degree):
    """Return numbers that include the roots from -1 to 1 of polynomials with ``(n, 7)`` values at `NODES`.

    They are the eigenvalues of the colleague matrix of each Chebyshev series, unless its constant outweighs the rest.
    """
    series = values @ np.linalg.pinv(chebyshev.chebvander(NODES, degree)).T
    sizes, found = np.abs(series).sum(axis=1), np.ones((len(values), degree))
    rows = np.flatnonzero(2 * np.abs(series[:, 0]) < 1.001 * sizes)
    leading = np.copysign(np.maximum(np.abs(series[rows, -1]), 1e-12 * sizes[rows]), series[rows, -1])
    colleagues = np.tile((np.eye(degree, k=1) + np.eye(degree, k=-1)) / 2, (len(rows), 1, 1))
    colleagues[:, 0, 1] = 1
    colleagues[:, -1] -= series[rows, :-1] / (2 * leading[:, None])
    eigenvalues = np.linalg.eigvals(colleagues)
    found[rows] = np.where(np.abs(eigenvalues.imag) < 0.05, eigenvalues.real, 1)  # rounding can part a double root
    return found


def volume_around(query, corners, count=46368):
    """Add the chords over the box around some points, with room to spare."""
    low, high = np.min(corners, axis=0), np.max(corners, axis=0)
    low, high = low - 0.1 * (high - low), high + 0.1 * (high - low)
    _, bottoms, tops = chords(query, low, high, count)
    return (tops - bottoms).sum() / count * np.prod(high[:2] - low[:2])


def volume(query, corners):
    """Do that over those points and all that a search of the first leg's whole reach finds."""
    centre, reach = first_ball(query)
    feet, *ends = chords(query, centre - reach, centre + reach, 4181)
    points = np.vstack([*(feet + np.outer(end, [0, 0, 1]) for end in ends), np.reshape(corners, (-1, 3))])
    count = 17711 if getattr(query.design.legs[0], "motor_axis", 0) and query.design.legs[0].limited else 46368
    return volume_around(query, points, count) if len(points) else 0.0
