"""A linkage that follows a sketch, and its motion."""

import csv
import math
from itertools import combinations

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector
from PIL import Image

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.linkage.presets import LINKAGE_PRESETS
from freecad_kinsyn.features.base.placing import global_placement
from linkages import four_bar
from machines import ROOT
from printing import printed as printed
from sketches import element, press_roles, toggle_press

ASKEW = Placement(Vector(300, -40, 75), Rotation(20, 50, -70))
STARTS = {name: name for name in LINKAGE_PRESETS} | {"Drag link": kinsyn.define_linkage(**four_bar(20, 60, 70, 60, 60))}


@pytest.fixture
def press(document):
    return kinsyn.make_linkage(sketch := toggle_press(document, ASKEW), **press_roles(sketch))


def joint(linkage, name):
    return linkage.JointPositions[linkage.JointNames.index(name)]


def test_it_moves_as_the_sketchers_own_solver_moves_its_sketch_and_follows_its_spreadsheet(document, press):
    document.Sizes.set("A1", "12 mm")
    (holder := document.addObject("App::Part")).addObject(press.Sketch)
    holder.Placement.Base = Vector(0, 0, 500)
    kinsyn.edit(press, input1=200)
    ram = global_placement(press).multVec(joint(press, "ram"))
    block = next(link for link in press.Group if link.LinkName == "block ram").Shape
    pin = min((edge for edge in block.Edges if edge.isClosed()), key=lambda edge: edge.Length).Curve.Center
    assert tuple(pin)[:2] == pytest.approx(tuple(joint(press, "ram"))[:2], abs=1e-6)
    for angle in range(60, 251, 10):
        press.Sketch.setDatum("turn", math.radians(angle))
    assert (global_placement(press.Sketch).multVec(press.Sketch.getPoint(2, 2)) - ram).Length < 1e-6


@pytest.mark.sweep
@pytest.mark.parametrize("name", STARTS)
def test_a_preset_is_a_fully_constrained_sketch_whose_parts_clear_each_other_or_say_where_not(document, name):
    linkage = kinsyn.make_linkage(STARTS[name])
    assert (linkage.Sketch.solve(), linkage.Sketch.FullyConstrained) == (0, True)
    design = kinsyn.define_linkage(name) if name in LINKAGE_PRESETS else STARTS[name]
    assert [tuple(joint(linkage, each))[:2] for each in design.joints] == [
        pytest.approx(each, abs=1e-9) for each in design.joints.values()
    ]
    assert bool(linkage.Clashes) == (name == "Whitworth quick return")
    for share in (0.02, 0.3, 0.55, 0.8) * (not linkage.Clashes):
        kinsyn.edit(linkage, input1=np.interp(share, [0, 1], linkage.Strokes[:2]))
        for one, other in combinations([link.Shape for link in linkage.Group], 2):
            assert not one.BoundBox.intersect(other.BoundBox) or one.common(other).Volume < 1e-9 * one.Volume


def test_a_presets_dimension_is_named_for_its_link(document):
    leg = kinsyn.make_linkage()
    leg.Sketch.setDatum("crank", 14)
    assert kinsyn.design_of(leg).joints["A"] == pytest.approx((14, 0))
    assert [(joint(leg, a) - joint(leg, b)).Length for a, b in ("OA", "AB", "CF")] == pytest.approx([14, 50, 49])


def test_a_redundant_link_gets_a_reference_dimension_and_the_linkage_goes_round(document):
    pivots = {"O": (0, 0), "P": (100, 0), "Q": (40, -70)}
    pins = {pivot.lower(): (x + 12, y + 16) for pivot, (x, y) in pivots.items()}
    links = {"ground": [*pivots], "table": [*pins]} | {f"crank {pivot}": [pivot, pivot.lower()] for pivot in pivots}
    design = kinsyn.define_linkage(joints=pivots | pins, links=links, inputs=[{"link": "crank O"}])
    linkage = kinsyn.make_linkage(design, input1=180)
    assert (linkage.Sketch.solve(), sum(not each.Driving for each in linkage.Sketch.Constraints)) == (0, 1)
    assert tuple(joint(linkage, "q")) == pytest.approx((28, -86, 0))


def test_links_come_and_go_with_the_sketchs_and_undo_brings_them_back(document):
    linkage = kinsyn.make_linkage("Boom with a cylinder")
    sketch, names = linkage.Sketch, [link.LinkName for link in linkage.Group]
    roles = {"ground": ((0, 0), (100, -300)), "cylinders": ((100, -300), (500, 100)), "tracers": (1500, 500)}

    def redraw(change):
        document.openTransaction("Draw")
        change()
        sketch.recompute()
        if not hasattr(sketch.Shape, "ElementMap"):  # FreeCAD 0.20 numbers the elements afresh
            linkage.Proxy.assign(linkage, {role: element(sketch, place) for role, place in roles.items()})
        document.recompute()
        document.commitTransaction()
        return [link.LinkName for link in linkage.Group if link.Shape.Solids]

    dyad = [Part.LineSegment(Vector(*start), Vector(1400, -600)) for start in ((1500, 500), (100, -300))]
    assert redraw(lambda: sketch.addGeometry(dyad)) == [*names, "link1", "link2"]
    assert redraw(lambda: sketch.delGeometries([sketch.GeometryCount - 2, sketch.GeometryCount - 1])) == names
    assert len(document.Objects) == len(names) + 2
    document.undo()
    assert (len(linkage.Group), "Invalid" in linkage.State) == (len(names) + 2, False)


def test_a_design_file_loads_as_a_sketch_and_saves_with_its_names(document, tmp_path, printed):
    kinsyn.save(kinsyn.load(path := ROOT / "examples/whitworth.json"), saved := tmp_path / "saved.json")
    paths = (kinsyn.sweep_linkage(kinsyn.read_design(each), [70, 200]).joints["R"].value for each in (path, saved))
    np.testing.assert_allclose(*paths, atol=1e-9)
    kinsyn.load(ROOT / "tests/samples/design_version_1_planar_linkage.json")
    assert "a sketch holds no masses, gravity or loads" in (said := printed())
    assert "its inputs are now in the order of cranks, cylinders and slides" in said


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"ground": ["Edge9"]}, "Press: ground: Edge9 is not in the sketch"),
        ({"cranks": ["Vertex1"]}, "cranks: expected names such as 'Edge1', got 'Vertex1'"),
        ({"cranks": []}, "Press: nothing drives it"),
        ({"input2": 5}, "input2: applies only with 2 or more cranks"),
        ({"range1": (5, 40)}, "input 1 is 0, outside its range of 5 to 40"),
    ],
)
def test_what_is_no_linkage_is_refused_and_leaves_nothing(document, changes, words):
    sketch = toggle_press(document)
    with pytest.raises(kinsyn.KinSynError, match=words):
        kinsyn.make_linkage(sketch, **press_roles(sketch) | changes)
    assert (document.Objects, sketch.Visibility) == ([document.Sizes, sketch], True)


def test_a_curve_or_a_lost_sketch_leaves_no_parts_and_no_motion(document, press):
    motion = kinsyn.make_motion(press)
    press.Sketch.toggleConstruction(5)
    document.recompute()
    assert "Press: element 6 is a curve" in press.getStatusString()
    assert all(obj.Shape.isNull() for obj in (motion, *press.Group))
    document.removeObject("Press")
    document.recompute()
    assert "has lost the sketch that it follows" in press.getStatusString()


def test_a_copy_without_its_links_gets_its_own(document, press):
    kinsyn.edit(copy := document.copyObject(press, False), input1=90)
    assert (len(copy.Group), {*copy.Group} & {*press.Group}) == (len(press.Group), set())
    assert joint(copy, "ram") != joint(press, "ram")


def table_of(motion, path):
    kinsyn.export(motion, path)
    with path.open(encoding="utf-8-sig") as file:
        header, *rows = csv.reader(file)
    return dict(zip(header, np.array([[cell or "nan" for cell in row] for row in rows], dtype=float).T, strict=True))


def test_a_scotch_yokes_table_is_harmonic_and_its_path_is_drawn_whole(document, tmp_path):
    motion = kinsyn.make_motion(kinsyn.make_linkage("Scotch yoke"), speed="-30 rpm", steps=8)
    table = table_of(motion, tmp_path / "yoke.csv")
    angles = math.atan2(40, 30) - math.pi * table["time (s)"]
    np.testing.assert_allclose(table["Y_x (mm)"], 120 + 50 * np.cos(angles), atol=1e-6)
    np.testing.assert_allclose(table["Y_x_velocity (mm/s)"], 50 * math.pi * np.sin(angles), atol=1e-6)
    np.testing.assert_allclose(table["Y_x_acceleration (mm/s^2)"], -50 * math.pi**2 * np.cos(angles), atol=1e-6)
    np.testing.assert_allclose(table["crank_angle (deg)"], np.arange(360, -1, -45), atol=1e-6)
    ends = [vertex.X for vertex in motion.Shape.Vertexes]
    assert (min(ends), max(ends)) == pytest.approx((70, 170), abs=1e-3)
    kinsyn.export(motion, tmp_path / "yoke.gif")
    assert Image.open(tmp_path / "yoke.gif").n_frames == 72


def test_rates_are_blank_at_a_lock_and_finite_over_a_working_range(document, tmp_path):
    motion = kinsyn.make_motion(kinsyn.make_linkage("Peaucellier", range1=None), watched="AQ", steps=10)
    assert np.isnan(table_of(motion, tmp_path / "a.csv")["Q_y_velocity (mm/s)"]).nonzero()[0].tolist() == [0, 10]
    kinsyn.export(kinsyn.edit(motion, working_range=(-30, 60)), tmp_path / "plot.png")
    np.testing.assert_allclose(table_of(motion, tmp_path / "a.csv")["Q_x_velocity (mm/s)"], 0, atol=1e-6)
    with pytest.raises(kinsyn.UnreachableError, match=r"it locks at 102\.6356°"):
        kinsyn.edit(motion, working_range=(-30, 120))


def test_a_spreadsheet_has_all_the_columns_of_a_table(document):
    sheet = kinsyn.make_spreadsheet(kinsyn.make_motion(kinsyn.make_linkage("Jansen leg"), steps=2))
    assert sheet.get("BG1") == "foot_angle_acceleration (deg/s^2)"


def test_one_of_several_inputs_moves_while_the_others_stay(document, tmp_path):
    motion = kinsyn.make_motion(five_bar := kinsyn.make_linkage("Five-bar", input1=30), driver=2, steps=4)
    table = table_of(motion, tmp_path / "a.csv")
    np.testing.assert_allclose(
        [table["left_angle (deg)"], table["right_angle (deg)"]], [[30] * 5, range(-80, 1, 20)], atol=1e-9
    )
    kinsyn.edit(five_bar, input1=50, input2=-20)
    assert table_of(motion, tmp_path / "a.csv")["P_y (mm)"][3] == pytest.approx(joint(five_bar, "P").y)
    with pytest.raises(kinsyn.InputError, match="driver: expected 1 to 2, got 3"):
        kinsyn.edit(motion, driver=3)


def test_a_two_link_arms_loci_are_sketches_of_a_ring_that_follow_its_range(document, tmp_path):
    links = {"ground": ["O"], "upper": ["O", "E"], "fore": ["E", "T"]}
    inputs = [{"link": "upper"}, {"link": "fore", "relative_to": "upper"}]
    design = kinsyn.define_linkage(joints={"O": (0, 0), "E": (0, 100), "T": (60, 100)}, links=links, inputs=inputs)
    (arm := kinsyn.make_linkage(design)).Sketch.Placement = ASKEW
    with pytest.raises(kinsyn.InputError, match="tool: expected the name of a joint"):
        kinsyn.make_loci(arm)
    loci = kinsyn.make_loci(arm, tool="T")
    (edges,) = (each for each in loci.InList if each.Layer == "Type 1")
    assert sorted({round(curve.Radius, 6) for curve in edges.Geometry}) == [40, 160]
    assert (loci.Area.Value, edges.Placement.Base) == (pytest.approx(math.pi * (160**2 - 40**2)), ASKEW.Base)
    kinsyn.edit(arm, range1=(-45, 45))
    assert loci.Area.Value == pytest.approx(math.pi * (160**2 - 40**2) / 4)
    assert next(each for each in loci.InList if each.Layer == "Limits").Shape.Edges
