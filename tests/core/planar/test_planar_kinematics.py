import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import freecad_kinsyn as kinsyn
import planar_oracle
from bonev_planar import RECOMPUTED
from freecad_kinsyn.core.families.planar.design import PlanarDesign
from freecad_kinsyn.core.families.planar.kinematics import actuated, check_reachable, inverse_kinematics
from freecad_kinsyn.core.families.planar.leg import CHAIN_NAMES, PlanarLeg
from freecad_kinsyn.core.families.planar.posed import link_frames, linkage, wrench_lines
from freecad_kinsyn.core.families.planar.presets import PLANAR_PRESETS, planar_preset
from freecad_kinsyn.core.families.planar.velocity import PlanarVelocities
from manipulators import FIGURES, IN_ROWS, TRIANGLE, alike, company, seeded, symmetric

SEEDS = st.integers(0, 10**6)


@pytest.mark.parametrize("chain", CHAIN_NAMES)
@settings(max_examples=8)
@given(SEEDS, st.sampled_from([1e-2, 1, 1e4]))
def test_every_leg_closes_in_every_working_mode(chain, seed, scale):
    design, pose = seeded(seed, company(chain, seed), scale=scale)
    for mode in design.modes:
        joints = inverse_kinematics(design.in_mode(mode), pose)
        assert joints.reachable
        for leg, sign, values in zip(design.legs, mode, joints.values, strict=True):
            position, angle = planar_oracle.pose_of(leg, values)
            assert abs(position - complex(*pose[:2])) < 1e-11 * design.size
            assert abs(np.exp(1j * angle) - np.exp(1j * pose[2])) < 1e-11
            own, _ = planar_oracle.stand(leg, position, angle, int(f"{sign}1"))
            assert values == pytest.approx(own, abs=1e-7, rel=1e-7)


@pytest.mark.parametrize("chain", CHAIN_NAMES)
@settings(max_examples=8)
@given(SEEDS)
def test_the_jacobians_match_finite_differences(chain, seed):
    design, pose = seeded(seed, company(chain, seed))
    state = PlanarVelocities.at(design, inverse_kinematics(design, pose).stances)
    ahead, behind = (actuated(design, inverse_kinematics(design, pose + h * np.eye(3)).values) for h in (1e-7, -1e-7))
    rates = (ahead - behind).T / 2e-7
    assert state.wrenches == pytest.approx(state.levers[:, None] * rates, abs=1e-5)
    lengths = [design.radius if leg.joints[leg.actuated] == "R" else 1 for leg in design.legs]
    spread = np.linalg.svd(rates * np.c_[lengths] / [1, 1, design.radius], compute_uv=False)
    assert state.conditioning == pytest.approx(spread[-1] / spread[0], abs=1e-5)


@settings(max_examples=40)
@given(SEEDS)
def test_the_posed_links_meet_at_every_joint(seed):
    design, pose = seeded(seed, limits=True)
    joints = inverse_kinematics(design, pose)
    frames = link_frames(design, pose, joints.values)
    for joint, value in zip(linkage(design, joints.values).joints, joints.values.ravel(), strict=True):
        (origin, axis), (other, _) = (
            (frames[link][0] + frames[link][1] * point, frames[link][1] * turn) for link, (point, turn) in joint[:2]
        )
        assert abs(other - origin - (value * axis if joint.travel else 0)) < 1e-11 * design.size
        assert not joint.travel or joint.travel[0] <= value <= joint.travel[1]


def test_a_wrench_line_runs_along_the_distal_link():
    design = planar_preset("[R]RR")
    joints = inverse_kinematics(design, np.array([10, -20, 0.3]))
    for leg, (start, stop) in zip(design.legs, wrench_lines(design, joints).values(), strict=True):
        _, (_, elbow, pin) = planar_oracle.stand(leg, 10 - 20j, 0.3, 1)
        assert np.imag((np.array([elbow, pin]) - start) / (stop - start)) == pytest.approx([0, 0], abs=1e-12)


@pytest.mark.parametrize("figure", FIGURES)
def test_bonevs_inputs_and_determinants(figure):
    design, (_, (x, y, *determinants), points) = FIGURES[figure], RECOMPUTED[figure]
    sign = -1 if "P" in design.legs[0].passive else 1  # he takes a force across a slide the other way
    for mode, expected in zip(("+++", "+-+"), determinants, strict=True):
        state = kinsyn.analyse_planar(design, (x, y, 0), mode)
        assert sign * np.linalg.det(state.platform_jacobian) == pytest.approx(expected, rel=1e-10)
        assert not state.type2
    for mode, rows in points.items():
        for x, y, *inputs in rows:
            found = kinsyn.solve_planar(design, (x, y, 0), mode).inputs
            assert (np.radians(found) if "[R]" in design.legs[0].chain else found) == pytest.approx(inputs, abs=1e-9)
            assert kinsyn.analyse_planar(design, (x, y, 0), mode).type2


def _remarks(design, pose):
    return PlanarVelocities.at(design, inverse_kinematics(design, np.array(pose, dtype=float)).stances).remarks()


def test_every_kind_of_singularity_is_told_apart():
    arms = FIGURES["2.11"]
    assert _remarks(arms, (0.5, 0.32, 0)) == []
    assert _remarks(arms, (-0.35, 0, 0)) == ["Type 1 in leg 1"]
    assert _remarks(arms, (*RECOMPUTED["2.11"][2]["+++"][0][:2], 0)) == ["Type 2"]
    end = kinsyn.find_loci(arms)["+++"].type2[0].points[0]
    assert [each[:6] for each in _remarks(arms, (*end, 0))] == ["Type 1", "Type 2"]
    # With its end pins on each other, a leg swings freely if both are passive, and idles its motor if one is not.
    struts = alike("R[P]R", *zip(*((leg.base, leg.platform) for leg in FIGURES["2.6"].legs), strict=True))
    assert _remarks(struts, (0, 0, 0)) == ["passive motion in leg 1"]
    assert "Type 1 in leg 1" in _remarks(FIGURES["2.6"], (0, 0, 0))
    assert _remarks(alike("R[P]R", *IN_ROWS), (20, 0, 0)) == ["Type 2", "passive motion in leg 1"]
    rails = replace(arms, legs=(PlanarLeg("P[R]P", (0, 0.3), (0, 0)), *arms.legs[1:]))
    assert _remarks(rails, (0.5, 0.3, 0)) == ["passive motion in leg 1"]


def test_batches_keep_their_shape_and_mark_what_is_out_of_reach():
    poses = np.zeros((4, 5, 3))
    poses[1, 2, 1] = 200
    solution, state = (solve(planar_preset("[R]RR"), poses) for solve in (kinsyn.solve_planar, kinsyn.analyse_planar))
    assert (solution.joints.shape, state.platform_jacobian.shape) == ((4, 5, 3, 3),) * 2
    assert np.argwhere(~solution.reachable).tolist() == np.argwhere(~state.reachable).tolist() == [[1, 2]]
    assert solution.legs_close[1, 2].tolist() == [False, True, True]
    assert np.isfinite(solution.inputs).all()


def test_a_pose_out_of_reach_names_the_leg_and_the_limit():
    design = planar_preset("R[P]R")
    with pytest.raises(
        kinsyn.UnreachableError, match=r"leg 1 needs 245\.153 mm at joint 2 \(its range is 60 mm to 240"
    ):
        check_reachable(design, inverse_kinematics(design, np.array([0, 100, 0.0])))


def test_a_range_may_span_half_a_turn():
    design = symmetric(
        "[R]RR", 170, 50, lengths=(110, 130), ranges=((math.radians(150), math.radians(200)), None, None)
    )
    solution = kinsyn.solve_planar(design, [(0, -50, 0), (0, 30, 0)])
    assert solution.inputs[0, 0] == pytest.approx(90 + math.degrees(math.acos((110**2 + 70**2 - 130**2) / 15400)))
    assert solution.inputs[1, 0] < 150
    assert not solution.reachable[1]


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: symmetric("[R]PP", 100, 50), "legs 1, 2 and 3 each have two passive slides"),
        (lambda: symmetric("[P]PP", 100, 50), "at least one R joint"),
        (lambda: symmetric("[P]PR", 100, 50, slide_angle=math.pi), "two parallel slides"),
        (lambda: symmetric("RRR", 100, 50, lengths=(1, 1)), "one actuated joint in brackets"),
        (lambda: symmetric("[R]RR", 100, 0, lengths=(90, 90)), "always pass through one point"),
        (lambda: alike("P[R]R", TRIANGLE, TRIANGLE[::-1], lengths=(90,)), "always parallel"),
        (lambda: PlanarDesign(FIGURES["2.4"].legs[:2] + FIGURES["2.4"].legs[:1]), "legs 1 and 3 always push along"),
    ],
)
def test_what_cannot_control_three_freedoms_is_refused_with_the_reason(make, reason):
    with pytest.raises(kinsyn.InputError, match=reason):
        make()


@pytest.mark.parametrize("name", PLANAR_PRESETS)
def test_each_preset_starts_well_conditioned(name):
    state = kinsyn.analyse_planar(planar_preset(name), (0, 0, 0))
    assert state.reachable
    assert state.conditioning > 0.6
