import FreeCAD
import FreeCADGui
import numpy as np
import Part
import pytest
import Sketcher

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
from freecad_kinsyn.core.synthesis.examples import POSE_EXAMPLES
from freecad_kinsyn.gui.qt import QtWidgets

pytestmark = pytest.mark.sweep


def _box(name):
    return widget(name, QtWidgets.QComboBox)


def _cell(table, row, column, text):
    widget(table).item(row, column).setText(text)
    settle()


def test_a_double_click_on_a_linkage_makes_it_in_one_undo_step(document):
    press("Synthesis")
    assert ("4 dyads found" in status(), widget("linkages").rowCount(), previews("KinSynDragger")) == (True, 12, 5)
    widget("linkages").setCurrentCell(11, 0)
    settle()
    assert "Circuit defect: it must be taken apart" in widget("details").text()
    widget("linkages").setCurrentCell(1, 0)
    widget("linkages").cellDoubleClicked.emit(1, 0)
    settle(1)
    assert last_call() == "kinsyn.make_part(kinsyn.make_synthesis(chosen=2))"
    assert (document.FourBar.State, document.UndoCount, previews("KinSynDragger")) == (["Up-to-date"], 1, 0)
    document.undo()
    assert document.Objects == []


def test_poses_are_dragged_typed_and_converted(document):
    press("Synthesis")
    before = document.Synthesis.FixedPivots
    drag(-45 + 61j, -50 + 55j)
    assert (document.Synthesis.Poses[-3:], document.Synthesis.FixedPivots == before) == (
        pytest.approx([-50, 55, 23], abs=1.5),
        False,
    )
    _cell("poses", 0, 0, "five")
    assert ("row 1, column x: expected a number" in status().lower(), widget("linkages").rowCount()) == (True, 0)
    _cell("poses", 0, 0, "57,5")
    choose(widget("notation"), "Quaternion")
    assert "without changing them" in status()
    choose(widget("notation"), "Dual quaternion")
    assert (widget("poses").columnCount(), "5 planar poses" in status()) == (8, True)
    choose(widget("notation"), "x, y, angle")
    widget("add").click()
    settle()
    assert (document.Synthesis.Poses[0], "6 planar poses" in status()) == (pytest.approx(57.5), True)
    click("Cancel")
    assert (document.Objects, previews("KinSynDragger")) == ([], 0)


def test_a_pivot_is_dragged_along_the_burmester_curve_and_held_to_a_line(document):
    press("Synthesis")
    choose(widget("start"), "Four planar poses")
    obj = document.Synthesis
    assert ("Centre-point curve" in obj.LayerNames, previews("KinSynDragger")) == (True, 6)
    found = obj.Proxy.found(obj)
    start = complex(*found.candidate(1).dyads[0].fixed[:2])
    curve = np.vstack(found.curves[0])[:, :2] @ [1, 1j]
    stop = curve[np.abs(np.abs(curve - start) - 40).argmin()]
    drag(start, stop)
    wait_until(lambda: "no defect" in status())
    assert (obj.FirstHeld, obj.SecondHeld, abs(complex(*tuple(obj.FixedPivots[0])[:2]) - stop) < 8) == (
        "Near",
        "Near",
        True,
    )
    choose(_box("second_held"), "Line")
    height = obj.SecondPoints[0].y
    click("Ok")
    assert [each.y for each in document.Synthesis.FixedPivots[1:]] == pytest.approx(
        [height] * (len(document.Synthesis.FixedPivots) - 1)
    )


def _pick(region, *paths):
    for obj, path in paths:
        FreeCADGui.Selection.addSelection(obj, path)
    widget(region).findChild(QtWidgets.QPushButton, "pick").click()
    settle(0.1)


def test_regions_are_picked_followed_and_given_back_by_cancel(document):
    plate, cabinet = document.addObject("Part::Box", "Plate"), document.addObject("App::Part", "Cabinet")
    plate.Length, plate.Width, plate.Placement.Base = 250, 100, FreeCAD.Vector(-1050, -50, -20)
    cabinet.addObject(plate)
    (copy := document.addObject("App::Link", "Copy")).setLink(cabinet)
    copy.Placement.Base.x = 1000  # only the copy holds two of the example's fixed pivots
    (door := document.addObject("Sketcher::SketchObject", "Door")).addGeometry(Part.Circle())
    door.addConstraint(Sketcher.Constraint("Radius", 0, 400))
    document.recompute()
    press("Synthesis")
    _pick("fixed_region")
    assert "Select faces" in status()
    _pick("fixed_region", (cabinet, "Plate.Face6"))
    wait_until(lambda: "The fixed region rejects every linkage" in status())
    assert document.Synthesis.LayerNames[-2:] == ["Rejected dyads", "Fixed region"]
    _pick("fixed_region", (copy, "Plate.Face6"))
    _pick("moving_region", (door, "Edge1"))
    wait_until(lambda: "2 dyads allowed, and 2 rejected" in status())
    listed = [float(each) for each in widget("linkages").item(0, 3).text().split()]
    click("Ok")
    assert "fixed_region=('Copy.Plate.Face6',), moving_region=('Door',)" in last_call()
    design = kinsyn.design_of(document.FourBar)
    assert listed == pytest.approx([design.input, design.coupler, design.output, design.ground], rel=5e-3)

    double_click(obj := document.Synthesis)
    _pick("fixed_region", (cabinet, "Plate.Face6"))
    wait_until(lambda: "rejects every linkage" in status())
    cabinet.Placement.Base.x = 1000
    document.recompute()
    wait_until(lambda: "2 dyads allowed" in status())
    click("Cancel")
    assert (obj.FixedRegion, obj.MovingRegion[0][0], len(obj.Linkages)) == ([(copy, ("Plate.Face6",))], door, 2)


def test_a_spatial_pose_is_dragged_by_its_arrow(document):
    rows = np.array(POSE_EXAMPLES["Seven spatial poses"][1:])
    obj = kinsyn.make_synthesis(rows)
    double_click(obj)
    FreeCADGui.ActiveDocument.ActiveView.setAnimationEnabled(False)
    FreeCADGui.ActiveDocument.ActiveView.viewTop()
    settle()
    tip = 1.9 * 0.75 * obj.Proxy.found(obj).task.size / 9  # of pose 4, which is not turned
    drag(tip + 0j, tip + 6 + 0j)
    wait_until(lambda: "no defect" in status())
    assert obj.Poses[18:24] == pytest.approx([6, 0, 170, 0, 0, 0], abs=1.2)
    click("Cancel")
    assert obj.Poses == rows.ravel().tolist()


def test_poses_come_from_the_selection_or_from_a_file(document, tmp_path):
    for x, y, angle in POSE_EXAMPLES["Three planar poses"][1:]:
        box = document.addObject("Part::Box")
        box.Placement = FreeCAD.Placement(FreeCAD.Vector(x, y, 0), FreeCAD.Rotation(angle, 0, 0))
        FreeCADGui.Selection.addSelection(box)
    press("Synthesis")
    widget("part").setChecked(False)
    click("Ok")
    assert (document.Synthesis.Sources, len(document.Objects)) == (document.Objects[:3], 4)
    (path := tmp_path / "turns.csv").write_text(
        "\n".join(";".join(map(str, row)) for row in POSE_EXAMPLES["Five orientations"])
    )
    double_click(document.Synthesis)
    pick_file(path)
    widget("load").click()
    wait_until(lambda: "spherical" in status())
    click("Ok")
    assert (document.Synthesis.Sources, str(path) in last_call()) == ([], True)


def test_the_function_panel_plots_and_makes_its_linkage(document):
    press("FunctionGenerator")
    wait_until(lambda: not widget("plot").pixmap.isNull())
    assert widget("shaft_angle").isHidden()
    choose(_box("type"), "four-bar on a sphere (spherical-4R)")
    widget("use_shaft_angle").click()
    type_into("shaft_angle", "40")
    assert "Structural error" in widget("details").text()
    click("Ok")
    assert (document.FourBar.Type, document.FourBar.GroundArc.Value) == ("spherical-4R", pytest.approx(40))


def test_legs_and_surfaces_follow_each_other_and_fit_mends_a_violation(document, tmp_path):
    press("ManipulatorSynthesis")
    obj = document.ManipulatorSynthesis
    assert "It can follow the motion" in status()
    type_into("sizes", "70", 1)
    assert (obj.Leg1Proximal.Value, obj.Leg1Distal.Value, "Leg 1, from" in widget("details").text()) == (50, 90, True)
    assert "Violation" in obj.LayerNames
    widget("legs").setCurrentIndex(1)
    choose(_box("leg2_chain"), "R[R]P")
    type_into("leg2_length", "88")
    assert widget("sizes").findChildren(QtWidgets.QAbstractSpinBox)[1].property("rawValue") == 44
    widget("fit_all").click()
    wait_until(lambda: "It can follow the motion" in status())
    widget("play").click()
    wait_until(lambda: obj.Time > 0.2)
    widget("play").click()
    pick_file(tmp_path / "report.txt")
    widget("export").click()
    assert "R[R]P" in (tmp_path / "report.txt").read_text()
    shown = obj.Proxy.design(obj)
    click("Ok")
    assert kinsyn.design_of(document.Planar).legs[1].base == pytest.approx(shown.legs[1].base)


def test_a_5ss_is_played_through_its_poses(document):
    press("FiveSs")
    assert ("7 of 7 poses" in status(), previews()) == (True, 1)
    widget("place").setValue(widget("place").maximum() // 2)
    click("Ok")
    assert (tuple(document.FiveSS.ToolPosition), previews()) == (pytest.approx((0, 0, 170), abs=1e-6), 0)


def test_a_selected_curve_is_the_path_and_the_chosen_linkage_is_made(document):
    curve = document.addObject("Part::Ellipse", "Stride")
    curve.MajorRadius, curve.MinorRadius = 50, 20
    document.recompute()
    FreeCADGui.Selection.addSelection(curve)
    press("Synthesis")
    assert "Stride alone is no table" in widget("left_alone").text()
    click("Cancel")
    FreeCADGui.Selection.addSelection(curve)
    press("PathSynthesis")
    type_into("least_transmission", "45")
    widget("linkages").setCurrentCell(1, 0)
    wait_until(lambda: "Linkage 2 misses the points by" in status())
    click("Ok")
    assert "make_path_synthesis([App.ActiveDocument.getObject('Stride')], least_transmission=45" in last_call()
    part = document.FourBar
    assert (part.Placement.multVec(part.PointPosition) - FreeCAD.Vector(50, 0, 0)).Length < 1
    assert document.PathSynthesis.Chosen == 2
