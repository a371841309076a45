from dataclasses import replace

import FreeCAD
import Part
import pytest

import freecad_kinsyn as kinsyn
from machines import BONEV, ROOT


def placed(position, axis, degrees):
    return FreeCAD.Placement(FreeCAD.Vector(position), FreeCAD.Vector(axis), degrees)


def link(mechanism, name):
    return mechanism.Proxy.links(mechanism)[name]


def test_posing_moves_the_links_without_rebuilding_them(document):
    rus = kinsyn.make_rus("Bonev")
    before = link(rus, "Platform").Shape
    kinsyn.edit(rus, offset=(5, -5, 10), azimuth=90, tilt=10)
    platform = link(rus, "Platform")
    assert platform.Shape.isPartner(before)
    assert pytest.approx(placed((5, -5, 90), (1, 0, 0), -10).Matrix.A) == platform.Placement.Matrix.A
    assert rus.MotorAngles == pytest.approx(kinsyn.solve_poses(BONEV, (5, -5, 90), (90, 10, 0)).motor_angles)
    assert not document.mustExecute()


def test_an_unreachable_pose_names_the_legs_keeps_the_inputs_and_blocks_no_later_one(document):
    rus = kinsyn.make_rus()
    with pytest.raises(kinsyn.UnreachableError) as caught:
        kinsyn.edit(rus, tilt=20)
    assert 0 < len(caught.value.legs) < 6
    assert f"leg {caught.value.legs[0]} is" in rus.getStatusString()
    assert (rus.Tilt.Value, rus.MotorAngles, rus.isValid()) == (20, [], False)
    assert kinsyn.edit(rus, tilt=0).MotorAngles == [0] * 6
    assert rus.isValid()


def test_an_impossible_layout_shows_no_links_until_it_is_mended(document):
    rus = kinsyn.make_rus()
    with pytest.raises(kinsyn.InputError, match="motor_spacing"):
        kinsyn.edit(rus, motor_spacing=500)
    assert link(rus, "Base").Shape.isNull()
    kinsyn.edit(rus, motor_spacing=60)
    assert link(rus, "Base").Shape.Volume > 0


def test_a_layout_becomes_a_table_whose_legs_may_differ(document):
    rus = kinsyn.make_rus("Hexa", crank_length=FreeCAD.Units.Quantity("8 in"))
    as_layout = kinsyn.design_of(rus)
    assert kinsyn.design_of(kinsyn.edit(rus, definition="Per leg")) == as_layout
    kinsyn.edit(rus, rod_lengths=[480, 480, 490, 480, 480, 480])
    assert [abs(angle) > 1 for angle in rus.MotorAngles] == [False, False, True, False, False, False]
    assert rus.CrankLengths == pytest.approx([203.2] * 6)


def test_a_spreadsheet_drives_the_design_until_a_value_replaces_it(document):
    rus, sheet = kinsyn.make_rus(), document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "=18mm")
    rus.setExpression("CrankLength", "Sheet.A1")
    assert kinsyn.design_of(rus).legs[0].crank_length == 18
    assert kinsyn.edit(rus, crank_length=16).CrankLengths == [16] * 6


@pytest.mark.parametrize(
    ("start", "values", "message"),
    [
        ("Hexagon", {}, "did you mean 'Hexa'"),
        ("Hexa", {"crank_lenght": 5}, "did you mean 'crank_length'"),
        ("Hexa", {"rod_length": -5}, "rod_length: expected a positive length"),
        ("Hexa", {"rod_length": FreeCAD.Units.Quantity("5 kg")}, "expected a quantity in mm"),
        ("Hexa", {"tilt": 400}, "tilt: expected at most 360"),
        ("Hexa", {"hanging": "no"}, "hanging: expected True or False"),
        ("Hexa", {"motor_angles": [0] * 6}, "unknown keyword"),
        ("Bonev", {"crank_length": 100}, "crank_length: applies only with definition='Layout'"),
        ("Bonev", {"branches": [1, 1]}, "branches: expected 6 entries"),
        ("Bonev", {"motor_axes": [(0, 0, 0)] * 6}, "leg 1: motor_axis"),
    ],
)
def test_bad_input_is_named_and_leaves_nothing_behind(document, start, values, message):
    with pytest.raises(kinsyn.InputError, match=message):
        kinsyn.make_rus(start, **values)
    assert document.Objects == []


def test_one_bad_value_changes_none(document):
    rus = kinsyn.make_rus()
    with pytest.raises(kinsyn.InputError):
        kinsyn.edit(rus, crank_length=20, rod_length=float("nan"))
    assert rus.CrankLength.Value == 15


def test_a_design_file_survives_load_and_save(document, tmp_path):
    sample = ROOT / "tests/samples/design_version_1.json"
    kinsyn.save(rus := kinsyn.load(sample), tmp_path / "copy.json")
    assert kinsyn.read_design(tmp_path / "copy.json") == kinsyn.read_design(sample)
    assert kinsyn.design_of(kinsyn.make_rus(kinsyn.design_of(rus), label="B")) == replace(
        kinsyn.design_of(rus), name="B"
    )


def test_an_export_holds_every_link_where_it_is(document, tmp_path):
    rus, container = kinsyn.make_rus("Hexa", tilt=15), document.addObject("App::Part")
    container.addObject(rus)
    container.Placement = placed((0, 0, 900), (0, 1, 0), 30)
    rus.Placement.Base.x = 50
    kinsyn.export(rus, tmp_path / "hexa.step")
    solids = Part.read(str(tmp_path / "hexa.step")).Solids
    for solid, part in zip(solids, rus.Group, strict=True):
        expected = (container.Placement * rus.Placement).multVec(part.Shape.CenterOfMass)
        assert (solid.CenterOfMass - expected).Length < 1e-3
        assert solid.Volume == pytest.approx(part.Shape.Volume, rel=1e-5)


def test_what_is_no_good_is_not_exported(document, tmp_path):
    rus, path = kinsyn.make_rus(), tmp_path / "out.step"
    rus.Tilt = 45
    for objects, error in ((rus, kinsyn.UnreachableError), ([], kinsyn.InputError), ("Rus", kinsyn.InputError)):
        with pytest.raises(error):
            kinsyn.export(objects, path)
    assert not path.exists()
