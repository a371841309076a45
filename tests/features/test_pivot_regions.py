from itertools import pairwise

import FreeCAD
import numpy as np
import Part
import pytest
from FreeCAD import Placement, Rotation, Vector

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.model.poses import Pose
from freecad_kinsyn.core.synthesis.examples import POSE_EXAMPLES
from freecad_kinsyn.features.synthesis import FIXED_REGION

POSES = [(10, 5, 15), (70, 40, 30), (130, 20, 60)]
FEW = {"joints": "No slide", "combine": [1, 4, 8]}  # to simulate a whole family would take long
TURNED = Placement(Vector(5, -7, 9), Rotation(20, 30, 40))


def _placement(x, y, angle, z=0):
    return Placement(Vector(x, y, z), Rotation(angle, 0, 0))


def _lines(*corners):
    return [Part.LineSegment(Vector(*a), Vector(*b)) for a, b in pairwise(corners)]


def _circle(x, y, radius):
    return Part.Circle(Vector(x, y), Vector(0, 0, 1), radius)


def _sketch(document, *geometry):
    sketch = document.addObject("Sketcher::SketchObject", "Sketch")
    sketch.addGeometry(list(geometry))
    document.recompute()
    return sketch


def _plate(document, x, y, side):
    plate = document.addObject("Part::Box", "Plate")
    plate.Length, plate.Width, plate.Placement = side, side, _placement(x, y, 0)
    document.recompute()
    return plate


def _are_on(face, points):
    """Ask OpenCASCADE whether some points, moved square to a face, fall on it."""
    normal, origin = face.normalAt(0, 0), face.Vertexes[0].Point
    return [face.isInside(each - normal * (each - origin).dot(normal), 1e-7, True) for each in points]


def test_a_concave_sketch_with_arcs_a_hole_and_an_island_is_read_as_opencascade_reads_it(document):
    notch = Part.Arc(Vector(0, -160), Vector(45, -110), Vector(0, -60))
    outline = [*_lines((0, -60), (120, -60)), *_lines((0, -160), (120, -160), (120, -60)), notch]
    sketch = _sketch(document, *outline, _circle(85, -110, 30), _circle(85, -110, 12), _circle(200, -100, 20))
    synthesis = kinsyn.make_synthesis(POSES, fixed_region=sketch, **FEW)
    faces = Part.makeFace(sketch.Shape.Wires, "Part::FaceMakerBullseye").Faces
    points = np.random.default_rng(0).uniform((-10, -170), (230, -50), (300, 2))
    expected = np.any([_are_on(face, [Vector(*each) for each in points]) for face in faces], axis=0)
    area = FIXED_REGION.region(synthesis).projected(Pose(np.zeros(3), np.eye(3)))
    assert area.contains(points @ [1, 1j]).tolist() == expected.tolist()
    on_each = np.array([_are_on(face, synthesis.FixedPivots) for face in faces])
    assert (on_each.any(axis=0).all(), on_each.any(axis=1).all(), len(faces)) == (True, True, 3)


@pytest.mark.parametrize("count", [3, 4])
def test_a_hinge_keeps_its_pins_in_the_carcass_and_in_the_door_wherever_they_stand(document, count):
    poses = [*POSES, (160, -20, 90)][:count]
    carcass, door, cabinet = (
        _plate(document, 0, -160, 140),
        _plate(document, -60, -90, 100),
        document.addObject("App::Part"),
    )
    synthesis = kinsyn.make_synthesis(poses, fixed_region=(carcass, "Face6"), moving_region=f"{door.Name}.Face5", **FEW)
    cabinet.addObjects([carcass, door])
    cabinet.Placement = synthesis.Placement = TURNED
    document.recompute()
    part = kinsyn.make_part(synthesis, link_width=4)
    frames = {name: part.Placement * link.Placement for name, link in part.Proxy.links(part).items()}
    design = kinsyn.design_of(part)
    for link, plate, length in (("Ground", carcass, design.ground), ("Coupler", door, design.coupler)):
        pins = [(TURNED.inverse() * frames[link]).multVec(Vector(x, 0, 0)) for x in (0, length)]
        assert _are_on(plate.Shape.Face6, pins) == [True, True]


def test_a_region_is_followed_saved_and_missed(document, tmp_path):
    plate, cabinet = _plate(document, 0, -160, 50), document.addObject("App::Part")
    cabinet.addObject(plate)
    synthesis = kinsyn.make_synthesis(POSES, fixed_region=(plate, ["Face6"]), **FEW)

    def span():
        synthesis.Document.recompute()
        xs = [each.x for each in synthesis.FixedPivots]
        return pytest.approx((min(xs), max(xs)), abs=8)

    assert span() == (0, 50)
    plate.Length = 100
    assert span() == (0, 100)
    cabinet.Placement = _placement(30, 0, 0)
    assert span() == (30, 130)
    synthesis.Placement = _placement(-20, 0, 0)
    assert span() == (50, 150)

    document.saveAs(path := str(tmp_path / "hinge.FCStd"))
    FreeCAD.closeDocument(document.Name)
    synthesis = (document := FreeCAD.openDocument(path)).Synthesis
    assert span() == (50, 150)
    document.removeObject("Plate")
    _plate(document, 0, 0, 10)  # it gets the same name
    for _ in range(2):
        with pytest.raises(kinsyn.InputError, match="fixed_region: what it was drawn on has been deleted"):
            kinsyn.edit(synthesis)
    assert (synthesis.Shape.isNull(), synthesis.Linkages) == (True, [])
    assert kinsyn.edit(synthesis, fixed_region=None).Linkages


def test_a_moving_region_is_taken_in_the_pose_that_it_is_drawn_in(document):
    doors = [_plate(document, 0, 0, 40) for _ in POSES]
    for door, pose in zip(doors, POSES, strict=True):
        door.Placement = _placement(*pose)
    followed = kinsyn.make_synthesis(doors, moving_region=(doors[2], "Face6"), **FEW)
    typed = kinsyn.make_synthesis(POSES, moving_region=(doors[1], "Face6"), moving_region_pose=2, **FEW)
    for synthesis in (followed, typed):
        assert np.abs(np.array(list(map(tuple, synthesis.MovingPivots)))[:, :2] - 20).max() == pytest.approx(19, abs=1)
    with pytest.raises(kinsyn.InputError, match="expected it in one pose, but it is drawn in 1 and 3"):
        kinsyn.edit(followed, moving_region=[(doors[0], "Face6"), (doors[2], "Face6")])
    with pytest.raises(kinsyn.InputError, match="moving_region_pose: expected 1 to 3, or 0, got 4"):
        kinsyn.edit(typed, moving_region_pose=4)


def test_a_region_that_cannot_be_used_is_refused_with_the_reason(document):
    plate, drum = _plate(document, 0, 0, 50), document.addObject("Part::Cylinder", "Drum")
    refused = {
        "Plate: expected a face or a sketch, got a solid": plate,
        "tilted by 90°": (plate, "Face1"),
        "Plate.Face9: there is no such face": (plate, "Face9"),
        "got an open one": (plate, "Edge1"),
        "Drum.Face1: expected a flat face": (drum, "Face1"),
        "Sketch: expected closed outlines": _sketch(document, _circle(0, 0, 5), *_lines((9, 0), (9, 9), (20, 9))),
        "neither cross nor touch": _sketch(document, _circle(0, 0, 5), _circle(4, 0, 5)),
        "cross nor touch": _sketch(document, *_lines((0, 0), (9, 9), (9, 0), (0, 7), (0, 0))),
        "got nothing that is drawn": _sketch(document),
        "'Door' is not in the document": "Door",
        "'Plate.Face6' is not in the document": (_plate(FreeCAD.newDocument(), 0, 0, 50), "Face6"),
        "expected a sketch, a face such as": [(0, 0), (1, 0), (0, 1)],
        "rejects every linkage: it leaves no dyad": (_plate(document, 900, 900, 1), "Face6"),
    }
    before = document.Objects
    for reason, region in refused.items():
        with pytest.raises(kinsyn.KinSynError, match=f"fixed.region.*{reason}"):
            kinsyn.make_synthesis(document=document, fixed_region=region)
    with pytest.raises(kinsyn.InputError, match="moving_region: pivots can be held only with planar poses"):
        kinsyn.make_synthesis(POSE_EXAMPLES["Five orientations"], document=document, moving_region=(plate, "Face6"))
    assert document.Objects == before
    with pytest.raises(kinsyn.InputError, match="is the object that would follow it"):
        kinsyn.edit(synthesis := kinsyn.make_synthesis(document=document), fixed_region=synthesis)


def test_dyads_without_a_linkage_say_why_and_the_report_has_the_lengths(document, tmp_path):
    synthesis = kinsyn.make_synthesis(joints="Fixed slide")
    assert synthesis.Summary.endswith("the choice of joints rejects every linkage: no dyad has such a slide")
    part = kinsyn.make_part(kinsyn.edit(synthesis, joints="Any", shortest_link=60))
    kinsyn.export(synthesis, path := tmp_path / "report.txt")
    assert f"input {part.Input.Value:.5g}, coupler {part.Coupler.Value:.5g}" in path.read_text()
    assert ("Rejected dyads" in synthesis.LayerNames, part.Input.Value >= 60) == (True, True)
