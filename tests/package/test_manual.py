import re
import runpy
from xml.etree import ElementTree

import pytest

import freecad_kinsyn as kinsyn
from machines import ROOT

PAGES = {path: path.read_text(encoding="utf-8") for path in (ROOT / "README.md", *ROOT.glob("docs/**/*.md"))}
LINKS = [
    (page, (page.parent / target).resolve() if target else page, anchor)
    for page, text in PAGES.items()
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text)
]


def anchors(page):
    titles = re.findall(r"^#+ (.*)", PAGES[page], re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles}


@pytest.mark.parametrize("name", [name for name in kinsyn.__all__ if name.endswith("Error")])
def test_it_has_every_error(name):
    assert f"`{name}" in PAGES[ROOT / "docs/macros.md"]


def test_it_lists_every_example_macro():
    listed = re.findall(r"`(\w+\.FCMacro)`", PAGES[ROOT / "docs/macros.md"])
    assert sorted(listed) == sorted(path.name for path in ROOT.glob("examples/*.FCMacro"))


def test_every_link_leads_somewhere():
    assert [(page.name, target) for page, target, _ in LINKS if not target.exists()] == []
    assert [(page.name, anchor) for page, target, anchor in LINKS if anchor and anchor not in anchors(target)] == []


def test_the_readme_leads_to_every_page():
    assert {target for page, target, _ in LINKS if page.name == "README.md"} >= set(ROOT.glob("docs/**/*.md"))


def test_its_pictures_are_those_that_the_example_macros_make():
    made = {
        ROOT / f"docs/pictures/{name}.png" for name in runpy.run_path(str(ROOT / "scripts/make-pictures"))["PICTURES"]
    }
    assert {target for _, target, _ in LINKS if target.suffix == ".png"} == made == set(ROOT.glob("docs/*/*.png"))


def test_its_diagrams_have_the_labels_that_their_script_draws(tmp_path):
    def labels(path):
        return ["".join(each.itertext()) for each in ElementTree.parse(path).iterfind(".//{*}text")]

    script = runpy.run_path(str(ROOT / "scripts/make-diagrams"))
    shown = {target.stem: target for _, target, _ in LINKS if target.suffix == ".svg"}
    assert shown.keys() == script["DIAGRAMS"].keys()
    for name, draw in script["DIAGRAMS"].items():
        script["save"](draw, tmp_path / "new.svg")
        assert sorted(labels(tmp_path / "new.svg")) == sorted(labels(shown[name])) != []
