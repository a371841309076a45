"""What every kind of object must live through."""

import FreeCAD
import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.features.base.feature import Feature
from kinds import MAKERS, change, is_same, kind_of, measure, record, source_of

MECHANISMS = [
    "Rus",
    "Ups",
    "Pus",
    "RotaryDelta",
    "LinearDelta",
    "Rotobot",
    "ZeroTorsion",
    "Planar",
    "FourBar",
    "OpenChain",
    "FiveSs",
]
SOLVERS = ["Synthesis", "PathSynthesis", "FunctionGenerator", "MotionSynthesis"]


def family(kind):
    return {kind}.union(*map(family, kind.__subclasses__()))


def test_no_kind_is_left_out():
    assert kinsyn.make_rus  # which imports them all
    assert {kind.__name__ for kind in family(Feature) if hasattr(kind, "NAME")} == set(MAKERS)


def step(document, action):
    document.openTransaction("Step")
    result = action()
    document.recompute()
    document.commitTransaction()
    return result


@pytest.fixture(params=MAKERS)
def obj(document, request):
    made = step(document, MAKERS[request.param])
    assert kind_of(made) == request.param
    assert measure(made)
    return made


@pytest.mark.sweep
def test_undo_and_redo_restore_it_whole(document, obj):
    name, before = obj.Name, record(obj)
    step(document, lambda: change(obj))
    after = record(obj)
    assert not is_same(after, before)
    document.undo()
    assert is_same(record(obj), before)
    document.undo()
    assert document.Objects == []
    for expected in (before, after):
        document.redo()
        assert is_same(record(document.getObject(name)), expected)
    document.getObject(name).touch()
    document.recompute()
    assert is_same(record(document.getObject(name)), after)


@pytest.mark.sweep
def test_a_copy_is_the_same_and_lives_its_own_life(document, obj):
    before = record(obj)
    for home in (FreeCAD.newDocument(), document):
        copy = home.copyObject(obj, True)
        home.recompute()
        assert is_same(record(copy), before)
    change(copy)
    document.recompute()
    assert not is_same(record(copy), before)
    assert "Invalid" not in copy.State
    assert is_same(record(obj), before)


@pytest.mark.sweep
@pytest.mark.parametrize("kind", MECHANISMS)
def test_a_mechanism_that_is_copied_without_its_links_gets_its_own(document, kind):
    before = record(mechanism := MAKERS[kind]())
    copy = document.copyObject(mechanism, False)
    kinsyn.edit(copy, label="Copy")
    assert is_same(record(copy), before)
    change(copy)
    document.recompute()
    assert not is_same(record(copy), before)
    assert is_same(record(mechanism), before)


@pytest.mark.sweep
@pytest.mark.parametrize(
    "obj", [kind for kind in MAKERS if kind not in (*MECHANISMS, *SOLVERS, "Linkage")], indirect=True
)
def test_without_its_mechanism_it_says_so_until_that_is_back(document, obj):
    before = record(obj)
    step(document, lambda: document.removeObject(source_of(obj).Name))
    assert not measure(obj)
    follower = getattr(obj, "Loci", getattr(obj, "Motion", obj))  # FreeCAD skips what follows a failed object
    assert "Invalid" in follower.State
    assert "has lost the mechanism that it follows" in follower.getStatusString()
    document.undo()
    document.recompute()
    assert is_same(record(obj), before)
