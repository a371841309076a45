"""Rows that are filled by clicking in the 3D view."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import FreeCAD
import FreeCADGui

from ...core.values import Triple
from ...features.base.fields import Field
from ...features.base.placing import outer_placement
from ...features.tables.linkage import RoleField
from ..qt import QtCore, QtWidgets
from ..words import tr
from .rows import Changed, Row


class PickRow(Row):
    """While its `button` is down, it takes the clicks. `owner` returns the object that has the field."""

    def __init__(self, field: Field, changed: Changed, owner: Callable[[], FreeCAD.DocumentObject]) -> None:
        self.owner = owner
        super().__init__(field, changed)

    def build(self) -> None:
        self.button = QtWidgets.QPushButton()
        self.button.setCheckable(True)
        self.button.setSizePolicy(QtWidgets.QSizePolicy.Policy.Ignored, QtWidgets.QSizePolicy.Policy.Fixed)
        self.box.addWidget(self.button, 1)

    def allows(self, obj: FreeCAD.DocumentObject, path: str) -> bool:
        """Tell whether an element of an object can be clicked."""
        return True

    def take(self, top: FreeCAD.DocumentObject, path: str, click: FreeCAD.Vector) -> None:
        """Take a click on what a path leads to from an object."""


class SketchRow(PickRow):
    """It lists elements of its owner's Sketch. A click adds one or takes it away."""

    field: RoleField
    _names: tuple[str, ...] = ()

    def show(self, value: tuple[str, ...]) -> None:
        self._names = value
        self.button.setText(tr("{} picked", len(value)) if value[2:] else ", ".join(value) or tr("Pick…"))

    def allows(self, obj: FreeCAD.DocumentObject, path: str) -> bool:
        return obj == self.owner().Sketch and (self.field.takes(_element(path)) or "Edge" in _element(path))

    def take(self, top: FreeCAD.DocumentObject, path: str, click: FreeCAD.Vector) -> None:
        """FreeCAD seldom hits a point that lies on a line. So where only points will do, a line gives the nearest."""
        if not self.field.takes(name := _element(path)):
            click = outer_placement(sketch := self.owner().Sketch).inverse().multVec(click)
            gaps = [vertex.Point.distanceToPoint(click) for vertex in sketch.Shape.Vertexes]
            name = f"Vertex{1 + gaps.index(min(gaps))}"
        kept = tuple(each for each in self._names if each != name and self.field.takes(each))  # without any lost ones
        self.show(kept if name in self._names else (*kept, name))
        self._changed(self._names)


class Picker:
    """Lets one of some rows at a time take the clicks, and calls `switched` as that changes."""

    def __init__(self, rows: Sequence[PickRow], switched: Callable[[], object]) -> None:
        self._rows, self._switched = rows, switched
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
            FreeCADGui.Selection.addObserver(self, 0)  # with whole paths, which alone tell a link's copies apart
            FreeCADGui.Selection.addSelectionGate(self)
        for each in self._rows:
            each.button.setChecked(each is row)

    # FreeCAD calls the methods below.

    def allow(self, _: object, obj: FreeCAD.DocumentObject, path: str | None) -> bool:
        return self.row is not None and self.row.allows(obj, path or "")

    def addSelection(self, document: str, name: str, path: str, click: Triple) -> None:
        def take() -> None:
            if self.row is not None:
                FreeCADGui.Selection.clearSelection()
                self.row.take(FreeCAD.getDocument(document).getObject(name), path, FreeCAD.Vector(*click))

        QtCore.QTimer.singleShot(0, take)  # the document must not change while FreeCAD selects


def _element(path: str) -> str:
    return path.rpartition(".")[2]
