"""MJCF as MuJoCo steps it, and URDF as yourdfpy reads it, against each family's own kinematics."""

import json
import math
import subprocess
import sys
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import freecad_kinsyn as kinsyn
from families import NEW_TYPES, seeded_machine
from four_bars import KINDS, seeded_four_bar
from freecad_kinsyn.core.families.rigs import rig_of
from freecad_kinsyn.core.model.bodies import Inertia
from freecad_kinsyn.core.model.cut_tree import CutTree
from freecad_kinsyn.core.model.mates import Freedom
from freecad_kinsyn.files.design import write_design
from freecad_kinsyn.files.robot_xml import Mesh
from freecad_kinsyn.files.simulators import write_for_simulator
from machines import ROOT, SERVO, SIMULATOR
from simulated import DESIGNS, away, stepped

mujoco, yourdfpy = pytest.importorskip("mujoco"), pytest.importorskip("yourdfpy")

CORNERS = 10.0 * np.vstack([np.zeros(3), np.eye(3)])
TETRAHEDRON = Mesh(CORNERS[[[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]], (1, 0, 0))


def under_a_tonne(design):
    """Gravity is aslant, so that it loads a planar mechanism both in its plane and across it."""
    rig = rig_of(design)
    return replace(rig.loaded({rig.tool.link: Inertia(1000, (10, 20, rig.size / 4))}), gravity=(0, -5884, -7845))


def tool_of(data):
    return 1000 * data.site("tool").xpos


@pytest.mark.parametrize("name", [name for name in DESIGNS if name != "5-SS"])
def test_mujoco_takes_a_tonne_to_the_commanded_pose(name, tmp_path):
    write_for_simulator(under_a_tonne(design := DESIGNS[name]()), path := tmp_path / "a.xml")
    controls, expected = away(design)
    model, data = stepped(path, controls)
    assert math.dist(tool_of(data), expected) < 0.1
    assert list(model.body_parentid).count(0) == 2  # the world itself and one base, as Pinocchio needs


@settings(max_examples=12)
@given(st.sampled_from([*NEW_TYPES, *KINDS]), st.integers(0, 1000))
def test_so_it_does_for_seeded_designs(tmp_path_factory, kind, seed):
    design = seeded_machine(kind, seed).design if kind in NEW_TYPES else seeded_four_bar(kind, seed, 100)
    write_for_simulator(under_a_tonne(design), path := tmp_path_factory.mktemp("seeded") / "a.xml")
    controls, expected = away(design)
    assert math.dist(tool_of(stepped(path, controls)[1]), expected) < 0.1


def test_a_five_ss_is_driven_round_its_circuit_by_a_strut(tmp_path):
    notes = write_for_simulator(under_a_tonne(design := DESIGNS["5-SS"]()), path := tmp_path / "a.xml")
    data = mujoco.MjData(model := mujoco.MjModel.from_xml_path(str(path)))
    mujoco.mj_forward(model, data)
    foot, head = (1000 * data.body(name).xpos for name in ("Strut barrel", "Strut rod"))
    start, target = design.circuit.poses(np.array([0, 0.01]))
    length = math.dist(foot, target.apply(start.unapply(head)))
    assert abs(length - 1000 * model.key("home").ctrl[0]) > 3
    assert math.dist(tool_of(stepped(path, [length / 1000])[1]), target.position) < 0.1
    assert "strut" in notes[0]


def test_the_servos_hold_a_simulators_payload_with_the_torques_of_statics(tmp_path):
    design = replace(SIMULATOR, payload=Inertia(1000, (100, -50, 400), (2e8, 3e8, 1.5e8)))
    write_for_simulator(rig_of(design), path := tmp_path / "a.xml")
    state = design.home_state
    model, data = stepped(path, state.inputs)
    weight = np.array([0, 0, -9806.65])
    forces = state.velocities.leg_forces(np.append(weight, np.cross(design.payload.centre, weight)))
    assert 1000 * data.actuator_force == pytest.approx(forces * state.velocities.levers, rel=5e-3)
    assert sorted(model.body("Platform").inertia) == pytest.approx([150, 200, 300])
    assert model.key("home").ctrl == pytest.approx(state.inputs)


def test_a_control_keeps_to_the_motors_range_in_its_own_turn(tmp_path):
    turned = [replace(leg, crank_zero=np.negative(leg.crank_zero), motor_range=(2, 4.5)) for leg in SERVO.legs]
    write_for_simulator(rig_of(design := replace(SERVO, legs=turned)), path := tmp_path / "a.xml")
    controls, expected = away(design)
    model, data = stepped(path, controls)
    assert model.actuator_ctrlrange == pytest.approx(np.tile([2, 4.5], (6, 1)))
    assert math.dist(tool_of(data), expected) < 0.1


def cut_frames(robot):
    names = [name[:-2] for name in robot.link_map if name.startswith("cut") and name.endswith("_a")]
    return np.array([[robot.get_transform(f"{name}_{side}") for side in "ab"] for name in names])


@pytest.mark.parametrize("name", DESIGNS)
def test_urdf_loads_with_its_cuts_closed(name, tmp_path):
    write_for_simulator(rig := rig_of(DESIGNS[name]()), path := tmp_path / "a.urdf")
    robot = yourdfpy.URDF.load(str(path), load_meshes=False)
    frames = cut_frames(robot)
    assert robot.validate()
    assert len(frames) == len(rig.model.joints) - len(rig.model.bodies) + 1
    assert frames[:, 0] == pytest.approx(frames[:, 1], abs=1e-9)
    assert 1000 * robot.get_transform("tool")[:3, 3] == pytest.approx(rig.placed(rig.tool).position, abs=1e-6)


@pytest.mark.parametrize("name", ["planar 3-[R]RP", "planar 3-RP[P]", "Drag link", "Bennett", "wedges"])
def test_urdf_moves_as_mujoco_does(name, tmp_path):
    """Its joints have the same names, and count from the pose in which it was written."""
    for suffix in ("xml", "urdf"):
        write_for_simulator(rig_of(design := DESIGNS[name]()), tmp_path / f"a.{suffix}")
    controls, expected = away(design)
    model, data = stepped(tmp_path / "a.xml", controls)
    robot = yourdfpy.URDF.load(str(tmp_path / "a.urdf"), load_meshes=False)
    robot.update_cfg({model.joint(index).name: moved for index, moved in enumerate(data.qpos - model.qpos0)})
    frames = cut_frames(robot)
    assert frames[:, 0, :, 2:] == pytest.approx(frames[:, 1, :, 2:], abs=1e-5)
    assert math.dist(1000 * robot.get_transform("tool")[:3, 3], expected) < 0.1


def test_both_files_put_a_mass_where_it_is(tmp_path):
    tensor = np.array([[900, -120, 50], [-120, 700, 80], [50, 80, 1100]])
    rig = rig_of(SERVO).loaded({"Rod3": Inertia(2, (3, -4, 50), tensor.tolist())})
    for suffix in ("xml", "urdf"):
        write_for_simulator(rig, tmp_path / f"a.{suffix}")
    data = mujoco.MjData(model := mujoco.MjModel.from_xml_path(str(tmp_path / "a.xml")))
    mujoco.mj_forward(model, data)
    robot = yourdfpy.URDF.load(str(tmp_path / "a.urdf"), load_meshes=False)
    inertial, pose = robot.link_map["Rod3"].inertial, rig.poses["Rod3"]
    frame = robot.get_transform("Rod3") @ inertial.origin
    for centre, axes, own in (
        (data.body("Rod3").xipos, data.body("Rod3").ximat.reshape(3, 3), np.diag(model.body("Rod3").inertia)),
        (frame[:3, 3], frame[:3, :3], inertial.inertia),
    ):
        assert 1000 * centre == pytest.approx(pose.apply([3, -4, 50]))
        assert 1e6 * axes @ own @ axes.T == pytest.approx(pose.rotation @ tensor @ pose.rotation.T)


def test_loops_are_cut_at_balls_where_they_have_them():
    assert [cut.freedom for cut in CutTree.of(rig_of(DESIGNS["3-RSR"]())).cuts] == [Freedom.BALL] * 2


def test_a_stand_in_is_stated_and_an_impossible_inertia_is_refused(tmp_path):
    (note,) = write_for_simulator(rig_of(replace(SERVO, payload=Inertia(5))), path := tmp_path / "a.xml")
    assert ("Rod6" in note, "Motor1" in note, "Platform" in note, "0.0005 kg" in note) == (True, False, False, True)
    assert note in path.read_text(encoding="utf-8")
    with pytest.raises(kinsyn.InputError, match="Platform: no body has the principal moments 1, 1, 5"):
        write_for_simulator(rig_of(replace(SERVO, payload=Inertia(5, inertia=(1, 1, 5)))), path)


@pytest.mark.parametrize("names", [("world", "tool", "tool_"), ('--><a b="', "../&é ---", "cut1_a")])
def test_a_users_text_stays_text(names, tmp_path):
    joints = {"A": [0, 0], "B": [10, 40], "C": [120, 90], "D": [150, 0]}
    links = {"ground": ["A", "D"], names[0]: ["A", "B"], names[1]: ["B", "C"], names[2]: ["C", "D"]}
    design = kinsyn.define_linkage(joints=joints, links=links, inputs=[{"link": names[0]}], name="<b> & \"ö' -->")
    for suffix in ("xml", "urdf"):
        write_for_simulator(rig_of(design), path := tmp_path / f"a.{suffix}", {names[1]: [TETRAHEDRON]})
        assert list(ElementTree.parse(path).getroot().attrib.values()) == [design.name]
    controls, expected = away(design)
    assert math.dist(tool_of(stepped(tmp_path / "a.xml", controls)[1]), expected) < 0.1
    assert len(yourdfpy.URDF.load(str(path)).link_map) == 8
    assert [each.parent for each in tmp_path.rglob("*.stl")] == [tmp_path / "a_meshes"]


def test_meshes_are_in_metres_on_their_links(tmp_path):
    for suffix in ("xml", "urdf"):
        write_for_simulator(
            rig := rig_of(SERVO),
            tmp_path / f"a.{suffix}",
            {name: [] for name in rig_of(SERVO).poses} | {"Rod2": [TETRAHEDRON]},
        )
    corners = rig.poses["Rod2"].apply(CORNERS) / 1000
    bounds = np.array([corners.min(axis=0), corners.max(axis=0)])
    assert yourdfpy.URDF.load(str(tmp_path / "a.urdf")).scene.bounds == pytest.approx(bounds)
    model, data = stepped(tmp_path / "a.xml", rig.inputs, seconds=0.001)
    vertices = data.geom(0).xpos + model.mesh_vert @ data.geom(0).xmat.reshape(3, 3).T
    assert np.array([vertices.min(axis=0), vertices.max(axis=0)]) == pytest.approx(bounds, abs=1e-6)


def test_urdf_overwrites_no_mesh_and_leaves_nothing_if_it_fails(tmp_path):
    rig, path = rig_of(SERVO), tmp_path / "a.urdf"
    for _ in range(2):
        write_for_simulator(rig, path, {"Platform": [TETRAHEDRON]})
    (mesh,) = tmp_path.rglob("*.stl")
    mesh.write_text("mine")
    before = {each: each.read_bytes() for each in tmp_path.rglob("*.*")}
    with pytest.raises(kinsyn.InputError, match="another file has that name"):
        write_for_simulator(rig, path, {"Base": [TETRAHEDRON], "Platform": [TETRAHEDRON]})
    assert {each: each.read_bytes() for each in tmp_path.rglob("*.*")} == before
    (tmp_path / "b_meshes").write_text("mine")
    with pytest.raises(kinsyn.InputError, match="b_meshes: cannot be written"):
        write_for_simulator(rig, tmp_path / "b.urdf", {"Platform": [TETRAHEDRON]})
    assert not (tmp_path / "b.urdf").exists()


def test_the_verb_needs_no_freecad(tmp_path):
    write_design(design := replace(SIMULATOR, payload=Inertia(1000, (0, 0, 300))), source := tmp_path / "design.json")

    def run(name):
        command = [sys.executable, "-m", "freecad_kinsyn", "export", source, "-o", tmp_path / name, "--json"]
        return subprocess.run(command, cwd=ROOT, text=True, capture_output=True)

    assert "0.1 kg" in json.loads(run("a.XML").stdout)["warnings"][0]
    controls, expected = away(design)
    assert math.dist(tool_of(stepped((tmp_path / "a.XML").rename(tmp_path / "b.xml"), controls)[1]), expected) < 0.1
    refused = run("a.sdf")
    assert (refused.returncode, refused.stdout, ".urdf" in refused.stderr) == (2, "", True)
