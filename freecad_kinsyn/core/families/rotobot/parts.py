"""The hardware of a Rotobot."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...model.colliders import BASE, PLATFORM, Collider, Hardware, Plate, Spots, bar
from ..parts import Head, check_diameter, socket

if TYPE_CHECKING:
    from .design import Rotobot


class TrackParts:
    """The `size` is the rods' diameter, of which other sizes are multiples. `head` is the platform."""

    def __init__(self, design: Rotobot, hardware: Hardware) -> None:
        least = min(design.track_radius, design.rod_length, design.platform_radius)
        self.design, self.size = design, hardware.rod_diameter or min(design.rod_length / 28, least / 12)
        check_diameter(self.size, least / 7)
        self.head = Head.over(design.joints, design.tool_point, self.size, hardware)

    def colliders(self) -> list[Collider]:
        """Return all. The track counts as a disc, and a slider as a ball. A pair's rods share their joint."""
        size, spots = self.size, Spots(6, self.design.tool_point)
        track = Plate(np.zeros((1, 2)), self.design.track_radius + 3 * size, -6 * size, -3 * size)
        colliders = [*self.head.colliders(spots), spots.base_plate(track)._replace(capsules=())]
        for index, foot in enumerate(spots.own):
            number, joint = index + 1, spots.on_platform(self.design.joints[index // 2])
            name, slider, middle = f"rod {number}", f"slider {number}", foot + spots.on_base((0, 0, -3.2 * size))
            rod = bar(name, f"Rod{number}", foot, joint, size / 2, number)
            ends = socket(name, slider, foot, size, number), socket(name, "Platform", joint, size, number)
            excused = slider, f"rod {(index ^ 1) + 1}"
            colliders += [each._replace(mounts=(BASE, PLATFORM), excused=excused) for each in (rod, *ends)]
            colliders.append(bar(slider, slider, middle, middle, 2.7 * size, number)._replace(excused=(BASE,)))
        return colliders
