"""Time several pieces of work fairly on a machine whose speed drifts."""

from __future__ import annotations

import timeit
from collections.abc import Callable


def best_in_turns(rounds: int, *works: Callable[[], object]) -> list[float]:
    """Return the least time of each. They take turns, and each runs twice in its turn so that one run is warm."""
    times = [[min(timeit.repeat(work, number=1, repeat=2)) for work in works] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]
