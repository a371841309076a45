"""The true surfaces of a Rotobot's workspace, among those of a 6-RUS: a dome is that of a platform cone."""

from __future__ import annotations

import math
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ...model.limits import Cause, Limit
from ...numerics.solids.lifted import Hinge
from ...numerics.solids.shells import Jitter, Walls
from ...values import unit
from ..rus.walls import BORE, CrankWalls
from .sliders import FIRSTS, MEETINGS
from .system import Meeting, TrackSystem

if TYPE_CHECKING:
    from .region import TrackRegion

DOME_GAP = 2e-8
"""Radians: about the most that sliders stay apart on a dome, to keep it in general position."""


def track_walls(region: TrackRegion, jitter: Jitter) -> Walls:
    """Return those of one working mode."""
    column, design = region.causes.index, region.slicer.design
    walls, meetings = region.plane_walls(jitter), dict[Hinge, Meeting]()
    track, rod, arms = design.track_radius, design.rod_length, region.slicer.arms

    def crank(pair: int) -> CrankWalls:
        """Each wall has a hinge of its own, and all have the base's axes."""
        return CrankWalls(Hinge(-arms[pair], np.eye(3)), track, rod)

    for pair, (number, far) in enumerate(zip(FIRSTS, region.far, strict=True)):
        bore, inset = BORE * design.size * jitter.share(), jitter.inset()
        limit = Limit.FOLDED if far else Limit.STRETCHED
        if not far or rod - track > bore / 2:
            walls.append(torus := crank(pair).fold(column(Cause(number, limit)), limit, inset, bore))
            meetings[torus.equation.hinge] = Meeting(pair, False, math.sqrt(2 * inset / track))
        if track - rod < bore:
            walls.append(crank(pair).bore(column(Cause(number, Limit.PINCH)), bore))

        side = arms[(pair + 1) % 3] - arms[pair]
        half_angle = math.acos(min(math.hypot(*side) / (2 * rod), 1 - 1e-12))
        dome = crank(pair).platform_cone(column(MEETINGS[pair]), -unit(side), half_angle)
        walls.append(dome)
        meetings[dome.equation.hinge] = Meeting(pair, True, min(jitter.length / track, DOME_GAP) * jitter.share())
    return Walls(walls, partial(TrackSystem, region, meetings), 2 * DOME_GAP * region.size)
