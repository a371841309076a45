"""The per-leg table of a 6-RUS."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..core.spatial.rus import LEG_COUNT
from ..features.feature import Values
from ..features.fields import Kind
from ..features.rus_fields import LEG_FIELDS
from .qt import QtCore, QtWidgets

# Each row's title, its field, and the coordinate that it shows if the field holds vectors.
_ROWS = [
    (f"{name.replace('_', ' ').capitalize()} {'' if axis is None else 'xyz'[axis]}".strip(), field, axis)
    for name, field in LEG_FIELDS.items()
    for axis in ((0, 1, 2) if field.kind is Kind.VECTORS else (None,))
]


class LegTable:
    """One column for each leg. A cell that is not edited keeps its full precision."""

    def __init__(self, changed: Callable[[str, Any], None]) -> None:
        self._changed, self._values = changed, Values()
        self.widget = table = QtWidgets.QTableWidget(len(_ROWS), LEG_COUNT)
        table.setObjectName("legs")
        table.setToolTip("Lengths are in millimetres")
        table.setHorizontalHeaderLabels([f"Leg {number + 1}" for number in range(LEG_COUNT)])
        table.setVerticalHeaderLabels([title for title, _, _ in _ROWS])
        height = table.fontMetrics().height() + 4
        table.verticalHeader().setMinimumSectionSize(height)
        table.verticalHeader().setDefaultSectionSize(height)
        table.horizontalHeader().setDefaultSectionSize(11 * table.fontMetrics().averageCharWidth())
        table.setMinimumHeight(height * (len(_ROWS) + 2) + 6)
        table.cellChanged.connect(self._edited)

    def show(self, values: Values) -> None:
        """Fill the table. A list that is too short leaves empty cells."""
        self._values = values
        self.widget.blockSignals(True)
        for row, (_, field, axis) in enumerate(_ROWS):
            for leg, entry in enumerate(values[field.keyword][:LEG_COUNT]):
                item = QtWidgets.QTableWidgetItem(f"{entry if axis is None else entry[axis]:.7g}")
                item.setTextAlignment(QtCore.Qt.AlignmentFlag.AlignCenter)
                item.setToolTip(field.tooltip)
                self.widget.setItem(row, leg, item)
        self.widget.blockSignals(False)

    def _edited(self, row: int, leg: int) -> None:
        _, field, axis = _ROWS[row]
        text = self.widget.item(row, leg).text()
        try:
            number: object = float(text.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
        except ValueError:
            number = text  # the field's own check names it
        entries = list(self._values[field.keyword])
        entries += [0 if axis is None else (0, 0, 0)] * (leg + 1 - len(entries))
        entries[leg] = number if axis is None else (*entries[leg][:axis], number, *entries[leg][axis + 1 :])
        self._changed(field.keyword, tuple(entries))
