"""The per-leg table of a hexapod or a delta."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ...features.base.feature import Values
from ...features.base.fields import Field, Kind
from ..qt import QtCore, QtWidgets
from ..words import digits, tr, tr_field, typed_number
from .task_dialog import metric_note, stacked


class LegTable:
    """One column for each leg. A cell that is not edited keeps its full precision."""

    def __init__(self, name: str, fields: dict[str, Field], count: int, changed: Callable[[str, Any], None]) -> None:
        self._changed, self._values = changed, Values()
        # Each row's title, its field, and the coordinate that it shows if the field holds vectors.
        self.rows = [
            (
                f"{tr_field(key.replace('_', ' ').capitalize())} {'' if axis is None else 'xyz'[axis]}".strip(),
                field,
                axis,
            )
            for key, field in fields.items()
            for axis in ((0, 1, 2) if field.kind is Kind.VECTORS else (None,))
        ]
        self.widget = table = QtWidgets.QTableWidget(len(self.rows), count)
        table.setObjectName(name)
        table.setToolTip(tr("In millimetres and degrees"))
        table.setHorizontalHeaderLabels([tr("Leg {}", number + 1) for number in range(count)])
        table.setVerticalHeaderLabels([title for title, _, _ in self.rows])
        height = table.fontMetrics().height() + 4
        table.verticalHeader().setMinimumSectionSize(height)
        table.verticalHeader().setDefaultSectionSize(height)
        table.horizontalHeader().setDefaultSectionSize(11 * table.fontMetrics().averageCharWidth())
        table.setMinimumHeight(height * (len(self.rows) + 2) + 6)
        table.cellChanged.connect(self._edited)
        self.page = stacked(metric_note(), table)

    def show(self, values: Values) -> None:
        """Fill the table. A list that is too short leaves empty cells."""
        self._values = values
        self.widget.blockSignals(True)
        for row, (_, field, axis) in enumerate(self.rows):
            for leg, entry in enumerate(values[field.keyword][: self.widget.columnCount()]):
                item = QtWidgets.QTableWidgetItem(digits(entry if axis is None else entry[axis]))
                item.setTextAlignment(QtCore.Qt.AlignmentFlag.AlignCenter)
                item.setToolTip(tr_field(field.tooltip))
                self.widget.setItem(row, leg, item)
        self.widget.blockSignals(False)

    def _edited(self, row: int, leg: int) -> None:
        _, field, axis = self.rows[row]
        number = typed_number(self.widget.item(row, leg).text())
        entries = list(self._values[field.keyword])
        entries += [0 if axis is None else (0, 0, 0)] * (leg + 1 - len(entries))
        entries[leg] = number if axis is None else (*entries[leg][:axis], number, *entries[leg][axis + 1 :])
        self._changed(field.keyword, tuple(entries))
