"""A planar linkage while one input moves over its stroke at a steady speed."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.poses import Pose, plane_poses
from ...values import Floats, unknown_name
from ..four_bar.sweep import Signal
from .bodies import Bodies
from .design import GROUND
from .driven import CROWDED, DrivenLinkage, Stroke
from .sweep import LinkageSweep


@dataclass(frozen=True, eq=False)
class SteadyMotion:
    """The input with some `index` moves in equal `steps`, from its `stroke`'s low end. The rest stay as `posed`."""

    driven: DrivenLinkage
    posed: Floats
    index: int
    stroke: Stroke
    speed: float
    steps: int

    @property
    def inputs(self) -> Floats:
        """The moving one's, at each step."""
        return np.linspace(self.stroke.low, self.stroke.high, self.steps + 1)

    @cached_property
    def signals(self) -> dict[str, dict[str, tuple[Signal, str]]]:
        """By the name of each joint and link that moves: its x and y, or its angle, with the unit.

        Angles do not jump. Rates are NaN at a lock.
        """
        design, steps = self.driven.design, self.inputs
        inputs = np.union1d(steps, np.interp(CROWDED, [0, 1], self.stroke[:2]))  # to count the turns between steps
        rates = self.speed * np.eye(len(self.posed))[self.index], np.zeros(1)
        sweep, rows = self.driven.sweep(self._rows(inputs), rates), inputs.searchsorted(steps)
        locks = [step for step, is_lock in zip((0, -1), self.stroke.locks, strict=True) if is_lock]

        def at_steps(orders: Floats) -> Signal:
            orders = orders[:, rows]
            orders[1:, locks] = np.nan
            return Signal(*orders)

        found: dict[str, dict[str, tuple[Signal, str]]] = {}
        for joint in (joint for joint in design.joints if joint not in design.links[GROUND]):
            orders = np.array(sweep.joints[joint])[:, 1:]
            found[joint] = {axis: (at_steps(orders[..., k]), "mm") for k, axis in enumerate("xy")}
        for link in (link for link in design.links if link != GROUND):
            orders = np.array(sweep.links[link])
            orders[0] = np.unwrap(orders[0], period=360)
            found.setdefault(link, {})["angle"] = at_steps(orders[:, 1:]), "deg"
        return found

    def signals_of(self, name: str) -> dict[str, tuple[Signal, str]]:
        """Return the `signals` of one joint or link."""
        if name not in self.signals:
            raise unknown_name("moving joint or link", name, self.signals)
        return self.signals[name]

    def paths(self, shares: Floats = CROWDED) -> dict[str, Floats]:
        """Return the ``(n, 2)`` places of every joint at some shares of the stroke."""
        return {joint: signal.value[1:] for joint, signal in self.sweep(shares).joints.items()}

    def sweep(self, shares: Floats) -> LinkageSweep:
        """Return the linkage at some shares of the stroke, after a first row that is only on the way there."""
        return self.driven.sweep(self._rows(np.interp(shares, [0, 1], self.stroke[:2])))

    def frames(self, inputs: Floats) -> dict[str, Pose]:
        """Return where the bodies are at ``(n,)`` values of the moving input, in any order."""
        rising, order = np.unique(inputs, return_inverse=True)
        frames = Bodies(self.driven.design, self.driven.sweep(self._rows(rising))).frames
        return {body: plane_poses(origins[1:][order], axes[1:][order]) for body, (origins, axes) in frames.items()}

    def _rows(self, inputs: Floats) -> Floats:
        """Return all inputs, after a first row that several need, as the way to the others is from the pose."""
        rows = np.tile(self.posed, (1 + len(inputs), 1))
        rows[1:, self.index] = inputs
        return rows if len(self.posed) > 1 else rows[np.maximum(np.arange(len(rows)), 1)]
