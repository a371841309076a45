import csv
import json
import subprocess
import sys

import FreeCAD
import numpy as np
import Part
import pytest

import freecad_kinsyn as kinsyn
from elsewhere import install_link, run_headless
from freecad_kinsyn.core.families.rotobot.design import ROTOBOT_PRESETS
from freecad_kinsyn.core.families.zero_torsion.types import TYPES
from freecad_kinsyn.files.design import write_design
from machines import ROOT
from rotobots import FIGURES, determinant, joints_at, modes_at

pytestmark = pytest.mark.portable

each_figure, each_type = pytest.mark.parametrize("name", FIGURES), pytest.mark.parametrize("kind", TYPES)


def _at(name):
    return dict(zip(("azimuth", "tilt", "torsion"), FIGURES[name].angles, strict=True))


def _shapes(mechanism):
    return {name: link.Shape for name, link in mechanism.Proxy.links(mechanism).items()}


def _miss(first, second, ball):
    """How near two solids come to a common ball, or to a common pin or slide of one radius."""
    kind = Part.Sphere if ball else Part.Cylinder
    ones, others = ([face.Surface for face in each.Faces if isinstance(face.Surface, kind)] for each in (first, second))
    return min(
        (a.Center - b.Center).Length
        if ball
        else (a.Center - b.Center).cross(a.Axis).Length + 100 * a.Axis.cross(b.Axis).Length
        for a in ones
        for b in others
        if abs(a.Radius - b.Radius) < 1e-9
    )


@each_type
def test_a_posed_zero_torsion_part_closes_its_joints(document, kind):
    platform = kinsyn.make_zero_torsion(kind)
    size = kinsyn.design_of(platform).size
    for azimuth, tilt, lift in np.random.default_rng(0).uniform([-180, 0, -8], [180, 22, 8], (4, 3)):
        shapes = _shapes(kinsyn.edit(platform, azimuth=azimuth, tilt=tilt, height=platform.HomeHeight.Value + lift))
        for leg in "123":
            chain = [shapes[name] for name in ("Base", f"Lower{leg}", f"Upper{leg}", "Platform")]
            for joint, first, second in zip(kind[2:], chain, chain[1:], strict=False):
                assert _miss(first, second, joint == "S") < 1e-9 * size
        normal = shapes["Platform"].Placement.Rotation.multVec(FreeCAD.Vector(0, 0, 1))
        assert np.degrees([np.arctan2(normal.y, normal.x), np.arccos(normal.z)]) == pytest.approx([azimuth, tilt])
    assert all(shape.isValid() and len(shape.Solids) == 1 for shape in shapes.values())


@each_figure
def test_a_posed_rotobot_closes_its_joints(document, name):
    figure = FIGURES[name]
    rotobot = kinsyn.make_rotobot(name, offset=np.subtract(figure.centre, ROTOBOT_PRESETS[name].home), **_at(name))
    assert (rotobot.WorkingMode, rotobot.Singularity) == ("---", "")
    assert rotobot.SliderAngles == pytest.approx(figure.sliders, abs=1e-8)
    shapes = _shapes(rotobot)
    for leg in "123456":
        assert max(_miss(shapes[f"Rod{leg}"], shapes[end], True) for end in (f"Slider{leg}", "Platform")) < 1e-9 * 500


def test_poses_out_of_reach_name_the_cause(document):
    with pytest.raises(kinsyn.UnreachableError, match="degrees past the next"):
        kinsyn.make_rotobot("Long rods", offset=(0, 0, -200))
    with pytest.raises(kinsyn.UnreachableError, match="leg 1 is past its actuator's upper limit"):
        kinsyn.make_zero_torsion("3-RPS", height=330)
    with pytest.raises(kinsyn.InputError, match="applies only with a type of 3-RRS"):
        kinsyn.make_zero_torsion("3-RPS", proximal=50)
    assert not document.Objects
    with pytest.raises(kinsyn.InputError, match="normal: does not apply to a Rotobot"):
        kinsyn.make_sections(kinsyn.make_rotobot(), normal=(1, 0, 0))


@each_figure
def test_the_workspace_verb_writes_the_pieces_of_the_thesis(tmp_path, name):
    figure, step = FIGURES[name], tmp_path / "out.step"
    write_design(ROTOBOT_PRESETS[name], tmp_path / "design.json")
    options = [tmp_path / "design.json", f"--tilt-torsion=-90,{figure.tilt},0", "-o", step, "--json"]
    result = json.loads(
        subprocess.check_output([sys.executable, "-m", "freecad_kinsyn", "workspace", *options], cwd=ROOT)
    )
    assert (result["piece_modes"], bool(result["warnings"])) == (list(figure.pieces), name == "Long rods")
    for solid, (mode, (volume, centroid)) in zip(Part.read(str(step)).Solids, figure.pieces.items(), strict=True):
        assert solid.isValid()
        assert solid.Volume == pytest.approx(volume, rel=2e-3)
        assert tuple(solid.CenterOfMass) == pytest.approx(centroid, abs=5)
        assert f"mode {mode}" in step.read_text()


def test_a_workspace_follows_its_rotobot_and_divides_edges_where_it_must(document):
    workspace = kinsyn.make_workspace(rotobot := kinsyn.make_rotobot("Long rods"), slivers=True, **_at("Long rods"))
    assert workspace.PieceModes == ["---", "--+", "-+-", "+--", "---", "---"]
    kinsyn.edit(workspace, slivers=False, azimuth=0, torsion=10)
    kinsyn.edit(rotobot, rod_length=600)
    volumes = kinsyn.measure_rotobot(kinsyn.design_of(rotobot), (0, 10, 10))
    assert workspace.Shape.Volume == pytest.approx(sum(volumes.values()), rel=5e-4)
    assert set(workspace.PieceModes) == set(volumes)


@pytest.mark.parametrize("name", ["Hexel", "Equal rods"])
def test_sections_are_true_arcs_and_their_curves_are_singular(document, name):
    figure, design = FIGURES[name], ROTOBOT_PRESETS[name]
    sections = kinsyn.make_sections(kinsyn.make_rotobot(name), count=5, singularities=True, **_at(name))
    faces = sections.Shape.Faces
    assert all(face.isValid() for face in faces)
    assert all(isinstance(edge.Curve, Part.Circle) for face in faces for edge in face.Edges)
    assert sum(face.Area for face in faces) == pytest.approx(sum(sections.Areas), rel=1e-6)
    assert len(sections.IslandModes) == len(faces)
    curves = [
        vertex.Point for vertex in sections.Shape.Vertexes if not any(map(vertex.isSame, Part.Compound(faces).Vertexes))
    ]
    found = kinsyn.solve_rotobot(design, points := np.array([tuple(each) for each in curves[::5]]), figure.angles)
    assert found.reachable.mean() > 0.6  # the ends are on the boundary
    for point, sliders in zip(points[found.reachable], found.slider_angles[found.reachable], strict=True):
        assert abs(determinant(design, point, figure.rotation, sliders) / figure.determinant) < 1e-5


def test_the_singular_surface_of_a_level_platform_is_a_cylinder_inside_the_workspace(document):
    points = np.array(
        [tuple(each.Vector) for each in kinsyn.make_singular_surface(kinsyn.make_rotobot("Equal rods")).Mesh.Points]
    )
    assert np.hypot(*points.T[:2]) == pytest.approx(450, abs=0.5)
    around = points[:, None] + np.random.default_rng(0).normal(0, 2, (200, 3))
    modes = modes_at(ROTOBOT_PRESETS["Equal rods"], around.reshape(-1, 3), np.eye(3)).reshape(len(points), -1)
    assert (modes != "").any(axis=1).mean() > 0.97


def test_on_a_dome_two_pairs_of_rods_reach_one_point_of_the_track(document, tmp_path):
    domes = kinsyn.make_domes(kinsyn.make_rotobot("Long rods"), **_at("Long rods"))
    assert domes.Shown == ["2 and 3", "4 and 5", "6 and 1"]
    for pair, dome in enumerate(domes.Shape.SubShapes):
        points = [tuple(each) for each in dome.tessellate(20)[0]]
        x, y, z = np.moveaxis(joints_at(ROTOBOT_PRESETS["Long rods"], points, FIGURES["Long rods"].rotation), -1, 0)
        cosines = np.clip((x * x + y * y + z * z + 500**2 - 650**2) / (1000 * np.hypot(x, y)), -1, 1)
        sliders = np.exp(1j * (np.arctan2(y, x) + np.multiply.outer([1, -1], np.arccos(cosines))))
        assert np.abs(sliders[:, None, :, pair] - sliders[:, :, (pair + 1) % 3]).min(axis=(0, 1)).max() < 1e-5
        assert z.min() > -1e-6
    kinsyn.export(domes, tmp_path / "domes.step")
    with pytest.raises(kinsyn.NoAnswerError, match="no domes"):
        kinsyn.make_domes(kinsyn.make_rotobot("Hexel"))


def test_a_tilt_map_follows_its_platform_and_exports(document, tmp_path):
    tilt_map = kinsyn.make_tilt_map(platform := kinsyn.make_zero_torsion("3-RPS"))
    before = tilt_map.Tilt.Value
    assert tilt_map.Sideways.Value == pytest.approx(100 * (1 - np.cos(np.radians(before))) / 2)
    kinsyn.edit(platform, ball_swing=20)
    assert tilt_map.Tilt.Value < 20 < before
    kinsyn.export(tilt_map, tmp_path / "map.csv")
    kinsyn.export(tilt_map, tmp_path / "map.png")
    rows = np.array(list(csv.reader((tmp_path / "map.csv").read_text().splitlines()))[1:], dtype=float)
    assert rows[:, 4] == pytest.approx(100 * (1 - np.cos(np.radians(rows[:, 1]))) / 2, abs=1e-5)
    assert (tmp_path / "map.png").stat().st_size > 10_000


def test_design_files_go_round_and_the_saved_ones_load(document, tmp_path):
    samples = json.loads((ROOT / "tests/samples/designs_version_1_platforms.json").read_text())
    assert [each["type"] for each in samples] == ["rotobot", *TYPES]
    for sample in samples:
        (path := tmp_path / "design.json").write_text(json.dumps(sample))
        kinsyn.save(kinsyn.load(path), path)
        assert json.loads(path.read_text()) == sample


def test_the_saved_sample_opens_and_recomputes(tmp_path):
    script = f"""
import FreeCAD, freecad_kinsyn as kinsyn
document = FreeCAD.openDocument({str(ROOT / "tests/samples/document_schema_2_platforms.FCStd")!r})
kinsyn.edit(document.Rotobot, rod_length=520)
kinsyn.edit(document.ZeroTorsion, ball_swing=10, tilt=5)
assert all(obj.State == ["Up-to-date"] for obj in document.Objects)
result = len(document.Domes.Shown), round(document.TiltMap.Tilt.Value)
"""
    install_link(tmp_path)
    assert run_headless(script, tmp_path) == [3, 10]
