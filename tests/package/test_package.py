import subprocess
import sys
from xml.etree import ElementTree

import freecad_kinsyn as kinsyn
from machines import ROOT

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib


def test_the_addons_metadata_matches_the_package():
    metadata = ElementTree.parse(ROOT / "package.xml").getroot()
    assert metadata.findtext("{*}version") == kinsyn.__version__
    assert (ROOT / metadata.findtext("{*}icon")).is_file()
    assert f"class {metadata.findtext('.//{*}classname')}(" in (ROOT / "freecad_kinsyn/gui/workbench.py").read_text()


def test_the_addon_manager_pip_and_the_package_ask_for_the_same_python():
    least = ElementTree.parse(ROOT / "package.xml").findtext("{*}pythonmin")
    assert tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["requires-python"] == f">={least}"
    assert least == "{}.{}".format(*kinsyn._LEAST_PYTHON)


def test_the_wheel_lists_every_package():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    found = [".".join(path.relative_to(ROOT).parent.parts) for path in ROOT.glob("freecad_kinsyn/**/__init__.py")]
    assert sorted(listed) == sorted([*found, "freecad.kinsyn", "freecad_kinsyn.docs", "freecad_kinsyn.icons"])


def test_kinematics_need_numpy_alone():
    script = """
import sys, freecad_kinsyn as kinsyn, freecad_kinsyn.cli.main
design = kinsyn.read_design("examples/bonev.json")
assert kinsyn.solve_poses(design, design.home).reachable and kinsyn.measure_workspace(design, z_min=100).volume > 0
print(*{"FreeCAD", "scipy", "matplotlib"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).strip() == ""
