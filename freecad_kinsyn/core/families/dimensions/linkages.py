"""The dimensions of the four-bars, the planar manipulator, the open chain, the 5-SS and any planar linkage."""

from __future__ import annotations

import math
import re

import numpy as np

from ...model.dimensions import Angle, Dimension, Distance, angle_between, coordinate, offset_to, radius_to
from ...model.mates import Freedom, Mate, end
from ...model.measuring import Measuring
from ...model.poses import Pose
from ...numerics.linear import frame_about
from ...values import Floats, cross
from ..five_ss.design import FiveSs
from ..five_ss.legs import Rod
from ..four_bar.design import ARCS, FourBar
from ..four_bar.planar_bars import SliderCrank
from ..linkage.design import Cylinder, PlanarLinkage, Turn
from ..planar.design import PlanarDesign
from .asked import Asked

_X, _, _Z = np.eye(3)


def of_four_bar(design: FourBar, posed: Measuring, asked: Asked) -> Dimension | None:
    """Return one of a four-bar's, of any type. A link that turns on the ground has its frame on its pivot."""
    poses, link = posed.poses, asked.keyword.partition("_")[0].capitalize()
    first, second = getattr(design, "side_names", ("Input", "Output"))
    match asked.keyword:
        case "ground":
            return Distance(poses[first].position, poses[second].position)
        case "input" | "crank":
            return posed.throw(first)
        case "output":
            return posed.throw(second)
        case "coupler":
            return posed.span("Coupler")
        case "offset" if isinstance(design, SliderCrank):
            return offset_to(poses["Ground"], poses[second].position, 1)
        case "offset":
            return offset_to(poses[second], poses["Coupler"].position, 1)
        case "slide_angle":
            return angle_between(np.zeros(3), _Z, _X, poses[second].rotation[:, 0], posed.reach)
        case "radius":
            pins = posed.points("Coupler")
            return radius_to(Pose(np.zeros(3), frame_about(cross(*pins))), pins[0])
        case keyword if keyword in ARCS:
            start, stop = (frame.rotation[:, 2] for frame in posed.frames(link))
            return angle_between(np.zeros(3), cross(start, stop), start, stop, asked.values["radius"])
        case "input_twist" | "ground_twist":
            near, far = posed.frames(link)
            normal = poses[link].rotation[:, 0]
            return angle_between(far.position, normal, near.rotation[:, 2], far.rotation[:, 2], 1.5 * posed.reach)
        case "input_offset" | "output_offset":
            return offset_to(poses[link], posed.throw(link).stop, 2)
        case "coupler_point":
            return coordinate(poses["Coupler"], design.coupler_point, asked.entry)
        case "input_angle":
            return _heading(poses["Input"], 1.5 * posed.reach)
        case "input_position":
            return coordinate(poses["Ground"], poses["Input"].position, 0)
    return None


def of_manipulator(design: PlanarDesign, posed: Measuring, asked: Asked) -> Dimension | None:
    """Return one of a planar manipulator's."""
    if own := re.fullmatch(r"leg(\d)_(\w+)", asked.keyword):
        return _of_leg(design, posed, int(own[1]), asked._replace(keyword=own[2]))
    if asked.keyword == "inputs":
        return posed.variable(posed.inputs[asked.entry])
    return _of_plane_pose(posed.poses["Base"], posed.poses["Platform"], asked, posed.reach)


def of_open_chain(_: None, posed: Measuring, asked: Asked) -> Dimension | None:
    """Return one of the open chain's."""
    hand, joints = posed.poses["Hand"], ("shoulder", "elbow", "wrist")
    tip = Pose(hand.apply([asked.values["hand"], 0, 0]), hand.rotation)
    match asked.keyword:
        case "proximal" | "distal":
            return posed.span(asked.keyword.capitalize())
        case "hand":
            return Distance(hand.position, tip.position)
        case joint if joint in joints:
            return posed.variable(posed.inputs[joints.index(joint)])
    return _of_plane_pose(posed.poses["Ground"], tip, asked, posed.reach)


def of_five_ss(design: FiveSs, posed: Measuring, asked: Asked) -> Dimension | None:
    """Return one of a 5-SS's."""
    index, axis = divmod(asked.entry, 3)
    match asked.keyword:
        case "lengths" if isinstance(design.legs[asked.entry], Rod):
            return posed.span(f"Rod{asked.entry + 1}")
        case "fixed_pivots":
            return coordinate(posed.poses["Base"], design.legs[index].fixed, axis)
        case "moving_pivots":
            return coordinate(posed.poses["Platform"], design.legs[index].moving, axis)
    return None


def of_linkage(design: PlanarLinkage, posed: Measuring, asked: Asked) -> Dimension | None:
    """Return an input of a planar linkage, or an end of its range. Its lengths are its sketch's."""
    if not (own := re.fullmatch(r"(input|range)(\d)", asked.keyword)):
        return None
    mate = _as_counted(design, posed.inputs[index := int(own[2]) - 1], index)
    return posed.variable(mate) if own[1] == "input" else posed.limit(mate, asked.entry)


def _as_counted(design: PlanarLinkage, mate: Mate, index: int) -> Mate:
    """Return an input's joint with a crank's zero along the drawn crank, and a cylinder's at its foot."""
    driver, drawn = design.inputs[index], {name: np.append(at, 0) for name, at in design.joints.items()}
    if isinstance(driver, Turn):
        pivot = mate.first.frame.position
        crank = max((drawn[joint] - pivot for joint in design.links[driver.link]), key=np.linalg.norm)
        return mate._replace(first=end(mate.first.link, pivot, x=crank), second=end(mate.second.link, pivot, x=crank))
    if isinstance(driver, Cylinder):
        foot, head = (drawn[joint] for joint in driver.cylinder)
        length = math.dist(foot, head)
        limits = mate.limits and (mate.limits[0] + length, mate.limits[1] + length)
        barrel, rod = end(mate.first.link, foot, head - foot), end(mate.second.link, head, head - foot)
        return mate._replace(first=barrel, second=rod, limits=limits)
    return mate


def _of_leg(design: PlanarDesign, posed: Measuring, number: int, asked: Asked) -> Dimension | None:
    leg, mates = design.legs[number - 1], posed.mates[3 * number - 3 : 3 * number]
    base, platform, proximal, distal = "Base", "Platform", f"Proximal{number}", f"Distal{number}"
    match asked.keyword:
        case "base":
            return coordinate(posed.poses[base], (*leg.base, 0), asked.entry)
        case "platform":
            return coordinate(posed.poses[platform], (*leg.platform, 0), asked.entry)
        case "proximal":
            return posed.span(proximal)
        case "distal":
            return posed.span(distal)
        case "length":
            return posed.span(distal if leg.joints == "PRR" else proximal)
        case "offset":
            return offset_to(posed.poses[distal], posed.points(distal)[1], 1)
        case "slide_angle":
            carrier, link = (mates[0], proximal) if leg.joints == "PPR" else (mates[2], distal)
            (_, start), (vertex, stop) = _zero(posed, carrier, link), _zero(posed, mates[1], link)
            return angle_between(vertex, _Z, start, stop, posed.reach)
        case "base_angle" | "platform_angle":
            mate, link = (mates[0], base) if asked.keyword == "base_angle" else (mates[2], platform)
            vertex, zero = _zero(posed, mate, link)
            return angle_between(vertex, _Z, posed.poses[link].rotation[:, 0], zero, posed.reach)
        case "range1" | "range2" | "range3":
            return posed.limit(mates[int(asked.keyword[-1]) - 1], asked.entry)
    return None


def _zero(posed: Measuring, mate: Mate, link: str) -> tuple[Floats, Floats]:
    """Return where a joint is on one of its links, and the direction of its rail or of its angle's zero."""
    frame = posed.placed(mate.first if mate.first.link == link else mate.second)
    return frame.position, frame.rotation[:, 2 if mate.freedom is Freedom.SLIDE else 0]


def _of_plane_pose(base: Pose, moving: Pose, asked: Asked, radius: float) -> Dimension | None:
    if asked.keyword == "position":
        return coordinate(base, moving.position, asked.entry)
    return _heading(moving, radius) if asked.keyword == "angle" else None


def _heading(frame: Pose, radius: float) -> Angle:
    return angle_between(frame.position, _Z, _X, frame.rotation[:, 0], radius)
