"""The velocity equation of a 6-RUS, its singularities, and its statics (Bonev 4.46 to 4.50).

A rod keeps its length, so both of its ends move along it equally fast: ``wrenches @ twist = levers * rates``.
The twist is the tool point's velocity and then the platform's angular velocity, both in the base frame.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..values import Booleans, Floats, cross, dot
from .rus import RusDesign
from .rus_kinematics import close_legs, home_position

SINGULAR = 1e-6
"""A `leverage` or a `stability` below this is a singularity."""


def crank_vectors(design: RusDesign, angles: Floats) -> tuple[Floats, Floats]:
    """Return the cranks' tips at ``(..., 6)`` motor angles, and their velocities at unit rate: each ``(..., 6, 3)``."""
    x, y, _ = np.moveaxis(np.array([leg.crank_length * leg.motor_frame for leg in design.legs]), -1, 0)
    cosine, sine = np.cos(angles)[..., None], np.sin(angles)[..., None]
    return [leg.motor_centre for leg in design.legs] + cosine * x + sine * y, cosine * y - sine * x


@dataclass(frozen=True, eq=False)
class Velocities:
    """The equation for a batch of configurations.

    Attributes
    ----------
    design
    wrenches : (..., 6, 6)
        Row by row, the unit force along a rod towards the platform, and its moment about the tool point.
    levers : (..., 6)
        The moment of that force about the motor's axis.
    stretches : (..., 6)
        By how much the distance between a rod's joints exceeds its length.
    arms : (..., 6, 3)
        From the tool point to the platform joints.
    """

    design: RusDesign
    wrenches: Floats
    levers: Floats
    stretches: Floats
    arms: Floats

    @classmethod
    def at(cls, design: RusDesign, positions: Floats, rotations: Floats, angles: Floats) -> Velocities:
        """Set it up for ``(..., 3)`` positions, ``(..., 3, 3)`` rotations and ``(..., 6)`` motor angles."""
        tips, swings = crank_vectors(design, angles)
        arms = np.swapaxes(rotations @ design.arms.T, -1, -2)
        rods = positions[..., None, :] + arms - tips
        lengths = np.sqrt(dot(rods, rods))
        rods /= lengths[..., None] + 1e-100
        wrenches = np.concatenate([rods, cross(arms, rods)], axis=-1)
        return cls(design, wrenches, dot(rods, swings), lengths - [leg.rod_length for leg in design.legs], arms)

    @classmethod
    def closed(cls, design: RusDesign, positions: Floats, rotations: Floats) -> Velocities:
        """Set it up with the motor angles that close the legs on their branches, or come nearest."""
        angles = np.stack([closure.angle for closure in close_legs(design, positions, rotations)], axis=-1)
        return cls.at(design, positions, rotations, angles)

    @property
    def leverage(self) -> Floats:
        """Each lever over its crank's length, from 0 to 1. At 0 the leg is stretched or folded: Type 1."""
        return np.asarray(np.abs(self.levers) / [leg.crank_length for leg in self.design.legs])

    @property
    def determinant(self) -> Floats:
        """Of the wrenches, without units. It changes sign across a Type 2 singularity."""
        return np.asarray(np.linalg.det(self.balanced))

    @cached_property
    def stability(self) -> Floats:
        """The wrenches' least singular value over their largest. At 0 locked motors let the platform move: Type 2."""
        return _evenness(self.balanced)

    @property
    def conditioning(self) -> Floats:
        """The same ratio for the map from motor rates to twists. It is 0 at either type."""
        return _evenness(self.balanced / np.maximum(np.abs(self.levers), 1e-30 * self.design.size)[..., None])

    @property
    def type1(self) -> Booleans:
        """Which legs are singular, shape ``(..., 6)``."""
        return self.leverage < SINGULAR

    @property
    def type2(self) -> Booleans:
        """Whether the platform is."""
        return self.stability < SINGULAR

    def remarks(self) -> list[str]:
        """Name the singularities of one configuration, and say so if it lies beyond one as seen from home."""
        remarks = [f"Type 1 in leg {index + 1}" for index in np.flatnonzero(self.type1)]
        home = Velocities.closed(self.design, np.array(home_position(self.design)), np.eye(3))
        beyond = not home.type2 and home.determinant * self.determinant < 0
        return remarks + (["Type 2"] if self.type2 else ["beyond a Type 2 singularity from home"] * bool(beyond))

    def rod_forces(self, load: Floats) -> Floats:
        """Return the compression of each rod under a ``(..., 6)`` force and moment at the tool point; 0 at Type 2."""
        matrices = np.where(self.type2[..., None, None], np.eye(6), np.swapaxes(self.wrenches, -1, -2))
        forces = np.linalg.solve(matrices, np.broadcast_to(-load, matrices.shape[:-1])[..., None])[..., 0]
        return np.where(self.type2[..., None], 0.0, forces)

    @cached_property
    def balanced(self) -> Floats:
        """The wrenches, with moments about the joints' centroid and over their radius: free of units."""
        offsets = self.arms - self.arms.mean(axis=-2, keepdims=True)
        radius = max(float(np.sqrt(self.design.arms.var(axis=0).sum())), 1e-9 * self.design.size)
        return np.concatenate([self.wrenches[..., :3], cross(offsets / radius, self.wrenches[..., :3])], axis=-1)


def _evenness(matrices: Floats) -> Floats:
    values = np.linalg.svd(matrices, compute_uv=False)
    return np.asarray(values[..., -1] / np.maximum(values[..., 0], 1e-300))
