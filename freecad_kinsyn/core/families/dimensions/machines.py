"""The dimensions of the spatial machines. What all legs have alike is drawn on one of them."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from ...model.dimensions import (
    Angle,
    Dimension,
    Distance,
    angle_between,
    band_angle,
    cone_angle,
    coordinate,
    offset_to,
    radius_to,
)
from ...model.mates import Freedom
from ...model.measuring import Measuring
from ...model.platform import Platform
from ...model.poses import Pose
from ...model.rotations import rotation_about
from ...values import Floats, cross, unit
from ..legged.design import LeggedPlatform
from ..legged.layout import UP, level
from ..pus.design import PusDesign
from ..rotobot.design import Rotobot
from ..ups.design import UpsDesign
from ..zero_torsion.design import ZeroTorsion
from .asked import Asked

_IN_FRONT = 4  # of crossed legs, since the usual view looks along the first
_BALL_LIMIT = re.compile(r"(?:(\w+)_)?(joint|rod_end)_(?:swing|angle)s?")


def of_legged(design: LeggedPlatform, posed: Measuring, asked: Asked) -> Dimension | None:
    """Return one of a hexapod's or a delta's, whether a layout defines it or a list for each leg."""
    feet, entry = [posed.placed(mate.first).position for mate in posed.inputs], asked.entry
    balls, is_crossed = posed.points("Platform"), isinstance(design, (UpsDesign, PusDesign))
    joints = balls.reshape(len(feet), -1, 3).mean(axis=1)  # a parallelogram has two balls
    leg = entry if np.ndim(asked.values[asked.keyword]) else _IN_FRONT * is_crossed
    match asked.keyword:
        case "crank_length" | "crank_lengths":
            return posed.throw(f"Crank{leg + 1}")
        case "rod_length" | "rod_lengths":
            return posed.span(next(link for link in posed.model.bodies if link.startswith(f"Rod{leg + 1}")))
        case "motor_spacing" | "base_spacing" | "rail_spacing":
            return Distance(feet[leg], feet[leg + 1])
        case "joint_spacing":
            return Distance(joints[leg], joints[leg - 1 if is_crossed else leg + 1])
        case "rod_spacing":
            return Distance(balls[0], balls[1])
        case "effector_radius":
            return radius_to(posed.poses["Platform"], joints[0])
        case "base_side":
            return _side_through(*feet)
        case "effector_side":
            return _side_through(*joints)
        case "axis_direction" | "axis_slope":
            return _motor_axis(posed, asked)
        case "rail_direction" | "rail_slope":
            return _rail(posed, asked, leg)
        case "delta_radius" | "print_height":
            return _of_printer(design, posed, asked)
        case "home_height" if isinstance(design, UpsDesign):
            return _height(design, posed, np.subtract(design.home_position, design.tool_point))
        case "motor_travel" | "stroke":
            return posed.travel(posed.inputs[leg])
        case "motor_middle":
            return posed.limit(posed.inputs[leg], 0.5)
        case "retracted_length" | "lowest_carriage" | "motor_lows" | "slider_lows" | "length_lows":
            return posed.limit(posed.inputs[leg], 0)
        case "motor_highs" | "slider_highs" | "length_highs":
            return posed.limit(posed.inputs[leg], 1)
        case "motor_centres" | "base_points" | "rail_origins":
            return coordinate(posed.poses["Base"], feet[entry // 3], entry % 3)
        case "platform_points":
            return coordinate(posed.poses["Platform"], design.legs[entry // 3].platform_point, entry % 3)
        case "home":
            return coordinate(posed.poses["Base"], design.home_position, entry)
    if limit := _BALL_LIMIT.fullmatch(asked.keyword):
        return _ball_limit(design, posed, leg, limit[1] or "platform", limit[2])
    return _of_any(design, posed, asked)


def of_rotobot(design: Rotobot, posed: Measuring, asked: Asked) -> Dimension | None:
    """Return one of a Rotobot's."""
    match asked.keyword:
        case "track_radius":
            return posed.throw("Slider1")
        case "rod_length":
            return posed.span("Rod1")
    return _of_any(design, posed, asked)


def of_zero_torsion(design: ZeroTorsion, posed: Measuring, asked: Asked) -> Dimension | None:
    """Return one of a zero-torsion platform's. Its first leg stands on +x."""
    leg = posed.mates[:3]
    ball = next(mate for mate in leg if mate.freedom is Freedom.BALL)
    match asked.keyword:
        case "proximal":
            return posed.span("Lower1")
        case "distal" | "link_length":
            return posed.span("Upper1")
        case "rail_angle":
            rail = posed.placed(posed.inputs[0].first)
            return angle_between(rail.position, (0, -1, 0), (1, 0, 0), rail.rotation[:, 2], posed.reach)
        case "height":
            return offset_to(posed.poses["Base"], posed.poses["Platform"].position, 2)
        case "input_range":
            return posed.limit(posed.inputs[0], asked.entry)
        case "passive_range":
            return posed.limit(next(mate for mate in leg if not mate.is_input and mate is not ball), asked.entry)
        case "ball_swing" if design.ball_swing:
            socket, at_home = posed.poses[ball.second.link], design.home_state.frames()[ball.second.link]
            axis = socket.rotation @ at_home.rotation.T @ -design.at_home.struts[0]
            return cone_angle(posed.placed(ball.second).position, axis, design.ball_swing, posed.reach)
    return _of_any(design, posed, asked)


def _of_any(design: Platform, posed: Measuring, asked: Asked) -> Dimension | None:
    """Return one of those that mean the same on every machine."""
    base, platform = posed.poses["Base"], posed.poses["Platform"]
    tool_point, home = asked.values.get("tool_point", (0, 0, 0)), np.array(design.home_position)
    match asked.keyword:
        case "base_radius":
            return radius_to(base, posed.placed(posed.inputs[0].first).position)
        case "platform_radius":
            return radius_to(platform, posed.points("Platform")[0])
        case "home_height":
            return _height(design, posed, home)
        case "tool_point":
            return coordinate(platform, tool_point, asked.entry)
        case "offset":
            return coordinate(Pose(home, base.rotation), platform.apply(tool_point) - home, asked.entry)
        case "motors":
            return posed.variable(posed.inputs[asked.entry])
        case "roll" | "pitch" | "yaw" | "azimuth" | "tilt" | "torsion":
            return _turn(Pose(platform.apply(tool_point), platform.rotation), asked, 1.5 * posed.reach)
    return None


def _turn(tool: Pose, asked: Asked, radius: float) -> Angle:
    """Return an angle of the platform, from where the other angles alone would leave one of its axes."""
    x, y, z = tool.rotation.T
    yawed, leaning = (rotation_about(2, asked.radians(key)) for key in ("yaw", "azimuth"))
    tilted = leaning @ rotation_about(1, asked.radians("tilt")) @ leaning.T
    axis, start, stop = {
        "yaw": (UP, level(0), x),
        "pitch": (yawed[:, 1], yawed[:, 0], x),
        "roll": (x, yawed[:, 1], y),
        "azimuth": (UP, level(0), z),
        "tilt": (leaning[:, 1], UP, z),
        "torsion": (z, tilted[:, 0], x),
    }[asked.keyword]
    return angle_between(tool.position, axis, start, stop, radius)


def _height(design: Platform, posed: Measuring, point: Floats, rise: float = 0.0) -> Distance:
    """Return the height of a point of the platform at home, or some way over it, with the joints outlined there."""
    joints = posed.poses["Platform"].unapply(posed.points("Platform"))
    joints += np.subtract(design.home_position, getattr(design, "tool_point", 0)) + rise * UP
    height = offset_to(posed.poses["Base"], point + rise * UP, 2)
    around = joints[np.argsort(np.arctan2(joints[:, 1], joints[:, 0]))]
    return replace(height, guides=(*height.guides, np.vstack([around, around[:1]])))


def _side_through(first: Floats, second: Floats, third: Floats) -> Distance:
    """Return the first side of the triangle whose sides have these middles."""
    start, stop, apex = first + second - third, first + third - second, second + third - first
    return Distance(start, stop, (np.array([start, apex, stop]),))


def _motor_axis(posed: Measuring, asked: Asked) -> Angle:
    """Return the direction or the slope of the end of a 6-RUS's first axis that points outwards when both are zero."""
    first, second = (posed.placed(mate.first) for mate in posed.inputs[:2])
    horns, up = -1 if asked.values["horns"] == "Inward" else 1, -1 if asked.values["hanging"] else 1
    crank, _, axis = horns * first.rotation.T
    if asked.keyword == "axis_direction":
        centre_line = first.position + second.position
        return angle_between(first.position, -UP, centre_line, cross(crank, UP), posed.reach)
    return angle_between(first.position, -up * crank, up * cross(crank, UP), axis, posed.reach)


def _rail(posed: Measuring, asked: Asked, leg: int) -> Angle:
    """Return the direction or the slope of a 6-PUS's rail, which is the first of its pair."""
    rail, other = (posed.placed(mate.first) for mate in posed.inputs[leg : leg + 2])
    inwards = -(rail.position + other.position)
    if asked.keyword == "rail_direction":
        return angle_between(rail.position, -UP, inwards, rail.rotation[:, 2], posed.reach)
    heading = rotation_about(2, -asked.radians("rail_direction")) @ inwards
    return angle_between(rail.position, cross(heading, UP), heading, rail.rotation[:, 2], posed.reach)


def _of_printer(design: LeggedPlatform, posed: Measuring, asked: Asked) -> Distance:
    """Return one of a linear delta's that hold with the effector in the middle, and outline what it stands for."""
    leg, state, home = design.legs[0], design.home_state, np.array(design.home_position)
    if asked.keyword == "print_height":
        return _height(design, posed, home, leg.stops[1] - state.inputs[0])
    joint, carriage = home + design.arms[0], state.anchors[0]
    under = np.append(carriage[:2], joint[2])
    return Distance(joint, under, (np.array([joint, carriage, under]),))


def _ball_limit(design: LeggedPlatform, posed: Measuring, index: int, ball: str, kind: str) -> Angle | None:
    """Return the swing of a leg's "joint" or "rod_end", at its foot or at the "platform"."""
    leg, platform = design.legs[index], posed.poses["Platform"]
    foot, joint = posed.placed(leg.foot(index + 1)), Pose(platform.apply(leg.platform_point), platform.rotation)
    near, far = (joint, foot) if ball == "platform" else (foot, joint)
    if kind == "joint":
        cone = getattr(leg, f"{ball}_joint_cone")
        return cone and cone_angle(near.position, near.rotation @ unit(cone.axis), cone.half_angle, posed.reach)
    if (rod_end := getattr(leg, f"{ball}_rod_end")) is None:
        return None
    rod = far.position - near.position
    return band_angle(near.position, near.rotation @ unit(rod_end.axis), rod, rod_end.swing, posed.reach)
