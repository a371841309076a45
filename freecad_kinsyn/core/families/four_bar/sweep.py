"""A four-bar at a batch of inputs as users see it: in degrees, millimetres and seconds."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from ...numerics.jets import Jet
from ...numerics.plane.points import as_rows
from ...values import Booleans, Floats
from .centres import instant_centres
from .design import FourBar, as_vectors

_BLOCK = 1 << 13  # inputs at a time, so that the work stays in the processor's cache


class Signal(NamedTuple):
    """A quantity at each input, and its rates if the input was given a speed."""

    value: Floats
    velocity: Floats | None = None
    acceleration: Floats | None = None


def scale_of(slides: bool) -> float:
    """Return the factor from the core's unit to the user's, for a slide or a pin."""
    return 1.0 if slides else math.degrees(1)


def unit_of(slides: bool) -> str:
    """Return the user's unit for a slide or a pin."""
    return "mm" if slides else "deg"


def joint_slides(design: FourBar) -> list[bool]:
    """Tell which relative variables are positions."""
    return [row.slides for row in design.loop.rows] if design.loop else [False, False]


class FourBarSweep:
    """Each result is worked out when it is first asked for, and means nothing where an input is not `reachable`.

    Angles are within half a turn of zero. At a limit of the input, rates are very large in place of infinite.
    """

    def __init__(self, design: FourBar, inputs: Floats, rates: tuple[Floats, Floats] | None = None) -> None:
        try:
            self.inputs, *_ = np.broadcast_arrays(inputs, *rates or ())
        except ValueError:
            raise InputError("speed and acceleration: expected a number, or one for each input") from None
        self._design, self._unit = design, scale_of(design.slides[0])
        self._rates = rates and tuple(rate / self._unit for rate in rates)

    @cached_property
    def reachable(self) -> Booleans:
        """Whether the links close."""
        return np.concatenate([posture.reachable for posture in self._postures(0)]).reshape(self.inputs.shape)

    @cached_property
    def output(self) -> Signal:
        """The output link's angle from +x, or its position."""
        return self._signals(lambda posture: [posture.output], [scale_of(self._design.slides[1])])[0]

    @cached_property
    def coupler(self) -> Signal:
        """The angle of a planar coupler's x axis from +x."""
        self._check_planar("a coupler angle")
        return self._signals(lambda posture: [posture.axis.angle()], [scale_of(False)])[0]

    @cached_property
    def joints(self) -> list[Signal]:
        """The relative variables of Denavit and Hartenberg."""
        return self._signals(lambda posture: posture.relative, list(map(scale_of, joint_slides(self._design))))

    @cached_property
    def pins(self) -> list[Signal]:
        """The ``(..., 3)`` centres of the coupler's first and second joints."""
        return self._signals(lambda posture: posture.pins, [None, None])

    def point(self, point: Iterable[float] | None = None) -> Signal:
        """Return the ``(..., 3)`` places of a point of the coupler, or of the design's own."""
        own = self._design.coupler_point if point is None else self._design.checked_point(point, "point")
        return self._signals(lambda posture: [posture.point(own)], [None])[0]

    @cached_property
    def transmission_angle(self) -> Floats:
        """From 0 to 180 degrees, or to 90 in an RSSR. At 90 the coupler pushes the output straight ahead."""
        cosines = np.concatenate([posture.transmission.value for posture in self._postures(0)])
        return np.reshape(np.degrees(np.arccos(np.clip(cosines, -1, 1))), self.inputs.shape)

    @cached_property
    def mechanical_advantage(self) -> Floats:
        """The output's torque or force over the input's, in N and N mm. It is infinite at a toggle."""
        slopes = np.concatenate([posture.output.rate(1) for posture in self._postures(1)]).reshape(self.inputs.shape)
        with np.errstate(divide="ignore"):
            return np.asarray(1 / slopes)

    @cached_property
    def instant_centres(self) -> dict[tuple[str, str], Floats]:
        """For each two links, ``(..., 3)`` rows ``(x, y, 1)``; or ``(x, y, 0)``, a direction, if it is at infinity."""
        self._check_planar("instant centres")
        found, blocks = {}, list(map(instant_centres, self._postures(1)))
        for pair in blocks[0]:
            points, weights = map(np.concatenate, zip(*(block[pair] for block in blocks), strict=True))
            finite = np.abs(weights) > 1e-12
            rows = as_rows(points / np.where(finite, weights, np.abs(points) + 1e-300), finite)
            found[pair] = rows.reshape(*self.inputs.shape, 3)
        return found

    def _postures(self, order: int) -> Iterator[Any]:
        """Yield one for each block. None is kept, so a sweep takes no more memory than what is asked of it."""
        inputs = self.inputs.ravel()
        for start in range(0, max(len(inputs), 1), _BLOCK):
            yield self._design.posture(inputs[start : start + _BLOCK] / self._unit, order)

    def _check_planar(self, what: str) -> None:
        if not self._design.PLANAR:
            raise InputError(f"only a planar linkage has {what}, and this is a {self._design.TYPE}")

    def _signals(self, read: Callable[[Any], Sequence[Jet]], scales: Sequence[float | None]) -> list[Signal]:
        """Gather some numbers, which have scales, or points."""
        count, order = self.inputs.size, 2 if self._rates else 0
        results = [np.zeros((order + 1, count, *(() if scale else (3,)))) for scale in scales]
        rates = [np.broadcast_to(rate, self.inputs.shape).ravel() if rate.ndim else rate for rate in self._rates or ()]
        for start, posture in zip(range(0, count, _BLOCK), self._postures(order), strict=False):
            rows = slice(start, start + _BLOCK)
            for result, jet, scale in zip(results, read(posture), scales, strict=True):
                terms = _in_time(jet, *(rate[rows] if rate.ndim else rate for rate in rates)) if rates else jet.terms
                for part, term in zip(result[:, rows], terms, strict=True):
                    np.multiply(term, scale, out=part) if scale else as_vectors(term, part)
        return [Signal(*each.reshape(order + 1, *self.inputs.shape, *each.shape[2:])) for each in results]


def _in_time(jet: Jet, speed: Floats, acceleration: Floats) -> list[Any]:
    value, slope, half_bend = jet.terms
    return [value, slope * speed, half_bend * (2 * speed**2) + slope * acceleration]
