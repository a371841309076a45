"""A planar linkage as real bodies: its links, a block in each slot, and a barrel and a rod for each cylinder.

Every body's own frame is that of the drawing, so in the drawn position each is the world's.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...numerics.plane.points import Points, as_points, heading, inner
from .design import Cylinder, PlanarLinkage, Slide, Slot, Turn
from .sweep import LinkageSweep


class Coupling(NamedTuple):
    """Some `bodies` on the pin at a `joint`, drawn at a `point`; or two with a slide there, the first with the rail.

    Attributes
    ----------
    direction, travel
        A slide's, and how far its second body runs from the drawn position, in millimetres.
    actuator
        The name of what drives it, if it is an input. It then has two bodies.
    """

    joint: str
    bodies: tuple[str, ...]
    point: complex
    direction: complex = 1
    travel: tuple[float, float] | None = None
    actuator: str = ""


class Bodies:
    """The bodies of a design over some motion, which must be within its reach and in small steps.

    Attributes
    ----------
    points
        The drawn joints.
    frames
        For each body, the ``(n,)`` origins and unit x axes of its frame, in millimetres.
    pins
        The bodies at each joint of the design.
    slides, motors
        The sliding pairs; and the pins' pairs of bodies that an input turns.
    actuators
        A name for what drives each input.
    """

    def __init__(self, design: PlanarLinkage, motion: LinkageSweep) -> None:
        motion.check_reachable()
        self.points = {joint: complex(*place) for joint, place in design.joints.items()}
        self.pins = {joint: [link for link, own in design.links.items() if joint in own] for joint in design.joints}
        self.slides: list[Coupling] = []
        self.motors: list[Coupling] = []
        self.frames: dict[str, tuple[Points, Points]] = {}
        self._paths = {joint: as_points(signal.value).ravel() for joint, signal in motion.joints.items()}
        for link, signal in motion.links.items():
            axes = heading(np.radians(signal.value)).ravel()
            origins = (self._paths[joint] - axes * self.points[joint] for joint in design.links[link])
            self.frames[link] = next(origins, 0 * axes), axes
        self.actuators = [f"actuator {number}" for number in range(1, len(design.inputs) + 1)]
        actuators = dict(zip(design.inputs, self.actuators, strict=True))
        for slot in design.slots:
            self._add_slot(slot, actuators.get(Slide(slot.joint, slot.link), ""))
        for each, actuator in actuators.items():
            if isinstance(each, Turn):
                self._add_motor(each, actuator)
            elif isinstance(each, Cylinder):
                self._add_cylinder(each, actuator)

    def pinned(self) -> list[Coupling]:
        """Return the bodies at each joint of the design. A point of one link alone is among them."""
        return [Coupling(joint, tuple(bodies), self.points[joint]) for joint, bodies in self.pins.items()]

    def carried(self, body: str, drawn: Points) -> Points:
        """Return the ``(k, n)`` places of ``(k,)`` drawn points of a body."""
        origins, axes = self.frames[body]
        return np.asarray(origins + axes * drawn[:, None])

    def seen_from(self, body: str, points: Points) -> Points:
        """Return ``(n,)`` points of the world in a body's frame."""
        origins, axes = self.frames[body]
        return np.asarray((points - origins) / axes)

    def _add_body(self, name: str, joint: str, axes: Points) -> str:
        """Add a body on the pin at a joint, and return its name, which differs from any link's."""
        while name in self.frames:
            name += "'"
        self.frames[name] = self._paths[joint] - axes * self.points[joint], axes
        self.pins[joint].append(name)
        return name

    def _add_slot(self, slot: Slot, actuator: str) -> None:
        block = slot.block or self._add_body(f"block {slot.joint}", slot.joint, self.frames[slot.link][1])
        point, direction = self.points[slot.joint], slot.unit_direction
        runs = inner(direction, self.seen_from(slot.link, self._paths[slot.joint]) - point)
        travel = float(runs.min()), float(runs.max())
        self.slides.append(Coupling(slot.joint, (slot.link, block), point, direction, travel, actuator))

    def _add_cylinder(self, cylinder: Cylinder, actuator: str) -> None:
        """Add a barrel and a rod, which meet half way between the pins when the cylinder is shortest."""
        foot, head = cylinder.cylinder
        drawn, chords = self.points[head] - self.points[foot], self._paths[head] - self._paths[foot]
        direction, lengths = drawn / abs(drawn), np.abs(chords)
        axes = chords / lengths / direction
        bodies = self._add_body(f"barrel {foot}", foot, axes), self._add_body(f"rod {head}", head, axes)
        travel = float(lengths.min()) - abs(drawn), float(lengths.max()) - abs(drawn)
        middle = self.points[head] - direction * lengths.min() / 2
        self.slides.append(Coupling(f"{foot}-{head}", bodies, middle, direction, travel, actuator))

    def _add_motor(self, turn: Turn, actuator: str) -> None:
        bodies = turn.relative_to, turn.link
        for joint, pinned in self.pins.items():
            if set(bodies) <= set(pinned):
                return self.motors.append(Coupling(joint, bodies, self.points[joint], actuator=actuator))
        raise InputError(f"no motor can turn link {turn.link!r}: it has no pin in link {turn.relative_to!r}")
