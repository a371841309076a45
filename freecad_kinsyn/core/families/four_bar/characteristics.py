"""What there is to say about a four-bar as a whole."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ...numerics.jets import Jet
from .design import FourBar, Posture
from .extremes import Extremes, Quantity, extremes, samples
from .planar_bars import PlanarPosture
from .relation import Range


@dataclass(frozen=True)
class Characteristics:
    """A four-bar in its own branch, over one `travel` of its input. Rates are for an input rate of one."""

    design: FourBar
    travel: Range

    @cached_property
    def toggles(self) -> list[float]:
        """The inputs at which the output stops and turns back."""
        found = extremes(self.design, self.travel, lambda posture: posture.output, 1)
        return [place for place, _ in found.stationary]

    @cached_property
    def output_range(self) -> Range | None:
        """The least and the greatest output, or None if it goes round and round."""
        inputs = np.sort([*self.travel, *samples(self.design, self.travel), *self.toggles, *self.folds])
        outputs = self.design.posture(inputs).output.value
        outputs = outputs if self.design.slides[1] else np.unwrap(outputs)
        if self.design.is_cycle(self.travel) and abs(outputs[-1] - outputs[0]) > 1 and not self.design.slides[1]:
            return None
        shift = 0 if self.design.slides[1] else 2 * math.pi * round((outputs.min() + outputs.max()) / (4 * math.pi))
        return float(outputs.min() - shift), float(outputs.max() - shift)

    @cached_property
    def folds(self) -> list[float]:
        """Those within the travel."""
        return self.design.folds_between(self.travel[0] - 1e-9, self.travel[1] - 1e-9)

    @cached_property
    def time_ratio(self) -> float | None:
        """Of the slow stroke to the quick one, if a crank drives the output back and forth."""
        if not self.design.is_cycle(self.travel) or self.output_range is None:
            return None
        inputs = np.array([*self.toggles, *self.folds])
        outputs = self.design.posture(inputs).output.value - sum(self.output_range) / 2
        outputs = outputs if self.design.slides[1] else np.angle(np.exp(1j * outputs))
        if len(inputs) < 2 or np.ptp(outputs) < 1e-9:
            return None
        share = abs(inputs[outputs.argmax()] - inputs[outputs.argmin()]) / (self.travel[1] - self.travel[0])
        return float(max(share, 1 - share) / min(share, 1 - share))

    @cached_property
    def transmission(self) -> Extremes | None:
        """Of the transmission angle, if the type has one."""
        if not self.design.HAS_TRANSMISSION:
            return None
        found = extremes(self.design, self.travel, lambda posture: posture.transmission, 1)
        highest, lowest, *stationary = (
            (at, math.acos(min(max(value, -1), 1))) for at, value in (*found[:2], *found[2])
        )
        return Extremes(lowest, highest, stationary)

    def variables(self) -> dict[str, Quantity]:
        """Return by name what turns or slides: the output, a planar coupler, and each relative variable."""
        probe = self.design.posture(np.array(self.travel))
        found: dict[str, Quantity] = {"output": lambda posture: posture.output}
        if isinstance(probe, PlanarPosture):
            found["coupler"] = lambda posture: posture.axis.angle()  # type: ignore[attr-defined]
        return found | {f"joint {k + 1}": partial(_relative, k) for k in range(len(probe.relative))}

    def rates(self, quantity: Quantity) -> tuple[Extremes, Extremes]:
        """Return the extremes of a variable's velocity and acceleration."""
        velocity = extremes(self.design, self.travel, lambda posture: quantity(posture).slope(), 2)
        return velocity, extremes(self.design, self.travel, lambda posture: quantity(posture).slope().slope(), 3)

    def point_rates(self) -> tuple[Extremes, Extremes]:
        """Return the extremes of the sizes of the coupler point's velocity and acceleration."""

        def size(order: int, posture: Posture) -> Jet:
            rate = posture.point(self.design.coupler_point).slope() / self.design.size
            rate = rate.slope() if order == 2 else rate
            return rate.dot(rate).sqrt() * self.design.size

        velocity = extremes(self.design, self.travel, partial(size, 1), 2)
        return velocity, extremes(self.design, self.travel, partial(size, 2), 3)


def _relative(joint: int, posture: Posture) -> Jet:
    return posture.relative[joint]
