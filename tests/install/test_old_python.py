"""On a Python that is too old KinSyn says so, and does nothing else."""

import shutil
import subprocess

import pytest

from elsewhere import pip, run_headless
from machines import ROOT
from window import run_in_window

_ENTRIES = ["Init.py", "InitGui.py", "pip-entry/__init__.py", "pip-entry/init_gui.py"]
_STATE = """
import FreeCAD, sys
result = {"added": [name for name in (*sys.modules, *FreeCAD.getImportType("json")) if "freecad_kinsyn" in name]}
"""
_WINDOW = """
import FreeCADGui
from PySide import QtGui
result["added"] += [name for name in FreeCADGui.listWorkbenches() if "KinSyn" in name]
boxes = FreeCADGui.getMainWindow().findChildren(QtGui.QMessageBox)
result["said"] = "".join(box.text() for box in boxes if box.isVisible())
"""


@pytest.fixture
def old_python(pytestconfig):
    if not (program := pytestconfig.getoption("--old-python")):
        pytest.skip("needs --old-python")
    return lambda *arguments: subprocess.run(
        [program, "-B", *arguments], cwd=ROOT, capture_output=True, text=True, check=False
    )


def test_the_command_line_says_it_in_one_line(old_python):
    ended = old_python("-m", "freecad_kinsyn", "--version")
    (line,) = ended.stderr.splitlines()
    assert (ended.returncode, ended.stdout) == (1, "")
    assert line.startswith("KinSyn needs Python 3.10 or later, but this is Python 3.")


@pytest.mark.parametrize("module", ["freecad_kinsyn", "freecad_kinsyn.features.rus"])
def test_a_macro_or_a_document_gets_it_as_an_import_error(old_python, module):
    last = old_python("-c", f"import {module}").stderr.splitlines()[-1]
    assert last.startswith("ImportError: KinSyn needs Python 3.10 or later")


def test_it_can_read_freecads_entry_points(old_python):
    assert old_python("-c", f"for name in {_ENTRIES}: compile(open(name).read(), name, 'exec')").stderr == ""


@pytest.mark.parametrize("by_pip", [False, True])
def test_freecad_says_it_once_and_adds_nothing(tmp_path, by_pip):
    """Any FreeCAD's Python is too old for a copy that asks for 3.99."""
    unwanted = shutil.ignore_patterns(".*", "build", "tests", "__pycache__", "*.egg-info")
    copy = shutil.copytree(ROOT, tmp_path / ("source" if by_pip else "Mod/KinSyn"), ignore=unwanted)
    package = copy / "freecad_kinsyn/__init__.py"
    package.write_text(package.read_text().replace("(3, 10)", "(3, 99)"))
    if by_pip:
        pip("install", "--user", copy, home=tmp_path)

    assert run_headless(_STATE, tmp_path) == {"added": []}
    printed = (tmp_path / "console").read_text()
    shown = run_in_window(_STATE + _WINDOW, tmp_path, seconds=300)
    assert shown["added"] == []
    assert shown["said"].startswith("KinSyn needs")
    for text in (printed, shown["said"] + (tmp_path / "console").read_text()):
        assert text.count("KinSyn needs Python 3.99 or later") == 1, text
        assert "Traceback" not in text
        assert "KinSyn/Init" not in text  # as in FreeCAD's own report of an addon that raised
