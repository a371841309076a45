"""A platform on legs at some poses: its inverse kinematics, its limits, and where its bodies are (Bonev 3.2)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ...model.leg import Closure
from ...model.limits import Cause
from ...model.platform import TurningState
from ...model.poses import Pose
from ...model.velocities import Velocities
from ...values import Booleans, Floats, dot

if TYPE_CHECKING:
    from .design import LeggedPlatform


@dataclass(frozen=True, eq=False)
class LeggedState(TurningState):
    """The legs are on their own branches, unless their inputs are `given`."""

    design: LeggedPlatform
    given: Floats | None = None

    @cached_property
    def joints(self) -> list[Floats]:
        """The ``(..., 3)`` centres of each leg's joint on the platform."""
        return [self.positions + self.rotations @ arm for arm in self.design.arms]

    @cached_property
    def closures(self) -> list[Closure]:
        """Of each leg."""
        return list(map(self._closure, range(len(self.design.legs))))

    @cached_property
    def inputs(self) -> Floats:
        return np.stack([each.input for each in self.closures], axis=-1) if self.given is None else self.given

    @property
    def closes(self) -> Booleans:
        return np.stack([each.miss == 0 for each in self.closures], axis=-1)

    @cached_property
    def reachable(self) -> Booleans:
        return np.asarray(np.all([each.possible for each in self.closures], axis=0))

    @cached_property
    def broken(self) -> dict[Cause, Booleans]:
        closures = enumerate(self.closures, start=1)
        return {Cause(number, limit): at for number, each in closures for limit, at in each.broken().items()}

    @property
    def margins(self) -> dict[Cause, Floats]:
        margins: dict[Cause, Floats] = {}
        for number, closure in enumerate(self.closures, start=1):
            margins |= {Cause(number, limit): margin for limit, margin in closure.margins().items()}
            if stops := closure.leg.stops:
                low, high = (Cause(number, limit) for limit in closure.leg.STOPS)
                margins |= {low: closure.input - stops[0], high: stops[1] - closure.input}
        return margins

    @property
    def reach_margins(self) -> dict[Cause, Floats]:
        closures = enumerate(self.closures, start=1)
        margins = {Cause(n, limit): each for n, closure in closures for limit, each in closure.reach_margins().items()}
        return {cause: margin for cause, margin in margins.items() if cause.limit.is_of_reach}

    @property
    def anchors(self) -> list[Floats]:
        return [leg.drive(self.inputs[..., index]).foot for index, leg in enumerate(self.design.legs)]

    @cached_property
    def velocities(self) -> Velocities:
        legs, joints = self.design.legs, np.stack(self.joints, axis=-2)
        feet, foot_rates = np.empty((2, *self.inputs.shape, 3))
        lengths, length_rates = np.empty((2, *self.inputs.shape))
        for index, leg in enumerate(legs):
            drive = leg.drive(self.inputs[..., index])
            feet[..., index, :], foot_rates[..., index, :], lengths[..., index], length_rates[..., index] = drive
        rods = joints - feet
        spans = np.sqrt(dot(rods, rods))
        rods /= spans[..., None] + 1e-100
        arms, levers = joints - self.positions[..., None, :], dot(rods, foot_rates) + length_rates
        full_levers = np.array([leg.full_lever for leg in legs])
        return Velocities(rods, arms, levers, full_levers, spans - lengths, self.design.size)

    def is_length(self, cause: Cause) -> bool:
        return self.closures[0].is_length(cause.limit)

    def faults(self) -> dict[int, list[str]]:
        return {number: each.faults() for number, each in enumerate(self.closures, start=1) if not each.possible}

    def frames(self) -> dict[str, Pose]:
        frames = {"Base": Pose(np.zeros(3), np.eye(3))}
        for index, joints in enumerate(self.joints):
            frames |= self.design.leg_frames(index + 1, self.inputs[..., index], joints)
        origins = Pose(self.positions, self.rotations).carry(np.negative(self.design.tool_point))
        return frames | {"Platform": Pose(origins, self.rotations)}

    def moving_gaps(self, leg: int = 0) -> dict[Cause, Floats]:
        closures = [(leg, self._closure(leg - 1))] if leg else enumerate(self.closures, start=1)
        return {Cause(number, limit): gap for number, each in closures for limit, gap in each.gaps().items()}

    def turning_gaps(self) -> dict[Cause, Floats]:
        gaps: dict[Cause, Floats] = {}
        for number, (closure, arm) in enumerate(zip(self.closures, self.design.arms, strict=True), start=1):
            lever = 1.5 * float(np.linalg.norm(arm)) + 0.3 * closure.leg.shortest_link
            gaps |= {Cause(number, limit): gap / lever for limit, gap in closure.gaps().items()}
        return gaps

    def turning_bounds(self, turn: float) -> list[tuple[Floats, Floats | float]]:
        bounds: list[tuple[Floats, Floats | float]] = []
        for closure, arm in zip(self.closures, self.design.arms, strict=True):
            move = turn * float(np.linalg.norm(arm)) + 1e-12 * self.design.size
            bounds += [(margin, move) for margin in closure.reach_margins().values()]
            if closure.leg.limited:  # the cones of the platform's joint turn with it
                drifts, margins = closure.drift(move), closure.margins().items()
                bounds += [(margin, drifts[limit] + turn * limit.is_at_platform) for limit, margin in margins]
        return bounds

    def _closure(self, index: int) -> Closure:
        joints = self.positions + self.rotations @ self.design.arms[index]
        given = None if self.given is None else self.given[..., index]
        closure: Closure = self.design.legs[index].close(joints, self.rotations, given)
        return closure
