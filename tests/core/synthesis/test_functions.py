import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad_vec
from scipy.optimize import least_squares

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.four_bar.types import four_bar_preset

PRESETS = {"Crank-rocker": 3, "Drag link": 3, "Spherical crank-rocker": 4, "RSSR": 6}


def square_law(angle):
    return 100 + 0.4 * (angle - 60) + (angle - 60) ** 2 / 900


def _generated(found, inputs):
    return kinsyn.sweep_four_bar(found.design, np.add(inputs, found.shifts[0])).output.value - found.shifts[1]


def _wrapped(degrees):
    return (degrees + 180) % 360 - 180


@pytest.mark.parametrize("preset", PRESETS)
@settings(max_examples=10)
@given(
    start=st.floats(5, 150),
    extra=st.sampled_from([0, 9]),
    branch=st.sampled_from([1, -1]),
    shifts=st.tuples(*[st.sampled_from([0, 180])] * 2),
)
def test_a_linkage_is_found_again_from_its_own_angles(preset, start, extra, branch, shifts):
    design, inputs = four_bar_preset(preset).assembled(branch), start + np.linspace(0, 170, PRESETS[preset] + extra)
    pairs = np.column_stack([inputs, kinsyn.sweep_four_bar(design, inputs).output.value]) - shifts
    found = kinsyn.synthesize_function(pairs, design.TYPE, size=getattr(design, "ground", 100))
    for key in design.dimensions():
        assert getattr(found.design, key) == pytest.approx(getattr(design, key), rel=1e-6)
    assert (found.design.branch, found.shifts, found.defects) == (branch, shifts, ())


@pytest.mark.parametrize("kind", ["planar-4R", "spherical-4R", "RSSR"])
def test_three_pairs_are_met_exactly(kind):
    pairs = np.array([[60, 100], [105, 120], [150, 145]])
    found = kinsyn.synthesize_function(pairs, kind, **({} if kind == "planar-4R" else {"shaft_angle": 60}))
    assert _wrapped(_generated(found, pairs[:, 0]) - pairs[:, 1]) == pytest.approx(0, abs=1e-9)
    assert found.design_error < 1e-12


def test_the_continuous_fit_solves_the_integrated_equations():
    def products(angle):
        first, second = np.radians([angle, square_law(angle)])
        terms = np.array([1, np.cos(second), -np.cos(first), np.cos(first - second)])
        return np.outer(terms, terms)

    integrals = quad_vec(products, 60, 150, epsrel=1e-13)[0]
    k1, k2, k3 = np.linalg.solve(integrals[:3, :3], integrals[:3, 3])
    found = kinsyn.synthesize_function(square_law, over=(60, 150), size=1)
    coupler = np.sqrt(1 + k2**-2 + k3**-2 - 2 * k1 / k2 / k3)  # Hayes 6.58
    assert (found.design.input, found.design.coupler, found.design.output) == pytest.approx((1 / k2, coupler, 1 / k3))
    sampled = kinsyn.synthesize_function([(x, square_law(x)) for x in range(150, 59, -15)], method="continuous", size=1)
    assert sampled.ratios == pytest.approx(found.ratios)


@pytest.mark.parametrize("kind", ["planar-4R", "spherical-4R", "RSSR"])
def test_errors_are_those_of_the_linkage_and_the_structural_one_can_be_lowered(kind):
    inputs, given = np.linspace(60, 150, 13), {} if kind == "planar-4R" else {"shaft_angle": 40}
    pairs = np.column_stack([inputs, square_law(inputs)])
    first, second = (
        kinsyn.synthesize_function(pairs, kind, minimise=each, **given) for each in ("design error", "structural error")
    )
    for found in (first, second):
        assert found.errors.structural_error == pytest.approx(
            _wrapped(_generated(found, inputs) - pairs[:, 1]), abs=1e-9
        )
    assert (first.design_error < second.design_error, second.structural_error[1] < first.structural_error[1]) == (
        True,
        True,
    )
    if kind == "planar-4R":

        def misses(lengths):
            keys = dict(zip(("input", "coupler", "output"), lengths, strict=True))
            return (
                kinsyn.sweep_four_bar(kinsyn.define_four_bar(kind, ground=100, **keys), inputs).output.value
                - pairs[:, 1]
            )

        best = least_squares(misses, [first.design.input, first.design.coupler, first.design.output])
        assert np.sqrt(np.mean(best.fun**2)) == pytest.approx(second.structural_error[1], rel=1e-5)


def test_precision_points_are_chebyshevs():
    found = kinsyn.synthesize_function(square_law, over=(60, 150), method="Precision points")
    points = 105 + 45 * np.cos(np.radians([30, 90, 150]))
    assert _generated(found, points) == pytest.approx(square_law(points))


def test_pairs_in_two_assemblies_or_beyond_a_dead_point_are_a_defect():
    design, inputs = four_bar_preset("Crank-rocker"), [30, 90, 150]
    outputs = [
        float(kinsyn.sweep_four_bar(design.assembled(b), x).output.value)
        for b, x in zip((1, 1, -1), inputs, strict=True)
    ]
    found = kinsyn.synthesize_function(np.column_stack([inputs, outputs]))
    assert found.defects == (("circuit", "it must be taken apart to go from pair 1 to pair 3"),)
    found = kinsyn.synthesize_function(lambda x: 240 + 90 * np.log2(1 + (x - 45) / 60), over=(45, 105))
    assert ("dead point" in found.defects[0].reason, found.errors.reachable[[0, -1]].tolist()) == (True, [False, True])


_PAIRS = [(60, 100), (105, 120), (150, 145)]
REFUSED = {
    "too few pairs": (_PAIRS[:2], {}),
    "pair 3 is repeated": ([*_PAIRS[:2], (420, 10)], {}),
    "degenerate": ([(10, 10), (50, 50), (90, 90), (100, 100)], {}),
    "row 3, column input: expected a function": ([_PAIRS[0], *_PAIRS[:0:-1]], {"method": "Continuous"}),
    "shaft_angle: a planar-4R has none": (_PAIRS, {"shaft_angle": 30}),
    "unknown type 'Bennett'": (_PAIRS, {"type": "Bennett"}),
    "over: expected the range": (square_law, {}),
    "expected one if an offset is given": (square_law, {"over": (60, 150), "type": "RSSR", "input_offset": 5}),
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_will_not_do_is_refused_by_name(message):
    with pytest.raises(kinsyn.InputError, match=message):
        kinsyn.synthesize_function(REFUSED[message][0], **REFUSED[message][1])


_WRAPPING = np.array([[340, 100], [355, 106], [10, 113], [25, 120]])


@pytest.mark.parametrize("method", ["Pairs", "Continuous", "Precision points"])
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("turned", [(0, 0), (180, 0), (0, 250), (180, 250)])
def test_angles_that_wrap_give_the_linkage_of_those_that_do_not(method, way, turned):
    plain = (np.unwrap(_WRAPPING, period=360, axis=0) + turned)[::way]
    expected = kinsyn.synthesize_function(plain, method=method)
    for written in (plain % 360, _wrapped(plain)):
        found = kinsyn.synthesize_function(written, method=method)
        assert [each.kind for each in found.defects] == [each.kind for each in expected.defects]
        assert found.ratios == pytest.approx(expected.ratios)
        assert found.transmission == pytest.approx(expected.transmission)
        assert found.structural_error == pytest.approx(expected.structural_error)


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [3, 2, 1, 0], [1, 3, 0, 2]])
def test_inputs_that_pass_zero_are_no_branch_defect(order):
    found = kinsyn.synthesize_function(_WRAPPING[order])
    outputs = _generated(found, np.linspace(-20, 25, 46))
    assert found.defects == ()
    assert _wrapped(outputs[::15] - _WRAPPING[:, 1]) == pytest.approx(0, abs=0.15)  # four pairs, three ratios
    assert np.abs(_wrapped(np.diff(outputs))).max() < 1


@pytest.mark.parametrize(
    ("inputs", "defects"), [([330, 345, 15, 30], 1), ([15, 30, 330, 345], 0), ([15, 330, 100, 345, 200], 0)]
)
def test_a_dead_point_is_a_defect_only_if_the_input_is_asked_to_pass_it(inputs, defects):
    design = kinsyn.define_four_bar("planar-4R", ground=100, input=90, coupler=130, output=110)  # dead within 10.5°
    found = kinsyn.synthesize_function(np.column_stack([inputs, kinsyn.sweep_four_bar(design, inputs).output.value]))
    assert (found.design.coupler, len(found.defects)) == (pytest.approx(130), defects)
