"""What the user does to the document while a panel previews in it."""

import FreeCAD
import FreeCADGui
import numpy as np
import pytest

import freecad_kinsyn as kinsyn
from driving import (
    choose,
    click,
    double_click,
    last_call,
    open_property,
    panel,
    press,
    send_keys,
    set_property,
    settle,
    status,
    type_into,
    wait_until,
    widget,
)
from freecad_kinsyn.gui.qt import QtWidgets
from freecad_kinsyn.gui.transactions import is_recording, undo_step

pytestmark = pytest.mark.portable

either_button = pytest.mark.parametrize("button", ["Ok", "Cancel"])


def names(document):
    return [obj.Name for obj in document.Objects]


def look_of(mechanism):
    """Return the inputs and results of a four-bar, and where its solids are."""
    solids = [(link.Shape.Volume, *link.Placement.Base) for link in mechanism.Group if not link.Shape.isNull()]
    return np.round([mechanism.Coupler.Value, mechanism.OutputValue, *np.ravel(solids)], 6).tolist()


def set_cell(sheet, text):
    with undo_step(sheet.Document, "Edit cell"):
        sheet.set("A1", text)
        sheet.Document.recompute()
    settle(0.15)


@pytest.fixture
def sheet(document):
    made = document.addObject("Spreadsheet::Sheet", "Sheet")
    made.set("A1", "120")
    document.recompute()
    return made


@pytest.fixture
def four_bar(document, sheet):
    """One whose output link is as long as the spreadsheet says."""
    made = kinsyn.make_four_bar(coupler=150)
    made.setExpression("Output", "Sheet.A1")
    document.recompute()
    return made


@either_button
def test_edits_of_other_objects_and_documents_stay_and_can_be_undone(document, sheet, button):
    box, other = document.addObject("Part::Box", "Box"), FreeCAD.newDocument()
    far = other.addObject("Part::Box", "Box")
    FreeCAD.setActiveDocument(document.Name)
    press("FourBar")
    set_property(box, "Length", "25")
    set_cell(sheet, "7")
    FreeCAD.setActiveDocument(other.Name)
    set_property(far, "Length", "35")
    FreeCAD.setActiveDocument(document.Name)
    steps = document.UndoCount
    click(button)
    assert (box.Length.Value, far.Length.Value, sheet.A1, is_recording(document)) == (25, 35, 7, False)
    assert (len(document.Objects), document.UndoCount) == ((9, steps + 1) if button == "Ok" else (2, steps))
    other.undo()
    while document.UndoCount:
        document.undo()
        assert names(document) == ["Sheet", "Box"]
    assert (box.Length.Value, far.Length.Value, sheet.getContents("A1")) == (10, 10, "120")


def test_no_undo_step_holds_the_preview_of_an_object_that_the_user_edits(document, sheet, four_bar):
    first = look_of(four_bar)
    double_click(four_bar)
    type_into("coupler", "160")
    type_into("input_angle", "40")
    set_cell(sheet, "125")
    assert (four_bar.Coupler.Value, widget("output", QtWidgets.QAbstractSpinBox).property("rawValue")) == (160, 125)
    set_property(four_bar, "Coupler", "155")
    click("Ok")
    assert (four_bar.Coupler.Value, four_bar.Output.Value, document.mustExecute()) == (155, 125, False)
    assert last_call() == "kinsyn.edit(App.ActiveDocument.getObject('FourBar'), input_angle=40.0)"
    document.undo()
    third = look_of(four_bar)
    document.undo()
    second = look_of(four_bar)
    document.undo()
    assert (look_of(four_bar), document.UndoCount) == (first, 0)
    assert look_of(kinsyn.make_four_bar(coupler=150, output=125)) == second
    assert look_of(kinsyn.make_four_bar(coupler=155, output=125)) == third


@either_button
def test_edits_of_a_new_objects_preview_go_to_the_object_that_ok_makes(document, sheet, button):
    press("FourBar")
    set_property(document.FourBar, "Coupler", "155")
    with undo_step(document, "Edit"):
        document.FourBar.setExpression("Output", "Sheet.A1")
        document.FourBar.Placement.Base = (5, 0, 0)
        document.Ground.ViewObject.Transparency = 40
        document.recompute()
    settle(0.15)
    set_cell(sheet, "125")
    assert (document.FourBar.Output.Value, widget("output", QtWidgets.QAbstractSpinBox).isReadOnly()) == (125, True)
    click(button)
    if button == "Ok":
        made = document.FourBar
        assert (made.Coupler.Value, made.Output.Value, made.ExpressionEngine) == (155, 125, [("Output", "Sheet.A1")])
        assert (made.Placement.Base.x, document.Ground.ViewObject.Transparency) == (5, 40)
        document.undo()
    assert (names(document), document.UndoNames) == (["Sheet"], ["Edit cell"])
    document.undo()
    document.redo()
    assert (names(document), sheet.getContents("A1")) == (["Sheet"], "125")


def test_a_new_analysis_follows_the_spreadsheet_and_gives_its_mechanism_back(document, sheet, four_bar):
    document.addObject("App::Part", "Machine").addObject(four_bar)
    document.recompute()
    before, angle = names(document), four_bar.InputAngle.Value
    press("Motion")
    widget("place").setValue(900)
    toggles = document.Motion.Toggles
    set_cell(sheet, "125")
    assert document.Motion.Toggles != toggles
    widget("place").setValue(900)
    assert four_bar.InputAngle.Value != angle
    click("Cancel")
    assert (names(document), four_bar.InputAngle.Value, document.mustExecute()) == (before, angle, False)
    document.undo()
    assert (names(document), four_bar.InputAngle.Value, document.UndoCount) == (before, angle, 0)


def test_playing_waits_for_the_property_editor(document, four_bar):
    box, angle = document.addObject("Part::Box", "Box"), four_bar.InputAngle.Value
    press("Motion")
    widget("play").click()
    wait_until(lambda: four_bar.InputAngle.Value != angle)
    (field := open_property(box, "Length")).selectAll()
    settle(0.15)
    send_keys(field, "25\r")
    click("Cancel")
    document.undo()
    assert (box.Length.Value, four_bar.InputAngle.Value, document.UndoCount) == (10, angle, 0)


@pytest.mark.parametrize(("command", "how"), [("Motion", "undo"), (None, "delete")])
def test_a_mechanism_that_is_taken_from_under_a_panel_comes_back_as_it_was(document, command, how):
    with undo_step(document, "Make"):
        mechanism = kinsyn.make_four_bar()
    before, first = names(document), look_of(mechanism)
    if command:
        press(command)
        widget("place").setValue(900)
    else:
        double_click(mechanism)
        type_into("coupler", "160")
    FreeCADGui.Selection.clearSelection()
    if how == "undo":
        document.undo()
    else:
        with undo_step(document, "Delete"):
            for name in reversed(before):
                document.removeObject(name)
    settle()
    assert (panel(), names(document)) == (None, [])
    document.redo() if how == "undo" else document.undo()
    assert (sorted(names(document)), look_of(document.FourBar)) == (sorted(before), first)


def test_deleting_a_new_objects_preview_cancels_it(document):
    press("FourBar")
    FreeCADGui.Selection.addSelection(document.FourBar)
    FreeCADGui.runCommand("Std_Delete")
    settle()
    assert (panel(), names(document), document.UndoCount, document.RedoCount) == (None, [], 0, 0)


def test_a_file_holds_no_preview_and_the_panel_goes_on(document, four_bar, tmp_path):
    before, angle = names(document), four_bar.InputAngle.Value
    press("Motion")
    type_into("speed", "30")
    widget("place").setValue(900)
    document.saveCopy(str(tmp_path / "copy.FCStd"))
    click("Ok")
    assert (document.Motion.Speed, document.UndoCount) == (30, 1)
    copy = FreeCAD.openDocument(str(tmp_path / "copy.FCStd"))
    assert (names(copy), copy.FourBar.InputAngle.Value) == (before, angle)


def test_cancel_gives_a_follower_its_own_colour_back(document):
    curves = kinsyn.make_coupler_curves(mechanism := kinsyn.make_four_bar())
    curves.ViewObject.LineColor = (0.0, 1.0, 0.0)
    colours, length = curves.ViewObject.LineColorArray, curves.Shape.Length
    double_click(curves)
    widget("points", QtWidgets.QPlainTextEdit).setPlainText("10 20")
    settle()
    click("Cancel")
    assert (curves.ViewObject.LineColorArray, curves.Shape.Length) == (colours, length)
    assert (curves.State, mechanism.State) == (["Up-to-date"], ["Up-to-date"])


def test_a_step_that_changes_a_preview_and_a_real_object_can_still_be_undone(document):
    box = document.addObject("Part::Box", "Box")
    press("FourBar")
    with undo_step(document, "Move both"):
        box.Placement.Base = document.FourBar.Placement.Base = (5, 0, 0)
    click("Cancel")
    assert (names(document), box.Placement.Base.x) == (["Box"], 5)
    while document.UndoCount:
        document.undo()
    assert box.Placement.Base.x == 0


def test_a_preset_leaves_a_bound_length_and_says_so(document, four_bar):
    double_click(four_bar)
    choose(widget("start"), "Hoeken")
    assert "expression sets it: Output" in widget("left_alone").text()
    choose(widget("type", QtWidgets.QComboBox), "slider-crank")
    assert "would override the expression that sets Output" in status()
    choose(widget("start"), "This design")
    click("Ok")
    assert (four_bar.Output.Value, four_bar.ExpressionEngine) == (120, [("Output", "Sheet.A1")])


def test_home_and_a_studys_row_leave_what_is_bound(document):
    rus = kinsyn.make_rus(torsion=3)
    rus.setExpression("CrankLength", "15 mm")
    rus.setExpression("Offset.z", "2 mm")
    document.recompute()
    expressions = rus.ExpressionEngine
    double_click(rus)
    widget("go_home").click()
    click("Ok")
    assert (rus.Torsion.Value, rus.Offset.z, rus.ExpressionEngine) == (0, 2, expressions)

    press("Study")
    click("Cancel")
    assert (is_recording(document), document.UndoCount) == (False, 1)
    press("Study")
    widget("first", QtWidgets.QSpinBox).setValue(2)
    choose(widget("second", QtWidgets.QComboBox), "Nothing else")
    widget("run").click()
    widget("variants").selectRow(1)
    assert "differs from the chosen row" in status()
    assert "Crank length" in widget("left_alone").text()
    set_property(rus, "Rod Length", "141")
    wait_until(lambda: widget("variants").rowCount() == 0)  # its figures were those of other rods
    click("Ok")
    assert (rus.CrankLengths[0], rus.RodLengths[0], rus.ExpressionEngine) == (15, 141, expressions)


def test_a_bound_input_is_not_played(document):
    (mechanism := kinsyn.make_four_bar()).setExpression("InputAngle", "30 deg")
    document.recompute()
    press("Motion")
    widget("place").setValue(900)
    assert (mechanism.InputAngle.Value, "an expression sets its input" in status()) == (30, True)
    click("Cancel")


def test_playing_a_trajectory_leaves_a_bound_offset(document):
    (rus := kinsyn.make_rus()).setExpression("Offset.z", "2 mm")
    document.recompute()
    press("Trajectory")
    widget("place").setValue(300)
    assert (tuple(rus.Offset), "an expression sets it" in widget("left_alone").text()) == ((0, 0, 2), True)
    click("Cancel")


def test_editing_a_row_says_that_the_spreadsheet_is_no_longer_followed(document):
    sheet = document.addObject("Spreadsheet::Sheet", "Pairs")
    for row, cells in enumerate([("input", "output"), (30, 50), (60, 72), (90, 95)], start=1):
        for column, cell in zip("AB", cells, strict=True):
            sheet.set(f"{column}{row}", str(cell))
    document.recompute()
    double_click(generator := kinsyn.make_function_generator([sheet]))
    widget("add").click()
    assert "no longer follows Pairs" in widget("left_alone").text()
    click("Cancel")
    assert generator.Sources == [sheet]


def test_a_preview_that_is_taken_back_is_no_edit_of_the_users(document):
    double_click(rus := kinsyn.make_rus())
    type_into("pitch", "3")
    click("Cancel")
    assert not rus.Proxy._edits.names  # each would be warned of as having no effect
