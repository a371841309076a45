"""Design files of planar linkages, and the verbs that are given one."""

import json

import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.cli.main import main
from freecad_kinsyn.core.families.linkage.presets import LINKAGE_PRESETS
from linkages import four_bar
from machines import ROOT

HEADER = {"format": "kinsyn-design", "version": 1, "type": "planar-linkage"}
BAR = four_bar(4, 1, 3, 3, 60)
SAMPLE = ROOT / "tests/samples/design_version_1_planar_linkage.json"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "linkage.json"


@pytest.mark.parametrize("design", [*LINKAGE_PRESETS.values(), kinsyn.read_design(SAMPLE)], ids=lambda each: each.name)
def test_a_design_reads_back_equal(design, path):
    kinsyn.save_linkage(design, path)
    assert kinsyn.read_design(path) == design


def test_the_saved_sample_keeps_every_key(path):
    kinsyn.save_linkage(design := kinsyn.read_design(SAMPLE), path)
    assert json.loads(path.read_bytes()) == json.loads(SAMPLE.read_bytes())
    assert kinsyn.sweep_linkage(design, [600, 10, 50]).links["arm"].value == pytest.approx(
        kinsyn.sweep_linkage(design, [600, 0, 0]).links["boom"].value + 10
    )


def test_a_preset_with_other_dimensions_loses_the_note_of_their_source():
    design = kinsyn.define_linkage("jansen leg", through_folds=True)
    assert "Jansen" in design.note
    assert kinsyn.define_linkage("Jansen leg", joints=design.joints | {"F": (-40, -90)}).note == ""


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"joints": None}, "missing key 'joints'"),
        ({"joints": [[0, 0]]}, "joints: expected names and their values in braces"),
        ({"joints": BAR["joints"] | {"A": [1, 2, 3]}}, "joint 'A': expected 2 numbers"),
        ({"joints": BAR["joints"] | {"A": [1, "2"]}}, "joint 'A': expected a number"),
        ({"joints": BAR["joints"] | {"X": [1, 2]}}, "joint 'X' is a point of no link"),
        ({"joints": BAR["joints"] | {" ": [1, 2]}}, "joints: a name is empty"),
        ({"joints": dict.fromkeys("OABQ", (1, 1))}, "joints: expected some that are 0.001 mm or more apart"),
        ({"links": {"frame": list("OABQ")}}, "links: expected one named 'ground'"),
        ({"links": BAR["links"] | {"crank": "OA"}}, "link 'crank': expected a list"),
        ({"links": BAR["links"] | {"crank": ["O", "a"]}}, "link 'crank': unknown joint 'a'; did you mean 'A'"),
        ({"links": BAR["links"] | {"crank": ["O", ["A"]]}}, "link 'crank': unknown joint"),
        ({"links": BAR["links"] | {"crank": ["O", "O"]}}, "link 'crank': joint 'O' is given twice"),
        ({"inputs": []}, "inputs: expected at least one"),
        ({"inputs": ["crank"]}, "input 1: expected an object in braces"),
        ({"inputs": [{}]}, "input 1: missing key 'cylinder' or 'joint' or 'link'"),
        ({"inputs": [{"link": "crnak"}]}, "input 1: unknown link 'crnak'; did you mean 'crank'"),
        ({"inputs": [{"link": "ground"}]}, "input 1: link 'ground' cannot turn relative to itself"),
        ({"inputs": [{"joint": "B"}]}, "input 1: joint 'B' has no slot along link 'ground'"),
        ({"inputs": [{"cylinder": ["O"]}]}, "input 1: cylinder: expected two joints"),
        ({"inputs": [{"cylinder": ["O", "Q"]}]}, "both of its joints are points of link 'ground'"),
        ({"slots": [{"joint": "B", "link": "ground"}]}, "slot 1: missing key 'direction'"),
        ({"slots": [{"joint": "B", "link": "ground", "direction": [0, 0]}]}, "slot 1: direction: .* zero vector"),
        ({"slots": [{"joint": "B", "link": "output", "direction": [0, 1]}]}, "so it cannot slide in it"),
        ({"slots": [{"joint": "B", "link": "ground", "direction": [0, 1]}] * 2}, "two slots in link 'ground'"),
        (
            {"slots": [{"joint": "B", "link": "ground", "direction": [0, 1], "block": "crank"}]},
            "block: joint 'B' is not",
        ),
        ({"tracers": ["Z"]}, "tracers: unknown joint 'Z'"),
        ({"through_folds": 1}, "through_folds: expected true or false"),
        ({"masses": {"crank": {"mass": -1, "centre": [0, 0]}}}, "mass of 'crank': mass: expected 0 or more"),
        ({"masses": {"rod": {"mass": 1, "centre": [0, 0]}}}, "masses: unknown link 'rod'"),
        ({"gravity": [0, 0, -9810]}, "gravity: expected 2 numbers"),
        ({"loads": [{"link": "crank", "force": [1, 0]}]}, "load 1: missing key 'at'"),
        ({"loads": [{"link": "rod", "torque": 1}]}, "loads: unknown link 'rod'"),
        ({"slot": []}, "unknown key 'slot'; did you mean 'slots'"),
    ],
)
def test_a_bad_file_is_refused_with_the_key(change, message, path):
    path.write_text(json.dumps(HEADER | BAR | change))
    with pytest.raises(kinsyn.InputError, match=rf"linkage\.json: .*{message}"):
        kinsyn.read_design(path)


def test_forward_gives_the_joints_and_the_links(path, capsys):
    kinsyn.save_linkage(LINKAGE_PRESETS["Five-bar"], path)
    assert main(["forward", str(path), "--inputs=30,-30", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["joints"]["P"] == pytest.approx([19, 132.62178], abs=1e-5)
    assert result["links"]["right"] == pytest.approx(-30)
    assert main(["forward", str(path), "--inputs=30,-30"]) == 0
    assert "19.000000    132.621778  P" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["forward", "--inputs=-150"], 1, "does not reach -150° from its drawn position: it locks at -102.6356°"),
        (["forward", "--inputs=1,2"], 2, "--inputs: expected as many numbers as the linkage has inputs, 1, got 2"),
        (["report"], 2, "expected a four-bar, got a planar-linkage"),
        (["loci"], 2, "got a planar-linkage"),
        (["check", str(ROOT / "examples/camera_job.json")], 2, "got a planar-linkage"),
    ],
)
def test_verbs_say_why_they_have_no_answer(words, status, message, path, capsys):
    kinsyn.save_linkage(LINKAGE_PRESETS["Peaucellier"], path)
    assert main([words[0], str(path), *words[1:]]) == status
    assert message in capsys.readouterr().err
