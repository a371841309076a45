"""Rows that are filled by clicking the elements of one object in the 3D view."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import FreeCAD
import FreeCADGui

from ...core.values import Triple
from ...features.base.placing import outer_placement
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

    def _take(self, row: PickRow, name: str, click: FreeCAD.Vector) -> None:
        """FreeCAD seldom hits a point that lies on a line. So where only points will do, a line gives the nearest."""
        FreeCADGui.Selection.clearSelection()
        if not row.field.takes(name):
            click = outer_placement(source := self._source()).inverse().multVec(click)
            gaps = [vertex.Point.distanceToPoint(click) for vertex in source.Shape.Vertexes]
            name = f"Vertex{1 + gaps.index(min(gaps))}"
        row.toggle(name)

    # FreeCAD calls the methods below.

    def allow(self, _: object, obj: FreeCAD.DocumentObject, path: str | None) -> bool:
        name = _element(path or "")
        return self.row is not None and obj == self._source() and (self.row.field.takes(name) or "Edge" in name)

    def addSelection(self, _document: str, _name: str, path: str, click: Triple) -> None:
        def take() -> None:
            if self.row is not None:
                self._take(self.row, _element(path), FreeCAD.Vector(*click))

        QtCore.QTimer.singleShot(0, take)  # the document must not change while FreeCAD selects


def _element(path: str) -> str:
    return path.rpartition(".")[2]
