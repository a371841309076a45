from xml.etree import ElementTree

import numpy as np

import freecad_kinsyn as kinsyn
from driving import click, double_click, last_call, pick_file, press, when_shown, widget
from freecad_kinsyn.gui.qt import QtWidgets
from freecad_kinsyn.gui.widgets.dialogs import FIRMWARE_FILES


def test_a_mechanism_goes_to_mujoco_with_the_density_that_is_asked_for(document, tmp_path):
    def answer(dialog):
        dialog.setDoubleValue(2700)
        dialog.accept()

    kinsyn.make_four_bar()
    pick_file(tmp_path / "a.xml")
    when_shown(QtWidgets.QInputDialog, answer)
    press("ExportStep")
    mass = ElementTree.parse(tmp_path / "a.xml").find(".//body[@name='Input']/inertial").get("mass")
    assert np.isclose(float(mass), 2.7e-6 * document.Input.Shape.Volume)
    assert last_call().endswith("density=2700.0)")


def test_a_table_for_firmware_comes_from_the_panel_and_then_from_the_command(document, tmp_path):
    said, formulas = [], []

    def accept(dialog):
        dialog.findChild(QtWidgets.QDialogButtonBox).accepted.emit()
        said.append(dialog.findChild(QtWidgets.QLabel, "status").text())

    def fill(dialog):
        for unit in (1, 2):
            dialog.findChild(QtWidgets.QComboBox, "unit").setCurrentIndex(unit)
            formulas.append(dialog.findChild(QtWidgets.QLabel, "formula").text())
        accept(dialog)
        for name, text in (("scales1", "10"), ("signs2", "-1"), ("rate", "10")):
            dialog.findChild(QtWidgets.QLineEdit, name).setText(text)
        pick_file(tmp_path / "a.csv")
        accept(dialog)

    def pick_kind(dialog):
        dialog.selectNameFilter(FIRMWARE_FILES)
        dialog.findChild(QtWidgets.QLineEdit, "fileNameEdit").setText(str(tmp_path / "b.csv"))
        dialog.accept()
        when_shown(QtWidgets.QDialog, accept)

    double_click(trajectory := kinsyn.make_trajectory(kinsyn.make_rus()))
    when_shown(QtWidgets.QDialog, fill)
    widget("firmware").click()
    click("Cancel")
    when_shown(QtWidgets.QFileDialog, pick_kind)
    press("ExportTable")
    kinsyn.export_firmware_table(
        trajectory, tmp_path / "c.csv", rate=10, unit="pulse width", scales=10, signs=[1, -1, 1, 1, 1, 1]
    )
    assert len({(tmp_path / f"{name}.csv").read_text() for name in "abc"}) == 1
    assert [text[:7] for text in said] == ["Scales:", "61 rows", "61 rows"]
    assert ["neutral" in text for text in formulas] == [False, True]
    assert last_call().startswith("kinsyn.export_firmware_table(")
