import FreeCAD
import FreeCADGui
import Part
import pytest

import freecad_kinsyn as kinsyn
from driving import click, double_click, last_call, press, status, widget
from freecad_kinsyn.features.clearance import Clearance
from freecad_kinsyn.features.envelope import Envelope


@pytest.mark.parametrize("kind", [Envelope, Clearance])
def test_ok_keeps_what_the_panel_found_over_a_requirement(document, monkeypatch, kind):
    machine = kinsyn.make_planar()
    kinsyn.make_requirement(machine, size=(2, 2, 0), yaw_range=(0, 0), budget=1)
    part, roof = (document.addObject("Part::Feature", name) for name in ("Flag", "Roof"))
    part.Shape, roof.Shape = (Part.makeBox(0.2, 0.2, 0.2, FreeCAD.Vector(0, 0, z)) for z in (100, 107.2))
    kinsyn.attach(part, machine.Proxy.links(machine)["Platform"])
    searches, search = [], kind.search
    monkeypatch.setattr(kind, "search", lambda *arguments: searches.append(1) or search(*arguments))
    FreeCADGui.Selection.clearSelection()
    for obj in (part, roof) if kind is Clearance else (part,):
        FreeCADGui.Selection.addSelection(obj)
    press(kind.NAME)
    if kind is Envelope:
        assert not searches
        widget("show").click()
    assert "sampled" in status()
    click("Ok")
    assert last_call().startswith(f"kinsyn.make_{kind.NAME.lower()}(")
    made = document.getObject(kind.NAME)
    assert (made.Parts, made.Shape.isValid()) == ([part], True)
    double_click(made)
    assert "sampled" in status()
    click("Ok")
    assert len(searches) == 1
