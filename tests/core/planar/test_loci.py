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
from freecad_kinsyn.core.families.planar.leg import CHAIN_NAMES, PlanarLeg
from freecad_kinsyn.core.families.planar.loci import type2_loci
from freecad_kinsyn.core.families.planar.presets import planar_preset
from freecad_kinsyn.core.families.planar.workspace import Slice
from freecad_kinsyn.core.numerics.plane.curves import chords
from loci_checks import check_loci, check_shared_elbows, gap, points_of
from manipulators import FIGURES, IN_ROWS, TRIANGLE, alike, company, seeded, symmetric


def _forms(loci):
    return {curve.form for locus in loci.values() for curve in locus.curves}


@pytest.mark.parametrize("figure", FIGURES)
def test_bonevs_figures(figure):
    at, (area, _, points) = Slice(FIGURES[figure], 0.0), RECOMPUTED[figure]
    loci, region = check_loci(at, 60), at.workspace("+++")
    assert (region.area if region.bounded else None) == (area and pytest.approx(area, rel=1e-12))
    for mode, rows in points.items():
        assert bool(loci[mode].curves) == bool(rows)
        assert all(gap(complex(x, y), loci[mode].curves, at.design.size) < 1e-6 * at.design.size for x, y, *_ in rows)


@pytest.mark.parametrize(
    ("figure", "form", "factors"),
    [
        ("2.4", "ellipse", [5704.92, -1978.0, 18634.66, 776326.452, 3364489.846]),
        ("2.6", "hyperbola", [2660.64, 12929.74, 4638.64, 788019.744, 1123672.164]),
    ],
)
def test_the_conics_of_equation_2_18(figure, form, factors):
    """The factor on x in figure 2.4 is as the determinant gives it; the printed formula has a wrong term."""
    loci = type2_loci(Slice(FIGURES[figure], 0.0))
    assert _forms(loci) == {form}
    points = np.concatenate([points_of(curve) for curve in loci["+-+"].curves])
    x, y = points.real, points.imag
    fitted = np.linalg.lstsq(np.column_stack([x * y, y * y, x, y]), -factors[0] * x * x, rcond=None)[0]
    assert fitted == pytest.approx(factors[1:], abs=1e-3)


def test_the_circles_and_the_sextic_of_figure_2_13():
    curves = [curve for locus in type2_loci(Slice(FIGURES["2.13"], 0.0)).values() for curve in locus.curves]
    along = (13 + 17j) / abs(13 + 17j)
    expected = [(17 + 33j + side * 30 * along, 40) for side in (1, -1)]  # leg 3 points at the other two's pin
    expected += [(25 + side * 1j * math.sqrt(40**2 - 25**2), 30) for side in (1, -1)]  # their elbows coincide
    found = {(complex(np.round(c.conic.origin, 7)), round(c.conic.a, 7)) for c in curves if c.form == "circle"}
    assert found == {(complex(np.round(centre, 7)), radius) for centre, radius in expected}

    points = np.concatenate([curve.points for curve in curves if curve.form != "circle"])
    x, y = points.real, points.imag
    w = x**2 + y**2 - 50 * x + 30**2 - 40**2  # equation 2.49, with the sign of its d corrected
    assert np.abs((x - 25) ** 2 * w**2 + y**2 * (w + 50**2 / 2) ** 2 - (30 * 50 * y) ** 2).max() < 1e-9 * 70**6 / 10


def test_the_tiny_arcs_of_figure_2_19():
    at = Slice(FIGURES["2.19"], 0.0)
    lengths = [np.abs(np.diff(curve.points)).sum() for curve in type2_loci(at)["---"].curves]
    assert len(lengths) == 6
    assert max(lengths) < 5


@pytest.mark.parametrize("chain", CHAIN_NAMES)
@settings(max_examples=3)
@given(st.integers(0, 10**6), st.sampled_from([1e-2, 1, 1e4]))
def test_any_legs_agree_with_a_scan_of_the_determinant(chain, seed, scale):
    design, pose = seeded(seed, company(chain, seed), limits=seed % 3 == 0, scale=scale)
    check_loci(Slice(design, pose[2]), 50)


def test_a_curve_of_a_few_welds_along_the_outline_leaves_the_faces_whole():
    design, pose = seeded(20000, company("[R]RR", 20000), limits=False, scale=1)
    check_loci(Slice(design, pose[2]), 50)


@pytest.mark.parametrize("seed", [1485, 1649, 2406])
def test_curves_that_graze_a_limit_or_hug_a_bound(seed):
    design, pose = seeded(seed, limits=seed % 2)
    assert _forms(check_loci(Slice(design, pose[2]), 50))


def test_an_oval_is_found_however_small():
    """The locus of similar triangles on struts is a circle, which shrinks to a point as they become congruent."""
    for angle in (1e-1, 1e-2, 1e-3):
        (circle,) = type2_loci(Slice(symmetric("R[P]R", 100, 100), angle))["+++"].curves
        assert circle.whole
        assert circle.conic.a == pytest.approx(200 * math.sin(angle / 2), rel=1e-6)
    assert type2_loci(Slice(symmetric("R[P]R", 100, 100), 1e-4))["+++"].points == [pytest.approx(0, abs=0.03)]


def test_an_oval_is_found_from_the_moment_that_it_appears():
    design, mode = symmetric("[P]RR", 115, 55, lengths=(140,)), "+++"
    low, high = 0.0, 1.5
    for _ in range(60):  # the angle at which the centre, where the determinant has an extreme, becomes singular
        middle = (low + high) / 2
        same = np.prod([planar_oracle.determinant(design, np.array(0j), -each, mode) for each in (0, middle)]) > 0
        low, high = (middle, high) if same else (low, middle)
    for step in (1e-4, 1e-6, 1e-8):
        sides = (type2_loci(Slice(design, -low + each))[mode].curves for each in (step, -step))
        radii = [np.abs(points_of(curve)).max() for curves in sides for curve in curves]
        assert sum(radius < 1000 * math.sqrt(step) for radius in radii) == 1


def test_lines_and_parabolas_are_named():
    rails = tuple(PlanarLeg("[P]RP", (0, 50 * k), (20, k), base_angle=k, platform_angle=1 + 2.0 * k) for k in range(3))
    assert _forms(check_loci(Slice(PlanarDesign(rails), 0.2), 40)) == {"line"}

    design = replace(FIGURES["2.4"], legs=tuple(replace(leg, offset=0) for leg in FIGURES["2.4"].legs))
    low, high = 0.0, max(np.arange(-3, 3, 0.1), key=lambda angle: _discriminant(design, angle))
    assert _forms(type2_loci(Slice(design, high))) == {"hyperbola"}
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if _discriminant(design, middle) < 0 else (low, middle)
    assert _forms(check_loci(Slice(design, low), 40)) == {"parabola"}


def _discriminant(design, angle):
    points = np.random.default_rng(0).normal(0, 200, (12, 2)) @ [1, 1j]
    lengths = [planar_oracle.stand(leg, points, angle, 1)[0][1] for leg in design.legs]
    x, y, values = points.real, points.imag, planar_oracle.determinant(design, points, angle, "+++")
    terms = np.column_stack([x * x, x * y, y * y, x, y, 1 + 0 * x])
    a, b, c = np.linalg.lstsq(terms, values * np.prod(lengths, axis=0), rcond=None)[0][:3]
    return b * b - 4 * a * c


def test_a_curve_on_which_the_determinant_only_touches_zero():
    (line,) = type2_loci(Slice(alike("R[P]R", *IN_ROWS), 0.0))["+++"].curves
    assert (line.form, np.abs(points_of(line).imag).max() < 1e-7) == ("line", True)
    curves = type2_loci(Slice(symmetric("[P]RR", 100, 50, lengths=(100,), base_angle=math.pi / 2), 0.0))["+-+"].curves
    assert {round(curve.conic.a, 6) for curve in curves if curve.form == "circle"} == {100}


@pytest.mark.parametrize(
    "design",
    [
        alike("[R]RR", TRIANGLE, [(0, 0), (100, 0), (50, 20)], lengths=(60, 90)),
        alike("[R]RR", *IN_ROWS, lengths=(100, 120)),
        alike("[P]RR", IN_ROWS[0], [(-20, 0), (10, 0), (50, 30)], lengths=(100,)),
        symmetric("[R]RR", 100, 30, lengths=(70, 70)),
        symmetric("[R]PR", 100, 50, offset=25),
    ],
    ids=["parallelogram", "pins in rows", "one rail", "equal links", "symmetric offsets"],
)
@pytest.mark.parametrize("degrees", [0, 30])
def test_designs_with_special_symmetry(design, degrees):
    assert _forms(check_loci(Slice(design, math.radians(degrees)), 50))


def test_congruent_triangles_are_singular_everywhere_or_along_the_bounds():
    loci = check_loci(Slice(alike("[R]RR", TRIANGLE, TRIANGLE, lengths=(60, 90)), 0.0), 40)
    assert [mode for mode, locus in loci.items() if locus.everywhere] == ["+++", "---"]
    assert sorted(rim.conic.a for rim in loci["+-+"].rims) == [30, 150]


@pytest.mark.parametrize(
    ("design", "expected"),
    [
        (FIGURES["2.11"], []),
        (alike("R[P]R", TRIANGLE, TRIANGLE), [(0, 2), (180, 2)]),
        (symmetric("[R]PR", 100, 50), [(-60, 2), (60, 2)]),  # where the cosine is the ratio of the radii
        (symmetric("P[R]R", 100, 50, lengths=(400,)), [(0, 2), (180, 2)]),
        (symmetric("RP[P]", 100, 50), [(-90, 2), (90, 2)]),
        (planar_preset("[P]RP"), [(-60, 1), (120, 1)]),
    ],
)
def test_the_wholly_singular_orientations_are_listed(design, expected):
    found = kinsyn.find_singular_angles(design)
    assert [(round(each.angle, 9), each.type) for each in found] == expected
    for angle in (each.angle for each in found if each.type == 2):
        assert kinsyn.find_loci(design, angle)["+++"].wholly_singular
        assert not kinsyn.find_loci(design, angle + 1)["+++"].wholly_singular


def test_polylines_keep_to_their_tolerance():
    at = Slice(FIGURES["2.15"], 0.0)
    (line,) = kinsyn.find_loci(at.design, tolerance=0.01)["+-+"].type2
    (curve,) = type2_loci(at)["+-+"].curves
    middles = (line.points[1:] + line.points[:-1]) @ [0.5, 0.5j]
    assert 0.001 < np.abs(middles[:, None] - chords(curve, 1e-7)).min(axis=1).max() < 0.012
    with pytest.raises(kinsyn.InputError, match="tolerance: expected"):
        kinsyn.find_loci(at.design, tolerance=1e-12)


@pytest.mark.parametrize("degrees", [0, 30, -45])
def test_two_legs_on_one_pin_whose_elbows_can_just_meet(degrees):
    design = alike("[R]RR", [(0, 0), (200, 0), (100, 170)], [(0, 0), (0, 0), (0, 40)], lengths=(100, 100))
    at = Slice(design, math.radians(degrees))
    check_shared_elbows(at, check_loci(at, 40))


def test_a_seed_at_which_two_equations_are_one_does_not_stop_the_others():
    ends = [((0, 200), (0, 0), math.pi / 2), ((50, 50), (0, 0), 0), ((200, 50), (0, 40), 0)]
    legs = (PlanarLeg("[R]RR", base, platform, lengths=(100, 100), base_angle=zero) for base, platform, zero in ends)
    assert _forms(check_loci(Slice(PlanarDesign(tuple(legs)), math.radians(15)), 30))
