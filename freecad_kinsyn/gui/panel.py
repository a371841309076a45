"""What all task panels share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, ClassVar

import FreeCAD
import FreeCADGui

from ..core.errors import KinSynError
from ..features.feature import Values
from ..features.fields import Field
from .camera import frame_view
from .console import Code, call, reference, run, sentence
from .qt import QtCore, QtGui, QtWidgets, icon_path
from .rows import Row, make_row


class Panel(ABC):
    """Makes a new object, or edits `existing`.

    Edits are previewed on the real object inside a transaction, which is always aborted. OK then
    makes the whole change again with one call of the macro API.

    Attributes
    ----------
    values
        What the panel shows, by macro keyword.
    baseline
        What the call need not repeat: the existing object's values, or those that a new one starts from.
    """

    TITLE: ClassVar[str]
    ICON: ClassVar[str]

    def __init__(self, document: FreeCAD.Document, existing: FreeCAD.DocumentObject | None = None) -> None:
        self.document, self.existing = document, existing
        self.row: dict[str, Row] = {}
        self._timer = QtCore.QTimer()
        self._timer.setSingleShot(True)
        self._timer.setInterval(60)
        self._timer.timeout.connect(self.refresh)
        self._was_current = not any("Touched" in obj.State for obj in document.Objects)
        self._begin()
        self.values: Values = self.obj.Proxy.values(self.obj)
        self.baseline = dict(self.values)

        self.form = QtWidgets.QWidget()
        self.form.setObjectName("KinSynPanel")
        self.form.setWindowTitle(self.TITLE)
        self.form.setWindowIcon(QtGui.QIcon(icon_path(self.ICON)))
        self._sign, self.status = QtWidgets.QLabel(), QtWidgets.QLabel()
        side = 2 * self.status.fontMetrics().height()
        warning = self.form.style().standardIcon(QtWidgets.QStyle.StandardPixmap.SP_MessageBoxWarning)
        self._sign.setPixmap(warning.pixmap(side, side))
        self.status.setObjectName("status")
        self.status.setWordWrap(True)
        self.status.setMinimumHeight(3 * self.status.fontMetrics().lineSpacing())  # so that rows do not jump
        line, self.column = QtWidgets.QHBoxLayout(), QtWidgets.QVBoxLayout(self.form)
        self.column.setContentsMargins(0, 0, 0, 0)
        line.addWidget(self._sign)
        line.addWidget(self.status, 1)
        self.column.addLayout(line)
        self.build()
        self.column.addStretch()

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

    def end_preview(self) -> None:  # noqa: B027
        """Remove whatever the preview shows outside the document."""

    def open_panel(self) -> None:
        """Show the panel and its first preview."""
        self.show_values()
        self.refresh()
        FreeCADGui.Control.showDialog(self)
        if self.existing is None:
            frame_view(self.document)

    def add_tabs(self, **pages: QtWidgets.QWidget) -> None:
        """Add the pages under their titles."""
        tabs = QtWidgets.QTabWidget()
        tabs.setObjectName("tabs")
        for title, page in pages.items():
            tabs.addTab(page, title.replace("_", " "))
        self.column.addWidget(tabs)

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

    def buttons(self, **actions: tuple[str, Callable[[], None]]) -> QtWidgets.QHBoxLayout:
        """Return a row of buttons, each by its object name, with its text and what it does."""
        line = QtWidgets.QHBoxLayout()
        for name, (text, action) in actions.items():
            line.addWidget(button := QtWidgets.QPushButton(text))
            button.setObjectName(name)
            button.setMinimumWidth(button.fontMetrics().horizontalAdvance(f"  {text}  "))
            button.clicked.connect(lambda _=False, action=action: action())
        return line

    def attempt(self, action: Callable[[], None]) -> None:
        """Do what a button asks for, or say why it cannot be done."""
        try:
            action()
        except KinSynError as error:
            self.say(sentence(error), problem=True)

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

    def say(self, text: str, problem: bool = False) -> None:
        """Show a result, which may hold markup, or what is wrong, which may quote the user and so may not."""
        self.status.setTextFormat(QtCore.Qt.TextFormat.PlainText if problem else QtCore.Qt.TextFormat.RichText)
        self.status.setText(text)
        self._sign.setVisible(problem)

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
            FreeCADGui.Control.closeDialog()
            raise
        return True

    def reject(self) -> bool:
        self._end()
        if self._was_current:
            self.document.recompute()  # it finds every shape as it was, and takes the marks off the tree
        return True

    def isAllowedAlterDocument(self) -> bool:
        return False

    def slotDeletedDocument(self, document: FreeCAD.Document) -> None:
        """Close when the preview is taken away from under the panel."""
        if document == self.document:
            self._end(abort=False)
            QtCore.QTimer.singleShot(0, FreeCADGui.Control.closeDialog)

    slotUndoDocument = slotRedoDocument = slotDeletedDocument
