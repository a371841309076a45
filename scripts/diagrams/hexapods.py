"""The dimensions of hexapods and deltas."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.linear_delta import LinearDeltaLayout
from freecad_kinsyn.core.families.pus.design import PusLayout
from freecad_kinsyn.core.families.rotary_delta import RotaryDeltaLayout
from freecad_kinsyn.core.families.rus.layout import RusLayout
from freecad_kinsyn.core.families.ups.design import UpsLayout

from .sheet import DRIVEN, LINK, PLATFORM, NewSheet, Sheet, from_above, from_the_side


def hexapod_plan(sheet: Sheet, design: Any, bases: Sequence[Any], spacing: str, pair: int) -> None:
    """Draw what all hexapods share. The `pair` is the first of two legs that meet on the platform."""
    state, points = design.home_state, [from_above(each) for each in bases]
    feet, joints = ([from_above(each) for each in places] for places in (state.anchors, state.joints))
    radius = abs(points[0])
    for number, (base, foot, joint) in enumerate(zip(points, feet, joints, strict=True), 1):
        sheet.link([base, foot], DRIVEN)
        sheet.link([foot, joint])
        sheet.label(str(number), 1.14 * base, "black")
    sheet.link([*joints, joints[0]], PLATFORM)
    sheet.circle(radius)
    sheet.circle(abs(joints[0]))
    sheet.plan_axes(0.2 * radius)
    sheet.length("BaseRadius", 0j, radius * np.exp(1j * math.radians(210 + 60 * pair)), beside=-0.06 * radius)
    sheet.length(
        "PlatformRadius", 0j, abs(joints[0]) * np.exp(1j * math.radians(330 - 5 * pair)), beside=-0.06 * radius
    )
    sheet.length(spacing, points[0], points[1], 0.3 * radius, 0.08 * radius)
    sheet.length("JointSpacing", joints[pair], joints[(pair + 1) % 6], 0.13 * radius, 0.08 * radius)


def rus(new: NewSheet) -> None:
    design = RusLayout(100, 62, 60, 30, 22, 140).design()
    hexapod_plan(new("From above, at home"), design, [leg.motor_centre for leg in design.legs], "MotorSpacing", 0)

    sheet, crank, rod, joint = new("One leg, seen from the tip of its motor's axis"), 40, 105, 15 + 115j
    arm = kinsyn.solve_open_chain((crank, rod, 1), (joint.real + 1, joint.imag, 0), -1).angles[0]
    tip = crank * np.exp(1j * np.radians(arm))
    other = (joint / abs(joint)) ** 2 * tip.conjugate()
    sheet.circle(crank)
    sheet.line([0, other, joint], width=1.5)
    sheet.link([0, tip], DRIVEN)
    sheet.link([tip, joint])
    sheet.arrow(0j, 85 + 0j, "black")
    sheet.label("crank zero", 72 - 8j, "black")
    sheet.angle("motor angle", 0, 60, (0, arm), 84 + 14j)
    sheet.length("CrankLength", 0j, tip, -12, -8)
    sheet.length("RodLength", tip, joint, -12)
    sheet.label("branch -1", tip + 42 + 20j, "black")
    sheet.label("branch +1", other - 26, "black")


def ups(new: NewSheet) -> None:
    design = UpsLayout(100, 58, 44, 30, 150, 60).design()
    hexapod_plan(new("From above"), design, [leg.base_point for leg in design.legs], "BaseSpacing", 1)

    sheet, along = new("One strut, at home"), np.exp(1.2j)
    sheet.link([0, 180 * along])
    sheet.line([0, 110 * along], DRIVEN, "-", 6)
    sheet.length("RetractedLength", 0j, 150 * along, 22)
    sheet.length("Stroke", 150 * along, 210 * along, 22)
    sheet.length("HomeHeight", (180 * along).real + 0j, 180 * along, -22)
    sheet.line([-30, 110])


def pus(new: NewSheet) -> None:
    design = PusLayout(100, 58, 40, 24, 110, 30, math.radians(30)).design()
    hexapod_plan(new("From above, at home"), design, [leg.rail_origin for leg in design.legs], "RailSpacing", 1)

    sheet, along = new("One leg, at home"), np.exp(1j * math.radians(30))
    sheet.line([0, 80 * along], DRIVEN, "-", 4)
    sheet.link([40 * along, 85 + 120j])
    sheet.line([0, 100])
    sheet.length("Stroke", 0j, 80 * along, -14)
    sheet.length("RodLength", 40 * along, 85 + 120j, 12)
    sheet.angle("RailSlope", 0, 92, (0, 30), 110 + 24j)


def deltas(new: NewSheet) -> None:
    layout = RotaryDeltaLayout(300, 130, 110, 250)
    sheet, design = new("Rotary delta: one leg, at home"), layout.design()
    state, leg = design.home_state, design.legs[0]
    motor, tip, joint = (
        from_the_side(each, leg.crank_zero) for each in (leg.motor_centre, state.anchors[0], state.joints[0])
    )
    sheet.line([30j, 1j * joint.imag - 30j], style="-.")
    sheet.link([motor, tip], DRIVEN)
    sheet.link([tip, joint])
    sheet.line([1j * joint.imag, joint], PLATFORM, "-", 3)
    sheet.length("BaseSide / √12", 0j, motor, 22, 14)
    sheet.length("CrankLength", motor, tip, 22, 14)
    sheet.length("RodLength", tip, joint, 24)
    sheet.length("EffectorSide / √12", 1j * joint.imag, joint, -22, -16)
    sheet.angle("positive", motor, 60, (0, -50), motor + 6 - 62j)

    printer = LinearDeltaLayout(215, 115, 40, 130, 60, 130)
    sheet, design = new("Linear delta: one leg, at its top stop"), printer.design()
    state, leg = design.home_state, design.legs[0]
    outwards = np.divide(leg.rail_origin, np.linalg.norm(leg.rail_origin))
    carriage, joint = (from_the_side(each, outwards) for each in (state.anchors[0], state.joints[0]))
    lowest = carriage.real + 1j * printer.lowest_carriage
    sheet.line([-60, carriage.real + 50], LINK, "-")
    sheet.line([lowest, carriage], DRIVEN, "-", 4)
    sheet.link([carriage, joint])
    sheet.line([1j * joint.imag, joint], PLATFORM, "-", 3)
    sheet.length("RodLength", joint, carriage, 20)
    sheet.length("DeltaRadius", joint, carriage.real + 1j * joint.imag, -22)
    sheet.length("EffectorRadius", 1j * joint.imag, joint, -22, -16)
    sheet.length("PrintHeight", 0j, 1j * joint.imag, 44)
    sheet.length("LowestCarriage", carriage.real + 0j, lowest, -18, -14)
