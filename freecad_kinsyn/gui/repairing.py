"""Offer to repair a document that was saved without KinSyn."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import FreeCAD

from ..features import repair
from .console import Code, call, run
from .qt import QtCore
from .views import show_as_group
from .widgets.dialogs import YES, question
from .words import tr


@cache
def watch_documents() -> None:
    """Make the offer once for each such document that is opened. It is safe to call twice."""
    repair.watch_documents()
    FreeCAD.addDocumentObserver(_OpeningObserver())


def offer_repair(name: str, then: Callable[[], None] = lambda: None) -> None:
    """Ask whether to repair the document of a name, if it is open and needs that, and `then` call a function.

    It does not wait for the answer. That would hold up a macro which opens the document, and inside a command it
    would make the repair a part of the command's undo step.
    """
    if not (lifeless := _lifeless(name)):
        then()
        return

    def answered(answer: int) -> None:
        box.deleteLater()
        if answer == YES and _lifeless(name):
            run(FreeCAD.getDocument(name), tr("Repair"), call("repair", Code("App.ActiveDocument")))
        then()

    text = tr(
        "{} was saved without KinSyn, so its KinSyn objects ({}) no longer follow changes, and may be out of date.",
        lifeless[0].Document.Label,
        len(lifeless),
    )
    box = question(text, tr("Repair it? That recomputes the document, and Undo takes it back."), tr("Repair"))
    box.finished.connect(answered)
    box.open()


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
            QtCore.QTimer.singleShot(0, lambda: offer_repair(name))

    def slotDeletedDocument(self, document: FreeCAD.Document) -> None:
        self._asked.discard(document.Name)


def _lifeless(name: str) -> list[FreeCAD.DocumentObject]:
    document = FreeCAD.listDocuments().get(name)
    return repair.lifeless_objects(document) if document else []
