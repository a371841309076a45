"""The design files of the hexapods and deltas: every key is read, kept and checked."""

import json
import math

import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.model.limits import RodEnd
from freecad_kinsyn.files.design import write_design
from machines import ROOT

SAMPLES = {
    each["type"]: each for each in json.loads((ROOT / "tests/samples/designs_version_1_machines.json").read_text())
}


def read(tmp_path, members):
    (path := tmp_path / "design.json").write_text(json.dumps(members))
    return kinsyn.read_design(path)


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_saved_sample_is_written_back_with_every_key(tmp_path, kind):
    write_design(design := read(tmp_path, SAMPLES[kind]), path := tmp_path / "again.json")
    assert json.loads(path.read_text()) == SAMPLES[kind]
    keys = {key: value for key, value in SAMPLES[kind].items() if key not in ("format", "version", "type")}
    assert kinsyn.define_platform(kind, **keys) == design
    assert kinsyn.solve_poses(design, design.home).reachable


def test_angles_are_degrees_and_a_sliders_range_is_millimetres(tmp_path):
    leg = read(tmp_path, SAMPLES["linear-delta"]).legs[2]
    assert (leg.slider_range, leg.slider_rod_end) == ((20, 400), RodEnd((1, 0, 0), math.radians(30)))


@pytest.mark.parametrize(
    ("kind", "change", "leg", "message"),
    [
        ("6-UPS", {}, {"length_range": [300, 200]}, "leg 1: length_range: expected the low value first"),
        ("6-UPS", {}, {"length_range": [0, 200]}, "leg 1: length_range: expected a positive shortest length"),
        ("6-UPS", {}, {"length_range": None}, "leg 1: length_range: expected a low and a high value"),
        ("6-UPS", {}, {"crank_rod_end": {}}, "leg 1: unknown key 'crank_rod_end'; did you mean 'base_rod_end'"),
        ("6-UPS", {"rod_spacing": 5}, {}, "unknown key 'rod_spacing'"),
        ("6-PUS", {}, {"rail_axis": [0, 0, 0]}, "leg 1: rail_axis: expected a direction"),
        ("6-PUS", {}, {"branch": 0}, "leg 1: branch: expected 1 or -1"),
        ("6-RUS", {}, {"crank_rod_end": {"axis": [0, 0, 1]}}, "leg 1: crank_rod_end: missing key 'swing'"),
        ("6-RUS", {}, {"crank_rod_end": {"axis": [0, 0, 1], "swing": 91}}, "swing: expected 0.1 to 90 degrees, got 91"),
        ("6-RUS", {}, {"crank_rod_end": {"axis": [0, 0, 1], "swing": None}}, "swing: expected a number"),
        ("6-RUS", {"link_diameters": {"rod": -1}}, {}, "link_diameters: rod: expected a positive length"),
        ("6-RUS", {"link_diameters": 6}, {}, "link_diameters: expected an object"),
        ("6-RUS", {"payload": {"mass": -1}}, {}, "payload: mass: expected 0 kg or more"),
        ("6-RUS", {"payload": {"mass": 1, "inertia": [1, 2]}}, {}, "payload: inertia: expected three moments or"),
        ("6-RUS", {"payload": {"mass": 1, "inertia": [[1, 2], 3, 4]}}, {}, "payload: inertia: expected a number"),
        ("6-RUS", {"payload": {"mass": 1, "inertia": [1, 2, -3]}}, {}, "payload: inertia: expected a symmetric"),
        ("6-RUS", {"gravity": -9.81}, {}, "gravity: expected three numbers"),
        ("rotary-delta", {"type": "6-RUS", "rod_spacing": None}, {}, "unknown key 'rod_spacing'"),
        ("6-RUS", {"type": "rotary-delta"}, {}, "legs: expected 3, got 6"),
    ],
)
def test_a_bad_key_is_named(tmp_path, kind, change, leg, message):
    first, *others = SAMPLES[kind]["legs"]
    with pytest.raises(kinsyn.InputError, match=message):
        read(tmp_path, SAMPLES[kind] | change | {"legs": [first | leg, *others]})
