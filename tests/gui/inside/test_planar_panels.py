import FreeCAD
import FreeCADGui
import Import
import numpy as np
import Part
import pytest

import freecad_kinsyn as kinsyn
from driving import (
    choose,
    click,
    double_click,
    drag,
    last_call,
    pick_file,
    press,
    previews,
    settle,
    status,
    type_into,
    wait_until,
    widget,
)
from freecad_kinsyn.files.colours import MODE_COLOURS
from freecad_kinsyn.gui.qt import QtGui, QtWidgets
from machines import ROOT
from manipulators import FIGURES, alike

pytestmark = pytest.mark.portable


def _count(colour, path):
    """Count the pixels of a colour in the 3D view."""
    FreeCADGui.ActiveDocument.ActiveView.saveImage(str(path / "view.png"), 800, 600, "White")
    return _count_in(QtGui.QImage(str(path / "view.png")), colour)


def _count_on_screen(colour):
    """FreeCAD 26.3 leaves a panel's overlays out of the images that it saves."""
    settle(0.5)
    area, screen = FreeCADGui.getMainWindow().centralWidget(), QtWidgets.QApplication.primaryScreen().grabWindow(0)
    return _count_in(screen.copy(area.rect().translated(area.mapToGlobal(area.rect().topLeft()))).toImage(), colour)


def _count_in(image, colour):
    image = image.convertToFormat(QtGui.QImage.Format.Format_RGBA8888)
    pixels = np.frombuffer(bytes(image.constBits()), np.uint8).reshape(-1, 4)[:, :3] / 255
    return int((np.abs(pixels - colour).max(axis=1) < 0.03).sum())


def test_dragging_moves_the_platform_and_the_loci_follow(document):
    press("Planar")
    assert (previews(), previews("KinSynDragger")) == (1, 1)
    red = _count_on_screen(MODE_COLOURS["+++"])
    drag(0j, 40 + 20j)
    assert tuple(document.Planar.Position) == pytest.approx((40, 20, 0), abs=3)
    drag(40 + 20j + 30j, 40 + 20j + 21 + 21j)
    assert document.Planar.Angle.Value == pytest.approx(-45, abs=8)
    assert 50 < red != _count_on_screen(MODE_COLOURS["+++"])
    pose = document.Planar.Position, document.Planar.Angle
    click("Ok")
    assert last_call().startswith("kinsyn.make_planar('3-[R]RR', position=(")
    assert (document.Planar.Position, document.Planar.Angle) == pose
    assert (previews(), previews("KinSynDragger"), document.UndoCount) == (0, 0, 1)


def test_stepping_through_working_modes_and_assemblies(document):
    mechanism = kinsyn.make_planar()
    inputs = mechanism.Inputs
    double_click(mechanism)
    widget("next_assembly").click()
    assert (mechanism.Inputs, mechanism.Assembly) == (pytest.approx(inputs), 1)
    assert abs(mechanism.Angle.Value) > 1
    choose(widget("driven_by", QtWidgets.QComboBox), "Inputs")
    widget("previous_assembly").click()
    assert mechanism.Angle.Value == pytest.approx(0, abs=1e-6)
    modes = []
    for _ in range(8):
        widget("next_mode").click()
        modes.append(mechanism.WorkingMode)
    assert (len(set(modes)), modes[0], modes[-1]) == (8, "++-", "+++")
    choose(widget("start"), "3-R[P]R")
    widget("next_mode").click()
    assert "No other working mode" in status()
    click("Cancel")
    assert (mechanism.Inputs, mechanism.Leg1Chain) == (inputs, "[R]RR")


def test_mixed_legs_and_limits_from_the_panel(document):
    press("Planar")
    choose(widget("definition", QtWidgets.QComboBox), "Per leg")
    choose(widget("leg2_chain", QtWidgets.QComboBox), "R[P]R")
    assert (widget("leg2_offset").isHidden(), widget("leg2_distal").isHidden()) == (False, True)
    widget("use_leg2_range2").click()
    settle()
    assert "leg 2 needs 120 mm at joint 2" in status()
    type_into("leg2_range2", "200 mm", 1)
    shown = kinsyn.design_of(document.Planar).legs
    click("Ok")
    assert "leg2_range2=(-90.0, 200.0)" in last_call()
    assert kinsyn.design_of(document.Planar).legs == shown


@pytest.mark.parametrize("start", ["3-[P]RP", "3-R[P]P", "Design file…"])
def test_ok_makes_what_the_preview_showed(document, start):
    press("Planar")
    choose(widget("start"), "3-[P]RR")
    if start == "Design file…":
        pick_file(ROOT / "examples/mixed_legs.json")
    choose(widget("start"), start)
    shown = kinsyn.design_of(document.Planar)
    click("Ok")
    assert (kinsyn.design_of(document.Planar).legs, last_call().count("=")) == (shown.legs, 0)


@pytest.mark.parametrize(
    ("command", "function", "words"),
    [
        ("PlanarWorkspace", "make_planar_workspace", "mm²"),
        ("FreeRegion", "make_free_region", "% of the workspace"),
        ("Loci", "make_loci", "platform at 0.00°"),
        ("ConditioningMap", "make_conditioning_map", "Best <b>0.90 (good)"),
        ("WorkspaceStack", "make_workspace_stack", "25 of 25"),
    ],
)
def test_each_result_opens_on_an_example_and_is_one_undo_step(document, command, function, words):
    press(command)
    wait_until(lambda: words in status())
    click("Ok")
    assert last_call() == f"kinsyn.{function}(kinsyn.make_planar('3-[R]RR'))"
    edges = len(document.getObject(command).Shape.Edges)
    document.undo()
    assert (document.Objects, previews()) == ([], 0)
    document.redo()
    document.recompute()
    double_click(document.getObject(command))
    click("Cancel")
    assert len(document.getObject(command).Shape.Edges) == edges > 0


def test_loci_have_their_colours_a_legend_and_sketches_that_open(document, tmp_path):
    loci = kinsyn.make_loci(kinsyn.make_planar())
    settle()
    sketches = loci.ViewObject.claimChildren()
    assert sketches[3].ViewObject.LineColor[:3] == pytest.approx(MODE_COLOURS["+-+"], abs=0.01)
    for sketch in sketches:
        sketch.ViewObject.hide()
    assert all(_count(colour, tmp_path) > 250 for colour in MODE_COLOURS.values())
    loci.ViewObject.hide()
    assert _count(MODE_COLOURS["--+"], tmp_path) < 20
    double_click(sketches[1])
    assert FreeCADGui.ActiveDocument.getInEdit().Object == sketches[1]
    FreeCADGui.ActiveDocument.resetEdit()
    settle()
    FreeCADGui.activateWorkbench("KinSynWorkbench")
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(loci)
    pick_file(path := tmp_path / "loci.dxf")
    press("ExportDrawing")
    assert "TYPE_2_PMP" in path.read_text()


def test_sketches_hide_with_their_loci_and_reopen_as_they_were_saved(document, tmp_path):
    loci = kinsyn.make_loci(kinsyn.make_planar(), working_mode="+++")
    first, second = loci.ViewObject.claimChildren()
    loci.ViewObject.hide()
    assert (first.Visibility, second.Visibility) == (False, False)
    loci.ViewObject.show()
    first.ViewObject.hide()
    document.saveAs(path := str(tmp_path / "loci.FCStd"))
    FreeCAD.closeDocument(document.Name)
    reopened = FreeCAD.openDocument(path)
    assert (reopened.LociSketch.Visibility, reopened.LociSketch001.Visibility) == (False, True)


def test_editing_the_mechanism_and_cancelling_leaves_its_sketches_as_they_were(document):
    kinsyn.make_loci(mechanism := kinsyn.make_planar())
    length = document.LociSketch002.Shape.Length
    double_click(mechanism)
    type_into("angle", "20")
    assert document.LociSketch002.Shape.isNull()
    click("Cancel")
    assert document.LociSketch002.Shape.Length == pytest.approx(length)
    double_click(mechanism)
    type_into("angle", "20")
    click("Ok")
    assert document.LociSketch002.Shape.Length != pytest.approx(length)


def test_a_saved_document_shows_its_map_and_its_legend(tmp_path):
    document = FreeCAD.openDocument(str(ROOT / "tests/samples/document_schema_2_planar.FCStd"))
    for _ in range(2):  # as saved without a window, and then with one
        settle()
        assert _count((0.99, 0.91, 0.14), tmp_path) > 100
        assert len(document.Loci.ViewObject.claimChildren()) == 3
        document.saveAs(path := str(tmp_path / "again.FCStd"))
        FreeCAD.closeDocument(document.Name)
        document = FreeCAD.openDocument(path)


def test_freecad_reads_the_dxf_back(document, tmp_path):
    loci = kinsyn.make_loci(kinsyn.make_planar(FIGURES["2.13"]), angle=0, working_mode="+-+", sketches=False)
    kinsyn.export(loci, path := tmp_path / "loci.dxf")
    Import.readDXF(str(path), (other := FreeCAD.newDocument()).Name)
    other.recompute()
    read = Part.Compound([obj.Shape for obj in other.Objects if obj.isDerivedFrom("Part::Feature")])
    assert read.Length == pytest.approx(loci.Shape.Length, rel=1e-5)
    for edge in loci.Shape.Edges:
        assert read.distToShape(Part.Vertex(edge.discretize(3)[1]))[0] < 1e-3


def test_modes_that_are_singular_at_every_angle_are_named(document):
    kinsyn.make_planar(alike("[R]RR", [(0, 0)] * 3, [(-30, 0), (-30, 0), (30, 0)], lengths=(100, 100)))
    press("Loci")
    assert "In +++, ++-, --+, ---, every position is singular at every angle" in widget("details").text()
    click("Cancel")
