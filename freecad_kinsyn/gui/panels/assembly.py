"""The panel that sends a mechanism to the Assembly workbench."""

from __future__ import annotations

from collections import Counter

import FreeCAD

from ...core.errors import InputError
from ...core.model.mates import Freedom
from ..console import Code, call, reference
from ..qt import QtWidgets
from ..selection import chosen_mechanism
from ..widgets.call_dialog import CallDialog
from ..widgets.markup import table
from ..widgets.task_dialog import note
from ..words import tr

_KINDS = {
    Freedom.PIN: tr("Revolute joints"),
    Freedom.SLIDE: tr("Slider joints"),
    Freedom.BALL: tr("Ball joints"),
    Freedom.PLANE: tr("Plane joints"),
    Freedom.NONE: tr("Fixed joints"),
}


class AssemblyPanel(CallDialog):
    """Lists the joints, and asks how the inputs are to move."""

    TITLE, ICON = tr("Send to Assembly"), "SendToAssembly"
    HELP = "assembly.md"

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
        remark = note(tr("The Assembly is a copy that needs no KinSyn. It says when it is out of date."))
        for widget in (free, self._driven, remark):
            self.column.addWidget(widget)
        self.column.addStretch()

    @classmethod
    def open_new(cls) -> None:
        """Open it for the chosen mechanism."""
        if (mechanism := chosen_mechanism()) is None:
            raise InputError(tr("there is no mechanism to send; make one first"))
        cls(mechanism).show_dialog()

    def source(self) -> Code:
        return call("make_assembly", reference(self._mechanism), **{"driven": True} if self._driven.isChecked() else {})
