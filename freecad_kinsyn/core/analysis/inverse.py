"""Inverse kinematics of any number of poses, in little more memory than the answer's."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..model.platform import Platform
from ..values import Booleans, Floats

_BLOCK = 1 << 13  # poses solved at a time, which keeps temporaries small


class InverseSolution(NamedTuple):
    """The `inputs` and `legs_close` of a `State`, and whether each pose is `reachable` just as it was asked for."""

    inputs: Floats
    legs_close: Booleans
    reachable: Booleans


def solve_in_blocks(
    design: Platform, positions: Floats, orientations: Floats, to_matrix: Callable[[Floats], Floats]
) -> InverseSolution:
    """Solve for ``(..., 3)`` positions and ``(..., k)`` orientations of any kind, which broadcast."""
    batch = common_batch(positions.shape[:-1], orientations.shape[:-1])
    count, legs, width = math.prod(batch), design.FREEDOMS.count, orientations.shape[-1]
    fixed = to_matrix(orientations.reshape(width)) if orientations.size == width else None
    positions = np.broadcast_to(positions, (*(batch or (1,)), 3))
    orientations = np.broadcast_to(orientations, (*(batch or (1,)), width))
    inputs, closes, reachable = np.empty((count, legs)), np.empty((count, legs), bool), np.empty(count, bool)
    for start in range(0, count, _BLOCK):
        block = slice(start, min(start + _BLOCK, count))
        rows = np.unravel_index(np.arange(block.start, block.stop), batch or (1,))
        poses = positions[rows], to_matrix(orientations[rows]) if fixed is None else fixed
        state = design.nearest_state(*poses)
        inputs[block], closes[block] = state.inputs, state.closes
        reachable[block] = state.reachable & ~design.asks_too_much(*poses)
    return InverseSolution(inputs.reshape(*batch, legs), closes.reshape(*batch, legs), reachable.reshape(batch))


def common_batch(*shapes: tuple[int, ...]) -> tuple[int, ...]:
    """Return the shape that the batches of some arguments broadcast to."""
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        raise InputError(f"expected batches that broadcast, got {' and '.join(map(str, shapes))}") from None
