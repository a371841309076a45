"""A requirement's duty, against hand formulae and against brute force through `find_loads`."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import families
import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.catalogue import find_preset
from freecad_kinsyn.core.model.bodies import Inertia
from freecad_kinsyn.files.duty import read_duty
from freecad_kinsyn.files.requirement import write_requirement
from requirements import box, cylinder, grown, poses, seeded_job

G = 9806.65
BENCH, DELTA = families.preset("Bench positioner"), families.preset("FLSUN Q5")
DELTA_LAYOUT = find_preset("FLSUN Q5").definition
PAYLOAD = {"mass": 2, "centre": (5, -10, 30), "inertia": (900, 1500, 2000)}
RATES = {"speed": 300, "acceleration": 2000, "angular_speed": 60, "angular_acceleration": 900}


def with_duty(job, **duty):
    return replace(job, duty=read_duty(duty))


def demands(design, job, **duty):
    return kinsyn.check_requirement(design, with_duty(job, **duty)).demands


def rods_at_home(design):
    """Return the unit directions of a hexapod's struts."""
    rods = np.array([np.add(design.home, leg.platform_point) - leg.base_point for leg in design.legs])
    return rods / np.linalg.norm(rods, axis=1)[:, None]


def test_each_strut_of_a_level_hexapod_holds_a_sixth_of_the_weight_over_its_cosine():
    found = demands(replace(BENCH, payload=Inertia(3)), box(0, 0, 0), speed=50)
    assert found["holding effort"].amount == pytest.approx(3 * G / 1000 / 6 / rods_at_home(BENCH)[0, 2])
    assert (found["speed"].amount, found["speed"].unit) == (pytest.approx(50), "mm/s")


@settings(max_examples=5, deadline=None, derandomize=True)
@given(st.floats(0.1, 5), st.floats(1, 20_000), st.floats(1, 500), st.floats(150, 300))
def test_a_linear_delta_at_its_centre(mass, acceleration, speed, rod):
    design = replace(DELTA_LAYOUT, rod_length=rod, delta_radius=100).design()
    tangent = 100 / math.sqrt(rod**2 - 100**2)
    found = demands(design, box(0, 0, 0), payload=mass, acceleration=acceleration, speed=speed, resolution=0.02)
    assert found["holding effort"].amount == pytest.approx(mass * G / 3000)
    assert found["effort"].amount == pytest.approx(mass * (G + acceleration * math.hypot(1, 2 / tangent)) / 3000)
    assert found["speed"].amount == pytest.approx(speed * math.hypot(1, tangent))
    assert found["position error"].amount == pytest.approx(0.01 * max(1, math.hypot(1, 4 / tangent) / 3))


def test_a_screw_and_a_gear_turn_a_force_into_a_torque():
    plain, geared = (
        demands(DELTA, box(0, 0, 0), payload=1, speed=80, motors=motors) for motors in (None, {"lead": 8, "ratio": 2})
    )
    assert (geared["effort"].unit, geared["speed"].unit) == ("N mm", "deg/s")
    assert geared["effort"].amount == pytest.approx(plain["effort"].amount * 8 / math.tau / 2)
    assert geared["speed"].amount == pytest.approx(plain["speed"].amount / 8 * 360 * 2)


def passing(design, position, rotation, motion, **case):
    """Return the efforts and rates of a short table that passes a pose with four vectors, in the order of `RATES`."""
    times = np.linspace(-3e-3, 3e-3, 7)[:, None]
    shifts, turns = (motion[k] * times + motion[k + 1] * times**2 / 2 for k in (0, 2))
    angles = (Rotation.from_rotvec(np.radians(turns)) * rotation).as_euler("xyz", degrees=True)
    rows = np.hstack([times - times[0], position + shifts, angles]).tolist()
    loads = kinsyn.find_loads(design, rows, columns="time,x,y,z,roll,pitch,yaw", from_home=False, **case)
    return np.abs([loads.efforts[3], loads.rates[3]])


@pytest.mark.parametrize("seed", [1, 2, 3, 6, 7, 8])
def test_no_motion_in_any_pose_asks_for_more(seed):
    design, job = seeded_job(seed)
    job, random = grown(job, 0.3), np.random.default_rng(seed)
    link = {7: "Platform", 8: "Distal", 1: "Platform"}.get(seed, "Rod")
    case = {"payload": PAYLOAD, "masses": {link: 0.1}, "motors": {"inertia": 0.5}, "gravity": (900, 0, -9000)}
    rates = {key: rate for key, rate in RATES.items() if seed != 3 or "angular" not in key}
    found = demands(design, job, **rates, **case)
    free = np.array([seed != 7, seed != 7, seed != 8, *[seed not in (3, 8)] * 2, seed not in (3, 7)])
    seen = []
    for position, rotation in zip(*poses(design, job, random.uniform(-2, 2, (5, 6)).clip(-1, 1)), strict=True):
        ways = random.normal(size=(4, 3)) * np.repeat(free.reshape(2, 3), 2, axis=0)
        motion = ways / (np.linalg.norm(ways, axis=1)[:, None] + 1e-300) * np.array(list(RATES.values()))[:, None]
        seen.append(passing(design, position, Rotation.from_matrix(rotation), motion, **case))
    for kind, amounts in zip(("effort", "speed"), np.max(seen, axis=0), strict=True):
        figures = [each for name, each in found.items() if name.startswith(kind)]
        for figure in figures:
            assert 0.3 * figure.amount < amounts[figure.motor - 1] <= figure.amount
        assert amounts.max() <= max(each.amount for each in figures)


def test_the_worst_effort_is_had_in_the_pose_that_is_named():
    design, job = families.preset("Desktop servo"), box(10, 10, 10, tilt=4)
    figure = demands(design, job, payload=PAYLOAD, acceleration=3000, angular_acceleration=2000)["effort"]
    pose = np.array(figure.position), Rotation.from_euler("xyz", figure.roll_pitch_yaw, degrees=True)

    def effort(acceleration):
        motion = np.array([[0, 0, 0], acceleration[:3], [0, 0, 0], acceleration[3:]])
        return passing(design, *pose, motion, payload=PAYLOAD)[0, figure.motor - 1]

    slopes = np.array([effort(50 * axis) - effort(0 * axis) for axis in np.eye(6)]).reshape(2, 3)
    worst = slopes / np.linalg.norm(slopes, axis=1)[:, None] * [[3000], [2000]]
    assert effort(worst.ravel()) == pytest.approx(figure.amount, rel=1e-4)

    shares = np.random.default_rng(0).uniform(-2, 2, (600, 6)).clip(-1, 1)
    shares[:, 3] = np.linspace(-1, 1, 600)
    positions, rotations = poses(design, job, shares)
    rows = np.hstack([positions, Rotation.from_matrix(rotations).as_euler("xyz", degrees=True)]).tolist()
    held = np.abs(kinsyn.find_loads(design, rows, columns="x,y,z,roll,pitch,yaw", payload=PAYLOAD).efforts).max()
    assert held <= demands(design, job, payload=PAYLOAD)["holding effort"].amount < 1.02 * held


@pytest.mark.parametrize(
    ("rating", "key", "kind"),
    [
        ("peak effort", "peak", "effort"),
        ("continuous effort", "continuous", "holding effort"),
        ("top speed", "speed", "speed"),
    ],
)
def test_a_motor_over_a_rating_is_named_and_the_reach_stays_proved(rating, key, kind):
    job, duty = box(60, 40, 20, centre=(10, 5, 0)), {"payload": 1, "speed": 100, "acceleration": 3000}
    needed = demands(DELTA, job, **duty)[kind]
    enough, short = (
        kinsyn.check_requirement(DELTA, with_duty(job, **duty, motors={key: factor * needed.amount}))
        for factor in (1.001, 0.999)
    )
    assert (enough.verdict, short.verdict, short.reach, short.scale) == ("met", "not met", "met", enough.scale)
    assert (short.cause, short.position) == (f"motor {needed.motor} over its {rating}", needed.position)


def test_a_speed_torque_line_can_be_passed_where_neither_of_its_ends_is():
    found = demands(DELTA, box(0, 0, 0), payload=1, speed=100)
    motors = {"stall": found["effort"].amount / 0.6, "speed": found["speed"].amount / 0.6}
    check = kinsyn.check_requirement(DELTA, with_duty(box(0, 0, 0), payload=1, speed=100, motors=motors))
    assert check.cause == "motor 1 over its speed-torque line"
    assert check.demands["speed-torque line"].amount == pytest.approx(120)


def test_no_figure_is_given_out_of_reach_or_near_a_singularity():
    check = kinsyn.check_requirement(DELTA, with_duty(box(900, 0, 0), payload=1, motors={"peak": 1e6}))
    assert (check.verdict, check.demands, len(check.notes)) == ("not met", {}, 1)
    upright = replace(DELTA_LAYOUT, delta_radius=0.004).design()
    check = kinsyn.check_requirement(upright, with_duty(box(0, 0, 0), payload=1, motors={"peak": 1e9}))
    assert (check.reach, check.verdict, check.cause) == ("met", "undecided", "too near a singularity for forces")
    assert math.isnan(check.demands["effort"].amount)


@pytest.mark.parametrize(
    ("duty", "message"),
    [
        ({"speed": -1}, "speed: expected 0 or more"),
        ({"payload": "heavy"}, "payload: mass"),
        ({"motors": {"peak": 5}}, "nothing else has a mass"),
        ({"motors": [{"peak": 5}]}, "motors: expected the ratings of all"),
        ({"masses": {"Wheel": 1}}, "masses: unknown link"),
        ({"density": 2700}, "only a machine in a document"),
        ({"rod_stiffness": 0}, "rod_stiffness: expected more than 0"),
        ({"angular_speed": 5}, "a platform that stays level"),
        ({"sped": 3}, "unknown key 'sped'"),
    ],
)
def test_a_bad_duty_is_refused(duty, message):
    with pytest.raises(kinsyn.InputError, match=message):
        demands(DELTA, box(1, 1, 1), **duty)


def test_a_links_own_mass_replaces_that_of_its_role():
    by_role = demands(DELTA, box(1, 1, 1), masses={"Slider2": 0.3, "Slider": 0.1})
    by_link = demands(DELTA, box(1, 1, 1), masses={"Slider1": 0.1, "Slider2": 0.3, "Slider3": 0.1})
    assert by_role["holding effort"].amount == pytest.approx(by_link["holding effort"].amount)
    assert by_role["holding effort"].amount == pytest.approx(0.3 * 9.80665)


def test_a_duty_is_read_back_from_its_file(tmp_path):
    motors = {"peak": 90, "speed": 3000, "stall": 120, "ratio": 3, "lead": 2}
    job = with_duty(box(5, 5, 5), **RATES, payload=PAYLOAD, masses={"Rod": 0.1}, motors=motors, backlash=0.1)
    write_requirement(job, tmp_path / "job.json")
    assert kinsyn.read_requirement(tmp_path / "job.json") == job


def test_sizing_keeps_the_ratings_or_names_the_one_that_stops_it():
    def sized(top_speed):
        job = with_duty(cylinder(180, 40), speed=100, motors=top_speed and {"speed": top_speed})
        with ThreadPoolExecutor(1) as executor:
            vary = {"rod_length": (200, 330)}
            return kinsyn.size_layout("FLSUN Q5", job, vary, goal="size", count=1, executor=executor)[0]

    free, rated, hopeless = map(sized, (None, 150, 110))
    assert free.check.demands["speed"].amount > 170
    assert (rated.check.verdict, rated.check.demands["speed"].amount) == ("met", pytest.approx(148, abs=2))
    assert (hopeless.check.verdict, hopeless.check.reach, hopeless.values) == ("not met", "met", {"rod_length": 330})
    assert hopeless.check.cause.endswith("over its top speed")
