import FreeCAD
import FreeCADGui
import Part
import pytest

import freecad_kinsyn as kinsyn
from driving import (
    choose,
    click,
    double_click,
    last_call,
    pick_file,
    press,
    previews,
    settle,
    status,
    type_into,
    wait_until,
    widget,
)
from freecad_kinsyn.core.families.four_bar.types import TYPES
from freecad_kinsyn.gui.qt import QtWidgets
from freecad_kinsyn.gui.words import tr_field


def _box(name):
    return widget(name, QtWidgets.QComboBox)


@pytest.mark.portable
def test_every_type_can_be_chosen_and_ok_makes_what_was_shown(document):
    press("FourBar")
    assert "Grashof crank-rocker" in widget("details").text()
    for kind in (*TYPES, "slider-crank"):
        choose(_box("type"), tr_field(kind))
        assert document.FourBar.Type == kind
        assert (status().startswith("Output"), previews()) == (True, 1)
    choose(_box("driver"), "slider")
    assert (widget("input_position").isHidden(), widget("input_angle").isHidden(), "Output" in status()) == (
        False,
        True,
        True,
    )
    shown = document.FourBar.OutputValue
    click("Ok")
    assert (document.FourBar.OutputValue, previews(), document.UndoCount) == (shown, 0, 1)


def test_lengths_that_cannot_close_are_explained_and_ok_waits(document):
    press("FourBar")
    type_into("coupler", "900 mm")
    click("Ok")
    assert "expected less than the other three links" in status()
    choose(widget("start"), "Hoeken")
    click("Ok")
    assert last_call() == "kinsyn.make_four_bar('Hoeken')"


def test_a_selected_sketch_is_the_start(document):
    sketch, corners = document.addObject("Sketcher::SketchObject", "Idea"), [(5, 5), (165, 25), (150, 120), (20, 50)]
    for k in range(4):
        sketch.addGeometry(Part.LineSegment(FreeCAD.Vector(*corners[k]), FreeCAD.Vector(*corners[(k + 1) % 4])))
    document.recompute()
    FreeCADGui.Selection.addSelection(sketch)
    press("FourBar")
    click("Ok")
    assert last_call() == "kinsyn.make_four_bar(App.ActiveDocument.getObject('Idea'))"
    assert tuple(document.Coupler.getGlobalPlacement().Base) == pytest.approx((20, 50, 0))


def test_the_motion_plays_both_ways_without_rebuilding_and_exports(document, tmp_path):
    mechanism = kinsyn.make_four_bar(input_angle=180)
    solid = document.Coupler.Shape
    press("Motion")
    widget("centres").click()
    widget("play").click()
    wait_until(lambda: mechanism.InputAngle.Value > 190)
    widget("reverse").click()
    wait_until(lambda: mechanism.InputAngle.Value < 175)
    widget("play").click()
    widget("place").setValue(900)
    assert (mechanism.InputAngle.Value, previews(), document.Coupler.Shape.isPartner(solid)) == (
        pytest.approx(90),
        1,
        True,
    )
    pick_file(path := tmp_path / "motion.gif")
    widget("export").click()
    widget("sheet").click()
    click("Ok")
    assert last_call().startswith("kinsyn.make_spreadsheet(kinsyn.make_motion(")
    assert (path.exists(), mechanism.InputAngle.Value, previews(), document.Table.get("B362")) == (True, 180, 0, 360)


def test_a_rocker_turns_back_at_its_limit(document):
    mechanism = kinsyn.make_four_bar("Watt", input_angle=45)
    double_click(kinsyn.make_motion(mechanism))
    widget("play").click()
    wait_until(lambda: mechanism.InputAngle.Value < 30)
    click("Cancel")
    assert mechanism.InputAngle.Value == 45


def test_coupler_points_are_typed_as_people_write_them(document):
    press("CouplerCurves")
    text = widget("points", QtWidgets.QPlainTextEdit)
    text.setPlainText("75 x")
    settle()
    assert "expected a number, got 'x'" in status()
    text.setPlainText("75 60\n(1.5, 2)\n\n1,5; 2,5\n3,4")
    click("Ok")
    assert [tuple(each)[:2] for each in document.CouplerCurves.Points] == [(75, 60), (1.5, 2), (1.5, 2.5), (3, 4)]


def test_the_open_chain_keeps_its_pose_when_it_is_driven_the_other_way(document):
    press("OpenChain")
    type_into("elbow", "40")
    choose(_box("driven_by"), "Pose")
    click("Ok")
    assert (document.OpenChain.DrivenBy, document.OpenChain.Elbow.Value) == ("Pose", pytest.approx(40))


def test_a_crank_swings_within_its_working_range(document):
    bar = kinsyn.make_four_bar(input_angle=300)
    press("Motion")
    widget("use_working_range").click()
    type_into("working_range", "20", 1)
    type_into("working_range", "-10", 0)
    assert "Working range" in widget("details").text()
    widget("play").click()
    seen = []
    wait_until(lambda: seen.append(bar.InputAngle.Value) or (max(seen) > 15 and seen[-1] < 0))
    assert -10.001 < min(seen) < max(seen) < 20.001
    click("Ok")
    assert (document.Motion.WorkingRange, bar.InputAngle.Value) == ([-10, 20], 300)
