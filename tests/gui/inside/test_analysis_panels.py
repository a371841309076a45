import itertools

import FreeCAD
import FreeCADGui
import pytest

import freecad_kinsyn as kinsyn
from driving import (
    choose,
    click,
    double_click,
    last_call,
    panel,
    pick_file,
    press,
    previews,
    settle,
    status,
    type_into,
    wait_until,
    widget,
)
from freecad_kinsyn.gui.qt import QtWidgets
from freecad_kinsyn.gui.scene.face_tips import FaceTips
from machines import ROOT

pytestmark = pytest.mark.portable


def test_limits_are_drawn_and_bind(document):
    press("Rus")
    widget("use_motor_travel").click()
    type_into("motor_travel", "40")
    wait_until(lambda: "20.0° away" in status())
    assert previews() == 1
    type_into("offset", "10", index=2)
    wait_until(lambda: "past its motor high limit" in status())
    widget("go_home").click()
    choose(widget("definition", QtWidgets.QComboBox), "Per leg")
    widget("leg_limits").item(1, 2).setText("75")
    settle()
    click("Ok")
    assert (document.Rus.MotorHighs, previews()) == ([20, 20, 75, 20, 20, 20], 0)


def test_motors_drive_the_panels_mechanism_under_a_load(document):
    press("Rus")
    type_into("pitch", "5")
    choose(widget("driven_by", QtWidgets.QComboBox), "Motors")
    type_into("motors", "30", index=0)
    type_into("force", "-10", index=2)
    assert "Motor torques" in status()
    tilt = document.Rus.Tilt.Value
    click("Ok")
    assert (document.Rus.MotorAngles[0], document.Rus.Tilt.Value) == (30, pytest.approx(tilt))
    assert eval(last_call()).MotorTorques == document.Rus.MotorTorques


def test_the_preview_follows_a_slider_while_it_moves(document):
    press("Workspace")
    wait_until(previews)
    legends, angles = set(), itertools.cycle(range(30))

    def has_followed():
        widget("yaw", QtWidgets.QSlider).setValue(next(angles))
        legends.add(widget("details").text())
        assert previews() == 1
        return len(legends) > 2

    wait_until(has_followed)
    click("Cancel")
    assert (previews(), document.Objects) == (0, [])


def test_a_face_names_its_limit_under_the_pointer(document):
    workspace = kinsyn.make_workspace(kinsyn.make_rus(motor_travel=90), around_home=True)
    FaceTips().setPreselection(document.Name, workspace.Name, "Face3")
    assert QtWidgets.QToolTip.text() == workspace.FaceLimits[2].capitalize()


@pytest.mark.parametrize(
    "command", ["Edges", "Sections", "SingularSurface", "OrientationWorkspace", "DataSheet", "Trajectory"]
)
def test_ok_at_once_gives_something_to_see_in_one_step_that_can_be_edited_again(document, command):
    steps = document.UndoCount
    press(command)
    wait_until(lambda: "Working" not in status())
    if widget("plot"):
        wait_until(lambda: not widget("plot").pixmap.isNull())
    click("Ok")
    made = document.Objects[-1]
    assert (panel(), previews(), document.UndoCount, made.isValid()) == (None, 0, steps + 1, True)
    assert made.ViewObject.getBoundingBox().DiagonalLength > 20
    built = made.BuiltFrom
    double_click(made)
    click("Cancel")
    assert (made.BuiltFrom, document.UndoCount) == (built, steps + 1)


def test_sections_take_any_plane_and_list_their_areas(document):
    press("Sections")
    assert not widget("normal").isVisible()
    choose(widget("plane", QtWidgets.QComboBox), "Any")
    type_into("normal", "1", index=0)
    widget("count", QtWidgets.QSpinBox).setValue(2)
    settle()
    wait_until(lambda: "Preview" in status())
    listed = widget("details").text()
    click("Ok")
    assert "normal=(1.0, 0.0, 1.0), count=2" in last_call()
    assert f"{document.Sections.Levels[1]:.2f}" in listed


def test_a_table_is_loaded_flagged_played_and_exported(document, tmp_path):
    rus = kinsyn.make_rus(motor_travel=100)
    press("Trajectory")
    pick_file(path := ROOT / "examples/lift_and_tilt.csv")
    widget("load").click()
    assert ("1 flagged" in status(), widget("flags").item(0).text()[:10]) == (True, "Row 6: leg")
    widget("play").click()
    wait_until(lambda: rus.Offset.z > 2)
    widget("play").click()
    pick_file(tmp_path / "early.csv")
    widget("export").click()
    click("Ok")
    assert last_call().endswith(f"{str(path)!r}, from_home=False, flag_collisions=True)")
    assert rus.Offset.z == 0
    FreeCADGui.Selection.clearSelection()
    pick_file(tmp_path / "late.csv")
    press("ExportTable")
    assert (tmp_path / "late.csv").read_text() == (tmp_path / "early.csv").read_text()


def test_a_study_fills_its_table_and_ok_applies_the_chosen_row(document):
    rus = kinsyn.make_rus()
    press("Study")
    widget("first", QtWidgets.QSpinBox).setValue(3)
    choose(widget("second", QtWidgets.QComboBox), "Nothing else")
    widget("run").click()
    table = widget("variants")
    assert [table.item(1, column).text() for column in range(3)] == ["15.00", "99.59", "15.90°"]
    assert table.isVisible()
    wait_until(lambda: not widget("plot").pixmap.isNull())
    table.selectRow(2)
    assert rus.CrankLengths[0] == 18
    click("Ok")
    assert last_call() == "kinsyn.edit(App.ActiveDocument.getObject('Rus'), crank_length=18.0)"


def test_the_saved_sample_shows_every_object():
    document = FreeCAD.openDocument(str(ROOT / "tests/samples/document_schema_2.FCStd"))
    settle()
    assert len(set(document.Workspace.ViewObject.DiffuseColor)) == len(set(document.Workspace.FaceLimits))
    assert all(obj.ViewObject.isVisible() for obj in document.Objects)


def test_a_selected_singularity_surface_is_exported_as_a_mesh(document, tmp_path):
    surface = kinsyn.make_singular_surface(rotobot := kinsyn.make_rotobot())
    kinsyn.make_sections(rotobot)
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(surface)
    pick_file(tmp_path / "surface")
    press("ExportTable")
    assert (tmp_path / "surface.stl").stat().st_size == 84 + 50 * surface.Mesh.CountFacets
