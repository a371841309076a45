"""Ask for a file or for consent, and report an error."""

from __future__ import annotations

import html
import re
from collections.abc import Sequence
from pathlib import Path

import FreeCAD
import FreeCADGui

from ..qt import QtCore, QtWidgets
from ..words import sentence, tr

DESIGN_FILES = f"{tr('KinSyn design')} (*.json)"
REQUIREMENT_FILES = f"{tr('KinSyn requirement')} (*.json)"
DRAWING_FILES = "DXF (*.dxf);;SVG (*.svg)"
STEP_FILES = "STEP (*.step *.stp)"
SIMULATOR_FILES = f"{tr('MJCF for MuJoCo')} (*.xml);;URDF (*.urdf)"
REPORT_FILES = f"{tr('Design report')} (*.html)"
FIRMWARE_FILES = f"{tr('Table for firmware')} (*.csv)"

YES = 0x4000
"""What a `question` ends with if the user agrees: Qt's number for its Yes button."""

_KINDS = {"csv": tr("Table"), "gif": tr("Animation"), "stl": tr("Mesh"), "txt": tr("Report")}
_MOST_LISTED = 8
_GENERAL = "User parameter:BaseApp/Preferences/General"


def ask_to_open(title: str, kinds: str) -> str:
    """Return the file that the user picks, or an empty string."""
    dialog = _file_dialog(title, kinds)
    dialog.setFileMode(QtWidgets.QFileDialog.FileMode.ExistingFile)
    return _picked(dialog)


def ask_to_save(title: str, kinds: str, label: str, suffix: str) -> str:
    """Return the file that the user names, or an empty string. The name offered comes from `label`."""
    return ask_to_save_as(title, kinds, label, suffix)[0]


def ask_to_save_as(title: str, kinds: str, label: str, suffix: str) -> tuple[str, str]:
    """Do as `ask_to_save` does, and also return which of the `kinds` the user has chosen."""
    dialog = _file_dialog(title, kinds)
    dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(re.findall(r"\.(\w+)", kind)[0]))
    dialog.selectFile(re.sub(r"[^\w ()-]+", "_", label) + f".{suffix}")
    return _picked(dialog), dialog.selectedNameFilter()


def ask_to_save_results(label: str, kinds: Sequence[str] = ("csv", "png", "svg", "pdf")) -> str:
    """Return the file that the user names for a table or a plot, or an empty string."""
    return ask_to_save(tr("Export the table or the plot"), result_files(kinds), label, kinds[0])


def result_files(suffixes: Sequence[str]) -> str:
    """Return the kinds of file that a dialog offers for results with some suffixes."""
    return ";;".join(f"{_KINDS.get(suffix, tr('Plot'))} (*.{suffix})" for suffix in suffixes)


def ask_for_density(parts: Sequence[str]) -> float | None:
    """Return the kg/m³ that the user gives some parts, which is 0 to leave them unweighed; or None if they cancel."""
    listed = html.escape(", ".join(parts[:_MOST_LISTED])) + ", …" * (len(parts) > _MOST_LISTED)
    dialog = QtWidgets.QInputDialog(FreeCADGui.getMainWindow())
    dialog.setWindowTitle(tr("Masses"))
    asked = tr("Their density in kg/m³, such as 2700 for aluminium. With 0 they are not weighed.")
    dialog.setLabelText(f"<p>{tr('These parts have no material: {}', listed)}</p><p>{asked}</p>")
    dialog.setDoubleRange(0, 25_000)
    dialog.setDoubleDecimals(2)  # or a figure in g/cm³ would lose its point, and not be refused
    dialog.setInputMode(QtWidgets.QInputDialog.InputMode.DoubleInput)
    dialog.findChild(QtWidgets.QLabel).setWordWrap(True)
    return dialog.doubleValue() if run_dialog(dialog) else None


def show_error(error: Exception) -> None:
    """Tell the user why a command did nothing."""
    box = QtWidgets.QMessageBox(QtWidgets.QMessageBox.Icon.Warning, "KinSyn", "", parent=FreeCADGui.getMainWindow())
    box.setTextFormat(QtCore.Qt.TextFormat.PlainText)
    box.setText(sentence(error))
    run_dialog(box)


def question(text: str, asked: str, action: str) -> QtWidgets.QMessageBox:
    """Return a box, not yet on show, that states something and asks whether to take an action."""
    kinds = QtWidgets.QMessageBox.StandardButton
    box = QtWidgets.QMessageBox(QtWidgets.QMessageBox.Icon.Question, "KinSyn", "", parent=FreeCADGui.getMainWindow())
    box.setTextFormat(QtCore.Qt.TextFormat.PlainText)
    box.setText(f"{text}\n\n{asked}")
    box.addButton(kinds.Yes).setText(action)
    box.addButton(kinds.No).setText(tr("Not now"))
    box.setDefaultButton(kinds.Yes)
    return box


def _file_dialog(title: str, kinds: str) -> QtWidgets.QFileDialog:
    folder = FreeCAD.ParamGet(_GENERAL).GetString("FileOpenSavePath")
    return QtWidgets.QFileDialog(FreeCADGui.getMainWindow(), title, folder, kinds)


def _picked(dialog: QtWidgets.QFileDialog) -> str:
    if not run_dialog(dialog):
        return ""
    path: str = dialog.selectedFiles()[0]
    FreeCAD.ParamGet(_GENERAL).SetString("FileOpenSavePath", str(Path(path).parent))
    return path


def run_dialog(dialog: QtWidgets.QDialog) -> bool:
    """Show a dialog until it is closed, and tell whether it was accepted. It is deleted soon after."""
    accepted = bool(dialog.exec() if hasattr(dialog, "exec") else dialog.exec_())
    dialog.deleteLater()
    return accepted
