"""The window that shows a job's progress and lets the user cancel it."""

from __future__ import annotations

import threading
import time

import FreeCAD
import FreeCADGui

from ...core.errors import CancelledError
from ...jobs.worker import Monitor
from ..garbage import collect_here_until, resume_if_done
from ..qt import QtCore, QtWidgets

_PATIENCE = 0.6  # seconds before it shows, so that quick work does not flash a window


class ProgressWindow(Monitor):
    """Keeps FreeCAD drawing while a job runs, and the document safe from other input. Use it in ``with``."""

    def __init__(self, title: str) -> None:
        self._title = title
        # During a recompute FreeCAD swallows all input but that for a modal message box.
        self._box = box = QtWidgets.QMessageBox(FreeCADGui.getMainWindow())
        box.setObjectName("KinSynProgress")
        box.setWindowTitle("KinSyn")
        box.setTextFormat(QtCore.Qt.TextFormat.PlainText)
        box.setText(f"{title}\n")
        box.setStandardButtons(QtWidgets.QMessageBox.StandardButton.Cancel)
        box.setModal(True)
        self._bar = QtWidgets.QProgressBar()
        self._bar.setMinimumWidth(55 * box.fontMetrics().averageCharWidth())

    def __enter__(self) -> ProgressWindow:
        grid, buttons = self._box.layout(), self._box.findChild(QtWidgets.QDialogButtonBox)
        row = grid.rowCount()
        grid.addWidget(self._bar, row, 0, 1, -1)
        grid.addWidget(buttons, row + 1, 0, 1, -1)
        self._due = time.monotonic() + _PATIENCE
        self._held = [document for document in FreeCAD.listDocuments().values() if document.isClosable()]
        for document in self._held:  # closing one under its own recompute would crash FreeCAD
            document.setClosable(False)
        self._is_open, before = True, threading.enumerate()
        # The thread of a job that has been cancelled runs out by itself.
        collect_here_until(
            lambda: not self._is_open and not any(each.daemon for each in {*threading.enumerate()} - {*before})
        )
        return self

    def __exit__(self, *_: object) -> None:
        for document in self._held:
            document.setClosable(True)
        self._box.hide()
        self._box.deleteLater()
        self._is_open = False
        resume_if_done()

    def report(self, done: float, step: str) -> None:
        self._box.setText(f"{self._title}\n{step}")
        self._bar.setValue(round(100 * done))

    def poll(self) -> None:
        if time.monotonic() < self._due:
            return
        if self._due:
            self._due = 0.0
            self._box.show()
        QtWidgets.QApplication.processEvents()
        if not self._box.isVisible():
            raise CancelledError("the computation was cancelled")
