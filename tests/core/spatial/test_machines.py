"""What holds for every spatial family, through the interfaces that the analyses use."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import freecad_kinsyn as kinsyn
import oracle
from families import NEW_TYPES, REFERENCE, preset, seeded_machine
from freecad_kinsyn.core.analysis.arc_section import cut_sections
from freecad_kinsyn.core.analysis.collisions import anchors_of
from freecad_kinsyn.core.analysis.orientation import Orientations, rotations_at
from freecad_kinsyn.core.analysis.study import assess
from freecad_kinsyn.core.analysis.trajectory import example_motion, play
from freecad_kinsyn.core.analysis.type2 import singular_surface
from freecad_kinsyn.core.analysis.workspace import TracedPiece
from freecad_kinsyn.core.families.catalogue import FAMILIES, find_preset
from freecad_kinsyn.core.families.legged.design import LinkDiameters
from freecad_kinsyn.core.model.limits import Cone, RodEnd
from freecad_kinsyn.core.model.poses import Motion, Pose
from machines import query, with_legs

NAMES = [each.name for family in FAMILIES for each in family.presets]
each_preset = pytest.mark.parametrize("name", NAMES)
each_new_type = pytest.mark.parametrize("kind", NEW_TYPES)


def poses_near_home(design, count, seed=0, share=0.4):
    """Return poses that the design can take, within a share of its ranges."""
    ranges, random = kinsyn.measure_ranges(design), np.random.default_rng(seed)
    spans = np.abs([ranges.x, ranges.y, ranges.z, ranges.roll, ranges.pitch, ranges.yaw]).min(axis=1)
    moves = share / 2 * spans * random.uniform(-1, 1, (count, 6))
    rotations = Rotation.from_euler("xyz", moves[:, 3:], degrees=True).as_matrix()
    positions, rotations = design.nearest(design.home_position + moves[:, :3], rotations)
    return positions, np.broadcast_to(rotations, (count, 3, 3))


def test_the_published_delta_and_the_moogs_travel():
    assert kinsyn.solve_poses(preset("Williams"), (0, 0, -900)).motor_angles == pytest.approx([-20.55] * 3, abs=0.005)
    assert kinsyn.measure_ranges(preset("Moog")).x == pytest.approx((-243.08, 275.52), abs=0.005)


@each_new_type
@settings(max_examples=12)
@given(seed=st.integers(0, 10_000))
def test_inverse_kinematics_agree_with_the_design_files_definitions(kind, seed):
    asked = seeded_machine(kind, seed)
    design, turn = asked.design, oracle.rotation(*asked.tilt_torsion)
    points = design.home + np.random.default_rng(seed).normal(size=(400, 3)) * 0.15 * design.size
    found = kinsyn.solve_poses(design, points, np.degrees(asked.tilt_torsion))
    assert np.array_equal(found.reachable, oracle.reachable(design, points, turn))
    for leg, inputs in zip(design.legs, found.motor_angles.T, strict=True):
        expected, closes, *_ = oracle.solve_leg(leg, points + turn @ leg.platform_point)
        errors = inputs - expected if design.slides else np.sin((np.radians(inputs) - expected) / 2) * design.size
        assert np.abs(errors[closes]).max(initial=0) < 1e-9 * design.size


@each_preset
def test_the_bodies_meet_at_their_joints_in_a_batch_of_poses(name):
    design = preset(name)
    state = design.state(*poses_near_home(design, 5))
    frames, joints = state.frames(), design.model.joints
    assert frames.keys() == design.model.bodies.keys()
    for row, inputs in enumerate(state.inputs):
        poses = {
            body: Pose(np.broadcast_to(each.position, (5, 3))[row], np.broadcast_to(each.rotation, (5, 3, 3))[row])
            for body, each in frames.items()
        }
        assert max(joint.gap(poses, design.size) for joint in joints) < 1e-9 * design.size
        values = np.array([joint.value(poses) for joint in joints if joint.is_input])
        assert (values - inputs if design.slides else np.sin((values - inputs) / 2)) == pytest.approx(0, abs=1e-8)


@each_preset
def test_jacobians_and_efforts_agree_with_small_moves(name):
    design, load = preset(name), np.array([3.0, -2, -10, 40, 90, -60])
    (position, other), (rotation, turned) = poses_near_home(design, 2)
    turn = Rotation.from_matrix(turned @ rotation.T).as_rotvec()
    before, after = (
        design.state(
            *design.nearest(position + h * (other - position), Rotation.from_rotvec(h * turn).as_matrix() @ rotation)
        )
        for h in (-1e-5, 1e-5)
    )
    twist = np.append(
        after.positions - before.positions, Rotation.from_matrix(after.rotations @ before.rotations.T).as_rotvec()
    )
    angles, rates = Rotation.from_matrix(rotation).as_euler("xyz", degrees=True), after.inputs - before.inputs
    found = kinsyn.analyse_poses(design, position, roll_pitch_yaw=angles, force=load[:3], moment=load[3:])
    tolerance = 1e-6 * np.abs(twist[:3]).max()
    assert found.reachable
    assert found.platform_jacobian @ twist == pytest.approx(found.motor_jacobian @ rates, abs=tolerance)
    assert found.constraint_jacobian @ twist == pytest.approx(np.zeros(6 - len(rates)), abs=tolerance)
    assert found.torques @ rates == pytest.approx(-load @ twist, rel=1e-5)
    assert 0 < found.conditioning <= 1


@each_preset
def test_forward_kinematics_undo_the_inverse(name):
    design = preset(name)
    for position, rotation in zip(*poses_near_home(design, 3), strict=True):
        pose = kinsyn.solve_motors(design, design.input_scale * design.state(position, rotation).inputs)
        assert pose.position == pytest.approx(position, abs=1e-8 * design.size)
        assert oracle.rotation(*np.radians(pose.tilt_torsion)) == pytest.approx(rotation, abs=1e-8)


def test_inputs_past_a_stop_or_out_of_order_are_refused():
    with pytest.raises(kinsyn.UnreachableError, match=r"leg 2 moves only from 738\.95 to 1038\.67 mm"):
        kinsyn.solve_motors(preset("Moog"), [900, 700, 900, 900, 900, 900])
    with pytest.raises(kinsyn.UnreachableError, match="out of order"):
        kinsyn.solve_motors(preset("Long rods"), [120, 60, 180, 240, 300, 360])
    with pytest.raises(kinsyn.InputError, match="expected 3 numbers"):
        kinsyn.solve_motors(preset("FirePick"), [0] * 6)


def test_a_rotobot_turns_all_the_way_round_its_track():
    home = kinsyn.solve_poses(design := preset("Long rods"), design.home).motor_angles
    assert kinsyn.solve_motors(design, (home + 170) % 360).roll_pitch_yaw == pytest.approx((0, 0, 170), abs=1e-7)


@each_preset
def test_each_range_of_the_data_sheet_ends_at_what_it_names(name):
    ranges = kinsyn.measure_ranges(design := preset(name))
    for index, coordinate in enumerate(("x", "y", "z", "roll", "pitch", "yaw")):
        for sign, end in zip("-+", getattr(ranges, coordinate), strict=True):
            cause = ranges.limited_by[sign + coordinate]
            assert (cause == "not a freedom") == (end == 0) == (not design.FREEDOMS.has(coordinate))
            if end and cause != "half a turn":
                moves = np.outer([*np.linspace(0, 1 - 1e-6, 50), 1 + 1e-6], end * np.eye(6)[index])
                found = kinsyn.analyse_poses(design, design.home_position + moves[:, :3], roll_pitch_yaw=moves[:, 3:])
                assert found.reachable[:-1].all()
                assert found.conditioning[-1] < 1e-3 if "singularity" in cause else not found.reachable[-1]


def test_a_pose_that_is_no_freedom_is_not_called_reachable():
    delta, tripod = preset("FirePick"), preset("3-RPS")
    assert kinsyn.solve_poses(delta, delta.home, [(0, 0, 0), (0, 1, 0)]).reachable.tolist() == [True, False]
    centre = kinsyn.solve_zero_torsion(tripod, roll=12, pitch=9).centre
    positions = [tripod.home_position, centre, centre + np.array([1, 0, 0]), centre]
    found = kinsyn.solve_poses(tripod, positions, roll_pitch_yaw=[(12, 9, 0)] * 3 + [(12, 9, 5)])
    assert found.reachable.tolist() == [True, True, False, False]
    assert found.motor_angles[0] == pytest.approx(kinsyn.solve_zero_torsion(tripod, roll=12, pitch=9).inputs)
    with pytest.raises(kinsyn.InputError, match="a delta's platform stays level"):
        kinsyn.measure_workspace(delta, (0, 5, 0))
    with pytest.raises(kinsyn.InputError, match="a 3-RPS has no workspace of positions"):
        kinsyn.measure_workspace(tripod)
    with pytest.raises(kinsyn.InputError, match="cannot choose its x and y"):
        kinsyn.measure_ranges(tripod, (5, 0, 250))


@pytest.mark.parametrize("name", ["Moog", "Middlesex", "Williams", "FLSUN Q5", "Long rods", "3-RRS", "3-PSP"])
def test_a_trajectory_flags_what_is_out_of_reach_and_what_is_no_freedom(name):
    example = example_motion(design := preset(name))
    positions = example.positions + design.home_position
    assert play(design, Motion(positions, example.quaternions)).flags == {}
    quaternions = np.array([(0, 0, 0, 1), (0, 0, 0.02, 1), (0, 0, 0, 1.0)])
    flags = play(design, Motion(design.home_position + np.outer([0, 0, 3], [0, 0, design.size]), quaternions)).flags
    assert ("the platform cannot take" in flags.get(1, "")) == (not design.FREEDOMS.has("yaw"))
    assert (0 in flags, flags[2].startswith("leg 1 ")) == (False, True)


@pytest.mark.parametrize("name", REFERENCE)
def test_the_reference_volumes(name):
    asked, volume = REFERENCE[name]
    assert asked.workspace().volume == pytest.approx(volume, rel=5e-4)


@each_new_type
@pytest.mark.parametrize("seed", [0, 1, 4, 5, 6, 7])
def test_seeded_workspaces_are_traced_and_agree_with_independent_chords(kind, seed):
    workspace = (asked := seeded_machine(kind, seed)).workspace()
    corners = np.vstack([piece.mesh.bounds for piece in workspace.pieces])
    assert all(isinstance(piece, TracedPiece) for piece in workspace.pieces)
    assert workspace.volume == pytest.approx(oracle.volume_around(asked, corners, 6765), rel=2e-3)


@each_new_type
@settings(max_examples=8)
@given(seed=st.integers(0, 10_000))
def test_a_regions_bounds_hold_and_its_gaps_have_their_margins_signs(kind, seed):
    region, random = (asked := seeded_machine(kind, seed)).region, np.random.default_rng(seed)
    points, distance = asked.design.home + random.normal(size=(2000, 3)) * 0.2 * region.size, 0.03 * region.size
    moves = random.normal(size=points.shape)
    margins, changes = region.bounds(points, distance)
    moved, _ = region.bounds(points + distance * moves / np.linalg.norm(moves, axis=1)[:, None], distance)
    is_exact = [cause.limit.value not in ("motor low", "motor high") for cause in region.causes]  # only the lesser is
    assert (np.abs(moved - margins) <= changes * (1 + 1e-9))[region.allows(points)][:, is_exact].all()
    assert np.array_equal((region.gaps(points) > 0).all(axis=1), region.allows(points))


@pytest.mark.parametrize("name", ["Bench positioner", "Sloping rails", "Camera rig", "Long rods"])
def test_an_orientation_workspace_agrees_with_a_count(name):
    space = Orientations(design := preset(name), np.array(design.home_position)).space(around_level=True)
    low, high = space.bounds
    points = np.random.default_rng(0).uniform(low, high, (60_000, 3))
    share = design.state(np.array(design.home_position), rotations_at(points)).reachable.mean()
    assert space.pieces[0].volume == pytest.approx(share * np.prod(high - low), rel=0.02)


@each_new_type
def test_a_section_has_the_area_that_a_count_gives(kind):
    asked = replace(seeded_machine(kind, 5), z_min=None)
    (cut,) = cut_sections(asked, (1, 0, 0), None, 1, None, False)
    outline = np.vstack([edge.curve.points(9) for island in cut.islands for edge in island.edges])
    low, high = outline.min(axis=0), outline.max(axis=0)
    points = np.random.default_rng(0).uniform(low, high, (100_000, 3))
    share = oracle.reachable(asked.design, points, oracle.rotation(*asked.tilt_torsion)).mean()
    assert sum(cut.areas) == pytest.approx(share * np.prod((high - low)[1:]), rel=0.02)


def test_a_deltas_type_2_surface_is_where_its_rods_lie_in_a_plane():
    points = singular_surface(query(design := preset("FirePick")).workspace(), cells=20).mean(axis=1)
    rods = np.stack([oracle.solve_leg(leg, points + leg.platform_point)[2] for leg in design.legs], axis=1)
    assert len(points) > 100
    assert np.median(np.abs(np.linalg.det(rods))) < 0.01


def test_a_rod_end_is_a_band_that_the_rod_turns_freely_in():
    strut = with_legs(preset("Moog"), base_point=(0, 0, 0), platform_point=(0, 0, 0), length_range=(50, 150))
    rods = 100 * Rotation.from_euler("yx", [(24, 0), (-24, 170), (0, 90), (26, 0), (-26, 100)], degrees=True).apply(
        [0, 0, 1]
    )
    band, cone = RodEnd((2, 0, 0), math.radians(25)), Cone((0, 0, 1), math.radians(25))
    found = kinsyn.analyse_poses(with_legs(strut, base_rod_end=band), rods)
    assert found.reachable.tolist() == [True, True, True, False, False]
    assert found.margins["leg 1 base rod end +"] == pytest.approx([1, 49, 25, -1, 51])
    assert kinsyn.solve_poses(with_legs(strut, base_joint_cone=cone), rods).reachable.sum() == 1
    shell = 4 / 3 * math.pi * (150**3 - 50**3)
    assert kinsyn.measure_workspace(with_legs(strut, base_rod_end=band)).volume == pytest.approx(
        shell * math.sin(band.swing)
    )


def test_rails_without_stops_must_cross():
    endless = with_legs(preset("Sloping rails"), slider_range=None)
    assert (asked := query(endless)).workspace().volume == pytest.approx(oracle.volume(asked, []), rel=1e-3)
    with pytest.raises(kinsyn.NoAnswerError, match="no end along the rails; give the sliders a range"):
        kinsyn.measure_workspace(printer := with_legs(preset("FLSUN Q5"), slider_range=None))
    assert kinsyn.measure_ranges(printer).limited_by["+z"] == "nothing so far"


@each_new_type
def test_a_design_without_a_home_gets_one_on_its_usual_side(kind):
    chosen = replace(design := preset(kind), home=None).home_position
    assert kinsyn.solve_poses(design, chosen).reachable
    assert np.sign(chosen[2]) == np.sign(design.home[2])


def test_a_designs_capsules_run_between_its_joints():
    design = replace(preset("FirePick"), link_diameters=LinkDiameters(rod=6, crank=12), rod_spacing=50)
    anchors = anchors_of(design.home_state)[..., 0]
    capsules = [capsule for collider in design.colliders(None) for capsule in collider.capsules]
    rows = [[*start @ anchors, *stop @ anchors, 2 * radius] for start, stop, radius in capsules]
    assert len(rows) == 9
    assert pytest.approx([0, -55, 0, 0, -145, 0, 12], abs=1e-3) in rows
    assert pytest.approx([25, -145, 0, 25, -38, -247.893, 6], abs=1e-3) in rows


@pytest.mark.parametrize(
    ("name", "values", "has"),
    [
        ("Bench positioner", {"stroke": 60}, (True, True)),
        ("Upright rails", {"rail_slope": 80}, (True, True)),
        ("FLSUN Q5", {"rod_length": 230}, (True, False)),
        ("Long rods", {"rod_length": 600}, (True, True)),
        ("3-RPS", {"home_height": 240}, (False, True)),
    ],
)
def test_a_study_measures_what_each_family_has(name, values, has):
    layout = find_preset(name).definition
    variant, design = assess(layout, values, (0, 0, 0), None, True), layout.varied(values).design()
    assert design != layout.design()
    assert variant.volume == (kinsyn.measure_workspace(design, around_home=True).volume if has[0] else None)
    assert variant.tilt == (pytest.approx(kinsyn.measure_ranges(design).tilt) if has[1] else None)
