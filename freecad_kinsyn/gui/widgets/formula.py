"""FreeCAD's f(x) button on a field, and the formula editor that it opens."""

from __future__ import annotations

from collections.abc import Callable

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
        self._field, self._binding = field, FreeCADGui.ExpressionBinding(field)
        self._editor: QtWidgets.QDialog | None = None

    @property
    def has_expression(self) -> bool:
        """Whether an expression sets the number."""
        return bool(self._binding.hasExpression())

    def bind(self, obj: FreeCAD.DocumentObject, path: str, answered: Answered) -> None:
        """Stand for a property or one of its coordinates, until that object is deleted."""
        if not self._binding.isBound():
            self._answered = answered
            self._binding.bind(obj, path)
            self._field.installEventFilter(self)
            size = self._field.size()  # only a change of size makes the field look for an expression
            QtWidgets.QApplication.sendEvent(self._field, QtGui.QResizeEvent(size, size))

    def close_editor(self) -> None:
        """Close any open editor without an answer. It would crash FreeCAD if it outlived its object."""
        if self._editor is not None:
            self._editor.reject()

    def _hand_on(self) -> None:
        if (editor := self._editor) is not None:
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
        return False
