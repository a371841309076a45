"""The panel that sizes a machine to a requirement."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

import FreeCAD

from ....core.analysis.sizing import Goal, Sized, Sizing
from ....core.analysis.verdict import Outcome
from ....core.errors import InputError
from ....core.model.limits import CONDITIONING, Range
from ....features.base.feature import Values, has_proxy
from ....features.base.fields import Field, Kind
from ....features.catalogue import MACHINES
from ....features.example_requirement import example_requirement
from ....features.planar import Planar
from ....features.requirement import Requirement
from ....features.tables.requirement import SIZING_FIELDS
from ....jobs.sizing import run_sizing
from ... import terms
from ...console import Code, call
from ...qt import QtWidgets
from ...selection import active_document, all_ours, chosen_mechanism, selected
from ...widgets.markup import lines, table
from ...widgets.progress import ProgressWindow
from ...widgets.rows import Row
from ...widgets.spin import Spin, check_typed
from ...widgets.table_editor import fill, listing
from ...widgets.task_dialog import buttons, stacked
from ...words import degrees, length, length_unit, number, tr, tr_field
from ..base.bindings import is_bound
from ..base.panel import Panel
from .demands import demands_table
from .requirement import verdict_words


class SizingPanel(Panel):
    """Choosing a design previews it on the machine, and OK applies it."""

    TITLE, ICON = tr("Size to a requirement"), "Sizing"
    HELP = "requirements.md#sizing"

    def __init__(
        self,
        document: FreeCAD.Document,
        existing: FreeCAD.DocumentObject | None,
        requirement: FreeCAD.DocumentObject | None,
    ) -> None:
        self._requirement = requirement
        super().__init__(document, existing)

    @classmethod
    def open_new(cls) -> None:
        """It takes the selected requirement, or else the machine's newest. It refuses a machine that has no layout."""
        if (machine := chosen_mechanism(suits=Requirement.suits)) and not Requirement.suits(machine):
            raise InputError(tr("only a platform on legs can be sized, and {} is none", machine.Label))
        if machine:
            machine.Proxy.layout(machine.Proxy.values(machine))
        own = (
            obj for obj in [*selected(), *all_ours()[::-1]] if has_proxy(obj, Requirement) and obj.Mechanism == machine
        )
        cls(active_document(), machine, next(own, None)).open_panel()

    def create(self) -> FreeCAD.DocumentObject:
        return MACHINES[0].create(self.document)

    def build(self) -> None:
        self._designs: list[Sized] = []
        self._example = example_requirement(self.obj)
        fields, layout = self.obj.Proxy.layout_fields(), self.obj.Proxy.layout(self.baseline)
        grid, self._ranges = QtWidgets.QGridLayout(page := QtWidgets.QWidget()), dict[str, _Range]()
        for row, (name, value) in enumerate(layout.values(layout.numbers).items()):
            own = self._ranges[name] = _Range(name, fields[name], value, is_bound(self.obj, fields[name]))
            grid.addWidget(own.switch, 2 * row, 0, 1, 2)
            grid.addWidget(own.ends[0].widget, 2 * row + 1, 0)
            grid.addWidget(own.ends[1].widget, 2 * row + 1, 1)
        grid.setVerticalSpacing(1)
        grid.setRowStretch(grid.rowCount(), 1)
        self._options: Values = {
            "goal": Goal.SCALE.value,
            "footprint": None,
            "least_conditioning": None,
            "count": 3,
            "seed": 0,
        }
        self._option_rows: dict[str, Row] = {}
        options = self.rows(SIZING_FIELDS, self._option_rows, self._options.__setitem__)
        for keyword, each in self._option_rows.items():
            each.show(self._options[keyword])
        self.column.addLayout(buttons(run=(tr("Find designs"), partial(self.attempt, self._run))))
        self._table = listing("designs", 4)
        self._table.setToolTip(terms.tooltip(terms.SCALE, terms.CONDITIONING))
        self._table.itemSelectionChanged.connect(self._choose)
        self._tabs = self.add_tabs(
            {tr("Vary"): page, tr("Seek"): options, tr("Designs"): stacked(self._table, self.details)}
        )

    def preview(self) -> str:
        self.obj.Proxy.layout(self.values)
        if self._designs and self._question(self._sized.vary) != self._sized:  # the user has changed it meanwhile
            self._show([])
        self.obj.Proxy.update(self.obj)
        if chosen := self._chosen():
            is_met = chosen.verdict.outcome is Outcome.MET
            advice = (
                tr("OK applies this design.")
                if is_met
                else tr("No design was found that meets it. This is the nearest.")
            )
            return lines(verdict_words(chosen.verdict), advice)
        if self._requirement is None:
            return tr(
                "This machine has no requirement, so an example stands in. The Requirement command makes your own."
            )
        return tr("Tick the dimensions that may vary, give their ranges, and find designs that meet the requirement.")

    def making(self, changes: Values) -> Code:
        return call("make_rus", **changes)

    def _question(self, vary: Mapping[str, Range]) -> Sizing:
        """Return what is asked of the machine as it really is."""
        options = vary, Goal(self._asked["goal"]), self._asked["footprint"], self._asked["least_conditioning"]
        sizing: Sizing = (
            self._requirement.Proxy.sizing(self._requirement, self.baseline, *options)
            if self._requirement
            else self.obj.Proxy.sizing(self.baseline, self._example, *options)
        )
        return sizing

    def _run(self) -> None:
        vary = {name: each.values() for name, each in self._ranges.items() if each.switch.isChecked()}
        if not vary:
            raise InputError(tr("tick at least one dimension that may vary"))
        self._show([])
        self.update(self.baseline)
        self._asked = {
            field.keyword: field.checked(check_typed(self._options[field.keyword], field.title))
            for field in SIZING_FIELDS
        }
        self._sized = self._question(vary)
        weigh = self._requirement.Proxy.weigher(self._requirement) if self._requirement else None
        with ProgressWindow(tr("Sizing the machine")) as monitor:
            self._show(run_sizing(monitor, self._sized, self._asked["count"], self._asked["seed"], weigh=weigh))
        self._tabs.setCurrentIndex(2)
        self._table.selectRow(0)

    def _show(self, designs: list[Sized]) -> None:
        self._designs, unit = designs, length_unit()[0]
        self._table.blockSignals(True)
        self._table.clear()
        self._table.blockSignals(False)
        self.details.clear()
        titles = [tr("Scale"), f"{tr('Width')}\n{unit}", f"{tr('Height')}\n{unit}", tr("Least\nconditioning")]
        fill(self._table, titles * bool(designs), list(map(_row, designs)), even=True)
        self._table.setColumnHidden(2, has_proxy(self.obj, Planar))

    def _chosen(self) -> Sized | None:
        rows = self._table.selectionModel().selectedRows()
        return self._designs[rows[0].row()] if rows and self._designs else None

    def _choose(self) -> None:
        numbers = chosen.values if (chosen := self._chosen()) else {}
        values = table((self._ranges[name].words(value) for name, value in numbers.items()), [1])
        self.details.setText(values + demands_table(chosen.verdict.demands if chosen else None, has_links=False))
        self.update(self.baseline | (self.obj.Proxy.varied_values(self._sized.layout, numbers) if chosen else {}))


def _row(design: Sized) -> list[str]:
    conditioning = next((each.amount for each in design.verdict.margins if each.cause == CONDITIONING), 0.0)
    scale = number(int(100 * design.verdict.proved) / 100)
    return [
        scale,
        length(design.diameter, False),
        length(design.height, False),
        terms.graded_conditioning(conditioning),
    ]


class _Range:
    """Whether a layout number varies, and between what. Those start around its present value."""

    def __init__(self, name: str, field: Field, value: float, is_bound: bool) -> None:
        self.field, self.switch, is_angle = field, QtWidgets.QCheckBox(tr_field(field.title)), field.kind is Kind.ANGLE
        self.ends = [Spin("deg" if is_angle else "mm", lambda _: None) for _ in range(2)]
        self.switch.setObjectName(f"vary_{name}")
        self.switch.setEnabled(not is_bound)
        self.switch.setToolTip(
            tr("Set by an expression, which the property editor can change") if is_bound else tr_field(field.tooltip)
        )
        self.switch.toggled.connect(self._switched)
        for end, side, which in zip(self.ends, (-1, 1), ("low", "high"), strict=True):
            end.show(float(f"{value + side * (30 if is_angle else 0.4 * value or 10):.2g}"))
            end.widget.setObjectName(f"{which}_{name}")
        self.switch.setChecked(not is_bound and field.kind is Kind.LENGTH)
        self._switched(self.switch.isChecked())

    def values(self) -> Range:
        low, high = (check_typed(end.entry, self.field.title) for end in self.ends)
        return low, high

    def words(self, value: float) -> list[str]:
        return [tr_field(self.field.title), (degrees if self.field.kind is Kind.ANGLE else length)(value)]

    def _switched(self, is_on: bool) -> None:
        for end in self.ends:
            end.widget.setVisible(is_on)
