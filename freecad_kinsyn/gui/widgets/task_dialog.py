"""The look that all task panels share: a title, a status line, and a column of widgets."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from enum import Enum
from typing import Any, ClassVar

import FreeCAD
import FreeCADGui

from ...core.errors import KinSynError
from ..manual import open_manual
from ..qt import QtCore, QtGui, QtWidgets
from ..resources import icon_path
from ..words import length_unit, sentence, tr
from .keys import claim_keys
from .messages import Messages

_RIM = 8  # pixels round a tab's page
_EACH_DOCUMENT_HAS_A_PANEL = tuple(map(int, FreeCAD.Version()[:2])) > (1, 1)  # before, the window has one


class TaskDialog(ABC):
    """A task panel for one document. While it observes FreeCAD, it closes with that document and on an undo."""

    TITLE: ClassVar[str]
    ICON: ClassVar[str]
    HELP: ClassVar[str]
    """The page of the manual, and the heading on it, that the Help button shows."""

    def __init__(self, document: FreeCAD.Document) -> None:
        self.document, self.form = document, QtWidgets.QWidget()
        self.form.setObjectName("KinSynPanel")
        self.form.setWindowTitle(self.TITLE)
        self.form.setWindowIcon(QtGui.QIcon(icon_path(self.ICON)))
        self.status = note(name="status")
        self.messages = Messages(note(name="left_alone"), self.status)
        self.reserve_lines(3)
        self.column = QtWidgets.QVBoxLayout(self.form)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.addWidget(self.messages)

    @abstractmethod
    def abandon(self) -> None:
        """Stop observing and previewing, without touching the document."""

    def reserve_lines(self, count: int, leading: int = 0) -> None:
        """Keep room for so long a status, so that the rows below do not jump from under the pointer."""
        self.messages.reserve(count * (self.status.fontMetrics().lineSpacing() + leading))

    def show_dialog(self) -> None:
        """Put it in FreeCAD's task view."""
        claim_keys(self.form)
        if _EACH_DOCUMENT_HAS_A_PANEL:
            task = FreeCADGui.Control.showDialog(self, FreeCADGui.getDocument(self.document.Name))
            task.setAutoCloseOnDeletedDocument(True)  # nothing else can close it once its document has gone
        else:
            FreeCADGui.Control.showDialog(self)

    def close_dialog(self) -> None:
        """Take it out again, whichever document is active."""
        if not _EACH_DOCUMENT_HAS_A_PANEL:
            FreeCADGui.Control.closeDialog()
        elif self.document in FreeCAD.listDocuments().values():
            FreeCADGui.Control.closeDialog(FreeCADGui.getDocument(self.document.Name))

    def add_tabs(self, pages: dict[str, QtWidgets.QWidget]) -> QtWidgets.QTabWidget:
        """Add the pages under their titles."""
        tabs = _Tabs()
        tabs.setObjectName("tabs")
        for title, page in pages.items():
            tabs.addTab(page, title)
        tabs.currentChanged.connect(lambda _: tabs.updateGeometry())
        self.column.addWidget(tabs)
        return tabs

    def attempt(self, action: Callable[[], None]) -> None:
        """Do what a button asks for, or say why it cannot be done."""
        try:
            action()
        except KinSynError as error:
            self.say(sentence(error), problem=True)

    def say(self, text: str, problem: bool = False) -> None:
        """Show a result, which may hold markup, or what is wrong, which may quote the user and so may not."""
        self.messages.say(text, problem)

    # FreeCAD calls the methods below.

    def getStandardButtons(self) -> Any:
        kinds = QtWidgets.QDialogButtonBox.StandardButton
        shown = kinds.Ok | kinds.Cancel | kinds.Help
        return shown if isinstance(shown, Enum) else int(shown)  # each as FreeCAD wants it with that PySide

    def helpRequested(self) -> None:
        open_manual(self.HELP)

    def isAllowedAlterDocument(self) -> bool:
        return False

    def autoClosedOnDeletedDocument(self) -> None:
        self.abandon()

    def slotDeletedDocument(self, document: FreeCAD.Document) -> None:
        if document == self.document:
            self.abandon()
            QtCore.QTimer.singleShot(0, lambda: self.close_dialog())  # Qt would not keep the panel alive

    slotUndoDocument = slotRedoDocument = slotDeletedDocument


class _Tabs(QtWidgets.QTabWidget):  # type: ignore[misc]
    """As tall as the page on show needs, where Qt's would be as tall as the tallest."""

    def sizeHint(self) -> QtCore.QSize:
        return self.minimumSizeHint()

    def minimumSizeHint(self) -> QtCore.QSize:
        width, page = super().minimumSizeHint().width(), self.currentWidget()
        needed = max(page.heightForWidth(max(self.width(), width) - _RIM), page.minimumSizeHint().height())
        return QtCore.QSize(width, needed + self.tabBar().sizeHint().height() + _RIM)

    def hasHeightForWidth(self) -> bool:
        return False


def stacked(*widgets: QtWidgets.QWidget) -> QtWidgets.QWidget:
    """Return a page with some widgets over each other, from its top."""
    page = QtWidgets.QWidget()
    column = QtWidgets.QVBoxLayout(page)
    column.setContentsMargins(3, 3, 3, 0)
    for widget in widgets:
        column.addWidget(widget)
    column.addStretch()
    return page


def note(text: str = "", name: str = "") -> QtWidgets.QLabel:
    """Return a label whose text wraps."""
    label = QtWidgets.QLabel(text)
    label.setObjectName(name)
    label.setWordWrap(True)
    return label


def metric_note() -> QtWidgets.QLabel:
    """Return what goes under a table of bare numbers. It shows if the user's unit is another."""
    label = note(tr("In millimetres and degrees"))
    if length_unit()[0] == "mm":
        label.hide()
    return label


def buttons(**actions: tuple[str, Callable[[], None]]) -> QtWidgets.QHBoxLayout:
    """Return a row of buttons, each by its object name, with its text and what it does."""
    line = QtWidgets.QHBoxLayout()
    for name, (text, action) in actions.items():
        line.addWidget(button := QtWidgets.QPushButton(text))
        button.setObjectName(name)
        button.setMinimumWidth(button.fontMetrics().horizontalAdvance(f"  {text}  "))
        button.clicked.connect(lambda _=False, action=action: action())
    return line


def narrow_box(name: str, items: Sequence[str] = ()) -> QtWidgets.QComboBox:
    """Return a list to choose from, which does not widen the panel."""
    box = QtWidgets.QComboBox()
    box.setObjectName(name)
    box.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
    box.setMaxVisibleItems(20)
    box.addItems(list(items))
    return box
