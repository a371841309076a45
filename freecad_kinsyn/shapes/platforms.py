"""The platform and the rods of any machine on legs, as solids."""

from __future__ import annotations

import Part

from ..core.families.legged.parts import LeggedParts
from .hardware import ball_bar, head_shape, socket_rod, studded_plate


def rod_shapes(parts: LeggedParts) -> dict[str, Part.Shape]:
    """Return the rods by name."""
    rods = enumerate((socket_rod(parts.size, leg.rod_length) for leg in parts.design.legs), start=1)
    return {f"Rod{number}{side.suffix}": rod for number, rod in rods for side in parts.sides}


def platform_shape(parts: LeggedParts) -> Part.Shape:
    """Return a plate with the balls."""
    if not parts.is_delta:
        return studded_plate(parts.head, parts.balls)
    half = parts.sides[1].offset
    return head_shape(
        parts.head, [ball_bar(parts.size, leg.platform_point, half * leg.across) for leg in parts.design.legs]
    )
