import re
import runpy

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
    assert {target for _, target, _ in LINKS if target.suffix == ".png"} == made == set(ROOT.glob("docs/**/*.png"))
