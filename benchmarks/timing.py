"""Time several pieces of work fairly on a machine whose speed drifts, and weigh their memory."""

from __future__ import annotations

import timeit
import tracemalloc
from collections.abc import Callable


def best_in_turns(rounds: int, *works: Callable[[], object]) -> list[float]:
    """Return the least time of each. They take turns, and each runs twice in its turn so that one run is warm."""
    times = [[min(timeit.repeat(work, number=1, repeat=2)) for work in works] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def peak(work: Callable[[], object]) -> int:
    """Return the most bytes that some work holds."""
    tracemalloc.start()
    work()
    most = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return most
