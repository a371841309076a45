"""Forward kinematics of a 6-RUS: the pose that it comes to as its motors turn steadily from home.

Six motor angles fit up to forty poses. A machine is in the one that it has moved to, so that is followed.
"""

from __future__ import annotations

import math

import numpy as np

from ..errors import SingularityError, UnreachableError
from ..motion.poses import Pose
from ..motion.rotations import matrix_from_rotation_vector, wrap_angle
from ..values import Floats
from .rus import RusDesign
from .rus_kinematics import close_legs, home_position, motor_angles
from .rus_velocity import Velocities

_LONGEST_TURN = 0.05  # radians of any motor in one step
_SHORTEST_STEP = 1e-9  # of the whole way


def forward_kinematics(design: RusDesign, angles: Floats) -> Pose:
    """Return the tool point's pose at six motor angles.

    Raises
    ------
    SingularityError
        If the motion meets a Type 2 singularity, beyond which the motors do not decide the pose.
    UnreachableError
        If home is out of reach, or a motor or a joint is past its limit at the end.
    """
    pose = Pose(np.array(home_position(design)), np.eye(3))
    start = motor_angles(design, pose)
    # A free motor turns the short way round, and any other within its range.
    middles = [sum(leg.motor_stops) / 2 if leg.motor_stops else at for leg, at in zip(design.legs, start, strict=True)]
    angles = middles + wrap_angle(angles - middles)
    state, done = Velocities.at(design, pose.position, pose.rotation, start), 0.0
    step = longest = min(_LONGEST_TURN / max(np.abs(angles - start).max(), 1e-9), 1)
    _check_ranges(design, angles)
    while done < 1:
        if state.type2 or step < _SHORTEST_STEP:
            there = ", ".join(f"{angle:.4g}" for angle in np.degrees(start + done * (angles - start)).round(6) + 0.0)
            where = f"{done:.0%} of the way from home, at motor angles {there} degrees"
            raise SingularityError(f"the platform meets a Type 2 singularity {where}")
        share = min(done + step, 1)
        if (moved := _follow(design, pose, state, start + share * (angles - start))) is None:
            step /= 2
        else:
            (pose, state), done, step = moved, share, min(2 * step, longest)
    _check_joints(design, pose, angles)
    return pose


def _follow(design: RusDesign, pose: Pose, before: Velocities, angles: Floats) -> tuple[Pose, Velocities] | None:
    """Close the rods by Newton's method. Give up unless the step was small beside the way to a singularity."""
    for _ in range(7):
        state = Velocities.at(design, pose.position, pose.rotation, angles)
        if np.abs(np.linalg.solve(before.balanced, state.balanced) - np.eye(6)).sum(axis=1).max() > 0.6:
            return None
        if np.abs(state.stretches).max() < 1e-13 * (design.size + np.abs(pose.position).max()):
            return pose, state
        twist = np.linalg.solve(state.wrenches, -state.stretches)
        pose = Pose(pose.position + twist[:3], matrix_from_rotation_vector(twist[3:]) @ pose.rotation)
    return None


def _check_ranges(design: RusDesign, angles: Floats) -> None:
    stops = {number: leg.motor_stops for number, leg in enumerate(design.legs, start=1) if leg.motor_stops}
    faults = {
        number: [f"turns only from {math.degrees(low):g} to {math.degrees(high):g} degrees"]
        for number, (low, high) in stops.items()
        if not low - 1e-9 <= angles[number - 1] <= high + 1e-9
    }
    if faults:
        raise UnreachableError.of("the motor angles are out of range", faults)


def _check_joints(design: RusDesign, pose: Pose, angles: Floats) -> None:
    closures = enumerate(close_legs(design, pose.position, pose.rotation, angles), start=1)
    if faults := {number: closure.faults for number, closure in closures if not closure.possible}:
        raise UnreachableError.of("a joint binds at these motor angles", faults)
