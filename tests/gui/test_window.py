import freecad_kinsyn as kinsyn
from machines import ROOT
from window import run_in_window


def test_the_real_window(document, tmp_path):
    """Run the tests in ``inside/`` in FreeCAD's window, with a document that was saved without one."""
    kinsyn.make_vertex_spaces(kinsyn.make_rus("Hexa"), legs=[1])
    document.saveAs(str(tmp_path / "headless.FCStd"))
    arguments = [str(ROOT / "tests/gui/inside"), "-v", "--capture=sys", "-p", "no:faulthandler"]
    passed, report = run_in_window(f"import pytest; assert pytest.main({arguments!r}) == 0", tmp_path)
    assert passed, report
