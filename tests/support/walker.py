"""Walk a planar body round the circuit that two dyads allow, with nothing of KinSyn's linkages."""

import numpy as np


def _terms(dyad, pose):
    """Return a dyad's residual and its input at a pose."""
    turn, fixed, moving = np.exp(1j * pose[2]), complex(*dyad.fixed[:2]), complex(*dyad.moving[:2])
    gap = complex(pose[0], pose[1]) + turn * moving - fixed
    if dyad.type == "RR":
        return abs(gap) - dyad.length, gap
    along = complex(*dyad.direction[:2]) * (turn if dyad.type == "RP" else 1)
    return (gap / along).imag, turn if dyad.type == "RP" else np.exp((gap / along).real / 1e3)


def verdict(dyads, poses, step=0.02):
    """Return "circuit", "branch", "order" or "" for poses of order one, with the first dyad driven."""

    def residuals(pose):
        return np.array([_terms(each, pose)[0] for each in dyads])

    def slopes(pose):
        return np.transpose([residuals(pose + d) - residuals(pose - d) for d in 1e-6 * np.eye(3)]) / 2e-6

    def gaps(points, pose):
        return np.hypot(
            np.linalg.norm(points[..., :2] - pose[:2], axis=-1), np.angle(np.exp(1j * (points[..., 2] - pose[2])))
        )

    path = [poses[0]]
    while len(path) < 10 or gaps(path[-1], poses[0]) > 0.6 * step:
        tangent = np.cross(*(matrix := slopes(path[-1])))
        pose = path[-1] + step * tangent / np.linalg.norm(tangent)
        for _ in range(2):
            pose = pose - np.linalg.pinv(matrix) @ residuals(pose)
        path.append(pose)
        assert len(path) < 20_000
    path = np.array(path)
    if max(gaps(path, pose).min() for pose in poses) > step:
        return "circuit"
    places = np.array([gaps(path[:-1], pose).argmin() for pose in poses])
    inputs = np.array([_terms(dyads[0], pose)[1] for pose in path[:-1]])
    rates = np.roll(inputs, -1) / inputs
    rising = (np.log(rates.real) if dyads[0].type == "PR" else np.angle(rates)) > 0
    turns = np.flatnonzero(rising != np.roll(rising, 1))
    if len(turns):
        if len({np.searchsorted(turns, place, side="right") % len(turns) for place in places}) > 1:
            return "branch"
        places = (places - turns[0]) % len(inputs)
        return "" if len(set(np.sign(np.diff(places)))) == 1 else "order"
    return "" if len(set(np.sign(np.diff(places[1:])))) == 1 else "order"
