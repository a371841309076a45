"""What the panels that make or edit an object share."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import FreeCAD

from ..core.errors import KinSynError
from ..features.actions import export_results
from ..features.feature import Values
from ..features.fields import Field
from .camera import frame_view
from .console import Code, call, reference, run
from .dialogs import ask_to_save_results
from .qt import QtCore, QtWidgets
from .rows import Row, make_row
from .selection import active_document
from .sheet import Sheet, note
from .words import sentence


class Panel(Sheet):
    """Makes a new object, or edits `existing`.

    Edits are previewed on the real object inside a transaction, which is always aborted. OK then
    makes the whole change again with one call of the macro API.

    Attributes
    ----------
    values
        What the panel shows, by macro keyword.
    details
        A label for what is too long for the status line, which `build` may add.
    baseline
        What the call need not repeat: the existing object's values, or those that a new one starts from.
    """

    def __init__(self, document: FreeCAD.Document, existing: FreeCAD.DocumentObject | None = None) -> None:
        super().__init__(document)
        self.existing = existing
        self.row: dict[str, Row] = {}
        self._timer = QtCore.QTimer()
        self._timer.setSingleShot(True)
        self._timer.setInterval(60)
        self._timer.timeout.connect(self.refresh)
        self._was_current = not any("Touched" in obj.State for obj in document.Objects)
        self._begin()
        self.values: Values = self.obj.Proxy.values(self.obj)
        self.baseline = dict(self.values)

        self.details = note(name="details")
        self.build()
        self.column.addStretch()

    @classmethod
    def open_new(cls) -> None:
        """Open it for a new object, as its command does."""
        cls(active_document()).open_panel()

    @abstractmethod
    def build(self) -> None:
        """Add widgets to `column`."""

    @abstractmethod
    def create(self) -> FreeCAD.DocumentObject:
        """Add the new object that edits are previewed on."""

    @abstractmethod
    def preview(self) -> str:
        """Show the object's new inputs, and describe the result."""

    @abstractmethod
    def making(self, changes: Values) -> Code:
        """Return the call that makes a new object."""

    def editing(self, changes: Values) -> Code:
        """Return the call that changes the existing one."""
        return call("edit", reference(self.existing), **changes)

    def end_preview(self) -> None:
        """Remove whatever the preview shows outside the document."""

    def open_panel(self) -> None:
        """Show the panel and its first preview."""
        self.show_values()
        self.refresh()
        self.show_dialog()
        if self.existing is None:
            frame_view(self.document)

    def rows(
        self,
        fields: Iterable[Field],
        kept: dict[str, Row] | None = None,
        changed: Callable[[str, Any], None] | None = None,
    ) -> QtWidgets.QWidget:
        """Return a form with a row for each field. Those that the object lacks are `kept` and `changed` elsewhere."""
        page, kept = QtWidgets.QWidget(), self.row if kept is None else kept
        grid = QtWidgets.QGridLayout(page)
        grid.setContentsMargins(3, 6, 3, 0)
        grid.setVerticalSpacing(3)
        for index, field in enumerate(fields):
            row = kept[field.keyword] = make_row(field, partial(changed or self.change, field.keyword))
            grid.addWidget(row.label, index, 0)
            grid.addWidget(row.widget, index, 1)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(grid.rowCount(), 1)
        return page

    def export(self) -> None:
        """Write the previewed object's table or plot to a file that the user names."""
        if self.refresh() and (path := ask_to_save_results(self.obj.Label, self.obj.Proxy.result_kinds())):
            self.attempt(lambda: export_results(self.obj, path))

    def change(self, keyword: str, value: Any) -> None:
        """Take one edit, and preview it shortly, with any that follow meanwhile."""
        self.values[keyword] = value
        if not self._timer.isActive():
            self._timer.start()

    def update(self, values: Values) -> None:
        """Change several values at once, and preview them."""
        self.values |= values
        self.show_values()
        self.refresh()

    def restart(self, values: Values) -> None:
        """Start again from other values, which a new object's call need not repeat."""
        self.values |= values
        if self.existing is None:
            self.baseline |= values
        self.obj.Proxy.store(self.obj, values)
        self.show_values()
        self.refresh()

    def show_values(self) -> None:
        """Bring the widgets into line with `values`."""
        for row in self.row.values():
            row.show(self.values[row.field.keyword])

    def refresh(self) -> bool:
        """Preview `values` now, and tell whether they are good."""
        self._timer.stop()
        inputs = self.obj.Proxy.inputs(self.obj, self.values)
        for row in self.row.values():
            row.set_state(row.field in inputs, driven=bool(row.field.expressions(self.obj)))
        try:
            self.obj.Proxy.store(
                self.obj, {field.keyword: field.checked(self.values[field.keyword]) for field in inputs}
            )
            self.say(self.preview())
        except KinSynError as error:
            self.say(sentence(error), problem=True)
            return False
        return True

    def abandon(self) -> None:
        self._end(abort=False)

    def _changes(self) -> Values:
        inputs = self.obj.Proxy.inputs(self.obj, self.values)
        changed = (field for field in inputs if self.values[field.keyword] != self.baseline[field.keyword])
        return {field.keyword: field.checked(self.values[field.keyword]) for field in changed}

    def _begin(self) -> None:
        self._undo_was_off = not self.document.UndoMode
        if self._undo_was_off:
            self.document.UndoMode = 1
        self.document.openTransaction(self.TITLE)
        self.obj = self.existing or self.create()
        FreeCAD.addDocumentObserver(self)

    def _end(self, abort: bool = True) -> None:
        FreeCAD.removeDocumentObserver(self)
        self._timer.stop()
        self.end_preview()
        if abort:
            self.document.abortTransaction()
            if self._undo_was_off:
                self.document.UndoMode = 0

    # FreeCAD calls the methods below.

    def accept(self) -> bool:
        if not self.refresh():
            return False
        changes = self._changes()
        source = self.editing(changes) if self.existing else self.making(changes)
        self._end()
        try:
            run(self.document, self.TITLE, source)
        except KinSynError as error:
            self._begin()
            self.say(sentence(error), problem=True)
            return False
        except BaseException:
            self.close_dialog()
            raise
        return True

    def reject(self) -> bool:
        self._end()
        if self._was_current:
            self.document.recompute()  # it finds every shape as it was, and takes the marks off the tree
        return True
