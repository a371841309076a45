"""The lowest value of a function over an interval, and the stretches where it is negative."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..values import Floats
from .zeros import zeros_between

Function = Callable[[Floats], Floats]
"""Works on arrays of any shape."""

_MOST_TURNS = 2000  # more are rounding on a level stretch


class Profile(NamedTuple):
    """A function's `values` at rising `places`, among which are those where it turns."""

    function: Function
    places: Floats
    values: Floats

    @classmethod
    def of(cls, function: Function, places: Floats) -> Profile:
        """Sample a function, and close in on each turn, so that no dip is lost between the samples."""
        values = function(places)
        slopes = np.sign(np.diff(values))
        turns = np.concatenate([[0], np.flatnonzero(slopes[:-1] * slopes[1:] < 0) + 1, [len(places) - 1]])
        turns = turns[np.argsort(np.abs(values[turns]))[:_MOST_TURNS]]
        senses = np.append(slopes, -slopes[-1])[turns, None]
        low, high = places[np.maximum(turns - 1, 0)], places[np.minimum(turns + 1, len(places) - 1)]
        for _ in range(7):
            grid, each = np.linspace(low, high, 17, axis=1), np.arange(len(turns))
            best = (senses * function(grid)).argmin(axis=1)
            low, high = grid[each, np.maximum(best - 1, 0)], grid[each, np.minimum(best + 1, 16)]
        places = np.union1d(places, grid[each, best])
        return cls(function, places, function(places))

    @property
    def lowest(self) -> float:
        """The least value."""
        return float(self.values.min())

    @property
    def highest(self) -> float:
        """The greatest value."""
        return float(self.values.max())

    def zeros(self) -> Floats:
        """Return where it changes between negative and not."""
        return zeros_between(lambda at: -self.function(at), self.places, -self.values, 7, 16)

    def negative(self) -> list[tuple[float, float]]:
        """Return the stretches where it is."""
        ends = [*self.places[:1][self.values[:1] < 0], *self.zeros(), *self.places[-1:][self.values[-1:] < 0]]
        return [(float(start), float(stop)) for start, stop in zip(ends[::2], ends[1::2], strict=True)]
