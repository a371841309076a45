"""The part of a panel that shows how a file or a spreadsheet was read, and lets the user set its columns."""

from __future__ import annotations

import html
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from ...core.errors import KinSynError
from ...core.tables import WARNING, Column, Reading, Table
from ...files.reading.units import ANGLE, DIMENSIONS, LENGTH
from ..qt import QtCore, QtWidgets
from ..words import sentence, tr
from .dialogs import ask_to_open
from .markup import lines
from .task_dialog import narrow_box, note, stacked

_TABLE_FILES = f"{tr('Table')} (*.csv *.tsv *.txt *.dat *.log *.xlsx *.xlsm);;{tr('All files')} (*)"
_OFFERED = {LENGTH: ("mm", "cm", "m", "in"), ANGLE: ("deg", "rad")}
_PAUSE = 700  # milliseconds without a key, after which the table is read again


class TableSource:
    """Calls `read` with a source and any columns, and then `changed` with the table, or with None if that fails.

    Attributes
    ----------
    source
        A file's name or some objects. One that cannot be read is kept, since other columns may cure that.
    columns
        The header that the user has typed, if any.
    """

    def __init__(self, read: Callable[[Any, str | None], Table], changed: Callable[[Table | None], None]) -> None:
        self._read, self._changed = read, changed
        self._warnings, self._reading = note(name="warnings"), _text_box("reading", 6)
        self._warnings.setTextFormat(QtCore.Qt.TextFormat.RichText)
        self._reading.setReadOnly(True)
        self._edit = _text_box("columns", 3)
        self._edit.setPlaceholderText(tr("Such as: time (s), x (m), y (m), z (m), roll, pitch, yaw"))
        self._edit.setToolTip(tr("A title for each column, with its unit, or - to skip it. It replaces the header"))
        self._units = {dimension: narrow_box(f"{dimension}_unit", units) for dimension, units in _OFFERED.items()}
        self._setters = QtWidgets.QWidget()
        form = QtWidgets.QFormLayout(self._setters)
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(3)
        for (dimension, box), title in zip(self._units.items(), (tr("Lengths in"), tr("Angles in")), strict=True):
            box.activated.connect(partial(self._choose_unit, dimension))
            form.addRow(title, box)
        form.addRow(QtWidgets.QLabel(tr("Columns")))
        form.addRow(self._edit)
        self.widget = stacked(self._warnings, self._setters, self._reading)
        self._typing = QtCore.QTimer(self.widget)
        self._typing.setSingleShot(True)
        self._typing.setInterval(_PAUSE)
        self._typing.timeout.connect(self._take_columns)
        self._edit.textChanged.connect(lambda: self._typing.start())
        self.forget()

    @property
    def keywords(self) -> dict[str, str]:
        """What a call needs in order to read the source in the same way."""
        return {"columns": self.columns} if self.columns else {}

    def ask(self) -> None:
        """Let the user pick a file, and read it."""
        if path := ask_to_open(tr("Load a table"), _TABLE_FILES):
            self.load(path)

    def load(self, source: Any) -> None:
        """Read a new source by its own header."""
        self.forget()
        self.source = source
        self._read_again()

    def resume(self, source: Any, columns: str, reading: list[str]) -> None:
        """Show how an existing object's table was read. Without a `source` it cannot be read again."""
        self.source, self.columns = source, columns
        self._set_text(columns)
        self._show(reading)

    def forget(self) -> None:
        """Let go of the source, as when a row is edited."""
        self._error: KinSynError | None = None
        self.resume(None, "", [])

    def check(self) -> None:
        """Raise the reason why the source could not be read, if there is one."""
        if self._error is not None:
            raise self._error

    def settle(self) -> None:
        """Take any columns that are still being typed."""
        if self._typing.isActive():
            self._take_columns()

    def stop(self) -> None:
        """Read nothing more, as when the panel closes."""
        self._typing.stop()

    def _choose_unit(self, dimension: str, _: int) -> None:
        """Give every length, or every angle, one unit."""
        unit = self._units[dimension].currentText()
        columns = [
            each._replace(unit=unit, is_assumed=False) if _is_of(each, dimension) else each for each in self._as_read
        ]
        self._set_text(Reading(tuple(columns)).header)
        self._take_columns()

    def _take_columns(self) -> None:
        self.stop()
        self.columns = ", ".join(line.strip(" ,") for line in self._edit.toPlainText().splitlines() if line.strip())
        self._read_again()

    def _read_again(self) -> None:
        try:
            table, self._error = self._read(self.source, self.columns or None), None
        except KinSynError as error:
            table, self._error = None, error
        reading = Reading() if table is None else table.reading
        if not self.columns and not self._edit.hasFocus():
            self._set_text(reading.header)
        self._show(reading.lines, reading.columns)
        self._changed(table)

    def _set_text(self, columns: str) -> None:
        self._edit.setPlainText(columns)
        self.stop()

    def _show(self, reading: Sequence[str], columns: Sequence[Column] = ()) -> None:
        self._as_read = columns
        warnings = [html.escape(line.removeprefix(WARNING)) for line in reading if line.startswith(WARNING)]
        self._warnings.setText(lines(warnings=warnings))
        self._warnings.setVisible(bool(warnings))
        self._reading.setPlainText("\n".join(sentence(line) for line in reading if not line.startswith(WARNING)))
        self._reading.setVisible(bool(reading))
        for dimension, box in self._units.items():
            units = {each.unit for each in columns if _is_of(each, dimension)}
            box.setEnabled(bool(units))
            box.setCurrentIndex(box.findText(units.pop()) if len(units) == 1 else -1)
        self._setters.setVisible(self.source is not None)
        self.widget.setVisible(bool(reading) or self._error is not None)


def _is_of(column: Column, dimension: str) -> bool:
    return DIMENSIONS.get(column.meaning) == dimension


def _text_box(name: str, line_count: int) -> QtWidgets.QPlainTextEdit:
    box = QtWidgets.QPlainTextEdit()
    box.setObjectName(name)
    box.setTabChangesFocus(True)
    box.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
    box.setFixedHeight((line_count + 1) * box.fontMetrics().lineSpacing())
    return box
