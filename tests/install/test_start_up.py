"""What FreeCAD loads as it starts, and what still works in a damaged installation."""

import pytest

from elsewhere import install_link, run_headless
from window import run_in_window

_LOADED = """
import sys
result = sorted(name for name in sys.modules if name.startswith(("freecad_kinsyn", "numpy", "scipy", "matplotlib")))
"""
_DAMAGED = """
import FreeCAD, FreeCADGui, sys
sys.path.insert(0, "broken")
from driving import click, press, settle, widget
FreeCADGui.activateWorkbench("KinSynWorkbench")
press("Motion")
settle(0.5)
result = [widget("plot").problem]
click("Ok")
for command in ("Synthesis", "Loci", "Workspace"):
    press(command)
    click("Ok")
result += [type(obj.Proxy).__name__ for obj in FreeCAD.ActiveDocument.Objects if getattr(obj, "BuiltFrom", "")]
"""


@pytest.mark.parametrize(
    ("run", "more"), [(run_headless, []), (run_in_window, ["gui", "gui.resources", "gui.workbench"])]
)
def test_starting_loads_next_to_nothing(tmp_path, run, more):
    install_link(tmp_path)
    assert run(_LOADED, tmp_path) == ["freecad_kinsyn", *(f"freecad_kinsyn.{name}" for name in (*more, "startup"))]


def test_with_scipy_and_matplotlib_broken_only_the_plots_are_missing(tmp_path):
    install_link(tmp_path)
    (tmp_path / "broken").mkdir()
    for name in ("scipy", "matplotlib"):
        (tmp_path / f"broken/{name}.py").write_text("raise ValueError('numpy.dtype size changed')")
    problem, *made = run_in_window(_DAMAGED, tmp_path, seconds=300)
    assert problem == "Plots need matplotlib, which could not be loaded: numpy.dtype size changed."
    assert {"Motion", "Synthesis", "Loci", "Workspace"} <= set(made)
