"""The hinge tutorial, step by step, with the figures that it quotes."""

import runpy

import FreeCADGui
import Part
import pytest

from driving import click, double_click, last_call, pick_file, press, settle, status, type_into, wait_until, widget
from freecad_kinsyn.gui.qt import QtCore, QtWidgets
from machines import ROOT
from native_assembly import HAS_ASSEMBLY


def select(*objects):
    FreeCADGui.Selection.clearSelection()
    for obj in objects:
        FreeCADGui.Selection.addSelection(obj)


def pick(row, obj):
    select(obj)
    widget(row).findChild(QtWidgets.QPushButton, "pick").click()
    settle(0.1)


def enter(**values):
    for name, value in values.items():
        widget(f"use_{name}").click()
        type_into(name, str(value))


def test_the_tutorials_hinge_clears_and_follows_the_cabinets_depth(tmp_path):
    document = runpy.run_path(str(ROOT / "examples/KinSyn_Cabinet.FCMacro"))["document"]
    select(document.Lid, document.HalfOpen, document.Open)
    press("Synthesis")
    poses = widget("poses")
    assert [poses.horizontalHeaderItem(column).text() for column in (3, 4, 5)] == ["roll", "pitch", "yaw"]
    assert [poses.item(1, column).text() for column in (3, 4, 5)] == ["0", "-40", "0"]
    pick("fixed_region", document.WallArea)
    pick("moving_region", document.LidArea)
    enter(shortest_link=30)
    assert "To check collisions, pick a body and obstacles" in status()
    pick("body", document.Lid)
    pick("obstacles", document.Cabinet)
    wait_until(lambda: "are clear" in status())
    assert "<b>5</b> of 60 linkages are clear, and 5 collide" in status()
    click("Ok")

    assert document.Synthesis.PosesColumns[-1] == "qw"
    hinge = document.FourBar
    double_click(hinge)
    enter(link_width=16, pin_diameter=5, thickness=3)
    click("Ok")
    for link in (each for each in hinge.Group if each.Shape.Solids):
        solid = Part.getShape(hinge, f"{link.Name}.")
        assert solid.BoundBox.YMin > 18 - 1e-6
        assert solid.common(document.Cabinet.Shape).Volume == pytest.approx(0, abs=1e-6)
    select(hinge)
    pick_file(tmp_path / "hinge.dxf")
    press("ExportDrawing")
    assert "CUT_OUTLINES" in (tmp_path / "hinge.dxf").read_text()

    copies = [hinge]
    if HAS_ASSEMBLY:
        press("SendToAssembly")
        widget("driven").click()
        click("Ok")
        copies.append(document.Assembly)
        (joint,) = document.getObjectsByLabel("Input 1")
        assert joint.Input.Value == pytest.approx(-89.05, abs=0.01)
        joint.Input = -51.7
        document.recompute()
        assert document.Link.Placement.Base.isEqual(document.Open.Placement.Base, 0.5)

    document.Sizes.set("B1", "340")
    document.recompute()
    assert [each.Label.endswith("(out of date)") for each in copies] == [True] * len(copies)
    before = hinge.Input.Value
    press("Update")
    items = [widget("copies").item(row) for row in range(len(copies))]
    items[0].setCheckState(QtCore.Qt.CheckState.Unchecked)
    assert items[-1].checkState() == QtCore.Qt.CheckState.Unchecked
    items[-1].setCheckState(QtCore.Qt.CheckState.Checked)
    click("Ok")
    assert last_call() == f"kinsyn.update(App.ActiveDocument.getObject({copies[-1].Name!r}))"
    assert [each.Label for each in copies] == ["Four-bar", "Four-bar assembly"][: len(copies)]
    assert (round(before), round(hinge.Input.Value), hinge.Thickness.Value) == (185, 210, 3)
    assert document.Synthesis.Linkages[0].endswith("no defects")
    document.undo()
    assert (hinge.Input.Value, hinge.Label) == (before, "Four-bar (out of date)")
