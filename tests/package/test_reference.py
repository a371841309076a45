import ast
import runpy

import pytest

from machines import ROOT

SCRIPT = runpy.run_path(str(ROOT / "scripts/make-reference"))
FUNCTIONS = [(module, name) for module, names in SCRIPT["PUBLIC"].items() for name in names if name.islower()]


@pytest.mark.parametrize(("module", "name"), FUNCTIONS)
def test_a_public_function_explains_each_parameter_and_its_result(module, name):
    node, _, sections = SCRIPT["function"](module, name)
    explained = [each.lstrip("*") for entry in sections["Parameters"] if entry.text for each in entry.names.split(", ")]
    assert sorted(explained) == sorted(each.arg for each in ast.walk(node.args) if isinstance(each, ast.arg))
    assert ("Returns" in sections) == (ast.unparse(node.returns) != "None")


def test_the_reference_is_that_of_the_docstrings():
    page = (ROOT / "docs/reference.md").read_text(encoding="utf-8")
    assert page == SCRIPT["page"](), "run scripts/make-reference > docs/reference.md"
    assert [name for _, name in FUNCTIONS if f"### {name}\n" not in page] == []
