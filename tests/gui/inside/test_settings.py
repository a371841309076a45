"""The preferences, and typing in other units."""

from functools import partial

import FreeCAD
import FreeCADGui
import pytest

import freecad_kinsyn as kinsyn
from driving import choose, click, last_call, press, set_unit_system, settle, type_into, wait_until, when_shown, widget
from freecad_kinsyn.gui.qt import QtCore, QtGui, QtWidgets
from freecad_kinsyn.jobs.locate import PREFERENCES
from native_assembly import with_assembly

pytestmark = pytest.mark.sweep


@pytest.fixture
def set_preferences():
    def through_the_dialog(**values):
        def fill_in(dialog):
            try:
                wait_until(find := partial(dialog.findChild, QtWidgets.QWidget, "KinSynPreferences"))
                for name, value in values.items():
                    editor = find().findChild(QtWidgets.QWidget, name).layout().itemAt(0).widget()
                    if isinstance(editor, QtWidgets.QComboBox):
                        choose(editor, value)
                    elif isinstance(editor, QtWidgets.QLineEdit):
                        editor.insert(value)
                    elif editor.isChecked() != value:
                        editor.click()
            finally:
                dialog.accept()

        when_shown(QtWidgets.QDialog, fill_in)
        FreeCADGui.showPreferences("KinSyn", 0)

    yield through_the_dialog
    FreeCAD.ParamGet(PREFERENCES).Clear()


def test_a_new_panel_takes_the_preferences_and_its_call_states_them(document, set_preferences):
    set_preferences(method="Traced", around_home=False, loci=False)
    press("Workspace")
    click("Ok")
    assert last_call() == "kinsyn.make_workspace(kinsyn.make_rus('Desktop servo'), method='Traced')"
    press("Planar")
    assert (widget("show_loci").isChecked(), widget("show_wrenches").isChecked()) == (False, True)
    click("Cancel")


@with_assembly
def test_the_assembly_workbenchs_page_does_not_take_the_place_of_ours(set_preferences):
    FreeCADGui.activateWorkbench("AssemblyWorkbench")
    set_preferences(method="Traced")
    assert FreeCAD.ParamGet(PREFERENCES).GetString("Method") == "Traced"


def test_legends_go_at_once(document, set_preferences):
    def extras():
        return loci.ViewObject.Proxy.switch.getChild(0).getNumChildren()

    loci = kinsyn.make_loci(kinsyn.make_planar(), sketches=False)
    before = extras()
    set_preferences(legends=False)
    assert extras() == before - 1


def test_a_wrong_path_to_freecad_is_named(document, set_preferences):
    set_preferences(program="/no/such/FreeCADCmd")
    with pytest.raises(kinsyn.JobError, match="in KinSyn's preferences: /no/such/FreeCADCmd is not a program"):
        kinsyn.make_workspace(kinsyn.make_rus())


@pytest.mark.parametrize(("typed", "millimetres"), [("0,75", 19.05), ("0,5 in", 12.7), ("20,5 mm", 20.5)])
def test_inches_are_typed_with_a_decimal_comma(typed, millimetres):
    window, before = FreeCADGui.getMainWindow(), QtCore.QLocale()
    try:
        set_unit_system(3)
        document = FreeCAD.newDocument()
        QtCore.QLocale.setDefault(QtCore.QLocale("de_DE"))
        window.setLocale(QtCore.QLocale())
        press("Rus")
        type_into("crank_length", typed)
        field = widget("crank_length", QtWidgets.QAbstractSpinBox)
        QtWidgets.QApplication.sendEvent(field, QtGui.QFocusEvent(QtCore.QEvent.Type.FocusOut))
        shown = field.property("rawValue")
        click("Ok")
    finally:
        set_unit_system(0)
        QtCore.QLocale.setDefault(before)
        window.setLocale(before)
        settle()
    assert document.Rus.CrankLength.Value == pytest.approx(millimetres)
    assert shown == pytest.approx(millimetres, abs=0.15)  # to a hundredth of an inch
    assert document.Rus.RodLength.Value == 140  # what was only shown is not rounded
