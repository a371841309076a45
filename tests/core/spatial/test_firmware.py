import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import freecad_kinsyn as kinsyn
from families import preset
from freecad_kinsyn.core.analysis.firmware import Calibration, sample_poses, sample_stroke
from freecad_kinsyn.core.analysis.trajectory import example_motion, taken
from freecad_kinsyn.core.model.poses import Motion
from freecad_kinsyn.core.model.rotations import quaternion_from_roll_pitch_yaw
from machines import SERVO, SERVO_LIMITED

MOOG = preset("Moog")


def moving(design, offsets, times=None, yaws=0):
    angles = np.zeros((len(offsets), 3)) + np.outer(np.radians(yaws), [0, 0, 1])
    return Motion(np.add(design.home_position, offsets), quaternion_from_roll_pitch_yaw(angles), times)


def test_poses_are_resampled_and_solved_again():
    sampled = sample_poses(MOOG, moving(MOOG, [[-150, 0, 0], [150, 0, 0]], np.array([10, 11.05])), rate=10)
    places = np.add(MOOG.home_position, np.outer(np.minimum(np.arange(12) / 10.5, 1) - 0.5, [300, 0, 0]))
    struts = [places + leg.platform_point - leg.base_point - MOOG.tool_point for leg in MOOG.legs]
    assert sampled.times == pytest.approx(np.arange(12) / 10)
    assert sampled.inputs == pytest.approx(np.linalg.norm(struts, axis=-1).T)


@pytest.mark.parametrize("rate", [0.25, 3000])
def test_angles_do_not_jump_however_far_apart_or_many_the_rows_are(rate):
    design, yaws = preset("Hexel"), np.arange(9) * 90
    sampled = sample_poses(design, moving(design, np.zeros((9, 3)), yaws=yaws), rate, duration=8)
    commands = Calibration(zeros="home").table(sampled)[1]
    assert commands[:, 1:] == pytest.approx(np.outer(90 * sampled.times, np.ones(6)), abs=6e-4)


def test_a_zero_serves_a_free_crank_in_any_turn():
    sampled = sample_poses(SERVO, moving(SERVO, [[0, 0, 0], [0, 0, 3]]), 50, 1)
    tables = [Calibration(zeros=zero).table(sampled)[1] for zero in (10, 370)]
    assert tables[0] == pytest.approx(tables[1])


def test_a_pulse_width_has_each_servos_sign_zero_scale_and_neutral():
    sampled = sample_stroke(np.array([0, 30]), -30, 2, np.array([0, 12]), 0, [False, True])
    header, rows = Calibration("Pulse width", [-1, 1], [10, 2], [11.1, 5], [1500, 1480]).table(sampled)
    assert header == ["time (s)", "motor_1 (us)", "motor_2 (us)"]
    assert rows.tolist() == [[0, 1278, 1530], [0.5, 1444, 1530], [1, 1611, 1530]]
    with pytest.raises(kinsyn.UnreachableError, match=r"at 1 s: motor 1 needs 1611, beyond its limits of 1000 to 1600"):
        Calibration("pulse width", -1, 10, 11.1, limits=(1000, 1600)).table(sampled)


@settings(max_examples=20)
@given(st.floats(0.05, 500), st.floats(5, 2000))
def test_increments_add_up_to_within_half_a_step(scale, rate):
    sampled = sample_stroke(np.array([3, 720]), 90, rate, np.zeros(1), 0, [False])
    steps = Calibration("steps", scales=scale, increments=True).table(sampled)[1][:, 1]
    exact = scale * np.minimum(3 + 90 * np.arange(len(steps)) / rate, 720)
    assert (steps % 1 == 0).all()
    assert np.abs(steps.cumsum() - exact).max() <= 0.5 + 1e-6
    assert steps.sum() == round(720 * scale)


def test_the_first_row_past_a_limit_is_refused_with_its_time():
    heights = np.linspace(0, 60, 6001)
    reached = kinsyn.solve_poses(SERVO_LIMITED, np.add(SERVO.home_position, np.outer(heights, [0, 0, 1]))).reachable
    with pytest.raises(kinsyn.UnreachableError, match=r"at \S+ s, near row \d: leg") as refusal:
        sample_poses(SERVO_LIMITED, moving(SERVO, [[0, 0, 0], [0, 0, 60]]), 100, 6)
    assert float(re.match(r"at (\S+)", str(refusal.value))[1]) == pytest.approx(heights[~reached][0] / 10, abs=0.01)


def test_a_corner_between_two_new_rows_is_refused_too():
    with pytest.raises(kinsyn.UnreachableError, match=r"at 0\.5 s, near row 2"):
        sample_poses(SERVO, moving(SERVO, [[0, 0, 0], [0, 0, 60], [0, 0, 0]]), 1, 1)


def test_a_platform_with_three_freedoms_takes_only_its_own_poses():
    for design in map(preset, ("3-RPS", "FirePick")):
        example = example_motion(design)
        example = replace(example, positions=example.positions + design.home_position)
        own = np.hstack([design.state(*design.nearest(*example.at(np.array([row])))).inputs[0] for row in (0.0, 72.0)])
        motion = taken(design, example)
        assert sample_poses(design, motion, 50).inputs[[0, -1]].ravel() == pytest.approx(design.input_scale * own)
        with pytest.raises(kinsyn.UnreachableError, match="at 1 s, near row 2: a pose that the platform cannot take"):
            sample_poses(design, moving(design, np.zeros((2, 3)), yaws=[0, 5]), 50, 1)


@pytest.mark.parametrize(
    ("timing", "keys", "words"),
    [
        ((50, None), {}, "duration: the table has no times"),
        ((50, -1), {}, "duration: expected a positive"),
        ((0, 1), {}, "rate: expected a positive"),
        ((1e6, 1), {}, "the most is 200000"),
        ((50, 1), {"unit": "step"}, "did you mean 'steps'"),
        ((50, 1), {"unit": "steps"}, "scales: expected the steps"),
        ((50, 1), {"scales": -2}, "scales: expected positive"),
        ((50, 1), {"signs": [1, -1]}, "signs: expected 6 numbers"),
        ((50, 1), {"signs": 0}, "signs: expected 1 or -1"),
        ((50, 1), {"zeros": "middle"}, "unknown zeros"),
        ((50, 1), {"limits": (2, 1)}, "limits: expected a lower"),
    ],
)
def test_bad_input_is_named(timing, keys, words):
    with pytest.raises(kinsyn.InputError, match=words):
        Calibration(**keys).table(sample_poses(SERVO, moving(SERVO, np.zeros((2, 3))), *timing))
