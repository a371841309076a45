"""How a panel keeps its preview in step with the user's own edits, saves and undo."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable

import FreeCAD

from ....features.base.feature import Values
from ...qt import QtCore, QtWidgets
from ...transactions import commit, is_busy, is_recording
from ...widgets.rows import Row
from ...widgets.task_dialog import TaskDialog
from ...words import tr
from .bindings import held
from .preview import Preview


class LivePanel(TaskDialog):
    """Previews on a new object, or on `existing`, while the user goes on working in the document.

    Whatever a panel's methods do to the document is part of its `Preview`, and is always taken back.

    Attributes
    ----------
    obj
        The object that it previews on.
    values
        What the panel shows, by macro keyword.
    row
        The rows that show those.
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

    @abstractmethod
    def create(self) -> FreeCAD.DocumentObject:
        """Add the new object that edits are previewed on."""

    @abstractmethod
    def refresh(self) -> bool:
        """Preview `values` now, and tell whether they are good. While the user edits something else, it waits."""

    def show_values(self) -> None:
        """Bring the widgets into line with `values`."""
        for row in self.row.values():
            row.show(self.values[row.field.keyword])

    def end_preview(self) -> None:
        """Remove whatever the preview shows outside the document."""

    def abandon(self) -> None:
        self._stop()
        self._preview.abandon()
        self.form.hide()  # to paint a bound field, FreeCAD looks at its object, which is about to go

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
        elif is_recording(self.document) and not self.document.Recomputing:  # as it is in the property editor
            self._preview.lift_expressions()

    def _take_over(self) -> bool:
        """Finish what the user has been doing to the document, and tell whether the panel can go on."""
        if self._is_open and self._is_paused:
            self._begin_preview(self._create_again)
            self._follow(set())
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
        with_button = {path for row in self.row.values() for path in row.numbers}
        if self.existing is None and any(path not in with_button for path, _ in self.obj.ExpressionEngine):
            self.obj.recompute()
        real = self.obj.Proxy.values(self.obj)
        for field in self.obj.Proxy.FIELDS:
            key = field.keyword
            is_users = not edited.isdisjoint({field.name, f"Use{field.name}"})
            if is_users or (self.existing and self.values[key] == self.baseline[key]):
                self.values[key] = real[key]
            else:
                self.values[key] = held(self.obj, field, self.values[key])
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

    def _close_editors(self) -> None:
        for row in self.row.values():
            for spin in row.numbers.values():
                spin.formula.close_editor()

    def _stop(self) -> None:
        self._close_editors()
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

    # FreeCAD calls the methods below.

    def reject(self) -> bool:
        self._end()
        return True

    def slotStartSaveDocument(self, document: FreeCAD.Document, _: str) -> None:
        """A file holds no preview."""
        if document == self.document and not self._is_paused and self._take_over():
            self._timer.stop()
            self._close_editors()
            self.end_preview()
            self._preview.end()
            self._is_paused = True

    def slotFinishSaveDocument(self, document: FreeCAD.Document, _: str) -> None:
        if document == self.document and self._take_over():
            self._refresh_soon()

    def slotUndoDocument(self, document: FreeCAD.Document) -> None:
        """The preview follows an undo, as it does any other change."""

    slotRedoDocument = slotUndoDocument
