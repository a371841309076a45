"""Collisions, requirements, sizing and the usable workspace in the window."""

import FreeCAD
import FreeCADGui
import pytest

import freecad_kinsyn as kinsyn
from driving import (
    click,
    double_click,
    drag,
    last_call,
    press,
    previews,
    settle,
    status,
    type_into,
    wait_for_preview,
    wait_until,
    when_shown,
    widget,
)
from freecad_kinsyn.gui.qt import QtWidgets

pytestmark = pytest.mark.portable


def test_a_collision_is_named_in_the_panel_and_marked_in_the_view(document):
    press("Rus")
    type_into("crank_length", "29")
    assert "Collision of " in status()
    assert document.Rus.ViewObject.Proxy.marks.getNumChildren() == 1
    type_into("crank_length", "15")
    assert "Collision" not in status()
    assert document.Rus.ViewObject.Proxy.marks.getNumChildren() == 0
    click("Cancel")


@pytest.mark.parametrize(
    ("command", "keyword"), [("DataSheet", "stop_at_collisions"), ("Trajectory", "flag_collisions")]
)
def test_the_panels_count_collisions(document, command, keyword):
    kinsyn.make_rus(crank_length=29)
    press(command)
    shown = widget("details").text() if command == "DataSheet" else widget("flags").item(0).text()
    assert "collision of " in shown
    click("Ok")
    assert f"{keyword}=True" in last_call()


def test_a_requirement_is_estimated_then_proved_and_its_worst_pose_is_only_shown(document):
    moog, seen = kinsyn.make_machine("Moog"), set()
    press("Requirement")
    wait_for_preview()
    type_into("size", "700")
    wait_until(lambda: seen.add(status()) or "Not met" in status())
    assert any("Sampled estimate" in each for each in seen)
    assert "Stroke" in widget("details").text()
    widget("go_to_worst").click()
    assert abs(moog.Offset.x) == pytest.approx(350)
    click("Ok")
    assert (document.Requirement.Verdict, moog.Offset.Length, previews("KinSynDragger")) == ("not met", 0, 0)
    assert "size=(700.0, " in last_call()


def test_a_face_of_the_region_is_dragged_through_the_platform_that_hides_it(document):
    job = kinsyn.make_requirement(moog := kinsyn.make_machine("Moog"), size=(200, 200, 50))
    double_click(job)
    wait_for_preview()
    (view := FreeCADGui.ActiveDocument.ActiveView).setCameraOrientation(FreeCAD.Rotation().Q)
    view.fitAll()
    settle(1)
    drag(start := 100 + 0.015 * kinsyn.design_of(moog).size + 0j, start + 60)
    click("Ok")
    assert (job.Size.x, job.Centre.x, job.Size.y) == (pytest.approx(260, abs=12), pytest.approx(30, abs=6), 200)


def test_a_selected_solid_gives_the_region(document):
    kinsyn.make_machine("FLSUN Q5")
    (solid := document.addObject("Part::Cylinder", "Print")).Placement.Base = FreeCAD.Vector(0, 0, 50)
    document.recompute()
    FreeCADGui.Selection.addSelection(solid)
    press("Requirement")
    wait_for_preview()
    click("Ok")
    assert "source=App.ActiveDocument.getObject('Print')" in last_call()
    assert document.Requirement.Shape.Volume == pytest.approx(solid.Shape.Volume)


def test_sizing_can_be_cancelled_and_leaves_a_bound_dimension_alone(document):
    delta = kinsyn.make_machine("FLSUN Q5")
    delta.setExpression("DeltaRadius", "100 mm")
    kinsyn.make_requirement(delta, diameter=150, height=60)
    press("Sizing")
    assert not widget("vary_delta_radius").isEnabled()
    when_shown(QtWidgets.QMessageBox, lambda box: box.reject())
    widget("run").click()
    assert "cancelled" in status()
    click("Cancel")
    assert delta.RodLength.Value == 215


def test_the_workspace_panel_says_how_much_is_not_usable_and_previews_the_rest(document):
    kinsyn.make_machine("FirePick")
    press("Workspace")
    wait_until(lambda: "is not usable" in status())
    widget("usable", QtWidgets.QCheckBox).click()
    wait_until(lambda: "lies inside" in status())
    assert "Type 2" in widget("details").text() or "Collision" in widget("details").text()
    click("Cancel")


def test_a_planar_manipulator_is_sized_and_goes_to_the_middle_of_its_requirement(document):
    struts = kinsyn.make_planar("3-R[P]R")
    job = kinsyn.make_requirement(struts, size=(110, 110, 0), centre=(10, 0, 0), yaw_range=(-20, 20))
    assert job.Verdict == "not met"
    press("Sizing")
    widget("run").click()
    wait_until(lambda: "OK applies this design" in status())
    click("Ok")
    assert (job.Verdict, tuple(struts.Position)) == ("met", (10, 0, 0))
    assert "leg1_base=" in last_call()


def test_a_size_that_is_not_set_shows_what_the_part_has_and_keeps_it_when_switched_on(document):
    double_click(rig := kinsyn.make_rus("Hexa"))
    volumes = [link.Shape.Volume for link in rig.Group]
    for keyword in ("rod_diameter", "crank_diameter", "motor_diameter", "motor_length", "platform_margin"):
        widget(f"use_{keyword}").click()
    click("Ok")
    assert "motor_diameter=" in last_call()
    assert [link.Shape.Volume for link in rig.Group] == pytest.approx(volumes, rel=0.002)
