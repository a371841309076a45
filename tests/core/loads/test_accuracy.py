"""The tool's error and stiffness, against forward kinematics of machines that are really a little off."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import freecad_kinsyn as kinsyn
from families import preset
from freecad_kinsyn.core.analysis.forward import forward_kinematics
from freecad_kinsyn.core.analysis.loads.accuracy import Accuracy
from freecad_kinsyn.core.analysis.loads.tool_motion import ToolMotion, moving_machine
from freecad_kinsyn.core.model.poses import Motion


def at_home(design, *others):
    positions = np.add(design.home_position, [(0, 0, 0), *others])
    moving = moving_machine(design, ToolMotion.of_table(Motion(positions, np.tile([0, 0, 0, 1], (len(positions), 1)))))
    return Accuracy(moving, "Platform", moving.tool.point)


def deflection(design, inputs, home):
    state = forward_kinematics(design, inputs)
    return np.array([state.positions - home, Rotation.from_matrix(state.rotations).as_rotvec()])


@pytest.mark.parametrize("name", ["FirePick", "3-RPS", "Bench positioner"])
def test_the_worst_error_is_that_of_the_worst_corner(name):
    design = preset(name)
    inputs = design.home_state.inputs
    play = np.linspace(1e-4, 2e-4, len(inputs))
    corners = (inputs + play * signs for signs in product((-1, 1), repeat=len(inputs)))
    worst = np.linalg.norm([deflection(design, each, design.home_position) for each in corners], axis=2).max(axis=0)
    assert np.ravel(at_home(design).errors(play)) == pytest.approx(worst, rel=2e-3, abs=1e-12)


def test_the_compliance_is_that_of_shortened_rods_and_turned_motors():
    design, force, moment = preset("Desktop servo"), (1, -2, 3), (40, 10, -20)
    statics = kinsyn.analyse_poses(design, design.home_position, force=force, moment=moment)
    pairs = zip(design.legs, statics.rod_forces, strict=True)
    legs = [replace(leg, rod_length=leg.rod_length - push / 5e3) for leg, push in pairs]
    yielded = replace(design, legs=legs, home=design.home_position)
    expected = deflection(yielded, design.home_state.inputs - statics.torques / 2e6, design.home_position)
    assert at_home(design).compliances(2e6, 5e3)[0] @ [*force, *moment] == pytest.approx(expected.ravel(), rel=5e-3)


def test_the_least_stiffness_of_a_delta_and_of_a_pose_out_of_reach():
    design = preset("FLSUN Q5")
    rods = design.home_state.velocities.forces
    stiffness = at_home(design, (900, 0, 0)).least_stiffness(actuators=100)
    levers = design.home_state.velocities.levers
    assert stiffness[0] == pytest.approx(np.linalg.eigvalsh(rods.T * 100 / levers**2 @ rods)[0])
    assert np.isnan(stiffness[1])
