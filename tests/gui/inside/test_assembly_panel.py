import FreeCAD
import FreeCADGui
import pytest

import freecad_kinsyn as kinsyn
from driving import click, drag, last_call, press, settle, status, widget
from freecad_kinsyn.gui.qt import QtCore, QtWidgets
from native_assembly import parts_of, with_assembly, without_assembly


@without_assembly
def test_on_an_older_freecad_the_command_is_greyed_out_and_says_why(document):
    kinsyn.make_four_bar()
    FreeCADGui.Command.update()
    settle(0.5)
    action, export = (
        FreeCADGui.getMainWindow().findChild(QtCore.QObject, f"KinSyn_{name}")
        for name in ("SendToAssembly", "ExportStep")
    )
    assert (action.isEnabled(), export.isEnabled()) == (False, True)
    assert "1.0" in action.toolTip()


@with_assembly
def test_it_is_one_undo_step_and_keeps_the_colours(document):
    rus = kinsyn.make_rus()
    before = document.Objects
    press("SendToAssembly")
    assert "Ball joints" in status()
    widget("driven").click()
    click("Ok")
    assert last_call() == "kinsyn.make_assembly(App.ActiveDocument.getObject('Rus'), driven=True)"
    assert document.Crank1Part.ViewObject.ShapeColor == document.Crank1.ViewObject.ShapeColor
    assert document.PlatformPart.ViewObject.Transparency == document.Platform.ViewObject.Transparency
    document.undo()
    assert (document.Objects, rus.Visibility) == (before, True)


def drag_in_assembly(mechanism, points):
    """Send a flat mechanism, drag it as the Assembly workbench lets a user, and return its parts."""
    press("SendToAssembly")
    click("Ok")
    assembly = mechanism.Document.Assembly
    FreeCADGui.activateWorkbench("AssemblyWorkbench")
    FreeCADGui.ActiveDocument.setEdit(assembly)
    settle(1)
    before = {part: part.Placement for part in parts_of(assembly).values()}
    for _ in range(3):  # FreeCAD 1.0 has been seen to miss a press altogether on a busy machine
        drag(*points, steps=8)
        if any((place.Base - part.Placement.Base).Length > 1e-6 for part, place in before.items()):
            break
    FreeCADGui.ActiveDocument.resetEdit()
    settle()
    return parts_of(assembly)


@with_assembly
@pytest.mark.parametrize("euler_angles", [(0, 0, 0), (-123, 0, 180)], ids=["level", "turned and face down"])
def test_dragging_the_crank_moves_the_linkage_as_the_core_does(document, euler_angles):
    bar = kinsyn.make_four_bar(input_angle=90)
    bar.Placement.Rotation = FreeCAD.Rotation(*euler_angles)
    points = (bar.Placement.multVec(FreeCAD.Vector(*each)) for each in ((0, 25, 0), (-15, 20, 0)))
    parts = drag_in_assembly(bar, [complex(point.x, point.y) for point in points])
    places = {name: bar.Placement.inverse() * part.Placement for name, part in parts.items()}
    angle = places["Input"].Rotation.toEuler()[0]
    assert angle > 100
    kinsyn.edit(bar, input_angle=angle)
    for name in ("Coupler", "Output"):
        assert places[name].Base.isEqual(document.getObject(name).Shape.Solids[0].CenterOfMass, 1e-4)
    assert "bad solve" not in FreeCADGui.getMainWindow().findChild(QtWidgets.QTextEdit, "Report view").toPlainText()


@with_assembly
@pytest.mark.parametrize(("preset", "key", "span"), [("3-[R]RR", "leg1_range1", 3), ("3-R[P]R", "leg1_range2", 4)])
def test_a_drag_stops_at_the_designs_limits(document, preset, key, span):
    planar = kinsyn.make_planar(preset, angle=20)
    start = planar.Inputs[0]
    kinsyn.edit(planar, **{key: (start - span, start + 2 * span)})
    link = document.Platform
    centre = link.Placement.inverse().multVec(link.Shape.Solids[0].CenterOfMass)  # where the part has its origin
    platform = drag_in_assembly(planar, (0j, 30 + 30j))["Platform"].Placement
    platform = platform * FreeCAD.Placement(-centre, FreeCAD.Rotation())
    pose = {"position": tuple(platform.Base)[:2], "angle": platform.Rotation.toEuler()[0]}
    misses = [each - start for each in kinsyn.edit(planar, **pose, **{key: None}).Inputs]
    assert max(map(abs, misses)) > span / 2
    assert -1.001 * span < min(misses) <= max(misses) < 2.001 * span
