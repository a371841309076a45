"""The walls of a Rotobot's workspace as a system to trace.

A Bohemian dome touches the tori of two pairs of legs, so no one hidden angle tells it from both. Newton's method
therefore works on a point with the middle and the half angle of each pair's arc. In those nine unknowns a torus is
where a half angle is zero, a dome is where two arcs meet, and all cross squarely. To the tracer, the hidden angle of
either is the place on the track where its sliders meet.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...model.rotations import wrap_angle
from ...numerics.linear import solved
from ...numerics.plane.points import as_points, heading
from ...numerics.solids.forms import angle_terms, point_rates, point_terms
from ...numerics.solids.lifted import Equation, Hinge, System
from ...values import Booleans, Floats, Integers
from .sliders import arcs, gaps_between

if TYPE_CHECKING:
    from .region import TrackRegion

_MIDDLE, _HALF, _PAIRS = 3, 6, np.arange(3)  # where they start among the unknowns


class Meeting(NamedTuple):
    """A wall where two sliders are an angle `apart`: those of one `pair`, or its second and the next pair's first."""

    pair: int
    neighbours: bool
    apart: float


class TrackSystem(System):
    """`meetings` are walls by their hinges. Any later equation on such a hinge is a seam, and has its angle."""

    def __init__(
        self,
        region: TrackRegion,
        meetings: Mapping[Hinge, Meeting],
        equations: Sequence[Equation],
        lever: float,
        size: float,
    ) -> None:
        super().__init__(equations, lever, size)
        self._design, self._arms, self._far = region.slicer.design, region.slicer.arms, region.far
        # Each table has a last row, of zeros, for the equation -1.
        self._angles, self._gaps = np.zeros((2, self.count + 1, 9))
        self._apart, self._involved = np.zeros(self.count + 1), np.zeros((self.count + 1, 3), dtype=bool)
        self._walls: dict[int, Meeting] = {}
        for index, hinge in enumerate(each.hinge for each in equations):
            if meeting := meetings.get(hinge):
                pair, following = meeting.pair, (meeting.pair + 1) % 3
                self._angles[index, [_MIDDLE + pair, _HALF + pair]] = 1, meeting.neighbours
                self._involved[index, [pair, following]] = True, meeting.neighbours
                if meeting not in self._walls.values():
                    self._walls[index], self._apart[index] = meeting, meeting.apart
                    places = [_MIDDLE + following, _HALF + following, _MIDDLE + pair, _HALF + pair]
                    self._gaps[index, places] = (1, -1, -1, -1) if meeting.neighbours else (0, 0, 0, 1)

    def lift(self, points: Floats, which: Integers, onto: bool = False) -> Floats:
        unknowns = self._closed(points)[0]
        angles = np.einsum("nmk,nk->nm", self._angles[which], unknowns)
        for index, (pair, neighbours, _) in self._walls.items():
            if neighbours:  # the end of the wider arc is the surer
                wider = np.sin(unknowns[:, _HALF + (pair + 1) % 3]) > np.sin(unknowns[:, _HALF + pair])
                angles += (which == index) * (wider * wrap_angle(unknowns @ self._gaps[index]))[:, None]
        return np.hstack([points, self.lever * angles])

    def solve(
        self, states: Floats, which: Integers, normals: Floats, steps: int = 6, reach: float = np.inf
    ) -> tuple[Floats, Floats, Booleans]:
        start, planes = self._unknowns(states, which), self._functionals(normals, which)
        unknowns, arrived, rows = start.copy(), np.zeros(len(states), dtype=bool), np.arange(len(states))
        jacobians = np.tile(np.eye(9), (len(states), 1, 1))
        with np.errstate(all="ignore"):
            for left in range(steps + 1, -1, -1):
                values, jacobian = self._linearised(unknowns[rows], which[rows])
                done = np.abs(values).max(axis=1) < self.noise
                jacobians[rows[done]], arrived[rows[done]] = jacobian[done], True
                going = ~done & (np.abs(unknowns[rows, :3] - start[rows, :3]).max(axis=1) < reach)
                if not left or not going.any():
                    break
                rows, jacobian = rows[going], jacobian[going]
                jacobian[:, 2] += planes[rows] * (which[rows, 2:] < 0)
                unknowns[rows] -= solved(jacobian, values[going])
        unknowns[~arrived] = start[~arrived]
        turned = wrap_angle(np.einsum("nmk,nk->nm", self._angles[which], unknowns) - states[:, 3:] / self.lever)
        result = np.hstack([unknowns[:, :3], states[:, 3:] + self.lever * turned])
        return result, self._tangents(jacobians, normals, which), arrived & self._in_mode(unknowns, which)

    def directions(self, states: Floats, pairs: Integers) -> Floats:
        return self._tangents(self._at(states, pairs), np.broadcast_to(self.ANYWAY, states.shape), pairs)

    def margins(self, states: Floats, tangents: Floats, pairs: Integers) -> tuple[Floats, Floats]:
        values, slopes = super().margins(states, tangents, pairs)  # of the planes, the bores and the seams
        unknowns, rates = self._closed(states[:, :3], tangents[:, :3])
        self._take_angles(unknowns, states, pairs, rates, tangents)
        gaps, lifted = gaps_between(unknowns[:, _MIDDLE:_HALF], unknowns[:, _HALF:]), self._in_play(pairs)
        for index, (pair, neighbours, apart) in self._walls.items():
            own = np.array([(gaps if neighbours else unknowns[:, _HALF:])[:, pair] - apart, rates @ self._gaps[index]])
            smooth = np.array([values[:, index], slopes[:, index]])  # of a torus, without the square root
            values[:, index], slopes[:, index] = np.where(neighbours | lifted[:, pair], self.lever * own, smooth)
        return values, slopes

    def _determinants(self, states: Floats, tangents: Floats, pairs: Integers) -> Floats:
        jacobians = self._at(states, pairs)
        jacobians[:, 2] = self._functionals(tangents, pairs)
        return np.asarray(np.linalg.det(jacobians))

    def _closed(self, points: Floats, velocities: Floats | None = None) -> tuple[Floats, Floats]:
        """Return the unknowns that the inverse kinematics gives for some points, and their rates."""
        joints = points[:, None] + self._arms
        azimuths, cosines = self._design.reaches(joints)
        unknowns = np.hstack([points, *arcs(azimuths, np.arccos(np.clip(cosines, -1, 1)), self._far)])
        if velocities is None:
            return unknowns, unknowns
        flat = as_points(joints) + 1e-100
        spread = as_points(velocities)[:, None] / flat  # the rates of the logarithm of the radius, and of the azimuth
        along = (joints @ velocities[:, :, None])[..., 0] / (self._design.track_radius * np.abs(flat))
        sines = np.sqrt(np.maximum(1 - cosines**2, 0))
        bending = (cosines * spread.real - along) / np.where(sines > 0, sines, np.inf)
        return unknowns, np.hstack([velocities, spread.imag, np.where(self._far, -bending, bending)])

    def _unknowns(self, states: Floats, which: Integers) -> Floats:
        unknowns = self._closed(states[:, :3])[0]
        self._take_angles(unknowns, states, which, np.zeros(unknowns.shape), np.zeros(states.shape))
        return unknowns

    def _take_angles(self, unknowns: Floats, states: Floats, which: Integers, rates: Floats, tangents: Floats) -> None:
        """Put in the half angles that the walls in hand decide, where a square root would lose them."""
        for index, (pair, neighbours, apart) in sorted(self._walls.items(), key=lambda item: not item[1].neighbours):
            rows, slots = np.nonzero(which == index)
            angles, turning = states[rows, 3 + slots] / self.lever, tangents[rows, 3 + slots] / self.lever
            for own, sense in ((pair, 1), ((pair + 1) % 3, -1)) if neighbours else ():
                half = sense * (angles + apart * (sense < 0) - unknowns[rows, _MIDDLE + own])
                unknowns[rows, _HALF + own] = (half + np.pi / 2) % math.tau - np.pi / 2
                rates[rows, _HALF + own] = sense * (turning - rates[rows, _MIDDLE + own])
            if not neighbours:
                unknowns[rows, _MIDDLE + pair], unknowns[rows, _HALF + pair] = angles, apart
                rates[rows, _HALF + pair] = 0

    def _linearised(self, unknowns: Floats, which: Integers) -> tuple[Floats, Floats]:
        """Return values and Jacobians. The rows are three equations, then two for each pair that they involve."""
        count, lever = len(unknowns), self.lever
        values, jacobians = np.zeros((count, 9)), np.zeros((count, 9, 9))
        gaps, angle_rows = self._gaps[which], self._angles[which]
        is_gap = gaps.any(axis=-1)
        turns = angle_terms(np.einsum("nmk,nk->mn", angle_rows, unknowns))
        terms = point_terms(self._local(unknowns[:, :3], self._hinge[which.T]))
        weights = np.einsum(
            "dtmn,tkmn->dkmn", turns, self._pairs[0].take(which.T, axis=-1) * (~is_gap & (which >= 0)).T
        )
        forms, turning = (weights * terms).sum(axis=1).transpose(0, 2, 1)
        misses = wrap_angle(np.einsum("nmk,nk->nm", gaps, unknowns) - self._apart[which])
        values[:, :3] = forms + lever * is_gap * misses
        jacobians[:, :3] = lever * gaps + turning[..., None] * angle_rows
        for axis in range(3):
            along = point_rates(terms, self._frames[axis].take(self._hinge[which.T], axis=-1))
            jacobians[:, :3, axis] = (weights[0] * along).sum(axis=0).T

        track, involved = self._design.track_radius, self._in_play(which)
        joints, outward = unknowns[:, None, :3] + self._arms, heading(unknowns[:, _MIDDLE:_HALF])
        seen, cosine, sine = as_points(joints) / outward, np.cos(unknowns[:, _HALF:]), np.sin(unknowns[:, _HALF:])
        along = ((joints**2).sum(axis=2) + track**2 - self._design.rod_length**2) / (2 * track)
        values[:, _MIDDLE:] = np.hstack([seen.imag, seen.real * cosine - along]) * np.tile(involved, 2)
        first, second = jacobians[:, _MIDDLE:_HALF], jacobians[:, _HALF:]
        first[..., 0], first[..., 1], first[:, _PAIRS, _MIDDLE + _PAIRS] = -outward.imag, outward.real, -seen.real
        second[..., :3] = np.stack([outward.real * cosine, outward.imag * cosine, 0 * cosine], axis=2) - joints / track
        second[:, _PAIRS, _MIDDLE + _PAIRS], second[:, _PAIRS, _HALF + _PAIRS] = seen.imag * cosine, -seen.real * sine
        jacobians[:, _MIDDLE:] = np.where(np.tile(involved, 2)[..., None], jacobians[:, _MIDDLE:], np.eye(9)[_MIDDLE:])
        return values, jacobians

    def _in_play(self, which: Integers) -> Booleans:
        """Tell, for each row of equations, which of the three pairs of legs they involve."""
        return np.asarray(self._involved[which].any(axis=1))

    def _at(self, states: Floats, pairs: Integers) -> Floats:
        return self._linearised(self._unknowns(states, pairs), np.pad(pairs, ((0, 0), (0, 1)), constant_values=-1))[1]

    def _functionals(self, normals: Floats, which: Integers) -> Floats:
        """Return ``(n, 5)`` directions among the tracer's states as rows on the unknowns."""
        rows = self.lever * np.einsum("nm,nmk->nk", normals[:, 3:5], self._angles[which[:, :2]])
        rows[:, :3] = normals[:, :3]
        return np.asarray(rows)

    def _tangents(self, jacobians: Floats, normals: Floats, which: Integers) -> Floats:
        """The rows of each pair have a positive determinant in its two angles, so the sense is that in space."""
        rates = _oriented_tangents(jacobians, self._functionals(normals, which))
        tangents = np.hstack([rates[:, :3], self.lever * np.einsum("nmk,nk->nm", self._angles[which[:, :2]], rates)])
        return np.asarray(tangents / (np.linalg.norm(tangents, axis=1, keepdims=True) + 1e-100))

    def _in_mode(self, unknowns: Floats, which: Integers) -> Booleans:
        """Tell which solutions have each arc on its own side of the track, and meet within the turn."""
        closed, involved = self._closed(unknowns[:, :3])[0], self._in_play(which)
        good = (~involved | (np.cos(unknowns - closed)[:, _MIDDLE:_HALF] > 0)).all(axis=1)
        # An arc may be turned inside out only on a step that crosses its torus, which the margins then tell.
        halves, watched = (unknowns[:, _HALF:] + np.pi / 2) % math.tau - np.pi / 2, self._in_play(which[:, :2])
        watched &= [any(each[:2] == (pair, False) for each in self._walls.values()) for pair in range(3)]
        good &= (~involved | (halves < np.pi) & (watched | (halves > 0))).all(axis=1)
        gaps = gaps_between(closed[:, _MIDDLE:_HALF], unknowns[:, _HALF:])
        for index, (pair, neighbours, _) in self._walls.items():
            good &= ~(neighbours & (which == index).any(axis=1)) | (np.abs(gaps[:, pair]) < 1)
        return np.asarray(good)


def _oriented_tangents(jacobians: Floats, normals: Floats) -> Floats:
    """Return unit vectors at right angles to all rows but the third, which `normals` stand in for.

    Each closure rises with its angle, so the determinant has the sign that it would have in space.
    """
    matrices = jacobians.copy()
    matrices[:, 2] = normals
    tangents = solved(matrices, np.broadcast_to(np.eye(normals.shape[1])[2], normals.shape))
    return np.asarray(tangents * (np.sign(np.linalg.det(matrices)) / np.linalg.norm(tangents, axis=1))[:, None])
