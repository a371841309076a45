"""Opening a mechanism's panel on one of its presets."""

import pytest

from driving import choose, click, last_call, settle, widget
from freecad_kinsyn.core.errors import InputError
from freecad_kinsyn.gui.panels.linkages.four_bar import FourBarPanel, OpenChainPanel
from freecad_kinsyn.gui.panels.linkages.linkage import LinkagePanel
from freecad_kinsyn.gui.panels.spatial.legged import LeggedPanel

pytestmark = pytest.mark.portable


@pytest.mark.parametrize(
    ("kind", "preset", "function"),
    [
        (LeggedPanel, "Williams", "make_machine"),
        (FourBarPanel, "Bennett", "make_four_bar"),
        (LinkagePanel, LinkagePanel.PRESETS[1], "make_linkage"),
    ],
)
def test_the_call_names_the_preset(document, kind, preset, function):
    kind.open_on(preset)
    settle()
    assert widget("start").currentText() == preset
    assert document.getObjectsByLabel(preset)
    click("Ok")
    assert last_call() == f"kinsyn.{function}({preset!r})"


def test_a_new_mechanism_is_named_after_its_start_unless_the_user_has_named_it(document):
    FourBarPanel.open_on(FourBarPanel.PRESETS[0])
    choose(widget("start"), "Hoeken")
    (four_bar,) = document.getObjectsByLabel("Hoeken")
    four_bar.Label = "Wiper"
    choose(widget("start"), "Bennett")
    assert four_bar.Label == "Wiper"
    click("Ok")
    assert document.getObjectsByLabel("Wiper")


def test_the_open_chain_has_one_nameless_preset(document):
    OpenChainPanel.open_on("")
    click("Ok")
    assert last_call() == "kinsyn.make_open_chain()"


def test_an_unknown_preset_opens_no_panel(document):
    with pytest.raises(InputError, match="Moog"):
        LeggedPanel.open_on("Mog")
    assert not document.Objects
