"""The nearest point that parts sweep over a set of poses, found by sampling those and by descent from the samples."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from ...errors import CheckError
from ...values import Floats, Integers, dot
from ..clearance.pose_set import PoseSet
from .cloud import Cloud, placed, point_tree, stamped, unplaced
from .grid import Grid

FRESH_POSES = 400
"""So many new poses must stay inside before the search ends."""

_AT_AN_END = 0.7  # the share of sampled coordinates that are at an end of their range, where most extremes are
_GAIN = 0.02  # of the tolerance: a descent goes on while a step gains this much
_SETTLED = 0.25  # of the same: fresh poses may come this much nearer to a node, which leaves them well inside
_SLIDING = 0.1  # how much it counts that a point passes its target sideways, since its neighbour may not
_SPARE = 0.04  # of the sampled box, for the poses between the samples
_MOST_ROUNDS, _MOST_STEPS, _STAMPED = 25, 12, 1 << 19
_NUDGE, _SLOPE_CELLS, _AZIMUTH_CELLS = 1e-4, 2, 12


class _Swept(NamedTuple):
    """``(n, 3)`` `points`, each of one of the `links` at one of ``(n, d)`` `places`."""

    points: Floats
    links: Integers
    places: Floats

    def take(self, rows: Integers) -> _Swept:
        return _Swept(self.points[rows], self.links[rows], self.places[rows])


class PoseSetSweep:
    """Links that take a set of poses. `corners` has those of the box around each one's parts, by its name."""

    def __init__(self, poses: PoseSet, corners: Mapping[str, Floats], poll: Callable[[], None]) -> None:
        self._poses, self._links, self._poll, self._random = poses, list(corners), poll, np.random.default_rng(0)
        self._clouds: Sequence[Cloud] = ()
        self._known: list[_Swept] = []
        self._slopes: dict[int, Floats] = {}  # of the links' frames, ``(links, d, 3, 4)`` by cell of places
        frames = self._frames(np.vstack([poses.chart.grid(16), self._fresh(10 * FRESH_POSES)]))
        points = np.vstack(
            [stamped(own, box).reshape(-1, 3) for own, box in zip(frames, corners.values(), strict=True)]
        )
        spare = _SPARE * np.ptp(points, axis=0)
        self.box = np.array([points.min(axis=0) - spare, points.max(axis=0) + spare])

    def fill(self, grid: Grid, clouds: Sequence[Cloud]) -> None:
        """Settle a grid around the parts. That is first done without its margin, which would hide any that escape."""
        self._clouds = clouds
        self._stamp(grid, np.vstack([self._fresh(FRESH_POSES // 4), self._poses.chart.grid(12)]))
        self._settle(grid)
        if grid.margin:
            grid.widen()
            self._settle(grid)

    def _settle(self, grid: Grid) -> None:
        """Do so again and again, until fresh poses bring nothing new."""
        nearest = partial(self._nearest, _GAIN * grid.tolerance)
        for _ in range(_MOST_ROUNDS):
            self._gather()
            nodes = grid.settle(nearest, self._gather)
            escapes = self._stamp(grid, self._fresh(FRESH_POSES))
            self._gather()
            gains = grid.distances[nodes] - self._tree.query(grid.points(nodes))[0]
            grid.measure(nodes[gains > 2 * _GAIN * grid.tolerance], nearest)
            if not escapes and gains.max() < _SETTLED * grid.tolerance:
                grid.settle(nearest, self._gather)
                return
        raise CheckError("new poses of the requirement kept leaving the envelope; give a larger tolerance")

    def _fresh(self, count: int) -> Floats:
        chart = self._poses.chart
        shares = self._random.random((count, len(chart.free)))
        is_at_end = (self._random.random(shares.shape) < _AT_AN_END) & ~chart.is_round
        low, high = chart.corners(1.0)
        return np.asarray(low + (high - low) * np.where(is_at_end, (shares > 0.5) | (low == 0), shares))

    def _frames(self, places: Floats) -> Floats:
        """Return the ``(links, n, 3, 4)`` frames at some places."""
        self._poll()
        return self._poses.matrices(self._links, places).transpose(2, 3, 0, 1)

    def _stamp(self, grid: Grid, places: Floats) -> int:
        """Mark the parts at some places, and keep a point for each node at the surface. Count the nodes gained."""
        is_wanted = ~grid.is_held
        is_wanted[grid.surface_nodes()] = True
        stamps, slots = [], np.empty(len(is_wanted), dtype=np.int32)
        for link, (cloud, frames) in enumerate(zip(self._clouds, self._frames(places), strict=True)):
            for block in np.array_split(np.arange(len(places)), 1 + len(places) * len(cloud.few) // _STAMPED):
                self._poll()
                points = stamped(frames[block], cloud.few).reshape(-1, 3)
                rows = np.flatnonzero(is_wanted[nodes := grid.nodes(points)])
                slots[nodes[rows]] = rows
                rows = rows[slots[nodes[rows]] == rows]
                is_wanted[nodes[rows]] = False
                stamps.append(_Swept(points[rows], np.full(len(rows), link), places[block[rows // len(cloud.few)]]))
        found = _joined(stamps)
        escapes = np.count_nonzero(~grid.is_held[nodes := grid.nodes(found.points)])
        grid.mark(nodes)
        self._known.append(found.take(np.flatnonzero(np.isin(nodes, grid.surface_nodes()))))
        return int(escapes)

    def _gather(self) -> None:
        """Let descents start from all the points that are known by now."""
        self._known = [_joined(self._known)]
        self._tree = point_tree(self._known[0].points)

    def _nearest(self, gain: float, targets: Floats) -> Floats:
        """From the nearest known points, change the pose and the point of the link in turn, while that helps."""
        best = self._known[0].take(self._tree.query(targets)[1])
        distances = np.linalg.norm(best.points - targets, axis=1)
        rows, places, strides = np.arange(len(targets)), best.places.copy(), np.ones(len(targets))
        local = np.empty(targets.shape)
        for step in range(_MOST_STEPS):
            if not len(rows):
                break
            frames = self._frames(places)[best.links[rows], np.arange(len(rows))]
            gaps, own = self._on_clouds(best.links[rows], unplaced(frames, targets[rows]))
            gains = distances[rows] - gaps if step else np.full(len(rows), np.inf)
            better = rows[is_better := gains > 0]
            best.places[better], best.points[better] = places[is_better], placed(frames, own)[is_better]
            distances[better], local[better] = gaps[is_better], own[is_better]
            strides[rows[~is_better]] /= 3
            rows = rows[(np.abs(gains) > gain) & (strides[rows] > 0.1) & (distances[rows] > 5 * gain)]
            moves = self._moves(best.take(rows), local[rows], targets[rows])
            is_moving = np.abs(moves).max(axis=1, initial=0) > _NUDGE
            rows, moves = rows[is_moving], moves[is_moving]
            places = self._poses.chart.held(best.places[rows] + strides[rows, None] * moves, 1.0)
        self._known.append(best)
        return best.points

    def _on_clouds(self, links: Integers, points: Floats) -> tuple[Floats, Floats]:
        gaps, own = np.empty(len(points)), np.empty(points.shape)
        for link, cloud in enumerate(self._clouds):
            gaps[links == link], own[links == link] = cloud.nearest(points[links == link])
        return gaps, own

    def _moves(self, start: _Swept, local: Floats, targets: Floats) -> Floats:
        """Return the changes of place that bring points nearest to targets to the first order, within the ranges."""
        if not len(local):
            return start.places
        chart, misses, moves = self._poses.chart, targets - start.points, np.zeros(start.places.shape)
        low, high = chart.corners(1.0)
        least, most = (np.where(chart.is_round, 0.1 * end, end - start.places) for end in (low, high))
        normals = misses / (np.linalg.norm(misses, axis=1, keepdims=True) + 1e-100)
        rates = [
            _SLIDING * rate + (1 - _SLIDING) * dot(rate, normals)[:, None] * normals
            for rate in self._rates(start, local)
        ]
        for axis in [*range(len(low))] * 3:
            rate = rates[axis]
            wanted = moves[:, axis] + dot(rate, misses) / (dot(rate, rate) + 0.3 * dot(misses, misses) + 1e-12)
            change = np.clip(wanted, least[:, axis], most[:, axis]) - moves[:, axis]
            moves[:, axis] += change
            misses -= change[:, None] * rate
        return moves

    def _rates(self, start: _Swept, local: Floats) -> list[Floats]:
        """Return how fast points of links move with each coordinate. Near places share the frames' slopes."""
        chart, count = self._poses.chart, start.places.shape[1]
        scales = np.where(chart.is_round, _AZIMUTH_CELLS, _SLOPE_CELLS)
        cells = np.rint(start.places * scales).astype(np.int64)
        packed = cells @ 32 ** np.arange(count, dtype=np.int64)
        codes, firsts, shared = np.unique(packed, return_index=True, return_inverse=True)
        if len(new := np.flatnonzero([code not in self._slopes for code in codes.tolist()])):
            places = start.places[firsts[new]]
            nudges = np.where(places > 0.5, -_NUDGE, _NUDGE)
            nudged = places + nudges * np.eye(count + 1, count)[:, None]
            frames = self._frames(nudged.reshape(-1, count)).reshape(-1, count + 1, len(new), 3, 4)
            slopes = (frames[:, :-1] - frames[:, -1:]) / nudges.T[..., None, None]
            self._slopes.update(zip(codes[new].tolist(), np.moveaxis(slopes, 2, 0).astype(np.float32), strict=True))
        slopes = np.array([self._slopes[code] for code in codes.tolist()])
        return [placed(slopes[shared, start.links, axis], local) for axis in range(count)]


def _joined(several: Sequence[_Swept]) -> _Swept:
    return _Swept._make(map(np.concatenate, zip(*several, strict=True)))
