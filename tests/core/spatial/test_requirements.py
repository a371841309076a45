"""Verdicts, held against reference scales and against a judge that shares no code with the proofs."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import freecad_kinsyn as kinsyn
from families import preset
from freecad_kinsyn.core.analysis.collisions import anchors_of
from freecad_kinsyn.core.analysis.proof import prove
from freecad_kinsyn.core.analysis.requirement import Trial
from freecad_kinsyn.core.analysis.verdict import estimate
from freecad_kinsyn.core.families.catalogue import FAMILIES, find_preset
from freecad_kinsyn.core.families.planar.conditioning import home_pose
from freecad_kinsyn.core.families.planar.design import PlanarDesign
from freecad_kinsyn.core.families.planar.leg import PlanarLeg
from freecad_kinsyn.core.families.planar.presets import PLANAR_PRESETS, planar_preset
from freecad_kinsyn.core.families.planar.spatial import PlanarMachine
from freecad_kinsyn.core.model.colliders import Hardware
from requirements import (
    CAMERA_JOB,
    CAMERA_RIG,
    CROSSED_RODS,
    REFERENCE,
    box,
    cylinder,
    grazed,
    grown,
    least_room,
    needle,
    rooms,
    seeded_job,
    thick,
    thin_rods,
)

MACHINES = {each.name: each.design for family in FAMILIES for each in family.presets}
MACHINES |= {name: PlanarMachine(design := planar_preset(name), home_pose(design)) for name in PLANAR_PRESETS}


def fails(design, requirement, check):
    rotation = Rotation.from_euler("xyz", [check.roll_pitch_yaw], degrees=True).as_matrix()
    return rooms(design, requirement, np.array([check.position]), rotation)[0] < 0


def job_for(machine, share, by_tilt):
    free, side, angle = machine.FREEDOMS.has, share * machine.size, 100 * share
    middle = math.degrees(getattr(machine, "home", (0, 0, 0))[2]) if isinstance(machine, PlanarMachine) else 0
    twist, tilt = (middle - angle * free("yaw"), middle + angle * free("yaw")), angle * free("roll")
    if by_tilt:
        return cylinder(side * free("x"), side * free("z"), tilt=tilt, torsion=twist)
    return box(*(side * free(axis) for axis in "xyz"), roll=(-tilt, tilt), pitch=(-tilt / 2, tilt), yaw=twist)


@pytest.mark.parametrize("name", REFERENCE)
def test_a_reference_requirement_is_proved_just_under_its_scale_and_refuted_just_over(name):
    design, requirement, scale = REFERENCE[name]
    assert prove(Trial(design, requirement), 0.98 * scale, 10**6).holds
    check = kinsyn.check_requirement(design, larger := grown(requirement, 1.02 * scale), budget=1000)
    assert check.verdict == "not met"
    assert fails(design, larger, check)


@pytest.mark.parametrize("name", ["camera-rig", "moog", "flsun", "bonev"])
def test_the_scale_is_bracketed_to_one_per_cent(name):
    design, requirement, scale = REFERENCE[name]
    check = kinsyn.check_requirement(design, requirement)
    proved, refuted = check.scale
    assert proved <= 1.002 * scale
    assert 0.998 * scale <= refuted <= 1.01 * proved
    assert check.verdict == ("met" if scale > 1 else "not met")


@pytest.mark.parametrize("by_tilt", [False, True])
@pytest.mark.parametrize("name", MACHINES)
def test_bounds_hold_the_anchors_and_pass_no_box_in_which_a_pose_fails(name, by_tilt):
    trial, random = Trial(machine := MACHINES[name], job_for(machine, 0.3, by_tilt)), np.random.default_rng(0)
    chart = trial.requirement.chart
    middles = chart.scaled(chart.scattered(150), random.uniform(0, 2, 150))
    lows, highs = (chart.held(middles, 2) + side * random.uniform(0.002, 0.04, middles.shape) for side in (0, 1))
    places = lows + (highs - lows) * np.clip(random.uniform(-0.5, 1.5, (40, *lows.shape)), 0, 1)
    with np.errstate(all="ignore"):
        bounds = machine.enclose(poses := trial.boxes(lows.T, highs.T))
        passed, anchors = np.all([margin.low > 0 for margin in bounds.margins], axis=0), bounds.all_anchors(poses)
    causes, numbers = trial.margins(places)
    assert passed.any()
    assert (numbers[:, passed, : len(causes) - 1] > 0).all()
    true = anchors_of(trial.state(places[:, passed]))[: anchors.shape[0]].reshape(*anchors.shape, 40, -1)
    assert (np.abs(true - anchors.value[..., passed]) <= anchors.spread[..., passed] + 1e-9 * machine.size).all()


@pytest.mark.parametrize(
    "name", ["Camera rig", "Moog", "Sloping rails", "FirePick", "FLSUN Q5", "Equal rods", "3-RRS", "3-PSP"]
)
def test_no_pose_collides_at_the_scale_that_is_proved_with_all_the_parts(name):
    requirement = replace(job_for(machine := MACHINES[name], 0.05, True), clearance=0.004 * machine.size)
    trial = Trial(machine, requirement, Hardware())
    scale, chart = estimate(trial).refuted, requirement.chart
    assert prove(trial, 0.8 * scale, 10**5).holds
    assert not trial.fails(chart.scaled(np.vstack([chart.scattered(2000), chart.grid(24, 3)]), 0.8 * scale)).any()
    assert trial.fails(prove(trial, 1.01 * scale, 10**5).failing)


@pytest.mark.parametrize("seed", range(10))
def test_a_seeded_verdict_stands_against_the_judge(seed):
    design, requirement = seeded_job(seed)
    check = kinsyn.check_requirement(design, requirement, budget=30_000)
    assert check.scale[0] > 0
    assert least_room(design, grown(requirement, min(check.scale[0], 8)), 4000, descents=0) > 0
    assert fails(design, requirement, check) == (check.verdict == "not met")


@pytest.mark.parametrize(
    ("make", "cause"), [(needle, "leg 1 base joint"), (thin_rods, "collision"), (grazed, "Type 2")]
)
def test_a_failure_that_sampling_misses_is_found(make, cause):
    design, requirement = make(0)
    assert least_room(design, requirement, 500, descents=0) > 0
    check = kinsyn.check_requirement(design, requirement)
    assert (check.verdict, check.cause[: len(cause)]) == ("not met", cause)
    assert fails(design, requirement, check)


def test_a_requirement_that_fails_at_its_centre_has_no_scale():
    check = kinsyn.check_requirement(thick(CROSSED_RODS, 4), box(1, 1, 1))
    assert (check.verdict, check.scale, check.cause[:16]) == ("not met", (0, 0), "collision of rod")


def test_a_motion_that_is_no_freedom_is_not_met():
    for design, requirement in ((preset("FirePick"), box(9, 9, 9, tilt=1)), (preset("3-RPS"), box(9, 0, 9))):
        check = kinsyn.check_requirement(design, requirement)
        assert (check.verdict, check.cause) == ("not met", "not a freedom")


def test_a_single_pose_is_met_at_any_scale():
    check = kinsyn.check_requirement(CAMERA_RIG, box(0, 0, 0))
    assert (check.verdict, check.scale[1]) == ("met", math.inf)


def test_a_small_budget_leaves_it_undecided_with_a_true_bracket():
    check = kinsyn.check_requirement(CAMERA_RIG, CAMERA_JOB, budget=300)
    assert check.verdict == "undecided"
    assert check.scale[0] < 1.0164 < 1.002 * check.scale[1]


def test_the_least_margins_are_no_more_than_a_scan_finds():
    margins, trial = kinsyn.check_requirement(CAMERA_RIG, CAMERA_JOB).margins, Trial(CAMERA_RIG, CAMERA_JOB)
    state = trial.state(CAMERA_JOB.chart.grid(72, 3))
    motors = np.degrees(np.pi / 2 - np.abs(state.inputs).max())
    assert set(margins) == {
        "reach",
        "motor travel",
        "crank rod end",
        "platform rod end",
        "gap between parts",
        "conditioning",
    }
    assert margins["motor travel"][:2] == (pytest.approx(motors, abs=0.1), "deg")
    assert margins["conditioning"].amount == pytest.approx(state.conditioning.min(), rel=0.01)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((preset("Hexel"), box(1, 1, 1, clearance=1)), "clearance: this rotobot gives its links no diameter"),
        ((CAMERA_RIG, {"region": {}}), "requirement: expected the result of read_requirement"),
        ((kinsyn.define_four_bar, CAMERA_JOB), "design: expected the result of read_design"),
    ],
)
def test_bad_arguments_are_named(arguments, words):
    with pytest.raises(kinsyn.InputError, match=words):
        kinsyn.check_requirement(*arguments)


@pytest.mark.parametrize("seed", [16, 89, 101])
def test_a_disc_of_positions_or_tilts_is_cut_round_as_well_as_across(seed):
    """These machines are most sensitive along one diameter of the disc, which cutting its radius never shortens."""
    proved, refuted = kinsyn.check_requirement(*seeded_job(seed), budget=60_000).scale
    assert refuted < 1.01 * proved


@pytest.mark.parametrize("chain", ["[P]RP", "P[R]P"])
def test_the_scale_ends_where_the_rails_of_a_planar_leg_become_parallel(chain):
    first, *others = planar_preset("3-R[P]R").legs
    legs = PlanarLeg(chain, first.base, first.platform, platform_angle=math.radians(25)), *others
    check = kinsyn.check_requirement(PlanarDesign(legs, (0, 0, 0)), box(2, 2, 0, yaw=(-10, 10)))
    assert (check.cause, check.scale) == ("leg 1 Type 1 singularity", pytest.approx((2.5, 2.5), rel=0.01))


@pytest.mark.parametrize(("home", "cause", "room"), [((0, 20, 0), "stretched", 10), ((0, -52, 0), "folded", 8)])
def test_a_planar_leg_is_told_to_be_stretched_or_folded_and_how_nearly(home, cause, room):
    """The first leg reaches from 60 to 150 mm, and is 120 mm long at the origin."""
    first, *others = planar_preset("3-[R]RR").legs
    design = PlanarDesign((replace(first, lengths=(45, 105)), *others), home)
    check = kinsyn.check_requirement(design, box(0, 4, 0))
    assert check.margins["reach"] == (pytest.approx(room - 2), "mm", f"leg 1 {cause}")
    assert (check.cause, check.scale[1]) == (f"leg 1 {cause}", pytest.approx(room / 2, rel=0.001))


def test_if_the_budget_is_too_small_for_the_whole_scale_as_much_is_proved_as_it_allows():
    """The legs are nearly folded where the scale ends, at 1.237, and a proof there takes over 300 000 boxes."""
    sizes = {"base_radius": 106.6, "platform_radius": 118.8, "motor_spacing": 30, "joint_spacing": 29.1}
    layout = find_preset("Camera rig").definition.varied(
        sizes | {"crank_length": 78, "rod_length": 400, "axis_direction": -44.11}
    )
    proved, refuted = kinsyn.check_requirement(layout.design(), CAMERA_JOB, budget=60_000).scale
    assert 1.15 < proved < refuted / 1.01
