"""The tool's error and stiffness, against the forward kinematics of perturbed inputs."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import families
import freecad_kinsyn as kinsyn
import manipulators
from freecad_kinsyn.core.analysis.forward import forward_kinematics
from freecad_kinsyn.files.duty import read_duty
from requirements import box, seeded_job


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 6, 7])
def test_the_error_is_that_of_the_worst_inputs(seed):
    design, pose = seeded_job(seed)[0], {"z": 0.5} | ({} if seed in (3, 4) else {"roll": 1})
    rotation = Rotation.from_euler("x", pose.get("roll", 0), degrees=True)
    state = design.state(*design.nearest(np.add(design.home_position, (0, 0, 0.5)), rotation.as_matrix()))
    errors = []
    for signs in product((-1, 1), repeat=len(state.inputs) - 1):
        off = forward_kinematics(design, state.inputs + np.array([1, *signs]) * 0.0015 / design.input_scale)
        turn = Rotation.from_matrix(off.rotations) * rotation.inv()
        errors.append((np.linalg.norm(off.positions - state.positions), np.degrees(turn.magnitude())))
    found = kinsyn.find_accuracy(design, pose, resolution=0.001, backlash=0.002)
    assert found[:2] == pytest.approx(np.max(errors, axis=0), rel=2e-3, abs=1e-9)


def test_a_planar_manipulators_error_is_that_of_its_nearest_assemblies():
    design = replace(manipulators.symmetric("R[P]R", 100, 40), home=(5, 10, 0.7))
    inputs, shifts = kinsyn.find_loads(design, stops=[{}, {}], duration=1, steps=8).inputs[0], []
    for signs in product((-1, 1), repeat=3):
        assemblies = kinsyn.find_assemblies(design, inputs + 0.001 * np.array(signs))
        shifts.append(np.linalg.norm(np.array([each.pose for each in assemblies])[:, :2] - (5, 10), axis=1).min())
    assert kinsyn.find_accuracy(design, resolution=0.002).position_error == pytest.approx(max(shifts), rel=1e-3)


def test_a_levers_tip():
    lever = kinsyn.define_linkage(
        joints={"hinge": (0, 0), "tip": (400, 0)},
        links={"ground": ["hinge"], "arm": ["hinge", "tip"]},
        inputs=[{"link": "arm"}],
    )
    found = kinsyn.find_accuracy(lever, {"input1": 30}, backlash=0.2, actuator_stiffness=50, link="arm", at=(400, 0))
    assert found == pytest.approx((400 * np.radians(0.1), 0.1, np.degrees(50) / 400**2))
    with pytest.raises(kinsyn.InputError, match="link: expected the name"):
        kinsyn.find_accuracy(lever, backlash=0.2)


def test_a_hexapods_stiffness_is_that_of_six_springs_and_is_least_at_a_corner():
    design = families.preset("Bench positioner")
    arms = np.array([np.subtract(leg.platform_point, design.tool_point) for leg in design.legs])
    rods = design.home_position + arms - [leg.base_point for leg in design.legs]
    rods /= np.linalg.norm(rods, axis=1)[:, None]
    lines = np.hstack([rods, np.cross(arms, rods)])
    softest = 1 / np.linalg.eigvalsh(np.linalg.inv(200 * lines.T @ lines)[:3, :3])[-1]
    slack = {"actuator_stiffness": 300, "rod_stiffness": 600}
    assert kinsyn.find_accuracy(design, **slack).stiffness == pytest.approx(softest)

    found = kinsyn.check_requirement(design, replace(box(10, 10, 10), duty=read_duty(slack))).demands["stiffness"]
    corners = [
        kinsyn.find_accuracy(design, dict(zip("xyz", at, strict=True)), **slack) for at in product((-5, 5), repeat=3)
    ]
    assert (found.at_home, found.amount) == pytest.approx((softest, min(each.stiffness for each in corners)))
    with pytest.raises(kinsyn.NoAnswerError, match="the pose cannot be taken"):
        kinsyn.find_accuracy(design, {"z": 500}, **slack)
