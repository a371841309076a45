"""What is typed into a panel arrives whole: its digits and its unit."""

import pytest

import freecad_kinsyn as kinsyn
from driving import choose, click, double_click, last_call, panel, press, settle, status, type_into, widget
from freecad_kinsyn.gui.qt import QtCore, QtGui, QtWidgets


def leave(name):
    field = widget(name, QtWidgets.QAbstractSpinBox)
    QtWidgets.QApplication.sendEvent(field, QtGui.QFocusEvent(QtCore.QEvent.Type.FocusOut))
    settle(0.1)
    return field.text()


def claims(target, key, text, modifiers=QtCore.Qt.KeyboardModifier.NoModifier):
    """Ask a widget, as Qt does before it looks for a shortcut, whether it wants a key for itself."""
    event = QtGui.QKeyEvent(QtCore.QEvent.Type.ShortcutOverride, key, modifiers, text)
    event.ignore()
    QtWidgets.QApplication.sendEvent(target, event)
    return event.isAccepted()


def test_tables_and_lists_keep_digits_and_delete_from_the_shortcuts(document):
    press("Synthesis")
    keys, tables = QtCore.Qt.Key, panel().findChildren(QtWidgets.QTableWidget)
    for target in [*tables, widget("start")]:
        target.setFocus()
        assert claims(target, keys.Key_1, "1")
        assert claims(target, keys.Key_Delete, "\x7f")
        assert not claims(target, keys.Key_S, "\x13", QtCore.Qt.KeyboardModifier.ControlModifier)
    assert len(tables) >= 2
    click("Cancel")


def test_a_speed_is_typed_in_any_unit_that_suits_the_input(document):
    press("Motion")
    type_into("speed", "5 mm/s")
    assert "expected a turning speed" in status()
    type_into("speed", "45 rpm")
    assert leave("speed").startswith("270")
    click("Ok")
    assert last_call().endswith("speed=270.0)")

    double_click(
        motion := kinsyn.make_motion(kinsyn.make_four_bar("Slider-crank", driver="slider", input_position=150))
    )
    type_into("speed", "45 rpm")
    assert "expected a sliding speed" in status()
    type_into("speed", "2 in/s")
    click("Ok")
    assert motion.Speed == 50.8


def test_a_unit_that_does_not_fit_is_refused_also_after_leaving_the_field(document):
    press("Rus")
    for name, text in [("crank_length", "16 kg"), ("crank_length", "16 furlongs"), ("crank_length", "1,600")]:
        type_into(name, text)
        assert (leave(name), repr(text) in status()) == (text, True)
    click("Ok")
    type_into("crank_length", "1.6 cm")
    type_into("pitch", "2 mm")
    assert "expected an angle" in status()
    type_into("pitch", "0.05 rad")
    type_into("force", "20e-3 kN", index=2)
    type_into("moment", "0.5 N m")
    click("Ok")
    rus = document.Rus
    assert (rus.CrankLength.Value, rus.Pitch.Value, rus.Force.z, rus.Moment.x) == pytest.approx((16, 2.864789, 20, 500))


def test_the_arrow_keys_step_from_what_was_typed(document):
    press("FourBar")
    type_into("coupler", "6 in")
    step = QtGui.QKeyEvent(QtCore.QEvent.Type.KeyPress, QtCore.Qt.Key.Key_Up, QtCore.Qt.KeyboardModifier.NoModifier)
    QtWidgets.QApplication.sendEvent(widget("coupler", QtWidgets.QAbstractSpinBox), step)
    click("Ok")
    assert document.FourBar.Coupler.Value == pytest.approx(153.4)


def test_a_studys_range_refuses_a_wrong_unit(document):
    press("Study")
    choose(widget("second", QtWidgets.QComboBox), "Nothing else")
    type_into("first", "12 deg", index=1)
    widget("run").click()
    assert "expected a length" in status()
    click("Cancel")
