import freecad_kinsyn as kinsyn
from elsewhere import install_link
from machines import ROOT
from window import run_in_window


def test_the_real_window(document, tmp_path, pytestconfig):
    """Run the tests in ``inside/`` in FreeCAD's window, with a document that was saved without one."""
    kinsyn.make_vertex_spaces(kinsyn.make_rus("Hexa"), legs=[1])
    document.saveAs(str(tmp_path / "headless.FCStd"))
    arguments = [str(ROOT / "tests/gui/inside"), "-v", "--capture=sys", "-p", "no:faulthandler"]
    arguments += ["-k", pytestconfig.getoption("--in-window")]
    install_link(tmp_path)
    status = run_in_window(f"import pytest; result = pytest.main({arguments!r})", tmp_path)
    assert status == 0, (tmp_path / "log").read_text()
