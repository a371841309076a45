"""The links of a 6-UPS as solids, each in the frame that its state gives it."""

from __future__ import annotations

import numpy as np
import Part

from ..core.families.ups.parts import PISTON, StrutParts
from .convert import placed
from .hardware import one_solid_each, socket_at_origin, studded_plate, turned
from .platforms import platform_shape


def strut_links(parts: StrutParts) -> dict[str, Part.Shape]:
    """Return each link's solid by name."""
    links = {"Base": studded_plate(parts.base, parts.feet), "Platform": platform_shape(parts)}
    for number, leg in enumerate(parts.design.legs, start=1):
        links[f"Cylinder{number}"] = _cylinder(parts.size, leg.shortest_link - 2.5 * parts.size)
        links[f"Piston{number}"] = socket_at_origin(parts.size, leg.shortest_link - 3.5 * parts.size)
    return one_solid_each(links)


def _cylinder(size: float, length: float) -> Part.Shape:
    """Return a socket at the origin, and a tube from there along z."""
    radius = size / PISTON / 2
    tube = [(0, 2.2 * size), (0.8 * radius, 2.2 * size), (radius, 2.6 * size), (radius, length)]
    tube += [(size / 2, length), (size / 2, 3.2 * size), (0, 3.2 * size)]
    return placed(socket_at_origin(size, 2.6 * size), (0, 0, 0), np.diag([1.0, -1, -1])).fuse(turned(tube))
