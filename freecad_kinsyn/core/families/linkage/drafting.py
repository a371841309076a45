"""A planar linkage as the lines of a sketch, with the dimensions that fix them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...numerics.plane.points import inner, wedge
from ...values import Floats
from .design import GROUND, Cylinder, PlanarLinkage, Slide, Slot, Turn
from .sketched import NEAR, Element, Figure, Line, Reading, Roles

_OVERHANG, _BLOCK = 0.23, 0.11  # of the size; not round, so that the points that they give meet no others
_INDEPENDENT = 1e-3  # of a dimension's unit gradient


class Dimension(NamedTuple):
    """A line's "length" or "angle", or a point's "x" or "y". It `drives` the sketch, unless the others fix it."""

    kind: str
    element: Element
    drives: bool


def figure_of(design: PlanarLinkage) -> tuple[Figure, Roles]:
    """Return what reads as a linkage with the same motion. Names get underscores, so that expressions can use them.

    Raises
    ------
    InputError
        If no sketch can say it.
    """
    points, size = {joint: complex(*place) for joint, place in design.joints.items()}, design.size
    for (first, one), (second, other) in combinations(points.items(), 2):
        if abs(one - other) <= NEAR * size:
            raise InputError(f"joints {first!r} and {second!r} are at one place, which a sketch would take for one pin")
    corners = {link: [points[joint] for joint in joints] for link, joints in design.links.items()}
    turns = [each for each in design.inputs if isinstance(each, Turn)]
    needed = {slot.link for slot in design.slots}.union(*((each.link, each.relative_to) for each in turns))
    for slot in design.slots:  # every slot is given a bare block anyway
        is_bare = slot.block and slot.block not in needed and design.links[slot.block] == (slot.joint,)
        if is_bare and sum(points[slot.joint] in own for own in corners.values()) > 1:
            corners.pop(slot.block or "", None)
    riders = [_riders(slot, points[slot.joint], corners, size) for slot in design.slots]
    rails = [_rail(slot, points[slot.joint], corners[slot.link], size) for slot in design.slots]

    lines: list[Line] = []
    first_lines = {}
    for link, own in corners.items():
        first_lines[link] = len(lines)
        own_rails = [rail for rail, slot in zip(rails, design.slots, strict=True) if slot.link == link]
        sides = _sides(own if own[1:] else [own[0], own[0] + _BLOCK * size], is_braced=link != GROUND)
        lines += [*own_rails, *(side for side in sides if side not in own_rails and side[::-1] not in own_rails)]
        if link == GROUND:
            ground = range(first_lines[link], len(lines))
    cylinders = [each.cylinder for each in design.inputs if isinstance(each, Cylinder)]
    roles = Roles(
        ground,
        cranks=[first_lines[each.link] for each in turns],
        cylinders=range(len(lines), len(lines) + len(cylinders)),
        slides=[points[each.joint] for each in design.inputs if isinstance(each, Slide)],
        tracers=[points[joint] for joint in design.tracers],
    )
    lines += [(points[foot], points[head]) for foot, head in cylinders]
    contacts = [(point, lines.index(rail)) for rail, own in zip(rails, riders, strict=True) for point in own]
    names: dict[Element, str] = {}
    for name, element in (*first_lines.items(), *points.items()):
        if (word := re.sub(r"\W", "_", name)) not in (*names.values(), GROUND):
            names[element] = word
    figure = Figure(lines, contacts, names)
    _check_inputs(design, Reading(figure, roles), first_lines)
    return figure, roles


def dimensions(figure: Figure, roles: Roles) -> list[Dimension]:
    """Return those that leave the figure no freedom: the ground's places, all other lengths, and the inputs."""
    points = list(dict.fromkeys(point for line in figure.lines for point in line))
    basis = np.zeros((0, 2 * len(points)))

    def is_new(gradient: dict[complex, complex]) -> bool:
        nonlocal basis
        row: Floats = np.array([gradient.get(point, 0j) for point in points]).view(float)
        rest = (row - (basis @ row) @ basis) / np.linalg.norm(row)
        if (size := np.linalg.norm(rest)) > _INDEPENDENT:
            basis = np.vstack([basis, rest / size])
        return bool(size > _INDEPENDENT)

    for point, line in figure.contacts:
        start, stop = figure.lines[line]
        share, normal = ((point - start) / (stop - start)).real, 1j * (stop - start)
        is_new({point: normal, start: (share - 1) * normal, stop: -share * normal})
    found = (
        Dimension(kind, element, is_new(gradient)) for kind, element, gradient in _candidates(figure, roles, points)
    )
    return [each for each in found if each.drives or each.kind == "length"]


def _candidates(
    figure: Figure, roles: Roles, points: list[complex]
) -> Iterator[tuple[str, Element, dict[complex, complex]]]:
    """Yield dimensions, the most useful first, each with how it grows as the points move."""

    def places(some: list[complex]) -> Iterator[tuple[str, Element, dict[complex, complex]]]:
        return ((kind, point, {point: axis}) for point in some for kind, axis in (("x", 1), ("y", 1j)))

    def of_lines(kind: str, lines: list[int]) -> Iterator[tuple[str, Element, dict[complex, complex]]]:
        for line in lines:
            start, stop = figure.lines[line]
            direction = (stop - start) * (1j if kind == "angle" else 1)
            yield kind, line, {start: -direction, stop: direction}

    fixed = [line for line in roles.ground if isinstance(line, int)]
    yield from places([point for line in fixed for point in figure.lines[line]])
    yield from of_lines("length", [line for line in range(len(figure.lines)) if line not in fixed])
    yield from of_lines("angle", list(roles.cranks))
    yield from places([*roles.slides, *points])


def _riders(slot: Slot, point: complex, corners: dict[str, list[complex]], size: float) -> list[complex]:
    """Return the points that run in a slot. A block needs a second, which is added to its corners."""
    if slot.block not in corners:
        return [point]
    own, direction = corners[slot.block], slot.unit_direction
    if not (others := [each for each in _in_line(own, point, direction, size) if each != point]):
        own += (others := [point + _BLOCK * size * direction])
    return [point, others[0]]


def _rail(slot: Slot, point: complex, own: list[complex], size: float) -> Line:
    """Return a line in a slot's direction. It ends at corners of the slot's link, which are added if need be."""
    direction = slot.unit_direction
    ends = _in_line(own, point, direction, size)
    if not ends:
        ends.append(point - _OVERHANG * size * direction)
    if not ends[1:]:
        ends.append(point + math.copysign(_OVERHANG * size, inner(direction, point - ends[0])) * direction)
    own += [end for end in ends if end not in own]
    start, *_, stop = sorted(ends, key=lambda end: inner(direction, end))
    return start, stop


def _in_line(corners: list[complex], point: complex, direction: complex, size: float) -> list[complex]:
    return [corner for corner in corners if abs(wedge(direction, corner - point)) < 1e-12 * size]


def _sides(corners: list[complex], is_braced: bool) -> list[Line]:
    """Return the lines from corner to corner, and those that make triangles of them."""
    return [*pairwise(corners), *((corners[0], corner) for corner in corners[2:] if is_braced)]


def _check_inputs(design: PlanarLinkage, reading: Reading, first_lines: dict[str, int]) -> None:
    """A sketch does not say what a crank turns against, or which of two slots a slide runs in."""
    link, read = {name: reading.owners[line] for name, line in first_lines.items()}, reading.design().inputs
    turned = [Turn(link[each.link], link[each.relative_to]) for each in design.inputs if isinstance(each, Turn)]
    guides = [link[each.along] for each in design.inputs if isinstance(each, Slide)]
    if turned != list(read[: len(turned)]) or guides != [each.along for each in read if isinstance(each, Slide)]:
        raise InputError("in a sketch a crank turns against the link that it is pinned to, and a slide has one slot")
