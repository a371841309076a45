"""The links of a 6-RUS or a rotary delta as solids, each in the frame that its state gives it.

The joints' centres and axes are exact. All other sizes are multiples of the rods' diameter.
"""

from __future__ import annotations

import math

import numpy as np
import Part

from ..core.families.legged.delta import Delta
from ..core.families.legged.design import LeggedPlatform
from ..core.families.rus.leg import RusLeg
from ..core.values import unit
from .convert import placed, vector
from .hardware import ball_bar, ball_stud, check_diameter, one_solid_each, plate, turned
from .platforms import platform_shape, rod_diameter, rod_shapes, suggested_diameter

# Along a motor's axis, from the plane of the crank's ball towards the motor:
_CRANK_FACE, _CRANK_BACK, _MOTOR_FACE, _MOTOR_BACK = 1.6, 2.4, 2.7, 7.2
_SHAFT_RADIUS, _CRANK_RADIUS, _MOTOR_RADIUS, _POST_RADIUS = 0.5, 1.1, 2.2, 1.4


def crank_links(design: LeggedPlatform) -> dict[str, Part.Shape]:
    """Return each link's solid by name."""
    crank, rod = min(leg.crank_length for leg in design.legs), min(leg.rod_length for leg in design.legs)
    size = rod_diameter(design) or suggested_diameter(design, min(0.22 * crank, 0.04 * rod))
    check_diameter(size, min(crank / 2, rod / 5))
    spans = np.add(design.home_position, design.arms) - [leg.motor_centre for leg in design.legs]
    up = math.copysign(size, spans[:, 2].sum())
    # Each motor stands on the side of its crank that the rod leans away from.
    leans = [
        0 if isinstance(design, Delta) else span @ leg.motor_axis for leg, span in zip(design.legs, spans, strict=True)
    ]
    steps = [-math.copysign(size, lean) for lean in leans]

    links = {"Base": _base(design, steps, up), "Platform": platform_shape(design, up)} | rod_shapes(design, size)
    for number, (leg, step) in enumerate(zip(design.legs, steps, strict=True), start=1):
        links |= {f"Motor{number}": _motor(step), f"Crank{number}": _crank(design, leg, step)}
    return one_solid_each(links)


def _motor(step: float) -> Part.Shape:
    outline = [
        (0, _CRANK_FACE),
        (_SHAFT_RADIUS, _CRANK_FACE),
        (_SHAFT_RADIUS, _MOTOR_FACE),
        (_MOTOR_RADIUS, _MOTOR_FACE),
        (_MOTOR_RADIUS, _MOTOR_BACK - 0.4),
        (_MOTOR_RADIUS - 0.4, _MOTOR_BACK),
        (0, _MOTOR_BACK),
    ]
    return turned([(radius * abs(step), height * step) for radius, height in outline])


def _crank(design: LeggedPlatform, leg: RusLeg, step: float) -> Part.Shape:
    """A hexapod's arm is beside its ball. A delta's is between its two, and has a hub."""
    size, ends, tip = abs(step), np.array([[0, 0], [leg.crank_length, 0]]), (leg.crank_length, 0, 0)
    width = design.link_diameters and design.link_diameters.crank
    radius = max(width / 2, 1.3 * _SHAFT_RADIUS * size) if width else _CRANK_RADIUS * size
    if isinstance(design, Delta):
        hub = plate(ends[:1], 0.9 * radius, 0, _CRANK_BACK * step)
        arm = plate(ends, radius, -0.6 * size, 0.6 * size).fuse(hub)
        balls = ball_bar(size, tip, (0, 0, design.sides[1].offset))
    else:
        arm = plate(ends, radius, _CRANK_FACE * step, _CRANK_BACK * step)
        balls = ball_stud(size, tip, _CRANK_FACE * step)
    return arm.cut(Part.makeCylinder(_SHAFT_RADIUS * size, 6 * size, vector((0, 0, -3 * size)))).fuse(balls)


def _base(design: LeggedPlatform, steps: list[float], rise: float) -> Part.Shape:
    """Return a plate with a post to each motor. A hexapod's is clear of the cranks' whole circles."""
    size, up = abs(rise), math.copysign(1, rise)
    axes = unit([leg.motor_axis for leg in design.legs])
    centres = np.array([leg.motor_centre for leg in design.legs])
    seats = centres + axes * np.array(steps)[:, None] * (_MOTOR_FACE + _MOTOR_BACK) / 2
    sweeps = (
        np.hypot(axes[:, 0], axes[:, 1]) * [leg.crank_length for leg in design.legs] * (not isinstance(design, Delta))
    )
    top = up * min((up * centres[:, 2] - sweeps - 2 * size).min(), (up * seats[:, 2] - 4 * size).min())
    posts = []
    for leg, seat, step in zip(design.legs, seats, steps, strict=True):
        post = Part.makeCylinder(_POST_RADIUS * size, abs(seat[2] - top), vector((*seat[:2], min(seat[2], top))))
        posts.append(post.cut(placed(_motor(step), leg.motor_centre, leg.motor_frame)))
    return plate(np.vstack([seats, centres])[:, :2], 3 * size, top - 1.2 * rise, top).fuse(posts)
