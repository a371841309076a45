"""A plot inside a panel."""

from __future__ import annotations

from typing import Any

from ...core.errors import KinSynError
from ...files.plots import Drawing, render
from ..qt import QtCore, QtGui, QtWidgets
from ..words import sentence, tr


class PlotView(QtWidgets.QWidget):  # type: ignore[misc]
    """Shows a drawing in the theme's ink, or says why it cannot. A double-click opens it in a window of its own."""

    def __init__(self, height: int, parent: Any = None) -> None:
        super().__init__(parent)
        self.setObjectName("plot")
        self.setMinimumSize(200, height)
        self._drawing: Drawing | None = None
        self._figure: Any = None
        self.pixmap, self.problem = QtGui.QPixmap(), ""
        self._cursor: float | None = None
        self._timer = QtCore.QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._render)

    def draw(self, drawing: Drawing | None) -> None:
        """Show another drawing, or none."""
        self._drawing = drawing
        self.setToolTip(tr("Double-click to enlarge") if drawing and not self.isWindow() else "")
        self._timer.start(0)

    def mark(self, along: float | None) -> None:
        """Put a cursor at a value of the horizontal axis, or none."""
        self._cursor = along
        self.update()

    def _render(self) -> None:
        self._figure, self.pixmap, self.problem, ratio = None, QtGui.QPixmap(), "", self.devicePixelRatioF()
        if self._drawing is not None:
            pixels = round(ratio * self.width()), round(ratio * self.height())
            ink = self.palette().windowText().color()
            try:
                image, self._figure = render(self._drawing, pixels, ink=ink.name(), dpi=100 * ratio)
                self.pixmap.loadFromData(image)
                self.pixmap.setDevicePixelRatio(ratio)
            except KinSynError as error:
                self.problem = sentence(error)
        self.update()

    # Qt calls the methods below.

    def resizeEvent(self, _: object) -> None:
        self._timer.start(100)

    def paintEvent(self, _: object) -> None:
        painter = QtGui.QPainter(self)
        painter.drawPixmap(0, 0, self.pixmap)
        painter.drawText(QtCore.QRectF(self.rect()), self.problem, QtGui.QTextOption())
        if self._figure is not None and self._cursor is not None:
            for axes in self._figure.axes:
                ratio = self.devicePixelRatioF()
                x = round(axes.transData.transform((self._cursor, 0))[0] / ratio)
                bottom, top = (self.height() - round(y / ratio) for y in axes.bbox.intervaly)
                painter.drawLine(x, bottom, x, top)
        painter.end()

    def mouseDoubleClickEvent(self, _: object) -> None:
        if self._drawing and not self.isWindow():
            large = PlotView(200, self.window())
            large.setWindowFlags(QtCore.Qt.WindowType.Window)
            large.setAttribute(QtCore.Qt.WidgetAttribute.WA_DeleteOnClose)
            large.setWindowTitle(tr("KinSyn plot"))
            large.resize(800, 600)
            large.draw(self._drawing)
            large.show()
