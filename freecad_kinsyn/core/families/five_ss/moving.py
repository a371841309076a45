"""A 5-SS platform as a model along its circuit. It has no actuator, so a point of it is moved by hand."""

from __future__ import annotations

import numpy as np

from ...analysis.loads.moving import MovingModel, Tool
from ...model.poses import Pose
from ...values import Floats, Triple
from .design import FiveSs

_AHEAD = 1e-5  # of the circuit: where to look for the way that it goes on


def moving_five_ss(
    design: FiveSs, point: Triple, travels: Floats, speeds: Floats, accelerations: Floats
) -> MovingModel:
    """Move a point of the platform along its path.

    Parameters
    ----------
    design
    point
        In the platform's frame.
    travels : (n,)
        How far round the circuit each row is, in per cent.
    speeds, accelerations : (n,)
        Of the point along its path, in mm/s and mm/s².
    """
    platform, ahead = (design.circuit.frames(travels / 100 + step) for step in (0, _AHEAD))
    frames = {"Base": Pose(np.zeros(3), np.eye(3))} | design.link_poses(platform)
    tool = Tool("Platform", point, headings=ahead.carry(point) - platform.carry(point))
    columns = travels[:, None], speeds[:, None], accelerations[:, None]
    return MovingModel(design.model, "Base", frames, *columns, np.ones(len(travels), dtype=bool), tool=tool)
