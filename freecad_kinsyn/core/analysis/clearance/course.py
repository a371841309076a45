"""Any motion as its links' frames along one parameter, and as steps in which every point moves straight."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...errors import InputError, NoAnswerError
from ...model.poses import Pose
from ...values import Floats, Integers, blocks_of

STRAY = 0.001
"""How far, in millimetres, a point may be from the straight line of a step."""

MOST_STEPS = 200_000
_FIRST_STEPS, _STRETCHES, _MOST_DIVISIONS, _BLOCK = 256, 64, 24, 1 << 12


class Course(NamedTuple):
    """A motion.

    Attributes
    ----------
    knots
        Rising places, from the first to the last, between which the motion is smooth.
    frames
        Returns by name where the links are at ``(n,)`` places. One that stands still may have a single pose.
    unit
        Of a place: "row", "deg" or "mm".
    times
        The seconds at each knot, if they are known.
    """

    knots: Floats
    frames: Callable[[Floats], Mapping[str, Pose]]
    unit: str
    times: Floats | None = None

    def time(self, place: float) -> float | None:
        """Return the seconds at a place."""
        return None if self.times is None else float(np.interp(place, self.knots, self.times))

    def matrices(self, links: Sequence[str], places: Floats) -> Floats:
        """Return the frames of some links as ``(3, 4, links, n)``. The link "" stands still."""
        return link_matrices(self.frames(places), links, len(places))


def link_matrices(frames: Mapping[str, Pose], links: Sequence[str], count: int) -> Floats:
    """Return some links' batches of poses as ``(3, 4, links, count)`` matrices. The link "" stands still."""
    frames = {**frames, "": Pose(np.zeros(3), np.eye(3))}
    matrices = np.empty((len(links), count, 3, 4))
    for own, link in zip(matrices, links, strict=True):
        own[..., :3], own[..., 3] = frames[link].rotation, frames[link].position
    if not np.isfinite(matrices).all():
        raise NoAnswerError("the motion has a place at which the links have no position")
    return matrices.transpose(2, 3, 0, 1)


def steady_course(
    ends: tuple[float, float], speed: float, frames: Callable[[Floats], Mapping[str, Pose]], unit: str
) -> Course:
    """Return that of an input that goes between two values, from the higher if its speed is negative."""
    knots = np.array(ends)
    return Course(knots, frames, unit, (knots - ends[speed < 0]) / speed if speed else None)


class Steps:
    """A course in steps that are straight to within `STRAY`, for the points within the ``(3,)`` `reaches` of each link.

    A position is a number of steps, which need not be whole. An interval of level `k` is one of the runs of ``2**k``
    steps that follow each other from the start. Those of the `top` level are the *stretches*.
    """

    def __init__(self, course: Course, reaches: Mapping[str, Floats], poll: Callable[[], None]) -> None:
        self.course, self.links = course, list(reaches)
        places, frames = _straightened(course, reaches, poll)
        self.top = max(math.ceil(math.log2(max(len(places) - 1, 1) / _STRETCHES)), 0)
        self.stretches = max(math.ceil((len(places) - 1) / 2**self.top), 1)
        padded = np.minimum(np.arange(self.stretches * 2**self.top + 2), len(places) - 1)
        self._places, self._frames = places[padded], np.ascontiguousarray(frames[..., padded])
        bows = [self._bows_of(level) for level in range(1, self.top + 1)]
        self._bows = np.concatenate([np.zeros((3, 4, len(reaches), 1)), *bows], axis=-1)
        self._firsts = np.cumsum([0, 1, *(each.shape[-1] for each in bows)])

    def places(self, positions: Floats) -> Floats:
        """Return the course's places at some positions."""
        return np.asarray(np.interp(positions, np.arange(len(self._places)), self._places))

    def frames(self, links: Integers, positions: Floats) -> Floats:
        """Return the ``(3, 4, m)`` frames of some links, by index, each at a position."""
        steps, flat = positions.astype(np.int64), self._frames.reshape(3, 4, -1)
        before, after = (flat.take(links * len(self._places) + steps + each, axis=-1) for each in (0, 1))
        return np.asarray(before + (positions - steps) * (after - before))

    def bows(self, links: Integers, starts: Floats, levels: Integers) -> Floats:
        """Return how far each entry of those frames strays, within an interval, from the line between its ends."""
        levels = np.maximum(levels, 0)
        columns = (self._firsts[levels] + (starts.astype(np.int64) >> levels)) * (levels > 0)
        return np.asarray(self._bows.reshape(3, 4, -1).take(links * self._bows.shape[-1] + columns, axis=-1))

    def _bows_of(self, level: int) -> Floats:
        places, ends = self._places[:-2].reshape(-1, 2**level), self._frames[..., : -1 : 2**level, None]
        shares = (places - places[:, :1]) / (np.diff(self._places[: -1 : 2**level])[:, None] + 1e-300)
        lines = ends[..., :-1, :] + shares * np.diff(ends, axis=-2)
        return np.asarray(np.abs(self._frames[..., :-2].reshape(lines.shape) - lines).max(axis=-1))


def _straightened(course: Course, reaches: Mapping[str, Floats], poll: Callable[[], None]) -> tuple[Floats, Floats]:
    """Return places and their frames. A step is cut in three until it is straight at its thirds, as no S is."""
    links, sizes = list(reaches), np.array([[*reach, 1.0] for reach in reaches.values()])

    def solved(places: Floats) -> Floats:
        blocks = []
        for block in blocks_of(places, _BLOCK):
            poll()
            blocks.append(course.matrices(links, block))
        return np.concatenate(blocks, axis=-1)

    spans = len(course.knots) - 1
    cuts = math.ceil(_FIRST_STEPS / max(spans, 1))
    places = np.interp(np.arange(spans * cuts + 1) / cuts, np.arange(spans + 1), course.knots)
    frames, ends = solved(places), np.arange(len(places) - 1) + np.array([[0], [1]])
    shares = np.array([[1 / 3], [2 / 3]])
    for _ in range(_MOST_DIVISIONS):
        if not ends.size:
            order = np.argsort(places, kind="stable")
            return places[order], frames[..., order]
        if len(places) > MOST_STEPS:
            raise InputError(f"the motion is too long: following it takes over {MOST_STEPS} steps; check it in parts")
        thirds = places[ends[0]] + shares * (places[ends[1]] - places[ends[0]])
        found = solved(thirds.ravel()).reshape(3, 4, len(links), 2, -1)
        first, last = (frames[..., None, each] for each in ends)
        strays = np.linalg.norm(
            np.einsum("ijltn,lj->iltn", np.abs(found - first - shares * (last - first)), sizes), axis=0
        )
        is_bent = strays.max(axis=(0, 1)) > 0.8 * STRAY  # an arc strays 9/8 as far in the middle
        added = len(places) + np.arange(2 * is_bent.sum()).reshape(2, -1)
        places = np.append(places, thirds[:, is_bent])
        frames = np.concatenate([frames, found[..., is_bent].reshape(3, 4, len(links), -1)], axis=-1)
        chain = np.vstack([ends[0, is_bent], added, ends[1, is_bent]])
        ends = np.array([chain[:-1].ravel(), chain[1:].ravel()])
    link = links[strays.max(axis=(1, 2)).argmax()]
    raise NoAnswerError(f"{link} jumps at {places[-1]:.6g} ({course.unit}), so what it passes through is not known")
