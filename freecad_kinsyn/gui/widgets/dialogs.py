"""Ask for a file or for consent, and report an error."""

from __future__ import annotations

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

YES = 0x4000
"""What a `question` ends with if the user agrees: Qt's number for its Yes button."""

_KINDS = {"csv": tr("Table"), "gif": tr("Animation"), "stl": tr("Mesh"), "txt": tr("Report")}
_GENERAL = "User parameter:BaseApp/Preferences/General"


def ask_to_open(title: str, kinds: str) -> str:
    """Return the file that the user picks, or an empty string."""
    dialog = _file_dialog(title, kinds)
    dialog.setFileMode(QtWidgets.QFileDialog.FileMode.ExistingFile)
    return _picked(dialog)


def ask_to_save(title: str, kinds: str, label: str, suffix: str) -> str:
    """Return the file that the user names, or an empty string. The name offered comes from `label`."""
    dialog = _file_dialog(title, kinds)
    dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)
    dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(re.findall(r"\.(\w+)", kind)[0]))
    dialog.selectFile(re.sub(r"[^\w ()-]+", "_", label) + f".{suffix}")
    return _picked(dialog)


def ask_to_save_results(label: str, kinds: Sequence[str] = ("csv", "png", "svg", "pdf")) -> str:
    """Return the file that the user names for a table or a plot, or an empty string."""
    filters = ";;".join(f"{_KINDS.get(kind, tr('Plot'))} (*.{kind})" for kind in kinds)
    return ask_to_save(tr("Export the table or the plot"), filters, label, kinds[0])


def show_error(error: Exception) -> None:
    """Tell the user why a command did nothing."""
    box = QtWidgets.QMessageBox(QtWidgets.QMessageBox.Icon.Warning, "KinSyn", "", parent=FreeCADGui.getMainWindow())
    box.setTextFormat(QtCore.Qt.TextFormat.PlainText)
    box.setText(sentence(error))
    _run(box)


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
    if not _run(dialog):
        return ""
    path: str = dialog.selectedFiles()[0]
    FreeCAD.ParamGet(_GENERAL).SetString("FileOpenSavePath", str(Path(path).parent))
    return path


def _run(dialog: QtWidgets.QDialog) -> bool:
    accepted = bool(dialog.exec() if hasattr(dialog, "exec") else dialog.exec_())
    dialog.deleteLater()
    return accepted
