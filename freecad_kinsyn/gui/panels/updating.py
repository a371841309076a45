"""The panel that brings parts up to date with their syntheses, and Assemblies with their mechanisms."""

from __future__ import annotations

import html

import FreeCAD

from ...core.errors import InputError
from ...features.base.origins import origin_of, plain_label, why_out_of_date
from ..console import Code, call, reference
from ..qt import QtCore, QtWidgets
from ..selection import active_document
from ..widgets.call_dialog import CallDialog
from ..widgets.markup import lines
from ..widgets.task_dialog import note
from ..words import tr

_STATES = QtCore.Qt.CheckState


class UpdatePanel(CallDialog):
    """Lists all that is out of date, with a tick each, and says what an update replaces."""

    TITLE, ICON = tr("Bring up to date"), "Update"
    HELP = "synthesis.md#bring-up-to-date"

    def __init__(self, copies: list[FreeCAD.DocumentObject]) -> None:
        super().__init__(copies[0].Document)
        self._copies, self._list = copies, QtWidgets.QListWidget()
        self._list.setObjectName("copies")
        self._list.setMaximumHeight(7 * self._list.fontMetrics().height())
        for copy in copies:
            QtWidgets.QListWidgetItem(plain_label(copy), self._list).setCheckState(_STATES.Checked)
        self._list.itemChanged.connect(self._tick_along)
        self.say(lines(*dict.fromkeys(html.escape(why_out_of_date(each)) + "." for each in copies)))
        self.column.addWidget(self._list)
        for text in (
            tr("A part gets the dimensions and the place of the chosen linkage. Its sizes, riders and analyses stay."),
            tr("An Assembly gets new shapes and joints, after its part has been updated. What you have added stays."),
        ):
            self.column.addWidget(note(text))
        self.column.addStretch()

    @classmethod
    def open_new(cls) -> None:
        """Open it for the active document."""
        (document := active_document()).recompute()
        if not (copies := list(filter(why_out_of_date, document.Objects))):
            raise InputError(tr("no part of a synthesis and no Assembly is out of date"))
        cls(copies).show_dialog()

    def _tick_along(self, item: QtWidgets.QListWidgetItem) -> None:
        """An Assembly is updated only with its part."""
        copy, state = self._copies[self._list.row(item)], item.checkState()
        for row, other in enumerate(self._copies):
            if origin_of(copy) == other if state == _STATES.Checked else origin_of(other) == copy:
                self._list.item(row).setCheckState(state)

    def source(self) -> Code:
        ticked = (copy for row, copy in enumerate(self._copies) if self._list.item(row).checkState() == _STATES.Checked)
        return Code("\n".join(call("update", reference(copy)) for copy in ticked))
