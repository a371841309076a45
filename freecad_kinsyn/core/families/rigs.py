"""Any design as a `Rig`, assembled at its home."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from functools import singledispatch

import numpy as np

from ..model.bodies import Model
from ..model.mates import Freedom, end
from ..model.platform import Platform
from ..model.poses import Pose, plane_poses
from ..model.rig import Rig
from .five_ss.design import FiveSs
from .four_bar import layout as four_bar_layout
from .four_bar.circuits import own_circuits
from .four_bar.design import FourBar
from .four_bar.mates import plane_bar_mates, spatial_bar_mates
from .four_bar.planar_bars import PlanarBar
from .four_bar.spatial_bars import SpatialBar
from .linkage import layout as linkage_layout
from .linkage.bodies import Bodies
from .linkage.design import GROUND, PlanarLinkage
from .linkage.driven import DrivenLinkage
from .planar.conditioning import home_pose
from .planar.design import PlanarDesign
from .planar.kinematics import actuated, check_reachable, inverse_kinematics
from .planar.mates import planar_mates
from .planar.posed import link_frames

_ORIGIN = Pose(np.zeros(3), np.eye(3))


@singledispatch
def rig_of(design: object) -> Rig:
    """Return a design at its home, or a general linkage as it is drawn.

    Raises
    ------
    NoAnswerError
        If it cannot be assembled there.
    """
    raise TypeError(f"{type(design).__name__} is no design")


@rig_of.register
def _machine(design: Platform) -> Rig:
    (state := design.home_state).check_reachable("home is out of reach")
    poses = state.frames()
    tool = end("Platform", poses["Platform"].unapply(state.positions))
    rig = Rig(design.model, poses, "Base", tool, tuple(state.inputs.tolist()), name=design.name)
    return rig if (gravity := getattr(design, "gravity", None)) is None else replace(rig, gravity=gravity)


@rig_of.register
def _manipulator(design: PlanarDesign) -> Rig:
    check_reachable(design, joints := inverse_kinematics(design, np.array(pose := home_pose(design))))
    model, inputs = Model.of(planar_mates(design)), tuple(actuated(design, joints.values).tolist())
    poses = {name: plane_poses(*frame) for name, frame in link_frames(design, pose, joints.values).items()}
    return Rig(model, _with_fixed(model, poses), "Base", end("Platform"), inputs, name=design.name)


@rig_of.register
def _four_bar(design: FourBar) -> Rig:
    design.check_reachable(value := design.start())
    if isinstance(design, SpatialBar):
        model = Model.of(spatial_bar_mates(design))
    else:
        assert isinstance(design, PlanarBar)
        plates = four_bar_layout.layout(design, own_circuits(design, value), four_bar_layout.link_width(design))
        model = Model.of(plane_bar_mates(plates))
    poses = _with_fixed(model, design.posture(np.array([value])).poses())
    return Rig(model, poses, "Ground", end("Coupler", design.coupler_point), (value,), name=design.name)


@rig_of.register
def _five_ss(design: FiveSs) -> Rig:
    poses = {"Base": _ORIGIN} | design.link_poses(design.circuit.poses(np.zeros(1))[0])
    return Rig(design.model, poses, "Base", end("Platform"), (), name=design.name)


@rig_of.register
def _linkage(design: PlanarLinkage) -> Rig:
    """The tool is the first tracer or, without one, the last joint of a moving link."""
    driven = DrivenLinkage(design)
    bodies = Bodies(design, driven.survey)
    model = linkage_layout.model_of(driven, bodies, linkage_layout.layout(bodies, linkage_layout.link_width(design)))
    joint = min([*design.tracers, *list(design.joints)[::-1]], key=lambda each: GROUND in bodies.pins[each])
    tool = end(bodies.pins[joint][0], (*design.joints[joint], 0))
    rig = Rig(model, dict.fromkeys(model.bodies, _ORIGIN), GROUND, tool, tuple(driven.drawn.tolist()), name=design.name)
    rig = rig if design.gravity is None else replace(rig, gravity=(*design.gravity, 0.0))
    return rig.noted(*["The design's forces and torques are left out."] * bool(design.loads))


def _with_fixed(model: Model, poses: Mapping[str, Pose]) -> dict[str, Pose]:
    """Add the poses of a planar mechanism's actuators and bridge, which have the frames of the links they are on."""
    found = dict(poses)
    for mate in model.joints:
        if mate.freedom is Freedom.NONE:
            found[mate.second.link] = found[mate.first.link]
    return found
