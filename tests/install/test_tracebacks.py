"""The tests that run FreeCAD's own programs notice an error that FreeCAD only prints."""

import pytest

from elsewhere import install_link, run_headless

_FAULTY_PROXY = """
import FreeCAD
class Faulty:
    def onChanged(self, obj, name):
        raise KeyError("only printed")
obj = FreeCAD.newDocument().addObject("App::FeaturePython")
obj.Proxy = Faulty()
obj.Label = "Changed"
"""

_OUT_OF_REACH = """
import freecad_kinsyn as kinsyn
four_bar = kinsyn.make_four_bar()
four_bar.Coupler = 900
four_bar.Document.recompute()
result = four_bar.isValid()
"""


def test_a_printed_traceback_fails(tmp_path):
    with pytest.raises(AssertionError, match="only printed"):
        run_headless(_FAULTY_PROXY, tmp_path)


def test_an_object_that_is_marked_as_failed_does_not(tmp_path):
    install_link(tmp_path)
    assert run_headless(_OUT_OF_REACH, tmp_path) is False
