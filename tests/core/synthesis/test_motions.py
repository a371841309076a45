"""Thakkar's tables 4.1 and 4.2, with his leg points taken as his inverse kinematics takes them."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.planar.chains import CHAINS
from freecad_kinsyn.core.families.planar.design import PlanarDesign
from freecad_kinsyn.core.families.planar.leg import PlanarLeg
from freecad_kinsyn.core.model.notations import PLANAR_POSES
from freecad_kinsyn.core.model.spline_motion import SplineMotion
from freecad_kinsyn.core.numerics.profiles import Profile
from freecad_kinsyn.core.synthesis.examples import MIXED_LEGS, TIMED_POSES
from freecad_kinsyn.core.synthesis.manifolds import Chart, constraints_of
from freecad_kinsyn.files.tables import as_table

HEADER = ("u", "x", "y", "delta")
POSES = [HEADER, (0, 0.0448, 0.194, 0), (0.3, 1.2067, 1.5029, 30), (0.6, 2.894, 1.4852, 15), (1, 2.045, 2.8478, 9)]
LEGS = (
    PlanarLeg("[R]RR", (-3, -1.8), (-5, 2), lengths=(6.36, 4.64)),
    PlanarLeg("[P]RR", (3, 0.5), (0, 0), -1, (5,), ranges=((0, 5.062), None, None)),
    PlanarLeg("[R]RP", (0, -3), (-1, -1), 1, (5,), platform_angle=-np.pi / 4, ranges=(None, None, (0.29, 7.15))),
)
THESIS = PlanarDesign(LEGS)


def _with_chain(joints):
    """Return the example with a third leg of some chain, whose slides have limits."""
    lengths = {"RRR": (90, 60), "PRR": (70,), "RRP": (70,)}.get(joints, ())
    ranges = [(20, 150) if letter == "P" else None for letter in joints]
    name = "[P]RP" if joints == "PRP" else f"{joints[0]}[{joints[1]}]{joints[2]}"
    leg = PlanarLeg(name, (-70, 110), (5, 50), 1, lengths, 12.0 * (joints == "RPR"), -0.4, 1.1, 1.2, ranges)
    return replace(MIXED_LEGS, legs=(*MIXED_LEGS.legs[:2], leg))


def test_the_motion_is_the_cubic_through_the_planar_quaternions():
    poles = SplineMotion.of(as_table(POSES, PLANAR_POSES)).spline.poles
    assert poles[1] == pytest.approx([0.560377697827, 1.238274611677, 0.657174047517, 0.903049585603], abs=1e-10)
    expected = [[0.501117462640, 1.037671004830, 23.7126865805], [3.219753434347, 1.436242933477, 5.8807239215]]
    assert kinsyn.interpolate_poses(POSES, [0.15, 0.75]) == pytest.approx(np.array(expected), abs=1e-9)
    quaternions = [
        ("time", "z1", "z2", "z3", "z4"),
        (0, 0.0224, 0.097, 0, 1),
        (0.3, 0.777280918733799, 0.569686491302314, 0.258819045102521, 0.965925826289068),
        (0.6, 1.53154946475051, 0.547375553913777, 0.130526192220052, 0.99144486137381),
        (1, 1.131065880149, 1.33928616612088, 0.0784590957278449, 0.996917333733128),
    ]
    assert kinsyn.interpolate_poses(quaternions, [0.15, 0.75]) == pytest.approx(np.array(expected), abs=1e-9)


@pytest.mark.parametrize("count", [2, 3, 9])
@pytest.mark.parametrize(("ends", "rule"), [("Free", "not-a-knot"), ("Natural", "natural"), ("At rest", "clamped")])
def test_the_spline_is_scipys(ends, rule, count):
    rng = np.random.default_rng(count)
    times, places, angles = (
        rng.uniform(1, 2, count).cumsum(),
        rng.normal(size=count) + 1j,
        100 + 50.0 * np.arange(count),
    )
    half, at = np.exp(1j * np.radians(angles) / 2), np.linspace(times[0], times[-1], 41)
    shift, turn = (CubicSpline(times, each, bc_type=rule)(at) for each in (places / half, half))
    poses = kinsyn.interpolate_poses([HEADER, *np.column_stack([times, places.real, places.imag, angles])], at, ends)
    assert poses[:, :2] @ [1, 1j] == pytest.approx(shift / turn.conj())
    assert poses[:, 2] == pytest.approx(np.degrees(np.unwrap(2 * np.angle(turn))))


def test_the_thesis_manipulator_passes_one_limit():
    check = kinsyn.check_motion(THESIS, POSES)
    ((leg, start, stop, cause),) = check.violations
    assert (leg, cause, check.good) == (2, "joint 1 is past its upper limit", False)
    assert (start, stop) == pytest.approx((0.68288219, 0.80880124), abs=1e-7)
    assert [*check.needed[1][0], *check.needed[2][2]] == pytest.approx(
        [2.0354276158, 5.1314037742, 2.8286703226, 7.149491422], abs=1e-8
    )
    reach = np.sqrt(6.36**2 + 4.64**2 + 2 * 6.36 * 4.64 * np.cos(np.radians(check.needed[0][1])))
    assert reach == pytest.approx([2.7716789512, 5.8446467784], abs=1e-8)
    natural = kinsyn.check_motion(THESIS, POSES, "Natural")
    assert (natural.violations, natural.needed[1][0][1]) == ((), pytest.approx(4.8964637873, abs=1e-8))
    other = kinsyn.check_motion(PlanarDesign((replace(LEGS[0], platform=(5, 2)), *LEGS[1:])), POSES).violations[0]
    assert (other.leg, other.cause, other.start < 0.79167 < other.stop) == (1, "it cannot reach", True)


def test_singular_times_are_where_the_inputs_stop_deciding_the_pose():
    def determinant(time):
        pose = kinsyn.interpolate_poses(POSES, time)
        ahead, behind = (kinsyn.solve_planar(free, pose + step * np.eye(3)).inputs for step in (1e-5, -1e-5))
        return np.linalg.det(ahead - behind)

    free = PlanarDesign(tuple(replace(leg, ranges=[None] * 3) for leg in LEGS))
    grid = np.linspace(0, 1, 201)
    changes = grid[np.flatnonzero(np.diff(np.sign(list(map(determinant, grid)))))]
    assert kinsyn.check_motion(THESIS, POSES).singular_times == pytest.approx(changes + 0.0025, abs=0.0025)
    assert len(changes) == 2


def test_a_dip_between_the_samples_is_found():
    profile = Profile.of(lambda at: (at - 0.4137) ** 2 - 1e-10, np.linspace(0, 1, 11))
    assert np.ravel(profile.negative()) == pytest.approx([0.41369, 0.41371], abs=1e-9)


@pytest.mark.parametrize("joints", CHAINS)
def test_violations_are_the_times_out_of_reach(joints):
    design, times = _with_chain(joints), np.linspace(0, 3, 601)
    reached = kinsyn.solve_planar(design, kinsyn.interpolate_poses(TIMED_POSES, times)).reachable
    spans = [each[1:3] for each in kinsyn.check_motion(design, TIMED_POSES).violations]
    assert spans
    assert reached.tolist() == [not any(start <= time <= stop for start, stop in spans) for time in times]


@pytest.mark.parametrize("joints", CHAINS)
def test_a_legs_surfaces_are_where_its_parameters_say_and_where_its_joint_is_at_an_extreme(joints):
    design, poses = _with_chain(joints), np.array([[0, 0, -0.3], [10, 5, 0.4]])
    leg, (centre, lean, sizes, ruling) = design.legs[2], kinsyn.find_surfaces(design, 3)
    for constraint, size in zip(constraints_of(leg), sizes, strict=True):
        z1, z2, height = Chart().sheet(constraint, poses, 50).reshape(-1, 3).T
        offsets = z1 + 1j * z2 - complex(*centre) - complex(*lean) * height
        if ruling is None:
            assert np.abs(offsets) == pytest.approx(size * np.hypot(1, height))  # Thakkar 2.24
        place, angle = 2 * (z1 + 1j * z2) / (1 - 1j * height), 2 * np.arctan(height)
        stance = leg.solve(place, angle, 1, 0)[0]
        if leg.lengths:
            normal, level = leg.geometry.closure(stance.reach, stance.far)
            assert np.abs(level) == pytest.approx(np.abs(normal))
        else:
            value = leg.values(stance)[:, int(joints != "PRP")]
            assert np.hypot(value, leg.offset) == pytest.approx(2 * size)
        if ruling is not None:
            lines = (offsets / (1 + (1j if joints[2] == "P" else -1j) * height)).reshape(17, 49)
            assert np.sin(np.angle(np.diff(lines)) - np.radians(ruling)) == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("joints", CHAINS)
def test_a_leg_follows_its_surfaces(joints):
    design = _with_chain(joints)
    before = kinsyn.find_surfaces(design, 3)
    changes = {"centre": (3, -4), "lean": (20, 9), "sizes": (-44, 44) if joints in ("PRR", "RRP") else (11, 44)}
    changes |= {} if before.ruling is None else {"ruling": 77}
    after = kinsyn.find_surfaces(changed := kinsyn.shape_surfaces(design, 3, **changes), 3)
    assert np.hstack(after[: len(changes)]) == pytest.approx(np.hstack(list(changes.values())))
    back = kinsyn.shape_surfaces(changed, 3, **{key: getattr(before, key) for key in changes}).legs[2]
    assert [*back.base, *back.platform, *back.lengths] == pytest.approx([-70, 110, 5, 50, *design.legs[2].lengths])
    with pytest.raises(kinsyn.InputError, match="the lower one first"):
        kinsyn.shape_surfaces(design, 3, sizes=(50, 20))


@pytest.mark.parametrize("joints", CHAINS)
def test_a_fitted_leg_contains_the_motion_with_its_margin_and_no_more_than_it_needs(joints):
    design = kinsyn.fit_legs(_with_chain(joints), TIMED_POSES, legs=[3], margin=8)
    leg, check = design.legs[2], kinsyn.check_motion(design, TIMED_POSES)
    assert (check.good, design.legs[:2], leg.joints, leg.platform) == (True, MIXED_LEGS.legs[:2], joints, (5, 50))
    for limits, needed in zip(leg.ranges, check.needed[2], strict=True):
        assert limits is None or np.subtract(limits, needed) == pytest.approx([-8, 8])
    poses = kinsyn.interpolate_poses(TIMED_POSES, np.linspace(0, 3, 300))
    free = replace(design, legs=tuple(replace(each, ranges=[None] * 3) for each in design.legs))
    for angle in np.arange(8) * np.pi / 4:
        assert kinsyn.solve_planar(free, poses + 7.99 * np.array([np.cos(angle), np.sin(angle), 0])).reachable.all()
    assert sum(leg.lengths) < 200


def test_fitting_all_legs_takes_the_singularities_out_of_the_thesis_example():
    design = kinsyn.fit_legs(THESIS, POSES)
    check = kinsyn.check_motion(design, POSES)
    assert (check.good, check.conditioning > 0.05, design.legs[0].lengths < LEGS[0].lengths) == (True, True, True)
    assert design == kinsyn.fit_legs(THESIS, POSES)


REFUSED = {
    "expected 2 to 500 poses": POSES[:2],
    "row 3, column time: expected a later time": [*POSES[:3], (0.3, 1, 1, 1)],
    "whip round near time 36": [HEADER, (26, 0, 0, 40), (49, 0, 0, -160), (88, 0, 0, 50), (91, 0, 0, -60)],
    "missing column angle": [("x", "y"), (1, 2)],
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_makes_no_motion_is_refused_by_name(message):
    with pytest.raises(kinsyn.InputError, match=message):
        kinsyn.check_motion(THESIS, REFUSED[message])
