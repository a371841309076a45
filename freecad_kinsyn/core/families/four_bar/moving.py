"""A four-bar as a model along a motion of its input."""

from __future__ import annotations

import math

import numpy as np

from ...analysis.loads.moving import MovingModel, passes, with_crossings
from ...model.bodies import Model
from ...numerics.jets import Jet
from ...values import Floats
from .circuits import own_circuits
from .design import FourBar
from .layout import layout, link_width
from .mates import plane_bar_mates, spatial_bar_mates
from .planar_bars import PlanarBar
from .spatial_bars import SpatialBar
from .sweep import scale_of


def moving_four_bar(design: FourBar, inputs: Jet, times: Floats | None) -> MovingModel:
    """Take a ``(1, n)`` profile of the input, in degrees or millimetres."""
    values, rates, accelerations = (inputs.rate(order).T / scale_of(design.slides[0]) for order in range(3))
    if isinstance(design, PlanarBar):
        mates = plane_bar_mates(layout(design, own_circuits(design, design.start()), link_width(design)))
    else:
        assert isinstance(design, SpatialBar)
        mates = spatial_bar_mates(design)
    posture = design.posture(values[:, 0])
    moving = MovingModel(
        Model.of(mates), "Ground", posture.link_poses, values, rates, accelerations, posture.reachable, times
    )
    period = None if design.slides[0] else math.tau
    locks = () if design.turns else np.ravel(design.relation.ranges)
    return with_crossings(moving, passes(values[:, 0], [*design.relation.folds, *locks], period), "a fold or a limit")
