"""A document with every kind of object, in other processes: with the addon and without."""

import zipfile

import FreeCAD
import pytest

import freecad_kinsyn as kinsyn
from elsewhere import install_link, run_headless
from kinds import MAKERS, is_same, kind_of, one_of_each, records, reopen_and_change
from machines import ROOT
from native_assembly import with_assembly
from window import run_in_window

SAMPLE = ROOT / "tests/samples/document_schema_2_every_kind.FCStd"
NEWER = {
    SAMPLE.with_name("document_schema_2_machines.FCStd"): {"Ups", "Pus", "RotaryDelta", "LinearDelta", "Comparison"},
    SAMPLE.with_name("document_schema_2_requirement.FCStd"): {"Requirement"},
    SAMPLE.with_name("document_schema_2_path.FCStd"): {"PathSynthesis"},
    SAMPLE.with_name("document_schema_2_sketched.FCStd"): {"Linkage", "LinkageLoci", "LinkageMotion"},
    SAMPLE.with_name("document_schema_2_clearance.FCStd"): {"Clearance"},
    SAMPLE.with_name("document_schema_2_envelope.FCStd"): {"Envelope"},
    SAMPLE.with_name("document_schema_2_loads.FCStd"): {"Loads"},
}
OLDER = set(MAKERS).difference(*NEWER.values())

_RECOMPUTE = """
import FreeCAD, sys
document = FreeCAD.openDocument(%r)
for obj in document.Objects:
    obj.touch()
document.recompute()
result = {obj.Name: obj.Shape.Length for obj in document.findObjects("Part::Feature") if not obj.Shape.isNull()}
document.saveAs("lifeless.FCStd")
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
FreeCAD.ActiveDocument.Platform.ViewObject.ShapeColor = (1.0, 0.0, 1.0)
FreeCAD.ActiveDocument.saveAs("lifeless.FCStd")
assert "freecad_kinsyn" not in sys.modules
"""
_REOPEN = """
import FreeCAD
result = []
for path in %r:
    document = FreeCAD.openDocument(path)
    document.UndoMode = 1
    ours = [obj for obj in document.Objects if hasattr(obj, "Schema")]
    document.openTransaction("Paste")
    document.copyObject(ours, True)
    document.commitTransaction()
    document.undo()
    document.redo()
    result += [type(obj.Proxy).__name__ for obj in ours]
"""
_REPAIR = """
import FreeCAD, FreeCADGui, kinds
from driving import QtWidgets, click, panel, press, settle, wait_until, when_shown

def views(document):
    ours = (obj for obj in document.Objects if hasattr(obj, "Schema"))
    return sorted({type(obj.ViewObject.Proxy).__name__ for obj in ours})

def answer(button):
    when_shown(QtWidgets.QMessageBox, lambda box: box.button(getattr(box.StandardButton, button)).click())

answer("Yes")
document = FreeCAD.openDocument("lifeless.FCStd")
settle(0.5)
result = {"without window": [views(document), document.FourBar.ViewObject.DisplayMode]}

answer("No")
document = FreeCAD.openDocument(%r)
settle(0.5)
result["declined"] = kinds.records(document)
was_shown = document.Workspace.Visibility  # FreeCAD 0.20 itself shows whatever has no proxy
FreeCADGui.activateWorkbench("KinSynWorkbench")
answer("Yes")
press("OpenChain")
wait_until(panel)
click("Cancel")
result["with window"] = views(document)
result["look"] = [document.Workspace.Visibility == was_shown, *document.Platform.ViewObject.ShapeColor[:3]]
result["steps"] = document.UndoCount
result["report"] = FreeCADGui.getMainWindow().findChild(QtWidgets.QTextEdit, "Report view").toPlainText()
"""
_DRIVE = """
import FreeCAD
document = FreeCAD.openDocument(%r)
document.getObjectsByLabel("Input 1")[0].Input = %r
document.recompute()
result = document.OutputPart.Placement.Rotation.toEuler()[0]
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


@pytest.mark.parametrize("path", [SAMPLE, *NEWER], ids=lambda path: path.stem)
def test_each_that_freecad_0_20_saved_opens_here(document, path):
    assert b'ProgramVersion="0.20' in zipfile.ZipFile(path).read("Document.xml")[:600]
    stages = reopen_and_change(path)
    assert {kind_of(obj) for obj in FreeCAD.ActiveDocument.Objects} >= NEWER.get(path, OLDER)
    if path == SAMPLE:  # its revision has it built again, on a lattice whose place follows the processor's rounding
        (saved, words), rebuilt = stages[0]["SingularSurface"], stages[1]["SingularSurface"]
        assert rebuilt == [pytest.approx(saved, rel=0.003), words]
        stages[0]["SingularSurface"] = rebuilt
    assert_whole_and_live(stages, stages[0])


def test_freecad_prints_no_traceback_on_opening_pasting_undoing_or_redoing(tmp_path):
    install_link(tmp_path)
    kinds = run_headless(_REOPEN % [str(path) for path in SAMPLE.parent.glob("*.FCStd")], tmp_path)
    printed = "".join((tmp_path / name).read_text(errors="replace") for name in ("console", "log"))
    assert set(kinds) == set(MAKERS)
    assert "Traceback" not in printed
    assert "<class '" not in printed  # how FreeCAD prints an exception


@pytest.fixture(scope="module")
def recomputed_without_addon(saved, tmp_path_factory):
    """The length of each shape's edges, and the path that it was then saved to."""
    folder = tmp_path_factory.mktemp("bare")
    return run_headless(_RECOMPUTE % saved[0], folder), str(folder / "lifeless.FCStd")


@pytest.fixture(scope="module")
def drawn_without_addon(tmp_path_factory):
    """How much is drawn of each kind, and the path that it was then saved to, with each hidden."""
    folder = tmp_path_factory.mktemp("bare")
    return run_in_window(_DRAW % str(SAMPLE), folder, seconds=300), str(folder / "lifeless.FCStd")


def test_without_the_addon_each_keeps_its_shape_through_a_recompute(saved, recomputed_without_addon):
    assert recomputed_without_addon[0] == pytest.approx(saved[2])


@pytest.mark.portable
def test_without_the_addon_the_window_still_draws_each(drawn_without_addon):
    drawn, _ = drawn_without_addon
    assert drawn.keys() == OLDER
    assert [kind for kind, count in drawn.items() if count <= 0] == []


def test_a_repair_is_one_undo_step_that_brings_each_back_to_life(document, saved, recomputed_without_addon):
    lifeless = FreeCAD.openDocument(recomputed_without_addon[1])
    lifeless.UndoMode = 1
    with pytest.raises(kinsyn.InputError, match=r"saved without KinSyn.*repair\(document\)"):
        kinsyn.edit(lifeless.Rus)
    assert {obj.Name for obj in kinsyn.repair(lifeless)} == saved[1].keys()
    assert (kinsyn.repair(lifeless), lifeless.UndoCount) == ([], 1)
    assert [name for name, each in records(lifeless).items() if not is_same(each, saved[1][name])] == []
    lifeless.undo()
    assert records(lifeless) == {}
    lifeless.FourBar.InputAngle = 180
    kinsyn.repair(lifeless)
    assert lifeless.FourBar.OutputValue == pytest.approx(134.52, abs=0.005)
    with pytest.raises(kinsyn.InputError, match="document: expected a FreeCAD document"):
        kinsyn.repair("lifeless.FCStd")


@pytest.mark.portable
def test_the_window_offers_the_repair_on_opening_and_on_use(document, drawn_without_addon, tmp_path):
    kinsyn.make_four_bar()
    document.saveAs(path := str(tmp_path / "bar.FCStd"))
    run_headless(_RECOMPUTE % path, tmp_path)
    install_link(tmp_path)
    seen = run_in_window(_REPAIR % drawn_without_addon[1], tmp_path, seconds=300)
    assert seen["without window"] == [["ViewProviderFourBar"], "Group"]
    assert seen["declined"] == {}
    assert [name[:12] for name in seen["with window"]] == ["ViewProvider"] * len(OLDER)
    assert (seen["look"], seen["steps"]) == ([True, 1, 0, 1], 1)
    assert "Traceback" not in seen["report"]


@with_assembly
def test_a_driven_assembly_takes_small_steps_without_the_addon_and_any_with_it(document, tmp_path):
    kinsyn.make_assembly(bar := kinsyn.make_four_bar(), driven=True)
    outputs = {angle: kinsyn.edit(bar, input_angle=angle).OutputValue for angle in (90, 180)}
    for obj in (*bar.Group, bar):
        document.removeObject(obj.Name)
    document.saveAs(path := str(tmp_path / "assembly.FCStd"))
    assert b"freecad_kinsyn" not in zipfile.ZipFile(path).read("Document.xml")
    assert run_headless(_DRIVE % (path, 90), tmp_path) == pytest.approx(outputs[90])
    install_link(tmp_path)
    assert run_headless(_DRIVE % (path, 180), tmp_path) == pytest.approx(outputs[180])
