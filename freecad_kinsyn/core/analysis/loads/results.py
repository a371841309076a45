"""The loads along a motion, with their peaks and what they ask of the motors."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model.mates import Mate
from ...values import Floats
from .motors import CONTINUOUS, Motor
from .profiles import time_shares


@dataclass(frozen=True, eq=False)
class Loads:
    """The results at ``n`` rows, in N, N mm, millimetres and seconds. What has no true value is NaN.

    Vectors are in the base frame.

    Attributes
    ----------
    times : (n,)
        None if the rows have none.
    slides
        Whether each input is a length, and not an angle.
    by_hand
        Whether the one effort is a hand's force, and not the input's.
    inputs, rates, accelerations : (n, inputs)
    efforts, powers : (n, inputs)
        An effort is positive in the direction of its input. A power is in watts, and negative in braking.
    joints
        The model's mates, by names such as "Crank1 on Rod1".
    joint_forces, joint_moments : (n, joints, 3)
        Of each mate's first link on its second, with an actuator's effort. Moments are about the joint's centre.
    planar
        Whether all links move parallel to the xy plane.
    shaking, on_base : (n, 6)
        The force, and the moment about the origin, that the masses' inertia puts on the base; and all that reaches it.
    flags
        By row from 0: why it has no results, and which limits and ratings it passes.
    passes_singularity
        Whether forces grow without bound between two rows.
    demands
        For each motor, by rating, the ``(n,)`` shares of it that are taken. Over 1 exceeds it.
    warnings
        What is doubtful about the motion that was given.
    """

    times: Floats | None
    slides: tuple[bool, ...]
    by_hand: bool
    inputs: Floats
    rates: Floats
    accelerations: Floats
    efforts: Floats
    powers: Floats
    joints: dict[str, Mate]
    joint_forces: Floats
    joint_moments: Floats
    planar: bool
    shaking: Floats
    on_base: Floats
    flags: dict[int, str]
    passes_singularity: bool
    demands: tuple[dict[str, Floats], ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def joint_loads(self) -> Floats:
        """The ``(n, joints)`` sizes of the joints' forces, or of their parts in the plane if that is `planar`."""
        return np.asarray(np.linalg.norm(self.joint_forces[..., : 3 - self.planar], axis=-1))

    @property
    def indeterminate(self) -> list[str]:
        """The joints whose load rigid links leave open, in some row that is otherwise solved."""
        unknown = np.isnan(self.joint_loads[np.isfinite(self.shaking[:, 0])])
        return [name for name, rows in zip(self.joints, unknown.T, strict=True) if rows.any()]

    def peak(self, values: Floats) -> Floats:
        """Return the greatest size in each column of ``(n, ...)`` values. It is NaN if any of the motion has none."""
        return np.where(self.passes_singularity, np.nan, np.abs(values).max(axis=0))

    def rms(self, values: Floats) -> Floats:
        """Return the root mean square of each column over time, likewise. Without times, all rows count the same."""
        weights = None if self.times is None or len(self.times) < 2 else time_shares(self.times)
        return np.where(self.passes_singularity, np.nan, np.sqrt(np.average(values**2, axis=0, weights=weights)))

    def rated(self, motors: Sequence[Motor]) -> Loads:
        """Hold loads in radians against a motor for each input. A continuous rating is flagged at the peak effort."""
        columns = zip(motors, self.rates.T, self.efforts.T, self.rms(self.efforts), strict=False)
        demands, flags = tuple(motor.demands(*demand) for motor, *demand in columns), dict(self.flags)
        for index, own in enumerate(demands):
            for rating, shares in own.items():
                rows, words = np.flatnonzero(shares > 1).tolist(), f"motor {index + 1} over its {rating}"
                if rating == CONTINUOUS and rows:
                    rows = [int(np.abs(self.efforts[:, index]).argmax())]
                flags |= {row: f"{flags[row]}, {words}" if row in flags else words for row in rows}
        return replace(self, demands=demands, flags=dict(sorted(flags.items())))

    def in_degrees(self) -> Loads:
        """Return them with the inputs that turn, and their rates, in degrees where they were in radians."""
        scales = np.where(self.slides, 1.0, math.degrees(1))
        inputs, rates, accelerations = (scales * each for each in (self.inputs, self.rates, self.accelerations))
        return replace(self, inputs=inputs, rates=rates, accelerations=accelerations)
