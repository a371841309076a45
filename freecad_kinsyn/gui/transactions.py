"""FreeCAD's transactions, which make its undo steps.

Up to FreeCAD 1.1 the open transaction is the application's, and takes in the changes to every document. Later each
document has its own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import SimpleNamespace

import FreeCAD
import FreeCADGui

from .qt import QtWidgets


def is_recording(document: FreeCAD.Document) -> bool:
    """Tell whether a change to a document would now become part of an undo step."""
    booked = document.getBookedTransactionID() if hasattr(document, "getBookedTransactionID") else 0
    return bool(booked or document.HasPendingTransaction or FreeCAD.getActiveTransaction())


def is_busy(document: FreeCAD.Document) -> bool:
    """Tell whether an edit of a document is under way. Timers run meanwhile, also during a recompute or an undo."""
    return is_recording(document) or bool(document.Recomputing or document.Transacting)


def commit(document: FreeCAD.Document) -> None:
    """Close any open transaction, and keep its changes. One without any leaves no undo step."""
    if active := FreeCAD.getActiveTransaction():
        FreeCAD.setActiveTransaction(active[0], True)  # or a running command would keep it open until its own end
        FreeCAD.closeActiveTransaction()
    document.commitTransaction()


@contextmanager
def undo_step(document: FreeCAD.Document, title: str) -> Iterator[None]:
    """Make one undo step of some changes, or take them back if an error is raised."""
    commit(document)
    document.openTransaction(title)
    try:
        yield
    except BaseException:
        document.abortTransaction()
        raise
    finally:
        commit(document)


def forget_steps(document: FreeCAD.Document, count: int) -> None:
    """Undo the last steps of a document that has some object before them, and leave nothing to redo."""
    for _ in range(count):
        document.undo()
    document.openTransaction("Forget")
    document.Objects[-1].Label2 += " "  # the first change in a transaction empties the redo list
    document.abortTransaction()
    commit(document)


def unrecorded(document: FreeCAD.Document, write: Callable[[], None]) -> None:
    """Call a function that sets properties, and keep its changes out of any open transaction, undo or redo.

    FreeCAD has no call for this. But it records no change of a property while it announces that a document has a
    new label, so the function is called during such an announcement.
    """
    observer, label = SimpleNamespace(slotRelabelDocument=lambda _: write()), document.Label
    titles = {view: view.windowTitle() for view in _views()}  # a new label would also rename a spreadsheet's tab
    document.Label = f"{label} "
    FreeCAD.addDocumentObserver(observer)
    try:
        document.Label = label
    finally:
        FreeCAD.removeDocumentObserver(observer)
        for view, title in titles.items():
            view.setWindowTitle(title)


def _views() -> list[QtWidgets.QWidget]:
    return [window.widget() for window in FreeCADGui.getMainWindow().findChildren(QtWidgets.QMdiSubWindow)]
