"""What a document writes for simulators and firmware. MuJoCo judges the same writers without FreeCAD."""

import json
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_kinsyn as kinsyn
from freecad_kinsyn.features.simulators import posed_rig
from machines import ROOT

pytestmark = pytest.mark.portable

POSED = {
    "6-UPS": lambda: (made := kinsyn.make_machine("Moog", offset=(20, 0, 30), roll=5), np.array(made.Motors)),
    "Rotobot": lambda: (made := kinsyn.make_rotobot(yaw=25), np.radians(made.Motors)),
    "planar": lambda: (made := kinsyn.make_planar(angle=12), np.radians(made.Inputs)),
    "four-bar": lambda: (kinsyn.make_four_bar("Drag link", input_angle=250), np.radians([250])),
    "crank": lambda: (kinsyn.make_linkage("Jansen leg", input1=300), np.radians([300])),
    "cylinder": lambda: (kinsyn.make_linkage("Boom with a cylinder", input1=600), [600]),
    "open chain": lambda: (kinsyn.make_open_chain(), np.radians([70, -80, -35])),
    "5-SS": lambda: (kinsyn.make_five_ss(pose=3), []),
}


def numbers(element, key):
    return np.array(element.get(key).split(), dtype=float)


@pytest.mark.parametrize("kind", POSED)
def test_a_mechanism_is_taken_as_it_stands(document, kind):
    mechanism, inputs = POSED[kind]()
    rig = posed_rig(mechanism)
    assert rig.inputs == pytest.approx(inputs)
    assert max(mate.gap(rig.poses, rig.size) for mate in rig.model.joints) < 1e-6


def test_the_files_have_the_users_parts_their_masses_and_the_payload(document, tmp_path):
    machine = kinsyn.make_machine("Camera rig", payload_mass=2, offset=(5, 0, 4), label="<Rig> & co")
    machine.Placement = Placement(Vector(50, 0, 0), Rotation(Vector(0, 0, 1), 40))
    (box := document.addObject("Part::Box", "Camera")).Placement = machine.Placement * document.Platform.Placement
    kinsyn.attach(box, document.Platform, instead=True)
    kinsyn.export(machine, tmp_path / "a.xml", density=1000, masses={"Rod1": 0.05})
    root = ElementTree.parse(tmp_path / "a.xml").getroot()
    platform, rod = (root.find(f".//body[@name='{name}']") for name in ("Platform", "Rod1"))
    (geom,) = platform.findall("geom")
    mesh = root.find(f"asset/mesh[@name='{geom.get('mesh')}']")
    triangles = numbers(mesh, "vertex").reshape(-1, 3)[numbers(mesh, "face").astype(int).reshape(-1, 3)]
    assert (root.get("model"), triangles.min(), triangles.max()) == ("<Rig> & co", 0, 10)
    assert np.linalg.det(triangles).sum() / 6 == pytest.approx(1000)
    assert [float(each.find("inertial").get("mass")) for each in (platform, rod)] == pytest.approx([2.001, 0.05])
    assert "stand-in" not in (tmp_path / "a.xml").read_text(encoding="utf-8")


def test_unknown_masses_are_said_and_gravity_is_the_documents(document, tmp_path):
    bar = kinsyn.make_four_bar(plane="XZ")
    for suffix in ("xml", "urdf"):
        kinsyn.export(bar, path := tmp_path / f"a.{suffix}")
        assert "could not be weighed, and add no mass: Input (no material)" in path.read_text(encoding="utf-8")
    named = {tmp_path / mesh.get("filename") for mesh in ElementTree.parse(path).iter("mesh")}
    assert (named, len(named)) == (set(tmp_path.rglob("*.stl")), 5)
    assert numbers(ElementTree.parse(tmp_path / "a.xml").find("option"), "gravity") == pytest.approx([0, -9.80665, 0])


def test_what_is_no_one_whole_mechanism_is_refused(document, tmp_path):
    bar, path = kinsyn.make_four_bar(), tmp_path / "a.urdf"
    for objects, words in (([bar, bar], "expected one mechanism"), (kinsyn.make_motion(bar), "expected a mechanism")):
        with pytest.raises(kinsyn.InputError, match=words):
            kinsyn.export(objects, path)
    with pytest.raises(kinsyn.InputError, match="apply only to"):
        kinsyn.export(bar, tmp_path / "a.step", density=1000)
    document.removeObject("Coupler")
    with pytest.raises(kinsyn.InputError, match="has lost its link Coupler"):
        kinsyn.export(bar, path)
    assert list(tmp_path.iterdir()) == []


def test_the_verb_writes_the_links_as_step(document, tmp_path):
    source = ROOT / "examples/whitworth.json"
    command = [sys.executable, "-m", "freecad_kinsyn", "export", source, "-o", tmp_path / "a.step", "--json"]
    result = json.loads(subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout)
    made = kinsyn.load(source)
    volumes = [solid.shape.Volume for solid in made.Proxy.solids(made)]
    assert [solid.Volume for solid in Part.read(result["path"]).Solids] == pytest.approx(volumes)


def commands(motion, folder, **keywords):
    kinsyn.export_firmware_table(motion, folder / "a.csv", **keywords)
    return np.loadtxt(folder / "a.csv", delimiter=",", skiprows=1)


def test_a_trajectorys_commands_are_the_inputs_of_its_machine(document, tmp_path):
    trajectory = kinsyn.make_trajectory(machine := kinsyn.make_rus())
    rows = commands(trajectory, tmp_path, rate=24, unit="steps", scales=3200 / 360, signs=[1, -1] * 3)
    kinsyn.go_to(trajectory, 10.5)
    assert rows[19] == pytest.approx([19 / 24, *np.round(np.multiply(machine.Motors, [1, -1] * 3) * 3200 / 360)])


def test_a_motion_runs_at_its_speed_while_other_inputs_stay(document, tmp_path):
    rows = commands(kinsyn.make_motion(kinsyn.make_four_bar(), speed=-180), tmp_path, rate=2)
    assert rows.tolist() == [[0, 360], [0.5, 270], [1, 180], [1.5, 90], [2, 0]]
    motion = kinsyn.make_motion(kinsyn.make_linkage("Five-bar", input1=20), driver=2, speed=10, working_range=(-15, 0))
    assert commands(motion, tmp_path, rate=1).tolist() == [[0, 20, -15], [1, 20, -5], [2, 20, 0]]
    with pytest.raises(kinsyn.InputError, match="expected a trajectory or a motion"):
        commands(motion.Mechanism, tmp_path)
