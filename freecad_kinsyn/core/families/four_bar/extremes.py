"""Where a four-bar's positions, velocities and accelerations are least and greatest over its travel."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...numerics.jets import Jet
from ...numerics.zeros import zeros_between
from ...values import Floats
from .design import FourBar, Posture
from .relation import Range

Quantity = Callable[[Posture], Jet]

_PLACES = (1 - np.cos(np.pi * np.arange(1, 720) / 720)) / 2


class Extremes(NamedTuple):
    """The least and the greatest value, each after its input, and the same for each `stationary` value.

    At a limit of the input a rate is infinite. At a fold, the values on both sides count.
    """

    lowest: tuple[float, float]
    highest: tuple[float, float]
    stationary: list[tuple[float, float]]


def smooth_stretches(design: FourBar, travel: Range) -> list[Range]:
    """Split a travel at the folds where the motion has a kink."""
    low, high = travel
    if design.is_cycle(travel):
        start = design.kinks[0] if design.kinks else low + 0.0123  # off the angles that symmetry makes stationary
        low, high = start, start + high - low
    return list(pairwise([low, *design.between(design.kinks, low + 1e-9, high - 1e-9), high]))


def samples(design: FourBar, stretch: Range) -> Floats:
    """Return rising inputs inside a stretch of the travel, close enough together that no swing lies between two."""
    low, high = stretch
    close = design.between(design.relation.close_samples, low + 1e-9, high - 1e-9)
    return np.union1d(low + (high - low) * _PLACES, close)


def extremes(design: FourBar, travel: Range, quantity: Quantity, order: int) -> Extremes:
    """Search a quantity that has at least a slope left when the posture has some order."""
    is_cycle = design.is_cycle(travel)

    def at(inputs: Floats) -> Floats:
        terms = quantity(design.posture(inputs.ravel(), order)).terms
        return np.reshape(terms[:2], (2, *inputs.shape))

    def within(value: float) -> float:
        return travel[0] + (value - travel[0] + 1e-11) % (travel[1] - travel[0]) - 1e-11 if is_cycle else value

    stationary: list[tuple[float, float]] = []
    others = []
    for low, high in smooth_stretches(design, travel):
        step = 1e-12 * (high - low)
        places = np.concatenate([[low + step], samples(design, (low, high)), [high - step]])
        values, slopes = at(places)
        if np.abs(slopes[1:-1]).max() * (high - low) < 1e-9 * max(np.abs(values[1:-1]).max(), 1e-3):
            others.append((within(low) if design.kinks else travel[0], float(np.median(values))))
            continue
        found = zeros_between(lambda inputs: at(inputs)[1], places[1:-1], slopes[1:-1], 4, 16)
        stationary += zip(map(within, found.tolist()), at(found)[0].tolist(), strict=True)
        besides = values[np.searchsorted(places, low + (high - low) * _PLACES[[0, -1]])]
        for end, own, beside in zip((low, high), values[[0, -1]], besides, strict=True):
            if not is_cycle and end in travel:
                unbounded = abs(own) > 100 * max(abs(beside), 1e-3) and order > 1
                own = math.copysign(math.inf, own) if unbounded else at(np.array(end))[0] if order == 1 else own
            others.append((within(end), float(own)))
    stationary.sort()
    lowest, highest = (pick(stationary + others, key=lambda pair: pair[1]) for pick in (min, max))
    return Extremes(lowest, highest, stationary)
