"""A planar linkage with a range for each input: how far it moves, and where a drag takes it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError, UnreachableError
from ...numerics.plane.points import as_points
from ...values import Floats
from .design import GROUND, Cylinder, Pair, PlanarLinkage, Slide, Turn
from .posture import Drawing
from .sweep import LinkageSweep
from .travel import MOST_TURNS

CROWDED = (1 - np.cos(np.linspace(0, np.pi, 1081))) / 2
"""Shares of a stroke that crowd at its ends, where links are quick if it locks."""

_SAME = 1e-5  # of the size: joints that are this near are back in their places
_ROUNDING = 1e-9  # degrees or millimetres
_SHORT_OF_LOCKS = 0.999
_PER_SIDE = {2: 7, 3: 3}  # of the box of ranges that is surveyed, by the number of inputs
_DRAG_STEP, _DRAG_STEPS = 0.25, 24  # radians or sizes at most, and how many of them


class Stroke(NamedTuple):
    """How far one input moves, in degrees or millimetres, whether it then starts again, and which ends are locks."""

    low: float
    high: float
    is_cycle: bool = False
    locks: tuple[bool, bool] = (False, False)


class DrivenLinkage:
    """Keeps what it has learnt of the motion, so that each further pose is quick. Inputs are degrees or millimetres.

    Attributes
    ----------
    ranges
        The least and the greatest value of each input, or None where only the links limit it.
    drawn : (inputs,)
        The inputs in the drawn position.
    """

    def __init__(self, design: PlanarLinkage, ranges: Sequence[Pair | None] = ()) -> None:
        self.design, self.ranges = design, tuple(ranges) or (None,) * len(design.inputs)
        self._drawing = Drawing(design)
        self.drawn = self._drawing.drawn_inputs
        for number, ends in enumerate(self.ranges, start=1):
            if ends and not ends[0] < ends[1]:
                raise InputError(f"range{number}: expected a lower and a higher input, got {ends[0]:g} and {ends[1]:g}")
        self._first = LinkageSweep(design, self.drawn)

    @property
    def units(self) -> list[str]:
        """Each input's: "deg" or "mm"."""
        return ["deg" if turns else "mm" for turns in self._drawing.turning]

    def sweep(self, inputs: ArrayLike, rates: Sequence[Floats] = ()) -> LinkageSweep:
        """Move through ``(..., inputs)`` values, whatever the ranges."""
        return LinkageSweep(self.design, np.asarray(inputs, dtype=float), rates, like=self._first)

    def at(self, inputs: Floats) -> LinkageSweep:
        """Return one pose, which must be within reach and within the ranges."""
        for index, value in enumerate(inputs):
            self._check_range(index, value)
        (pose := self.sweep(inputs)).check_reachable()
        return pose

    def stroke(self, index: int, inputs: Floats) -> Stroke:
        """Return how far one input moves within its range, while the others stay as they are.

        Without a range, a slide or a cylinder is followed for one size of the linkage each way.
        """
        turns, ends = self._drawing.turning[index], self.ranges[index]
        if turns and not ends and (period := self._period(index, inputs)):
            return Stroke(0.0, period, is_cycle=True)
        furthest = 360.0 * (MOST_TURNS if len(inputs) == 1 else 1) if turns else self.design.size
        ends = ends or (self.drawn[index] - furthest, self.drawn[index] + furthest)
        sweeps = [self._alone(index, inputs, end) for end in ends]
        low, high = (float(each.last_inputs[index]) for each in sweeps)
        if not low < high:
            raise UnreachableError(f"input {index + 1} reaches nothing from {ends[0]:g} to {ends[1]:g}")
        return Stroke(low, high, locks=(not sweeps[0].reachable.all(), not sweeps[1].reachable.all()))

    def part_of_stroke(self, index: int, inputs: Floats, ends: Pair) -> Stroke:
        """Return the stroke between two values of one input, which it must reach."""
        if not ends[0] < ends[1]:
            raise InputError(f"working_range: expected a lower and a higher input, got {ends[0]:g} and {ends[1]:g}")
        for end in ends:
            self._check_range(index, end)
            self._alone(index, inputs, end).check_reachable()
        return Stroke(*ends)

    @cached_property
    def strokes(self) -> list[Stroke]:
        """That of each input, while the others are as drawn."""
        return [self.stroke(index, self.drawn) for index in range(len(self.drawn))]

    @cached_property
    def survey(self) -> LinkageSweep:
        """The whole motion in small steps. Several inputs go out to points all round their ranges, and back."""
        if len(self.drawn) == 1:
            return self.sweep(np.interp(CROWDED, [0, 1], self.strokes[0][:2])[:, None])
        lows, highs = np.array(list(map(self._span, range(len(self.drawn))))).T
        grid = np.array(list(product(np.linspace(0, 1, _PER_SIDE.get(len(lows), 2)), repeat=len(lows))))
        shares, rays = np.sin(np.linspace(0, np.pi, 121))[:, None], []
        for aim in lows + (highs - lows) * grid[(grid % 1 == 0).any(axis=1)]:
            end = (there := self.sweep(aim)).last_inputs
            rays.append(self.drawn + (end - self.drawn) * shares * (1 if there.reachable else _SHORT_OF_LOCKS))
        path = np.vstack(rays)
        return self.sweep(path[self.sweep(path).reachable])

    def handles(self) -> dict[str, list[int]]:
        """Return the joints to drag it by, each with the indices of the inputs that it then moves."""
        found = {self._handle(each): [index] for index, each in enumerate(self.design.inputs)}
        return found | {joint: list(range(len(self.drawn))) for joint in self.design.tracers if len(self.drawn) > 1}

    def dragged(self, inputs: Floats, joint: str, target: complex) -> Floats:
        """Return the inputs that take one of the `handles` from a pose towards a point, as far as it will go."""
        free, units = self.handles()[joint], self._drawing.input_units
        bounds = np.array([ends or (-math.inf, math.inf) for ends in self.ranges]).T
        speeds, reach = np.diag(units)[free], _DRAG_STEP

        def miss(values: Floats) -> tuple[complex, Floats]:
            signal = self.sweep(values, [speeds]).joints[joint]
            return target - complex(as_points(signal.value)[0]), np.asarray(signal.velocity).T

        gap, jacobian = miss(inputs)
        if np.isnan(jacobian).any():  # at a lock, from which the way back is towards the drawn position
            gap, jacobian = miss(inputs := inputs + 1e-4 * (self.drawn - inputs))
        for _ in range(_DRAG_STEPS if np.isfinite(jacobian).all() else 0):
            step = np.linalg.lstsq(jacobian, [gap.real, gap.imag], rcond=1e-6)[0]
            if (length := min(float(np.linalg.norm(step)), reach)) < 1e-5:
                break
            trial = np.clip(inputs + length / np.linalg.norm(step) * step @ speeds, *bounds)
            trial_gap, trial_jacobian = miss(trial)
            if abs(trial_gap) < abs(gap) and np.isfinite(trial_jacobian).all():
                inputs, gap, jacobian = trial, trial_gap, trial_jacobian
            else:
                reach = length / 4
        return self._tidied(inputs)

    def _tidied(self, inputs: Floats) -> Floats:
        """Return inputs without whole periods, and rounded if they stay within reach."""
        if len(inputs) == 1 and self.strokes[0].is_cycle:
            inputs = inputs % self.strokes[0].high
        with suppress(UnreachableError):
            self.at(rounded := inputs.round(2))
            return rounded
        return inputs

    def _span(self, index: int) -> Pair:
        """Return an input's range, or else its stroke. That of a crank that turns fully is about the drawn position."""
        stroke = self.strokes[index]
        return self.ranges[index] or ((-180.0, 180.0) if stroke.is_cycle else (stroke.low, stroke.high))

    def _check_range(self, index: int, value: float) -> None:
        if (ends := self.ranges[index]) and not ends[0] - _ROUNDING <= value <= ends[1] + _ROUNDING:
            raise UnreachableError(f"input {index + 1} is {value:g}, outside its range of {ends[0]:g} to {ends[1]:g}")

    def _alone(self, index: int, inputs: Floats, value: float) -> LinkageSweep:
        """Move one input alone to a value. With several, the way there is from a pose."""
        start = inputs if len(inputs) > 1 else self.drawn
        return self.sweep([start, np.where(np.arange(len(start)) == index, value, start)])

    def _period(self, index: int, inputs: Floats) -> float | None:
        """Return the degrees after which a crank has brought every joint back, if it does."""
        if self._first.travel:
            return self._first.travel.period and math.degrees(self._first.travel.period)
        for period in (360.0, 720.0):  # a kite takes two turns
            joints = self._alone(index, inputs, inputs[index] + period).joints.values()
            if all(np.ptp(each.value, axis=0).max() < _SAME * self.design.size for each in joints):
                return period
        return None

    def _handle(self, driver: Turn | Slide | Cylinder) -> str:
        """A crank's is the joint furthest from its pivot, and a cylinder's the end that is not fixed."""
        design, points = self.design, self._drawing.points
        if isinstance(driver, Slide):
            return driver.joint if driver.joint not in design.links[GROUND] else design.links[driver.along][-1]
        if isinstance(driver, Cylinder):
            return driver.cylinder[driver.cylinder[1] not in design.links[GROUND]]
        pivots = [points[joint] for joint in design.links[driver.relative_to] if joint in design.links[driver.link]]
        return max(design.links[driver.link], key=lambda joint: sum(abs(points[joint] - each) for each in pivots))
