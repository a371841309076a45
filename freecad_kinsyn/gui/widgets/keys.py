"""Keep FreeCAD's shortcuts from taking the keys that are typed into a panel.

The digits turn the 3D view, the space bar hides the selected objects, and Delete deletes them. Qt gives a shortcut its
key first, unless the widget with the focus claims it, as only a text editor does by itself.
"""

from __future__ import annotations

from ..qt import QtCore, QtGui, QtWidgets

_KEYS, _MODIFIERS = QtCore.Qt.Key, QtCore.Qt.KeyboardModifier
_EDITING_KEYS = (_KEYS.Key_Delete, _KEYS.Key_Backspace, _KEYS.Key_F2, _KEYS.Key_Home, _KEYS.Key_End)
_TYPED_INTO = (QtWidgets.QAbstractItemView, QtWidgets.QComboBox, QtWidgets.QAbstractSpinBox)


def claim_keys(form: QtWidgets.QWidget) -> None:
    """Give a form's tables, lists and fields all that is typed into them, and its buttons the space bar."""
    claim = _Claim(form)
    for widget in form.findChildren(QtWidgets.QWidget):
        if isinstance(widget, (*_TYPED_INTO, QtWidgets.QAbstractButton)):
            widget.installEventFilter(claim)


def _is_for(widget: QtWidgets.QWidget, event: QtGui.QKeyEvent) -> bool:
    control, alt = (bool(event.modifiers() & each) for each in (_MODIFIERS.ControlModifier, _MODIFIERS.AltModifier))
    if control != alt:  # together they are the AltGr key of Windows, which types
        return False
    if isinstance(widget, QtWidgets.QAbstractButton):
        return bool(event.key() == _KEYS.Key_Space)
    return event.key() in _EDITING_KEYS or (event.text() != "" and event.text().isprintable())


class _Claim(QtCore.QObject):  # type: ignore[misc]
    def eventFilter(self, widget: QtWidgets.QWidget, event: QtCore.QEvent) -> bool:
        if event.type() == QtCore.QEvent.Type.ShortcutOverride and _is_for(widget, event):
            event.accept()
            return True
        return False
