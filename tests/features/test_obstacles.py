"""A synthesis with a body and obstacles, judged by the volume that OpenCASCADE finds them to share."""

import runpy

import FreeCAD
import numpy as np
import Part
import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.synthesis import figures
from freecad_kinsyn.core.synthesis.examples import POSE_EXAMPLES
from freecad_kinsyn.files.reports import dyad_numbers
from machines import ROOT

pytestmark = pytest.mark.portable


@pytest.fixture
def cabinet(document):
    return runpy.run_path(str(ROOT / "examples/KinSyn_Cabinet.FCMacro"))["document"]


def hinge_task(cabinet, **values):
    regions = {"fixed_region": cabinet.WallArea, "moving_region": cabinet.LidArea, "shortest_link": 30}
    return kinsyn.make_synthesis([cabinet.Lid, cabinet.HalfOpen, cabinet.Open], **regions, **values)


def shapes_on_the_way(task, part, body, shares):
    """Yield the body's shape at some shares of its way from the first pose to the last."""
    inputs = task.Proxy.found(task).candidate(task.Chosen).inputs
    key, ends = ("pose", (1, len(inputs))) if hasattr(part, "Pose") else ("input_angle", (inputs[0], inputs[-1]))
    for value in np.interp(shares, (0, 1), ends).tolist():
        part.Proxy.store(part, {key: value})
        part.Proxy.update(part)
        yield Part.getShape(body)


def shared_volume(task, body, obstacle):
    """Return the most, in steps that are finest at the start, where the body leaves the obstacle."""
    part = kinsyn.make_part(task)
    before = part.Proxy.values(part)
    way = shapes_on_the_way(task, part, body, np.linspace(0, 1, 40) ** 2)
    volume = max(shape.common(obstacle.Shape).Volume for shape in way)
    part.Proxy.store(part, before)
    part.Document.recompute()
    kinsyn.detach(body)
    return volume


def solid(document, name, shape):
    obj = document.addObject("Part::Feature", name)
    obj.Shape = shape
    return obj


def test_the_best_hinge_by_its_motion_collides_and_a_clear_one_comes_first(cabinet):
    task = hinge_task(cabinet)
    former = task.Proxy.found(task).candidate(1).dyads
    kinsyn.edit(task, body=cabinet.Lid, obstacles=cabinet.Cabinet)
    assert task.Linkages[0].endswith("no defects")
    assert shared_volume(task, cabinet.Lid, cabinet.Cabinet) < 1  # which is a dent of under 0.01 mm

    kinsyn.edit(task, chosen=[each.dyads for each in task.Proxy.found(task).candidates].index(former) + 1)
    assert task.Linkages[task.Chosen - 1].endswith("collision defect: the body enters Cabinet between poses 1 and 2")
    assert shared_volume(task, cabinet.Lid, cabinet.Cabinet) > 2


@pytest.mark.parametrize("example", ["Five orientations", "Seven spatial poses"])
def test_a_ball_just_in_the_way_is_hit_and_one_just_beside_it_is_not(document, example):
    task = kinsyn.make_synthesis(POSE_EXAMPLES[example])
    found = task.Proxy.found(task)
    size, dyads = 2, found.candidate(1).dyads
    start = found.task.pose(0).apply(figures.anchor(found.task))
    body = solid(document, "Body", Part.makeBox(size, size, size, FreeCAD.Vector(*start)))
    part = kinsyn.make_part(kinsyn.edit(task, body=body, combine=dyad_numbers(found, found.candidate(1))))
    way = [shape.copy() for shape in shapes_on_the_way(task, part, body, np.linspace(0, 1, 150))]
    centre = Part.Vertex(way[65].Solids[0].CenterOfMass + FreeCAD.Vector(1, 2, 3) * size)
    reach, nearest = min((shape.distToShape(centre)[0], index) for index, shape in enumerate(way))
    for radius, collides in ((reach - 0.1, False), (reach + 0.2, True)):
        ball = solid(document, "Ball", Part.makeSphere(radius, centre.Point))
        assert (way[nearest].common(ball.Shape).Volume > 0) == collides
        kinsyn.edit(task, obstacles=ball)
        (same,) = (each for each in task.Proxy.found(task).candidates if each.dyads == dyads)
        assert [each.kind for each in same.defects] == ["collision"] * collides


def test_it_follows_the_shapes_and_a_body_may_be_drawn_in_any_pose(cabinet):
    task = hinge_task(cabinet, body=cabinet.Open, obstacles=cabinet.Cabinet)
    drawn = cabinet.Open.Placement.copy()
    part = kinsyn.make_part(task)
    assert cabinet.Open.Placement.isSame(drawn, 1e-9)
    kinsyn.edit(part, input_angle=task.Proxy.found(task).candidate(1).inputs[0])
    assert cabinet.Open.Placement.isSame(cabinet.Lid.Placement, 1e-6)

    cabinet.Outside.Height = 201
    cabinet.recompute()
    assert task.Linkages[0].endswith("the body is inside Cabinet in pose 1 itself")
    assert part.Label.endswith("(out of date)")


def test_what_cannot_be_checked_is_refused(cabinet):
    for values, words in (
        ({"body": cabinet.LidArea}, "body: LidArea has no solid"),
        ({"body": 3}, "body: expected a solid"),
        ({"body": cabinet.Lid, "obstacles": cabinet.Lid}, "Lid is the body"),
        ({"body": cabinet.Lid, "body_pose": 4}, "body_pose: expected 1 to 3"),
        ({"obstacles": kinsyn.make_four_bar()}, "KinSyn's own"),
    ):
        with pytest.raises(kinsyn.InputError, match=words):
            hinge_task(cabinet, **values)
    task = hinge_task(cabinet, obstacles=cabinet.Cabinet)
    assert task.Linkages[0].endswith("not checked for collisions: there is no body")
    cabinet.removeObject("Cabinet")
    with pytest.raises(kinsyn.InputError, match="has been deleted"):
        kinsyn.edit(task)
