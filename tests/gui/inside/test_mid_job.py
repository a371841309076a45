"""What a user can do to a job that is running."""

import gc
import os
import signal
import threading
from pathlib import Path

import FreeCAD
import FreeCADGui
import pytest

import freecad_kinsyn as kinsyn
from driving import click, press, previews, settle, status, wait_for_preview, wait_until, when_shown
from freecad_kinsyn.gui.qt import QtWidgets


def children():
    return [int(pid) for path in Path("/proc/self/task").glob("*/children") for pid in path.read_text().split()]


def test_a_killed_worker_is_replaced(document):
    killed = []

    def kill(_):
        killed.extend(children())
        for pid in killed:
            os.kill(pid, signal.SIGKILL)

    when_shown(QtWidgets.QMessageBox, kill)
    workspace = kinsyn.make_workspace(rus := kinsyn.make_rus(), z_min=0)
    assert (len(killed), children()) == (1, [])
    assert "FreeCAD stopped with status -9" in workspace.Remarks[0]
    expected = kinsyn.measure_workspace(kinsyn.design_of(rus), z_min=0).volume
    assert workspace.Shape.Volume == pytest.approx(expected, rel=1e-3)


def test_a_document_is_not_closed_under_its_recompute(document):
    def close(box):
        with pytest.raises(RuntimeError, match="not closable"):
            FreeCAD.closeDocument(document.Name)
        assert children()
        box.button(QtWidgets.QMessageBox.StandardButton.Cancel).click()

    workspace = kinsyn.make_workspace(rus := kinsyn.make_rus(), z_min=0, method="Traced")
    workspace.Method, rus.CrankLength = "Boolean", 21
    when_shown(QtWidgets.QMessageBox, close)
    document.recompute()
    assert "cancelled" in workspace.getStatusString()
    assert (children(), rus.CrankLength.Value, document.isClosable()) == ([], 21, True)


def test_garbage_is_never_collected_on_a_previews_thread(document):
    threads = set()
    gc.callbacks.append(note := lambda *_: threads.add(threading.current_thread()))
    try:
        kinsyn.make_machine("FLSUN Q5")
        press("Workspace")
        wait_for_preview()
        click("Cancel")
        wait_until(gc.isenabled)
    finally:
        gc.callbacks.remove(note)
    assert threads == {threading.main_thread()}


def test_closing_the_document_under_a_preview_closes_its_panel(document):
    kinsyn.make_rotobot()
    FreeCADGui.runCommand("KinSyn_Workspace")
    assert "Working out" in status()
    FreeCAD.closeDocument(document.Name)
    FreeCAD.newDocument()
    settle(1)
    assert (bool(FreeCADGui.Control.activeDialog()), previews(), children()) == (False, 0, [])
    press("FourBar")
    FreeCAD.closeDocument(FreeCAD.ActiveDocument.Name)
