"""Forward kinematics: the pose that a platform comes to as its actuators move steadily from home.

Six inputs fit up to forty poses. A machine is in the one that it has moved to, so that is followed.
"""

from __future__ import annotations

import numpy as np

from ..errors import SingularityError
from ..model.platform import Platform, State
from ..model.rotations import matrix_from_rotation_vector
from ..values import LONGEST_LENGTH, Floats, as_numbers

_MOST_DEGREES = 720
_LONGEST_TURN = 0.05  # radians of any motor in one step
_LONGEST_SLIDE = 0.02  # share of the size
_SHORTEST_STEP = 1e-9  # of the whole way


def as_inputs(design: Platform, values: object, name: str) -> Floats:
    """Return a user's inputs, which are degrees or millimetres, in the core's units."""
    most = LONGEST_LENGTH if design.slides else _MOST_DEGREES
    return np.asarray(np.divide(as_numbers(values, name, design.FREEDOMS.count, most), design.input_scale))


def forward_kinematics(design: Platform, inputs: Floats) -> State:
    """Return the state at some inputs. A leg may change its branch on the way.

    Raises
    ------
    SingularityError
        If the motion meets a Type 2 singularity, beyond which the actuators do not decide the pose.
    UnreachableError
        If home is out of reach, or an actuator or a joint is past its limit at the end.
    """
    (state := design.home_state).check_reachable()
    start, done = state.inputs, 0.0
    change = design.inputs_from(start, inputs) - start
    stride = _LONGEST_SLIDE * design.size if design.slides else _LONGEST_TURN
    step = longest = stride / max(np.abs(change).max(), stride)
    while done < 1:
        if state.velocities.type2 or step < _SHORTEST_STEP:
            there = ", ".join(f"{value:.4g}" for value in (design.input_scale * state.inputs).round(6) + 0.0)
            where = f"at {design.input_words} {there} {'mm' if design.slides else 'degrees'}"
            raise SingularityError(f"the platform meets a Type 2 singularity {done:.0%} of the way from home, {where}")
        share = min(done + step, 1)
        if (moved := _follow(state, start + share * change)) is None:
            step /= 2
        else:
            state, done, step = moved, share, min(2 * step, longest)
    state.check_reachable(f"a joint binds at these {design.input_words}")
    return state


def _follow(before: State, inputs: Floats) -> State | None:
    """Close the legs by Newton's method. Give up unless the step was small beside the way to a singularity."""
    design, position, rotation = before.design, before.positions, before.rotations
    for _ in range(7):
        equation = (state := design.state(position, rotation, inputs)).velocities
        change = np.linalg.solve(before.velocities.balanced, equation.balanced)
        if np.abs(change - np.eye(len(change))).sum(axis=1).max() > 0.6:
            return None
        if np.abs(equation.stretches).max() < 1e-13 * (design.size + np.abs(position).max()):
            return state
        twist = np.linalg.solve(equation.wrenches, np.append(-equation.stretches, np.zeros(6 - len(inputs))))
        position, rotation = design.nearest(position + twist[:3], matrix_from_rotation_vector(twist[3:]) @ rotation)
    return None
