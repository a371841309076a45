"""The links of a 6-RUS or a rotary delta as solids, each in the frame that its state gives it."""

from __future__ import annotations

import numpy as np
import Part

from ..core.families.rus.leg import RusLeg
from ..core.families.rus.parts import CRANK_BACK, CRANK_FACE, POST, SHAFT, CrankParts
from ..core.model.colliders import Plate
from .convert import placed, vector
from .hardware import ball_bar, ball_stud, one_solid_each, plate, turned
from .platforms import platform_shape, rod_shapes


def crank_links(parts: CrankParts) -> dict[str, Part.Shape]:
    """Return each link's solid by name."""
    drives, posts, top = dict[str, Part.Shape](), [], parts.base.top
    for index, leg in enumerate(parts.design.legs):
        (x, y, z), motor = parts.seats[index], _motor(parts.motors[index], parts.steps[index])
        drives |= {f"Motor{index + 1}": motor, f"Crank{index + 1}": _crank(parts, leg, parts.steps[index])}
        post = Part.makeCylinder(POST * parts.size, abs(z - top), vector((x, y, min(z, top))))
        posts.append(post.cut(placed(motor, leg.motor_centre, leg.motor_frame)))
    plates = {"Base": plate(*parts.base).fuse(posts), "Platform": platform_shape(parts)}
    return one_solid_each(plates | rod_shapes(parts) | drives)


def _motor(body: Plate, step: float) -> Part.Shape:
    shaft, (_, radius, face, back) = SHAFT * abs(step), body
    chamfer = [(radius, back - 0.4 * step), (radius - 0.4 * abs(step), back)]
    return turned(
        [(0, CRANK_FACE * step), (shaft, CRANK_FACE * step), (shaft, face), (radius, face), *chamfer, (0, back)]
    )


def _crank(parts: CrankParts, leg: RusLeg, step: float) -> Part.Shape:
    """A hexapod's arm is beside its ball. A delta's is between its two, and has a hub."""
    size, ends, tip = parts.size, np.array([[0, 0], [leg.crank_length, 0]]), (leg.crank_length, 0, 0)
    if parts.is_delta:
        hub = plate(ends[:1], 0.9 * parts.crank_radius, 0, CRANK_BACK * step)
        arm = plate(ends, parts.crank_radius, -0.6 * size, 0.6 * size).fuse(hub)
        balls = ball_bar(size, tip, (0, 0, parts.sides[1].offset))
    else:
        arm = plate(ends, parts.crank_radius, CRANK_FACE * step, CRANK_BACK * step)
        balls = ball_stud(size, tip, CRANK_FACE * step)
    return arm.cut(Part.makeCylinder(SHAFT * size, 6 * size, vector((0, 0, -3 * size)))).fuse(balls)
