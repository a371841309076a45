"""The functions that take an orientation take it as roll, pitch and yaw too."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import freecad_kinsyn as kinsyn
from machines import SERVO_LIMITED

TURNS = (4, -3, 6)
AZIMUTH, TILT, SPIN = Rotation.from_euler("xyz", TURNS, degrees=True).as_euler("ZYZ", degrees=True)
SAME = (AZIMUTH, TILT, AZIMUTH + SPIN)
HOME = SERVO_LIMITED.home


def test_a_6_rus_answers_alike_and_its_motors_lead_back():
    motors = kinsyn.solve_poses(SERVO_LIMITED, HOME, roll_pitch_yaw=[TURNS, (0, 0, 0)]).motor_angles
    assert motors == pytest.approx(kinsyn.solve_poses(SERVO_LIMITED, HOME, [SAME, (0, 0, 0)]).motor_angles)
    assert kinsyn.solve_motors(SERVO_LIMITED, motors[0]).roll_pitch_yaw == pytest.approx(TURNS)
    jacobians = kinsyn.analyse_poses(SERVO_LIMITED, HOME, roll_pitch_yaw=TURNS).platform_jacobian
    assert jacobians == pytest.approx(kinsyn.analyse_poses(SERVO_LIMITED, HOME, SAME).platform_jacobian)
    volume = kinsyn.measure_workspace(SERVO_LIMITED, roll_pitch_yaw=TURNS).volume
    assert volume == pytest.approx(kinsyn.measure_workspace(SERVO_LIMITED, SAME).volume)
    with pytest.raises(kinsyn.InputError, match="expected tilt_torsion or roll_pitch_yaw, got both"):
        kinsyn.solve_poses(SERVO_LIMITED, HOME, SAME, roll_pitch_yaw=TURNS)


def test_the_other_platforms_answer_alike():
    rotobot = kinsyn.define_platform("rotobot", track_radius=500, rod_length=433, platform_radius=250)
    sliders = kinsyn.solve_rotobot(rotobot, rotobot.home, roll_pitch_yaw=TURNS).slider_angles
    assert sliders == pytest.approx(kinsyn.solve_rotobot(rotobot, rotobot.home, SAME).slider_angles)
    tripod = kinsyn.define_platform("3-RPS", base_radius=150, platform_radius=100, height=250)
    inputs = kinsyn.solve_zero_torsion(tripod, roll=TURNS[0], pitch=TURNS[1]).inputs
    normal = np.array([0, 0, 1.0])
    for _ in range(20):  # the pure tilt whose roll and pitch those are
        azimuth, tilt = np.arctan2(normal[1], normal[0]), np.arccos(normal[2])
        yaw = Rotation.from_euler("ZYZ", [azimuth, tilt, -azimuth]).as_euler("xyz", degrees=True)[2]
        normal = Rotation.from_euler("xyz", [*TURNS[:2], yaw], degrees=True).apply([0, 0, 1])
    assert inputs == pytest.approx(kinsyn.solve_zero_torsion(tripod, *np.degrees([azimuth, tilt])).inputs)


@pytest.mark.parametrize(("axis", "name"), list(enumerate(["roll", "pitch", "yaw"])))
def test_each_range_ends_where_that_turn_alone_goes_out_of_reach(axis, name):
    position = np.add(HOME, (3, -4, 1))  # off centre, so that no range is symmetric
    ends = getattr(kinsyn.measure_ranges(SERVO_LIMITED, position, stop_at_singularities=False), name)
    turns = np.multiply.outer(np.outer(ends, [0.9999, 1.0001]), np.eye(3)[axis])
    assert kinsyn.solve_poses(SERVO_LIMITED, position, roll_pitch_yaw=turns).reachable.tolist() == [[True, False]] * 2
    assert ends[0] < 0 < ends[1] != pytest.approx(-ends[0], rel=1e-3)
