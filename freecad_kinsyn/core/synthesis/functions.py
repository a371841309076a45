"""Four-bars whose output angle is a wanted function of their input angle (Hayes 6.5.4.1).

The input-output equations of the planar, the spherical and the RSSR linkage are each linear in some ratios of their
dimensions, as Freudenstein's is. What is left of that equation at a wanted pair of angles is the *design error*. By
how much the output misses its wanted angle is the *structural error*.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..errors import InputError, NoAnswerError
from ..families.four_bar.design import FourBar
from ..model.rotations import wrap_angle
from ..numerics.bspline import BSpline
from ..numerics.fitting import least_squares
from ..tables import Contents, Table
from ..values import Booleans, Floats, even_sample
from .candidates import Defect, circuit_defect
from .driving import in_branch, into_travel, worst_transmission
from .freudenstein import Equation

PAIRS = Contents(
    "pairs",
    (("input", "output"),),
    dict.fromkeys(("in", "input angle", "input_angle", "theta1", "θ1"), "input")
    | dict.fromkeys(("out", "output angle", "output_angle", "theta4", "θ4"), "output"),
    timed=False,
)

_MOST_KNOTS = 500
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


class Method(Enum):
    """Where the error counts: at the pairs, over their whole range, or nowhere but at Chebyshev's points of it."""

    PAIRS = "Pairs"
    CONTINUOUS = "Continuous"
    PRECISION_POINTS = "Precision points"


class Goal(Enum):
    """Which error is made least."""

    DESIGN = "Design error"
    STRUCTURAL = "Structural error"


class Wanted(NamedTuple):
    """``(n,)`` `inputs` and `outputs`, and the `curve` through them if they are samples of a function."""

    inputs: Floats
    outputs: Floats
    curve: Callable[[Floats], Floats] | None = None

    @classmethod
    def of(cls, table: Table, method: Method) -> Wanted:
        """Take the pairs of a table, whose angles may wrap round, as from 355 to 10 degrees."""
        written, outputs = np.radians(table.numbers.T)
        inputs = _without_wraps(written)
        if method is Method.PAIRS or len(inputs) < 2:
            return cls(inputs, outputs)
        sense = math.copysign(1, inputs[-1] - inputs[0])
        if len(back := np.flatnonzero(sense * np.diff(inputs) <= 0)):
            raise table.fault(back[0] + 1, ("input",), "expected a function, whose inputs only rise or only fall")
        rows = even_sample(len(inputs), _MOST_KNOTS)
        spline = BSpline.through(sense * inputs[rows], np.unwrap(outputs)[rows, None])
        return cls(inputs, outputs, lambda at: spline.at(sense * at)[..., 0])


def _one_way(inputs: Floats) -> bool:
    """Tell whether inputs never turn back."""
    steps = np.diff(inputs)
    return bool((steps >= 0).all() or (steps <= 0).all())


def _without_wraps(written: Floats) -> Floats:
    """Return the angles that the input passes through, starting from the first as it is written.

    They run one way if they can: as they are written, or else by the short way from each to the next.
    Pairs in no order lie on the shortest arc that holds them all.
    """
    for inputs in (written, np.unwrap(written)):
        if _one_way(inputs):
            return inputs
    around = np.sort(written % math.tau)
    gaps = np.diff(around, append=around[0] + math.tau)
    if np.ptp(written) < math.tau - gaps.max() + 1e-9:
        return written
    turns = np.floor((written - around[gaps.argmax()] - gaps.max() / 2) / math.tau)
    return np.asarray(written - math.tau * (turns - turns[0]))


class Errors(NamedTuple):
    """A function generator at some inputs, in degrees. The last two mean nothing where it is not `reachable`."""

    inputs: Floats
    wanted: Floats
    design_error: Floats
    reachable: Booleans
    structural_error: Floats
    generated: Floats


@dataclass(frozen=True, eq=False)
class Generator:
    """A four-bar for a function.

    Attributes
    ----------
    design
        At home at the first input.
    ratios
        Those of its input-output equation.
    shifts
        What to add to the function's input and output to have the links' angles: 180 degrees where a link points
        away from its angle, and otherwise zero.
    defects
        None of them, if it can be driven through the whole range.
    turns
        The input link's angle at each pair, in radians.
    """

    design: FourBar
    ratios: Floats
    shifts: tuple[float, float]
    defects: tuple[Defect, ...]
    turns: Floats
    _equation: Equation
    _wanted: Wanted

    @cached_property
    def errors(self) -> Errors:
        """At the pairs or, for a function, at 721 inputs over its range."""
        (inputs, outputs, curve), turns = self._wanted, self.turns
        if curve:
            inputs, turns = (np.linspace(each[0], each[-1], 721) for each in (inputs, turns))
            outputs = curve(inputs)
        posture = self.design.posture(turns)
        misses = wrap_angle(posture.output.value - math.radians(self.shifts[1]) - outputs)
        residuals = self._equation.residuals(self.ratios, inputs, outputs)
        first, second, third, fourth = np.degrees([inputs, outputs, misses, outputs + misses])
        return Errors(first, second, residuals, posture.reachable, third, fourth)

    @property
    def design_error(self) -> float:
        """Its root mean square."""
        return float(np.sqrt(np.mean(self.errors.design_error**2)))

    @property
    def structural_error(self) -> tuple[float, float]:
        """The largest and the root mean square, in degrees. Out of reach, it is that of the nearest posture."""
        misses = self.errors.structural_error
        return float(np.abs(misses).max()), float(np.sqrt(np.mean(misses**2)))

    @property
    def transmission(self) -> float:
        """The least transmission angle over the range, up to 90 degrees."""
        return 0.0 if self.defects else worst_transmission(self.design, self.turns)


def generate(equation: Equation, wanted: Wanted, method: Method, goal: Goal) -> Generator:
    """Return the linkage with the least design error or, going on from that, the least structural error.

    If that is not real or has a defect, and the angle between the shafts is free, steps of that angle are tried.
    """
    if (count := len(wanted.inputs)) < 3:
        raise InputError(f"too few pairs: expected at least 3, got {count}")
    if method is Method.PAIRS:
        _check_distinct(wanted.inputs)
        equation = equation.for_pairs(count)
    spare = method is not Method.PAIRS or count > equation.unknowns
    tried = []
    for each in (equation, *equation.fallbacks() * spare):
        inputs, outputs, weights = _nodes(wanted, method, each.unknowns)
        ratios = each.fitted(inputs, outputs, weights)
        if goal is Goal.STRUCTURAL and len(inputs) > each.unknowns:
            ratios = _refined(each, ratios, inputs, outputs, weights)
        try:
            tried.append(_driven(each, ratios, wanted))
        except InputError as error:
            reason = f"no real linkage generates these angles: {error}"
        if each is equation and tried and not tried[0].defects:
            break
    if not tried:
        raise NoAnswerError(reason)
    return min(tried, key=lambda each: (len(each.defects), each.structural_error[1]))


def _check_distinct(inputs: Floats) -> None:
    if len(inputs) <= 6:
        firsts = (np.abs(wrap_angle(inputs[:, None] - inputs)) < 1e-9).argmax(axis=1)
        if len(repeats := np.flatnonzero(firsts < np.arange(len(inputs)))):
            raise InputError(f"pair {repeats[0] + 1} is repeated: it has the input of pair {firsts[repeats[0]] + 1}")


def _nodes(wanted: Wanted, method: Method, unknowns: int) -> tuple[Floats, Floats, Floats]:
    """Return the inputs and outputs at which the error counts, and the square roots of their weights."""
    if wanted.curve is None:
        return wanted.inputs, wanted.outputs, np.ones(len(wanted.inputs))
    if method is Method.PRECISION_POINTS:
        shares, weights = (1 - np.cos(np.pi * (np.arange(unknowns) + 0.5) / unknowns)) / 2, np.ones(unknowns)
    else:
        shares, weights = (np.arange(64)[:, None] + (_NODES + 1) / 2).ravel() / 64, np.tile(np.sqrt(_WEIGHTS), 64)
    inputs = wanted.inputs[0] + shares * (wanted.inputs[-1] - wanted.inputs[0])
    return inputs, wanted.curve(inputs), weights


def _refined(equation: Equation, start: Floats, inputs: Floats, outputs: Floats, weights: Floats) -> Floats:
    """Lower the structural error, without leaving the linkages that are real and reach every input."""
    sense = math.copysign(1, equation.output_slopes(start, inputs, outputs).sum())

    def residuals(ratios: Floats) -> tuple[Floats, Floats]:
        generated, reached = equation.outputs(ratios, inputs, sense)
        slopes = equation.output_slopes(ratios, inputs, generated)[:, None]
        gradients = -equation.terms(inputs, generated)[0] / np.where(np.abs(slopes) < 1e-9, 1e-9, slopes)
        misses = wrap_angle(generated - outputs) if reached.all() else np.full(len(inputs), np.pi)
        return weights * misses, weights[:, None] * gradients

    if equation.outputs(start, inputs, sense)[1].all():
        with suppress(InputError):
            equation.linkage(best := least_squares(residuals, start))
            return best
    return start


def _driven(equation: Equation, ratios: Floats, wanted: Wanted) -> Generator:
    design, shifts = equation.linkage(ratios)
    inputs, outputs = wanted.inputs + shifts[0], wanted.outputs + shifts[1]
    turns, apart = into_travel(design, inputs)
    if _one_way(inputs):  # then the input must go that way, and not back round through its travel
        turns = inputs + (turns[0] - inputs[0])
    first, second = (np.abs(wrap_angle(design.posture(turns, 0, sign).output.value - outputs)) for sign in (1.0, -1.0))
    signs = np.where(np.abs(first - second) < 1e-6, 0.0, np.sign(second - first))
    design, defect = in_branch(design, turns, signs, "pair")
    low, high = design.travel(turns[0])
    if len(apart):
        defect = circuit_defect(apart, "pair")
    elif not design.turns and not low - 1e-9 <= turns.min() <= turns.max() <= high + 1e-9:
        limits = " to ".join(f"{math.degrees(each - turns[0] + wanted.inputs[0]):.5g}°" for each in (low, high))
        defect = Defect("branch", f"the input meets a dead point: it moves only from {limits}")
    degrees = math.degrees(shifts[0]), math.degrees(shifts[1])
    return Generator(design, ratios, degrees, (defect,) if defect else (), turns, equation, wanted)
