"""A planar linkage from the lines of a sketch, and from what its user says that they do."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

from ...errors import InputError
from ...numerics.plane.points import wedge
from .design import GROUND, MOST_JOINTS, Cylinder, Input, Pair, PlanarLinkage, Slide, Slot, Turn

Line = tuple[complex, complex]
Element = int | complex
"""A line, by its index; or a point."""

NEAR = 1e-6
"""Points are one if they are closer than this share of the longest line."""

_FIXED = -1  # stands for the ground among the indices of lines


@dataclass(frozen=True)
class Figure:
    """What a sketch shows. Lines are links, or make one where they are rigid together; where they end are pins.

    Attributes
    ----------
    contacts
        Points that are held on lines. One of another link slides there.
    names
        Of some lines, for their links; and of some points.
    """

    lines: Sequence[Line]
    contacts: Sequence[tuple[complex, int]] = ()
    names: Mapping[Element, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Roles:
    """What the lines and points of a figure do. The inputs are the `cranks`, the `cylinders` and then the `slides`.

    Attributes
    ----------
    ground
        The lines and points that are fixed.
    cranks, cylinders
        Lines that are turned, and lines whose length is driven.
    slides, pinned
        Points on lines that are driven along them, and those that do not slide at all.
    tracers
        Points whose paths matter.
    """

    ground: Sequence[Element] = ()
    cranks: Sequence[int] = ()
    cylinders: Sequence[int] = ()
    slides: Sequence[complex] = ()
    pinned: Sequence[complex] = ()
    tracers: Sequence[complex] = ()


class Reading:
    """The links and joints of a figure, which are known before its inputs are.

    Attributes
    ----------
    joints
        Where each is, by name.
    links
        The joints of each.
    owners
        The link of each line that is no cylinder, by the line's index.
    slots
    """

    def __init__(self, figure: Figure, roles: Roles) -> None:
        if not 0 < len(figure.lines) <= MOST_JOINTS:
            raise InputError(f"expected 1 to {MOST_JOINTS} lines, got {len(figure.lines)}")
        self._figure, self._roles = figure, roles
        self._near = NEAR * max(abs(stop - start) for start, stop in figure.lines)
        self._named_points = {at: name for at, name in figure.names.items() if isinstance(at, complex)}
        self._joint_names = _free_names("J", figure.names.values())
        self.joints: dict[str, complex] = {}
        self._ends = [(self._add(start), self._add(stop)) for start, stop in figure.lines]
        for first, second in self._ends:
            if first == second:
                raise InputError(f"the line at {_words(self.joints[first])} has no length")
        self.links: dict[str, tuple[str, ...]] = {}
        self.owners: dict[int, str] = {}
        self._join(self._bars())
        self.slots = self._slots()

    def design(self) -> PlanarLinkage:
        """Return the linkage, whose freedoms are not yet checked."""
        roles = self._roles
        if not self.links[GROUND]:
            raise InputError("nothing is fixed: give the ground's lines, or its pivots")
        inputs: list[Input] = [self._turn(line) for line in roles.cranks]
        inputs += [Cylinder(self._ends[line]) for line in roles.cylinders]
        inputs += map(self._slide, roles.slides)
        if not inputs:
            raise InputError("nothing drives it: give a crank, a cylinder or a slide")
        places = {name: _pair(point) for name, point in self.joints.items()}
        return PlanarLinkage(places, self.links, tuple(inputs), self.slots, tuple(map(self._joint_at, roles.tracers)))

    def _nearby(self, point: complex) -> str | None:
        return next((name for name, other in self.joints.items() if abs(other - point) <= self._near), None)

    def _add(self, point: complex) -> str:
        """Return the name of the joint at a point, which is new if there is none."""
        given = (name for at, name in self._named_points.items() if abs(at - point) <= self._near)
        name = self._nearby(point) or next(given, None) or next(self._joint_names)
        self.joints.setdefault(name, complex(point))
        return name

    def _joint_at(self, point: complex) -> str:
        if name := self._nearby(point):
            return name
        raise InputError(f"the point at {_words(point)} is on no line")

    def _bars(self) -> dict[int, set[str]]:
        """Return the joints of the ground and of each line that is no cylinder. A lone point on a line is its own."""
        roles, contacts = self._roles, self._figure.contacts
        for line in set(roles.cylinders).intersection([*roles.ground, *roles.cranks, *(on for _, on in contacts)]):
            raise InputError(f"the line {self._between(line)} is a cylinder, so it is no ground, crank or slot")
        bars = {_FIXED: set[str]()}
        for each in roles.ground:
            bars[_FIXED].update(self._ends[each] if isinstance(each, int) else [self._add(each)])
        bars |= {line: set(ends) for line, ends in enumerate(self._ends) if line not in roles.cylinders}
        held, pinned = set().union(*bars.values()), {self._add(point) for point in roles.pinned}
        for point, line in contacts:
            start, stop = self._figure.lines[line]
            if abs(wedge(stop - start, point - start)) > self._near * abs(stop - start):
                raise InputError(f"the point at {_words(point)} is off its line {self._between(line)}")
            if (joint := self._add(point)) in pinned or joint not in held:
                bars[line].add(joint)
        return bars

    def _join(self, bars: dict[int, set[str]]) -> None:
        """Make a link of each set of bars that is rigid."""
        names, order = self._figure.names, {joint: number for number, joint in enumerate(self.joints)}
        free = _free_names("link", names.values())
        for lines, joints in _rigid_bodies(bars):
            given = (names[line] for line in lines if names.get(line, GROUND) != GROUND)
            link = GROUND if _FIXED in lines else next(given, None) or next(free)
            self.links[link] = tuple(sorted(joints, key=order.__getitem__))
            self.owners |= {line: link for line in lines if line != _FIXED}

    def _slots(self) -> tuple[Slot, ...]:
        """A link with two points on one line cannot turn against it, and so is that slot's block."""
        riders: dict[int, list[str]] = defaultdict(list)
        for point, line in self._figure.contacts:
            if (joint := self._joint_at(point)) not in (*self.links[self.owners[line]], *riders[line]):
                riders[line].append(joint)
        slots = []
        for line, joints in riders.items():
            start, stop = self._figure.lines[line]
            while joints:
                blocks = (link for link, own in self.links.items() if joints[0] in own and set(joints[1:]) & set(own))
                slots.append(Slot(joints[0], self.owners[line], _pair(stop - start), block := next(blocks, None)))
                joints = [joint for joint in joints[1:] if block is None or joint not in self.links[block]]
        return tuple(slots)

    def _turn(self, line: int) -> Turn:
        """A crank turns against the link that it is pinned to: of several, the nearest to the ground."""
        if (link := self.owners[line]) == GROUND:
            raise InputError(f"the crank {self._between(line)} is rigid with the ground")
        held = {name: set(joints) for name, joints in self.links.items() if name != link}
        reached = [GROUND]
        for each in reached:
            if not held[each].isdisjoint(self.links[link]):
                return Turn(link, each)
            touched = held[each].union(slot.joint for slot in self.slots if slot.link == each)
            reached += [name for name, joints in held.items() if name not in reached and joints & touched]
        raise InputError(f"the crank {self._between(line)} is pinned to nothing that the ground holds")

    def _slide(self, point: complex) -> Slide:
        joint = self._joint_at(point)
        for slot in self.slots:
            if joint == slot.joint:
                return Slide(joint, slot.link)
        for slot in self.slots:
            if slot.block and joint in self.links[slot.block]:
                return Slide(slot.joint, slot.link)
        raise InputError(f"the point {joint} cannot be a slide: no constraint holds it on a line of another link")

    def _between(self, line: int) -> str:
        return "from {} to {}".format(*self._ends[line])


def _rigid_bodies(bars: dict[int, set[str]]) -> Iterator[tuple[list[int], set[str]]]:
    """Yield the bars and the joints of each body. Two that share two joints are one, and so are three in a triangle."""
    joints, members = {bar: set(own) for bar, own in bars.items()}, {bar: [bar] for bar in bars}
    holders: dict[str, set[int]] = defaultdict(set)
    for bar, own in bars.items():
        for joint in own:
            holders[joint].add(bar)

    def rigid_with(body: int) -> list[int]:
        pins: dict[int, str] = {}
        for joint in joints[body]:
            for other in holders[joint] - {body}:
                if pins.setdefault(other, joint) != joint:
                    return [other]
        apexes = (holders[apex] & pins.keys() for other in pins for apex in joints[other] - joints[body])
        return next((list(sides) for sides in apexes if len({pins[side] for side in sides}) > 1), [])

    for body in bars:
        while body in joints and (others := rigid_with(body)):
            for other in others:
                for joint in joints.pop(other):
                    holders[joint] = holders[joint] - {other} | {body}
                    joints[body].add(joint)
                members[body] += members.pop(other)
    for body in sorted(joints, key=lambda each: min(members[each])):
        yield sorted(members[body]), joints[body]


def _free_names(stem: str, taken: Collection[str]) -> Iterator[str]:
    return (name for number in count(1) if (name := f"{stem}{number}") not in taken)


def _pair(point: complex) -> Pair:
    return point.real, point.imag


def _words(point: complex) -> str:
    return f"({point.real:g}, {point.imag:g})"
