"""The base and the platform of a hexapod or a delta, as flat parts to cut."""

from __future__ import annotations

import numpy as np

from ..plates import FittedPlate
from .parts import LeggedParts


def legged_plates(parts: LeggedParts) -> list[FittedPlate]:
    """Return the two. A delta's balls are on bars along its platform's edges, and not on studs."""
    base = FittedPlate.of("Base", *parts.base_fittings(), parts.size)
    if not parts.is_delta:
        return [base, FittedPlate.of_head(parts.head, parts.balls)]
    balls = [[leg.platform_point + side.offset * leg.across for side in parts.sides] for leg in parts.design.legs]
    return [base, FittedPlate.of_head(parts.head, None).with_bars("ball bar", np.array(balls), parts.size)]
