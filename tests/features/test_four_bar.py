import math
from itertools import combinations

import FreeCAD
import numpy as np
import Part
import pytest

import freecad_kinsyn as kinsyn
from elsewhere import install_link, run_headless
from four_bars import KINDS, inputs_of, seeded_four_bar
from freecad_kinsyn.core.families.four_bar.types import FOUR_BAR_PRESETS, four_bar_preset
from machines import ROOT

pytestmark = pytest.mark.portable


def _shapes(mechanism):
    return {link.LinkName: link.Shape for link in mechanism.Group if not link.Shape.isNull()}


def _drive(mechanism, value):
    slides = kinsyn.design_of(mechanism).slides[0]
    return kinsyn.edit(mechanism, **{"input_position" if slides else "input_angle": float(value)})


def _overlaps(mechanism):
    """Return the links that have a volume in common. Those on different layers cannot."""
    shapes = _shapes(mechanism)
    pairs = [
        (a, b) for a, b in combinations(shapes, 2) if shapes[a].BoundBox.intersected(shapes[b].BoundBox).ZLength > 1e-5
    ]
    return [(a, b) for a, b in pairs if shapes[a].common(shapes[b]).Volume > 1e-6]


@pytest.mark.sweep
@pytest.mark.parametrize("preset", [name for name in FOUR_BAR_PRESETS if four_bar_preset(name).PLANAR])
def test_a_planar_presets_solids_never_overlap_and_are_never_rebuilt(document, preset):
    before = _shapes(mechanism := kinsyn.make_four_bar(preset))
    assert all(shape.isValid() and len(shape.Solids) == 1 for shape in before.values())
    for value in np.linspace(*kinsyn.describe_four_bar(kinsyn.design_of(mechanism)).travel, 13):
        assert _overlaps(_drive(mechanism, value)) == []
    assert all(shape.isPartner(before[name]) for name, shape in _shapes(mechanism).items())


def test_the_overlap_check_can_fail(document):
    mechanism = kinsyn.make_four_bar()
    document.Coupler.Placement.Base += FreeCAD.Vector(2, 0, 0)
    assert ("Input", "Coupler") in _overlaps(mechanism)


@pytest.mark.parametrize("kind", KINDS)
def test_every_type_has_valid_parts_that_hang_together(document, kind):
    design = seeded_four_bar(kind, 5, 100)
    mechanism = _drive(kinsyn.make_four_bar(design), inputs_of(design)[7])
    shapes, loop = _shapes(mechanism), ["Input", "Coupler", "Output"]
    assert all(shape.isValid() and len(shape.Solids) == 1 for shape in shapes.values())
    shapes["Ground"] = Part.Compound([shape for name, shape in shapes.items() if name not in loop])
    for first, second in zip(["Ground", *loop], [*loop, "Ground"], strict=True):
        assert shapes[first].distToShape(shapes[second])[0] < 1e-3 * design.size
    assert not design.PLANAR or _overlaps(mechanism) == []
    point = document.Coupler.Placement.multVec(mechanism.CouplerPoint)
    assert point.distanceToPoint(mechanism.PointPosition) < 1e-8


def test_an_expression_drives_it_past_a_whole_turn(document):
    mechanism, sheet = kinsyn.make_four_bar(), document.addObject("Spreadsheet::Sheet", "Clock")
    sheet.set("A1", "5.5")
    mechanism.setExpression("InputAngle", "Clock.A1 * 90 deg")
    document.recompute()
    assert mechanism.OutputValue == pytest.approx(
        kinsyn.sweep_four_bar(four_bar_preset("Crank-rocker"), 135).output.value
    )


def test_an_input_out_of_reach_is_kept_and_gives_the_limits(document):
    mechanism = kinsyn.make_four_bar("Watt")
    with pytest.raises(kinsyn.UnreachableError, match=r"at an input of 90°: it moves only from -47\.1563"):
        kinsyn.edit(mechanism, input_angle=90)
    assert (mechanism.InputAngle.Value, mechanism.Classification, "Invalid" in mechanism.State) == (90, "", True)
    assert kinsyn.edit(mechanism, input_angle=0, branch=-1).InputLimits == pytest.approx([-47.156357, 47.156357])


def test_each_type_takes_its_own_keywords(document):
    with pytest.raises(kinsyn.InputError, match="crank: applies only with a type of slider-crank or inverted"):
        kinsyn.make_four_bar(crank=3)
    with pytest.raises(kinsyn.InputError, match="input_angle: applies only with an input that turns"):
        kinsyn.make_four_bar("Trammel", input_angle=3)
    bennett = kinsyn.make_four_bar("Bennett", input_twist=30, ground_twist=90)
    assert (bennett.Ground.Value, bennett.getEditorMode("Ground")) == (pytest.approx(200), ["ReadOnly"])
    pump = kinsyn.make_four_bar("Slider-crank", driver="slider", input_position=150, coupler_point=(10, 20))
    assert math.cos(math.radians(pump.OutputValue)) == pytest.approx(45 / 300)


def test_it_is_made_from_a_sketch_where_that_lies(document):
    sketch, corners = document.addObject("Sketcher::SketchObject", "Idea"), [(10, 50), (120, 110), (150, 20), (0, 10)]
    sketch.Placement = FreeCAD.Placement(FreeCAD.Vector(0, 0, 40), FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), 90))
    for k in (0, 1, 3):
        sketch.addGeometry(Part.LineSegment(FreeCAD.Vector(*corners[k]), FreeCAD.Vector(*corners[(k + 1) % 4])))
    with pytest.raises(kinsyn.InputError, match="Idea: expected four lines, got 3"):
        kinsyn.make_four_bar(sketch)
    sketch.addGeometry(Part.LineSegment(FreeCAD.Vector(0, 10), FreeCAD.Vector(150, 20)), True)
    sketch.addGeometry(Part.Point(FreeCAD.Vector(50, 120)))
    mechanism = kinsyn.make_four_bar(sketch)
    assert mechanism.Input.Value == pytest.approx(math.hypot(10, 40))
    assert tuple(mechanism.Placement.multVec(mechanism.PointPosition)) == pytest.approx((50, 0, 160))


def test_designs_load_save_and_export(document, tmp_path):
    mechanism = kinsyn.load(ROOT / "examples/crank_rocker.json", input_angle=100)
    kinsyn.save(mechanism, path := tmp_path / "again.json")
    assert kinsyn.load(path).OutputValue == mechanism.OutputValue
    kinsyn.export(
        [kinsyn.make_four_bar("Spherical crank-rocker"), kinsyn.make_coupler_curves(mechanism)], tmp_path / "a.step"
    )
    assert len(Part.read(str(tmp_path / "a.step")).Solids) == 4


@pytest.mark.parametrize("preset", ["Drag link", "Watt", "Bennett"])
def test_coupler_curves_are_closed_wires_through_the_points(document, preset):
    mechanism = kinsyn.make_four_bar(preset)
    curves, design = kinsyn.make_coupler_curves(mechanism, points=[(10, 20), (-30, 5, 0)]), kinsyn.design_of(mechanism)
    wires, built = curves.Shape.Wires, curves.BuiltFrom
    assert len(wires) == 2 * kinsyn.describe_four_bar(design).circuits
    assert all(wire.isClosed() and isinstance(wire.Edges[0].Curve, Part.BSplineCurve) for wire in wires)
    for point in kinsyn.sweep_four_bar(design, inputs_of(design, 5)).point((-30, 5)).value:
        assert curves.Shape.distToShape(Part.Vertex(*point))[0] < 1e-6 * design.size
    _drive(mechanism, inputs_of(design)[3])
    assert curves.BuiltFrom == built
    kinsyn.edit(mechanism, input=design.input + 1)
    assert curves.BuiltFrom not in ("", built)


def test_the_centrodes_touch_at_the_instant_centre(document):
    curves = kinsyn.make_coupler_curves(mechanism := kinsyn.make_four_bar(), centrodes=True)
    assert (curves.DoublePointKinds, len(curves.Sextic)) == (["acnode"], 49)
    for angle in (200, 260):
        pole = kinsyn.sweep_four_bar(kinsyn.design_of(_drive(mechanism, angle)), angle).instant_centres[
            "Ground", "Coupler"
        ]
        assert all(part.distToShape(Part.Vertex(*pole[:2], 0))[0] < 0.01 for part in curves.Shape.SubShapes[2:])


def test_a_motion_exports_in_every_form(document, tmp_path):
    motion = kinsyn.make_motion(kinsyn.make_four_bar("Crank-shaper"), steps=36, speed=360)
    assert (len(motion.Toggles), motion.TimeRatio) == (2, pytest.approx(1.7533, abs=1e-4))
    for suffix, start in {"csv": b"time (s)", "png": b"\x89PNG", "svg": b"<?xml", "gif": b"GIF8"}.items():
        kinsyn.export(motion, path := tmp_path / f"motion.{suffix}")
        assert path.read_bytes().startswith(start)
    sheet = kinsyn.make_spreadsheet(motion)
    assert (sheet.get("B1").lstrip("'"), sheet.get("A38"), sheet.get("B38")) == ("input (deg)", 1, 360)


def test_the_open_chain_is_driven_either_way(document):
    chain = kinsyn.make_open_chain(shoulder=90, elbow=-90, wrist=0)
    assert (tuple(chain.Position), chain.Branch, _overlaps(chain)) == ((150, 120, 0), "+1", [])
    kinsyn.edit(chain, driven_by="Pose", branch=-1)
    assert (chain.Elbow.Value, tuple(document.Hand.Placement.Base)) == (pytest.approx(90), pytest.approx((100, 120, 0)))
    with pytest.raises(kinsyn.UnreachableError, match="20 to 220 mm"):
        kinsyn.edit(chain, position=(400, 0))


def test_the_saved_sample_opens_in_a_new_process_and_still_follows(tmp_path):
    script = f"""
import FreeCAD, freecad_kinsyn as kinsyn
document = FreeCAD.openDocument({str(ROOT / "tests/samples/document_schema_2_linkages.FCStd")!r})
kinsyn.edit(document.FourBar, offset=0)
kinsyn.edit(document.OpenChain, hand=60)
assert all(obj.State == ["Up-to-date"] for obj in document.Objects)
result = round(document.Motion.TimeRatio, 6), len(document.CouplerCurves.Shape.Wires)
"""
    install_link(tmp_path)
    assert run_headless(script, tmp_path) == [1, 2]


@pytest.mark.parametrize(("lengths", "ends"), [((120, 40, 110, 80), (200, -30)), ((100, 80, 60, 70), (10, 70))])
def test_a_working_range_has_the_finite_extremes_of_a_fine_sweep(document, lengths, ends, tmp_path):
    bar = kinsyn.make_four_bar(**dict(zip(("ground", "input", "coupler", "output"), lengths, strict=True)))
    motion = kinsyn.make_motion(bar, working_range=ends, speed=30, steps=10)
    sweep = kinsyn.sweep_four_bar(kinsyn.design_of(bar), np.linspace(*sorted(ends), 20_001), speed=30)
    report, (_, rows) = motion.Proxy.report(motion), motion.Proxy.table(motion)
    assert report.output_range == pytest.approx((sweep.output.value.min(), sweep.output.value.max()))
    for name in ("velocity", "acceleration"):
        rates, (lowest, highest, _) = getattr(sweep.output, name), report.extremes[f"output {name}"]
        assert (lowest[1], highest[1]) == pytest.approx((rates.min(), rates.max()), rel=1e-6)
    assert (rows[0][1], rows[-1][1], motion.TimeRatio) == pytest.approx((*sorted(ends), 0))
    assert None not in (*rows[0], *rows[-1])
    path = sweep.point().value
    assert motion.Shape.Length == pytest.approx(np.linalg.norm(np.diff(path, axis=0), axis=1).sum(), rel=1e-4)
    kinsyn.export(motion, tmp_path / "range.png")


def test_a_working_range_may_end_on_a_limit_as_it_is_shown_but_not_pass_it(document):
    bar = kinsyn.make_four_bar(ground=100, input=80, coupler=60, output=70)
    motion = kinsyn.make_motion(bar, working_range=(0, round(bar.InputLimits[1], 2)))
    _, rows = motion.Proxy.table(motion)
    assert (None in rows[0], None in rows[-1], rows[-1][1]) == (False, True, pytest.approx(bar.InputLimits[1]))
    with pytest.raises(kinsyn.UnreachableError, match=r"moves only from -91\.79\d*° to 91\.79\d*°, and not to 92°"):
        kinsyn.edit(motion, working_range=(0, 92))
    with pytest.raises(kinsyn.InputError, match="two different inputs"):
        kinsyn.edit(motion, working_range=(5, 5))
