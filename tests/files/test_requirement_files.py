import json
import math

import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.analysis.sizing import Goal
from freecad_kinsyn.files.requirement import read_sizing, write_requirement
from machines import ROOT
from requirements import box, cylinder

SAMPLE = ROOT / "tests/samples/requirement_version_1.json"


def test_the_sample_of_version_1_reads_whole():
    sizing = read_sizing(SAMPLE)
    assert sizing.requirement == kinsyn.read_requirement(SAMPLE)
    assert sizing.requirement.region == cylinder(40, 20, (0, 0, 5)).region
    assert sizing.requirement.orientations.torsion == (math.radians(-5), math.radians(10))
    assert (sizing.requirement.clearance, sizing.goal, sizing.vary["stroke"]) == (2, Goal.SIZE, (40, 120))
    design = sizing.design({"stroke": 50})
    assert (design.link_diameters.rod, design.legs[0].platform_rod_end.swing) == (10, math.radians(40))


@pytest.mark.parametrize(
    "requirement",
    [box(1, 2, 0), box(1, 2, 3, clearance=4, roll=(-1, 2), yaw=(0, 30)), cylinder(5, 6, (1, 2, 3), tilt=7.3)],
)
def test_a_written_requirement_reads_back_equal(requirement, tmp_path):
    write_requirement(requirement, path := tmp_path / "job.json")
    assert kinsyn.read_requirement(path) == requirement


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"format": "kinsyn-design"}, "format: expected 'kinsyn-requirement'"),
        ({"version": 2}, "version: 2 is newer"),
        ({"region": {"shape": "ball"}}, "region: unknown shape 'ball'"),
        ({"region": {"shape": "box", "size": [1, 2]}}, "region: size: expected three numbers"),
        ({"region": {"shape": "box", "size": [1, -2, 3]}}, "region: size: expected 0 mm or more"),
        ({"region": {"shape": "box", "diameter": 3}}, "region: unknown key 'diameter'"),
        ({"region": {"shape": "cylinder", "diameter": "3", "height": 1}}, "region: diameter: expected a number"),
        ({"orientations": {"tilt": 200}}, "orientations: tilt: expected 0 to 180 degrees"),
        ({"orientations": {"roll": 10}}, "orientations: roll: expected 2 numbers"),
        ({"orientations": {"tilt": 5, "yaw": [-1, 1]}}, "got some of both"),
        ({"clearance": -1}, "clearance: expected 0 mm or more"),
        ({"clearence": 1}, "did you mean 'clearance'"),
        ({"sizing": None}, "missing key 'sizing'"),
        ({"sizing": {"start": "Hexa"}}, "sizing: missing key 'vary'"),
        (
            {"sizing": {"start": "Hexa", "set": {"rod_length": "long"}, "vary": {}}},
            "set: rod_length: expected a number",
        ),
        ({"sizing": {"start": "Hexa", "set": {"horns": "Up"}, "vary": {}}}, "set: unknown horns"),
        ({"sizing": {"start": "Hexa", "set": {"hanging": "no"}, "vary": {}}}, "set: hanging: expected true or false"),
    ],
)
def test_a_bad_file_is_refused_with_its_key(changes, words, tmp_path):
    (path := tmp_path / "job.json").write_text(json.dumps(json.loads(SAMPLE.read_text()) | changes))
    with pytest.raises(kinsyn.InputError, match=f"job.json: .*{words}"):
        read_sizing(path)
