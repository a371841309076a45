"""The row of a panel that takes a region or some solids from the selection."""

from __future__ import annotations

from collections.abc import Callable

import FreeCAD
import FreeCADGui

from ...core.errors import InputError
from ...features.base.picks_field import Picks, PicksField, find_pick
from ...features.base.region_field import RegionField
from ..qt import QtWidgets
from ..selection import picked_element
from ..words import tr
from .rows import Changed, Row
from .task_dialog import buttons


class RegionRow(Row):
    """Names what is picked, beside a button that takes the selection and one that clears it.

    `owner` returns the object that has the field. `attempt` runs an action, and shows the error that it may raise.
    """

    field: PicksField

    def __init__(
        self,
        field: PicksField,
        changed: Changed,
        owner: Callable[[], FreeCAD.DocumentObject],
        attempt: Callable[[Callable[[], None]], None],
    ) -> None:
        self._owner, self._attempt = owner, attempt
        super().__init__(field, changed)

    def build(self) -> None:
        self._names = QtWidgets.QLineEdit()
        self._names.setReadOnly(True)
        self._names.setPlaceholderText(tr("Anywhere") if isinstance(self.field, RegionField) else tr("None"))
        self.box.setDirection(QtWidgets.QBoxLayout.Direction.TopToBottom)
        self.box.setSpacing(2)
        self.box.addWidget(self._names)
        self.box.addLayout(
            buttons(
                pick=(tr("Selected"), lambda: self._attempt(self._take_selection)),
                clear=(tr("Clear"), lambda: self._take(())),
            )
        )

    def show(self, value: Picks) -> None:
        found = (find_pick(self._owner().Document, pick) for pick in value)
        names = (f"{obj.Label} {element}".strip() if obj else tr("Deleted") for obj, element in found)
        self._names.setText(", ".join(names))
        self._names.setCursorPosition(0)
        self.widget.findChild(QtWidgets.QPushButton, "clear").setEnabled(bool(value))

    def _take_selection(self) -> None:
        chosen = FreeCADGui.Selection.getSelectionEx("", 0)  # with whole paths, which alone tell a link's copies apart
        picked = [picked_element(each.Object, path) for each in chosen for path in each.SubElementNames or [""]]
        if not picked and isinstance(self.field, RegionField):
            raise InputError(tr("select faces in the 3D view, or a sketch, first"))
        if not picked:
            raise InputError(tr("select solids in the 3D view or in the tree first"))
        self._take(self.field.checked_for(self._owner(), picked))
        FreeCADGui.Selection.clearSelection()  # or the next region would get these too

    def _take(self, picks: Picks) -> None:
        self.show(picks)
        self._changed(picks)
