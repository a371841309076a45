"""Frames, angles and branches."""

from typing import Any

import numpy as np

from freecad_kinsyn.core.families.ups.design import UpsLayout
from freecad_kinsyn.core.families.zero_torsion.legs import Prs, Rrs
from freecad_kinsyn.core.model.rotations import matrix_from_tilt_torsion

from .sheet import DRIVEN, FAINT, LINK, PLATFORM, NewSheet, from_the_side, obliquely


def orientations(new: NewSheet) -> None:
    sheet, turns = new("Roll, then pitch, then yaw, about the fixed axes"), np.linspace(0.3, 5.2, 40)[:, None]
    for name, turn, (axis, first, second) in zip("xyz", ("roll", "pitch", "yaw"), map(_cycled, range(3)), strict=True):
        sheet.axis(name, 0j, obliquely(axis))
        ring = 0.7 * axis + 0.13 * (first * np.cos(turns) + second * np.sin(turns))
        sheet.turn(turn, list(obliquely(ring)), obliquely(0.7 * axis) + (0.3 if name == "z" else 0.24j))

    sheet, (azimuth, tilt) = new("Tilt and torsion"), np.radians([65, 35])
    for name, axis in zip("xyz", np.eye(3), strict=True):
        sheet.axis(name, 0j, obliquely(axis))
    shares, frame = np.linspace(0, 1, 30), matrix_from_tilt_torsion(np.array([azimuth, tilt, 0]))
    leaning = matrix_from_tilt_torsion(np.outer(shares, [0, tilt, 0]) + np.array([azimuth, 0, 0]))[..., 2]
    level = np.stack([np.cos(azimuth * shares), np.sin(azimuth * shares), 0 * shares], axis=-1)
    normal = 1.25 * frame[:, 2]
    sheet.arrow(0j, obliquely(normal), PLATFORM)
    sheet.label("the platform's z", obliquely(normal) + 0.22 + 0.08j, PLATFORM)
    sheet.line(list(obliquely([normal, normal * [1, 1, 0], [0, 0, 0]])))
    sheet.turn("azimuth", list(obliquely(0.45 * level)), obliquely(0.66 * level[15]))
    sheet.turn("tilt", list(obliquely(0.55 * leaning)), obliquely(0.66 * leaning[15]))
    ring = 0.8 * normal + 0.11 * (frame[:, 0] * np.cos(turns) + frame[:, 1] * np.sin(turns))
    sheet.turn("torsion", list(obliquely(ring)), obliquely(0.8 * normal) + 0.32)


def _cycled(first: int) -> Any:
    return np.roll(np.eye(3), -first, axis=0)


def frames(new: NewSheet) -> None:
    design, tool = UpsLayout(110, 70, 44, 30, 130, 60).design(), np.array([0, 0, 75])
    home, leaning = np.add(design.home_position, tool), matrix_from_tilt_torsion(np.radians([90, 18, 0]))
    for title, position, rotation in (
        ("At home", home, np.eye(3)),
        ("Moved and turned", np.add(home, (0, 85, 0)), leaning),
    ):
        sheet, origin = new(title), position - rotation @ tool
        state = design.state(origin, rotation)
        feet, joints = obliquely(state.anchors), obliquely(state.joints)
        sheet.line([*feet, feet[0]], LINK, "-", 1.2)
        for foot, joint in zip(feet, joints, strict=True):
            sheet.line([foot, joint], FAINT, "-", 1.2)
        sheet.link([*joints, joints[0]], PLATFORM)
        sheet.frame(np.zeros(3), 45 * np.eye(3))
        sheet.frame(origin, 36 * rotation.T, PLATFORM)
        sheet.link([obliquely(position)], DRIVEN)
        sheet.label("tool point", obliquely(position) + 30, DRIVEN)
        sheet.label("base frame", 10 - 26j, "black")
        sheet.label("platform frame", obliquely(origin) + 118, PLATFORM)
    sheet.length("Offset", obliquely(home), obliquely(position), beside=8)
    sheet.link([obliquely(home)], FAINT)
    sheet.label("home", obliquely(home) - 22, "black")


def branches(new: NewSheet) -> None:
    """Leg 1 of a 3-RRS and a 3-PRS is flat, and closes as a hexapod's crank and slider do."""

    def leg(design: Any) -> list[complex]:
        places = design.knees(design.at_home)[0], design.at_home.balls[0]
        return [from_the_side(each, (1, 0, 0)) - design.base_radius for each in places]

    sheet = new("A crank, seen from the tip of its motor's axis")
    sheet.circle(40)
    for branch, side in ((-1, 1), (1, -1)):  # the knee outside is the crank behind
        tip, joint = leg(Rrs(base_radius=100, platform_radius=110, height=110, proximal=40, distal=95, branch=-branch))
        sheet.link([0, tip], DRIVEN)
        sheet.link([tip, joint])
        sheet.label(f"branch {branch:+}", tip + 26 * side, "black")
    sheet.line([0, joint])
    sheet.label("platform joint", joint + 8j, PLATFORM)
    sheet.angle("the motor's angle rises", 0, 48, (-130, -50), -56j)

    sheet = new("A slider")
    sheet.line([-10, 150], DRIVEN, "-", 4)
    for branch in (1, -1):  # the ball ahead is the slider behind
        keys = {"link_length": 100, "rail_angle": 0, "branch": -branch}
        slider, joint = leg(Prs(base_radius=30, platform_radius=100, height=85, **keys))
        sheet.link([slider, joint])
        sheet.label(f"branch {branch:+}", slider - 9j, "black")
    sheet.label("platform joint", joint + 8j, PLATFORM)
    sheet.arrow(45 - 22j, 95 - 22j)
    sheet.label("the rail's axis", 70 - 29j)
