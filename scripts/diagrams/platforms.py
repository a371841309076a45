"""The dimensions of the Rotobot and the zero-torsion platforms."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from freecad_kinsyn.core.families.rotobot.design import Rotobot
from freecad_kinsyn.core.families.zero_torsion.legs import Prs, Psp, Rps, Rrs, Rsr

from .sheet import DRIVEN, PLATFORM, NewSheet, Sheet, from_above, from_the_side, obliquely


def rotobot(new: NewSheet) -> None:
    design = Rotobot(100, 115, 62)
    sheet, angles = new("From above, at home"), design.home_state.inputs
    feet, tops = design.home_state.anchors, design.home + design.arms
    sliders, joints = ([from_above(each) for each in points] for points in (feet, tops))
    sheet.circle(design.track_radius)
    for first, second in angles.reshape(3, 2):
        between = first + np.linspace(0, (second - first) % math.tau, 30)
        sheet.line(list(design.track_radius * np.exp(1j * between)), DRIVEN, "-", 1.2)
    _rods(sheet, sliders, joints)
    sheet.plan_axes(20)
    sheet.length("TrackRadius", 0j, -1j * design.track_radius, beside=6)
    sheet.length("PlatformRadius", 0j, joints[1], beside=-6)
    sheet.line([24, 135])
    sheet.angle("slider angle", 0, 124, (0, math.degrees(angles[0])), 138 + 62j)
    sheet.label("the arc from 1 to 2", 108j, DRIVEN)

    sheet, turns = new("The same, from one side"), np.linspace(0, math.tau, 90)
    track = design.track_radius * np.stack([np.cos(turns), np.sin(turns), 0 * turns], axis=-1)
    sheet.line(list(obliquely(track)))
    _rods(sheet, list(obliquely(feet)), list(obliquely(tops)))
    sheet.frame(np.zeros(3), 28 * np.eye(3))
    sheet.length("RodLength", obliquely(feet[1]), obliquely(tops[0]), -14, -6)


def _rods(sheet: Sheet, sliders: Sequence[complex], joints: Sequence[complex]) -> None:
    for index, slider in enumerate(sliders):
        sheet.link([slider, joints[index // 2]])
        sheet.link([slider], DRIVEN)
        sheet.label(str(index + 1), slider + 11 * slider / abs(slider), "black")
    sheet.link([*joints, joints[0]], PLATFORM)


def zero_torsion(new: NewSheet) -> None:
    shared = {"base_radius": 110, "height": 170}
    strut = Rps(platform_radius=80, **shared)

    sheet = new("All types, from above")
    feet, balls = (
        [from_above(each) for each in points] for points in (strut.knees(strut.at_home), strut.at_home.balls)
    )
    sheet.circle(strut.base_radius)
    for number, (foot, ball) in enumerate(zip(feet, balls, strict=True), 1):
        sheet.link([foot, ball], DRIVEN)
        sheet.label(str(number), 1.14 * foot, "black")
    sheet.link([*balls, balls[0]], PLATFORM)
    sheet.plan_axes(28)

    sheet, foot, _, ball = _leg(new, strut)
    sheet.link([foot, ball], DRIVEN)
    sheet.length("input", foot, ball, -14, -8)
    sheet.angle("passive", foot, 32, (0, np.angle(ball - foot, deg=True)), foot + 54 + 16j)

    sheet, foot, slider, ball = _leg(new, Prs(platform_radius=80, link_length=125, rail_angle=1.05, **shared))
    sheet.line([foot, foot + 1.3 * (slider - foot)], DRIVEN, "-", 4)
    sheet.link([slider, ball])
    sheet.length("input", foot, slider, 14, 8)
    sheet.length("LinkLength", slider, ball, -14, -8)
    sheet.angle("RailAngle", foot, 32, (0, math.degrees(1.05)), foot + 62 + 16j)

    sheet, foot, knee, ball = _leg(new, Rrs(platform_radius=80, proximal=85, distal=135, **shared))
    sheet.link([foot, knee], DRIVEN)
    sheet.link([knee, ball])
    sheet.length("Proximal", foot, knee, 14, 8)
    sheet.length("Distal", knee, ball, -14, -8)
    sheet.angle("input", foot, 36, (0, np.angle(knee - foot, deg=True)), foot + 56 + 14j)

    sheet, foot, _, ball = _leg(new, Rsr(link_length=105, **shared))
    sheet.link([foot, ball], DRIVEN)
    sheet.link([ball, foot + 170j])
    sheet.length("LinkLength", foot, ball, 14, 8)
    sheet.length("LinkLength", ball, foot + 170j, -14, -8)
    sheet.angle("input", foot, 34, (0, np.angle(ball - foot, deg=True)), foot + 52 + 14j)

    sheet, foot, _, ball = _leg(new, Psp(**shared))
    sheet.line([foot, ball + 25j], DRIVEN, "-", 4)
    sheet.line([ball, ball + 30], PLATFORM, "-", 3)
    sheet.link([ball])
    sheet.length("input", foot, ball, -44, -8)
    sheet.length("passive", 170j, ball, 14, 8)


def _leg(new: NewSheet, design: Any) -> tuple[Sheet, complex, complex, complex]:
    """Start a side view of leg 1 at home. Return it with the leg's foot, knee and ball."""
    sheet, centre, foot = new(f"{design.TYPE}: one leg"), 1j * design.height, design.base_radius + 0j
    knee, ball = (from_the_side(each[0], (1, 0, 0)) for each in (design.knees(design.at_home), design.at_home.balls))
    sheet.line([-20j, centre + 36j], style="-.")
    sheet.line([0, foot + 85])
    sheet.line([centre, centre + getattr(design, "platform_radius", design.base_radius)], PLATFORM, "-", 3)
    sheet.length("BaseRadius", 0j, foot, -14, -9)
    sheet.length("HomeHeight", 0j, centre, 14, 8)
    if hasattr(design, "platform_radius"):
        sheet.length("PlatformRadius", centre, ball, 14, 10)
    return sheet, foot, knee, ball
