"""Parts and Assemblies that say when they are out of date, and are brought up to date."""

import FreeCAD
import numpy as np
import Part
import pytest

import freecad_kinsyn as kinsyn
from kinds import MAKERS, change, measure
from native_assembly import HAS_ASSEMBLY, parts_of, with_assembly

POSES = [(0, 0, 0), (40, 30, 10), (90, 40, 25), (130, 20, 50)]
MARK = " (out of date)"


def matrix(obj):
    return obj.Placement.toMatrix().A


def marked(*objects):
    objects[0].Document.recompute()
    return [MARK in obj.Label for obj in objects]


@pytest.fixture
def task(document):
    """Its first pose is its body's own."""
    boxes = [document.addObject("Part::Box", "Lid") for _ in POSES]
    for box, (x, y, angle) in zip(boxes, POSES, strict=True):
        box.Placement = FreeCAD.Placement(FreeCAD.Vector(x, y, 0), FreeCAD.Rotation(angle, 0, 0))
    return kinsyn.make_synthesis(boxes, body=boxes[0])


def inputs(task):
    return task.Proxy.found(task).candidate(task.Chosen).inputs


@pytest.mark.portable
@pytest.mark.parametrize("kind", ["Synthesis", "PathSynthesis", "FunctionGenerator", "MotionSynthesis"])
def test_every_kind_of_part_is_marked_and_then_becomes_what_a_new_one_is(document, kind):
    part = kinsyn.make_part(task := MAKERS[kind](), label="Mine")
    before = measure(part)
    assert marked(part) == [False]
    task.Placement.Base.x += 5
    change(task)
    assert (marked(part), measure(part)) == ([True], before)
    assert kinsyn.update(part).Label == "Mine"
    fresh = kinsyn.make_part(task)
    assert [*measure(part), *matrix(part)] == pytest.approx([*measure(fresh), *matrix(fresh)])


@pytest.mark.portable
def test_a_six_bar_gets_a_new_sketch_and_does_not_become_a_four_bar(document):
    part = kinsyn.make_part(task := kinsyn.make_path_synthesis(six_bars=True), input1=20)
    kinsyn.edit(task, chosen=2)
    assert measure(kinsyn.update(part).Sketch) == pytest.approx(measure((fresh := kinsyn.make_part(task)).Sketch))
    assert [tuple(each) for each in part.JointPositions] == [tuple(each) for each in fresh.JointPositions]
    assert len(document.findObjects("Sketcher::SketchObject")) == 2
    kinsyn.edit(task, chosen=task.LinkageCount)
    with pytest.raises(kinsyn.InputError, match="has now found a four-bar"):
        kinsyn.update(part)


def test_posing_moves_the_body_and_leaves_the_synthesis_alone(task, document):
    found, part = task.Proxy.found(task), kinsyn.make_part(task)
    for value, pose in zip(inputs(task), task.Sources, strict=True):
        kinsyn.edit(part, input_angle=value)
        assert matrix(document.Lid) == pytest.approx(matrix(pose), abs=1e-6)
        assert task.Proxy.found(task) is found
    part.Placement.Base.z += 30
    assert (marked(part), task.Proxy.found(task) is found) == ([False], True)


@pytest.mark.portable
@pytest.mark.parametrize("is_inside", [False, True])
def test_a_region_that_is_inside_the_body_or_attached_to_it_is_seen_at_rest(document, is_inside):
    body, sketch = document.addObject("PartDesign::Body", "Lid"), document.addObject("Sketcher::SketchObject", "Area")
    box = body.newObject("PartDesign::AdditiveBox", "Box")
    sketch.addGeometry(Part.Circle(FreeCAD.Vector(), FreeCAD.Vector(0, 0, 1), 80))
    if is_inside:
        body.addObject(sketch)
    support = body.Origin.OriginFeatures[3] if is_inside else body
    setattr(sketch, "AttachmentSupport" if HAS_ASSEMBLY else "Support", [(support, "")])
    sketch.MapMode = "ObjectXY"
    document.recompute()
    task = kinsyn.make_synthesis(POSES[:3], body=(box, "Face1"), moving_region=sketch)
    found, part = task.Proxy.found(task), kinsyn.make_part(task)
    kinsyn.edit(part, input_angle=inputs(task)[2])
    assert tuple(sketch.getGlobalPlacement().Base) == pytest.approx((90, 40, 0), abs=1e-6)
    assert (marked(part), task.Proxy.found(task) is found) == ([False], True)


@pytest.mark.portable
def test_an_update_keeps_sizes_riders_analyses_and_a_move_of_the_users(task, document):
    part = kinsyn.make_part(task, thickness=2.5)
    curves, frame = kinsyn.make_coupler_curves(part), document.addObject("Part::Box", "Frame")
    kinsyn.attach(frame, document.Ground)
    part.Placement.Base.z += 30
    kinsyn.edit(part, input_angle=inputs(task)[2])
    task.Sources[3].Placement.Base.y += 4
    before = curves.Shape.Length
    assert marked(part) == [True]
    kinsyn.update(part)
    assert (marked(part), part.Thickness.Value, curves.Shape.Length == before) == ([False], 2.5, False)
    assert tuple(frame.Placement.Base) == pytest.approx((0, 0, 30))
    kinsyn.edit(part, input_angle=inputs(task)[3])
    assert tuple(document.Lid.Placement.Base) == pytest.approx((130, 24, 30), abs=1e-6)
    assert marked(part) == [False]


def test_the_mark_follows_reopening_failure_and_a_change_back(task, document, tmp_path):
    kinsyn.edit(kinsyn.make_part(task), input_angle=inputs(task)[1])
    document.saveAs(path := str(tmp_path / "hinge.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(path)
    task, part = document.Synthesis, document.FourBar
    for chosen, is_marked in ((1, False), (2, True), (1, False), (999, True), (1, False)):
        task.Chosen = chosen
        assert marked(part) == [is_marked]
    before = measure(part)
    document.removeObject(task.Name)
    assert (marked(part), measure(part)) == ([False], pytest.approx(before))
    with pytest.raises(kinsyn.InputError, match="is still there"):
        kinsyn.update(part)


@pytest.mark.portable
def test_what_fails_or_is_refused_changes_nothing(task, document):
    with pytest.raises(kinsyn.InputError):
        kinsyn.make_part(task, colour=3)
    assert not hasattr(document.Lid, "RidesOn")
    part = kinsyn.make_part(task)
    part.setExpression("Coupler", f"{part.Coupler.Value}")
    kinsyn.edit(task, chosen=3)
    with pytest.raises(kinsyn.InputError, match="an expression sets Coupler"):
        kinsyn.update(part)

    part = kinsyn.make_part(generator := kinsyn.make_function_generator(), link_width=30)
    before = [*measure(part), *matrix(part)]
    kinsyn.edit(generator, size=5)
    with pytest.raises(kinsyn.InputError, match="link_width"):
        kinsyn.update(part)
    assert (marked(part), [*measure(part), *matrix(part)]) == ([True], pytest.approx(before))


@with_assembly
def test_an_assembly_is_marked_with_its_part_and_is_updated_in_place(task, document):
    assembly = kinsyn.make_assembly(part := kinsyn.make_part(task), driven=True)
    own, (joint,) = assembly.newObject("Part::Box", "Own"), document.getObjectsByLabel("Input 1")
    joint.setExpression("Input", "Own.Length / 1 mm * 1 deg")
    own.Length = inputs(task)[0] % 360
    kinsyn.edit(part, input_angle=inputs(task)[1])
    assert marked(part, assembly) == [False, False]
    objects = document.Objects
    task.Sources[3].Placement.Base.y += 4
    assert marked(part, assembly) == [True, True]
    own.Length = inputs(task)[3] % 360
    kinsyn.update(assembly)
    assert (marked(part, assembly), document.Objects) == ([False, False], objects)
    assert matrix(document.Link) == pytest.approx(matrix(task.Sources[3]), abs=1e-4)


@with_assembly
@pytest.mark.parametrize("driven", [False, True])
def test_an_assembly_takes_other_joints_and_riders(document, driven):
    assembly = kinsyn.make_assembly(bar := kinsyn.make_four_bar(), driven=driven)
    kinsyn.attach(document.addObject("Part::Box", "Lid"), document.Coupler)
    assert marked(assembly) == [True]
    kinsyn.edit(bar, type="slider-crank")
    bar.Placement.Base.x = 20
    fresh = kinsyn.make_assembly(bar, driven=driven)
    kinsyn.update(assembly)

    def contents(each):
        joints = (obj for group in each.Group if group.TypeId == "Assembly::JointGroup" for obj in group.Group)
        return sorted(getattr(joint, "JointType", "") for joint in joints), sorted(parts_of(each))

    assert (marked(assembly), contents(assembly)) == ([False], contents(fresh))
    for name, part in parts_of(assembly).items():
        assert np.allclose(measure(part), measure(parts_of(fresh)[name]), atol=1e-5)
