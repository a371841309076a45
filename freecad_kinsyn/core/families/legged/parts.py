"""The hardware of any platform on legs: its rods and its platform."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from ...model.colliders import PLATFORM, Collider, Hardware, Plate, Spots, bar
from ...values import Floats
from ..parts import Head, check_diameter, socket
from .delta import Delta
from .design import LeggedPlatform
from .rod_leg import Side


class LeggedParts(ABC):
    """Where the parts of a `design` are, and how large.

    Attributes
    ----------
    size
        The diameter of the rods, of which other sizes are multiples.
    rise
        The same, but negative if the platform hangs.
    sides
        The rods of one leg.
    head
    """

    ROD = "rod"

    def __init__(self, design: LeggedPlatform, hardware: Hardware) -> None:
        self.design, self.hardware = design, hardware
        self.is_delta = isinstance(design, Delta)
        self.sides: tuple[Side, ...] = design.sides if isinstance(design, Delta) else (Side(),)
        self.size = self._size(design.link_diameters.rod if design.link_diameters else None)
        self.rise = math.copysign(self.size, self._rods_at_home()[:, 2].sum())
        self.balls = np.array(list(dict.fromkeys(leg.platform_point for leg in design.legs)))
        self.head = self._effector() if self.is_delta else Head.over(self.balls, design.tool_point, self.rise, hardware)
        self._spots = Spots(len(design.legs), design.tool_point)

    @property
    def sizes(self) -> dict[str, float]:
        """Those that a user may set, as they have come out, by macro keyword."""
        plate, spacing = self.head.plate, self.sides[-1].offset - self.sides[0].offset
        of_plate = {"platform_thickness": abs(plate.top - plate.bottom), "platform_margin": plate.margin}
        return {"rod_diameter": self.size, "rod_spacing": spacing, **of_plate}

    def colliders(self) -> list[Collider]:
        """Return all."""
        colliders = [*self.head.colliders(self._spots), *self._base()]
        for number, (leg, foot) in enumerate(zip(self.design.legs, self._spots.own, strict=True), start=1):
            drive = list(self._drive(number, foot))
            name, carrier = f"{self.ROD} {number}", leg.foot(number).link
            others = enumerate(self.design.legs, start=1)
            sharing = [f"{self.ROD} {other}" for other, each in others if leg.shares_ball(each)]
            excused = (*sharing, *(each.name for each in drive if each.carrier == carrier))
            for side in self.sides:
                aside = side.offset * leg.across if side.offset else np.zeros(3)
                start, stop = foot + self._spots.on_base(aside), self._spots.on_platform(leg.platform_point + aside)
                rod = bar(name, f"Rod{number}", start, stop, self._rod_radius, number)
                ends = (
                    socket(name, carrier, start, self.size, number),
                    socket(name, "Platform", stop, self.size, number),
                )
                colliders += [each._replace(mounts=self._rod_mounts, excused=excused) for each in (rod, *ends)]
            colliders += drive
        return colliders

    @property
    def _rod_radius(self) -> float:
        return self.size / 2

    @property
    def _rod_mounts(self) -> tuple[str, ...]:
        return (PLATFORM,)

    @abstractmethod
    def base_fittings(self) -> tuple[Plate, dict[str, Floats]]:
        """Return the base's plate and, by name, the ``(n, 3)`` far ends of what stands on it."""

    @abstractmethod
    def _size(self, given: float | None) -> float:
        """Return the checked `size`, from the design's rod diameter if it has one."""

    @abstractmethod
    def _base(self) -> Iterator[Collider]:
        """Yield what stands still."""

    @abstractmethod
    def _drive(self, number: int, foot: Floats) -> Iterator[Collider]:
        """Yield what moves a leg's foot, which is at a spot."""

    def _rods_at_home(self) -> Floats:
        return np.asarray(self.design.home_position + self.design.arms - [leg.anchor for leg in self.design.legs])

    def _suggested(self, by_lengths: float) -> float:
        """Return a rod diameter that suits the links' lengths, or less if a parallelogram is too narrow for that."""
        return min(by_lengths, self.sides[1].offset / 3.5) if self.is_delta else by_lengths

    def _effector(self) -> Head:
        """Return a delta's plate, which lies between its pairs of balls."""
        size, half = self.size, self.sides[1].offset
        check_diameter(size, half / 1.2, "parallelograms")
        middles, across = np.array([(leg.platform_point, leg.across) for leg in self.design.legs]).swapaxes(0, 1)
        corners = np.vstack([middles + side * max(half - 2.2 * size, 0) * across for side in (-1, 1)])
        beyond = (self.hardware.platform_thickness or 1.1 * size) / 2
        faces = corners[:, 2].min() - beyond, corners[:, 2].max() + beyond
        plate = Plate(corners[:, :2], self.hardware.platform_margin or 0.7 * size, *faces)
        return Head.on(plate, self.design.tool_point, size)
