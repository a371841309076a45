"""Find compact legs that contain a motion, and that together keep clear of Type 2 singularities.

A leg keeps its chain and its platform point. Once its base point, the directions of its rails and its branch are
chosen, its lengths and limits follow from the motion. Those choices are searched, from fixed seeds.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError, NoAnswerError
from ..families.planar.design import LEG_COUNT
from ..families.planar.leg import PlanarLeg, Range
from ..model.spline_motion import SplineMotion
from ..numerics.plane.points import as_points, heading, wedge
from ..numerics.profiles import Profile
from ..values import Floats, as_integers, cross, dot
from .containment import stance_at, unit_wrenches

Span = Callable[[Callable[[Floats], Floats]], Range]
"""Gives the lowest and the highest value along the motion of a function of poses."""

_CLEAR = math.sin(math.radians(20))  # the least that links and rails stay from lying in line
_STIFF = 0.8  # the determinant of unit wrenches that is good enough; three tangents to a circle have 2.6
_FIRST, _ROUNDS, _EACH_ROUND = 240, 5, 40


class _Option(NamedTuple):
    leg: PlanarLeg
    size: float
    wrenches: Floats


def leg_places(numbers: Any, name: str) -> list[int]:
    """Return a caller's numbers of legs as places, from 0."""
    whole = as_integers(numbers, name)
    if others := [number for number in whole if not 1 <= number <= LEG_COUNT]:
        raise InputError(f"{name}: expected 1 to {LEG_COUNT}, got {others[0]}")
    return [number - 1 for number in whole]


def fit_legs(
    legs: Sequence[PlanarLeg], which: Iterable[int], motion: SplineMotion, margin: float | None
) -> tuple[PlanarLeg, ...]:
    """Return the legs with those at some places, from 0, fitted. Each clears its bounds by `margin` or more.

    Without a margin, it is a tenth of the way that the origin goes or of the platform's radius, whichever is more.
    """
    poses = motion.at(np.interp(np.linspace(0, 1, 80), np.linspace(0, 1, len(motion.samples)), motion.samples))
    radius = math.sqrt(np.mean([np.square(leg.platform).sum() for leg in legs])) or motion.size or 1.0
    margin = margin or max(motion.size, radius) / 10
    scale, random, which = motion.size + radius + margin, np.random.RandomState(0), sorted(set(which))

    def sampled(function: Callable[[Floats], Floats]) -> Range:
        values = function(poses)
        return values.min(), values.max()

    def exact(function: Callable[[Floats], Floats]) -> Range:
        profile = Profile.of(lambda times: function(motion.at(times)), motion.samples)
        return profile.lowest, profile.highest

    def options(tries: Iterable[PlanarLeg]) -> list[_Option]:
        sized = filter(None, (_sized(leg, sampled, margin) for leg in tries))
        return [_Option(leg, size / scale, unit_wrenches(leg, stance_at(leg, poses), radius)) for leg, size in sized]

    pools = [[_Option(leg, 0.0, unit_wrenches(leg, stance_at(leg, poses), radius))] for leg in legs]
    for index in which:
        middle = (as_points(poses) + heading(poses[:, 2]) * complex(*legs[index].platform)).mean()
        pools[index] = options(_scattered(legs[index], middle, scale, random) for _ in range(_FIRST))
        if not pools[index]:
            raise NoAnswerError(f"leg {index + 1}: no {legs[index].joints} chain can follow a motion that turns so far")
    best = min((_descend(pools, random) for _ in range(12)), key=_cost)
    for spread in 0.25 * 0.6 ** np.arange(_ROUNDS):
        for index in which:
            nudged = (_nudged(best[index].leg, spread * scale, spread * 2, random) for _ in range(_EACH_ROUND))
            best = _with_best(best, index, [best[index], *options(nudged)])
    fitted = [_sized(each.leg, exact, margin, strict=False) if k in which else None for k, each in enumerate(best)]
    return tuple(found[0] if found else leg for found, leg in zip(fitted, legs, strict=True))


def _scattered(leg: PlanarLeg, middle: complex, scale: float, random: Any) -> PlanarLeg:
    base = middle + scale * random.uniform(0.1, 1.3) * heading(random.uniform(0, math.tau))
    return _nudged(replace(leg, base=(base.real, base.imag), branch=random.choice([1, -1])), 0, 10, random)


def _nudged(leg: PlanarLeg, distance: float, angle: float, random: Any) -> PlanarLeg:
    rails = [key for key, letter in (("base_angle", leg.joints[0]), ("platform_angle", leg.joints[2])) if letter == "P"]
    turns: Any = {key: math.remainder(getattr(leg, key) + angle * random.normal(), math.tau) for key in rails}
    return replace(leg, base=tuple(leg.base + distance * random.normal(size=2)), **turns)


def _sized(leg: PlanarLeg, span: Span, margin: float, strict: bool = True) -> tuple[PlanarLeg, float] | None:
    """Return a leg with the least lengths and travels, and its size; or None if, `strict`ly, it comes near a fold."""

    def of(function: Callable[[Any, Any], Floats]) -> Range:
        return span(lambda poses: function(*leg.stance(as_points(poses), poses[..., 2])[1:3]))

    (near, far), rail, clear = of(lambda reach, _: np.abs(reach)), leg.geometry.near, True
    lengths: tuple[float, ...] = ()
    if leg.joints == "RRR":
        whole = max(far + margin, far / math.sqrt(1 - _CLEAR**2))
        lengths, clear = (whole / 2, whole / 2), near >= max(margin, _CLEAR * whole) * 1.01
    elif leg.joints == "RPR":
        clear = near >= max(abs(leg.offset) + 2 * margin, _CLEAR * far)
    elif leg.lengths:
        side = max(map(abs, of(lambda reach, far: wedge(rail if leg.joints == "PRR" else far, reach))))
        lengths = (max(side + margin, side / math.sqrt(1 - _CLEAR**2)),)
    elif leg.joints == "PRP":
        low, high = of(lambda _, far: wedge(rail, far))
        clear = max(low, -high) >= _CLEAR
    if strict and not clear:
        return None
    free = replace(leg, lengths=lengths, ranges=(None, None, None))
    travels = [
        span(lambda poses, joint=joint: free.values(stance_at(free, poses))[..., joint]) if letter == "P" else None  # type: ignore[misc]
        for joint, letter in enumerate(leg.joints)
    ]
    ranges = tuple(each and (each[0] - margin, each[1] + margin) for each in travels)
    rails = sum(max(high, 0) - min(low, 0) for low, high in filter(None, ranges))
    return replace(free, ranges=ranges), sum(lengths) + rails + far / 4


def _costs(sizes: Any, determinants: Floats) -> Any:
    least = np.maximum(determinants.min(axis=-1), -determinants.max(axis=-1))
    return sizes + 12 * np.maximum(1 - least / _STIFF, 0) ** 2 + 20 * (least <= 0)


def _cost(chosen: Sequence[_Option]) -> float:
    first, second, third = (each.wrenches for each in chosen)
    return float(_costs(sum(each.size for each in chosen), dot(cross(first, second), third)))


def _with_best(chosen: Sequence[_Option], index: int, pool: Sequence[_Option]) -> list[_Option]:
    """Put in the leg of a pool that goes best with the other two."""
    others = cross(*(each.wrenches for k, each in enumerate(chosen) if k != index))
    costs = _costs(np.array([each.size for each in pool]), dot(np.array([each.wrenches for each in pool]), others))
    return [pool[costs.argmin()] if k == index else each for k, each in enumerate(chosen)]


def _descend(pools: Sequence[Sequence[_Option]], random: Any) -> list[_Option]:
    chosen = [pool[random.randint(len(pool))] for pool in pools]
    for index in [0, 1, 2] * 3:
        chosen = _with_best(chosen, index, pools[index])
    return chosen
