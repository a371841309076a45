"""The worst of some loads: the joint with the greatest force, and the rating that a motor comes nearest to."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...model.mates import Freedom
from ...values import Floats
from .motors import Motor
from .results import Loads

WITHIN, EXCEEDED, UNKNOWN, NOT_RATED = "within ratings", "exceeded", "unknown", "not rated"


class JointPeak(NamedTuple):
    """The greatest `force` in N, the name of the `joint` that has it, and the `row` from 0."""

    force: float
    joint: str
    row: int


class RatingPeak(NamedTuple):
    """The `share` of a `rating` that a `motor` takes at a `row`. Both count from 0."""

    share: float
    rating: str
    motor: int
    row: int


def joint_forces(loads: Loads) -> dict[str, Floats]:
    """Return by name the ``(n,)`` sizes of the forces of the joints that move."""
    columns = zip(loads.joints.items(), loads.joint_loads.T, strict=True)
    return {name: sizes for (name, mate), sizes in columns if mate.freedom is not Freedom.NONE}


def greatest_joint_force(loads: Loads) -> JointPeak | None:
    """Return None if the force of any joint is unknown anywhere, since that might be the greatest."""
    sizes = np.array(list((forces := joint_forces(loads)).values()))
    if not np.isfinite(loads.peak(sizes.T)).all():
        return None
    joint, row = _first_greatest(sizes)
    return JointPeak(float(sizes[joint, row]), list(forces)[joint], row)


def peak_shaking(loads: Loads) -> float:
    """Return the greatest shaking force in N, or NaN."""
    return float(loads.peak(np.linalg.norm(loads.shaking[:, :3], axis=1)))


def worst_demand(loads: Loads) -> RatingPeak | None:
    """Return the greatest share of any rating, among the rows that have one."""
    names = [(rating, motor) for motor, own in enumerate(loads.demands) for rating in own]
    shares = np.array([loads.demands[motor][rating] for rating, motor in names])
    if not np.isfinite(shares).any():
        return None
    index, row = _first_greatest(np.nan_to_num(shares, nan=-1))
    return RatingPeak(float(shares[index, row]), *names[index], row)


def verdict_of(loads: Loads) -> str:
    """One row is enough to exceed a rating, but all must be known to be within it."""
    if not any(loads.demands):
        return NOT_RATED
    if (worst := worst_demand(loads)) and worst.share > 1:
        return EXCEEDED
    return WITHIN if np.isfinite(loads.peak(loads.efforts)).all() else UNKNOWN


def rated_area(motor: Motor, furthest: tuple[float, float]) -> Floats:
    """Return ``(3, m)`` speeds of a motor's joint, and the most effort there in driving and in braking.

    Speeds are in rad/s or mm/s. `furthest` is a speed and an effort that stand in for ratings that the motor lacks.
    """
    shares = np.linspace(0, 1, 101)
    peak, stall = (motor.ratio * (each or np.inf) for each in (motor.peak, motor.stall))
    braking = min(peak, stall) if motor.peak or motor.stall else furthest[1]
    driving = np.minimum(braking, stall * (1 - shares)) if motor.stall else np.full_like(shares, braking)
    speeds = shares * (motor.speed / motor.ratio if motor.speed else furthest[0])
    return np.array([speeds, driving, np.full_like(shares, -braking)])


def _first_greatest(values: Floats) -> tuple[int, int]:
    """Return the row and the column of the first entry that only rounding parts from the greatest."""
    row, column = np.argwhere(values >= values.max() * (1 - 1e-9))[0].tolist()
    return row, column
