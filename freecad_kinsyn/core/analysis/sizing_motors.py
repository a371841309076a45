"""How a sizing's search keeps the motors within their ratings.

Dynamics at all of the search's poses would be slow. So it watches only those at which some rating has been worst, and
looks over the others again after each search.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import numpy as np

from ..values import Floats
from .demands import Loaded
from .duty import Duty
from .requirement import Trial

MOST_SHARE = 0.99
"""Of a rating, so that rounding the dimensions does not pass it."""

_UNKNOWN = 1e3  # the share at a pose that is out of reach or singular


class MotorWatch:
    """Its machines are the `trial` of some shares of the ranges, and are looked over at some `places`."""

    def __init__(self, trial: Callable[[tuple[float, ...]], Trial], duty: Duty, places: Floats) -> None:
        self._loaded = cache(lambda shares: Loaded(trial(shares), duty))
        self._places, self._watched = places, places[:0]

    def taken(self, shares: Floats) -> Floats:
        """Return the most that is taken of any rating, at each watched place."""
        return np.asarray(self._loaded(tuple(shares)).shares(self._watched).max(axis=1).clip(1e-3, _UNKNOWN))

    def look_over(self, shares: Floats) -> float:
        """Watch the places that are worst for one machine too, and return the most that is taken of any rating."""
        taken = self._loaded(tuple(shares)).shares(self._places)
        near = taken.max(axis=0) >= 0.7 * taken.max()
        self._watched = np.unique(np.vstack([self._watched, self._places[taken.argmax(axis=0)[near]]]), axis=0)
        return float(taken.max())

    def finds_more(self, shares: Floats) -> bool:
        """Descend between the places, add the ends to those, and tell whether the search has missed an overload."""
        loaded, known = self._loaded(tuple(shares)), self.look_over(shares)
        self._places = np.vstack([self._places, loaded.worst_places(loaded.motor_measures, lambda: None)])
        return self.look_over(shares) > 1.004 * max(known, MOST_SHARE)
