"""The links of a 6-UPS as solids, each in the frame that its state gives it.

The balls' centres are exact. All other sizes are multiples of the legs' diameter.
"""

from __future__ import annotations

import math

import numpy as np
import Part

from ..core.families.legged.design import LeggedPlatform
from .convert import placed
from .hardware import check_diameter, one_solid_each, socket_at_origin, studded_plate, turned
from .platforms import least_gap, platform_shape, rod_diameter

_PISTON = 0.55  # of the cylinder's diameter


def strut_links(design: LeggedPlatform) -> dict[str, Part.Shape]:
    """Return each link's solid by name."""
    shortest, feet = min(leg.shortest_link for leg in design.legs), np.array([leg.base_point for leg in design.legs])
    room = min(least_gap(feet), least_gap(design.arms))
    diameter = rod_diameter(design) or min(0.09 * shortest, max(0.45 * room, 0.02 * shortest))
    check_diameter(diameter, shortest / 5)
    size = _PISTON * diameter
    up = math.copysign(size, (np.add(design.home_position, design.arms) - feet)[:, 2].sum())
    links = {"Base": studded_plate(np.unique(feet, axis=0), None, -up), "Platform": platform_shape(design, up)}
    for number, leg in enumerate(design.legs, start=1):
        links[f"Cylinder{number}"] = _cylinder(diameter, leg.shortest_link - 2.5 * size)
        links[f"Piston{number}"] = socket_at_origin(size, leg.shortest_link - 3.5 * size)
    return one_solid_each(links)


def _cylinder(diameter: float, length: float) -> Part.Shape:
    """Return a socket at the origin, and a tube from there along z."""
    size, radius = _PISTON * diameter, diameter / 2
    tube = [(0, 2.2 * size), (0.8 * radius, 2.2 * size), (radius, 2.6 * size), (radius, length)]
    tube += [(size / 2, length), (size / 2, 3.2 * size), (0, 3.2 * size)]
    return placed(socket_at_origin(size, 2.6 * size), (0, 0, 0), np.diag([1.0, -1, -1])).fuse(turned(tube))
