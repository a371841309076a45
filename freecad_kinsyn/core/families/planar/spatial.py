"""A planar manipulator as a machine in space, so that a requirement can be checked on it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from ...model.colliders import Collider, Hardware
from ...model.enclosure import Enclosure, PoseBoxes, link_towards, within_arc, within_range
from ...model.limits import Cause, Limit
from ...model.platform import SAME_POSE, Freedoms
from ...model.poses import Pose, plane_poses
from ...model.rotations import matrix_from_rotation_vector
from ...numerics.affine import Affine, cross
from ...numerics.plane.points import as_rows, heading, wedge
from ...values import Booleans, Floats, Triple
from .chains import PARALLEL
from .design import PlanarDesign
from .kinematics import Joints, inverse_kinematics
from .leg import PlanarLeg, Stance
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
        return PlanarState(self, positions, rotations)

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

    def crossing(self, leg: PlanarLeg, far: Any) -> Any:
        """Return the margin by which the rails of a PRP leg cross the same way as at home. That is its branch.

        Where they are parallel its pin is infinitely far, so it cannot pass to the other.
        """
        near, at_home = leg.geometry.near, heading(self.home[2] + leg.platform_angle)
        return math.copysign(1, wedge(near, at_home)) * wedge(near, far) - PARALLEL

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
        if leg.joints == "PRP":
            margins.append(self.crossing(leg, far))
        axes, values, twists = leg.geometry.axes(reach, far, link), leg.geometry.values(reach, far, link), []
        for letter, axis, value, stops in zip(leg.joints, axes, values, leg.ranges, strict=True):
            if letter == "R":
                margins += within_arc(np.cos(value) + 1j * np.sin(value), stops)
            else:
                margins += within_range(value, stops, self.size)
            velocity = 1j * (origin - axis) / self.design.radius if letter == "R" else zero + axis
            twists.append(Affine.stack([velocity.real, velocity.imag, float(letter == "R")]))
        del twists[leg.actuated]
        wrench = cross(*twists)  # which may be huge or tiny, and would then drown the others or be drowned
        return margins, wrench * Affine.exactly(1 / np.linalg.norm(wrench.middle, axis=0))


@dataclass(frozen=True, eq=False)
class PlanarState:
    """What a `State` tells of a spatial machine."""

    machine: PlanarMachine
    positions: Floats
    rotations: Floats

    @property
    def design(self) -> PlanarDesign:
        """The machine's."""
        return self.machine.design

    @cached_property
    def _joints(self) -> Joints:
        angles = np.arctan2(self.rotations[..., 1, 0], self.rotations[..., 0, 0])
        poses = np.broadcast_arrays(self.positions[..., 0], self.positions[..., 1], angles)
        return inverse_kinematics(self.design, np.stack(poses, axis=-1))

    @property
    def _legs(self) -> Iterator[tuple[int, PlanarLeg, Stance]]:
        return zip((1, 2, 3), self.design.legs, self._joints.stances, strict=True)

    @property
    def closes(self) -> Booleans:
        """Whether each leg reaches the platform."""
        return self._joints.closes

    @property
    def closing(self) -> dict[Cause, Floats]:
        """Pure numbers that are positive where the legs close."""
        closing = {cause: margin / self.design.size for cause, margin in self.reach_margins.items()}
        for number, leg, stance in self._legs:
            if leg.joints == "PRP":
                closing[Cause(number, Limit.TYPE_1)] = self.machine.crossing(leg, stance.far)
        return closing

    @property
    def reach_margins(self) -> dict[Cause, Floats]:
        """The millimetres that are left before a leg is stretched or folded."""
        return {
            Cause(number, limit): margin
            for number, leg, stance in self._legs
            for limit, margin in leg.geometry.reach_margins(stance.reach, stance.far).items()
        }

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
        """The ends of its legs, and the pins between them. Only its footprint is taken from those."""
        points = []
        for _, leg, stance in self._legs:
            middle = leg.geometry.axes(*stance[1:])[1] if leg.joints[1] == "R" else 0
            points += [complex(*leg.base) + each + 0 * stance.reach for each in (0, middle, stance.reach)]
        return [as_rows(point, 0) for point in points]

    @property
    def determinant(self) -> Floats:
        """Of the legs' wrenches."""
        return np.asarray(np.linalg.det(np.stack([leg.wrench(stance) for _, leg, stance in self._legs], axis=-2)))

    @property
    def conditioning(self) -> Floats:
        """From 0 at a singularity to 1."""
        return PlanarVelocities.at(self.design, self._joints.stances).conditioning

    def frames(self) -> dict[str, Pose]:
        """Return where the links are that move. Each leg follows its joints from the base."""
        frames = {"Platform": Pose(self.positions * [1, 1, 0], self.rotations)}
        for number, leg, _ in self._legs:
            proximal, distal, _ = leg.frames(list(np.moveaxis(self._joints.values[..., number - 1, :], -1, 0)))[1]
            frames |= {f"Proximal{number}": plane_poses(*proximal), f"Distal{number}": plane_poses(*distal)}
        return frames

    def is_length(self, cause: Cause) -> bool:
        """Tell whether a margin is in millimetres."""
        leg = self.design.legs[cause.leg - 1]
        return any(cause.limit in _stops(leg, joint) and letter == "P" for joint, letter in enumerate(leg.joints))


def _stops(leg: PlanarLeg, joint: int) -> tuple[Limit, Limit]:
    name = "actuator" if joint == leg.actuated else ("base joint", "middle joint", "platform joint")[joint]
    return Limit(f"{name} low"), Limit(f"{name} high")
