import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import coupler_paths
from coupler_paths import STANDARD, driven, misses, planted, size
from freecad_kinsyn import CancelledError, InputError, NoAnswerError
from freecad_kinsyn.api.linkages import sweep_linkage
from freecad_kinsyn.api.paths import synthesize_path
from freecad_kinsyn.api.tables import read_table
from freecad_kinsyn.core.synthesis.paths.constraints import Constraints
from freecad_kinsyn.core.synthesis.paths.loops import CURVATURE, UNKNOWNS, Loops
from freecad_kinsyn.core.synthesis.paths.path import POINTS, Path
from freecad_kinsyn.core.synthesis.paths.search import find_generators
from freecad_kinsyn.core.synthesis.paths.starts import spread
from freecad_kinsyn.files.tables import as_table

ELLIPSE, LOOP, ARC = (STANDARD[name].rows for name in ("ellipse10", "loop18", "arc6"))
SEEDS = st.integers(0, 10**6)


def assert_sound(found, rows, least_transmission=0.5, full_turn=True):
    """Drive a design in small steps, and hold all that is said of it against what it does."""
    assert misses(found, rows) == pytest.approx(found.distances, abs=1e-8 * size(rows))
    assert found.error == pytest.approx((found.distances**2).sum())
    steps = np.diff(found.inputs)
    if rows.shape[1] == 3:
        assert steps == pytest.approx(np.diff(rows[:, 2]))
    else:
        assert (steps * steps.sum() > 0).all()
        assert abs(steps.sum()) < 360
    angles = driven(found.design, np.linspace(0, 360 if full_turn else found.inputs[-1], 7201))[1]
    assert least_transmission <= found.transmission <= angles.min() + 1e-6
    assert found.transmission == pytest.approx(angles.min(), abs=0.1)


def joints(found):
    return {name: complex(*place) for name, place in found.design.joints.items()}


def test_the_derivatives_are_those_of_the_closed_loop():
    path = Path(ELLIPSE @ [1, 1j] / 20)
    loops = spread(path, Constraints(least_transmission=0.5), 40)
    nudges = 1e-6 * np.eye(UNKNOWNS)
    ahead, behind = (Loops(loops.unknowns[:, None] + way, loops.turns[:, None]).traced() for way in (nudges, -nudges))
    expected = (ahead - behind) / 2e-6
    expected[loops.slides[:, 0], CURVATURE] = 0
    assert 0 < loops.slides.sum() < 40
    assert np.abs(loops.close()[1]) == pytest.approx(1)
    assert np.allclose(loops.traced_with_rates()[1], expected, rtol=1e-4, atol=1e-5)


@pytest.mark.parametrize("name", STANDARD)
def test_the_standard_problems_reach_their_best_known_errors(name):
    problem = STANDARD[name]
    within_bounds = next(
        each for each in synthesize_path(problem.rows, **problem.keywords) if problem.admits(each.design)
    )
    for best in (within_bounds, synthesize_path(problem.rows)[0]):
        assert_sound(best, problem.rows)
        assert best.error <= problem.error * (1 if name == "line6" else 1.01)


def test_the_arc_beats_the_published_error_at_thirty_degrees():
    best = synthesize_path(ARC, least_transmission=30, **STANDARD["arc6"].keywords)[0]
    assert_sound(best, ARC, 30)
    assert (STANDARD["arc6"].admits(best.design), best.error < 5.52) == (True, True)


@pytest.mark.parametrize("planting", [{"timed": True}, {"spacing": "curve"}, {"spacing": "random", "whole": False}])
def test_planted_curves_are_recovered(planting):
    tables = [planted(seed, **planting) for seed in range(500, 506)]
    assert sum(misses(synthesize_path(rows)[0], rows).max() < 1e-3 * size(rows) for rows in tables) >= 5


@settings(max_examples=14)
@given(SEEDS, st.booleans(), st.booleans(), st.sampled_from([0.5, 30, 55]))
def test_every_result_is_sound_however_poor_the_fit(seed, timed, full_turn, least):
    rows = planted(seed, timed=timed, whole=full_turn, count=9)
    rows[:, :2] += np.random.default_rng(seed).normal(0, 0.05 * size(rows), (9, 2))
    found = synthesize_path(rows, least_transmission=least, full_turn=full_turn)
    for each in found:
        assert_sound(each, rows, least, full_turn)
    for each in found[:2]:
        swept = sweep_linkage(each.design, each.inputs).joints[each.design.tracers[0]].value
        assert np.linalg.norm(swept - rows[:, :2], axis=1) == pytest.approx(each.distances, abs=1e-7 * size(rows))


def test_results_are_ranked_different_and_repeatable():
    found = synthesize_path(LOOP, "four-bar")
    errors, places = (
        [each.error for each in found],
        np.array([[joints(each)[name] for name in "OAB"] for each in found]),
    )
    assert len(found) > 3
    assert errors == pytest.approx(sorted(errors), rel=1e-4)
    assert np.abs(places[:, None] - places).max(axis=2)[np.triu_indices(len(found), 1)].min() > 0.04 * size(LOOP)
    assert [each.design for each in synthesize_path(LOOP, "four-bar")] == [each.design for each in found]


def test_place_and_size_do_not_matter():
    best, moved = synthesize_path(LOOP)[0], synthesize_path(LOOP * [1e4, 1e4, 1] + [3e5, -2e5, 77])[0]
    assert moved.distances == pytest.approx(1e4 * best.distances, rel=1e-2)


def test_a_straight_stroke_is_made_by_a_slider_crank():
    angles = np.radians(np.arange(0, 360, 30))
    rows = np.column_stack([20 * np.cos(angles) + np.sqrt(70**2 - (20 * np.sin(angles) - 9) ** 2), 0 * angles])
    rows = np.column_stack([rows, np.degrees(angles)])
    best = synthesize_path(rows)[0]
    assert_sound(best, rows)
    assert best.type == "slider-crank"
    assert best.lengths == pytest.approx({"crank": 20, "coupler": 70, "arm": 70, "offset": 9}, abs=1e-4)


@pytest.mark.parametrize("kind", ["four-bar", "slider-crank"])
def test_types_and_lengths_are_kept(kind):
    for each in synthesize_path(ELLIPSE, kind, lengths=(9, 30), longest_arm=12):
        at = joints(each)
        links = [abs(at[a] - at[b]) for a, b in ("OA", "AB", "BQ", "QO") if {a, b} <= set(at)]
        assert (each.type, len(links)) == (kind, 4 if kind == "four-bar" else 2)
        assert (min(links) >= 9, max(links) <= 30, abs(at["P"] - at["A"]) <= 12) == (True, True, True)


def test_pivots_keep_to_a_concave_region_and_a_segment():
    notched = [(-10, -10), (30, -10), (30, 30), (25, 30), (25, -5), (-5, -5), (-5, 30), (-10, 30)]
    for each in synthesize_path(ELLIPSE, crank_pivot=notched, rocker_pivot=[(50, -40), (50, 40)]):
        crank, rocker = joints(each)["O"], joints(each)["Q"]
        assert max(abs(crank.real - 10), abs(crank.imag - 10)) < 20.0001
        assert abs(crank.real - 10) > 14.9999 or crank.imag < -4.9999
        assert (abs(rocker.real - 50) < 1e-4, abs(rocker.imag) < 40.0001) == (True, True)


def test_a_pivot_is_held_at_a_corner_of_its_region():
    best = synthesize_path(LOOP, crank_pivot=[(2, 2), (3, 2), (3, 3), (2, 3)], lengths=(0, 3))[0]
    assert min(best.design.joints["O"]) == pytest.approx(2, abs=1e-5)


def test_the_first_angle_is_kept_with_a_free_timing():
    for each in synthesize_path(ELLIPSE, first_angle=40):
        at = joints(each)
        assert np.angle((at["A"] - at["O"]) / (at["Q"] - at["O"]), deg=True) == pytest.approx(40)


def test_a_crank_that_need_not_turn_fully_follows_a_rocking_linkage():
    angles = np.linspace(30, 100, 12)
    pins = 40 * np.exp(1j * np.radians(angles))
    points = pins + (0.5 + 0.8j) * (coupler_paths.far_pin(pins, 50, 45, 35, 1) - pins)
    rows = np.column_stack([points.real, points.imag, angles])
    rocking, turning = (synthesize_path(rows, full_turn=each)[0] for each in (False, True))
    assert_sound(rocking, rows, full_turn=False)
    assert (rocking.full_turn, turning.full_turn, rocking.error < turning.error / 100) == (False, True, True)


def test_a_closed_path_is_followed_back_to_its_start():
    best = synthesize_path(ELLIPSE[:-1], closed=True, full_turn=False)[0]
    curve = driven(best.design, np.arange(360))[0]
    assert np.hypot(curve.real / 10 - 1, (curve.imag - 10) / 8) == pytest.approx(1, abs=0.01)
    assert best.stray == pytest.approx(10 * (1 - math.cos(math.radians(20))), rel=0.05)


def test_a_long_noisy_path_is_fitted_at_all_its_points():
    rows = planted(2, "curve", count=600)
    noise = 1e-3 * size(rows)
    rows += np.random.default_rng(0).normal(0, noise, rows.shape)
    best = synthesize_path(rows)[0]
    assert_sound(best, rows)
    assert math.sqrt(best.error / 600) < 1.1 * noise


@pytest.mark.parametrize("whole", [True, False])
def test_a_six_bar_draws_a_figure_of_eight_clearly_better(whole):
    angles = np.linspace(0, math.tau if whole else 5, 17)
    rows = np.column_stack([50 * np.sin(angles), 25 * np.sin(2 * angles)])
    square = [(-150, -150), (150, -150), (150, 150), (-150, 150)]
    found = synthesize_path(rows, six_bars=True, least_transmission=30, full_turn=whole, rocker_pivot=square)
    six_bars = [each for each in found if each.type == "six-bar"]
    assert found[0].type == "six-bar"
    assert six_bars[-1].error < found[len(six_bars)].error / 4
    for each in six_bars:
        inputs = np.append(each.inputs, np.linspace(0, 360 if whole else each.inputs[-1], 3601))
        at = {name: place.value @ [1, 1j] for name, place in sweep_linkage(each.design, inputs).joints.items()}
        angles = np.angle([(at[a] - at[b]) / (at[c] - at[b]) for a, b, c in ("ABQ", "CDR")])
        assert np.abs(at["P"][:17] - rows @ [1, 1j]) == pytest.approx(each.distances, abs=1e-6)
        least = np.degrees(np.arcsin(np.abs(np.sin(angles)).min()))
        assert 30 <= each.transmission <= least + 1e-6 < each.transmission + 0.1
        assert np.abs([each.design.joints["Q"], each.design.joints["R"]]).max() < 150.001


def test_no_six_bar_is_offered_where_four_links_do():
    assert "six-bar" not in {each.type for each in synthesize_path(planted(1), six_bars=True)}


def test_inputs_may_wrap_round_and_fall():
    rows = LOOP[::-1].copy()
    rows[:, 2] = (rows[:, 2] + 100) % 360
    best = synthesize_path(rows)[0]
    assert best.inputs == pytest.approx(-20 * np.arange(18))
    assert best.error == pytest.approx(STANDARD["loop18"].error, rel=0.01)


@pytest.mark.parametrize(
    ("keywords", "cure"),
    [
        ({"least_transmission": 80, "lengths": (8, 12)}, "relax the lengths or the least transmission angle$"),
        (
            {"least_transmission": 20, "crank_pivot": [(900, 0)]},
            r"10 times the path's size\) or the region of the crank",
        ),
    ],
)
def test_the_constraints_that_reject_everything_are_named(keywords, cure):
    with pytest.raises(NoAnswerError, match=cure):
        synthesize_path(LOOP * [20, 20, 1], **keywords)


def test_it_can_be_cancelled():
    def poll():
        raise CancelledError("stopped")

    with pytest.raises(CancelledError):
        find_generators(Path.of(as_table(LOOP, POINTS)), Constraints(), poll)


@pytest.mark.parametrize(
    ("rows", "keywords", "message"),
    [
        (ARC[:2], {}, "expected 3 to 5000 points, got 2"),
        (np.ones((5001, 2)), {}, "expected 3 to 5000 points, got 5001"),
        (np.ones((4, 2)), {}, "expected points that span"),
        ([(0, 0, 5), (1, 0, 5), (2, 1, 5)], {}, "expected inputs that change"),
        ([(0, 0, 0), (1, 0, 20), (2, 1, 10), (3, 3, 40)], {}, "row 3, column input: expected inputs that only rise"),
        ([(0, 0, 4), (1, 0, 4), (2, 1, 5)], {"columns": "x,y,z"}, "row 3, column z: expected a path at one height"),
        (ARC, {"columns": "x,y,theta"}, "'theta' could be the missing input"),
        (ARC, {"type": "fourbar"}, "did you mean 'four-bar'"),
        (ARC, {"least_transmission": 90}, "less than 90°"),
        (ARC, {"lengths": (5, 2)}, "lengths: expected a shortest"),
        (ARC, {"crank_pivot": (1, 2)}, "crank_pivot: a point: expected 2 numbers"),
        (ARC, {"crank_pivot": []}, "crank_pivot: expected 1 to 200 points"),
        (ARC, {"type": "slider-crank", "rocker_pivot": [(0, 0)]}, "only to a four-bar"),
    ],
)
def test_bad_input_is_refused_with_its_cause(rows, keywords, message):
    with pytest.raises(InputError, match=message):
        synthesize_path(rows, **keywords)


@pytest.mark.parametrize(("header", "warning"), [("x,y,input", "if they are radians"), ("x,y,time", "timing is free")])
def test_a_doubtful_timing_gets_a_warning(header, warning):
    assert warning in read_table(ARC * [1, 1, math.radians(1)], "points", columns=header).reading.warnings[0]
