"""A batch of four-bars and slider-cranks, in the unknowns that the search varies.

Each is solved in its own frame, where the crank is one long and turns about the origin. The coupler's far pin keeps to
a circle that is centred on the x axis, and crosses it at `offset` with some `curvature`. That circle is the rocker's;
with no curvature it is a slider's line. The sign of the coupler's length picks the branch, so none can change it by
moving. With the crank and the coupler along the unit vectors u and v of that frame, the tracer is in the world at

    pivot + crank u + arm v

in which the three complex factors place, turn and scale the linkage.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...numerics.plane.points import Points, heading, inner
from ...values import Booleans, Floats

COUPLER, OFFSET, CURVATURE, START = range(4)
UNKNOWNS = 10
PLACING = slice(START + 1, UNKNOWNS)
"""The real and imaginary parts of the pivot, the crank and the arm."""

NUDGE = 1e-7


@dataclass(frozen=True, eq=False)
class Loops:
    """``(..., 10)`` `unknowns`, and the ``(..., n)`` `turns` of each crank from its start to the points of a path.

    The attributes of a linkage have the shape ``(..., 1)``, so that they broadcast against its points.
    """

    unknowns: Floats
    turns: Floats

    def __len__(self) -> int:
        return len(self.unknowns)

    def __getitem__(self, rows: Any) -> Loops:
        return type(self)(self.unknowns[rows], self.turns[rows])

    def where(self, chosen: Booleans, others: Loops) -> Loops:
        """Return those that are chosen, and the others in place of the rest."""
        rows = chosen[:, None]
        return type(self)(np.where(rows, self.unknowns, others.unknowns), np.where(rows, self.turns, others.turns))

    def scaled(self, origin: complex, size: float) -> Loops:
        """Return them enlarged by a factor, and then moved by a vector."""
        unknowns = self.unknowns.copy()
        unknowns[..., PLACING] *= size
        unknowns[..., START + 1 : START + 3] += origin.real, origin.imag
        return replace(self, unknowns=unknowns)

    def nudged(self) -> Loops:
        """Return a row for each: itself, and then with each unknown more by `NUDGE`. A slider-crank stays one."""
        count = self.unknowns.shape[-1]
        unknowns = self.unknowns[:, None] + NUDGE * np.eye(count + 1, count, -1)
        unknowns[..., CURVATURE] *= ~self.slides
        return type(self)(unknowns, self.turns[:, None])

    @property
    def shape(self) -> tuple[Floats, Floats, Floats]:
        """The coupler's length, the offset and the curvature."""
        return self.unknowns[..., COUPLER, None], self.unknowns[..., OFFSET, None], self.unknowns[..., CURVATURE, None]

    @property
    def placing(self) -> tuple[Points, Points, Points]:
        """The pivot, the crank and the arm."""
        factors = self.unknowns[..., PLACING].copy().view(complex)
        # Copies, since how numpy 1 rounds the size of a strided complex number depends on where it lies in memory.
        return factors[..., :1].copy(), factors[..., 1:2].copy(), factors[..., 2:].copy()

    @property
    def slides(self) -> Booleans:
        """Which are slider-cranks."""
        return np.asarray(self.unknowns[..., CURVATURE, None] == 0)

    @property
    def sense(self) -> Floats:
        """1 for a crank that turns anticlockwise along the path, and else -1."""
        return np.asarray(np.copysign(1, self.turns[..., -1:] - self.turns[..., :1]))

    @property
    def angles(self) -> Floats:
        """The crank's angles from its frame's x axis, at the points."""
        return self.unknowns[..., START, None] + self.turns

    @property
    def rocker_pivots(self) -> Points:
        """In the world. That of a slider-crank is the point of the slide that is nearest to the crank's pivot."""
        (_, offset, curvature), (pivot, crank, _) = self.shape, self.placing
        return np.asarray(pivot + crank * (offset + 1 / np.where(self.slides, np.inf, curvature)))

    @property
    def links(self) -> Floats:
        """The lengths of the crank, coupler, rocker and ground in the world. Some may be negative.

        The crank stands in for the rocker that a slider-crank lacks, and for its offset if that is less.
        """
        (coupler, offset, curvature), slides = self.shape, self.slides
        rocker = 1 / np.where(slides, 1, curvature)
        ground = np.where(slides, np.maximum(np.abs(offset), 1), offset + rocker)
        links = np.concatenate([np.ones_like(rocker), coupler, rocker, ground], axis=-1)
        return np.asarray(np.abs(self.placing[1]) * links)

    def close(self) -> tuple[Points, Points, Floats]:
        """Return u, v and the sine of the transmission angle at the points. They are NaN where a loop cannot close."""
        coupler, offset, curvature = self.shape
        crank = heading(self.angles)
        cosine = self._transmission_cosine(crank.real)
        sine = np.sqrt(1 - cosine * cosine)
        return crank, (curvature * (crank - offset) - 1) / (cosine - curvature * coupler - 1j * sine), sine

    def carrier(self) -> tuple[Points, Points]:
        """Return u and v: the pin and the direction of the link that carries the tracer."""
        return self.close()[:2]

    def traced(self) -> Points:
        """Return where the tracer is at the points."""
        (pivot, crank, arm), (u, v) = self.placing, self.carrier()
        return pivot + crank * u + arm * v

    def traced_with_rates(self) -> tuple[Points, Points]:
        """Return that, and its ``(..., 10, n)`` derivatives by the unknowns. A slider-crank is to stay one."""
        (coupler, offset, curvature), (pivot, crank, arm), (u, v, sine) = self.shape, self.placing, self.close()
        pin = u + coupler * v - offset
        normal = curvature * pin - 1  # of the pin's circle, along which the pin cannot move
        swing = 1j * arm * v / (coupler * sine)  # how the tracer moves when the coupler turns to undo such a move
        by_shape = swing * inner(normal, v), -swing * normal.real, swing * inner(pin, pin) * ~self.slides / 2
        by_angle = 1j * crank * u + swing * inner(normal, 1j * u)
        one = np.ones_like(u)
        return pivot + crank * u + arm * v, np.stack([*by_shape, by_angle, one, 1j * one, u, 1j * u, v, 1j * v], -2)

    def extreme_cosines(self, full_turn: bool) -> Floats:
        """Return the two extremes of the transmission angle's cosine, over a turn or from the first point to the last.

        They are exact, since that cosine is linear in the crank angle's.
        """
        extremes = np.array([1.0, -1.0])
        if not full_turn:
            ends = self.unknowns[..., START, None] + self.turns[..., [0, -1]]
            middle, half = ends.mean(axis=-1, keepdims=True), np.ptp(ends, axis=-1, keepdims=True) / 2
            from_axis = np.abs((middle + np.array([math.pi, 0])) % math.tau - math.pi)  # from +x and from -x
            extremes = extremes * np.cos(np.maximum(from_axis - half, 0))
        return self._transmission_cosine(extremes)

    def transmission(self, full_turn: bool) -> Floats:
        """Return the ``(...)`` least acute transmission angles over that travel, or zero where a loop comes apart."""
        return np.asarray(np.arccos(np.fmin(np.abs(self.extreme_cosines(full_turn)).max(axis=-1), 1)))

    def joints(self) -> Points:
        """Return the crank's pivot O and pin A, the far pin B and the rocker's pivot Q, at the first point."""
        (pivot, crank, _), (u, v, _) = self.placing, replace(self, turns=self.turns[..., :1]).close()
        pin = pivot + crank * u
        return np.concatenate([pivot, pin, pin + crank * self.shape[0] * v, self.rocker_pivots[..., :1]], axis=-1)

    def _transmission_cosine(self, crank_cosine: Floats) -> Floats:
        coupler, offset, curvature = self.shape
        mean = curvature * (coupler * coupler - offset * offset - 1) / 2 - offset
        return np.asarray(mean / coupler + (1 + curvature * offset) / coupler * crank_cosine)
