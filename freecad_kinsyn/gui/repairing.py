"""Offer to repair a document that was saved without KinSyn."""

from __future__ import annotations

from functools import cache

import FreeCAD
import FreeCADGui

from ..features import repair
from .console import Code, call, run
from .dialogs import YES, question, wait_for
from .qt import QtCore, QtWidgets
from .views import show_as_group
from .words import tr


@cache
def watch_documents() -> None:
    """Make the offer once for each such document that is opened. It is safe to call twice."""
    repair.watch_documents()
    FreeCAD.addDocumentObserver(_OpeningObserver())


def ask_before_use() -> None:
    """Make the offer for the active document if it needs a repair, and wait for the answer."""
    name = getattr(FreeCAD.ActiveDocument, "Name", "")
    if (box := _offer(name)) and wait_for(box) == YES:
        _repair(name)


class _OpeningObserver:
    """FreeCAD calls these methods as it reads a document, which it then activates."""

    def __init__(self) -> None:
        self._asked: set[str] = set()

    def slotAppendDynamicProperty(self, obj: FreeCAD.DocumentObject, name: str) -> None:
        """A mechanism that was saved without a window too could not be made a group by the time of its repair."""
        if name == "BuiltFrom" and getattr(obj, "TypeId", "") == "App::GeometryPython" and obj.Document.Restoring:
            show_as_group(obj.ViewObject)

    def slotActivateDocument(self, document: FreeCAD.Document) -> None:
        name = document.Name
        if name not in self._asked and not document.Restoring and repair.lifeless_objects(document):
            self._asked.add(name)
            QtCore.QTimer.singleShot(0, lambda: _show_offer(name))

    def slotDeletedDocument(self, document: FreeCAD.Document) -> None:
        self._asked.discard(document.Name)


def _show_offer(name: str) -> None:
    """Do not wait for the answer, which would hold up a macro that has opened the document."""
    if box := _offer(name):
        box.finished.connect(lambda answer: _repair(name) if answer == YES else None)
        box.finished.connect(box.deleteLater)
        box.open()


def _lifeless(name: str) -> list[FreeCAD.DocumentObject]:
    document = FreeCAD.listDocuments().get(name)
    return repair.lifeless_objects(document) if document else []


def _offer(name: str) -> QtWidgets.QMessageBox | None:
    """Return the question for the document of a name, if it is open and needs a repair."""
    if not (lifeless := _lifeless(name)):
        return None
    text = tr(
        "{} was saved without KinSyn, so its KinSyn objects ({}) no longer follow changes, and may be out of date.",
        lifeless[0].Document.Label,
        len(lifeless),
    )
    return question(text, tr("Repair it? That recomputes the document, and Undo takes it back."), tr("Repair"))


def _repair(name: str) -> None:
    if _lifeless(name):
        run(FreeCAD.getDocument(name), tr("Repair"), call("repair", Code("App.ActiveDocument")))
        FreeCADGui.Command.update()
