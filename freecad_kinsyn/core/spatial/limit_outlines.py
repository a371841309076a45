"""Lines that show a 6-RUS's joint limits where its links are."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..motion.poses import Pose
from ..motion.rotations import frame_about
from ..values import Floats
from .limits import Limit
from .rus import RusDesign


def limit_outlines(design: RusDesign, links: dict[str, Pose]) -> Iterator[tuple[int, Floats]]:
    """Yield polylines, each with its leg's number: a sector for each motor's range, and a cone for each joint's."""
    for number, leg in enumerate(design.legs, start=1):
        if leg.motor_stops:
            arc = leg.crank_length * _circle(np.linspace(*leg.motor_stops, 49))
            yield number, links[f"Motor{number}"].apply(np.vstack([[0, 0, 0], arc, [0, 0, 0]]))
        for limit, cone in leg.cones.items():
            at_crank = limit is Limit.CRANK_JOINT
            link = links[f"Crank{number}" if at_crank else "Platform"]
            apex = np.array([leg.crank_length, 0, 0] if at_crank else leg.platform_point)
            rim = math.sin(cone.half_angle) * _circle(np.linspace(0, math.tau, 33)) + [0, 0, math.cos(cone.half_angle)]
            rim = apex + 0.13 * leg.rod_length * rim @ frame_about(cone.axis).T
            yield number, link.apply(rim)
            yield from ((number, link.apply([rim[index], apex, rim[index + 16]])) for index in range(0, 16, 4))


def _circle(angles: Floats) -> Floats:
    return np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])
