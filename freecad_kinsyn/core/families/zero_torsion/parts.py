"""The hardware of a zero-torsion platform."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ...model.colliders import BASE, PLATFORM, Collider, Hardware, Plate, Spots, bar
from ...values import Floats
from ..parts import SOCKET, Head, check_diameter
from .planes import OUTWARD, SIDES

if TYPE_CHECKING:
    from .design import ZeroTorsion

EYE, DEPTH, TUBE = 1.0, 2.4, 0.85
"""The radius of a link's eye; from a pin to the foot of its fork; and the radius of a tube that a rod slides in."""


class ZeroTorsionParts:
    """The `size` is the rods' diameter, of which other sizes are multiples.

    A machine's own anchors are the three knees, which are the pins or sliders below its balls, and then the balls.
    """

    def __init__(self, design: ZeroTorsion, hardware: Hardware) -> None:
        names = ("base_radius", "height", *design.dimensions())
        shortest = min(getattr(design, name) for name in names if name not in ("branch", "rail_angle"))
        self.design, self.size = design, hardware.rod_diameter or min(design.size / 22, shortest / 9)
        check_diameter(self.size, shortest / 7)
        self._spots = Spots(6)

    @property
    def forked_plate(self) -> Plate:
        """That under the pins on the base circle."""
        size = self.size
        return Plate(self.design.base_radius * OUTWARD[:, :2], 2 * size, -(DEPTH + 1) * size, -DEPTH * size)

    @property
    def upper_forked_plate(self) -> Plate:
        """The same upside down, which is a 3-RSR's platform."""
        return self.forked_plate._replace(bottom=DEPTH * self.size, top=(DEPTH + 1) * self.size)

    @property
    def head(self) -> Head:
        """The platform of a type that has its balls there."""
        return Head.over(vars(self.design)["platform_radius"] * OUTWARD, (0, 0, 0), self.size)

    @property
    def rail(self) -> Floats:
        """A 3-PRS's, in the frame of its first slider at zero: its two ends, on the side away from the link."""
        design, size = self.design, self.size
        home, stroke = float(design.at_home.inputs[0]), 0.4 * vars(design)["link_length"]
        low, high = design.input_range or (home - stroke, home + stroke)
        behind = np.copysign((DEPTH + 1) * size, design.at_home.passive[0])
        return np.array([(behind, 0, min(low, 0) - 3 * size), (behind, 0, high + 3 * size)])

    @property
    def rail_frame(self) -> Floats:
        """The rotation of that frame."""
        cosine, sine = np.cos(angle := vars(self.design)["rail_angle"]), np.sin(angle)
        return np.array([[sine, 0, cosine], [0, 1, 0], [-cosine, 0, sine]])

    @property
    def rail_ends(self) -> Floats:
        """The same ends in the base frame."""
        return np.asarray(self.design.base_radius * OUTWARD[0] + self.rail @ self.rail_frame.T)

    @property
    def rail_feet(self) -> Floats:
        """Those that stand on posts: the lower alone, if the rail is steep."""
        ends = self.rail_ends
        return ends[[ends[:, 2].argmin()]] if abs(self.rail_frame[2, 2]) > 0.9 else ends

    @property
    def lowest_ball(self) -> float:
        """The least height of a 3-PSP's."""
        return min((self.design.input_range or (0.6 * self.design.height,))[0], self.design.height)

    @property
    def tube_mouth(self) -> float:
        """The height at which its tubes end."""
        return self.lowest_ball - 2.5 * self.size

    @property
    def hub(self) -> Plate:
        """The disc in the middle of its platform."""
        return Plate(np.zeros((1, 2)), 2.5 * self.size, -self.size / 2, self.size / 2)

    @property
    def arm_length(self) -> float:
        """That of its platform's arms."""
        return (self.design.passive_range or (0, 1.5 * self.design.base_radius))[1] + 1.5 * self.size

    @property
    def base(self) -> Plate:
        """The base plate of any type."""
        size, corners = self.size, self.design.base_radius * OUTWARD
        if self.design.TYPE == "3-PRS":
            top, corners = self.rail_ends[:, 2].min() - 2 * size, (self.rail_feet @ SIDES.swapaxes(1, 2)).reshape(-1, 3)
        elif self.design.TYPE == "3-PSP":
            top = min(0, self.lowest_ball - 7 * size)
        else:
            return self.forked_plate
        return Plate(corners[:, :2], 3 * size, top - 1.2 * size, top)

    def colliders(self) -> list[Collider]:
        """Return all. The parts of one leg are not checked against each other."""
        colliders = [self._spots.base_plate(self.base), *self._platform()]
        for index in range(3):
            for start, stop, radius in self._leg(index):
                link = bar(f"leg {index + 1}", f"Leg{index + 1}", start, stop, radius * self.size, index + 1)
                colliders.append(link._replace(mounts=(BASE, PLATFORM), excused=(f"arm {index + 1}",)))
        return colliders

    def _platform(self) -> Iterator[Collider]:
        spots, size = self._spots, self.size
        if self.design.TYPE == "3-RSR":
            yield spots.platform_plate(self.upper_forked_plate)
        elif self.design.TYPE == "3-PSP":
            yield spots.platform_plate(self.hub)
            for number, outward in enumerate(OUTWARD, start=1):
                start, stop = (spots.on_platform(reach * outward) for reach in (0, self.arm_length))
                yield bar(f"arm {number}", "Platform", start, stop, 0.35 * size)
        else:
            yield from self.head.colliders(spots)

    def _leg(self, index: int) -> Iterator[tuple[Floats, Floats, float]]:
        """Yield the ends of its capsules, and their radii in sizes."""
        spots, kind, foot = self._spots, self.design.TYPE, self.design.base_radius * OUTWARD[index]
        knee, ball = spots.own[index::3]
        yield ball, ball, SOCKET
        if kind == "3-PSP":
            yield spots.on_base(foot + np.array([0, 0, self.base.top + 2 * TUBE * self.size])), ball, TUBE
            return
        yield knee, ball, TUBE if kind == "3-RPS" else 0.5
        yield knee, knee, 1.6 * EYE
        if kind == "3-RRS":
            yield spots.on_base(foot), knee, 0.5
        elif kind == "3-RSR":
            yield ball, spots.on_platform(foot), 0.5
        elif kind == "3-PRS":
            start, stop = spots.on_base(self.rail_ends @ SIDES[index].T)
            yield start, stop, 1.2
