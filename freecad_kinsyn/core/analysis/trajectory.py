"""A machine along a table of poses: its inputs, and where it meets a limit or a singularity.

Between two rows the tool point moves straight and the platform turns about a fixed axis.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..errors import InputError, UnreachableError
from ..model.limits import Cause, Limit
from ..model.platform import Freedoms, Platform
from ..model.poses import Motion, Pose
from ..model.rotations import quaternion_from_matrix, quaternion_from_tilt_torsion
from ..values import Booleans, Floats, blocks_of
from .clearance.course import Course
from .collisions import Collisions
from .data_sheet import data_sheet

MOST_SAMPLES = 2_000_000
_STEP = 0.004  # between samples: in radians, and as a share of the mechanism's size
_BLOCK = 1 << 13
_NO_FREEDOMS = {Freedoms.TRANSLATION: "a turn", Freedoms.TILT_AND_PLUNGE: "an x, a y or a yaw"}
_SINGULAR = Limit.TYPE_1, Limit.TYPE_2, Limit.STRETCHED, Limit.FOLDED
_SMALLEST_SHARE = 250  # a path in metres that is read as millimetres spans less than this part of a leg


@dataclass(frozen=True, eq=False)
class Playback:
    """The result for each of a motion's ``n`` rows.

    Attributes
    ----------
    inputs : (n, legs)
        A free motor's run on past half a turn, and do not jump.
    reachable, conditioning : (n,)
        The index is 0 where a row is out of reach.
    flags
        By row, counted from 0: what is met at it, or else on the way to it from the row before.
    passes_singularity
        Whether a singularity, or the end of a leg's reach, lies between two rows.
    """

    inputs: Floats
    reachable: Booleans
    conditioning: Floats
    flags: dict[int, str]
    passes_singularity: bool


def taken(design: Platform, motion: Motion) -> Motion:
    """Return the motion whose poses are the design's `nearest` to another's."""
    if design.FREEDOMS is Freedoms.ALL:
        return motion
    positions, rotations = design.nearest(*motion.at(np.arange(len(motion.positions), dtype=float)))
    return Motion(positions, np.broadcast_to(quaternion_from_matrix(rotations), motion.quaternions.shape), motion.times)


def play(design: Platform, asked: Motion, collisions: Collisions | None = None) -> Playback:
    """Solve every row, and search the way between rows in small steps, also for some `collisions`."""
    motion = taken(design, asked)
    distances, turns = motion.steps
    counts = np.clip(np.ceil(np.maximum(distances / design.size, turns) / _STEP), 1, 4 / _STEP).astype(np.int64)
    if counts.sum() > MOST_SAMPLES:
        raise InputError(f"the poses are too far apart: searching between them takes over {MOST_SAMPLES} steps")
    rows = np.concatenate([[0], np.cumsum(counts)])
    places = np.interp(np.arange(rows[-1] + 1), rows, np.arange(len(rows)))

    blocks = [_sample(design, *motion.at(places[start : start + _BLOCK])) for start in range(0, len(places), _BLOCK)]
    causes = list(blocks[0][2])
    inputs, determinants = (np.concatenate([block[column] for block in blocks]) for column in (0, 1))
    met = np.vstack([np.column_stack(list(block[2].values())) for block in blocks])
    reachable = ~(met @ np.array([cause.limit not in (Limit.TYPE_1, Limit.TYPE_2) for cause in causes]))
    passing = np.zeros(met.shape, dtype=bool)
    passing[1:, -1] = reachable[1:] & reachable[:-1] & (determinants[1:] * determinants[:-1] < 0)
    passing[1:] |= met[:-1]
    passing[rows[:-1] + 1] &= ~met[rows[:-1]]
    on_the_way = np.logical_or.reduceat(passing, np.concatenate([[0], rows[:-1] + 1]))
    on_the_way[1:] &= ~met[rows[:-1]]

    flags, too_much = {}, design.asks_too_much(*asked.at(places[rows]))
    hits = _hits(design, motion, places, collisions) if collisions else {}
    for row in sorted({*np.flatnonzero((met[rows] | on_the_way).any(axis=1) | too_much).tolist(), *hits}):
        names = [f"asks for {_NO_FREEDOMS[design.FREEDOMS]} that the platform cannot take"] if too_much[row] else []
        names += [str(causes[index]) for index in np.flatnonzero(met[rows[row]])]
        names += [f"{causes[index]} on the way" for index in np.flatnonzero(on_the_way[row] & ~met[rows[row]])]
        flags[row] = ", ".join([*names, *[hits.get(row, "")] * (row in hits)])
    inputs[:, design.free_inputs] = np.unwrap(inputs[:, design.free_inputs], axis=0)
    conditioning = design.nearest_state(*motion.at(places[rows])).velocities.conditioning
    singular = bool(on_the_way[:, [cause.limit in _SINGULAR for cause in causes]].any())
    return Playback(inputs[rows], reachable[rows], np.where(reachable[rows], conditioning, 0), flags, singular)


def course_of(design: Platform, asked: Motion) -> Course:
    """Return the links' frames by row, counted from 1. Where a leg does not close they have none."""
    motion = taken(design, asked)

    def frames(rows: Floats) -> dict[str, Pose]:
        state = design.nearest_state(*motion.at(rows - 1))
        if len(gaps := np.argwhere(~state.closes)):
            first, leg = gaps[rows[gaps[:, 0]].argmin()]
            raise UnreachableError(f"row {rows[first]:.6g} is out of reach of leg {leg + 1}", (int(leg) + 1,))
        return state.frames()

    return Course(np.arange(1.0, len(motion.positions) + 1), frames, "row", motion.times)


def is_from_home(design: Platform, positions: Floats) -> bool:
    """Tell whether some positions seem to be offsets from home: they lie nearer to the origin than to it."""
    middle = np.median(positions, axis=0)
    return bool(np.linalg.norm(middle) <= np.linalg.norm(middle - design.home_position))


def path_warnings(design: Platform, positions: Floats, from_home: bool) -> list[str]:
    """Say where a table's positions seem to be in other units, or from another origin, than they are taken to be."""
    warnings, size = [], design.size
    span, legs = float(np.linalg.norm(np.ptp(positions, axis=0))), f"for legs of {size:.4g} mm"
    if 0 < span < size / _SMALLEST_SHARE:
        warnings.append(
            f"the path spans only {span:.2g} mm, implausibly small {legs}; if it is in metres, name the unit"
        )
    elif span > 2 * size:
        warnings.append(f"the path spans {span:.4g} mm, implausibly large {legs}; check the columns' units")
    home = np.array(design.home_position)
    taken, other = (
        np.linalg.norm(positions - start, axis=1).min() for start in (home * (not from_home), home * from_home)
    )
    if other < taken / 3:
        origin, switch = ("in the base frame", "off") if from_home else ("offsets from home", "on")
        warnings.append(f"the positions seem to be {origin}; if so, switch From home {switch}")
    elif taken > size:
        warnings.append(f"the path stays {taken:.4g} mm or more from home; check its origin and its units")
    return warnings


def example_motion(design: Platform) -> Motion:
    """Return offsets from home on a wavy circle, with the platform leaning outwards, well within the ranges."""
    sheet, azimuths = data_sheet(design, np.array(design.home_position)), np.linspace(0, math.tau, 73)
    circle = np.column_stack([np.cos(azimuths), np.sin(azimuths), np.sin(2 * azimuths) / 2])
    angles = np.column_stack([azimuths, np.full(len(azimuths), 0.3 * sheet.tilt.amount), 0 * azimuths])
    radii = 0.3 * np.abs(sheet.spans[:3]).min(axis=1)
    return Motion(radii * circle, quaternion_from_tilt_torsion(angles), np.linspace(0, 6, len(azimuths)))


def _sample(design: Platform, positions: Floats, rotations: Floats) -> tuple[Floats, Floats, dict[Cause, Booleans]]:
    """Return inputs, determinants, and where each cause is met. The last is Type 2."""
    state = design.nearest_state(positions, rotations)
    type1, met = state.velocities.type1 & state.closes, dict(state.broken)
    met |= {Cause(index + 1, Limit.TYPE_1): each for index, each in enumerate(type1.T)}
    determinants = state.velocities.determinant
    singular = state.reachable & (np.abs(determinants) < 1e-3)
    singular[singular] = design.nearest_state(positions[singular], rotations[singular]).velocities.type2
    by_leg = sorted(met, key=lambda cause: cause.leg)
    return state.inputs, determinants, {cause: met[cause] for cause in by_leg} | {Cause(0, Limit.TYPE_2): singular}


def _hits(design: Platform, motion: Motion, places: Floats, collisions: Collisions) -> dict[int, str]:
    """Name by row the collision at it or else, unless the row before has one, the first on the way to it."""
    hits: dict[int, str] = {}
    at_rows = set()
    for block in blocks_of(places, _BLOCK):
        gaps, pairs = collisions.margins(state := design.nearest_state(*motion.at(block)), within=1e-9)
        for index in np.flatnonzero((gaps <= 0) & state.closes.all(axis=-1)):
            if (row := math.ceil(block[index])) == block[index]:
                hits[row] = str(collisions.cause(pairs[index]))
                at_rows.add(row)
            elif row not in hits and row - 1 not in at_rows:
                hits[row] = f"{collisions.cause(pairs[index])} on the way"
    return hits
