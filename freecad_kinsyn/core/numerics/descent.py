"""Many small minimisations at once, of functions that have kinks. scipy's take one at a time."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..values import Floats


def descend(
    function: Callable[[Floats], Floats], starts: Floats, held: Callable[[Floats], Floats], steps: Floats
) -> tuple[Floats, Floats]:
    """Search from each of ``(n, d)`` starts for the least of its own function. Return the places and the values.

    Parameters
    ----------
    function
        Maps ``(n, m, d)`` places to ``(n, m)`` values.
    starts
    held
        Brings places back within bounds.
    steps
        In turn, each is tried either way along every coordinate, and then a move to the bottom of all those parabolas.
    """
    places, rows, count = starts, np.arange(len(starts)), starts.shape[1]
    values = function(places[:, None])[:, 0]
    for step in steps if count else ():
        tries = held(places[:, None] + step * np.vstack([np.eye(count), -np.eye(count)]))
        found = function(tries)
        ahead, behind = found[:, :count], found[:, count:]
        with np.errstate(all="ignore"):  # where there is no parabola, the move is the longest downhill
            bends = np.maximum(ahead + behind - 2 * values[:, None], 1e-300)
            moves = np.nan_to_num(np.clip((behind - ahead) / (2 * bends), -2, 2))
        together = held(places + step * moves)[:, None]
        tries, found = (
            np.hstack([places[:, None], tries, together]),
            np.hstack([values[:, None], found, function(together)]),
        )
        best = found.argmin(axis=1)
        places, values = tries[rows, best], found[rows, best]
    return places, values
