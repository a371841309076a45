"""Every family, with heavy links and at speed, against MuJoCo's rigid-body terms and against its own energy."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import freecad_kinsyn as kinsyn
from families import NEW_TYPES, preset, seeded_machine
from four_bars import KINDS, inputs_of, seeded_four_bar
from freecad_kinsyn.core.analysis.loads.case import Hand, LoadCase
from freecad_kinsyn.core.analysis.loads.dynamics import inverse_dynamics
from freecad_kinsyn.core.analysis.loads.profiles import profile, sines
from freecad_kinsyn.core.analysis.loads.tool_motion import AXES, ToolMotion, moving_machine
from freecad_kinsyn.core.families.catalogue import FAMILIES
from freecad_kinsyn.core.families.five_ss.design import FiveSs
from freecad_kinsyn.core.families.five_ss.legs import checked_rod, checked_shoe
from freecad_kinsyn.core.families.five_ss.moving import moving_five_ss
from freecad_kinsyn.core.families.four_bar.moving import moving_four_bar
from freecad_kinsyn.core.families.linkage.driven import DrivenLinkage
from freecad_kinsyn.core.families.linkage.moving import moving_linkage
from freecad_kinsyn.core.families.linkage.presets import LINKAGE_PRESETS
from freecad_kinsyn.core.families.planar.leg import CHAIN_NAMES
from freecad_kinsyn.core.families.planar.spatial import PlanarMachine
from freecad_kinsyn.core.model.bodies import Model
from linkages import DRIVES, Seeded
from manipulators import seeded
from planted import platform_poses

pytest.importorskip("mujoco")

from rigid_bodies import OFFSETS, heavy_links, judge, slope

GRAVITY, STEP = (2000.0, -3000.0, -9000.0), 1e-4
TIMES = STEP * OFFSETS


def check(moving, seed=0, hand=None, step=STEP):
    """Return the loads, once their middle row has agreed with the judge."""
    inertias = heavy_links(moving, seed)
    moving = replace(moving, model=Model.of(moving.model.joints, inertias))
    loads, verdict = (
        inverse_dynamics(moving, LoadCase(GRAVITY, hand=hand)),
        judge(moving, step, inertias, GRAVITY, hand),
    )

    def agree(found, expected):
        known = np.isfinite(found)
        assert np.abs(found - expected)[known].max(initial=0) < 1e-6 * np.abs(expected).max()

    assert np.isfinite(loads.efforts).all()
    agree(loads.efforts[6], verdict.efforts)
    reactions, units = np.hstack([loads.joint_forces[6], loads.joint_moments[6]]), np.repeat([1, moving.size], 3)
    agree(reactions / units, verdict.reactions / units)
    agree(loads.shaking[6, :3], verdict.shaking)
    if not hand:
        agree(loads.shaking[6], inverse_dynamics(moving, LoadCase()).on_base[6])
    assert loads.powers[6].sum() == pytest.approx(verdict.power, abs=1e-6 * np.abs(loads.powers[6]).sum())
    if moving.tree.inputs:
        agree(loads.rates[6], slope(np.unwrap(loads.inputs, axis=0), step)[3])
        agree(loads.accelerations[6], slope(loads.rates, step)[3])
    return loads


def shaken(machine, pose, seed=0):
    """Return a machine that shakes about a pose on all axes, at 5 to 10 Hz."""
    random = np.random.default_rng(seed)
    amplitudes = 0.02 * np.repeat([machine.size, 2], 3) * list(map(machine.FREEDOMS.has, AXES))
    offsets = sines(TIMES, amplitudes, random.uniform(5, 10, 6), random.uniform(0, 6, 6))
    return moving_machine(machine, ToolMotion.of_coordinates(TIMES, offsets + np.array(pose)[:, None]))


def hurried(start, speeds):
    """Return inputs that pass some values at some speeds, while those change by as much in a tenth of a second."""
    start, speeds = np.reshape(start, (-1, 1)), np.reshape(speeds, (-1, 1))
    return profile(start + speeds * (TIMES + 5 * TIMES**2), speeds * (1 + 10 * TIMES), 10 * speeds + 0 * TIMES)


@pytest.mark.parametrize("name", [each.name for family in FAMILIES for each in family.presets])
def test_spatial_presets(name):
    loads = check(shaken(design := preset(name), (*design.home_position, 0, 0, 0)))
    assert np.isfinite(loads.joint_forces).all()
    assert np.isfinite(loads.joint_moments).all()


@settings(max_examples=12, derandomize=True, deadline=None)
@given(st.sampled_from(NEW_TYPES), st.integers(0, 999))
def test_seeded_machines(kind, seed):
    design = replace(seeded_machine(kind, seed).design, tool_point=(1, -2, 3))
    check(shaken(design, (*np.add(design.home_position, (1, -2, 3)), 0, 0, 0), seed), seed)


@pytest.mark.parametrize("chain", CHAIN_NAMES)
def test_planar_manipulators(chain):
    design, (x, y, angle) = seeded(3, (chain, None, None), scale=100)
    loads = check(shaken(PlanarMachine(design, (x, y, angle)), (x, y, 0, 0, 0, angle)))
    assert loads.planar
    assert not loads.indeterminate
    assert np.isnan(loads.joint_forces[..., 2]).any()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", KINDS)
def test_four_bars(kind, seed):
    design = seeded_four_bar(kind, seed, 100)
    inputs = inputs_of(design)
    loads = check(moving_four_bar(design, hurried(inputs[9], 3 * np.ptp(inputs)), TIMES), seed)
    assert len(loads.indeterminate) == (4 if kind in ("Bennett", "spherical-4R") else 0)


@pytest.mark.parametrize("name", LINKAGE_PRESETS)
def test_linkage_presets(name):
    driven = DrivenLinkage(design := LINKAGE_PRESETS[name])
    speeds = np.array([600, -400])[: len(driven.drawn)]
    assert not check(moving_linkage(design, hurried(driven.drawn + 3, speeds), TIMES)).indeterminate


@pytest.mark.parametrize("drive", DRIVES)
def test_seeded_linkages_with_two_inputs(drive):
    design = kinsyn.define_linkage(**Seeded(1, [drive, "crank"], ["RRR", "RPR", "PRP", "RRP", "RPP"]).keys)
    check(moving_linkage(design, hurried(DrivenLinkage(design).drawn, [15, -20]), TIMES))


def test_a_hand_in_place_of_the_motor():
    moving = moving_linkage(LINKAGE_PRESETS["Watt I"], hurried(20, 600), TIMES)
    check(moving, hand=Hand(list(moving.model.bodies)[-1], (30, 40, 0), (0.6, 0.8, 0)))


@pytest.mark.parametrize("kinds", [["SS"] * 5, ["SS", "SS", "SS", "ES", "SE"]])
def test_five_ss_platforms(kinds):
    poses, legs = platform_poses(np.random.default_rng(4), kinds)
    design = FiveSs(
        tuple(checked_rod(*leg[1:]) if leg[0] == "SS" else checked_shoe(*leg) for leg in legs), poses.tolist()
    )
    # Travel is a smooth parameter of the circuit only within one of its spans.
    point, (start, stop), step = (50.0, 10.0, 5.0), 100 * design.circuit.places[3:5], 1e-3
    travels = (start + stop) / 2 + (stop - start) * OFFSETS / 13
    velocities = slope(design.circuit.frames(travels / 100).carry(point), step)
    speeds = np.linalg.norm(velocities, axis=1)
    moving = moving_five_ss(design, point, travels, np.full(13, speeds[3]), np.full(13, slope(speeds, step)[0]))
    loads = check(moving, hand=Hand("Platform", point, tuple(velocities[3] / speeds[3])), step=step)
    tangent = replace(moving, model=Model.of(moving.model.joints, heavy_links(moving, 0)))
    least = inverse_dynamics(tangent, LoadCase(GRAVITY, hand=Hand("Platform", point)))
    assert least.efforts[6] == pytest.approx(loads.efforts[6], rel=1e-7)
