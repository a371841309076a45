"""An expression or a write on a property that is no input is never ignored in silence."""

import FreeCAD
import pytest

import freecad_kinsyn as kinsyn
from kinds import is_same, measure, record
from machines import ROOT
from printing import printed as printed

IDLE = {
    "per leg": (lambda: kinsyn.make_rus(definition="Per leg"), "RodLength", "definition='Layout'"),
    "by inputs": (lambda: kinsyn.edit(kinsyn.make_planar(), driven_by="Inputs"), "Angle", "driven_by='Pose'"),
    "symmetric": (kinsyn.make_planar, "Leg2Distal", "definition='Per leg'"),
    "other chain": (kinsyn.make_planar, "Leg1Offset", "leg1_chain"),
    "other four-bar": (kinsyn.make_four_bar, "Crank", "slider-crank"),
    "Bennett's ground": (lambda: kinsyn.make_four_bar("Bennett"), "Ground", "planar-4R"),
    "other platform": (kinsyn.make_zero_torsion, "Distal", "3-RRS"),
    "by joints": (kinsyn.make_open_chain, "Angle", "driven_by='Pose'"),
    "by pose": (kinsyn.make_five_ss, "Travel", "driven_by='Travel'"),
    "result": (lambda: kinsyn.make_coupler_curves(kinsyn.make_four_bar()), "CircuitCount", "is a result"),
}


def bind(obj, path, value):
    sheet = obj.Document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", str(value))
    obj.setExpression(path, f"{sheet.Name}.A1")
    obj.Document.recompute()
    return sheet


@pytest.mark.parametrize("case", IDLE)
def test_a_write_is_warned_of_and_an_expression_is_an_error(document, printed, case):
    make, name, cure = IDLE[case]
    before = record(obj := make())
    assert "no effect" not in printed()
    old = getattr(obj, name)
    setattr(obj, name, 7)
    document.recompute()
    warning = printed()
    assert f"setting {name} has no effect" in warning
    assert cure in warning
    assert measure(obj) == pytest.approx(before[0][: len(measure(obj))])

    bind(obj, name, 8)
    document.recompute()
    assert "Invalid" in obj.State
    assert f"the expression of {name} has no effect" in obj.getStatusString()
    assert cure in obj.getStatusString()
    obj.setExpression(name, None)
    setattr(obj, name, old)
    assert is_same(record(kinsyn.edit(obj)), before)


def test_a_binding_may_rest_until_its_value_changes(document, printed, tmp_path):
    bind(rus := kinsyn.make_rus(), "RodLength", 145)
    assert kinsyn.edit(rus, definition="Per leg").RodLengths == [145] * 6
    assert printed().count("the expression of RodLength has no effect") == 1
    assert (rus.getEditorMode("RodLength"), "Hidden" in rus.getEditorMode("CrankLength")) == ([], True)
    document.Sheet.set("A1", "150")
    document.recompute()
    assert ("Invalid" in rus.State, measure(rus)) == (True, [])

    document.saveAs(path := str(tmp_path / "bound.FCStd"))
    FreeCAD.closeDocument(document.Name)
    opened = FreeCAD.openDocument(path)
    with pytest.raises(kinsyn.InputError, match="RodLength applies only with definition='Layout'; remove it"):
        kinsyn.edit(opened.Rus)
    opened.Sheet.set("A1", "145")
    assert kinsyn.edit(opened.Rus).RodLengths == [145] * 6
    opened.Sheet.set("A1", "150")
    assert kinsyn.edit(opened.Rus, definition="Layout").RodLengths == [150] * 6


def test_a_document_from_before_bindings_were_recorded_still_recomputes(document, tmp_path):
    bind(rus := kinsyn.make_rus(), "Offset.z", 3)
    kinsyn.edit(rus, driven_by="Motors", motors=[0] * 6)
    rus.removeProperty("Bindings")
    document.saveAs(path := str(tmp_path / "older.FCStd"))
    FreeCAD.closeDocument(document.Name)
    opened = FreeCAD.openDocument(path)
    assert kinsyn.edit(opened.Rus, motors=[5] * 6).MotorAngles == [5] * 6
    opened.Sheet.set("A1", "4")
    with pytest.raises(kinsyn.InputError, match="expression of Offset has no effect"):
        kinsyn.edit(opened.Rus)


def test_so_it_is_with_a_switched_off_value_a_followers_place_and_a_table_from_a_sheet(document, printed):
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    for row, cells in enumerate([("input", "output"), (10, 60), (40, 70), (70, 95)], start=1):
        for column, cell in zip("AB", cells, strict=True):
            sheet.set(f"{column}{row}", str(cell))
    generator, motion = kinsyn.make_function_generator(sheet), kinsyn.make_motion(bar := kinsyn.make_four_bar())
    bar.LinkWidth, motion.Placement.Base, generator.Pairs = 9, (1, 2, 3), [1, 2]
    document.recompute()
    warnings = printed()
    assert "setting LinkWidth has no effect until UseLinkWidth is true" in warnings
    assert "setting Placement has no effect, because it follows the mechanism's" in warnings
    assert "setting Pairs has no effect, because it is read from Sources" in warnings


def test_ordinary_use_is_not_warned_of(document, printed):
    rus = kinsyn.load(ROOT / "examples/bonev.json")
    kinsyn.make_trajectory(rus)
    document.openTransaction("Edit")
    rus.RodLength, rus.Definition, rus.Tilt = 150, "Layout", 2
    rus.Placement.Base = (1, 2, 3)
    document.recompute()
    document.commitTransaction()
    for action in (document.undo, document.redo, document.undo, lambda: document.copyObject(rus, True)):
        action()
        document.recompute()
    assert "no effect" not in printed()
