import sys

import FreeCAD
import FreeCADGui
import pytest

from driving import settle


@pytest.fixture(autouse=True)
def workbench(monkeypatch):
    """Start each test on an empty window, and fail it on an error in a Qt slot, which is otherwise only logged."""
    errors = []
    monkeypatch.setattr(sys, "excepthook", lambda _, error, __: errors.append(error))
    FreeCADGui.activateWorkbench("KinSynWorkbench")
    yield
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
    settle()
    if errors:
        raise errors[0]
    assert not FreeCADGui.Control.activeDialog()
