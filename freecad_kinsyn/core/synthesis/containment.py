"""Whether a planar manipulator can follow a motion: each leg within its bounds, and no Type 2 singularity."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ..families.planar.design import PlanarDesign
from ..families.planar.kinematics import SLACK, degrees_per_unit, inverse_kinematics
from ..families.planar.leg import PlanarLeg, Range, Stance
from ..families.planar.velocity import SINGULAR, PlanarVelocities
from ..model.spline_motion import SplineMotion
from ..numerics.graph import runs
from ..numerics.plane.points import as_points, wedge
from ..numerics.profiles import Profile
from ..values import Floats, cross, dot


class Violation(NamedTuple):
    """From `start` to `stop`, the leg of this number cannot follow. The `cause` says why."""

    leg: int
    start: float
    stop: float
    cause: str


class MotionCheck(NamedTuple):
    """What a manipulator makes of a motion.

    Attributes
    ----------
    violations
        By leg, and then by time.
    singular_times
        At which it meets a Type 2 singularity, while all its legs close.
    conditioning
        The least along the motion, or zero if there is either of those.
    needed
        For each leg and joint, its lowest and highest value in degrees or millimetres.
    """

    violations: tuple[Violation, ...]
    singular_times: tuple[float, ...]
    conditioning: float
    needed: tuple[tuple[Range, ...], ...]

    @property
    def good(self) -> bool:
        """Whether the whole motion can be driven."""
        return not self.violations and not self.singular_times


def stance_at(leg: PlanarLeg, poses: Floats) -> Stance:
    """Return how a leg stands at ``(..., 3)`` poses, or comes nearest to."""
    return leg.solve(as_points(poses), poses[..., 2], leg.branch, 0)[0]


def unit_wrenches(leg: PlanarLeg, stance: Stance, radius: float) -> Floats:
    """Return a leg's wrenches as pure numbers, with a force of length one unless it passes on only a moment."""
    wrenches = leg.wrench(stance) / [1, 1, radius]
    part = wrenches[..., 2:] if leg.passive == "PP" else wrenches[..., :2]
    return np.asarray(wrenches / (np.linalg.norm(part, axis=-1, keepdims=True) + 1e-300))


def check_motion(design: PlanarDesign, motion: SplineMotion) -> MotionCheck:
    """Check a manipulator in its own working mode."""
    found = [_violations(number, leg, motion, design.size) for number, leg in enumerate(design.legs, start=1)]
    violations = tuple(each for leg in found for each in sorted(leg))
    singular = _singular_times(design, motion)

    def conditioning(times: Floats) -> Floats:
        return PlanarVelocities.at(design, inverse_kinematics(design, motion.at(times)).stances).conditioning

    least = 0.0 if violations or singular else Profile.of(conditioning, motion.samples).lowest
    needed = tuple(
        tuple(
            (scale * low, scale * high) for scale, (low, high) in zip(scales, joint_extremes(leg, motion), strict=True)
        )
        for leg, scales in zip(design.legs, degrees_per_unit(design).tolist(), strict=True)
    )
    return MotionCheck(violations, singular, least, needed)


def joint_extremes(leg: PlanarLeg, motion: SplineMotion) -> list[Range]:
    """Return the lowest and the highest value of each joint. An angle runs on through whole turns."""
    sampled = leg.values(stance_at(leg, motion.at(motion.samples)))

    def value(joint: int, guide: Floats | None, times: Floats) -> Floats:
        values = leg.values(stance_at(leg, motion.at(times)))[..., joint]
        if guide is None:
            return values
        return values + 2 * np.pi * np.round((np.interp(times, motion.samples, guide) - values) / (2 * np.pi))

    guides = [
        np.unwrap(column) if letter == "R" else None for letter, column in zip(leg.joints, sampled.T, strict=True)
    ]
    profiles = (Profile.of(partial(value, *each), motion.samples) for each in enumerate(guides))
    return [(each.lowest, each.highest) for each in profiles]


def _violations(number: int, leg: PlanarLeg, motion: SplineMotion, size: float) -> list[Violation]:
    def closure(stance: Stance) -> Floats:
        normal, height = leg.geometry.closure(stance.reach, stance.far)
        return np.asarray(np.abs(normal) - np.abs(height) + SLACK * size)

    def room(joint: int, limit: float, sense: int, stance: Stance) -> Floats:
        slack = SLACK * (1 if leg.joints[joint] == "R" else size)
        return np.where(closure(stance) < 0, 1.0, sense * (leg.values(stance)[..., joint] - limit) + slack)

    def along(margin: Callable[[Stance], Floats]) -> Profile:
        return Profile.of(lambda times: margin(stance_at(leg, motion.at(times))), motion.samples)

    margins: dict[str, Callable[[Stance], Floats]] = {"it cannot reach": closure} if leg.geometry.BRANCHES[1:] else {}
    for joint, limits in enumerate(leg.ranges):
        for limit, sense, word in zip(limits or (), (1, -1), ("lower", "upper"), strict=False):
            margins[f"joint {joint + 1} is past its {word} limit"] = partial(room, joint, limit, sense)
    found = [Violation(number, *span, cause) for cause, margin in margins.items() for span in along(margin).negative()]
    if leg.joints == "PRP":
        times = _zeros_and_touches(along(lambda stance: wedge(leg.geometry.near, stance.far)))
        found += [Violation(number, time, time, "its slides are parallel") for time in times]
    return found


def _singular_times(design: PlanarDesign, motion: SplineMotion) -> tuple[float, ...]:
    def determinants(times: Floats) -> Floats:
        poses = motion.at(times)
        first, second, third = (unit_wrenches(leg, stance_at(leg, poses), design.radius) for leg in design.legs)
        return dot(cross(first, second), third)

    times = np.array(_zeros_and_touches(Profile.of(determinants, motion.samples)))
    return tuple(times[inverse_kinematics(design, motion.at(times)).closes.all(axis=1)].tolist())


def _zeros_and_touches(profile: Profile) -> list[float]:
    """Return one time for each run of samples that is zero within rounding, and for each other change of sign."""
    places, sizes = profile.places, np.abs(profile.values)
    near = runs(sizes < SINGULAR)
    spans = [(places[max(run[0] - 1, 0)], places[min(run[-1] + 1, len(places) - 1)]) for run in near]
    crossings = [time for time in profile.zeros().tolist() if not any(low <= time <= high for low, high in spans)]
    return sorted(crossings + [float(places[run[sizes[run].argmin()]]) for run in near])
