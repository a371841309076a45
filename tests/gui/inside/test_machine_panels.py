"""The one panel of the hexapods and deltas, the analyses on each, and Compare."""

import FreeCAD
import FreeCADGui
import pytest

import freecad_kinsyn as kinsyn
from driving import (
    choose,
    choose_type,
    click,
    double_click,
    last_call,
    press,
    previews,
    status,
    type_into,
    wait_for_preview,
    when_shown,
    widget,
)
from freecad_kinsyn.gui.qt import QtWidgets

pytestmark = pytest.mark.portable


def select(*objects):
    FreeCADGui.Selection.clearSelection()
    for obj in objects:
        FreeCADGui.Selection.addSelection(obj)


def test_choosing_a_type_starts_afresh_and_ends_in_one_call(document):
    press("Rus")
    choose_type("6-UPS, on telescopic legs")
    choose_type("Linear delta")
    type_into("delta_radius", "260")
    assert "Rod length: expected a leg that is longer than the 260 mm" in status()
    type_into("delta_radius", "110")
    widget("use_rod_end_swing").click()
    type_into("offset", "20")
    assert "Nearest limit: leg" in status()
    click("Ok")
    assert (
        last_call()
        == "kinsyn.make_machine('FLSUN Q5', delta_radius=110.0, rod_end_swing=25.0, offset=(20.0, 0.0, 0.0))"
    )
    assert (len(document.Objects), document.UndoCount) == (12, 1)


def test_a_design_file_that_is_not_picked_leaves_the_start_as_it_was(document):
    press("Rus")
    when_shown(QtWidgets.QFileDialog, lambda dialog: dialog.reject())
    choose(widget("start"), "Design file…")
    assert widget("start").currentText() == "Desktop servo"
    click("Cancel")


@pytest.mark.parametrize(
    ("name", "value"), [("Moog", "900"), ("FirePick", "20"), ("Long rods", "65"), ("3-RPS", "260")]
)
def test_any_machine_is_driven_by_its_motors(document, name, value):
    double_click(machine := kinsyn.make_machine(name))
    choose(widget("driven_by", QtWidgets.QComboBox), "Motors")
    type_into("motors", value)
    assert "Position, mm" in status()
    click("Ok")
    assert machine.Proxy.INPUTS.read(machine)[0] == pytest.approx(float(value))


@pytest.mark.parametrize("command", ["Workspace", "Sections", "VertexSpaces", "DataSheet", "Trajectory"])
def test_a_deltas_analyses_have_no_angles(document, command):
    kinsyn.make_machine("FLSUN Q5")
    if command in ("Workspace", "Sections", "VertexSpaces"):
        kinsyn.make_machine("3-RPS")  # it is newer, but has no workspace
    press(command)
    wait_for_preview()
    assert widget("roll") is None or widget("roll").isHidden()
    click("Ok")
    assert document.Objects[-1].Mechanism.Label == "FLSUN Q5"


@pytest.mark.parametrize(("name", "last"), [("FLSUN Q5", "Volume\ncm³"), ("3-RPS", "Tilt")])
def test_a_study_has_the_numbers_and_the_measures_of_its_machine(document, name, last):
    kinsyn.make_machine(name)
    press("Study")
    widget("first", QtWidgets.QSpinBox).setValue(2)
    choose(widget("second", QtWidgets.QComboBox), "Nothing else")
    widget("run").click()
    table = widget("variants")
    assert (table.columnCount(), table.horizontalHeaderItem(1).text()) == (2, last)
    table.selectRow(1)
    click("Ok")
    assert ("rod_length=258.0" if name == "FLSUN Q5" else "platform_radius=120.0") in last_call()


def test_compare_takes_the_selected_machines_in_their_order(document):
    struts, _, printer = map(kinsyn.make_machine, ("Bench positioner", "FirePick", "FLSUN Q5"))
    select(printer, struts)
    press("Comparison")
    wait_for_preview()
    text = widget("details").text()
    assert (text.index("1 FLSUN Q5") < text.index("2 Bench positioner"), "170.00" in text, previews()) == (
        True,
        True,
        1,
    )
    click("Ok")
    assert (document.Comparison.Mechanism, document.Comparison.Others) == (printer, [struts])
    assert len({tuple(each[:3]) for each in document.Comparison.ViewObject.DiffuseColor}) == 2


def test_compare_refuses_a_selection_that_it_cannot_use(document):
    machine, linkage, messages = kinsyn.make_machine("Moog"), kinsyn.make_four_bar(), []
    for objects in ([machine], [machine, linkage]):
        select(*objects)
        when_shown(QtWidgets.QMessageBox, lambda box: (messages.append(box.text()), box.accept()))
        press("Comparison")
    assert ["two or more" in messages[0], "Crank-rocker is none" in messages[1]] == [True, True]
    assert not FreeCAD.ActiveDocument.getObject("Comparison")
