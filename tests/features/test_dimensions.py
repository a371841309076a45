"""Each dimension that a panel draws measures its field's value, on the links that the document shows."""

import itertools
import math

import numpy as np
import Part
import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.four_bar.types import FOUR_BAR_PRESETS
from freecad_kinsyn.core.families.linkage.presets import LINKAGE_PRESETS
from freecad_kinsyn.core.families.planar.presets import PLANAR_PRESETS
from freecad_kinsyn.core.model.dimensions import Angle
from freecad_kinsyn.core.model.rotations import matrix_from_tilt_torsion
from freecad_kinsyn.features.base.fields import Kind
from freecad_kinsyn.features.base.placing import pose_of
from freecad_kinsyn.features.catalogue import MACHINES
from freecad_kinsyn.features.legged import LeggedMachine
from freecad_kinsyn.gui.panels.base.measured import Measured

pytestmark = pytest.mark.portable

LEGGED = [each.name for kind in MACHINES if issubclass(kind, LeggedMachine) for each in kind.FAMILY.presets]
ROTOBOTS, HEADS = ([each.name for each in kind.FAMILY.presets] for kind in MACHINES[-2:])
NUMERIC = Kind.LENGTH, Kind.DISTANCE, Kind.ANGLE, Kind.POINT, Kind.NUMBER, Kind.NUMBERS, Kind.VECTORS
NOT_DRAWN = {
    *("rod_diameter", "crank_diameter", "motor_diameter", "motor_length", "platform_thickness", "platform_margin"),
    *("link_width", "pin_diameter", "hole_diameter", "thickness", "layer_gap"),
    *("payload_mass", "payload_centre", "payload_inertia", "crank_zeros", "normals", "poses", "pose", "travel"),
}
NO_LIMIT = {"_joint_angles": 180, "_rod_end_swings": 90, "motor_lows": -180, "motor_highs": 180}


def field_of(obj, keyword):
    return next(field for field in obj.Proxy.FIELDS if field.keyword == keyword)


def drawn(obj, keyword, entry=0):
    return Measured(obj).dimension(field_of(obj, keyword), entry)


def measure(dimension):
    """Read the polyline on show with a ruler, or with a protractor at the corner of its two sides."""
    line = dimension.line
    if not isinstance(dimension, Angle):
        return math.dist(*line)
    rays = line - dimension.guides[0][1]
    steps = np.arctan2(np.linalg.norm(np.cross(rays[:-1], rays[1:]), axis=1), (rays[:-1] * rays[1:]).sum(axis=1))
    return math.degrees(steps.sum())


def has_no_place(values, keyword, number):
    """Tell whether a number stands for nothing on the machine."""
    if keyword == "motor_middle":
        return values["motor_travel"] is None
    is_free = any(keyword.endswith(ending) and number == none for ending, none in NO_LIMIT.items())
    return is_free or keyword in NOT_DRAWN or keyword.endswith(("_axes", "_standoff"))


def check_all(obj):
    """Return how many were drawn. A number that is not drawn must be known to have no place."""
    values, measured, count = obj.Proxy.values(obj), Measured(obj), 0
    for field in obj.Proxy.inputs(obj, values):
        if field.kind not in NUMERIC or field.keyword in NOT_DRAWN or values[field.keyword] is None:
            continue
        for entry, number in enumerate(np.ravel(values[field.keyword])):
            dimension = measured.dimension(field, entry)
            if dimension is None:
                assert has_no_place(values, field.keyword, number), (field.keyword, entry)
            else:
                assert dimension.value == pytest.approx(number, abs=1e-5), field.keyword
                assert measure(dimension) == pytest.approx(abs(number), abs=1e-5), field.keyword
                assert np.isfinite(np.vstack([dimension.line, *dimension.guides])).all()
                count += 1
    return count


def is_in(obj, link, point, slack=1e-6):
    """Tell whether a point is within the box of a link's solid, in that link's frame."""
    part = obj.Proxy.links(obj)[link]
    shape, local = Part.Shape(part.Shape), pose_of(part.Placement).unapply(point)
    shape.Placement = type(shape.Placement)()
    box = shape.BoundBox
    return (local > np.subtract((box.XMin, box.YMin, box.ZMin), slack)).all() and (
        local < np.add((box.XMax, box.YMax, box.ZMax), slack)
    ).all()


def origin(obj, link):
    return tuple(obj.Proxy.links(obj)[link].Placement.Base)


def near(point):
    return pytest.approx(tuple(point), abs=1e-6)


def tilt(obj):
    """Take a machine a little from home, and give it a tool point, so that no two frames agree."""
    changes = {"offset": (1, -2, 1.5), "tool_point": (3, 4, -5), "roll": 0.5, "pitch": -1, "yaw": 1.5}
    inputs = {field.keyword for field in obj.Proxy.inputs(obj, obj.Proxy.values(obj))}
    changes = {key: value for key, value in changes.items() if key in inputs}
    if "home" in inputs:
        changes["home"] = tuple(np.add(tuple(obj.Home), changes["tool_point"]))
    kinsyn.edit(obj, **changes)


@pytest.mark.parametrize(
    ("make", "preset"),
    [
        *(("make_machine", name) for name in LEGGED),
        *(("make_rotobot", name) for name in ROTOBOTS),
        *(("make_zero_torsion", name) for name in HEADS),
    ],
)
def test_every_machine(document, make, preset):
    tilt(obj := getattr(kinsyn, make)(preset))
    assert check_all(obj) >= 8
    assert Measured(obj).home_height == obj.Proxy.design(obj).home_position[2]
    if hasattr(obj, "Angles"):
        kinsyn.edit(obj, angles=field_of(obj, "angles").choices[1])
        check_all(obj)
    kinsyn.edit(obj, driven_by="Motors")
    check_all(obj)
    if hasattr(obj, "Definition"):
        kinsyn.edit(obj, definition="Per leg")
        assert check_all(obj) >= 30


@pytest.mark.parametrize(("horns", "hanging"), list(itertools.product(("Outward", "Inward"), (False, True))))
def test_a_motor_axis_is_drawn_along_its_motor(document, horns, hanging):
    obj = kinsyn.make_rus(axis_direction=25, axis_slope=10, horns=horns, hanging=hanging, motor_middle=5)
    check_all(obj)
    motor = pose_of(obj.Proxy.links(obj)["Motor1"].Placement)
    level, _, along = drawn(obj, "axis_slope").guides[0]
    assert motor.unapply(along)[:2] == near((0, 0))
    assert level[2] == pytest.approx(motor.position[2])
    start, corner, stop = drawn(obj, "axis_direction").guides[0]
    assert np.cross(stop - corner, motor.rotation[:, 2])[2] == pytest.approx(0, abs=1e-9)
    assert math.degrees(math.atan2(*(start - corner)[1::-1])) == pytest.approx(30)


@pytest.mark.parametrize(
    ("preset", "changes"),
    [
        ("Desktop servo", {"crank_joint_swing": 50, "platform_joint_swing": 40, "crank_rod_end_swing": 35}),
        ("Moog", {"base_joint_swing": 50, "platform_joint_swing": 40, "platform_rod_end_swing": 30}),
        ("Sloping rails", {"rail_direction": 12, "slider_joint_swing": 50, "slider_rod_end_swing": 30}),
        ("FirePick", {"motor_travel": 120, "motor_middle": 15, "rod_end_swing": 20, "rod_spacing": 40}),
    ],
)
def test_limits(document, preset, changes):
    obj = kinsyn.make_machine(preset, **changes)
    assert all(drawn(obj, keyword) for keyword in changes)
    tilt(obj)
    check_all(obj)
    kinsyn.edit(obj, definition="Per leg")
    check_all(obj)


@pytest.mark.parametrize(
    ("make", "preset", "keyword", "link", "sense"),
    [
        ("make_machine", "Desktop servo", "crank_joint_swing", "Rod1", 1),
        ("make_machine", "Desktop servo", "platform_joint_swing", "Rod1", -1),
        ("make_machine", "Moog", "base_joint_swing", "Cylinder5", 1),
        ("make_zero_torsion", "3-RRS", "ball_swing", "Upper1", -1),
        ("make_zero_torsion", "3-RSR", "ball_swing", "Lower1", -1),
    ],
)
def test_a_cone_is_about_its_link_at_home(document, make, preset, keyword, link, sense):
    obj = getattr(kinsyn, make)(preset, **{keyword: 40})
    frame, (on_axis, apex, _) = pose_of(obj.Proxy.links(obj)[link].Placement), drawn(obj, keyword).guides[0]
    assert frame.unapply([on_axis, apex])[:, :2].ravel() == near([0] * 4)
    assert sense * (on_axis - apex) @ frame.rotation[:, 2] > 0


def test_a_hexapods_dimensions_end_on_its_joints(document):
    tilt(obj := kinsyn.make_rus())
    turn = matrix_from_tilt_torsion(np.radians([obj.Azimuth.Value, obj.Tilt.Value, obj.Torsion.Value]))
    joints = [tuple(obj.ToolPosition) + turn @ tuple(each - obj.ToolPoint) for each in obj.PlatformPoints]
    ends = {
        "base_radius": [(0, 0, 0), obj.MotorCentres[0]],
        "motor_spacing": obj.MotorCentres[:2],
        "crank_length": [obj.MotorCentres[0], origin(obj, "Rod1")],
        "rod_length": [origin(obj, "Rod1"), joints[0]],
        "joint_spacing": joints[:2],
        "platform_radius": [np.mean(joints, axis=0), joints[0]],
    }
    for keyword, (start, stop) in ends.items():
        assert drawn(obj, keyword).line.ravel() == near([*start, *stop]), keyword
    circle = drawn(obj, "platform_radius").guides[0]
    assert all(np.linalg.norm(circle - joint, axis=1).min() < 0.04 * obj.PlatformRadius.Value for joint in joints)
    for keyword in ("tool_point", "offset"):
        assert drawn(obj, keyword, 2).stop == near(obj.ToolPosition)


@pytest.mark.parametrize("preset", FOUR_BAR_PRESETS)
def test_every_four_bar(document, preset):
    obj = kinsyn.make_four_bar(preset)
    assert check_all(obj) >= 6
    assert drawn(obj, "coupler_point", 2).stop == near(obj.PointPosition)
    assert Measured(obj).leg_places() == {}
    for keyword, link in {"input": "Input", "crank": "Input", "coupler": "Coupler", "output": "Output"}.items():
        if dimension := drawn(obj, keyword):  # links of one length must not be mistaken for each other
            assert pose_of(obj.Proxy.links(obj)[link].Placement).unapply(dimension.line)[:, :2].ravel() == near(
                [0, 0, dimension.value, 0]
            )


@pytest.mark.parametrize(
    ("preset", "changes"),
    [
        ("Offset slider-crank", {"driver": "slider", "input_position": 150}),
        ("Crank-shaper", {"offset": -20}),
        ("Crank-shaper", {"offset": 20, "driver": "slider", "input_angle": 170}),
        ("Trammel", {"slide_angle": 70}),
        ("Crank-rocker", {"input_angle": 300}),
        ("RSSR", {"ground_twist": -80, "input_offset": -70}),
    ],
)
def test_four_bars_that_no_preset_is_like(document, preset, changes):
    check_all(kinsyn.make_four_bar(preset, **changes))


@pytest.mark.parametrize("preset", PLANAR_PRESETS)
def test_every_planar_manipulator(document, preset):
    obj = kinsyn.make_planar(preset)
    check_all(obj)
    kinsyn.edit(obj, definition="Per leg", driven_by="Inputs")
    assert check_all(obj) >= 27
    assert list(Measured(obj).leg_places()) == [1, 2, 3]


@pytest.mark.parametrize("chain", ["[R]RR", "R[P]R", "[P]RR", "[R]RP", "[P]RP", "[P]PR", "R[P]P"])
def test_every_planar_chain(document, chain):
    own = {"RPR": {"offset": 12}, "PPR": {"slide_angle": 70}, "RPP": {"slide_angle": 70}}
    own |= {"PRR": {"length": 250}, "RRP": {"length": 250}}
    letters = chain.replace("[", "").replace("]", "")
    changes = {"chain": chain, "base_angle": 20, "platform_angle": 75} | own.get(letters, {})
    changes |= {f"range{n}": (-179, 180) if joint == "R" else (-900, 800) for n, joint in enumerate(letters, 1)}
    obj = kinsyn.make_planar(definition="Per leg", angle=7, **{f"leg2_{key}": each for key, each in changes.items()})
    assert check_all(obj) >= 33


def test_the_open_chain(document):
    obj = kinsyn.make_open_chain()
    assert check_all(obj) == 6
    assert drawn(obj, "hand").line.ravel() == near([*origin(obj, "Hand"), *obj.Position])
    kinsyn.edit(obj, driven_by="Pose")
    assert check_all(obj) == 7


def test_the_five_ss(document):
    obj = kinsyn.make_five_ss(pose=2.5)
    assert check_all(obj) == 35
    for leg in range(5):
        balls = (drawn(obj, keyword, 3 * leg + 2).stop for keyword in ("fixed_pivots", "moving_pivots"))
        assert drawn(obj, "lengths", leg).line.ravel() == near(np.concatenate(list(balls)))


@pytest.mark.parametrize("preset", LINKAGE_PRESETS)
def test_every_linkage(document, preset):
    obj = kinsyn.make_linkage(preset)
    driven, changes = obj.Proxy.driven(obj), {}
    assert drawn(obj, "input1").value == pytest.approx(driven.drawn[0], abs=1e-6)
    for number, (start, stroke) in enumerate(zip(driven.drawn.tolist(), driven.strokes, strict=True), 1):
        step = 1 if stroke.high > start + 2 else -1
        changes |= {f"input{number}": start + step, f"range{number}": sorted((start, start + 2 * step))}
    kinsyn.edit(obj, **changes)
    assert check_all(obj) == 3 * len(driven.drawn)
    assert Measured(obj).leg_places() == {}


@pytest.mark.parametrize(
    ("make", "preset", "roles"),
    [
        ("make_machine", "Desktop servo", ["Rod{}"]),
        ("make_machine", "Moog", ["Cylinder{}", "Piston{}"]),
        ("make_machine", "FLSUN Q5", ["Rod{}B"]),
        ("make_rotobot", "Hexel", ["Rod{}"]),
        *(("make_zero_torsion", name, ["Lower{}", "Upper{}"]) for name in HEADS),
        ("make_five_ss", "Example", ["Rod{}"]),
    ],
)
def test_each_number_is_on_its_own_leg(document, make, preset, roles):
    obj = getattr(kinsyn, make)(preset)
    places = Measured(obj).leg_places()
    assert len(places) == sum(roles[0].format(n) in obj.Proxy.LINKS for n in range(1, 7))
    for number, place in places.items():
        assert [n for n in places if any(is_in(obj, role.format(n), place) for role in roles)] == [number]


def test_the_size_is_along_the_mechanisms_own_axes(document):
    obj = kinsyn.make_open_chain(shoulder=0, elbow=0, wrist=0, link_width=10, ground_plate=False)
    obj.Placement.Rotation = type(obj.Placement.Rotation)(30, 20, 10)
    document.recompute()
    assert Measured(obj).extent[:2] == pytest.approx((120 + 100 + 50 + 10, 10), abs=0.01)


def test_what_the_links_do_not_show_is_not_drawn(document):
    obj = kinsyn.make_rus(offset=(0, 0, 5))
    obj.Offset.z = 7  # and no recompute
    assert drawn(obj, "offset", 2) is None
    assert drawn(obj, "rod_lengths") is None  # it is defined by its layout
    assert drawn(obj, "offset", 3) is None


def test_a_lent_model_is_dropped_when_a_limit_changes(document):
    obj = kinsyn.make_planar(leg1_range2=(-179, 179))
    before = Measured(obj)
    kinsyn.edit(obj, angle=5)
    assert Measured(obj, before).posed.model is before.posed.model
    kinsyn.edit(obj, leg1_range2=(-179, 178))
    assert Measured(obj, before).dimension(field_of(obj, "leg1_range2"), 1).value == pytest.approx(178)
