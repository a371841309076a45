"""Inverse kinematics of a 6-RUS, and where each of its links is at a pose (Bonev 3.2)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError, UnreachableError
from ..motion.poses import Pose
from ..motion.rotations import as_rotation, frame_about, wrap_angle
from ..numerics.region import margins
from ..values import Booleans, Floats, Triple, as_batch, as_triple
from .rus import LEG_COUNT, RusDesign, RusLeg
from .vertex_space import vertex_spaces

_SLACK = 1e-12  # of a leg's reach: a pose on the workspace's boundary is reachable despite rounding
_BLOCK = 1 << 13  # poses solved at a time, which keeps temporaries small


@dataclass(frozen=True, eq=False)
class InverseSolution:
    """The motor angles for a batch of poses.

    Attributes
    ----------
    angles : (..., 6)
        In ``(-pi, pi]``. Where a leg does not close, the angle at which it comes nearest.
    legs_close : (..., 6)
        Whether each leg reaches its platform joint.
    """

    angles: Floats
    legs_close: Booleans

    @property
    def reachable(self) -> Booleans:
        """Whether all six legs close, shape ``(...)``."""
        return np.asarray(self.legs_close.all(axis=-1))


def inverse_kinematics(design: RusDesign, position: ArrayLike, rotation: ArrayLike) -> InverseSolution:
    """Solve for ``(..., 3)`` tool positions and ``(..., 3, 3)`` rotations, which broadcast against each other."""
    positions, rotations = as_batch(position, "position", 3), as_batch(rotation, "rotation", 3, 3)
    try:
        batch = np.broadcast_shapes(positions.shape[:-1], rotations.shape[:-2])
    except ValueError:
        shapes = f"{positions.shape[:-1]} and {rotations.shape[:-2]}"
        raise InputError(f"position and rotation: expected batches that broadcast, got {shapes}") from None
    positions = np.broadcast_to(positions, (*batch, 3)).reshape(-1, 3)
    rotations = np.broadcast_to(rotations, (*batch, 3, 3)).reshape(-1, 3, 3)
    angles = np.empty((len(positions), LEG_COUNT))
    closes = np.empty(angles.shape, dtype=bool)
    for start in range(0, len(positions), _BLOCK):
        block = slice(start, start + _BLOCK)
        joints = positions[block, :, None] + as_rotation(rotations[block]) @ design.arms.T
        for index, leg in enumerate(design.legs):
            angles[block, index], miss = _solve_leg(leg, joints[..., index])
            closes[block, index] = miss == 0
    return InverseSolution(angles.reshape(*batch, LEG_COUNT), closes.reshape(*batch, LEG_COUNT))


def motor_angles(design: RusDesign, pose: Pose) -> Floats:
    """Return the six motor angles for one pose of the tool point.

    Raises
    ------
    UnreachableError
        Names each leg that does not close, and by how much.
    """
    solved = [_solve_leg(leg, joint) for leg, joint in zip(design.legs, pose.apply(design.arms), strict=True)]
    angles, misses = np.array(solved).T
    if faults := {number: miss for number, miss in enumerate(misses, start=1) if miss}:
        reasons = [f"leg {n} is {abs(miss):.3g} mm too {'short' if miss > 0 else 'long'}" for n, miss in faults.items()]
        raise UnreachableError(f"the pose is out of reach: {', '.join(reasons)}", tuple(faults))
    return np.asarray(angles)


def link_poses(design: RusDesign, pose: Pose) -> dict[str, Pose]:
    """Return the frame of every link in the base frame. A leg that does not close is left with a gap.

    A motor's frame is its `motor_frame` at its centre, and a crank's is that turned by the motor angle.
    A rod's starts at the crank's tip, with z along the rod.
    """
    poses = {"Base": Pose(np.zeros(3), np.eye(3))}
    for number, (leg, joint) in enumerate(zip(design.legs, pose.apply(design.arms), strict=True), start=1):
        motor = Pose(np.array(leg.motor_centre), leg.motor_frame)
        angle = float(_solve_leg(leg, joint)[0])
        crank = Pose(
            motor.position, frame_about(leg.motor_axis, motor.rotation @ [math.cos(angle), math.sin(angle), 0])
        )
        tip = crank.apply([leg.crank_length, 0, 0])
        rod = Pose(tip, frame_about(joint - tip, leg.motor_axis)) if (joint != tip).any() else Pose(tip, crank.rotation)
        poses |= {f"Motor{number}": motor, f"Crank{number}": crank, f"Rod{number}": rod}
    return poses | {"Platform": Pose(pose.apply(np.negative(design.tool_point)), pose.rotation)}


def home_position(design: RusDesign, up: int = 1) -> Triple:
    """Return the design's home or, if it has none, choose one.

    That is the point with most room around it, at zero rotation, on the side of the base that `up` names.
    Points on the machine's centre line are preferred. If none is reachable, it is the nearest to being so.
    """
    if design.home is not None:
        return design.home
    spaces = vertex_spaces(design, np.eye(3))
    middle = np.mean([space.centre for space in spaces], axis=0)
    line = np.linspace((0, 0, 0), (0, 0, up), 2001)
    grid = np.stack(np.meshgrid(*[np.linspace(-1, 1, 41)] * 3), axis=-1).reshape(-1, 3)
    points = middle + design.size * np.vstack([line, grid])
    room = margins([wall for space in spaces for wall in space.walls], points).min(axis=1)
    best = room[: len(line)].argmax() if room[: len(line)].max() > 0 else room.argmax()
    return as_triple(np.round(points[best], 6 - math.ceil(math.log10(design.size))) + 0.0, "home")


def _solve_leg(leg: RusLeg, joints: Floats) -> tuple[Floats, Floats]:
    """Return the motor angle for ``(..., 3)`` platform joints, and how much longer the rod would have to be."""
    u, v, height = np.moveaxis((joints - leg.motor_centre) @ leg.motor_frame, -1, 0)
    crank, rod, radius = leg.crank_length, leg.rod_length, np.hypot(u, v)
    nearest, farthest = np.hypot(radius - crank, height), np.hypot(radius + crank, height)
    # The law of cosines in its half-angle form, which holds its accuracy where the leg is stretched or folded.
    sine, cosine = (np.sqrt(np.maximum(square, 0)) for square in (rod**2 - nearest**2, farthest**2 - rod**2))
    miss = np.clip(rod, nearest, farthest) - rod
    angle = wrap_angle(np.arctan2(v, u) + leg.branch * 2 * np.arctan2(sine, cosine))
    return angle, np.where(np.abs(miss) > _SLACK * (crank + rod), miss, 0.0)
