import os

import FreeCAD
import pytest

import freecad_kinsyn as kinsyn
from driving import (
    choose,
    click,
    double_click,
    last_call,
    panel,
    pick_file,
    press,
    previews,
    settle,
    status,
    type_into,
    wait_until,
    when_shown,
    widget,
)
from freecad_kinsyn.core.model.limits import Cause
from freecad_kinsyn.files.colours import cause_colour
from freecad_kinsyn.gui.qt import QtWidgets
from machines import QUICK_VOLUME, ROOT

pytestmark = pytest.mark.sweep


def has_children():
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:
        return False
    return True


def test_ok_at_once_gives_a_mechanism_in_one_undo_step():
    press("Rus")
    click("Ok")
    document = FreeCAD.ActiveDocument
    assert (len(document.Objects), document.UndoCount, panel()) == (21, 1, None)
    assert document.Rus.ViewObject.getBoundingBox().ZLength > 140
    document.undo()
    assert document.Objects == []
    document.redo()
    settle()
    assert document.Rus.ViewObject.getBoundingBox().ZLength > 140
    assert kinsyn.edit(document.Rus, tilt=2).MotorAngles[0] != 0


def test_edits_preview_live_and_end_in_one_call_that_replays():
    press("Rus")
    choose(widget("start"), "Simulator")
    type_into("crank_length", "8 in")
    widget("pitch", QtWidgets.QSlider).setValue(5)
    type_into("offset", "-20", index=2)
    previewed = FreeCAD.ActiveDocument.Rus.MotorAngles
    assert f"{previewed[3]:.2f}°" in status()
    click("Ok")
    line = last_call()
    assert line == "kinsyn.make_rus('Simulator', crank_length=203.2, offset=(0.0, 0.0, -20.0), pitch=5.0)"
    assert FreeCAD.ActiveDocument.Rus.MotorAngles == previewed == eval(line).MotorAngles


def test_an_unreachable_pose_names_the_leg_and_ok_waits_for_a_good_one():
    press("Rus")
    type_into("pitch", "30")
    assert "out of reach: leg" in status()
    click("Ok")
    widget("go_home").click()
    assert "Motor angles" in status()
    click("Cancel")
    assert (FreeCAD.ActiveDocument.Objects, FreeCAD.ActiveDocument.UndoCount) == ([], 0)


def test_the_leg_table_starts_from_the_layout_and_takes_decimal_commas():
    press("Rus")
    type_into("rod_length", "130")
    choose(widget("definition", QtWidgets.QComboBox), "Per leg")
    table = widget("legs")
    table.item(10, 2).setText("long")
    settle()
    assert "expected a number, got 'long'" in status()
    table.item(10, 2).setText("131,5")
    settle()
    click("Ok")
    rus = FreeCAD.ActiveDocument.Rus
    assert rus.RodLengths == [130, 130, 131.5, 130, 130, 130]
    assert [angle == 0 for angle in rus.MotorAngles] == [True, True, False, True, True, True]


def test_the_panel_starts_from_a_design_file_and_sets_its_details():
    press("Rus")
    pick_file(path := ROOT / "examples/bonev.json")
    choose(widget("start"), "Design file…")
    type_into("tool_point", "10", index=2)
    widget("use_rod_diameter").click()
    type_into("rod_diameter", "8")
    click("Ok")
    rus = FreeCAD.ActiveDocument.Rus
    design = kinsyn.design_of(rus)
    assert (design.legs, design.name, design.tool_point) == (kinsyn.read_design(path).legs, "Bonev 6-RUS", (0, 0, 10))
    assert (rus.UseRodDiameter, rus.RodDiameter.Value) == (True, 8)


def test_double_click_edits_again_and_cancel_leaves_all_as_it_was(document):
    rus = kinsyn.make_rus()
    rus.setExpression("RodLength", "140 mm")
    workspace = kinsyn.make_workspace(rus, z_min=0, method="traced")
    volume, steps = workspace.Shape.Volume, document.UndoCount
    double_click(rus)
    assert widget("rod_length", QtWidgets.QAbstractSpinBox).isReadOnly()
    type_into("crank_length", "20")
    assert (rus.CrankLengths[0], workspace.Shape.isNull()) == (20, True)
    click("Cancel")
    assert (rus.CrankLengths[0], workspace.Shape.Volume, document.UndoCount) == (15, volume, steps)
    assert not document.mustExecute()

    double_click(rus)
    type_into("crank_length", "20")
    click("Ok")
    assert (rus.BaseRadius.Value, document.UndoCount, len(rus.ExpressionEngine)) == (76.995, steps + 1, 1)
    assert workspace.Shape.Volume > 2 * volume


def test_the_workspace_previews_then_makes_its_solid(document):
    kinsyn.make_rus(azimuth=30, tilt=8, torsion=5)
    press("Workspace")
    wait_until(lambda: "Preview: 47" in status())
    assert previews() == 1
    assert "Stretched" in widget("details").text()
    widget("use_z_min").click()
    type_into("tilt", "60")
    wait_until(lambda: "empty" in status())
    assert previews() == 0
    type_into("tilt", "8")
    click("Ok")
    assert (document.Workspace.MadeBy, previews(), panel()) == ("boolean", 0, None)
    assert document.Workspace.Shape.Volume == pytest.approx(QUICK_VOLUME, rel=3e-4)


def test_cancel_stops_the_child_and_returns_to_the_panel(document):
    kinsyn.make_rus("Simulator")
    before, running = (len(document.Objects), document.UndoCount), []

    def cancel(box):
        running.append(has_children())
        box.button(QtWidgets.QMessageBox.StandardButton.Cancel).click()

    press("Workspace")
    when_shown(QtWidgets.QMessageBox, cancel)
    click("Ok")
    assert "cancelled" in status()
    assert (running, has_children()) == ([True], False)
    click("Cancel")
    assert (len(document.Objects), document.UndoCount) == before


def test_vertex_spaces_bring_their_own_mechanism_and_have_a_colour_for_each_leg():
    press("VertexSpaces")
    widget("legs").findChildren(QtWidgets.QCheckBox)[3].click()
    click("Ok")
    spaces = FreeCAD.ActiveDocument.VertexSpaces
    assert (spaces.Legs, spaces.Mechanism.Label, spaces.Document.UndoCount) == ([1, 4], "Desktop servo", 1)
    causes = list(map(Cause.named, spaces.FaceLimits))
    assert {cause.leg for cause in causes} == {1, 4}
    for colour, cause in zip(spaces.ViewObject.DiffuseColor, causes, strict=True):
        assert colour[:3] == pytest.approx(cause_colour(cause), abs=0.005)


def test_a_preview_leaves_nothing_even_with_undo_turned_off(document):
    document.UndoMode = 0
    mode = document.UndoMode  # FreeCAD 26.3 keeps undo on
    press("Rus")
    click("Ok")
    double_click(document.Rus)
    choose(widget("start"), "Hexa")
    choose(widget("start"), "This design")
    assert document.Rus.CrankLengths[0] == 15
    type_into("crank_length", "20")
    click("Cancel")
    assert (len(document.Objects), document.Rus.CrankLength.Value, document.UndoMode) == (21, 15, mode)


@pytest.mark.parametrize("interruption", ["undo", "close"])
def test_a_panel_closes_if_its_preview_is_taken_away(document, interruption):
    press("Rus")
    click("Ok")
    press("Workspace")
    wait_until(lambda: "Preview" in status())
    document.undo() if interruption == "undo" else FreeCAD.closeDocument(document.Name)
    settle()
    assert panel() is None


@pytest.mark.parametrize("interruption", ["undo", "close"])
def test_it_closes_while_another_document_is_active(document, interruption):
    press("FourBar")
    click("Ok")
    double_click(document.FourBar)
    FreeCAD.newDocument()
    document.undo() if interruption == "undo" else FreeCAD.closeDocument(document.Name)
    settle()
    assert panel() is None
