"""Loads against published figures and closed forms, and what is refused or left without a number."""

import math
from dataclasses import replace

import numpy as np
import pytest

import freecad_kinsyn as kinsyn
import loaded
from families import preset
from four_bars import planar, seeded_four_bar
from freecad_kinsyn.api.loads import find_loads
from freecad_kinsyn.core.families.five_ss.design import FiveSs
from freecad_kinsyn.core.families.five_ss.legs import checked_rod
from freecad_kinsyn.core.families.linkage.moving import pin_forces
from freecad_kinsyn.core.families.planar.presets import planar_preset
from linkages import four_bar
from planted import platform_poses

G = 9.80665
LID = kinsyn.define_linkage(
    joints={"O": [0, 0], "T": [400, 0]},
    links={"ground": ["O"], "lid": ["O", "T"]},
    inputs=[{"link": "lid"}],
    masses={"lid": {"mass": 5, "centre": [200, 0], "inertia": 60000}},
    gravity=[0, -1000 * G],
)
ANGLES = np.array([0.0, 30, 75])
HOLDING = 5 * G * 200 * np.cos(np.radians(ANGLES))
HEAVE = {"z": (5, 2)}


def test_the_published_four_bar():
    design, (speed, acceleration) = kinsyn.define_linkage(**loaded.FOUR_BAR), loaded.FOUR_BAR_RATES
    loads = find_loads(design, inputs=0, speed=speed, acceleration=acceleration)
    assert loads.efforts[0, 0] == pytest.approx(loaded.FOUR_BAR_EFFORT, abs=5e-4)
    for pin, force in pin_forces(design, loads).items():
        assert force[0] == pytest.approx(loaded.FOUR_BAR_PINS[pin], abs=5e-4)


@pytest.mark.parametrize(("angle", "speed", "effort", "force"), loaded.WATT_FORCES)
def test_the_published_six_bar(angle, speed, effort, force):
    loads = find_loads(design := kinsyn.define_linkage(**loaded.WATT), inputs=angle, speed=speed)
    assert loads.efforts[0, 0] == pytest.approx(effort, abs=1e-3)
    assert pin_forces(design, loads)["A"][0] == pytest.approx(force, abs=1e-6)


def test_a_pins_force_follows_the_order_of_the_links():
    backwards = loaded.FOUR_BAR | {"links": dict(reversed(loaded.FOUR_BAR["links"].items()))}
    designs = [kinsyn.define_linkage(**keys) for keys in (loaded.FOUR_BAR, backwards)]
    first, second = (pin_forces(each, find_loads(each, inputs=10, speed=100)) for each in designs)
    assert all(first[pin] == pytest.approx(-second[pin]) for pin in "OABQ")


def test_the_forces_of_a_pin_on_three_links_balance_each_link():
    design = kinsyn.define_linkage("Jansen leg")
    foot = design.tracers[0]
    (last,) = (link for link, joints in design.links.items() if foot in joints)
    loads = find_loads(design, inputs=40, loads=[{"link": last, "force": (10, 50), "at": design.joints[foot]}])
    forces = pin_forces(design, loads)
    assert any(" on " in pin for pin in forces)
    for link, joints in design.links.items():
        total = np.array([10.0, 50.0]) * (link == last)
        for joint in (joint for joint in joints if joint != foot):
            is_first = link == next(each for each, own in design.links.items() if joint in own)
            total += forces[joint][0] * (-1 if is_first else 1) if joint in forces else forces[f"{joint} on {link}"][0]
        assert total == pytest.approx([10, 50] if link == "ground" else [0, 0], abs=1e-9)


def test_a_lid_with_a_geared_motor():
    loads = find_loads(LID, inputs=ANGLES, speed=90, acceleration=180, motors={"inertia": 20, "ratio": 100})
    efforts = HOLDING + (60000 + 5 * 200**2 + 20 * 100**2) * math.pi / 1000
    assert loads.efforts[:, 0] == pytest.approx(efforts)
    assert loads.powers[:, 0] == pytest.approx(efforts * math.pi / 2000)
    assert loads.shaking[0, :3] == pytest.approx([(math.pi / 2) ** 2, -math.pi, 0])
    assert loads.on_base[0, :3] == pytest.approx(np.add(loads.shaking[0, :3], (0, -5 * G, 0)))
    assert loads.on_base[:, 5] == pytest.approx(20 * 100**2 * math.pi / 1000 - efforts)


def test_the_hand_force_on_a_lid_with_a_gas_spring_and_a_damper():
    ends = {"link": "ground", "at": (0, -200), "other": "lid", "other_at": (100, 0)}
    spring = ends | {"push": 80, "length": 300, "stiffness": 0.2, "damping": 0.05}
    cosines, sines = np.cos(np.radians(ANGLES)), np.sin(np.radians(ANGLES))
    lengths = np.hypot(100 * cosines, 200 + 100 * sines)
    arms = 200 * 100 * cosines / lengths
    torques = HOLDING - arms * (80 + 0.2 * (300 - lengths) - 0.05 * arms * math.radians(45))
    hand = {"link": "lid", "at": (400, 0)}
    least = find_loads(LID, inputs=ANGLES, speed=45, loads=[spring], hand=hand)
    assert least.efforts[:, 0] == pytest.approx(torques / 400)
    assert least.joint_moments[:, 0, 2] == pytest.approx(0, abs=1e-9)
    upright = find_loads(LID, inputs=[*ANGLES, 90], speed=45, loads=[spring], hand=hand | {"direction": (0, 2)})
    assert upright.efforts[:3, 0] == pytest.approx(torques / 400 / cosines)
    assert np.isnan(upright.efforts[3, 0])
    assert list(upright.flags) == [3]


def test_a_five_ss_platform_takes_the_work_of_lifting_its_payload():
    poses, legs = platform_poses(np.random.default_rng(4), ["SS"] * 5)
    design, travels = FiveSs(tuple(checked_rod(*leg[1:]) for leg in legs), poses.tolist()), np.linspace(0, 3, 200)
    forces = find_loads(design, inputs=travels, payload=2, hand={"link": "Platform", "at": (80, 0, 0)}).efforts[:, 0]
    frames = design.circuit.frames(travels / 100)
    steps = np.linalg.norm(np.diff(frames.carry((80, 0, 0)), axis=0), axis=1)
    lift = frames.position[-1, 2] - frames.position[0, 2]
    assert steps @ (forces[1:] + forces[:-1]) / 2 == pytest.approx(2 * G * lift, rel=1e-4)


@pytest.mark.parametrize("name", ["Desktop servo", "Moog", "FirePick", "Hexel", "3-RRS"])
def test_a_payload_at_the_tool_point_in_heave_agrees_with_the_statics(name):
    design = preset(name)
    payload = {"mass": 3, "centre": getattr(design, "tool_point", (0, 0, 0))}
    loads = find_loads(design, sines=HEAVE, payload=payload, gravity=(1000, 0, -8000))
    heights = 5 * np.sin(4 * np.pi * loads.times)
    forces = 3 * (np.array([1, 0, -8]) + np.outer(heights, [0, 0, (4 * np.pi) ** 2 / 1000]))
    positions = design.home_position + np.outer(heights, [0, 0, 1])
    assert loads.efforts == pytest.approx(kinsyn.analyse_poses(design, positions, force=forces).torques, abs=1e-7)
    inputs = kinsyn.solve_poses(design, positions).motor_angles
    assert loads.inputs == pytest.approx(np.unwrap(inputs, period=360, axis=0))
    assert (loads.flags, loads.warnings) == ({}, ())


def test_masses_by_role_add_to_the_designs_payload():
    design = preset("Camera rig")
    loads = find_loads(design, [["z"], [0]], from_home=True, masses={"Crank": 0.01, "Rod2": 0.02, "Platform": 0.1})
    assert loads.on_base[0, 2] == pytest.approx(-G * (0.18 + (design.payload.mass if design.payload else 0)))


@pytest.mark.parametrize("masses", [{"Rod": 0.1, "Rod2": 0.3}, {"Rod2": 0.3, "Rod": 0.1}])
def test_a_links_own_mass_replaces_that_of_its_role(masses):
    loads = find_loads(preset("Desktop servo"), [["z"], [0]], from_home=True, payload=0, masses=masses)
    assert loads.on_base[0, 2] == pytest.approx(-G * (5 * 0.1 + 0.3))


def test_a_rod_is_round_and_cannot_take_a_twist():
    design = preset("Desktop servo")
    middle = design.legs[0].rod_length / 2

    def efforts(centre, inertia):
        masses = {"Rod": {"mass": 1, "centre": centre, "inertia": inertia}}
        return find_loads(design, sines={"x": (5, 3), "yaw": (5, 2)}, steps=12, masses=masses).efforts

    assert efforts((2, 0, middle), (100, 300, 250)) == pytest.approx(efforts((0, 0, middle), (202, 202, 254)))
    with pytest.raises(kinsyn.InputError, match="Rod1 is free to spin"):
        efforts((middle, 0, middle), (0, 0, 0))
    twisted = find_loads(design, sines=HEAVE, steps=8, loads=[{"link": "Rod1", "torque": (0, 0, 5)}])
    assert np.isnan(twisted.efforts).all()
    assert set(twisted.flags.values()) == {"a load spins a rod about its line"}


def test_rows_out_of_reach_have_no_numbers_and_spoil_no_others():
    rows = [["z"], [0], [500], [1]]
    loads = find_loads(preset("Desktop servo"), rows, from_home=True, payload=1)
    assert np.isfinite(loads.efforts).all(axis=1).tolist() == [True, False, True]
    assert np.isnan([loads.inputs[1], loads.rates[1], loads.peak(loads.efforts)]).all()
    assert loads.flags[1].startswith("out of reach, leg 1 stretched")


def test_a_type_2_singularity_has_no_forces_and_one_between_rows_leaves_no_peak():
    design, turns = preset("Moog"), [{"yaw": 80}, {"yaw": 100}]
    design = replace(design, legs=[replace(leg, length_range=(1, 5000)) for leg in design.legs])
    at, past = (find_loads(design, stops=turns, duration=1, steps=steps, payload=9) for steps in (10, 11))
    assert np.flatnonzero(np.isnan(at.efforts[:, 0])).tolist() == [5]
    assert np.isfinite(at.rates).all()
    assert np.isfinite(past.efforts).all()
    assert np.isnan([past.peak(past.efforts), past.rms(past.efforts)]).all()
    assert "Type 2" in past.flags[6]


def test_a_planar_manipulator_that_crosses_a_singularity_has_no_peak():
    design = planar_preset("3-R[P]R")
    loads = find_loads(design, stops=[{"yaw": -179}, {"yaw": 170}], duration=1, payload={"mass": 1, "inertia": 900})
    assert any("Type 2 singularity on the way" in flag for flag in loads.flags.values())
    assert np.isnan(loads.peak(loads.efforts)).all()


def test_a_dead_point_has_no_numbers():
    loads = find_loads(planar(100, 80, 50, 60), speed=60, masses={"Coupler": 1})
    assert np.flatnonzero(np.isnan(loads.efforts[:, 0])).tolist() == [0, 360]
    assert loads.flags == dict.fromkeys((0, 360), "too near a singularity for forces")


@pytest.mark.parametrize(
    "design", [planar(300, 100, 300, 100), kinsyn.define_linkage(**four_bar(300, 100, 300, 100, 60))]
)
def test_a_change_point_between_rows_leaves_no_peak(design):
    loads = find_loads(design, inputs=np.arange(5, 300, 10), speed=60)
    assert [flag.endswith("on the way") for flag in loads.flags.values()] == [True]
    assert np.isnan(loads.peak(loads.joint_loads)).all()


def test_three_parallel_cranks_have_an_effort_but_no_pin_forces():
    joints = {"A": [0, 0], "B": [100, 0], "C": [200, 0], "a": [0, 50], "b": [100, 50], "c": [200, 50]}
    links = {"ground": [*"ABC"], "one": [*"Aa"], "two": [*"Bb"], "three": [*"Cc"], "bar": [*"abc"]}
    design = kinsyn.define_linkage(joints=joints, links=links, inputs=[{"link": "one"}])
    loads = find_loads(design, inputs=30, loads=[{"link": "bar", "force": (10, 0), "at": (0, 50)}])
    assert loads.efforts[0, 0] == pytest.approx(500 * math.cos(math.radians(30)))
    assert len(loads.indeterminate) == 6


def test_a_bennett_linkage_has_efforts_and_shaking_but_no_joint_forces():
    loads = find_loads(seeded_four_bar("Bennett", 0, 100), speed=360, masses={"Coupler": 1})
    assert np.isfinite([loads.peak(loads.efforts)[0], *loads.peak(loads.shaking)]).all()
    assert np.isnan(loads.peak(loads.joint_loads)).all()
    assert np.mean(loads.powers[1:]) == pytest.approx(0, abs=1e-9)


def test_rms_is_weighted_by_time():
    loads = find_loads(LID, stops=[{}, {}, {"input1": 90}, {"input1": 90}], duration=[1, 1e-3, 3], masses={"lid": 0})
    assert loads.rms(loads.inputs) == pytest.approx(90 * math.sqrt(3 / 4), rel=1e-3)


def test_ratings_flag_the_rows_and_the_motors_that_exceed_them():
    def flags(**motor):
        return find_loads(LID, inputs=ANGLES, speed=[10, -60, 60], motors=motor | {"ratio": 10}).flags

    assert flags(peak=900) == {0: "motor 1 over its peak effort"}
    assert flags(speed=500) == dict.fromkeys((1, 2), "motor 1 over its speed")
    rms = math.sqrt(np.mean(HOLDING**2)) / 10
    assert (flags(continuous=0.99 * rms), flags(continuous=1.01 * rms)) == (
        {0: "motor 1 over its continuous effort"},
        {},
    )
    assert flags(speed=700, stall=1500) == {2: "motor 1 over its speed-torque line"}


def test_a_lead_screw_turns_a_struts_force_into_a_torque():
    plain = find_loads(design := preset("Moog"), sines=HEAVE, payload=100)
    motors = [{"lead": 5, "inertia": 30, "peak": 1000, "speed": 18000}] + [{}] * 5
    screwed, turns = find_loads(design, sines=HEAVE, payload=100, motors=motors), math.tau / 5
    assert (screwed.efforts - plain.efforts)[:, 0] == pytest.approx(0.03 * turns**2 * plain.accelerations[:, 0])
    assert screwed.demands[0]["speed"] == pytest.approx(np.abs(plain.rates[:, 0]) * 72 / 18000)
    assert screwed.demands[0]["peak effort"] == pytest.approx(np.abs(screwed.efforts[:, 0]) / turns / 1000)


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"sines": None}, "expected a motion"),
        ({"sine": HEAVE}, "did you mean 'sines'"),
        ({"cutoff": 5}, "cutoff: does not apply"),
        ({"sines": {"roll": (1, 1)}}, "expected some of the axes x, y, z"),
        ({"sines": {"z": (1, 0)}}, "over 0 Hz"),
        ({"duration": 1e6}, "give fewer steps"),
        ({"sines": None, "stops": [{}, {"x": 1}]}, "duration: expected a number"),
        ({"masses": {"Crnk": 1}}, "masses: unknown link 'Crnk'"),
        ({"payload": -1}, "payload: mass"),
        ({"loads": [{"link": "Top", "torque": 1}]}, "unknown link 'Top'"),
        ({"loads": [{"link": "Platform", "force": (0, 0, 1)}]}, "load 1: missing key 'at'"),
        ({"motors": {"stall": 5}}, "stall: applies only with a speed"),
        ({"motors": {"lead": 5}}, "unknown key 'lead'"),
        ({"motors": {"ratio": 0}}, "ratio: expected more than 0"),
        ({"motors": [{}]}, "one for each of 3 inputs"),
        ({"hand": {"link": "Platform", "at": (0, 0)}}, "only a mechanism with one freedom"),
    ],
)
def test_bad_input_names_its_cause(keywords, words):
    with pytest.raises(kinsyn.InputError, match=words):
        find_loads(preset("FirePick"), **{"sines": HEAVE} | keywords)
