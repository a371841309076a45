"""A Rotobot at some poses."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ...model.limits import Cause, Limit
from ...model.platform import TurningState
from ...model.poses import Pose
from ...model.rotations import matrix_from_rotation_vector
from ...model.velocities import Velocities
from ...numerics.linear import frame_about
from ...values import Booleans, Floats
from ..legged.state import LeggedState
from .sliders import FAR, FIRSTS, MEETINGS, MODES, SLACK, Sliders, arcs, gap_drifts, gaps_between, smooth_gaps

if TYPE_CHECKING:
    from .design import Rotobot


@dataclass(frozen=True, eq=False)
class TrackState(TurningState):
    """It is in the one working mode that keeps the sliders in order. Their angles may be `given`."""

    design: Rotobot
    given: Floats | None = None

    @cached_property
    def sliders(self) -> Sliders:
        """Where the poses put them."""
        middles, halves = self._arcs
        gaps = gaps_between(middles, halves)
        modes = np.minimum(gaps + SLACK, 0).sum(axis=-1).argmax(axis=-1)
        middles, halves, gaps = (
            np.take_along_axis(each, modes[..., None, None], -2)[..., 0, :] for each in (middles, halves, gaps)
        )
        angles = np.stack([middles - halves, middles + halves], axis=-1).reshape(*modes.shape, 6)
        angles = np.maximum((angles + 1e-14) % math.tau - 1e-14, 0)  # a slider on +x is at 0 however it is rounded
        closes = np.abs(self.design.reaches(self._joints)[1]) <= 1 + 1e-12
        return Sliders(angles, modes, closes, self._joints[..., 2] > -SLACK * self.design.size, gaps)

    @property
    def inputs(self) -> Floats:
        return self.sliders.angles if self.given is None else self.given

    @property
    def closes(self) -> Booleans:
        return self.sliders.closes.repeat(2, axis=-1)

    @cached_property
    def broken(self) -> dict[Cause, Booleans]:
        sliders, cosines, broken = self.sliders, self.design.reaches(self._joints)[1], {}
        for pair, number in enumerate(FIRSTS):
            closes = sliders.closes[..., pair]
            broken[Cause(number, Limit.STRETCHED)] = ~closes & (cosines[..., pair] > 0)
            broken[Cause(number, Limit.FOLDED)] = ~closes & (cosines[..., pair] < 0)
            broken[Cause(number, Limit.FLOOR)] = closes & ~sliders.above[..., pair]
            broken[MEETINGS[pair]] = sliders.closes.all(axis=-1) & (sliders.gaps[..., pair] <= -SLACK)
        return broken

    @property
    def margins(self) -> dict[Cause, Floats]:
        return dict(zip(MEETINGS, np.moveaxis(self.sliders.gaps, -1, 0), strict=True))

    @property
    def velocities(self) -> Velocities:
        return self._as_rus.velocities

    @property
    def reach_margins(self) -> dict[Cause, Floats]:
        margins = {cause: each for cause, each in self._as_rus.reach_margins.items() if cause.leg in FIRSTS}
        return margins | {Cause(number, Limit.FLOOR): self._joints[..., pair, 2] for pair, number in enumerate(FIRSTS)}

    @property
    def anchors(self) -> list[Floats]:
        return self._as_rus.anchors

    @property
    def mode(self) -> str:
        return MODES[int(self.sliders.modes)]

    @property
    def determinant(self) -> Floats:
        """It is zero in any working mode but home's, which the platform leaves only through a singularity."""
        is_homes = self.sliders.modes == MODES.index(self.design.home_state.mode)
        return np.asarray(self.velocities.determinant * is_homes)

    def is_length(self, cause: Cause) -> bool:
        return False

    def faults(self) -> dict[int, list[str]]:
        faults: dict[int, list[str]] = {}
        for number, limit, _ in (cause for cause, is_broken in self.broken.items() if is_broken):
            if limit is Limit.ORDER:
                past = -math.degrees(self.margins[Cause(number, limit)])
                faults[number] = [f"has its slider {past:.3g} degrees past the next"]
            else:
                what = "have their joint below" if limit is Limit.FLOOR else "cannot reach"
                faults[number] = [f"and leg {number + 1} {what} the track"]
        return faults

    def frames(self) -> dict[str, Pose]:
        """A slider has its ball on its x axis, and a rod runs along its z axis from there."""
        frames = {name: self._as_rus.frames()[name] for name in ("Base", "Platform")}
        for index, angles in enumerate(np.moveaxis(self.inputs, -1, 0)):
            turns = matrix_from_rotation_vector(np.multiply.outer(angles, [0, 0, 1]))
            balls = self.design.track_radius * turns[..., 0]
            rods = frame_about(self._joints[..., index // 2, :] - balls + [0, 0, 1e-100], balls)
            frames |= {f"Slider{index + 1}": Pose(np.zeros(3), turns), f"Rod{index + 1}": Pose(balls, rods)}
        return frames

    def remarks(self) -> list[str]:
        """Home may be in another working mode, so there is no telling which side of a singularity it is on."""
        folded = [f"Type 1 in legs {number} and {number + 1}" for number in FIRSTS if self.velocities.type1[number]]
        return folded + ["Type 2"] * bool(self.velocities.type2)

    def moving_gaps(self, leg: int = 0) -> dict[Cause, Floats]:
        gaps = {cause: gap for cause, gap in self._as_rus.moving_gaps().items() if cause.leg in FIRSTS}
        gaps |= {Cause(number, Limit.FLOOR): self._joints[..., pair, 2] for pair, number in enumerate(FIRSTS)}
        return gaps | {Cause(0, Limit.ORDER): self.design.track_radius * self._smooth_order}

    def turning_gaps(self) -> dict[Cause, Floats]:
        gaps = {cause: gap for cause, gap in self._as_rus.turning_gaps().items() if cause.leg in FIRSTS}
        heights = self._joints[..., 2] / (1.5 * np.linalg.norm(self.design.arms, axis=1) + 0.3 * self.design.rod_length)
        gaps |= {Cause(number, Limit.FLOOR): heights[..., pair] for pair, number in enumerate(FIRSTS)}
        return gaps | {Cause(0, Limit.ORDER): self._smooth_order}

    def turning_bounds(self, turn: float) -> list[tuple[Floats, Floats | float]]:
        """The order is kept if the least gap of any working mode is positive."""
        moves = turn * np.linalg.norm(self.design.arms, axis=1) + 1e-12 * self.design.size
        pairs = zip(self._as_rus.closures[::2], moves, strict=True)
        drifts = np.stack([closure.drift(move)[Limit.MOTOR_LOW] for closure, move in pairs], axis=-1)
        order = gaps_between(*self._arcs).min(axis=-1).max(axis=-1)
        change = gap_drifts(self._arcs[0], drifts[..., None, :]).max(axis=(-2, -1))
        heights = zip(np.moveaxis(self._joints[..., 2], -1, 0), moves, strict=True)
        return [*self._as_rus.turning_bounds(turn), *heights, (order, change)]

    @property
    def _smooth_order(self) -> Floats:
        return np.asarray(smooth_gaps(*self._arcs).min(axis=-1).max(axis=-1))

    @cached_property
    def _joints(self) -> Floats:
        return np.asarray(self.positions[..., None, :] + np.swapaxes(self.rotations @ self.design.arms.T, -1, -2))

    @cached_property
    def _arcs(self) -> tuple[Floats, Floats]:
        """Those of every working mode: ``(..., 8, 3)``."""
        azimuths, cosines = self.design.reaches(self._joints)
        return arcs(azimuths[..., None, :], np.arccos(np.clip(cosines, -1, 1))[..., None, :], FAR)

    @cached_property
    def _as_rus(self) -> LeggedState:
        return self.design.as_rus(MODES[0]).state(self.positions, self.rotations, self.inputs)
