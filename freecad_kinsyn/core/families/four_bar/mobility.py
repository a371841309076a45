"""How far each joint of a four-bar can turn, and what that makes the linkage (Hayes 6.10)."""

from __future__ import annotations

import math
from enum import Enum
from typing import Any

import numpy as np

from ...values import Integers
from .design import FourBar
from .planar_bars import Planar4R
from .relation import Relation
from .spatial_bars import Bennett, Spherical4R


class Mobility(Enum):
    """A pin turns fully, or rocks through neither, one or both of the angles 0 and pi."""

    ROCKER = "rocker"
    ZERO_ROCKER = "0-rocker"
    PI_ROCKER = "pi-rocker"
    CRANK = "crank"
    BOTH_ROCKER = "0-pi-rocker"
    SLIDER = "slider"


def mobility(relation: Relation) -> Mobility:
    """Return that of a relation's first joint. Reaching both 0 and pi does not make an RSSR's link a crank."""
    if relation.first.size:
        return Mobility.SLIDER
    if relation.ranges == ((0, 2 * math.pi),):
        return Mobility.CRANK
    zero, half = relation.reaches(np.array([0, math.pi]))
    return Mobility.BOTH_ROCKER if zero and half else list(Mobility)[zero + 2 * half]


def relative_mobilities(design: FourBar) -> list[Mobility]:
    """Return that of each relative variable."""
    if isinstance(design, Bennett):
        return [Mobility.CRANK] * 4
    count = max(map(max, design.relations))
    neighbours = [design.relations[joint, joint + 1] for joint in range(1, count)]
    return list(map(mobility, [*neighbours, design.relations[1, count].reversed()]))


def end_mobilities(design: FourBar) -> tuple[Mobility, Mobility]:
    """Return those of the input and the output, in absolute angles. At a free fold the output can take any."""
    relation = design.relation
    return mobility(relation), Mobility.CRANK if relation.free_folds else mobility(relation.reversed())


def is_grashof(design: FourBar) -> bool | None:
    """Tell whether any joint turns fully, if the linkage is one of four pins in a plane or on a sphere."""
    return Mobility.CRANK in relative_mobilities(design) if isinstance(design, (Planar4R, Spherical4R)) else None


def classification(design: FourBar) -> str:
    """Name a linkage by its input and its output, and by Grashof's rule where that applies."""
    first, second = (each.value.rpartition("-")[2] for each in end_mobilities(design))
    motion, grashof = f"double {first}" if first == second else f"{first}-{second}", is_grashof(design)
    if design.relation.folds:
        return f"change-point {motion}"
    return motion if grashof is None else f"Grashof {motion}" if grashof else "non-Grashof triple rocker"


def mobility_map(design: Planar4R | Spherical4R, coupler: Any, output: Any) -> tuple[Integers, Integers]:
    """Return the input's and the output's places in `Mobility` with other couplers and outputs, or -1 if rigid.

    A link reaches an angle if the diagonal that it then makes with the ground can be closed by the other two.
    """
    spherical = isinstance(design, Spherical4R)
    ground, first = (
        (design.ground_arc, design.input_arc) if isinstance(design, Spherical4R) else (design.ground, design.input)
    )

    def spans(one: Any, other: Any) -> tuple[Any, Any]:
        return np.abs(one - other), np.pi - np.abs(np.pi - one - other) if spherical else one + other

    def place(diagonals: tuple[Any, Any], others: tuple[Any, Any]) -> Integers:
        zero, half = ((others[0] <= each) & (each <= others[1]) for each in diagonals)
        moves = np.maximum(diagonals[0], others[0]) < np.minimum(diagonals[1], others[1])
        return np.where(moves, zero * 1 + half * 2, -1)

    inputs = place(spans(ground, first), spans(coupler, output))
    outputs = place(spans(ground, output), spans(coupler, first))
    # At an angle of zero, the output points away from the input.
    return inputs, np.choose(outputs + 1, [-1, 0, 2, 1, 3])
