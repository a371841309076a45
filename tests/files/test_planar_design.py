import json
import math

import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.planar.leg import CHAIN_NAMES
from freecad_kinsyn.files.design import write_design
from machines import ROOT
from manipulators import seeded

SAMPLE = ROOT / "tests/samples/design_version_1_planar.json"


def test_the_saved_sample_reads_as_it_always_has():
    design = kinsyn.read_design(SAMPLE)
    assert ([leg.chain for leg in design.legs], design.mode) == (["[R]RR", "R[P]R", "[P]RR"], "-++")
    assert design.home == (0, 0, math.radians(10))
    assert (design.legs[1].offset, design.legs[1].ranges[1], design.legs[2].lengths) == (15, (60, 260), (140,))
    assert (design.legs[0].ranges[0], design.legs[2].base_angle) == (
        tuple(map(math.radians, (-60, 120))),
        math.radians(-120),
    )


@pytest.mark.parametrize("chain", CHAIN_NAMES)
def test_every_chain_is_written_and_read_back(tmp_path, chain):
    design, pose = seeded(7, (chain, None, None), limits=True)
    write_design(design, path := tmp_path / "design.json")
    again = kinsyn.read_design(path)
    assert kinsyn.solve_planar(again, pose).joints == pytest.approx(kinsyn.solve_planar(design, pose).joints, abs=1e-9)
    write_design(again, path)
    assert kinsyn.read_design(path) == again
    assert [bool(each) for leg in again.legs for each in leg.ranges] == [
        bool(e) for leg in design.legs for e in leg.ranges
    ]


@pytest.mark.parametrize(
    ("leg", "change", "message"),
    [
        (1, {"chain": "[R]RX"}, "leg 1: unknown chain"),
        (1, {"chain": 3}, "leg 1: unknown chain"),
        (1, {"chain": "[R][R]R"}, "leg 1: chain: expected one actuated joint"),
        (1, {"lengths": [100]}, "leg 1: lengths: expected 2 numbers"),
        (1, {"lengths": [100, -1]}, "leg 1: lengths: expected a positive length"),
        (1, {"lengths": None}, "leg 1: missing key 'lengths'"),
        (1, {"offset": 3}, "leg 1: offset: applies only to RPR chains"),
        (3, {"lengths": [3]}, "leg 3: lengths: applies only to RRR chains; PRR has 'length'"),
        (3, {"length": "long"}, "leg 3: length: expected a number"),
        (2, {"base": [1, 2, 3]}, "leg 2: base: expected 2 numbers"),
        (2, {"platform": None}, "leg 2: platform: expected 2 numbers"),
        (2, {"branch": 0}, "leg 2: branch: expected 1 or -1"),
        (2, {"ofset": 0}, "did you mean 'offset'"),
        (2, {"ranges": [60, 260]}, "leg 2: ranges: expected an entry for each"),
        (2, {"ranges": [None, [9, 1], None]}, "leg 2: range of joint 2: expected the low end first"),
        (2, {"ranges": [[0, 400], None, None]}, "leg 2: range of joint 1: expected at most 360"),
        (0, {"home": [0, 0]}, "home: expected three numbers"),
        (0, {"tool_point": [0, 0, 0]}, "unknown key 'tool_point'"),
        (0, {"legs": []}, "legs: expected 3, got 0"),
        (0, {"type": "3PPM"}, "did you mean '3-PPM'"),
    ],
)
def test_a_bad_design_names_the_file_and_the_field(tmp_path, leg, change, message):
    content = json.loads(SAMPLE.read_text())
    (content["legs"][leg - 1] if leg else content).update(change)
    (path := tmp_path / "bad.json").write_text(json.dumps(content))
    with pytest.raises(kinsyn.InputError) as raised:
        kinsyn.read_design(path)
    assert str(raised.value).startswith(f"{path}: ")
    assert message in str(raised.value)


def test_a_design_of_the_other_type_is_named():
    with pytest.raises(kinsyn.InputError, match="expected a spatial machine, got a 3-PPM"):
        kinsyn.solve_poses(kinsyn.read_design(SAMPLE), (0, 0, 0))
    with pytest.raises(kinsyn.InputError, match="expected a design of type 3-PPM, got a 6-RUS"):
        kinsyn.find_loci(kinsyn.read_design(ROOT / "examples/bonev.json"))
