"""A table of numbers under a header, to edit in a panel."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ...core.synthesis.examples import Rows
from ..qt import QtCore, QtWidgets
from ..words import digits, tr, typed_number

MOST_SHOWN = 500
_LEAST_ROOM = 17  # heights of a line, across a table that is not laid out yet


def plain_table(name: str, lines: int) -> QtWidgets.QTableWidget:
    """Return a table with low rows, as tall as some number of them and its header."""
    table = QtWidgets.QTableWidget()
    table.setObjectName(name)
    height = table.fontMetrics().height() + 5
    table.verticalHeader().setMinimumSectionSize(height)
    table.verticalHeader().setDefaultSectionSize(height)
    table.horizontalHeader().setMinimumSectionSize(20)
    table.setFixedHeight(round((lines + 1.5) * height))
    table.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
    table.setWordWrap(False)
    table.horizontalHeader().setStyleSheet("QHeaderView::section { padding: 2px 1px }")  # themes make titles wide
    return table


def fill(
    table: QtWidgets.QTableWidget, header: Sequence[str], rows: Sequence[Sequence[str]], even: bool = False
) -> None:
    """Show some text, in columns that are `even` or as wide as they need be, without sending any signal."""
    table.blockSignals(True)
    table.setColumnCount(len(header))
    table.setRowCount(len(rows))
    table.setHorizontalHeaderLabels(list(header))
    for row, cells in enumerate(rows):
        for column, text in enumerate(cells):
            if (item := table.item(row, column)) is None:
                table.setItem(row, column, item := QtWidgets.QTableWidgetItem())
                item.setTextAlignment(QtCore.Qt.AlignmentFlag.AlignCenter)
            item.setText(text)
    _fit_columns(table, even)
    table.blockSignals(False)


def _fit_columns(table: QtWidgets.QTableWidget, even: bool) -> None:
    """No column is narrower than its text. If one of `even` columns would be, they are as wide as they need be."""
    header, modes = table.horizontalHeader(), QtWidgets.QHeaderView.ResizeMode
    header.setStretchLastSection(False)
    header.setSectionResizeMode(modes.Interactive)
    table.resizeColumnsToContents()
    widest = max(map(table.columnWidth, range(table.columnCount())), default=0)
    if even and widest * table.columnCount() <= max(
        table.viewport().width(), _LEAST_ROOM * table.fontMetrics().height()
    ):
        header.setSectionResizeMode(modes.Stretch)
    else:
        header.setStretchLastSection(True)


def listing(name: str, lines: int) -> QtWidgets.QTableWidget:
    """Return a table whose rows can be picked and not edited."""
    table = plain_table(name, lines)
    table.setEditTriggers(QtWidgets.QAbstractItemView.EditTrigger.NoEditTriggers)
    table.setSelectionBehavior(QtWidgets.QAbstractItemView.SelectionBehavior.SelectRows)
    table.setSelectionMode(QtWidgets.QAbstractItemView.SelectionMode.SingleSelection)
    return table


class TableEditor:
    """Calls `changed` with the header and the rows. A cell that is not edited keeps its full precision."""

    def __init__(self, name: str, changed: Callable[[Rows], None]) -> None:
        self._changed, self.widget = changed, plain_table(name, 5)
        self._rows: Rows = ((),)
        self.widget.setToolTip(tr("In millimetres, degrees and seconds"))
        self.widget.cellChanged.connect(self._edited)

    def show(self, rows: Rows) -> None:
        """Show a table, or the start of a long one."""
        if rows != self._rows:
            self._rows = header, *body = rows
            cells = [[each if isinstance(each, str) else digits(each) for each in row] for row in body[:MOST_SHOWN]]
            fill(self.widget, header, cells, even=True)

    def add(self) -> None:
        """Put a row after the current one: half-way to the next, or as far again after the last."""
        header, *body = self._rows
        if any(isinstance(cell, str) for row in body for cell in row):
            return
        place = self.widget.currentRow() if self.widget.currentRow() >= 0 else len(body) - 1
        other, share = (body[place + 1], 0.5) if place + 1 < len(body) else (body[max(place - 1, 0)], -1.0)
        between = {"qx", "qy", "qz", "qw", "z3", "z4"}  # going on would change their length
        row = [
            own if name in between else round(own + share * (far - own), 9)
            for name, own, far in zip(header, body[place], other, strict=True)
        ]
        self._take((header, *body[: place + 1], tuple(row), *body[place + 1 :]), place + 1)

    def remove(self) -> None:
        """Take out the current row, or the last, unless it is the only one."""
        header, *body = self._rows
        if len(body) > 1:
            del body[place := self.widget.currentRow()]
            self._take((header, *body), min(place, len(body) - 1))

    def _take(self, rows: Rows, current: int) -> None:
        self.show(rows)
        self.widget.setCurrentCell(current, 0)
        self._changed(rows)

    def _edited(self, row: int, column: int) -> None:
        cells = list(self._rows[row + 1])
        cells[column] = typed_number(self.widget.item(row, column).text())
        self._rows = (*self._rows[: row + 1], tuple(cells), *self._rows[row + 2 :])
        self._changed(self._rows)
