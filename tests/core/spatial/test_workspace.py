import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize

import freecad_kinsyn as kinsyn
import oracle
from freecad_kinsyn.core.analysis import workspace as workspace_module
from freecad_kinsyn.core.analysis.workspace import TracedPiece, meshed
from freecad_kinsyn.core.model.limits import Cause, Cone, Limit
from freecad_kinsyn.core.numerics.solids.faceting import faceted_boundary
from machines import BONEV, EMPTY, ODD, QUICK, QUICK_VOLUME, REFERENCE, SERVO, limited, query, scaled, seeded, with_legs


@pytest.mark.parametrize("name", REFERENCE)
def test_reference_volumes(name):
    asked, volume, error = REFERENCE[name]
    assert asked.workspace().volume == pytest.approx(volume, abs=min(2e-4 * volume, 3 * error))
    assert asked.preview().volume == pytest.approx(volume, rel=0.05)


UNSEEN = {f"{make.__name__}-{seed}": make(seed) for make in (seeded, limited) for seed in (*range(7), 9, 34, 176)}


@pytest.mark.parametrize("name", UNSEEN | ODD)
def test_unseen_machines_are_traced_and_agree_with_chords_and_inverse_kinematics(name):
    workspace = (asked := (UNSEEN | ODD)[name]).workspace()
    assert all(isinstance(piece, TracedPiece) for piece in workspace.pieces)
    corners = np.vstack([piece.mesh.bounds for piece in workspace.pieces])
    assert workspace.volume == pytest.approx(oracle.volume_around(asked, corners, 17711), rel=4e-4)

    points = np.random.default_rng(0).uniform(-1.5, 1.5, (100_000, 3)) * asked.design.size
    reachable = oracle.reachable(asked.design, points, oracle.rotation(*asked.tilt_torsion))
    reachable &= points[:, 2] > (-np.inf if asked.z_min is None else asked.z_min)
    assert np.array_equal(workspace.region.gaps(points).min(axis=1) > 0, reachable)
    slack = 0.02 * asked.design.size
    assert ((points > corners.min(axis=0) - slack) & (points < corners.max(axis=0) + slack))[reachable].all()


@pytest.mark.parametrize(("travel", "pieces"), [(0.1, 1), (359.9, 33)])
def test_the_shortest_motor_travel_and_all_but_a_whole_turn_are_traced(travel, pieces):
    asked = query(with_legs(SERVO, motor_range=tuple(np.radians([-travel / 2, travel / 2]))))
    workspace = asked.workspace()
    corners = np.vstack([edge.curve.poles for piece in workspace.pieces for edge in piece.boundary.edges])
    assert len(workspace.pieces) == pieces
    assert workspace.volume == pytest.approx(oracle.volume_around(asked, corners, 17711), rel=4e-4)


def test_the_core_and_the_oracle_both_find_thin_parts_between_joint_limits():
    """Inverse kinematics at 12.6 million Sobol points gives the volume, with a standard error of 0.09."""
    (piece,) = (asked := limited(95)).workspace().pieces
    assert [piece.volume, oracle.volume(asked, piece.mesh.bounds)] == pytest.approx([193.01, 193.01], abs=0.2)


@settings(max_examples=30)
@given(st.integers(0, 10_000), st.sampled_from([1e-5, 1e-3, 0.03, 0.3]))
def test_no_margin_changes_more_than_its_bound(seed, share):
    """The survey of a workspace throws a cell away on the strength of this."""
    region, random = limited(seed).region, np.random.default_rng(seed)
    centre, radius = region.ball
    points, moves = centre + random.uniform(-radius, radius, (2000, 3)), random.normal(size=(2000, 3))
    moved = points + share * radius * moves / np.linalg.norm(moves, axis=1, keepdims=True)
    (before, changes), (after, _) = (region.bounds(each, share * radius) for each in (points, moved))
    closes = np.all([space.close(moved).miss == 0 for space in region.spaces.values()], axis=0)
    assert (before > -1.001 * changes)[closes & (after > 0).all(axis=1)].all()
    plain = [cause.limit not in (Limit.MOTOR_LOW, Limit.MOTOR_HIGH) for cause in region.causes]
    assert (np.abs(after - before) <= 1.001 * changes)[closes][:, plain].all()


def test_each_face_is_where_its_own_limit_is_met():
    workspace = limited(0).workspace()
    asked, met = limited(0), set()
    for piece in workspace.pieces:
        analysis = kinsyn.analyse_poses(asked.design, piece.mesh.points, np.degrees(asked.tilt_torsion))
        for wall in np.unique(piece.mesh.walls):
            met.add((cause := workspace.region.causes[wall]).limit)
            if str(cause) in analysis.margins:
                assert analysis.margins[str(cause)][piece.mesh.triangles[piece.mesh.walls == wall]] == pytest.approx(
                    0, abs=0.5
                )
    assert Limit.PLATFORM_JOINT in met
    assert sum(workspace.shares.values()) == pytest.approx(1)


def test_the_limit_that_is_named_is_the_one_to_loosen():
    asked = REFERENCE["limited-general"][0]
    workspace = asked.workspace()
    for cause in (Cause(number, limit) for number in (1, 4) for limit in (Limit.MOTOR_LOW, Limit.MOTOR_HIGH)):
        legs, more = list(asked.design.legs), (0, 0.05) if cause.limit is Limit.MOTOR_HIGH else (-0.05, 0)
        legs[cause.leg - 1] = replace(legs[cause.leg - 1], motor_range=tuple(np.add(legs[0].motor_range, more)))
        gain = replace(asked, design=replace(asked.design, legs=legs)).workspace().volume / workspace.volume - 1
        assert (gain > 1e-6) == (cause in workspace.shares), cause


def test_a_ring_that_a_cone_forbids_is_a_void():
    ring = with_legs(
        BONEV,
        motor_centre=(0, 0, 0),
        motor_axis=(0, 0, 1),
        crank_zero=(1, 0, 0),
        platform_point=(0, 0, 0),
        rod_length=60,
        branch=1,
    )
    asked = query(with_legs(ring, crank_joint_cone=Cone((0, 1, 0), 2.6)))
    (piece,) = asked.workspace().pieces
    assert len(piece.boundary.shells) == 2
    assert piece.volume == pytest.approx(oracle.volume_around(asked, piece.mesh.bounds), rel=3e-4)


@pytest.mark.parametrize("name", ["servo-general", "cones-general"])
def test_a_tracing_that_the_chords_refute_gives_way_to_the_mesh(name, monkeypatch):
    asked, volume, _ = REFERENCE[name]
    monkeypatch.setattr(workspace_module, "TRACINGS", [workspace_module.Tracing(0, jitter=1e-3, weld=1e-5)])
    monkeypatch.setattr(workspace_module, "LINES", workspace_module.LINES[:2])
    workspace = asked.workspace()
    assert not any(isinstance(piece, TracedPiece) for piece in workspace.pieces)
    assert workspace.volume == pytest.approx(volume, rel=5e-4)


@pytest.mark.parametrize("rod", [10, 60, 90, 150, 9000])
def test_six_equal_legs_reach_their_whole_torus_from_a_thin_ring_to_a_thin_shell(rod):
    design = with_legs(BONEV, motor_centre=(0, 0, 0), motor_axis=(1, 2, 3), platform_point=(0, 0, 0), rod_length=rod)
    assert kinsyn.measure_workspace(design).piece_volumes == pytest.approx([2 * math.pi**2 * 90 * rod**2], rel=2e-4)


def test_a_sliver_cut_from_the_top_is_measured_as_well_as_the_whole():
    asked = query(BONEV, z_min=157.845)
    (sliver,) = asked.workspace().pieces
    assert sliver.volume == pytest.approx(oracle.volume_around(asked, sliver.mesh.bounds), rel=2e-4)


def test_a_level_machine_has_a_mirror_piece_under_its_base():
    upper, lower = kinsyn.measure_workspace(BONEV).piece_volumes
    assert upper == pytest.approx(lower, rel=1e-4)
    (piece,) = query(BONEV, around_home=True).workspace().pieces
    assert piece.mesh.encloses(np.array(BONEV.home))


def test_a_speck_five_millionths_of_the_whole_is_found():
    asked = REFERENCE["teaching-general"][0]
    _, speck = asked.workspace().pieces
    low, high = speck.mesh.bounds
    assert speck.volume == pytest.approx(9.68, abs=0.01)
    points = np.random.default_rng(0).uniform(low, high, (400_000, 3))
    share = asked.design.state(points, oracle.rotation(*asked.tilt_torsion)).reachable.mean()
    assert speck.volume == pytest.approx(share * np.prod(high - low), rel=0.03)


def test_home_out_of_reach_gives_the_nearest_piece_and_a_warning():
    asked = query(replace(BONEV, home=(0, 0, -400)), around_home=True)
    assert asked.workspace().pieces[0].mesh.centroid[2] < -50
    assert "nearest" in asked.warning()
    assert query(BONEV, around_home=True).warning() == ""


@pytest.mark.parametrize("asked", [EMPTY, query(BONEV, z_min=158), query(with_legs(BONEV, rod_length=1))])
def test_an_empty_workspace_has_no_pieces(asked):
    assert asked.workspace().pieces == ()


@pytest.mark.parametrize("seed", [7, 25, 79, 115])
def test_a_workspace_is_empty_exactly_when_a_search_finds_no_room(seed):
    workspace = seeded(seed).workspace()
    gaps, points = workspace.region.gaps, np.random.default_rng(0).uniform(-1.5, 1.5, (20_000, 3))
    starts = workspace.region.size * points[gaps(workspace.region.size * points).min(axis=1).argsort()[-5:]]
    room = max(-minimize(lambda point: -gaps(point).min(), start, method="Nelder-Mead").fun for start in starts)
    assert (room > 0) == bool(workspace.pieces) == (seed == 7)


@pytest.mark.parametrize(("factor", "shift"), [(1e-3, 0), (100, 0), (1, 1e5)])
def test_size_and_place_do_not_matter(factor, shift):
    asked = replace(QUICK, design=scaled(QUICK.design, factor, (shift, 0, 0)))
    assert asked.workspace().volume == pytest.approx(QUICK_VOLUME * factor**3, rel=2e-4)


def assert_closed(boundary):
    uses = Counter(use for face in boundary.faces for loop in face.loops for use in loop)
    assert uses == {(edge, forward): 1 for edge in range(len(boundary.edges)) for forward in (True, False)}
    for loop in (loop for face in boundary.faces for loop in face.loops):
        ends = [boundary.edges[edge].ends[:: 1 if forward else -1] for edge, forward in loop]
        assert [last for _, last in ends] == [first for first, _ in ends[1:] + ends[:1]]


def test_six_surfaces_through_one_point_meet_in_one_traced_vertex():
    workspace = REFERENCE["servo"][0].workspace()
    boundary = workspace.pieces[0].boundary
    assert_closed(boundary)
    assert len(boundary.vertices) - len(boundary.edges) + len(boundary.faces) == 2
    top = boundary.vertices[:, 2].argmax()
    assert boundary.vertices[top, :2] == pytest.approx(0, abs=1e-5)
    assert sum(edge.ends.count(top) for edge in boundary.edges) == 6
    for edge in boundary.edges:
        assert workspace.region.gaps(edge.curve.points(7)).min(axis=1) == pytest.approx(0, abs=1e-4)


def test_facets_close_and_stay_few():
    workspace = meshed(QUICK.region)
    boundary = faceted_boundary(workspace.region.gaps, workspace.pieces[0].mesh, triangles=500)
    assert_closed(boundary)
    assert len(boundary.faces) == 500
