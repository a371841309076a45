"""Lines that show the limits of a platform's legs where its bodies are."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...model.limits import Cone
from ...model.poses import Pose
from ...numerics.linear import frame_about
from ...values import Floats
from .design import LeggedPlatform


def limit_outlines(design: LeggedPlatform, frames: dict[str, Pose]) -> Iterator[tuple[int, Floats]]:
    """Yield polylines, each with its leg's number: the actuator's travel, and the cones of the two balls."""
    for number, leg in enumerate(design.legs, start=1):
        if (travel := leg.travel()) is not None:
            yield number, travel
        foot, length = leg.foot(number), 0.1 * leg.reach
        for limit, cone in leg.cones.items():
            link, apex = ("Platform", leg.platform_point) if limit.is_at_platform else (foot.link, foot.frame.position)
            yield from ((number, frames[link].apply(apex + length * line)) for line in _cone_lines(cone))


def _cone_lines(cone: Cone) -> Iterator[Floats]:
    """Yield its rim on the unit sphere, and lines from there to its apex."""
    angles, sine = np.linspace(0, math.tau, 33), math.sin(cone.half_angle)
    rim = np.column_stack([sine * np.cos(angles), sine * np.sin(angles), np.full(33, math.cos(cone.half_angle))])
    yield (rim := rim @ frame_about(cone.axis).T)
    yield from (np.array([rim[index], np.zeros(3), rim[index + 16]]) for index in range(0, 16, 4))
