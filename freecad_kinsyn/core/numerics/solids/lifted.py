"""Walls that depend on hidden angles, such as those of a mechanism's cranks.

A hidden angle follows from the point by a square root, so walls that cross squarely among points
and angles merely touch in space, where the angle's two solutions meet. Newton's method therefore
works on *states*: a point, then the angles of the walls in hand, as arcs of one common radius.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...values import Booleans, Floats, Integers, cross, dot
from .forms import SIN, ZERO, angle_terms, point_rates, point_terms, rising_root

_ROUND = np.array([0, 1, 2, 0, 1])  # so that the two after each of three are slices


@dataclass(frozen=True, eq=False)
class Hinge:
    """A frame and its hidden angle, the one at which the form `closure` rises through zero."""

    origin: Floats
    frame: Floats
    closure: Floats = field(default_factory=lambda: SIN)


@dataclass(frozen=True, eq=False)
class Equation:
    """The surface where `form` is zero and `fence` is not positive. Where `form` is positive is kept.

    `plain`, if there is one, has the same sign as `form` without using the hidden angle.
    """

    hinge: Hinge
    form: Floats
    fence: Floats = field(default_factory=lambda: ZERO)
    plain: Floats | None = None


class _Batch(NamedTuple):
    """The equations of many states, which run along the last axis.

    An angle that a state holds twice is `tied` to its first copy. `firsts` is one at that copy's slot, for each slot.
    """

    forms: Floats
    origins: Floats
    frames: Floats
    firsts: Floats
    tied: Booleans

    def select(self, rows: Booleans) -> _Batch:
        return _Batch(*(each.compress(rows, axis=-1) for each in self))


class _Linear(NamedTuple):
    """A batch to first order, with the hidden angles eliminated.

    Attributes
    ----------
    misses : (n,)
        The largest value of an equation or a closure.
    rising : (m, n)
        Whether each closure rises with its angle.
    walls, turns : (4, m, n)
        Three rates and a constant, for a move of the point: what each wall wants to be zero, and how far its angle
        must turn back.
    """

    misses: Floats
    rising: Booleans
    walls: Floats
    turns: Floats


class System:
    """Many equations, evaluated together. A hidden angle enters a state as an arc of radius `lever`.

    An equation counts as holding once it is within `noise` of zero.
    """

    ANYWAY = np.array([0.53, -0.37, 0.61, 0.29, -0.36])  # a direction that no curve is normal to, but by chance

    def __init__(self, equations: Sequence[Equation], lever: float, size: float) -> None:
        hinges = list(dict.fromkeys(each.hinge for each in equations))
        self.lever, self.count = lever, len(equations)
        self._hinge = np.array([hinges.index(each.hinge) for each in equations])
        self._origins = np.stack([hinge.origin for hinge in hinges], axis=-1)
        self._frames = np.stack([hinge.frame for hinge in hinges], axis=-1)
        self._closures = np.stack([hinge.closure for hinge in hinges], axis=-1)
        self._pairs = np.stack([[each.form, each.hinge.closure] for each in equations], axis=-1)
        self._forms = np.zeros((3, 6, 2, self.count + 1))  # the last is for the equation -1
        self._forms[..., :-1] = self._pairs.transpose(1, 2, 0, 3)
        self._fences = np.stack([each.fence for each in equations], axis=-1)
        self._has_fence = np.array([each.fence.any() for each in equations])
        self._has_plain = np.array([[each.plain is not None] for each in equations])
        tables = [[each.form, each.fence, ZERO if each.plain is None else each.plain] for each in equations]
        spread = np.zeros((3, self.count, len(hinges), 18))
        spread[:, np.arange(self.count), self._hinge] = np.reshape(tables, (-1, 3, 18)).swapaxes(0, 1)
        self._used = np.flatnonzero(spread.any(axis=(0, 1)))
        self._table = spread.reshape(3 * self.count, -1)[:, self._used]
        self.noise = 2e-14 * (size + float(np.abs(self._origins).max()))

    def lift(self, points: Floats, which: Integers, onto: bool = False) -> Floats:
        """Add to ``(n, 3)`` points the angles of ``(n, m)`` equations; `onto` those with a fence, if asked."""
        terms = point_terms(self._local(points, self._hinge[which.T]))
        form, closure = np.einsum("etkmn,kmn->etmn", self._pairs.take(which.T, axis=-1), terms)
        angles = rising_root(closure)
        if onto and (fenced := self._has_fence[which.T]).any():
            fence = np.einsum("tkn,kn->tn", self._fences.take(which.T[fenced], axis=-1), terms[:, fenced])
            roots = rising_root(form[:, None, fenced] * [[1], [-1]])
            rising, falling = fence[0] + fence[1] * np.cos(roots) + fence[2] * np.sin(roots) < 0
            angles[fenced] = np.where(falling, roots[1], np.where(rising, roots[0], angles[fenced]))
        return np.hstack([points, self.lever * angles.T])

    def solve(
        self, states: Floats, which: Integers, normals: Floats, steps: int = 6, reach: float = np.inf
    ) -> tuple[Floats, Floats, Booleans]:
        """Move ``(n, 6)`` states to where ``(n, 3)`` equations hold, by Newton's method.

        A third equation of -1 stands for the plane through the state, normal to its ``(n, 5)`` normal.

        Returns
        -------
        states
        tangents : (n, 5)
            Of the curve of the first two, along the cross product of their gradients in space.
        arrived : (n,)
            Whether it converged within `reach`, inside the fences, and with the third's angle on its branch.
        """
        batch, rows = self._batch(which), np.arange(len(states))
        current = np.concatenate([states.T[:3], np.einsum("lmn,nl->mn", batch.firsts, states[:, 3:])])
        start, free, result = current[:3], which[:, 2] < 0, np.empty(current.shape)
        planes: Floats = normals.T * free
        arrived, along = np.empty(len(states), dtype=bool), np.empty((5, len(states)))
        with np.errstate(all="ignore"):
            for left in range(steps, -1, -1):
                misses, rising, walls, turns = linear = self._linearise(current, batch)
                done = misses < self.noise
                going: Booleans = ~done & (np.abs(current[:3] - start).max(axis=0) < reach)
                count = np.count_nonzero(going) if left else 0
                if not count or count < 0.8 * len(rows) - 20:  # enough have stopped to make dropping them pay
                    result[:, rows], along[:, rows] = current, _along(linear)
                    arrived[rows] = done & (rising[2] | batch.tied[2] | free[rows])
                    if not count:
                        break
                    batch, working = batch.select(going), (rows, start, planes, current, walls, turns, going)
                    rows, start, planes, current, walls, turns, going = (a.compress(going, axis=-1) for a in working)
                walls[:3, 2] += planes[:3]
                walls[:, 2] -= planes[3] * turns[:, 0] + planes[4] * turns[:, 1]
                move = _meeting(walls)
                move = np.concatenate([move, -turns[3] - np.einsum("imn,in->mn", turns[:3], move)])
                current = np.where(going, current + move, current)
            rows = np.flatnonzero(arrived)
            found, which = result.take(rows, axis=-1), which[rows].T
            terms = point_terms(self._local(found[:3].T, self._hinge[which]))
            fences = np.einsum("tkmn,kmn->tmn", self._fences.take(which, axis=-1), terms)
            fenced = ((fences * angle_terms(found[3:] / self.lever)[0]).sum(axis=0) > 0) & (which >= 0)
            arrived[rows] = ~fenced.any(axis=0)
            return result.T.copy(), _unit(along), arrived

    def project(self, states: Floats, pairs: Integers, normals: Floats) -> tuple[Floats, Floats, Booleans]:
        """Solve for ``(n, 5)`` states on the curves of ``(n, 2)`` pairs, each within a plane."""
        which, zeros = np.column_stack([pairs, np.full(len(pairs), -1)]), np.zeros(len(pairs))
        states, tangents, arrived = self.solve(np.column_stack([states, zeros]), which, normals, steps=10)
        return states[:, :5], tangents, arrived

    def directions(self, states: Floats, pairs: Integers) -> Floats:
        """Return the tangents that `solve` would, at ``(n, 5)`` states on the curves or near them."""
        return _unit(_along(self._linearise(states.T.copy(), self._batch(pairs))))

    def closing(self, states: Floats, tangents: Floats, pairs: Integers) -> Floats:
        """Return the share by which the angle between two surfaces shrinks over a unit length of their curve."""
        nudge = 1e6 * self.noise
        nudged = np.concatenate([states - nudge * tangents, states + nudge * tangents])
        tangents, pairs = np.concatenate([tangents, tangents]), np.concatenate([pairs, pairs])
        behind, ahead = self._determinants(nudged, tangents, pairs).reshape(2, -1)
        return np.asarray((behind - ahead) / (behind + ahead) / nudge)

    def margins(self, states: Floats, tangents: Floats, pairs: Integers) -> tuple[Floats, Floats]:
        """Return every equation's value and slope along the curves of ``(n, 2)`` pairs, each ``(n, count)``.

        Where a hidden angle does not exist, the equations that need it hold by a wide margin.
        """
        offsets = states[:, :3].T.copy()[:, None] - self._origins[..., None]
        terms = point_terms(np.einsum("ijh,ihn->jhn", self._frames, offsets))
        terms = np.array([terms, point_rates(terms, np.einsum("ijh,ni->jhn", self._frames, tangents[:, :3]))])
        closure, closing = np.einsum("tkh,dkhn->dthn", self._closures, terms)
        angles, lifted = rising_root(closure), np.zeros(closure.shape[1:], dtype=bool)
        own = self._hinge[pairs], np.arange(len(pairs))[:, None]
        angles[own], lifted[own] = states[:, 3:5] / self.lever, True
        turns = angle_terms(angles)
        rates = -(closing * turns[0]).sum(axis=0) / np.maximum((closure * turns[1]).sum(axis=0), self.noise)
        rates[own] = tangents[:, 3:5] / self.lever
        products = turns[0, :, None] * terms[:, None]
        products[1] += (rates * turns[1])[:, None] * terms[0]
        products = products.transpose(3, 1, 2, 0, 4).reshape(-1, 2 * len(pairs))[self._used]
        form, fence, plain = (self._table @ products).reshape(3, self.count, 2, -1).transpose(0, 2, 1, 3)
        missing = (closure[0] ** 2 > closure[1] ** 2 + closure[2] ** 2) & ~lifted
        both = np.where(missing[self._hinge], np.reshape([1e30, 0.0], (2, 1, 1)), form + fence * (fence[0] > 0))
        values, slopes = np.where(self._has_plain & ~lifted[self._hinge], plain, both)
        return values.T, slopes.T

    def _determinants(self, states: Floats, tangents: Floats, pairs: Integers) -> Floats:
        return dot(_along(self._linearise(states.T.copy(), self._batch(pairs))).T, tangents)

    def _batch(self, which: Integers) -> _Batch:
        """Gather ``(n, m)`` equations."""
        which, slots = which.T.copy(), np.arange(which.shape[1])[:, None]
        hinges = np.where(which >= 0, self._hinge[which], -1)
        firsts = (hinges[:, None] == hinges).argmax(axis=1)
        origins, frames = self._origins.take(hinges, axis=-1), self._frames.take(hinges, axis=-1)
        copies = (firsts == slots[:, None]).astype(float)
        return _Batch(self._forms.take(which, axis=-1), origins, frames, copies, firsts != slots)

    def _local(self, points: Floats, hinges: Integers) -> Floats:
        offsets = points.T.copy()[:, None] - self._origins.take(hinges, axis=-1)
        return np.asarray(np.einsum("ijmn,imn->jmn", self._frames.take(hinges, axis=-1), offsets))

    def _linearise(self, states: Floats, batch: _Batch) -> _Linear:
        """Take ``(3 + m, n)`` states."""
        forms, origins, frames, firsts, tied = batch
        terms = point_terms(np.einsum("ijmn,imn->jmn", frames, states[:3, None] - origins))
        angles = states[3:] / self.lever
        cosine, sine = np.cos(angles), np.sin(angles)
        weights = forms[0] + cosine * forms[1] + sine * forms[2]
        rates = np.einsum("kemn,kmn->emn", cosine * forms[2] - sine * forms[1], terms) / self.lever
        gradients = weights[:3] + 2 * weights[4] * terms[:3, None]
        gradients[:2] += weights[5] * (terms[:2] / terms[5])[:, None]
        both = np.empty((2, 4, *angles.shape))
        np.einsum("ijmn,jemn->eimn", frames, gradients, out=both[:, :3])
        np.einsum("kemn,kmn->emn", weights, terms, out=both[:, 3])
        # A closure alone cannot give the angle where it stops rising. With its wall, in least squares, it can.
        (wall, closure), (turning, rising) = both, rates
        turns = (turning * wall + rising * closure) / (turning * turning + rising * rising + 1e-100)
        turns = np.einsum("lmn,iln->imn", firsts, turns)
        walls = np.where(tied, wall - turning * turns, rising * wall - turning * closure)
        return _Linear(np.abs(both[:, 3]).max(axis=(0, 1)), rising > 0, walls, turns)


def _meeting(planes: Floats) -> Floats:
    """Return the ``(3, n)`` points where ``(4, 3, n)`` planes meet, by Cramer's rule."""
    normals = planes.take(_ROUND, axis=0).take(_ROUND, axis=1)
    cofactors = normals[1:4, 1:4] * normals[2:, 2:] - normals[1:4, 2:] * normals[2:, 1:4]
    return np.asarray(-np.einsum("imn,mn->in", cofactors, planes[3]) / (cofactors[:, 0] * planes[:3, 0]).sum(axis=0))


def _along(linear: _Linear) -> Floats:
    """Return ``(5, n)`` vectors along the curve of the first two walls, as long as the determinant across it."""
    moves = cross(linear.walls[:3, 0].T, linear.walls[:3, 1].T).T
    return np.concatenate([moves, -np.einsum("imn,in->mn", linear.turns[:3, :2], moves)])


def _unit(vectors: Floats) -> Floats:
    """Return ``(5, n)`` vectors as rows of length one."""
    return np.asarray((vectors / (np.sqrt((vectors * vectors).sum(axis=0)) + 1e-100)).T)
