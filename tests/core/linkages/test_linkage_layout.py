"""Planar linkages over their ranges: strokes, drags, layers and models."""

import math

import numpy as np
import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.linkage.bodies import Bodies
from freecad_kinsyn.core.families.linkage.driven import DrivenLinkage
from freecad_kinsyn.core.families.linkage.layout import BRIDGE, layout, link_width, model_of
from freecad_kinsyn.core.families.linkage.presets import LINKAGE_PRESETS, PRESET_RANGES
from freecad_kinsyn.core.model.mates import constraint_matrix, rank_of
from freecad_kinsyn.core.model.poses import Pose
from linkages import four_bar
from machines import ROOT

OTHERS = {
    "Drag link": kinsyn.define_linkage(**four_bar(1, 3, 3.5, 3, 60)),
    "One shaft": kinsyn.define_linkage(
        joints={"O": (0, 0), "A": (-30, 40), "B": (30, 40), "P": (0, 100)},
        links={"ground": ["O"], "a": ["O", "A"], "b": ["O", "B"], "ap": ["A", "P"], "bp": ["B", "P"]},
        inputs=[{"link": "a"}, {"link": "b"}],
    ),
}


def driven(name):
    return DrivenLinkage((LINKAGE_PRESETS | OTHERS)[name], PRESET_RANGES.get(name, ()))


def laid_out(linkage):
    return (bodies := Bodies(linkage.design, linkage.survey)), layout(bodies, link_width(linkage.design))


def poses(bodies):
    return {
        body: Pose(np.array([at.real, at.imag, 0]), np.array([[x.real, -x.imag, 0], [x.imag, x.real, 0], [0, 0, 1]]))
        for body, ((at,), (x,)) in bodies.frames.items()
    }


@pytest.mark.parametrize("name", LINKAGE_PRESETS | OTHERS)
def test_the_mates_close_and_leave_a_freedom_for_each_input(name):
    design, steps = (linkage := driven(name)).design, np.array([20, -9])[: len(linkage.drawn)]
    bodies, parts = laid_out(linkage)
    mates, posed = model_of(linkage, bodies, parts).joints, poses(Bodies(design, linkage.at(linkage.drawn + steps)))
    posed |= {part: posed[body] for part, body in parts.riders().items()}
    assert max(mate.gap(posed, design.size) for mate in mates) < 1e-8
    assert 6 * (len(posed) - 1) - rank_of(constraint_matrix(mates, posed, design.size)) == len(design.inputs)
    values = [mate.value(posed) for mate in mates if mate.is_input]
    np.testing.assert_allclose(values if "Boom" in name else np.degrees(values), steps)


def test_a_drag_link_hangs_from_a_bridge_and_what_no_order_clears_is_named():
    parts, clashes = laid_out(driven("Drag link"))[1]
    assert (list(parts.layers), clashes) == (["ground", "crank", "coupler", "output", BRIDGE], ())
    assert laid_out(driven("Whitworth quick return"))[1].clashes


def test_masses_go_into_the_model():
    design = kinsyn.read_design(ROOT / "tests/samples/design_version_1_planar_linkage.json")
    model = model_of(linkage := DrivenLinkage(design, [(500, 650), (0, 20), (0, 80)]), *laid_out(linkage))
    assert (model.bodies["boom"].inertia.mass, model.bodies["boom"].inertia.inertia[2]) == (40, 5.6e6)
    assert [mate.limits[1] for mate in model.joints[1:3]] == pytest.approx([math.radians(20), 80])


def test_a_stroke_ends_at_its_range_or_at_a_lock_before_that():
    boom, longest = LINKAGE_PRESETS["Boom with a cylinder"], math.hypot(100, 300) + math.hypot(500, 100)
    (stroke,) = DrivenLinkage(boom, [(450, 900)]).strokes
    assert (stroke[:2], stroke.locks) == (pytest.approx((450, longest)), (False, True))
    with pytest.raises(kinsyn.UnreachableError, match="input 1 is 440, outside its range of 450 to 780"):
        driven("Boom with a cylinder").at(np.array([440.0]))
    with pytest.raises(kinsyn.InputError, match="range1: expected a lower and a higher input"):
        DrivenLinkage(boom, [(600, 500)])


def test_a_drag_goes_to_the_pointer_or_as_far_as_it_can():
    five_bar, leg, cell = driven("Five-bar"), driven("Jansen leg"), DrivenLinkage(LINKAGE_PRESETS["Peaucellier"])
    inputs = five_bar.dragged(five_bar.drawn, "P", 5 + 130j)
    np.testing.assert_allclose(five_bar.at(inputs).joints["P"].value, [5, 130], atol=0.05)
    assert leg.dragged(leg.drawn, "A", -40j) == pytest.approx([270], abs=0.02)
    locked = cell.dragged(cell.drawn, "P", 9j)
    assert locked == pytest.approx([cell.strokes[0].high], abs=0.02)
    assert cell.dragged(np.array([cell.strokes[0].high]), "P", 40 + 40j) == pytest.approx([90], abs=0.02)
