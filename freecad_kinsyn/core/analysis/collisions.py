"""The gaps between a machine's parts, at poses and over whole boxes of poses.

A machine has hundreds of pairs of shapes, and few are ever near. No gap shrinks by more than its two shapes move,
so the pairs that are far apart in one pose are dropped for all its neighbours in the batch.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from ..model.colliders import SHARED_ANCHORS, Collider, Hardware
from ..model.limits import Cause, Limit
from ..model.manipulator import Manipulator, Posed
from ..numerics.affine import Affine
from ..numerics.graph import ranges
from ..values import Booleans, Floats, Integers
from .pairs import Pairs, pairs_of

_STRIDES = 4096, 256, 16, 1  # how many neighbouring poses are culled together, in turn


class Gaps(NamedTuple):
    """The least gap of two kinds of pair, and the index of the pair that has it: both of shape ``(..., 2)``.

    The first kind must keep the clearance, and the second may only not touch. A gap is negative in a collision, and
    infinite if no pair is near enough to count.
    """

    sizes: Floats
    pairs: Integers


class Contact(NamedTuple):
    """Two parts in one pose, the `gap` between them, and the `point` in the middle of that."""

    cause: Cause
    gap: float
    point: Floats


class Collisions:
    """Checks some colliders against each other. Those of different legs must keep a `clearance`."""

    def __init__(self, colliders: Sequence[Collider], clearance: float = 0.0) -> None:
        self.clearance, self._names = clearance, [each.name for each in colliders]
        self._spots, self._groups = pairs_of(colliders)
        self._firsts = np.cumsum([0, *(len(group.owners) for group in self._groups)])
        if self._groups:
            self._owners = np.vstack([group.owners for group in self._groups])
            self._sways = np.vstack([group.sways for group in self._groups])
            self._kinds = _are_neighbours(colliders)[tuple(self._owners.T)].astype(np.int64)
            self._needs = np.where(self._kinds, 0.0, clearance)

    def __bool__(self) -> bool:
        """Tell whether there is anything to collide."""
        return bool(self._groups)

    @property
    def thinnest(self) -> float:
        """The least depth by which two capsules overlap as they pass through each other."""
        return float(self._groups[0].radii.min())

    def cause(self, pair: int) -> Cause:
        """Name the two parts of a pair."""
        first, second = (self._names[owner] for owner in self._owners[pair])
        names = sorted((first, second), key=lambda name: (name.startswith("the "), name))
        return Cause(0, Limit.COLLISION, " and ".join(names))

    def gaps(self, state: Posed, within: float = np.inf) -> Gaps:
        """Find the least gaps at a batch of poses. One that exceeds what it must be by `within` need not be found."""
        batch = state.closes.shape[:-1]
        sizes, nearest = np.full((int(np.prod(batch)), 2), np.inf), np.zeros((int(np.prod(batch)), 2), dtype=np.int64)
        if self:
            for start, anchors in _blocks(anchors_of(state)):
                pairs, poses, gaps = self._near(anchors, np.zeros(anchors[:, 0].shape), within, only_least=True)
                order = np.argsort(-gaps)  # of several writes to one place, the last stays
                places = start + poses[order], self._kinds[pairs[order]]
                sizes[places], nearest[places] = gaps[order], pairs[order]
        return Gaps(sizes.reshape(*batch, 2), nearest.reshape(*batch, 2))

    def margins(self, state: Posed, within: float = np.inf) -> tuple[Floats, Integers]:
        """Return by how much the gaps exceed what they must be, up to `within`, and the pair that does so least."""
        sizes, pairs = self.gaps(state, within)
        excess = sizes - [self.clearance, 0]
        nearest = np.where(excess[..., 0] <= excess[..., 1], pairs[..., 0], pairs[..., 1])
        return np.minimum(excess.min(axis=-1), within), nearest

    def collide(self, state: Posed) -> Booleans:
        """Tell in which of a batch of poses two parts are nearer than they may be."""
        return self.margins(state, within=1e-9)[0] <= 0

    def contacts(self, state: Posed) -> list[Contact]:
        """Return each two parts that are nearer than they may be in one pose, the worst first."""
        contacts: dict[Cause, Contact] = {}
        if self:
            anchors = anchors_of(state)
            pairs, _, gaps = self._near(anchors, np.zeros(anchors[:, 0].shape), 0.0)
            for index in np.argsort(gaps.round(9), kind="stable"):
                ((group, own, _),) = self._by_group(pairs[[index]])
                point = group.middles(own, (self._spots @ anchors[..., 0])[group.spots[:, own]].swapaxes(1, 2))[:, 0]
                contacts.setdefault(cause := self.cause(pairs[index]), Contact(cause, float(gaps[index]), point))
        return list(contacts.values())

    def are_clear(self, anchors: Affine, slack: float) -> Booleans:
        """Tell in which boxes of poses every gap is proved to exceed what it must be, by some `slack`."""
        is_clear = np.ones(anchors.middle.shape[-1], dtype=bool)
        pairs, boxes, _ = self._near(anchors.middle, np.linalg.norm(anchors.spread[:, :, 0], axis=1), slack)
        for group, own, rows in self._by_group(pairs):
            offsets = anchors.blended(group.offsets(self._spots[group.spots[:, own]]), boxes[rows])
            is_clear[boxes[rows[group.unproved(own, offsets, self._needs[pairs[rows]] + slack)]]] = False
        return is_clear

    def _near(
        self, anchors: Floats, wobbles: Floats, within: float, only_least: bool = False
    ) -> tuple[Integers, Integers, Floats]:
        """Return the pairs, poses and gaps that may exceed what they must be by less than `within`.

        The ``(k, 3, n)`` anchors may each be anywhere within their ``(k, n)`` `wobbles`.
        """
        count, points = anchors.shape[-1], np.tensordot(self._spots, anchors, 1)
        pairs, starts, wider = np.arange(self._firsts[-1]), np.zeros(self._firsts[-1], dtype=np.int64), count
        for stride in (each for each in _STRIDES if each < 4 * count):
            owners, runs = ranges(starts // stride, (np.minimum(starts + wider, count) - 1) // stride + 1)
            pairs, starts, wider = pairs[owners], runs * stride, stride
            middles = np.minimum(np.arange(stride // 2, count + stride // 2, stride), count - 1)
            moves = np.linalg.norm(anchors - anchors[..., middles.repeat(stride)[:count]], axis=1) + wobbles
            moves = np.maximum.reduceat(moves, np.arange(0, count, stride), axis=1)
            doubts = np.einsum("ij,ij->i", self._sways[pairs], moves.T[runs])
            gaps = np.empty(len(pairs))
            for group, own, rows in self._by_group(pairs):
                gaps[rows] = group.gaps(own, points[group.spots[:, own], :, middles[runs[rows]]].swapaxes(1, 2))
            is_near = ~(gaps - doubts >= self._needs[pairs] + within)
            if only_least and stride > 1:
                most = np.full((len(middles), 2), np.inf)
                np.minimum.at(most, (runs, self._kinds[pairs]), gaps + doubts)
                is_near &= gaps - doubts <= most[runs, self._kinds[pairs]]
            pairs, starts, gaps = pairs[is_near], starts[is_near], gaps[is_near]
        return pairs, starts, gaps

    def _by_group(self, pairs: Integers) -> Iterator[tuple[Pairs, Integers, Integers]]:
        """Yield each group that has some of the rising `pairs`, its own indices of those, and their places."""
        edges = np.searchsorted(pairs, self._firsts)
        for group, first, start, stop in zip(self._groups, self._firsts, edges, edges[1:], strict=False):
            if start < stop:
                yield group, pairs[start:stop] - first, np.arange(start, stop)


@lru_cache(maxsize=8)
def collisions_of(machine: Manipulator, hardware: Hardware | None = None, clearance: float = 0.0) -> Collisions:
    """Return those of the parts that are shown with some `hardware` or, without, of the design's own links."""
    return Collisions(machine.colliders(hardware), clearance)


def home_extent(machine: Manipulator, hardware: Hardware) -> tuple[float, float]:
    """Return the diameter and the height of the cylinder about the z axis that holds a machine's parts at home.

    If it has no colliders, that holds its joints' centres.
    """
    anchors, rounds = anchors_of(machine.home_state)[..., 0], []  # each a centre, and how far it reaches out and up
    for collider in machine.colliders(hardware):
        if (plate := collider.plate) and collider.frame is not None:
            origin, *axes = collider.frame @ anchors
            corners = np.array([(*corner, z) for corner in plate.corners for z in (plate.bottom, plate.top)])
            rounds += [(*each, plate.margin, plate.margin * np.hypot(*axes[2][:2])) for each in origin + corners @ axes]
        else:
            rounds += [(*end @ anchors, each.radius, each.radius) for each in collider.capsules for end in each[:2]]
    x, y, z, outwards, upwards = np.transpose(rounds or [(*each, 0, 0) for each in anchors[SHARED_ANCHORS:]])
    return 2 * float((np.hypot(x, y) + outwards).max()), float((z + upwards).max() - (z - upwards).min())


def anchors_of(state: Posed) -> Floats:
    """Return all the anchors of a batch of poses: ``(k, 3, n)``."""
    batch, own = state.closes.shape[:-1], state.anchors
    anchors = np.empty((SHARED_ANCHORS + len(own), *batch, 3))
    for index, anchor in enumerate([*np.eye(3), state.positions, *np.moveaxis(state.rotations, -1, 0), *own]):
        anchors[index] = anchor
    return anchors.reshape(len(anchors), -1, 3).swapaxes(1, 2)


def _blocks(anchors: Floats) -> Iterator[tuple[int, Floats]]:
    return ((start, anchors[..., start : start + _STRIDES[0]]) for start in range(0, anchors.shape[-1], _STRIDES[0]))


def _are_neighbours(colliders: Sequence[Collider]) -> Booleans:
    """Tell of each two whether they belong to one leg, or one is mounted on the other."""
    pairs = product(colliders, repeat=2)
    near = np.reshape(
        [0 < one.leg == other.leg or other.name in one.mounts for one, other in pairs], (len(colliders), -1)
    )
    return np.asarray(near | near.T)
