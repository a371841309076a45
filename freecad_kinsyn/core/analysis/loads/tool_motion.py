"""A tool's motion with its accelerations, and a machine that follows it."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...model.manipulator import Freedoms
from ...model.platform import Platform
from ...model.poses import Motion, Pose
from ...model.rotations import matrix_from_quaternion
from ...numerics import screws
from ...numerics.jets import Jet
from ...values import Floats, dot, unit
from ..trajectory import play
from .moving import MovingModel, Tool
from .profiles import is_rough, profile, tabled

AXES = Freedoms.ALL.value

_NEGLIGIBLE = 1e-3  # rad/s², and sizes of the machine per s²


@dataclass(frozen=True, eq=False)
class ToolMotion:
    """Jets by time of the tool point's ``(3, n)`` `positions`, and of ``(4, n)`` `quaternions` of any length.

    Without `times`, each row is a pose at rest.
    """

    times: Floats | None
    positions: Jet
    quaternions: Jet

    @classmethod
    def of_table(cls, table: Motion, cutoff: float | None = None) -> ToolMotion:
        """Return the smooth motion through some poses, or near them with a `cutoff`, as `profiles.tabled` has it."""
        quaternions = unit(table.quaternions)
        quaternions[1:] *= np.cumprod(np.where(dot(quaternions[1:], quaternions[:-1]) < 0, -1.0, 1.0))[:, None]
        values = np.vstack([table.positions.T, quaternions.T])
        jet = profile(values, 0 * values, 0 * values) if table.times is None else tabled(table.times, values, cutoff)
        return cls(table.times, jet.mapped(lambda each: each[:3]), jet.mapped(lambda each: each[3:]))

    @classmethod
    def of_coordinates(cls, times: Floats, coordinates: Jet) -> ToolMotion:
        """Return the motion of a ``(6, n)`` profile of the `AXES`, in millimetres and radians."""
        roll, pitch, yaw = (_turn(axis, coordinates) for axis in range(3))
        return cls(times, coordinates.mapped(lambda each: each[:3]), yaw.times(pitch, _product).times(roll, _product))

    @property
    def poses(self) -> Motion:
        """Those at its rows."""
        return Motion(self.positions.value.T, unit(self.quaternions.value.T), self.times)

    @property
    def frames(self) -> tuple[Floats, Floats]:
        """The same as ``(n, 3)`` positions and ``(n, 3, 3)`` rotations."""
        return self.positions.value.T, matrix_from_quaternion(unit(self.quaternions.value.T))

    @property
    def rates(self) -> tuple[Floats, Floats]:
        """The ``(6, n)`` velocities of the tool point and angular velocities, and then their rates of change."""
        turns = self.quaternions
        spins = turns.slope().times(turns.mapped(_conjugate), _product) * 2 / turns.dot(turns)
        velocities, accelerations = (np.vstack([self.positions.rate(k + 1), spins.rate(k)[:3]]) for k in (0, 1))
        return velocities, accelerations

    def is_rough(self, size: float) -> bool:
        """Tell whether its accelerations zigzag from row to row, for a machine of some size."""
        accelerations = self.rates[1] / np.repeat([size, 1], 3)[:, None]
        return self.times is not None and is_rough(self.times, accelerations, _NEGLIGIBLE)

    def without_torsion(self) -> ToolMotion:
        """Return it turned about the base's z axis so that it only tilts. That keeps its roll and its pitch."""
        untwist = self.quaternions.mapped(lambda each: each * np.array([[0], [0], [-1], [1]]))
        return replace(self, quaternions=untwist.times(self.quaternions, _product))


def moving_machine(machine: Any, motion: ToolMotion) -> MovingModel:
    """Return a `Platform`, or a planar machine, as it follows the freedoms of a motion. Only reach is checked."""
    if machine.FREEDOMS is Freedoms.TILT_AND_PLUNGE:
        motion = motion.without_torsion()
    state, home = machine.state(*machine.nearest(*motion.frames)), machine.home_state
    frames: Mapping[str, Pose] = state.frames()
    freedoms = [AXES.index(name) for name in machine.FREEDOMS.value]
    tool = Tool("Platform", tuple(home.frames()["Platform"].unapply(home.positions)), tuple(freedoms))
    rates, accelerations = (each[freedoms].T for each in motion.rates)
    closes = state.closes.all(axis=-1)
    return MovingModel(machine.model, "Base", frames, state.inputs, rates, accelerations, closes, motion.times, tool)


def played_machine(design: Platform, motion: ToolMotion) -> MovingModel:
    """Return the same with the flags of a trajectory, for which the way between the rows is searched too."""
    moving, played = moving_machine(design, motion), play(design, motion.poses)
    turns = 0 if design.slides else np.round((played.inputs - moving.inputs) / math.tau)
    singular = played.passes_singularity and motion.times is not None
    return replace(moving, inputs=moving.inputs + math.tau * turns, flags=played.flags, passes_singularity=singular)


def _turn(axis: int, coordinates: Jet) -> Jet:
    """Return the quaternions of the roll, the pitch or the yaw alone."""
    angles, rates, accelerations = (coordinates.rate(order)[3 + axis] / 2 for order in range(3))
    vector, scalar = np.eye(4)[axis, :, None], np.eye(4)[3, :, None]
    values = vector * np.sin(angles) + scalar * np.cos(angles)
    slopes = vector * np.cos(angles) - scalar * np.sin(angles)
    return profile(values, slopes * rates, slopes * accelerations - values * rates**2)


def _product(first: Floats, second: Floats) -> Floats:
    vectors = first[3] * second[:3] + second[3] * first[:3] + screws.cross(first[:3], second[:3])
    return np.vstack([vectors, first[3] * second[3] - screws.inner(first[:3], second[:3])])


def _conjugate(quaternions: Floats) -> Floats:
    return np.vstack([-quaternions[:3], quaternions[3:]])
