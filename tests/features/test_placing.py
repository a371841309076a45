"""Whatever follows a mechanism lies where the mechanism is, in whichever containers the two are."""

import FreeCAD
import numpy as np
import Part
import pytest

import freecad_kinsyn as kinsyn
from kinds import source_of

MOVE = FreeCAD.Placement(FreeCAD.Vector(500, 0, 0), FreeCAD.Rotation(10, 20, 30))
OTHER = FreeCAD.Placement(FreeCAD.Vector(0, -70, 9), FreeCAD.Rotation(90, 0, 45))


def in_document(obj):
    container = obj.getParentGeoFeatureGroup()
    return (in_document(container) if container else FreeCAD.Placement()) * obj.Placement


def assert_together(followers, expected):
    for obj in (source_of(followers[0]), *followers):
        assert pytest.approx(expected.Matrix.A, abs=1e-9) == in_document(obj).Matrix.A, obj.Name


def part_with(document, *objects):
    part = document.addObject("App::Part", "Part")
    part.addObjects(objects)
    return part


@pytest.fixture
def followers(document):
    loci = kinsyn.make_loci(robot := kinsyn.make_planar(), working_mode="+++")
    return [kinsyn.make_planar_workspace(robot), loci, *loci.InList]


def test_they_go_with_a_part_and_with_the_part_around_it(document, followers):
    outer = part_with(document, inner := part_with(document, document.Planar))
    inner.Placement = MOVE
    assert_together(followers, MOVE)
    outer.Placement = OTHER
    document.recompute()
    assert_together(followers, OTHER * MOVE)
    assert [obj.Name for obj in document.Objects if obj.State != ["Up-to-date"]] == []


def test_they_stay_when_only_their_own_part_moves(document, followers):
    part_with(document, followers[0], followers[-1]).Placement = MOVE
    document.recompute()
    assert_together(followers, FreeCAD.Placement())


def test_they_follow_a_mechanism_into_a_part_and_out_again(document, followers):
    part = part_with(document)
    part.Placement = MOVE
    for leave in (lambda: part.removeObject(document.Planar), lambda: document.removeObject(part.Name)):
        part.addObject(document.Planar)
        document.recompute()
        assert_together(followers, MOVE)
        leave()
        document.recompute()
        assert_together(followers, FreeCAD.Placement())


def test_they_follow_an_expression_in_one_recompute_and_so_does_what_is_made_from_them(document, followers):
    plate = document.addObject("Part::Extrusion", "Plate")
    plate.Base, plate.Dir = followers[0], (0, 0, 1)
    part = part_with(document, document.Planar)
    document.recompute()
    before = plate.Shape.BoundBox.Center
    part.setExpression("Placement.Base.x", "500 mm")
    document.recompute()
    assert tuple(plate.Shape.BoundBox.Center - before) == pytest.approx((500, 0, 0), abs=0.5)


def test_undo_and_redo_keep_them_together(document, followers):
    part = part_with(document, document.Planar)
    document.openTransaction("Move")
    part.Placement = MOVE
    document.commitTransaction()
    document.undo()
    assert_together(followers, FreeCAD.Placement())
    document.redo()
    assert_together(followers, MOVE)


def test_they_follow_a_mechanism_that_is_posed_out_of_reach(document, followers):
    document.Planar.Position = (900, 0, 0)
    document.Planar.Placement = MOVE
    document.recompute()
    assert "Invalid" in document.Planar.State
    assert_together(followers, MOVE)


def test_one_that_was_saved_astray_comes_back_on_opening(document, followers, tmp_path):
    followers[0].Placement = MOVE
    document.saveAs(path := str(tmp_path / "astray.FCStd"))
    FreeCAD.closeDocument(document.Name)
    assert_together([FreeCAD.openDocument(path).PlanarWorkspace], FreeCAD.Placement())


def test_a_copy_that_leaves_the_part_behind_stays_together(document, followers):
    part_with(document, document.Planar).Placement = MOVE
    document.recompute()
    assert_together([FreeCAD.newDocument().copyObject(followers[0], True)], FreeCAD.Placement())


def test_an_export_is_where_the_mechanism_is(document, tmp_path):
    sections = kinsyn.make_sections(kinsyn.make_rus())
    centre = sections.Shape.Faces[0].CenterOfMass
    part_with(document, document.Rus).Placement = MOVE
    kinsyn.export(sections, path := tmp_path / "moved.step")
    assert Part.read(str(path)).Faces[0].CenterOfMass.isEqual(MOVE.multVec(centre), 1e-3)


def test_a_synthesis_follows_the_part_that_holds_its_poses(document):
    bodies = [document.addObject("Part::Box", "Pose") for _ in range(3)]
    for number, body in enumerate(bodies):
        body.Placement = FreeCAD.Placement(
            FreeCAD.Vector(40 * number, 9 * number**2, 0), FreeCAD.Rotation(20 * number, 0, 0)
        )
    part, synthesis = part_with(document, *bodies), kinsyn.make_synthesis(bodies)
    before = np.reshape(synthesis.Poses, (3, 3))
    part.Placement.Base = (500, 0, 0)
    assert "Touched" in synthesis.State
    document.recompute()
    assert np.reshape(synthesis.Poses, (3, 3)) - before == pytest.approx(np.tile([500, 0, 0], (3, 1)))
