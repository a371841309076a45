"""A planar linkage as plates on layers, stacked so that no joint meets a plate as it moves; and its `Model`."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise, zip_longest
from typing import NamedTuple

import numpy as np

from ...model.bodies import Inertia, Model
from ...model.linkage import Joint, Linkage, Seat
from ...model.mates import Freedom, Mate, end, plane_mates
from ...numerics.plane.hull import convex_hull
from ...numerics.plane.points import Points, as_points, as_rows, heading, hull_distance, inner
from ...values import Floats
from .bodies import Bodies, Coupling
from .design import GROUND, Pair, PlanarLinkage, Turn
from .driven import DrivenLinkage
from .stacking import Post, stacked

BRIDGE = "ground (bridge)"
"""A second plate of the ground, over all the links. No name from a sketch has brackets."""

_CLEAR = 1.25  # widths from a plate's hull to a joint that passes it: room for the plate's rim and a motor


class Layout(NamedTuple):
    """The `parts` on their layers; and where no order was found that is clear, each joint and a body that it meets."""

    parts: Linkage
    clashes: tuple[tuple[str, str], ...]

    def riders(self) -> dict[str, str]:
        """Return the parts that are no bodies of their own, each with the body that it is fixed to."""
        actuators = {joint.actuator: joint.carrier.link for joint in self.parts.joints if joint.actuator}
        fixed = {part: GROUND if body == BRIDGE else body for part, body in actuators.items()}
        return fixed | ({BRIDGE: GROUND} if BRIDGE in self.parts.layers else {})


def link_width(design: PlanarLinkage) -> float:
    """Return a width that suits a linkage, and leaves room between the closest bores of a link."""
    pairs = (pair for joints in design.links.values() for pair in combinations(joints, 2))
    spans = [math.dist(design.joints[first], design.joints[second]) for first, second in pairs]
    return min([design.size / 20, *(span / 2 for span in spans if span)])


def layout(bodies: Bodies, width: float) -> Layout:
    """Give each body a layer of its own, with the ground at the bottom.

    A joint of the ground that would be in the way there, as in a drag link, hangs from a `BRIDGE` over all the links.
    """
    hulls = _hulls(bodies, width)
    couplings = [each for each in (*bodies.pinned(), *bodies.slides) if each.bodies[1:]]
    swept = {body: bodies.carried(body, hull) for body, hull in hulls.items() if body != GROUND}
    boxes = {body: _box(points, 2 * _CLEAR * width) for body, points in swept.items()}
    posts = [_post(each, bodies, hulls, boxes, width) for each in couplings]
    layers = {body: layer for layer, body in enumerate(stacked(list(bodies.frames), posts))}
    top = layers | {BRIDGE: len(layers)}
    motors = {(frozenset(motor.bodies), motor.joint): motor.actuator for motor in bodies.motors}
    joints, clashes = [], list[tuple[str, str]]()
    for coupling, post in zip(couplings, posts, strict=True):
        hung = tuple(BRIDGE if body == GROUND else body for body in coupling.bodies)
        held = min(coupling.bodies, hung, key=lambda own: len(post.crossed(own, top)))
        clashes += [(coupling.joint, body) for body in post.crossed(held, top)]
        for two in [held] if coupling.travel else pairwise(sorted(held, key=top.__getitem__)):
            driven = frozenset(GROUND if body == BRIDGE else body for body in two), coupling.joint
            actuator = coupling.actuator if coupling.travel else motors.get(driven, "")
            joints.append(_joint(coupling._replace(bodies=two, actuator=actuator)))
    if hanging := [seat.frame[0] for joint in joints for seat in joint[:2] if seat.link == BRIDGE]:
        feet = _bridge_feet(complex(np.mean(hanging)), swept.values(), width)
        layers, joints = top, [*joints, *(_joint(Coupling("", (GROUND, BRIDGE), foot)) for foot in feet)]
    marks = tuple((pin.bodies[0], pin.point) for pin in bodies.pinned() if len(pin.bodies) == 1)
    return Layout(Linkage(layers, tuple(joints), marks), tuple(clashes))


def model_of(driven: DrivenLinkage, bodies: Bodies, laid_out: Layout | None = None) -> Model:
    """Return the bodies and the mates of their `couplings_of`, and then any that fix the parts of a layout.

    A link with a mass counts as a thin plate.
    """
    design, couplings = driven.design, couplings_of(bodies)
    limits = map(_limits, design.inputs, driven.ranges, driven.drawn)
    mates = [plane_mates(_joint(each), ends)[0] for each, ends in zip_longest(couplings, limits)]
    if laid_out:
        mates += [Mate(Freedom.NONE, end(body), end(part)) for part, body in laid_out.riders().items()]
    inertias = {
        link: Inertia(own.mass, (*own.centre, 0.0), (own.inertia / 2, own.inertia / 2, own.inertia))
        for link, own in (design.masses or {}).items()
    }
    return Model.of(mates, inertias)


def couplings_of(bodies: Bodies) -> list[Coupling]:
    """Return the joints between two bodies each, of which the inputs come first."""
    couplings = [*bodies.motors, *bodies.slides]
    for pin in bodies.pinned():
        turned = [motor.bodies[1] for motor in bodies.motors if motor.joint == pin.joint]
        couplings += [pin._replace(bodies=two) for two in pairwise(each for each in pin.bodies if each not in turned)]
    inputs = [next(each for each in couplings if each.actuator == name) for name in bodies.actuators]
    return inputs + [each for each in couplings if not each.actuator]


def _limits(driver: object, ends: Pair | None, drawn: float) -> Pair | None:
    """Return an input's range as that of its mate, which is zero as drawn."""
    scale = math.radians(1) if isinstance(driver, Turn) else 1
    return ends and (scale * (ends[0] - drawn), scale * (ends[1] - drawn))


def _joint(coupling: Coupling) -> Joint:
    carrier, rider = (Seat(body, (coupling.point, coupling.direction)) for body in coupling.bodies)
    return Joint(carrier, rider, coupling.travel, coupling.actuator)


def _hulls(bodies: Bodies, width: float) -> dict[str, Points]:
    """Return the outline round each body's joints and rails, as drawn."""
    corners: dict[str, list[complex]] = {body: [] for body in bodies.frames}
    for coupling in (*bodies.pinned(), *bodies.slides):
        for body in coupling.bodies:
            on_rail = coupling.travel if coupling.travel and body == coupling.bodies[0] else (0,)
            corners[body] += [coupling.point + coupling.direction * run for run in on_rail]
    return {body: as_points(convex_hull(as_rows(np.array(own)), width / 1000)) for body, own in corners.items()}


def _box(points: Points, margin: float) -> Floats:
    """Return the least x and y of some points, and then the greatest, with a margin."""
    rows = as_rows(points.ravel())
    return np.array([rows.min(axis=0) - margin, rows.max(axis=0) + margin])


def _post(coupling: Coupling, bodies: Bodies, hulls: dict[str, Points], boxes: dict[str, Floats], width: float) -> Post:
    """Only a body whose box, which holds all that it sweeps, meets that of the joint's path is looked at."""
    low, high = _box(path := bodies.carried(coupling.bodies[-1], np.array([coupling.point]))[0], 0)
    meeting = (body for body, box in boxes.items() if (box[0] < high).all() and (low < box[1]).all())
    others = (body for body in meeting if body not in coupling.bodies)
    near = (body for body in others if _gap(bodies.seen_from(body, path), hulls[body]) < _CLEAR * width)
    return Post(frozenset(coupling.bodies), frozenset(near))


def _gap(path: Points, hull: Points) -> float:
    """Return how near a path comes to a hull, less what it may stray between its points."""
    return hull_distance(path, hull[:, None]) - float(np.abs(np.diff(path)).max(initial=0)) / 2


def _bridge_feet(middle: complex, swept: Iterable[Points], width: float) -> Sequence[complex]:
    """Return two points beyond all that moves, in the direction in which that is nearest to the bridge's middle."""
    directions = heading(np.arange(16) * np.pi / 8)
    reaches = np.max([inner(directions[:, None], points.ravel() - middle).max(axis=1) for points in swept], axis=0)
    outwards, reach = directions[reaches.argmin()], max(reaches.min(), 0) + 1.5 * width
    return [complex(middle + outwards * complex(reach, side * width / 2)) for side in (1, -1)]
