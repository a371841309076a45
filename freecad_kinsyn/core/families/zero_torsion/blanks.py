"""The base and the platform of a zero-torsion machine, as flat parts to cut."""

from __future__ import annotations

import numpy as np

from ..plates import FittedPlate
from .parts import ZeroTorsionParts
from .planes import OUTWARD, SIDES


def zero_torsion_plates(parts: ZeroTorsionParts) -> list[FittedPlate]:
    """Return the two. A fork's far end is its pin, and a tube's is its mouth."""
    design, size, pins = parts.design, parts.size, parts.design.base_radius * OUTWARD
    if design.TYPE == "3-PRS":
        on_base = {"rail post": (parts.rail_feet @ SIDES.swapaxes(1, 2)).reshape(-1, 3)}
    elif design.TYPE == "3-PSP":
        on_base = {"tube": pins + np.array([0, 0, parts.tube_mouth])}
    else:
        on_base = {"fork": pins}
    if design.TYPE == "3-RSR":
        platform = FittedPlate.of("Platform", parts.upper_forked_plate, {"fork": pins}, size)
    elif design.TYPE == "3-PSP":
        arms = np.stack([0 * OUTWARD, parts.arm_length * OUTWARD], axis=1)
        platform = FittedPlate.of("Platform", parts.hub, {}, size).with_bars("arm", arms, size)
    else:
        platform = FittedPlate.of_head(parts.head, vars(design)["platform_radius"] * OUTWARD)
    return [FittedPlate.of("Base", parts.base, on_base, size), platform]
