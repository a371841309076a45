import numpy as np
import pytest
from scipy.spatial.transform import Rotation, Slerp

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.analysis.trajectory import example_motion, play
from freecad_kinsyn.core.model.poses import Motion
from machines import BONEV, BONEV_CONES, HEXA, SERVO, SERVO_LIMITED, SIMULATOR, with_legs


def level(*positions):
    return Motion(np.array(positions), np.tile([0.0, 0, 0, 1], (len(positions), 1)))


def test_between_rows_the_platform_turns_the_short_way_at_a_steady_rate():
    turns, places = Rotation.from_rotvec(np.random.default_rng(0).normal(size=(6, 3))), np.linspace(0, 5, 31)
    motion = Motion(np.outer(range(6), [1.0, 2, 3]), turns.as_quat() * np.array([[1], [-2], [1], [1], [-1], [3]]))
    positions, rotations = motion.at(places)
    assert positions == pytest.approx(np.outer(places, [1, 2, 3]))
    assert rotations == pytest.approx(Slerp(range(6), turns)(places).as_matrix())
    assert motion.steps[1] == pytest.approx((turns[:-1].inv() * turns[1:]).magnitude())


@pytest.mark.parametrize("design", [SERVO_LIMITED, SIMULATOR, HEXA, BONEV_CONES])
def test_the_example_meets_nothing(design):
    example = example_motion(design)
    played = play(design, Motion(example.positions + design.home, example.quaternions))
    assert (played.flags, played.reachable.all()) == ({}, True)
    assert np.ptp(played.inputs, axis=0).min() > 0.1


def test_a_row_out_of_reach_is_flagged_and_blocks_no_later_one():
    rows = [(0, 0, z) for z in (133, 149.603, 140, 170, 135)]
    played = play(SERVO_LIMITED, level(*rows))
    assert played.reachable.tolist() == [True, False, True, False, True]
    assert sorted(played.flags) == [1, 3]
    assert played.flags[1] == ", ".join(f"leg {number} motor high" for number in range(1, 7))
    assert played.flags[3].startswith("leg 1 stretched")
    assert np.degrees(played.inputs[4]) == pytest.approx(kinsyn.solve_poses(SERVO, rows[4]).motor_angles)


def test_what_lies_between_two_good_rows_is_flagged():
    through_the_lemons = play(SERVO, level((0, 0, 133), (0, 0, -133)))
    assert through_the_lemons.reachable.all()
    assert "leg 1 folded on the way" in through_the_lemons.flags[1]
    assert play(BONEV, level((0, 0, 80), (45, 0, 80), (52, 0, 80), (51, 0, 80))).flags == {
        2: "Type 2 singularity on the way"
    }


def test_a_free_motor_runs_on_past_half_a_turn():
    ring = with_legs(
        BONEV, motor_centre=(0, 0, 0), motor_axis=(0, 0, 1), crank_zero=(1, 0, 0), platform_point=(0, 0, 0)
    )
    played = play(
        ring, level(*[(150 * np.cos(angle), 150 * np.sin(angle), 0) for angle in np.linspace(0, 4 * np.pi, 20)])
    )
    assert played.inputs[-1] - played.inputs[0] == pytest.approx(4 * np.pi)
    assert set(played.flags.values()) == {"Type 2 singularity"}


def test_one_pose_is_a_motion_and_a_wild_one_is_refused():
    assert play(SERVO, level(SERVO.home)).flags == {}
    with pytest.raises(kinsyn.InputError, match="too far apart"):
        play(SERVO, level(*[(0, 0, 0), (0, 0, 1e4)] * 1500))
