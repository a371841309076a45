"""The links of a 6-PUS or a linear delta as solids, each in the frame that its state gives it.

The balls' centres and the rails' directions are exact. All other sizes are multiples of the rods' diameter.
"""

from __future__ import annotations

import math

import numpy as np
import Part

from ..core.families.legged.delta import Delta
from ..core.families.legged.design import LeggedPlatform
from ..core.numerics.linear import frame_about
from ..core.values import Floats
from .convert import placed, vector
from .hardware import ball_bar, ball_stud, check_diameter, one_solid_each, plate
from .platforms import platform_shape, rod_diameter, rod_shapes, suggested_diameter

_RAIL, _CARRIAGE, _BEHIND = 1.2, 2.0, 3.9  # half the width of each, and from the ball to the middle of both
_STEEP = 0.9  # the sine of a slope at which a rail stands on its lower end alone


def slider_links(design: LeggedPlatform) -> dict[str, Part.Shape]:
    """Return each link's solid by name."""
    rod, home = min(leg.rod_length for leg in design.legs), design.home_state
    size = rod_diameter(design) or suggested_diameter(design, 0.028 * rod)
    check_diameter(size, rod / 5)
    rods = home.velocities.forces
    links = {"Platform": platform_shape(design, math.copysign(size, rods[:, 2].sum()))} | rod_shapes(design, size)
    rails, ends = [], []
    for number, (leg, at, along) in enumerate(zip(design.legs, home.inputs, rods, strict=True), start=1):
        # The rail lies behind its ball, on the side that the rod leans away from.
        frame = frame_about(leg.rail_axis, -leg.rail_frame[:, 0] if isinstance(design, Delta) else -along)
        low, high = np.add(leg.stops or (at - rod / 2, at + rod / 2), (-4 * size, 4 * size))
        rails.append(placed(_block(size, _RAIL, low, high), leg.rail_origin, frame))
        ends.append(leg.rail_origin + np.array([[_BEHIND * size, 0, low], [_BEHIND * size, 0, high]]) @ frame.T)
        links[f"Slider{number}"] = placed(_carriage(design, size), (0, 0, 0), frame)
    joints = np.add(design.home_position, design.arms)
    return one_solid_each({"Base": _frame(rails, np.array(ends), joints[:, 2].mean(), size)} | links)


def _block(size: float, half: float, low: float, high: float) -> Part.Shape:
    """Return a square bar along z, behind the origin on x."""
    corner = vector(((_BEHIND - half) * size, -half * size, low))
    return Part.makeBox(2 * half * size, 2 * half * size, high - low, corner)


def _carriage(design: LeggedPlatform, size: float) -> Part.Shape:
    """Return a sleeve round the rail, with a ball at the origin or with one to either side of it."""
    sleeve = _block(size, _CARRIAGE, -2.5 * size, 2.5 * size).cut(_block(size, _RAIL, -3 * size, 3 * size))
    face = (_BEHIND - _CARRIAGE + 0.2) * size
    if not isinstance(design, Delta):
        return sleeve.fuse(placed(ball_stud(size, (0, 0, 0), face), (0, 0, 0), frame_about((1, 0, 0))))
    bracket = Part.makeBox(face + 0.7 * size, 2.4 * size, 1.4 * size, vector((-0.7 * size, -1.2 * size, -0.7 * size)))
    return sleeve.fuse([bracket, ball_bar(size, (0, 0, 0), (0, design.sides[1].offset, 0))])


def _frame(rails: list[Part.Shape], ends: Floats, platform_height: float, size: float) -> Part.Shape:
    """Return rails, whose ``(n, 2, 3)`` `ends` are given, on posts from a plate that is out of the platform's way.

    That is a bed just under z = 0 if it can be. Upright rails are joined at the top if the platform hangs between them.
    """
    up = 1 if platform_height > min(ends[..., 2].min(), 0) else -1
    ends = np.take_along_axis(ends, np.argsort(up * ends[..., 2:], axis=1), axis=1)
    steep = np.abs(np.diff(ends[..., 2]))[:, 0] > _STEEP * np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    feet = np.vstack([ends[:, 0], ends[~steep, 1]])
    face = up * ((up * feet[:, 2]).min() - 3 * size)
    face = min(face, -size / 20) if up > 0 else face
    parts = [plate(feet[:, :2], 4 * size, face - 1.5 * up * size, face), *rails]
    for x, y, z in np.unique(feet.round(6), axis=0).tolist():
        parts.append(
            Part.makeCylinder(
                1.8 * size, abs(z - face) + size, vector((x, y, face - up * size / 2)), vector((0, 0, up))
            )
        )
    if up > 0 and steep.all() and np.ptp(tops := ends[:, 1, 2]) < size / 2 and platform_height < ends[..., 2].mean():
        parts.append(_ring(ends[:, 1, :2], size, tops.min()))
    return parts[0].fuse(parts[1:])


def _ring(points: Floats, size: float, height: float) -> Part.Shape:
    """Return a plate over some points, with a hole in it to see through."""
    middle = points.mean(axis=0)
    hole = plate(middle + 0.55 * (points - middle), 2 * size, height - size, height + 2 * size)
    return plate(points, 4 * size, height - 0.5 * size, height + size).cut(hole)
