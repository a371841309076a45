"""The nearest point that parts sweep on a course, found by branch and bound over its steps."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ...errors import InputError
from ...values import Floats, Integers, blocks_of
from ..clearance.course import Course, Steps
from .budget import STEP
from .cloud import Cloud, placed, stamped, unplaced
from .grid import Grid

MOST_POSES = 100_000

_BATCH, _STAMPED = 1 << 15, 1 << 19


class CourseSweep:
    """Links that follow a course. `corners` has those of the box around each one's parts, by its name."""

    def __init__(self, course: Course, corners: Mapping[str, Floats], poll: Callable[[], None]) -> None:
        self._corners, self._poll = list(corners.values()), poll
        self._steps = steps = Steps(course, {link: np.abs(own).max(axis=0) for link, own in corners.items()}, poll)
        self._ends = np.arange(steps.stretches * 2**steps.top + 1.0)
        self._travels, boxes = [], []
        for link, own in enumerate(self._corners):
            paths = stamped(self._frames(link, self._ends), own)
            self._travels.append(np.append(0, np.linalg.norm(np.diff(paths, axis=0), axis=2).max(axis=1).cumsum()))
            boxes += [paths.min(axis=(0, 1)), paths.max(axis=(0, 1))]
        self.box = np.array([np.min(boxes, axis=0), np.max(boxes, axis=0)])

    def fill(self, grid: Grid, clouds: Sequence[Cloud]) -> None:
        """Settle a grid around the parts, at poses between which no point moves over twice `STEP` of the tolerance."""
        runs = []
        for link, (cloud, travel) in enumerate(zip(clouds, self._travels, strict=True)):
            if (count := math.ceil(travel[-1] / (2 * STEP * grid.tolerance)) + 1) > MOST_POSES:
                raise InputError(f"tolerance: the motion would take over {MOST_POSES} steps; give a larger one")
            frames = self._frames(link, np.interp(np.linspace(0, travel[-1], count), travel, self._ends))
            for block in np.array_split(frames[::2], 1 + count * len(cloud.few) // _STAMPED):
                self._poll()
                grid.mark(grid.nodes(stamped(block, cloud.few)))
            runs.append(_Run(cloud, frames, self._corners[link], self._poll))

        def nearest(points: Floats) -> Floats:
            distances, found = (
                np.full(len(points), grid.reach),
                points + grid.reach,
            )  # until then, one that is out of reach
            for run in runs:
                run.improve(points, distances, found)
            return found

        grid.widen()
        grid.settle(nearest)

    def _frames(self, link: int, positions: Floats) -> Floats:
        frames = self._steps.frames(np.full(len(positions), link, dtype=np.int64), positions)
        return np.ascontiguousarray(frames.transpose(2, 0, 1))


class _Run:
    """A cloud in ``(n, 3, 4)`` frames. An interval of level `k` is a run of ``2**k``, counted from the start."""

    def __init__(self, cloud: Cloud, frames: Floats, corners: Floats, poll: Callable[[], None]) -> None:
        self._cloud, self._frames, self._poll = cloud, frames, poll
        paths, indices = stamped(frames, corners), np.arange(len(frames), dtype=np.int64)
        self._radii = []  # how far any point gets, in each interval, from where it is at the middle
        for level in range(math.ceil(math.log2(len(frames))) + 1):
            strays = np.linalg.norm(paths - paths[self._middles(indices >> level, level)], axis=2).max(axis=1)
            self._radii.append(np.maximum.reduceat(strays, indices[:: 2**level]))

    def improve(self, points: Floats, distances: Floats, found: Floats) -> None:
        """Lower the `distances` of some points to those from the cloud in any frame, and note its points as `found`."""
        rows = np.arange(len(points), dtype=np.int64)
        waiting: list[tuple[int, Integers, Integers]] = [(len(self._radii) - 1, rows, 0 * rows)]
        while waiting:
            self._poll()
            level, rows, intervals = waiting.pop()
            frames, radii = self._frames[self._middles(intervals, level)], self._radii[level][intervals]
            local = unplaced(frames, points[rows])
            floors = self._cloud.at_least(local)
            near = np.flatnonzero(floors < distances[rows])
            if len(near) and level != 1:  # the halves of those are measured anyway
                within = float((distances[rows[near]] + np.minimum(radii[near], distances[rows[near]])).max())
                gaps, own = self._cloud.nearest(local[near], within)
                floors[near] = np.minimum(gaps, within)
                better = np.flatnonzero(gaps < distances[rows[near]])
                better = better[np.argsort(gaps[better])]
                improved, firsts = np.unique(rows[near[better]], return_index=True)
                best = better[firsts]
                distances[improved], found[improved] = gaps[best], placed(frames[near[best]], own[best])
            if level:
                is_open = floors - radii < distances[rows]
                rows, halves = rows[is_open].repeat(2), (2 * intervals[is_open, None] + np.arange(2)).ravel()
                exists = np.flatnonzero(halves < len(self._radii[level - 1]))
                blocks = blocks_of(exists, _BATCH)
                waiting += [(level - 1, rows[block], halves[block]) for block in blocks if len(block)]

    def _middles(self, intervals: Integers, level: int) -> Integers:
        return np.asarray(np.minimum((intervals << level) + (1 << level) // 2, len(self._frames) - 1))
