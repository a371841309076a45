"""The most that a machine's actuators must give at a pose, whichever way its tool moves and accelerates.

An effort is that of holding still, plus a term that is linear in the tool's acceleration, plus one that is quadratic in
its velocity. A few probing motions at each pose give the coefficients, and the worst directions follow from those.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.manipulator import Manipulator
from ...model.poses import Motion
from ...model.rotations import quaternion_from_matrix
from ...values import Booleans, Floats
from .case import LoadCase
from .dynamics import inverse_dynamics
from .moving import MovingModel
from .tool_motion import ToolMotion, moving_machine


class Extremes(NamedTuple):
    """The ``(n, inputs)`` sizes at the joints, in N or N mm, and in mm/s or rad/s. They are NaN near a singularity.

    Attributes
    ----------
    holding
        The efforts at rest.
    efforts
        These are exact, but for the velocity's term when the tool both moves and turns. That is then an upper bound.
    rates
    """

    holding: Floats
    efforts: Floats
    rates: Floats


def resting(machine: Manipulator, positions: Floats, rotations: Floats) -> MovingModel:
    """Return a machine at rest at ``(n, 3)`` positions and ``(n, 3, 3)`` rotations."""
    return moving_machine(machine, ToolMotion.of_table(Motion(positions, quaternion_from_matrix(rotations))))


def extremes(
    moving: MovingModel, case: LoadCase, speeds: tuple[float, float], accelerations: tuple[float, float]
) -> Extremes:
    """Find them at the poses of a model that is driven by its tool.

    Parameters
    ----------
    moving, case
    speeds, accelerations
        The greatest linear size and the greatest angular size of each, in millimetres, radians and seconds.
    """
    turns = np.array(moving.tool.freedoms if moving.tool else ()) // 3
    velocities, pushes = (np.diag(sizes := np.take(each, turns))[sizes > 0] for each in (speeds, accelerations))
    first, second = np.triu_indices(len(velocities), 1)
    moves = np.vstack([velocities, velocities[first] + velocities[second]])
    still = np.zeros((1, len(turns)))
    efforts, rates = _probed(moving, case, np.vstack([still, moves, 0 * pushes]), np.vstack([still, 0 * moves, pushes]))
    unknown = np.isnan(efforts + rates).any(axis=-1)
    efforts, rates = np.nan_to_num(efforts), np.nan_to_num(rates)

    holding = efforts[..., 0]
    squares, pairs, pushed = np.split(efforts[..., 1:] - holding[..., None], [len(velocities), len(moves)], axis=-1)
    forms = squares[..., None] * np.eye(len(velocities))
    forms[..., first, second] = forms[..., second, first] = (pairs - squares[..., first] - squares[..., second]) / 2
    moves_turn, pushes_turn = (each @ turns > 0 for each in (velocities, pushes))
    least, most = _range_of_forms(forms, moves_turn)
    worst = np.maximum(holding + most, -holding - least) + _most_of_linear(pushed, pushes_turn)
    fastest = _most_of_linear(rates[..., 1 : 1 + len(velocities)], moves_turn)
    return Extremes(*(np.where(unknown, np.nan, each) for each in (np.abs(holding), worst, fastest)))


def _probed(moving: MovingModel, case: LoadCase, velocities: Floats, accelerations: Floats) -> tuple[Floats, Floats]:
    """Return the ``(n, inputs, m)`` efforts and rates for ``(m, freedoms)`` motions of the tool at each pose."""
    count = len(moving.closes)
    rows = np.repeat(np.arange(count), len(velocities))
    probes = replace(
        moving,
        frames={link: pose.take(rows) for link, pose in moving.frames.items()},
        inputs=moving.inputs[rows],
        closes=moving.closes[rows],
        rates=np.tile(velocities, (count, 1)),
        accelerations=np.tile(accelerations, (count, 1)),
    )
    loads = inverse_dynamics(probes, case)
    efforts, rates = (each.reshape(count, len(velocities), -1).swapaxes(1, 2) for each in (loads.efforts, loads.rates))
    return efforts, rates


def _most_of_linear(coefficients: Floats, turns: Booleans) -> Floats:
    """Return the greatest product with a vector whose linear part and whose angular part are each of length one."""
    return np.asarray(sum(np.linalg.norm(coefficients[..., part], axis=-1) for part in (turns, ~turns)))


def _range_of_forms(forms: Floats, turns: Booleans) -> tuple[Floats, Floats]:
    """Bound quadratic forms over vectors whose two parts are each no longer than one, a block at a time."""
    least, most = np.zeros((2, *forms.shape[:-2]))
    for part in (part for part in (turns, ~turns) if part.any()):
        values = np.linalg.eigvalsh(forms[..., part, :][..., part])
        least, most = least + np.minimum(values[..., 0], 0), most + np.maximum(values[..., -1], 0)
    if turns.any() and not turns.all():
        coupling = 2 * np.linalg.norm(forms[..., turns, :][..., ~turns], 2, axis=(-2, -1))
        least, most = least - coupling, most + coupling
    return least, most
