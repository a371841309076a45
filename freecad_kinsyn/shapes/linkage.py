"""The solids of any planar linkage: plates on layers, with pins in bores and carriages on rails."""

from __future__ import annotations

import Part

from ..core.model.linkage import Joint, Seat
from ..core.model.stack import CARRIAGE, MOTOR, PLAY, RAIL, Construction, Span, Stack
from ..core.numerics.plane.points import as_rows
from .convert import vector
from .curves import frame_placement
from .hardware import plate


def linkage_parts(stack: Stack) -> dict[str, Part.Shape]:
    """Return each link in its own frame, and each actuator in that of its carrier."""
    builder = _Builder(stack)
    for joint in stack.linkage.joints:
        (builder.slide if joint.travel else builder.pin)(joint)
    return {link: builder.link(link) for link in stack.linkage.layers} | builder.actuators


class _Builder:
    """Gathers for each link what is added to its plate, and what is cut away."""

    def __init__(self, stack: Stack) -> None:
        self.stack = stack
        self.added: dict[str, list[Part.Shape]] = {link: [] for link in stack.linkage.layers}
        self.bores: dict[str, list[Part.Shape]] = {link: [] for link in stack.linkage.layers}
        self.actuators: dict[str, Part.Shape] = {}

    def link(self, link: str) -> Part.Shape:
        """Return a finished link. A ground without a plate is its pins and rails alone."""
        stack, added, faces = self.stack, self.added[link], self.stack.faces(link)
        if (blank := stack.blanks.get(link)) is None:
            pieces = added[0].fuse(added[1:]).Solids if added[1:] else added
            return Part.Compound(pieces or [Part.Vertex(0, 0, 0)])  # an Assembly's part cannot be empty
        is_exact = stack.construction != Construction()  # saved documents have the rounded outline
        solid = plate(as_rows(blank.points), blank.margin, min(faces), max(faces), is_exact)
        for bore in self.bores[link] + [_cylinder(*hole, faces) for hole in stack.tracer_holes(link)]:
            solid = solid.cut(bore)
        return (solid.fuse(added) if added else solid).Solids[0]

    def pin(self, joint: Joint) -> None:
        """Add a pin that rises from the carrier through the rider, with a spacer or a motor between the two."""
        stack, carrier, rider = self.stack, joint.carrier, joint.rider
        centre, gap, faces = carrier.frame[0], stack.between(carrier.link, rider.link), stack.faces(rider.link)
        self.added[carrier.link].append(_cylinder(centre, stack.pin, (gap[0], faces[1])))
        self.bores[rider.link].append(_cylinder(rider.frame[0], stack.hole, faces))
        if joint.actuator:
            motor, shaft = (_cylinder(centre, diameter, gap) for diameter in (MOTOR * stack.width, stack.hole))
            self.actuators[joint.actuator] = motor.cut(shaft).Solids[0]
        else:
            self.added[carrier.link].append(_cylinder(centre, stack.spacer, gap))

    def slide(self, joint: Joint) -> None:
        """Add a rail to the carrier, and to the rider a carriage that straddles it."""
        width, (ends, heights) = self.stack.width, self.stack.rail(joint)
        rail, side = _block(joint.carrier, ends, RAIL * width, heights), CARRIAGE * width
        carriage = _block(joint.rider, (-side / 2, side / 2), side, self.stack.carriage(joint))
        groove = _block(joint.rider, (-width, width), (RAIL + 2 * PLAY) * width, heights)
        self.added[joint.rider.link].append(carriage.cut(groove))
        if joint.actuator:
            self.actuators[joint.actuator] = rail
        else:
            self.added[joint.carrier.link].append(rail)


def _cylinder(centre: complex, diameter: float, heights: Span) -> Part.Shape:
    low, high = sorted(heights)
    return Part.makeCylinder(diameter / 2, high - low, vector((centre.real, centre.imag, low)))


def _block(seat: Seat, along: Span, across: float, heights: Span) -> Part.Shape:
    low, high = sorted(heights)
    block = Part.makeBox(along[1] - along[0], across, high - low, vector((along[0], -across / 2, low)))
    block.transformShape(frame_placement(seat.frame).toMatrix(), True)
    return block
