"""Make four-bars of pairs of planar or spherical dyads, and simulate them."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..families.four_bar.design import FourBar, as_vectors
from ..families.four_bar.planar_bars import InvertedSliderCrank, Planar4R, SliderCrank, Trammel
from ..families.four_bar.spatial_bars import Spherical4R
from ..families.four_bar.sweep import scale_of
from ..model.poses import Pose
from ..numerics.linear import frame_about
from ..numerics.ordering import steadily_sorted
from ..numerics.plane.points import as_points
from ..values import Floats, cross, dot, unit
from .candidates import Candidate, circuit_defect, extent, in_order, planar_lengths
from .conditions import Conditions
from .driving import in_branch, into_travel, worst_transmission
from .dyads import Dyad
from .task import Body, Space, Task

MOST_SIMULATED = 60
"""Of the pairs in a family, which are first sifted by their transmission angles at the poses."""

_BUILT = {("RR", "RR"), ("RR", "PR"), ("PR", "RR"), ("RR", "RP"), ("RP", "RR"), ("PR", "PR")}


class _Layout(NamedTuple):
    """How to `make` a four-bar, and its frames: the ground's in the world and the coupler's in the body."""

    make: Callable[..., FourBar]
    ground: Pose
    coupler: Pose


def four_bars(task: Task, firsts: Sequence[Dyad], seconds: Sequence[Dyad], wanted: Conditions) -> Iterator[Candidate]:
    """Yield one for each dyad of both lists, with either as the input, if a type of four-bar has those joints.

    Only those with the joints and the lengths that are `wanted` count, also towards the most that are simulated.
    """
    pairs = dict.fromkeys(pair for one, other in product(firsts, seconds) for pair in ((one, other), (other, one)))
    usable = [(one, other) for one, other in pairs if one != other and (one.type, other.type) in _BUILT]
    usable = [pair for pair in usable if wanted.allows_joints(pair)]
    if task.space is Space.PLANAR:
        usable = [pair for pair in usable if wanted.allows_lengths(planar_lengths(*pair).values())]
        usable = _sifted(task, usable) if len(usable) > MOST_SIMULATED else usable
    for pair in usable:
        with suppress(InputError):  # it has a link of no length, or cannot move
            candidate = _simulated(task, pair, (_planar if task.space is Space.PLANAR else _spherical)(task, *pair))
            if wanted.allows_lengths(candidate.lengths.values()):
                yield candidate


def _sifted(task: Task, pairs: list[tuple[Dyad, Dyad]]) -> list[tuple[Dyad, Dyad]]:
    """Keep the compact pairs whose output pulls well across the line to the driven joint, on one side in all poses."""
    given, normal = task.given, task.world.rotation[:, 2]
    dyads = list(dict.fromkeys(dyad for pair in pairs for dyad in pair))
    fixed = np.array([each.fixed for each in dyads])[:, None]
    pins = given.path(np.array([each.moving for each in dyads]))
    forces, joints, slides = pins - fixed + 1e-300, pins.copy(), np.zeros(pins.shape)
    for index, each in enumerate(dyads):
        if each.direction:
            along = given.rotations @ each.direction if each.type == "RP" else np.array(each.direction)
            forces[index] = cross(normal, along)
            if each.type == "RP":
                joints[index], slides[index] = fixed[index], forces[index]
    one, other = np.array([[dyads.index(dyad) for dyad in pair] for pair in pairs]).T
    arms = np.where(slides[one].any(axis=2, keepdims=True), slides[one], joints[other] - joints[one] + 1e-300)
    sines = cross(unit(arms + 1e-150), unit(forces[other] + 1e-150)) @ normal
    clear = np.maximum(sines.min(axis=1), -sines.max(axis=1))
    spans = np.linalg.norm(np.hstack([fixed, pins[:, :1]]) - given.positions[0], axis=2).max(axis=1) / task.size
    costs = 1 / np.maximum(clear, 1e-3) + np.maximum(spans[one], spans[other])
    best = steadily_sorted(range(len(pairs)), lambda index: [costs[index]])[:MOST_SIMULATED]
    return [pairs[index] for index in sorted(best)]  # in the order of their dyads, which settles tied ranks


def _planar(task: Task, one: Dyad, other: Dyad) -> _Layout:
    up, own_up = task.world.rotation[:, 2], task.own.rotation[:, 2]
    driver = "crank" if one.type == "RR" or other.type != "RR" else "slider"
    first, second = (one, other) if driver == "crank" else (other, one)
    origin, pin = np.array(first.fixed), np.array(first.moving)
    ground, coupler = second.fixed - origin, second.moving - pin
    axis, own_axis, span = ground, coupler, math.hypot(*coupler)
    make: Any = partial(Planar4R, ground=math.hypot(*ground), input=first.length, coupler=span, output=second.length)
    if second.type == "RP":
        own_axis = np.array(second.direction)
        offset = -float(cross(own_axis, coupler) @ own_up)
        make = partial(
            InvertedSliderCrank, ground=math.hypot(*ground), crank=first.length, offset=offset, driver=driver
        )
    elif first.type == "PR":
        axis, across = np.array(first.direction), np.array(second.direction)
        sine = float(cross(axis, across) @ up)
        origin = origin + axis * (cross(ground, across) @ up) / (sine or 1)
        make = partial(Trammel, coupler=span, slide_angle=math.atan2(sine, axis @ across))
    elif second.type == "PR":
        axis = np.array(second.direction)
        offset = float(cross(axis, ground) @ up)
        make = partial(SliderCrank, crank=first.length, coupler=span, offset=offset, driver=driver)
    frames = Pose(origin, frame_about(up, axis)), Pose(pin, frame_about(own_up, own_axis))
    return _Layout(partial(make, coupler_point=frames[1].unapply(np.zeros(3))[:2]), *frames)


def _spherical(task: Task, one: Dyad, other: Dyad) -> _Layout:
    centre, own_centre, radius = task.world.position, task.own.position, task.radius
    fixed, moving = unit([one.fixed, other.fixed] - centre), unit([one.moving, other.moving] - own_centre)
    side = math.copysign(1, moving[0] @ moving[1])
    fixed[1], moving[1] = side * fixed[1], side * moving[1]
    ground, coupler = (math.atan2(math.hypot(*cross(*axes)), axes[0] @ axes[1]) for axes in (fixed, moving))
    arcs: Any = {"input_arc": math.radians(one.angle or 0), "output_arc": math.radians(other.angle or 0)}
    frames = Pose(centre, frame_about(*fixed)), Pose(own_centre + radius * moving[0], frame_about(*moving))
    mark = np.zeros(3) if own_centre.any() else radius * unit(moving.sum(axis=0))
    make = partial(Spherical4R, ground_arc=ground, coupler_arc=coupler, radius=radius, **arcs)
    return _Layout(partial(make, coupler_point=frames[1].unapply(mark)), *frames)


def _simulated(task: Task, dyads: tuple[Dyad, Dyad], layout: _Layout) -> Candidate:
    make, ground, coupler = layout
    design, given = make(), task.given
    wanted = Body(ground.unapply(given.path(coupler.position)), ground.rotation.T @ given.rotations @ coupler.rotation)
    inputs = _inputs(design, wanted)
    misses = np.array([_misses(design, inputs, sign, wanted, coupler.unapply(np.zeros(3))) for sign in (1.0, -1.0)])
    costs = misses[:, 0] / task.size + misses[:, 1]
    errors = misses[costs.argmin(axis=0), :, np.arange(task.count)].max(axis=0)
    signs = np.where(np.abs(costs[0] - costs[1]) < 1e-6, 0.0, np.sign(costs[1] - costs[0]))  # at a limit, either

    slack = 3 * (errors[0] + errors[1] * design.size + 1e-9 * design.size)
    inputs, apart = into_travel(design, inputs)
    period = math.tau if design.turns else None
    way, disorder = in_order(inputs, period, slack if design.slides[0] else min(slack / design.size, 0.01))
    design, fault = in_branch(design, way, signs)
    defect = (fault := circuit_defect(apart) if len(apart) else fault) or disorder

    size = extent(dyads, given)
    return Candidate(
        design,
        ground,
        dyads,
        (defect,) if defect else (),
        tuple((way * scale_of(design.slides[0])).tolist()),
        float(errors[0]),
        math.degrees(errors[1]),
        worst_transmission(design, way) if not fault else 0.0,
        size * task.radius / task.unit if task.space is Space.SPHERICAL else size,
    )


def _inputs(design: FourBar, coupler: Body) -> Floats:
    """Return the inputs that point the driven link at some poses of the coupler."""
    pins, axes = as_points(coupler.positions), as_points(coupler.rotations[:, :, 0])
    if getattr(design, "driver", "crank") == "crank":
        return np.asarray(pins.real if design.slides[0] else np.angle(pins))
    return np.asarray((pins + design.coupler * axes).real if isinstance(design, SliderCrank) else np.angle(axes))


def _misses(design: FourBar, inputs: Floats, sign: float, wanted: Body, point: Floats) -> Floats:
    """Return by what distance at a point, and by what angle, one assembly's coupler misses each pose."""
    posture = design.posture(inputs, 0, sign)
    origin, *ends = (as_vectors(posture.point(each).value) for each in ((0, 0, 0), (1, 0, 0), (0, 1, 0)))
    x, y = (unit(end - origin + 1e-150) for end in ends)
    found = Body(origin, np.stack([x, y, cross(x, y)], axis=2))
    chords = np.linalg.norm(found.rotations - wanted.rotations, axis=(1, 2)) / math.sqrt(8)
    gaps = found.path(point) - wanted.path(point)
    return np.array([np.sqrt(dot(gaps, gaps)), 2 * np.arcsin(np.minimum(chords, 1))])
