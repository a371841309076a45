"""The sizes of the hardware that all spatial machines share. Their solids and their colliders are both made from these.

Sizes are multiples of the rods' diameter.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..model.colliders import PLATFORM, Collider, Hardware, Plate, Spots, bar
from ..values import Floats

BALL, SOCKET, STYLUS, STEM = 0.8, 1.15, 0.6, 0.35
"""Radii."""

AS_SUGGESTED = Hardware()


def check_diameter(diameter: float, most: float, parts: str = "links") -> None:
    """Refuse rods so thick that their fittings would not go on the shortest of some parts."""
    if diameter > most:
        raise InputError(f"rod_diameter: expected at most {most:.4g} mm for {parts} this short, got {diameter:g}")


class Head(NamedTuple):
    """A platform's `plate`, and the tip and the foot of its `stylus` if it has one, for rods of some `diameter`."""

    plate: Plate
    stylus: Floats | None
    diameter: float

    @classmethod
    def on(cls, plate: Plate, tool_point: Sequence[float] | None, diameter: float) -> Head:
        """Give a plate a stylus to a tool point that is well off it."""
        if tool_point is None:
            return cls(plate, None, diameter)
        x, y, z = tool_point
        foot = min(plate.bottom, plate.top, key=lambda face: abs(z - face))
        if abs(z - foot) <= 3 * diameter:
            return cls(plate, None, diameter)
        widened = plate._replace(points=np.vstack([plate.points, (x, y)]))
        return cls(widened, np.array([tool_point, (x, y, foot)]), diameter)

    @classmethod
    def over(
        cls, balls: Floats, tool_point: Sequence[float] | None, rise: float, hardware: Hardware = AS_SUGGESTED
    ) -> Head:
        """Return a plate beyond some balls. `rise` is the rods' diameter, and is negative for a plate below them."""
        size, up = abs(rise), math.copysign(1, rise)
        under = up * (up * balls[:, 2]).max() + 1.8 * rise
        over = under + up * (hardware.platform_thickness or 0.8 * size)
        return cls.on(Plate(balls[:, :2], hardware.platform_margin or 1.6 * size, under, over), tool_point, size)

    def colliders(self, spots: Spots) -> list[Collider]:
        """Return those of a platform. The stylus's ends at its tip."""
        if self.stylus is None:
            return [spots.platform_plate(self.plate)]
        (tip, foot), radius = self.stylus, STYLUS * self.diameter
        start = spots.on_platform(tip + np.sign(foot - tip) * radius)
        return [spots.platform_plate(self.plate), bar(PLATFORM, "Platform", start, spots.on_platform(foot), radius)]


def socket(name: str, carrier: str, centre: Floats, diameter: float, leg: int) -> Collider:
    """Return the end of a rod of some diameter. It is round, so it counts as moving with its ball."""
    return bar(name, carrier, centre, centre, SOCKET * diameter, leg)
