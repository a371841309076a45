"""Make five-legged platforms of spatial dyads, and simulate them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress

import numpy as np

from ..errors import InputError
from ..families.five_ss.circuit import Circuit, circuits
from ..families.five_ss.design import MOST_POSES, FiveSs
from ..families.five_ss.legs import FIXED_PLANE, PlatformLeg, Rod, checked_rod, checked_shoe
from ..model.poses import Pose
from ..model.rotations import quaternion_from_matrix
from ..numerics.linear import frame_about
from ..numerics.plane.points import as_points, wedge
from ..values import Floats, Integers, dot, even_sample, unit
from .candidates import Candidate, Defect, circuit_defect, extent, in_order
from .dyads import Dyad
from .task import Task


def platforms(task: Task, fives: Iterable[tuple[Dyad, ...]]) -> Iterator[Candidate]:
    """Yield one for each five dyads that leave one freedom. Of very many poses, an even sample is simulated."""
    rows = even_sample(task.count, MOST_POSES)
    poses = np.hstack([task.given.positions[rows], quaternion_from_matrix(task.given.rotations[rows])]).tolist()
    designs = {}
    for five in fives:
        with suppress(InputError):
            designs[five] = FiveSs(tuple(_leg(task, each, five) for each in five), poses)
    walked = circuits([each.legs for each in designs.values()], [poses] * len(designs)) if designs else []
    for (five, design), circuit in zip(designs.items(), walked, strict=True):
        if circuit is not None:
            yield _judged(task, five, design, circuit, rows)


def _leg(task: Task, dyad: Dyad, five: tuple[Dyad, ...]) -> PlatformLeg:
    """Return a dyad as a leg. In the first pose a pad faces its ball's holder: the platform, or a post below."""
    if dyad.direction is None:
        return checked_rod(dyad.fixed, dyad.moving, dyad.length)
    first, normal = task.pose(0), np.array(dyad.direction)
    if dyad.type == FIXED_PLANE:
        facing = normal @ (first.apply(np.mean([each.moving for each in five], axis=0)) - dyad.fixed)
    else:
        facing = -(first.rotation @ normal)[2]
    return checked_shoe(dyad.type, dyad.fixed, dyad.moving, math.copysign(1, facing) * normal + 0.0)


def _judged(task: Task, dyads: tuple[Dyad, ...], design: FiveSs, circuit: Circuit, rows: Integers) -> Candidate:
    stations, errors = circuit.stations, circuit.errors.max(axis=0)
    leg, transmission, inputs, defect, disorder = 0, 0.0, np.zeros(0), None, None
    if (stations < 0).any():
        defect = circuit_defect(rows[stations < 0])
    else:
        way, disorder = in_order(stations, 1.0, 1e-3 if errors[0] > 1e-6 * task.size else 1e-9)
        leg, transmission, inputs, stop = _best_drive(design, circuit, way)
        if not transmission:
            after = rows[np.argsort(way)][max(int(np.searchsorted(np.sort(way), stop)) - 1, 0)] + 1
            word, verb = ("leg", "turns") if design.shoes else ("rod", "swings")
            defect = Defect(
                "branch", f"no {word} can drive it: the best of them stops and {verb} back after pose {after}"
            )
    return Candidate(
        design,
        Pose(np.zeros(3), np.eye(3)),
        (dyads[leg], *dyads[:leg], *dyads[leg + 1 :]),
        tuple(each for each in (defect, disorder) if each),
        tuple(inputs.tolist()),
        float(errors[0]),
        math.degrees(errors[1]),
        transmission,
        extent(dyads, task.given),
    )


def _best_drive(design: FiveSs, circuit: Circuit, way: Floats) -> tuple[int, float, Floats, float]:
    """Find the leg that drives the platform best, by the swing of its rod or the stroke of its shoe.

    Return it, its transmission angle, its input at each pose, and the place where it first turns back. The angle's
    sine is the speed of its ball in the driven direction over the speed of the fastest ball.
    """
    used = slice(np.searchsorted(circuit.places, way.max()) + 2)
    offsets, speeds = (circuit.spread * each[used] for each in circuit.motion())
    places, fastest, drives = circuit.places[used], np.sqrt(dot(speeds, speeds).max(axis=1)), []
    ends = np.append(places[places < way.max()], way.max())
    for index, leg in enumerate(design.legs):
        inputs, driven = (_swing if isinstance(leg, Rod) else _stroke)(offsets[:, index], speeds[:, index])
        shares = np.interp(ends, places, driven * np.sign(driven[0]) / fastest)
        stop = ends[np.argmax(shares <= 0)] if shares.min() <= 0 else math.inf
        transmission = math.degrees(math.asin(np.clip(shares.min(), 0, 1)))
        drives.append((index, transmission, np.abs(np.interp(way, places, inputs)), stop))
    return max(drives, key=lambda drive: (drive[1], drive[3]))


def _swing(rods: Floats, velocities: Floats) -> tuple[Floats, Floats]:
    """Return a rod's degrees about the axis of the cone that it best keeps to, and its ball's speeds about that."""
    directions = unit(rods)
    frame = frame_about(np.linalg.svd(directions - directions.mean(axis=0), full_matrices=False)[2][-1])
    arms, rates = as_points(rods @ frame), as_points(velocities @ frame)
    return np.degrees(np.unwrap(np.angle(arms / arms[0]))), wedge(arms, rates) / np.abs(arms)


def _stroke(places: Floats, velocities: Floats) -> tuple[Floats, Floats]:
    """Return a shoe's millimetres along the line that it best keeps to, and its speeds along that."""
    along = np.linalg.svd(places - places.mean(axis=0), full_matrices=False)[2][0]
    return (places - places[0]) @ along, velocities @ along
