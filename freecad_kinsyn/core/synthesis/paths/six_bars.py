"""A batch of Stephenson III six-bars: four-bars whose coupler point C drives a second dyad, which carries the tracer.

In the four-bar's own frame, a link runs from C to D, and a lever from D to a third pivot R. The sign of the product of
their lengths picks that dyad's branch. The tracer is in the world at ``pivot + crank u + arm v``, as a four-bar's is,
but u is now C and v the unit vector along the link.
"""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...numerics.plane.points import Points, inner
from ...values import Floats
from .loops import NUDGE, UNKNOWNS, Loops

_COARSE, _FINE = 48, 2048  # steps of the crank, to steer the search and to judge its results


class SixBars(Loops):
    """The `unknowns` are a four-bar's, and then C on the coupler, R, and the lengths of the link and the lever."""

    @property
    def dyad(self) -> tuple[Points, Points, Floats, Floats]:
        """Those last four."""
        along, across, x, y, link, lever = np.moveaxis(self.unknowns[..., UNKNOWNS:, None], -2, 0)
        return along + 1j * across, x + 1j * y, link, lever

    @property
    def rocker_pivots(self) -> Points:
        pivot, crank, _ = self.placing
        return np.concatenate([super().rocker_pivots, pivot + crank * self.dyad[1]], axis=-1)

    @property
    def links(self) -> Floats:
        """Those of the four-bar, and then AC, OR, the link and the lever."""
        added = np.abs(self.placing[1] * np.concatenate(self.dyad, axis=-1))
        return np.concatenate([super().links, added], axis=-1)

    def carrier(self) -> tuple[Points, Points]:
        (point, cosine), (_, pivot, link, lever) = self._driven(), self.dyad
        return point, (pivot - point) / (link - lever * (cosine + 1j * np.sqrt(1 - cosine * cosine)))

    def traced_with_rates(self) -> tuple[Points, Points]:
        traced = self.nudged().traced()
        return traced[:, 0], (traced[:, 1:] - traced[:, :1]) / NUDGE

    def extreme_cosines(self, full_turn: bool) -> Floats:
        """Return those of the four-bar, and those of the second dyad at even steps of the crank."""
        return np.concatenate([super().extreme_cosines(full_turn), self._sampled(full_turn, _COARSE)], axis=-1)

    def transmission(self, full_turn: bool) -> Floats:
        cosines = np.concatenate([super().extreme_cosines(full_turn), self._sampled(full_turn, _FINE)], axis=-1)
        return np.asarray(np.arccos(np.fmin(np.abs(cosines).max(axis=-1), 1)))

    def joints(self) -> Points:
        """Return O, A, B, Q, C, D and R."""
        (pivot, crank, _), (u, v) = self.placing, replace(self, turns=self.turns[..., :1]).carrier()
        added = np.concatenate([u, u + self.dyad[2] * v, self.dyad[1]], axis=-1)
        return np.concatenate([super().joints(), pivot + crank * added], axis=-1)

    def _driven(self) -> tuple[Points, Floats]:
        """Return C, and the cosine of the second dyad's transmission angle."""
        (on_coupler, pivot, link, lever), (crank, coupler, _) = self.dyad, self.close()
        point = crank + on_coupler * coupler
        return point, (link * link + lever * lever - inner(pivot - point, pivot - point)) / (2 * link * lever)

    def _sampled(self, full_turn: bool, steps: int) -> Floats:
        """Return the size of that cosine along the travel, with twice what a parabola could add between the samples."""
        first, last = (0, math.tau) if full_turn else (self.turns[..., :1], self.turns[..., -1:])
        cosines = replace(self, turns=first + (last - first) * np.arange(-1, steps + 2) / steps)._driven()[1]
        return np.asarray(np.abs(cosines[..., 1:-1]) + np.abs(np.diff(cosines, 2)) / 4)
