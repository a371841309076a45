from collections import Counter

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

import burmester
import freecad_kinsyn as kinsyn
import planted
import walker
from freecad_kinsyn.core.families.four_bar.types import four_bar_preset
from freecad_kinsyn.core.synthesis.examples import POSE_EXAMPLES

POSES = np.array([[0, 0, 0], [40, 30, 10], [90, 40, 25], [130, 20, 50], [150, -10, 70]], dtype=float)


def _stretch(dyad, poses):
    pins = poses[:, :2] @ [1, 1j] + np.exp(1j * np.radians(poses[:, 2])) * complex(*dyad.moving[:2])
    return np.abs(np.abs(pins - complex(*dyad.fixed[:2])) - dyad.length).max()


def test_defects_agree_with_a_walk_round_the_circuit():
    seen = Counter()
    for seed, kind in ((0, "RR"), (2, "RR"), (5, "RR"), (1, "PR"), (4, "PR"), (3, "RP"), (6, "RP")):
        rows, _ = planted.poses(np.random.default_rng(seed), "planar", kind, spread=0.7)
        for each in (c for c in kinsyn.synthesize(rows).candidates if c.size < 8):
            own = each.defects[0].kind if each.defects else ""
            assert own == walker.verdict(each.dyads, rows * [1, 1, np.pi / 180]), (seed, each.description)
            assert each.position_error < 1e-7
            seen[own] += 1
    assert min(seen[kind] for kind in ("circuit", "branch", "order")) >= 2


@pytest.mark.parametrize("count", [5, 40])
@pytest.mark.parametrize("preset", ["Crank-rocker", "Drag link", "Offset slider-crank", "Crank-shaper"])
def test_a_linkage_is_found_again_from_its_own_poses(preset, count):
    design, inputs = four_bar_preset(preset), np.linspace(20, 250, count)
    rows = planted.coupler_poses(design, inputs)
    (same,) = (
        each
        for each in kinsyn.synthesize(rows).candidates
        if each.design.TYPE == design.TYPE and np.abs(np.diff(each.inputs)) == pytest.approx(np.diff(inputs))
        if each.design.size == pytest.approx(design.size)
    )
    angles = kinsyn.sweep_four_bar(design, np.linspace(20, 250, 2301)).transmission_angle
    assert (same.defects, same.transmission) == ((), pytest.approx(np.minimum(angles, 180 - angles).min(), abs=1e-3))
    reached = same.frame.apply(kinsyn.sweep_four_bar(same.design, same.inputs).point().value)
    assert reached[:, :2] == pytest.approx(rows[:, :2], abs=1e-7)


def test_defects_give_their_reasons_and_rank_last():
    design = four_bar_preset("Crank-rocker")
    rows, other = (planted.coupler_poses(each, [20, 80, 140, 200, 260]) for each in (design, design.assembled(-1)))

    def reason(poses):
        own = (each for each in kinsyn.synthesize(poses).candidates if each.design.size == pytest.approx(160))
        return next(each.defects[0] for each in own if each.dyads[0].length == pytest.approx(45))

    assert reason(rows[[0, 2, 1, 3, 4]]) == ("order", "it meets the poses in the order 1, 3, 2, 4, 5")
    assert reason([*rows[:3], *other[3:]]) == ("circuit", "it must be taken apart to go from pose 1 to poses 4 and 5")
    ranks = [
        {"": 0, "order": 1, "branch": 2, "circuit": 3}["".join(d.kind for d in c.defects)]
        for c in kinsyn.synthesize(rows).candidates
    ]
    assert ranks == sorted(ranks) != sorted(ranks, reverse=True)


_WITH_TIES = {
    "either input": POSE_EXAMPLES["Five planar poses"][1:],
    "a sifted family": [(0, 0, 0), (40, 30, 60), (90, -40, 25), (30, 20, -50)],
    "mirror images": [(-26, 46, -39), (-61, 56, -14), (0, 0, 0), (61, 56, 14), (26, 46, 39)],
    "exact fits": planted.coupler_poses(four_bar_preset("Drag link"), np.linspace(20, 250, 8)),
    "spherical": planted.poses(np.random.default_rng(0), "spherical", "RR")[0],
    "spatial": burmester.SEVEN_POSES,
}


@pytest.mark.parametrize("rows", _WITH_TIES.values(), ids=_WITH_TIES)
def test_ranks_and_numbers_of_dyads_do_not_hang_on_the_last_digits(rows):
    """Documents store both, and another processor rounds differently."""

    def listed(seed):
        found = kinsyn.synthesize(rows * (1 + 1e-14 * np.random.default_rng(seed).normal(size=np.shape(rows))))
        pivots = np.array([each.fixed + each.moving for each in found.dyads])
        return pivots, [list(map(found.dyads.index, each.dyads)) for each in found.candidates]

    (pivots, ranking), *others = map(listed, range(5))
    assert len(ranking) > 1
    for other_pivots, other_ranking in others:
        assert other_pivots == pytest.approx(pivots, rel=1e-5, abs=1e-5)
        assert other_ranking == ranking


def test_of_two_linkages_that_tie_the_one_driven_by_the_earlier_dyad_is_first():
    found = kinsyn.synthesize(POSE_EXAMPLES["Five planar poses"])
    first, second = found.candidates[-2:]
    assert (first.dyads, first.transmission, second.transmission) == (second.dyads[::-1], 0, 0)
    assert found.dyads.index(first.dyads[0]) < found.dyads.index(second.dyads[0])


def test_thakkars_spherical_four_bar():
    found = kinsyn.synthesize(burmester.ORIENTATIONS, combine=[1, 2])
    best, other = found.candidates
    arcs = np.degrees([getattr(best.design, f"{key}_arc") for key in ("input", "coupler", "output", "ground")])
    assert arcs == pytest.approx([30, 60, 75, 90], abs=0.2)
    assert (best.defects, other.defects[0].kind, best.angle_error < 0.02) == ((), "branch", True)
    assert np.abs(np.diff(best.inputs)) == pytest.approx([180 / 11] * 11, abs=0.05)


@pytest.mark.parametrize("count", [3, 4])
def test_a_family_is_exact_and_has_slides_and_good_linkages(count):
    found = kinsyn.synthesize(POSES[:count])
    assert (found.is_family, {each.type for each in found.dyads}) == (True, {"RR", "PR", "RP"})
    assert max(_stretch(each, POSES[:count]) for each in found.dyads if each.type == "RR") < 1e-8
    assert max(each.error for each in found.dyads) < 1e-8
    assert (found.candidates[0].defects, found.candidates[0].transmission > 45) == ((), True)


def test_burmester_curves_hold_the_pivots_with_four_places_on_a_circle():
    centres, circles = (np.vstack(lines)[:, :2] @ [1, 1j] for lines in kinsyn.synthesize(POSES[:4]).curves)
    places, turns = (POSES[:4, :2] @ [1, 1j])[:, None], np.exp(1j * np.radians(POSES[:4, 2:]))
    for a, b, c, d in (places + turns * circles, (centres - places) / turns):
        assert np.median(np.abs(np.sin(np.angle((a - c) * (b - d) / (a - d) / (b - c))))) < 1e-6
    for dyad in kinsyn.synthesize(POSES).dyads:
        assert np.abs(centres - complex(*dyad.fixed[:2])).min() < 4
    nearest = kinsyn.synthesize(POSES[:4], first=kinsyn.hold_pivot("Near", [(50, -80)])).sides[0][0]
    assert 0 <= np.abs(centres - (50 - 80j)).min() - abs(complex(*nearest.fixed[:2]) - (50 - 80j)) < 0.5


@pytest.mark.parametrize("pivot", ["Fixed", "Moving"])
@pytest.mark.parametrize("count", [3, 4, 5])
def test_held_pivots_are_where_they_are_held(count, pivot):
    def held(how, *points):
        dyads = kinsyn.synthesize(POSES[:count], first=kinsyn.hold_pivot(how, points, pivot)).sides[0]
        assert [_stretch(each, POSES[:count]) for each in dyads] == pytest.approx([e.error for e in dyads], abs=1e-8)
        return np.array([getattr(each, pivot.lower())[:2] for each in dyads]), max(each.error for each in dyads)

    places, error = held("Point", (50, -80))
    assert (places, error < 1e-8) == (pytest.approx(np.array([[50, -80]])), count == 3)
    places, error = held("Line", (0, -60), (100, -80))
    assert (places @ [0.2, 1], error < 1e-8) == (pytest.approx(-60), count < 5)
    places, error = held("Region", (-50, 0), (300, 0), (-50, -350))
    assert ((places @ [1, -1] < 300).all(), (places * [1, -1] > [-50, 0]).all(), error < 1e-8) == (True,) * 3


def test_holds_that_cannot_be_met_say_so():
    found = kinsyn.synthesize(POSES[:4], second=kinsyn.hold_pivot("Region", [(0, 900), (1, 900), (0, 901)]))
    with pytest.raises(kinsyn.NoAnswerError, match="where pivot 2 is held"):
        found.candidate(1)
    with pytest.raises(kinsyn.InputError, match="two different points"):
        kinsyn.hold_pivot("Line", [(0, 0), (0, 0)])
    with pytest.raises(kinsyn.InputError, match="only with planar poses"):
        kinsyn.synthesize(burmester.SEVEN_POSES, first=kinsyn.hold_pivot("Point", [(0, 0)]))


def _integrated(design, length):
    """Return states along the platform's motion, from its twist alone."""
    fixed, moving, _ = (np.array(each) for each in zip(*design.legs, strict=True))

    def rate(_, state):
        arms = Rotation.from_quat(state[3:]).apply(moving)
        rods = state[:3] + arms - fixed
        wrenches = np.hstack([rods, np.cross(arms, rods)])
        twist = np.array([(-1) ** k * np.linalg.det(np.delete(wrenches, k, axis=1)) for k in range(6)])
        (v, w), q = (twist / np.linalg.norm(twist)).reshape(2, 3), state[3:]
        return [*v, *(q[3] * w + np.cross(w, q[:3])) / 2, -w @ q[:3] / 2]

    return solve_ivp(rate, (0, length), design.poses[0], "DOP853", np.arange(0, length, 0.01), rtol=1e-8, atol=1e-9).y.T


def test_5ss_circuits_agree_with_an_integrated_twist():
    found = kinsyn.synthesize(burmester.SEVEN_POSES, combine=range(1, 8))
    assert len(found.candidates) == 21
    for candidate, connected in ((found.candidates[0], True), (found.candidates[-1], False)):
        states, poses = _integrated(candidate.design, 110), np.array(candidate.design.poses)
        gaps = np.linalg.norm(states[:, None, :3] - poses[:, :3], axis=2)
        gaps += np.sqrt(np.abs(1 - np.abs(states[:, 3:] @ poses[:, 3:].T)))
        assert gaps[100:, 0].min() < 0.02  # it came all the way round
        assert (gaps.min(axis=0) < 0.02).tolist() == (candidate.design.circuit.stations >= 0).tolist()
        assert all(each.kind != "circuit" for each in candidate.defects) == connected


def test_a_5ss_moves_through_its_poses_with_its_rods_at_their_lengths():
    header, *rows = POSE_EXAMPLES["Seven spatial poses"]
    best = kinsyn.synthesize([header, *rows]).candidate(1)
    assert (best.defects, np.all(np.diff(best.inputs) > 0), best.transmission > 30) == ((), True, True)
    circuit = best.design.circuit
    met = circuit.poses(np.array([circuit.place_of(number) for number in range(1, 8)]))
    assert np.array([pose.position for pose in met]) == pytest.approx(np.array(rows)[:, :3], abs=1e-8)
    for pose in circuit.poses(np.linspace(0, 1, 57)):
        for rod in best.design.legs:
            assert np.linalg.norm(pose.apply(rod.moving) - rod.fixed) == pytest.approx(rod.length, rel=1e-10)
    shuffled = kinsyn.synthesize([header, *np.array(rows)[[0, 2, 1, 3, 4, 5, 6]].tolist()], combine=range(1, 6))
    assert shuffled.candidates[0].defects[-1] == ("order", "it meets the poses in the order 1, 3, 2, 4, 5, 6, 7")
    with pytest.raises(kinsyn.InputError, match="at most 12 dyads"):
        kinsyn.synthesize(burmester.SEVEN_POSES, combine=range(1, 21)).candidate(1)
