"""The part of a panel that shows how a file or a spreadsheet was read, and lets the user set its columns."""

from __future__ import annotations

import html
from collections.abc import Callable
from typing import Any

from ..core.errors import KinSynError
from ..core.tables import WARNING, Table
from .dialogs import ask_to_open
from .markup import lines
from .qt import QtCore, QtWidgets
from .sheet import note
from .words import sentence, tr

_TABLE_FILES = f"{tr('Table')} (*.csv *.tsv *.txt *.dat *.log *.xlsx *.xlsm);;{tr('All files')} (*)"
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
        self.widget, self._edit, self._reading = QtWidgets.QWidget(), QtWidgets.QLineEdit(), note(name="reading")
        self._edit.setObjectName("columns")
        self._edit.setPlaceholderText(tr("Such as: time (s), x (m), y (m), z (m), roll, pitch, yaw"))
        self._edit.setToolTip(tr("A title for each column, with its unit, or - to skip it. It replaces the header"))
        self._reading.setTextFormat(QtCore.Qt.TextFormat.RichText)
        self._reading.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Preferred)
        form = QtWidgets.QFormLayout(self.widget)
        form.setContentsMargins(3, 0, 3, 0)
        form.addRow(tr("Columns"), self._edit)
        form.addRow(self._reading)
        self._typing = QtCore.QTimer(self.widget)
        self._typing.setSingleShot(True)
        self._typing.setInterval(_PAUSE)
        self._typing.timeout.connect(self._take_columns)
        self._edit.textEdited.connect(lambda _: self._typing.start())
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
        self._edit.setText(columns)
        self._show(reading)

    def forget(self) -> None:
        """Let go of the source, as when a row is edited."""
        self.stop()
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

    def _take_columns(self) -> None:
        self.stop()
        self.columns = self._edit.text().strip()
        self._read_again()

    def _read_again(self) -> None:
        try:
            table, self._error = self._read(self.source, self.columns or None), None
        except KinSynError as error:
            table, self._error = None, error
        if table is not None and not self.columns and not self._edit.hasFocus():
            self._edit.setText(table.reading.header)
            self._edit.setCursorPosition(0)
        self._show([] if table is None else list(table.reading.lines))
        self._changed(table)

    def _show(self, reading: list[str]) -> None:
        plain = [html.escape(sentence(line)) for line in reading if not line.startswith(WARNING)]
        warnings = [html.escape(line.removeprefix(WARNING)) for line in reading if line.startswith(WARNING)]
        self._reading.setText(lines(*plain, warnings=warnings))
        self._edit.setEnabled(self.source is not None)
        self.widget.setVisible(bool(reading) or self._error is not None)
