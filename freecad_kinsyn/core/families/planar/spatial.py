"""A planar manipulator as a machine in space, so that a requirement can be checked on it."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from ...model.colliders import Collider, Hardware
from ...model.enclosure import Enclosure, PoseBoxes, link_towards, within_arc, within_range
from ...model.limits import Cause, Limit
from ...model.platform import SAME_POSE, Freedoms
from ...model.rotations import matrix_from_rotation_vector
from ...numerics.affine import Affine, cross
from ...values import Booleans, Floats, Triple
from .design import PlanarDesign
from .kinematics import Joints, inverse_kinematics
from .leg import PlanarLeg
from .velocity import PlanarVelocities


@dataclass(frozen=True)
class PlanarMachine:
    """A `design` in z = 0, whose angle is its yaw. It rests at `home`. Its links clear each other in layers."""

    design: PlanarDesign
    home: Triple

    TYPE: ClassVar[str] = "planar manipulator"
    FREEDOMS: ClassVar[Freedoms] = Freedoms.PLANAR

    @property
    def size(self) -> float:
        """The design's."""
        return self.design.size

    @property
    def home_position(self) -> Triple:
        """Where its origin rests."""
        return self.home[0], self.home[1], 0.0

    @cached_property
    def home_state(self) -> PlanarState:
        """Its state at rest."""
        return self.state(np.array(self.home_position), matrix_from_rotation_vector((0, 0, self.home[2])))

    def state(self, positions: Floats, rotations: Floats) -> PlanarState:
        """Close the legs."""
        return PlanarState(self.design, positions, rotations)

    def nearest(self, positions: Floats, rotations: Floats) -> tuple[Floats, Floats]:
        """Return some poses as they are: only their x, y and yaw are read."""
        return positions, rotations

    def asks_too_much(self, positions: Floats, rotations: Floats) -> Booleans:
        """Tell which poses leave the plane."""
        lean = np.hypot(rotations[..., 0, 2], rotations[..., 1, 2])
        return np.asarray(np.maximum(np.abs(positions[..., 2]) / self.size, lean) > SAME_POSE)

    def colliders(self, hardware: Hardware | None) -> list[Collider]:
        """Return none."""
        return []

    def enclose(self, poses: PoseBoxes) -> Enclosure:
        """Close the legs over boxes of poses."""
        position, turn = (x + 1j * y for x, y, _ in (poses.position, poses.axes[0]))
        margins, wrenches = zip(*(self._enclose_leg(leg, position, turn) for leg in self.design.legs), strict=True)
        return Enclosure([margin for own in margins for margin in own], Affine.stack(wrenches), [])

    def _enclose_leg(self, leg: PlanarLeg, position: Affine, turn: Affine) -> tuple[list[Affine], Affine]:
        origin, zero = position - complex(*leg.base), 0 * position
        reach, far = origin + turn * complex(*leg.platform), turn * np.exp(1j * leg.platform_angle)
        margins, link = list[Affine](), zero
        if len(leg.geometry.BRANCHES) > 1:
            normal, level = leg.geometry.closure(reach, far)
            margins, link = link_towards(normal, level + zero.real, leg.branch)
        axes, values, twists = leg.geometry.axes(reach, far, link), leg.geometry.values(reach, far, link), []
        for letter, axis, value, stops in zip(leg.joints, axes, values, leg.ranges, strict=True):
            if letter == "R":
                margins += within_arc(np.cos(value) + 1j * np.sin(value), stops)
            else:
                margins += [0 * value + 1, *within_range(value, stops, self.size)]  # the first fails if it is endless
            velocity = 1j * (origin - axis) / self.design.radius if letter == "R" else zero + axis
            twists.append(Affine.stack([velocity.real, velocity.imag, float(letter == "R")]))
        del twists[leg.actuated]
        return margins, cross(*twists)


@dataclass(frozen=True, eq=False)
class PlanarState:
    """What a `State` tells of a spatial machine."""

    design: PlanarDesign
    positions: Floats
    rotations: Floats

    @cached_property
    def _joints(self) -> Joints:
        angles = np.arctan2(self.rotations[..., 1, 0], self.rotations[..., 0, 0])
        poses = np.broadcast_arrays(self.positions[..., 0], self.positions[..., 1], angles)
        return inverse_kinematics(self.design, np.stack(poses, axis=-1))

    @property
    def closes(self) -> Booleans:
        """Whether each leg reaches the platform."""
        return self._joints.closes

    @property
    def closing(self) -> dict[Cause, Floats]:
        """Pure numbers that are positive where the legs close."""
        closing = {}
        for index, (leg, stance) in enumerate(zip(self.design.legs, self._joints.stances, strict=True)):
            room = np.where(self.closes[..., index], 1.0, -1.0)
            if len(leg.geometry.BRANCHES) > 1:
                normal, level = leg.geometry.closure(stance.reach, stance.far)
                room *= np.minimum(np.abs(1 - np.abs(level) / (np.abs(normal) + 1e-100)), 1)
            closing[Cause(index + 1, Limit.STRETCHED)] = room
        return closing

    @property
    def reach_margins(self) -> dict[Cause, Floats]:
        """None are known."""
        return {}

    @property
    def margins(self) -> dict[Cause, Floats]:
        """The radians or millimetres that are left to each end of a joint's range."""
        margins: dict[Cause, Floats] = {}
        for index, leg in enumerate(self.design.legs):
            for joint, stops in enumerate(leg.ranges):
                if stops and (leg.joints[joint] == "P" or stops[1] - stops[0] < math.tau - 1e-9):
                    low, high = (Cause(index + 1, limit) for limit in _stops(leg, joint))
                    values = self._joints.values[..., index, joint]
                    margins |= {low: values - stops[0], high: stops[1] - values}
        return margins

    @property
    def anchors(self) -> list[Floats]:
        """It has no colliders to place."""
        return []

    @property
    def determinant(self) -> Floats:
        """Of the legs' wrenches."""
        legs = zip(self.design.legs, self._joints.stances, strict=True)
        return np.asarray(np.linalg.det(np.stack([leg.wrench(stance) for leg, stance in legs], axis=-2)))

    @property
    def conditioning(self) -> Floats:
        """From 0 at a singularity to 1."""
        return PlanarVelocities.at(self.design, self._joints.stances).conditioning

    def is_length(self, cause: Cause) -> bool:
        """Tell whether a margin is in millimetres."""
        leg = self.design.legs[cause.leg - 1]
        return any(cause.limit in _stops(leg, joint) and letter == "P" for joint, letter in enumerate(leg.joints))


def _stops(leg: PlanarLeg, joint: int) -> tuple[Limit, Limit]:
    name = "actuator" if joint == leg.actuated else ("base joint", "middle joint", "platform joint")[joint]
    return Limit(f"{name} low"), Limit(f"{name} high")
