from pathlib import Path

import FreeCAD
import FreeCADGui
import ImportGui
import numpy as np
import pytest

import freecad_kinsyn as kinsyn
from driving import click, double_click, panel, pick_file, press, settle, status, wait_until, when_shown
from freecad_kinsyn import startup
from freecad_kinsyn.gui.qt import QtCore, QtGui, QtWidgets
from machines import ROOT


def test_the_toolbars_and_the_menu_have_every_command_in_one_order():
    startup.start()
    startup.start_gui()
    assert FreeCAD.getImportType("json").count("freecad_kinsyn.startup") == 1
    window = FreeCADGui.getMainWindow()
    bars = [bar for bar in window.findChildren(QtWidgets.QToolBar) if bar.objectName().startswith("KinSyn")]
    buttons = [bar.widgetForAction(action) for bar in bars for action in bar.actions()]
    assert len(buttons) <= 16
    offered = [each.text() for button in buttons for each in (button.menu() or button).actions()]
    menus = {menu.title(): menu for menu in window.menuBar().findChildren(QtWidgets.QMenu)}
    actions = [each for step in menus["&KinSyn"].actions() for each in menus[step.text()].actions() if each.text()]
    assert [each.text() for each in actions] == offered
    in_tree_only = ["Ups", "Pus", "RotaryDelta", "LinearDelta"]
    names = [action.objectName().removeprefix("KinSyn_") for action in actions]
    assert sorted([*names, *in_tree_only, "KinSyn", "preferences-kinsyn"]) == sorted(
        path.stem for path in (ROOT / "icons").iterdir()
    )
    assert all(len(action.statusTip() or action.toolTip()) > 30 for action in actions)


@pytest.mark.parametrize("theme", [0.94, 0.2])
def test_every_icon_stands_out_from_a_light_and_a_dark_toolbar(theme):
    def share(path):
        image = QtGui.QIcon(str(path)).pixmap(24, 24).toImage().scaled(24, 24)
        pixels = (image.pixelColor(x, y) for x, y in np.ndindex(24, 24))
        return np.mean([each.alphaF() * abs(QtGui.qGray(each.rgb()) / 255 - theme) > 0.25 for each in pixels])

    assert [path.stem for path in (ROOT / "icons").iterdir() if share(path) < 0.1] == []


def test_designs_load_and_save_whatever_their_files_are_called(tmp_path):
    pick_file(ROOT / "examples/bonev.json")
    press("LoadDesign")
    pick_file(path := tmp_path / "it's größer'); x('.json")
    press("SaveDesign")
    assert kinsyn.read_design(path) == kinsyn.read_design(ROOT / "examples/bonev.json")
    assert startup.open(str(path)).Rus.Label == "Bonev 6-RUS"


def test_file_import_adds_a_design_to_the_document(document):
    startup.insert(str(ROOT / "examples/bonev.json"), document.Name)
    assert document.Rus.Label == "Bonev 6-RUS"


def test_a_bad_design_file_gets_a_message(document, tmp_path):
    (path := tmp_path / "bad.json").write_text('{"legs": [')
    messages = []
    pick_file(path)
    when_shown(QtWidgets.QMessageBox, lambda box: (messages.append(box.text()), box.accept()))
    press("LoadDesign")
    assert (messages, document.Objects) == ([f"{path}: the file is cut off at line 1"], [])


def test_freecad_imports_an_export_with_its_names_colours_and_size(document, tmp_path):
    rus = kinsyn.make_rus(label="Rig")
    workspace = kinsyn.make_workspace(rus, z_min=0, method="traced", label="Größe '1'")
    document.Crank3.ViewObject.ShapeColor = (1.0, 0.0, 1.0)
    FreeCADGui.Selection.clearSelection()
    pick_file(path := tmp_path / "rig.step")
    press("ExportStep")

    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/Import/hSTEP").SetBool("ReadShapeCompoundMode", False)
    ImportGui.insert(str(path), (imported := FreeCAD.newDocument()).Name)
    for original in (workspace, *rus.Group):
        (copy,) = imported.getObjectsByLabel(original.Label)
        assert copy.Shape.Volume == pytest.approx(original.Shape.Volume, rel=1e-4)
        colours = [np.array(each.ViewObject.DiffuseColor)[:, :3] for each in (copy, original)]
        assert np.abs(colours[0] - colours[1]).max() < 0.01
    assert len(set(workspace.ViewObject.DiffuseColor)) == 12  # a leg stretched or folded


@pytest.mark.parametrize("path", ["headless.FCStd", ROOT / "tests/samples/document_schema_1.FCStd"])
def test_a_saved_document_opens_on_show_and_can_be_edited(path):
    document = FreeCAD.openDocument(str(Path.cwd() / path))
    settle()
    assert all(obj.ViewObject.isVisible() for obj in document.Objects)
    assert document.Rus.ViewObject.claimChildren() == document.Rus.Group
    assert document.Rus.ViewObject.getBoundingBox().ZLength > 140
    double_click(document.VertexSpaces)
    assert "spindle" in status()
    click("Ok")


@pytest.mark.parametrize("new", [FreeCAD.newDocument, lambda: FreeCADGui.runCommand("Std_New")])
def test_a_macros_mechanism_is_brought_into_view(new):
    new()
    kinsyn.make_rus("Simulator")
    settle()
    assert FreeCADGui.ActiveDocument.ActiveView.getCameraNode().height.getValue() > 800


def test_it_is_brought_into_view_even_if_timers_run_before_it_has_shapes(document):
    class Progress:
        """As FreeCAD 26.3's progress bar does during a slow boolean."""

        def slotChangedObject(self, obj, name):
            if name == "Shape":
                FreeCADGui.updateGui()

    FreeCAD.addDocumentObserver(progress := Progress())
    kinsyn.make_rus("Simulator", crank_length=150)
    FreeCAD.removeDocumentObserver(progress)
    settle()
    assert FreeCADGui.ActiveDocument.ActiveView.getCameraNode().height.getValue() > 800


def test_a_flat_mechanism_is_seen_from_above_and_beside_its_panel():
    FreeCADGui.runCommand("Std_New")
    press("FourBar")
    settle(3)  # the first panel after starting is slow to find its place
    view, area = FreeCADGui.ActiveDocument.ActiveView, FreeCADGui.getMainWindow().centralWidget()
    box = FreeCAD.ActiveDocument.FourBar.ViewObject.getBoundingBox()
    left, right = (view.getPointOnScreen(FreeCAD.Vector(x, 0, 0))[0] for x in (box.XMin, box.XMax))
    edge = area.mapFromGlobal(panel().mapToGlobal(QtCore.QPoint())).x()
    click("Cancel")
    assert view.getViewDirection().z == pytest.approx(-1)
    assert 0 < left < right < (edge if edge > 0 else area.width())


def test_no_command_turns_the_view_of_a_document_that_holds_something(document):
    kinsyn.make_rus()
    settle()
    view = FreeCADGui.ActiveDocument.ActiveView
    view.viewTop()
    wait_until(lambda: view.getViewDirection().z == -1)
    press("VertexSpaces")
    click("Cancel")
    assert view.getViewDirection().z == pytest.approx(-1)


def test_deleting_a_mechanism_deletes_its_links_and_undo_brings_them_back(document):
    FreeCADGui.Selection.addSelection(kinsyn.make_rus())
    FreeCADGui.runCommand("Std_Delete")
    assert document.Objects == []
    document.undo()
    settle()
    assert len(document.Rus.Group) == 20
    assert document.Rus.ViewObject.getBoundingBox().ZLength > 140
