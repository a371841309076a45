"""The solids of any planar linkage: plates on layers, with pins in bores and carriages on rails."""

from __future__ import annotations

import numpy as np
import Part

from ..core.model.linkage import Joint, Linkage, Seat
from ..core.numerics.plane.points import as_rows
from .convert import vector
from .curves import frame_placement
from .hardware import PIN, PLAY, plate

# All in widths of a link.
_THICKNESS, _GAP = 0.2, 0.2
_SPACER, _MOTOR = 0.33, 0.7
_RAIL, _RAIL_HEIGHT, _CARRIAGE = 0.32, 0.14, 0.7


def linkage_parts(linkage: Linkage, width: float) -> dict[str, Part.Shape]:
    """Return each link in its own frame, and each actuator in that of its carrier. All lie just below z = 0."""
    builder = _Builder(linkage, width)
    for joint in linkage.joints:
        (builder.slide if joint.travel else builder.pin)(joint)
    for link, point in linkage.marks:
        builder.mark(Seat(link, (point, 1)))
    return {link: builder.link(link) for link in linkage.layers} | builder.actuators


class _Builder:
    """Gathers for each link the points that its plate must hold, what is added to the plate, and what is cut away."""

    def __init__(self, linkage: Linkage, width: float) -> None:
        self.layers, self.width = linkage.layers, width
        self.points: dict[str, list[complex]] = {link: [] for link in self.layers}
        self.added: dict[str, list[Part.Shape]] = {link: [] for link in self.layers}
        self.bores: dict[str, list[Part.Shape]] = {link: [] for link in self.layers}
        self.actuators: dict[str, Part.Shape] = {}

    def bottom(self, link: str) -> float:
        """Return the height of a link's lower face, in widths."""
        return (self.layers[link] - max(self.layers.values()) - 1) * (_THICKNESS + _GAP)

    def link(self, link: str) -> Part.Shape:
        """Return a finished link."""
        margin, bottom = (0.5 if self.layers[link] else 0.9) * self.width, self.bottom(link) * self.width
        solid = plate(as_rows(np.array(self.points[link])), margin, bottom, bottom + _THICKNESS * self.width)
        for bore in self.bores[link]:
            solid = solid.cut(bore)
        return (solid.fuse(self.added[link]) if self.added[link] else solid).Solids[0]

    def pin(self, joint: Joint) -> None:
        """Add a pin that rises from the carrier through the rider, with a spacer or a motor between the two."""
        carrier, rider, foot = joint.carrier, joint.rider, self.bottom(joint.carrier.link) + _THICKNESS
        gap = self.bottom(rider.link) - foot
        self.added[carrier.link].append(self._cylinder(carrier, PIN, foot, gap + _THICKNESS))
        self.bores[rider.link].append(self._cylinder(rider, PIN + PLAY, foot + gap, _THICKNESS))
        if joint.actuator:
            motor, shaft = (self._cylinder(carrier, radius, foot, gap) for radius in (_MOTOR, PIN + PLAY))
            self.actuators[joint.actuator] = motor.cut(shaft).Solids[0]
        else:
            self.added[carrier.link].append(self._cylinder(carrier, _SPACER, foot, gap))
        for seat in (carrier, rider):
            self.points[seat.link].append(seat.frame[0])

    def slide(self, joint: Joint) -> None:
        """Add a rail to the carrier, and to the rider a carriage that straddles it."""
        carrier, rider, (low, high) = joint.carrier, joint.rider, np.array(joint.travel) / self.width
        rises = self.layers[rider.link] > self.layers[carrier.link]
        face, far = self.bottom(carrier.link) + _THICKNESS * rises, self.bottom(rider.link) + _THICKNESS * (not rises)
        top = face + (_RAIL_HEIGHT if rises else -_RAIL_HEIGHT)
        rail = self._block(carrier, (low - _CARRIAGE / 2, high + _CARRIAGE / 2), _RAIL, (face, top))
        carriage = self._block(rider, (-_CARRIAGE / 2, _CARRIAGE / 2), _CARRIAGE, (face + (top - face) / 5, far))
        groove = self._block(rider, (-1, 1), _RAIL + 2 * PLAY, (face, top))
        self.added[rider.link].append(carriage.cut(groove))
        if joint.actuator:
            self.actuators[joint.actuator] = rail
        else:
            self.added[carrier.link].append(rail)
        self.points[carrier.link] += [carrier.frame[0] + carrier.frame[1] * self.width * end for end in (low, high)]
        self.points[rider.link].append(rider.frame[0])

    def mark(self, seat: Seat) -> None:
        """Make a link reach to a point, and drill a small hole there if it is clear of the joints."""
        if all(abs(seat.frame[0] - other) > self.width / 2 for other in self.points[seat.link]):
            self.bores[seat.link].append(self._cylinder(seat, PIN / 2, self.bottom(seat.link), _THICKNESS))
        self.points[seat.link].append(seat.frame[0])

    def _cylinder(self, seat: Seat, radius: float, bottom: float, height: float) -> Part.Shape:
        foot = vector((seat.frame[0].real, seat.frame[0].imag, bottom * self.width))
        return Part.makeCylinder(radius * self.width, height * self.width, foot)

    def _block(self, seat: Seat, along: tuple[float, float], across: float, heights: tuple[float, float]) -> Part.Shape:
        corner = self.width * np.array([along[0], -across / 2, min(heights)])
        block = Part.makeBox(
            *(self.width * np.array([np.ptp(along), across, np.ptp(heights)])).tolist(), vector(corner)
        )
        block.transformShape(frame_placement(seat.frame).toMatrix(), True)
        return block
