"""Inverse kinematics of a 6-RUS, and where each of its links is at a pose (Bonev 3.2)."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError, UnreachableError
from ..motion.poses import Pose
from ..motion.rotations import as_rotation, frame_about
from ..values import Booleans, Floats, Triple, as_batch, as_triple
from .limits import Cause, Limit
from .rus import LEG_COUNT, RusDesign
from .rus_leg import Closure

_BLOCK = 1 << 13  # poses solved at a time, which keeps temporaries small


@dataclass(frozen=True, eq=False)
class InverseSolution:
    """The motor angles for a batch of poses.

    Attributes
    ----------
    angles : (..., 6)
        Within half a turn of zero, or of the middle of the motor's range. Where a leg does not
        close, the angle at which it comes nearest.
    legs_close : (..., 6)
        Whether each leg reaches its platform joint.
    reachable : (...)
        Whether all six close within their limits.
    """

    angles: Floats
    legs_close: Booleans
    reachable: Booleans


def close_legs(design: RusDesign, positions: Floats, rotations: Floats, angles: Floats | None = None) -> list[Closure]:
    """Close each leg for ``(..., 3)`` positions and ``(..., 3, 3)`` rotations, at `angles` if they are known."""
    return [
        Closure(leg, positions + rotations @ arm, rotations, None if angles is None else angles[..., index])
        for index, (leg, arm) in enumerate(zip(design.legs, design.arms, strict=True))
    ]


def inverse_kinematics(design: RusDesign, position: ArrayLike, rotation: ArrayLike) -> InverseSolution:
    """Solve for ``(..., 3)`` tool positions and ``(..., 3, 3)`` rotations, which broadcast against each other."""
    return solve_in_blocks(design, as_batch(position, "position", 3), as_batch(rotation, "rotation", 3, 3), as_rotation)


def solve_in_blocks(
    design: RusDesign, positions: Floats, orientations: Floats, to_matrix: Callable[[Floats], Floats], rank: int = 2
) -> InverseSolution:
    """Solve for orientations of any kind, each an array of some `rank`, in little more memory than the answer's."""
    batch = common_batch(positions.shape[:-1], orientations.shape[:-rank])
    count, shape = math.prod(batch), orientations.shape[-rank:]
    fixed = to_matrix(orientations.reshape(shape)) if orientations.size == math.prod(shape) else None
    positions = np.broadcast_to(positions, (*(batch or (1,)), 3))
    orientations = np.broadcast_to(orientations, (*(batch or (1,)), *shape))
    angles, closes, reachable = np.empty((count, LEG_COUNT)), np.empty((count, LEG_COUNT), bool), np.ones(count, bool)
    for start in range(0, count, _BLOCK):
        block = slice(start, min(start + _BLOCK, count))
        rows = np.unravel_index(np.arange(block.start, block.stop), batch or (1,))
        rotations = to_matrix(orientations[rows]) if fixed is None else fixed
        for index, closure in enumerate(close_legs(design, positions[rows], rotations)):
            angles[block, index], closes[block, index] = closure.angle, closure.miss == 0
            reachable[block] &= closure.possible
    legs = (*batch, LEG_COUNT)
    return InverseSolution(angles.reshape(legs), closes.reshape(legs), reachable.reshape(batch))


def common_batch(*shapes: tuple[int, ...]) -> tuple[int, ...]:
    """Return the shape that the batches of some arguments broadcast to."""
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        raise InputError(f"expected batches that broadcast, got {' and '.join(map(str, shapes))}") from None


def joint_margins(closures: list[Closure]) -> dict[Cause, Floats]:
    """Return the radians left to each joint limit of the legs, negative where it is passed."""
    margins: dict[Cause, Floats] = {}
    for number, closure in enumerate(closures, start=1):
        margins |= {Cause(number, limit): margin for limit, margin in closure.margins().items()}
        if stops := closure.leg.motor_stops:
            margins[Cause(number, Limit.MOTOR_LOW)] = closure.angle - stops[0]
            margins[Cause(number, Limit.MOTOR_HIGH)] = stops[1] - closure.angle
    return margins


def motor_angles(design: RusDesign, pose: Pose) -> Floats:
    """Return the six motor angles for one pose of the tool point.

    Raises
    ------
    UnreachableError
        Names each leg that does not close or is past a limit, and by how much.
    """
    closures = close_legs(design, pose.position, pose.rotation)
    if faults := {number: each.faults for number, each in enumerate(closures, start=1) if not each.possible}:
        raise UnreachableError.of("the pose is out of reach", faults)
    return np.array([closure.angle for closure in closures])


def link_poses(design: RusDesign, pose: Pose, angles: Floats | None = None) -> dict[str, Pose]:
    """Return the frame of every link in the base frame. A leg that does not close is left with a gap.

    A motor's frame is its `motor_frame` at its centre, and a crank's is that turned by the motor angle.
    A rod's starts at the crank's tip, with z along the rod. The motors' `angles` are solved for unless given.
    """
    poses = {"Base": Pose(np.zeros(3), np.eye(3))}
    closures = close_legs(design, pose.position, pose.rotation, angles)
    for number, (closure, joint) in enumerate(zip(closures, pose.apply(design.arms), strict=True), start=1):
        leg, angle = closure.leg, float(closure.angle)
        motor = Pose(np.array(leg.motor_centre), leg.motor_frame)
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
    middle = np.mean([leg.motor_centre for leg in design.legs] - design.arms, axis=0)
    line = np.linspace((0, 0, 0), (0, 0, up), 2001)
    grid = np.stack(np.meshgrid(*[np.linspace(-1, 1, 41)] * 3), axis=-1).reshape(-1, 3)
    points = middle + design.size * np.vstack([line, grid])
    closures = close_legs(design, points, np.eye(3))
    room = np.min([gap for each in closures for gap in each.gaps(steep=False).values()], axis=0)
    best = room[: len(line)].argmax() if room[: len(line)].max() > 0 else room.argmax()
    return as_triple(np.round(points[best], 6 - math.ceil(math.log10(design.size))) + 0.0, "home")
