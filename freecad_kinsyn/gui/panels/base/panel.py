"""What the panels that make or edit an object share."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import FreeCAD

from ....core.errors import KinSynError
from ....features.base.actions import export_results
from ....features.base.feature import Values
from ....features.base.fields import Field
from ...console import Code, call, reference, run
from ...qt import QtCore, QtWidgets
from ...scene.camera import frame_view
from ...selection import active_document
from ...transactions import commit, is_busy, is_recording
from ...widgets.dialogs import ask_to_save_results
from ...widgets.rows import Row, make_row
from ...widgets.spin import check_typed
from ...widgets.task_dialog import TaskDialog, note
from ...words import sentence, tr
from .addresses import EXPRESSIONS, Address
from .bindings import bound_inputs, check_still_inputs, is_bound, titles
from .preview import Preview


class Panel(TaskDialog):
    """Makes a new object, or edits `existing`.

    Edits are previewed on the real object. Whatever a panel's methods do to the document is part of its `Preview`,
    and is always taken back. OK then makes the whole change again with one call of the macro API. The user may go on
    working meanwhile, and the panel follows. An input that an expression sets is left as it is.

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
        self._timer.timeout.connect(self._refresh_if_free)
        self._preview = Preview(self, document, self._interrupted)
        self._begin(lambda: existing or self.create())
        self.values: Values = self.obj.Proxy.values(self.obj)
        self.baseline = dict(self.values)

        self._remark = note(name="left_alone")
        self.column.addWidget(self._remark)
        self._remark.hide()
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
        make: Callable[[Field, Callable[[Any], None]], Row] = make_row,
    ) -> QtWidgets.QWidget:
        """Return a form with a row for each field. Those that the object lacks are `kept` and `changed` elsewhere."""
        page, kept = QtWidgets.QWidget(), self.row if kept is None else kept
        grid = QtWidgets.QGridLayout(page)
        grid.setContentsMargins(3, 6, 3, 0)
        grid.setVerticalSpacing(3)
        for index, field in enumerate(fields):
            row = kept[field.keyword] = make(field, partial(changed or self.change, field.keyword))
            grid.addWidget(row.label, index, 0)
            grid.addWidget(row.widget, index, 1)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(grid.rowCount(), 1)
        return page

    def export(self) -> None:
        """Write the previewed object's table or plot to a file that the user names."""
        if not (self._take_over() and self.refresh()):
            return
        if path := ask_to_save_results(self.obj.Label, self.obj.Proxy.result_kinds()):
            self.attempt(lambda: export_results(self.obj, path))

    def change(self, keyword: str, value: Any) -> None:
        """Take one edit, and preview it shortly, with any that follow meanwhile."""
        if self._take_over():
            self._remark.hide()
            self.values[keyword] = value
            self._refresh_soon()

    def update(self, values: Values) -> None:
        """Change several values at once, and preview them."""
        if self.admits(values):
            self.values |= values
            self.show_values()
            self.refresh()

    def restart(self, values: Values) -> None:
        """Start again from other values, which a new object's call need not repeat."""
        if self.admits(values):
            if self.existing is None:
                self.baseline |= values
            self.store_unbound(self.obj, values)
            self.update(values)

    def admits(self, values: Values) -> bool:
        """Tell whether some values can be taken. If their choices would put an expression out of use, say so."""
        if not self._take_over():
            return False
        self._remark.hide()
        try:
            check_still_inputs(self.obj, self.values, self.values | values)
        except KinSynError as error:
            self.show_values()
            self.refresh()
            self.say(sentence(error), problem=True)
            return False
        return True

    def store_unbound(self, obj: FreeCAD.DocumentObject, values: Values) -> None:
        """Preview trusted values on any object, such as a pose on a mechanism, but for those that expressions set."""
        try:
            check_still_inputs(obj, {}, values)
        except KinSynError as error:
            self.remark(sentence(error))
        else:
            obj.Proxy.store(obj, values | self._bound_values(obj, values))

    def remark(self, text: str) -> None:
        """Point out a side effect of the last edit, until the next."""
        self._remark.setText(f"<b>{text}</b>")
        self._remark.show()

    def show_values(self) -> None:
        """Bring the widgets into line with `values`."""
        for row in self.row.values():
            row.show(self.values[row.field.keyword])

    def refresh(self) -> bool:
        """Preview `values` now, and tell whether they are good. While the user edits something else, it waits."""
        self._timer.stop()
        if not self._is_free():
            return False
        if kept := self._bound_values(self.obj, self.values):
            self.values |= kept
            self.show_values()
        inputs = self.obj.Proxy.inputs(self.obj, self.values)
        for row in self.row.values():
            row.set_state(row.field in inputs, driven=is_bound(self.obj, row.field))
        try:
            self.obj.Proxy.store(self.obj, self._checked(inputs))
            self.say(self.preview())
        except KinSynError as error:
            self.say(sentence(error), problem=True)
            return False
        return True

    def abandon(self) -> None:
        self._stop()
        self._preview.abandon()

    def _bound_values(self, obj: FreeCAD.DocumentObject, wanted: Values) -> Values:
        """Return the present values of the bound inputs that are wanted otherwise, and tell the user of them."""
        bound = (field for field in bound_inputs(obj, wanted) if field.keyword in wanted)
        if fields := [field for field in bound if wanted[field.keyword] != field.read(obj)]:
            self.remark(tr("Not changed, because an expression sets it: {}.", titles(fields)))
        return {field.keyword: field.read(obj) for field in fields}

    def _changes(self) -> Values:
        inputs = self.obj.Proxy.inputs(self.obj, self.values)
        return self._checked(field for field in inputs if self.values[field.keyword] != self.baseline[field.keyword])

    def _checked(self, fields: Iterable[Field]) -> Values:
        return {field.keyword: field.checked(check_typed(self.values[field.keyword], field.title)) for field in fields}

    def _refresh_soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _refresh_if_free(self) -> None:
        if self._is_free():
            self.refresh()

    def _is_free(self) -> bool:
        """Tell whether the preview may be shown now. If the user is in the middle of an edit, try again shortly."""
        if self._is_open and is_busy(self.document):
            self.say(tr("The preview waits until your other edit is finished."))
            self._timer.start()
            return False
        return self._take_over()

    def _interrupted(self) -> None:
        self.end_preview()
        self._refresh_soon()

    def _focus_moved(self, _: QtWidgets.QWidget | None, focused: QtWidgets.QWidget | None) -> None:
        """Go on as soon as the user comes back to the panel, but not when a recompute's progress window closes."""
        is_back = focused is not None and self.form.isAncestorOf(focused) and not self.document.Recomputing
        if is_back and (self._is_paused or self._preview.is_lifted or is_recording(self.document)):
            self._take_over()
            self._refresh_if_free()

    def _take_over(self) -> bool:
        """Finish what the user has been doing to the document, and tell whether the panel can go on."""
        if self._is_open and self._is_paused:
            self._begin_preview(self._create_again)
        if self._is_open and self._preview.deleted & self._needed:
            self._end()
            QtCore.QTimer.singleShot(0, lambda: self.close_dialog())  # Qt would not keep the panel alive
        if self._is_open and self._preview.is_lifted:
            edited = {each.property for each in self._preview.edited if each.name == self.obj.Name and not each.in_view}
            self._preview.resume()
            self._follow(edited)
        elif self._is_open:
            commit(self.document)
        return self._is_open

    def _follow(self, edited: set[str]) -> None:
        """Take the values of the properties that the user has `edited` elsewhere, and whatever follows from that."""
        real = self.obj.Proxy.values(self.obj)
        for field in self.obj.Proxy.FIELDS:
            key = field.keyword
            is_users = is_bound(self.obj, field) or not edited.isdisjoint({field.name, f"Use{field.name}"})
            if is_users or (self.existing and self.values[key] == self.baseline[key]):
                self.values[key] = real[key]
        if self.existing:
            self.baseline |= real
        self.show_values()

    def _create_again(self) -> FreeCAD.DocumentObject:
        """Return the object for a preview that has been ended once. The next refresh gives it its inputs."""
        if self.existing:
            return self.existing
        obj = self.create()
        keywords = {field.keyword for field in obj.Proxy.FIELDS}
        obj.Proxy.store(obj, {key: value for key, value in self.baseline.items() if key not in keywords})
        return obj

    def _begin_preview(self, create: Callable[[], FreeCAD.DocumentObject]) -> None:
        self._is_paused = False
        self.obj = self._preview.begin(create)
        self._needed = {each.Name for each in (self.obj, getattr(self.obj, "Mechanism", None)) if each}

    def _begin(self, create: Callable[[], FreeCAD.DocumentObject]) -> None:
        self._begin_preview(create)
        self._is_open = True
        FreeCAD.addDocumentObserver(self)
        QtWidgets.QApplication.instance().focusChanged.connect(self._focus_moved)

    def _stop(self) -> None:
        if self._is_open:
            self._is_open = False
            FreeCAD.removeDocumentObserver(self)
            QtWidgets.QApplication.instance().focusChanged.disconnect(self._focus_moved)
        self._timer.stop()
        self.end_preview()

    def _end(self) -> None:
        is_shown = self._is_open and not self._is_paused
        self._stop()
        if is_shown:
            self._preview.end()

    def _make_for_real(self, source: Code) -> None:
        """Make the call. Its objects get what the user has set on their previews, and no expression is lost."""
        before = {obj.Name for obj in self.document.Objects}
        expressions = self.existing.ExpressionEngine if self.existing else []

        def keep_users_work() -> None:
            made = [obj for obj in self.document.Objects if obj.Name not in before]
            if self._preview.hand_over(made):
                self.document.recompute()
            if self.existing and self.existing.ExpressionEngine != expressions:
                Address(self.existing.Name, EXPRESSIONS).write(self.document, expressions)
                self.document.recompute()

        run(self.document, self.TITLE, source, keep_users_work)

    # FreeCAD calls the methods below.

    def accept(self) -> bool:
        if not (self._take_over() and self.refresh()):
            return False
        changes = self._changes()
        source = self.editing(changes) if self.existing else self.making(changes)
        self._end()
        try:
            self._make_for_real(source)
        except KinSynError as error:
            self._begin(self._create_again)
            self.say(sentence(error), problem=True)
            return False
        except BaseException:
            self.close_dialog()
            raise
        return True

    def reject(self) -> bool:
        self._end()
        return True

    def slotStartSaveDocument(self, document: FreeCAD.Document, _: str) -> None:
        """A file holds no preview."""
        if document == self.document and not self._is_paused and self._take_over():
            self._timer.stop()
            self.end_preview()
            self._preview.end()
            self._is_paused = True

    def slotFinishSaveDocument(self, document: FreeCAD.Document, _: str) -> None:
        if document == self.document and self._take_over():
            self._refresh_soon()

    def slotUndoDocument(self, document: FreeCAD.Document) -> None:
        """The preview follows an undo, as it does any other change."""

    slotRedoDocument = slotUndoDocument
