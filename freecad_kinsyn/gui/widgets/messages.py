"""The top of a panel, where its results, problems and remarks appear."""

from __future__ import annotations

import FreeCADGui

from ..qt import QtCore, QtGui, QtWidgets


class Messages(QtWidgets.QScrollArea):  # type: ignore[misc]
    """A `remark` over a `status`, in a space that holds still, so that the rows below do not jump.

    It grows for a result that is longer than any before, and never shrinks. A longer problem or remark scrolls.
    """

    def __init__(self, remark: QtWidgets.QLabel, status: QtWidgets.QLabel) -> None:
        super().__init__()
        self.remark, self.status, self._sign = remark, status, QtWidgets.QLabel()
        side = 2 * self.fontMetrics().height()
        warning = self.style().standardIcon(QtWidgets.QStyle.StandardPixmap.SP_MessageBoxWarning)
        self._sign.setPixmap(warning.pixmap(side, side))
        content = QtWidgets.QWidget()
        grid = QtWidgets.QGridLayout(content)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        grid.addWidget(self.remark, 0, 0, 1, 2)
        grid.addWidget(self._sign, 1, 0)
        grid.addWidget(self.status, 1, 1)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(1, 1)
        self.remark.hide()
        self._sign.hide()
        self._reserved = self._width = 0
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFocusPolicy(QtCore.Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setObjectName("messages")
        content.setObjectName("said")
        self.setStyleSheet("#messages, #said { background: transparent; border: none; padding: 0; }")

    def reserve(self, height: int) -> None:
        """Be at least so many pixels high."""
        self._reserved = height
        self.setFixedHeight(height)

    def say(self, text: str, problem: bool) -> None:
        """Show a result, which may hold markup, or a problem, which is plain text."""
        self.status.setTextFormat(QtCore.Qt.TextFormat.PlainText if problem else QtCore.Qt.TextFormat.RichText)
        self.status.setText(text)
        self._sign.setVisible(problem)
        if not problem and self.isVisible():
            self._make_room(self.maximumHeight())

    def scroll_into_view(self) -> None:
        """Show why OK has done nothing, on a screen too small for the whole panel."""
        for area in FreeCADGui.getMainWindow().findChildren(QtWidgets.QScrollArea):
            if area is not self and area.isAncestorOf(self):
                area.ensureWidgetVisible(self)

    def _make_room(self, least: int) -> None:
        self.setFixedHeight(max(least, self.status.heightForWidth(self.width())))

    # Qt calls the method below.

    def resizeEvent(self, event: QtGui.QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.width() != self._width:
            self._width = self.width()
            self._make_room(self._reserved)
