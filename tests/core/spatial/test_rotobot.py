import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.analysis.query import Query
from freecad_kinsyn.core.analysis.workspace import TracedPiece
from freecad_kinsyn.core.families.rotobot.design import MODES, ROTOBOT_PRESETS, Rotobot
from freecad_kinsyn.core.families.rotobot.sliders import reduced_determinant
from freecad_kinsyn.core.model.rotations import matrix_from_tilt_torsion
from freecad_kinsyn.core.numerics.quadrature import integrate
from freecad_kinsyn.core.numerics.solids.dividing import divided
from rotobots import FIGURES, determinant, joints_at, modes_at, on_circle

each_figure = pytest.mark.parametrize("name", FIGURES)
designs = st.builds(Rotobot, st.just(500), st.floats(400, 900), st.floats(200, 600))
orientations = st.tuples(st.floats(-180, 180), st.floats(0, 20), st.floats(-30, 30))


def _query(name, **options):
    return Query(ROTOBOT_PRESETS[name], tuple(np.radians(FIGURES[name].angles)), **options)


@each_figure
def test_the_poses_of_the_thesis(name):
    design, figure = ROTOBOT_PRESETS[name], FIGURES[name]
    found = kinsyn.solve_rotobot(design, figure.centre, figure.angles)
    assert (found.reachable, found.working_modes) == (True, "---")
    assert found.slider_angles == pytest.approx(figure.sliders, abs=1e-9)
    assert determinant(design, figure.centre, figure.rotation, found.slider_angles) == pytest.approx(
        figure.determinant, 1e-9
    )


@each_figure
def test_the_type_2_points_are_roots_to_a_micrometre(name):
    design, figure = ROTOBOT_PRESETS[name], FIGURES[name]
    for point, ordered in figure.singular.items():
        beside = np.add(point, [[-1e-6, 0, 0], [1e-6, 0, 0]])
        assert reduced_determinant(design, joints_at(design, beside, figure.rotation)).prod() < 0
        assert kinsyn.solve_rotobot(design, point, figure.angles).reachable == ordered


@each_figure
def test_volumes_pieces_and_modes(name):
    figure, query = FIGURES[name], _query(name)
    volumes = {mode: volume for mode, (volume, _) in figure.pieces.items()}
    assert kinsyn.measure_rotobot(query.design, figure.angles) == pytest.approx(volumes, rel=3e-4)
    assert query.region.slicer.heights == pytest.approx(figure.heights, abs=1e-9)
    workspace = query.workspace()
    assert [piece.mode for piece in workspace.pieces] == list(volumes)
    assert workspace.volume == pytest.approx(sum(volumes.values()), rel=1e-3)
    for piece in workspace.pieces:
        assert piece.centroid == pytest.approx(figure.pieces[piece.mode][1], abs=5)


def test_with_its_slivers_figure_4_30_has_the_six_pieces_that_bonev_counts():
    assert _query("Long rods").workspace().remarks() == ["2 slivers of 6310 mm^3 in all are left out"]
    pieces = _query("Long rods", slivers=True).workspace().pieces
    assert [piece.mode for piece in pieces] == ["---", "--+", "-+-", "+--", "---", "---"]
    low, high = pieces[-1].mesh.points.min(axis=0), pieces[-1].mesh.points.max(axis=0)
    points = np.random.default_rng(0).uniform(low, high, (200_000, 3))
    inside = points[modes_at(ROTOBOT_PRESETS["Long rods"], points, FIGURES["Long rods"].rotation) == "---"]
    assert len(inside) / len(points) * np.prod(high - low) >= 0.7 * pieces[-1].volume > 2000


@settings(max_examples=25)
@given(designs, orientations)
def test_inverse_kinematics_closes_and_agrees_with_trying_every_mode(design, angles):
    rotation = matrix_from_tilt_torsion(np.radians(angles))
    points = np.random.default_rng(1).uniform([-1100, -1100, 0], [1100, 1100, design.rod_length], (4000, 3))
    found = kinsyn.solve_rotobot(design, points, angles)
    assert (np.where(found.reachable, found.working_modes, "") == modes_at(design, points, rotation)).all()
    rods = joints_at(design, points, rotation).repeat(2, axis=1) - on_circle(500, found.slider_angles)
    assert np.linalg.norm(rods[found.reachable], axis=-1) == pytest.approx(design.rod_length, rel=1e-12)


@settings(max_examples=12)
@given(designs, orientations, st.floats(0.1, 0.95))
def test_sections_have_the_areas_that_sampling_finds(design, angles, share):
    slicer = Query(design, tuple(np.radians(angles))).region.slicer
    height = np.interp(share, [0, 1], slicer.heights)
    points = np.random.default_rng(2).uniform([-1400, -1400, height], [1400, 1400, height], (60_000, 3))
    modes, faces, each = modes_at(design, points, slicer.rotation), slicer.section(height), 2800**2 / len(points)
    for mode, area in zip(MODES, slicer.areas(np.array([height]))[0], strict=True):
        assert abs((modes == mode).sum() - area / each) < 5 * np.sqrt(abs(area) / each) + 2
        assert sum(face.area for face in faces.get(mode, ())) == pytest.approx(area, rel=1e-7, abs=1e-2)


@pytest.mark.parametrize(
    ("rod", "platform", "angles"),
    [(700, 500, (0, 20, 0)), (800, 100, (0, 0, 0)), (1000, 400, (-90, 20, 10)), (700, 200, (30, 20, 0))],
    ids=["false arcs", "three domes meet", "a mode in mere contact", "a tiny piece on a dome"],
)
def test_hard_workspaces_are_traced_and_add_up_to_their_sections(rod, platform, angles):
    design = Rotobot(500, rod, platform)
    workspace = Query(design, tuple(np.radians(angles)), slivers=True).workspace()
    assert all(isinstance(piece, TracedPiece) for piece in workspace.pieces)
    assert workspace.volume == pytest.approx(sum(kinsyn.measure_rotobot(design, angles).values()), rel=1e-4)


def test_dividing_edges_changes_no_face():
    whole = _query("Long rods").workspace().pieces[1].boundary
    parts = divided(whole)
    assert len(parts.edges) - len(whole.edges) == len(parts.vertices) - len(whole.vertices) > 10
    assert parts.areas == pytest.approx(whole.areas, rel=1e-7)
    assert all(np.abs(each.curve.ends - parts.vertices[list(each.ends)]).max() < 1e-3 for each in parts.edges)


def test_a_tool_point_moves_the_workspace_and_a_floor_cuts_it():
    plain, raised = Rotobot(500, 500, 450), Rotobot(500, 500, 450, (10, 0, 200))
    cut = kinsyn.measure_rotobot(plain, z_min=300)
    assert kinsyn.measure_rotobot(raised, z_min=500) == pytest.approx(cut, rel=1e-5)
    below = Query(plain, (0, 0, 0)).region.slicer.areas(np.arange(300) + 0.5).sum()
    assert sum(cut.values()) + below == pytest.approx(7.8222e7, rel=1e-4)


def test_quadrature_of_a_root_and_a_kink():
    found = integrate(lambda x: np.column_stack([np.sqrt(1 - x**2), abs(x - 0.3)]), np.array([-1.0, 1.0]), 1e-8)
    assert found == pytest.approx([np.pi / 2, 1.09], rel=1e-7)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"rod_length": 40}, "rod_length: expected more than the 50 mm"),
        ({"track_radius": -1}, "track_radius"),
        ({"rod_lenght": 1}, "rod_length"),
        ({"tool_point": [1, 2]}, "tool_point"),
    ],
)
def test_bad_dimensions_are_named(keys, words):
    with pytest.raises(kinsyn.InputError, match=words):
        kinsyn.define_platform("rotobot", **{"track_radius": 500, "rod_length": 500, "platform_radius": 450} | keys)
