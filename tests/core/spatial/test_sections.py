import math

import numpy as np
import pytest
from scipy import ndimage
from scipy.spatial import cKDTree

import freecad_kinsyn as kinsyn
import oracle
from freecad_kinsyn.core.analysis.section import sections
from freecad_kinsyn.core.analysis.type2 import singular_surface
from freecad_kinsyn.core.numerics.linear import frame_about
from machines import BONEV, BONEV_CONES, HEXA, QUICK, QUICK_VOLUME, SERVO, limited, query, with_legs

RING = with_legs(
    BONEV, motor_centre=(0, 0, 0), motor_axis=(0, 0, 1), crank_zero=(1, 0, 0), platform_point=(0, 0, 0), rod_length=60
)


def test_a_ring_torus_is_cut_into_an_annulus_or_two_discs():
    (annulus,) = sections(query(RING), (0, 0, 1), 36)
    assert (annulus.areas, annulus.holes) == ([pytest.approx(4 * math.pi * 90 * 48, rel=1e-6)], 1)
    (discs,) = sections(query(RING), (1, 2, 0), 0)
    assert (discs.areas, discs.holes) == (pytest.approx([math.pi * 60**2] * 2, rel=1e-6), 0)


@pytest.mark.parametrize(
    ("asked", "normal", "level", "islands", "holes"),
    [
        (query(BONEV), (0, 0, 1), 100, 1, 0),
        (query(SERVO, z_min=0), (0, 0, 1), 120.5, 4, 0),
        (query(SERVO), (0, 1, 0), 0, 2, 0),
        (query(HEXA, (30, 8, 5)), (0, 0, 1), None, 1, 2),
        (query(BONEV_CONES, (50, 25, 10), z_min=0), (1, -2, 0.5), 10, 1, 0),
        (limited(0), (1, 0, 0), 0, 1, 0),
    ],
)
def test_areas_islands_and_holes_are_those_of_a_raster(asked, normal, level, islands, holes):
    (cut,) = sections(asked, normal, level)
    frame = frame_about(normal)
    flat = np.vstack([edge.curve.points(9) for island in cut.islands for edge in island.edges]) @ frame
    assert flat[:, 2] == pytest.approx(cut.level, abs=1e-6 * asked.design.size)
    x, y = np.linspace(
        flat.min(axis=0) - 0.1 * np.ptp(flat, axis=0), flat.max(axis=0) + 0.1 * np.ptp(flat, axis=0), 700
    ).T[:2]
    points = np.stack(np.meshgrid(x, y, [cut.level]), axis=-1).reshape(-1, 3) @ frame.T
    raster = oracle.reachable(asked.design, points, oracle.rotation(*asked.tilt_torsion))
    raster = (raster & (points[:, 2] > (-np.inf if asked.z_min is None else asked.z_min))).reshape(700, 700)
    assert sum(cut.areas) == pytest.approx(raster.sum() * (x[1] - x[0]) * (y[1] - y[0]), rel=3e-3)

    def count(mask):
        return np.count_nonzero(np.bincount(ndimage.label(mask, np.ones((3, 3)))[0].ravel())[1:] > 30)

    assert (len(cut.islands), cut.holes) == (islands, holes) == (count(raster), count(~raster) - 1)


def test_sections_spread_over_the_workspace_add_up_to_its_volume():
    cuts = sections(QUICK, (1, 1, 0), count=24)
    assert sum(sum(cut.areas) for cut in cuts) * (cuts[1].level - cuts[0].level) == pytest.approx(
        QUICK_VOLUME, rel=5e-3
    )


def test_a_section_keeps_to_the_piece_around_home_and_may_lie_on_the_floor():
    both, upper = (sections(query(BONEV, around_home=only), (1, 0, 0), 5)[0].areas for only in (False, True))
    assert both == pytest.approx(2 * upper, rel=1e-4)
    assert sections(query(BONEV, z_min=80), (0, 0, 1), 80)[0].areas == pytest.approx(
        sections(query(BONEV), (0, 0, 1))[0].areas
    )


def test_a_plane_that_misses_says_where_the_workspace_is():
    with pytest.raises(kinsyn.EmptyWorkspaceError, match=r"levels from about 80 to 157\.8"):
        sections(query(BONEV, z_min=80), (0, 0, 1), 70)


def sign_changes(design, degrees, starts, ends):
    """Find where the determinant changes its sign along short lines inside the workspace."""
    points = np.linspace(starts, ends, 40, axis=1)
    found = kinsyn.analyse_poses(design, points, degrees)
    signs = np.sign(np.linalg.det(found.platform_jacobian))
    return points[:, 1:][found.reachable[:, 1:] & found.reachable[:, :-1] & (signs[:, 1:] != signs[:, :-1])]


@pytest.mark.parametrize("branch", [None, 1])
def test_type_2_curves_and_the_surface_are_where_the_determinant_changes_sign(branch):
    design, degrees = with_legs(BONEV, branch=branch) if branch else BONEV, (20, 10, 5)
    asked = query(design, degrees, around_home=True)
    curves = np.vstack(sections(asked, (0, 0, 1), 85, singularities=True)[0].curves)
    surface = singular_surface(asked.workspace()).reshape(-1, 3)
    for points in (curves, surface):
        found = kinsyn.analyse_poses(design, points, degrees)
        assert found.reachable.mean() > 0.98
        assert np.median(found.conditioning) < 1e-6
    starts, moves = np.random.default_rng(0).uniform(-1, 1, (2, 1500, 3)) * [[[70, 70, 60]], [[10, 10, 10]]] + [
        [[0, 0, 85]],
        [[0] * 3],
    ]
    crossings = sign_changes(design, degrees, starts, starts + moves)
    assert len(crossings) > 20
    assert cKDTree(surface).query(crossings)[0].max() < 3
    flat = starts * [1, 1, 0] + [0, 0, 85]
    assert cKDTree(curves).query(sign_changes(design, degrees, flat, flat + moves * [1, 1, 0]))[0].max() < 1


def test_a_servo_platform_has_no_type_2_surface_and_one_with_a_single_joint_is_all_singular():
    assert len(singular_surface(QUICK.workspace())) == 0
    with pytest.raises(kinsyn.SingularityError, match="at every position"):
        singular_surface(query(with_legs(SERVO, platform_point=(0, 0, 0)), z_min=0).workspace())


def test_a_surface_that_falls_between_the_points_of_the_lattice_is_still_found():
    """It lies within a hundredth of a millimetre of the boundary, where the lattice has cells of several."""
    design, degrees, random = limited(8).design, (20, 8.1, 0), np.random.default_rng(0)
    triangles = singular_surface(query(design, degrees, z_min=0, around_home=True).workspace())
    starts = triangles[0].mean(axis=0) + random.normal(0, 0.01, (200, 3))
    assert len(sign_changes(design, degrees, starts, starts + random.normal(0, 0.02, (200, 3))))


@pytest.mark.parametrize("depth", [1e-2, 1e-3])
def test_a_plane_that_only_just_meets_the_workspace_has_its_island(depth):
    top = SERVO.home[2] + kinsyn.measure_ranges(SERVO, stop_at_singularities=False).z[1]
    (cut,) = sections(query(SERVO), (0, 0, 1), top - depth)
    x, y = np.meshgrid(*[np.linspace(-10 * depth, 10 * depth, 600)] * 2)
    points = np.column_stack([x.ravel(), y.ravel(), np.full(x.size, cut.level)])
    counted = oracle.reachable(SERVO, points, np.eye(3)).sum() * (20 * depth / 599) ** 2
    assert cut.areas == [pytest.approx(counted, rel=5e-3)]


def test_a_section_a_few_micrometres_wide_is_traced():
    asked = query(with_legs(SERVO, motor_range=tuple(np.radians([-0.05, 0.05]))))
    low, high = asked.workspace().pieces[0].mesh.bounds[:, 2]
    areas = [sum(sections(asked, (0, 0, 1), high - share * (high - low))[0].areas) for share in (1e-3, 1e-2)]
    assert areas[1] == pytest.approx(100 * areas[0], rel=0.01)  # the top is the tip of a pyramid
