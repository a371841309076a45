"""The equations of a linkage's joints and inputs. Each gives gaps that are zero when it holds."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ...numerics.jets import Jet
from ...numerics.plane.points import inner
from .design import Cylinder, PlanarLinkage, Slide, Turn
from .posture import Drawing, Posture, rotation, seen_along


@dataclass(frozen=True)
class Pin:
    """A `joint` stays on its point of a `link`."""

    joint: str
    link: str
    drive = None

    @property
    def parts(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The joints and the links that it holds."""
        return (self.joint,), (self.link,)

    def gaps(self, posture: Posture) -> list[Jet]:
        """Return its offsets along x and y."""
        offset = posture.offset(self.joint, self.link)
        return [offset.mapped(np.real), offset.mapped(np.imag)]


@dataclass(frozen=True)
class Guide:
    """A `joint` stays on a line of a `link`, drawn through it in a unit `direction`.

    With the number of an input as its `drive`, it says instead how far the joint has run along that line.
    """

    joint: str
    link: str
    direction: complex
    drive: int | None = None

    @property
    def parts(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The joints and the links that it holds."""
        return (self.joint,), (self.link,)

    def gaps(self, posture: Posture) -> list[Jet]:
        """Return its offset across the line, or along it."""
        offset = posture.offset(self.joint, self.link)
        local = seen_along(posture.turns[self.link] * self.direction, offset)
        return [local.mapped(np.imag) if self.drive is None else local.mapped(np.real) - posture.inputs[self.drive]]


@dataclass(frozen=True)
class Angle:
    """A `link` turns with an `other`, or ahead of it by the input whose number is `drive`."""

    link: str
    other: str
    drive: int | None = None

    @property
    def parts(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The joints and the links that it holds."""
        return (), (self.link, self.other)

    def turn_of(self, link: str, posture: Posture) -> Jet:
        """Return the turn that one of the two links must have, from that of the other."""
        turn = posture.turns[self.other if link == self.link else self.link]
        if self.drive is None:
            return turn
        return turn * rotation(posture.inputs[self.drive] if link == self.link else -posture.inputs[self.drive])

    def gaps(self, posture: Posture) -> list[Jet]:
        """Return the sine of the angle by which it is out."""
        return [seen_along(self.turn_of(self.link, posture), posture.turns[self.link]).mapped(np.imag)]


@dataclass(frozen=True)
class Distance:
    """Two joints are apart by their drawn `length` plus the input whose number is `drive`."""

    ends: tuple[str, str]
    length: float
    drive: int

    @property
    def parts(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The joints and the links that it holds."""
        return self.ends, ()

    def gaps(self, posture: Posture) -> list[Jet]:
        """Return by how much they are too far apart."""
        chord = posture.points[self.ends[0]] - posture.points[self.ends[1]]
        return [chord.times(chord, inner).sqrt() - posture.inputs[self.drive] - self.length]


Constraint = Pin | Guide | Angle | Distance


def constraints_of(design: PlanarLinkage, drawing: Drawing) -> list[Constraint]:
    """Return those of the pins, the slots, the blocks and the inputs."""
    found: list[Constraint] = [Pin(joint, link) for link, joints in design.links.items() for joint in joints]
    directions = {(slot.joint, slot.link): slot.unit_direction for slot in design.slots}
    for slot in design.slots:
        found.append(Guide(slot.joint, slot.link, slot.unit_direction))
        if slot.block is not None:
            found.append(Angle(slot.block, slot.link))
    for drive, each in enumerate(design.inputs):
        match each:
            case Turn(link, other):
                found.append(Angle(link, other, drive))
            case Slide(joint, link):
                found.append(Guide(joint, link, directions[joint, link], drive))
            case Cylinder(ends):
                found.append(Distance(ends, drawing.drawn_inputs[drive] / drawing.size, drive))
    return found


def holding(links: Iterable[str], constraints: Iterable[Constraint], posture: Posture) -> list[Constraint]:
    """Return the constraints that tie some links to each other, and to what a posture has placed.

    The first of them that has a joint carries it, so that pin is closed by itself and is left out.
    """
    carriers: dict[str, str] = {}
    for link in (own := dict.fromkeys(links)):
        carriers |= {
            joint: link
            for joint in posture.drawing.links[link]
            if joint not in posture.points and joint not in carriers
        }
    found = []
    for constraint in constraints:
        joints, held = constraint.parts
        loose_joints = [joint for joint in joints if joint not in posture.points]
        loose_links = [link for link in held if link not in posture.anchors]
        within = all(joint in carriers for joint in loose_joints) and all(link in own for link in loose_links)
        closed = isinstance(constraint, Pin) and carriers.get(constraint.joint) == constraint.link
        if (loose_joints or loose_links) and within and not closed:
            found.append(constraint)
    return found
