"""The question of a sizing: which dimensions of a layout may vary, what is sought, and how designs are ranked.

The numbers that vary are *shares*, from 0 at the low end of each range to 1 at its high end.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..model.colliders import Hardware
from ..model.family import Fittings, Layout
from ..model.limits import CONDITIONING, Range
from ..model.manipulator import Manipulator
from ..values import Triple, as_length, as_number, as_numbers, as_triple, unknown_name
from .collisions import home_extent
from .duty import Duty
from .requirement import Requirement, Trial
from .verdict import Verdict


class Goal(Enum):
    """What is sought. All but the first only among the designs that meet the requirement."""

    SCALE = "Greatest scale"
    SIZE = "Smallest machine"
    CONDITIONING = "Best conditioning"


class Sized(NamedTuple):
    """A design that has been put to the proof, in plain values.

    Attributes
    ----------
    values
        Of the numbers that varied, in millimetres and degrees.
    verdict
    diameter, height
        Of the upright cylinder that holds its parts at home.
    """

    values: dict[str, float]
    verdict: Verdict
    diameter: float
    height: float

    @property
    def taken(self) -> float:
        """The most that its motors take of any rating. It is infinite if that is not known."""
        tightest = self.verdict.demands.tightest if self.verdict.demands else None
        return math.inf if tightest is None or math.isnan(tightest.amount) else tightest.amount / 100


@dataclass(frozen=True)
class Sizing:
    """A `layout` whose numbers in `vary` may take any value in their ranges, in millimetres and degrees.

    Attributes
    ----------
    requirement, layout, vary, goal
    footprint
        The greatest diameter of the machine from above, at home.
    least_conditioning
        To keep at the search's poses. The greatest scale is often had close to a singularity.
    fittings
    stays_at
        Where the region's centre is in the base frame, if it does not follow home.
    """

    requirement: Requirement
    layout: Layout
    vary: Mapping[str, Range]
    goal: Goal = Goal.SCALE
    footprint: float | None = None
    least_conditioning: float | None = None
    fittings: Fittings = field(default_factory=Fittings)
    stays_at: Triple | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.vary, Mapping) or not self.vary:
            raise InputError("vary: expected some layout numbers, each with its lowest and highest value")
        ranges = {name: as_numbers(ends, name, 2) for name, ends in self.vary.items()}
        for name, (low, high) in ranges.items():
            if name not in self.layout.numbers:
                raise unknown_name("layout number", name, self.layout.numbers)
            if low > high:
                raise InputError(f"{name}: expected the low end first, got {low:g} and {high:g}")
        object.__setattr__(self, "vary", ranges)
        if self.footprint is not None:
            as_length(self.footprint, "footprint")
        if not 0 <= as_number(self.least_conditioning or 0, "least_conditioning") < 1:
            raise InputError(f"least_conditioning: expected 0 or more and less than 1, got {self.least_conditioning:g}")

    def values(self, shares: Any) -> dict[str, float]:
        """Return the numbers that some shares stand for."""
        ends = zip(self.vary.items(), np.clip(shares, 0, 1).tolist(), strict=True)
        return {name: low + share * (high - low) for (name, (low, high)), share in ends}

    def design(self, values: Mapping[str, float]) -> Any:
        """Return the machine that has them."""
        return self.fittings.fitted(self.layout.varied(values).design())

    def trial(self, values: Mapping[str, float]) -> Trial:
        """Put that to the requirement."""
        design, asked = self.design(values), self.requirement
        if self.stays_at:
            centre = as_triple(np.subtract(self.stays_at, design.home_position), "centre")
            asked = replace(asked, region=replace(asked.region, centre=centre))
        return Trial(design, asked, self.fittings.hardware)

    def with_duty(self, duty: Duty) -> Sizing:
        """Return it with another in its requirement."""
        return replace(self, requirement=replace(self.requirement, duty=duty))

    def extent(self, machine: Manipulator) -> tuple[float, float]:
        """Return the diameter and the height of its parts at home."""
        return home_extent(machine, self.fittings.hardware or Hardware())

    @property
    def is_rated(self) -> bool:
        """Whether the motors have ratings to keep."""
        return bool(self.requirement.duty and self.requirement.duty.is_rated)

    def merit(
        self, scale: float, diameter: float, height: float, conditioning: float, taken: float
    ) -> tuple[float, float]:
        """Rank a design, whose motors have `taken` some share of a rating. One that is too wide comes last."""
        if self.footprint and diameter > self.footprint * (1 + 1e-9):
            return -diameter / self.footprint, 0.0
        served = {Goal.SCALE: scale, Goal.SIZE: -bulk(diameter, height), Goal.CONDITIONING: conditioning}
        kept = conditioning / self.least_conditioning / 0.95 if self.least_conditioning else 1.0
        return min(scale, 1.0) * min(0.5 + kept / 2, 1.0) * (0.5 + 0.5 / max(taken, 1.0)), served[self.goal]


def merit_of(sizing: Sizing, sized: Sized) -> tuple[float, float]:
    """Rank it by what is proved of its reach, and by what is found of its motors."""
    taken = sized.taken if sizing.is_rated else 0.0
    conditioning = next((each.amount for each in sized.verdict.margins if each.cause == CONDITIONING), 0.0)
    return sizing.merit(sized.verdict.proved, sized.diameter, sized.height, conditioning, taken)


def bulk(diameter: float, height: float) -> float:
    """Return a length that grows with a cylinder's volume or, if it is flat, with its area."""
    return float(np.cbrt(diameter**2 * (height or diameter)))
