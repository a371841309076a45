"""A planar linkage from lines that are drawn in a sketch."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...errors import InputError
from ...numerics.graph import component_labels
from ...numerics.plane.points import wedge
from .design import GROUND, MOST_JOINTS, Cylinder, Input, Pair, PlanarLinkage, Slide, Slot, Turn

_NEAR = 1e-6  # of the longest line


def from_lines(
    lines: Sequence[tuple[complex, complex]],
    ground: Sequence[int],
    *,
    slots: Sequence[tuple[complex, int]] = (),
    cranks: Sequence[int] = (),
    cylinders: Sequence[int] = (),
    slides: Sequence[int] = (),
    tracers: Sequence[complex] = (),
) -> PlanarLinkage:
    """Return the linkage whose links are lines, or triangles of them, and whose pins are where their ends meet.

    Lines are given by their indices. A link is named for its first line, and joints are numbered as they come.

    Parameters
    ----------
    ground
        The lines that are fixed.
    slots
        Each an end of a line, and another line along which it runs.
    cranks, cylinders, slides
        The inputs, in this order: lines that turn, lines that change their length, and indices of `slots`.
    tracers
        Ends of lines.
    """
    if not 0 < len(lines) <= MOST_JOINTS:
        raise InputError(f"expected 1 to {MOST_JOINTS} lines, got {len(lines)}")
    _check_indices("line", [*ground, *cranks, *cylinders, *(line for _, line in slots)], len(lines))
    _check_indices("slot", slides, len(slots))
    if both := set(cylinders).intersection([*ground, *cranks, *(line for _, line in slots)]):
        raise InputError(f"line {min(both) + 1} is a cylinder, so it cannot be the ground, a crank or a slot")
    joints = _Joints(_NEAR * max(abs(stop - start) for start, stop in lines))
    ends = [(joints.add(start), joints.add(stop)) for start, stop in lines]
    for number, (first, second) in enumerate(ends, start=1):
        if first == second:
            raise InputError(f"line {number} has no length")

    owners = _owners({line: pair for line, pair in enumerate(ends) if line not in cylinders}, ground, len(lines))
    links: dict[str, tuple[str, ...]] = {}
    for line, link in owners.items():
        links[link] = tuple(dict.fromkeys(links.get(link, ()) + ends[line]))
    guides = []
    for point, line in slots:
        start, stop = lines[line]
        if abs(wedge(stop - start, point - start)) > joints.near * abs(stop - start):
            raise InputError(f"the point ({point.real:g}, {point.imag:g}) is not on line {line + 1}")
        guides.append(Slot(joints.at(point), owners[line], _pair(stop - start)))
    inputs: list[Input] = [Turn(owners[line]) for line in cranks]
    inputs += [Cylinder(ends[line]) for line in cylinders]
    inputs += [Slide(guides[slot].joint, guides[slot].link) for slot in slides]
    places = {name: _pair(point) for name, point in joints.points.items()}
    return PlanarLinkage(places, links, tuple(inputs), tuple(guides), tuple(map(joints.at, tracers)))


class _Joints:
    """Names points, and takes those that are `near` each other as one."""

    def __init__(self, near: float) -> None:
        self.near, self.points = near, dict[str, complex]()

    def add(self, point: complex) -> str:
        """Return the name of the joint at a point, which is new if there is none."""
        name = self._nearby(point) or f"J{len(self.points) + 1}"
        self.points.setdefault(name, point)
        return name

    def at(self, point: complex) -> str:
        """Return the name of the joint at a point."""
        if name := self._nearby(point):
            return name
        raise InputError(f"no line ends at ({point.real:g}, {point.imag:g})")

    def _nearby(self, point: complex) -> str | None:
        return next((name for name, other in self.points.items() if abs(other - point) <= self.near), None)


def _owners(bars: dict[int, tuple[str, str]], ground: Sequence[int], count: int) -> dict[int, str]:
    """Return the name of each bar's link. The fixed bars are one link, and so are the sides of a triangle."""
    neighbours: dict[str, dict[str, int]] = {joint: {} for ends in bars.values() for joint in ends}
    for line, (start, stop) in bars.items():
        neighbours[start][stop] = neighbours[stop][start] = line
    welds = list(pairwise(ground))
    for line, (start, stop) in bars.items():
        apexes = neighbours[start].keys() & neighbours[stop].keys()
        welds += [(line, neighbours[end][apex]) for apex in apexes for end in (start, stop)]
    first, second = np.array(welds, dtype=np.int64).reshape(-1, 2).T
    labels = component_labels(count, first, second).tolist()
    fixed = {labels[line] for line in ground}
    return {line: GROUND if labels[line] in fixed else f"line {labels[line] + 1}" for line in bars}


def _check_indices(kind: str, indices: Sequence[int], count: int) -> None:
    for index in indices:
        if index not in range(count):
            raise InputError(f"there is no {kind} {index + 1}")


def _pair(point: complex) -> Pair:
    return point.real, point.imag
