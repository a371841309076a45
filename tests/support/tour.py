"""Go through every command that opens a panel as a user abroad does: translated, in inches, with a decimal comma."""

import re

import FreeCAD
import FreeCADGui

from driving import (
    choose,
    choose_type,
    click,
    draw_coarsely,
    panel,
    press,
    set_unit_system,
    settle,
    status,
    wait_for_preview,
    when_shown,
    widget,
)
from freecad_kinsyn.gui.qt import QtCore, QtWidgets
from kinds import records

_TYPES = ("6-UPS", "6-PUS", "Rotary delta", "Linear delta")
_OF_A_LINKAGE = ("Motion", "Loci")


class Brackets(QtCore.QTranslator):
    """Translates each of KinSyn's texts into itself in guillemets, and notes which it was asked for."""

    def __init__(self):
        super().__init__()
        self.asked = set()

    def isEmpty(self):
        return False

    def translate(self, context, text, *_):
        if context == "KinSyn" or (
            context == "App::Property" and FreeCADGui.activeWorkbench().name().startswith("Kin")
        ):
            self.asked.add((context, text))
            return f"«{text}»"
        return None


def go_abroad():
    set_unit_system(3)
    QtCore.QLocale.setDefault(QtCore.QLocale("de_DE"))
    FreeCADGui.getMainWindow().setLocale(QtCore.QLocale())
    QtCore.QCoreApplication.installTranslator(translator := Brackets())
    return translator


def start_recording(path):
    def fill_in(dialog):
        dialog.findChild(QtWidgets.QLineEdit, "lineEditPath").setText(path.name)
        dialog.findChild(QtWidgets.QPushButton, "buttonStart").click()

    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Macro").SetString("MacroPath", str(path.parent))
    when_shown(QtWidgets.QDialog, fill_in)
    FreeCADGui.runCommand("Std_DlgMacroRecord")


def stop_recording():
    FreeCADGui.runCommand(
        "Std_MacroStopRecord" if "Std_MacroStopRecord" in FreeCADGui.listCommands() else "Std_DlgMacroRecord"
    )


def fixed_words(form):
    """Return the titles, buttons, choices and tooltips of a panel."""
    words = [form.windowTitle()]
    spins = form.findChildren(QtWidgets.QAbstractSpinBox)
    for each in form.findChildren(QtWidgets.QWidget):
        if any(spin.isAncestorOf(each) for spin in spins):
            continue  # FreeCAD's own
        words.append(each.toolTip())
        if isinstance(each, (QtWidgets.QLabel, QtWidgets.QAbstractButton)) and each.objectName() not in (
            "status",
            "details",
        ):
            words.append(each.text())
        elif isinstance(each, QtWidgets.QTabBar):
            words += map(each.tabText, range(each.count()))
        elif isinstance(each, QtWidgets.QComboBox) and each.objectName() != "watched":  # whose names are the user's
            words += map(each.itemText, range(each.count()))
    return words


def look():
    """Return what the open panel shows, and its size in lines of text on each of its tabs."""
    wait_for_preview()
    form, tabs, heights = panel(), widget("tabs"), []
    for index in reversed(range(tabs.count() if tabs else 1)):
        if tabs:
            tabs.setCurrentIndex(index)
            settle(0.05)
        heights.append(max(form.heightForWidth(form.width()), form.minimumSizeHint().height()))
    line, details = form.fontMetrics().height(), widget("details")
    return {
        "untranslated": [
            text
            for text in fixed_words(form)
            if re.search("[a-z]{3}", text) and "«" not in text and not re.match(r"(deg|rad)$|(Edge|Vertex)\d", text)
        ],
        "results": re.sub("<[^>]*>", " ", status() + (details.text() if details else "")),
        "fields": [each.text() for each in form.findChildren(QtWidgets.QAbstractSpinBox) if each.isVisible()],
        "size": [form.minimumSizeHint().width() / line, max(heights) / line],
    }


def tour(macro):
    """Press each command in a new document and then OK, while FreeCAD records a macro."""
    translator = go_abroad()
    FreeCADGui.getMainWindow().setGeometry(0, 0, 1366, 768)
    FreeCADGui.activateWorkbench("KinSynWorkbench")
    from freecad_kinsyn.gui.commands import MAKERS

    draw_coarsely()
    start_recording(macro)
    seen, made = {}, []
    for name in [*(command.icon for command in MAKERS), *_TYPES]:
        FreeCADGui.runCommand("Std_New")
        press("Rus" if name in _TYPES else name)
        if name in _TYPES:
            choose_type(name)
        if name == "Linkage":
            choose(widget("start"), "«Five-bar»")
        seen[name] = look()
        click("Ok")
        for other in _OF_A_LINKAGE if name == "Linkage" else ():
            press(other)
            seen[f"{other} of a linkage"] = look()
            click("Ok")
        made.append(records(FreeCAD.ActiveDocument))
    stop_recording()
    return {"seen": seen, "made": made, "asked": sorted(translator.asked)}
