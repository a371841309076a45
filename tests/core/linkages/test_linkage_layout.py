"""Planar linkages as bodies on layers, and as models."""

import math

import numpy as np
import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.linkage.bodies import Bodies
from freecad_kinsyn.core.families.linkage.layout import layout, link_width, model_of
from freecad_kinsyn.core.model.mates import constraint_matrix, rank_of
from freecad_kinsyn.core.model.poses import Pose
from linkages import four_bar
from machines import ROOT

TURN = np.arange(361)
MOTIONS = {
    "Jansen leg": TURN,
    "Stephenson II": TURN,
    "Scotch yoke": TURN,
    "Five-bar": np.linspace([-5, 5], [40, -40], 100),
    "Boom with a cylinder": np.linspace(400, 750, 100),
}


def laid_out(design, inputs):
    bodies = Bodies(design, kinsyn.sweep_linkage(design, inputs))
    return bodies, layout(bodies, link_width(design))


def poses(bodies, row):
    return {
        body: Pose(np.array([at.real, at.imag, 0]), np.array([[x.real, -x.imag, 0], [x.imag, x.real, 0], [0, 0, 1]]))
        for body, (at, x) in ((body, (origins[row], axes[row])) for body, (origins, axes) in bodies.frames.items())
    }


@pytest.mark.parametrize("name", MOTIONS)
def test_the_mates_close_and_leave_a_freedom_for_each_input(name):
    design = kinsyn.define_linkage(name)
    bodies, linkage = laid_out(design, MOTIONS[name])
    mates, posed = model_of(design, linkage).joints, poses(bodies, 70)
    posed |= {joint.actuator: posed[joint.carrier.link] for joint in linkage.joints if joint.actuator}
    assert max(mate.gap(posed, design.size) for mate in mates) < 1e-8
    assert 6 * (len(posed) - 1) - rank_of(constraint_matrix(mates, posed, design.size)) == len(design.inputs)
    values = np.array([mate.value(posed) for mate in mates if mate.is_input])
    found = values + math.hypot(400, 400) if "Boom" in name else np.degrees(values)
    np.testing.assert_allclose(found, MOTIONS[name][70])


@pytest.mark.parametrize("name", ["Jansen leg", "Stephenson II"])
def test_no_pin_passes_a_link_that_sweeps_over_it(name):
    design = kinsyn.define_linkage(name, links=dict(reversed(kinsyn.define_linkage(name).links.items())))
    layers = laid_out(design, TURN)[1].layers
    paths = {joint: signal.value @ [1, 1j] for joint, signal in kinsyn.sweep_linkage(design, TURN).joints.items()}
    shares, gaps = np.linspace(0, 1, 50)[:, None], []
    for joint, path in paths.items():
        own = [layers[link] for link, joints in design.links.items() if joint in joints]
        for link, joints in design.links.items():
            if joint not in joints and min(own) < layers[link] < max(own):
                gaps += [np.abs(paths[a] + shares * (paths[b] - paths[a]) - path).min() for a in joints for b in joints]
    assert layers["ground"] == 0
    assert min(gaps) > link_width(design)


def test_masses_go_into_the_model():
    design = kinsyn.read_design(ROOT / "tests/samples/design_version_1_planar_linkage.json")
    model = model_of(design, laid_out(design, np.linspace([500, 0, 0], [650, 20, 80], 50))[1])
    assert (model.bodies["boom"].inertia.mass, model.bodies["boom"].inertia.inertia[2]) == (40, 5.6e6)
    assert sum(mate.is_input for mate in model.joints) == 3


def test_what_cannot_be_built_is_refused():
    with pytest.raises(kinsyn.NoAnswerError, match=r"no order of layers in which links .*'output'"):
        laid_out(kinsyn.define_linkage(**four_bar(1, 3, 3.5, 3, 60)), TURN)
    with pytest.raises(kinsyn.InputError, match="no motor can turn link 'coupler': it has no pin in link 'ground'"):
        laid_out(kinsyn.define_linkage(**four_bar(4, 3, 1, 3.5, 61, inputs=[{"link": "coupler"}])), [0, 10])
