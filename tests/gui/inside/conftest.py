import faulthandler
import sys

import FreeCAD
import FreeCADGui
import pytest

from driving import draw_coarsely, panel, settle
from freecad_kinsyn.gui.qt import QtWidgets
from tracebacks import assert_no_traceback


@pytest.fixture(autouse=True)
def deadline():
    """End the window if a test waits for ever, and say where it and every other thread stands."""
    faulthandler.dump_traceback_later(300, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()


@pytest.fixture(autouse=True)
def workbench(monkeypatch, capsys):
    """Start each test on an empty window, and fail it on an error in a Qt slot or a proxy, which is only logged."""
    errors, report = [], FreeCADGui.getMainWindow().findChild(QtWidgets.QTextEdit, "Report view")
    report.clear()
    monkeypatch.setattr(sys, "excepthook", lambda _, error, __: errors.append(error))
    monkeypatch.setattr(sys, "unraisablehook", lambda lost: errors.append(lost.exc_value))
    FreeCADGui.activateWorkbench("KinSynWorkbench")
    draw_coarsely()
    yield
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
    settle()
    if errors:
        raise errors[0]
    assert_no_traceback("\n".join([report.toPlainText(), *capsys.readouterr()]))
    assert not FreeCADGui.Control.activeDialog()
    assert panel() is None


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport():
    """Say at once why a test failed, since FreeCAD may crash on what it has left behind."""
    if (report := (yield).get_result()).failed:
        print(report.longreprtext, file=sys.__stderr__, flush=True)
