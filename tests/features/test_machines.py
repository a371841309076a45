"""The hexapods on struts and sliders and the deltas as document objects, and what all spatial machines share."""

import csv
import json
from itertools import combinations

import FreeCAD
import numpy as np
import Part
import pytest

import freecad_kinsyn as kinsyn
import oracle
from families import NEW_TYPES, preset, seeded_machine
from freecad_kinsyn.core.model.bodies import role_of
from machines import ROOT

pytestmark = pytest.mark.portable

SAMPLES = json.loads((ROOT / "tests/samples/designs_version_1_machines.json").read_text())
NEW_PRESETS = [
    "Moog",
    "Bench positioner",
    "Upright rails",
    "Sloping rails",
    "Middlesex",
    "FirePick",
    "Williams",
    "FLSUN Q5",
]


@pytest.mark.parametrize("members", SAMPLES, ids=[each["type"] for each in SAMPLES])
def test_a_document_keeps_every_key_of_a_design_file(document, tmp_path, members):
    (path := tmp_path / "design.json").write_text(json.dumps(members))
    name = kinsyn.load(path).Name
    document.saveAs(str(tmp_path / "saved.FCStd"))
    FreeCAD.closeDocument(document.Name)
    kinsyn.save(FreeCAD.openDocument(str(tmp_path / "saved.FCStd")).getObject(name), path)
    assert json.loads(path.read_text(), parse_float=lambda text: round(float(text), 9)) == members


@pytest.mark.sweep
@pytest.mark.parametrize("name", NEW_PRESETS)
def test_links_touch_at_their_joints_and_nowhere_else(document, name):
    machine = kinsyn.make_machine(name)
    links = {body: link.Shape for body, link in machine.Proxy.links(machine).items()}
    joined = [{joint.first.link, joint.second.link} for joint in machine.Proxy.model(machine).joints]
    near = [body for body in links if body.removeprefix(role_of(body))[:1] in ("", "1", "2")]
    for first, second in combinations(near, 2):
        if {first, second} in joined:
            assert links[first].distToShape(links[second])[0] < 1e-5, (first, second)
        elif links[first].BoundBox.intersect(links[second].BoundBox):
            assert links[first].distToShape(links[second])[0] > 1e-3, (first, second)


@pytest.mark.sweep
@pytest.mark.parametrize("kind", NEW_TYPES)
@pytest.mark.parametrize("seed", range(4))
def test_any_design_has_valid_links(document, kind, seed):
    design = seeded_machine(kind, seed).design
    machine = kinsyn.make_machine(
        design, tool_point=(0, 0, 0.2 * design.size), home=np.add(design.home, (0, 0, 0.2 * design.size))
    )
    assert [link.Name for link in machine.Group if not (link.Shape.isValid() and link.Shape.Volume > 0)] == []


@pytest.mark.parametrize("name", ["Moog", "Middlesex", "FirePick", "FLSUN Q5", "Long rods", "3-RRS", "3-PRS"])
def test_motors_drive_any_machine_and_hand_back_to_the_pose(document, name):
    inputs = (design := preset(name)).input_scale * design.home_state.inputs + np.arange(design.FREEDOMS.count)
    machine, pose = kinsyn.make_machine(name, motors=inputs, force=(0, 1, -10)), kinsyn.solve_motors(design, inputs)
    efforts = kinsyn.analyse_poses(design, *pose, force=(0, 1, -10)).torques
    for _ in range(2):
        assert tuple(machine.ToolPosition) == pytest.approx(pose.position, abs=1e-7)
        assert machine.Proxy.INPUTS.read(machine) == pytest.approx(inputs, abs=1e-6)
        assert machine.Proxy.EFFORTS.read(machine) == pytest.approx(efforts)
        kinsyn.edit(machine, driven_by="Pose")


def test_a_deltas_layout_takes_its_builders_numbers(document):
    printer = kinsyn.make_machine(
        "linear-delta", rod_length=250, delta_radius=120, print_height=300, tool_point=(0, 0, -20)
    )
    sheet = kinsyn.make_data_sheet(printer)
    assert printer.Home.z + sheet.TravelMax.z == pytest.approx(300)
    assert printer.MotorPositions == pytest.approx([50 + 20 + np.sqrt(250**2 - 120**2)] * 3)
    assert [row[0] for row in sheet.Proxy.table(sheet)[1]] == [
        f"{axis} {end}" for axis in "xyz" for end in ("min", "max")
    ]
    with pytest.raises(kinsyn.InputError, match="rod_length: expected a leg that is longer than the 260 mm"):
        kinsyn.edit(printer, delta_radius=260)


def test_rod_ends_of_a_layout_go_to_the_legs_and_name_themselves(document):
    rig = kinsyn.make_machine("Camera rig")
    assert (rig.CrankRodEndSwings, rig.PlatformRodEndSwings) == ([25] * 6, [25] * 6)
    assert rig.PlatformRodEndAxes[0].cross(FreeCAD.Vector(0.657918, 0.753090, 0)).Length < 1e-5
    with pytest.raises(kinsyn.UnreachableError, match=r"leg \d is [\d.]+ degrees past its \w+ rod end [+-] limit"):
        kinsyn.edit(rig, definition="Per leg", offset=(120, 0, 0))


def test_an_analysis_refuses_what_its_machine_lacks(document):
    delta, struts, tripod = map(kinsyn.make_machine, ("FirePick", "Moog", "3-RPS"))
    count = len(document.Objects)
    for make, machine, values, message in [
        (kinsyn.make_workspace, delta, {"tilt": 5}, "tilt: does not apply to a rotary-delta"),
        (kinsyn.make_orientation_workspace, delta, {}, "its platform stays level"),
        (kinsyn.make_vertex_spaces, delta, {"legs": [4]}, "numbers from 1 to 3"),
        (kinsyn.make_sections, struts, {"working_mode": "++++++"}, "working_mode: does not apply to a 6-UPS"),
        (kinsyn.make_workspace, tripod, {}, "Its data sheet and its tilt map"),
        (kinsyn.make_orientation_workspace, tripod, {}, "its tilt map shows"),
    ]:
        with pytest.raises(kinsyn.InputError, match=message):
            make(machine, **values)
    assert len(document.Objects) == count
    assert kinsyn.make_edges(delta, azimuth=0, tilt=0, torsion=0).EdgeCount > 0


@pytest.mark.parametrize(
    ("kind", "seed"), [("6-UPS", 1), ("6-UPS", 5), ("6-UPS", 7), ("6-PUS", 1), ("6-PUS", 5), ("6-PUS", 7)]
)
def test_a_vertex_space_holds_what_its_leg_reaches(document, kind, seed):
    asked = seeded_machine(kind, seed)
    azimuth, tilt, torsion = np.degrees(asked.tilt_torsion)
    spaces = kinsyn.make_vertex_spaces(
        kinsyn.make_machine(asked.design), legs=[1], azimuth=azimuth, tilt=tilt, torsion=torsion
    )
    leg, turn, (centre, reach) = asked.design.legs[0], oracle.rotation(*asked.tilt_torsion), oracle.first_ball(asked)
    points = centre + np.random.default_rng(0).uniform(-reach, reach, (400_000, 3))
    share = oracle.keeps_limits(leg, points + turn @ leg.platform_point, turn).mean()
    assert spaces.Shape.Volume == pytest.approx(share * (2 * reach) ** 3, rel=0.05)
    assert {name.split()[-1] for name in spaces.FaceLimits} >= (
        {"extended", "retracted"} if kind == "6-UPS" else {"low", "high"}
    )


@pytest.mark.parametrize("name", ["Moog", "FLSUN Q5", "Long rods", "3-RPS"])
def test_a_trajectory_poses_any_machine_and_reads_back(document, tmp_path, name):
    trajectory = kinsyn.make_trajectory(machine := kinsyn.make_machine(name))
    count, inputs = len(trajectory.Positions), machine.Proxy.INPUTS
    assert (trajectory.Flags, trajectory.Warnings) == ([], [])
    turns = np.subtract(inputs.read(kinsyn.go_to(trajectory, 10)), np.reshape(trajectory.MotorAngles, (count, -1))[9])
    assert (turns + 180) % 360 == pytest.approx(180)
    kinsyn.export(trajectory, path := tmp_path / "poses.csv")
    assert kinsyn.make_trajectory(machine, path).MotorAngles == pytest.approx(trajectory.MotorAngles)


def test_a_comparison_lays_data_sheets_and_workspaces_together_and_follows_each_machine(document, tmp_path):
    machines = [kinsyn.make_machine(name) for name in ("Bench positioner", "FLSUN Q5", "3-RPS")]
    comparison = kinsyn.make_comparison(machines)
    kinsyn.export(comparison, path := tmp_path / "side by side.csv")
    header, *rows = csv.reader(path.read_text().splitlines())
    rows = {row[0]: row[2:] for row in rows}
    assert header[2:6] == ["Bench positioner", "FLSUN Q5", "3-RPS", "Bench positioner: limited by"]
    assert (float(rows["z max"][1]), rows["z min"][1::3]) == (pytest.approx(170), ["-50", "floor"])
    assert (rows["roll max"][1], rows["x max"][2], rows["volume"][2], rows["z max"][4]) == (
        "",
        "",
        "",
        "leg 1 slider high",
    )
    assert float(rows["tilt"][2]) == pytest.approx(kinsyn.measure_tilt(preset("3-RPS")).tilt, abs=1e-4)
    assert float(rows["volume"][1]) == pytest.approx(8823340, rel=5e-4)
    kinsyn.export(comparison, path := tmp_path / "both.step")
    assert [solid.Volume for solid in Part.read(str(path)).Solids] == pytest.approx(comparison.Volumes[:2], rel=3e-4)
    assert all(solid.isInside(machines[0].Home, 1e-6, False) for solid in comparison.Shape.Solids)
    assert kinsyn.edit(comparison, align="Bases").Shape.Solids[1].isInside(machines[1].Home, 1e-6, False)

    before = comparison.Volumes[1]
    kinsyn.edit(machines[1], print_height=320)
    assert comparison.Volumes[1] > 1.3 * before
    with pytest.raises(kinsyn.InputError):
        kinsyn.edit(machines[1], delta_radius=400)
    assert (comparison.Shape.isNull(), comparison.Volumes) == (True, [])


def test_a_comparison_names_what_is_wrong(document):
    good, singular = kinsyn.make_machine("Moog"), kinsyn.make_machine("6-UPS")
    with pytest.raises(kinsyn.InputError, match="expected two or more"):
        kinsyn.make_comparison([good])
    with pytest.raises(kinsyn.InputError, match=r"expected a spatial machine.*'Crank-rocker'"):
        kinsyn.make_comparison([good, kinsyn.make_four_bar()])
    kinsyn.edit(singular, definition="Per leg", platform_points=singular.BasePoints, home=(0, 0, 900), label="Parallel")
    with pytest.raises(kinsyn.SingularityError, match="Parallel: the level platform is at a Type 2"):
        kinsyn.make_comparison([good, singular])
