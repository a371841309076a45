"""The velocity equation of a planar manipulator from its reciprocal wrenches, and its singularities (Bonev 2.3)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...values import Booleans, Floats, cross, dot
from .design import PlanarDesign
from .leg import Stance

SINGULAR = 1e-6
"""How near to zero a normalised measure must come. Rounding alone leaves 1e-8 at a leg's fold."""


@dataclass(frozen=True, eq=False)
class PlanarVelocities:
    """``wrenches @ (vx, vy, omega) == levers * input rates`` at a batch of poses.

    Attributes
    ----------
    wrenches : (..., 3, 3)
        For each leg, a unit force and its moment about the platform's origin; or a unit moment, if both its
        passive joints slide. Bonev's Z. A row is zero where its leg has a passive motion.
    levers : (..., 3)
        The diagonal of Bonev's Lambda.
    type1 : (..., 3)
        The actuator can move while the platform stands still.
    passive : (..., 3)
        The two passive joints coincide. The leg can move while actuator and platform stand still, and it
        passes on two wrenches.
    type2 : (...)
        The platform can move while all actuators stand still.
    conditioning : (...)
        The Jacobian's least singular value over its greatest, with angles times the design's `radius`.
    """

    wrenches: Floats
    levers: Floats
    type1: Booleans
    passive: Booleans
    type2: Booleans
    conditioning: Floats

    @classmethod
    def at(cls, design: PlanarDesign, stances: Sequence[Stance]) -> PlanarVelocities:
        """Analyse the legs as they stand."""
        radius, rows, levers, stuck, held = design.radius, [], [], [], []
        for leg, stance in zip(design.legs, stances, strict=True):
            # In these units every twist and wrench is a pure number.
            twists = [
                twist * [1 / radius, 1 / radius, 1] if letter == "R" else twist
                for letter, twist in zip(leg.joints, leg.twists(stance), strict=True)
            ]
            driven = twists.pop(leg.actuated)
            wrench = cross(*twists)
            length = np.abs(wrench[..., 2]) if leg.passive == "PP" else np.linalg.norm(wrench[..., :2], axis=-1)
            stuck.append(coincide := length < SINGULAR)
            rows.append(row := wrench / np.where(coincide, np.inf, length)[..., None])
            levers.append(dot(row, driven))
            held.append(
                np.where(coincide[..., None, None], cross(twists[0][..., None, :], np.eye(3)), row[..., None, :])
            )
        wrenches, lever, passive = np.stack(rows, axis=-2), np.stack(levers, axis=-1), np.stack(stuck, axis=-1)
        spanning = np.concatenate(held, axis=-2)
        spanning /= np.linalg.norm(spanning, axis=-1, keepdims=True) + 1e-300
        type1 = (np.abs(lever) < SINGULAR) & ~passive
        type2 = np.linalg.svd(spanning, compute_uv=False)[..., -1] < SINGULAR
        regular = ~(type1 | passive).any(axis=-1) & ~type2
        spread = np.linalg.svd(wrenches / np.where(regular[..., None], lever, 1)[..., None], compute_uv=False)
        row_units = np.array([1 / radius if leg.passive == "PP" else 1 for leg in design.legs])
        input_units = [radius if leg.joints[leg.actuated] == "R" else 1 for leg in design.legs]
        return cls(
            wrenches * [1, 1, radius] * row_units[:, None],
            lever * row_units * input_units,
            type1,
            passive,
            type2,
            np.where(regular, spread[..., -1] / np.where(regular, spread[..., 0], 1), 0),
        )

    def remarks(self) -> list[str]:
        """Say what is singular about one pose."""
        type1 = [f"Type 1 in leg {leg + 1}" for leg in np.flatnonzero(self.type1)]
        passive = [f"passive motion in leg {leg + 1}" for leg in np.flatnonzero(self.passive)]
        return type1 + ["Type 2"] * bool(self.type2) + passive
