"""Each way to install, from a copy of the checkout that is then taken away."""

import json
import shutil
import subprocess
import sys

import FreeCAD
import Part
import pytest

import freecad_kinsyn as kinsyn
from elsewhere import pip, profile, run_headless
from machines import ROOT
from window import run_in_window

_REOPEN = """
import FreeCAD
from kinds import kind_of
document = FreeCAD.openDocument("saved.FCStd")
document.FourBar.InputAngle = 100
document.recompute()
result = {"kind": kind_of(document.FourBar), "output": document.FourBar.OutputValue}
"""
_PRESS = """
import FreeCADGui, freecad_kinsyn
from driving import click, pick_file, press
from freecad_kinsyn.gui.qt import QtGui, QtWidgets
from freecad_kinsyn.gui.resources import gallery_path
result["view"] = type(document.FourBar.ViewObject.Proxy).__name__
result["icon"] = not QtGui.QPixmap(document.FourBar.ViewObject.Proxy.getIcon()).isNull()
result["from"] = freecad_kinsyn.__file__
FreeCADGui.activateWorkbench("KinSynWorkbench")
press("Manual")
manual = FreeCADGui.getMainWindow().findChild(QtWidgets.QDialog, "KinSynManual")
result["manual"] = manual.findChild(QtWidgets.QTextBrowser).document().begin().text()
result["gallery"] = not QtGui.QPixmap(gallery_path("cranks")).isNull()
manual.close()
document = FreeCAD.newDocument()
press("Workspace")
click("Ok")
FreeCADGui.Selection.addSelection(document.Workspace)
pick_file(__import__("os").path.abspath("window.step"))
press("ExportStep")
result["volume"] = document.Workspace.Volume.Value
"""


def by_copy(source, home):
    shutil.copytree(source, home / "Mod/KinSyn")


def by_wheel(source, home):
    pip("wheel", source, "-w", home, home=home)
    pip("install", "--user", *home.glob("*.whl"), home=home)


def by_git(source, home):
    git = ["git", "-C", source, "-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "All"]):
        subprocess.run([*git, *arguments], check=True)
    pip("install", "--user", f"git+{source.as_uri()}", home=home)


@pytest.mark.sweep
@pytest.mark.parametrize("install", [by_copy, by_wheel, by_git])
def test_freecad_finds_it_reopens_documents_live_and_does_the_main_job(document, tmp_path, install):
    unwanted = shutil.ignore_patterns(".*", "build", "__pycache__", "*.egg-info")
    source = shutil.copytree(ROOT, tmp_path / "source", ignore=unwanted)
    (home := tmp_path / "Zoë's home").mkdir()
    install(source, home)
    shutil.rmtree(source)
    bar = kinsyn.make_four_bar()
    document.saveAs(str(home / "saved.FCStd"))
    live = {"kind": "FourBar", "output": pytest.approx(kinsyn.edit(bar, input_angle=100).OutputValue)}

    assert run_headless(_REOPEN, home) == live
    found = run_in_window(_REOPEN + _PRESS, home, seconds=300)
    assert found.pop("from").startswith(str(home))
    volume = pytest.approx(Part.read(str(home / "window.step")).Volume, rel=1e-3)
    resources = {"icon": True, "gallery": True, "manual": "Workbench"}
    assert found == live | resources | {"view": "ViewProviderFourBar", "volume": volume}

    program = [sys.executable, "-m", "freecad_kinsyn"] if install is by_copy else [home / ".local/bin/freecad-kinsyn"]
    arguments = ["workspace", ROOT / "examples/bonev.json", "--method=traced", "--json", "-o", home / "shell.step"]
    folder = home / "Mod/KinSyn" if install is by_copy else home
    answer = json.loads(subprocess.check_output([*program, *arguments], env=profile(home), cwd=folder))
    assert Part.read(str(home / "shell.step")).Volume == pytest.approx(answer["volume"], rel=1e-3)


def test_freecads_parser_accepts_the_metadata():
    metadata = FreeCAD.Metadata(str(ROOT / "package.xml"))
    (workbench,) = metadata.Content["workbench"]
    assert (metadata.Name, metadata.Version, workbench.Classname) == ("KinSyn", kinsyn.__version__, "KinSynWorkbench")
    assert metadata.supportsCurrentFreeCAD()
    assert (ROOT / metadata.Icon).is_file()
    assert [each["package"] for each in workbench.Depend] == ["numpy", "scipy", "matplotlib", "openpyxl"]
