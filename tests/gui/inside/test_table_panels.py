"""Loading tables, and giving roll, pitch and yaw, in the panels."""

import FreeCADGui
import numpy as np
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
    status,
    type_into,
    wait_until,
    widget,
)
from freecad_kinsyn.gui.qt import QtWidgets
from machines import ROOT

pytestmark = pytest.mark.sweep


def load(path, text):
    path.write_text(text)
    pick_file(path)
    widget("load").click()


def set_columns(text):
    widget("columns").setPlainText(text)


def from_home():
    return widget("from_home", QtWidgets.QCheckBox)


def test_a_log_is_shown_as_it_was_read_and_its_columns_can_be_set(document, tmp_path):
    rus = kinsyn.make_rus()
    press("Trajectory")
    load(tmp_path / "log.txt", "# timestamp tx ty tz id<b>\n1300000000 0 0 0 a\n1300000001 0 0 0.008 b\n")
    assert (from_home().isChecked(), "implausibly small" in status(), rus.MotorAngles != []) == (True, True, True)
    assert "tz as z (mm)" in widget("reading").toPlainText()
    assert "Skipped columns: id<b>" in widget("reading").toPlainText()
    choose(widget("length_unit"), "m")
    assert "implausibly" not in status()
    set_columns(widget("columns").toPlainText().replace("z (m)", "z (cm)"))
    click("Ok")  # before it is read again
    assert "columns='time, x (m), y (m), z (cm), -', from_home=True" in last_call()
    assert document.Trajectory.Positions[1].z == pytest.approx(0.08)
    report = FreeCADGui.getMainWindow().findChild(QtWidgets.QTextEdit, "Report view")
    wait_until(lambda: "tz as z (cm)" in report.toPlainText())
    double_click(document.Trajectory)
    assert "z (cm)" in widget("reading").toPlainText()
    click("Cancel")


def test_from_home_suits_the_table_until_the_user_sets_it(document, tmp_path):
    kinsyn.make_rus()
    press("Trajectory")
    load(tmp_path / "base.csv", "z\n130\n135")
    assert (from_home().isChecked(), "No limit" in status()) == (False, True)
    from_home().click()
    load(tmp_path / "again.csv", "z\n131\n135")
    assert (from_home().isChecked(), "seem to be in the base frame" in status()) == (True, True)
    click("Cancel")


def test_a_table_without_a_header_waits_for_its_columns(document, tmp_path):
    poses = kinsyn.read_table(ROOT / "examples/five_poses.csv").numbers
    press("Synthesis")
    load(tmp_path / "bare.csv", "\n".join(f"{angle} {x} {y}" for x, y, angle in poses))
    click("Ok")
    assert (panel() is not None, "expected a header" in status(), widget("columns").isVisible()) == (True, True, True)
    set_columns("angle, x, y")
    click("Ok")
    assert ("bare.csv', columns='angle, x, y'" in last_call(), document.Synthesis.Columns) == (True, "")
    assert document.Synthesis.Poses == pytest.approx(np.ravel(poses))


@pytest.mark.parametrize(("command", "name"), [("Rus", "Rus"), ("VertexSpaces", "VertexSpaces")])
def test_switching_between_the_sets_of_angles_keeps_the_orientation(document, command, name):
    press(command)
    assert (widget("roll").isHidden(), widget("tilt").isHidden()) == (False, True)
    type_into("pitch", "6")
    choose(widget("angles", QtWidgets.QComboBox), "Tilt and torsion")
    assert (widget("roll").isHidden(), widget("tilt", QtWidgets.QSlider).value()) == (True, 6)
    type_into("azimuth", "90")
    choose(widget("angles", QtWidgets.QComboBox), "Roll, pitch, yaw")
    click("Ok")
    obj = document.getObject(name)
    assert (", roll=-6.0" in last_call(), "tilt" in last_call(), obj.Azimuth.Value, obj.Tilt.Value) == (
        True,
        False,
        90,
        6,
    )
