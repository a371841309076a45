"""Documents that released versions saved: their results stand, and today's code makes the same ones."""

import ast
from dataclasses import dataclass

import FreeCAD
import numpy as np
import pytest

import freecad_kinsyn.api.macro  # noqa: F401  (a proxy is restored only from a module that is loaded)
from freecad_kinsyn.features.base.digests import digest, matches
from kinds import kind_of, measure
from machines import ROOT

SAMPLES = sorted(ROOT.glob("tests/samples/*.FCStd"))
TOLERANCES = {
    "OrientationWorkspace": 0.02,  # a mesh
    "SingularSurface": 0.01,  # a lattice, whose place follows rounding
    "Domes": 0.02,  # OpenCASCADE mismeasures the single face that a dome once was
    "Workspace": 3e-4,  # that of its check
}
each_sample = pytest.mark.parametrize("path", SAMPLES, ids=[path.stem for path in SAMPLES])


def recompute_all(document):
    for obj in document.Objects:
        obj.touch()
    document.recompute()


@each_sample
def test_only_what_has_been_corrected_is_built_again(document, path):
    opened = FreeCAD.openDocument(str(path))
    ours = [obj for obj in opened.Objects if hasattr(obj, "BuiltFrom") and not hasattr(obj, "Sources")]
    saved = {obj.Name: obj.BuiltFrom for obj in ours}
    recompute_all(opened)
    corrected = {obj.Name for obj in ours if getattr(obj, "Loci", obj).Proxy.REVISION and ":" not in saved[obj.Name]}
    assert {obj.Name for obj in ours if obj.BuiltFrom != saved[obj.Name]} == corrected


def results(obj):
    """Return an object's values, and a size that does not depend on where its seams are."""
    values = {key: value for key, value in obj.Proxy.values(obj).items() if key != "face_limits"}
    if hasattr(obj, "Group") or hasattr(obj, "Mesh"):
        return values | {"size": tuple(measure(obj))}
    if hasattr(obj, "Sources") or obj.Shape.isNull():  # a synthesis is drawn afresh at every recompute
        return values
    return values | {"size": obj.Shape.Volume if obj.Shape.Solids else obj.Shape.Area or obj.Shape.Length}


def agree(one, other, tolerance):
    is_numeric = np.asarray(one).dtype.kind == "f" and np.shape(one) == np.shape(other)
    return np.allclose(one, other, tolerance, 1e-5) if is_numeric else one == other


@pytest.mark.portable
@each_sample
def test_a_forced_rebuild_gives_what_was_saved(document, path):
    ours = [obj for obj in FreeCAD.openDocument(str(path)).Objects if hasattr(obj, "BuiltFrom")]
    saved = list(map(results, ours))
    for obj in ours:
        obj.BuiltFrom = ""
    recompute_all(ours[0].Document)
    differences = []
    for obj, before in zip(ours, saved, strict=True):
        tolerance = TOLERANCES.get(kind_of(obj), 1e-5)
        after = results(obj)
        differences += [(obj.Name, key) for key in before if not agree(after[key], before[key], tolerance)]
    not_in_schema_1 = ("motors", "motor_torques", "conditioning", "bounded_by") * (path.stem == "document_schema_1")
    assert [(name, key) for name, key in differences if key not in not_in_schema_1] == []


@pytest.mark.parametrize("name", (ROOT / "tests/samples/stored_classes.txt").read_text().split())
def test_each_class_that_documents_store_is_where_it_was(name):
    *module, kind = name.split(".")
    tree = ast.parse(ROOT.joinpath(*module).with_suffix(".py").read_text(encoding="utf-8"))
    assert kind in [node.name for node in tree.body if isinstance(node, ast.ClassDef)]


def test_a_digest_goes_by_names_and_leaves_out_defaults():
    @dataclass
    class Before:
        length: float
        width: float

    @dataclass
    class After:
        width: float
        length: float
        depth: float = 2.0

    saved = digest({"box": Before(1.0, 3.0), "count": 4})
    assert matches(saved, {"count": 4, "option": None, "box": After(3.0, 1.0 + 1e-12)})
    assert not matches(saved, {"count": 4, "box": After(1.0, 3.0)})
    assert not matches(saved, {"count": 4, "box": After(3.0, 1.0, 2.5)})
    assert not matches(saved, {"box": Before(1.0, 3.0), "count": 4}, revision=1)
