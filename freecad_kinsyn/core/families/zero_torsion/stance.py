"""A zero-torsion platform at some poses: its joints, its limits and its singularities."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ...model.limits import Cause, Limit, Range
from ...model.platform import State
from ...model.poses import Pose
from ...model.velocities import SINGULAR, Velocities
from ...numerics.linear import wrap_angle
from ...values import Booleans, Floats, cross, dot
from .planes import Legs

if TYPE_CHECKING:
    from .design import ZeroTorsion

NEAR_CONSTRAINT_SINGULARITY = 0.2
"""A `constraint_strength` under this is worth a warning."""

FAULTS = {
    Limit.STRETCHED: "cannot close",
    Limit.ACTUATOR_LOW: "is past its actuator's lower limit",
    Limit.ACTUATOR_HIGH: "is past its actuator's upper limit",
    Limit.PASSIVE_LOW: "is past its passive joint's lower limit",
    Limit.PASSIVE_HIGH: "is past its passive joint's upper limit",
    Limit.BALL_JOINT: "is past its ball joint's limit",
}
"""What is said of a leg that passes each limit."""

_SLACK = 1e-9
_ACTUATOR, _PASSIVE = (Limit.ACTUATOR_LOW, Limit.ACTUATOR_HIGH), (Limit.PASSIVE_LOW, Limit.PASSIVE_HIGH)


@dataclass(frozen=True, eq=False)
class Stance(State):
    """Its `positions` are the platform's centres, whose x and y are the unwanted sideways motion.

    Inputs that are `given` only add the `stretches` by which they differ from the pose's own.
    """

    design: ZeroTorsion
    given: Floats | None = None

    @cached_property
    def legs(self) -> Legs:
        """With each angle as near as can be to its range."""
        design, legs = self.design, self.design.legs(self.positions, self.rotations)
        values = zip(legs[1:3], (design.input_range, design.passive_range), design.SLIDES, strict=True)
        inputs, passive = (each if slides else _near_range(each, limits) for each, limits, slides in values)
        return legs._replace(inputs=inputs, passive=passive)

    @cached_property
    def ball_directions(self) -> Floats:
        """The ``(..., 3, 3)`` directions of the links that end in the balls, as the balls' other links see them."""
        frames = self.design.far_frames(self.positions, self.rotations, self.legs)
        return np.asarray((self.legs.struts[..., None, :] @ frames)[..., 0, :])

    @property
    def anchors(self) -> list[Floats]:
        return [each[..., leg, :] for each in (self.design.knees(self.legs), self.legs.balls) for leg in range(3)]

    @cached_property
    def swings(self) -> Floats:
        """The ``(..., 3)`` angles by which the ball joints are turned from home."""
        now, home = self.ball_directions, self.design.home_state.ball_directions
        sines = cross(now, home)
        return np.asarray(np.arctan2(np.sqrt(dot(sines, sines)), dot(now, home)))

    @property
    def inputs(self) -> Floats:
        return self.legs.inputs

    @property
    def closes(self) -> Booleans:
        return self.legs.closes

    @cached_property
    def margins(self) -> dict[Cause, Floats]:
        design, margins = self.design, dict[Limit, Floats]()
        for (low, high), values, limits in (
            (_ACTUATOR, self.legs.inputs, design.input_range),
            (_PASSIVE, self.legs.passive, design.passive_range),
        ):
            if limits:
                margins |= {low: values - limits[0], high: limits[1] - values}
        if design.ball_swing:
            margins[Limit.BALL_JOINT] = design.ball_swing - self.swings
        return {Cause(leg + 1, limit): each[..., leg] for limit, each in margins.items() for leg in range(3)}

    @cached_property
    def broken(self) -> dict[Cause, Booleans]:
        broken = {Cause(leg + 1, Limit.STRETCHED): ~self.closes[..., leg] for leg in range(3)}
        for cause, margin in self.margins.items():
            slack = _SLACK * (self.design.size if self.is_length(cause) else 1)
            broken[cause] = (margin < -slack) & self.closes[..., cause.leg - 1]
        return broken

    @cached_property
    def velocities(self) -> Velocities:
        legs, size = self.legs, self.design.size
        levers, excess = (
            dot(legs.pushes, legs.rates),
            0 * legs.inputs if self.given is None else legs.inputs - self.given,
        )
        arms = np.concatenate([legs.balls] * 2, axis=-2) - self.positions[..., None, :]
        full_levers = np.linalg.norm(self.design.at_home.rates, axis=-1)
        stretches = levers * (excess if self.design.slides else wrap_angle(excess))
        return Velocities(
            np.concatenate([legs.pushes, legs.holds], axis=-2), arms, levers, full_levers, stretches, size
        )

    @cached_property
    def constraint_strength(self) -> Floats:
        """It is 1 when level and 0 at a constraint singularity, where the platform gains a fourth freedom.

        It is the least singular value of the three constraint wrenches, over what that is when level.
        """
        wrenches = self.velocities.balanced[..., 3:, :]
        return np.asarray(np.linalg.svd(wrenches, compute_uv=False)[..., -1] / math.sqrt(1.5))

    @property
    def singularities(self) -> dict[Limit, Booleans]:
        return {Limit.CONSTRAINT: self.constraint_strength < 1e-4} | super().singularities

    def is_length(self, cause: Cause) -> bool:
        return any(
            slides and cause.limit in stops
            for slides, stops in zip(self.design.SLIDES, (_ACTUATOR, _PASSIVE), strict=True)
        )

    def faults(self) -> dict[int, list[str]]:
        past = [cause for cause, is_broken in self.broken.items() if is_broken]
        return {
            leg: [FAULTS[each.limit] for each in past if each.leg == leg] for leg in sorted({each.leg for each in past})
        }

    def frames(self) -> dict[str, Pose]:
        frames = {"Base": Pose(np.zeros(3), np.eye(3)), "Platform": Pose(self.positions, self.rotations)}
        for name, links in zip(("Lower", "Upper"), self.design.leg_frames(self), strict=True):
            frames |= {
                f"{name}{k + 1}": Pose(links.position[..., k, :], links.rotation[..., k, :, :]) for k in range(3)
            }
        return frames

    def remarks(self) -> list[str]:
        if (strength := float(self.constraint_strength)) < NEAR_CONSTRAINT_SINGULARITY:
            where = "at" if strength < SINGULAR else "near"
            return [f"{where} a constraint singularity, where the platform gains a freedom"]
        return super().remarks()


def _near_range(angles: Floats, limits: Range | None) -> Floats:
    """Bring angles within half a turn of the middle of their range."""
    middle = sum(limits or ()) / 2
    return middle + wrap_angle(angles - middle)
