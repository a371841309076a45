"""Qt as FreeCAD ships it, and KinSyn's icons."""

from __future__ import annotations

from pathlib import Path

from PySide import QtCore, QtGui

try:
    from PySide import QtWidgets
except ImportError:  # FreeCAD 0.20 keeps the widgets in QtGui
    QtWidgets = QtGui

__all__ = ["QtCore", "QtGui", "QtWidgets", "icon_path"]

_PACKAGE = Path(__file__).resolve().parent.parent


def icon_path(name: str) -> str:
    """Return an icon's file: inside the package if pip installed it, beside it in an addon."""
    folder = _PACKAGE / "icons" if (_PACKAGE / "icons").is_dir() else _PACKAGE.parent / "icons"
    return str(folder / f"{name}.svg")
