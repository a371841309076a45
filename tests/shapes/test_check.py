"""The check must fail on the wrong solids that OpenCASCADE calls valid."""

import FreeCAD
import numpy as np
import Part
import pytest

from freecad_kinsyn import CheckError
from freecad_kinsyn.files.brep import solid_text
from freecad_kinsyn.shapes.check import check_piece, check_same
from freecad_kinsyn.shapes.convert import from_text
from machines import QUICK, REFERENCE


@pytest.fixture(scope="module")
def right():
    workspace = QUICK.workspace()
    (piece,) = workspace.pieces
    return from_text(solid_text(piece.boundary)).Solids[0], workspace.region, workspace.summary(piece)


def shifted(solid, distance):
    return solid.translated(FreeCAD.Vector(0, 0, distance))


def with_pin(solid, operation):
    face = max(solid.Faces, key=lambda face: face.Area)
    place = face.Surface.projectPoint(face.CenterOfMass)
    axis = face.normalAt(*face.Surface.parameter(place))
    return operation(solid, Part.makeCylinder(0.5, 0.2, place - 0.1 * axis, axis))


WRONG = {
    "null": (lambda solid: Part.Shape(), "not one valid solid"),
    "empty": (lambda solid: Part.Compound([]), "not one valid solid"),
    "doubled": (lambda solid: Part.Compound([solid, shifted(solid, 99)]), "not one valid solid"),
    "open": (lambda solid: Part.Solid(Part.Shell(solid.Faces[1:])), "not one valid solid"),
    "a tenth of a percent too large": (lambda solid: solid.copy().scale(1.00033), "volume is off"),
    "the mirror piece": (lambda solid: solid.mirror(FreeCAD.Vector(), FreeCAD.Vector(0, 0, 1)), "wrong place"),
    "shifted by a hair": (lambda solid: shifted(solid, 0.01), "beyond the workspace"),
    "with a pimple": (lambda solid: with_pin(solid, Part.Shape.fuse), "beyond the workspace"),
    "with a dent": (lambda solid: with_pin(solid, Part.Shape.cut), "inside the workspace"),
}


def test_a_right_solid_passes_and_has_its_true_extents(right):
    solid, _, piece = right
    assert len(check_piece(*right)) == len(solid.Faces)
    extents = np.array([piece.low, piece.high])
    points = np.array(solid.copy().tessellate(0.002)[0])
    assert extents == pytest.approx(np.array([points.min(axis=0), points.max(axis=0)]), abs=0.005)


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_solid_fails(right, name):
    solid, region, piece = right
    spoil, message = WRONG[name]
    with pytest.raises(CheckError, match=message):
        check_piece(spoil(solid), region, piece)


def test_a_solid_that_ignores_a_limit_fails_on_its_faces_alone(right):
    solid, _, piece = right
    with pytest.raises(CheckError, match="beyond the workspace"):
        check_piece(solid, REFERENCE["limited-general"][0].region, piece)


def test_a_solid_that_reads_back_differently_fails():
    box = Part.makeBox(10, 10, 10)
    check_same(box.copy(), box)
    with pytest.raises(CheckError, match=r"volume off by -0\.10%"):
        check_same(Part.makeBox(10, 10, 9.99), box)
    with pytest.raises(CheckError, match="another place"):
        check_same(shifted(box, 0.1).Solids[0], box)
