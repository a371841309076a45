"""The platform and the rods of any machine on legs, as solids."""

from __future__ import annotations

import numpy as np
import Part

from ..core.families.legged.delta import Delta
from ..core.families.legged.design import LeggedPlatform
from ..core.values import Floats
from .hardware import ball_bar, check_diameter, plate, socket_rod, studded_plate, stylus


def rod_diameter(design: LeggedPlatform) -> float | None:
    """Return the one that a design gives, if it does."""
    return design.link_diameters.rod if design.link_diameters else None


def suggested_diameter(design: LeggedPlatform, by_lengths: float) -> float:
    """Return a rod diameter that suits the links' lengths, or less if a parallelogram is too narrow for that."""
    return min(by_lengths, design.sides[1].offset / 3.5) if isinstance(design, Delta) else by_lengths


def least_gap(points: Floats) -> float:
    """Return the least distance between two of some ``(n, 3)`` points."""
    return float(np.linalg.norm(points[:, None] - points, axis=-1)[np.triu_indices(len(points), 1)].min())


def rod_shapes(design: LeggedPlatform, diameter: float) -> dict[str, Part.Shape]:
    """Return the rods by name."""
    suffixes = [side.suffix for side in design.sides] if isinstance(design, Delta) else [""]
    rods = enumerate((socket_rod(diameter, leg.rod_length) for leg in design.legs), start=1)
    return {f"Rod{number}{suffix}": rod for number, rod in rods for suffix in suffixes}


def platform_shape(design: LeggedPlatform, rise: float) -> Part.Shape:
    """Return a plate with the balls. `rise` is the rods' diameter, and is negative if the platform hangs."""
    if not isinstance(design, Delta):
        return studded_plate(
            np.array(list(dict.fromkeys(leg.platform_point for leg in design.legs))), design.tool_point, rise
        )
    size, half = abs(rise), design.sides[1].offset
    check_diameter(size, half / 1.2, "parallelograms")
    middles, across = np.array([(leg.platform_point, leg.across) for leg in design.legs]).swapaxes(0, 1)
    corners = np.vstack([middles + side * max(half - 2.2 * size, 0) * across for side in (-1, 1)])
    faces = corners[:, 2].min() - 0.55 * size, corners[:, 2].max() + 0.55 * size
    fittings = [ball_bar(size, middle, half * way) for middle, way in zip(middles, across, strict=True)]
    if tip := stylus(size, design.tool_point, faces):
        corners, fittings = np.vstack([corners, design.tool_point]), [*fittings, tip]
    return plate(corners[:, :2], 0.7 * size, *faces).fuse(fittings)
