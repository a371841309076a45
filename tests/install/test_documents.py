"""A document with every kind of object, in other processes: with the addon and without."""

import zipfile

import FreeCAD
import pytest

from elsewhere import install_link, run_headless
from kinds import MAKERS, is_same, kind_of, one_of_each, records, reopen_and_change
from machines import ROOT
from window import run_in_window

SAMPLE = ROOT / "tests/samples/document_schema_2_every_kind.FCStd"

_RECOMPUTE = """
import FreeCAD, sys
document = FreeCAD.openDocument(%r)
for obj in document.Objects:
    obj.touch()
document.recompute()
result = {obj.Name: obj.Shape.Length for obj in document.findObjects("Part::Feature") if not obj.Shape.isNull()}
assert "freecad_kinsyn" not in sys.modules
"""
_DRAW = """
import FreeCAD, FreeCADGui, sys
from pivy import coin
from PySide import QtCore

def drawn():
    QtCore.QCoreApplication.processEvents()
    count = coin.SoGetPrimitiveCountAction()
    count.apply(FreeCADGui.ActiveDocument.ActiveView.getSceneGraph())
    return count.getTriangleCount() + count.getLineCount()

result = {}
for obj in FreeCAD.openDocument(%r).Objects:
    if obj.Label.startswith("The "):
        shown = drawn()
        obj.ViewObject.hide()
        result[obj.Label[4:]] = shown - drawn()
assert "freecad_kinsyn" not in sys.modules
"""


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """A path, the records of what was saved there, and the length of each shape's edges."""
    document = FreeCAD.newDocument()
    one_of_each()
    document.saveAs(path := str(tmp_path_factory.mktemp("saved") / "all.FCStd"))
    shaped = (obj for obj in document.findObjects("Part::Feature") if not obj.Shape.isNull())
    made = records(document), {obj.Name: obj.Shape.Length for obj in shaped}
    FreeCAD.closeDocument(document.Name)
    return path, *made


def assert_whole_and_live(stages, expected):
    opened, recomputed, changed = stages
    assert opened.keys() == expected.keys()
    assert [name for name in expected if not is_same(opened[name], expected[name])] == []
    assert [name for name in expected if not is_same(recomputed[name], expected[name])] == []
    unchanged = [name for name in expected if is_same(changed[name], expected[name])]
    assert [name for name in unchanged if not name.startswith("LociSketch")] == []  # a layer may stay as it is
    assert [name for name, (_, words) in changed.items() if words[1]] == []


def test_each_reopens_in_a_new_process_and_follows_an_edit(saved, tmp_path):
    install_link(tmp_path)
    assert_whole_and_live(
        run_headless(f"import kinds; result = kinds.reopen_and_change({saved[0]!r})", tmp_path), saved[1]
    )


def test_each_that_freecad_0_20_saved_opens_here(document):
    assert b'ProgramVersion="0.20' in zipfile.ZipFile(SAMPLE).read("Document.xml")[:600]
    stages = reopen_and_change(SAMPLE)
    assert {kind_of(obj) for obj in FreeCAD.ActiveDocument.Objects} >= set(MAKERS)
    assert_whole_and_live(stages, stages[0])


def test_without_the_addon_each_keeps_its_shape_through_a_recompute(saved, tmp_path):
    assert run_headless(_RECOMPUTE % saved[0], tmp_path) == pytest.approx(saved[2])


def test_without_the_addon_the_window_still_draws_each(tmp_path):
    drawn = run_in_window(_DRAW % str(SAMPLE), tmp_path, seconds=300)
    assert drawn.keys() == MAKERS.keys()
    assert [kind for kind, count in drawn.items() if count <= 0] == []
