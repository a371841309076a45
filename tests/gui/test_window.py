import freecad_kinsyn as kinsyn
from elsewhere import install_link
from machines import ROOT
from window import run_in_window


def run_inside(expression, folder):
    arguments = [str(ROOT / "tests/gui/inside"), "-v", "--capture=sys", "-p", "no:faulthandler", "-k", expression]
    arguments.append("--durations=20")
    install_link(folder)
    status = run_in_window(f"import pytest; result = pytest.main({arguments!r})", folder)
    assert status == 0, (folder / "log").read_text()


def test_the_real_window(document, tmp_path, pytestconfig):
    """Run the tests in ``inside/`` in FreeCAD's window, with a document that was saved without one."""
    kinsyn.make_vertex_spaces(kinsyn.make_rus("Hexa"), legs=[1])
    document.saveAs(str(tmp_path / "headless.FCStd"))
    run_inside(pytestconfig.getoption("--in-window"), tmp_path)


def test_the_first_panel_after_starting_does_not_cover_its_mechanism(tmp_path):
    run_inside("seen_from_above_and_beside_its_panel", tmp_path)
