"""Jacobians, statics and forward kinematics, against differences of the inverse kinematics."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation

import freecad_kinsyn as kinsyn
import oracle
from freecad_kinsyn.core.model.rotations import tilt_torsion_from_matrix
from machines import BONEV, BONEV_CONES, HEXA, SERVO, SERVO_LIMITED, SIMULATOR, scaled, seeded, with_legs


def angles_after(design, position, degrees, twist):
    turned = Rotation.from_rotvec(twist[3:]).as_matrix() @ oracle.rotation(*np.radians(degrees))
    return np.radians(
        kinsyn.solve_poses(design, position + twist[:3], np.degrees(tilt_torsion_from_matrix(turned))).motor_angles
    )


@settings(max_examples=25)
@given(st.integers(0, 10_000))
def test_the_jacobians_give_the_motor_rates_and_the_torques_do_the_loads_work(seed):
    random = np.random.default_rng(seed)
    design = replace(seeded(seed).design, tool_point=random.normal(size=3))
    position, degrees, load = np.array(design.home_position), random.uniform(-4, 4, 3), random.normal(size=6)
    found = kinsyn.analyse_poses(design, position, degrees, force=load[:3], moment=load[3:])
    assume(found.reachable and found.conditioning > 1e-3)
    twist = 1e-7 * random.normal(size=6) * ([design.size] * 3 + [1] * 3)
    turns = (angles_after(design, position, degrees, twist) - angles_after(design, position, degrees, -twist)) / 2
    assert found.platform_jacobian @ twist == pytest.approx(found.motor_jacobian @ turns, abs=1e-12 * design.size)
    assert found.torques @ turns == pytest.approx(-load @ twist, rel=1e-4)


def test_six_level_horns_share_a_weight():
    found = kinsyn.analyse_poses(SERVO, SERVO.home, force=(0, 0, -60))
    assert found.torques == pytest.approx(10 * 15)
    assert found.rod_forces == pytest.approx(10 * 140 / SERVO.home[2])


def test_conditioning_depends_neither_on_size_nor_on_the_tool_point():
    expected = kinsyn.analyse_poses(BONEV, (5, 0, 90)).conditioning
    assert 0.05 < expected < 1
    assert kinsyn.analyse_poses(scaled(BONEV, 0.01), (0.05, 0, 0.9)).conditioning == pytest.approx(expected)
    assert kinsyn.analyse_poses(replace(BONEV, tool_point=(0, 7, 99)), (5, 7, 189)).conditioning == pytest.approx(
        expected
    )


def test_a_stretched_leg_is_of_type_1_only():
    top = np.add(SERVO.home, (kinsyn.measure_ranges(SERVO).x[1], 0, 0))
    leg = SERVO.legs[5]
    joint = top + leg.platform_point
    tip = oracle.crank_tip(leg, oracle.motor_angle(leg, joint)[0])
    found = kinsyn.analyse_poses(SERVO, top + (joint - tip) * 1e-9)
    assert (found.type1.tolist(), found.type2) == ([False] * 5 + [True], False)
    assert found.conditioning < 1e-4


def test_at_type_2_the_platform_moves_while_the_motors_stand_still():
    x = brentq(lambda x: np.linalg.det(kinsyn.analyse_poses(BONEV, (x, 0, 80)).platform_jacobian), 0, 55, xtol=1e-13)
    found = kinsyn.analyse_poses(BONEV, [(x, 0, 80), (x - 1, 0, 80)], force=(0, 0, -1))
    assert (found.type2.tolist(), found.type1.any(), found.torques.any(axis=1).tolist()) == (
        [True, False],
        False,
        [False, True],
    )
    free = np.linalg.svd(found.platform_jacobian[0])[2][-1]
    before, after = (angles_after(BONEV, np.array([x, 0, 80]), (0, 0, 0), step * free) for step in (-1e-4, 1e-4))
    assert after == pytest.approx(before, abs=1e-11)


@pytest.mark.parametrize(
    "design", [SERVO, SIMULATOR, HEXA, BONEV_CONES, replace(SERVO, tool_point=(5, 0, 9), home=(5, 0, 142))]
)
@settings(max_examples=8)
@given(seed=st.integers(0, 10_000))
def test_forward_kinematics_undo_the_inverse(design, seed):
    random = np.random.default_rng(seed)
    position = design.home + random.uniform(-0.2, 0.2, 3) * design.legs[0].crank_length
    degrees = random.uniform((-179, 0.5, -5), (179, 5, 5))
    pose = kinsyn.solve_motors(design, kinsyn.solve_poses(design, position, degrees).motor_angles)
    assert pose.position == pytest.approx(position, abs=1e-9 * design.size)
    assert pose.tilt_torsion == pytest.approx(degrees, abs=1e-6)


def test_the_motors_can_take_a_leg_through_its_stretched_position():
    pose = kinsyn.solve_motors(SERVO, [120] * 6)
    for leg in SERVO.legs:
        rod = np.add(pose.position, leg.platform_point) - oracle.crank_tip(leg, np.radians(120))
        assert np.linalg.norm(rod) == pytest.approx(leg.rod_length)
    assert pose.position[2] > SERVO.home[2]


def test_a_free_motor_turns_the_short_way_round():
    design = replace(SERVO, legs=[replace(leg, crank_zero=np.negative(leg.crank_zero)) for leg in SERVO.legs])
    for height in (-5, 5):
        position = np.add(SERVO.home, (3, 0, height))
        pose = kinsyn.solve_motors(design, kinsyn.solve_poses(design, position).motor_angles)
        assert pose.position == pytest.approx(position)


def test_a_singularity_on_the_way_is_an_error_that_says_where():
    with pytest.raises(kinsyn.SingularityError, match=r"Type 2 singularity \d+% of the way from home, at motor angles"):
        kinsyn.solve_motors(BONEV, [150, -70, 70, -70, -30, -70])
    with pytest.raises(kinsyn.SingularityError, match=" 0% of the way"):
        kinsyn.solve_motors(replace(with_legs(SERVO, platform_point=(0, 0, 0)), home=(0, 0, 120)), [10] * 6)


def test_limits_and_bad_input_are_refused():
    with pytest.raises(kinsyn.UnreachableError, match="leg 3 turns only from -90 to 90 degrees"):
        kinsyn.solve_motors(SERVO_LIMITED, [0, 0, 95, 0, 0, 0])
    with pytest.raises(kinsyn.UnreachableError, match=r"a joint binds .* past its crank joint limit"):
        kinsyn.solve_motors(BONEV_CONES, [115, -115] * 3)
    with pytest.raises(kinsyn.InputError, match="motor_angles: expected 6 numbers"):
        kinsyn.solve_motors(SERVO, [0] * 5)
