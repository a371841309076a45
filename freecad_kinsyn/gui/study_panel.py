"""The panel of a design study."""

from __future__ import annotations

from functools import partial

import FreeCAD
import numpy as np

from ..analysis import save_study
from ..core.spatial.rus_layout import ANGLES, LENGTHS, RusLayout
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
from .markup import lines
from .panel import Panel
from .plot_view import PlotView
from .progress import ProgressWindow
from .qt import QtWidgets
from .rows import make_row
from .selection import active_document, chosen_mechanism
from .sheet import buttons, narrow_box, stacked
from .spin import Spin, check_typed
from .table_editor import fill, listing
from .words import degrees, figures, length, length_unit, tr, tr_field

_NUMBERS = {field.keyword: field for field in RUS_FIELDS if field.keyword in (*LENGTHS, *ANGLES)}


class StudyPanel(Panel):
    """Varies one or two layout numbers. Choosing a row previews it on the mechanism, and OK applies it."""

    TITLE = tr("Design study")
    ICON = "Study"

    @classmethod
    def open_new(cls) -> None:
        """It refuses a mechanism that is defined leg by leg."""
        if mechanism := chosen_mechanism(Rus):
            layout_from(mechanism.Proxy.values(mechanism))
        cls(active_document(), mechanism).open_panel()

    def build(self) -> None:
        self._variants: list[Variant] = []
        self._ranges = [
            _Range("first", "crank_length", 5, self.baseline),
            _Range("second", "rod_length", 3, self.baseline),
        ]
        self._options: Values = {"z_min": None, "around_home": True}
        form = QtWidgets.QFormLayout(ranges := QtWidgets.QWidget())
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
        self.column.addLayout(
            buttons(run=(tr("Run"), partial(self.attempt, self._run)), export=(tr("Export…"), self.export))
        )
        self._table, self._plot = listing("variants", 12), PlotView(280)
        self._table.verticalHeader().hide()
        self._table.itemSelectionChanged.connect(self._choose)
        self._tabs = self.add_tabs({tr("Ranges"): ranges, tr("Table"): stacked(self._table), tr("Plot"): self._plot})

    def create(self) -> FreeCAD.DocumentObject:
        return Rus.create(self.document)

    def preview(self) -> str:
        layout_from(self.values)
        if self._variants and self._fixed_numbers() != self._studied:
            self._show_study([])
        self.obj.Proxy.update(self.obj)
        lost = sum(each.is_lost for each in self._variants)
        return lines(self._advice(), tr("<b>Rows lost with their worker: {}.</b> Run it again.", lost) * bool(lost))

    def _advice(self) -> str:
        if (row := self._chosen()) and any(self.values[key] != value for key, value in row.items()):
            return tr("<b>The mechanism differs from the chosen row</b> where an expression sets it.")
        if self.values != self.baseline:
            return tr("The mechanism shows the chosen row. OK applies it.")
        return (
            tr("Choose a row to see it.")
            if self._variants
            else tr("Run measures the level workspace and the guaranteed tilt of every variant.")
        )

    def making(self, changes: Values) -> Code:
        return call("make_rus", **changes)

    def _run(self) -> None:
        vary = {name: values for each in self._ranges for name, values in each.values().items()}
        z_min, around_home = (check_typed(self._options[key], key) for key in ("z_min", "around_home"))
        with ProgressWindow(tr("Running the design study")) as monitor:
            options = (0.0, 0.0, 0.0), z_min, around_home
            variants = run_study(monitor, layout_from(self.baseline), vary, options)
        self._show_study(variants)
        self._tabs.setCurrentIndex(1)
        self._choose()

    def _fixed_numbers(self) -> RusLayout:
        """Return the mechanism's own layout, with the first row's numbers in place of those that were varied."""
        return layout_from(self.baseline | self._variants[0].values)

    def _show_study(self, variants: list[Variant]) -> None:
        """Fill the table and the plot, or empty them."""
        self._variants = variants
        self._table.blockSignals(True)
        self._table.clear()
        self._table.blockSignals(False)
        if not variants:
            fill(self._table, [], [])
            self._plot.draw(None)
            return
        self._studied = self._fixed_numbers()
        (unit, scale), fields = length_unit(), [_NUMBERS[name] for name in variants[0].values]
        cube, side = ("cm", 10) if unit == "mm" else (unit, scale)
        titles = [tr_field(field.title).replace(" ", "\n", 1) for field in fields]
        rows = [
            [
                *(
                    degrees(v, 1) if f.kind is Kind.ANGLE else length(v, False)
                    for f, v in zip(fields, each.values.values(), strict=True)
                ),
                _missing(each) if each.volume is None else figures(each.volume / side**3),
                _missing(each) if each.tilt is None else degrees(each.tilt),
            ]
            for each in variants
        ]
        fill(self._table, [*titles, f"{tr('Volume')}\n{cube}³", tr("Tilt")], rows, even=True)
        for row, column in np.ndindex(len(rows), len(rows[0])):
            self._table.item(row, column).setToolTip(variants[row].remark)
        self._plot.draw(partial(study_plot, variants))

    def _chosen(self) -> Values:
        rows = self._table.selectionModel().selectedRows()
        return self._variants[rows[0].row()].values if rows else {}

    def _choose(self) -> None:
        self.update(self.baseline | self._chosen())

    def export(self) -> None:
        if not self._variants:
            self.say(tr("Run the study first."), problem=True)
        elif path := ask_to_save_results(f"{self.obj.Label} study"):
            self.attempt(lambda: save_study(self._variants, path))


def _missing(variant: Variant) -> str:
    """Return what stands in place of a figure that a variant lacks."""
    return tr("lost") if variant.is_lost else tr("none")


class _Range:
    """A layout number, and evenly spaced values for it. They start around its present one."""

    def __init__(self, name: str, keyword: str, count: int, present: Values) -> None:
        self.widget, self._present = QtWidgets.QWidget(), present
        self.widget.setObjectName(name)
        titles = [tr_field(field.title) for field in _NUMBERS.values()] + [tr("Nothing else")] * (name != "first")
        self._choice, self._count = narrow_box("", titles), QtWidgets.QSpinBox()
        self._ends = [Spin("mm", lambda _: None) for _ in range(2)]
        self._choice.setCurrentIndex(list(_NUMBERS).index(keyword))
        self._choice.activated.connect(lambda _: self._centre())
        self._count.setRange(2, 100)
        self._count.setValue(count)
        form = QtWidgets.QFormLayout(self.widget)
        form.setContentsMargins(3, 3, 3, 3)
        form.setVerticalSpacing(3)
        form.addRow(tr("Vary"), self._choice)
        for title, end in zip((tr("From"), tr("To")), self._ends, strict=True):
            form.addRow(title, end.widget)
        form.addRow(tr("Values"), self._count)
        self._centre()

    def values(self) -> dict[str, list[float]]:
        if (field := self._field) is None:
            return {}
        first, last = (check_typed(end.entry, field.title) for end in self._ends)
        return {field.keyword: np.linspace(first, last, self._count.value()).round(6).tolist()}

    @property
    def _field(self) -> Field | None:
        fields: list[Field | None] = [*_NUMBERS.values(), None]
        return fields[int(self._choice.currentIndex())]

    def _centre(self) -> None:
        for editor in (self._count, *(end.widget for end in self._ends)):
            editor.setEnabled(self._field is not None)
        if field := self._field:
            value, angle = self._present[field.keyword] or field.default or 0.0, field.kind is Kind.ANGLE
            for end, side in zip(self._ends, (-1, 1), strict=True):
                end.set_unit("deg" if angle else "mm")
                end.show(float(f"{value + side * (15 if angle else 0.2 * value or 10):.3g}"))
