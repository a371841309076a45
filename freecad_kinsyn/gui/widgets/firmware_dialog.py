"""Ask how a motion's inputs become commands for firmware."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from itertools import accumulate

import FreeCAD
import FreeCADGui

from ...core.analysis.firmware import PULSE_LIMITS, PULSE_NEUTRAL, Calibration, Unit
from ...core.errors import KinSynError
from ...features.base.feature import Values, has_proxy
from ...features.firmware import sampled_inputs
from ...features.trajectory import Trajectory
from ..manual import open_manual
from ..qt import QtCore, QtWidgets
from ..words import marked, sentence, tr, typed_number
from .dialogs import run_dialog
from .task_dialog import note

_UNITS = {tr("Degrees or millimetres"): Unit.DEGREES, tr("Steps"): Unit.STEPS, tr("Pulse width, µs"): Unit.PULSE_WIDTH}
_ZEROS = {tr("As typed below"): None, tr("At the first row"): "start", tr("At home"): "home"}
_COLUMNS = {
    "signs": (tr("Sign"), "1", tr("1, or -1 for a motor that counts the other way")),
    "zeros": (tr("Zero"), "0", tr("The input, in degrees or millimetres, that the commands count from")),
    "scales": (tr("Scale"), "", tr("The steps or microseconds in one degree or millimetre")),
    "neutrals": (tr("Neutral"), f"{PULSE_NEUTRAL:g}", tr("The pulse width at that zero, in microseconds")),
}
"""The title, the first text and the tooltip of each, by its keyword."""

_UNUSED_LOOK = "QLineEdit:disabled { color: gray; background: transparent; }"  # the dark theme has none of its own

_last_entries: dict[tuple[str, str], dict[str, str]] = {}
"""The texts that were last accepted, by the names of a document and its mechanism, until FreeCAD is closed."""


def ask_for_calibration(motion: FreeCAD.DocumentObject) -> Values | None:
    """Return the keywords of `export_firmware_table` that the user chooses, or None if they cancel."""
    form = _Form(motion, _last_entries.setdefault((motion.Document.Name, motion.Mechanism.Name), {}))
    return form.keywords if run_dialog(form.dialog) else None


class _Form:
    """After each entry it works out the table, and says what range that has or why it is refused.

    It starts with some `entries`, which are texts by the names of its fields, and updates them on OK.
    """

    def __init__(self, motion: FreeCAD.DocumentObject, entries: dict[str, str]) -> None:
        self.keywords, self._entries = Values(), entries
        self._sampled = lru_cache(maxsize=1)(partial(sampled_inputs, motion))
        self.dialog = QtWidgets.QDialog(FreeCADGui.getMainWindow())
        self.dialog.setObjectName("KinSynFirmware")
        self.dialog.setWindowTitle(tr("Table for firmware"))
        self.dialog.setStyleSheet(_UNUSED_LOOK)
        form, is_trajectory = QtWidgets.QFormLayout(self.dialog), has_proxy(motion, Trajectory)
        self._rate, self._duration = self._line("rate", "50"), self._line("duration", "")
        self._duration.setPlaceholderText(tr("The motion's own"))
        self._duration.setEnabled(is_trajectory)
        self._unit, self._zero = self._box("unit", _UNITS), self._box("zero", list(_ZEROS)[: 2 + is_trajectory])
        self._limits = [self._line(f"limit{index}", f"{limit:g}") for index, limit in enumerate(PULSE_LIMITS)]
        self._rows = self._box("rows", [tr("Positions"), tr("Changes since the row before")])
        titles = tr("Rate, Hz"), tr("Duration, s"), tr("Unit"), tr("Rows"), tr("Zeros")
        for title, field in zip(titles, (self._rate, self._duration, self._unit, self._rows, self._zero), strict=True):
            form.addRow(title, field)
        form.addRow(self._grid(motion.Proxy.sliding_inputs(motion)))
        form.addRow(tr("Shortest pulse, µs"), self._limits[0])
        form.addRow(tr("Longest pulse, µs"), self._limits[1])
        self._formula = note(name="formula")
        form.addRow(self._formula)
        self._status = note(name="status")
        self._status.setTextFormat(QtCore.Qt.TextFormat.PlainText)
        self._status.setMinimumHeight(3 * self._status.fontMetrics().lineSpacing())
        form.addRow(self._status)
        kinds = QtWidgets.QDialogButtonBox.StandardButton
        form.addRow(buttons := QtWidgets.QDialogButtonBox(kinds.Ok | kinds.Cancel | kinds.Help))
        buttons.accepted.connect(self._accept)
        buttons.rejected.connect(self.dialog.reject)
        buttons.helpRequested.connect(lambda: open_manual("hand-off.md#a-table-for-firmware"))
        self._check()

    def _line(self, name: str, text: str) -> QtWidgets.QLineEdit:
        line = QtWidgets.QLineEdit(self._entries.get(name, text))
        line.setObjectName(name)
        line.editingFinished.connect(self._check)
        return line

    def _box(self, name: str, choices: Iterable[str]) -> QtWidgets.QComboBox:
        box = QtWidgets.QComboBox()
        box.setObjectName(name)
        box.addItems(list(choices))
        box.setCurrentText(self._entries.get(name, ""))
        box.currentIndexChanged.connect(lambda _: self._check())
        return box

    def _grid(self, slides: Sequence[bool]) -> QtWidgets.QGridLayout:
        """Return a row of `_cells` for each actuator."""
        grid, self._cells = QtWidgets.QGridLayout(), dict[str, list[QtWidgets.QLineEdit]]()
        for row, is_length in enumerate(slides, start=1):
            grid.addWidget(QtWidgets.QLabel(tr("Motor {}, mm", row) if is_length else tr("Motor {}, °", row)), row, 0)
        for column, (keyword, (title, text, tip)) in enumerate(_COLUMNS.items(), start=1):
            grid.addWidget(QtWidgets.QLabel(title, toolTip=tip), 0, column)
            self._cells[keyword] = [self._line(f"{keyword}{row + 1}", text) for row in range(len(slides))]
            for row, cell in enumerate(self._cells[keyword], start=1):
                cell.setMaximumWidth(12 * cell.fontMetrics().averageCharWidth())
                cell.setPlaceholderText(tr("As above") * (row > 1))
                cell.setToolTip(tip)
                grid.addWidget(cell, row, column)
        return grid

    def _read(self) -> Values:
        """Return what the fields that apply stand for. Text that is no number is left for the core to refuse."""
        unit, zeros = _UNITS[self._unit.currentText()], _ZEROS[self._zero.currentText()]
        applies = {"zeros": not zeros} | dict.fromkeys(("neutrals", "limits"), unit is Unit.PULSE_WIDTH)
        values: Values = {"rate": typed_number(self._rate.text()), "unit": unit.value}
        if self._duration.isEnabled() and self._duration.text():
            values["duration"] = typed_number(self._duration.text())
        for keyword, cells in (self._cells | {"limits": self._limits}).items():
            for cell in cells:
                cell.setEnabled(applies.get(keyword, True))
            texts: list[str] = list(accumulate((cell.text() for cell in cells), lambda above, own: own or above))
            if applies.get(keyword, True) and any(texts):
                values[keyword] = list(map(typed_number, texts))
        return (
            values | ({"zeros": zeros} if zeros else {}) | ({"increments": True} if self._rows.currentIndex() else {})
        )

    def _check(self) -> bool:
        values = self._read()
        if values["unit"] == Unit.PULSE_WIDTH.value:
            self._formula.setText(tr("Command = neutral + sign · scale · (input - zero)"))
        else:
            self._formula.setText(tr("Command = sign · scale · (input - zero)"))
        try:
            sampled = self._sampled(values.pop("rate"), values.pop("duration", None))
            rows = Calibration(**values).table(sampled)[1]
        except KinSynError as error:
            self._status.setText(sentence(error))
            return False
        figures = (marked(f"{each + 0.0:.10g}") for each in (rows[-1, 0], rows[:, 1:].min(), rows[:, 1:].max()))
        self._status.setText(tr("{} rows over {} s, with commands from {} to {}.", len(rows), *figures))
        return True

    def _accept(self) -> None:
        if self._check():
            self.keywords = self._read()
            for line in self.dialog.findChildren(QtWidgets.QLineEdit):
                self._entries[line.objectName()] = line.text()
            for box in (self._unit, self._zero, self._rows):
                self._entries[box.objectName()] = box.currentText()
            self.dialog.accept()
