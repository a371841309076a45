"""The results of a synthesis as polylines in space, for drawing."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ..families.four_bar.design import FourBar, as_vectors
from ..families.four_bar.skeleton import skeleton
from ..families.four_bar.spatial_bars import Spherical4R
from ..families.four_bar.sweep import scale_of
from ..families.planar.leg import PlanarLeg
from ..model.poses import Pose
from ..model.spline_motion import SplineMotion
from ..numerics.linear import frame_about
from ..numerics.plane.points import as_points, as_rows, heading
from ..values import Floats, even_sample, unit
from .candidates import Candidate
from .conditions import Conditions
from .containment import stance_at
from .dyads import Dyad
from .families import Held, Hold
from .task import Body, Space, Task

MOST_FRAMES = 60
"""Of more poses than this, an even sample is drawn."""

CROSS = np.array([[-1, -1, 0], [1, 1, 0], [0, 0, 0], [-1, 1, 0], [1, -1, 0]])

_RING = as_rows(heading(np.linspace(0, 2 * np.pi, 25)), 0)
_SQUARE = as_rows(heading(np.pi / 4 + np.arange(5) * np.pi / 2), 0)


def anchor(task: Task) -> Floats:
    """Return the point of the body that its frames are drawn at: its origin, unless that never moves."""
    return np.array([0, 0, task.radius * (task.space is Space.SPHERICAL and not task.own.position.any())])


def frame_axes(body: Body, point: Floats, length: float) -> list[list[Floats]]:
    """Return the x, the y and the z axis of each pose, from a point of the body."""
    rows = even_sample(len(body.positions), MOST_FRAMES)
    starts, ends = body.path(point)[rows], body.path(point + length * np.eye(3))[:, rows]
    return [list(np.stack([starts, tips], axis=1)) for tips in ends]


def dyad_lines(task: Task, dyad: Dyad) -> list[Floats]:
    """Return a dyad in the first pose: its link or its slide, and a mark on the ground."""
    first, size = task.pose(0), task.size
    fixed, moving, normal = np.array(dyad.fixed), first.apply(dyad.moving), task.world.rotation[:, 2]
    if task.space is Space.SPHERICAL:
        ends, centre = unit([fixed, moving] - task.world.position), task.world.position
        arc = task.radius * unit(np.linspace(ends[0], ends[1], 25))
        return [centre + arc, _mark(_RING, centre + arc[0], ends[0], size / 40)]
    if dyad.direction is None:
        return [np.array([fixed, moving]), _mark(_RING, fixed, normal, size / 50)]
    along = np.array(dyad.direction) if dyad.type[0] in "PE" else first.rotation @ dyad.direction
    pin = moving if dyad.type[0] in "PE" else fixed
    if task.space is Space.SPATIAL:
        return [_mark(_SQUARE, pin, along, size / 2), _mark(_RING, pin, along, size / 50)]
    return [pin + np.outer([-0.6, 0.6], size * along), _mark(_SQUARE, pin, normal, size / 30)]


def hold_lines(task: Task, hold: Hold) -> list[Floats]:
    """Return the line or the region that a pivot is held to, in the first pose."""
    points = np.reshape(hold.points, (-1, 3))
    points = task.given.path(points)[:, 0] if hold.moving else points
    if hold.held is Held.LINE:
        return [points + np.outer([-1, 1], task.size * unit(points[1] - points[0]))]
    return [np.vstack([points, points[:1]])] if hold.held is Held.REGION else []


def region_lines(task: Task, conditions: Conditions) -> tuple[list[Floats], list[Floats]]:
    """Return the outlines of the fixed region and of the moving one, in the linkage's plane and in the first pose."""
    lines = {
        moving: [task.lifted(as_rows(outline), task.frame(moving)) for outline in area.closed_outlines()]
        for moving, area in conditions.areas(task)
    }
    return lines.get(False, []), list(map(task.pose(0).apply, lines.get(True, [])))


def linkage_lines(task: Task, candidate: Candidate) -> tuple[list[Floats], list[Floats]]:
    """Return a linkage's links in the first pose, and the path of the body as it is driven through the poses."""
    design, frame = candidate.design, candidate.frame
    if isinstance(design, FourBar):
        inputs = np.array(candidate.inputs) / scale_of(design.slides[0])
        way = np.linspace(inputs.min(), inputs.max(), 121)
        first = task.pose(0)
        coupler = design.posture(np.array([design.start()])).poses()["Coupler"]
        posture, point = design.posture(way), coupler.unapply(frame.unapply(first.apply(anchor(task))))
        path = as_vectors(posture.point(tuple(point)).value)[posture.reachable]
        links = four_bar_lines(design, np.append(design.start(), way))
        return [frame.apply(line) for line in links], [frame.apply(path)] * (len(path) > 1)
    circuit = design.circuit
    poses = circuit.poses(np.linspace(0, circuit.stations.max(), 121))
    joints = [poses[0].apply(each.moving) for each in candidate.dyads]
    legs = [line for each in candidate.dyads for line in dyad_lines(task, each)]
    return legs + [np.array([poses[0].position, joint]) for joint in joints], [
        np.array([pose.position for pose in poses])
    ]


def four_bar_lines(design: FourBar, inputs: Floats) -> list[Floats]:
    """Return the links and joints at the first of some inputs, with rails that are long enough for them all."""
    links, joints, _ = skeleton(design, inputs)
    normals = joints[0] if isinstance(design, Spherical4R) else [(0, 0, 1)] * 4
    rings = [_mark(_RING, *each, design.size / 40) for each in zip(joints[0], normals, strict=True)]
    lines = [line[0] for line in links.values()]
    if design.PLANAR:  # a coupler may double back on itself
        return [np.array(pair) for line in lines for pair in pairwise(line)] + rings
    spokes = [np.array([np.zeros(3), joint]) for joint in joints[0, ::3] if isinstance(design, Spherical4R)]
    return lines + rings + spokes


def leg_lines(leg: PlanarLeg, pose: Floats, size: float) -> list[Floats]:
    """Return a leg at a pose, or as near as it comes: its links, its pins, and its rails with their stops."""
    values = leg.values(stance_at(leg, pose))
    nears, fars, _ = leg.frames(values.tolist())
    lines = [as_rows(np.array([far[0], near[0]]), 0) for far, near in zip(fars, nears[1:], strict=False)]
    for joint, (letter, sense, limits) in enumerate(zip(leg.joints, leg.geometry.SENSES, leg.ranges, strict=True)):
        (origin, axis), carriage = (nears[joint], fars[joint][0]) if sense > 0 else (fars[joint], nears[joint][0])
        if letter == "P":
            ends = limits or (values[joint], values[joint])
            lines.append(as_rows(origin + axis * np.array([min(ends[0], 0), max(ends[1], 0)]), 0))
            lines += [as_rows(origin + axis * (stop + size / 40 * np.array([-1j, 1j])), 0) for stop in limits or ()]
        lines.append(as_rows(carriage + size / 40 * axis * as_points(_RING if letter == "R" else 1.5 * _SQUARE), 0))
    return lines


def stretches(motion: SplineMotion, spans: Sequence[tuple[float, float]]) -> dict[bool, list[Floats]]:
    """Cut a motion's samples into runs of times, which are listed by whether they lie in any of some spans."""
    runs: dict[bool, list[Floats]] = {False: [], True: []}
    for start, stop in pairwise(np.union1d(motion.times[[0, -1]], np.ravel(spans))):
        inner = motion.samples[(motion.samples > start) & (motion.samples < stop)]
        runs[any(low <= start and stop <= high for low, high in spans)].append(np.array([start, *inner, stop]))
    return runs


def platform_line(legs: Sequence[PlanarLeg], pose: Floats) -> Floats:
    """Return the triangle of the platform points at a pose."""
    corners = np.array([complex(*leg.platform) for leg in (*legs, legs[0])])
    return as_rows(complex(*pose[:2]) + heading(pose[2]) * corners, 0)


def _mark(outline: Floats, centre: Floats, normal: ArrayLike, radius: float) -> Floats:
    return Pose(centre, frame_about(normal, (1, 0, 0))).apply(radius * outline)
