"""The velocity equation of any platform, its singularities, and its statics (Bonev 4.46 to 4.50).

Each actuator resists a force along one line. Both ends of that line move along it equally fast, so for the actuators'
rows ``wrenches @ twist = levers * rates``. Any other rows are what the joints alone resist, and give zero. The twist is
the tool point's velocity and then the platform's angular velocity, both in the base frame.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..values import Booleans, Floats, cross, dot

SINGULAR = 1e-6
"""A `leverage` or a `stability` below this is a singularity."""


@dataclass(frozen=True, eq=False)
class Velocities:
    """The equation of a platform with ``n`` actuators, for a batch of configurations.

    Attributes
    ----------
    forces : (..., 6, 3) or (..., 3, 3)
        Unit vectors towards the platform, the actuators' first. With only three, the platform is held level by couples.
    arms
        From the tool point to where each acts.
    levers : (..., n)
        The effort with which an actuator resists its unit force.
    full_levers : (n,)
        The most that each can be.
    stretches : (..., n)
        How far each actuator's joint on the platform would have to move back along its force for the leg to close.
    size
        The mechanism's.
    """

    forces: Floats
    arms: Floats
    levers: Floats
    full_levers: Floats
    stretches: Floats
    size: float

    @cached_property
    def wrenches(self) -> Floats:
        """Row by row, each force and its moment about the tool point: ``(..., 6, 6)``."""
        rows = np.concatenate([self.forces, cross(self.arms, self.forces)], axis=-1)
        couples = np.broadcast_to(np.eye(6)[3:], (*rows.shape[:-2], 3, 6))
        return np.concatenate([rows, couples], axis=-2) if self._stays_level else rows

    @cached_property
    def balanced(self) -> Floats:
        """The wrenches free of units, with moments about the joints' centroid and over their radius.

        For a platform that stays level, it is the forces alone.
        """
        if self._stays_level:
            return self.forces
        offsets = self.arms - self.arms.mean(axis=-2, keepdims=True)
        radius = np.maximum(np.sqrt(dot(offsets, offsets).mean(axis=-1)), 1e-9 * self.size)
        return np.concatenate([self.forces, cross(offsets / radius[..., None, None], self.forces)], axis=-1)

    @property
    def leverage(self) -> Floats:
        """Each lever as a share of its full one. At 0 the actuator cannot move its joint: Type 1."""
        return np.asarray(np.abs(self.levers) / self.full_levers)

    @property
    def determinant(self) -> Floats:
        """Of the balanced wrenches. It changes sign across a Type 2 singularity."""
        return np.asarray(np.linalg.det(self.balanced))

    @cached_property
    def stability(self) -> Floats:
        """Their least singular value over their largest. At 0 locked actuators let the platform move: Type 2."""
        return _evenness(self.balanced)

    @property
    def conditioning(self) -> Floats:
        """The same ratio for the map from the actuators' rates to twists. It is 0 at either type."""
        count = self.levers.shape[-1]
        if count == self.balanced.shape[-1]:
            return _evenness(self.balanced / np.maximum(np.abs(self.levers), 1e-30 * self.size)[..., None])
        twists = np.linalg.pinv(self.balanced)[..., :count] * self.levers[..., None, :]
        return np.where(self.type2, 0.0, _evenness(twists))

    @property
    def type1(self) -> Booleans:
        """Which legs are singular, shape ``(..., n)``."""
        return self.leverage < SINGULAR

    @property
    def type2(self) -> Booleans:
        """Whether the platform is."""
        return self.stability < SINGULAR

    def leg_forces(self, load: Floats) -> Floats:
        """Return each actuator's force under a ``(..., 6)`` force and moment at the tool point; 0 at Type 2.

        A rod in compression has a positive one.
        """
        matrices = np.where(self.type2[..., None, None], np.eye(6), np.swapaxes(self.wrenches, -1, -2))
        forces = np.linalg.solve(matrices, np.broadcast_to(-load, matrices.shape[:-1])[..., None])[..., 0]
        return np.where(self.type2[..., None], 0.0, forces[..., : self.levers.shape[-1]])

    @property
    def _stays_level(self) -> bool:
        return bool(self.forces.shape[-2] == 3)


def _evenness(matrices: Floats) -> Floats:
    values = np.linalg.svd(matrices, compute_uv=False)
    return np.asarray(values[..., -1] / np.maximum(values[..., 0], 1e-300))
