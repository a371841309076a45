"""Walls that depend on hidden angles, such as those of a mechanism's cranks.

A hidden angle follows from the point by a square root, so walls that cross squarely among points
and angles merely touch in space, where the angle's two solutions meet. Newton's method therefore
works on *states*: a point, then the angles of the walls in hand, as arcs of one common radius.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..errors import CheckError
from ..values import Booleans, Floats, Integers
from .forms import SIN, ZERO, angle_terms, point_rates, point_terms, rising_root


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
    """The equations of many states, with the states along the last axis; and the constant part of their Jacobians."""

    forms: Floats
    origins: Floats
    frames: Floats
    constant: Floats

    def select(self, rows: Booleans) -> _Batch:
        return _Batch(*(each.compress(rows, axis=-1) for each in self))


class System:
    """Many equations, evaluated together. A hidden angle enters a state as an arc of radius `lever`."""

    ANYWAY = np.array([0.53, -0.37, 0.61, 0.29, -0.36])  # a direction that no curve is normal to, but by chance

    def __init__(self, equations: Sequence[Equation], lever: float, size: float) -> None:
        hinges = list(dict.fromkeys(each.hinge for each in equations))
        self.lever, self.count = lever, len(equations)
        self._hinge = np.array([hinges.index(each.hinge) for each in equations])
        self._origins = np.stack([hinge.origin for hinge in hinges], axis=-1)
        self._frames = np.stack([hinge.frame for hinge in hinges], axis=-1)
        self._closures = np.stack([hinge.closure for hinge in hinges], axis=-1)
        self._pairs = np.stack([[each.form, each.hinge.closure] for each in equations], axis=-1)
        self._fences = np.stack([each.fence for each in equations], axis=-1)
        self._has_plain = np.array([[each.plain is not None] for each in equations])
        tables = [[each.form, each.fence, ZERO if each.plain is None else each.plain] for each in equations]
        spread = np.zeros((3, self.count, len(hinges), 18))
        spread[:, np.arange(self.count), self._hinge] = np.reshape(tables, (-1, 3, 18)).swapaxes(0, 1)
        self._used = np.flatnonzero(spread.any(axis=(0, 1)))
        self._table = spread.reshape(3 * self.count, -1)[:, self._used]
        self._noise = 2e-14 * (size + float(np.abs(self._origins).max()))

    def lift(self, points: Floats, which: Integers, onto: bool = False) -> Floats:
        """Add to ``(n, 3)`` points the angles of ``(n, m)`` equations; `onto` those with a fence, if asked."""
        terms = point_terms(self._local(points, self._hinge[which.T]))
        form, closure = np.einsum("etkmn,kmn->etmn", self._pairs.take(which.T, axis=-1), terms)
        angles = rising_root(closure)
        if onto:
            fence = np.einsum("tkmn,kmn->tmn", self._fences.take(which.T, axis=-1), terms)
            for root in (rising_root(form), rising_root(-form)):
                angles = np.where((fence * angle_terms(root)[0]).sum(axis=0) < 0, root, angles)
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
        batch, firsts = self._batch(which)
        batch.constant[2, :5] = normals.T * (which[:, 2] < 0)
        result = np.hstack([states[:, :3], np.take_along_axis(states[:, 3:], firsts.T, axis=1)])
        rows, current = np.arange(len(states)), result
        arrived, jacobians = np.zeros(len(states), dtype=bool), np.tile(np.eye(6), (len(states), 1, 1))
        with np.errstate(all="ignore"):
            for left in range(steps, -1, -1):
                values, jacobian = self._linearise(current, batch)
                done = np.abs(values).max(axis=1) < self._noise
                finished = rows[done]
                result[finished], jacobians[finished], arrived[finished] = current[done], jacobian[done], True
                going = ~done & (np.abs(current[:, :3] - states[rows, :3]).max(axis=1) < reach)
                if not left or not going.any():
                    break
                current = current.copy()
                current[going] -= solved(jacobian[going], values[going])
                if going.sum() < 0.7 * len(rows) - 20:  # enough have stopped to make dropping them pay
                    rows, current, batch = rows[going], current[going], batch.select(going)
        terms = point_terms(self._local(result[:, :3], self._hinge[which.T]))
        turns = angle_terms(result[:, 3:].T / self.lever)[0]
        fenced = (np.einsum("tkmn,kmn,tmn->nm", self._fences.take(which.T, axis=-1), terms, turns) > 0) & (which >= 0)
        return (
            result,
            oriented_tangents(jacobians[:, :5, :5], normals),
            arrived & ~fenced.any(axis=1) & (jacobians[:, 5, 5] > 0),
        )

    def project(self, states: Floats, pairs: Integers, normals: Floats) -> tuple[Floats, Floats, Booleans]:
        """Solve for ``(n, 5)`` states on the curves of ``(n, 2)`` pairs, each within a plane."""
        which, zeros = np.column_stack([pairs, np.full(len(pairs), -1)]), np.zeros(len(pairs))
        states, tangents, arrived = self.solve(np.column_stack([states, zeros]), which, normals, steps=10)
        return states[:, :5], tangents, arrived

    def directions(self, states: Floats, pairs: Integers) -> Floats:
        """Return the tangents that `solve` would, at ``(n, 5)`` states on the curves or near them."""
        return oriented_tangents(self._jacobians(states, pairs)[:, :5, :5], np.broadcast_to(self.ANYWAY, states.shape))

    def closing(self, states: Floats, tangents: Floats, pairs: Integers) -> Floats:
        """Return the share by which the angle between two surfaces shrinks over a unit length of their curve."""
        nudge = 1e6 * self._noise
        nudged = np.vstack([states - nudge * tangents, states + nudge * tangents])
        behind, ahead = self._determinants(nudged, np.tile(tangents, (2, 1)), np.tile(pairs, (2, 1))).reshape(2, -1)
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
        rates = -(closing * turns[0]).sum(axis=0) / np.maximum((closure * turns[1]).sum(axis=0), self._noise)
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
        jacobians = self._jacobians(states, pairs)
        jacobians[:, 2, :5] = tangents
        return np.asarray(np.linalg.det(jacobians[:, :5, :5]))

    def _batch(self, which: Integers) -> tuple[_Batch, Integers]:
        """Gather ``(n, m)`` equations, and tell for each which of them first has its angle.

        An angle that a state holds twice is tied to its first copy, and not closed again.
        """
        real, slots = which.T >= 0, np.arange(which.shape[1])[:, None]
        hinges = np.where(real, self._hinge[which.T], -1)
        firsts = (hinges[:, None] == hinges).argmax(axis=1)
        closed, constant = real & (firsts == slots), np.zeros((6, 6, len(which)))
        slot, row = np.nonzero(~closed)
        constant[3 + slot, 3 + firsts[slot, row], row] = -1
        constant[3 + slot, 3 + slot, row] = 1
        forms = self._pairs.take(which.T, axis=-1) * np.array([real, closed])[:, None, None]
        return _Batch(forms, self._origins.take(hinges, axis=-1), self._frames.take(hinges, axis=-1), constant), firsts

    def _jacobians(self, states: Floats, pairs: Integers) -> Floats:
        return self._linearise(states, self._batch(pairs)[0])[1]

    def _local(self, points: Floats, hinges: Integers) -> Floats:
        offsets = points.T.copy()[:, None] - self._origins.take(hinges, axis=-1)
        return np.asarray(np.einsum("ijmn,imn->jmn", self._frames.take(hinges, axis=-1), offsets))

    def _linearise(self, states: Floats, batch: _Batch) -> tuple[Floats, Floats]:
        """Return values and Jacobians. The rows are three equations, then their three closures."""
        forms, origins, frames, constant = batch
        terms = point_terms(np.einsum("ijmn,imn->jmn", frames, states[:, :3].T.copy()[:, None] - origins))
        weights = np.einsum("dtmn,etkmn->dkemn", angle_terms(states[:, 3:].T / self.lever), forms)
        values, rates = np.einsum("dkemn,kmn->demn", weights, terms).transpose(0, 3, 1, 2)
        gradients = weights[0, :3] + 2 * weights[0, 4] * terms[:3, None]
        gradients[:2] += weights[0, 5] * (terms[:2] / terms[5])[:, None]
        jacobians, slots = constant.transpose(2, 0, 1).copy().reshape(-1, 2, 3, 6), np.arange(values.shape[-1])
        jacobians[:, :, : len(slots), :3] += np.einsum("ijmn,jemn->emin", frames, gradients).transpose(3, 0, 1, 2)
        jacobians[:, :, slots, 3 + slots] += rates / self.lever
        return values.reshape(len(states), -1), jacobians.reshape(-1, 6, 6)


def oriented_tangents(jacobians: Floats, normals: Floats) -> Floats:
    """Return unit vectors at right angles to all rows but the third, which `normals` stand in for.

    Each closure rises with its angle, so the determinant has the sign that it would have in space.
    """
    matrices = jacobians.copy()
    matrices[:, 2] = normals
    tangents = solved(matrices, np.broadcast_to(np.eye(normals.shape[1])[2], normals.shape))
    return np.asarray(tangents * (np.sign(np.linalg.det(matrices)) / np.linalg.norm(tangents, axis=1))[:, None])


def solved(matrices: Floats, values: Floats) -> Floats:
    """Solve linear systems. A singular one gets a meaningless answer, and does not stop the rest."""
    for dust in (1e-13, 1e-11, 1e-9):
        with suppress(np.linalg.LinAlgError):
            return np.asarray(np.linalg.solve(matrices, values[..., None])[..., 0])
        matrices = matrices + dust * np.sin(np.arange(matrices[0].size) ** 2).reshape(matrices[0].shape)
    raise CheckError("two surfaces could not be told apart")
