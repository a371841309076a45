"""The simple shapes that collisions are found between hold the solids that a machine shows."""

from itertools import combinations

import numpy as np
import pytest

from freecad_kinsyn.core.analysis.collisions import collisions_of
from freecad_kinsyn.core.analysis.requirement import Trial
from freecad_kinsyn.core.analysis.verdict import estimate
from freecad_kinsyn.core.families.catalogue import find_preset
from freecad_kinsyn.core.model.bodies import role_of
from freecad_kinsyn.core.model.colliders import Hardware
from freecad_kinsyn.features.catalogue import machine_for
from freecad_kinsyn.shapes.convert import moved, placement
from requirements import box

STOUT = Hardware(motor_diameter=70, motor_length=120, platform_margin=30)


def solids_at(state, hardware):
    shapes, frames = machine_for(state.design).SHAPES(state.design.parts(hardware)), state.frames()
    return {name: moved(shape, placement(frames[name])) for name, shape in shapes.items()}


def least_distance(design, solids):
    """Leave out bodies that share a joint or stand still together, and the rods of one parallelogram or one ball."""
    joined = {frozenset((mate.first.link, mate.second.link)) for mate in design.model.joints}
    distances = []
    for first, second in combinations(solids, 2):
        roles, near = {role_of(first), role_of(second)}, solids[first].BoundBox
        near.enlarge(0.1 * design.size)
        are_twins = roles == {"Rod"} and (first[:4] == second[:4] or design.TYPE == "rotobot")
        if not ({first, second} in joined or roles <= {"Base", "Motor"} or are_twins) and near.intersect(
            solids[second].BoundBox
        ):
            distances.append(solids[first].distToShape(solids[second])[0])
    return min(distances)


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("name", "hardware"),
    [
        ("Hexa", STOUT),
        *((name, Hardware()) for name in ("Camera rig", "Moog", "Sloping rails", "FirePick", "FLSUN Q5", "Equal rods")),
    ],
)
def test_no_two_solids_are_nearer_than_the_least_gap_where_a_requirement_ends(name, hardware):
    free = (design := find_preset(name).design).FREEDOMS.has
    job = box(*[0.1 * design.size] * 3, tilt=10 * free("roll"), torsion=(-20 * free("yaw"), 20 * free("yaw")))
    failure = estimate(trial := Trial(design, job, hardware)).failure
    state = trial.state(job.chart.scaled(failure.place, 0.9))
    gap = collisions_of(design, hardware).margins(state)[0]
    assert 0 < gap <= least_distance(design, solids_at(state, hardware)) + 1e-6


def test_a_gap_from_a_plate_or_a_motor_is_the_true_one():
    design, hardware = find_preset("Hexa").design, Hardware(motor_diameter=300, motor_length=80, platform_margin=90)
    state = design.state(np.add(design.home, (150, 60, 40)), np.eye(3))
    solids, collisions = solids_at(state, hardware), collisions_of(design, hardware, 400.0)
    gaps = {contact.cause.parts: contact.gap for contact in collisions.contacts(state)}
    assert gaps["motor 3 and the platform"] <= solids["Motor3"].distToShape(solids["Platform"])[0]
    assert gaps["motor 3 and rod 2"] == pytest.approx(solids["Motor3"].distToShape(solids["Rod2"])[0], rel=0.04)
