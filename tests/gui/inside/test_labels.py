"""FreeCAD 1.1 goes on counting the label of a deleted object as taken, if its view provider draws more than a shape."""

import FreeCAD

import freecad_kinsyn as kinsyn
from driving import click, press


def test_a_cancelled_panel_leaves_the_label_free(document):
    for button in ("Cancel", "Ok"):
        press("Synthesis")
        click(button)
    assert document.Synthesis.Label == "Synthesis"
    document.Synthesis.Label = "Mine"
    document.Synthesis.Label = "Synthesis"
    assert document.Synthesis.Label == "Synthesis"


def test_so_does_an_object_that_is_deleted_from_a_saved_document(document, tmp_path):
    kinsyn.make_synthesis()
    document.saveAs(path := str(tmp_path / "saved.FCStd"))
    FreeCAD.closeDocument(document.Name)
    FreeCAD.openDocument(path).removeObject("Synthesis")
    assert kinsyn.make_synthesis().Label == "Synthesis"
    assert not FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Document").GetBool("DuplicateLabels")
