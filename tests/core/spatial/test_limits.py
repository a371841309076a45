import math
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import freecad_kinsyn as kinsyn
import oracle
from freecad_kinsyn.core.families.catalogue import find_preset
from freecad_kinsyn.core.model.limits import Cause, Cone, Limit
from machines import BONEV_CONES, SERVO, SERVO_LIMITED, limited, with_legs


@settings(max_examples=25)
@given(st.integers(0, 10_000))
def test_limits_are_those_that_the_design_file_defines(seed):
    design, random = limited(seed).design, np.random.default_rng(seed)
    points = design.home_position + random.normal(size=(500, 3)) * 0.1 * design.size
    angles = random.uniform((-3, 0, -0.3), (3, 0.3, 0.3), (500, 3))
    expected = oracle.reachable(design, points, np.array([oracle.rotation(*each) for each in angles]))
    assert np.array_equal(kinsyn.solve_poses(design, points, np.degrees(angles)).reachable, expected)


def test_a_leg_past_its_limit_still_closes_and_is_named():
    design, raised = with_legs(SERVO, motor_range=(-0.2, 0.2)), np.add(SERVO.home, (0, 0, 5))
    solution = kinsyn.solve_poses(design, raised)
    assert (solution.legs_close.all(), solution.reachable) == (True, False)
    past = solution.motor_angles[0] - math.degrees(0.2)
    with pytest.raises(kinsyn.UnreachableError, match=f"leg 1 is {past:.3g} degrees past its motor high limit, leg 2"):
        design.state(raised, np.eye(3)).check_reachable()


def test_angles_are_reported_inside_a_range_that_spans_half_a_turn():
    design = with_legs(SERVO, motor_range=np.radians([300, 420]).tolist())
    solution = kinsyn.solve_poses(design, SERVO.home)
    assert (solution.motor_angles, solution.reachable) == (pytest.approx(360), True)


def test_a_whole_turn_and_a_cone_of_180_degrees_forbid_nothing():
    design = with_legs(SERVO, motor_range=(0, 2 * math.pi), crank_joint_cone=Cone((1, 0, 0), math.pi))
    assert kinsyn.measure_workspace(design, z_min=0).volume == pytest.approx(99587.2, rel=2e-4)


@pytest.mark.parametrize("preset", ["Desktop servo", "Hexa"])
def test_a_layouts_joints_swing_equally_far_every_way_from_home(preset):
    layout = find_preset(preset).definition
    design = replace(
        layout, motor_travel=2, motor_middle=0.25, crank_joint_swing=0.5, platform_joint_swing=0.3
    ).design()
    margins = kinsyn.analyse_poses(design, design.home).margins
    expected = {"motor low": 0.75, "motor high": 1.25, "crank joint": 0.5, "platform joint": 0.3}
    assert margins == {
        f"leg {n} {k}": pytest.approx(math.degrees(v), abs=1e-5) for n in range(1, 7) for k, v in expected.items()
    }


def test_every_cause_is_read_back_from_its_name():
    causes = [Cause(leg, limit) for leg in (0, 3) for limit in Limit]
    assert [Cause.named(str(cause)) for cause in causes] == causes


@pytest.mark.parametrize(("design", "shapes"), [(BONEV_CONES, [(300_000,)] * 2), (SERVO_LIMITED, [(600, 1), (600,)])])
def test_a_batch_is_solved_in_blocks(design, shapes):
    positions, angles = (np.zeros((*shape, 3)) for shape in shapes)
    tracemalloc.start()
    solution = kinsyn.solve_poses(design, positions, angles)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.5 * sum(array.nbytes for array in solution)
