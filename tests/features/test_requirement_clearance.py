"""Clearances over requirements, held against geometry that is known and against `distToShape` at many poses."""

import math

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_kinsyn as kinsyn
from freecad_kinsyn.features.base.riders import shape_in_document

pytestmark = pytest.mark.portable


def added(document, shape):
    obj = document.addObject("Part::Feature", "Part")
    obj.Shape = shape
    return obj


def needle_at(tip):
    """Return a slim pyramid that points down."""
    top = [tip + Vector(x, y, 9) for x, y in ((0.5, 0), (0, 0.5), (-0.4, -0.4), (0.5, 0))]
    return Part.makeLoft([Part.Vertex(tip), Part.makePolygon(top)], True, True)


def gap(one, other):
    return shape_in_document(one).distToShape(shape_in_document(other))[0]


@pytest.fixture
def carried(document):
    """A hexapod with a 2 mm cube about its tool point."""
    machine = kinsyn.make_machine("Bench positioner")
    cube = added(document, Part.makeBox(2, 2, 2, machine.ToolPosition - Vector(1, 1, 1)))
    kinsyn.attach(cube, machine.Proxy.links(machine)["Platform"])
    return machine, cube


def test_a_speck_that_only_inner_poses_touch_is_hit(document, carried):
    machine, cube = carried
    speck = added(document, Part.makeBox(0.01, 0.01, 0.01, machine.ToolPosition + Vector(4.3, -6.1, 2.7)))
    job = kinsyn.make_requirement(machine, size=(30, 30, 16), tilt_up_to=5, budget=1)
    found = kinsyn.make_clearance(job, parts=[cube], against=[speck])
    assert (found.Verdict, found.LeastClearance.Value) == ("collision", 0)
    kinsyn.go_to_worst(found)
    assert speck.Shape.Vertexes[0].distToShape(shape_in_document(cube))[0] < 0.02


def test_a_needle_over_the_middle_of_a_face_is_found_at_the_tilt_that_lifts_a_corner(document, carried, tmp_path):
    machine, cube = carried
    needle = added(document, needle_at(machine.ToolPosition + Vector(3.7, -2.9, 9)))
    job = kinsyn.make_requirement(machine, size=(20, 20, 10), tilt_up_to=10, torsion_range=(-5, 5), budget=1)
    found = kinsyn.make_clearance(job, parts=[cube], against=[needle])
    exact = 9 - 5 - math.cos(math.radians(10)) - math.sqrt(2) * math.sin(math.radians(10))
    assert exact - 0.06 < found.ProvedClearance.Value <= exact <= found.LeastClearance.Value + 1e-6 < exact + 0.03
    assert found.Verdict == "clear by a sampled bound"
    assert {"z (mm): 5", "tilt (deg): 10"} < set(found.Pose)
    kinsyn.go_to_worst(found)
    assert gap(cube, needle) == pytest.approx(found.LeastClearance.Value, abs=1e-6)
    _, rows = found.Proxy.table(found)
    heights, gaps = np.array([row[1:] for row in rows if row[0] == "z (mm)"]).T
    assert gaps + heights == pytest.approx(exact + 5, abs=0.05)
    kinsyn.export(found, picture := tmp_path / "gaps.png")
    assert picture.stat().st_size


def test_a_part_that_stays_inside_an_obstacle_collides(document, carried):
    machine, cube = carried
    block = added(document, Part.makeBox(90, 90, 90, machine.ToolPosition - Vector(45, 45, 45)))
    job = kinsyn.make_requirement(machine, size=(4, 4, 4), budget=1)
    assert kinsyn.make_clearance(job, parts=[cube], against=[block]).Verdict == "collision"


@pytest.mark.parametrize(
    ("make", "start", "link"), [("make_machine", "Bench positioner", "Piston2"), ("make_planar", "3-R[R]R", "Distal2")]
)
def test_no_pose_of_a_leg_is_nearer_than_the_bound(document, make, start, link):
    machine = getattr(kinsyn, make)(start)
    job, leg = kinsyn.make_requirement(machine, budget=1), machine.Proxy.links(machine)[link]
    trial = job.Proxy.trial(job)
    size, middle = trial.machine.size / 12, leg.Shape.BoundBox.Center
    cube, post = (added(document, Part.makeBox(size, size, size)) for _ in range(2))
    cube.Placement, post.Placement = (
        Placement(middle, Rotation()),
        Placement(middle + Vector(1, 0, 4) * size, Rotation(20, 30, 40)),
    )
    kinsyn.attach(cube, leg)
    found = kinsyn.make_clearance(job, parts=[cube], against=[post])
    low, high = trial.requirement.chart.corners(1.0)
    shares, gaps = np.random.default_rng(4).beta(0.3, 0.3, (20, len(low))), []
    for place in [found.Place, *(low + shares * (high - low))]:
        machine.Proxy.store(machine, job.Proxy.values_at(job, *trial.asked(np.array(place))))
        document.recompute()
        gaps.append(gap(cube, post))
    assert gaps[0] == pytest.approx(found.LeastClearance.Value, abs=1e-6)
    assert 0.99 * gaps[0] - 0.03 < found.ProvedClearance.Value <= min(gaps)


def test_it_follows_its_requirement_and_is_cleared_when_that_fails(document, carried):
    machine, cube = carried
    roof = added(document, Part.makeBox(90, 90, 1, machine.ToolPosition + Vector(-45, -45, 11)))
    job = kinsyn.make_requirement(machine, size=(4, 4, 4), tilt_up_to=0, budget=1)
    found = kinsyn.make_clearance(job, parts=[cube], against=[roof])
    assert found.LeastClearance.Value == pytest.approx(8)
    kinsyn.edit(job, size=(4, 4, 10))
    document.recompute()
    assert found.LeastClearance.Value == pytest.approx(5)
    job.Size = Vector(-1, 4, 4)
    document.recompute()
    assert (found.Verdict, found.Shape.isNull()) == ("", True)
