"""The panel that sends a mechanism to the Assembly workbench."""

from __future__ import annotations

from collections import Counter

import FreeCAD

from ...core.errors import InputError, KinSynError
from ...core.model.mates import Freedom
from ..console import call, reference, run
from ..qt import QtWidgets
from ..selection import chosen_mechanism
from ..widgets.markup import table
from ..widgets.task_dialog import TaskDialog, note
from ..words import sentence, tr

_KINDS = {
    Freedom.PIN: tr("Revolute joints"),
    Freedom.SLIDE: tr("Slider joints"),
    Freedom.BALL: tr("Ball joints"),
    Freedom.PLANE: tr("Plane joints"),
    Freedom.NONE: tr("Fixed joints"),
}


class AssemblyPanel(TaskDialog):
    """Lists the joints, and asks how the inputs are to move."""

    TITLE, ICON = tr("Send to Assembly"), "SendToAssembly"

    def __init__(self, mechanism: FreeCAD.DocumentObject) -> None:
        mates, self._mechanism = mechanism.Proxy.model(mechanism).joints, mechanism
        super().__init__(mechanism.Document)
        counts = Counter(mate.freedom for mate in mates)
        self.say(table([(words, str(counts[kind])) for kind, words in _KINDS.items() if counts[kind]], [1]))
        free = QtWidgets.QRadioButton(tr("Inputs free to drag"))
        self._driven = QtWidgets.QRadioButton(tr("Inputs set by value"))
        free.setToolTip(tr("Every joint is free, within the design's limits"))
        free.setChecked(True)
        self._driven.setObjectName("driven")
        self._driven.setToolTip(
            tr("Each input becomes a fixed joint with an Input property. Without KinSyn, change it in small steps")
        )
        self._driven.setEnabled(any(mate.is_input for mate in mates))
        remark = note(tr("The Assembly is a copy that needs no KinSyn. Send it again after you change the design."))
        for widget in (free, self._driven, remark):
            self.column.addWidget(widget)
        self.column.addStretch()
        FreeCAD.addDocumentObserver(self)

    @classmethod
    def open_new(cls) -> None:
        """Open it for the chosen mechanism."""
        if (mechanism := chosen_mechanism()) is None:
            raise InputError(tr("there is no mechanism to send; make one first"))
        cls(mechanism).show_dialog()

    # FreeCAD calls the methods below.

    def accept(self) -> bool:
        options = {"driven": True} if self._driven.isChecked() else {}
        try:
            run(self.document, self.TITLE, call("make_assembly", reference(self._mechanism), **options))
        except KinSynError as error:
            self.say(sentence(error), problem=True)
            return False
        return self.reject()

    def reject(self) -> bool:
        FreeCAD.removeDocumentObserver(self)
        return True

    def abandon(self) -> None:
        self.reject()
