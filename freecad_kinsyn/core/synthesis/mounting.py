"""Fit a linkage to the user's solids: in the pose that the body is drawn in, and on the wall that holds its pivots."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..families.four_bar.design import FourBar
from ..families.four_bar.sweep import scale_of
from ..model.poses import Pose
from .candidates import COLLISION, UNCHECKED, Candidate
from .obstacles import DEPTH, Scene
from .regions import PivotRegion


class Mounting(NamedTuple):
    """A `design` and its base `frame`.

    Attributes
    ----------
    carries
        Whether it is in the body's pose. A linkage with a defect of its motion stays in the first.
    side
        1 if the body is in front of the wall, -1 if it is behind it, and 0 if there is no wall.
    """

    design: Any
    frame: Pose
    carries: bool
    side: int = 0


def mounting(candidate: Candidate, scene: Scene, fixed_region: PivotRegion | None) -> Mounting:
    """Return how a linkage is to stand in a scene that has a body. The wall is a fixed region that is in one plane."""
    design, frame = candidate.design, candidate.frame
    carries = scene.pose == 0 or all(kind in (COLLISION, UNCHECKED) for kind, _ in candidate.defects)
    if not isinstance(design, FourBar):
        return Mounting(design, frame, carries)
    if scene.pose and carries:
        design = replace(design, home=candidate.inputs[scene.pose] / scale_of(design.slides[0]))
    if design.PLANAR:  # a coupler plate that reached to the body's origin would run into the body
        design = replace(design, coupler_point=(getattr(design, "coupler", 0.0) / 2, 0.0, 0.0))
    if fixed_region is None:
        return Mounting(design, frame, carries)
    heights = frame.unapply(np.vstack([outline for face in fixed_region.faces for outline in face]))[:, 2]
    if np.ptp(heights) > DEPTH:
        return Mounting(design, frame, carries)
    on_wall = Pose(frame.apply([0, 0, heights.mean()]), frame.rotation)
    return Mounting(design, on_wall, carries, 1 if on_wall.unapply(scene.middle)[2] >= 0 else -1)
