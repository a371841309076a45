"""Where a four-bar's positions, velocities and accelerations are least and greatest over its travel."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..numerics.jets import Jet
from ..numerics.zeros import bracketed
from ..values import Floats
from .four_bar import FourBar, Posture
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
    folds = () if design.through_folds else design.relation.folds
    if design.turns:
        start = folds[0] if folds else low + 0.0123  # off the angles that symmetry makes stationary
        return list(pairwise([start, *folds[1:], start + high - low]))
    turns = [0.0] if design.slides[0] else [2 * math.pi * each for each in range(-3, 4)]
    return list(pairwise([low, *sorted(f + t for f in folds for t in turns if low < f + t < high), high]))


def extremes(design: FourBar, travel: Range, quantity: Quantity, order: int) -> Extremes:
    """Search a quantity that has at least a slope left when the posture has some order."""

    def at(inputs: Floats, term: int) -> Floats:
        return np.asarray(quantity(design.posture(inputs.ravel(), order)).terms[term].reshape(inputs.shape))

    def within(value: float) -> float:
        return travel[0] + (value - travel[0] + 1e-11) % (travel[1] - travel[0]) - 1e-11 if design.turns else value

    stationary, others = [], []
    for low, high in smooth_stretches(design, travel):
        places = low + (high - low) * np.array([1e-12, *_PLACES, 1 - 1e-12])
        values, slopes = quantity(design.posture(places, order)).terms[:2]
        flat = np.abs(slopes[1:-1]).max() * (high - low) < 1e-9 * max(np.abs(values[1:-1]).max(), 1e-3)
        changes = np.flatnonzero(np.diff(slopes[1:-1] > 0) & (not flat)) + 1
        starts, widths = places[changes, None], np.diff(places)[changes, None]
        found = (
            starts + widths * bracketed(lambda f, s=starts, w=widths: at(s + w * f, 1), len(starts), 4, 16)[:, None]
        )[:, 0]
        stationary += zip(map(within, found.tolist()), at(found, 0).tolist(), strict=True)
        for end, own, beside in ((low, values[0], values[1]), (high, values[-1], values[-2])):
            limit = not design.turns and end in travel
            unbounded = limit and abs(own) > 100 * max(abs(beside), 1e-3)
            others.append(
                (
                    within(end),
                    math.copysign(math.inf, own)
                    if unbounded
                    else float(at(np.array([end]), 0)[0] if limit and order == 1 else own),
                )
            )
    stationary.sort()
    lowest, highest = (pick(stationary + others, key=lambda pair: pair[1]) for pick in (min, max))
    return Extremes(lowest, highest, stationary)
