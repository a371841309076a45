from pathlib import Path

import FreeCAD
import FreeCADGui
import ImportGui
import numpy as np
import pytest

import freecad_kinsyn as kinsyn
from driving import click, double_click, pick_file, press, settle, status, when_shown
from freecad_kinsyn import startup
from freecad_kinsyn.gui.qt import QtGui, QtWidgets, icon_path
from machines import ROOT


def test_the_toolbar_has_a_drawn_icon_for_every_command():
    startup.start()
    startup.start_gui()
    assert FreeCAD.getImportType("json").count("freecad_kinsyn.startup") == 1
    toolbar = FreeCADGui.getMainWindow().findChild(QtWidgets.QToolBar, "KinSyn")
    names = [action.objectName().removeprefix("KinSyn_") for action in toolbar.actions() if not action.isSeparator()]
    assert sorted([*names, "KinSyn"]) == sorted(path.stem for path in (ROOT / "icons").iterdir())
    assert not any(QtGui.QIcon(icon_path(name)).pixmap(32, 32).isNull() for name in names)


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


def test_a_macros_mechanism_is_brought_into_view(document):
    kinsyn.make_rus("Simulator")
    settle()
    assert FreeCADGui.ActiveDocument.ActiveView.getCameraNode().height.getValue() > 800


def test_deleting_a_mechanism_deletes_its_links_and_undo_brings_them_back(document):
    FreeCADGui.Selection.addSelection(kinsyn.make_rus())
    FreeCADGui.runCommand("Std_Delete")
    assert document.Objects == []
    document.undo()
    settle()
    assert len(document.Rus.Group) == 20
    assert document.Rus.ViewObject.getBoundingBox().ZLength > 140
