"""The Loads object: against hand calculations and `find_loads`, and as all that it follows changes."""

import math
from xml.etree import ElementTree

import FreeCAD
import numpy as np
import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.errors import InputError
from freecad_kinsyn.features import load_problem
from freecad_kinsyn.features.base.masses import link_masses
from freecad_kinsyn.features.base.placing import link_poses
from freecad_kinsyn.features.simulators import without_material
from freecad_kinsyn.files.load_plots import LOAD_PLOTS

G = 9.80665
LID = {"joints": {"hinge": (0, 0), "edge": (400, 0)}, "links": {"ground": ["hinge"], "lid": ["hinge", "edge"]}}


def solved(obj):
    return obj.Proxy.solution(obj).loads


def link(mechanism, name):
    return mechanism.Proxy.links(mechanism)[name]


@pytest.fixture
def arm(document):
    """An upright four-bar whose links weigh nothing, with a steel bar of 200 by 10 by 10 mm along its crank."""
    bar = kinsyn.make_four_bar(plane="XZ", input_angle=0)
    box = document.addObject("Part::Box", "Bar")
    box.Length, box.Placement.Base = 200, FreeCAD.Vector(0, 0, -5)
    kinsyn.attach(box, link(bar, "Input"), instead=True)
    motion = kinsyn.make_motion(bar, speed="60 rpm", steps=72)
    return kinsyn.make_loads(motion, density=7850, masses={"Coupler": 0, "Output": 0})


@pytest.fixture
def solves(monkeypatch):
    """Count the calls of the real solver."""
    calls, solver = [], load_problem.inverse_dynamics
    monkeypatch.setattr(load_problem, "inverse_dynamics", lambda *given: calls.append(1) or solver(*given))
    return calls


def test_a_bar_on_a_crank_as_by_hand(arm):
    mass, spin = 7850e-9 * 200 * 10 * 10, math.tau
    torque, flung = mass * G * 100, mass * 0.1 * spin**2
    assert arm.PeakEfforts == pytest.approx([torque])
    assert arm.RmsEfforts == pytest.approx([torque / math.sqrt(2)])
    assert arm.PeakSpeeds == pytest.approx([360])
    assert arm.PeakPowers == pytest.approx([torque * spin / 1000])
    assert arm.PeakShakingForce == pytest.approx(flung)
    assert (arm.GreatestJointForce, arm.MostLoadedJoint) == (pytest.approx(mass * G + flung), "Ground on Input")
    assert solved(arm).efforts[0] == pytest.approx(torque)  # it lifts the bar, so the document's down is -z
    assert (arm.Verdict, arm.Warnings) == ("not rated", [])
    assert "only the parts on them are weighed: Input" in arm.LeftOut[0]

    kinsyn.edit(arm, motor_ratio=10, motor_peak=torque / 8)
    assert (arm.Verdict, arm.WorstDemand) == ("within ratings", "Motor 1 takes 80.0 % of its peak effort at 0 s.")
    kinsyn.edit(arm, motor_speed=3000)
    assert (arm.Verdict, arm.WorstDemand) == ("exceeded", "Motor 1 takes 120.0 % of its speed at 0 s.")
    assert arm.Warnings == []
    assert all(words in arm.Proxy.text(arm) for words in ("exceeded", "7850 kg/m³", "Input 0.157", "are hidden"))


def test_it_follows_the_parts_the_motion_and_the_mechanism_but_not_the_pose(document, arm, solves):
    bar, (torque,), shaking = arm.Mechanism, arm.PeakEfforts, arm.PeakShakingForce
    for angle in (33.3, 170, -71):
        kinsyn.edit(bar, input_angle=angle, label=f"At {angle}")
    assert not solves
    assert not any("Touched" in obj.State for obj in document.Objects)

    def recomputed():
        document.recompute()
        return arm.PeakEfforts[0]

    document.Bar.Length = 400
    assert recomputed() == pytest.approx(4 * torque)
    arm.Motion.Speed = -720
    assert (recomputed(), arm.PeakShakingForce) == pytest.approx((4 * torque, 16 * shaking))
    link(bar, "Input").Visibility = True
    assert recomputed() > 4.001 * torque
    document.Bar.removeProperty("RidesOn")
    assert recomputed() < torque / 5
    bar.Plane = "XY"
    assert recomputed() == pytest.approx(0, abs=1e-9)
    bar.Coupler = 1000
    document.recompute()
    assert (arm.PeakEfforts, arm.Verdict, math.isnan(arm.GreatestJointForce)) == ([], "", True)


def test_it_follows_a_material_and_a_container(document, arm):
    (torque,) = arm.PeakEfforts
    if hasattr(document.Bar, "ShapeMaterial"):
        import Materials

        document.Bar.ShapeMaterial = Materials.MaterialManager().getMaterial("92589471-a6cb-4bbc-b748-d425a17dea7d")
        document.recompute()
        assert arm.PeakEfforts == pytest.approx([torque := torque * 7900 / 7850])
    holder = document.addObject("App::Part", "Holder")
    holder.addObject(arm.Mechanism)
    holder.Placement.Rotation = FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), 60)
    document.recompute()
    assert arm.PeakEfforts == pytest.approx([torque / 2])


def test_a_scaled_copy_of_a_part_has_its_own_mass(document, arm):
    copy = document.addObject("App::Link", "Twice")
    copy.LinkedObject, copy.Scale = document.Bar, 2
    document.recompute()
    kinsyn.attach(copy, link(arm.Mechanism, "Output"), instead=True)
    inertias = link_masses(arm.Mechanism, 1000).inertias
    assert (inertias["Input"].mass, inertias["Output"].mass) == pytest.approx((0.02, 0.16))


def test_the_hand_on_a_lid_with_a_gas_spring(document):
    lid = kinsyn.make_linkage(kinsyn.define_linkage(**LID, inputs=[{"link": "lid"}]), plane="XZ")
    names = list(lid.Proxy.links(lid))
    obj = kinsyn.make_loads(
        lid,
        working_range=(0, 80),
        steps=8,
        masses={names[1]: {"mass": 5, "centre": (200, 0, 0)}},
        loads=[{"link": "ground", "at": (0, -200), "other": names[1], "other_at": (100, 0), "push": 80}],
        hand={"link": names[1], "at": FreeCAD.Vector(400, 0, 0)},
    )
    angles = np.radians(np.arange(0, 81, 10))
    lever = 200 * 100 * np.cos(angles) / np.hypot(100 * np.cos(angles), 100 * np.sin(angles) + 200)
    assert solved(obj).efforts[:, 0] == pytest.approx((5 * G * 200 * np.cos(angles) - 80 * lever) / 400)
    with pytest.raises(InputError, match="motor_peak: applies only with a motor, and no hand"):
        kinsyn.edit(obj, motor_peak=1)


def test_a_linkage_moves_as_its_motion_does_and_says_if_it_leaves_a_range(document):
    linkage = kinsyn.make_linkage("Five-bar", input2=5, range1=(-20, 20), range2=(-20, 20))
    motion = kinsyn.make_motion(linkage, working_range=(-10, 10), speed=-40, steps=4)
    obj = kinsyn.make_loads(motion, density=2700)
    assert solved(obj).inputs == pytest.approx(np.array([[10, 5], [5, 5], [0, 5], [-5, 5], [-10, 5]]))
    assert (solved(obj).times[-1], *solved(obj).rates[0]) == pytest.approx((0.5, -40, 0))
    kinsyn.edit(linkage, range2=(-6, 6))
    assert kinsyn.edit(obj, sines={"input2": (8, 1)}, steps=12).Warnings == ["Input 2 leaves its range of -6 to 6."]


def test_friction_takes_its_torque_times_the_swing(document):
    bar = kinsyn.make_four_bar(ground=160, input=45, coupler=150, output=110)
    obj = kinsyn.make_loads(kinsyn.make_motion(bar, steps=720), loads=[{"link": "Output", "friction": 500}])
    swing = np.ptp([math.acos((160**2 + 110**2 - reach**2) / (2 * 160 * 110)) for reach in (105, 195)])
    assert solved(obj).efforts.min() >= 0
    assert solved(obj).efforts[1:].mean() * math.tau == pytest.approx(500 * 2 * swing, rel=1e-4)
    assert "could not be weighed, and add no mass: Input (no material)" in obj.LeftOut[0]
    assert "give no force, since each row is at rest" in kinsyn.edit(obj, drive="Travel").Warnings[0]


@pytest.mark.portable
@pytest.mark.parametrize(
    "make",
    [
        kinsyn.make_rus,
        *(lambda name=name: kinsyn.make_machine(name) for name in ("6-UPS", "6-PUS", "rotary-delta", "linear-delta")),
        kinsyn.make_rotobot,
        kinsyn.make_zero_torsion,
        kinsyn.make_planar,
        kinsyn.make_five_ss,
        lambda: kinsyn.make_four_bar("RSSR"),
        lambda: kinsyn.make_linkage("Five-bar"),
    ],
)
def test_every_family_weighs_its_links_where_they_stand_and_agrees_with_find_loads(document, make):
    mechanism = make()
    obj = kinsyn.make_loads(mechanism, density=2700, steps=12)
    solution, standing = obj.Proxy.solution(obj), link_poses(mechanism.Proxy.links(mechanism))
    masses = {name: vars(inertia) for name, inertia in solution.case.masses}
    for name, pose in ((name, solution.poses(0)[name]) for name in masses):
        assert pose.position == pytest.approx(standing[name].position, abs=1e-6)
        assert pose.rotation == pytest.approx(standing[name].rotation, abs=1e-6)
    values = obj.Proxy.given(obj)
    motion = {"sines": values["sines"], "steps": 12} if values["sines"] else {"inputs": solution.loads.inputs[:, 0]}
    expected = kinsyn.find_loads(
        kinsyn.design_of(mechanism), masses=masses, gravity=(0, 0, -1000 * G), hand=values["hand"], **motion
    )
    assert obj.PeakEfforts == pytest.approx(expected.peak(expected.efforts).tolist())
    assert min(obj.PeakEfforts) > 0


def test_a_trajectory_with_the_machines_payload_or_another(document, solves):
    machine = kinsyn.make_machine("6-UPS", payload_mass=2)
    times = np.linspace(0, 1, 41)
    poses = {"positions": np.outer(np.sin(math.tau * times), (0, 0, 3)), "quaternions": (0, 0, 0, 1) * 41}
    obj = kinsyn.make_loads(trajectory := kinsyn.make_trajectory(machine, **poses, times=times, from_home=True))
    assert obj.PeakShakingForce == pytest.approx(2 * 0.003 * math.tau**2, rel=1e-3)
    kinsyn.go_to(trajectory, 7)
    assert len(solves) == 1
    kinsyn.edit(trajectory, times=times / 2)
    kinsyn.edit(obj, payload_mass=1)
    assert obj.PeakShakingForce == pytest.approx(0.003 * (2 * math.tau) ** 2, rel=1e-3)
    raw = solved(obj).shaking[30, 2]
    assert 0.3 < solved(kinsyn.edit(obj, cutoff=2)).shaking[30, 2] / raw < 0.9
    kinsyn.edit(machine, force=(0, 0, -5))
    assert "Force and Moment are not counted" in obj.LeftOut[-1]


def test_posing_a_planar_manipulator_leaves_its_stops_where_they_are(document, solves):
    robot = kinsyn.make_planar()
    obj = kinsyn.make_loads(robot, stops=[{}, {"x": 6}], duration=0.5, payload_mass=1, steps=100)
    assert obj.PeakShakingForce == pytest.approx(10 / math.sqrt(3) * 0.006 / 0.5**2, rel=1e-3)
    kinsyn.edit(robot, angle=robot.Angle.Value + 2)
    assert len(solves) == 1


def test_what_is_unknown_is_no_number_even_once_saved(document, tmp_path):
    locking = kinsyn.make_loads(kinsyn.make_motion(kinsyn.make_four_bar(input=120), steps=20), density=2700)
    assert (locking.PeakEfforts, locking.MostLoadedJoint) == ([], "")
    assert "no peaks" in locking.Warnings[-1]
    assert kinsyn.edit(locking, motor_peak=1e6).Verdict == "unknown"
    bennett = kinsyn.make_loads(kinsyn.make_four_bar("Bennett"), density=2700, steps=12)
    assert bennett.PeakEfforts[0] > 0
    assert "depend on how the links flex" in bennett.Warnings[0]
    document.saveCopy(path := str(tmp_path / "copy.FCStd"))
    for obj in map(FreeCAD.openDocument(path).getObject, (locking.Name, bennett.Name)):
        assert math.isnan(obj.GreatestJointForce)
        assert obj.Proxy.is_built_from(obj, obj.Proxy.cache_key(obj))


@pytest.mark.portable
def test_every_plot_and_the_table_are_exported(arm, tmp_path):
    kinsyn.edit(arm, motor_stall=400, motor_speed=500, motor_continuous=120)
    for plot, title in zip(LOAD_PLOTS, ("Effort", "°/s", "°/s²", "Power", "Ground on", "Moment", "Rated"), strict=True):
        kinsyn.export(kinsyn.edit(arm, plot=plot), tmp_path / "plot.svg")
        assert title in (tmp_path / "plot.svg").read_text(encoding="utf-8")
    kinsyn.export(arm, tmp_path / "loads.csv")
    efforts = np.loadtxt(tmp_path / "loads.csv", delimiter=",", skiprows=1, usecols=4)
    assert efforts == pytest.approx(arm.PeakEfforts[0] * np.cos(np.linspace(0, math.tau, 73)), abs=1e-6)


def test_a_simulator_gets_its_masses(arm, tmp_path):
    def masses(**given):
        kinsyn.export(arm.Mechanism, tmp_path / "bar.urdf", **given)
        links = ElementTree.parse(tmp_path / "bar.urdf").iterfind("link[inertial]")
        return {each.get("name"): float(each.find("inertial/mass").get("value")) for each in links}

    kinsyn.edit(arm, masses={"Coupler": 0.3})
    assert not without_material(arm.Mechanism)
    assert [masses()[name] for name in ("Input", "Coupler")] == pytest.approx([0.157, 0.3])
    assert masses(density=1000)["Input"] == pytest.approx(0.02)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"masses": {"Crank": 1}}, "Crank"),
        ({"loads": [{"link": "Output", "friction": -1}]}, "load 1: friction: expected 0 or more"),
        ({"loads": "heavy"}, "loads: expected lists and dictionaries"),
        ({"sines": {"x": (1, 1)}}, "expected some of the axes input1"),
        ({"payload_mass": 1}, "applies only with a mechanism that has a platform"),
        ({"cutoff": 5}, "applies only with a trajectory"),
        ({"drive": "Motion"}, "has no motion to follow"),
        ({"working_range": (0, 90), "steps": 10**6}, "steps: expected 8 to"),
    ],
)
def test_bad_input_is_named_and_leaves_nothing(document, values, words):
    bar = kinsyn.make_four_bar()
    before = document.Objects
    with pytest.raises(InputError, match=words):
        kinsyn.make_loads(bar, **values)
    assert document.Objects == before
