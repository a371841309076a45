"""The joints of a planar manipulator in space."""

from __future__ import annotations

import numpy as np

from ...model.mates import Mate, plane_mates
from .design import PlanarDesign
from .posed import linkage


def planar_mates(design: PlanarDesign) -> list[Mate]:
    """Return them leg by leg, from the base."""
    limits = (each for leg in design.legs for each in leg.ranges)
    joints = zip(linkage(design, np.zeros((3, 3))).joints, limits, strict=True)
    return [mate for joint, own in joints for mate in plane_mates(joint, own)]
