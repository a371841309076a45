import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.analysis.collisions import collisions_of, home_extent
from freecad_kinsyn.core.analysis.study import assess
from freecad_kinsyn.core.analysis.trajectory import play
from freecad_kinsyn.core.families.catalogue import FAMILIES, find_preset
from freecad_kinsyn.core.families.rus.layout import RusLayout
from freecad_kinsyn.core.model.colliders import Hardware
from freecad_kinsyn.core.model.family import Fittings
from freecad_kinsyn.core.model.poses import Motion
from freecad_kinsyn.core.model.rotations import quaternion_from_roll_pitch_yaw
from freecad_kinsyn.core.numerics.nearest import Slabs
from requirements import CAMERA_RIG, CLOSE_LINKS, CROSSED_RODS, HEXA, box, judged, poses, thick

STOUT = thick(RusLayout(125, 90, 45, 25, 80, 300, math.radians(-45)).design(), 24)


@pytest.mark.parametrize("design", [CAMERA_RIG, CLOSE_LINKS, HEXA, thick(find_preset("Moog").design, 90)])
@pytest.mark.parametrize("in_order", [False, True])
def test_the_least_gap_is_that_of_another_method_however_the_poses_are_ordered(design, in_order):
    shares = np.random.default_rng(1).uniform(-1, 1, (5000, 6))
    shares = np.linspace(shares[0], shares[1], 5000) if in_order else shares
    positions, rotations = poses(design, box(*[0.1 * design.size] * 3, tilt=15, torsion=(-25, 25)), shares)
    state = design.state(positions, rotations)
    closes, gaps = state.closes.all(axis=-1), collisions_of(design).margins(state)[0]
    assert gaps[closes] == pytest.approx(judged(design, positions, rotations)[2][closes], abs=1e-7)
    assert (collisions_of(design).collide(state) == (gaps <= 0)).all()


@settings(max_examples=30)
@given(st.integers(0, 10**6), st.sampled_from([1, 2, 3]))
def test_a_segments_distance_from_a_plate_is_the_least_of_its_points(seed, count):
    corners = np.array([[0.0, 0], [3, 0], [1, 2]])[:count]
    ends, slab = (
        np.random.default_rng(seed).uniform(-5, 6, (2, 3, 1)),
        Slabs(corners.T[..., None], np.array([0.5]), np.array([[0.0], [1]])),
    )
    share, nearest = slab.nearest_to_segments(ends)
    weights = np.random.default_rng(0).dirichlet(np.full(count, 0.15), 3000)
    points = np.linspace(ends[0, :, 0], ends[1, :, 0], 300)
    aside = np.linalg.norm(points[:, None, :2] - weights @ corners, axis=-1).min(axis=1) - 0.5
    sampled = np.hypot(np.maximum(aside, 0), points[:, 2] - points[:, 2].clip(0, 1)).min()
    assert sampled - 0.05 < np.linalg.norm(ends[0] + share * (ends[1] - ends[0]) - nearest) < sampled + 1e-4


@pytest.mark.parametrize("preset", [each for family in FAMILIES for each in family.presets], ids=lambda each: each.name)
def test_no_preset_collides_at_home(preset):
    assert collisions_of(preset.design, Hardware()).contacts(preset.design.home_state) == []


def test_rods_that_pass_through_each_other_are_named():
    contacts = collisions_of(CROSSED_RODS, Hardware()).contacts(CROSSED_RODS.home_state)
    contacts = [contact for contact in contacts if contact.cause.parts.count("rod") == 2]
    assert {contact.cause.parts for contact in contacts} == {"rod 1 and rod 2", "rod 3 and rod 4", "rod 5 and rod 6"}
    for contact in contacts:  # two mirror images cross on their plane of symmetry
        assert math.degrees(math.atan2(*contact.point[1::-1])) % 120 == pytest.approx(30, abs=1e-6)
    assert kinsyn.analyse_poses(thick(CROSSED_RODS, 4), CROSSED_RODS.home).clearance == pytest.approx(-4)
    assert kinsyn.analyse_poses(CROSSED_RODS, CROSSED_RODS.home).clearance == math.inf


def test_a_collision_ends_a_range_only_when_it_is_asked_to():
    plain, stopped = (kinsyn.measure_ranges(STOUT, stop_at_collisions=each) for each in (False, True))
    assert "collision" not in str(plain.limited_by)
    assert stopped.limited_by["+yaw"].startswith("collision of ")
    assert stopped.yaw[1] < plain.yaw[1]
    there = poses(STOUT, box(0, 0, 0, yaw=(stopped.yaw[1],) * 2), np.zeros((1, 6)))
    assert judged(STOUT, *there)[2] == pytest.approx(0, abs=1e-6)


def test_a_trajectory_names_a_collision_once_at_its_row():
    beyond = math.radians(kinsyn.measure_ranges(STOUT, stop_at_collisions=True).yaw[1] + 1)
    turns = quaternion_from_roll_pitch_yaw([(0, 0, yaw) for yaw in (0, beyond, 0)])
    motion = Motion(np.tile(STOUT.home, (3, 1)), turns)
    assert play(STOUT, motion).flags == {}
    (row, flag), *others = play(STOUT, motion, collisions_of(STOUT)).flags.items()
    assert (row, flag.startswith("collision of "), others) == (1, True, [])


def test_a_trajectory_names_a_collision_between_its_rows():
    turns = quaternion_from_roll_pitch_yaw([(0, 0, yaw) for yaw in (-0.3, 0.3)])
    design = thick(CROSSED_RODS, 1)  # its rods cross at a yaw of zero
    flags = play(design, Motion(np.tile(design.home, (2, 1)), turns), collisions_of(design)).flags
    assert list(flags) == [1]
    assert flags[1].endswith(" on the way")


def test_a_study_names_a_collision():
    layout = find_preset("Camera rig").definition
    row = assess(layout, {"joint_spacing": 5}, (0, 0, 0), 0, True, Fittings(hardware=Hardware()))
    assert (row.tilt, row.remark) == (0, "collision of rod 1 and rod 2 at home")
    assert assess(layout, {"joint_spacing": 5}, (0, 0, 0), 0, True).remark == ""


def test_larger_parts_leave_less_room():
    def least(**sizes):
        return collisions_of(CAMERA_RIG, Hardware(**sizes)).margins(CAMERA_RIG.home_state)[0]

    assert least(platform_margin=60, platform_thickness=5) <= least()
    assert least(platform_margin=400, platform_thickness=5, motor_diameter=700) < 0 < least()
    assert home_extent(CAMERA_RIG, Hardware(platform_margin=200))[0] == pytest.approx(2 * (90 + 200), rel=1e-3)
