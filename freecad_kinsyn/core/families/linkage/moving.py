"""A planar linkage as a model along a motion of its inputs, its own loads, and the forces in its pins."""

from __future__ import annotations

import math

import numpy as np

from ...analysis.loads.case import LinkForce, LinkTorque, LoadCase
from ...analysis.loads.moving import MovingModel, passes, with_crossings
from ...analysis.loads.results import Loads
from ...model.poses import plane_poses
from ...numerics.jets import Jet
from ...values import Floats
from .bodies import Bodies
from .design import GROUND, Force, PlanarLinkage
from .driven import DrivenLinkage
from .layout import couplings_of, model_of
from .report import report


def moving_linkage(design: PlanarLinkage, inputs: Jet, times: Floats | None) -> MovingModel:
    """Take an ``(inputs, n)`` profile in degrees and millimetres. The linkage must reach all of it."""
    driven = DrivenLinkage(design)
    bodies = Bodies(design, driven.sweep(inputs.value.T))
    frames = {body: plane_poses(*frame) for body, frame in bodies.frames.items()}
    scales = [math.radians(1) if unit == "deg" else 1.0 for unit in driven.units]
    values, rates, accelerations = (scales * inputs.rate(order).T for order in range(3))
    closes = np.ones(len(values), dtype=bool)
    moving = MovingModel(model_of(driven, bodies), GROUND, frames, values, rates, accelerations, closes, times)
    if len(scales) > 1 or len(values) < 2:
        return moving
    found = report(design)
    period = found.travel[1] if found.travel and found.turns_fully else None
    return with_crossings(moving, passes(inputs.value[0], found.folds, period), "a change point")


def linkage_case(design: PlanarLinkage) -> LoadCase:
    """Return the design's gravity and loads. Its masses are in its model."""
    loads = (
        LinkForce(load.link, (*load.force, 0.0), (*load.at, 0.0))
        if isinstance(load, Force)
        else LinkTorque(load.link, (0.0, 0.0, load.torque))
        for load in design.loads
    )
    return LoadCase((*(design.gravity or (0.0, 0.0)), 0.0), loads=tuple(loads))


def pin_forces(design: PlanarLinkage, loads: Loads) -> dict[str, Floats]:
    """Return by pin the ``(n, 2)`` force of the link that the design lists earlier on the later one.

    A pin of more than two links has an entry such as "B on rocker" for each: the force of the pin on that link.
    """
    driven = DrivenLinkage(design)
    bodies = Bodies(design, driven.sweep(driven.drawn))
    on = {(joint, body): np.zeros((len(loads.efforts), 2)) for joint, own in bodies.pins.items() for body in own}
    for coupling, force in zip(couplings_of(bodies), loads.joint_forces[..., :2].swapaxes(0, 1), strict=False):
        if coupling.travel is None:
            on[coupling.joint, coupling.bodies[0]] -= force
            on[coupling.joint, coupling.bodies[1]] += force
    forces = {}
    for joint, own in bodies.pins.items():
        if len(own) == 2:
            forces[joint] = on[joint, own[1]]
        elif len(own) > 2:
            forces |= {f"{joint} on {body}": on[joint, body] for body in own}
    return forces
