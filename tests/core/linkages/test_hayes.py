"""Hayes, Kinematic Analysis, chapter 6."""

import math

import numpy as np
import pytest

import freecad_kinsyn as kinsyn
import hayes
from four_bars import planar
from freecad_kinsyn.core.families.four_bar.loop import Loop, Row
from freecad_kinsyn.core.families.four_bar.mobility import mobility


def _relative(design, value, **rates):
    sweep, slides = (
        kinsyn.sweep_four_bar(design, value, **rates),
        [row.slides for row in design.loop.rows] if design.loop else [0, 0],
    )
    scales = np.where(slides, 1, math.pi / 180)
    return [np.array([signal[k] for signal in sweep.joints]) * scales for k in range(3 if rates else 1)]


def _either_branch(kind, value, expected, **keys):
    found = [_relative(kinsyn.define_four_bar(kind, branch=branch, **keys), value)[0] for branch in (1, -1)]
    return min(np.abs(each - expected).max() for each in found) < 1e-9


def _proportional(coefficients, expected):
    ratio = np.vdot(coefficients, expected) / np.vdot(coefficients, coefficients)
    return np.abs(ratio * coefficients - expected).max() < 1e-10 * np.abs(expected).max()


def _six(factors, first, second):
    """Equations 6.83 to 6.88, which are also 6.130 to 6.135, given the factors on the two kinds of mixed term."""
    a1, a2, b1, b2, c1, c2, d1, d2 = factors
    terms = {
        (1, 4): (a1 * a2, b1 * b2, c1 * c2, first[0], d1 * d2),
        (1, 2): (a1 * b2, a2 * b1, c1 * d2, second[0], c2 * d1),
        (1, 3): (a1 * b1, a2 * b2, c2 * d2, 0, c1 * d1),
        (2, 3): (a1 * d2, b2 * c1, b1 * c2, first[1], a2 * d1),
        (2, 4): (a1 * c1, b2 * d2, a2 * c2, 0, b1 * d1),
        (3, 4): (a1 * c2, b1 * d2, a2 * c1, second[1], b2 * d1),
    }
    return {pair: np.array([[d, 0, c], [0, mixed, 0], [b, 0, a]]) for pair, (a, b, c, mixed, d) in terms.items()}


@pytest.mark.parametrize(("lengths", "branch", "angles", "rates", "accelerations"), hayes.PLANAR)
def test_the_planar_4r(lengths, branch, angles, rates, accelerations):
    a, b, c, d = lengths
    design = planar(d, a, b, c, branch=branch)
    found = _relative(design, math.degrees(angles[0]) - 180, speed=math.degrees(10))
    assert np.array(found) == pytest.approx(np.array([angles, rates, accelerations]), abs=1e-9)
    signs = [(-1, 1, -1), (1, 1, -1), (1, -1, -1), (-1, -1, -1), (-1, -1, 1), (1, -1, 1), (1, 1, 1), (-1, 1, 1)]
    six = _six(a + np.dot(signs, (b, c, d)), (-8 * a * c,) * 2, (-8 * b * d, 8 * b * d))
    assert all(_proportional(each, six[pair]) for pair, each in kinsyn.describe_four_bar(design).relations.items())


@pytest.mark.parametrize(("lengths", "values"), hayes.RRRP)
def test_the_slider_crank(lengths, values):
    a1, a2, a4 = lengths
    assert _either_branch("slider-crank", math.degrees(values[0]) - 90, values, crank=a1, coupler=a2, offset=a4)
    assert _either_branch("slider-crank", values[3], values, crank=a1, coupler=a2, offset=a4, driver="slider")
    relations = kinsyn.define_four_bar("slider-crank", crank=a1, coupler=a2, offset=a4).relations
    r, s = (a1 - a4) ** 2 - a2**2, (a1 + a4) ** 2 - a2**2
    assert _proportional(relations[1, 4].coefficients, np.array([[s, 0, 1], [0, -4 * a1, 0], [r, 0, 1]]))  # 6.117


@pytest.mark.parametrize(("dimensions", "values"), hayes.PRRP)
def test_the_trammel(dimensions, values):
    keys, alpha = (
        {"coupler": dimensions[0], "slide_angle": 180 - math.degrees(dimensions[1])},
        math.tan(dimensions[1] / 2),
    )
    assert _either_branch("trammel", values[0], values, **keys)
    pins = kinsyn.define_four_bar("trammel", **keys).relations[2, 3].coefficients
    assert _proportional(pins, np.array([[-alpha, -1, 0], [-1, alpha, 0], [0, 0, 0]]))  # 6.126


@pytest.mark.parametrize(("twists", "angles", "factors"), hayes.SPHERICAL)
def test_the_spherical_4r(twists, angles, factors):
    arcs = dict(zip(("input_arc", "coupler_arc", "output_arc", "ground_arc"), np.degrees(twists), strict=True))
    assert _either_branch("spherical-4R", math.degrees(angles[0]) - 180, angles, **arcs)
    k = np.tan(np.divide(twists, 2))
    first, second = (8 * k[i] * k[i + 2] * (k[1 - i] ** 2 + 1) * (k[3 - i] ** 2 + 1) for i in (0, 1))
    six = _six(factors, (first, -first), (second, second))
    relations = kinsyn.define_four_bar("spherical-4R", **arcs).relations
    assert all(_proportional(each.coefficients, six[pair]) for pair, each in relations.items())


@pytest.mark.parametrize(("dimensions", "angles"), hayes.BENNETT)
def test_bennetts(dimensions, angles):
    a1, a2, first, second = dimensions
    keys = {"input": a1, "ground": a2, "input_twist": math.degrees(first), "ground_twist": math.degrees(second)}
    assert _either_branch("Bennett", math.degrees(angles[0]) - 180, angles, **keys)


def _rssr(a1, a4, a7, a8, d1, d8, twist, **keys):
    lengths = {"input": a1, "coupler": a4, "output": a7, "ground": a8, "input_offset": d1, "output_offset": -d8}
    return kinsyn.define_four_bar("RSSR", **lengths, ground_twist=math.degrees(twist), **keys)


@pytest.mark.parametrize(("dimensions", "factors", "positions"), hayes.RSSR)
def test_the_rssr(dimensions, factors, positions):
    (a1, _, a7, _, d1, d8, twist), (a, b, c, d) = dimensions, factors
    k = math.tan(twist / 2)
    rows = [
        [d, 8 * d1 * k * a7, c],
        [8 * d8 * k * a1, 8 * a1 * a7 * (k * k - 1), 8 * d8 * k * a1],
        [b, 8 * d1 * k * a7, a],
    ]
    assert _proportional(_rssr(*dimensions).relations[1, 2].coefficients, np.array(rows))  # 6.179
    for first, expected in positions.items():
        sweeps = [kinsyn.sweep_four_bar(_rssr(*dimensions, branch=each), math.degrees(first) - 180) for each in (1, -1)]
        found = sorted(math.radians(each.joints[1].value) for each in sweeps if each.reachable)
        assert found == pytest.approx(expected, abs=1e-9)


def test_an_rssr_link_that_reaches_0_and_pi_need_not_be_a_crank():
    assert kinsyn.describe_four_bar(_rssr(*hayes.RSSR[0][0])).joint_mobilities == ["crank", "rocker"]
    report = kinsyn.describe_four_bar(_rssr(4, 1.8, 4, 0.9, 0.8, 1, 1.1))
    limits = np.sort((np.radians(report.input_ranges).ravel() + 2 * math.pi) % (2 * math.pi) - math.pi)
    assert limits == pytest.approx(
        [-2.3095436155567666, -1.0699540386797495, 0.04922164145031658, 3.0788294845691073], abs=1e-9
    )
    assert report.joint_mobilities[0] == "0-pi-rocker"


@pytest.mark.parametrize(("lengths", "expected"), hayes.MOBILITIES.items())
def test_the_mobility_of_each_joint(lengths, expected):
    loop = Loop([Row(each) for each in lengths], 10)
    assert [mobility(loop.relation(k, (k + 1) % 4)).value for k in range(4)] == expected.split()
    if min(lengths) > 0:
        assert kinsyn.describe_four_bar(planar(lengths[3], *lengths[:3])).joint_mobilities == expected.split()


@pytest.mark.parametrize(
    ("sides", "grashof", "circuits", "points"),
    [
        ((9, 12, 6, 8, 8), False, 1, {"crunode": [(-0.4164186570976267, 2.304836596005751)]}),
        (
            (6, 7, 12, 10, 5),
            False,
            1,
            {
                "crunode": [(0.6910702577421901, -0.9873324225371181), (2.4597294862440218, 9.419476052520345)],
                "acnode": [(12.807533589347123, 2.176667566376153)],
            },
        ),
        ((6, 7, 4, 4, 6), True, 2, {"crunode": [(0, 0)]}),
    ],
)
def test_the_coupler_curves_of_section_6_4_1(sides, grashof, circuits, points):
    a1, a3, a4, e, f = sides
    coupler = math.sqrt(e * e + f * f - e * f)
    x = (f * f + coupler**2 - e * e) / (2 * coupler)
    design = planar(a4, a1, coupler, a3, coupler_point=(x, math.sqrt(f * f - x * x)))
    curve = kinsyn.find_coupler_curve(design)
    assert (kinsyn.describe_four_bar(design).grashof, len(curve.circuits)) == (grashof, circuits)
    assert {each.kind for each in curve.double_points} == set(points)
    for kind, expected in points.items():
        found = sorted(each[:2] for each in curve.double_points if each.kind == kind)
        assert np.array(found) == pytest.approx(np.array(expected), abs=1e-9)


def _stationary(design, name):
    """Return them as Hayes has them: at the input's relative angle, in radians, with the input at 10 rad/s."""
    found = kinsyn.describe_four_bar(design, math.degrees(10)).extremes[name]
    return found, np.array(
        sorted(
            (math.remainder(math.radians(at) + math.pi, math.tau), math.radians(value))
            for at, value in found.stationary
        )
    )


@pytest.mark.parametrize("branch", [1, -1])
def test_the_extremes_of_table_6_2(branch):
    """His joint 4 drives, so it is the first here, and his joint 2 is the third."""
    _, found = _stationary(planar(8, 2, 5, 6, branch=branch), "joint 3 velocity")
    assert found == pytest.approx(np.outer([1, -1], [-1.4813266734235215, branch * 5.38520214042267]), abs=1e-9)


@pytest.mark.parametrize(
    ("lengths", "velocity", "accelerations", "at_fold"),
    [
        (
            (5, 1, 2, 4),
            (2.951961350482418, 2.5735931288071483),
            [(-2.2142974355873304, -37.5), (2.3046903377941192, 10.61385286246883)],
            -4.301898050140316,
        ),
        (
            (1, 5, 2, 4),
            (-2.951961350482696, -12.57359312880715),
            [(-2.3046903377949515, 10.613852862468825), (2.2142974355871927, -37.5)],
            -5.698101949859684,
        ),
    ],
)
def test_the_extremes_of_table_6_4(lengths, velocity, accelerations, at_fold):
    extremes, found = _stationary(design := planar(*lengths), "joint 4 velocity")
    assert found == pytest.approx(np.array([velocity]), abs=1e-9)
    assert _stationary(design, "joint 4 acceleration")[1] == pytest.approx(np.array(accelerations), abs=1e-9)
    one_sided = max(extremes[:2], key=lambda pair: abs(math.radians(pair[1]) - velocity[1]))
    assert (one_sided[0], math.radians(one_sided[1])) == pytest.approx((180, at_fold), abs=1e-8)
