"""A planar linkage as plates on layers, stacked so that no pin meets a plate as it moves; and its `Model`."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from ...errors import NoAnswerError
from ...model.bodies import Inertia, Model
from ...model.linkage import Joint, Linkage, Seat
from ...model.mates import plane_mates
from ...numerics.plane.hull import convex_hull
from ...numerics.plane.points import Points, as_points, as_rows, segment_distance, wedge
from .bodies import Bodies, Coupling
from .design import GROUND, PlanarLinkage
from .freedoms import link_words

_CLEAR = 1.25  # widths from a plate's hull to a joint that passes it: room for the plate's rim and a motor
_MOST_TRIES = 20_000


class _Post(NamedTuple):
    """A joint, which passes through all layers between its `bodies`; and the others that sweep over it."""

    bodies: frozenset[str]
    swept_by: frozenset[str]


def link_width(design: PlanarLinkage) -> float:
    """Return a width that suits a linkage, and leaves room between the closest bores of a link."""
    pairs = (pair for joints in design.links.values() for pair in combinations(joints, 2))
    spans = [math.dist(design.joints[first], design.joints[second]) for first, second in pairs]
    return min([design.size / 20, *(span / 2 for span in spans if span)])


def layout(bodies: Bodies, width: float) -> Linkage:
    """Give each body a layer of its own, with the ground at the bottom. They clear each other over their motion.

    Raises
    ------
    NoAnswerError
        If no such order is found, as for a drag link, whose cranks each sweep over the other's pivot.
    """
    pins = [Coupling(tuple(pinned), bodies.points[joint]) for joint, pinned in bodies.pins.items()]
    corners: dict[str, list[complex]] = {body: [] for body in bodies.frames}
    for coupling in (*pins, *bodies.slides):
        for body in coupling.bodies:
            on_rail = coupling.travel if coupling.travel and body == coupling.bodies[0] else (0,)
            corners[body] += [coupling.point + coupling.direction * run for run in on_rail]
    hulls = {body: as_points(convex_hull(as_rows(np.array(own)), width / 1000)) for body, own in corners.items()}
    posts = [
        _post(coupling, bodies, hulls, width)
        for coupling in (*pins, *bodies.slides, *bodies.motors)
        if coupling.bodies[1:]
    ]
    layers = {body: layer for layer, body in enumerate(_stacked(list(bodies.frames), posts, bodies.motors))}

    motors = {(frozenset(motor.bodies), motor.point): motor.actuator for motor in bodies.motors}
    joints = [
        _joint(pin._replace(bodies=two, actuator=motors.get((frozenset(two), pin.point), "")))
        for pin in pins
        for two in pairwise(sorted(pin.bodies, key=layers.__getitem__))
    ]
    marks = tuple((pin.bodies[0], pin.point) for pin in pins if len(pin.bodies) == 1)
    return Linkage(layers, (*joints, *map(_joint, bodies.slides)), marks)


def model_of(design: PlanarLinkage, linkage: Linkage) -> Model:
    """Return the bodies and mates of a design's layout. A link with a mass counts as a thin plate."""
    inertias = {
        link: Inertia(own.mass, (*own.centre, 0.0), (own.inertia / 2, own.inertia / 2, own.inertia))
        for link, own in (design.masses or {}).items()
    }
    return Model.of((mate for joint in linkage.joints for mate in plane_mates(joint)), inertias)


def _joint(coupling: Coupling) -> Joint:
    carrier, rider = (Seat(body, (coupling.point, coupling.direction)) for body in coupling.bodies)
    return Joint(carrier, rider, coupling.travel, coupling.actuator)


def _post(coupling: Coupling, bodies: Bodies, hulls: dict[str, Points], width: float) -> _Post:
    origins, axes = bodies.frames[coupling.bodies[-1]]
    path = origins + axes * coupling.point
    others = (body for body in hulls if body not in coupling.bodies)
    near = (body for body in others if _gap(bodies.seen_from(body, path), hulls[body]) < _CLEAR * width)
    return _Post(frozenset(coupling.bodies), frozenset(near))


def _gap(path: Points, hull: Points) -> float:
    """Return how near a path comes to a hull, less what it may stray between its points."""
    starts, stops = hull[:, None], np.roll(hull, -1)[:, None]
    if (wedge(stops - starts, path - starts) > 0).all(axis=0).any():
        return 0.0
    return segment_distance(path, starts, stops) - float(np.abs(np.diff(path)).max(initial=0)) / 2


def _stacked(bodies: Sequence[str], posts: Sequence[_Post], motors: Sequence[Coupling]) -> tuple[str, ...]:
    """Search depth first for an order in which no body lies across a post that it sweeps over.

    A motor stands on the first of its bodies, so that its joint's angle has the sign of its input.
    """
    stacks: list[tuple[str, ...]] = [(GROUND,)]
    tried: set[frozenset[str]] = set()
    highest = stacks[0]
    while stacks and len(tried) < _MOST_TRIES:
        if len(stack := stacks.pop()) == len(bodies):
            return stack
        if (below := frozenset(stack)) in tried:
            continue
        tried.add(below)
        highest = max(highest, stack, key=len)
        rising = [post for post in posts if post.bodies & below and post.bodies - below]
        waiting = [motor.bodies[1] for motor in motors if motor.bodies[0] not in below]
        barred = below.union(waiting, *(post.swept_by for post in rising))
        stacks += [(*stack, body) for body in reversed(bodies) if body not in barred]
    left = link_words(body for body in bodies if body not in highest)
    raise NoAnswerError(f"found no order of layers in which {left} would clear the other joints")
