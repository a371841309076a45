import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import fsolve, least_squares
from scipy.spatial.transform import Rotation

import burmester
import freecad_kinsyn as kinsyn
import planted
from freecad_kinsyn.core.model.notations import NOTATIONS, POSES, poses_of, written
from freecad_kinsyn.core.synthesis.bilinear import solve, strongest_forms
from freecad_kinsyn.core.tables import Table


def _rows(dyads):
    return np.array([[*each.fixed, *each.moving, each.length] for each in dyads])


def _thakkars_orientations():
    """The coupler of his spherical four-bar, from plain geometry."""
    body, turns = np.array([[0, 0.5, -(0.75**0.5)], [0, -0.5, -(0.75**0.5)]]), []
    for crank, near in zip(np.pi + np.arange(12) * np.pi / 11, burmester.ORIENTATIONS, strict=True):
        first = np.array([-(0.75**0.5), 0.5 * np.cos(crank), 0.5 * np.sin(crank)])
        second = fsolve(
            lambda b, a=first: [b @ b - 1, a @ b - 0.5, b[1] + np.cos(np.radians(75))],
            Rotation.from_quat(near).apply(body[1]),
            xtol=1e-13,
        )
        turns.append(Rotation.align_vectors([first, second], body)[0].as_quat())
    return np.array(turns)


def _axis_gap(fixed, moving, row):
    return max(np.linalg.norm(np.cross(fixed, row[:3])), np.linalg.norm(np.cross(moving, row[3:6])))


def test_all_twenty_dyads_of_innocentis_poses():
    found, published = kinsyn.synthesize(burmester.SEVEN_POSES), np.array(burmester.TWENTY_DYADS)
    assert (found.space, [each.type for each in found.dyads]) == ("spatial", ["SS"] * 20)
    assert (np.abs(_rows(found.dyads) - published[:, :7]) < published[:, 7:]).all()
    assert _rows(found.dyads)[:, 6] == pytest.approx(np.ravel(burmester.TWENTY_RADII), abs=1e-8)


@pytest.mark.parametrize("space", [None, "Spatial"])
def test_seven_coplanar_poses_keep_to_a_family_of_planes(space):
    found = kinsyn.synthesize(burmester.COPLANAR_POSES, space)
    assert (found.space, found.deviation[0] < 1e-5) == ("planar", True)
    assert [*found.planes.normal, found.planes.height] == pytest.approx(
        [0.513483, -0.480640, 0.710859, -0.549629], abs=1e-5
    )
    point = np.array([1.90455940, 1.17865118, -0.67751755])  # row 2 of their table 4
    assert found.planes.height + point @ found.planes.body_normal == pytest.approx(-1.2271477, abs=2e-5)


def test_five_planar_poses_in_a_tilted_plane():
    found = kinsyn.synthesize(burmester.FIVE_TILTED_POSES)
    published = np.array(sorted(burmester.FOUR_DYADS, key=lambda row: row[6]))
    assert (np.abs(_rows(found.dyads) - published[:, :7]) < published[:, 7:]).all()
    flat = kinsyn.synthesize(np.multiply(burmester.FIVE_FLAT_POSES, [1, 1, 180 / np.pi]))
    expected = sorted(burmester.FOUR_FLAT_DYADS, key=lambda row: row[4])
    assert _rows(flat.dyads)[:, [0, 1, 3, 4, 6]] == pytest.approx(np.array(expected), abs=1e-7)


def test_thakkars_spherical_dyads():
    exact = _thakkars_orientations()
    for poses, rows in ((exact, burmester.FITS_TO_EXACT), (exact[[0, 3, 6, 9, 11]], burmester.FIVE_EXACT)):
        dyads = kinsyn.synthesize(poses, refine=False).dyads
        assert len(dyads) == 4
        assert max(min(_axis_gap(each.fixed, each.moving, row) for each in dyads) for row in rows) < 1e-8
    best = sorted(kinsyn.synthesize(burmester.ORIENTATIONS).dyads[:2], key=lambda dyad: dyad.angle)
    assert [each.angle for each in best] == pytest.approx([30, 75], abs=0.2)
    assert max(_axis_gap(*each[1:3], row) for each, row in zip(best, burmester.FITS_TO_EXACT, strict=False)) < 0.005


def test_thakkars_fit_weighs_each_quaternion_by_its_length():
    weights = np.square(burmester.ORIENTATIONS).sum(axis=1, keepdims=True)
    rows = weights * np.column_stack(
        [Rotation.from_quat(burmester.ORIENTATIONS).as_matrix().reshape(12, 9), np.ones(12)]
    )
    x, y, real = solve(strongest_forms(rows, 3), finite=False)
    pairs = list(zip(x[real], y[real], strict=True))
    assert max(min(_axis_gap(*pair, row) for pair in pairs) for row in burmester.FITS_TO_ROUNDED) < 1e-8


@pytest.mark.parametrize(("space", "kind"), planted.TYPES)
@settings(max_examples=40)
@given(
    seed=st.integers(0, 10**6), power=st.floats(-2, 3), far=st.sampled_from([0, 1e3]), extra=st.sampled_from([0, 0, 5])
)
def test_the_planted_dyad_is_found_with_its_type(space, kind, seed, power, far, extra):
    rows, dyad = planted.poses(np.random.default_rng(seed), space, kind, 10**power, far * 10**power, extra=extra)
    found = kinsyn.synthesize(rows)
    assert found.space == space
    assert min(planted.gap(each, dyad, 10**power) for each in found.dyads) < 1e-6
    assert extra or max(each.error for each in found.dyads) < 1e-7 * (1 if space == "spherical" else 10**power)


@pytest.mark.parametrize(("space", "kind"), planted.TYPES)
def test_rounded_poses_keep_their_space_and_their_slides(space, kind):
    for seed in range(10):
        rows, dyad = planted.poses(np.random.default_rng(seed), space, kind, 50)
        found = kinsyn.synthesize(rows.round(5))
        assert (found.space, min(planted.gap(each, dyad, 50) for each in found.dyads) < 0.02) == (space, True)


@pytest.mark.parametrize("space", ["planar", "spherical"])
@pytest.mark.parametrize("digits", [3, 6])
def test_poses_in_any_plane_or_about_any_centre(space, digits):
    rng = np.random.default_rng(4)
    poses = poses_of(POSES.bare(planted.poses(rng, space, "RR", 100, extra=4)[0]))
    world, own, shifts = Rotation.random(random_state=1), Rotation.random(random_state=2), 80 * rng.normal(size=(2, 3))
    turns = world * Rotation.from_quat(poses.quaternions)
    rows = np.hstack([world.apply(poses.positions) + turns.apply(shifts[0]) + shifts[1], (turns * own).as_quat()])
    found = kinsyn.synthesize(rows.round(digits))
    best = found.dyads[0]
    lengths = np.linalg.norm(rows[:, :3] + (turns * own).apply(best.moving) - best.fixed, axis=1)
    assert (found.space, np.abs(lengths - best.length).max() < 500 * 10.0**-digits) == (space, True)
    assert space == "planar" or found.centre == pytest.approx(shifts[1], abs=500 * 10.0**-digits)


@pytest.mark.parametrize("seed", range(4))
def test_newtons_method_from_many_starts_finds_no_other_dyad(seed):
    rng = np.random.default_rng(seed)
    places, turns = rng.normal(size=(5, 2)) @ [1, 1j], np.exp(1j * rng.normal(size=5))
    known = _rows(kinsyn.synthesize(np.column_stack([places.real, places.imag, np.angle(turns, True)])).dyads)

    def changes(u):
        return np.diff(np.abs(places + turns * complex(*u[2:]) - complex(*u[:2])) ** 2)

    roots = [fsolve(changes, start, full_output=True)[0] for start in 3 * rng.normal(size=(60, 4))]
    roots = [root for root in roots if np.abs(changes(root)).max() < 1e-9]
    assert bool(roots) == bool(len(known))
    assert all(np.abs(known[:, [0, 1, 3, 4]] - root).max(axis=1).min() < 1e-6 for root in roots)


@pytest.mark.parametrize("space", ["planar", "spatial"])
def test_a_fit_is_refined_to_the_least_true_error(space):
    rng = np.random.default_rng(1)
    rows, _ = planted.poses(rng, space, "RR", 100, extra=30)
    rows[:, :2] += rng.normal(size=(len(rows), 2))
    rough, best = (kinsyn.synthesize(rows, refine=each).dyads[0] for each in (False, True))
    poses = poses_of(POSES.bare(rows))

    def misses(u):
        u = u * [1, 1, space == "spatial", 1, 1, space == "spatial", 1]
        return np.linalg.norm(poses.positions + poses.rotations @ u[3:6] - u[:3], axis=1) - u[6]

    start = _rows([best])[0]
    assert (best.error, best.rms) == pytest.approx((np.abs(misses(start)).max(), misses(start).std()))
    assert least_squares(misses, start).fun.std() == pytest.approx(best.rms, rel=1e-6)
    assert best.rms < rough.rms


@pytest.mark.parametrize("turn", range(10, 180, 10))
def test_poses_with_only_two_angles_still_have_their_dyads(turn):
    rows = np.outer([0, 0, 0, 1, 1], [0.0, 0.0, turn])
    crank, arm = 40 * np.exp(1j * np.array([0, 0.7, 1.5, 2.4, 3.3])), (12 + 5j) * np.exp(1j * np.radians(rows[:, 2]))
    rows[:, 0], rows[:, 1] = (crank - arm).real, (crank - arm).imag
    found = kinsyn.synthesize(rows).dyads
    assert min(np.abs(_rows(found) - [0, 0, 0, 12, 5, 0, 40]).max(axis=1)) < 1e-8
    assert max(each.error for each in found) < 1e-9


_GOOD = [[0, 0, 0], [40, 30, 10], [90, 40, 25], [130, 20, 50], [150, -10, 70]]
_ANGLES = np.array([0.1, 0.5, 0.9, 1.4, 2.0, 2.5, 2.9])
_ABOUT_Z = Rotation.from_rotvec(np.outer(_ANGLES, [0, 0, 1])).as_quat()
_PLACES = np.random.default_rng(0).normal(size=(7, 3))
_TRAMMEL = np.column_stack([80 * np.cos(_ANGLES), 30 * np.sin(_ANGLES), -np.degrees(_ANGLES)])
REFUSED = [
    ("too few poses: expected at least 3", _GOOD[:2]),
    ("spherical synthesis needs at least 5, got 4", burmester.ORIENTATIONS[:4]),
    ("spatial synthesis needs at least 7, got 6", burmester.SEVEN_POSES[:6]),
    ("pose 5 is repeated: it is the same as pose 2", [*_GOOD[:4], [40, 30, 370]]),
    ("pose 7 is repeated", [*burmester.SEVEN_POSES[:6], [-each for each in burmester.SEVEN_POSES[3]]]),
    ("pure translation", [[x, y, 20] for x, y, _ in _GOOD]),
    ("pure translation", np.hstack([_PLACES, [[0, 0, 0, 1]] * 7])),
    (
        "all turn about one axis",
        np.column_stack([50 * np.cos(_ANGLES), 50 * np.sin(_ANGLES), np.degrees(_ANGLES)]).round(3),
    ),
    ("all turn about one axis", _ABOUT_Z),
    ("all turn about one axis", [[0.1, 0.7, angle] for angle in (0, 10, 40)]),  # their mean is not exactly (0.1, 0.7)
    ("parallel axes", np.hstack([_PLACES, _ABOUT_Z])),
    ("trammel", _TRAMMEL[:5]),
    ("trammel", _TRAMMEL.round(3)),
    ("whole family of dyads", [[0, 0, 0], [0, 0, 10], [0, 0, 30], [0, 0, 50], [50, 10, 90]]),
    ("poses 1, 2, 3, 4 have the same orientation", [[5, 0, 0], [0, 5, 0], [-5, 0, 0], [3, 4, 0], [9, 1, 40]]),
    ("expected rows of 3 or 4 or 6 or 7 or 8 numbers", [[1, 2]]),
    ("finite numbers", [[0, 0, np.nan]] * 5),
    ("row 2, columns qx to qw: expected a quaternion of length 1", [[0, 0, 0, 1], [0, 0, 0, 0]]),
    ("at right angles to the quaternion", np.array(burmester.SEVEN_POSES)[:, [0, 1, 2, 3, 7, 4, 5, 6]]),
]


@pytest.mark.parametrize(("message", "poses"), REFUSED, ids=[each[0] for each in REFUSED])
def test_poses_that_will_not_do_are_refused_by_name(message, poses):
    with pytest.raises(kinsyn.InputError, match=message):
        kinsyn.synthesize(poses)


@pytest.mark.parametrize("space", ["spatial", "planar"])
def test_spherical_poses_are_not_taken_for_others(space):
    with pytest.raises(kinsyn.InputError, match=f"spherical and not {space}"):
        kinsyn.synthesize(burmester.ORIENTATIONS, space)


@pytest.mark.parametrize("poses", [_GOOD, burmester.ORIENTATIONS, burmester.SEVEN_POSES], ids=["RR", "sphere", "SS"])
def test_the_length_of_a_dyad_is_a_plain_float(poses):
    assert {type(each.length) for each in kinsyn.synthesize(poses).dyads} == {float}


@pytest.mark.parametrize("name", NOTATIONS)
def test_every_notation_reads_back_what_it_writes(name):
    layout = NOTATIONS[name]
    rows = (
        _GOOD if layout[-1] in ("angle", "z4") else burmester.SEVEN_POSES if len(layout) > 4 else burmester.ORIENTATIONS
    )
    poses = poses_of(POSES.bare(rows))
    again = poses_of(Table(layout, written(poses, layout)))
    assert again.positions == pytest.approx(poses.positions)
    assert again.rotations == pytest.approx(Rotation.from_quat(poses.quaternions).as_matrix())
