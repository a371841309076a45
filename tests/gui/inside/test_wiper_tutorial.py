"""The tutorial that sizes a wiper's motor and pins, and the rest of the Loads panel."""

import math

import FreeCAD
import FreeCADGui
import pytest

import freecad_kinsyn as kinsyn
from driving import choose, click, double_click, last_call, press, previews, settle, status, type_into, widget
from freecad_kinsyn.gui.qt import QtWidgets


def switch_on(**values):
    for name, text in values.items():
        widget(f"use_{name}").click()
        type_into(name, text)


def shown(text):
    return text.replace("\N{NARROW NO-BREAK SPACE}", "").replace("\N{NO-BREAK SPACE}", " ")


@pytest.mark.portable
def test_a_wipers_motor_and_pins(document):
    press("FourBar")
    for name, text in {"ground": "200", "coupler": "201", "output": "65", "input_angle": "90"}.items():
        type_into(name, text)
    type_into("coupler_point", "100")
    type_into("coupler_point", "0", 1)
    switch_on(thickness="4")
    choose(widget("plane", QtWidgets.QComboBox), "XZ")
    click("Ok")
    blade = document.addObject("Part::Box", "Blade")
    blade.Length, blade.Width, blade.Height, blade.Placement.Base = 12, 4, 400, FreeCAD.Vector(194, -4, 0)
    document.recompute()
    FreeCADGui.Selection.addSelection(blade)
    press("Attach")
    choose(widget("link"), "Output")
    click("Ok")
    FreeCADGui.Selection.clearSelection()
    press("Motion")
    type_into("speed", "45 rpm")
    click("Ok")

    press("Loads")
    type_into("density", "7850")
    assert "0.2124 kg" in shown(widget("weighed").text())
    assert "203.9 N mm" in shown(status())
    choose(widget("loads_add"), "Friction")
    type_into("friction", "3 N m")
    assert all(figure in shown(widget("details").text()) for figure in ("2472", "1634", "11.65"))
    switch_on(motor_ratio="60", motor_speed="3000 rpm", motor_stall="0.25 N m", motor_continuous="40")
    assert "Over its rating.</b> Motor 1 takes 106.5 % of its speed-torque line, at 1.156 s" in status()
    type_into("motor_speed", "4000 rpm")
    assert "Within the ratings.</b> Motor 1 takes 84.0 %" in status()
    assert "84.73 N</b>, Coupler on Output" in shown(status())
    widget("go").click()
    assert previews("KinSynForces") == 1
    assert blade.Placement.Rotation.Angle > 0.1
    click("Ok")
    assert (previews("KinSynForces"), blade.Placement.Rotation.Angle) == (0, pytest.approx(0))
    assert not any("Touched" in obj.State for obj in document.Objects)

    force = document.Loads.GreatestJointForce
    assert (math.sqrt(4 * 3 * force / (math.pi * 140)), force / (4 * 5)) == pytest.approx((1.5, 4.2), abs=0.05)
    double_click(document.FourBar)
    switch_on(pin_diameter="5")
    click("Ok")
    assert (round(document.Loads.GreatestJointForce, 2), document.Loads.Verdict) == (84.74, "within ratings")


def test_a_spring_is_picked_in_the_view_and_bad_entries_are_named(document):
    bar = kinsyn.make_four_bar(plane="XZ", input_angle=90)
    obj = kinsyn.make_loads(bar, working_range=(90, 150), steps=12, masses={"Input": {"mass": 1, "centre": (9, 0, 0)}})
    double_click(obj)
    assert "See the warnings" in status()
    assert "Coupler (no material)" in widget("warnings").text()
    choose(widget("loads_add"), "Spring")
    widget("other_at", QtWidgets.QPushButton).click()
    FreeCADGui.Selection.addSelection(document.Name, bar.Name, "Input.Face1", 0, 7, 30)
    settle()
    type_into("at", "-50")
    type_into("stiffness", "2 kg")
    assert "expected a stiffness" in status()
    type_into("stiffness", "500 N/m")
    choose(widget("masses_add"), "Spread over its solids")
    choose(widget("masses").findChildren(QtWidgets.QComboBox)[-1], "Input")
    assert "two entries are for the same thing" in status()
    widget("masses_remove").click()
    choose(widget("hand_add"), "Hand")
    type_into("hand", "100")
    assert "Peak hand force" in status()
    click("Ok")
    assert "'other': 'Input', 'other_at': [30.0, 0.0, 0.0], 'length': 100.0, 'stiffness': 0.5" in last_call()
    assert obj.Visibility


@pytest.mark.portable
def test_a_machine_moves_by_sines_or_stops_and_cancel_leaves_nothing(document):
    machine = kinsyn.make_machine("linear-delta", payload_mass=1)
    before = document.Objects
    for button in ("Cancel", "Ok"):
        assert document.Objects == before
        press("Loads")
        choose(widget("sines_add"), "Sine on x")
        type_into("frequency", "2 Hz")
        choose(widget("drive", QtWidgets.QComboBox), "Stops")
        choose(widget("stops_add"), "Stop")
        type_into("stops", "1 in", 1)
        switch_on(motor_lead="8", motor_peak="0.001 N m")
        assert "Over its rating" in status()
        click(button)
    assert "'y': 25.4" in last_call()
    assert (document.Loads.Mechanism, document.Loads.Verdict, document.Loads.MotorPeak) == (machine, "exceeded", 1)
