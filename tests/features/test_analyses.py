"""Limits, forward kinematics and the analysis objects, as a macro uses them."""

import csv
from dataclasses import replace

import FreeCAD
import numpy as np
import Part
import pytest

import freecad_kinsyn as kinsyn
import oracle
from freecad_kinsyn.files.design import write_design
from freecad_kinsyn.shapes.convert import vector
from machines import BONEV_CONES, ROOT, limited

pytestmark = pytest.mark.portable


def rows_of(obj, tmp_path):
    kinsyn.export(obj, path := tmp_path / "table.csv")
    return list(csv.DictReader(path.read_text().splitlines()))


def read_back(objects, tmp_path):
    kinsyn.export(objects, path := tmp_path / "out.step")
    return Part.read(str(path))


def test_limits_of_a_layout_reach_the_pose_the_workspace_and_the_table(document):
    rus = kinsyn.make_rus(motor_travel=180)
    workspace = kinsyn.make_workspace(rus, z_min=0)
    assert (workspace.Shape.Volume, workspace.MadeBy) == (pytest.approx(95345.4, rel=3e-4), "boolean")
    assert len(workspace.FaceLimits) == len(workspace.Shape.Faces)
    assert "motor high" in workspace.BoundedBy[0]
    assert (rus.MotorLows, rus.NearestLimit.partition(", ")[2]) == ([-90] * 6, "90.0° away")
    with pytest.raises(kinsyn.UnreachableError, match="past its motor high limit"):
        kinsyn.edit(rus, offset=(0, 0, 16.66))
    kinsyn.edit(rus, offset=(0, 0, 0), motor_travel=None)
    assert (workspace.Shape.Volume, rus.NearestLimit) == (pytest.approx(99587.2, rel=3e-4), "")


def test_limits_survive_a_document_and_a_design_file(document, tmp_path):
    write_design(replace(limited(0).design, name="Rig"), first := tmp_path / "first.json")
    kinsyn.load(first)
    document.saveAs(str(tmp_path / "rig.FCStd"))
    kinsyn.save(document.Rus, tmp_path / "second.json")
    assert (tmp_path / "second.json").read_text() == first.read_text()
    with pytest.raises(kinsyn.InputError, match="leg 2: crank_joint_cone: half_angle"):
        kinsyn.edit(document.Rus, crank_joint_angles=[70, -5, 70, 70, 70, 70])


def test_a_limited_vertex_space_holds_what_its_leg_reaches(document):
    rus = kinsyn.make_rus(motor_travel=200, crank_joint_swing=80, platform_joint_swing=50, crank_length=50)
    (solid,) = kinsyn.make_vertex_spaces(rus, legs=[2], tilt=10).Shape.Solids
    design, box = kinsyn.design_of(rus), solid.BoundBox
    points = np.random.default_rng(0).uniform((box.XMin, box.YMin, box.ZMin), (box.XMax, box.YMax, box.ZMax), (80, 3))
    reached = oracle.reachable(
        replace(design, legs=design.legs[1:2] * 6), points, oracle.rotation(0, np.radians(10), 0)
    )
    assert [solid.isInside(vector(point), 1e-6, True) for point in points] == reached.tolist()
    assert 5 < reached.sum() < 75


def test_motors_drive_the_part_and_hand_back_to_the_pose(document):
    rus = kinsyn.make_rus(driven_by="Motors", motors=[30, 0, 10, 0, -20, 0], force=(0, 0, -10))
    pose = kinsyn.solve_motors(kinsyn.design_of(rus), rus.Motors)
    assert tuple(rus.Proxy.links(rus)["Platform"].Placement.Base) == pytest.approx(pose.position)
    expected = kinsyn.analyse_poses(kinsyn.design_of(rus), *pose, force=(0, 0, -10))
    assert (rus.MotorTorques, rus.Conditioning) == (
        pytest.approx(expected.torques),
        pytest.approx(expected.conditioning),
    )
    with pytest.raises(kinsyn.InputError, match="tilt: applies only with driven_by='Pose'"):
        kinsyn.edit(rus, tilt=3)
    assert kinsyn.edit(rus, driven_by="Pose").MotorAngles == pytest.approx([30, 0, 10, 0, -20, 0], abs=1e-6)


def test_the_part_tells_of_singularities(document):
    rus = kinsyn.make_rus("Bonev", offset=(52, 0, 0))
    assert rus.Singularity == "beyond a Type 2 singularity from home"
    with pytest.raises(kinsyn.SingularityError):
        kinsyn.edit(rus, driven_by="Motors", motors=[150, -70, 70, -70, -30, -70])
    assert (rus.isValid(), rus.MotorAngles) == (False, [])


def test_edges_are_the_solids_without_its_seams(document, tmp_path):
    rus = kinsyn.make_rus(BONEV_CONES)
    edges, workspace = (make(rus, tilt=10, around_home=True) for make in (kinsyn.make_edges, kinsyn.make_workspace))
    solid, limits = workspace.Shape, workspace.FaceLimits
    beside = [
        {limits[i] for i, face in enumerate(solid.Faces) if any(map(edge.isSame, face.Edges))} for edge in solid.Edges
    ]
    length = sum(edge.Length for edge, names in zip(solid.Edges, beside, strict=True) if len(names) == 2)
    assert (edges.Shape.Length, edges.Shape.Faces) == (pytest.approx(length, rel=1e-4), [])
    assert len(read_back(edges, tmp_path).Edges) == edges.EdgeCount


def test_sections_are_faces_or_wires_with_their_areas(document, tmp_path):
    rus = kinsyn.make_rus("Hexa")
    cuts = kinsyn.make_sections(rus, level=-350, count=2, spacing=200)
    assert (cuts.Levels, cuts.Holes, cuts.Islands) == ([-450, -250], [0, 3], [1, 1])
    assert [len(face.Wires) for face in cuts.Shape.Faces] == [1, 4]
    assert [float(row["area"]) for row in rows_of(cuts, tmp_path)] == pytest.approx(
        [f.Area for f in cuts.Shape.Faces], rel=1e-4
    )
    assert read_back([cuts, rus], tmp_path).SubShapes[0].Area == pytest.approx(sum(cuts.Areas), rel=1e-4)
    kinsyn.edit(cuts, output="Wires", plane="Any", normal=(1, 1, 0), level=None, count=1)
    assert (cuts.Shape.Faces, [wire.isClosed() for wire in cuts.Shape.Wires]) == ([], [True])
    with pytest.raises(kinsyn.EmptyWorkspaceError):
        kinsyn.edit(cuts, level=900)
    assert (cuts.Shape.isNull(), cuts.Areas) == (True, [])


def test_singularities_follow_the_working_mode(document, tmp_path):
    rus = kinsyn.make_rus("Bonev")
    surface = kinsyn.make_singular_surface(rus, around_home=True)
    cuts = kinsyn.make_sections(rus, singularities=True)
    assert surface.Mesh.Area == pytest.approx(surface.Area.Value, rel=1e-3)
    assert len(cuts.Shape.SubShapes[1].Edges) == cuts.SingularCurves[0] > 0
    assert read_back(cuts, tmp_path).Length == pytest.approx(cuts.Shape.Length, rel=1e-3)
    area = surface.Area.Value
    assert kinsyn.edit(surface, working_mode="-+ -+ -+").Area.Value != pytest.approx(area, rel=0.01)
    with pytest.raises(kinsyn.InputError, match="working_mode: expected six signs"):
        kinsyn.edit(surface, working_mode="++")
    assert surface.Mesh.CountFacets == 0


def test_the_orientation_workspace_is_drawn_to_its_scale_at_the_tool_point(document, tmp_path):
    rus = kinsyn.make_rus()
    space, sheet = kinsyn.make_orientation_workspace(rus, scale=2), kinsyn.make_data_sheet(rus)
    (solid,) = space.Shape.Solids
    assert solid.Volume == pytest.approx(8 * space.Volume, rel=5e-3)
    for degrees, inside in ((sheet.Tilts[0] - 0.5, True), (sheet.Tilts[0] + 0.5, False)):
        assert solid.isInside(rus.Home + FreeCAD.Vector(2 * degrees, 0, 0), 1e-6, True) == inside
    assert (np.array(space.Tilts) > np.array(sheet.Tilts) - 0.2).all()
    assert float(rows_of(space, tmp_path)[45]["azimuth"]) == 90
    kinsyn.export(space, tmp_path / "polar.png")
    assert (tmp_path / "polar.png").read_bytes().startswith(b"\x89PNG")


def test_the_data_sheet_follows_the_design(document, tmp_path):
    sheet = kinsyn.make_data_sheet(rus := kinsyn.make_rus())
    kinsyn.edit(rus, motor_travel=60)
    ranges = kinsyn.measure_ranges(kinsyn.design_of(rus))
    assert (sheet.TravelMin.z, sheet.TravelMax.z, sheet.Tilt.Value) == pytest.approx((*ranges.z, ranges.tilt))
    row = rows_of(sheet, tmp_path)[5]
    assert (row["figure"], float(row["value"]), row["limited_by"]) == (
        "z max",
        pytest.approx(ranges.z[1]),
        "leg 1 motor high",
    )
    with pytest.raises(kinsyn.InputError, match="no shape that STEP can hold"):
        kinsyn.export(sheet, tmp_path / "sheet.step")
    with pytest.raises(kinsyn.InputError, match="has no table"):
        kinsyn.export(rus, tmp_path / "rus.csv")


def test_a_trajectory_is_flagged_played_and_exported(document, tmp_path):
    rus = kinsyn.make_rus(motor_travel=100)
    trajectory = kinsyn.make_trajectory(rus, ROOT / "examples/lift_and_tilt.csv")
    rows = rows_of(trajectory, tmp_path)
    assert [bool(row["flag"]) for row in rows] == [not row["motor_1"] for row in rows] == [False] * 5 + [True, False]
    assert trajectory.Flags == [f"row 6: {rows[5]['flag']}"]
    assert kinsyn.go_to(trajectory, 3).MotorAngles == pytest.approx([float(rows[2][f"motor_{n}"]) for n in range(1, 7)])
    assert kinsyn.go_to(trajectory, 1.5).ToolPosition.z == pytest.approx(
        (float(rows[0]["z"]) + float(rows[1]["z"])) / 2
    )
    assert (
        kinsyn.load_poses(kinsyn.make_trajectory(rus), tmp_path / "table.csv", from_home=False).Flags
        == trajectory.Flags
    )
    kinsyn.export(trajectory, tmp_path / "motors.svg")
    assert "Time, s" in (tmp_path / "motors.svg").read_text(encoding="utf-8")
    kinsyn.edit(rus, motor_travel=None)
    assert trajectory.Flags == []


def test_a_studys_row_is_applied_with_edit(document):
    rus = kinsyn.make_rus(motor_travel=120, tool_point=(0, 0, 20))
    best = max(kinsyn.study_layouts(kinsyn.layout_of(rus), {"crank_length": [12, 18]}), key=lambda each: each.volume)
    sheet = kinsyn.make_data_sheet(kinsyn.edit(rus, **best.values))
    assert (rus.CrankLength.Value, sheet.Tilt.Value) == (18, pytest.approx(best.tilt))
    with pytest.raises(kinsyn.InputError, match="defined leg by leg"):
        kinsyn.layout_of(kinsyn.make_rus("Bonev"))


def test_the_saved_sample_of_schema_2_opens_whole_and_current(document):
    import freecad_kinsyn.startup  # noqa: F401

    saved = FreeCAD.openDocument(str(ROOT / "tests/samples/document_schema_2.FCStd"))
    followers = [obj for obj in saved.Objects if hasattr(obj, "Mechanism") and not obj.Proxy.REVISION]
    built = [obj.BuiltFrom for obj in followers]
    assert (len(followers), all(built), saved.Rus.MotorTravel.Value) == (6, True, 150)
    assert [kinsyn.edit(obj).BuiltFrom for obj in followers] == built
    assert len(saved.Trajectory.Positions) == len(saved.Trajectory.Conditioning) == 7


def test_every_shape_is_shown_and_exported_where_its_mechanism_is(document, tmp_path):
    rus = kinsyn.make_rus("Bonev")
    objects = [kinsyn.make_edges(rus, z_min=60), kinsyn.make_sections(rus), kinsyn.make_trajectory(rus)]
    surface = kinsyn.make_singular_surface(rus, z_min=120)
    rus.Placement.Base.x = 1000
    kinsyn.edit(surface, z_min=110)
    assert surface.Mesh.BoundBox.Center.x == pytest.approx(1000, abs=1)
    for obj, copy in zip(objects, read_back(objects, tmp_path).SubShapes, strict=True):
        assert (obj.Shape.BoundBox.Center.x, copy.BoundBox.Center.x) == pytest.approx((1000, 1000), abs=1)
