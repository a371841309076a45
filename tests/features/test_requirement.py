"""Requirements, collisions and usable workspaces as document objects."""

import csv
from concurrent.futures import ThreadPoolExecutor

import FreeCAD
import Part
import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.files.requirement import write_requirement
from requirements import CROSSED_RODS, box

pytestmark = pytest.mark.portable

JOB = {"size": (200, 200, 200), "roll_range": (-10, 10), "pitch_range": (-10, 10), "yaw_range": (-10, 10)}


@pytest.fixture
def moog(document):
    return kinsyn.make_machine("Moog")


def test_a_requirement_follows_its_machine_and_a_spreadsheet_but_not_the_pose(document, moog):
    job = kinsyn.make_requirement(moog, **JOB)
    assert (job.Verdict, job.Scale, job.FailingScale) == ("not met", *[pytest.approx(0.4207, rel=0.01)] * 2)
    assert job.Shape.Volume == pytest.approx(200**3)
    assert tuple(job.Shape.BoundBox.Center) == pytest.approx((0, 0, 697.52))
    built = job.BuiltFrom
    assert kinsyn.go_to_worst(job).ToolPosition == job.WorstPosition
    assert "Invalid" in moog.State
    kinsyn.edit(moog, offset=(0, 0, 0), roll=0, pitch=0, yaw=0)
    assert job.BuiltFrom == built

    (sheet := document.addObject("Spreadsheet::Sheet", "Job")).set("A1", "=5 deg")
    kinsyn.edit(job, size=(50, 50, 50), tilt_up_to=1)
    job.setExpression("TiltUpTo", "Job.A1")
    document.recompute()
    assert (job.Verdict, job.TiltUpTo.Value) == ("met", 5)
    kinsyn.edit(moog, stroke=200)
    assert (job.Verdict, job.Cause[-8:]) == ("not met", "extended")
    assert sheet.isValid()


@pytest.mark.parametrize(("kind", "is_round"), [("Part::Box", False), ("Part::Cylinder", True), ("Part::Sphere", True)])
def test_a_region_is_fitted_around_a_solid_in_the_machines_frame_and_follows_it(document, moog, kind, is_round):
    moog.Placement = FreeCAD.Placement(FreeCAD.Vector(500, 0, 0), FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), 90))
    solid = document.addObject(kind, "Target")
    solid.Placement = moog.Placement * FreeCAD.Placement(FreeCAD.Vector(0, 20, 700), FreeCAD.Rotation())
    document.recompute()
    job = kinsyn.make_requirement(moog, source=solid)
    for _ in range(2):
        assert len(job.Shape.Faces) == (3 if is_round else 6)
        assert job.Shape.common(solid.Shape).Volume == pytest.approx(solid.Shape.Volume, rel=1e-4)
        assert job.Shape.Volume < 1.51 * solid.Shape.Volume
        solid.Placement.move(FreeCAD.Vector(0, -900, 0))
        document.recompute()
    assert job.Verdict == "not met"


@pytest.mark.sweep
@pytest.mark.parametrize("start", ["Desktop servo", "6-PUS", "rotary-delta", "linear-delta", "Hexel", "3-RRS", None])
def test_every_family_starts_with_an_example_that_saves_and_loads(document, start, tmp_path):
    machine = kinsyn.make_machine(start) if start else kinsyn.make_planar()
    job = kinsyn.make_requirement(machine)
    assert 0.3 < job.Scale < job.FailingScale < 1.01 * job.Scale
    kinsyn.save(job, path := tmp_path / "job.json")
    assert kinsyn.make_requirement(machine, path).Scale == pytest.approx(job.Scale)
    assert kinsyn.check_requirement(kinsyn.design_of(machine), kinsyn.read_requirement(path)).scale[1] >= job.Scale
    kinsyn.export(job, path := tmp_path / "job.csv")
    rows = list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))
    assert (rows[1][:2], rows[-1][0]) == (["verdict", job.Verdict], "least conditioning")
    kinsyn.go_to_worst(job)
    assert job.Scale > 0


@pytest.mark.parametrize(
    ("start", "values", "words"),
    [
        ("FirePick", {"tilt_up_to": 5}, "does not apply to a rotary-delta"),
        ("3-RPS", {"size": (5, 0, 5)}, "can choose only its z"),
        ("Moog", {"source": "Box"}, "source: expected an object that has a shape"),
        ("Moog", {"region": "Around a solid"}, "source: expected the solid"),
        ("Moog", {"roll_range": (5, -5)}, "roll: expected the low angle first"),
        ("Moog", {"tilt_up_to": 5, "roll_range": (-5, 5)}, "roll_min: applies only with"),
    ],
)
def test_what_cannot_be_asked_is_refused_and_leaves_nothing(document, start, values, words):
    machine, count = kinsyn.make_machine(start), len(document.Objects)
    with pytest.raises(kinsyn.InputError, match=words):
        kinsyn.make_requirement(machine, **values)
    assert len(document.Objects) == count


def test_a_machine_names_its_collisions_at_the_sizes_that_it_shows(document):
    assert "rod 1 and rod 2" in kinsyn.make_rus(CROSSED_RODS).Collisions
    rig = kinsyn.make_machine("Camera rig", rod_diameter=6)
    job, sheet = kinsyn.make_requirement(rig, size=(10, 10, 10)), kinsyn.make_data_sheet(rig, stop_at_collisions=True)
    plain, played = kinsyn.make_data_sheet(rig), kinsyn.make_trajectory(rig, flag_collisions=True)
    assert (rig.Collisions, job.Verdict, sheet.Tilt, played.Flags) == ([], "met", plain.Tilt, [])
    built, volume = plain.BuiltFrom, rig.Proxy.links(rig)["Motor1"].Shape.Volume
    kinsyn.edit(rig, motor_diameter=700)
    assert rig.Proxy.links(rig)["Motor1"].Shape.Volume > 100 * volume
    assert len(rig.Collisions) == len(rig.CollisionPoints) > 0
    assert (job.Verdict, sheet.Tilt.Value, plain.BuiltFrom) == ("not met", 0, built)
    assert all("collision of" in each for each in (job.Cause, sheet.LimitedBy[0], played.Flags[0]))


@pytest.mark.sweep
def test_a_sized_machine_meets_its_requirement_around_a_solid(document):
    delta, solid = kinsyn.make_machine("FLSUN Q5"), document.addObject("Part::Cylinder", "Print")
    solid.Radius, solid.Height, solid.Placement.Base = 115, 150, FreeCAD.Vector(0, 0, 10)
    document.recompute()
    job = kinsyn.make_requirement(delta, source=solid)
    assert job.Verdict == "not met"
    vary = {"rod_length": (200, 350), "delta_radius": (100, 200), "print_height": (150, 400)}
    (best,) = kinsyn.size_machine(job, vary, goal="size", count=1)
    kinsyn.edit(delta, **best.values)
    assert (job.Verdict, job.Scale) == ("met", pytest.approx(best.check.scale[0]))


@pytest.mark.sweep
def test_a_usable_workspace_is_exact_until_something_is_taken_from_it(document, tmp_path):
    machine = kinsyn.make_machine("Bench positioner")
    space = kinsyn.make_workspace(machine, usable=True, method="Traced")
    assert (space.MadeBy, space.Pieces, space.Tolerance.Value) == ("traced", 1, 0)
    whole = space.Volume.Value
    kinsyn.edit(space, tilt_up_to=5, usable=False, around_home=True)
    assert (space.MadeBy, space.Label) == ("faceted", "Workspace (faceted approximation)")
    assert 0 < space.Tolerance.Value < 0.2
    assert space.Shape.Volume == pytest.approx(space.Volume.Value)
    assert len(space.FaceLimits) == len(space.Shape.Faces)
    kinsyn.export(space, path := tmp_path / "range.step")
    assert Part.read(str(path)).Volume == pytest.approx(space.Volume.Value)
    assert space.Volume.Value < 0.7 * whole


def test_a_requirement_file_that_asks_for_no_freedom_is_refused(document, tmp_path):
    write_requirement(box(5, 5, 5, tilt=3), path := tmp_path / "job.json")
    with pytest.raises(kinsyn.InputError, match="a motion that a rotary-delta cannot make"):
        kinsyn.make_requirement(kinsyn.make_machine("FirePick"), path)


def test_a_planar_manipulator_is_sized_for_a_region_away_from_its_pose(document):
    arms = kinsyn.make_planar("3-[R]RR")
    job = kinsyn.make_requirement(arms, size=(100, 100, 0), centre=(40, 0, 0), yaw_range=(0, 30))
    assert job.Verdict == "not met"
    with ThreadPoolExecutor(1) as executor:
        (best,) = kinsyn.size_machine(
            job, {"distal": (80, 220), "platform_radius": (20, 80)}, count=1, executor=executor
        )
    kinsyn.edit(arms, **best.values)
    assert (job.Verdict, job.Scale) == ("met", pytest.approx(best.check.scale[0], rel=0.01))
    assert (arms.Leg3Distal.Value, arms.Leg1Platform.Length) == pytest.approx(tuple(best.values.values()))
    with pytest.raises(kinsyn.InputError, match="unknown layout number 'length'"):
        kinsyn.edit(arms, length=50)
    kinsyn.edit(arms, definition="Per leg")
    with pytest.raises(kinsyn.InputError, match="whose Definition is Symmetric"):
        kinsyn.size_machine(job, {"distal": (80, 220)})
