"""Roll, pitch and yaw as properties, judged by FreeCAD's own rotations."""

import FreeCAD
import pytest

import freecad_kinsyn as kinsyn
from machines import ROOT

pytestmark = pytest.mark.portable

TURNS = {"roll": 4, "pitch": -3, "yaw": 6}


def rotation(obj):
    """Return what both sets of angles stand for."""
    z, y, azimuth = FreeCAD.Vector(0, 0, 1), FreeCAD.Vector(0, 1, 0), obj.Azimuth.Value
    spin = (obj.Torsion.Value if hasattr(obj, "Torsion") else 0) - azimuth
    tilted = FreeCAD.Rotation(z, azimuth) * FreeCAD.Rotation(y, obj.Tilt.Value) * FreeCAD.Rotation(z, spin)
    assert tilted.isSame(FreeCAD.Rotation(obj.Yaw.Value, obj.Pitch.Value, obj.Roll.Value), 1e-14)
    return tilted


def angles(obj):
    rotation(obj)
    return pytest.approx((obj.Roll.Value, obj.Pitch.Value, obj.Yaw.Value), abs=1e-6)


def platform(obj):
    return obj.Proxy.links(obj)["Platform"].Placement.Rotation


@pytest.mark.parametrize("make", [kinsyn.make_rus, kinsyn.make_rotobot, kinsyn.make_zero_torsion])
def test_either_set_turns_the_platform_by_keyword_or_by_property(document, make):
    obj = make(roll=4, pitch=-3)
    assert (obj.Roll, obj.Pitch, platform(obj).isSame(rotation(obj), 1e-14)) == (4, -3, True)
    assert angles(kinsyn.edit(obj, azimuth=0, tilt=5, **{"torsion": 0} if hasattr(obj, "Torsion") else {})) == (0, 5, 0)
    obj.Roll = 2
    document.recompute()
    assert (obj.Roll, obj.Pitch, platform(obj).isSame(rotation(obj), 1e-14)) == (2, 5, True)
    obj.Tilt = 1
    document.recompute()
    assert (obj.Tilt, platform(obj).isSame(rotation(obj), 1e-14)) == (1, True)


def test_what_follows_a_mechanism_takes_them_too(document):
    rus, rotobot = kinsyn.make_rus(), kinsyn.make_rotobot("Equal rods")
    for obj in kinsyn.make_vertex_spaces(rus, legs=[1], **TURNS), kinsyn.make_domes(rotobot, **TURNS):
        assert angles(obj) == (4, -3, 6)
    sections = kinsyn.make_sections(rus, **TURNS)
    same = kinsyn.make_sections(rus, azimuth=sections.Azimuth, tilt=sections.Tilt, torsion=sections.Torsion)
    assert (sections.BuiltFrom, angles(same)) == (same.BuiltFrom, (4, -3, 6))
    with pytest.raises(kinsyn.EmptyWorkspaceError, match=r"\(roll 80, pitch 0, yaw 0\)"):
        kinsyn.make_edges(rus, roll=80, z_min=500)


def test_driven_by_its_motors_it_shows_them(document):
    motors = kinsyn.make_rus(**TURNS).MotorAngles
    assert angles(kinsyn.make_rus(driven_by="Motors", motors=motors)) == (4, -3, 6)


def test_an_expression_on_one_set_leads_and_is_not_overruled_by_the_other(document):
    (sheet := document.addObject("Spreadsheet::Sheet", "Sheet")).set("A1", "3")
    (obj := kinsyn.make_rus(tilt=2)).setExpression("Roll", "Sheet.A1")
    document.recompute()
    assert (angles(obj), platform(obj).isSame(rotation(obj), 1e-14)) == ((3, 2, 0), True)
    with pytest.raises(kinsyn.InputError, match="tilt: an expression sets roll"):
        kinsyn.edit(obj, tilt=1)
    with pytest.raises(kinsyn.InputError, match="yaw: torsion is given too"):
        kinsyn.make_rus(yaw=1, torsion=1)
    sheet.set("A1", "-1")
    assert angles(kinsyn.edit(obj, yaw=5)) == (-1, 2, 5)


def test_undo_and_saving_keep_the_angles_as_they_were_typed(document, tmp_path):
    obj = kinsyn.make_rus(azimuth=200, tilt=3)
    document.openTransaction("Turn")
    obj.Yaw = 7
    document.commitTransaction()
    document.undo()
    assert (obj.Azimuth, obj.Tilt, obj.Torsion, obj.Angles) == (200, 3, 0, "Tilt and torsion")
    document.redo()
    before = angles(obj)
    document.saveAs(path := str(tmp_path / "turned.FCStd"))
    FreeCAD.closeDocument(document.Name)
    obj = FreeCAD.openDocument(path).Rus
    assert ((obj.Roll.Value, obj.Pitch.Value, 7), obj.Angles) == (before, "Roll, pitch, yaw")


def test_a_released_document_gains_them_and_their_ranges(document):
    objects = FreeCAD.openDocument(str(ROOT / "tests/samples/document_schema_2.FCStd")).Objects
    assert max(rotation(obj).Angle for obj in objects if hasattr(obj, "Roll")) > 0.01
    sheet = next(obj for obj in objects if hasattr(obj, "RollMax") and hasattr(obj, "Offset"))
    fresh = kinsyn.make_data_sheet(
        sheet.Mechanism, offset=sheet.Offset, stop_at_singularities=sheet.StopAtSingularities
    )
    assert sheet.RollMax.Value == pytest.approx(fresh.RollMax.Value)
    assert (sheet.RollMax > 1, sheet.LimitedBy) == (True, fresh.LimitedBy)
