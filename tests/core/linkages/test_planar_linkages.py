"""General planar linkages: published positions, an independent continuation, locks, change points and rates."""

import cmath
import math
import time

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.linkage.design import MOST_LINKS
from freecad_kinsyn.core.families.linkage.presets import LINKAGE_PRESETS
from linkages import DRIVES, KINDS, Oracle, Seeded, four_bar, pair

# The double butterfly is that of PMKS+'s test fixtures, times ten.
BUTTERFLY = kinsyn.define_linkage(
    joints={"A": [0, 0], "B": [61.7, 0], "C": [-2.1, 19.4], "D": [14, 4.8], "E": [26.9, 33.7]}
    | {"F": [58.4, 31.7], "G": [53.7, 18.2], "H": [36.3, 10.3], "I": [46.7, -10.9], "J": [41.3, 20.5]},
    links={"ground": ["A", "B"]} | {name: list(name) for name in ("ACD", "CE", "EFG", "BFJ", "DHI", "GH", "IJ")},
    inputs=[{"link": "ACD"}],
    tracers=["G"],
    name="Double butterfly",
)
DESIGNS = LINKAGE_PRESETS | {BUTTERFLY.name: BUTTERFLY}

# The tracer at 90, 180 and 270 degrees, on which two independent solvers agree to 1e-5 mm.
TRACED = {
    "Jansen leg": [[-7.68907, -90.38935], [-33.72973, -73.5171], [-70.67056, -89.64284]],
    "Watt I": [[-6.8029, 136.36148], [-39.15049, 76.65241], [109.43941, 99.73277]],
    "Stephenson II": [[-91.92723, 30.38129], [-57.10782, -6.83659], [-14.71054, 43.62338]],
    "Double butterfly": [[33.90637, 6.21586], [27.22707, -2.42046], [32.13786, 11.41961]],
    "Whitworth quick return": [[185.40496, 0], [258.029, 0], [185.40496, 0]],
}
BY_ELBOW = [{"link": "coupler", "relative_to": "crank"}]  # no dyad solves a four-bar that is driven so


def define(keys):
    return kinsyn.define_linkage(**keys)


def traced(design, inputs):
    return kinsyn.sweep_linkage(design, inputs).joints[design.tracers[0]].value


def stretch(design, sweep):
    """Return by how much any two points of a link change their distance."""
    return max(
        np.abs(
            np.linalg.norm(sweep.joints[a].value - sweep.joints[b].value, axis=-1)
            - math.dist(design.joints[a], design.joints[b])
        ).max()
        for joints in design.links.values()
        for a in joints
        for b in joints
    )


def triple_parallelogram(third_pivot, third_length=1.0, **keys):
    pivots, arm = np.array([0, 100, third_pivot]) * cmath.exp(0.3j), cmath.rect(37.3, 1.3)
    points = [*pivots, *(pivots + arm * np.array([1, 1, third_length]))]
    return {
        "joints": {name: np.round(pair(point), 6) for name, point in zip("OQRABC", points, strict=True)},
        "links": {
            "ground": list("OQR"),
            "crank": list("OA"),
            "second": list("QB"),
            "third": list("RC"),
            "coupler": list("ABC"),
        },
        "inputs": [{"link": "crank"}],
    } | keys


@pytest.mark.parametrize("name", TRACED)
def test_reference_positions_in_one_step_or_a_thousand(name):
    design = DESIGNS[name]
    np.testing.assert_allclose(traced(design, 270), TRACED[name][2], rtol=0, atol=1e-5)
    many = traced(design, np.linspace(-720, 270, 1101))
    np.testing.assert_allclose(many[[900, 1000, 1100]], TRACED[name], rtol=0, atol=1e-5)
    np.testing.assert_allclose(many[[100, 200, 300]], TRACED[name], rtol=0, atol=1e-5)


def test_groups_are_the_smallest_and_in_solving_order():
    report = kinsyn.describe_linkage(DESIGNS["Jansen leg"])
    assert report.groups == [("upper_rod", "hip"), ("lower_rod", "front_bar"), ("back_bar", "foot")]
    assert (report.by_dyads, report.turns_fully, report.travel, report.folds) == (True, True, (0, 360), ())
    report = kinsyn.describe_linkage(define(Seeded(0, ["crank", "crank"], ["triad", "RRR", "triad"]).keys))
    assert ([len(links) for links in report.groups], report.by_dyads, report.travel) == ([4, 2, 4], False, None)


def test_peaucellier_draws_its_line_from_lock_to_lock():
    report = kinsyn.describe_linkage(design := DESIGNS["Peaucellier"])
    limit = 2 * math.degrees(math.acos((100 - 50) / 80))
    assert report.travel == pytest.approx((-limit, limit), abs=1e-5)
    assert report.locks == (("upper_arm", "AP"),) * 2
    np.testing.assert_allclose(traced(design, np.linspace(*report.travel, 500))[:, 0], (100**2 - 50**2) / 80, atol=1e-7)


def test_whitworth_has_its_stroke_and_time_ratio():
    ram = traced(DESIGNS["Whitworth quick return"], np.arange(0, 360, 0.01))[:, 0]
    share = abs(ram.argmax() - ram.argmin()) / len(ram)
    assert np.ptp(ram) == pytest.approx(150)
    assert max(share, 1 - share) / min(share, 1 - share) == pytest.approx(2.7352, abs=1e-3)


def test_a_scotch_yoke_is_harmonic():
    angles = np.arange(0, 360, 7)
    yoke = kinsyn.sweep_linkage(DESIGNS["Scotch yoke"], angles, math.degrees(3)).joints["Y"]
    pin = (30 + 40j) * np.exp(1j * np.radians(angles))
    np.testing.assert_allclose([each[:, 0] for each in yoke], [120 + pin.real, -3 * pin.imag, -9 * pin.real], atol=1e-9)


def test_a_cylinder_s_input_is_its_length():
    design, (base, arm) = DESIGNS["Boom with a cylinder"], (math.hypot(100, 300), math.hypot(500, 100))
    assert kinsyn.describe_linkage(design).travel == pytest.approx((arm - base, arm + base))
    sweep = kinsyn.sweep_linkage(design, [300, 800, -300])
    assert sweep.reachable.tolist() == [True, True, False]
    np.testing.assert_allclose(np.linalg.norm(sweep.joints["A"].value - [100, -300], axis=1), [300, 800, np.nan])


def test_a_cylinder_locks_when_it_has_no_length_left():
    design = kinsyn.define_linkage(
        "Boom with a cylinder", joints={"O": (0, 0), "C": (50, 0), "A": (30, 40), "T": (90, 120)}
    )
    assert kinsyn.describe_linkage(design).travel == pytest.approx((0, 100), abs=1e-5)


def test_several_inputs_go_through_their_rows_in_order():
    design = kinsyn.define_linkage("Five-bar")
    np.testing.assert_allclose(traced(design, [30, -30]), [19, 132.62178], atol=1e-5)
    # At (90, -90) the elbows are 178 mm apart: rods of 90 mm span that, and shorter ones do not.
    shorter = kinsyn.define_linkage("Five-bar", joints=design.joints | {"P": (19, 150)})
    assert kinsyn.sweep_linkage(design, [170, -170]).reachable
    assert not kinsyn.sweep_linkage(shorter, [170, -170]).reachable
    assert kinsyn.sweep_linkage(shorter, [[-20, 0], [0, 0], [0, 0], [170, -170], [0, 0]]).reachable.tolist() == [
        1,
        1,
        1,
        0,
        0,
    ]


@settings(max_examples=12)
@given(st.integers(0, 10**6), st.lists(st.sampled_from(KINDS), min_size=1, max_size=2))
def test_seeded_linkages_agree_with_small_steps(seed, kinds):
    agrees_with_small_steps(Seeded(seed, ["crank"], kinds).keys)


@pytest.mark.parametrize(("drive", "kind"), [*zip(DRIVES, KINDS, strict=False), ("crank", "triad")])
def test_every_input_and_group_agrees_with_small_steps(drive, kind):
    agrees_with_small_steps(Seeded(1, [drive], [kind]).keys)


def agrees_with_small_steps(keys):
    design, oracle = define(keys), Oracle(keys)
    start, (_, high) = oracle.inputs[0], kinsyn.describe_linkage(design).travel
    inputs = start + min(0.8 * (high - start), 45) * np.array([0.5, 1])
    sweep = kinsyn.sweep_linkage(design, inputs)
    assert stretch(design, sweep) < 1e-8
    for row, value in enumerate(inputs):
        for joint, place in oracle.go_to(value).items():
            np.testing.assert_allclose(sweep.joints[joint].value[row], place, rtol=1e-7, atol=1e-6)


def test_two_inputs_and_a_triad_agree_with_small_steps():
    keys, rows = Seeded(4, ["crank", "slider"], ["triad"]).keys, [[3, -2], [-2, -3], [-4, 2]]
    sweep, oracle = kinsyn.sweep_linkage(define(keys), rows), Oracle(keys)
    for row, values in enumerate(rows):
        for joint, place in oracle.go_to(values).items():
            np.testing.assert_allclose(sweep.joints[joint].value[row], place, atol=1e-6)


@pytest.mark.parametrize("name", DESIGNS)
def test_rates_are_the_derivatives_of_positions(name):
    design, times = DESIGNS[name], np.array([-1e-3, 0, 1e-3])[:, None]
    count = len(design.inputs)
    start, speed, acceleration = 600 if "Boom" in name else 25, np.array([40, -15])[:count], np.array([-9, 70])[:count]
    given = (start + speed * times + acceleration * times**2 / 2, speed + acceleration * times, acceleration)
    sweep = kinsyn.sweep_linkage(design, *map(np.squeeze, given))
    moving = sweep.point(list(design.links)[-1], (7, -3))
    for (before, now, after), velocity, rate in (*sweep.joints.values(), *sweep.links.values(), moving):
        np.testing.assert_allclose(velocity[1], (after - before) / 2e-3, rtol=1e-5, atol=1e-4)
        np.testing.assert_allclose(rate[1], (after - 2 * now + before) / 1e-6, rtol=1e-4, atol=1e-3)


@pytest.mark.parametrize("excess", [1e-3, 1e-6])
def test_it_stops_at_a_narrow_gap_between_two_steps(excess):
    design = define(four_bar(4 + excess, 1, 3, 2, 61.3))
    limit = math.degrees(math.acos(((4 + excess) ** 2 + 1 - 25) / (2 * (4 + excess))))
    assert kinsyn.describe_linkage(design).travel == pytest.approx((-limit - 61.3, limit - 61.3), abs=1e-3)
    sweep = kinsyn.sweep_linkage(design, [150, 90, -200, -270])
    assert sweep.reachable.tolist() == [False, True, True, False]
    assert np.isnan(sweep.joints["B"].value).all(axis=1).tolist() == [True, False, False, True]
    assert kinsyn.describe_linkage(define(four_bar(4 - excess, 1, 3, 2, 61.3))).turns_fully


def test_newton_s_method_stops_at_a_narrow_gap_too():
    keys = four_bar(3, 1, 4 + 1e-6, 2, 61, inputs=BY_ELBOW)
    report = kinsyn.describe_linkage(define(keys))
    gap = 2 * (180 - math.degrees(math.acos(((4 + 1e-6) ** 2 + 1 - 25) / (2 * (4 + 1e-6)))))
    assert not report.by_dyads
    assert np.ptp(report.travel) == pytest.approx(360 - gap, abs=1e-3)


def test_the_ends_of_the_travel_are_reached_even_if_it_is_drawn_next_to_one():
    travel = kinsyn.describe_linkage(design := define(Seeded(144, ["crank"], ["RRP", "RRR", "triad"]).keys)).travel
    assert -0.01 < travel[0] < 0
    assert kinsyn.sweep_linkage(design, travel).reachable.all()


def test_a_lock_itself_is_reached_but_has_no_rates():
    sweep = kinsyn.sweep_linkage(define(four_bar(4, 3, 2.5, 2.5, 60)), [30, 30.00001], 1)
    assert sweep.reachable.tolist() == [True, False]
    np.testing.assert_allclose(sweep.joints["B"].value[0], [2, 1.5], atol=1e-6)
    assert np.isnan(sweep.joints["B"].velocity).all()
    with pytest.raises(kinsyn.UnreachableError, match="locks at 30°, at a dead point of links 'coupler' and 'output'"):
        sweep.check_reachable()


@pytest.mark.parametrize("through_folds", [False, True])
@pytest.mark.parametrize(
    ("lengths", "folds"),
    [
        ((3, 1, 3, 1), (120, 300)),
        ((4, 1, 3, 2), (120,)),
        ((1, 1, 3, 3), (300,)),
        ((1, 1, 1, 1), (120, 300)),
        ((3, 1, 1, 3), (120, 300)),
        ((1, 0.5, 1.2, 0.8), ()),
    ],
)
def test_change_points_are_passed_as_a_four_bar_passes_them(lengths, folds, through_folds):
    design, angles = define(four_bar(*lengths, 60, through_folds=through_folds)), np.arange(-720, 720, 1.25)
    bar = kinsyn.define_four_bar(
        "planar-4R",
        **dict(zip(("ground", "input", "coupler", "output"), lengths, strict=True)),
        through_folds=through_folds,
    )
    elbows = kinsyn.sweep_linkage(design, angles).joints["B"].value
    np.testing.assert_allclose(elbows, kinsyn.sweep_four_bar(bar, angles + 60).pins[1].value[:, :2], atol=2e-7)
    assert [fold for fold in kinsyn.describe_linkage(design).folds if fold < 360] == pytest.approx(folds)


@pytest.mark.parametrize(
    "keys",
    [
        four_bar(3, 1, 3, 1, math.degrees(1), through_folds=True),
        four_bar(3, 1, 3, 1, math.degrees(1), inputs=BY_ELBOW),
        triple_parallelogram(200),
        triple_parallelogram(200 + 40j),
        triple_parallelogram(200 + 40j, inputs=BY_ELBOW),
    ],
)
def test_parallelograms_stay_parallel_with_their_rates_even_at_their_folds(keys):
    report = kinsyn.describe_linkage(design := define(keys))
    assert report.travel == (0, 360)
    assert len(report.folds) >= 2
    sweep = kinsyn.sweep_linkage(design, [*report.folds, *np.arange(0, 360, 0.7)], math.degrees(1))
    np.testing.assert_allclose(sweep.links["coupler"], 0, atol=1e-3)
    assert stretch(design, sweep) < 1e-6 * design.size


def test_several_inputs_pass_a_fold_smoothly_on_a_straight_line_and_else_stop_at_it():
    keys = four_bar(3, 1, 3, 1, 60, through_folds=True, inputs=[{"link": "crank"}, {"link": "arm"}])
    keys["joints"]["T"], keys["links"]["arm"] = [5, 5], ["B", "T"]
    angles = np.arange(0.5, 200, 0.1)
    straight, curved = (kinsyn.sweep_linkage(define(keys), np.c_[angles, arm]) for arm in (angles / 3, np.sin(angles)))
    np.testing.assert_allclose(straight.links["coupler"].value, 0, atol=1e-6)
    np.testing.assert_allclose(curved.links["coupler"].value[curved.reachable], 0, atol=1e-6)
    assert angles[curved.reachable].max() == pytest.approx(120, abs=0.11)


def test_a_slider_passes_over_its_crank_s_pivot():
    keys = {
        "joints": {"O": [0, 0], "A": [30, 40], "B": [60, 0]},
        "links": {"ground": ["O"], "crank": ["O", "A"], "rod": ["A", "B"]},
        "slots": [{"joint": "B", "link": "ground", "direction": [1, 0]}],
        "inputs": [{"link": "crank"}],
        "tracers": ["B"],
    }
    stroke = 2 * ((30 + 40j) * np.exp(1j * np.radians(angles := np.arange(360)))).real
    np.testing.assert_allclose(traced(define(keys), angles)[:, 0], np.maximum(stroke, 0), atol=1e-6)
    np.testing.assert_allclose(traced(define(keys | {"through_folds": True}), angles)[:, 0], stroke, atol=1e-6)


def test_a_joint_does_not_come_back_from_infinity():
    design = kinsyn.define_linkage(
        joints={"O": [0, 0], "P": [0, 50]},
        links={"ground": ["O"], "arm": ["O"], "block": ["P"]},
        slots=[
            {"joint": "P", "link": "arm", "direction": [0, 1]},
            {"joint": "P", "link": "ground", "direction": [1, 0], "block": "block"},
        ],
        inputs=[{"link": "arm"}],
        tracers=["P"],
    )
    assert kinsyn.describe_linkage(design).travel == pytest.approx((-90, 90), abs=0.01)
    np.testing.assert_allclose(traced(design, [45, 135]), [[-50, 50], [np.nan, np.nan]])


@pytest.mark.parametrize(("scale", "shift"), [(1e-3, 0), (1e4, 0), (1, 1e6)])
def test_size_and_place_do_not_matter(scale, shift):
    joints = {name: np.multiply(place, scale) + shift for name, place in DESIGNS["Stephenson II"].joints.items()}
    moved = traced(kinsyn.define_linkage("Stephenson II", joints=joints), [90, 180, 270])
    np.testing.assert_allclose((moved - shift) / scale, TRACED["Stephenson II"], rtol=0, atol=1e-5)


def test_results_take_the_shape_of_the_inputs():
    design = DESIGNS["Watt I"]
    assert [traced(design, np.zeros(shape)).shape for shape in ((), (0,), (4, 3))] == [(2,), (0, 2), (4, 3, 2)]
    assert [traced(DESIGNS["Five-bar"], np.zeros(shape)).shape for shape in ((2,), (0, 2))] == [(2,), (0, 2)]


def chain_of_parallelograms(count):
    joints = {
        f"{row}{k}": [30 * k + 4 * (row == "A"), 9 * (row == "A")] for k in reversed(range(count + 1)) for row in "OA"
    }
    links = {f"arm {k}": [f"O{k}", f"A{k}"] for k in range(count + 1)} | {
        f"rod {k}": [f"A{k}", f"A{k + 1}"] for k in range(count)
    }
    ground = [f"O{k}" for k in range(count + 1)]
    return {"joints": joints, "links": links | {"ground": ground}, "inputs": [{"link": "arm 0"}], "through_folds": True}


def test_the_largest_linkage_passes_all_its_folds_at_once():
    design = define(chain_of_parallelograms(last := MOST_LINKS // 2 - 1))
    assert len(design.links) == MOST_LINKS
    assert kinsyn.sweep_linkage(design, [100, 170]).links[f"arm {last}"].value == pytest.approx([100, 170])


def test_a_larger_one_is_refused_at_once():
    keys, start = chain_of_parallelograms(400), time.process_time()
    with pytest.raises(kinsyn.InputError, match=f"links: expected at most {MOST_LINKS}, got 802"):
        define(keys)
    assert time.process_time() - start < 0.5


BAR = four_bar(4, 1, 3, 3, 60)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (BAR | {"links": BAR["links"] | {"flap": ["B"]}}, "too many freedoms for 1 input: nothing holds link 'flap'$"),
        (BAR | {"links": BAR["links"] | {"ground": ["O"]}}, "nothing holds links 'coupler' and 'output'$"),
        (BAR | {"links": BAR["links"] | {"brace": ["A", "Q"]}}, "too few .* blocked by links 'crank' and 'brace'$"),
        (BAR | {"inputs": [{"link": "crank"}, {"link": "output"}]}, "too few freedoms for 2 inputs"),
        (BAR | {"joints": {"O": [0, 0], "A": [0, 3], "B": [2, 1.5], "Q": [4, 0]}}, "dead point of links 'coupler' and"),
        (four_bar(3, 1, 3, 1, 0), "if it is drawn at a change point, draw it in another position"),
        (triple_parallelogram(200 + 40j, 1.2), "link '(second|third)' close as drawn, but bind"),
    ],
)
def test_wrong_freedoms_are_refused_with_the_links(keys, message):
    with pytest.raises(kinsyn.InputError, match=message):
        kinsyn.sweep_linkage(define(keys), np.zeros(len(keys["inputs"])))


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("Watt I", ([math.nan],), "inputs: expected finite numbers"),
        ("Watt I", ([1, 2, 3], [1, 2]), "speed and acceleration: expected a number, or one for each input"),
        ("Watt I", (1, None, 5), "acceleration: applies only with a speed"),
        ("Five-bar", ([1, 2, 3],), r"inputs: expected shape \(..., 2\)"),
        ("Five-bar", ([1e300, 0],), "inputs: expected a motion of at most"),
    ],
)
def test_bad_inputs_are_refused(name, arguments, message):
    with pytest.raises(kinsyn.InputError, match=message):
        kinsyn.sweep_linkage(DESIGNS[name], *arguments)
