"""The hardware of a 6-UPS."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...model.colliders import BASE, PLATFORM, Collider, Plate
from ...values import Floats
from ..legged.parts import LeggedParts
from ..parts import Head, check_diameter

PISTON = 0.55
"""Its diameter, which is the `size`, as a share of the cylinder's."""


class StrutParts(LeggedParts):
    """Struts between two plates. A strut counts as being as thick as its cylinder from end to end."""

    ROD = "leg"

    @property
    def feet(self) -> Floats:
        """The centres of the balls on the base."""
        return np.unique([leg.base_point for leg in self.design.legs], axis=0)

    @property
    def base(self) -> Head:
        """The plate that carries those."""
        return Head.over(self.feet, None, -self.rise)

    @property
    def _rod_radius(self) -> float:
        return self.size / PISTON / 2

    @property
    def _rod_mounts(self) -> tuple[str, ...]:
        return BASE, PLATFORM

    def base_fittings(self) -> tuple[Plate, dict[str, Floats]]:
        return self.base.plate, {"ball stud": self.feet}

    def _size(self, given: float | None) -> float:
        shortest = min(leg.shortest_link for leg in self.design.legs)
        room = min(_least_gap(np.array([leg.base_point for leg in self.design.legs])), _least_gap(self.design.arms))
        check_diameter(diameter := given or min(0.09 * shortest, max(0.45 * room, 0.02 * shortest)), shortest / 5)
        return PISTON * diameter

    def _base(self) -> Iterator[Collider]:
        yield self._spots.base_plate(self.base.plate)

    def _drive(self, number: int, foot: Floats) -> Iterator[Collider]:
        yield from ()


def _least_gap(points: Floats) -> float:
    return float(np.linalg.norm(points[:, None] - points, axis=-1)[np.triu_indices(len(points), 1)].min())
