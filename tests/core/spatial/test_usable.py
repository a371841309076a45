"""Usable workspaces and those over a range, against reference volumes and a judge that shares no code with them."""

from dataclasses import replace

import numpy as np
import pytest

import freecad_kinsyn as kinsyn
import oracle
from families import preset
from freecad_kinsyn.core.analysis.query import Query
from freecad_kinsyn.core.analysis.usable import Usable, UsableDemands
from freecad_kinsyn.core.model.limits import COLLISION, CONDITIONING
from freecad_kinsyn.core.model.pose_sets import Turns
from freecad_kinsyn.core.numerics.solids.inscribing import Lattice, cubes_over
from freecad_kinsyn.core.numerics.solids.thinning import thinned
from requirements import CAMERA_RIG, CROSSED_RODS, HEXA, box, poses, rooms, thick

# Volumes in mm^3 from voxels that are joined to home, and from sampled orientations at half a million points.
# They are good to 0.5 %.
REFERENCE = {
    "hexa": (HEXA, None, None, 119.7e6),
    "firepick": (preset("FirePick"), None, None, 48.09e6),
    "camera-rig": (CAMERA_RIG, 0, box(0, 0, 0, tilt=15, torsion=(-10, 10)), 574300),
    "moog": (preset("Moog"), 0, box(0, 0, 0, tilt=10, torsion=(-5, 5)), 493700),
}


def on_the_surface(mesh, count=20_000):
    random = np.random.default_rng(0)
    rows = random.choice(len(mesh.areas), count, p=mesh.areas / mesh.areas.sum())
    return np.einsum("nc,nci->ni", random.dirichlet([1, 1, 1], count), mesh.corners[rows]), mesh.area_vectors[
        rows
    ] / mesh.areas[rows, None]


@pytest.mark.parametrize("name", REFERENCE)
def test_a_reference_volume_is_met_to_one_per_cent_from_inside(name):
    design, z_min, turning, volume = REFERENCE[name]
    demands = UsableDemands(turns=turning.orientations) if turning else UsableDemands(usable=True)
    found, job = Usable(Query(design, z_min=z_min), demands).inscribed(), turning or box(0, 0, 0)
    assert found.volume == pytest.approx(volume, rel=0.01)
    assert found.volume / (1 - found.shortfall) == pytest.approx(volume, rel=0.006)
    points, normals = on_the_surface(found.meshes[0])
    shares = np.random.default_rng(1).uniform(-1, 1, (len(points), 6))
    shares[:, 4:] = np.sign(shares[:, 4:] + [0.9, 0])
    rotations = poses(design, job, shares)[1]
    assert (rooms(design, job, points, rotations) < 0).mean() < 2e-4
    if not turning:
        assert (rooms(design, job, points + 1.5 * found.tolerance * normals, rotations) < 0).mean() > 0.97


def test_thinning_stays_inside_a_hollow_ball_and_keeps_its_cavity():
    def walls(points):
        return np.linalg.norm(points, axis=-1, keepdims=True) * [-1, 1] + [10, -4]

    lattice = Lattice(walls, cubes_over(walls, np.array([[-10.0] * 3, [10] * 3]), 20_000))
    (fine,) = lattice.meshes()
    coarse = thinned(fine, 0.05, enough=0)
    assert len(coarse.triangles) < len(fine.triangles) / 10
    assert len(coarse.points) - len(coarse.triangles) / 2 == 4  # two spheres
    assert walls(on_the_surface(coarse)[0]).min() >= walls(on_the_surface(fine)[0]).min()
    assert 0.96 < coarse.volume / fine.volume < 1


def test_thin_rods_that_cross_wall_the_workspace_in(monkeypatch):
    """One rod of each pair is moved out a little, so that they pass each other at home and cross elsewhere."""
    legs = [
        replace(leg, platform_point=np.multiply(leg.platform_point, 1 + 0.15 * (n % 2)))
        for n, leg in enumerate(CROSSED_RODS.legs)
    ]
    design = replace(CROSSED_RODS, legs=legs)
    free, walled = (Usable(Query(each, z_min=120), UsableDemands(True)) for each in (design, thick(design, 0.2)))
    monkeypatch.setattr("freecad_kinsyn.core.analysis.usable._CUBES", 8000)
    found = walled.inscribed()
    assert found.volume < 0.1 * free.preview().volume
    assert found.shares[COLLISION] > 0.9
    assert (
        rooms(
            walled.query.design, box(0, 0, 0), on_the_surface(found.meshes[0])[0], np.tile(np.eye(3), (20_000, 1, 1))
        ).min()
        > 0
    )
    assert {cause.parts for cause in walled.face_causes(found.meshes[0])} >= {"rod 1 and rod 2"}


def test_a_least_conditioning_is_kept_on_its_own_wall():
    found = Usable(Query(HEXA), UsableDemands(True, 0.08)).preview()
    (mesh,) = found.meshes
    own = mesh.corners[mesh.walls == found.causes.index(CONDITIONING)].mean(axis=1)
    assert np.median(kinsyn.analyse_poses(HEXA, own).conditioning) == pytest.approx(0.08, abs=0.002)


def test_the_share_that_is_not_usable_is_that_of_the_volumes():
    plain = kinsyn.measure_workspace(HEXA).volume
    assert Usable(Query(HEXA), UsableDemands(True)).unusable_share() == pytest.approx(1 - 119.7e6 / plain, abs=0.02)


def test_a_workspace_that_is_all_usable_keeps_its_exact_volume():
    moog = thick(preset("Moog"), 40)
    assert kinsyn.measure_workspace(moog, usable=True) == kinsyn.measure_workspace(moog, around_home=True)


def test_ranges_turn_the_platform_from_the_orientation():
    moog, turns = preset("Moog"), Turns.in_degrees(roll=(-3, 3), yaw=(0, 6))
    (mesh,) = Usable(Query(moog, (0.5, 0.1, 0), 0), UsableDemands(turns=turns)).preview().meshes
    rotations = (
        oracle.rotation(0.5, 0.1, 0)
        @ poses(
            moog,
            replace(box(0, 0, 0), orientations=turns),
            np.array([[0, 0, 0, r, 0, y] for r in (-1, 1) for y in (-1, 1)]),
        )[1]
    )
    points, normals = on_the_surface(mesh, 500)
    for step, expected in ((-3, 1), (3, 0)):
        reached = np.all([oracle.reachable(moog, points + step * normals, each) for each in rotations], axis=0)
        assert reached.mean() == pytest.approx(expected, abs=0.05)


def test_a_rotobots_usable_workspace_is_in_homes_working_mode(monkeypatch):
    design = preset("Long rods")
    monkeypatch.setattr("freecad_kinsyn.core.analysis.usable._CUBES", 4000)
    (mesh,) = Usable(Query(design), UsableDemands(True)).inscribed().meshes
    state = design.state(on_the_surface(mesh, 500)[0], np.eye(3))
    assert (state.reachable & (state.determinant * design.home_state.determinant > 0)).all()


@pytest.mark.parametrize(
    ("design", "options", "kind", "words"),
    [
        (thick(CROSSED_RODS, 4), {"usable": True}, kinsyn.UnreachableError, "where there is a collision of rod"),
        (preset("FirePick"), {"tilt_up_to": 5}, kinsyn.InputError, "platform stays level"),
        (preset("3-RPS"), {"usable": True}, kinsyn.InputError, "has no workspace of positions"),
        (HEXA, {"least_conditioning": 0.1}, kinsyn.InputError, "applies only to the usable workspace"),
        (HEXA, {"tilt_up_to": 5, "roll_range": (-1, 1)}, kinsyn.InputError, "got some of both"),
        (HEXA, {"torsion_range": (5, -5)}, kinsyn.InputError, "torsion: expected the low angle first"),
        (HEXA, {"tilt_upto": 5}, kinsyn.InputError, "did you mean 'tilt_up_to'"),
    ],
)
def test_what_has_no_answer_says_why(design, options, kind, words):
    with pytest.raises(kind, match=words):
        kinsyn.measure_workspace(design, **options)


def test_a_range_that_no_position_takes_is_empty():
    assert kinsyn.measure_workspace(preset("Moog"), z_min=0, tilt_up_to=40) == (0, ())
