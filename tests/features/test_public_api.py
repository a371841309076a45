"""What programs may rely on. A line of the sample may gain an optional argument, and must otherwise stay."""

import inspect

import freecad_kinsyn as kinsyn
from machines import ROOT


def declaration(name):
    if inspect.isclass(value := getattr(kinsyn, name)):
        return f"class {name}({', '.join(base.__name__ for base in value.__bases__)})"
    parameters = inspect.signature(value).parameters.values()
    return f"{name}{inspect.Signature([each.replace(annotation=each.empty) for each in parameters])}"


def test_names_arguments_defaults_and_errors_are_as_promised():
    promised = (ROOT / "tests/samples/public_api.txt").read_text().splitlines()
    assert sorted(map(declaration, kinsyn.__all__)) == sorted(promised)
