"""A symmetric planar manipulator by the few numbers that sizing may vary."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...errors import InputError
from ...model.family import Layout
from ...values import Triple, as_number, unknown_name
from .design import PlanarDesign, symmetric_legs
from .leg import PlanarLeg
from .spatial import PlanarMachine

_LINKS = (), ("length",), ("proximal", "distal")  # by how many a leg has


@dataclass(frozen=True)
class PlanarLayout(Layout):
    """A `leg` and its two turned copies, in a working `mode`, at rest at `home`.

    Its numbers are the distances of the leg's two points from their origins, the twist from the one's direction to the
    other's, and the lengths of its links. The rails' directions and the joints' limits stay as they are.
    """

    leg: PlanarLeg
    mode: str
    home: Triple

    def design(self) -> PlanarMachine:
        return PlanarMachine(PlanarDesign(symmetric_legs(self.leg), self.home).in_mode(self.mode), self.home)

    @property
    def numbers(self) -> tuple[str, ...]:
        return tuple(self._values)

    def values(self, names: Iterable[str]) -> dict[str, float]:
        return {name: self._values[name] for name in names if name in self._values}

    def varied(self, values: Mapping[str, Any]) -> PlanarLayout:
        if unknown := [name for name in values if name not in self._values]:
            raise unknown_name("layout number", unknown[0], self._values)
        changed = {name: as_number(value, name) for name, value in values.items()}
        for name in ("base_radius", "platform_radius"):
            if changed.get(name, 0) < 0:
                raise InputError(f"{name}: expected 0 mm or more, got {changed[name]:g}")
        base_radius, platform_radius, twist, *lengths = (self._values | changed).values()
        azimuth = cmath.phase(complex(*self.leg.base))
        base, platform = _point(base_radius, azimuth), _point(platform_radius, azimuth + math.radians(twist))
        return replace(self, leg=replace(self.leg, base=base, platform=platform, lengths=tuple(lengths)))

    @property
    def _values(self) -> dict[str, float]:
        base, platform = complex(*self.leg.base), complex(*self.leg.platform)
        twist = math.degrees(math.remainder(cmath.phase(platform) - cmath.phase(base), math.tau))
        points = {"base_radius": abs(base), "platform_radius": abs(platform), "platform_twist": twist}
        return points | dict(zip(_LINKS[len(self.leg.lengths)], self.leg.lengths, strict=True))


def _point(radius: float, azimuth: float) -> tuple[float, float]:
    """Round, so that a point on an axis stays on it."""
    return round(radius * math.cos(azimuth), 10) + 0.0, round(radius * math.sin(azimuth), 10) + 0.0
