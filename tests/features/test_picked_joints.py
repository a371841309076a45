"""Joints that are picked on the user's own geometry."""

import math

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.model.mates import Freedom
from freecad_kinsyn.features.base.placing import global_placement, is_same_place
from freecad_kinsyn.features.base.riders import shape_in_document
from freecad_kinsyn.shapes.convert import placement
from plates import BASE_HOLES, TOP_HOLES, hole_picks, plate, plate_shape
from printing import printed as printed

pytestmark = pytest.mark.sweep

ASKEW = Placement(Vector(30, -40, 75), Rotation(20, 35, -25))
UP = Vector(0, 0, 1)


def joints(mechanism):
    """Return each joint's freedom and its frame in the document, by the names of its links."""
    links = mechanism.Proxy.links(mechanism)
    return {
        (mate.first.link.replace("Bridge", "Ground"), mate.second.link): (
            mate.freedom,
            global_placement(links[mate.second.link]) * placement(mate.second.frame),
        )
        for mate in mechanism.Proxy.model(mechanism).joints
        if mate.freedom is not Freedom.NONE
    }


def drawn(document, freedom, frame, length=20):
    """Add what an engineer would draw for a joint: a ball, the edge of a hole, or a line."""
    shapes = {
        Freedom.BALL: Part.makeSphere(3),
        Freedom.PIN: Part.makeCircle(2),
        Freedom.SLIDE: Part.makeLine((0, 0, -length / 2), (0, 0, length / 2)),
    }
    obj = document.addObject("Part::Feature", "Mark")
    obj.Shape, obj.Placement = shapes[freedom], frame
    return obj


def marks(mechanism, *wanted):
    """Draw the joints whose links' names start as some pairs do, in either order."""
    found = joints(mechanism)
    keys = (
        key
        for first, second in wanted
        for key in found
        if any(one.startswith(first) and other.startswith(second) for one, other in (key, key[::-1]))
    )
    return [drawn(mechanism.Document, *found[key]) for key in keys]


def assert_same_joints(mechanism, expected, tolerance=1e-6):
    for key, (freedom, frame) in joints(mechanism).items():
        step, axis = frame.Base - expected[key][1].Base, expected[key][1].Rotation.multVec(UP)
        if freedom is not Freedom.BALL:
            assert frame.Rotation.multVec(UP).cross(axis).Length < tolerance, key
        assert (step if freedom is Freedom.BALL else step.cross(axis)).Length < tolerance, key


@pytest.mark.parametrize("driver", ["crank", "slider"])
@pytest.mark.parametrize("branch", ["+1", "-1"])
@pytest.mark.parametrize("preset", ["Offset slider-crank", "Crank-shaper"])
def test_a_four_bar_with_a_slide_is_found_again_from_its_joints(document, preset, branch, driver):
    pose = {"input_position": 150} if (preset, driver) == ("Offset slider-crank", "slider") else {"input_angle": 170}
    true = kinsyn.make_four_bar(preset, branch=branch, driver=driver, offset=-12, **pose)
    true.Placement = ASKEW
    sides = ("Input", "Output")[:: 1 if driver == "crank" else -1]
    ground, coupler = (marks(true, *((link, side) for side in sides)) for link in ("Ground", "Coupler"))
    other = kinsyn.make_four_bar(preset, driver=driver, ground_joints=ground, coupler_joints=coupler)
    assert_same_joints(other, joints(true))
    assert other.Crank.Value == pytest.approx(true.Crank.Value)


@pytest.mark.parametrize("branch", ["+1", "-1"])
@pytest.mark.parametrize("preset", ["Crank-rocker", "Drag link", "Trammel", "Spherical crank-rocker", "RSSR"])
def test_any_other_four_bar_is_found_again_from_its_joints(document, preset, branch):
    true = kinsyn.make_four_bar(preset, branch=branch, **({} if preset == "Trammel" else {"input_angle": -130}))
    true.Placement = ASKEW
    ground, coupler = (marks(true, (link, "Input"), (link, "Output")) for link in ("Ground", "Coupler"))
    longer = {"Trammel": "coupler", "Spherical crank-rocker": "ground_arc"}.get(preset, "ground")
    other = kinsyn.make_four_bar(preset, **{longer: true.Proxy.values(true)[longer] + 7})
    kinsyn.edit(other, ground_joints=ground, coupler_joints=coupler)
    assert_same_joints(other, joints(true))


def test_a_bennett_linkage_takes_its_ground_and_keeps_his_condition(document):
    true = kinsyn.make_four_bar("Bennett", input=60, ground_twist=80)
    true.Placement = ASKEW
    other = kinsyn.make_four_bar("Bennett", ground_joints=marks(true, ("Ground", "Input"), ("Ground", "Output")))
    assert (other.Input.Value, other.GroundTwist.Value) == pytest.approx((60, 80))
    assert_same_joints(kinsyn.edit(other, input_angle=true.InputAngle), joints(true))


@pytest.mark.parametrize("preset", ["3-R[R]R", "3-R[P]R", "3-P[R]R", "3-[R]RP"])
def test_a_planar_manipulator_is_found_again_from_its_joints(document, preset):
    true = kinsyn.make_planar(preset)
    kinsyn.edit(true, position=(6, -4), angle=true.Angle.Value + 8).Placement = ASKEW
    base, platform = marks(true, ("Base", "")), marks(true, ("Platform", ""))
    other = kinsyn.make_planar(preset, base_joints=base, platform_joints=platform)
    assert other.Definition == "Per leg"
    assert_same_joints(other, joints(true))


def test_an_open_chain_and_a_five_ss_are_found_again_from_their_joints(document):
    true = kinsyn.make_open_chain(proximal=70, distal=130, elbow=100)
    true.Placement = ASKEW
    tip = drawn(document, Freedom.BALL, ASKEW * Placement(true.Position, Rotation()))
    other = kinsyn.make_open_chain(chain_joints=[*marks(true, ("", "")), tip])
    assert_same_joints(other, joints(true))
    assert other.Hand.Value == pytest.approx(50)

    true = kinsyn.make_five_ss()
    true.Placement = Placement(Vector(3, 2, 1), Rotation(4, 5, 6))
    other = kinsyn.make_five_ss(base_joints=marks(true, ("Base", "")), platform_joints=marks(true, ("Platform", "")))
    assert_same_joints(other, joints(true))


@pytest.mark.parametrize("preset", ["3-RPS", "3-RRS", "3-RSR"])
def test_a_zero_torsion_head_is_found_again_whichever_way_round_it_is_picked(document, preset):
    true = kinsyn.make_zero_torsion(preset)
    kinsyn.edit(true, base_radius=true.BaseRadius.Value + 9, home_height=200, height=200).Placement = ASKEW
    first, *rest = marks(true, ("Base", ""))
    top = marks(true, ("Platform", ""))
    other = kinsyn.make_zero_torsion(preset, base_joints=[first, *rest[::-1]], platform_joints=top[::-1])
    assert_same_joints(other, joints(true))
    first.Placement.Base += Vector(1, 0, 0)
    with pytest.raises(kinsyn.InputError, match="equilateral triangle, got sides of"):
        kinsyn.edit(other)


def test_a_rotobot_is_found_again_from_its_track_and_its_platform(document):
    true = kinsyn.make_rotobot(track_radius=450, platform_radius=400, offset=(0, 0, 20))
    true.Placement = ASKEW
    track = document.addObject("Part::Circle", "Track")
    track.Radius, track.Placement = 450, ASKEW * Placement(Vector(), Rotation(UP, 17))
    document.recompute()
    other = kinsyn.make_rotobot(base_joints=[track], platform_joints=marks(true, ("Platform", ""))[::2])
    assert_same_joints(other, joints(true))


@pytest.mark.parametrize("with_knees", [False, True])
@pytest.mark.parametrize("preset", ["Desktop servo", "Simulator", "Hexa", "Camera rig"])
def test_a_hexapod_on_cranks_is_found_again_in_any_order_of_its_legs(document, preset, with_knees):
    true = kinsyn.make_rus(preset)
    kinsyn.edit(true, offset=(0, 0, 0.2 * true.CrankLength.Value))
    order = [3, 0, 5, 1, 4, 2]
    pairs = {"base_joints": ("Motor", "Crank"), "platform_joints": ("Platform", ""), "knee_joints": ("Crank", "Rod")}
    picks = {key: [found[leg] for leg in order] for key, pair in pairs.items() if (found := marks(true, pair))}
    typed = {"crank_length": true.CrankLength, "rod_length": true.RodLength, "horns": true.Horns}
    other = kinsyn.make_rus(**(picks if with_knees else picks | typed | {"knee_joints": None}))
    assert other.MotorAngles == pytest.approx([true.MotorAngles[leg] for leg in order])
    for each, rise in ((true, true.Offset.z), (other, 0)):
        kinsyn.edit(each, offset=(1, 2, rise - 1), roll=2, yaw=-3)
    assert other.MotorAngles == pytest.approx([true.MotorAngles[leg] for leg in order], abs=1e-6)


@pytest.mark.parametrize("family", ["6-UPS", "6-PUS", "rotary-delta", "linear-delta"])
def test_any_other_legged_machine_has_the_same_inputs_when_it_is_picked(document, family):
    true = kinsyn.make_machine(family)
    design, base = kinsyn.design_of(true), []
    for leg in design.legs:
        freedom = {"base": Freedom.BALL, "crank": Freedom.PIN, "slider": Freedom.SLIDE}[leg.FOOT]
        axis = getattr(leg, "rail_axis", getattr(leg, "motor_axis", (0, 0, 1)))
        frame = Placement(Vector(*leg.anchor), Rotation(UP, -Vector(*axis)))
        base.append(drawn(document, freedom, frame, np.ptp(getattr(leg, "slider_range", (0, 1)))))
    top = [drawn(document, Freedom.BALL, Placement(Vector(*at), Rotation())) for at in design.home + design.arms]
    other = kinsyn.make_machine(family, tool_point=design.tool_point, base_joints=base, platform_joints=top)
    zero = getattr(design.legs[0], "slider_range", [0])[0]
    for each in (true, other):
        kinsyn.edit(each, offset=(5, -8, 3))
    inputs = [true.Proxy.INPUTS.read(each) for each in (true, other)]
    assert np.add(inputs[1], zero) == pytest.approx(inputs[0], abs=1e-6)
    assert other.NearestLimit.partition(",")[2] == true.NearestLimit.partition(",")[2]


def hexapod_on_plates(document):
    base, top = plate(document, "BasePlate", BASE_HOLES, 0), plate(document, "TopPlate", TOP_HOLES, 200)
    picks = {"base_joints": hole_picks(base, BASE_HOLES, 8), "platform_joints": hole_picks(top, TOP_HOLES, 200)}
    sizes = {"retracted_length": 150, "stroke": 100, "base_standoff": 12, "platform_standoff": 10}
    return kinsyn.make_machine("6-UPS", **picks, **sizes), base, top


def leg_lengths(rise):
    return [math.dist((*foot, 8 + 12), (*joint, rise - 10)) for foot, joint in zip(BASE_HOLES, TOP_HOLES, strict=True)]


def test_balls_stand_off_the_faces_of_their_holes_and_follow_the_plates(document):
    hexapod, _, top = hexapod_on_plates(document)
    assert hexapod.MotorPositions == pytest.approx(leg_lengths(200))
    top.Placement.Base.z += 15
    document.recompute()
    assert hexapod.MotorPositions == pytest.approx(leg_lengths(215))
    with pytest.raises(kinsyn.InputError, match="base_radius: applies only with joints that are not picked"):
        kinsyn.edit(hexapod, base_radius=90)
    with pytest.raises(kinsyn.InputError, match="defined by picked joints"):
        kinsyn.layout_of(hexapod)
    kinsyn.edit(hexapod, definition="Per leg")
    top.Placement.Base.z += 15
    document.recompute()
    assert hexapod.MotorPositions == pytest.approx(leg_lengths(215))


@pytest.mark.parametrize("in_part", [False, True])
def test_a_plate_that_rides_gives_its_joints_as_it_was_drawn(document, printed, in_part):
    hexapod, _, top = hexapod_on_plates(document)
    if in_part:
        document.addObject("App::Part", "Head").addObject(top)
    rider, camera = document.Head if in_part else top, document.addObject("Part::Box", "Camera")
    pose = {"offset": (10, -5, 8), "roll": 6, "yaw": 9}
    kinsyn.attach(camera, document.Platform)
    kinsyn.edit(hexapod, **pose)
    design = kinsyn.design_of(hexapod)
    kinsyn.attach(rider, document.Platform)  # while the platform is elsewhere
    between = global_placement(top).inverse() * camera.Placement

    def assert_holes_are_over_the_balls():
        balls = [frame.Base for (_, link), (_, frame) in joints(hexapod).items() if link == "Platform"]
        holes = [edge.Curve.Center for edge in shape_in_document(top).Edges if isinstance(edge.Curve, Part.Circle)]
        assert len(balls) == 6
        assert all(min((ball - at).Length for at in holes) == pytest.approx(10) for ball in balls)

    for step in range(5):
        kinsyn.edit(hexapod, pitch=step)
        assert_holes_are_over_the_balls()
    assert kinsyn.design_of(hexapod) == design  # to the last bit, or its analyses would be outdated

    where = top.Placement
    top.Shape = plate(document, "Other", [(x + 4, y) for x, y in TOP_HOLES], 200).Shape
    top.Placement = where
    document.recompute()
    assert hexapod.Home.x == pytest.approx(4)
    assert hexapod.Pitch.Value == 4
    assert_holes_are_over_the_balls()
    assert is_same_place(global_placement(top).inverse() * camera.Placement, between)

    kinsyn.detach(rider)
    assert is_same_place(global_placement(top), Placement(Vector(0, 0, 200), Rotation()))
    assert hexapod.Home.x == pytest.approx(4)
    assert not [obj.Name for obj in document.Objects if "Touched" in obj.State]
    assert not printed()


def test_a_lid_rides_on_the_hinge_whose_pins_it_gives(document):
    frame, lid = plate(document, "Frame", [(0, 0), (80, 10)], 0), plate(document, "Lid", [(5, 40), (70, 75)], 20)
    ground, coupler = hole_picks(frame, [(0, 0), (80, 10)], 8), hole_picks(lid, [(5, 40), (70, 75)], 20)
    hinge = kinsyn.make_four_bar(ground_joints=ground, coupler_joints=coupler)
    assert hinge.Placement.Base.z == pytest.approx(8)
    assert hinge.Input.Value == pytest.approx(math.hypot(5, 40))
    kinsyn.attach(lid, document.Coupler)
    kinsyn.edit(hinge, input_angle=40)
    frame.Placement.Base += Vector(3, 2, 0)
    document.recompute()
    assert hinge.Input.Value == pytest.approx(math.hypot(2, 38))
    assert hinge.InputAngle.Value == 40
    pins = [frame.Base for links, (_, frame) in joints(hinge).items() if "Coupler" in links]
    holes = [lid.Shape.getElement(name).Curve.Center - Vector(0, 0, 12) for _, name in coupler]
    assert max(min((pin - hole).Length for hole in holes) for pin in pins) < 1e-9


@pytest.mark.parametrize("loss", ["deleted", "no hole"])
def test_a_lost_pick_is_marked_and_its_joints_stay(document, printed, loss):
    hexapod, base, top = hexapod_on_plates(document)
    document.openTransaction("Lose")
    if loss == "deleted":
        document.removeObject(base.Name)
    else:
        base.Shape = Part.makeSphere(5)
    top.Placement.Base.z += 5
    document.recompute()
    document.commitTransaction()
    assert len(hexapod.LostJoints) == 1
    assert "base_joints" in hexapod.LostJoints[0]
    assert "stay where they last were" in printed()
    assert hexapod.Label == "Moog (joints lost)"
    assert hexapod.MotorPositions == pytest.approx(leg_lengths(205))
    document.undo()
    assert (kinsyn.edit(hexapod).LostJoints, hexapod.Label) == ([], "Moog")
    assert hexapod.MotorPositions == pytest.approx(leg_lengths(200))


@pytest.mark.parametrize("change", ["thicker, with a new hole", "wider"])
def test_holes_that_are_renumbered_are_found_again(document, change):
    hexapod, base, _ = hexapod_on_plates(document)
    spread = 1.05 if change == "wider" else 1
    holes = [(spread * x, spread * y) for x, y in BASE_HOLES]
    old, base.Shape = base.Shape, plate_shape([(0, 0)] * (spread == 1) + holes[::-1], 11)
    names = hexapod.BaseJoints[0][1]
    assert (old.getElement(names[0]).BoundBox.Center - base.Shape.getElement(names[0]).BoundBox.Center).Length > 20
    document.recompute()
    np.testing.assert_allclose([tuple(each) for each in hexapod.BasePoints], [(*hole, 23) for hole in holes], atol=1e-9)


def test_every_kind_of_geometry_gives_its_point_inside_turned_containers_and_links(document):
    holder, body = document.addObject("App::Part", "Holder"), document.addObject("PartDesign::Body", "Body")
    holder.Placement, body.Placement = ASKEW, Placement(Vector(1, 2, 3), Rotation(10, 0, 30))
    holder.addObject(body)
    boss = body.newObject("PartDesign::AdditiveCylinder", "Boss")
    boss.Radius, boss.Height = 4, 30
    datums = [body.newObject(f"PartDesign::{kind}", kind) for kind in ("Point", "Line", "CoordinateSystem")]
    for datum in datums:
        datum.Placement.Base = Vector(7, 8, 9)
    copy = document.addObject("App::Link", "Copy")
    copy.LinkedObject, copy.Placement = holder, Placement(Vector(0, 0, 50), Rotation(UP, 90))
    document.recompute()
    inside, copied = ASKEW * body.Placement, copy.Placement * body.Placement
    rim = next(f"Edge{number}" for number, edge in enumerate(boss.Shape.Edges, 1) if edge.isClosed())
    expected = {
        (boss, "Face1"): inside.multVec(Vector(0, 0, 15)),
        (boss, "Face3"): inside.multVec(boss.Shape.Face3.CenterOfMass),
        (boss, rim): inside.multVec(boss.Shape.getElement(rim).Curve.Center),
        (boss, "Vertex1"): inside.multVec(boss.Shape.Vertex1.Point),
        (copy, f"Body.Boss.{rim}"): copied.multVec(boss.Shape.getElement(rim).Curve.Center),
        (body, ""): inside.multVec(Vector(0, 0, 15)),
        **{(datum, ""): inside.multVec(Vector(7, 8, 9)) for datum in datums},
    }
    platform = kinsyn.make_five_ss()
    for pick, point in expected.items():
        field = platform.Proxy.joint_fields[0]
        site = field.find(platform, field.checked([pick] * 5))[0].site
        assert site.point == pytest.approx(tuple(point)), pick
        if pick[0] in datums[1:] or pick == (boss, "Face1"):
            assert Vector(*site.axis).cross(inside.Rotation.multVec(UP)).Length < 1e-12


def test_moving_a_container_moves_the_joints(document):
    hexapod, _, top = hexapod_on_plates(document)
    (holder := document.addObject("App::Part", "Holder")).addObject(top)
    document.recompute()
    holder.Placement.Base.z = 6
    document.recompute()
    assert hexapod.MotorPositions == pytest.approx(leg_lengths(206))


def test_picks_come_back_from_a_file_and_go_on_following(document, tmp_path):
    kinsyn.attach(hexapod_on_plates(document)[2], document.Platform)
    kinsyn.edit(document.Ups, offset=(0, 0, 20))
    document.saveAs(path := str(tmp_path / "picked.FCStd"))
    FreeCAD.closeDocument(document.Name)
    opened = FreeCAD.openDocument(path)
    opened.BasePlate.Placement.Base.z -= 3
    opened.recompute()
    assert not opened.Ups.LostJoints
    assert opened.Ups.MotorPositions == pytest.approx(leg_lengths(223))


def test_bad_picks_are_refused_with_the_cause_and_change_nothing(document):
    bar, box = kinsyn.make_four_bar(), document.addObject("Part::Box", "Box")
    pin = drawn(document, Freedom.PIN, Placement())
    leaning = drawn(document, Freedom.PIN, Placement(Vector(90, 0, 0), Rotation(Vector(1, 0, 0), 1)))
    document.recompute()
    for values, cause in (
        ({"ground_joints": [pin]}, "expected 2 picks or none, got 1"),
        ({"ground_joints": [pin, (box, "Face1")]}, "Box.Face1: expected a vertex"),
        ({"ground_joints": [pin, (box, "Edge99")]}, "no longer there"),
        ({"ground_joints": [pin, (document.Input, "Edge1")]}, "one of KinSyn's"),
        ({"ground_joints": [pin, leaning]}, "not parallel"),
        ({"ground_joints": [pin, pin]}, "ground: expected"),
        ({"coupler_joints": [pin, leaning]}, "ground_joints: pick those too"),
        ({"ground_joints": [pin, (box, "Vertex7")], "ground_standoff": 2}, "ground_standoff: applies only with"),
    ):
        with pytest.raises(kinsyn.InputError, match=cause):
            kinsyn.edit(bar, **values)
        assert not bar.GroundJoints
        assert not bar.CouplerJoints
        assert bar.Ground.Value == 160
