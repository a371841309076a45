from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from scipy.stats import qmc

import freecad_kinsyn as kinsyn
import oracle
from freecad_kinsyn.core.analysis.orientation import AZIMUTHS, Orientations
from freecad_kinsyn.core.families.catalogue import find_preset
from freecad_kinsyn.core.families.rus.design import RusDesign
from freecad_kinsyn.core.families.rus.leg import RusLeg
from freecad_kinsyn.core.values import unit
from machines import BONEV, BONEV_CONES, HEXA, SERVO, SERVO_LIMITED, limited


def reachable(design, positions, azimuth, tilt, torsion):
    azimuth, tilt, torsion = np.broadcast_arrays(azimuth, tilt, torsion, np.zeros(np.shape(positions)[:-1]))[:3]
    turns = Rotation.from_euler("ZYZ", np.column_stack([each.ravel() for each in (azimuth, tilt, torsion - azimuth)]))
    points = np.broadcast_to(positions, (*azimuth.shape, 3)).reshape(-1, 3)
    return oracle.reachable(design, points, turns.as_matrix()).reshape(azimuth.shape)


@pytest.mark.parametrize("design", [SERVO, BONEV_CONES, limited(0).design])
def test_the_orientation_workspace_and_its_projection_agree_with_inverse_kinematics(design):
    space = Orientations(design, np.array(design.home)).space(around_level=True)
    x, y, torsion = qmc.scale(qmc.Sobol(3, seed=0).random(1 << 17), *1.1 * space.bounds).T
    share = reachable(design, design.home, np.arctan2(y, x), np.hypot(x, y), torsion).mean()
    assert space.pieces[0].volume == pytest.approx(share * np.prod(np.ptp(1.1 * space.bounds, axis=0)), rel=5e-3)
    torsions = np.linspace(*space.bounds[:, 2], 400)[:, None]
    for more, expected in ((-0.3, True), (0.3, False)):
        found = reachable(design, design.home, AZIMUTHS[::7], space.projection[::7] + np.radians(more), torsions)
        assert (found.any(axis=0) == expected).all()


def counted_volume(design, position, bounds):
    x, y, torsion = qmc.scale(qmc.Sobol(3, seed=0).random(1 << 17), *bounds).T
    share = reachable(design, position, np.arctan2(y, x), np.hypot(x, y), torsion) & (np.hypot(x, y) < 0.999 * np.pi)
    return share.mean() * np.prod(np.ptp(bounds, axis=0))


@pytest.mark.parametrize(("preset", "travel"), [("Hexa", 10), ("Hexa", 0.1), ("Desktop servo", 2)])
def test_a_short_motor_travel_leaves_a_small_orientation_workspace(preset, travel):
    design = replace(find_preset(preset).definition, motor_travel=np.radians(travel)).design()
    space = Orientations(design, np.array(design.home)).space(around_level=True)
    assert space.pieces[0].volume == pytest.approx(counted_volume(design, design.home, 1.1 * space.bounds), rel=5e-3)
    assert np.degrees(space.projection.min()) > 0.99 * kinsyn.measure_ranges(design).tilt


def test_orientations_are_found_right_up_to_the_top_of_the_workspace():
    top = np.add(SERVO.home, (0, 0, kinsyn.measure_ranges(SERVO, stop_at_singularities=False).z[1]))
    below, above = top + np.outer([-1, 1], [0, 0, 1e-3])
    space = Orientations(SERVO, below).space(around_level=False)
    assert space.pieces[0].volume == pytest.approx(counted_volume(SERVO, below, 1.1 * space.bounds), rel=5e-3)
    with pytest.raises(kinsyn.EmptyWorkspaceError):
        Orientations(SERVO, above).space(around_level=False)
    with pytest.raises(kinsyn.CheckError, match="too few to be drawn"):
        Orientations(SERVO, top).space(around_level=False)


@pytest.mark.parametrize("design", [BONEV_CONES, limited(1).design, limited(3).design])
def test_no_reachable_orientation_is_ruled_out_from_a_distance(design):
    """Emptiness is proved from these bounds."""
    random, orientations = np.random.default_rng(0), Orientations(design, np.array(design.home_position))
    x, y, torsion = (points := random.normal(0, 0.2, (20_000, 3))).T
    points = points[reachable(design, orientations.position, np.arctan2(y, x), np.hypot(x, y), torsion)]
    for distance in (1e-3, 0.03, 0.5):
        margins, changes = orientations.bounds(points + distance * unit(random.normal(size=points.shape)), distance)
        assert (margins + changes).min() > 0


def test_walls_that_touch_along_lines_do_not_shrink_the_mesh():
    """The two legs of each parallelogram of a delta robot reach their limits together."""
    legs = [
        RusLeg(*turn.apply([(80, y, 0), (0, 1, 0), (-1, 0, 0)]), 60, 140, turn.apply((60, y, 0)), -1)
        for turn in Rotation.from_rotvec(np.outer([0, 120, 240], [0, 0, 1]), degrees=True)
        for y in (15, -15)
    ]
    pieces = Orientations(RusDesign(tuple(legs)), np.array([0, 0, 138.6])).space(around_level=False).pieces
    counted = 40.62  # cubic radians, from the oracle at a million Sobol points
    assert sum(piece.volume for piece in pieces) == pytest.approx(counted, rel=3e-3)
    assert [piece.mesh.volume / piece.volume for piece in pieces] == pytest.approx([1] * 4, rel=0.03)


def test_far_from_the_workspace_there_is_no_orientation():
    with pytest.raises(kinsyn.EmptyWorkspaceError, match="no orientation"):
        Orientations(SERVO, np.array([0, 0, 300.0])).space(around_level=True)


def test_a_mesh_that_disagrees_with_the_kinematics_is_withheld():
    class Generous(Orientations):
        def gaps(self, points):
            return super().gaps(points) + 0.01

    with pytest.raises(kinsyn.CheckError):
        Generous(SERVO, np.array(SERVO.home)).space(around_level=True)


@pytest.mark.parametrize("design", [SERVO, SERVO_LIMITED, BONEV_CONES, limited(2).design])
def test_each_range_can_be_used_to_its_end_and_no_farther(design):
    ranges = kinsyn.measure_ranges(design, stop_at_singularities=False)
    shares, expected = np.append(np.linspace(0, 1 - 1e-6, 200), 1 + 1e-5), [True] * 200 + [False]
    for axis, span in zip(np.eye(3), (ranges.x, ranges.y, ranges.z), strict=True):
        for end in span:
            assert reachable(design, design.home + np.outer(shares * end, axis), 0, 0, 0).tolist() == expected
    for end in np.radians(ranges.torsion):
        assert reachable(design, design.home, 0, 0, shares * end).tolist() == expected
    tilts = shares * np.radians(ranges.tilt)
    assert reachable(design, design.home, np.radians(ranges.worst_azimuth), tilts, 0).tolist() == expected
    assert reachable(design, design.home, np.linspace(0, 2 * np.pi, 3000), np.radians(ranges.tilt - 0.005), 0).all()


def test_a_singularity_ends_a_range_and_is_named():
    safe, whole = (kinsyn.measure_ranges(BONEV, stop_at_singularities=stop) for stop in (True, False))
    assert (safe.limited_by["+x"], whole.limited_by["+x"][:3]) == ("Type 2 singularity", "leg")
    assert safe.x[1] < whole.x[1] - 1
    assert kinsyn.analyse_poses(BONEV, (safe.x[1], 0, 80)).type2
    assert kinsyn.measure_ranges(SERVO_LIMITED).limited_by["+z"] == "leg 1 motor high"
    assert kinsyn.measure_ranges(HEXA, stop_at_singularities=False).limited_by["+torsion"] == "half a turn"


def test_there_is_no_data_sheet_out_of_reach():
    with pytest.raises(kinsyn.UnreachableError):
        kinsyn.measure_ranges(replace(SERVO, home=(0, 0, 200)))
