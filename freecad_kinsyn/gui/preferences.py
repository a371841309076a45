"""The preferences, and their page. None changes what a macro call gives: a panel writes what it takes from them."""

from __future__ import annotations

from functools import partial
from typing import Any

import FreeCAD

from ..features.base.fields import Field, Kind
from ..jobs.locate import PREFERENCES, PROGRAM
from ..jobs.workspace import PLANS
from .qt import QtWidgets
from .widgets.rows import make_row
from .words import tr

_new, _shown = partial(Field, group=tr("New objects start with")), partial(Field, kind=Kind.SWITCH, group=tr("3D view"))

METHOD = _new(
    "Method",
    Kind.CHOICE,
    tooltip=tr("The route to try first. Both give the same solid and pass the same check; tracing is faster"),
    default="Boolean",
    choices=tuple(method.value.capitalize() for method in PLANS),
    label=tr("Workspace method"),
)
AROUND_HOME = _new(
    "AroundHome",
    Kind.SWITCH,
    tooltip=tr("Leave out the mirror workspace of a 6-RUS under its base"),
    default=True,
    label=tr("Only the workspace around home"),
)
LOCI = _shown("Loci", tooltip=tr("In a planar manipulator's panel"), default=True, label=tr("Show loci"))
WRENCHES = _shown(
    "Wrenches", tooltip=tr("In a planar manipulator's panel"), default=True, label=tr("Show wrench lines")
)
LEGENDS = _shown("Legends", tooltip=tr("In the corners of the view"), default=True, label=tr("Show legends"))
FACE_TIPS = _shown(
    "FaceTips",
    tooltip=tr("The leg and the limit that make a face of a workspace"),
    default=True,
    label=tr("Name the face under the pointer"),
)
_PROGRAM = Field(
    PROGRAM,
    Kind.TEXT,
    tr("Workspace solids"),
    tr("The path of the FreeCADCmd that makes them in a second process, if KinSyn does not find it"),
    "",
    label=tr("FreeCADCmd"),
    hint=tr("Found automatically"),
)
_FIELDS = METHOD, AROUND_HOME, LOCI, WRENCHES, LEGENDS, FACE_TIPS, _PROGRAM


def preference(field: Field) -> Any:
    """Return what the user has chosen, or the default."""
    stored = FreeCAD.ParamGet(PREFERENCES)
    value = (stored.GetBool if field.kind is Kind.SWITCH else stored.GetString)(field.name, field.default)
    return field.default if field.choices and value not in field.choices else value


class KinSynPreferencesPage:
    """FreeCAD finds the pages of all workbenches by their class names alone, so this one must be like no other."""

    def __init__(self, parent: Any = None) -> None:
        self._values: dict[Field, Any] = {}
        self._rows = [make_row(field, partial(self._values.__setitem__, field)) for field in _FIELDS]
        self.form = QtWidgets.QWidget(parent)
        self.form.setObjectName("KinSynPreferences")
        self.form.setWindowTitle(tr("General"))
        column = QtWidgets.QVBoxLayout(self.form)
        for title in dict.fromkeys(field.group for field in _FIELDS):
            column.addWidget(box := QtWidgets.QGroupBox(title))
            lines = QtWidgets.QFormLayout(box)
            for row in (each for each in self._rows if each.field.group == title):
                row.label.setMinimumWidth(34 * box.fontMetrics().averageCharWidth())
                lines.addRow(row.label, row.widget)
        column.addStretch()

    def loadSettings(self) -> None:
        self._values.clear()
        for row in self._rows:
            row.show(preference(row.field))

    def saveSettings(self) -> None:
        stored = FreeCAD.ParamGet(PREFERENCES)
        for field, value in self._values.items():
            (stored.SetBool if field.kind is Kind.SWITCH else stored.SetString)(field.name, value)
        for document in FreeCAD.listDocuments().values() if LEGENDS in self._values else ():
            for obj in (each for each in document.Objects if hasattr(getattr(each.ViewObject, "Proxy", 0), "annotate")):
                obj.ViewObject.Proxy.annotate(obj)
