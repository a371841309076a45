"""Fit many linkages to a path at once, by Levenberg and Marquardt's method. scipy's takes one at a time."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...numerics.plane.points import inner
from ...values import Floats, dot
from .constraints import Constraints
from .loops import NUDGE, START, Loops
from .path import Path

_MARGIN = 1e-5  # by which the limits are drawn in, since a penalty leaves them slightly passed
_LEAST_STEP = 1e-9  # radians, from the crank's angle at one point to that at the next
_SETTLED = 1e-4  # the share of its cost that a linkage still sheds in a step
_CAUTION, _AFTER_GAIN, _AFTER_LOSS = 100, 1 / 4, 6  # factors on the damping


@dataclass(frozen=True)
class Fit:
    """The least squares of the errors at a path's points, and of the constraints' excesses times a `weight`."""

    path: Path
    constraints: Constraints
    weight: float

    def costs(self, loops: Loops) -> Floats:
        """Return the sums of squares, which are NaN for a linkage that cannot reach every point."""
        errors, (amounts, counts) = loops.traced() - self.path.points, self.constraints.excesses(loops, _MARGIN)
        return np.asarray(inner(errors, errors).sum(axis=1) + ((self.weight * counts * amounts) ** 2).sum(axis=1))

    def improved(self, loops: Loops, steps: int, damping: float, poll: Callable[[], None]) -> Loops:
        """Take up to so many steps downhill, from a first damping.

        The cost has long, curved valleys, so each bold step along one is followed by a cautious one back to its floor.
        """
        costs, dampings = self.costs(loops), np.full(len(loops), damping)
        for _ in range(steps):
            poll()
            bold, _ = self._stepped(loops, dampings)
            cautious, bold_costs = self._stepped(bold, _CAUTION * dampings)
            before, after = costs, self.costs(cautious)
            for tried, found in ((bold, bold_costs), (cautious, after)):
                loops, costs = tried.where(found < costs, loops), np.fmin(found, costs)
            dampings = np.maximum(dampings * np.where(costs < before, _AFTER_GAIN, _AFTER_LOSS), 1e-14)
            if ((np.abs(after - before) < _SETTLED * before) | (costs < self.path.exact)).all():
                break
        return loops

    def _linearised_penalties(self, loops: Loops) -> tuple[Floats, Floats]:
        """Return the ``(k, m)`` weighted excesses, and their ``(k, unknowns, m)`` derivatives."""
        amounts, counts = self.constraints.excesses(loops.nudged(), _MARGIN)
        penalties = self.weight * counts[:, :1] * amounts
        return penalties[:, 0], (penalties[:, 1:] - penalties[:, :1]) / NUDGE

    def _stepped(self, loops: Loops, damping: Floats) -> tuple[Loops, Floats]:
        """Take one damped Gauss-Newton step. Return the linkages after it, and their costs before it.

        A free turn moves only its own point, so it is eliminated first, and the work is linear in the points.
        """
        (traced, rates), (penalties, penalty_rates) = loops.traced_with_rates(), self._linearised_penalties(loops)
        errors, velocities = traced - self.path.points, rates[:, START]
        jacobian = np.concatenate([rates.view(float), penalty_rates], axis=2)
        residuals = np.concatenate([errors.view(float), penalties], axis=1)
        costs = dot(residuals, residuals)
        if self.constraints.first_angle is not None:
            jacobian[:, START] = 0
        normal, gradient = jacobian @ jacobian.swapaxes(1, 2), jacobian @ residuals[..., None]
        if self.path.turns is not None:
            return replace(loops, unknowns=loops.unknowns - _solved(normal, gradient, damping)), costs

        couplings = inner(jacobian[..., : 2 * errors.shape[1]].view(complex), velocities[:, None])
        slopes = inner(errors, velocities)
        bending = np.abs(errors) / 10  # stands for the second derivative, which is all that holds a point at a cusp
        stiffness = inner(velocities, velocities) + bending + damping[:, None]
        if self.constraints.first_angle is not None:
            stiffness[:, 0] = np.inf
        shares = couplings / stiffness[:, None]
        step = _solved(normal - shares @ couplings.swapaxes(1, 2), gradient - shares @ slopes[..., None], damping)
        turns = loops.turns - slopes / stiffness + (step[:, None] @ shares)[:, 0]
        return replace(loops, unknowns=loops.unknowns - step, turns=_in_order(turns, loops.sense)), costs


def _solved(normal: Floats, gradient: Floats, damping: Floats) -> Floats:
    """Solve normal equations, with enough damping that rounding leaves none of them singular."""
    added = damping[:, None] + 1e-14 * np.abs(normal.diagonal(axis1=1, axis2=2))
    return np.asarray(np.linalg.solve(normal + added[..., None] * np.eye(normal.shape[1]), gradient)[..., 0])


def _in_order(turns: Floats, sense: Floats) -> Floats:
    """Move turns, but for the first, until they all run in one sense and within one revolution."""
    ramp, first = _LEAST_STEP * np.arange(turns.shape[1]), sense * turns[:, :1]
    rising = sense * turns - ramp
    from_first, from_last = np.maximum.accumulate(rising, axis=1), np.minimum.accumulate(rising[:, ::-1], axis=1)
    rising = np.clip((from_first + from_last[:, ::-1]) / 2, first, first + math.tau - _LEAST_STEP - ramp[-1])
    return np.asarray(sense * (rising + ramp))
