import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import freecad_kinsyn as kinsyn
from four_bars import KINDS, inputs_of, planar, seeded_four_bar
from freecad_kinsyn.core.families.four_bar.centres import centrodes
from freecad_kinsyn.core.families.four_bar.circuits import own_circuits
from freecad_kinsyn.core.families.four_bar.mobility import Mobility, end_mobilities, mobility_map
from freecad_kinsyn.core.families.four_bar.sketched import from_lines
from freecad_kinsyn.core.families.four_bar.sweep import joint_slides
from freecad_kinsyn.core.families.four_bar.types import four_bar_preset

SEEDS = st.integers(0, 10**6)


def _complex(rows):
    return rows[..., 0] + 1j * rows[..., 1]


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=12)
@given(SEEDS, st.sampled_from([1e-2, 1, 1e4]))
def test_the_loop_closes_and_every_relation_holds(kind, seed, scale):
    design = seeded_four_bar(kind, seed, scale)
    sweep = kinsyn.sweep_four_bar(design, inputs_of(design))
    assert sweep.reachable.all()
    slides = joint_slides(design)
    values = np.array(
        [each.value if slide else np.radians(each.value) for each, slide in zip(sweep.joints, slides, strict=True)]
    )
    if design.loop:
        for column in values.T:
            closed = np.linalg.multi_dot(
                [row.transform(each) for row, each in zip(design.loop.rows, column, strict=True)]
            )
            assert np.abs((closed - np.eye(4)) / [1, 1, 1, design.size]).max() < 1e-10
    else:
        assert np.linalg.norm(sweep.pins[1].value - sweep.pins[0].value, axis=1) == pytest.approx(
            design.coupler, rel=1e-11
        )
    variables = [each if slide else np.tan(each / 2) for each, slide in zip(values, slides, strict=True)]
    relations = kinsyn.describe_four_bar(design).relations
    assert len(relations) == math.comb(len(slides), 2)
    for (first, second), factors in relations.items():
        terms = np.array(
            [
                factors[i, j] * variables[first - 1] ** i * variables[second - 1] ** j
                for i, j in product(range(3), repeat=2)
            ]
        )
        assert np.all(np.abs(terms.sum(axis=0)) < 1e-9 * np.abs(terms).max(axis=0))


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=8)
@given(SEEDS)
def test_rates_match_finite_differences_and_lie_within_their_extremes(kind, seed):
    design, step = seeded_four_bar(kind, seed), 1e-6
    inputs = inputs_of(design, 200)
    speed = np.ptp(inputs) / 3
    sweeps = [kinsyn.sweep_four_bar(design, inputs + speed * t + t * t / 2, speed + t, 1) for t in (-step, 0, step)]
    for read in (lambda s: s.output, lambda s: s.joints[1], lambda s: s.joints[-1], lambda s: s.point()):
        before, now, after = map(read, sweeps)
        for order in (0, 1):
            change = (after[order] - before[order] + 180) % 360 - 180
            assert change / (2 * step) == pytest.approx(now[order + 1], abs=1e-5 * (1 + np.abs(now[order + 1]).max()))
    steady, report = kinsyn.sweep_four_bar(design, inputs, -speed), kinsyn.describe_four_bar(design, -speed)
    sampled = {"output velocity": steady.output.velocity, "joint 2 acceleration": steady.joints[1].acceleration}
    sampled |= {"point speed": np.linalg.norm(steady.point().velocity, axis=1)}
    sampled |= {"transmission angle": steady.transmission_angle} if kind != "Bennett" else {}
    for name, values in sampled.items():
        (_, low), (_, high), _ = report.extremes[name]
        assert low - 1e-7 * (1 + abs(low)) <= values.min() <= values.max() <= high + 1e-7 * (1 + abs(high))
    for at, value in report.extremes["output velocity"].stationary:
        there = kinsyn.sweep_four_bar(design, at, -speed).output
        assert (there.velocity, there.acceleration / (1 + abs(value)) ** 2) == pytest.approx((value, 0), abs=1e-5)
    assert steady.mechanical_advantage * steady.output.velocity * (
        1 if design.slides[1] else math.pi / 180
    ) == pytest.approx(-speed * (1 if design.slides[0] else math.pi / 180))


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=12)
@given(SEEDS)
def test_the_input_stops_exactly_at_its_limits(kind, seed):
    report = kinsyn.describe_four_bar(design := seeded_four_bar(kind, seed))
    for limits in report.input_ranges:
        nudged = np.add.outer([0, 1e-8, -1e-8], limits) * 1.0
        assert kinsyn.sweep_four_bar(design, nudged).reachable.tolist() == [[True, True], [True, False], [False, True]]
    inputs = np.linspace(-20, 20, 999) if design.slides[0] else np.linspace(-180, 180, 999)
    inside = [(inputs - low) % (np.inf if design.slides[0] else 360) <= high - low for low, high in report.input_ranges]
    assert np.array_equal(
        kinsyn.sweep_four_bar(design, inputs).reachable, np.any(inside, axis=0) if inside else inputs < 999
    )


@settings(max_examples=40)
@given(SEEDS)
def test_a_planar_4r_against_its_triangles(seed):
    design = seeded_four_bar("planar-4R", seed)
    sweep, lengths = (
        kinsyn.sweep_four_bar(design, inputs_of(design)),
        sorted([design.ground, design.input, design.coupler, design.output]),
    )
    first, second = (_complex(each.value) for each in sweep.pins)
    assert np.all(design.branch * np.imag((second - first) / (design.ground - first)) > 0)
    cosines = (design.coupler**2 + design.output**2 - np.abs(first - design.ground) ** 2) / (
        2 * design.coupler * design.output
    )
    assert sweep.transmission_angle == pytest.approx(np.degrees(np.arccos(cosines)))
    assert kinsyn.describe_four_bar(design).grashof == (lengths[0] + lengths[3] < lengths[1] + lengths[2])
    pole = _complex(sweep.instant_centres["Ground", "Coupler"])  # where the two side links' lines meet
    assert (
        np.abs(
            [np.sin(np.angle(pole / first)), np.sin(np.angle((pole - design.ground) / (second - design.ground)))]
        ).max()
        < 1e-8
    )
    ratio = _complex(sweep.instant_centres["Input", "Output"])
    assert (ratio - design.ground) / ratio == pytest.approx(sweep.mechanical_advantage)


def test_toggles_and_the_time_ratio_of_a_crank_rocker_and_a_shaper():
    report = kinsyn.describe_four_bar(planar(160, 45, 150, 110))
    stretched, folded = (math.degrees(math.acos((160**2 + r**2 - 110**2) / (320 * r))) for r in (195, 105))
    assert report.toggles == pytest.approx([stretched, 180 + folded], abs=1e-10)
    assert report.time_ratio == pytest.approx((180 + folded - stretched) / (180 - folded + stretched))
    half = math.degrees(math.acos(50 / 120))
    assert kinsyn.describe_four_bar(four_bar_preset("Crank-shaper")).time_ratio == pytest.approx((180 - half) / half)


@pytest.mark.parametrize("kind", ["planar-4R", "spherical-4R"])
@settings(max_examples=40)
@given(SEEDS)
def test_the_mobility_map_agrees_with_each_linkage_on_it(kind, seed):
    design = seeded_four_bar(kind, seed)
    own = (design.coupler, design.output) if design.PLANAR else (design.coupler_arc, design.output_arc)
    assert [list(Mobility)[place] for place in mobility_map(design, *np.array(own))] == list(end_mobilities(design))


@settings(max_examples=25)
@given(SEEDS)
def test_the_traced_curve_is_on_the_sextic_and_its_double_points_are_singular(seed):
    curve = kinsyn.find_coupler_curve(seeded_four_bar("planar-4R", seed))
    value = np.polynomial.polynomial.polyval2d
    slopes = [np.polynomial.polynomial.polyder(curve.sextic, axis=axis) for axis in (0, 1)]
    x, y, _ = np.vstack(curve.circuits).T
    assert np.all(np.abs(value(x, y, curve.sextic)) < 3e-7 * np.hypot(*(value(x, y, each) for each in slopes)) + 1e-11)
    assert len(curve.double_points) in (1, 3)
    for x, y, kind in curve.double_points:
        scale = value(abs(x), abs(y), np.abs(curve.sextic))
        assert max(abs(value(x, y, each)) for each in (curve.sextic, *slopes)) < 1e-8 * scale
        (a, b), (_, c) = (
            [value(x, y, np.polynomial.polynomial.polyder(each, axis=k)) for k in (0, 1)] for each in slopes
        )
        assert kind == ("crunode" if b * b > a * c else "acnode")


def test_a_point_on_the_moving_centrode_traces_a_cusp():
    design = four_bar_preset("Crank-rocker")
    _, (line, *_) = centrodes(own_circuits(design, 1.0)[0])
    point = line[len(line) // 2]
    assert "cusp" in [each.kind for each in kinsyn.find_coupler_curve(design, (point.real, point.imag)).double_points]


def test_a_trammel_draws_an_ellipse_by_rolling_one_circle_in_another():
    design = four_bar_preset("Trammel")
    ((x, y, _),) = (each.T for each in kinsyn.find_coupler_curve(design).circuits)
    assert (x / 60) ** 2 + (y / 160) ** 2 == pytest.approx(1, abs=1e-6)
    (fixed,), (moving,) = centrodes(own_circuits(design, 0.0)[0])
    assert (np.abs(fixed), np.abs(moving - 50)) == (pytest.approx(100), pytest.approx(50))


def test_a_universal_joint_has_the_textbook_ratio():
    (_, low), (_, high), _ = kinsyn.describe_four_bar(four_bar_preset("Universal joint")).extremes["output velocity"]
    assert (-high, -low) == pytest.approx((math.cos(math.pi / 6), 1 / math.cos(math.pi / 6)))


@pytest.mark.parametrize("name", ["Hoeken", "Chebyshev", "Watt"])
def test_the_straight_line_presets_draw_nearly_straight_lines(name):
    design = four_bar_preset(name)
    points = kinsyn.sweep_four_bar(design, math.degrees(design.home) + np.linspace(-10, 10, 21)).point().value
    along, across, _ = np.linalg.svd(points - points.mean(axis=0), compute_uv=False)
    assert across < along / 150


@pytest.mark.parametrize("count", [3, 7, 100, 20_000])
def test_a_branch_holds_all_the_way_round_at_any_step(count):
    first, second = (
        _complex(each.value)
        for each in kinsyn.sweep_four_bar(planar(1, 0.5, 1.2, 0.8), np.linspace(0, 720, count)).pins
    )
    assert np.all(np.imag((second - first) / (1 - first)) > 0)


def test_a_parallelogram_reports_its_folds_and_can_be_followed_through_them():
    design, inputs = planar(3, 1, 3, 1), np.array([-360, -180, -90, -1e-9, 0, 1e-9, 90, 180, 180 + 1e-7, 270, 360, 540])
    assert kinsyn.describe_four_bar(design).folds == pytest.approx([0, 180])
    assert kinsyn.sweep_four_bar(design, 270).coupler.value != pytest.approx(0)
    sweep = kinsyn.sweep_four_bar(replace(design, through_folds=True), inputs, 1)
    assert np.array([*sweep.coupler, sweep.output.velocity - 1]) == pytest.approx(0, abs=1e-11)


@pytest.mark.parametrize(
    "design",
    [
        planar(1, 1, 2, 2),  # a kite, whose input pin passes over the output's pivot
        planar(1, 1, 1, 1),
        planar(5, 1, 2, 4),
        planar(4, 3, 2, 3),
        planar(0.3, 0.1 + 0.2, 0.7, 0.7),
        kinsyn.define_four_bar("slider-crank", crank=1, coupler=1),
        kinsyn.define_four_bar("slider-crank", crank=1, coupler=1, driver="slider"),
        kinsyn.define_four_bar("slider-crank", crank=1, coupler=1.5, offset=0.5),
        kinsyn.define_four_bar("inverted-slider-crank", crank=1, ground=1),
        kinsyn.define_four_bar("spherical-4R", ground_arc=60, input_arc=20, coupler_arc=60, output_arc=20),
    ],
)
@pytest.mark.parametrize("branch", [1, -1])
def test_every_kind_of_fold_is_passed_smoothly(design, branch):
    report = kinsyn.describe_four_bar(design := replace(design, through_folds=True, branch=branch))
    assert report.classification.startswith("change-point")
    for fold in report.folds:
        sweep = kinsyn.sweep_four_bar(design, fold + np.array([-1e-6, -1e-12, 0, 1e-12, 1e-6]), 1)
        assert sweep.reachable.all()
        assert all(np.ptp(each, axis=0).max() < 1e-4 for each in sweep.point((1, 1)))


@pytest.mark.parametrize("turns", [-10, -1, 4, 10])
def test_a_rocker_has_its_fold_however_many_turns_away_its_input_is_given(turns):
    near, far = (kinsyn.describe_four_bar(planar(100, 80, 50, 70), at=10 + 360 * each) for each in (0, turns))
    assert (near.folds, far.folds) == ([0], pytest.approx([360 * turns]))
    assert np.array(far.toggles) - 360 * turns == pytest.approx(near.toggles)


def test_a_slider_in_line_with_the_pivot_runs():
    report = kinsyn.describe_four_bar(kinsyn.define_four_bar("slider-crank", crank=1, coupler=2.2))
    assert (report.output_range, report.time_ratio) == (pytest.approx((1.2, 3.2), abs=1e-13), pytest.approx(1))


def test_a_coupler_point_at_any_angle_and_no_memory_of_an_input_out_of_reach():
    design = planar(3, 1, 3, 1.5, coupler_point=(1.4 * math.cos(-0.37), 1.4 * math.sin(-0.37)))
    assert kinsyn.sweep_four_bar(design, math.degrees(0.31)).point().value == pytest.approx(
        [2.3512, 0.2476, 0], abs=5e-5
    )
    sweep = kinsyn.sweep_four_bar(planar(250, 120, 70, 120), [10, 180, 10], 1)
    assert sweep.reachable.tolist() == [True, False, True]
    assert np.isfinite(sweep.point()).all()
    assert sweep.output.value[0] == sweep.output.value[2]


def test_a_sweep_takes_any_shape_and_refuses_rates_that_do_not_fit():
    design = four_bar_preset("Crank-rocker")
    assert kinsyn.sweep_four_bar(design, np.zeros((2, 3)), [1, 2, 3]).point().velocity.shape == (2, 3, 3)
    with pytest.raises(kinsyn.InputError, match="one for each input"):
        kinsyn.sweep_four_bar(design, [1, 2], [1, 2, 3])
    with pytest.raises(kinsyn.InputError, match="applies only with a speed"):
        kinsyn.sweep_four_bar(design, [1, 2], acceleration=5)


def test_rates_have_no_bound_at_a_limit():
    (_, low), (_, high), _ = kinsyn.describe_four_bar(four_bar_preset("Watt")).extremes["output velocity"]
    assert (low, high) == (-math.inf, math.inf)


@pytest.mark.parametrize(
    ("kind", "keys", "message"),
    [
        (
            "planar-4R",
            {"ground": 9, "input": 2, "coupler": 3, "output": 4},
            "ground: expected less than the other three",
        ),
        ("planar-4R", {"ground": 9, "input": 2, "coupler": 3}, "missing key 'output'"),
        ("planar-4R", {"ground": 9, "input": 0, "coupler": 8, "output": 4}, "input: expected a positive length"),
        (
            "slider-crank",
            {"crank": 1, "coupler": 2, "offset": -4},
            "offset: expected less than the crank and the coupler",
        ),
        ("slider-crank", {"crank": 1, "coupler": 2, "driver": "slide"}, "did you mean 'slider'"),
        ("trammel", {"coupler": 2, "slide_angle": 180}, "slides that cross"),
        ("trammel", {"coupler": 2, "coupler_point": (1, 2, 3)}, "in the linkage's plane"),
        (
            "spherical-4R",
            {"ground_arc": 10, "input_arc": 170, "coupler_arc": 170, "output_arc": 170},
            "too short to close",
        ),
        (
            "Bennett",
            {"input": 1, "ground": 2, "input_twist": 30, "ground_twist": 60},
            "Bennett's condition needs 1.73205081",
        ),
        ("Bennett", {"input": 1, "input_twist": 30, "ground_twist": 30}, "equal twists"),
        ("RSSR", {"ground": 9, "input": 1, "coupler": 1, "output": 1}, "cannot be assembled"),
        ("RSSR", {"ground": 0, "input": 1, "coupler": 1, "output": 1, "coupler_point": (0, 1)}, "free to spin"),
        ("4R", {}, "unknown type"),
    ],
)
def test_what_cannot_be_is_refused_with_the_reason(kind, keys, message):
    with pytest.raises(kinsyn.InputError, match=message):
        kinsyn.define_four_bar(kind, **keys)


def test_four_lines_in_any_order_and_direction():
    corners = 5 + 2j + np.exp(1j) * np.array([0, 160, 150 - 100j, 20 - 40j])
    lines = [corners[[0, 1]], corners[[2, 3]], corners[[0, 3]], corners[[2, 1]]]
    design, (origin, axis) = from_lines(list(map(tuple, lines)), 7 + 9j)
    sweep = kinsyn.sweep_four_bar(design, math.degrees(design.home))
    assert [origin + axis * _complex(each.value) for each in (*sweep.pins, sweep.point())] == pytest.approx(
        [*corners[:1:-1], 7 + 9j]
    )
    with pytest.raises(kinsyn.InputError, match="expected two lines to end at"):
        from_lines([*map(tuple, lines[:3]), (0j, 1j)])


@settings(max_examples=30)
@given(st.lists(st.floats(-179, 179), min_size=3, max_size=3).filter(lambda angles: abs(angles[1]) > 1))
def test_the_open_chain_goes_there_and_back(angles):
    x, y, angle = pose = kinsyn.pose_open_chain((3, 2, 1), angles)
    turns = np.radians(np.cumsum(angles))
    assert (x, y, math.sin(math.radians(angle))) == pytest.approx(
        (np.cos(turns) @ (3, 2, 1), np.sin(turns) @ (3, 2, 1), math.sin(turns[2]))
    )
    own, other = (kinsyn.solve_open_chain((3, 2, 1), pose, sign * (1 if angles[1] < 0 else -1)) for sign in (1, -1))
    assert own.angles == pytest.approx(angles, abs=1e-8)
    assert kinsyn.pose_open_chain((3, 2, 1), other.angles)[:2] == pytest.approx(pose[:2])
    assert not kinsyn.solve_open_chain((3, 2, 1), (7, 0, 0)).reachable
