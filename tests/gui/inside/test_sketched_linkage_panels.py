"""The panels of a linkage that follows a sketch."""

import FreeCAD
import FreeCADGui
import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_kinsyn as kinsyn
from driving import choose, click, double_click, drag, last_call, press, previews, settle, status, when_shown, widget
from freecad_kinsyn.gui.qt import QtWidgets
from sketches import press_roles, toggle_press


def pick(role, sketch, *names):
    if not (button := widget(role, QtWidgets.QPushButton)).isChecked():
        button.click()
    for name in names:
        FreeCADGui.Selection.addSelection(sketch, name)
        settle(0.15)


def test_the_roles_are_picked_and_the_linkage_stays_in_its_plane_after_a_redo(document):
    sketch = toggle_press(document, Placement(Vector(0, 0, 900), Rotation(0, 0, 90)))
    roles = press_roles(sketch)
    FreeCADGui.Selection.addSelection(sketch)
    press("Linkage")
    assert "nothing is fixed" in status()
    pick("ground", sketch, *roles["ground"][:2])
    pick("cranks", sketch, "Vertex1", *roles["cranks"])
    assert "nothing holds links" in status()
    pick("ground", sketch, roles["ground"][2])
    assert status() == "Input 1 (crank) turns fully"
    click("Ok")
    assert last_call().endswith(f"ground={tuple(roles['ground'])}, cranks={tuple(roles['cranks'])})")
    assert (document.UndoCount, previews(), sketch.Visibility) == (1, 0, False)
    document.undo()
    assert (len(document.Objects), sketch.Visibility) == (2, True)
    document.redo()
    settle()
    shown = FreeCADGui.ActiveDocument.ActiveView.getSceneGraph().getChildren()
    assert not any(node == link.ViewObject.RootNode for node in shown for link in document.Linkage.Group)
    assert len({link.ViewObject.ShapeColor for link in document.Linkage.Group}) > 3


def test_another_preset_takes_the_previews_place_and_is_dragged_by_its_tracer(document):
    press("Linkage")
    choose(widget("start"), "Five-bar")
    assert [obj.Label for obj in document.RootObjects] == ["Five-bar"]
    start = document.Linkage.JointPositions[document.Linkage.JointNames.index("P")]
    drag(complex(start.x, start.y), 10 + 135j)
    click("Ok")
    assert last_call().startswith("kinsyn.make_linkage('Five-bar', input1=")
    reached = document.Linkage.JointPositions[document.Linkage.JointNames.index("P")]
    assert tuple(reached) == pytest.approx((10, 135, 0), abs=1.5)


def test_cancel_takes_back_a_pick_and_the_links_that_it_added(document):
    linkage = kinsyn.make_linkage(sketch := toggle_press(document), **(roles := press_roles(sketch)))
    before = [(link.LinkName, link.Shape.Volume) for link in linkage.Group]
    double_click(linkage)
    pick("cranks", sketch, *roles["cranks"])
    pick("slides", sketch)
    FreeCADGui.Selection.addSelection(sketch, roles["ground"][0], 0, 12, 0)  # the line that the slider lies on
    settle()
    assert "(lock)" in status()
    click("Cancel")
    assert [(link.LinkName, link.Shape.Volume) for link in linkage.Group] == before
    assert (linkage.Slides, linkage.Cranks[1], sketch.Visibility) == (None, roles["cranks"], False)


def test_motion_plays_the_newest_linkage_and_plots_any_of_its_links(document):
    kinsyn.make_four_bar()
    boom = kinsyn.make_linkage("Boom with a cylinder")
    press("Motion")
    widget("place").setValue(widget("place").maximum())
    assert (boom.Input1, "780" in status()) == (780, True)
    choose(widget("watched"), "boom")
    assert "Angle velocity" in widget("details").text()
    click("Ok")
    assert (boom.Input1, last_call()[-16:]) == (0, " watched='boom')")


def test_a_selection_that_is_no_sketch_is_refused(document):
    FreeCADGui.Selection.addSelection(document.addObject("Part::Box"))
    said = []
    when_shown(QtWidgets.QMessageBox, lambda box: (said.append(box.text()), box.accept()))
    press("Linkage")
    assert "Select one sketch" in said[0]


def test_a_four_bar_takes_its_lengths_from_a_stroke_and_a_time_ratio(document):
    press("FourBar")
    choose(widget("moves", QtWidgets.QComboBox), "Slider")
    widget("find").click()
    click("Ok")
    assert (document.FourBar.Type, kinsyn.make_motion(document.FourBar).TimeRatio) == (
        "slider-crank",
        pytest.approx(1.25),
    )


def test_a_size_that_is_not_given_shows_what_the_parts_have(document):
    kinsyn.make_open_chain(link_width=30)
    double_click(document.OpenChain)
    widget("use_pin_diameter").click()
    click("Ok")
    assert document.OpenChain.PinDiameter.Value == 12


def test_a_part_can_be_added_while_a_panel_is_open(document):
    press("OpenChain")
    assert FreeCAD.ActiveDocument.addObject("Part::Box").ViewObject.DiffuseColor
    click("Cancel")
