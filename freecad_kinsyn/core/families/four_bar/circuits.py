"""The closed loops that a four-bar can move through without being taken apart, and the curves that it traces."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...errors import CheckError
from ...numerics.plane.curves import hermite
from ...numerics.solids.splines import Spline
from ...values import Floats, Triple, dot
from .design import FourBar, Posture, as_vectors

TRACED = 1e-7
"""Of the size: how near a spline stays to a coupler curve."""

# The rate by the input is infinite at a limit. However often a span is halved, a limit stays a third of the way along.
_FIRST_KNOTS = (np.arange(25) + 1 / 3) / 24
_ROUNDING = 1e-14  # of the travel: how far an input may be from where it is meant to be


@dataclass(frozen=True)
class Circuit:
    """The input turns from `low` to `high` or, if it `rocks`, goes there in one branch and back in the other."""

    design: FourBar
    low: float
    high: float
    rocks: bool
    sign: float = 1.0

    def at(self, places: Floats, order: int = 0) -> tuple[Posture, Floats, Floats]:
        """Return the posture at places from 0 to 1 around it, the inputs there, and the rates of those."""
        width = self.high - self.low
        if not self.rocks:
            inputs = self.low + width * places
            return self.design.posture(inputs, order, self.sign), inputs, np.full(len(places), width)
        sines, inputs = np.sin(2 * np.pi * places), self.low + width * np.sin(np.pi * places) ** 2
        return self.design.posture(inputs, order, np.where(sines < 0, -1.0, 1.0)), inputs, np.pi * width * sines

    def trace(self, point: Triple) -> Spline:
        """Return the closed curve of a point of the coupler, as a cubic spline."""

        def state(places: Floats) -> tuple[Floats, Floats]:
            posture, _, rates = self.at(places, 1)
            position, slope = map(as_vectors, posture.point(point).terms)
            return position, slope * rates[:, None]

        def miss(guesses: Floats, places: Floats) -> Floats:
            """Measure across the curve in full, but along it only what the input's rounding does not explain."""
            position, slope = map(as_vectors, self.at(places, 1)[0].point(point).terms)
            offsets, slack = guesses - position, _ROUNDING * (self.high - self.low)
            slips = np.clip(dot(offsets, slope) / (dot(slope, slope) + 1e-300), -slack, slack)
            return np.asarray(np.linalg.norm(offsets - slips[:, None] * slope, axis=1))

        knots, tolerance = _FIRST_KNOTS, TRACED * max(self.design.size, math.hypot(*point))
        for _ in range(40):
            (points, rates), widths = state(knots), np.diff(knots)[:, None]
            ends = points[:-1], points[1:], widths * rates[:-1], widths * rates[1:]
            misses = [miss(hermite(*ends, np.array(f))[0], knots[:-1] + f * widths[:, 0]) for f in (0.25, 0.5, 0.75)]
            if not (rough := np.max(misses, axis=0) > 0.8 * tolerance).any():
                points[-1] = points[0]
                return Spline(knots, np.stack([ends[0], ends[0] + ends[2] / 3, ends[1] - ends[3] / 3, ends[1]], axis=1))
            if len(knots) > 20_000:
                break
            knots = np.sort(np.append(knots, (knots[:-1] + widths[:, 0] / 2)[rough]))
        raise CheckError("the coupler curve could not be followed; the linkage is too near to folding")


def circuits(design: FourBar) -> list[Circuit]:
    """Return them all. Each goes smoothly through any fold."""
    relation = design.relation
    if not design.turns:
        return [Circuit(design, low, high, True) for low, high in relation.ranges]
    if len(relation.folds) % 2:
        return [Circuit(design, 0.0, 4 * math.pi, False)]
    return [Circuit(design, 0.0, 2 * math.pi, False, sign) for sign in (1.0, -1.0)[: 2 - relation.single]]


def own_circuits(design: FourBar, value: float) -> tuple[Circuit, ...]:
    """Return those that the design moves on from an input: two, if keeping its branch at a fold changes them."""
    found, low = circuits(design), design.travel(value)[0]
    if not design.turns:
        turn = math.inf if design.slides[0] else math.tau
        return tuple(each for each in found if abs(math.remainder(each.low - low, turn)) < 1e-9)
    signs = set(np.ravel(design.signs(np.linspace(0.01, 6.27, 360))).tolist())
    return tuple(each for each in found if len(found) == 1 or each.sign in signs)
