"""Every kind of object exports, from every preset, and no face in its STEP file is on a surface that crosses itself."""

import FreeCAD
import numpy as np
import Part
import pytest

import freecad_kinsyn as kinsyn
import freecad_kinsyn.api.macro  # a proxy is restored only from a module that is loaded
import kinds
import step_audit
from families import NEW_TYPES
from freecad_kinsyn.core.families.four_bar.types import FOUR_BAR_PRESETS
from freecad_kinsyn.core.families.planar.presets import PLANAR_PRESETS
from freecad_kinsyn.core.families.rotobot.design import ROTOBOT_PRESETS
from freecad_kinsyn.core.families.rus.presets import PRESETS
from freecad_kinsyn.core.families.zero_torsion.types import ZERO_TORSION_PRESETS
from freecad_kinsyn.core.model.limits import Cone
from machines import BONEV, BONEV_CONES, ROOT, SERVO, with_legs

_OF_HEXAPODS = ["workspace", "edges", "sections", "singular_surface"]
FAMILIES = {
    "rus": (
        [preset.name for preset in PRESETS if preset.name != "Camera rig"],
        [*_OF_HEXAPODS, "vertex_spaces", "orientation_workspace", "data_sheet", "trajectory"],
    ),
    "machine": (
        ["Camera rig", "Moog", "Bench positioner", "Upright rails", "Middlesex", "FirePick", "FLSUN Q5"],
        ["workspace", "edges", "sections", "vertex_spaces", "data_sheet", "trajectory"],
    ),
    "rotobot": (ROTOBOT_PRESETS, [*_OF_HEXAPODS, "domes"]),
    "zero_torsion": (ZERO_TORSION_PRESETS, ["tilt_map", "data_sheet", "trajectory"]),
    "planar": (PLANAR_PRESETS, ["planar_workspace", "free_region", "loci", "conditioning_map", "workspace_stack"]),
    "four_bar": (FOUR_BAR_PRESETS, ["coupler_curves", "motion"]),
}
EMPTY = {("Hexel", "domes")}
# These are slow to make, and written alike whatever the preset.
ONCE = {"orientation_workspace", "data_sheet", "singular_surface", "conditioning_map", "tilt_map"}
ALONE = [
    "Comparison",
    "Requirement",
    "Linkage",
    "LinkageLoci",
    "LinkageMotion",
    "Clearance",
    "Envelope",
    "Loads",
    "OpenChain",
    "FiveSs",
    "Synthesis",
    "PathSynthesis",
    "FunctionGenerator",
    "MotionSynthesis",
    "LociSketch",
]


def export_all(objects, folder):
    """Write all that has a shape as STEP, and each object in the first of its other formats."""
    shaped = [obj for obj in objects if obj.Proxy.solids(obj)]
    faceted = [obj for obj in shaped if kinds.kind_of(obj) == "OrientationWorkspace"]
    if faceted:  # thousands of planes, which would only slow the audit down
        kinsyn.export(faceted, folder / "faceted.step")
    if curved := [obj for obj in shaped if obj not in faceted]:
        assert step_audit.faults(exported(curved, folder)) == []
    for obj in objects:
        suffixes = obj.Proxy.result_kinds() + ["dxf"] * obj.Proxy.offers("drawing")
        assert suffixes or obj in shaped
        is_spatial_bar = kinds.kind_of(obj) == "FourBar" and not obj.Proxy.lies_flat(obj)  # it has no flat links
        for suffix in [] if is_spatial_bar else suffixes[:1]:
            kinsyn.export(obj, path := folder / f"{obj.Name}.{suffix}")
            assert path.stat().st_size > 0


def exported(objects, folder):
    kinsyn.export(objects, path := folder / "all.step")
    return path.read_text()


@pytest.mark.sweep
@pytest.mark.parametrize(("family", "preset"), [(name, each) for name in FAMILIES for each in FAMILIES[name][0]])
def test_a_preset_exports_with_all_that_follows_it(document, tmp_path, family, preset):
    objects = [mechanism := getattr(kinsyn, f"make_{family}")(preset)]
    for name in FAMILIES[family][1]:
        if (preset, name) not in EMPTY and (name not in ONCE or preset == list(FAMILIES[family][0])[1]):
            objects.append(
                getattr(kinsyn, f"make_{name}")(mechanism, **{"method": "Traced"} if name == "workspace" else {})
            )
    export_all(objects, tmp_path)


@pytest.mark.sweep
@pytest.mark.parametrize("kind", ALONE)
def test_the_other_kinds_export(document, tmp_path, kind):
    export_all([kinds.MAKERS[kind]()], tmp_path)


def test_no_kind_is_left_out():
    analyses = {name for _, names in FAMILIES.values() for name in names}
    assert len(kinds.MAKERS) == len(FAMILIES) - 1 + len(NEW_TYPES) + len(analyses) + len(ALONE)


@pytest.mark.parametrize("method", ["Boolean", "Traced"])
def test_spindle_tori_are_trimmed_at_their_axes_by_either_route(document, tmp_path, method):
    workspace = kinsyn.make_workspace(kinsyn.make_rus(), z_min=0, method=method)
    text = exported([workspace], tmp_path)
    assert (workspace.MadeBy, step_audit.surface_kinds(text)) == (method.lower(), {"SURFACE_OF_REVOLUTION": 12})
    assert step_audit.faults(text) == []

    workspace.Shape.exportStep(str(path := tmp_path / "as OpenCASCADE writes it.step"))
    assert ["meets its axis" in fault for fault in step_audit.faults(path.read_text())] == [True] * 12


@pytest.mark.sweep
@pytest.mark.parametrize(
    "design",
    [
        with_legs(BONEV, crank_length=200),
        with_legs(BONEV, crank_length=150),
        with_legs(BONEV, crank_length=149.99),
        with_legs(BONEV, motor_range=(-2.0, 2.0)),
        BONEV_CONES,
        with_legs(SERVO, platform_joint_cone=Cone((0.4, 0.1, -1), 1.2)),
    ],
    ids=["ring", "horn", "nearly a horn", "motor range", "crank cone", "platform cone"],
)
def test_vertex_spaces_of_every_form_conform(document, tmp_path, design):
    spaces = kinsyn.make_vertex_spaces(kinsyn.make_rus(design), legs=[1])
    assert step_audit.faults(exported([spaces], tmp_path)) == []


@pytest.mark.parametrize("schema", [1, 2])
def test_a_workspace_saved_with_whole_circles_is_trimmed_too(document, tmp_path, schema):
    workspace = FreeCAD.openDocument(str(ROOT / f"tests/samples/document_schema_{schema}.FCStd")).Workspace
    saved = workspace.Shape
    text = exported([workspace], tmp_path)
    assert workspace.Shape.isSame(saved)
    assert (step_audit.faults(text), "TRIMMED_CURVE" in text) == ([], True)


def test_the_audit_finds_a_dome_that_crosses_itself(tmp_path):
    rim = Part.makeCircle(5, FreeCAD.Vector(), FreeCAD.Vector(1, 0, 0), 20, 340).toNurbs().Edges[0].Curve
    track = Part.makeCircle(8, FreeCAD.Vector(), FreeCAD.Vector(0, 0, 1), 20, 340).toNurbs().Edges[0].Curve
    dome = Part.BSplineSurface()
    dome.buildFromPolesMultsKnots(
        [[a + b for b in track.getPoles()] for a in rim.getPoles()],
        *(each.getMultiplicities() for each in (rim, track)),
        *(each.getKnots() for each in (rim, track)),
        *(False, False, 2, 2),
        np.outer(rim.getWeights(), track.getWeights()).tolist(),
    )
    dome.toShape().exportStep(str(path := tmp_path / "dome.step"))
    assert "crosses itself" in step_audit.faults(path.read_text())[0]


def test_a_singularity_surface_exports_as_a_mesh_where_it_is_shown(document, tmp_path):
    rotobot = kinsyn.make_rotobot()
    rotobot.Placement.Base = FreeCAD.Vector(1000, 0, 0)
    surface = kinsyn.make_singular_surface(rotobot)
    with pytest.raises(kinsyn.InputError, match=r"no shape that STEP can hold; it exports as \.stl"):
        kinsyn.export(surface, tmp_path / "surface.step")
    kinsyn.export(surface, path := tmp_path / "surface.stl")
    facets = np.frombuffer(
        path.read_bytes()[84:], np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("", "<u2")])
    )
    a, b, c = facets["corners"].swapaxes(0, 1)
    assert np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2 == pytest.approx(surface.Area.Value, rel=1e-3)
    assert a[:, 0].min() == pytest.approx(surface.Mesh.BoundBox.XMin, abs=20)
    assert a[:, 0].min() > 400

    with pytest.raises(kinsyn.NoAnswerError, match="no Type 2 singularity was found"):
        kinsyn.export(kinsyn.make_singular_surface(kinsyn.make_rus()), tmp_path / "none.stl")
