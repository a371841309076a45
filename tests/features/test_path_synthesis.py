"""A drawn path, in any plane, to a part whose coupler point passes it."""

import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_kinsyn as kinsyn

ASKEW = Placement(Vector(300, -40, 75), Rotation(20, 50, -70))


def ellipse_sketch(document, placement=ASKEW):
    sketch = document.addObject("Sketcher::SketchObject", "Stride")
    sketch.addGeometry(Part.Ellipse(Vector(10, 20), 50, 20))
    sketch.addGeometry(Part.LineSegment(Vector(), Vector(500, 0)), True)
    sketch.Placement = placement
    document.recompute()
    return sketch


def misses(synthesis, shape):
    """Drive the part to some of the inputs, and return how far its coupler point is from a shape."""
    part, distances = kinsyn.make_part(synthesis), []
    for angle in synthesis.Inputs[::6]:
        kinsyn.edit(part, input_angle=angle % 360)
        distances.append(Part.Vertex(part.Placement.multVec(part.PointPosition)).distToShape(shape)[0])
    return np.array(distances)


@pytest.mark.parametrize(("kind", "made"), [("Four-bar", "planar-4R"), ("Slider-crank", "slider-crank")])
def test_the_part_traces_a_sketch_in_any_plane(document, kind, made):
    found = kinsyn.make_path_synthesis(sketch := ellipse_sketch(document), type=kind, least_transmission=40)
    assert pytest.approx(ASKEW.toMatrix().A) == found.Placement.toMatrix().A
    for found.Chosen in (1, 2):
        document.recompute()
        assert misses(found, sketch.Shape).max() <= found.WorstError.Value + 1e-6 < 1
        assert found.Transmission.Value >= 40
    assert document.FourBar.Type == made


def test_it_follows_its_sketch_into_a_part_that_moves(document):
    found = kinsyn.make_path_synthesis(sketch := ellipse_sketch(document))
    (holder := document.addObject("App::Part")).addObject(sketch)
    holder.Placement.Base = Vector(0, 0, 500)
    sketch.Geometry = [Part.Ellipse(Vector(), 80, 45)]
    document.recompute()
    assert misses(found, sketch.Shape.translated(Vector(0, 0, 500))).max() <= found.WorstError.Value + 1e-6 < 1


def test_an_open_wire_out_of_its_own_plane_is_followed_by_a_crank_that_need_not_turn(document):
    wire = document.addObject("Part::Feature")
    wire.Shape = Part.makePolygon([ASKEW.multVec(Vector(*each)) for each in ((0, 0), (60, 0), (100, 25))])
    found = kinsyn.make_path_synthesis(wire, full_turn=False, crank_pivot=[(0, 0), (400, 0), (400, 400), (0, 400)])
    assert misses(found, wire.Shape).max() <= found.WorstError.Value + 1e-6 < 2
    points = np.reshape(found.Points, (-1, 2))
    assert np.linalg.norm(np.diff(points, axis=0), axis=1).sum() == pytest.approx(wire.Shape.Length)
    assert abs(found.Inputs[-1] - found.Inputs[0]) < 360


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        (Part.makeBox(5, 5, 5), "Drawn: expected a curve or some points, got a solid"),
        (Part.Shape(), "got nothing that is drawn"),
        (Part.makeHelix(10, 20, 30), "expected a path in one plane"),
        (Part.Compound([Part.makeCircle(5), Part.makeCircle(9)]), "one curve without gaps or branches, got 2"),
    ],
)
def test_what_is_no_path_is_refused_and_leaves_nothing(document, shape, words):
    (drawn := document.addObject("Part::Feature", "Drawn")).Shape = shape
    with pytest.raises(kinsyn.InputError, match=words):
        kinsyn.make_path_synthesis(drawn)
    assert document.Objects == [drawn]


def test_of_two_cognates_with_one_error_the_smaller_comes_first(document):
    first, second, *_ = (synthesis := kinsyn.make_path_synthesis()).Proxy.found(synthesis)
    assert first.error == pytest.approx(second.error, rel=1e-6)
    assert max(first.lengths.values()) < max(second.lengths.values()) / 2


def test_the_pivots_stay_on_a_picked_ring_and_face_and_follow_them(document):
    ring, plate = document.addObject("Sketcher::SketchObject", "Ring"), document.addObject("Part::Box", "Plate")
    ring.addGeometry([Part.Circle(Vector(0, 120), Vector(0, 0, 1), radius) for radius in (30, 45)])
    plate.Length, plate.Width, plate.Placement.Base = 80, 80, Vector(60, 80, -30)
    found = kinsyn.make_path_synthesis(
        ellipse_sketch(document, Placement()), crank_region=ring, rocker_region=(plate, "Face6")
    )
    for plate.Placement.Base.x in (60, -160):
        document.recompute()
        crank, rocker = (Vector(*found.Proxy.chosen(found).design.joints[name], -20) for name in "OQ")
        assert 30 - 0.05 < (crank - Vector(0, 120, -20)).Length < 45 + 0.05
        assert Part.Vertex(rocker).distToShape(plate.Shape)[0] < 1e-3
    with pytest.raises(kinsyn.InputError, match="expected either crank_pivot or crank_region, got both"):
        kinsyn.edit(found, crank_pivot=[(0, 0)])


@pytest.mark.portable
def test_a_six_bar_that_draws_a_figure_of_eight_becomes_a_linkage_with_a_sketch(document):
    turns = np.linspace(0, 2 * np.pi, 17)
    points = np.c_[60 * np.cos(turns), 25 * np.sin(2 * turns), np.degrees(turns)].round(9)
    found = kinsyn.make_path_synthesis(points.tolist(), columns="x,y,input", six_bars=True, least_transmission=10)
    found.Placement = ASKEW
    part = kinsyn.make_part(found)
    assert len(kinsyn.design_of(part).links) == 6
    for (x, y, _), turn in list(zip(points, found.Inputs, strict=True))[::4]:
        tracer = kinsyn.edit(part, input1=turn).JointPositions[part.JointNames.index("P")]
        assert (part.Placement.multVec(tracer) - ASKEW.multVec(Vector(x, y))).Length <= found.WorstError.Value + 1e-6
