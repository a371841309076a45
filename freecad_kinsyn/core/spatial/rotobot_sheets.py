"""The true surfaces of a Rotobot's workspace, among those of a 6-RUS: a dome is that of a platform cone."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from ..numerics.assembly import Sheet
from ..numerics.lifted import Equation, Hinge, System
from ..values import unit
from .limits import Cause, Limit
from .rotobot_constraints import FIRSTS, MEETINGS, TrackConstraints
from .rotobot_system import Meeting, TrackSystem
from .sheets import Crank, jitter_shares, plane_sheets
from .vertex_space import BORE

DOME_GAP = 2e-8
"""Radians: about the most that sliders stay apart on a dome, to keep it in general position."""


def track_sheets(
    constraints: TrackConstraints, jitter: float, seed: int
) -> tuple[list[Sheet], Callable[[Sequence[Equation], float, float], System]]:
    """Return the sheets of one working mode in general position, as `sheets_of` does, and what makes their system."""
    shares, column, design = jitter_shares(seed), constraints.causes.index, constraints.slicer.design
    sheets, meetings = plane_sheets(constraints, jitter, shares), dict[Hinge, Meeting]()
    track, rod, arms = design.track_radius, design.rod_length, constraints.slicer.arms

    def crank(pair: int) -> Crank:
        """Each wall has a hinge of its own, and all have the base's axes."""
        return Crank(Hinge(-arms[pair], np.eye(3)), track, rod)

    for pair, (number, far) in enumerate(zip(FIRSTS, constraints.far, strict=True)):
        bore, inset = BORE * design.size * next(shares), jitter * next(shares)
        limit = Limit.FOLDED if far else Limit.STRETCHED
        if not far or rod - track > bore / 2:
            sheets.append(torus := crank(pair).fold(column(Cause(number, limit)), limit, inset, bore))
            meetings[torus.equation.hinge] = Meeting(pair, False, math.sqrt(2 * inset / track))
        if track - rod < bore:
            sheets.append(crank(pair).bore(column(Cause(number, Limit.PINCH)), bore))

        side = arms[(pair + 1) % 3] - arms[pair]
        half_angle = math.acos(min(math.hypot(*side) / (2 * rod), 1 - 1e-12))
        dome = crank(pair).platform_cone(column(MEETINGS[pair]), -unit(side), half_angle)
        sheets.append(dome)
        meetings[dome.equation.hinge] = Meeting(pair, True, min(jitter / track, DOME_GAP) * next(shares))
    return sheets, partial(TrackSystem, constraints, meetings)
