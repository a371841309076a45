import math
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest

import oracle
from freecad_kinsyn import InputError
from freecad_kinsyn.core.families.legged.design import LinkDiameters
from freecad_kinsyn.core.families.rus.layout import RusLayout
from freecad_kinsyn.core.model.colliders import Hardware
from freecad_kinsyn.files.brep import solid_text
from freecad_kinsyn.shapes.check import check_piece
from freecad_kinsyn.shapes.convert import from_text, moved, placement, vector
from freecad_kinsyn.shapes.crank_links import crank_links
from freecad_kinsyn.shapes.vertex_spaces import revolved_solid
from machines import BONEV, HEXA, ODD, ONE_TORUS, REFERENCE, SERVO, SIMULATOR, query, scaled, seeded, with_legs


@pytest.mark.parametrize(
    ("rod", "kind"), [(5, "ring"), (9.9999, "ring"), (10, "horn"), (10.001, "spindle"), (80, "spindle")]
)
def test_a_vertex_space_holds_what_its_leg_reaches(rod, kind):
    leg = replace(BONEV.legs[0], motor_centre=(1, 2, 3), motor_axis=(0.6, 0, 0.8), crank_length=10, rod_length=rod)
    solid = revolved_solid((space := leg.vertex_space(np.zeros(3), np.eye(3))).outline())
    assert space.kind == kind
    points = space.centre + np.random.default_rng(0).uniform(-1, 1, (60, 3)) * leg.reach
    reached = oracle.motor_angle(leg, points)[1]
    assert [solid.isInside(vector(point), 1e-6, True) for point in points] == reached.tolist()


@pytest.mark.sweep
@pytest.mark.parametrize(
    "asked",
    [
        *(asked for asked, _, _ in REFERENCE.values()),
        *(query(with_legs(ONE_TORUS, rod_length=rod)) for rod in (60, 90, 150)),
        *ODD.values(),
        query(scaled(BONEV, 4e-4)),
        query(scaled(SIMULATOR, 20), z_min=0),
    ],
)
def test_tracing_passes_the_check_at_its_first_try(asked):
    workspace = asked.workspace()
    for piece in workspace.pieces:
        solid = from_text(solid_text(piece.boundary))
        causes = check_piece(solid, workspace.region, workspace.summary(piece))
        assert causes == [workspace.region.causes[face.wall] for face in piece.boundary.faces]
        assert solid.Volume == pytest.approx(piece.volume, rel=2e-4)
        for flat in (face for face, cause in zip(solid.Faces, causes, strict=True) if str(cause) == "floor"):
            assert flat.CenterOfMass.z == pytest.approx(asked.z_min, abs=1e-7 * asked.design.size)


@pytest.mark.parametrize("design", [SERVO, SIMULATOR, HEXA, BONEV])
@pytest.mark.sweep
def test_a_presets_links_touch_at_their_joints_and_do_not_collide_at_home(design):
    poses = design.home_state.frames()
    links = {
        name: moved(shape, placement(poses[name])) for name, shape in crank_links(design.parts(Hardware())).items()
    }
    chains = [["Base", f"Motor{leg}", f"Crank{leg}", f"Rod{leg}", "Platform"] for leg in range(1, 7)]
    touching = {
        frozenset((first, second))
        for (first, one), (second, other) in combinations(links.items(), 2)
        if one.BoundBox.intersect(other.BoundBox) and one.distToShape(other)[0] < 1e-5
    }
    assert touching == {frozenset(pair) for chain in chains for pair in pairwise(chain)}


@pytest.mark.sweep
@pytest.mark.parametrize(
    "design",
    [
        *(seeded(seed).design for seed in range(8)),
        ONE_TORUS,
        RusLayout(100, 60, 0, 0, 30, 200, tool_point=(0, 0, 50)).design(),
        RusLayout(100, 60, 50, 20, 30, 200, axis_slope=math.pi / 2, tool_point=(90, 0, -50)).design(),
        scaled(SERVO, 1e-2),
    ],
)
def test_any_design_has_twenty_valid_links(design):
    links = crank_links(design.parts(Hardware()))
    assert len(links) == 20
    assert all(shape.isValid() and shape.Volume > 0 for shape in links.values())


def test_rods_too_thick_for_their_links_are_refused():
    with pytest.raises(InputError, match=r"rod_diameter: expected at most 7\.5 mm"):
        replace(SERVO, link_diameters=LinkDiameters(rod=8)).parts(Hardware())
