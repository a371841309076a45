"""Clearances, held against geometry that is known and against `distToShape` on the posed document."""

import math
from contextlib import nullcontext

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.errors import CancelledError
from freecad_kinsyn.features.base import hooks
from freecad_kinsyn.features.base.riders import shape_in_document
from freecad_kinsyn.jobs.worker import Monitor

pytestmark = pytest.mark.portable


def added(document, shape, label="Part"):
    obj = document.addObject("Part::Feature", label)
    obj.Shape = shape
    return obj


def link(mechanism, name):
    return mechanism.Proxy.links(mechanism)[name]


def gap(one, other):
    return shape_in_document(one).distToShape(shape_in_document(other))[0]


@pytest.fixture
def slide(document):
    """A delta that carries a 2 mm cube 60 mm along x in one step, and what adds a box beside the cube's home."""
    machine = kinsyn.make_machine("linear-delta")
    home = machine.ToolPosition
    path = kinsyn.make_trajectory(
        machine, positions=[(-30, 0, 0), (30, 0, 0)], quaternions=(0, 0, 0, 1) * 2, times=(0, 6), from_home=True
    )
    cube = document.addObject("Part::Box", "Cube")
    cube.Length = cube.Width = cube.Height = 2
    cube.Placement.Base = home
    kinsyn.attach(cube, link(machine, "Platform"))
    return path, cube, lambda sides, corner: added(document, Part.makeBox(*sides, home + Vector(*corner)), "Wall")


def test_a_thin_wall_between_two_rows_is_hit(slide):
    path, cube, box = slide
    wall = box((0.01, 20, 20), (7.3, -10, -10))
    found = kinsyn.make_clearance(path, parts=[cube], against=[wall])
    assert (found.Verdict, found.LeastClearance.Value, found.Between) == ("collision", 0, ["Cube", "Wall"])
    assert 35.29 <= 60 * (found.At - 1) <= 37.32
    assert found.Time == pytest.approx(6 * (found.At - 1))
    assert gap(cube, wall) > 5
    kinsyn.go_to_worst(found)
    assert gap(cube, wall) < 1e-5


@pytest.mark.parametrize("is_hollow", [False, True])
def test_a_part_inside_an_obstacle_collides_unless_that_is_hollow(slide, is_hollow):
    path, cube, box = slide
    block = box((100, 40, 40), (-50, -20, -20))
    if is_hollow:
        block.Shape = block.Shape.cut(box((90, 30, 30), (-45, -3, -15)).Shape)
    found = kinsyn.make_clearance(path, parts=[cube], against=[block])
    assert [found.LeastClearance.Value, *found.Gaps] == pytest.approx([3 * is_hollow] * (1 + len(found.Gaps)))


def test_it_follows_the_shapes_and_the_motion_but_not_the_pose(document, slide, monkeypatch):
    path, cube, box = slide
    wall, room = box((1, 20, 20), (40, -10, -10)), document.addObject("App::Part", "Room")
    room.addObject(wall)
    for each in path.Mechanism.Group:
        each.Visibility = False
    found = kinsyn.make_clearance(path, against=[wall])
    assert (found.LeastClearance.Value, found.At, found.PairCount) == pytest.approx((8, 2, 1))

    titles = []
    monkeypatch.setattr(hooks, "watch", lambda title: titles.append(title) or nullcontext(Monitor()))
    kinsyn.go_to(path, 1.3)
    assert titles == []

    def least():
        document.recompute()
        return round(found.LeastClearance.Value, 6)

    cube.Length = 3
    assert (least(), titles) == (7, ["Computing Clearance"])
    room.Placement.Base = Vector(2, 0, 0)
    assert least() == 9
    path.Positions = [Vector(), Vector(20, 0, 0)]
    assert least() == 19
    kinsyn.attach(probe := document.copyObject(wall), link(path.Mechanism, "Platform"))
    assert (least(), found.Between[0]) == (9, probe.Label)
    kinsyn.detach(probe)
    assert least() == 19
    cube.Visibility = False
    assert (least(), found.Verdict) == (0, "")
    assert "nothing to check" in found.getStatusString()


def test_a_deltas_rods_are_as_far_apart_as_it_says(document):
    machine = kinsyn.make_machine("linear-delta", rod_spacing=80)
    path = kinsyn.make_trajectory(
        machine, positions=[(0, 0, 0), (0, 0, 1)], quaternions=(0, 0, 0, 1) * 2, from_home=True
    )
    rod, ball = link(machine, "Rod1A"), added(document, Part.makeSphere(5, link(machine, "Rod1B").Shape.CenterOfMass))
    found = kinsyn.make_clearance(path, parts=[rod], against=[ball])
    assert found.LeastClearance.Value == pytest.approx(gap(rod, ball), abs=0.05)
    kinsyn.edit(machine, rod_spacing=50)
    assert found.LeastClearance.Value == pytest.approx(gap(rod, ball), abs=0.05)


def test_a_ball_on_a_crank_passes_a_post_as_geometry_says(document):
    bar = kinsyn.make_four_bar(input_angle=0)
    bar.Placement = where = Placement(Vector(5, 60, 7), Rotation(20, 30, 40))
    ball = added(document, Part.makeSphere(2, Vector(50, 0, 100)))
    post = added(document, Part.makeCylinder(4, 30, Vector(57 * math.cos(2), 57 * math.sin(2), 90)))
    for each in (ball, post):
        each.Placement = where * each.Placement
    kinsyn.attach(ball, link(bar, "Input"))
    found = kinsyn.make_clearance(kinsyn.make_motion(bar, steps=2), parts=ball, against=post)
    assert 0.985 < found.ProvedClearance.Value <= 1 <= found.LeastClearance.Value + 1e-9 < 1.005
    assert found.At == pytest.approx(math.degrees(2), abs=0.3)
    true = np.abs(50 * np.exp(1j * np.radians(found.Places)) - 57 * np.exp(2j)) - 6
    assert found.Gaps == pytest.approx(true.tolist(), rel=0.06, abs=0.1)


def test_it_is_cleared_when_its_motion_fails(document):
    bar = kinsyn.make_four_bar("Chebyshev")
    motion = kinsyn.make_motion(bar, working_range=(60, 61))
    found = kinsyn.make_clearance(motion, parts=link(bar, "Input"), against=link(bar, "Output"))
    with pytest.raises(kinsyn.NoAnswerError):
        kinsyn.edit(motion, working_range=(0, 61))
    assert (found.Verdict, found.Shape.isNull()) == ("", True)


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("make", "start", "name"),
    [
        ("make_machine", "Moog", "Piston2"),
        ("make_rotobot", "Hexel", "Rod3"),
        ("make_zero_torsion", None, "Upper1"),
        ("make_four_bar", "RSSR", "Coupler"),
        ("make_four_bar", "Chebyshev", "Coupler"),
        ("make_linkage", "Boom with a cylinder", "boom"),
    ],
)
def test_it_agrees_with_opencascade_on_the_posed_document(document, make, start, name):
    mechanism = getattr(kinsyn, make)(*[start] * bool(start))
    motion = (kinsyn.make_trajectory if hasattr(mechanism, "ToolPosition") else kinsyn.make_motion)(mechanism)
    carrier = link(mechanism, name)
    part = added(document, Part.makeBox(9, 7, 5, carrier.Shape.BoundBox.Center))
    kinsyn.attach(part, carrier)
    centre = carrier.Shape.BoundBox.Center + Vector(1, 0.3, 0.2) * carrier.Shape.BoundBox.DiagonalLength
    wall = added(document, Part.makeBox(3, 20, 20, centre, Vector(1, 2, 3)))
    found = kinsyn.make_clearance(motion, parts=[part], against=[wall])

    def posed(place):
        mechanism.Proxy.store(mechanism, motion.Proxy.pose_values(motion, place))
        mechanism.Proxy.update(mechanism)
        return gap(part, wall)

    assert posed(found.At) == pytest.approx(found.LeastClearance.Value, abs=1e-5)
    assert 0 <= found.LeastClearance.Value - found.ProvedClearance.Value < 0.01
    low, high = min(found.Places), max(found.Places)
    near = np.clip(found.At + (high - low) * np.array([-2e-3, 2e-3]), low, high)
    assert min(map(posed, [*np.linspace(low, high, 4), *near])) >= found.ProvedClearance.Value
    assert posed(found.Places[9]) == pytest.approx(found.Gaps[9], rel=0.06)


def test_joined_links_are_excused_and_the_users_parts_on_request(document):
    bar = kinsyn.make_four_bar(input_angle=0)
    motion = kinsyn.make_motion(bar, working_range=(0, 5))
    parts = [added(document, Part.makeBox(5, 5, 5, Vector(0, 0, 200 + z))) for z in (0, 1, 8)]
    for part, name in zip(parts, ("Input", "Coupler", "Output"), strict=True):
        kinsyn.attach(part, link(bar, name), instead=True)
    for name in ("Ground", "Actuator"):
        link(bar, name).Visibility = False
    found = kinsyn.make_clearance(motion)
    assert (found.Verdict, found.PairCount) == ("collision", 3)
    kinsyn.edit(found, excuse_joined=True)
    assert (found.Verdict, found.PairCount) == ("clear", 1)
    assert found.Between == [parts[0].Label, parts[2].Label]


def test_bad_input_is_refused_and_leaves_nothing(document, slide):
    path, cube, box = slide
    machine, wall = path.Mechanism, box((1, 1, 1), (0, 50, 0))
    led, wire = box((1, 1, 1), (0, 50, 0)), added(document, Part.makeCircle(3), "Wire")
    led.setExpression("Placement", f"{link(machine, 'Platform').Name}.Placement")
    far = kinsyn.make_trajectory(
        machine, positions=[(0, 0, 0), (900, 0, 0)], quaternions=(0, 0, 0, 1) * 2, from_home=True
    )
    point, huge = (kinsyn.make_requirement(machine, size=(side,) * 3) for side in (0, 900))
    before = document.Objects
    for motion, values, words in [
        (point, {}, "asks for a single pose"),
        (huge, {"parts": [cube], "against": [wall]}, "requirement has poses that are out of reach of leg"),
        (machine, {}, "expected a trajectory"),
        (path, {"parts": [wall]}, "Wall does not ride on"),
        (path, {"against": ["Wall"]}, "against: expected objects"),
        (path, {"against": [wire]}, "Wire has no faces"),
        (path, {"against": [led]}, "placed by an expression"),
        (path, {"against": [machine]}, "holds parts of the mechanism"),
        (far, {"parts": [cube], "against": [wall]}, r"row 1\.\d+ is out of reach of leg"),
    ]:
        with pytest.raises(kinsyn.KinSynError, match=words):
            kinsyn.make_clearance(motion, **values)
    assert document.Objects == before


def test_it_reports_progress_and_can_be_cancelled(document, slide, monkeypatch):
    class Impatient(Monitor):
        step = ""

        def report(self, done, step):
            self.step = step

        def poll(self):
            if self.step == "Searching":
                raise CancelledError("cancelled")

    path, cube, box = slide
    wall = box((1, 1, 1), (0, 50, 0))
    monkeypatch.setattr(hooks, "watch", lambda _: nullcontext(Impatient()))
    with pytest.raises(CancelledError):
        kinsyn.make_clearance(path, parts=[cube], against=[wall])
    assert FreeCAD.ActiveDocument.getObject("Clearance") is None
