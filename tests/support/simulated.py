"""A design of every kind with a pose away from its home, by its own kinematics; and that pose as MuJoCo finds it."""

import numpy as np

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.catalogue import FAMILIES
from freecad_kinsyn.core.families.four_bar.design import FourBar
from freecad_kinsyn.core.families.four_bar.types import FOUR_BAR_PRESETS, four_bar_preset
from freecad_kinsyn.core.families.linkage.design import GROUND, PlanarLinkage
from freecad_kinsyn.core.families.linkage.driven import DrivenLinkage
from freecad_kinsyn.core.families.linkage.presets import LINKAGE_PRESETS
from freecad_kinsyn.core.families.planar.conditioning import home_pose
from freecad_kinsyn.core.families.planar.design import PlanarDesign
from freecad_kinsyn.core.families.planar.kinematics import actuated, inverse_kinematics
from freecad_kinsyn.core.families.planar.presets import PLANAR_PRESETS, planar_preset
from freecad_kinsyn.core.model.notations import POSES
from freecad_kinsyn.core.model.rotations import matrix_from_rotation_vector, wrap_angle
from freecad_kinsyn.core.synthesis.examples import POSE_EXAMPLES
from freecad_kinsyn.core.synthesis.guidance import Guidance
from freecad_kinsyn.core.synthesis.task import task_in
from freecad_kinsyn.files.tables import as_table


def _five_ss():
    return Guidance(task_in(as_table(POSE_EXAMPLES["Seven spatial poses"], POSES))).candidate(1).design


def _wedges():
    """Its one loop has slides alone."""
    return kinsyn.define_linkage(
        joints={"O": [-50, 0], "A": [0, 0], "B": [60, 40], "C": [30, 20]},
        links={"ground": ["O"], "pusher": ["A"], "follower": ["B", "C"]},
        slots=[
            {"joint": "A", "link": "ground", "direction": [1, 0], "block": "pusher"},
            {"joint": "B", "link": "ground", "direction": [0, 1], "block": "follower"},
            {"joint": "C", "link": "pusher", "direction": [2, 1], "block": "follower"},
        ],
        inputs=[{"joint": "A"}],
    )


DESIGNS = {
    **{each.name: lambda each=each: each.design for family in FAMILIES for each in family.presets},
    **{f"planar {name}": lambda name=name: planar_preset(name) for name in PLANAR_PRESETS},
    **{name: lambda name=name: four_bar_preset(name) for name in FOUR_BAR_PRESETS},
    **{f"linkage {name}": lambda each=each: each for name, each in LINKAGE_PRESETS.items()},
    "wedges": _wedges,
    "5-SS": _five_ss,
}


def away(design):
    """Return some inputs in radians or metres, and where they put the tool in millimetres."""
    return _AWAY.get(next((kind for kind in _AWAY if isinstance(design, kind)), None), _machine)(design)


def _machine(design):
    for share in 0.5 ** np.arange(6):
        position = design.home_position + share * design.size * np.array([0.03, -0.02, 0.04])
        rotation = matrix_from_rotation_vector(share * np.array([0.1, -0.06, 0.08]))
        if (state := design.state(*design.nearest(position, rotation))).reachable and not state.remarks():
            inputs = design.inputs_from(design.home_state.inputs, state.inputs)
            return inputs / (1000 if design.slides else 1), state.positions
    raise AssertionError("no pose near home is in reach")


def _manipulator(design):
    poses = home_pose(design) + np.outer([0, 1], [0.02 * design.size, -0.015 * design.size, 0.05])
    joints = inverse_kinematics(design, poses)
    assert joints.reachable.all()
    first, last = actuated(design, joints.values)
    turns = [leg.joints[leg.actuated] == "R" for leg in design.legs]
    return np.where(turns, first + wrap_angle(last - first), last / 1000), [*poses[1, :2], 0]


def _four_bar(design):
    value = design.start() + 0.3 * min(
        design.travel(design.start())[1] - design.start(), design.size if design.slides[0] else 2
    )
    point = design.posture(np.array([value])).poses()["Coupler"].apply(design.coupler_point)
    return [value / (1000 if design.slides[0] else 1)], point


def _linkage(design):
    driven = DrivenLinkage(design)
    turns = np.equal(driven.units, "deg")
    inputs = driven.drawn + np.where(turns, 12, 0.05 * design.size)
    joint = (
        design.tracers[0]
        if design.tracers
        else [each for each in design.joints if each not in design.links[GROUND]][-1]
    )
    return np.where(turns, np.radians(inputs), inputs / 1000), [*driven.at(inputs).joints[joint].value, 0]


_AWAY = {PlanarDesign: _manipulator, FourBar: _four_bar, PlanarLinkage: _linkage}


def stepped(path, controls, seconds=0.4):
    """Return MuJoCo's model and data, some time after a step in the controls. Nothing is tuned."""
    import mujoco

    data = mujoco.MjData(model := mujoco.MjModel.from_xml_path(str(path)))
    data.ctrl = controls
    mujoco.mj_step(model, data, round(seconds / model.opt.timestep))
    mujoco.mj_forward(model, data)
    assert not any(each.number for each in data.warning)
    return model, data
