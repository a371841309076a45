import csv

import FreeCAD
import numpy as np
import Part
import pytest

import burmester
import freecad_kinsyn as kinsyn
from elsewhere import install_link, run_headless
from freecad_kinsyn.core.families.four_bar.types import four_bar_preset
from freecad_kinsyn.core.model.notations import POSES, poses_of
from freecad_kinsyn.core.synthesis.examples import MIXED_LEGS, POSE_EXAMPLES, TIMED_POSES
from freecad_kinsyn.features.assembly import has_assembly
from freecad_kinsyn.files.tables import as_table
from machines import ROOT
from planted import coupler_poses, platform_poses

FIVE = POSE_EXAMPLES["Five planar poses"]
TURNED = FreeCAD.Placement(FreeCAD.Vector(5, -7, 9), FreeCAD.Rotation(20, 30, 40))


def _placements(rows):
    positions, quaternions, *_ = poses_of(as_table(rows, POSES))
    return [
        FreeCAD.Placement(FreeCAD.Vector(*position), FreeCAD.Rotation(*quaternion))
        for position, quaternion in zip(positions.tolist(), quaternions.tolist(), strict=True)
    ]


def _link(mechanism, name):
    return mechanism.Placement * mechanism.Proxy.links(mechanism)[name].Placement


def _matrix(placement):
    return np.array(placement.toMatrix().A)


TASKS = {
    "planar": FIVE,
    "tilted": burmester.FIVE_TILTED_POSES,
    "spherical": POSE_EXAMPLES["Five orientations"],
    "slider": coupler_poses(four_bar_preset("Offset slider-crank"), [30, 55, 80, 110, 140]),
    "lever": coupler_poses(four_bar_preset("Whitworth"), [30, 55, 80, 110, 140]),
}


@pytest.mark.portable
@pytest.mark.parametrize("name", TASKS)
def test_the_coupler_of_each_good_part_carries_the_body_through_the_poses(document, name):
    synthesis, types = kinsyn.make_synthesis(TASKS[name]), set()
    synthesis.Placement = TURNED
    for rank, candidate in enumerate(kinsyn.synthesize(TASKS[name]).candidates, start=1):
        design = candidate.design
        if candidate.defects or (kind := (design.TYPE, design.slides, getattr(design, "driver", ""))) in types:
            continue
        types.add(kind)
        part, grips = kinsyn.make_part(kinsyn.edit(synthesis, chosen=rank)), []
        for value, pose in zip(candidate.inputs, _placements(TASKS[name]), strict=True):
            kinsyn.edit(part, **{"input_position": value} if design.slides[0] else {"input_angle": value % 360})
            grips.append(_matrix(_link(part, "Coupler").inverse() * TURNED * pose))
        assert np.ptp(grips, axis=0).max() < (1e-4 if name == "tilted" else 1e-7)
    assert sum("slider" in kind for kind, *_ in types) == 2 * (name in ("slider", "lever")) < 3 * len(types)
    assert synthesis.Placement == TURNED


@pytest.mark.portable
def test_a_5ss_part_moves_through_its_poses_and_is_parametric(document, tmp_path):
    rows = POSE_EXAMPLES["Seven spatial poses"]
    part = kinsyn.make_part(kinsyn.make_synthesis(rows))
    for number, pose in enumerate(_placements(rows), start=1):
        assert _matrix(_link(kinsyn.edit(part, pose=number), "Platform")) == pytest.approx(_matrix(pose), abs=1e-7)
    kinsyn.edit(part, driven_by="Travel", travel=61, lengths=np.add(part.Lengths, [1, 0, 0, 0, 0]))
    assert 0.01 < max(part.PoseErrors) < 20
    links = part.Proxy.links(part)
    for number, length in enumerate(part.Lengths, start=1):
        ends = [links[f"Rod{number}"].Placement.multVec(FreeCAD.Vector(0, 0, z)) for z in (0, length)]
        for end, name in zip(ends, ("Base", "Platform"), strict=True):
            balls = [face.Surface.Center for face in links[name].Shape.Faces if isinstance(face.Surface, Part.Sphere)]
            assert min((ball - end).Length for ball in balls) < 1e-6
    kinsyn.save(part, path := tmp_path / "five.json")
    assert kinsyn.design_of(kinsyn.load(path)).legs == kinsyn.design_of(part).legs
    kinsyn.export(part, path := tmp_path / "five.step")
    assert [solid.isValid() for solid in Part.read(str(path)).Solids] == [True] * 7


def test_a_platform_with_plane_guided_legs_is_a_part_whose_shoes_lie_on_their_pads(document):
    rows, _ = platform_poses(np.random.default_rng(4), ["SS", "SS", "SS", "ES", "SE"])
    part = kinsyn.make_part(kinsyn.make_synthesis(rows, combine=[1, 2, 3, 9, 10]), pose=7)
    assert _matrix(_link(part, "Platform")) == pytest.approx(_matrix(_placements(rows)[6]), abs=1e-7)
    links, shoes = part.Proxy.links(part), {part.Leg4Type: "Rod4", part.Leg5Type: "Rod5"}
    for place in ({"pose": 7}, {"driven_by": "Travel", "travel": 68}):
        kinsyn.edit(part, **place)
        for kind, carrier, holder in (("ES", "Base", "Platform"), ("SE", "Platform", "Base")):
            shoe = links[shoes[kind]]
            sole = max(
                (face for face in shoe.Shape.Faces if isinstance(face.Surface, Part.Plane)), key=lambda f: f.Area
            )
            rim, down = sole.OuterWire.discretize(5), sole.normalAt(0, 0)
            pads = [face for face in links[carrier].Shape.Faces if face.normalAt(0, 0).dot(down) < -1 + 1e-9]
            assert any(all(pad.isInside(point, 1e-6, True) for point in rim) for pad in pads)
            balls = [face.Surface.Center for face in links[holder].Shape.Faces if isinstance(face.Surface, Part.Sphere)]
            assert min((ball - shoe.Placement.Base).Length for ball in balls) < 1e-6
    if has_assembly():  # making it checks that the solver closes its joints and keeps the pose
        kinsyn.make_assembly(part)
        assert [getattr(each, "JointType", "") for each in document.Objects].count("Distance") == 2
    with pytest.raises(kinsyn.InputError, match="leg 4: length: expected a positive length"):
        kinsyn.edit(part, leg4_type="SS")


def test_a_5ss_says_which_pose_it_cannot_move_to(document):
    worst = kinsyn.synthesize(burmester.SEVEN_POSES, combine=range(1, 8)).candidates[-1]
    part = kinsyn.make_five_ss(worst.design)
    with pytest.raises(kinsyn.UnreachableError, match="is on another circuit"):
        kinsyn.edit(part, pose=part.PoseTravels.index(-1) + 1)
    assert all(link.Shape.isNull() for link in part.Group)
    with pytest.raises(kinsyn.InputError, match="fixed_pivots: expected 5, got 1"):
        kinsyn.edit(part, fixed_pivots=[(0, 0, 0)])


def test_poses_follow_objects_and_spreadsheets(document):
    boxes = [document.addObject("Part::Box") for _ in FIVE[1:]]
    for box, pose in zip(boxes, _placements(FIVE), strict=True):
        box.Placement = pose
    sheet = document.addObject("Spreadsheet::Sheet")
    sheet.set("A1", "Gripper")
    for number, row in enumerate([("X", "Y", "Angle"), *FIVE[1:]], start=3):
        for letter, cell in zip("BCD", row, strict=True):
            sheet.set(f"{letter}{number}", str(cell))
    sheet.set("B4", "=5.7 cm")
    sheet.set("D4", "=2 * 4 deg")
    typed, placed, tabled = map(kinsyn.make_synthesis, (FIVE, boxes, sheet))
    assert placed.Poses == pytest.approx(typed.Poses) == tabled.Poses
    boxes[0].Placement.Base.x = 60
    sheet.set("B4", "60")
    document.recompute()
    assert (placed.Poses[0], tabled.Poses[0], placed.FixedPivots == typed.FixedPivots) == (60, 60, False)
    sheet.set("C5", "soon")
    with pytest.raises(kinsyn.InputError, match="row 5, column y: expected a number, got 'soon'"):
        kinsyn.edit(tabled)
    assert (tabled.Shape.isNull(), tabled.Linkages, len(tabled.Poses)) == (True, [], 15)
    assert (kinsyn.edit(tabled, poses=FIVE).Sources, len(tabled.DyadTypes)) == ([], 4)


def test_holds_bad_values_and_exports(document, tmp_path):
    synthesis = kinsyn.make_synthesis(POSE_EXAMPLES["Three planar poses"], first_held="Point", first_points=[(50, -80)])
    assert tuple(synthesis.FixedPivots[0]) == pytest.approx((50, -80, 0))
    kinsyn.export(synthesis, path := tmp_path / "dyads.csv")
    assert [row["type"] for row in csv.DictReader(path.read_text().splitlines())] == synthesis.DyadTypes
    with pytest.raises(kinsyn.InputError, match="first_points: expected two different points"):
        kinsyn.edit(synthesis, first_held="Line")
    with pytest.raises(kinsyn.InputError, match="pose 3 is repeated"):
        kinsyn.make_synthesis([(0, 0, 0), (1, 2, 3), (0, 0, 0)])
    with pytest.raises(kinsyn.InputError, match="chosen: expected 1 to 12"):
        kinsyn.make_synthesis(chosen=99)
    assert document.Objects == [synthesis]


@pytest.mark.parametrize("kind", ["planar-4R", "spherical-4R", "RSSR"])
def test_a_function_generators_part_gives_the_angles_in_its_table(document, kind, tmp_path):
    generator = kinsyn.make_function_generator(type=kind, method="Continuous")
    part, shifts = kinsyn.make_part(generator), generator.Proxy.found(generator).shifts
    kinsyn.export(generator, path := tmp_path / "errors.csv")
    rows = np.loadtxt(path, delimiter=",", skiprows=1)
    assert np.abs(rows[:, 3]).max() == pytest.approx(generator.StructuralError.Value)
    for angle, _, generated, *_ in rows[::240]:
        output = kinsyn.edit(part, input_angle=angle + shifts[0]).OutputValue - shifts[1]
        assert (output - generated + 180) % 360 == pytest.approx(180)
    kinsyn.export(generator, path := tmp_path / "errors.png")
    assert path.read_bytes().startswith(b"\x89PNG")


def test_a_manipulator_is_fitted_to_a_motion_and_reported(document, tmp_path):
    task = kinsyn.make_manipulator_synthesis(TIMED_POSES, MIXED_LEGS, leg1_distal=60)
    assert (task.Contained, task.Findings[0].startswith("leg 1, from"), task.Conditioning) == (False, True, 0)
    kinsyn.edit(task, leg2_chain="RR[P]", leg2_range1=None, fit=[1, 2, 3], margin=5, time=1)
    assert (task.Contained, task.SingularTimes, task.Conditioning > 0.03) == (True, [], True)
    part = kinsyn.make_part(task)
    assert (*part.Position, part.Angle.Value) == pytest.approx((-25, 25, 0, 25))
    assert kinsyn.check_motion(kinsyn.design_of(part), TIMED_POSES).good
    kinsyn.export(task, path := tmp_path / "report.txt")
    assert all(words in path.read_text() for words in ("The legs contain the motion", "RR[P]", "Joint 3 moves"))


def test_the_saved_sample_opens_and_recomputes(tmp_path):
    script = f"""
import FreeCAD, freecad_kinsyn as kinsyn
document = FreeCAD.openDocument({str(ROOT / "tests/samples/document_schema_2_synthesis.FCStd")!r})
for obj in (document.Synthesis, document.FunctionGenerator, document.ManipulatorSynthesis):
    kinsyn.edit(obj)
kinsyn.edit(document.FiveSS, pose=4)
assert all(obj.State == ["Up-to-date"] for obj in document.Objects)
assert kinsyn.read_design({str(ROOT / "tests/samples/design_version_1_five_ss.json")!r}).legs[0].length > 100
task, height = document.ManipulatorSynthesis, round(document.FiveSS.ToolPosition.z)
result = len(document.Synthesis.DyadTypes), height, task.Contained
"""
    install_link(tmp_path)
    assert run_headless(script, tmp_path) == [4, 170, True]
