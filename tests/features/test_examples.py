"""The example macros, and the Python blocks of the manual."""

import math
import re
import runpy
import tempfile
from types import SimpleNamespace

import numpy as np
import Part
import pytest

import freecad_kinsyn as kinsyn
from machines import ROOT
from native_assembly import with_assembly

PAGES = [path for path in (ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))) if b"```python" in path.read_bytes()]

pytestmark = pytest.mark.sweep


@pytest.fixture
def macro(request, document, tmp_path, monkeypatch):
    """Run the macro that the test is named after, and give its variables."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    name = request.node.name.removeprefix("test_").title().replace("_", "")
    return SimpleNamespace(**runpy.run_path(str(ROOT / f"examples/KinSyn_{name}.FCMacro")))


def test_every_macro_has_a_test():
    macros = {path.stem.removeprefix("KinSyn_").lower() for path in ROOT.glob("examples/*.FCMacro")}
    assert macros <= {name.removeprefix("test_").replace("_", "") for name in globals()}


def test_workspace(macro):
    assert macro.platform.Collisions == []
    solids = Part.read(str(macro.path)).Solids
    assert len(solids) == 21
    measured = kinsyn.measure_workspace(macro.design, (0, 10, 0), around_home=True).volume
    assert pytest.approx(measured, rel=3e-4) in [solid.Volume for solid in solids]


def test_requirement(macro):
    assert (macro.job.Verdict, macro.job.Scale < 1.05) == ("met", True)
    assert len(solids := Part.read(str(macro.path)).Solids) == 15
    assert pytest.approx(macro.workspace.Volume.Value) in [solid.Volume for solid in solids]


def test_wiper(macro):
    assert (macro.loads.Verdict, macro.loads.LeftOut, round(macro.diameter, 1)) == ("within ratings", [], 4.2)


def test_rotobot(macro):
    by_mode = kinsyn.measure_rotobot(kinsyn.design_of(macro.rotobot))
    volumes = sorted(solid.Volume for solid in Part.read(str(macro.path)).Solids)
    assert volumes == pytest.approx(sorted(by_mode.values())[-4:], rel=1e-3)


def test_linkage(macro):
    assert macro.path.read_text().startswith("time (s),input (deg),")
    assert macro.leg.JointPositions[macro.leg.JointNames.index("A")].Length == pytest.approx(14)
    found = kinsyn.find_linkage_loci(kinsyn.define_linkage("Five-bar"), ranges=[(-40, 100), (-100, 40)])
    assert macro.loci.Area.Value == pytest.approx(found.modes[found.drawn_mode].workspace.area)


def test_compare(macro):
    assert macro.path.read_text().startswith("figure,unit,Camera rig,Struts,Upright rails,")
    measured = kinsyn.measure_workspace(kinsyn.design_of(macro.struts), z_min=0).volume
    assert macro.comparison.Volumes[1] == pytest.approx(measured)


def test_zero_torsion(macro):
    sideways = macro.platform.PlatformRadius.Value * (1 - math.cos(math.radians(20))) / 2
    assert macro.platform.Sideways.Value == pytest.approx(sideways)
    assert len(macro.path.read_text().splitlines()) > 180


def test_loci(macro):
    assert 0.5 * macro.whole < macro.free.Area.Value < 0.99 * macro.whole
    assert "POLYLINE" in macro.path.read_text()


def test_four_bar(macro):
    stretched, folded = (math.acos((120**2 + reach**2 - 80**2) / (240 * reach)) for reach in (150, 70))
    lead = abs(stretched - folded)
    assert macro.motion.TimeRatio == pytest.approx((math.pi + lead) / (math.pi - lead))
    assert len(macro.curves.Shape.Wires) == 3
    assert len(macro.path.read_text().splitlines()) > macro.motion.Steps


def test_synthesis(macro):
    for dyad in kinsyn.synthesize(macro.poses).candidates[0].dyads:
        fixed, moving = complex(*dyad.fixed[:2]), complex(*dyad.moving[:2])
        pins = [complex(x, y) + moving * np.exp(1j * np.radians(angle)) for x, y, angle in macro.poses]
        assert np.abs(np.subtract(pins, fixed)) == pytest.approx(dyad.length)
    assert Part.read(str(macro.path)).isValid()


def test_plates(macro):
    assert macro.document.TopPlate.Shape.Volume == pytest.approx(8 * math.pi * (100**2 - 6 * 4**2))


def test_own_plates(macro):
    assert macro.top.Placement.Rotation.getYawPitchRoll() == pytest.approx((0, 0, 10))
    assert kinsyn.edit(macro.hexapod, roll=0).MotorPositions == pytest.approx([174.43] * 6, abs=0.005)


def test_cabinet(macro):
    for lid in (macro.lid, macro.half_open, macro.wide_open):
        assert Part.getShape(lid).common(macro.cabinet.Shape).Volume == pytest.approx(0, abs=1e-6)
    assert macro.lid.Shape.distToShape(macro.cabinet.Shape)[0] == 0


def test_hinge(macro):
    assert macro.lid.Shape.distToShape(macro.cabinet.Shape)[0] > 1
    assert (macro.hinge.Label, "CUT_HOLES" in macro.path.read_text()) == ("Hinge", True)


def test_manipulator(macro):
    design = kinsyn.design_of(kinsyn.make_part(macro.task))
    assert kinsyn.solve_planar(design, [pose[1:] for pose in macro.poses[1:]]).reachable.all()
    assert macro.task.Contained
    assert macro.path.read_text()


@with_assembly
def test_assembly(macro):
    bar, pin = kinsyn.design_of(macro.linkage), np.exp(1j * math.radians(120))
    reach = math.sqrt(bar.coupler**2 - (bar.crank * pin.imag - bar.offset) ** 2)
    assert macro.slider.Placement.Base.x == pytest.approx(bar.crank * pin.real + reach, abs=1e-4)


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.stem)
def test_a_page_runs_and_writes_its_files(document, tmp_path, monkeypatch, page):
    monkeypatch.chdir(tmp_path)
    blocks = [text.partition("```")[0] for text in page.read_text(encoding="utf-8").split("```python")[1:]]
    exec(code := "\n".join(blocks), {})
    written = {path.name: Part.read(str(path)).isValid() for path in tmp_path.glob("*.step")}
    assert written == dict.fromkeys(re.findall(r"\w+\.step", code), True)
