import FreeCAD
import Part
import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.jobs.workspace import PLANS, Method
from machines import QUICK_VOLUME, ROOT

pytestmark = pytest.mark.portable

QUICK = {"azimuth": 30, "tilt": 8, "torsion": 5, "z_min": 0, "method": "traced"}


@pytest.fixture
def workspace(document):
    return kinsyn.make_workspace(kinsyn.make_rus(), **QUICK)


def test_a_workspace_reports_its_volume_pieces_and_extents(document):
    workspace = kinsyn.make_workspace(kinsyn.make_rus("Bonev"), method="traced")
    assert (workspace.Pieces, len(workspace.Shape.Solids), workspace.MadeBy) == (2, 2, "traced")
    assert workspace.Volume.Value == pytest.approx(2607260, rel=3e-4)
    assert workspace.ExtentsMin.z + workspace.ExtentsMax.z == pytest.approx(-100)  # mirrored about z = -50
    kinsyn.edit(workspace, around_home=True)
    assert workspace.Pieces == 1
    assert workspace.Shape.isInside(workspace.Mechanism.Home, 1e-6, True)


def test_it_follows_the_design_and_placement_but_ignores_the_pose(workspace):
    rus, solid = workspace.Mechanism, workspace.Shape.Solids[0]
    rus.Placement = FreeCAD.Placement(FreeCAD.Vector(100, 0, 0), FreeCAD.Vector(1, 0, 0), 90)
    kinsyn.edit(rus, tilt=3, label="Renamed")
    assert workspace.Shape.Solids[0].isPartner(solid)
    assert (workspace.Shape.Solids[0].CenterOfMass - rus.Placement.multVec(solid.CenterOfMass)).Length < 1e-6
    kinsyn.edit(rus, crank_length=20)
    expected = kinsyn.measure_workspace(kinsyn.design_of(rus), (30, 8, 5), z_min=0).volume
    assert workspace.Shape.Volume == pytest.approx(expected, rel=3e-4)
    assert pytest.approx(rus.Placement.Matrix.A) == workspace.Placement.Matrix.A


def test_a_failed_mechanism_leaves_no_stale_workspace_on_show(workspace):
    with pytest.raises(kinsyn.UnreachableError):
        kinsyn.edit(workspace.Mechanism, tilt=45)
    assert workspace.Volume.Value == pytest.approx(QUICK_VOLUME, rel=3e-4)
    with pytest.raises(kinsyn.UnreachableError):
        kinsyn.edit(workspace.Mechanism, crank_length=16)
    assert (workspace.Shape.isNull(), workspace.Volume.Value) == (True, 0)
    assert kinsyn.edit(workspace).Volume.Value > 1.1 * QUICK_VOLUME


def test_an_empty_workspace_is_marked_and_shows_nothing(workspace):
    with pytest.raises(kinsyn.EmptyWorkspaceError):
        kinsyn.edit(workspace, tilt=60)
    assert (workspace.Shape.isNull(), workspace.Pieces, workspace.Tilt.Value) == (True, 0, 60)
    assert "empty" in workspace.getStatusString()


def test_undo_save_and_reopen_need_no_new_solid(workspace, tmp_path, monkeypatch):
    document, volume = workspace.Document, workspace.Shape.Volume
    document.openTransaction("Edit")
    kinsyn.edit(workspace.Mechanism, rod_length=120.123456789123)
    document.commitTransaction()
    edited = workspace.Shape.Volume
    document.saveAs(path := str(tmp_path / "saved.FCStd"))

    monkeypatch.setenv("KINSYN_FREECAD", "/no/such/program")
    document.undo()
    assert kinsyn.edit(workspace).Shape.Volume == volume != edited
    FreeCAD.closeDocument(document.Name)
    assert kinsyn.edit(FreeCAD.openDocument(path).Workspace).Shape.Volume == pytest.approx(edited)


def test_a_faceted_solid_is_labelled_in_the_tree_and_in_step(document, tmp_path, monkeypatch):
    monkeypatch.setitem(PLANS, Method.TRACED, PLANS[Method.TRACED][-1:])
    workspace = kinsyn.make_workspace(kinsyn.make_rus(), **QUICK)
    assert (workspace.Label, workspace.MadeBy) == ("Workspace (faceted approximation)", "faceted")
    kinsyn.export(workspace, path := tmp_path / "out.step")
    assert "PRODUCT('Workspace (faceted approximation)'" in path.read_text()
    assert Part.read(str(path)).Volume == pytest.approx(QUICK_VOLUME, rel=1e-3)
    assert kinsyn.edit(workspace, method="boolean").Label == "Workspace"


def test_vertex_spaces_each_hold_the_workspace_and_export(workspace, tmp_path):
    spaces = kinsyn.make_vertex_spaces(workspace.Mechanism, azimuth=30, tilt=8, torsion=5, legs=[2, 5])
    assert spaces.Kinds == ["spindle", "spindle"]
    for solid in spaces.Shape.Solids:
        assert all(solid.isInside(vertex.Point, 1e-3, True) for vertex in workspace.Shape.Vertexes)
    kinsyn.export([spaces, workspace], path := tmp_path / "out.stp")
    assert len(Part.read(str(path)).Solids) == 3
    with pytest.raises(kinsyn.InputError, match="legs: expected"):
        kinsyn.edit(spaces, legs=[0])
    with pytest.raises(kinsyn.InputError, match="or a delta, got 'Workspace'"):
        kinsyn.make_vertex_spaces(workspace)


def test_the_saved_sample_of_schema_1_opens_whole(document):
    import freecad_kinsyn.startup  # noqa: F401

    saved = FreeCAD.openDocument(str(ROOT / "tests/samples/document_schema_1.FCStd"))
    rus, workspace = saved.Rus, saved.Workspace
    assert (rus.CrankLength.Value, rus.Horns, rus.Tilt.Value, len(rus.Group)) == (15, "Inward", 4, 20)
    assert (workspace.Mechanism, workspace.UseZMin, saved.VertexSpaces.Legs) == (rus, True, [1, 4])
    solid = workspace.Shape.Solids[0]
    assert kinsyn.edit(workspace).Shape.Volume == pytest.approx(QUICK_VOLUME, rel=3e-4)
    assert workspace.Shape.Solids[0].isPartner(solid)  # it has not been made again
    assert (rus.Schema, workspace.Schema) == (2, 2)
    assert not any(leg.limited for leg in kinsyn.design_of(rus).legs)
    kinsyn.edit(rus, crank_length=16)
    assert workspace.Volume.Value > 1.1 * QUICK_VOLUME


def test_an_object_from_a_newer_kinsyn_is_kept_but_not_recomputed(workspace):
    workspace.Schema += 1
    with pytest.raises(kinsyn.InputError, match="newer KinSyn"):
        kinsyn.edit(workspace)
    assert not workspace.Shape.isNull()
