"""The links of a 6-RUS as solids, each in the frame that `link_poses` gives it.

The joints' centres and axes are exact. All other sizes are multiples of the rods' diameter.
"""

from __future__ import annotations

import math

import numpy as np
import Part

from ..core.spatial.rus import RusDesign, RusLeg
from ..core.spatial.rus_kinematics import home_position
from ..core.values import unit
from .convert import placed, vector
from .hardware import ball_stud, check_diameter, one_solid_each, plate, socket_rod, studded_plate, turned

# Along a motor's axis, from the plane of the crank's ball towards the motor:
_CRANK_FACE, _CRANK_BACK, _MOTOR_FACE, _MOTOR_BACK = 1.6, 2.4, 2.7, 7.2
_SHAFT_RADIUS, _CRANK_RADIUS, _MOTOR_RADIUS, _POST_RADIUS = 0.5, 1.1, 2.2, 1.4


def rus_links(design: RusDesign, rod_diameter: float | None = None) -> dict[str, Part.Shape]:
    """Return each link's solid by name. Without a `rod_diameter`, one is chosen to suit the design."""
    crank, rod = min(leg.crank_length for leg in design.legs), min(leg.rod_length for leg in design.legs)
    size = rod_diameter or min(0.22 * crank, 0.04 * rod)
    check_diameter(size, min(crank / 2, rod / 5))
    joints = np.add(home_position(design), design.arms)
    spans = joints - [leg.motor_centre for leg in design.legs]
    up = math.copysign(1, spans[:, 2].sum())
    # Each motor stands on the side of its crank that the rod leans away from.
    steps = [-math.copysign(size, span @ leg.motor_axis) for leg, span in zip(design.legs, spans, strict=True)]

    balls = np.array(list(dict.fromkeys(leg.platform_point for leg in design.legs)))
    links = {"Base": _base(design, steps, up * size), "Platform": studded_plate(balls, design.tool_point, up * size)}
    for number, (leg, step) in enumerate(zip(design.legs, steps, strict=True), start=1):
        links[f"Motor{number}"] = _motor(step)
        links[f"Crank{number}"] = _crank(leg, step)
        links[f"Rod{number}"] = socket_rod(size, leg.rod_length)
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


def _crank(leg: RusLeg, step: float) -> Part.Shape:
    size = abs(step)
    arm = plate(np.array([[0, 0], [leg.crank_length, 0]]), _CRANK_RADIUS * size, _CRANK_FACE * step, _CRANK_BACK * step)
    bore = Part.makeCylinder(_SHAFT_RADIUS * size, 6 * size, vector((0, 0, -3 * size)))
    return arm.cut(bore).fuse(ball_stud(size, (leg.crank_length, 0, 0), _CRANK_FACE * step))


def _base(design: RusDesign, steps: list[float], rise: float) -> Part.Shape:
    """Return a plate clear of the cranks' circles, with a post under each motor."""
    size, up = abs(rise), math.copysign(1, rise)
    axes = unit([leg.motor_axis for leg in design.legs])
    centres = np.array([leg.motor_centre for leg in design.legs])
    seats = centres + axes * np.array(steps)[:, None] * (_MOTOR_FACE + _MOTOR_BACK) / 2
    sweeps = np.hypot(axes[:, 0], axes[:, 1]) * [leg.crank_length for leg in design.legs]
    top = up * min((up * centres[:, 2] - sweeps - 2 * size).min(), (up * seats[:, 2] - 4 * size).min())
    posts = []
    for leg, seat, step in zip(design.legs, seats, steps, strict=True):
        post = Part.makeCylinder(_POST_RADIUS * size, abs(seat[2] - top), vector((*seat[:2], min(seat[2], top))))
        posts.append(post.cut(placed(_motor(step), leg.motor_centre, leg.motor_frame)))
    return plate(np.vstack([seats, centres])[:, :2], 3 * size, top - 1.2 * rise, top).fuse(posts)
