"""What a linkage must keep to, besides following its path, and by how much a batch of them fails to."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...numerics.plane.points import Points, segment_gaps
from ...numerics.plane.polygons import Polygons
from ...values import SHORTEST_LENGTH, Booleans, Floats
from .loops import Loops

FOUR_BAR, SLIDER_CRANK = TYPES = "four-bar", "slider-crank"
SIX_BAR = "six-bar"

LEAST_TRANSMISSION = math.radians(0.5)
"""Is kept whatever is asked, so that no linkage comes to a dead point or a change point."""

LENGTHS = (0.01, 10.0)
"""The range of the links unless another is given, in sizes of the path."""

MOST_CORNERS = 200
_SLACK = 1e-6


class Excess(NamedTuple):
    """``(..., m)`` pure numbers that vary smoothly across a constraint's boundary, and which of them are beyond it."""

    amounts: Floats
    counts: Booleans


@dataclass(frozen=True, eq=False)
class Constraints:
    """The limits on a path generator.

    Attributes
    ----------
    types
        Those of `TYPES` to search.
    six_bars
        Whether to search those too.
    least_transmission
        In radians. It holds over a whole turn if there is to be one, and else from the first point to the last.
    full_turn
        Whether the crank must turn fully.
    lengths
        The range of the crank, coupler, rocker and ground. A slider's offset has only the upper limit.
    longest_arm
        From the crank's pin to the tracer. By default it is that of the links.
    crank_pivot, rocker_pivot
        Where each must be: at one point, on the segment between two, in the polygon of more, or in a region. The
        second holds a six-bar's third pivot too.
    first_angle
        The crank's angle at the first point, anticlockwise from the line to the rocker's pivot, if it is prescribed.
    """

    types: tuple[str, ...] = TYPES
    six_bars: bool = False
    least_transmission: float = 0.0
    full_turn: bool = True
    lengths: tuple[float, ...] | None = None
    longest_arm: float | None = None
    crank_pivot: Points | Polygons | None = None
    rocker_pivot: Points | Polygons | None = None
    first_angle: float | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.least_transmission < math.pi / 2:
            got = math.degrees(self.least_transmission)
            raise InputError(f"least transmission angle: expected 0° or more and less than 90°, got {got:g}")
        if self.lengths and not 0 <= self.lengths[0] < self.lengths[1]:
            raise InputError(f"lengths: expected a shortest of 0 or more and then a longest, got {self.lengths}")
        for name, corners in (("crank_pivot", self.crank_pivot), ("rocker_pivot", self.rocker_pivot)):
            if isinstance(corners, np.ndarray) and not 1 <= len(corners) <= MOST_CORNERS:
                raise InputError(f"{name}: expected 1 to {MOST_CORNERS} points, got {len(corners)}")
        if self.needs_rocker and FOUR_BAR not in self.types:
            raise InputError("rocker_pivot and first_angle: apply only to a four-bar")

    @property
    def needs_rocker(self) -> bool:
        """Whether they speak of the rocker's pivot, which rules out a slider-crank."""
        return self.rocker_pivot is not None or self.first_angle is not None

    def reduced(self, origin: complex, size: float) -> Constraints:
        """Restate them about a path's origin and in units of its size, as the methods below need them."""
        return replace(
            self,
            types=(FOUR_BAR,) if self.needs_rocker else self.types,
            least_transmission=max(self.least_transmission, LEAST_TRANSMISSION),
            lengths=self.lengths and tuple(max(each, SHORTEST_LENGTH) / size for each in self.lengths),
            longest_arm=self.longest_arm and self.longest_arm / size,
            crank_pivot=_reduced(self.crank_pivot, origin, size),
            rocker_pivot=_reduced(self.rocker_pivot, origin, size),
        )

    def relaxed(self) -> dict[str, Constraints]:
        """Return them with each that is in force left out in turn, by its name."""
        lengths = (
            "the lengths" if self.lengths else f"the lengths (by default up to {LENGTHS[1]:g} times the path's size)"
        )
        found = {lengths: replace(self, lengths=(1e-6, 1e6), longest_arm=None)}
        if self.least_transmission > LEAST_TRANSMISSION:
            found["the least transmission angle"] = replace(self, least_transmission=LEAST_TRANSMISSION)
        if self.crank_pivot is not None:
            found["the region of the crank's pivot"] = replace(self, crank_pivot=None)
        if self.rocker_pivot is not None:
            found["the region of the rocker's pivot"] = replace(self, rocker_pivot=None)
        if self.first_angle is not None:
            found["the first angle"] = replace(self, first_angle=None)
        return found

    def excesses(self, loops: Loops, margin: float) -> Excess:
        """Return how far linkages pass them. Limits are drawn in by a relative margin."""
        shortest, longest = self.lengths or LENGTHS
        (pivot, _, arm), links = loops.placing, loops.links
        limits = [
            np.abs(loops.extreme_cosines(self.full_turn)) - math.cos(self.least_transmission),
            np.log(np.maximum(np.abs(links) / longest, shortest / np.abs(links))),
            np.abs(arm) / (self.longest_arm or longest) - 1,
        ]
        if self.first_angle is not None:
            limits.append(-links[..., 3:4])  # that angle is from the x axis, so the rocker's pivot must lie that way
        amounts = np.concatenate(limits, axis=-1) + margin
        found = [Excess(amounts, amounts > 0)]
        if self.crank_pivot is not None:
            found.append(_outside(pivot, _polygons(self.crank_pivot)))
        if self.rocker_pivot is not None:
            found.append(_outside(loops.rocker_pivots, _polygons(self.rocker_pivot)))
        return Excess(*(np.concatenate(parts, axis=-1) for parts in zip(*found, strict=True)))

    def admit(self, loops: Loops) -> Booleans:
        """Tell which linkages keep them. Only a region is given any slack."""
        amounts, counts = self.excesses(loops, _SLACK)
        transmits = loops.transmission(self.full_turn) >= self.least_transmission  # a six-bar's is sampled more finely
        return np.asarray(transmits & (np.abs(amounts) * counts <= _SLACK).all(axis=-1))


def _reduced(region: Points | Polygons | None, origin: complex, size: float) -> Polygons | None:
    if region is None:
        return None
    return Polygons([[(outline - origin) / size for outline in face] for face in _polygons(region).faces])


def _polygons(region: Points | Polygons) -> Polygons:
    """One or two points make a polygon that holds nothing but its outline."""
    return region if isinstance(region, Polygons) else Polygons([[region]])


def _outside(points: Points, region: Polygons) -> Excess:
    """Return the ``(..., 2 m)`` vectors to ``(..., m)`` points from a region's outlines, which count outside it."""
    outlines = region.closed_outlines()
    starts, stops = np.concatenate([each[:-1] for each in outlines]), np.concatenate([each[1:] for each in outlines])
    gaps = segment_gaps(points[..., None], starts, stops)
    gap = np.take_along_axis(gaps, np.abs(gaps).argmin(axis=-1)[..., None], axis=-1)[..., 0]
    counts = ~region.contains(points.ravel()).reshape(points.shape)
    return Excess(np.concatenate([gap.real, gap.imag], axis=-1), np.concatenate([counts, counts], axis=-1))
