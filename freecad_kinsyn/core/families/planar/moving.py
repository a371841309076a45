"""A planar manipulator as a model along a motion of its platform."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...analysis.loads.moving import MovingModel, with_crossings
from ...analysis.loads.tool_motion import ToolMotion, moving_machine
from .spatial import PlanarMachine


def moving_manipulator(machine: PlanarMachine, motion: ToolMotion) -> MovingModel:
    """Flag the rows that pass a joint's limit or leave the plane, and those that follow a Type 2 singularity."""
    moving, state = moving_machine(machine, motion), machine.state(*(poses := motion.frames))
    faults = {str(cause): moving.closes & (margins < -1e-9) for cause, margins in state.margins.items()}
    faults["asks for a z, a roll or a pitch that the platform cannot take"] = machine.asks_too_much(*poses)
    rows = np.flatnonzero(np.any(list(faults.values()), axis=0)).tolist()
    flags = {row: ", ".join(words for words, met in faults.items() if met[row]) for row in rows}
    inputs = moving.inputs.copy()
    for values, leg in zip(inputs.T, machine.design.legs, strict=True):
        if leg.joints[leg.actuated] == "R" and not leg.ranges[leg.actuated]:
            values[:] = np.unwrap(values)
    crossed = np.diff(state.determinant > 0) & (motion.times is not None)
    return with_crossings(replace(moving, inputs=inputs, flags=flags), crossed, "Type 2 singularity")
