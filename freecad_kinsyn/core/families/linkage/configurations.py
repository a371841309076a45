"""The configurations of a linkage with two inputs, their ranges, and the equations of curves among them."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Sequence
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...numerics.linear import wrap_angle
from ...numerics.plane.arrangement import square, within
from ...numerics.plane.points import Points, as_points
from ...values import Booleans, Floats, Integers, as_numbers
from .design import Cylinder, Pair, PlanarLinkage, Turn
from .inverse import InverseKinematics

Ranges = tuple[Pair | None, Pair | None]

WINDOW = 2.0
"""Half the width of the square that is searched, in the coordinates of a configuration."""

_SAMPLES = 400
_NARROWEST = 1e-3  # radians or sizes, of a range and of what it leaves of a turn
_LONGEST = 100  # sizes, from the drawn position to the end of a range
_ROUNDING = 1e-6  # radians or sizes, by which the drawn position may lie outside a range


class Level(NamedTuple):
    """The equation that one `row` of the measures has some `value`, to within whole turns if it is an `angle`."""

    row: int
    value: float = 0.0
    angle: bool = False

    def excess(self, measures: Floats) -> Floats:
        """Return by how much ``(..., rows)`` measures exceed the value."""
        excess = measures[..., self.row] - self.value
        return wrap_angle(excess) if self.angle else excess


class ConfigurationSpace:
    """The configurations of `InverseKinematics`, with the tool point scaled so that all of interest is in `WINDOW`.

    Attributes
    ----------
    folds
        For each elbow, the equation of its Type 1 singularity.
    limits
        For each input that has a range, the equations of its low and of its high end.
    frame
        The sides of the window, in millimetres.
    samples : (n, coordinates)
        Spread evenly over the window and all angles. Their elbows do not close.
    needs : (rows, elbows)
        Which elbows must close for each measure to have a meaning.
    """

    def __init__(self, design: PlanarLinkage, tool: str, ranges: Any = None) -> None:
        self.inverse = inverse = InverseKinematics(design, tool)
        self.size, self.ranges = design.size, _as_ranges(ranges, design, inverse)
        self.scale = _furthest(design, self.ranges) / WINDOW
        self.frame = square(inverse.drawing.middle, WINDOW * self.scale)
        self.folds = [Level(row) for row in inverse.sine_rows.tolist()]
        self.limits = [
            [Level(row, inverse.input_measure(number, end), inverse.drawing.turning[number]) for end in ends]
            for number, (row, ends) in enumerate(zip(inverse.input_rows.tolist(), self.ranges, strict=True))
            if ends
        ]
        self._stretch = np.array([self.scale / self.size] * 2 + [1.0] * len(self.folds))
        steps = np.sqrt([2, 3, 5, 7, 11][: len(self._stretch)])
        spread = 2 * (np.arange(1, _SAMPLES + 1)[:, None] * steps % 1) - 1
        self.samples = spread * [WINDOW, WINDOW, *[math.pi] * len(self.folds)]
        gradients = self.linearised(self.samples)[1]
        self.needs = np.median(np.abs(gradients[:, :, 2:]), axis=0) > 1e-12
        self.needs[inverse.gap_rows] |= np.eye(len(self.folds), dtype=bool)
        self.needs[inverse.sine_rows] |= self.needs[inverse.gap_rows]
        for _ in self.folds:
            self.needs = self.needs @ self.needs[inverse.gap_rows]

    def positions(self, configurations: Floats) -> Points:
        """Return the tool points in millimetres."""
        return np.asarray(self.inverse.drawing.middle + self.scale * as_points(configurations))

    def solve(self, points: Points, signs: Sequence[int]) -> tuple[Floats, Booleans]:
        """Return the configurations for tool points in millimetres, and ``(n, elbows)`` which close."""
        configurations, closing = self.inverse.solve((points - self.inverse.drawing.middle) / self.size, signs)
        return configurations / self._stretch, closing

    def measures(self, configurations: Floats) -> Floats:
        """Return those of `InverseKinematics`."""
        return self.inverse.measures(configurations * self._stretch)

    def linearised(self, configurations: Floats) -> tuple[Floats, Floats]:
        """Return the measures and their gradients."""
        measures, gradients = self.inverse.linearised(configurations * self._stretch)
        return measures, gradients * self._stretch

    def determinant(self, gradients: Floats) -> Floats:
        """Return what is zero where the linkage can move with its inputs locked, from the gradients of the measures."""
        return np.asarray(np.linalg.det(gradients[:, np.append(self.inverse.gap_rows, self.inverse.input_rows)]))

    def known(self, level: Level, elbows: Integers) -> bool:
        """Tell whether an equation has a meaning if only some of the elbows close."""
        return not np.delete(self.needs[level.row], elbows).any()

    def within_ranges(self, measures: Floats, elbows: Integers, slack: float = 0.0) -> Booleans:
        """Tell where the inputs are within their ranges, as far as some of the elbows decide them."""
        kept = np.ones(len(measures), dtype=bool)
        for low, high in self.limits:
            if self.known(low, elbows):
                middle = low._replace(value=(low.value + high.value) / 2)
                kept &= np.abs(middle.excess(measures)) <= high.value - middle.value + slack
        return kept

    def framed(self, points: Points) -> Booleans:
        """Tell which points, in millimetres, are in the window."""
        return within(self.frame, points)


def _as_ranges(ranges: Any, design: PlanarLinkage, inverse: InverseKinematics) -> Ranges:
    if ranges is None:
        return None, None
    if not isinstance(ranges, (list, tuple, np.ndarray)) or len(ranges) != 2:
        raise InputError(f"ranges: expected (low, high) or None for each of two inputs, got {reprlib.repr(ranges)}")
    first, second = (None if ends is None else _as_range(ends, k, design, inverse) for k, ends in enumerate(ranges))
    return first, second


def _as_range(ends: Any, number: int, design: PlanarLinkage, inverse: InverseKinematics) -> Pair:
    name, drive = f"range of input {number + 1}", design.inputs[number]
    low, high = as_numbers(ends, name, 2)
    drawn, unit = inverse.drawing.drawn_inputs[number], inverse.drawing.input_units[number]
    got = f"got {low:g} to {high:g}"
    if high - low < _NARROWEST * unit:
        raise InputError(f"{name}: expected the high end at least {_NARROWEST * unit:.3g} above the low one, {got}")
    if not low - _ROUNDING * unit <= drawn <= high + _ROUNDING * unit:
        raise InputError(f"{name}: expected it to hold the drawn value, {drawn:.10g}, {got}")
    if isinstance(drive, Turn) and high - low > 360 - _NARROWEST * unit:
        raise InputError(f"{name}: expected at most 359.9° in all, or no range if it turns fully, {got}")
    if isinstance(drive, Cylinder) and low <= 0:
        raise InputError(f"{name}: expected positive lengths between the cylinder's pins, {got}")
    if max(high - drawn, drawn - low) > _LONGEST * unit:
        raise InputError(f"{name}: expected ends within {_LONGEST * unit:.6g} mm of the drawn value, {got}")
    return low, high


def _furthest(design: PlanarLinkage, ranges: Ranges) -> float:
    """Return how far the tool point could get from the drawing's middle if all links and strokes lay in one line."""
    spans = [
        max((math.dist(design.joints[one], design.joints[other]) for one, other in combinations(joints, 2)), default=0)
        for joints in design.links.values()
    ]
    strokes = [
        max(map(abs, ends))
        for ends, drive in zip(ranges, design.inputs, strict=True)
        if ends and not isinstance(drive, Turn)
    ]
    return 2 * design.size + sum(spans) + sum(strokes)
