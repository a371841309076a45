"""The manual in a window of its own, from the pages that are installed with KinSyn."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import FreeCADGui

from .qt import QtCore, QtGui, QtWidgets
from .resources import MANUAL, icon_path
from .words import tr

_PARTS = {"tutorials": tr("Tutorials"), ".": tr("Topics"), "methods": tr("Methods")}
"""By their folders."""

_PAGE = QtCore.Qt.ItemDataRole.UserRole
_WIDEST_PICTURE = 720  # pixels


def open_manual(link: str = "workbench.md") -> None:
    """Show a page, or one of its headings, as in ``hexapods.md#workspace``.

    A modal dialog blocks every window but its own children, so it gets a manual of its own, which closes with it.
    """
    dialog = QtWidgets.QApplication.activeModalWidget()
    window = (dialog.findChild(_Manual) or _Manual(dialog)) if dialog else _main_window_manual()
    window.show()
    window.raise_()
    page, _, anchor = link.partition("#")
    window.turn_to(Path(MANUAL, page), anchor)


@cache
def _main_window_manual() -> _Manual:
    return _Manual(FreeCADGui.getMainWindow())


class _Manual(QtWidgets.QDialog):  # type: ignore[misc]
    """The contents, beside a page. The user can go on working while it is open."""

    def __init__(self, parent: QtWidgets.QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("KinSynManual")
        self.setWindowTitle(tr("KinSyn manual"))
        self.setWindowIcon(QtGui.QIcon(icon_path("Manual")))
        self._contents, self._page = QtWidgets.QTreeWidget(), _Page()
        self._entries = dict(_list_pages(self._contents))
        self._contents.setHeaderHidden(True)
        self._contents.expandAll()
        self._contents.currentItemChanged.connect(self._chosen)
        self._page.anchorClicked.connect(self._follow)
        splitter = QtWidgets.QSplitter()
        splitter.addWidget(self._contents)
        splitter.addWidget(self._page)
        splitter.setSizes([240, _WIDEST_PICTURE + 60])
        QtWidgets.QVBoxLayout(self).addWidget(splitter)
        self.resize(_WIDEST_PICTURE + 330, 640)
        self.move(FreeCADGui.getMainWindow().geometry().topLeft() + QtCore.QPoint(0, 60))  # clear of the panel

    def turn_to(self, path: Path, anchor: str = "") -> None:
        """Show a page from a heading on."""
        self._page.read(path := path.resolve(), anchor)
        self._contents.setCurrentItem(self._entries[path])

    def _chosen(self, item: QtWidgets.QTreeWidgetItem, _: object) -> None:
        if (path := item.data(0, _PAGE)) and Path(path) != self._page.path:
            self.turn_to(Path(path))

    def _follow(self, link: QtCore.QUrl) -> None:
        if not link.isRelative():
            QtGui.QDesktopServices.openUrl(link)
        elif (path := (self._page.path.parent / (link.path() or self._page.path.name)).resolve()) in self._entries:
            self.turn_to(path, link.fragment())


def _list_pages(contents: QtWidgets.QTreeWidget) -> Iterator[tuple[Path, QtWidgets.QTreeWidgetItem]]:
    """Put each page's title in the contents, and yield its file and its entry."""
    for folder, name in _PARTS.items():
        part, paths = QtWidgets.QTreeWidgetItem(contents, [name]), Path(MANUAL, folder).resolve().glob("*.md")
        titled = {path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# "): path for path in paths}
        for title, path in sorted(titled.items()):
            entry = QtWidgets.QTreeWidgetItem(part, [title])
            entry.setData(0, _PAGE, str(path))
            yield path, entry


class _Page(QtWidgets.QTextBrowser):  # type: ignore[misc]
    """Markdown, black on white in any theme, as its diagrams are drawn."""

    def __init__(self) -> None:
        super().__init__()
        self.path = Path()
        self.setOpenLinks(False)
        self.setStyleSheet("QTextBrowser { background: white; color: black; }")
        self.document().setDocumentMargin(14)

    def read(self, path: Path, anchor: str) -> None:
        """Show a file, with a heading at the top."""
        self.path = path
        self.document().clear()  # forgets the pictures, whose names are relative
        self.setMarkdown(path.read_text(encoding="utf-8"))
        block = self.document().begin()
        while block.isValid():
            self._restyle(block)
            block = block.next()
        self.document().markContentsDirty(0, self.document().characterCount())  # or Qt leaves some paragraphs out
        self.verticalScrollBar().setValue(0)
        self.scrollToAnchor(anchor)

    def _restyle(self, block: QtGui.QTextBlock) -> None:
        """Give a heading room, and the anchor that links know it by. Give links a colour that shows on white."""
        cursor = QtGui.QTextCursor(block)
        if block.blockFormat().headingLevel():
            spaced, named = block.blockFormat(), QtGui.QTextCharFormat()
            spaced.setTopMargin(16)
            spaced.setBottomMargin(6)
            named.setAnchor(True)
            named.setAnchorNames([re.sub(r"[^\w -]", "", block.text()).lower().replace(" ", "-")])
            cursor.setBlockFormat(spaced)
            cursor.movePosition(QtGui.QTextCursor.MoveOperation.EndOfBlock, QtGui.QTextCursor.MoveMode.KeepAnchor)
            cursor.mergeCharFormat(named)
        for run in (each for each in block.textFormats() if each.format.anchorHref()):
            blue = QtGui.QTextCharFormat()
            blue.setForeground(QtGui.QColor("#0b57d0"))
            cursor.setPosition(block.position() + run.start)
            cursor.setPosition(block.position() + run.start + run.length, QtGui.QTextCursor.MoveMode.KeepAnchor)
            cursor.mergeCharFormat(blue)

    # Qt calls the method below.

    def loadResource(self, _: int, name: QtCore.QUrl) -> Any:
        """Return a picture that is no wider than the page, with the pixels that the screen can show."""
        reader, ratio = QtGui.QImageReader(str(self.path.parent / name.path())), self.devicePixelRatioF()
        size = reader.size()
        reader.setScaledSize(size * (ratio * min(_WIDEST_PICTURE / max(size.width(), 1), 1.4)))
        picture = reader.read()
        picture.setDevicePixelRatio(ratio)
        return picture
