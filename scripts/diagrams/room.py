"""The room that a moving link needs: its clearance and its envelope."""

from typing import Any

import numpy as np

import freecad_kinsyn as kinsyn

from .sheet import DRIVEN, FAINT, LINK, NewSheet, Sheet

_HALF_WIDTH, _SWEPT = 5, "#dfe2e6"


def clearance(new: NewSheet) -> None:
    sheet, wall = new("The least gap over a motion"), 88
    swept = _coupler(sheet)
    sheet.surround(swept, [_HALF_WIDTH], [_SWEPT])
    sheet.line([-40 + 1j * wall, 130 + 1j * wall], LINK, "-", 3)
    sheet.label("an obstacle", 1j * (wall + 7), "black")
    top = swept[swept.imag.argmax()] + 1j * _HALF_WIDTH
    sheet.arrow(top, top.real + 1j * wall, style="<->")
    sheet.label("LeastClearance", top - 22 + 9j)


def envelope(new: NewSheet) -> None:
    sheet, margin, tolerance = new("The envelope's surface lies in the blue band"), 9, 12
    swept = _coupler(sheet)
    reaches = np.cumsum([_HALF_WIDTH, margin, tolerance])
    sheet.surround(swept, reaches[::-1], ["#cfe0f7", "white", _SWEPT])
    first, second, third = swept[swept.imag.argmax()] + 1j * reaches
    for name, start, end in (("Margin", first, second), ("Tolerance", second, third)):
        sheet.arrow(start, end, style="<->")
        sheet.label(name, (start + end) / 2 - 16)


def _coupler(sheet: Sheet) -> Any:
    """Draw a four-bar, and its coupler in two more places. Return the points that the coupler's centre line sweeps."""
    design = kinsyn.define_four_bar("planar-4R", ground=100, input=45, coupler=90, output=65)
    near, far = (pin.value @ [1, 1j, 0] for pin in kinsyn.sweep_four_bar(design, np.linspace(50, 150, 61)).pins)
    sheet.link([0, near[0]], DRIVEN)
    sheet.link([100, far[0]], FAINT)
    for index in (0, 30, 60):
        sheet.link([near[index], far[index]])
    sheet.label("The coupler sweeps the grey area.", 45 - 18j, "black")
    return np.linspace(near, far, 60).ravel()
