"""Sets of positions and of orientations, and the coordinates in which they are searched."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..numerics.affine import Affine, from_polar, squared_length
from ..values import Floats, Triple, as_number, as_numbers, as_triple, unknown_name
from .limits import Range
from .rotations import matrix_rows, roll_pitch_yaw_parts, tilt_torsion_parts

NO_RANGE = 0.0, 0.0

RANGE_KEYWORDS = {"tilt_up_to": "tilt"} | {f"{name}_range": name for name in ("torsion", "roll", "pitch", "yaw")}
"""What macros and the command line call the fields of `Turns`."""


class Span(Enum):
    """How a coordinate runs as its set is scaled: either way from its middle, outwards only, or round at any scale."""

    BOTH_WAYS = -1.0
    OUTWARDS = 0.0
    ROUND = None


class Axis(NamedTuple):
    """A coordinate, which is its `middle` plus its `half` times a number that is at most the scale in size."""

    middle: float
    half: float
    span: Span = Span.BOTH_WAYS

    @classmethod
    def over(cls, ends: Range) -> Axis:
        """Return that of a range."""
        return cls((ends[0] + ends[1]) / 2, (ends[1] - ends[0]) / 2)

    @classmethod
    def of_disc(cls, radius: float) -> tuple[Axis, Axis]:
        """Return an azimuth and a distance."""
        return cls(0.0, math.pi * (radius > 0), Span.ROUND), cls(0.0, radius, Span.OUTWARDS)


class Chart:
    """Some `axes`. A *place* has a number for each of the `free` ones, which are those that have any width."""

    def __init__(self, axes: Sequence[Axis]) -> None:
        self.axes, self.free = list(axes), [index for index, axis in enumerate(axes) if axis.half > 0]
        self.is_round = np.array([axes[index].span is Span.ROUND for index in self.free], dtype=bool)
        self._starts = np.array([axes[index].span.value or 0.0 for index in self.free])

    def corners(self, scale: float) -> tuple[Floats, Floats]:
        """Return the lowest and the highest place at a scale."""
        return np.where(self.is_round, -1.0, scale * self._starts), np.where(self.is_round, 1.0, scale)

    def scales(self, places: Floats) -> Floats:
        """Return the least scale that holds each of ``(..., d)`` places."""
        return np.asarray((np.abs(places) * ~self.is_round).max(axis=-1, initial=0.0))

    def scaled(self, places: Floats, factors: Floats | float) -> Floats:
        """Move places along their rays from the centre."""
        return np.where(self.is_round, places, places * np.asarray(factors)[..., None])

    def held(self, places: Floats, scale: float) -> Floats:
        """Return the nearest places that a scale holds."""
        return np.where(self.is_round, (places + 1) % 2 - 1, np.clip(places, *self.corners(scale)))

    def grid(self, azimuths: int, steps: int = 2) -> Floats:
        """Return ``(n, d)`` places at scale 1, with some `steps` across each range. Two give the corners and rims."""
        runs = {
            Span.ROUND: np.linspace(-1, 1, azimuths, endpoint=False),
            Span.OUTWARDS: np.linspace(1, 0, steps - 1, endpoint=False),
            Span.BOTH_WAYS: np.linspace(-1, 1, steps),
        }
        return np.array(list(product(*(runs[self.axes[index].span] for index in self.free))))

    def scattered(self, count: int) -> Floats:
        """Return ``(count, d)`` places that are spread evenly at scale 1."""
        low, high = self.corners(1.0)
        return np.asarray(low + (high - low) * (np.outer(np.arange(1, count + 1), _STRIDES[: len(low)]) % 1))

    def values(self, place: Any) -> list[Any]:
        """Return every coordinate, from the ``d`` numbers of places. Those may be arrays, or run over boxes."""
        numbers = dict(zip(self.free, place, strict=True))
        return [axis.middle + axis.half * numbers.get(index, 0.0) for index, axis in enumerate(self.axes)]


_STRIDES = 1.1127756842787055 ** -np.arange(1, 7)  # of the most even additive sequence in six dimensions


@dataclass(frozen=True)
class Positions:
    """A box of some `size` about a `centre`. If it `is_cylinder`, it is upright, and the first size is its diameter."""

    size: Triple
    centre: Triple = (0.0, 0.0, 0.0)
    is_cylinder: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "centre", as_triple(self.centre, "centre"))
        names = ("diameter", "diameter", "height") if self.is_cylinder else ("size",) * 3
        sizes = tuple(as_number(each, name) for each, name in zip(as_triple(self.size, "size"), names, strict=True))
        for size, name in zip(sizes, names, strict=True):
            if size < 0:
                raise InputError(f"{name}: expected 0 mm or more, got {size:g}")
        object.__setattr__(self, "size", sizes)

    @property
    def axes(self) -> list[Axis]:
        """Its three coordinates, from its centre."""
        x, y, z = (Axis(0.0, size / 2) for size in self.size)
        return [*Axis.of_disc(x.half), z] if self.is_cylinder else [x, y, z]

    def offset(self, first: Any, second: Any, z: Any) -> list[Any]:
        """Return x, y and z from home for those."""
        flat = from_polar(second, first) if self.is_cylinder else (first, second)
        return [middle + each for middle, each in zip(self.centre, (*flat, z), strict=True)]


@dataclass(frozen=True)
class Turns:
    """Every `tilt` up to one, in every azimuth, at a range of `torsion`; or ranges of `roll`, `pitch` and `yaw`.

    Angles are radians.
    """

    tilt: float = 0.0
    torsion: Range = NO_RANGE
    roll: Range = NO_RANGE
    pitch: Range = NO_RANGE
    yaw: Range = NO_RANGE

    def __post_init__(self) -> None:
        if not 0 <= as_number(self.tilt, "tilt") <= math.pi:
            raise InputError(f"tilt: expected 0 to 180 degrees, got {math.degrees(self.tilt):g}")
        for name in ("torsion", "roll", "pitch", "yaw"):
            low, high = ends = as_numbers(getattr(self, name), name, 2)
            if not low <= high <= low + math.tau + 1e-9:
                got = f"{math.degrees(low):g} and {math.degrees(high):g}"
                raise InputError(
                    f"{name}: expected the low angle first, and at most 360 degrees to the high one, got {got}"
                )
            object.__setattr__(self, name, ends)
        if self.is_by_tilt and any([*self.roll, *self.pitch, *self.yaw]):
            raise InputError("expected a tilt and a torsion, or a roll, a pitch and a yaw, got some of both")

    @classmethod
    def in_degrees(cls, tilt: Any = None, **ranges: Any) -> Turns:
        """Return a user's. What is None is left at zero."""
        given = {name: as_numbers(ends, name, 2, 720) for name, ends in ranges.items() if ends is not None}
        radians: dict[str, Any] = {name: tuple(map(math.radians, ends)) for name, ends in given.items()}
        return cls(0.0 if tilt is None else math.radians(as_number(tilt, "tilt")), **radians)

    @classmethod
    def from_keywords(cls, keywords: Mapping[str, Any]) -> Turns | None:
        """Return those that some `RANGE_KEYWORDS` give in degrees, or None if they give none."""
        for keyword in keywords:
            if keyword not in RANGE_KEYWORDS:
                raise unknown_name("keyword", keyword, RANGE_KEYWORDS)
        turns = cls.in_degrees(**{RANGE_KEYWORDS[keyword]: value for keyword, value in keywords.items()})
        return None if turns == cls() else turns

    @property
    def is_by_tilt(self) -> bool:
        """Whether it is given by tilt and torsion."""
        return any([self.tilt, *self.torsion])

    @cached_property
    def axes(self) -> list[Axis]:
        """Its three coordinates."""
        if self.is_by_tilt:
            return [*Axis.of_disc(self.tilt), Axis.over(self.torsion)]
        return [Axis.over(ends) for ends in (self.roll, self.pitch, self.yaw)]

    def rows(self, angles: Sequence[Any], twists: bool = True) -> list[list[Any]]:
        """Return the rotation's entries at those. Unless the platform `twists`, its yaw undoes any torsion."""
        by_tilt = _tilt_torsion_boxes if isinstance(angles[0], Affine) else tilt_torsion_parts
        x, y, z, w = (by_tilt if self.is_by_tilt else roll_pitch_yaw_parts)(*angles)
        if not (twists or self.is_by_tilt):
            level = np.sqrt(np.square(z) + np.square(w))
            x, y, z, w = (x * w + y * z) / level, (y * w - x * z) / level, 0.0, level
        return matrix_rows(x, y, z, w)

    def rotations(self, angles: Sequence[Any]) -> Floats:
        """Return the ``(..., 3, 3)`` matrices at arrays of those."""
        return np.moveaxis(np.array(self.rows(np.broadcast_arrays(*angles))), (0, 1), (-2, -1))


def _tilt_torsion_boxes(azimuth: Any, tilt: Any, torsion: Any) -> list[Any]:
    """Return `tilt_torsion_parts` over boxes, as a tilt that follows a torsion."""
    x, y = from_polar(np.sin(tilt / 2), azimuth)
    upright, sine, cosine = np.sqrt(1 - squared_length(Affine.stack([x, y]))), np.sin(torsion / 2), np.cos(torsion / 2)
    return [x * sine - y * cosine, x * cosine + y * sine, upright * sine, upright * cosine]
