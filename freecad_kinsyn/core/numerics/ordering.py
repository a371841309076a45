"""A sort that gives the same order on every processor, for lists in which a user chooses by number."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

_Thing = TypeVar("_Thing")
_TIE = 1e-8  # of a value, or of one if that is more


def steadily_sorted(things: Iterable[_Thing], key: Callable[[_Thing], Sequence[float]]) -> list[_Thing]:
    """Sort by rows of pure numbers, taking those that differ only by rounding as equal. Ties keep their order."""
    listed = list(things)
    keys = list(zip(*map(_levelled, zip(*map(key, listed), strict=True)), strict=True))
    return [listed[place] for place in sorted(range(len(listed)), key=keys.__getitem__)]


def _levelled(values: Sequence[float]) -> list[float]:
    """Replace each value by the least that it ties with."""
    levels, level = {}, -math.inf
    for value in sorted(values):
        levels[value] = level = level if math.isclose(value, level, rel_tol=_TIE, abs_tol=_TIE) else value
    return [levels[value] for value in values]
