import math

import FreeCAD
import numpy as np
import Part
import pytest
import Sketcher

import freecad_kinsyn as kinsyn
import planar_oracle
from bonev_planar import RECOMPUTED
from elsewhere import install_link, run_headless
from freecad_kinsyn.core.families.planar.loci import type2_loci
from freecad_kinsyn.core.families.planar.regions import region_faces
from freecad_kinsyn.core.families.planar.workspace import Slice
from freecad_kinsyn.core.numerics.plane.conics import Conic, Form
from freecad_kinsyn.core.numerics.plane.curves import Arc
from freecad_kinsyn.shapes.curves import geometries, plane_face
from machines import ROOT
from manipulators import FIGURES, TRIANGLE, alike, seeded, symmetric

pytestmark = pytest.mark.portable


def _sketches(document):
    return {obj.Label: obj for obj in document.Objects if obj.isDerivedFrom("Sketcher::SketchObject")}


def _is_singular(mechanism, sketch, mode):
    points = [complex(p.x, p.y) for edge in sketch.Shape.Edges for p in edge.discretize(7)[1:-1]]
    design = kinsyn.design_of(mechanism)
    values = planar_oracle.determinant(design, np.array(points), math.radians(mechanism.Angle.Value), mode)
    return np.nanmedian(np.abs(values)) < 1e-6 * design.size


@pytest.mark.parametrize("form", Form)
def test_every_conic_becomes_the_same_conic(form):
    arc = Arc(Conic(form, 3 + 4j, np.exp(2j), *{Form.LINE: (), Form.CIRCLE: (5, 5)}.get(form, (5, 2))), 1.5, -0.5)
    (geometry,) = geometries([arc])
    edge = geometry.toShape()
    assert form.value in type(edge.Curve).__name__.lower()
    points = arc.at(np.linspace(-0.5, 1.5, 4))
    assert max(edge.distToShape(Part.Vertex(p.real, p.imag, 0))[0] for p in points) < 1e-9
    face = Part.Face(
        Part.Wire([edge, Part.makePolygon([edge.Vertexes[1].Point, FreeCAD.Vector(3, 4.5, 0), edge.Vertexes[0].Point])])
    )
    assert face.Area == pytest.approx(abs(arc.swept(3 + 4.5j)), rel=1e-6)


@pytest.mark.parametrize("figure", ["2.10", "2.11", "2.13", "2.15", "2.19"])
def test_the_workspace_is_a_face_of_arcs_and_lines_with_the_exact_area(document, figure):
    workspace = kinsyn.make_planar_workspace(kinsyn.make_planar(FIGURES[figure]), angle=0)
    assert [workspace.Area.Value, workspace.Shape.Area] == pytest.approx([RECOMPUTED[figure][0]] * 2, rel=1e-9)
    assert {type(edge.Curve) for edge in workspace.Shape.Edges} <= {Part.Circle, Part.Line}
    assert (workspace.Shape.isValid(), workspace.Clipped) == (True, False)


@pytest.mark.parametrize("seed", range(12))
def test_every_region_between_loci_becomes_a_valid_face(seed):
    design, pose = seeded(seed, ("[R]RR", None, None), limits=seed % 2, scale=[0.05, 100, 5000][seed % 3])
    at = Slice(design, pose[2])
    for mode, locus in type2_loci(at).items():
        made = [plane_face(face, design.size) for face in region_faces(at, at.workspaces[mode], locus)]
        assert sum(face.Area for face in made) == pytest.approx(at.workspaces[mode].area, rel=1e-4)


def test_holes_may_touch(document):
    for bases in ([(0, 0), (20, 0), (0, 50)], [(0, 0), (60, 0), (0, 25)]):
        mechanism = kinsyn.make_planar(alike("[R]RR", np.add(bases, TRIANGLE), TRIANGLE, lengths=(40, 30)))
        assert kinsyn.make_planar_workspace(mechanism, angle=0).Shape.isValid()


def test_vertex_spaces_and_the_window(document):
    spaces = kinsyn.make_planar_workspace(kinsyn.make_planar(FIGURES["2.7"]), show="Vertex spaces", window=900)
    assert [part.Area for part in spaces.Shape.SubShapes] == pytest.approx([900**2 - 2500 * math.pi] * 3)
    assert spaces.Clipped


def test_loci_are_real_sketches_that_follow_the_mechanism(document):
    mechanism = kinsyn.make_planar()
    loci = kinsyn.make_loci(mechanism)
    sketches = _sketches(document)
    assert list(sketches) == ["Type 1", *(f"Type 2 {mode}" for mode in kinsyn.design_of(mechanism).modes)]
    for change in ({}, {"angle": 25}, {"leg1_distal": 150}):
        kinsyn.edit(mechanism, **change)
        assert _is_singular(mechanism, sketches["Type 2 +-+"], "+-+")
        assert not _is_singular(mechanism, sketches["Type 2 +-+"], "+++")
        assert sum(len(each.Shape.Edges) for each in sketches.values()) == len(loci.Shape.Edges)
    mechanism.Placement = FreeCAD.Placement(FreeCAD.Vector(1, 2, 3), FreeCAD.Rotation(10, 20, 30))
    document.recompute()
    assert pytest.approx(mechanism.Placement.toMatrix().A) == sketches["Type 1"].Placement.toMatrix().A
    assert all(obj.State == ["Up-to-date"] for obj in document.Objects)


def test_what_a_user_constrains_to_a_locus_moves_with_it(document):
    mechanism = kinsyn.make_planar(symmetric("R[P]R", 100, 40), position=(0, 0), angle=30)
    kinsyn.make_loci(mechanism, working_mode="")
    own = _sketches(document)["Type 2"]
    assert [type(each) for each in own.Geometry] == [Part.Circle]
    own.addConstraint(Sketcher.Constraint("PointOnObject", own.addGeometry(Part.Point(FreeCAD.Vector(70, 5, 0))), 1, 0))
    other = document.addObject("Sketcher::SketchObject", "Other")
    document.recompute()
    other.addExternal(own.Name, "Edge1")
    other.addConstraint(Sketcher.Constraint("Equal", other.addGeometry(Part.Circle()), -3))
    with pytest.raises(kinsyn.InputError):
        kinsyn.edit(mechanism, leg1_platform=(0, 0))
    assert own.Shape.isNull()
    for angle in (50, 80):
        kinsyn.edit(mechanism, leg1_platform=(0, -40), angle=angle)
        radius = abs(100 - 40 * np.exp(1j * math.radians(angle)))
        assert [math.hypot(own.Geometry[1].X, own.Geometry[1].Y), other.Geometry[0].Radius] == pytest.approx(
            [radius] * 2
        )


@pytest.mark.parametrize(("figure", "kind"), [("2.4", Part.ArcOfEllipse), ("2.6", Part.ArcOfHyperbola)])
def test_a_conic_is_a_conic_in_its_sketch(document, figure, kind):
    kinsyn.make_loci(mechanism := kinsyn.make_planar(FIGURES[figure]))
    sketch = _sketches(document)["Type 2 ±±±"]
    assert {type(each) for each in sketch.Geometry} == {kind}
    assert _is_singular(mechanism, sketch, "+++")


def test_loci_say_where_everything_is_singular_and_add_sketches_on_request(document):
    loci = kinsyn.make_loci(kinsyn.make_planar(symmetric("[R]PR", 100, 50)), angle=60, sketches=False)
    assert (loci.WhollySingular, loci.SingularAngles, _sketches(document)) == (["±±±"], pytest.approx([-60, 60]), {})
    kinsyn.edit(loci, angle=None, sketches=True)
    assert (loci.WhollySingular, len(_sketches(document))) == ([], 3)


def test_loci_name_the_modes_that_are_singular_at_every_angle(document):
    twins = alike("[R]RR", [(0, 0)] * 3, [(-30, 0), (-30, 0), (30, 0)], lengths=(100, 100))
    loci = kinsyn.make_loci(kinsyn.make_planar(twins), sketches=False)
    assert (loci.AlwaysSingular, len(loci.SingularAngles)) == (["+++", "++-", "--+", "---"], 360)


def test_parallel_slides_leave_a_line_in_the_type_1_sketch(document):
    design, _ = seeded(0, ("[P]RP",) * 3, scale=100)
    leg = design.legs[0]
    kinsyn.make_loci(kinsyn.make_planar(design), angle=math.degrees(leg.base_angle - leg.platform_angle))
    (line,) = _sketches(document)["Type 1"].Geometry
    assert line.tangent(0)[0].cross(FreeCAD.Vector(math.cos(leg.base_angle), math.sin(leg.base_angle))).Length < 1e-9


def test_the_free_region_follows_the_pose(document):
    mechanism = kinsyn.make_planar(symmetric("R[P]R", 100, 40), position=(0, 0), angle=60)
    region, disc = kinsyn.make_free_region(mechanism, window=400), math.pi * (100**2 + 40**2 - 4000)
    assert (region.Shape.Area, region.Clipped) == (pytest.approx(disc), False)
    kinsyn.edit(mechanism, position=(150, 0))
    assert (region.Area.Value, region.Clipped) == (pytest.approx(400**2 - disc), True)
    kinsyn.edit(mechanism, position=(500, 0))
    assert (region.Shape.isNull(), "Invalid" in region.State) == (True, True)


def test_the_conditioning_map_and_its_exports(document, tmp_path):
    mechanism = kinsyn.make_planar()
    shown = kinsyn.make_conditioning_map(mechanism, contour=0.5)
    assert (shown.Best, shown.BestPosition.Length) == pytest.approx((mechanism.Conditioning, 0), abs=1e-3)
    kinsyn.export(shown, tmp_path / "map.png")
    kinsyn.export(shown, tmp_path / "map.csv")
    rows = np.loadtxt(tmp_path / "map.csv", delimiter=",", skiprows=1, encoding="utf-8-sig")[::97]
    assert kinsyn.analyse_planar(kinsyn.design_of(mechanism), rows * [1, 1, 0]).conditioning == pytest.approx(
        rows[:, 2], abs=1e-5
    )
    assert (tmp_path / "map.png").stat().st_size > 20_000


def test_the_stack_has_a_section_for_each_angle(document, tmp_path):
    mechanism = kinsyn.make_planar("[P]RR")
    stack = kinsyn.make_workspace_stack(mechanism, first_angle=-90, last_angle=30, count=5, height=120)
    faces, curves = stack.Shape.SubShapes
    areas = [kinsyn.find_loci(kinsyn.design_of(mechanism), angle)["+++"].area for angle in (-90, -60, -30, 0, 30)]
    assert [face.Area for face in faces.Faces] == pytest.approx(areas) == stack.Areas
    assert [face.BoundBox.ZMin for face in faces.Faces] == pytest.approx([0, 30, 60, 90, 120], abs=1e-3)
    assert curves.Edges
    kinsyn.export(stack, tmp_path / "stack.step")
    assert Part.read(str(tmp_path / "stack.step")).Area == pytest.approx(sum(areas))


def test_the_saved_sample_opens_in_a_new_process_and_still_follows(tmp_path):
    script = f"""
import FreeCAD, freecad_kinsyn as kinsyn
document = FreeCAD.openDocument({str(ROOT / "tests/samples/document_schema_2_planar.FCStd")!r})
results = [obj for obj in document.Objects if hasattr(obj, "BuiltFrom") and obj != document.Planar]
kinsyn.edit(document.Planar)  # for the results whose method has been corrected
before = [obj.BuiltFrom for obj in results]
kinsyn.edit(document.Planar)
assert [obj.BuiltFrom for obj in results] == before
kinsyn.edit(document.Planar, leg3_length=145)
assert all(obj.State == ["Up-to-date"] for obj in document.Objects)
result = sorted({{type(obj.Proxy).__name__ for obj, old in zip(results, before) if obj.BuiltFrom != old}})
"""
    install_link(tmp_path)
    followed = run_headless(script, tmp_path)
    assert followed == ["ConditioningMap", "FreeRegion", "Loci", "LociSketch", "PlanarWorkspace", "WorkspaceStack"]


def test_a_workspace_over_a_range_of_angles_lies_in_that_of_each(document):
    arms = kinsyn.make_planar("3-[R]RR", angle=10)
    ranged = kinsyn.make_planar_workspace(arms, yaw_range=(-30, 20))
    assert ranged.Shape.Area == pytest.approx(ranged.Area.Value)
    for angle in (-20, 5, 30):
        single = kinsyn.make_planar_workspace(arms, angle=angle)
        assert ranged.Shape.common(single.Shape).Area == pytest.approx(ranged.Area.Value)
        assert single.Area.Value > 1.02 * ranged.Area.Value
    with pytest.raises(kinsyn.InputError, match="yaw: expected the low angle first"):
        kinsyn.edit(ranged, yaw_range=(5, -5))
