"""A requirement that suits a machine's size, for a new object or a sizing to start from."""

from __future__ import annotations

import math

import FreeCAD
import numpy as np

from ..core.analysis import requirement as core
from ..core.analysis.data_sheet import data_sheet
from ..core.errors import KinSynError
from ..core.model.pose_sets import Positions, Turns
from .base.feature import has_proxy
from .planar import Planar, pose_from
from .tables.planar import design_from


def example_requirement(mechanism: FreeCAD.DocumentObject) -> core.Requirement:
    """Return a round third of what a machine can do along each axis alone."""
    values = mechanism.Proxy.values(mechanism)
    if has_proxy(mechanism, Planar):
        (x, y, angle), side = pose_from(values), _round(design_from(values).size / 8)
        turns = Turns.in_degrees(yaw=(round(math.degrees(angle)) - 10, round(math.degrees(angle)) + 10))
        return core.Requirement(Positions((side, side, 0), (x, y, 0)), turns)
    design = mechanism.Proxy.bare_design(values)
    try:
        spans = data_sheet(design, np.array(design.home_position), False).spans
    except KinSynError:
        spans = [(-design.size / 10, design.size / 10)] * 3 + [(-0.3, 0.3)] * 3
    x, y, z, *angles = (min(-low, high) for low, high in spans)
    side, height = _round(0.6 * min(x, y)), _round(0.6 * z)
    torsion, tilt = (_round(min(math.degrees(0.3 * each), 10)) for each in (angles[0], min(angles[1:])))
    return core.Requirement(Positions((side, side, height)), Turns.in_degrees(tilt, torsion=(-torsion, torsion)))


def _round(value: float) -> float:
    return float(f"{value:.1g}")
