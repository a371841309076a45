import FreeCAD
import FreeCADGui
import Part

import freecad_kinsyn as kinsyn
from driving import click, double_click, last_call, press, status, wait_until, widget
from freecad_kinsyn.gui.qt import QtCore


def test_it_checks_the_selection_goes_there_and_is_edited(document):
    bar = kinsyn.make_four_bar(input_angle=0)
    kinsyn.make_motion(bar, working_range=(0, 90))
    part, near, far = (document.addObject("Part::Feature", name) for name in ("Flag", "Near", "Far"))
    for obj, corner in ((part, (40, -2, 100)), (near, (-1, 45, 100)), (far, (-1, 49, 100))):
        obj.Shape = Part.makeBox(2, 2, 2, FreeCAD.Vector(*corner))
    kinsyn.attach(part, bar.Proxy.links(bar)["Input"])
    FreeCADGui.Selection.clearSelection()
    for obj in (part, far):
        FreeCADGui.Selection.addSelection(obj)
    press("Clearance")
    assert "7.00" in status()
    assert "Flag and Far" in status()
    widget("go").click()
    assert bar.InputAngle.Value > 80
    click("Ok")
    assert last_call().startswith("kinsyn.go_to_worst(kinsyn.make_clearance(")
    assert (document.Clearance.Parts, document.Clearance.Against) == ([part], [far])
    assert bar.InputAngle.Value == document.Clearance.At

    double_click(document.Clearance)
    widget("against").item(1).setCheckState(QtCore.Qt.CheckState.Checked)
    wait_until(lambda: "Flag and Near" in status())
    click("Ok")
    assert document.Clearance.Against == [far, near]
