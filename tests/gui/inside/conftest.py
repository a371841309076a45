import sys

import FreeCAD
import FreeCADGui
import pytest

from driving import panel, settle
from freecad_kinsyn.gui.qt import QtWidgets


@pytest.fixture(autouse=True)
def workbench(monkeypatch):
    """Start each test on an empty window, and fail it on an error in a Qt slot or a proxy, which is only logged."""
    errors, report = [], FreeCADGui.getMainWindow().findChild(QtWidgets.QTextEdit, "Report view")
    report.clear()
    monkeypatch.setattr(sys, "excepthook", lambda _, error, __: errors.append(error))
    FreeCADGui.activateWorkbench("KinSynWorkbench")
    yield
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
    settle()
    if errors:
        raise errors[0]
    logged = report.toPlainText()
    assert logged.count("Traceback") <= logged.count("freecad_kinsyn.core.errors."), logged  # ours mark an object
    assert not FreeCADGui.Control.activeDialog()
    assert panel() is None
