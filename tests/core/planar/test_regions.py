import math

import numpy as np
import pytest
from scipy import ndimage

import freecad_kinsyn as kinsyn
import planar_oracle
from freecad_kinsyn.core.families.planar.conditioning import ConditioningMap, conditioning, home_pose
from freecad_kinsyn.core.families.planar.design import PlanarDesign
from freecad_kinsyn.core.families.planar.leg import PlanarLeg
from freecad_kinsyn.core.families.planar.loci import type2_loci
from freecad_kinsyn.core.families.planar.presets import planar_preset
from freecad_kinsyn.core.families.planar.regions import free_region, region_faces
from freecad_kinsyn.core.families.planar.workspace import Slice
from manipulators import FIGURES, TRIANGLE, alike, symmetric


def _grid(at, count):
    steps = np.linspace(-1.2, 1.2, count) * at.design.size
    return at.centre + np.add.outer(steps, 1j * steps), (steps[1] - steps[0]) ** 2


def test_vertex_spaces_have_the_areas_of_their_shapes():
    assert [each.area for each in Slice(FIGURES["2.13"], 1.0).vertex_spaces("+++")] == pytest.approx(
        [4800 * math.pi] * 3
    )
    sector = symmetric("R[P]R", 100, 20, ranges=((0.5, 2.5), (30, 200), None))
    assert Slice(sector, 0.3).vertex_spaces("+++")[1].area == pytest.approx(200**2 - 30**2, rel=1e-13)
    table = symmetric("[P]PR", 100, 20, slide_angle=1, ranges=((0, 30), (-5, 15), None))
    assert Slice(table, 0.3).vertex_spaces("+++")[2].area == pytest.approx(600 * math.sin(1), rel=1e-12)
    swept = symmetric("[R]RR", 100, 20, lengths=(50, 70), ranges=((0, 1.5), None, None))
    assert Slice(swept, 0.3).vertex_spaces("+-+")[1].area == pytest.approx(1.5 * 2 * 50 * 70, rel=1e-12)


def test_an_unbounded_workspace_is_clipped_to_the_window():
    region = Slice(FIGURES["2.7"], 0.0, 1000).workspace("+++")
    assert (region.bounded, region.area) == (False, pytest.approx(1000**2 - 3 * math.pi * 50**2, rel=1e-13))
    assert Slice(FIGURES["2.15"], 0.0, 10).workspace("+++") == Slice(FIGURES["2.15"], 0.0).workspace("+++")


@pytest.mark.parametrize(
    ("at", "reason"),
    [
        (Slice(symmetric("[R]RR", 200, 50, lengths=(80, 90)), math.pi), "at 180°: the legs have no position in common"),
        (Slice(planar_preset("[P]RP"), -math.pi / 3), "the slides of leg 1 are parallel"),
        (Slice(symmetric("R[P]P", 99, 0, ranges=((-1, 1), None, None)), 2.0), "the joint limits of leg 1"),
    ],
)
def test_an_empty_workspace_says_why(at, reason):
    with pytest.raises(kinsyn.EmptyWorkspaceError, match=reason):
        at.workspace("+++")


def test_holes_that_touch_each_other_or_the_outside():
    for bases, holes in (([(0, 0), (20, 0), (0, 50)], 3), ([(0, 0), (60, 0), (0, 25)], 1)):
        at = Slice(alike("[R]RR", np.add(bases, TRIANGLE), TRIANGLE, lengths=(40, 30)), 0.0)
        (face,) = region_faces(at, at.workspace("+++"))
        assert sum(curve.conic.a == 10 and curve.whole for loop in face.loops for curve in loop) == holes


@pytest.mark.parametrize(("figure", "mode"), [("2.10", "+++"), ("2.11", "+-+"), ("2.13", "++-"), ("2.15", "---")])
def test_the_free_region_is_the_patch_of_one_sign_around_the_pose(figure, mode):
    at = Slice(FIGURES[figure].in_mode(mode), 0.2)
    grid, cell = _grid(at, 700)
    values, locus = planar_oracle.determinant(at.design, grid, 0.2, mode), type2_loci(at)[mode]
    for sign in (1, -1):
        labels, _ = ndimage.label(sign * values > 1e-3 * at.design.size)  # or patches would leak through a crossing
        patch = labels == np.bincount(labels.ravel())[1:].argmax() + 1
        deepest = grid.flat[ndimage.distance_transform_edt(patch).argmax()]
        assert free_region(at, locus, deepest).area == pytest.approx(patch.sum() * cell, rel=0.02)


def test_there_is_no_free_region_around_a_singular_pose_or_one_out_of_reach():
    at = Slice(FIGURES["2.11"], 0.0)
    locus = type2_loci(at)["+++"]
    with pytest.raises(kinsyn.SingularityError, match="Type 2"):
        free_region(at, locus, locus.curves[0].points[9])
    with pytest.raises(kinsyn.UnreachableError):
        free_region(at, locus, 9 + 0j)


def test_the_conditioning_map_against_a_plain_grid():
    at = Slice(planar_preset("[R]RR"), 0.3)
    samples, (grid, _) = ConditioningMap.of(at), _grid(at, 400)
    values = conditioning(at, grid[np.isfinite(planar_oracle.determinant(at.design, grid, 0.3, "+++"))])
    assert samples.mean == pytest.approx(values.mean(), rel=0.01)
    assert values.max() <= samples.best[1] < values.max() + 0.02
    assert conditioning(at, np.concatenate(samples.contours(0.4))) == pytest.approx(0.4, abs=1e-5)


def test_a_design_without_a_home_is_shown_clear_of_singularities():
    design = alike("R[P]R", TRIANGLE, TRIANGLE)  # singular everywhere at 0 degrees
    x, y, angle = home_pose(design)
    assert kinsyn.analyse_planar(design, (x, y, math.degrees(angle))).conditioning > 0.1
    with pytest.raises(kinsyn.EmptyWorkspaceError, match="no pose"):
        home_pose(symmetric("[R]RR", 900, 50, lengths=(80, 90)))


def test_a_home_is_found_for_a_platform_that_can_turn_by_only_a_degree():
    held = PlanarLeg("[P]PR", (0, 0), (0, 0), ranges=(None, None, np.radians([11.6, 12.6])))
    design = PlanarDesign((held, *symmetric("R[P]R", 100, 50).legs[1:]))
    x, y, angle = home_pose(design)
    assert np.isfinite(planar_oracle.determinant(design, np.array(x + 1j * y), angle, design.mode))
