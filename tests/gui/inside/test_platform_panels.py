import FreeCADGui
import pytest

import freecad_kinsyn as kinsyn
from driving import choose, click, double_click, last_call, press, status, type_into, wait_until, widget
from freecad_kinsyn.core.families.zero_torsion.types import TYPES
from freecad_kinsyn.gui.qt import QtWidgets

pytestmark = pytest.mark.portable


def test_a_rotobot_is_posed_and_ok_makes_what_was_shown(document):
    press("Rotobot")
    assert "Working mode ---" in status()
    type_into("rod_length", "520 mm")
    type_into("offset", "400 mm", 2)
    assert "cannot reach the track" in status()
    type_into("offset", "-20 mm", 2)
    shown = document.Rotobot.SliderAngles
    click("Ok")
    assert (document.Rotobot.SliderAngles, document.UndoCount) == (shown, 1)
    assert "make_rotobot('Hexel', rod_length=520" in last_call()


def test_a_rotobots_workspace_is_coloured_by_mode_and_its_domes_by_sliders(document):
    FreeCADGui.Selection.addSelection(rotobot := kinsyn.make_rotobot("Equal rods"))
    press("Workspace")
    wait_until(lambda: "4 pieces" in status())
    assert "Mode -+-" in widget("details").text()
    click("Ok")
    wait_until(lambda: not FreeCADGui.Control.activeDialog())
    assert document.Workspace.PieceModes == ["---", "--+", "-+-", "+--"]
    assert len(set(document.Workspace.ViewObject.DiffuseColor)) >= 4
    FreeCADGui.Selection.addSelection(rotobot)
    press("Domes")
    choose(widget("sliders", QtWidgets.QComboBox), "4 and 5")
    click("Ok")
    assert document.Domes.Shown == ["4 and 5"]


@pytest.mark.parametrize("kind", TYPES)
def test_each_zero_torsion_type_can_be_chosen_and_tilted(document, kind):
    press("ZeroTorsion")
    choose(widget("type", QtWidgets.QComboBox), kind)
    type_into("roll", "15")
    assert "Sideways" in status()
    shown = document.ZeroTorsion.Inputs
    click("Ok")
    assert (document.ZeroTorsion.Type, document.ZeroTorsion.Inputs, document.UndoCount) == (kind, shown, 1)


def test_the_panel_warns_near_a_constraint_singularity(document):
    double_click(kinsyn.make_zero_torsion("3-RPS", input_range=None, ball_swing=None))
    type_into("pitch", "176")
    assert "Near a constraint singularity" in status()
    click("Cancel")
    assert document.ZeroTorsion.Tilt.Value == 0


def test_a_tilt_map_brings_an_example_and_says_what_limits_it(document):
    press("TiltMap")
    assert "34.67°" in status()
    assert "ball joint" in status()
    click("Ok")
    assert (document.TiltMap.Tilt.Value, document.TiltMap.Proxy.values(document.TiltMap)["height"]) == (
        pytest.approx(34.667, abs=1e-3),
        None,
    )
