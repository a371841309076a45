"""A panel's fields take expressions, through FreeCAD's own button and formula editor."""

import FreeCAD
import FreeCADGui
import pytest

import freecad_kinsyn as kinsyn
from driving import choose, click, console, double_click, panel, press, send_keys, status, type_into, wait_until, widget
from freecad_kinsyn.gui.qt import QtCore, QtGui, QtWidgets
from freecad_kinsyn.gui.transactions import undo_step

pytestmark = pytest.mark.portable


@pytest.fixture(autouse=True)
def sheet(document):
    made = document.addObject("Spreadsheet::Sheet", "Sheet")
    made.Label = "Jörg's sizes"
    for cell, text in {"A1": "=140 mm", "A2": "2", "A3": "=20 N"}.items():
        made.set(cell, text)
    document.recompute()
    return made


def field(name, index=0):
    return widget(name).findChildren(QtWidgets.QAbstractSpinBox)[index]


def shown(name, index=0):
    return field(name, index).property("rawValue")


def button_of(name, index=0):
    return field(name, index).findChild(QtWidgets.QLineEdit).findChild(QtWidgets.QLabel)


def editor():
    return panel().findChild(QtWidgets.QDialog)


def wait_for_editor_to_go():
    wait_until(lambda: editor() is None)


def bind(name, text, index=0):
    send_keys(field(name, index), "=")
    line = editor().findChild(QtWidgets.QWidget, "expression")
    line.setText(text) if isinstance(line, QtWidgets.QLineEdit) else line.setPlainText(text)
    editor().accept()
    wait_for_editor_to_go()


def send_mouse(target, *kinds):
    left, plain = QtCore.Qt.MouseButton.LeftButton, QtCore.Qt.KeyboardModifier.NoModifier
    for kind in kinds:
        QtWidgets.QApplication.sendEvent(target, QtGui.QMouseEvent(kind, QtCore.QPointF(3, 3), left, left, plain))


def discard(name):
    send_mouse(button_of(name), QtCore.QEvent.Type.MouseButtonPress, QtCore.QEvent.Type.MouseButtonRelease)
    buttons = editor().findChildren(QtWidgets.QPushButton)
    next(each for each in buttons if each.objectName() == "discardBtn" or "Reset" in each.text()).click()
    wait_for_editor_to_go()


def set_cell(sheet, cell, text):
    with undo_step(sheet.Document, "Edit cell"):
        sheet.set(cell, text)
        sheet.Document.recompute()


def last_macro():
    """Return what the console has shown since the last panel's OK."""
    lines = console().rpartition("import freecad_kinsyn as kinsyn\n")[2].splitlines()
    return [line.removeprefix(">>> ") for line in lines if line.startswith((">>> App.", ">>> kinsyn."))]


def replay(macro):
    for line in macro:
        FreeCADGui.doCommand(line)


def state(obj):
    document = obj.Document
    return obj.Proxy.values(obj), obj.ExpressionEngine, obj.State, document.UndoNames, document.RedoNames


def bound_four_bar(document):
    (made := kinsyn.make_four_bar(coupler=150, output=140)).setExpression("Output", "Sheet.A1")
    document.recompute()
    return made


def test_a_new_object_follows_a_cell_and_its_macro_does_the_same(document, sheet):
    press("FourBar")
    before = status()
    bind("coupler", r"<<Jörg\'s sizes>>.A1")
    bind("output", "Coupler - 10 mm")
    assert (document.FourBar.Output.Value, status() != before, document.UndoCount) == (130, True, 0)
    set_cell(sheet, "A1", "=141.23456 mm")
    wait_until(lambda: shown("output") == pytest.approx(131.23456, abs=0.01))
    click("Ok")
    made = state(document.FourBar)
    assert (document.FourBar.Output.Value, len(made[1])) == (pytest.approx(131.23456, abs=1e-12), 2)
    assert (made[2], document.UndoCount) == (["Up-to-date"], 2)
    macro = last_macro()
    document.undo()
    assert document.Objects == [sheet]
    replay(macro)
    assert state(document.FourBar)[:3] == made[:3]


@pytest.mark.parametrize("button", ["Ok", "Cancel"])
def test_expressions_are_added_changed_and_discarded_in_one_step_or_none(document, sheet, button):
    (four_bar := bound_four_bar(document)).setExpression("InputAngle", "30 deg")
    document.recompute()
    set_cell(sheet, "A2", "3")
    document.undo()
    before = state(four_bar)
    double_click(four_bar)
    bind("coupler", "Sheet.A1 * 1.1")
    bind("input_angle", "Sheet.A2 * 20")
    send_mouse(field("input_angle").findChild(QtWidgets.QLineEdit), QtCore.QEvent.Type.MouseButtonDblClick)
    discard("output")
    type_into("output", "125")
    assert (four_bar.Coupler.Value, four_bar.InputAngle.Value, four_bar.Output.Value) == pytest.approx((154, 40, 125))
    click(button)
    if button == "Ok":
        after, macro = state(four_bar), last_macro()
        assert after[1] == [("Coupler", "Sheet.A1 * 1.1"), ("InputAngle", "Sheet.A2 * 20")]
        assert (four_bar.Output.Value, document.UndoCount) == (125, 1)
        document.undo()
        assert state(four_bar)[:2] == before[:2]
        replay(macro)
        assert state(four_bar)[:2] == after[:2]
    else:
        assert state(four_bar) == before


def test_one_coordinate_is_bound_while_the_others_are_typed(document):
    (rus := kinsyn.make_rus(offset=(0, 0, 2))).setExpression("Offset.z", "Sheet.A2")
    rus.setExpression("RodLength", "CrankLength * 9")
    document.recompute()
    double_click(rus)
    assert (field("offset", 2).isReadOnly(), button_of("motors").isHidden()) == (True, True)
    bind("force", "Sheet.A3", index=2)  # FreeCAD would store 20000
    assert "Sheet.A3: this field holds a plain number of N, so divide the expression by (1 N)" in status()
    type_into("offset", "3")
    type_into("crank_length", "16")
    bind("offset", "-Offset.x", index=1)
    assert (tuple(rus.Offset), shown("rod_length"), widget("left_alone").isHidden()) == ((3, -3, 2), 144, True)
    bind("force", "Sheet.A3 / (1 N)", index=2)
    click("Ok")
    assert (tuple(rus.Offset), rus.RodLength.Value, rus.Force.z, len(rus.ExpressionEngine)) == ((3, -3, 2), 144, 20, 4)
    assert not any("RodLength" in line or "rod_length" in line for line in last_macro())


@pytest.mark.parametrize(
    ("make", "path", "text"),
    [
        (lambda: kinsyn.make_motion(kinsyn.make_four_bar()), "Speed", "30 deg/s"),
        (lambda: kinsyn.make_loads(kinsyn.make_four_bar(), motor_speed=1), "MotorSpeed", "30 deg/s"),
        (lambda: kinsyn.make_requirement(kinsyn.make_rus(), size=(1, 1, 1), backlash=1), "Backlash", "0.3 deg"),
        (kinsyn.make_linkage, "Input1", "30 deg"),
    ],
)
def test_a_panel_opens_on_an_expression_in_the_unit_that_the_mechanism_decides(document, make, path, text):
    (obj := make()).setExpression(path, text)
    document.recompute()
    double_click(obj)
    assert "expected" not in status()
    click("Ok")
    assert (panel(), getattr(obj, path)) == (None, float(text.split()[0]))


def test_the_ratings_units_follow_a_screw_whose_lead_is_bound(document):
    job = kinsyn.make_requirement(kinsyn.make_machine("Bench positioner"), size=(1, 1, 1))
    job.setExpression("MotorLead", "Sheet.A1 / 70")
    document.recompute()
    double_click(job)
    assert widget("use_motor_peak").text() == "Peak, N"
    widget("use_motor_lead").click()
    wait_until(lambda: job.UseMotorLead)
    assert widget("use_motor_peak").text() == "Peak, N mm"
    click("Cancel")


def test_what_could_not_be_typed_is_refused_from_an_expression(document, sheet):
    double_click(four_bar := kinsyn.make_four_bar())
    before = state(four_bar)[:3]
    bind("coupler", "Sheet.A1")
    for text, words in [("=3 kg", "expected a length"), ("-5", "got -5"), ("long", "expected a number"), ("", "A1")]:
        set_cell(sheet, "A1", text)
        wait_until(lambda words=words: words in status().partition(": ")[2])
        assert status().startswith("Coupler")
    click("Ok")
    click("Cancel")
    assert state(four_bar)[:3] == before


def test_a_new_expression_is_not_put_out_of_use(document):
    press("FourBar")
    bind("output", "Sheet.A1")
    choose(widget("type", QtWidgets.QComboBox), "slider-crank")
    assert "Output" in status()
    assert "discard it" in status()
    click("Cancel")


def test_a_row_that_is_no_property_has_no_button(document):
    press("Study")
    assert button_of("z_min").isHidden()
    click("Cancel")


def test_a_new_analysis_has_its_speed_and_its_count_bound(document):
    press("Motion")
    bind("speed", "Sheet.A2 * 15 deg / s")
    if FreeCAD.Version()[:2] == ["0", "20"]:
        assert button_of("steps").isHidden()
        type_into("steps", "20")
    else:
        bind("steps", "Sheet.A2 + 0.5")
        assert "expected a whole number" in status()
        bind("steps", "Sheet.A2 * 10")
    click("Ok")
    assert (document.Motion.Speed, document.Motion.Steps, document.FourBar.ExpressionEngine) == (30, 20, [])
    set_cell(document.Sheet, "A2", "3")
    assert document.Motion.Speed == 45


@pytest.mark.parametrize("is_new", [True, False])
def test_a_file_holds_no_previewed_expression_and_the_panel_goes_on(document, tmp_path, is_new):
    press("FourBar") if is_new else double_click(kinsyn.make_four_bar())
    bind("coupler", "Sheet.A1")
    send_keys(field("output"), "=")
    document.saveCopy(str(tmp_path / "copy.FCStd"))
    wait_for_editor_to_go()
    wait_until(field("coupler").isReadOnly)
    bind("output", "Coupler")
    click("Ok")
    assert (document.FourBar.Output.Value, len(document.FourBar.ExpressionEngine), document.UndoCount) == (140, 2, 1)
    copy = FreeCAD.openDocument(str(tmp_path / "copy.FCStd"))
    assert not any(obj.ExpressionEngine for obj in copy.Objects)


@pytest.mark.parametrize("button", ["Ok", "Cancel"])
def test_the_users_own_expressions_stay_beside_the_panels(document, button):
    double_click(four_bar := bound_four_bar(document))
    bind("coupler", "Sheet.A1")
    bind("input_angle", "20 deg")
    with undo_step(document, "Edit"):
        four_bar.setExpression("InputAngle", None)
        four_bar.setExpression("Output", "130")
        document.recompute()
    wait_until(lambda: shown("output") == 130 and four_bar.Coupler.Value == 140)
    click(button)
    expected = {"Output": "130"} | ({"Coupler": "Sheet.A1"} if button == "Ok" else {})
    assert (dict(four_bar.ExpressionEngine), four_bar.Coupler.Value) == (expected, 140 if button == "Ok" else 150)


def test_a_document_closes_under_an_open_editor(document):
    press("FourBar")
    send_keys(field("coupler"), "=")
    FreeCAD.closeDocument(document.Name)
    wait_until(lambda: panel() is None)


@pytest.mark.parametrize("path", ["", "FourBar.", "FourBar.Ground.Face1"])
def test_the_edited_machine_leaves_the_selection_and_the_users_objects_stay(document, sheet, path):
    part = document.addObject("App::Part", "Part")
    part.addObject(four_bar := kinsyn.make_four_bar())
    FreeCADGui.Selection.addSelection(document.Name, part.Name, path)
    FreeCADGui.Selection.addSelection(sheet)
    double_click(four_bar)
    assert FreeCADGui.Selection.getSelection() == [sheet]
    click("Cancel")
