"""A hexapod or a delta whose joints are at some sites, and whose other dimensions are a layout's."""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from ...errors import InputError, prefixed
from ...model.sites import ALIGNED, Site, Sites, points_of
from ...numerics.linear import frame_about
from ...values import Floats, cross, unit
from ..legged.design import LeggedPlatform
from ..legged.layout import UP, tidy, with_joint_limits
from ..rus.layout import Horns, motor_range

Keys = dict[str, Any]


def sited_platform(
    kind: type[LeggedPlatform], layout: Any, base: Sites, platform: Sites, knees: Sites = ()
) -> LeggedPlatform:
    """Return a design whose home is as it is drawn. The platform's origin is in the middle of its joints.

    Parameters
    ----------
    layout
        It gives the limits, and the lengths that the sites do not.
    base
        Each leg's motor, slider's path or ball.
    platform
    knees
        The ball of each crank or slider, if those are drawn.
    """
    feet, joints = points_of(base), points_of(platform)
    origin, legs = joints.mean(axis=0), []
    up = UP if origin[2] >= feet[:, 2].mean() else -UP
    for index, (site, joint) in enumerate(zip(base, joints, strict=True)):
        knee = np.array(knees[index].point) if knees else None
        with prefixed(InputError, f"leg {index + 1}: "):
            if kind.LEG.FOOT == "crank":
                keys = _crank(layout, site, knee, joint, _outwards(feet, joints, index), up)
            elif kind.LEG.FOOT == "slider":
                keys = _slider(layout, site, knee, joint, origin)
            else:
                shortest = layout.retracted_length
                keys = {"base_point": site.point, "length_range": (shortest, shortest + layout.stroke)}
            legs.append(kind.LEG(**keys | {"platform_point": tidy(joint - origin)}))
    return with_joint_limits(kind(tuple(legs), tidy(origin + layout.tool_point), layout.tool_point), layout)


def suited_lengths(kind: type[LeggedPlatform], layout: Any, base: Sites, platform: Sites) -> dict[str, float]:
    """Return round lengths for a layout, with which its actuators are near mid-travel between some sites."""
    span = float(np.linalg.norm(points_of(platform) - points_of(base), axis=1).mean())
    if kind.LEG.FOOT == "base":
        lengths = {"retracted_length": 0.8 * span, "stroke": 0.4 * span}
    elif kind.LEG.FOOT == "slider":
        lengths = {"rod_length": span}
    else:
        room = min(math.dist(one.point, other.point) for one, other in combinations(base, 2))
        crank = min(span / 4, room / 3) if getattr(layout, "horns", None) is Horns.INWARD and room else span / 4
        legs = sited_platform(kind, replace(layout, crank_length=crank), base, platform).legs
        tips = [leg.drive(np.array(layout.motor_middle)).foot for leg in legs]
        lengths = {"crank_length": crank, "rod_length": np.linalg.norm(points_of(platform) - tips, axis=1).mean()}
    return {name: float(f"{length:.3g}") for name, length in lengths.items()}


def _outwards(feet: Floats, joints: Floats, index: int) -> Floats:
    """Return the way to a motor from the other of its pair, leaning a little away from the machine's middle.

    That other is the nearest. If the motors are evenly spaced, it is the neighbour whose platform joint is nearer.
    """
    steps, spans = (points[index] - np.delete(points, index, axis=0) for points in (feet, joints))
    nearest = steps[(np.linalg.norm(steps, axis=1) + 0.01 * np.linalg.norm(spans, axis=1)).argmin()]
    return unit(nearest + 1e-30) + 0.1 * unit(feet[index] - feet.mean(axis=0) + 1e-30)


def _crank(layout: Any, motor: Site, knee: Floats | None, joint: Floats, outwards: Floats, up: Floats) -> Keys:
    """As in a layout, a crank is level at zero, and a positive angle turns it towards the platform."""
    axis, centre = motor.direction("a motor"), np.array(motor.point)
    keys = {"crank_length": layout.crank_length, "rod_length": layout.rod_length, "branch": -1}
    crank = -outwards if getattr(layout, "horns", None) is Horns.INWARD else outwards
    if knee is not None:
        centre += axis * ((knee - centre) @ axis)
        crank = knee - centre
    if math.hypot(*cross(axis, up)) > ALIGNED:
        lift, level, _ = frame_about(axis, up).T
        zero = -level if level @ crank < -ALIGNED * math.hypot(*crank) else level
        axis = cross(zero, lift)
    else:  # on an upright axis every direction is level
        zero = frame_about(axis, crank)[:, 0]
    if knee is not None:
        is_ahead = cross(joint - centre, crank) @ axis > 0
        keys = {"crank_length": math.hypot(*crank), "rod_length": math.dist(knee, joint), "branch": 2 * is_ahead - 1}
    travel = motor_range(layout.motor_travel, layout.motor_middle)
    return (
        keys
        | {"motor_centre": tidy(centre), "motor_axis": tidy(axis), "crank_zero": tidy(zero)}
        | {"motor_range": travel}
    )


def _slider(layout: Any, path: Site, knee: Floats | None, joint: Floats, middle: Floats) -> Keys:
    """Its stops are the ends of its path. It counts upwards or, on a level path, inwards."""
    if not path.length:
        raise InputError("a slider needs its path from stop to stop: pick a straight edge or a cylinder")
    axis, halfway = np.array(path.axis), np.array(path.point)
    if (axis[2] if abs(axis[2]) > ALIGNED else axis @ unit(middle - halfway + 1e-30)) < -ALIGNED:
        axis = -axis
    ball = halfway if knee is None else knee
    return {
        "rail_origin": tidy(ball + axis * ((halfway - ball) @ axis - path.length / 2)),
        "rail_axis": tidy(axis),
        "slider_range": (0.0, path.length),
        "rod_length": layout.rod_length if knee is None else math.dist(knee, joint),
        "branch": 1 if (ball - joint) @ axis > 0 else -1,
    }
