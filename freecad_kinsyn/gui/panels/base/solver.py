"""What the panels of all kinds of synthesis share: the table, where it comes from, and the part to make."""

from __future__ import annotations

import html
from abc import abstractmethod
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, ClassVar

import FreeCAD
import numpy as np

from ....core.errors import InputError, KinSynError
from ....core.model.notations import NOTATIONS, POSITION, QUATERNION, ROLL_PITCH_YAW, poses_of, written
from ....core.synthesis.examples import Rows
from ....core.synthesis.task import Task
from ....core.tables import Table
from ....features.base.feature import Values
from ....features.base.fields import Field
from ....features.base.picks_field import PicksField
from ....features.base.placing import global_placement
from ....features.base.solver import Solver
from ...console import Code, call, reference
from ...qt import QtWidgets
from ...scene.camera import frame_view
from ...scene.pose_handles import PoseHandles
from ...selection import active_document, selected_sources
from ...widgets.region_row import RegionRow
from ...widgets.rows import Changed, Row, make_row
from ...widgets.table_editor import TableEditor, listing
from ...widgets.table_source import TableSource
from ...widgets.task_dialog import buttons, metric_note, narrow_box
from ...words import tr, tr_field
from .panel import Panel

_TIPS = {
    "add": tr("Add a row after the current one"),
    "remove": tr("Remove the current row"),
    "load": tr("Read the table from a file"),
    "selection": tr("Follow the selected spreadsheet, or the selected objects"),
}


class SolverPanel(Panel):
    """OK makes the object with `FUNCTION` and, if that is ticked, the mechanism that it has found."""

    FEATURE: ClassVar[type[Solver]]
    FUNCTION: ClassVar[str]
    FOLLOWS_ONE_SHAPE: ClassVar[bool] = False

    _handles: PoseHandles | None = None

    @abstractmethod
    def describe(self) -> str:
        """Show the results of an object that is up to date, and sum them up."""

    @classmethod
    def open_new(cls) -> None:
        """It follows what is selected, unless that is one object alone, which is no table of poses or angles."""
        sources = selected_sources()
        (panel := cls(active_document())).open_panel()
        if len(sources) == 1 and hasattr(sources[0], "Placement") and not cls.FOLLOWS_ONE_SHAPE:
            label = html.escape(sources[0].Label)
            panel.remark(tr("{} alone is no table, so this is an example. Path synthesis takes a curve.", label))
        elif sources:
            panel.attempt(lambda: panel.follow(sources))

    def create(self) -> FreeCAD.DocumentObject:
        return self.FEATURE.create(self.document)

    def table_page(self, *beside: QtWidgets.QWidget) -> QtWidgets.QWidget:
        """Return the table with its buttons, under the choice of its notation and some other widgets."""
        self._key, page = self.FEATURE.TABLE.keyword, QtWidgets.QWidget()
        self.editor, self._notations = TableEditor(self._key, self.take), narrow_box("notation")
        self._table = TableSource(self._read, self._loaded)
        self.editor.widget.currentCellChanged.connect(lambda *_: self.seat_handles())
        self._layouts = {name: each for name, each in NOTATIONS.items() if each in self.FEATURE.TABLE.contents.layouts}
        self._notations.addItems(list(map(tr_field, self._layouts)))
        self._notations.setToolTip(tr("How the poses are written. Changing it converts them"))
        self._notations.activated.connect(lambda _: self.attempt(self._convert))
        column = QtWidgets.QVBoxLayout(page)
        column.setContentsMargins(3, 6, 3, 0)
        if self._notations.count():
            column.addLayout(top := QtWidgets.QHBoxLayout())
            for widget in (*beside, self._notations):
                top.addWidget(widget)
            self._handles = PoseHandles(self.document, self._dragged)
        column.addWidget(self.editor.widget)
        column.addWidget(metric_note())
        column.addLayout(
            buttons(
                add=("+", self.editor.add),
                remove=("\N{MINUS SIGN}", self.editor.remove),
                load=(tr("File…"), self._table.ask),
                selection=(tr("Selected"), lambda: self.attempt(lambda: self.follow(selected_sources()))),
            )
        )
        column.addWidget(self._table.widget)
        self._table.resume(self.obj.Sources or None, self.obj.Columns, self.obj.Reading)
        for name, tip in _TIPS.items():
            page.findChild(QtWidgets.QPushButton, name).setToolTip(tip)
        column.addStretch()
        return page

    def limit_rows(self, fields: Iterable[Field]) -> QtWidgets.QWidget:
        """Return a form as `rows` does, in which a `PicksField` has a row that takes the selection."""

        def make(field: Field, changed: Changed) -> Row:
            if isinstance(field, PicksField):
                return RegionRow(field, changed, lambda: self.obj, self.attempt)
            return make_row(field, changed)

        return self.rows(fields, make=make)

    def add_actions(self) -> None:
        """Add what is to be done with the result."""
        self._part = QtWidgets.QCheckBox(tr("Make the part"))
        self._part.setObjectName("part")
        self._part.setToolTip(tr("OK also adds the mechanism as a parametric part"))
        self._part.setChecked(self.existing is None)
        line = buttons(export=(tr("Export…"), self.export))
        line.insertWidget(0, self._part, 1)
        self.column.addLayout(line)

    def add_ranks(self, tip: str) -> None:
        """Add `ranks`, the list in which one of several linkages is chosen."""
        self.ranks = listing("linkages", 4)
        self.ranks.setToolTip(tip)
        self.ranks.currentCellChanged.connect(lambda row, *_: self.change("chosen", max(row, 0) + 1))
        self.column.addWidget(self.ranks)

    def show_chosen(self) -> None:
        """Select the chosen one's row, without choosing it again."""
        self.ranks.blockSignals(True)
        self.ranks.selectRow(self.obj.Chosen - 1)
        self.ranks.blockSignals(False)

    def take(self, rows: Rows, source: Any = None) -> None:
        """Take other rows, which stay as they are unless they come from a `source` in the document."""
        if not self._take_over():
            return
        if source is None:
            self._table.forget()
        followed = ", ".join(each.Label for each in self.obj.Sources) if source is None else ""
        self.obj.Sources = source if isinstance(source, list) else []
        self.values["columns"] = self._table.columns
        self.change(self._key, rows)
        if followed:
            self.remark(tr("The table no longer follows {}. Cancel keeps that link.", html.escape(followed)))

    def start_from(self, rows: Rows, source: Any = None) -> None:
        """Take a whole new table, and look at it."""
        self.take(rows, source)
        self.show_values()
        self.refresh()
        frame_view(self.document)

    def follow(self, sources: list[FreeCAD.DocumentObject]) -> None:
        """Take the table from what was selected."""
        if not sources:
            raise InputError(tr("select a spreadsheet, or objects in their order, first"))
        self._table.load(sources)

    def show_values(self) -> None:
        super().show_values()
        self.editor.show(rows := self._shown_rows())
        names = (name for name, layout in NOTATIONS.items() if rows[0][-len(layout) :] == layout)
        self._notations.setCurrentText(tr_field(max(names, key=lambda name: len(NOTATIONS[name]), default="")))

    def preview(self) -> str:
        self.details.clear()
        try:
            self._table.check()
            self.obj.Proxy.update(self.obj)
            return self.describe()
        finally:
            self.seat_handles()

    def task(self) -> Task | None:
        """Return what the poses are seen to be, if they are looked at so."""
        return None

    def seat_handles(self) -> None:
        """Put a handle on each pose, also if the poses have no answer."""
        if self._handles is not None:
            with suppress(KinSynError):
                table = self.FEATURE.TABLE.table(self._shown_rows())
                self._handles.show(table, self.task(), global_placement(self.obj), self.editor.widget.currentRow())

    def accept(self) -> bool:
        self._table.settle()
        return super().accept()

    def end_preview(self) -> None:
        self._table.stop()
        if self._handles is not None:
            self._handles.remove()

    def making(self, changes: Values) -> Code:
        changes = self._with_source(changes)
        return self._with_part(
            call(self.FUNCTION, *[changes.pop(self._key)] if self._key in changes else [], **changes)
        )

    def editing(self, changes: Values) -> Code:
        return self._with_part(super().editing(self._with_source(changes)))

    def _shown_rows(self) -> Rows:
        """Return the table. The placements of objects are kept as quaternions, and are shown in degrees."""
        rows: Rows = self.values[self._key]
        if rows[0] != POSITION + QUATERNION or not any(hasattr(each, "Placement") for each in self.obj.Sources):
            return rows
        numbers = written(poses_of(self.FEATURE.TABLE.table(rows)), POSITION + ROLL_PITCH_YAW)
        for angles in numbers[:, 3:]:
            if min(abs(angles[0]), abs(angles[2])) > 90:  # a lid that opens past the vertical has only a pitch
                angles[:] = (angles - np.copysign(180, angles)) * [1, -1, 1]
        return POSITION + ROLL_PITCH_YAW, *map(tuple, (numbers.round(12) + 0.0).tolist())

    def _with_source(self, changes: Values) -> Values:
        """Name the table's source in place of its rows."""
        source, changes = self._table.source, {key: value for key, value in changes.items() if key != "columns"}
        if source is None:
            return changes
        named = list(map(reference, source)) if isinstance(source, list) else source
        return changes | {self._key: named} | self._table.keywords

    def _with_part(self, source: Code) -> Code:
        return call("make_part", source) if self._part.isChecked() and self._part.isEnabled() else source

    def _dragged(self, rows: Rows) -> None:
        self.editor.show(rows)
        self.take(rows)

    def _read(self, source: Any, columns: str | None) -> Table:
        table: Table = self.obj.Proxy.table_from(self.obj, source, columns)
        return table

    def _loaded(self, table: Table | None) -> None:
        if table is None:
            self.refresh()
        else:
            self.start_from(self.FEATURE.TABLE.checked(table), self._table.source)

    def _convert(self) -> None:
        """Write the poses in another notation, unless that would change them."""
        layout = list(self._layouts.values())[self._notations.currentIndex()]
        table = self.FEATURE.TABLE.table(self.values[self._key])
        timed, poses = len(table.columns) - len(table.layout), poses_of(table)
        numbers = np.hstack([table.numbers[:, :timed], written(poses, layout)]).round(12) + 0.0
        rows = (table.columns[:timed] + layout, *map(tuple, numbers.tolist()))
        kept = poses_of(self.FEATURE.TABLE.table(rows))
        self.show_values()
        if not (np.allclose(kept.positions, poses.positions) and np.allclose(kept.rotations, poses.rotations)):
            raise InputError(tr("these poses cannot be written as {} without changing them", ", ".join(layout)))
        self.start_from(rows)
