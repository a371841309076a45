from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import freecad_kinsyn as kinsyn
import oracle
from machines import BONEV, SERVO, scaled, seeded, with_legs


@settings(max_examples=25)
@given(st.integers(0, 10_000))
def test_legs_close_exactly_when_turning_the_crank_would_close_them(seed):
    random, asked = np.random.default_rng(seed), seeded(seed)
    design = replace(asked.design, tool_point=random.normal(size=3))
    positions, rotation = random.uniform(-1, 1, (50, 3)) * design.size, oracle.rotation(*asked.tilt_torsion)
    solution = design.state(positions, rotation)
    for leg, angles, closes in zip(design.legs, solution.inputs.T, solution.closes.T, strict=True):
        joints = positions + rotation @ np.subtract(leg.platform_point, design.tool_point)

        def stretch(at, leg=leg, joints=joints):
            return np.linalg.norm(joints - oracle.crank_tip(leg, at), axis=-1) / leg.rod_length - 1

        turn = np.array([stretch(angle) for angle in np.linspace(-np.pi, np.pi, 361)])
        clear = np.minimum(np.abs(turn.min(axis=0)), np.abs(turn.max(axis=0))) > 1e-3
        assert np.array_equal(closes[clear], ((turn.min(axis=0) < 0) & (turn.max(axis=0) > 0))[clear])
        assert stretch(angles)[closes] == pytest.approx(0, abs=1e-12)
        assert (np.abs(stretch(angles)) <= np.abs(turn).min(axis=0) + 1e-12).all()
        # On branch +1 the crank is ahead of the joint, so turning on takes it farther away.
        assert (leg.branch * stretch(angles + 1e-6)[closes] > 0).all()


def test_a_servo_platform_rests_with_level_horns_and_lifts_them_to_rise():
    assert SERVO.home == pytest.approx((0, 0, 132.943591), abs=1e-5)
    rest, raised = kinsyn.solve_poses(SERVO, np.add(SERVO.home, [[0, 0, 0], [0, 0, 5]])).motor_angles
    assert rest == pytest.approx(0, abs=1e-9)
    assert raised == pytest.approx(raised[0])
    assert 10 < raised[0] < 30


def test_rotation_is_about_the_tool_point():
    tool, angles = np.array([5, -3, 20]), (0.3, 0.1, 0.05)
    moved = np.add(SERVO.home, oracle.rotation(*angles) @ tool)
    with_tool = kinsyn.solve_poses(replace(SERVO, tool_point=tool), moved, np.degrees(angles))
    assert with_tool.reachable
    assert with_tool.motor_angles == pytest.approx(
        kinsyn.solve_poses(SERVO, SERVO.home, np.degrees(angles)).motor_angles
    )


@pytest.mark.parametrize("factor", [1e-3, 1e2])
def test_size_does_not_matter(factor):
    expected = kinsyn.solve_poses(BONEV, (10, 5, 90), (20, 10, 5)).motor_angles
    found = kinsyn.solve_poses(scaled(BONEV, factor), np.multiply((10, 5, 90), factor), (20, 10, 5)).motor_angles
    assert found == pytest.approx(expected, abs=1e-9)


def test_batches_broadcast_and_mark_what_is_out_of_reach():
    positions = np.zeros((10_000, 1, 3))
    positions[:, 0, 2] = np.linspace(80, 400, 10_000)
    solution = kinsyn.solve_poses(BONEV, positions, [[0, 0, 0], [0, 10, 0]])
    assert solution.motor_angles.shape == (10_000, 2, 6)
    assert np.isfinite(solution.motor_angles).all()
    assert positions[solution.reachable[:, 0], 0, 2].max() == pytest.approx(157.85, abs=0.05)
    assert solution.motor_angles[-1, 1] == pytest.approx(
        kinsyn.solve_poses(BONEV, (0, 0, 400), (0, 10, 0)).motor_angles
    )
    with pytest.raises(kinsyn.InputError, match="broadcast"):
        kinsyn.solve_poses(BONEV, np.zeros((3, 3)), np.zeros((2, 3)))


@pytest.mark.parametrize(("rod", "fault"), [(100, "short"), (200, "long")])
def test_an_unreachable_pose_names_the_leg_and_blocks_no_later_one(rod, fault):
    legs = list(SERVO.legs)
    legs[3] = replace(legs[3], rod_length=rod)
    with pytest.raises(kinsyn.UnreachableError, match=rf"reach: leg 4 is [\d.]+ mm too {fault}$") as caught:
        replace(SERVO, legs=legs).home_state.check_reachable()
    assert caught.value.legs == (4,)
    assert SERVO.home_state.inputs == pytest.approx(0, abs=1e-9)


def test_a_stretched_leg_and_a_joint_on_the_axis_are_reachable():
    design = with_legs(BONEV, motor_centre=(0, 0, 0), motor_axis=(0, 1, 0), platform_point=(0, 0, 0))
    solution = kinsyn.solve_poses(design, [(240 * np.sin(0.7), 0, 240 * np.cos(0.7)), (0, 120, 0)])
    assert solution.reachable.all()
    assert solution.motor_angles[0] == pytest.approx(np.degrees(0.7), abs=1e-5)


def test_the_links_meet_at_their_joints():
    design = replace(BONEV, tool_point=(3, 4, 5))
    links = design.state(np.array([10, -5, 90.0]), oracle.rotation(1, 0.2, 0.1)).frames()
    assert links["Platform"].apply(design.tool_point) == pytest.approx([10, -5, 90])
    for number, leg in enumerate(design.legs, start=1):
        motor, crank, rod = (links[f"{name}{number}"] for name in ("Motor", "Crank", "Rod"))
        assert crank.apply([0, 0, 1]) == pytest.approx(motor.apply([0, 0, 1]))
        assert rod.position == pytest.approx(crank.apply([leg.crank_length, 0, 0]))
        assert rod.apply([0, 0, leg.rod_length]) == pytest.approx(links["Platform"].apply(leg.platform_point))


@pytest.mark.parametrize("design", [BONEV, SERVO, seeded(1).design])
def test_a_design_without_a_home_gets_a_reachable_one(design):
    design = replace(design, home=None)
    assert kinsyn.solve_poses(design, design.home_position).reachable
