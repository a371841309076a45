"""A planar linkage as a stack of plates of given sizes: the heights, the holes, and the pins and spacers between."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ..errors import InputError
from ..numerics.graph import component_labels
from .blanks import WIDEST_HOLE, Blank, Hole, Item, place_words
from .linkage import Joint, Linkage, Seat

PIN, PLAY = 0.2, 0.004
"""A pin's radius, and by how much that of its bore is more, in widths of a link."""

MOTOR, RAIL, CARRIAGE = 1.4, 0.32, 0.7
"""How wide each is, in widths of a link."""

SIDES = RECESSED, FRONT, BACK = "Recessed", "Front", "Back"

_THICKNESS, _GAP, _SPACER = 0.2, 0.2, 0.66  # in widths
_RAIL_HEIGHT = 0.7  # in gaps
_SAME = 1e-7  # widths between two seats of one pin

Span = tuple[float, float]


@dataclass(frozen=True)
class Construction:
    """What the maker chooses. A size that is None follows the links' width; a pin and its hole follow each other.

    Attributes
    ----------
    side
        `RECESSED` has the top layer just under z = 0. With `FRONT` the ground lies on z = 0 and the layers rise from
        it, and with `BACK` they descend.
    ground_plate
        Without one, the ground's pins and rails stand on a surface of the maker's own.
    """

    pin_diameter: float | None = None
    hole_diameter: float | None = None
    thickness: float | None = None
    layer_gap: float | None = None
    side: str = RECESSED
    ground_plate: bool = True


class Stack:
    """The parts of a `linkage` whose links have some `width`. Sizes are in millimetres.

    Attributes
    ----------
    pin, hole, spacer
        Diameters.
    thickness, gap
        Of a plate, and between two layers.
    """

    def __init__(self, linkage: Linkage, width: float, construction: Construction) -> None:
        self.linkage, self.width, self.construction = linkage, width, construction
        for name in ("pin_diameter", "hole_diameter", "thickness", "layer_gap"):
            if (size := getattr(construction, name)) is not None and not width / 1000 <= size <= 100 * width:
                expected = f"{width / 1000:.3g} to {100 * width:.4g} mm for links that are {width:.4g} mm wide"
                raise InputError(f"{name}: expected {expected}, got {size:g}")
        pin, hole, fit = construction.pin_diameter, construction.hole_diameter, (PIN + PLAY) / PIN
        self.pin = pin or (hole / fit if hole else 2 * PIN * width)
        self.hole = hole or fit * self.pin
        if self.pin > self.hole:
            raise InputError(f"a pin of {self.pin:g} mm is wider than its hole of {self.hole:g} mm")
        self.spacer = max(_SPACER * width, (self.hole + WIDEST_HOLE * width) / 2)
        self.thickness = construction.thickness or _THICKNESS * width
        self.gap = construction.layer_gap or _GAP * width

    @cached_property
    def blanks(self) -> dict[str, Blank]:
        """Each link's plate in its own frame, with a hole at every pin. The ground may have none."""
        kept = (link for link, layer in self.linkage.layers.items() if layer or self.construction.ground_plate)
        return {link: self._blank(link) for link in kept}

    def check(self) -> None:
        """Refuse holes that cannot be cut."""
        for blank in self.blanks.values():
            blank.check()

    def faces(self, link: str) -> Span:
        """Return the z of a link's two faces, first that on the ground's side. A plate that is left out has one."""
        layers, pitch, side = self.linkage.layers, self.thickness + self.gap, self.construction.side
        if side == RECESSED:
            bottom = (layers[link] - max(layers.values()) - 1) * pitch
        else:
            bottom = layers[link] * pitch - (0 if self.construction.ground_plate else self.thickness)
        top, sign = bottom + self.thickness, -1 if side == BACK else 1
        return sign * (bottom if link in self.blanks else top), sign * top

    def between(self, one: str, other: str) -> Span:
        """Return the z of the faces that two links turn to each other."""
        rises = self.linkage.layers[other] > self.linkage.layers[one]
        return self.faces(one)[rises], self.faces(other)[not rises]

    def rail(self, joint: Joint) -> tuple[Span, Span]:
        """Return where a slide's rail ends along its seat's x axis, and the z of its foot and its top."""
        (low, high), (foot, far) = joint.travel or (0, 0), self.between(joint.carrier.link, joint.rider.link)
        beyond, rise = CARRIAGE * self.width / 2, float(np.sign(far - foot)) * _RAIL_HEIGHT * self.gap
        return (low - beyond, high + beyond), (foot, foot + rise)

    def carriage(self, joint: Joint) -> Span:
        """Return the z of a carriage's skirt, which straddles the rail, and of its rider's face."""
        foot, top = self.rail(joint)[1]
        return foot + (top - foot) / 5, self.between(joint.carrier.link, joint.rider.link)[1]

    def tracer_holes(self, link: str) -> list[Hole]:
        """Return a small hole for each of a link's marks that is clear of its joints."""
        taken, holes = self._joint_points(link), []
        for point in self._marks(link):
            if all(abs(point - other) > self.width / 2 for other in taken):
                holes.append(Hole(point, self.pin / 2))
            taken.append(point)
        return holes

    def items(self) -> list[Item]:
        """Return the list of parts: the plates by layer, each pin with its spacers, and the slides."""
        plates = [blank.item() for blank in sorted(self.blanks.values(), key=lambda blank: blank.layer or 0)]
        pins = [item for seats in self._pins for item in self._pin_items(seats)]
        return plates + pins + [item for joint in self._slides for item in self._slide_items(joint)]

    @cached_property
    def _slides(self) -> list[Joint]:
        return [joint for joint in self.linkage.joints if joint.travel]

    @cached_property
    def _pins(self) -> list[list[Seat]]:
        """The seats of each pin, from the ground upwards. Joints that share a point of a link share their pin."""
        seats = [seat for joint in self.linkage.joints if not joint.travel for seat in (joint.carrier, joint.rider)]
        links, points = np.array([seat.link for seat in seats], str), np.array([seat.frame[0] for seat in seats])
        shared = (links[:, None] == links) & (np.abs(points[:, None] - points) < _SAME * self.width)
        pairs = np.vstack([np.argwhere(shared), np.arange(len(seats)).reshape(-1, 2)])
        owners = component_labels(len(seats), pairs[:, 0], pairs[:, 1])
        pins: dict[int, dict[str, Seat]] = {}
        for owner, seat in zip(owners.tolist(), seats, strict=True):
            pins.setdefault(owner, {})[seat.link] = seat
        return [sorted(pin.values(), key=lambda seat: self.linkage.layers[seat.link]) for pin in pins.values()]

    def _marks(self, link: str) -> list[complex]:
        return [point for own, point in self.linkage.marks if own == link]

    def _joint_points(self, link: str) -> list[complex]:
        """Return a link's pins and carriages, and where the travel on its rails ends."""
        points: list[complex] = []
        for carrier, rider, travel, _ in self.linkage.joints:
            points += _along(carrier, travel or (0, 0)) if carrier.link == link else []
            points += [rider.frame[0]] if rider.link == link else []
        return points

    def _blank(self, link: str) -> Blank:
        layer, half = self.linkage.layers[link], CARRIAGE * self.width / 2
        holes = [Hole(seat.frame[0], self.hole) for pin in self._pins for seat in pin if seat.link == link]
        runs = [(each.carrier, each.travel or (0, 0)) for each in self._slides if each.carrier.link == link]
        runs += [(each.rider, (-half, half)) for each in self._slides if each.rider.link == link]
        return Blank(
            name=link,
            points=np.array(self._joint_points(link) + self._marks(link), dtype=complex),
            margin=(0.5 if layer else 0.9) * self.width,
            thickness=self.thickness,
            holes=(*holes, *self.tracer_holes(link)),
            guides=tuple(_along(seat, ends) for seat, ends in runs),
            layer=layer,
        )

    def _pin_items(self, seats: list[Seat]) -> Iterator[Item]:
        """A pin reaches through all its plates, and no further."""
        links = [seat.link for seat in seats]
        length = abs(self.faces(links[-1])[1] - self.faces(links[0])[0])
        note = "" if links[0] in self.blanks else f"stands at {place_words(seats[0].frame[0])}"
        yield Item("pin", " + ".join(links), length=length, diameter=self.pin, note=note)
        for two in pairwise(links):
            length = _extent(self.between(*two))
            yield Item("spacer", " + ".join(two), length=length, diameter=self.spacer, hole=self.hole)

    def _slide_items(self, joint: Joint) -> Iterator[Item]:
        (ends, heights), (carrier, rider), side = self.rail(joint), joint[:2], CARRIAGE * self.width
        name = f"{carrier.link} + {rider.link}"
        place = f"on {carrier.link}"
        if carrier.link not in self.blanks:
            place = f"lies from {' to '.join(map(place_words, _along(carrier, ends)))}"
        yield Item("rail", name, None, _extent(ends), RAIL * self.width, _extent(heights), note=place)
        place = f"on {rider.link}" if rider.link in self.blanks else f"stands at {place_words(rider.frame[0])}"
        yield Item("carriage", name, None, side, side, _extent(self.carriage(joint)), note=place)


def _along(seat: Seat, ends: Span) -> tuple[complex, complex]:
    origin, axis = seat.frame
    return origin + axis * ends[0], origin + axis * ends[1]


def _extent(span: Span) -> float:
    return abs(span[1] - span[0])
