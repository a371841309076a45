import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import minimize

import freecad_kinsyn as kinsyn
import oracle
from freecad_kinsyn.core.numerics.faceting import faceted_boundary
from freecad_kinsyn.core.spatial.rus_kinematics import inverse_kinematics
from freecad_kinsyn.core.spatial.workspace_boundary import traced_boundary
from machines import BONEV, EMPTY, HEXA, QUICK, QUICK_VOLUME, REFERENCE, query, scaled, seeded, with_legs


@pytest.mark.parametrize("name", REFERENCE)
def test_reference_volumes(name):
    asked, volume, error = REFERENCE[name]
    assert asked.answer().volume == pytest.approx(volume, abs=min(2e-4 * volume, 3 * error))


@pytest.mark.parametrize("asked", [query(HEXA), *map(seeded, range(8))])
def test_unseen_machines_against_exact_chords_and_inverse_kinematics(asked):
    workspace = asked.answer()
    corners = np.vstack([piece.mesh.bounds for piece in workspace.pieces])
    assert workspace.volume == pytest.approx(oracle.volume_around(asked, corners), rel=2e-4)

    points = np.random.default_rng(0).uniform(-1.5, 1.5, (100_000, 3)) * asked.design.size
    reachable = inverse_kinematics(asked.design, points, oracle.rotation(*asked.tilt_torsion)).reachable
    reachable &= points[:, 2] > (-np.inf if asked.z_min is None else asked.z_min)
    assert np.array_equal(workspace.margin(points) > 0, reachable)
    slack = 0.02 * asked.design.size
    assert ((points > corners.min(axis=0) - slack) & (points < corners.max(axis=0) + slack))[reachable].all()


@pytest.mark.parametrize("rod", [10, 60, 90, 150, 9000])
def test_six_equal_legs_reach_their_whole_torus_from_a_thin_ring_to_a_thin_shell(rod):
    design = with_legs(BONEV, motor_centre=(0, 0, 0), motor_axis=(1, 2, 3), platform_point=(0, 0, 0), rod_length=rod)
    assert kinsyn.measure_workspace(design).piece_volumes == pytest.approx([2 * math.pi**2 * 90 * rod**2], rel=2e-4)


def test_a_sliver_cut_from_the_top_is_measured_as_well_as_the_whole():
    asked = query(BONEV, z_min=157.845)
    (sliver,) = asked.answer().pieces
    assert sliver.volume == pytest.approx(oracle.volume_around(asked, sliver.mesh.bounds), rel=2e-4)


def test_a_level_machine_has_a_mirror_piece_under_its_base():
    upper, lower = kinsyn.measure_workspace(BONEV).piece_volumes
    assert upper == pytest.approx(lower, rel=1e-4)
    (piece,) = query(BONEV, around_home=True).answer().pieces
    assert piece.mesh.encloses(np.array(BONEV.home))


def test_a_speck_five_millionths_of_the_whole_is_found():
    asked = REFERENCE["teaching-general"][0]
    _, speck = asked.answer().pieces
    low, high = speck.mesh.bounds
    assert speck.volume == pytest.approx(9.68, abs=0.01)
    points = np.random.default_rng(0).uniform(low, high, (400_000, 3))
    share = inverse_kinematics(asked.design, points, oracle.rotation(*asked.tilt_torsion)).reachable.mean()
    assert speck.volume == pytest.approx(share * np.prod(high - low), rel=0.03)


def test_home_out_of_reach_gives_the_nearest_piece_and_a_warning():
    asked = query(replace(BONEV, home=(0, 0, -400)), around_home=True)
    assert asked.answer().pieces[0].mesh.centroid[2] < -50
    assert "nearest" in asked.warning()
    assert query(BONEV, around_home=True).warning() == ""


@pytest.mark.parametrize("asked", [EMPTY, query(BONEV, z_min=158), query(with_legs(BONEV, rod_length=1))])
def test_an_empty_workspace_has_no_pieces(asked):
    assert asked.answer().pieces == ()


@pytest.mark.parametrize("seed", [7, 25, 79, 115])
def test_a_workspace_is_empty_exactly_when_a_search_finds_no_room(seed):
    workspace = seeded(seed).answer()
    points = np.random.default_rng(0).uniform(-1.5, 1.5, (20_000, 3)) * workspace.size
    starts = points[workspace.margin(points).argsort()[-5:]]
    room = max(-minimize(lambda point: -workspace.margin(point), start, method="Nelder-Mead").fun for start in starts)
    assert (room > 0) == bool(workspace.pieces) == (seed == 7)


@pytest.mark.parametrize(("factor", "shift"), [(1e-3, 0), (100, 0), (1, 1e5)])
def test_size_and_place_do_not_matter(factor, shift):
    asked = replace(QUICK, design=scaled(QUICK.design, factor, (shift, 0, 0)))
    assert asked.answer().volume == pytest.approx(QUICK_VOLUME * factor**3, rel=2e-4)


def assert_closed(boundary):
    uses = Counter(use for face in boundary.faces for loop in face.loops for use in loop)
    assert uses == {(edge, forward): 1 for edge in range(len(boundary.edges)) for forward in (True, False)}
    for loop in (loop for face in boundary.faces for loop in face.loops):
        ends = [boundary.edges[edge].ends[:: 1 if forward else -1] for edge, forward in loop]
        assert [last for _, last in ends] == [first for first, _ in ends[1:] + ends[:1]]


def test_six_surfaces_through_one_point_meet_in_one_traced_vertex():
    workspace = REFERENCE["servo"][0].answer()
    boundary = traced_boundary(workspace, workspace.pieces[0], jitter=1e-9, weld=1e-5)
    assert_closed(boundary)
    assert len(boundary.vertices) - len(boundary.edges) + len(boundary.faces) == 2
    top = boundary.vertices[:, 2].argmax()
    assert boundary.vertices[top, :2] == pytest.approx(0, abs=1e-5)
    assert sum(edge.ends.count(top) for edge in boundary.edges) == 6
    for edge in boundary.edges:
        assert workspace.margin(edge.curve.probes) == pytest.approx(0, abs=1e-4)


def test_facets_close_and_stay_few():
    workspace = QUICK.answer()
    boundary = faceted_boundary(workspace.walls, workspace.pieces[0].mesh, triangles=500)
    assert_closed(boundary)
    assert len(boundary.faces) == 500
