"""FreeCAD's Assembly solver shares no code with the core, so it also checks every mechanism's kinematics."""

import math
from functools import partial

import FreeCAD
import numpy as np
import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.four_bar.types import FOUR_BAR_PRESETS
from freecad_kinsyn.core.families.linkage.presets import LINKAGE_PRESETS
from freecad_kinsyn.core.families.planar.presets import PLANAR_PRESETS
from freecad_kinsyn.core.families.rus.presets import PRESETS
from freecad_kinsyn.core.families.zero_torsion.types import ZERO_TORSION_PRESETS
from freecad_kinsyn.features.base.driving import JOINT_TYPES
from freecad_kinsyn.features.base.placing import global_placement, link_poses
from machines import ROOT
from native_assembly import parts_of, with_assembly, without_assembly
from printing import printed as printed


def four_bar_move(bar):
    key = "input_position" if not bar.getEditorMode("InputPosition") else "input_angle"
    value = bar.Proxy.values(bar)[key] + 9
    return {key: value}, lambda: [value]


def planar_move(planar):
    change = {"position": (planar.Position.x + 7, planar.Position.y - 5), "angle": planar.Angle.Value + 4}
    return change, lambda: planar.Inputs


def hexapod_move(hexapod, inputs):
    return {"offset": (2, -3, 4), "azimuth": 40, "tilt": 3, "torsion": 2}, lambda: getattr(hexapod, inputs)


def delta_move(delta):
    return {"offset": (12, -9, 15)}, lambda: delta.Motors


def tilt_move(platform):
    return {"azimuth": 25, "tilt": 12, "height": platform.Height.Value + 6}, lambda: platform.Inputs


def chain_move(_):
    return {"shoulder": 50, "elbow": -60, "wrist": 10}, lambda: [50, -60, 10]


def linkage_move(linkage):
    """In an Assembly a cylinder's input too is its change from the drawn one."""
    drawn = linkage.Proxy.driven(linkage).drawn
    steps = np.array([25.0, -15.0])[: len(drawn)]
    return {f"input{number}": value for number, value in enumerate(drawn + steps, start=1)}, lambda: steps


CASES = {
    **{name: (partial(kinsyn.make_four_bar, name), four_bar_move) for name in FOUR_BAR_PRESETS},
    **{
        f"{name}, backwards": (partial(kinsyn.make_four_bar, name, driver="slider", **start), four_bar_move)
        for name, start in {"Slider-crank": {"input_position": 150}, "Whitworth": {"input_angle": 40}}.items()
    },
    **{name: (partial(kinsyn.make_planar, name, angle=12), planar_move) for name in PLANAR_PRESETS},
    "Mixed legs": (partial(kinsyn.load, ROOT / "examples/mixed_legs.json"), planar_move),
    **{
        each.name: (partial(kinsyn.make_rus, each.name, tool_point=(3, 4, 5)), partial(hexapod_move, inputs="Motors"))
        for each in PRESETS
    },
    **{
        name: (partial(kinsyn.make_machine, name), partial(hexapod_move, inputs="Motors"))
        for name in ("6-UPS", "6-PUS")
    },
    **{name: (partial(kinsyn.make_machine, name), delta_move) for name in ("rotary-delta", "linear-delta")},
    "Rotobot": (kinsyn.make_rotobot, partial(hexapod_move, inputs="SliderAngles")),
    **{name: (partial(kinsyn.make_zero_torsion, name), tilt_move) for name in ZERO_TORSION_PRESETS},
    **{f"{name} linkage": (partial(kinsyn.make_linkage, name), linkage_move) for name in LINKAGE_PRESETS},
    "Open chain": (kinsyn.make_open_chain, chain_move),
}


def joints_of(assembly):
    return next(obj for obj in assembly.Group if obj.TypeId == "Assembly::JointGroup").Group


def assert_same_pose(assembly, mechanism):
    """A rod between two balls may have spun, which does not move its centre of mass."""
    links = {name: link for name, link in mechanism.Proxy.links(mechanism).items() if link.Shape.Solids}
    assert parts_of(assembly).keys() == links.keys()
    for name, part in parts_of(assembly).items():
        spins = name.startswith(("Rod", "Cylinder", "Piston")) or (name, getattr(mechanism, "Type", "")) == (
            "Coupler",
            "RSSR",
        )
        points = [
            [each.Shape.Solids[0].CenterOfMass] if spins else [vertex.Point for vertex in each.Shape.Vertexes]
            for each in (part, links[name])
        ]
        points[1] = [global_placement(mechanism).multVec(point) for point in points[1]]
        assert np.array(points[0]) == pytest.approx(np.array(points[1]), abs=1e-4), name


@pytest.mark.sweep
@pytest.mark.parametrize("name", CASES)
def test_the_joints_close_and_hold_the_inputs_at_any_pose(document, name):
    make, move = CASES[name]
    change, inputs = move(mechanism := make())
    mates = mechanism.Proxy.model(mechanism).joints
    poses = link_poses(mechanism.Proxy.links(kinsyn.edit(mechanism, **change)))
    assert max(mate.gap(poses, 100) for mate in mates) < 1e-9
    for mate, value in zip((mate for mate in mates if mate.is_input), inputs(), strict=True):
        turns = mate.freedom.value == "pin"
        miss = math.remainder(math.degrees(mate.value(poses)) - value, 360) if turns else mate.value(poses) - value
        assert miss == pytest.approx(0, abs=1e-7)


@with_assembly
@pytest.mark.sweep
@pytest.mark.parametrize("name", CASES)
def test_the_solver_keeps_the_pose_and_follows_the_inputs(document, name):
    make, move = CASES[name]
    assembly = kinsyn.make_assembly(mechanism := make(), driven=True)
    assert assembly.solve() == 0
    assert_same_pose(assembly, mechanism)

    change, inputs = move(mechanism)
    kinsyn.edit(mechanism, **change)
    drives = [joint for joint in joints_of(assembly) if hasattr(joint, "Input")]
    for joint, value in zip(drives, inputs(), strict=True):
        joint.Input = value
    document.recompute()
    assert_same_pose(assembly, mechanism)


def drive(assembly, *values):
    for joint, value in zip((each for each in joints_of(assembly) if hasattr(each, "Input")), values, strict=True):
        joint.Input = value
    assembly.Document.recompute()


@with_assembly
def test_the_crank_rocker_follows_a_large_step_that_an_expression_takes(document):
    kinsyn.make_assembly(kinsyn.make_four_bar(), driven=True)
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    sheet.set("A1", "180")
    document.getObjectsByLabel("Input 1")[0].setExpression("Input", "Sheet.A1")
    document.recompute()
    crank, output = (part.Placement.Rotation.toEuler()[0] for part in (document.InputPart, document.OutputPart))
    assert (abs(crank), output) == pytest.approx((180, 134.52), abs=0.005)
    assert [obj.Name for obj in document.Objects if {"Touched", "Invalid"} & set(obj.State)] == []


NEARLY_FOLDING = {"ground": 179.9, "coupler": 179.95, "output": 60.2, "through_folds": False}


@with_assembly
@pytest.mark.parametrize(
    ("preset", "changes", "angles"),
    [
        ("Drag link", {}, [-170]),
        ("Watt", {}, [47, 313]),  # a rocker, which cannot go the long way round
        ("Parallelogram", NEARLY_FOLDING, [230]),
        ("Spherical crank-rocker", {}, [200]),
    ],
)
def test_a_four_bar_stays_on_its_branch_over_any_step(document, preset, changes, angles):
    assembly = kinsyn.make_assembly(bar := kinsyn.make_four_bar(preset, **changes), driven=True)
    for angle in angles:
        drive(assembly, angle)
        assert_same_pose(assembly, kinsyn.edit(bar, input_angle=angle))


@with_assembly
def test_a_parallelogram_stays_one_after_a_stop_at_its_fold(document):
    assembly = kinsyn.make_assembly(bar := kinsyn.make_four_bar("Parallelogram", input_angle=160), driven=True)
    drive(assembly, 180)
    drive(assembly, 200)
    assert_same_pose(assembly, kinsyn.edit(bar, input_angle=200))


@with_assembly
def test_several_inputs_take_a_large_step_together(document):
    assembly = kinsyn.make_assembly(rus := kinsyn.make_rus(driven_by="Motors", motors=[-50] * 6), driven=True)
    drive(assembly, *(motors := [50, 55, 50, 45, 52, 50]))
    assert_same_pose(assembly, kinsyn.edit(rus, motors=motors))


@with_assembly
def test_an_input_out_of_reach_moves_nothing_and_says_so(document, printed):
    assembly = kinsyn.make_assembly(bar := kinsyn.make_four_bar("Watt", input_angle=30), driven=True)
    drive(assembly, 190)  # half a turn from an angle in reach
    assert_same_pose(assembly, bar)
    assert assembly.Label == "Watt assembly (input out of reach)"
    assert document.getObjectsByLabel("Input 1")[0].Reached.Value == pytest.approx(30)
    assert "the parts stay at 30, because the way to 190 leaves their reach" in printed()
    drive(assembly, 20)
    assert_same_pose(assembly, kinsyn.edit(bar, input_angle=20))
    assert assembly.Label == "Watt assembly"


@with_assembly
def test_a_five_ss_that_is_pushed_stays_on_its_circuit(document):
    assembly = kinsyn.make_assembly(five := kinsyn.make_five_ss(travel=10))
    part = parts_of(assembly)["Platform"]
    own = document.Platform.Placement.inverse() * part.Placement
    kinsyn.edit(five, travel=10.5)
    part.Placement = document.Platform.Placement * own
    assembly.solve()
    reached = (part.Placement * own.inverse()).Base
    low, high = 10.0, 10.6
    for _ in range(40):
        near, far = (
            (kinsyn.edit(five, travel=each).ToolPosition - reached).Length for each in np.linspace(low, high, 4)[1:3]
        )
        low, high = (low, high - (high - low) / 3) if near < far else (low + (high - low) / 3, high)
    assert low > 10.01
    assert_same_pose(assembly, five)


@with_assembly
def test_it_has_a_grounded_base_real_joints_and_the_designs_limits(document):
    rus = kinsyn.make_rus(motor_travel=120, motor_middle=10, label="Rig")
    rus.Placement = FreeCAD.Placement(FreeCAD.Vector(5, 6, 7), FreeCAD.Rotation(10, 20, 30))
    assembly = kinsyn.make_assembly(rus)
    ground, *joints = joints_of(assembly)
    assert (assembly.Label, rus.Visibility) == ("Rig assembly", False)
    assert assembly.Placement.isIdentity()  # or it could not be dragged
    assert ground.ObjectToGround == parts_of(assembly)["Base"]
    assert [joint.JointType for joint in joints] == ["Fixed", "Revolute", "Ball", "Ball"] * 6
    ranges = [(float(each.AngleMin), float(each.AngleMax)) for each in joints if each.EnableAngleMin]
    assert np.array(ranges) == pytest.approx(np.column_stack([rus.MotorLows, rus.MotorHighs]))
    assert_same_pose(assembly, rus)


@with_assembly
def test_it_outlives_its_mechanism_and_reopens_working(document, tmp_path):
    assembly = kinsyn.make_assembly(bar := kinsyn.make_four_bar(), driven=True)
    for obj in (*bar.Group, bar):
        document.removeObject(obj.Name)
    name = assembly.Name
    document.saveAs(path := str(tmp_path / "assembly.FCStd"))
    FreeCAD.closeDocument(document.Name)
    opened = FreeCAD.openDocument(path)
    opened.getObjectsByLabel("Input 1")[0].Input = 180
    opened.recompute()
    assert_same_pose(opened.getObject(name), kinsyn.make_four_bar(input_angle=180))


@with_assembly
def test_undo_takes_it_away_and_redo_brings_it_back_working(document):
    bar, before = kinsyn.make_four_bar(input_angle=60), document.Objects
    document.openTransaction("Send")
    kinsyn.make_assembly(bar, driven=True)
    document.commitTransaction()
    document.undo()
    assert document.Objects == before
    document.redo()
    document.getObjectsByLabel("Input 1")[0].Input = 70
    document.recompute()
    document.Assembly.solve()
    assert document.OutputPart.Placement.Rotation.toEuler()[0] == pytest.approx(
        kinsyn.edit(bar, input_angle=70).OutputValue
    )


@with_assembly
def test_joints_that_the_solver_ignores_are_refused(document, monkeypatch):
    bar = kinsyn.make_four_bar()
    before = document.Objects
    monkeypatch.setitem(JOINT_TYPES, bar.Proxy.model(bar).joints[0].freedom, "Parallel")
    with pytest.raises(kinsyn.CheckError, match="cannot close the joints"):
        kinsyn.make_assembly(bar)
    assert (document.Objects, bar.Visibility) == (before, True)


@with_assembly
def test_a_mechanism_that_does_not_close_is_refused(document):
    rus = kinsyn.make_rus()
    with pytest.raises(kinsyn.InputError, match="driven: expected True or False"):
        kinsyn.make_assembly(rus, driven="yes")
    document.removeObject("Rod2")
    with pytest.raises(kinsyn.InputError, match="lost its link Rod2"):
        kinsyn.make_assembly(rus)
    rus.Offset = (0, 0, 500)
    with pytest.raises(kinsyn.UnreachableError):
        kinsyn.make_assembly(rus)


@with_assembly
def test_a_mechanism_in_a_turned_part_is_sent_where_it_is(document):
    part = document.addObject("App::Part", "Part")
    part.addObject(bar := kinsyn.make_four_bar())
    part.Placement = FreeCAD.Placement(FreeCAD.Vector(500, 0, 0), FreeCAD.Rotation(0, 0, 90))
    drive(assembly := kinsyn.make_assembly(bar, driven=True), 150)
    assert global_placement(assembly).isIdentity()
    assert_same_pose(assembly, kinsyn.edit(bar, input_angle=150))


@with_assembly
def test_a_driven_assembly_follows_its_base(document):
    assembly = kinsyn.make_assembly(bar := kinsyn.make_four_bar(), driven=True)
    document.GroundPart.Placement = bar.Placement = FreeCAD.Placement(
        FreeCAD.Vector(5, 6, 7), FreeCAD.Rotation(25, 0, 0)
    )
    if hasattr(document.GroundedJoint, "Placement"):  # FreeCAD 1.0 keeps the base's place there
        document.GroundedJoint.Placement = bar.Placement
    drive(assembly, 180)
    assert_same_pose(assembly, kinsyn.edit(bar, input_angle=180))


@without_assembly
def test_an_older_freecad_says_why_not(document):
    with pytest.raises(kinsyn.InputError, match=r"comes with FreeCAD 1\.0 and later"):
        kinsyn.make_assembly(kinsyn.make_four_bar())
