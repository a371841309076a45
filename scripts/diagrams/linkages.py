"""The dimensions of four-bars, and of a planar manipulator's leg."""

import math
from typing import Any

import numpy as np

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.model.rotations import rotation_about

from .sheet import DRIVEN, FAINT, LINK, PLATFORM, NewSheet, Sheet, arc, from_above, obliquely

_X, _, _Z = np.eye(3)


def four_bars(new: NewSheet) -> None:
    def pins(kind: str, **keys: float) -> list[list[complex]]:
        designs = (kinsyn.define_four_bar(kind, branch=branch, **keys) for branch in (1, -1))
        return [[from_above(pin.value) for pin in kinsyn.sweep_four_bar(each, 65).pins] for each in designs]

    sheet = new("planar-4R")
    (first, second), other = pins("planar-4R", ground=100, input=45, coupler=90, output=65)
    sheet.line([*other, 100], width=1.5)
    sheet.line([0, 135])
    sheet.link([0, first], DRIVEN)
    sheet.link([first, second, 100])
    sheet.length("Ground", 0j, 100 + 0j, -12)
    for name, start, end in (("Input", 0j, first), ("Coupler", first, second), ("Output", second, 100 + 0j)):
        sheet.length(name, start, end, 9)
    sheet.angle("InputAngle", 0, 16, (0, 65), 32 + 8j)
    sheet.angle("OutputValue", 100, 18, (0, np.angle(second - 100, deg=True)), 138 + 9j)
    sheet.label("branch +1", second + 22 + 8j, "black")
    sheet.label("branch -1", other[1] - 7j, "black")

    sheet = new("slider-crank")
    (first, second), other = pins("slider-crank", crank=45, coupler=80, offset=18)
    sheet.line(other, width=1.5)
    sheet.line([other[1] - 10, second + 22], LINK, "-")
    sheet.line([0, second.real + 22])
    sheet.link([0, first], DRIVEN)
    sheet.link([first, second])
    sheet.length("Crank", 0j, first, 9)
    sheet.length("Coupler", first, second, 9)
    sheet.length("Offset", second.real + 0j, second, -16, -7)
    sheet.length("OutputValue", 0j, second.real + 0j, -12)
    sheet.label("branch +1", second + 18 + 20j, "black")
    sheet.label("branch -1", other[1] - 8j, "black")


def spatial_four_bars(new: NewSheet) -> None:
    _spherical(new("spherical-4R"))
    _bennett(new("Bennett"))
    _rssr(new("RSSR"))


def _from_the_front(point: Any) -> Any:
    """Project with x to the right, z upwards and y away from the reader."""
    return np.asarray(point) @ [0.85 + 0.2j, -0.55 + 0.32j, 0.92j]


def _posed(kind: str, angle: float, **keys: float) -> tuple[Any, Any, Any]:
    """Return a four-bar, and the centres of its coupler's two joints at an input angle."""
    design = kinsyn.define_four_bar(kind, **keys)
    sweep = kinsyn.sweep_four_bar(design, angle)
    assert sweep.reachable
    first, second = (pin.value for pin in sweep.pins)
    return design, first, second


def _axis(sheet: Sheet, through: Any, along: Any, name: str = "") -> None:
    ends = _from_the_front([through - 0.3 * along, through + along])
    sheet.line(list(ends), "black", "-.", 0.6)
    if name:
        sheet.label(name, _from_the_front(through + 1.12 * along), "black")


def _twist(sheet: Sheet, name: str, at: Any, start: Any, end: Any, beside: complex) -> None:
    """Draw the angle from one axis's direction to another's, at a point of the second."""
    sheet.line(list(_from_the_front([at, at + 1.2 * start])))
    points = _from_the_front(at + arc(start, end))
    sheet.turn(name, list(points), points[15] + beside)


def _spherical(sheet: Sheet) -> None:
    design, first, second = _posed(
        "spherical-4R", 95, ground_arc=75, input_arc=45, coupler_arc=60, output_arc=55, branch=1
    )
    top, side = design.radius * _Z, design.radius * design.output_base.rotation[:, 2]
    for name, start, end, colour, beside in (
        ("GroundArc", top, side, FAINT, -22 + 6j),
        ("InputArc", top, first, DRIVEN, 18 + 8j),
        ("CouplerArc", first, second, LINK, 24 - 4j),
        ("OutputArc", second, side, LINK, -10 - 10j),
    ):
        points = obliquely(arc(start, end))
        sheet.line(list(points), colour, "-", 2)
        sheet.label(name, points[15] + beside)
    for joint, name in ((top, "z"), (side, ""), (first, ""), (second, "")):
        sheet.line([0, obliquely(1.15 * joint)], "black", "-.", 0.6)
        sheet.link([obliquely(joint)])
        sheet.label(name, obliquely(1.22 * joint), "black")
    sheet.length("Radius", 0j, obliquely(top), 7)
    sheet.axis("x", 0j, obliquely(45 * _X))


def _bennett(sheet: Sheet) -> None:
    design, first, second = _posed("Bennett", 80, input=70, input_twist=25, ground_twist=45)
    pivot, output_axis = design.output_base.position, design.output_base.rotation[:, 2]
    pin_axis = rotation_about(2, math.radians(80)) @ rotation_about(0, design.input_twist)[:, 2]
    origin, near, far, end = _from_the_front([0 * _Z, first, second, pivot])
    sheet.line([origin, end], FAINT, "-", 2)
    sheet.link([origin, near], DRIVEN)
    sheet.link([near, far, end])
    _axis(sheet, 0 * _Z, 55 * _Z, "z")
    _axis(sheet, first, 55 * pin_axis)
    _axis(sheet, pivot, 55 * output_axis)
    sheet.axis("x", end, _from_the_front(pivot + 30 * _X))
    sheet.length("Input", origin, near, 8, 5)
    sheet.length("Ground", origin, end, -8, -6)
    _twist(sheet, "InputTwist", first, 42 * _Z, 42 * pin_axis, 16j)
    _twist(sheet, "GroundTwist", pivot, 36 * _Z, 36 * output_axis, 14 + 18j)


def _rssr(sheet: Sheet) -> None:
    lengths = {"ground": 120, "input": 45, "coupler": 150, "output": 55, "input_offset": 85, "output_offset": 100}
    design, first, second = _posed("RSSR", 90, ground_twist=45, branch=1, **lengths)
    pivot, output_axis = design.output_base.position, design.output_base.rotation[:, 2]
    hubs = design.input_offset * _Z, pivot + design.output_offset * output_axis
    origin, hub, near, far, other_hub, end = _from_the_front([0 * _Z, hubs[0], first, second, hubs[1], pivot])
    sheet.line([hub, origin, end, other_hub], FAINT, "-", 2)
    sheet.link([hub, near], DRIVEN)
    sheet.link([near, far, other_hub])
    _axis(sheet, 0 * _Z, 115 * _Z, "z")
    _axis(sheet, pivot, 130 * output_axis)
    sheet.axis("x", origin, _from_the_front(55 * _X))
    sheet.length("Ground", origin, end, -10, -6)
    sheet.length("InputOffset", origin, hub, -10, -7)
    sheet.length("Input", hub, near, 9, 7)
    sheet.length("Coupler", near, far, 10, 6)
    sheet.length("Output", other_hub, far, -12, -7)
    sheet.length("OutputOffset", other_hub, end, 12, 9)
    _twist(sheet, "GroundTwist", pivot, 30 * _Z, 30 * output_axis, -40 + 6j)


def planar_leg(new: NewSheet) -> None:
    sheet, (proximal, distal), origin, turn = new("An RRR leg"), (70, 60), 135 + 45j, np.exp(1j * math.radians(20))
    corners = [origin + 32 * turn * np.exp(1j * math.radians(angle)) for angle in (210, 330, 90, 210)]
    wrist = corners[0].real + 1, corners[0].imag, 0
    shoulders = [kinsyn.solve_open_chain((proximal, distal, 1), wrist, branch).angles[0] for branch in (1, -1)]
    elbow, other = proximal * np.exp(1j * np.radians(shoulders))
    sheet.line([0, other, corners[0]], width=1.5)
    sheet.link([0, elbow], DRIVEN)
    sheet.link([elbow, corners[0]])
    sheet.link(corners, PLATFORM)
    sheet.length("Proximal", 0j, elbow, 9)
    sheet.length("Distal", elbow, corners[0], 9)
    sheet.axis("e", 0j, 45 + 0j)
    sheet.angle("input", 0, 26, (0, shoulders[0]), 36 + 11j)
    sheet.line([origin, origin + 52])
    sheet.arrow(origin, origin + 52 * turn, PLATFORM)
    sheet.angle("angle", origin, 44, (0, 20), origin + 58 + 8j)
    for name, at in (("O", -6 - 5j), ("B", corners[0] - 8j), ("(x, y)", origin - 6j)):
        sheet.label(name, at, "black")
    sheet.label("branch +1", elbow + 18j, "black")
    sheet.label("branch -1", other - 7j, "black")
