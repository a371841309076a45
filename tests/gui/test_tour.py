"""One `tour` of all commands, and what it must have shown."""

import re
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from elsewhere import install_link, run_headless
from kinds import MAKERS, is_same
from machines import ROOT
from window import run_in_window

pytestmark = pytest.mark.portable

TEMPLATE = ROOT / "freecad_kinsyn/gui/translations/KinSyn.ts"

_REPLAY = """
import FreeCAD as App, kinds
exec(open("tour.FCMacro", encoding="utf-8").read(), {"App": App})
result = list(map(kinds.records, App.listDocuments().values()))
"""


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    install_link(folder := tmp_path_factory.mktemp("tour"))
    return folder


@pytest.fixture(scope="module")
def tour(home):
    source = "import pathlib, tour; result = tour.tour(pathlib.Path('tour.FCMacro').absolute())"
    return run_in_window(source, home, screen="1366x768")


def test_the_recorded_macro_makes_the_same_of_every_kind_without_a_window(tour, home):
    assert {words[0] for made in tour["made"] for _, words in made.values()} == set(MAKERS)
    replayed = run_headless(_REPLAY, home)
    assert sorted(map(sorted, replayed)) == sorted(map(sorted, tour["made"]))
    for made in tour["made"]:
        twins = (other for other in replayed if other.keys() == made.keys())
        assert any(all(is_same(made[name], other[name]) for name in made) for other in twins), list(made)


def test_every_title_button_choice_and_tooltip_is_translated(tour):
    assert {name: seen["untranslated"] for name, seen in tour["seen"].items() if seen["untranslated"]} == {}


def test_the_template_is_current_and_has_all_that_the_panels_ask_for(tour):
    assert subprocess.check_output([sys.executable, ROOT / "scripts/extract-strings"]) == TEMPLATE.read_bytes()
    contexts = ElementTree.parse(TEMPLATE).getroot()
    listed = {(context.findtext("name"), each.text) for context in contexts for each in context.iter("source")}
    ours = [(context, text) for context, text in tour["asked"] if context == "KinSyn" and any(map(str.islower, text))]
    assert len(ours) > 150
    assert [each for each in ours if each not in listed] == []


def test_numbers_are_in_inches_with_a_decimal_comma(tour):
    texts = {name: " ".join([seen["results"], *seen["fields"]]) for name, seen in tour["seen"].items()}
    assert [name for name, text in texts.items() if re.search(r"\d\.\d", text)] == []
    assert [name for name, text in texts.items() if re.search(r"\d\smm", text)] == []
    assert "3,03 in" in texts["Rus"]  # a radius of 77 mm
    assert "6,077\N{NO-BREAK SPACE}in³" in texts["Workspace"]  # 99 590 mm³


def test_every_panel_fits_a_laptop(tour):
    """A screen of 1366 by 768 leaves a panel 31 lines. Guillemets widen these a little."""
    sizes = {name: seen["size"] for name, seen in tour["seen"].items()}
    assert {name: size for name, size in sizes.items() if size[0] > 23 or size[1] > 35} == {}
