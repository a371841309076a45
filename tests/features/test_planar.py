from dataclasses import replace
from itertools import combinations, pairwise

import FreeCAD
import numpy as np
import Part
import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.planar.leg import CHAIN_NAMES
from freecad_kinsyn.core.families.planar.presets import PLANAR_PRESETS
from machines import ROOT
from manipulators import HAYES, TRIANGLE, alike, seeded

pytestmark = pytest.mark.portable


def _links(mechanism):
    return {link.LinkName: link for link in mechanism.Group}


@pytest.mark.parametrize("preset", PLANAR_PRESETS)
def test_a_presets_parts_are_valid_solids_that_touch_and_do_not_overlap(document, preset):
    shapes = {name: link.Shape for name, link in _links(kinsyn.make_planar(preset)).items()}
    assert all(shape.isValid() and len(shape.Solids) == 1 for shape in shapes.values())
    for first, second in combinations(shapes, 2):
        if shapes[first].BoundBox.intersect(shapes[second].BoundBox):
            assert shapes[first].common(shapes[second]).Volume < 1e-6, (first, second)


@pytest.mark.sweep
@pytest.mark.parametrize("chain", CHAIN_NAMES)
def test_every_chain_has_parts_that_hang_together(document, chain):
    design, pose = seeded(3, (chain, "[R]RR", "R[P]R"), scale=100)
    links = _links(kinsyn.make_planar(replace(design, home=pose)))
    assert all(link.Shape.isValid() for link in links.values())
    row = [links[name].Shape for name in ("Base", "Proximal1", "Distal1", "Platform")]
    for joint in range(3):
        between = [links["Actuator1"].Shape] * (joint == design.legs[0].actuated)
        for first, second in pairwise([row[joint], *between, row[joint + 1]]):
            assert first.distToShape(second)[0] < 1e-3 * design.size


def test_posing_changes_only_placements(document):
    mechanism = kinsyn.make_planar()
    before = [link.Shape for link in mechanism.Group]
    kinsyn.edit(mechanism, position=(20, -10), angle=15, working_mode="+-+")
    assert all(link.Shape.isPartner(shape) for link, shape in zip(mechanism.Group, before, strict=True))
    platform = _links(mechanism)["Platform"].Placement
    assert (*platform.Base, np.degrees(platform.Rotation.Angle)) == pytest.approx((20, -10, 0, 15))
    assert mechanism.Inputs == pytest.approx(kinsyn.solve_planar(kinsyn.design_of(mechanism), (20, -10, 15)).inputs)


def test_inputs_drive_it_through_each_assembly(document):
    mechanism = kinsyn.make_planar(HAYES, inputs=(90, 90, -90), assembly=2)
    assert (mechanism.Assemblies, mechanism.WorkingMode) == (2, "--+")
    assert (*mechanism.Position, mechanism.Angle.Value) == pytest.approx((2.377911, 3.216448, 0, 18.326665), abs=1e-6)
    assert kinsyn.edit(mechanism, driven_by="Pose").Assembly == 2
    assert kinsyn.edit(mechanism, driven_by="Inputs", assembly=1).Angle.Value == pytest.approx(-86.382243)
    with pytest.raises(kinsyn.InputError, match="assembly: expected 1 to 2"):
        kinsyn.edit(mechanism, assembly=3)


def test_a_self_motion_and_inputs_that_cannot_be_met_show_no_links(document):
    mechanism = kinsyn.make_planar(alike("R[P]R", TRIANGLE, TRIANGLE), position=(30, 40), angle=0)
    assert mechanism.Singularity == "Type 2, a self-motion"
    for inputs, error in (((50, 50, 50), kinsyn.SelfMotionError), ((1, 1, 900), kinsyn.UnreachableError)):
        with pytest.raises(error):
            kinsyn.edit(mechanism, driven_by="Inputs", inputs=inputs)
        assert all(link.Shape.isNull() for link in mechanism.Group)
        assert (mechanism.Inputs, "Invalid" in mechanism.State) == (list(inputs), True)


def test_legs_can_be_changed_one_by_one_and_by_expressions(document):
    mechanism = kinsyn.make_planar("[r]rr", leg1_base=(0, -180))
    assert mechanism.Leg2Base.Length == pytest.approx(180)
    assert (mechanism.getEditorMode("Leg2Base"), "Hidden" in mechanism.getEditorMode("Leg1Offset")) == (
        ["ReadOnly"],
        True,
    )
    kinsyn.edit(mechanism, definition="Per leg", leg2_chain="R[P]R", leg2_offset=10, leg2_range2=(20, 300))
    mechanism.setExpression("Leg3Distal", "Leg1Proximal + 25 mm")
    design = kinsyn.design_of(mechanism)
    assert (design.legs[1].offset, design.legs[1].ranges[1], design.legs[2].lengths) == (10, (20, 300), (110, 135))


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"leg2_base": (1, 2)}, "leg2_base: applies only with definition='Per leg'"),
        ({"leg1_offset": 3}, "leg1_offset: applies only with a leg1_chain of RPR"),
        ({"leg1_chain": "[R]PP"}, "two passive slides"),
        ({"leg1_base": (1, 2, 3)}, "leg 1: base: expected a point with z = 0"),
        ({"leg1_range1": (5, 1)}, "leg 1: range of joint 1"),
        ({"working_mode": "++"}, "three signs"),
        ({"position": (900, 0)}, "leg 1 cannot close"),
        ({"link_width": 1e5}, "link_width: expected"),
    ],
)
def test_bad_values_are_named_and_leave_nothing_behind(document, values, message):
    with pytest.raises(kinsyn.KinSynError, match=message):
        kinsyn.make_planar(**values)
    assert document.Objects == []


def test_designs_load_and_save(document, tmp_path):
    mechanism = kinsyn.load(example := ROOT / "examples/mixed_legs.json")
    assert (mechanism.Definition, mechanism.Label) == ("Per leg", "Mixed legs")
    kinsyn.save(mechanism, path := tmp_path / "again.json")
    assert kinsyn.read_design(path) == kinsyn.read_design(example)
    kinsyn.save(kinsyn.make_planar("[P]RP", angle=5, working_mode="---"), path)
    assert (kinsyn.load(path).Definition, kinsyn.load(path).Angle.Value) == ("Symmetric", 5)


def test_each_kind_of_result_wants_its_own_kind_of_mechanism(document):
    with pytest.raises(kinsyn.InputError, match="expected a spatial machine"):
        kinsyn.make_workspace(kinsyn.make_planar())
    with pytest.raises(kinsyn.InputError, match="expected a planar manipulator"):
        kinsyn.make_loci(kinsyn.make_rus())


def test_it_exports_to_step_where_it_is_placed(document, tmp_path):
    mechanism = kinsyn.make_planar("[P]RR")
    mechanism.Placement = FreeCAD.Placement(FreeCAD.Vector(0, 0, 500), FreeCAD.Rotation())
    kinsyn.export(
        [mechanism, kinsyn.make_planar_workspace(mechanism), kinsyn.make_loci(mechanism)], path := tmp_path / "a.step"
    )
    shape = Part.read(str(path))
    assert (len(shape.Solids), shape.BoundBox.ZMax) == (11, pytest.approx(500, abs=0.01))
