"""The panel of a design study."""

from __future__ import annotations

from functools import partial

import FreeCAD
import numpy as np

from ....api.studies import save_study
from ....core.analysis.study import Variant
from ....core.model.family import Layout
from ....features.base.feature import Values
from ....features.base.fields import Field, Kind
from ....features.base.machine import Machine
from ....features.base.spatial_analysis import QUERY_FIELDS, freedoms_of
from ....features.catalogue import MACHINES
from ....files.plots import study_plot
from ....jobs.study import run_study
from ...console import Code, call
from ...qt import QtWidgets
from ...selection import active_document, chosen_mechanism
from ...widgets.dialogs import ask_to_save_results
from ...widgets.markup import lines
from ...widgets.plot_view import PlotView
from ...widgets.progress import ProgressWindow
from ...widgets.rows import make_row
from ...widgets.spin import Spin, check_typed
from ...widgets.table_editor import fill, listing
from ...widgets.task_dialog import buttons, narrow_box, stacked
from ...words import degrees, figures, length, tr, tr_field, volume_unit
from ..base.panel import Panel


class StudyPanel(Panel):
    """Varies one or two layout numbers. Choosing a row previews it on the mechanism, and OK applies it."""

    TITLE = tr("Design study")
    ICON = "Study"
    HELP = "analysis.md#design-study"

    @classmethod
    def open_new(cls) -> None:
        """It refuses a mechanism that is defined leg by leg."""
        if mechanism := chosen_mechanism(Machine):
            mechanism.Proxy.layout(mechanism.Proxy.values(mechanism))
        cls(active_document(), mechanism).open_panel()

    def build(self) -> None:
        self._variants: list[Variant] = []
        fields, freedoms = {field.keyword: field for field in self.obj.Proxy.FIELDS}, freedoms_of(self.obj)
        self._numbers = {name: fields[name] for name in self.obj.Proxy.layout(self.baseline).numbers}
        self._has_volume, self._has_tilt = freedoms.has("x"), freedoms.has("roll")
        numbers = list(self._numbers.values())
        self._ranges = [_Range("first", numbers, 0, 5, self.baseline), _Range("second", numbers, 1, 3, self.baseline)]
        self._options: Values = {"z_min": None, "around_home": True}
        form = QtWidgets.QFormLayout(ranges := QtWidgets.QWidget())
        for each in self._ranges:
            form.addRow(each.widget)
        self._rows = [
            make_row(f, partial(self._options.__setitem__, f.keyword))
            for f in QUERY_FIELDS
            if f.keyword in self._options and self._has_volume
        ]
        for row in self._rows:
            row.show(self._options[row.field.keyword])
            form.addRow(row.label, row.widget)
        self.column.addLayout(
            buttons(run=(tr("Run"), partial(self.attempt, self._run)), export=(tr("Export…"), self.export))
        )
        self._table, self._plot = listing("variants", 12), PlotView(320)
        self._table.verticalHeader().hide()
        self._table.itemSelectionChanged.connect(self._choose)
        self._tabs = self.add_tabs(
            {tr("Ranges"): ranges, tr("Table"): stacked(self._table), tr("Plot"): stacked(self._plot)}
        )

    def create(self) -> FreeCAD.DocumentObject:
        return MACHINES[0].create(self.document)

    def preview(self) -> str:
        self.obj.Proxy.layout(self.values)
        if self._variants and self._fixed_numbers() != self._studied:
            self._show_study([])
        self.obj.Proxy.update(self.obj)
        lost = sum(each.is_lost for each in self._variants)
        remarks = [each.remark for each in self._variants if each.values is self._chosen()]
        return lines(
            self._advice(),
            tr("<b>Rows lost with their worker: {}.</b> Run it again.", lost) * bool(lost),
            warnings=remarks,
        )

    def _advice(self) -> str:
        if (row := self._chosen()) and any(self.values[key] != value for key, value in row.items()):
            return tr("<b>The mechanism differs from the chosen row</b> where an expression sets it.")
        if self.values != self.baseline:
            return tr("The mechanism shows the chosen row. OK applies it.")
        return (
            tr("Choose a row to see it.")
            if self._variants
            else tr("Run measures every variant: its level workspace and its guaranteed tilt, if it has them.")
        )

    def making(self, changes: Values) -> Code:
        return call("make_rus", **changes)

    def _run(self) -> None:
        vary = {name: values for each in self._ranges for name, values in each.values().items()}
        z_min, around_home = (check_typed(self._options[key], key) for key in ("z_min", "around_home"))
        with ProgressWindow(tr("Running the design study")) as monitor:
            options = (0.0, 0.0, 0.0), z_min, around_home, self.obj.Proxy.fittings(self.baseline)
            variants = run_study(monitor, self.obj.Proxy.layout(self.baseline), vary, options)
        self._show_study(variants)
        self._tabs.setCurrentIndex(1)
        self._choose()

    def _fixed_numbers(self) -> Layout:
        """Return the mechanism's own layout, with the first row's numbers in place of those that were varied."""
        layout: Layout = self.obj.Proxy.layout(self.baseline | self._variants[0].values)
        return layout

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
        (cube, cubic_millimetres), fields = volume_unit(), [self._numbers[name] for name in variants[0].values]
        titles = [tr_field(field.title).replace(" ", "\n", 1) for field in fields]
        rows = [
            [
                *(
                    degrees(v, 1) if f.kind is Kind.ANGLE else length(v, False)
                    for f, v in zip(fields, each.values.values(), strict=True)
                ),
                *[_missing(each) if each.volume is None else figures(each.volume / cubic_millimetres)]
                * self._has_volume,
                *[_missing(each) if each.tilt is None else degrees(each.tilt) + " !" * ("collision" in each.remark)]
                * self._has_tilt,
            ]
            for each in variants
        ]
        titles += [f"{tr('Volume')}\n{cube}"] * self._has_volume + [tr("Tilt")] * self._has_tilt
        fill(self._table, titles, rows, even=True)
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

    def __init__(self, name: str, numbers: list[Field], first: int, count: int, present: Values) -> None:
        self.widget, self._numbers, self._present = QtWidgets.QWidget(), numbers, present
        self.widget.setObjectName(name)
        titles = [tr_field(field.title) for field in numbers] + [tr("Nothing else")] * (name != "first")
        self._choice, self._count = narrow_box("", titles), QtWidgets.QSpinBox()
        self._ends = [Spin("mm", lambda _: None) for _ in range(2)]
        self._choice.setCurrentIndex(first)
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
        fields: list[Field | None] = [*self._numbers, None]
        return fields[int(self._choice.currentIndex())]

    def _centre(self) -> None:
        for editor in (self._count, *(end.widget for end in self._ends)):
            editor.setEnabled(self._field is not None)
        if field := self._field:
            value, angle = self._present[field.keyword] or field.default or 0.0, field.kind is Kind.ANGLE
            for end, side in zip(self._ends, (-1, 1), strict=True):
                end.set_unit("deg" if angle else "mm")
                end.show(float(f"{value + side * (15 if angle else 0.2 * value or 10):.3g}"))
