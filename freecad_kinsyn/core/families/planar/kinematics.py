"""From the pose of a planar manipulator to its joints, and from its actuators to every assembly."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...errors import SelfMotionError, UnreachableError
from ...model.planar_assemblies import assemblies
from ...model.rotations import wrap_angle
from ...numerics.plane.points import as_points, heading
from ...values import Booleans, Floats, Triple
from .design import PlanarDesign, mode_name
from .leg import PlanarLeg, Stance

SLACK = 1e-9
"""Of the size: by how much a leg may fail to close, or pass a limit."""


class Joints(NamedTuple):
    """The inverse kinematics of a batch of poses.

    Attributes
    ----------
    values : (..., 3, 3)
        By leg and joint. A leg that does not close comes as near as it can.
    closes : (..., 3)
    within_limits : (..., 3, 3)
    stances
    """

    values: Floats
    closes: Booleans
    within_limits: Booleans
    stances: list[Stance]

    @property
    def reachable(self) -> Booleans:
        """Whether all legs close within their limits."""
        return np.asarray(self.closes.all(axis=-1) & self.within_limits.all(axis=(-2, -1)))


class Assembly(NamedTuple):
    """One way in which a manipulator goes together at given inputs, with the ``(3, 3)`` `values` of its joints."""

    pose: Triple
    mode: str
    values: Floats
    within_limits: bool


def inverse_kinematics(design: PlanarDesign, poses: Floats) -> Joints:
    """Solve ``(..., 3)`` poses in the design's working mode."""
    slack = SLACK * design.size
    solved = [leg.solve(as_points(poses), poses[..., 2], leg.branch, slack) for leg in design.legs]
    values = [leg.values(stance) for leg, (stance, _) in zip(design.legs, solved, strict=True)]
    within = [leg.within_limits(each, slack, design.size) for leg, each in zip(design.legs, values, strict=True)]
    closes = np.stack([closes for _, closes in solved], axis=-1)
    return Joints(np.stack(values, axis=-2), closes, np.stack(within, axis=-2), [stance for stance, _ in solved])


def actuated(design: PlanarDesign, values: Floats) -> Floats:
    """Return the ``(..., 3)`` inputs among ``(..., 3, 3)`` values of joints."""
    return values[..., range(len(design.legs)), [leg.actuated for leg in design.legs]]


def degrees_per_unit(design: PlanarDesign) -> Floats:
    """Return the ``(3, 3)`` factors that turn the angles among the values of joints into degrees."""
    return np.array([[math.degrees(1) if letter == "R" else 1.0 for letter in leg.joints] for leg in design.legs])


def check_reachable(design: PlanarDesign, joints: Joints) -> None:
    """Raise an `UnreachableError` that names each leg at fault in one pose."""
    faults = {}
    for number, (leg, values, closes, within) in enumerate(zip(design.legs, *joints[:3], strict=True), start=1):
        if not closes:
            faults[number] = ["has its two slides parallel" if leg.joints == "PRP" else "cannot close"]
        elif not within.all():
            faults[number] = [_past_limit(leg, joint, values[joint]) for joint in range(3) if not within[joint]]
    if faults:
        raise UnreachableError.of("the pose is out of reach", faults)


def forward_kinematics(design: PlanarDesign, inputs: Floats) -> list[Assembly]:
    """Return every real assembly, in any working mode, by rising angle. There may be none.

    Raises
    ------
    SelfMotionError
    """
    pairs = list(zip(design.legs, inputs.tolist(), strict=True))
    poses, self_motion = assemblies([leg.constraint(leg.actuated, value) for leg, value in pairs])
    if self_motion:
        raise SelfMotionError(f"a self-motion: with the actuators locked at these inputs, {self_motion}")
    found = []
    for x, y, angle in poses.tolist():
        signs, values, within = zip(*(_fit(design, *pair, complex(x, y), angle) for pair in pairs), strict=True)
        found.append(Assembly((x, y, angle), mode_name(signs), np.array(values), all(within)))
    return found


def _fit(
    design: PlanarDesign, leg: PlanarLeg, value: float, position: complex, angle: float
) -> tuple[int, Floats, bool]:
    """Return the branch that has a value at its actuator, the joints' values, and whether they are in range."""
    signs = leg.geometry.BRANCHES if leg.branch > 0 else leg.geometry.BRANCHES[::-1]
    stance, _ = leg.solve(np.full(len(signs), position), angle, np.array(signs), 0)
    turning = leg.joints[leg.actuated] == "R"
    if turning and leg.actuated != 1 and np.abs(stance.reach).max() < SLACK * design.size and leg.joints[::2] == "RR":
        # The two end pins coincide, so only the actuator says how the leg lies.
        nears, _, (_, turn) = leg.frames([0, leg.values(stance)[0, 1], value * (leg.actuated == 2)])
        lie = heading(value) if leg.actuated == 0 else heading(angle) / turn
        stance = stance._replace(link=np.full(len(signs), lie * nears[0][1]))
    values = leg.values(stance)
    misses = values[:, leg.actuated] - value
    misses = np.abs(wrap_angle(misses)) if turning else np.abs(misses) / design.size
    best = int(np.argmax(misses < misses.min() + SLACK))
    return signs[best], values[best], bool(leg.within_limits(values[best], SLACK * design.size, design.size).all())


def _past_limit(leg: PlanarLeg, joint: int, value: float) -> str:
    scale, unit = (math.degrees(1), "°") if leg.joints[joint] == "R" else (1, " mm")
    low, high = (f"{scale * each:.6g}{unit}" for each in leg.ranges[joint] or ())
    return f"needs {scale * value:.6g}{unit} at joint {joint + 1} (its range is {low} to {high})"
