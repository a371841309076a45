"""Make 5-SS platforms of spatial dyads, and simulate them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations

import numpy as np

from ..errors import InputError
from ..families.five_ss.circuit import Circuit, circuits
from ..families.five_ss.design import MOST_POSES, ROD_COUNT, FiveSs, checked_rod
from ..model.poses import Pose
from ..model.rotations import quaternion_from_matrix
from ..numerics.linear import frame_about
from ..numerics.plane.points import as_points, wedge
from ..values import Floats, Integers, dot, even_sample, unit
from .candidates import Candidate, Defect, circuit_defect, extent, in_order
from .dyads import Dyad
from .task import Task


def platforms(task: Task, dyads: Sequence[Dyad]) -> Iterator[Candidate]:
    """Yield one for each five SS dyads. Of very many poses, an even sample is simulated."""
    rows = even_sample(task.count, MOST_POSES)
    poses = np.hstack([task.given.positions[rows], quaternion_from_matrix(task.given.rotations[rows])]).tolist()
    designs = {}
    for five in combinations([each for each in dyads if each.type == "SS"], ROD_COUNT):
        with suppress(InputError):
            designs[five] = FiveSs(tuple(checked_rod(*each[1:4]) for each in five), poses)
    walked = circuits([each.legs for each in designs.values()], [poses] * len(designs)) if designs else []
    for (five, design), circuit in zip(designs.items(), walked, strict=True):
        if circuit is not None:
            yield _judged(task, five, design, circuit, rows)


def _judged(task: Task, dyads: tuple[Dyad, ...], design: FiveSs, circuit: Circuit, rows: Integers) -> Candidate:
    stations, errors = circuit.stations, circuit.errors.max(axis=0)
    rod, transmission, swings, defect, disorder = 0, 0.0, np.zeros(0), None, None
    if (stations < 0).any():
        defect = circuit_defect(rows[stations < 0])
    else:
        way, disorder = in_order(stations, 1.0, 1e-3 if errors[0] > 1e-6 * task.size else 1e-9)
        rod, transmission, swings, stop = _best_drive(circuit, way)
        if not transmission:
            after = rows[np.argsort(way)][max(int(np.searchsorted(np.sort(way), stop)) - 1, 0)] + 1
            defect = Defect("branch", f"no rod can drive it: the best of them stops and swings back after pose {after}")
    return Candidate(
        design,
        Pose(np.zeros(3), np.eye(3)),
        (dyads[rod], *dyads[:rod], *dyads[rod + 1 :]),
        tuple(each for each in (defect, disorder) if each),
        tuple(np.degrees(swings).tolist()),
        float(errors[0]),
        math.degrees(errors[1]),
        transmission,
        extent(dyads, task.given),
    )


def _best_drive(circuit: Circuit, way: Floats) -> tuple[int, float, Floats, float]:
    """Find the rod whose swing, about the axis of the cone that it best keeps to, drives the platform best.

    Return it, its transmission angle, its swing at each pose, and the place where it first turns back. The angle's
    sine is the speed of its ball about that axis over the speed of the fastest ball.
    """
    used = slice(np.searchsorted(circuit.places, way.max()) + 2)
    rods, speeds = (each[used] for each in circuit.motion())
    places, fastest, drives = circuit.places[used], np.sqrt(dot(speeds, speeds).max(axis=1)), []
    for rod in range(ROD_COUNT):
        directions = unit(rods[:, rod])
        frame = frame_about(np.linalg.svd(directions - directions.mean(axis=0), full_matrices=False)[2][-1])
        arms, rates = as_points(rods[:, rod] @ frame), as_points(speeds[:, rod] @ frame)
        shares = wedge(arms, rates) / np.abs(arms) / fastest
        shares *= np.sign(shares[0])
        ends = np.append(places[places < way.max()], way.max())
        shares = np.interp(ends, places, shares)
        swings = np.interp(way, places, np.unwrap(np.angle(arms / arms[0])))
        stop = ends[np.argmax(shares <= 0)] if shares.min() <= 0 else math.inf
        drives.append((rod, math.degrees(math.asin(np.clip(shares.min(), 0, 1))), np.abs(swings), stop))
    return max(drives, key=lambda drive: (drive[1], drive[3]))
