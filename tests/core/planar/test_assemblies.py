import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import freecad_kinsyn as kinsyn
import planar_oracle
from freecad_kinsyn.core.families.planar.kinematics import actuated, inverse_kinematics
from freecad_kinsyn.core.families.planar.leg import CHAIN_NAMES
from freecad_kinsyn.core.families.planar.presets import planar_preset
from freecad_kinsyn.core.model.planar_assemblies import eliminant
from freecad_kinsyn.core.model.planar_constraints import image_points
from manipulators import FIGURES, HAYES, IN_ROWS, TRIANGLE, alike, company, seeded, symmetric

SEEDS = st.integers(0, 10**6)


def _gaps(design, assemblies, pose):
    steps = np.array([each.pose for each in assemblies]) - pose
    return np.hypot(*steps.T[:2]) / design.size + np.abs(np.sin(np.radians(steps[:, 2]) / 2))


def _around(design, pose, mode=None):
    return kinsyn.find_assemblies(design, kinsyn.solve_planar(design, pose, mode).inputs)


def test_hayess_example():
    """Hayes (1995), equations 35 to 37 and tables 1 and 2. The longer figures are recomputed by exact elimination."""
    constraints = [leg.constraint(1, math.radians(each)) for leg, each in zip(HAYES.legs, (90, 90, -90), strict=True)]
    terms = [0, 0, 1, 0, 1, 2, 2, 3], [0, 2, 2, 3, 3, 2, 3, 3]
    quadrics = [(each.quadric() * (2 - np.eye(4)))[terms] for each in constraints]
    published = [[1, 0, 0, 0, 0, -4, 0, -4], [1, -11, 0, 0, -5, 24, 0, 0], [1, -11, -9, 1, -5, 44.25, 17, 0.25]]
    assert np.array(quadrics) == pytest.approx(np.array(published), abs=1e-12)

    halves = np.linspace(-2, 2, 15)
    sextic = np.polyfit(halves, eliminant(constraints, 2 * np.arctan(halves)) * (1 + halves**2) ** 3, 6)
    assert 1182681 * sextic / sextic[0] == pytest.approx([1182681, 716040, -162533, 196112, 5147, 2312, -1319])

    poses = np.array([each.pose for each in kinsyn.find_assemblies(HAYES, (90, 90, -90))])
    recomputed = [
        [2.81295730919828, 2.84381278860405, -86.3822429723151],
        [2.37791092960687, 3.21644829133878, 18.3266652613091],
    ]
    assert poses == pytest.approx(np.array(recomputed), abs=1e-10)
    images = image_points(poses * [1, 1, math.pi / 180])
    published = [[-2.742268, 0.071634, -0.938771], [-1.416436, 1.448375, 0.161308]]
    assert images[:, :3] / images[:, 3:] == pytest.approx(np.array(published), abs=1e-6)


@pytest.mark.parametrize("chain", CHAIN_NAMES)
@settings(max_examples=12)
@given(SEEDS, st.sampled_from([1e-2, 1, 1e4]))
def test_forward_kinematics_return_the_pose_that_inverse_kinematics_started_from(chain, seed, scale):
    design, pose = seeded(seed, company(chain, seed), limits=seed % 3 == 0, scale=scale)
    found = _around(design, pose := pose * [1, 1, 180 / math.pi])
    (own,) = np.flatnonzero(_gaps(design, found, pose) < 1e-8)
    assert (found[own].working_mode, found[own].within_limits) == (design.mode, True)
    for each in found:
        assert actuated(design, each.joints) == pytest.approx(actuated(design, found[own].joints), abs=1e-6 * scale)
        for leg, values in zip(design.legs, each.joints, strict=True):
            position, _ = planar_oracle.pose_of(
                leg, np.where([c == "R" for c in leg.joints], np.radians(values), values)
            )
            assert position == pytest.approx(complex(*each.pose[:2]), abs=1e-8 * design.size, rel=1e-8)


@settings(max_examples=30)
@given(SEEDS)
def test_newtons_method_from_many_starts_finds_no_other_assembly(seed):
    design, pose = seeded(seed)
    inputs = actuated(design, inverse_kinematics(design, pose).values)
    found = _around(design, pose * [1, 1, 180 / math.pi])

    def gaps(passive):
        """Walk the three legs with their six passive joints, and compare where they put the platform."""
        ends = [
            planar_oracle.pose_of(leg, np.insert(passive[2 * k : 2 * k + 2], leg.actuated, inputs[k], axis=0))
            for k, leg in enumerate(design.legs)
        ]
        shifts = [(end[0] - ends[0][0], np.angle(np.exp(1j * (end[1] - ends[0][1])))) for end in ends[1:]]
        return np.array([part for shift, turn in shifts for part in (shift.real, shift.imag, turn)]), ends[0]

    passive = np.random.default_rng(seed).uniform(-3, 3, (6, 150))
    for _ in range(30):
        slopes = np.array([(gaps(passive + step[:, None])[0] - gaps(passive)[0]) / 1e-7 for step in 1e-7 * np.eye(6)])
        passive -= np.clip(np.linalg.pinv(slopes.T) @ gaps(passive)[0].T[..., None], -1, 1)[..., 0].T
    misses, (positions, angles) = gaps(passive)
    solved = np.column_stack([positions.real, positions.imag, np.degrees(angles)])[np.abs(misses).max(axis=0) < 1e-12]
    assert len(solved)
    assert max(_gaps(design, found, each).min() for each in solved) < 1e-7


def test_six_assemblies():
    """The 3-RPR that the literature on changing assembly modes uses, after Innocenti and Parenti-Castelli."""
    apex = 20.84 * np.exp(1j * math.acos((17.04**2 + 20.84**2 - 16.54**2) / (2 * 17.04 * 20.84)))
    design = alike("R[P]R", [(0, 0), (15.91, 0), (0, 10)], [(0, 0), (17.04, 0), (apex.real, apex.imag)])
    found = kinsyn.find_assemblies(design, (14.98, 15.38, 12))
    assert len({round(each.pose[2]) for each in found}) == 6
    inputs = kinsyn.solve_planar(design, [each.pose for each in found]).inputs
    assert inputs == pytest.approx(np.tile([14.98, 15.38, 12], (6, 1)), abs=1e-11)


@pytest.mark.parametrize("figure", ["2.4", "2.7", "2.11", "2.15"])
def test_a_half_turn_is_an_angle_like_any_other(figure):
    design = FIGURES[figure]
    outline = np.vstack([each.points for each in kinsyn.find_loci(design, 180)["+++"].outline])
    poses = np.column_stack([np.random.default_rng(0).uniform(outline.min(0), outline.max(0), (99, 2)), [180] * 99])
    pose = poses[kinsyn.solve_planar(design, poses).reachable][0]
    found = _around(design, pose)
    assert found[-1].pose[2] == 180
    assert _gaps(design, found, pose).min() < 1e-11


@pytest.mark.parametrize("figure", ["2.4", "2.6", "2.11", "2.15"])
def test_a_repeated_root_is_found_once_and_precisely(figure):
    design = FIGURES[figure]
    points = kinsyn.find_loci(design, 20)["+--"].type2[0].points
    for point in points[[len(points) // 4, len(points) // 2]]:
        gaps = np.sort(_gaps(design, _around(design, (*point, 20), "+--"), (*point, 20)))
        assert gaps[0] < 1e-9
        assert np.all(gaps[1:] > 1e-4)


def test_two_assemblies_can_share_an_angle():
    found = _around(alike("R[P]R", *IN_ROWS), (70, 90, 0))
    assert [np.round(each.pose, 9).tolist() for each in found if abs(each.pose[2]) < 1e-9] == [
        [70, -90, 0],
        [70, 90, 0],
    ]


def test_a_strut_of_no_length():
    design = alike("R[P]R", TRIANGLE, [(0, 0), (20, 0), (10, 30)])
    assert _gaps(design, _around(design, (0, 0, 25)), (0, 0, 25)).min() < 1e-9


def test_a_leg_with_its_end_pins_together_lies_as_its_motor_says():
    inputs = [33, *kinsyn.solve_planar(FIGURES["2.10"], (0, 0, 10)).inputs[1:]]
    found = kinsyn.find_assemblies(FIGURES["2.10"], inputs)
    assert found[_gaps(FIGURES["2.10"], found, (0, 0, 10)).argmin()].joints[0, 0] == pytest.approx(33)


@pytest.mark.parametrize(
    ("design", "pose", "motion"),
    [
        (alike("R[P]R", TRIANGLE, TRIANGLE), (30, 40, 0), "move along a circle at 0°"),
        (alike("[R]RR", TRIANGLE, TRIANGLE, lengths=(60, 90)), (30, 70, 0), "move along a circle at 0°"),
        (symmetric("[R]PR", 100, 50), (0, 50, 0), "turn through a finite angle"),  # Cardanic
        (symmetric("[R]RR", 100, 50, lengths=(100, 50)).in_mode("+++"), None, "turn through a finite angle"),
    ],
)
def test_a_self_motion_is_reported_as_one(design, pose, motion):
    inputs = (90, 90, 90) if pose is None else kinsyn.solve_planar(design, pose).inputs  # all elbows at the centre
    with pytest.raises(kinsyn.SelfMotionError, match=motion):
        kinsyn.find_assemblies(design, inputs)


@pytest.mark.parametrize("angle", [1, 0.1, 0.01, 0.001])
def test_close_by_a_self_motion_there_are_ordinary_assemblies(angle):
    design = alike("R[P]R", TRIANGLE, TRIANGLE)
    assert _gaps(design, _around(design, (30, 40, angle)), (30, 40, angle)).min() < 1e-8


def test_inputs_that_cannot_be_met_and_assemblies_past_a_limit():
    assert kinsyn.find_assemblies(planar_preset("R[P]R"), (60, 60, 900)) == []
    assert {each.within_limits for each in kinsyn.find_assemblies(planar_preset("R[P]R"), (200, 200, 241))} == {False}
