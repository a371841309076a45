"""Rows that are filled by clicking the elements of one object in the 3D view."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import FreeCAD
import FreeCADGui

from ...features.tables.linkage import RoleField
from ..qt import QtCore, QtWidgets
from ..words import tr
from .rows import Row


class PickRow(Row):
    """A `button` that lists the elements. While it is down, a click adds one or takes it away."""

    field: RoleField

    def build(self) -> None:
        self.button, self._names = QtWidgets.QPushButton(), tuple[str, ...]()
        self.button.setCheckable(True)
        self.button.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
        self.box.addWidget(self.button)

    def show(self, value: tuple[str, ...]) -> None:
        self._names = value
        self.button.setText(tr("{} picked", len(value)) if value[2:] else ", ".join(value) or tr("Pick…"))

    def toggle(self, name: str) -> None:
        """Add an element or take it away. Those that have been lost go too."""
        kept = tuple(each for each in self._names if each != name and self.field.takes(each))
        self.show(kept if name in self._names else (*kept, name))
        self._changed(self._names)


class Picker:
    """Lets one of some rows at a time take the clicks on its `source`, and calls `switched` as that changes."""

    def __init__(
        self, rows: Sequence[PickRow], source: Callable[[], FreeCAD.DocumentObject], switched: Callable[[], object]
    ) -> None:
        self._rows, self._source, self._switched = rows, source, switched
        self.row: PickRow | None = None
        for row in rows:
            row.button.clicked.connect(lambda _=False, row=row: self.switch(None if row is self.row else row))

    def switch(self, row: PickRow | None) -> None:
        """Do `use` as the user does."""
        self.use(row)
        self._switched()

    def use(self, row: PickRow | None) -> None:
        """Give the clicks to a row, or back to FreeCAD."""
        if self.row is not None:
            FreeCADGui.Selection.removeObserver(self)
            FreeCADGui.Selection.removeSelectionGate()
        self.row = row
        if row is not None:
            FreeCADGui.Selection.clearSelection()
            FreeCADGui.Selection.addObserver(self)
            FreeCADGui.Selection.addSelectionGate(self)
        for each in self._rows:
            each.button.setChecked(each is row)

    # FreeCAD calls the methods below.

    def allow(self, _: object, obj: FreeCAD.DocumentObject, element: str | None) -> bool:
        return self.row is not None and obj == self._source() and self.row.field.takes(_bare(element or ""))

    def addSelection(self, _document: str, _name: str, element: str, _point: object) -> None:
        def take(row: PickRow | None = self.row) -> None:
            FreeCADGui.Selection.clearSelection()
            if row is not None and row is self.row:
                row.toggle(_bare(element))

        QtCore.QTimer.singleShot(0, lambda: take())  # the document must not change while FreeCAD selects


def _bare(path: str) -> str:
    return path.rpartition(".")[2]
