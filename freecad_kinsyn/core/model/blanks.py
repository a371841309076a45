"""Flat parts to be cut from sheet, how they are laid out side by side, and the lines of a list of parts."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..numerics.plane.conics import Conic
from ..numerics.plane.curves import Arc
from ..numerics.plane.hull import rounded_outline, true_corners
from ..numerics.plane.points import Points, as_points, as_rows, segment_distance

WIDEST_HOLE = 0.9
"""As a share of the width of the plate around it."""


class Item(NamedTuple):
    """A line of the list of parts, in millimetres. A round part has a `diameter`, and a `hole` is a diameter too."""

    part: str
    name: str
    layer: int | None = None
    length: float | None = None
    width: float | None = None
    thickness: float | None = None
    diameter: float | None = None
    hole: float | None = None
    note: str = ""


class Hole(NamedTuple):
    """A round hole."""

    centre: complex
    diameter: float

    @property
    def circle(self) -> Arc:
        """Its edge."""
        return Arc(Conic.circle(self.centre, self.diameter / 2), 0.0, math.tau)


class Label(NamedTuple):
    """One line of text, which starts `at` its lower left corner. Its capitals have some `height`."""

    text: str
    at: complex
    height: float

    @property
    def end(self) -> complex:
        """Its upper right corner, in a wide font."""
        return self.at + self.height * complex(len(self.text), 1)


@dataclass(frozen=True, eq=False)
class Blank:
    """A plate that reaches `margin` beyond the hull of its `points`. The `guides` are lines to mark, and not to cut."""

    name: str
    points: Points
    margin: float
    thickness: float
    holes: tuple[Hole, ...]
    guides: tuple[tuple[complex, complex], ...] = ()
    layer: int | None = None

    @property
    def corners(self) -> Points:
        """Those of the hull, anticlockwise."""
        return as_points(true_corners(as_rows(self.points), self.margin))

    @property
    def outline(self) -> list[Arc]:
        """Its edge."""
        return rounded_outline(self.corners, self.margin)

    @property
    def size(self) -> complex:
        """Its extent along x and y."""
        return complex(*(np.ptp(as_rows(self.corners), axis=0) + 2 * self.margin))

    def check(self) -> None:
        """Refuse holes that leave no rim, or that run into each other."""
        width = 2 * self.margin
        for hole in self.holes:
            if hole.diameter >= WIDEST_HOLE * width:
                raise InputError(
                    f"{self.name} is {width:.4g} mm wide at its joints, so a hole must be under "
                    f"{WIDEST_HOLE * width:.4g} mm, not {hole.diameter:.4g}; make it wider, or the holes smaller"
                )
        for one, other in combinations(self.holes, 2):
            if (apart := abs(one.centre - other.centre)) <= (one.diameter + other.diameter) / 2:
                raise InputError(
                    f"two holes of {self.name} overlap: they are {one.diameter:.4g} and {other.diameter:.4g} mm "
                    f"across, and {apart:.4g} mm apart; make the holes smaller"
                )

    def moved(self, turn: complex, shift: complex) -> Blank:
        """Return it turned about the origin by a unit vector, and then shifted. It is never mirrored."""
        holes = tuple(hole._replace(centre=turn * hole.centre + shift) for hole in self.holes)
        guides = tuple((turn * start + shift, turn * stop + shift) for start, stop in self.guides)
        return replace(self, points=turn * self.points + shift, holes=holes, guides=guides)

    def squared_up(self) -> Blank:
        """Return it lying on its longest side, with the lower left corner of its box at the origin."""
        sides = np.roll(corners := self.corners, -1) - corners
        longest = complex(sides[np.abs(sides).round(6).argmax()]) or 1
        turn = abs(longest) / longest
        return self.moved(turn, -complex(*(as_rows(turn * corners).min(axis=0) - self.margin)))

    def item(self) -> Item:
        """Return its line in the list of parts."""
        size, diameters = self.squared_up().size, [hole.diameter for hole in self.holes]
        counts = (f"{diameters.count(each)} x {each:.6g} mm" for each in dict.fromkeys(diameters))
        note = f"holes: {', '.join(counts) or 'none'}"
        return Item("plate", self.name, self.layer, size.real, size.imag, self.thickness, note=note)


def place_words(point: complex) -> str:
    """Return a point as the list of parts gives it."""
    return f"x {round(point.real, 4) + 0.0:.10g}, y {round(point.imag, 4) + 0.0:.10g}"


def laid_out(blanks: Sequence[Blank], lettering: float) -> list[tuple[Blank, Label]]:
    """Return blanks in rows that go down from the x axis, clear of each other, each with a label of some height."""
    squared = sorted((blank.squared_up() for blank in blanks), key=lambda blank: -round(blank.size.imag, 6))
    space, sizes = 3 * lettering, [blank.size for blank in squared]
    area = sum((size.real + space) * (size.imag + space) for size in sizes)
    row_length = max(1.5 * math.sqrt(area), *(size.real for size in sizes))
    placed, x, y = list[tuple[Blank, Label]](), math.inf, space
    for blank, size in zip(squared, sizes, strict=True):
        if x + size.real > row_length:  # the first of a row is its tallest
            x, y = 0.0, y - space - size.imag
        label = _label(blank, lettering)
        placed.append((blank.moved(1, complex(x, y)), label._replace(at=label.at + complex(x, y))))
        x += max(size.real, label.end.real) + space
    return placed


def _label(blank: Blank, height: float) -> Label:
    """Return the name of a blank that is squared up: on its longest side if there is room, and else under it."""
    label = Label(blank.name if blank.layer is None else f"{blank.layer} {blank.name}", 0j, height)
    side = [corner for corner in blank.corners.tolist() if corner.imag < 1.001 * blank.margin]
    left, right = min(each.real for each in side), max(each.real for each in side)
    half = label.end.real / 2
    for share in (0.5, 0.25, 0.75):
        middle = complex(left + share * (right - left), blank.margin)
        gaps = (segment_distance(at, middle - half, middle + half) - across / 2 for at, across in blank.holes)
        if left < middle.real - half and middle.real + half < right and min([blank.margin, *gaps]) > 0.8 * height:
            return label._replace(at=middle - label.end / 2)
    return label._replace(at=-1.7j * height)
