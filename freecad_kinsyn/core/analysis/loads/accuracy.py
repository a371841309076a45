"""How far a tool strays for errors of its actuators, and how far it yields to a load. Both are to first order.

Both follow by virtual work from the forces that hold a unit load on the tool along each axis.
"""

from __future__ import annotations

import math
from dataclasses import asdict, dataclass
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from ...errors import InputError
from ...values import Floats, Triple, as_number
from .balance import Balance
from .case import LinkForce, LinkTorque, Load, LoadCase
from .moving import MovingModel

MOST_INPUTS = 8

POSITION_ERROR, TURN_ERROR, STIFFNESS = "position error", "orientation error", "stiffness"


@dataclass(frozen=True)
class Slack:
    """How exact and how stiff every leg is, at its input and in degrees or millimetres. What is None is ideal.

    Attributes
    ----------
    resolution, backlash
        An input may be off by half of their sum either way.
    actuator_stiffness
        In N mm a degree, or N/mm.
    rod_stiffness
        Of each rod or strut between two balls, along its line, in N/mm.
    """

    resolution: float | None = None
    backlash: float | None = None
    actuator_stiffness: float | None = None
    rod_stiffness: float | None = None

    def __post_init__(self) -> None:
        for name, value in asdict(self).items():
            if value is None:
                continue
            object.__setattr__(self, name, number := as_number(value, name, 1e15))
            if number < 0 or (not number and name.endswith(STIFFNESS)):
                raise InputError(f"{name}: expected more than 0, got {number:g}")

    def __bool__(self) -> bool:
        return self != Slack()


class Accuracy:
    """A tool at the ``n`` rows of a motion, whatever their rates. Results are NaN near a singularity.

    A deflection is the tool point's shift and then the link's small turn, in the base frame, in mm and radians.

    Attributes
    ----------
    jacobians : (n, 6, inputs)
        The deflection for a radian or a millimetre of each input.
    """

    def __init__(self, moving: MovingModel, link: str, point: Triple) -> None:
        """The tool is a `point` in the frame of a `link`."""
        if not 0 < len(moving.tree.inputs) <= MOST_INPUTS:
            raise InputError(f"expected a mechanism with 1 to {MOST_INPUTS} inputs, got {len(moving.tree.inputs)}")
        self._slides = moving.model.sliding_inputs
        units: list[Load] = [LinkForce(link, tuple(axis), point) for axis in np.eye(3)]
        cases = [LoadCase(loads=(load,)) for load in units + [LinkTorque(link, tuple(axis)) for axis in np.eye(3)]]
        cases[0].check(moving.model.bodies, len(self._slides))
        count, balls = len(moving.closes), [rod.far for rod in moving.tree.rods]
        self.jacobians, self._rod_forces = np.empty((count, 6, len(self._slides))), np.empty((count, 6, len(balls), 3))
        with np.errstate(all="ignore"):
            for rows, motion in moving.blocks():
                for axis, case in enumerate(cases):
                    held = Balance(motion, [], case)
                    is_known = moving.closes[rows] & motion.regular & held.regular & ~held.spins
                    self.jacobians[rows, axis] = np.where(is_known, -held.efforts, np.nan).T
                    self._rod_forces[rows, axis] = held.reactions[balls, :3].transpose(2, 0, 1)

    def figures(self, slack: Slack) -> dict[tuple[str, str], Floats]:
        """Return by kind and unit the ``(n,)`` worst errors and least stiffness, as far as some `slack` gives them."""
        figures, units = dict[tuple[str, str], Floats](), np.where(self._slides, 1.0, math.radians(1))
        if slack.resolution is not None or slack.backlash is not None:
            shifts, turns = self.errors(units * ((slack.resolution or 0) + (slack.backlash or 0)) / 2)
            figures |= {(POSITION_ERROR, "mm"): shifts, (TURN_ERROR, "deg"): np.degrees(turns)}
        if slack.actuator_stiffness or slack.rod_stiffness:
            actuators, rods = (slack.actuator_stiffness or np.inf) / units, slack.rod_stiffness or np.inf
            figures[STIFFNESS, "N/mm"] = self.least_stiffness(actuators, rods)
        return figures

    def errors(self, play: ArrayLike) -> tuple[Floats, Floats]:
        """Return the ``(n,)`` worst shifts and the worst turns.

        Parameters
        ----------
        play : (inputs,)
            How far each input may be off either way: half its resolution plus half its backlash.
        """
        corners = np.array(list(product((-1, 1), repeat=self.jacobians.shape[-1]))) * np.asarray(play, dtype=float)
        worst = np.zeros((len(self.jacobians), 2))
        for corner in corners[: len(corners) // 2]:  # the rest are their opposites
            worst = np.maximum(worst, np.linalg.norm((self.jacobians @ corner).reshape(-1, 2, 3), axis=2))
        return worst[:, 0], worst[:, 1]

    def compliances(self, actuators: ArrayLike = np.inf, rods: float = np.inf) -> Floats:
        """Return the ``(n, 6, 6)`` deflections for a newton or a N mm along each axis. All else is rigid.

        Parameters
        ----------
        actuators : (inputs,)
            The stiffness of each, in N/mm or N mm/rad.
        rods
            That of every rod or strut between two balls, along its line, in N/mm.
        """
        if not (np.all(np.greater(actuators, 0)) and rods > 0):
            raise InputError("stiffness: expected more than 0")
        if np.isfinite(rods) and not self._rod_forces.shape[2]:
            raise InputError("rod_stiffness: there is no rod between two balls; give the actuators' stiffness")
        stretching = np.einsum("nirk,njrk->nij", self._rod_forces, self._rod_forces) / rods
        return np.asarray(self.jacobians / np.asarray(actuators) @ self.jacobians.swapaxes(1, 2) + stretching)

    def least_stiffness(self, actuators: ArrayLike = np.inf, rods: float = np.inf) -> Floats:
        """Return the ``(n,)`` N/mm of the tool point in its softest direction, from the same as `compliances`."""
        shifts = self.compliances(actuators, rods)[:, :3, :3]
        with np.errstate(divide="ignore"):
            stiffness = 1 / np.abs(np.linalg.eigvalsh(np.nan_to_num(shifts))[:, -1])
        return np.where(np.isnan(shifts).any(axis=(1, 2)), np.nan, stiffness)
