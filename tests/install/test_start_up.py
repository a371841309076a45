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
_NEEDS_SCIPY = """
import sys
from concurrent.futures import ThreadPoolExecutor
sys.path.insert(0, "broken")
import freecad_kinsyn as kinsyn
hexapod, result = kinsyn.make_machine("Bench positioner"), []
job, path = kinsyn.make_requirement(hexapod, size=(1, 1, 1)), kinsyn.make_trajectory(hexapod)
for call in (
    lambda: kinsyn.size_machine(job, {"stroke": (40, 100)}, executor=ThreadPoolExecutor(1)),
    lambda: kinsyn.make_envelope(job),
    lambda: kinsyn.make_loads(path),
):
    try:
        call()
    except kinsyn.KinSynError as error:
        result.append(str(error))
"""


@pytest.mark.parametrize(
    ("run", "more"), [(run_headless, []), (run_in_window, ["gui", "gui.resources", "gui.workbench"])]
)
def test_starting_loads_next_to_nothing(tmp_path, run, more):
    install_link(tmp_path)
    assert run(_LOADED, tmp_path) == ["freecad_kinsyn", *(f"freecad_kinsyn.{name}" for name in (*more, "startup"))]


@pytest.fixture
def damaged(tmp_path):
    install_link(tmp_path)
    (tmp_path / "broken").mkdir()
    for name in ("scipy", "matplotlib"):
        (tmp_path / f"broken/{name}.py").write_text("raise ValueError('numpy.dtype size changed')")
    return tmp_path


def test_what_needs_a_broken_scipy_says_so(damaged):
    assert run_headless(_NEEDS_SCIPY, damaged) == [
        f"{what} needs scipy, which could not be loaded: numpy.dtype size changed"
        for what in ("sizing", "an envelope", "a motion from a table")
    ]


def test_with_scipy_and_matplotlib_broken_the_window_works_without_plots(damaged):
    problem, *made = run_in_window(_DAMAGED, damaged, seconds=300)
    assert problem == "Plots need matplotlib, which could not be loaded: numpy.dtype size changed."
    assert {"Motion", "Synthesis", "Loci", "Workspace"} <= set(made)
