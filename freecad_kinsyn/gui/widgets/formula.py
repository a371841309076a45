"""FreeCAD's f(x) button on a field, and the formula editor that it opens."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

import FreeCAD
import FreeCADGui

from ..qt import QtCore, QtGui, QtWidgets

Answered = Callable[[Callable[[], None]], None]
"""Is given the function that sets or discards an expression as the user has asked, and chooses how to call it."""


class FormulaButton(QtCore.QObject):  # type: ignore[misc]
    """It shows on one of FreeCAD's number fields once that is bound to a property.

    Left alone, the field would write the editor's answer in an undo step of its own. So the editor is silenced, and
    its answer is handed on when it has closed.
    """

    def __init__(self, field: QtWidgets.QAbstractSpinBox) -> None:
        super().__init__()
        self._field, self._binding = field, None
        with suppress(TypeError):  # FreeCAD 0.20 does not let Python bind its field for whole numbers
            self._binding = FreeCADGui.ExpressionBinding(field)
        self._editor: QtWidgets.QDialog | None = None
        self._answered: Answered | None = None

    @property
    def has_expression(self) -> bool:
        """Whether an expression sets the number."""
        return self._binding is not None and bool(self._binding.hasExpression())

    def bind(self, obj: FreeCAD.DocumentObject, path: str, answered: Answered) -> None:
        """Stand for a property or one of its coordinates, until that object is deleted."""
        if self._binding is not None and not self._binding.isBound():
            if self._answered is None:  # the button takes room from the number
                self._field.setMinimumWidth(self._field.minimumWidth() + self._field.fontMetrics().height())
            self._answered = answered
            self._binding.bind(obj, path)
            for widget in (self._field, self._field.findChild(QtWidgets.QLineEdit)):
                widget.installEventFilter(self)
            size = self._field.size()  # only a change of size makes the field look for an expression
            QtWidgets.QApplication.sendEvent(self._field, QtGui.QResizeEvent(size, size))

    def close_editor(self) -> None:
        """Close any open editor without an answer. It would crash FreeCAD if it outlived its object."""
        if (editor := self._editor) is not None:
            self._editor = None
            editor.reject()
            editor.deleteLater()

    def _hand_on(self) -> None:
        if (editor := self._editor) is not None and self._answered is not None:
            self._editor = None
            editor.blockSignals(False)
            self._answered(lambda: editor.finished.emit(editor.result()))

    # Qt calls the method below.

    def eventFilter(self, watched: QtCore.QObject, event: QtCore.QEvent) -> bool:
        if event.type() == QtCore.QEvent.Type.ChildPolished and isinstance(event.child(), QtWidgets.QDialog):
            self.close_editor()
            self._editor = event.child()
            self._editor.blockSignals(True)
            self._editor.installEventFilter(self)
        elif event.type() == QtCore.QEvent.Type.HideToParent and watched is self._editor:
            QtCore.QTimer.singleShot(0, self._hand_on)
        # A double-click would make FreeCAD 26.3 discard the expression, also in an undo step of its own.
        return event.type() == QtCore.QEvent.Type.MouseButtonDblClick and self.has_expression
