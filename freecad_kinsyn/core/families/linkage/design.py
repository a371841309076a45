"""A planar linkage as it is drawn: its points, links, slots and inputs in one assembled position."""

from __future__ import annotations

import math
import reprlib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar

from ...errors import InputError, prefixed
from ...values import LONGEST_LENGTH, SHORTEST_LENGTH, as_number, as_numbers, as_text, unknown_name

GROUND = "ground"
MOST_LINKS, MOST_JOINTS = 200, 1000

Pair = tuple[float, float]

_HEAVIEST, _LARGEST = 1e9, 1e21  # kg; and inertias, forces and torques
_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Slot:
    """A `joint` runs along a line that is fixed in a `link`, and is drawn through the joint in some `direction`.

    A `block` is a link at that joint which slides with it, and so cannot turn relative to the slot.
    """

    joint: str
    link: str
    direction: Pair
    block: str | None = None

    def __post_init__(self) -> None:
        _set(self, direction=as_pair(self.direction, "direction"))
        if math.hypot(*self.direction) < 1e-9:
            raise InputError("direction: expected a direction, got a zero vector")

    @property
    def unit_direction(self) -> complex:
        """The `direction` with a length of one."""
        return complex(*self.direction) / abs(complex(*self.direction))

    def check(self, design: PlanarLinkage) -> None:
        """Make sure that the slot fits a design's joints and links."""
        check_name("joint", self.joint, design.joints)
        check_name("link", self.link, design.links)
        if self.joint in design.links[self.link]:
            raise InputError(f"joint {self.joint!r} is a point of link {self.link!r}, so it cannot slide in it")
        if sum((other.joint, other.link) == (self.joint, self.link) for other in design.slots) > 1:
            raise InputError(f"joint {self.joint!r} has two slots in link {self.link!r}")
        if self.block is not None:
            check_name("link", self.block, design.links)
            if self.joint not in design.links[self.block]:
                raise InputError(f"block: joint {self.joint!r} is not a point of link {self.block!r}")


@dataclass(frozen=True)
class Turn:
    """An input: a link's anticlockwise turn from the drawn position, relative to another link."""

    link: str
    relative_to: str = GROUND

    def check(self, design: PlanarLinkage) -> None:
        """Make sure that the input fits a design."""
        check_name("link", self.link, design.links)
        check_name("link", self.relative_to, design.links)
        if self.link == self.relative_to:
            raise InputError(f"link {self.link!r} cannot turn relative to itself")


@dataclass(frozen=True)
class Slide:
    """An input: how far a `joint` has run from the drawn position, in the direction of its slot `along` a link."""

    joint: str
    along: str = GROUND

    def check(self, design: PlanarLinkage) -> None:
        """Make sure that the input fits a design."""
        if not any((slot.joint, slot.link) == (self.joint, self.along) for slot in design.slots):
            raise InputError(f"joint {reprlib.repr(self.joint)} has no slot along link {reprlib.repr(self.along)}")


@dataclass(frozen=True)
class Cylinder:
    """An input: the distance between the two joints of a `cylinder`, which is not itself listed as a link."""

    cylinder: tuple[str, str]

    def __post_init__(self) -> None:
        _set(self, cylinder=as_listed(self.cylinder, "cylinder"))
        if len(self.cylinder) != 2:
            raise InputError(f"cylinder: expected two joints, got {reprlib.repr(list(self.cylinder))}")

    def check(self, design: PlanarLinkage) -> None:
        """Make sure that the input fits a design."""
        for joint in self.cylinder:
            check_name("joint", joint, design.joints)
        if math.dist(*(design.joints[joint] for joint in self.cylinder)) < SHORTEST_LENGTH:
            raise InputError("cylinder: its two joints are at the same place")
        for link, joints in design.links.items():
            if set(self.cylinder) <= set(joints):
                raise InputError(f"cylinder: both of its joints are points of link {link!r}, so it cannot move")


Input = Turn | Slide | Cylinder


@dataclass(frozen=True)
class Mass:
    """A link's `mass` in kg, its `centre` as drawn, and its moment of `inertia` about that in kg mm²."""

    mass: float
    centre: Pair
    inertia: float = 0.0

    def __post_init__(self) -> None:
        _set(self, centre=as_pair(self.centre, "centre"))
        for key, limit in (("mass", _HEAVIEST), ("inertia", _LARGEST)):
            if (value := as_number(getattr(self, key), key, limit)) < 0:
                raise InputError(f"{key}: expected 0 or more, got {value:g}")
            _set(self, **{key: value})


@dataclass(frozen=True)
class Force:
    """A `force` in N that keeps its direction, on the point of a `link` that is drawn `at` some place."""

    link: str
    force: Pair
    at: Pair

    def __post_init__(self) -> None:
        _set(self, force=as_pair(self.force, "force", _LARGEST), at=as_pair(self.at, "at"))


@dataclass(frozen=True)
class Torque:
    """An anticlockwise `torque` in N mm on a `link`."""

    link: str
    torque: float

    def __post_init__(self) -> None:
        _set(self, torque=as_number(self.torque, "torque", _LARGEST))


@dataclass(frozen=True)
class PlanarLinkage:
    """Rigid links in a plane. The fields are the keys of its design file.

    Only names and numbers are checked here. Whether the inputs determine its motion is found when it is moved.

    Attributes
    ----------
    joints
        Where each point is drawn, in millimetres. A point of several links is a pin.
    links
        The points of each. One is `GROUND`.
    tracers
        The points whose paths matter.
    through_folds
        Whether it goes smoothly through a change point into the other branch, in place of keeping its branch.
    gravity
        In mm/s².
    """

    TYPE: ClassVar[str] = "planar-linkage"

    joints: Mapping[str, Pair]
    links: Mapping[str, tuple[str, ...]]
    inputs: tuple[Input, ...]
    slots: tuple[Slot, ...] = ()
    tracers: tuple[str, ...] = ()
    through_folds: bool = False
    masses: Mapping[str, Mass] | None = None
    gravity: Pair | None = None
    loads: tuple[Force | Torque, ...] = ()
    name: str = ""
    note: str = ""

    def __post_init__(self) -> None:
        joints, links = as_named(self.joints, "joints", MOST_JOINTS), as_named(self.links, "links", MOST_LINKS)
        _set(
            self,
            joints={name: as_pair(place, f"joint {name!r}") for name, place in joints.items()},
            links={name: as_listed(points, f"link {name!r}") for name, points in links.items()},
            inputs=as_listed(self.inputs, "inputs", MOST_LINKS),
            slots=as_listed(self.slots, "slots", 2 * MOST_LINKS),
            tracers=as_listed(self.tracers, "tracers"),
            masses=as_named(self.masses or {}, "masses", MOST_LINKS) or None,
            gravity=None if self.gravity is None else as_pair(self.gravity, "gravity"),
            loads=as_listed(self.loads, "loads"),
            name=as_text(self.name, "name"),
            note=as_text(self.note, "note"),
        )
        if not isinstance(self.through_folds, bool):
            raise InputError(f"through_folds: expected true or false, got {reprlib.repr(self.through_folds)}")
        self._check_links()
        self._check_references()

    @property
    def size(self) -> float:
        """The diagonal of the box round the drawn joints."""
        return math.hypot(*(max(values) - min(values) for values in zip(*self.joints.values(), strict=True)))

    def _check_links(self) -> None:
        if GROUND not in self.links:
            raise InputError(f"links: expected one named {GROUND!r}")
        for name, points in self.links.items():
            with prefixed(InputError, f"link {name!r}: "):
                for number, point in enumerate(points):
                    check_name("joint", point, self.joints)
                    if point in points[:number]:
                        raise InputError(f"joint {point!r} is given twice")
        held = {point for points in self.links.values() for point in points}
        if stray := [name for name in self.joints if name not in held]:
            raise InputError(f"joint {stray[0]!r} is a point of no link")
        if not self.joints or self.size < SHORTEST_LENGTH:
            raise InputError(f"joints: expected some that are {SHORTEST_LENGTH:g} mm or more apart")

    def _check_references(self) -> None:
        if not self.inputs:
            raise InputError("inputs: expected at least one")
        parts: dict[str, Sequence[Slot | Input]] = {"slot": self.slots, "input": self.inputs}
        for word, items in parts.items():
            for number, item in enumerate(items, start=1):
                with prefixed(InputError, f"{word} {number}: "):
                    item.check(self)
        for key, kind, names, known in (
            ("tracers", "joint", self.tracers, self.joints),
            ("masses", "link", self.masses or (), self.links),
            ("loads", "link", [load.link for load in self.loads], self.links),
        ):
            with prefixed(InputError, f"{key}: "):
                for name in names:
                    check_name(kind, name, known)


def as_named(value: Mapping[str, _Item], key: str, most: int) -> dict[str, _Item]:
    """Return a copy of a mapping from names, which may have no more than `most` entries."""
    if not isinstance(value, Mapping):
        raise InputError(f"{key}: expected names and their values in braces, got {reprlib.repr(value)}")
    if len(value) > most:
        raise InputError(f"{key}: expected at most {most}, got {len(value)}")
    if not all(as_text(name, key).strip() for name in value):
        raise InputError(f"{key}: a name is empty")
    return dict(value)


def as_listed(value: Sequence[_Item], key: str, most: int = MOST_JOINTS) -> tuple[_Item, ...]:
    """Return a copy of a list, which may have no more than `most` entries."""
    if not isinstance(value, (list, tuple)):
        raise InputError(f"{key}: expected a list, got {reprlib.repr(value)}")
    if len(value) > most:
        raise InputError(f"{key}: expected at most {most}, got {len(value)}")
    return tuple(value)


def as_pair(value: Any, key: str, limit: float = LONGEST_LENGTH) -> Pair:
    """Return two finite numbers."""
    x, y = as_numbers(value, key, 2, limit)
    return x, y


def check_name(kind: str, name: object, known: Collection[str]) -> None:
    """Make sure that a name is that of a known joint or link."""
    if not isinstance(name, str) or name not in known:
        raise unknown_name(kind, name, known)


def _set(frozen: object, **values: object) -> None:
    for key, value in values.items():
        object.__setattr__(frozen, key, value)
