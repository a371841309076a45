import FreeCADGui
from FreeCAD import Vector

import freecad_kinsyn as kinsyn
from driving import choose, click, last_call, press, widget
from freecad_kinsyn.features.base.placing import is_same_place


def test_parts_are_attached_follow_a_playback_come_back_and_are_detached(document):
    kinsyn.make_four_bar()
    body, box, bound = (document.addObject(kind, "Own") for kind in ("PartDesign::Body", "Part::Box", "Part::Box"))
    block = body.newObject("PartDesign::AdditiveBox")
    box.Placement.Base = Vector(40, 50, 0)
    bound.setExpression("Placement", "Output.Placement")
    document.recompute()
    for obj in (block, box, document.Coupler):
        FreeCADGui.Selection.addSelection(obj)
    press("Attach")
    assert not widget("every").isEnabled()
    click("Ok")
    assert (body.RidesOn, box.RidesOn, document.UndoCount) == (document.Coupler, document.Coupler, 1)

    parts = body, box, bound
    before = [each.Placement for each in parts]
    press("Motion")
    widget("place").setValue(2000)
    assert not any(each.Placement == place for each, place in zip(parts, before, strict=True))
    assert is_same_place(bound.Placement, document.Output.Placement)
    click("Cancel")
    assert [(each.Placement, each.State[-1]) for each in parts] == [(place, "Up-to-date") for place in before]

    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(box)
    press("Attach")
    assert widget("link").currentText() == "Coupler"
    choose(widget("link"), "Nothing (detach)")
    click("Ok")
    assert (last_call(), hasattr(box, "RidesOn")) == ("kinsyn.detach(App.ActiveDocument.getObject('Own001'))", False)
    document.undo()
    kinsyn.edit(document.FourBar, input_angle=100)
    assert box.Placement != before[1]
