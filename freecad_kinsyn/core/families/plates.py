"""A spatial machine's plates as flat parts to cut, with what stands on them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..model.blanks import Blank, Hole, Item, place_words
from ..model.colliders import Plate
from ..numerics.plane.points import as_points
from ..values import Floats
from .parts import STEM, Head


class FittedPlate(NamedTuple):
    """A `blank`, and its `items` in the list of parts: its own, and those of its fittings."""

    blank: Blank
    items: list[Item]

    @classmethod
    def of(cls, name: str, plate: Plate, fittings: Mapping[str, Floats], rod_diameter: float) -> FittedPlate:
        """Give a plate a hole under each of some fittings, whose ``(n, 3)`` far ends are given by name."""
        centres = [at for ends in fittings.values() for at in as_points(ends).tolist()]
        holes = tuple(Hole(at, 2 * STEM * rod_diameter) for at in {_rounded(at): at for at in centres}.values())
        blank = Blank(name, as_points(plate.points), plate.margin, abs(plate.top - plate.bottom), holes)
        blank.check()
        listed = (_fitting(part, name, plate, end) for part, ends in fittings.items() for end in ends)
        return cls(blank, [blank.item(), *listed])

    @classmethod
    def of_head(cls, head: Head, balls: Floats | None) -> FittedPlate:
        """Return a platform with any stylus, and with a stud for each of any ``(n, 3)`` balls."""
        fittings = {"ball stud": balls, "stylus": None if head.stylus is None else head.stylus[:1]}
        return cls.of(
            "Platform", head.plate, {k: ends for k, ends in fittings.items() if ends is not None}, head.diameter
        )

    def with_bars(self, part: str, ends: Floats, rod_diameter: float) -> FittedPlate:
        """Add bars that run through it between ``(n, 2, 3)`` ends. Their axes are marked, and not cut."""
        guides = tuple((start, stop) for start, stop in as_points(ends).tolist())
        notes = (f"from {place_words(start)} to {place_words(stop)}" for start, stop in guides)
        lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).tolist()
        bars = (
            Item(part, self.blank.name, length=length, diameter=2 * STEM * rod_diameter, note=note)
            for length, note in zip(lengths, notes, strict=True)
        )
        return FittedPlate(replace(self.blank, guides=guides), [*self.items, *bars])


def _rounded(point: complex) -> complex:
    return complex(round(point.real, 6), round(point.imag, 6))


def _fitting(part: str, name: str, plate: Plate, end: Floats) -> Item:
    """Its length is from the plate's nearer face."""
    x, y, z = end.tolist()
    length, face = min((abs(z - face), face) for face in (plate.bottom, plate.top))
    return Item(part, name, length=length, note=f"{'above' if z > face else 'below'} {place_words(complex(x, y))}")
