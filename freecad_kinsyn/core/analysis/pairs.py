"""Pairs of convex shapes that may collide, in groups that are solved alike.

Methods take the indices of ``m`` pairs, and the ``(e, 3, m)`` places of the `spots` of each, or their `offsets`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from ..model.colliders import Collider, Plate
from ..numerics.affine import Affine, dot
from ..numerics.nearest import Slabs, between_segments
from ..values import Floats, Integers, clamp

_FIXED_PLANES = 5
_NUDGE = 0.05  # of the way to a box's side, to see how a separating plane must turn


@dataclass(frozen=True, eq=False)
class Pairs(ABC):
    """Capsules, each with another shape.

    Attributes
    ----------
    owners : (p, 2)
        The indices of the two colliders.
    spots : (e, p)
        The indices of the capsule's two, and then of the other shape's.
    radii : (p,)
        What the gap lacks of the distance between the capsule's axis and the other's core.
    sways : (p, anchors)
        The most that the gap changes as each anchor moves by one.
    """

    owners: Integers
    spots: Integers
    radii: Floats
    sways: Floats

    @abstractmethod
    def middles(self, pairs: Integers, places: Floats) -> Floats:
        """Return the ``(3, m)`` points half way between the nearest ones."""

    @staticmethod
    @abstractmethod
    def offsets(places: Floats) -> Floats:
        """Return the differences of places, or of spots, that a gap depends on. Over boxes, their errors cancel."""

    @abstractmethod
    def _seen(self, offsets: Any) -> Any:
        """Return the vectors that set how the two shapes lie to each other, as arrays or over boxes."""

    @abstractmethod
    def _separations(self, pairs: Integers, seen: Floats) -> Floats:
        """Return the ``(3, m)`` shortest vectors to the capsules' axes from the other cores."""

    @abstractmethod
    def _overhangs(self, pairs: Integers, seen: Affine, normals: Affine, share: Affine) -> Affine:
        """Return how far along some normals each end of the axis is beyond each corner of the other core.

        Each end is first moved back by a `share` of its normal.
        """

    def gaps(self, pairs: Integers, places: Floats) -> Floats:
        """Return the distances between the shapes. Where they overlap, it is negative."""
        separations = self._separations(pairs, self._seen(self.offsets(places)))
        return np.asarray(np.sqrt((separations * separations).sum(axis=0)) - self.radii[pairs])

    def unproved(self, pairs: Integers, offsets: Affine, needs: Floats) -> Integers:
        """Try to prove that gaps stay over some `needs`, each throughout a box. Return the rows where that fails.

        Any plane that stays between two shapes is a proof. Fixed ones are tried first, from ever nearer to the box's
        worst pose, as by Frank and Wolfe. Then comes one that turns across the box, as it must between crossing links.
        """
        seen, halves = self._seen(offsets), (self.radii[pairs] + needs) / 2
        left, worst = np.arange(len(pairs)), np.zeros(seen.slopes.shape[-2:])

        def separations(where: Floats) -> Floats:
            return self._separations(pairs[left], seen.middle + (seen.slopes * where).sum(axis=-2))

        for _ in range(_FIXED_PLANES):
            room = self._room(pairs[left], seen, Affine.exactly(_unit(here := separations(worst))), halves[left])
            lows = room.low.reshape(-1, len(left))
            corner = -np.sign(room.slopes.reshape(len(lows), -1, len(left))[lows.argmin(axis=0), :, range(len(left))].T)
            if not len(rows := np.flatnonzero(~(lows > 0).all(axis=0))):
                return rows
            left, seen, worst, corner, here = (
                left[rows],
                seen.in_boxes(rows),
                worst[:, rows],
                corner[:, rows],
                here[:, rows],
            )
            way = separations(corner) - here
            worst += clamp(-(here * way).sum(axis=0) / ((way * way).sum(axis=0) + 1e-100), 0, 1) * (corner - worst)
        nudged = np.concatenate([seen.value, seen.value + _NUDGE * seen.slopes], axis=-2).reshape(*seen.shape, -1)
        normals = _unit(self._separations(np.tile(pairs[left], len(worst) + 1), nudged)).reshape(3, -1, len(left))
        turning = Affine(normals[:, :1], (normals[:, 1:] - normals[:, :1]) / _NUDGE, 0 * normals[:, :1])
        return left[~(self._room(pairs[left], seen, turning, halves[left]).low > 0).reshape(-1, len(left)).all(axis=0)]

    def _room(self, pairs: Integers, seen: Affine, normals: Affine, halves: Floats) -> Affine:
        """Return what is positive if all overhangs exceed two `halves` times a normal's length.

        That length is at most half of 1 and its square.
        """
        return self._overhangs(pairs, seen, normals, Affine.exactly(halves)) - Affine.exactly(halves)


@dataclass(frozen=True, eq=False)
class _CapsulePairs(Pairs):
    @staticmethod
    def offsets(places: Floats) -> Floats:
        return places[[0, 0, 1, 1]] - places[[2, 3, 2, 3]]

    def middles(self, pairs: Integers, places: Floats) -> Floats:
        share, other_share = between_segments(places[1] - places[0], places[3] - places[2], places[2] - places[0])
        return np.asarray(
            ((1 - share) * places[0] + share * places[1] + (1 - other_share) * places[2] + other_share * places[3]) / 2
        )

    def _seen(self, offsets: Any) -> Any:
        return offsets

    def _separations(self, pairs: Integers, seen: Floats) -> Floats:
        share, other_share = between_segments(one := seen[2] - seen[0], other := seen[0] - seen[1], -seen[0])
        return np.asarray(seen[0] + share * one - other_share * other)

    def _overhangs(self, pairs: Integers, seen: Affine, normals: Affine, share: Affine) -> Affine:
        return dot(normals[:, None], (seen - share * normals).T)


@dataclass(frozen=True, eq=False)
class _PlatePairs(Pairs):
    """The other shape's spots are its origin and its axes, and the capsule is seen in that frame."""

    slabs: Slabs

    @staticmethod
    def offsets(places: Floats) -> Floats:
        return np.concatenate([places[:2] - places[2], places[3:]])

    def middles(self, pairs: Integers, places: Floats) -> Floats:
        share, _ = self.slabs.take(pairs).nearest_to_segments(self._seen(self.offsets(places)))
        return np.asarray(places[0] + share * (places[1] - places[0]))

    def _seen(self, offsets: Any) -> Any:
        return (offsets[:2, None] * offsets[2:]).sum(axis=2)

    def _separations(self, pairs: Integers, seen: Floats) -> Floats:
        share, nearest = self.slabs.take(pairs).nearest_to_segments(seen)
        return np.asarray(seen[0] + share * (seen[1] - seen[0]) - nearest)

    def _overhangs(self, pairs: Integers, seen: Affine, normals: Affine, share: Affine) -> Affine:
        corners, margins, heights = map(Affine.exactly, self.slabs.take(pairs))
        squared = normals[:2].square().sum()
        guess = Affine.exactly(np.sqrt(squared.middle) + 1e-12)
        sideways = (squared / guess + guess) / 2  # is never under the root of the square
        ends = dot(normals[:, None], (seen - share * normals).T) - margins * sideways
        return ends[:, None, None] - (normals[2] * heights)[:, None] - (normals[:2, None] * corners).sum()


def pairs_of(colliders: Sequence[Collider]) -> tuple[Floats, list[Pairs]]:
    """Return the ``(s, anchors)`` spots of some colliders, and the groups of all their pairs that are checked."""
    capsules = [(index, each) for index, collider in enumerate(colliders) for each in collider.capsules]
    if not capsules:
        return np.empty((0, 0)), []
    is_checked = np.reshape([_is_checked(*two) for two in product(colliders, repeat=2)], (len(colliders), -1))
    is_plate = np.array([each.plate is not None for each in colliders])
    owners, radii = np.array([index for index, _ in capsules]), np.array([each.radius for _, each in capsules])
    spots = [spot for _, each in capsules for spot in (each.start, each.stop)]
    sways = np.abs(spots).reshape(len(capsules), 2, -1).max(axis=1)

    bars = np.flatnonzero(~is_plate[owners])
    first, second = bars[np.argwhere(np.triu(is_checked[np.ix_(owners[bars], owners[bars])]))].T
    ends = np.array([2 * first, 2 * first + 1, 2 * second, 2 * second + 1])
    two_owners = np.column_stack([owners[first], owners[second]])
    both = np.abs(_CapsulePairs.offsets(np.array(spots)[ends])).max(axis=0)
    groups: list[Pairs] = [_CapsulePairs(two_owners, ends, radii[first] + radii[second], both)]

    # Two plates meet only if the rim of one meets the other.
    plates: dict[int, list[tuple[Any, ...]]] = {}
    for index, collider in enumerate(colliders):
        if collider.plate is not None and collider.frame is not None:
            frame, slab = len(spots) + np.arange(4), _slab(collider.plate)
            spots += list(collider.frame)
            sway = np.abs(collider.frame[0] + _box_corners(collider.plate) @ collider.frame[1:]).max(axis=0)
            plates.setdefault(slab[0].shape[1], []).extend(
                ((owners[each], index), (2 * each, 2 * each + 1, *frame), radii[each], sways[each] + sway, *slab)
                for each in np.flatnonzero(is_checked[index, owners])
            )
    for rows in filter(None, plates.values()):
        two_owners, ends, own_radii, own_sways, *slabs = map(np.array, zip(*rows, strict=True))
        batched = Slabs(*(np.moveaxis(each, 0, -1) for each in slabs))
        groups.append(_PlatePairs(two_owners, ends.T, own_radii, own_sways, batched))
    return np.array(spots), [group for group in groups if len(group.owners)]


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / (np.sqrt((vectors * vectors).sum(axis=0)) + 1e-100))


def _is_checked(one: Collider, other: Collider) -> bool:
    is_excused = one.name in other.excused or other.name in one.excused
    return one.name != other.name and one.carrier != other.carrier and not is_excused


def _slab(plate: Plate) -> tuple[Floats, float, list[float]]:
    return plate.corners.T, plate.margin, sorted((plate.bottom, plate.top))


def _box_corners(plate: Plate) -> Floats:
    low, high = plate.points.min(axis=0) - plate.margin, plate.points.max(axis=0) + plate.margin
    return np.array(list(product(*zip((*low, plate.bottom), (*high, plate.top), strict=True))))
