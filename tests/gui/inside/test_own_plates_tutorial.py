"""The tutorial that puts the reader's own plates on a hexapod, and the page on which joints are picked."""

import FreeCADGui
import Part
import pytest

import freecad_kinsyn as kinsyn
from driving import choose_type, click, double_click, last_call, pick_file, press, settle, status, type_into, widget
from freecad_kinsyn.gui.qt import QtWidgets
from machines import ROOT
from plates import hole_picks, plate


def start_picking(row):
    widget("tabs").setCurrentIndex(1)
    widget(row, QtWidgets.QPushButton).click()
    settle(0.1)


def click_beside_holes(body, height):
    """Click the plate's face, a little way from each hole, anticlockwise."""
    pad, sketch = body.Tip, body.Tip.Profile[0]
    level = (number for number, face in enumerate(pad.Shape.Faces, 1) if abs(face.BoundBox.ZMin - 8) < 1e-6)
    path = f"{pad.Name}.Face{next(level)}"
    for hole in sketch.Geometry[1:]:
        FreeCADGui.Selection.addSelection(body.Document.Name, body.Name, path, *tuple(0.92 * hole.Center)[:2], height)
        settle(0.05)


@pytest.mark.portable
def test_own_plates_on_a_hexapod(document, tmp_path):
    exec((ROOT / "examples" / "KinSyn_Plates.FCMacro").read_text(encoding="utf-8"), {})
    press("Rus")
    choose_type("6-UPS")
    start_picking("base_joints")
    assert "click 1 of 6" in status()
    assert not document.Ups.Visibility
    click_beside_holes(document.BasePlate, 8)
    start_picking("platform_joints")
    click_beside_holes(document.TopPlate, 198)
    type_into("base_standoff", "12")
    type_into("platform_standoff", "-20")
    widget("tabs").setCurrentIndex(0)
    type_into("retracted_length", "140")
    type_into("stroke", "70")
    click("Ok")
    assert document.Ups.Visibility
    assert document.Ups.MotorPositions == pytest.approx([174.43] * 6, abs=0.005)

    for name, link in (("TopPlate", "Platform"), ("BasePlate", "Base")):
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(document.getObject(name))
        press("Attach")
        assert widget("link").currentText() == link
        widget("instead").click()
        click("Ok")
    FreeCADGui.Selection.clearSelection()
    double_click(document.Ups)
    type_into("roll", "10")
    assert document.TopPlate.Placement.Rotation.getYawPitchRoll() == pytest.approx((0, 0, 10))
    click("Ok")

    document.Sizes.set("thickness", "12 mm")
    document.recompute()
    assert document.Ups.Home.z == pytest.approx(182)
    FreeCADGui.Selection.addSelection(document.Ups)
    pick_file(path := tmp_path / "rig.step")
    press("ExportStep")
    assert len(Part.read(str(path)).Solids) == 14


def test_a_wrong_click_is_refused_cancel_leaves_no_trace_and_a_lost_pick_is_shown(document):
    frame, block = plate(document, "Frame", holes := [(0, 0), (130, 10)], 0), document.addObject("Part::Box", "Block")
    block.Length = 150
    bar = kinsyn.make_four_bar()
    for button in ("Cancel", "Ok"):
        assert (bar.Ground.Value, bar.Placement.Base.z, bar.GroundJoints, bar.Visibility) == (160, 0, [], True)
        double_click(bar)
        start_picking("ground_joints")
        FreeCADGui.Selection.addSelection(block, "Face1")
        settle(0.1)
        assert "expected a vertex" in status()
        first, second = hole_picks(frame, holes, 8)
        for pick in (first, (block, "Vertex7") if button == "Cancel" else second):
            FreeCADGui.Selection.addSelection(*pick)
            settle(0.1)
        assert widget("left_alone").isVisible() == (button == "Cancel")  # it says that the two are unlike
        assert bar.Placement.Base.z == pytest.approx(8)
        click(button)
    assert "ground_joints=('Frame.Edge" in last_call()
    document.removeObject(frame.Name)
    document.recompute()
    double_click(bar)
    assert widget("ground_joints", QtWidgets.QPushButton).text() == "Lost"
    widget("ground_joints").findChild(QtWidgets.QPushButton, "clear").click()
    click("Ok")
    assert (bar.LostJoints, bar.Ground.Value) == ([], pytest.approx(130.384, abs=1e-3))
