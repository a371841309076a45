"""The number that is to be drawn."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple


class Asked(NamedTuple):
    """One `entry` of the value that a `keyword` has among a mechanism's `values`, in millimetres and degrees."""

    values: Mapping[str, Any]
    keyword: str
    entry: int

    def radians(self, keyword: str) -> float:
        """Return another of the values, which is an angle."""
        return math.radians(self.values[keyword])
