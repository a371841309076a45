"""The panel of a design study."""

from __future__ import annotations

from functools import partial

import FreeCAD
import numpy as np

from ..analysis import save_study
from ..core.spatial.rus_layout import ANGLES, LENGTHS
from ..core.spatial.study import Variant
from ..features.feature import Values
from ..features.fields import Field, Kind
from ..features.rus import Rus
from ..features.rus_fields import RUS_FIELDS, layout_from
from ..features.rus_follower import QUERY_FIELDS
from ..files.plots import study_plot
from ..jobs.study import run_study
from .console import Code, call
from .dialogs import ask_to_save_results
from .markup import figures
from .panel import Panel
from .plot_view import PlotView
from .progress import ProgressWindow
from .qt import QtCore, QtWidgets
from .rows import make_row

_NUMBERS = {field.title: field for field in RUS_FIELDS if field.keyword in (*LENGTHS, *ANGLES)}
_NOTHING = "Nothing else"


class StudyPanel(Panel):
    """Varies one or two layout numbers. Choosing a row previews it on the mechanism, and OK applies it."""

    TITLE = "Design study"
    ICON = "Study"

    def build(self) -> None:
        self._variants: list[Variant] = []
        self._ranges = [
            _Range("first", "Crank length", 5, self.baseline),
            _Range("second", "Rod length", 3, self.baseline),
        ]
        self._options: Values = {"z_min": None, "around_home": True}
        form = QtWidgets.QFormLayout()
        for each in self._ranges:
            form.addRow(each.widget)
        self._rows = [
            make_row(f, partial(self._options.__setitem__, f.keyword))
            for f in QUERY_FIELDS
            if f.keyword in self._options
        ]
        for row in self._rows:
            row.show(self._options[row.field.keyword])
            form.addRow(row.label, row.widget)
        self.column.addLayout(form)
        self.column.addLayout(
            self.buttons(run=("Run", partial(self.attempt, self._run)), export=("Export…", self._export))
        )
        self._table, self._plot = QtWidgets.QTableWidget(), PlotView(280)
        self._table.setObjectName("variants")
        self._table.setEditTriggers(QtWidgets.QAbstractItemView.EditTrigger.NoEditTriggers)
        self._table.setSelectionBehavior(QtWidgets.QAbstractItemView.SelectionBehavior.SelectRows)
        self._table.setSelectionMode(QtWidgets.QAbstractItemView.SelectionMode.SingleSelection)
        self._table.horizontalHeader().setSectionResizeMode(QtWidgets.QHeaderView.ResizeMode.Stretch)
        self._table.verticalHeader().hide()
        self._table.verticalHeader().setDefaultSectionSize(self._table.fontMetrics().height() + 4)
        self._table.setFixedHeight(12 * self._table.fontMetrics().height())
        self._table.itemSelectionChanged.connect(self._choose)
        for widget in (self._table, self._plot):
            widget.hide()
            self.column.addWidget(widget)

    def create(self) -> FreeCAD.DocumentObject:
        return Rus.create(self.document)

    def preview(self) -> str:
        layout_from(self.values)
        self.obj.Proxy.update(self.obj)
        if self.values != self.baseline:
            return "The mechanism shows the chosen row. OK applies it."
        return (
            "Choose a row to see it."
            if self._variants
            else "Run measures the level workspace and the guaranteed tilt of every variant."
        )

    def making(self, changes: Values) -> Code:
        return call("make_rus", **changes)

    def _run(self) -> None:
        vary = {name: values for each in self._ranges for name, values in each.values().items()}
        with ProgressWindow("Running the design study") as monitor:
            options = (0.0, 0.0, 0.0), self._options["z_min"], self._options["around_home"]
            variants = run_study(monitor, layout_from(self.baseline), vary, options)
        self._table.clear()
        self._variants = variants
        titles = [name.replace("_", "\n", 1).replace("_", " ").capitalize() for name in vary] + [
            "Volume\ncm³",
            "Tilt\n°",
        ]
        self._table.setColumnCount(len(titles))
        self._table.setRowCount(len(variants))
        self._table.setHorizontalHeaderLabels(titles)
        for row, each in enumerate(variants):
            results = [
                "none" if value is None else figures(value) for value in (each.volume and each.volume / 1000, each.tilt)
            ]
            for column, text in enumerate([*(f"{value:g}" for value in each.values.values()), *results]):
                item = QtWidgets.QTableWidgetItem(text)
                item.setTextAlignment(QtCore.Qt.AlignmentFlag.AlignCenter)
                item.setToolTip(each.remark)
                self._table.setItem(row, column, item)
        self._plot.draw(partial(study_plot, variants))
        self._table.show()
        self._plot.show()
        self._choose()

    def _choose(self) -> None:
        chosen = self._table.selectionModel().selectedRows()
        self.values = self.baseline | (self._variants[chosen[0].row()].values if chosen else {})
        self.refresh()

    def _export(self) -> None:
        if not self._variants:
            self.say("Run the study first.", problem=True)
        elif path := ask_to_save_results(f"{self.obj.Label} study"):
            self.attempt(lambda: save_study(self._variants, path))


class _Range:
    """A layout number, and evenly spaced values for it. They start around its present one."""

    def __init__(self, name: str, title: str, count: int, present: Values) -> None:
        self.widget, self._present = QtWidgets.QWidget(), present
        self.widget.setObjectName(name)
        self._choice, self._count = QtWidgets.QComboBox(), QtWidgets.QSpinBox()
        self._ends = QtWidgets.QDoubleSpinBox(), QtWidgets.QDoubleSpinBox()
        self._choice.addItems([*_NUMBERS, *[_NOTHING] * (name != "first")])
        self._choice.setCurrentText(title)
        self._choice.activated.connect(lambda _: self._centre())
        self._count.setRange(2, 100)
        self._count.setValue(count)
        self._count.setSuffix(" values")
        grid = QtWidgets.QGridLayout(self.widget)
        grid.setContentsMargins(3, 3, 3, 3)
        for index, (editor, label) in enumerate(
            zip((self._choice, self._count, *self._ends), ("Vary", "in", "from", "to"), strict=True)
        ):
            editor.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
            grid.addWidget(QtWidgets.QLabel(label), index // 2, index % 2 * 2)
            grid.addWidget(editor, index // 2, index % 2 * 2 + 1)
        grid.setColumnStretch(1, 5)
        grid.setColumnStretch(3, 4)
        self._centre()

    def values(self) -> dict[str, list[float]]:
        if (field := self._field) is None:
            return {}
        first, last = (end.value() for end in self._ends)
        return {field.keyword: np.linspace(first, last, self._count.value()).round(6).tolist()}

    @property
    def _field(self) -> Field | None:
        return _NUMBERS.get(self._choice.currentText())

    def _centre(self) -> None:
        for editor in (self._count, *self._ends):
            editor.setEnabled(self._field is not None)
        if field := self._field:
            value, angle = self._present[field.keyword] or field.default or 0.0, field.kind is Kind.ANGLE
            for end, side in zip(self._ends, (-1, 1), strict=True):
                end.setRange(-1e7, 1e7)
                end.setSuffix("°" if angle else " mm")
                end.setValue(float(f"{value + side * (15 if angle else 0.2 * value or 10):.3g}"))
