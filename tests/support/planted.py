"""Seeded poses that a known dyad guides, made with scipy's rotations and plain geometry."""

import numpy as np
from scipy.optimize import fsolve
from scipy.spatial.transform import Rotation

import freecad_kinsyn as kinsyn

TYPES = [("planar", "RR"), ("planar", "PR"), ("planar", "RP"), ("spherical", "RR")]
TYPES += [("spatial", "SS"), ("spatial", "ES"), ("spatial", "SE")]


def _unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def poses(rng, space, kind, scale=1.0, offset=0.0, spread=1.0, extra=0):
    """Return the rows of a table, and the dyad as a dict."""
    count = (7 if space == "spatial" else 5) + extra
    if space == "spherical":
        return _spherical(rng, count, spread)
    keep = np.array([1, 1, space == "spatial"])
    fixed, moving, normal, start = rng.normal(size=(4, 3)) * keep
    normal, length = _unit(normal), rng.uniform(0.5, 3)
    turns = spread * rng.normal(size=(count, 3)) + rng.normal(size=3)
    turns = Rotation.from_rotvec(turns if space == "spatial" else turns * [0, 0, 1])
    steps = start + spread * rng.normal(size=(count, 3)) * keep
    if kind[0] == kind[1]:
        steps = length * _unit(steps)
    else:
        steps -= np.outer(steps @ normal, normal)
        steps = steps if kind[0] in "PE" else turns.apply(steps)
    shift = offset * _unit(rng.normal(size=3) * keep)
    positions = scale * (fixed + steps - turns.apply(moving)) + shift
    dyad = {"type": kind, "fixed": scale * fixed + shift, "moving": scale * moving}
    dyad["direction"] = normal if space == "spatial" else np.cross([0, 0, 1], normal)
    if space == "spatial":
        return np.hstack([positions, turns.as_quat()]), dyad
    return np.column_stack([positions[:, :2], np.degrees(turns.as_rotvec()[:, 2])]), dyad


def _spherical(rng, count, spread):
    fixed, moving = _unit(rng.normal(size=(2, 3)))
    first, second = rng.uniform(0, 6, (2, 1)) + spread * rng.normal(size=(2, count))
    turns = Rotation.from_rotvec(np.outer(first, fixed)) * Rotation.from_rotvec(np.outer(second, moving))
    return turns.as_quat(), {"type": "RR", "fixed": fixed, "moving": moving}


def leg_gap(kind, fixed, moving, size, position, rotation):
    """Return by how much a platform's leg is open. Its `size` is a rod's length or a plane's unit normal."""
    step = position + rotation @ moving - fixed
    return np.linalg.norm(step) - size if kind == "SS" else step @ (size if kind == "ES" else rotation @ size)


def platform_poses(rng, kinds):
    """Return seven poses of a platform with five legs of some kinds, found by turning it about z; and those legs."""
    legs = []
    for index, kind in enumerate(kinds):
        moving = 60 * np.array([np.cos(1.257 * index), np.sin(1.257 * index), 0]) + 12 * rng.normal(size=3)
        along = _unit(np.array([0, 0, 1]) + 0.6 * rng.normal(size=3))
        length = rng.uniform(90, 130)
        legs.append((kind, moving - length * along, moving, length) if kind == "SS" else (kind, moving, moving, along))

    def gaps(free, twist):
        return [leg_gap(*leg, 50 * free[:3], Rotation.from_rotvec([*free[3:], twist]).as_matrix()) for leg in legs]

    free, rows = np.zeros(5), []
    for twist in np.linspace(0, 0.6, 13):
        free = fsolve(gaps, free + 1e-3, twist, xtol=1e-13, full_output=True)[0]
        assert np.abs(gaps(free, twist)).max() < 1e-10, "it stops turning"
        rows.append([*50 * free[:3], *Rotation.from_rotvec([*free[3:], twist]).as_quat()])
    return np.array(rows[::2]), legs


def coupler_poses(design, inputs):
    """Return the rows of a table for a body that a planar four-bar carries."""
    sweep = kinsyn.sweep_four_bar(design, inputs)
    return np.column_stack([sweep.point((20, 30)).value[:, :2], sweep.coupler.value + 25])


def gap(found, dyad, scale=1.0):
    """Return how far a dyad is from the planted one, as a share of the scale."""
    if found.type != dyad["type"]:
        return np.inf
    if found.angle is not None:
        return max(np.linalg.norm(np.cross(getattr(found, end), dyad[end])) for end in ("fixed", "moving"))
    gaps = []
    for letter, end in zip(found.type, ("fixed", "moving"), strict=True):
        step = (getattr(found, end) - dyad[end]) / scale
        if letter in "PE":
            gaps.append(np.linalg.norm(np.cross(found.direction, dyad["direction"])))
            step = np.cross(step, dyad["direction"]) if letter == "P" else step @ dyad["direction"]
        gaps.append(np.linalg.norm(step))
    return max(gaps)
