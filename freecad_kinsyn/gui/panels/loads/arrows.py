"""The forces at one row of a motion, as arrows on the model."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.analysis.loads.case import LinkForce, Spring
from ....core.analysis.loads.worst import joint_forces
from ....core.values import unit
from ....features.load_problem import Solution
from ....features.loads import ARROW
from ....files.colours import COLLISION_COLOUR, SINGULAR_COLOUR, WORKSPACE_COLOUR
from ...scene.nodes import arrow, dots, legend, lines, marks
from ...words import tr
from .findings import figure

_SHORTEST, _HEAD = 0.01, 0.14  # of the longest arrow


def force_arrows(solution: Solution, row: int) -> list[Any]:
    """Return the joints' forces to one scale over the whole motion, the loads and any hand, and a legend.

    A force that is unknown has no arrow.
    """
    longest, poses, forces = ARROW * solution.moving.size, solution.poses(row), joint_forces(solution.loads)
    greatest = max(np.nan_to_num(sizes).max() for sizes in forces.values())
    nodes = [
        arrow(centre, force * longest / greatest, SINGULAR_COLOUR, _HEAD * longest)
        for name, (centre, force) in solution.joint_forces(row).items()
        if forces[name][row] > max(_SHORTEST * greatest, 1e-9)
    ]
    joint = max(forces, key=lambda name: np.nan_to_num(forces[name][row]).round(9))
    entries = [(f"{joint}: {figure(float(forces[joint][row]), 'N')}", SINGULAR_COLOUR)]
    for load in solution.case.loads:
        if isinstance(load, LinkForce) and any(load.force):
            start = poses[load.link].apply(load.at)
            nodes.append(arrow(start, longest * unit(load.force), WORKSPACE_COLOUR, _HEAD * longest))
            entries.append((tr("Applied force, not to scale"), WORKSPACE_COLOUR))
        elif isinstance(load, Spring):
            ends = np.array([poses[load.link].apply(load.at), poses[load.other].apply(load.other_at)])
            nodes += lines([ends], WORKSPACE_COLOUR, 4), dots(ends, WORKSPACE_COLOUR, 10)
    if hand := solution.case.hand:
        nodes.append(marks(poses[hand.link].apply(hand.at)[None], "", COLLISION_COLOUR))
        entries.append((tr("Hand: {}", figure(float(solution.loads.efforts[row, 0]), "N")), COLLISION_COLOUR))
    return [*nodes, legend(list(dict.fromkeys(entries)), at_top=True, slot=0)]
