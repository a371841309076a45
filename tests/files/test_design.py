import json
import re
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from freecad_kinsyn import InputError, read_design
from freecad_kinsyn.files.design import MOST_BYTES, write_design
from machines import BONEV, BONEV_CONES, ROOT, SERVO, limited

SAMPLE = ROOT / "tests/samples/design_version_1.json"
TEXT = SAMPLE.read_text(encoding="utf-8")


def refusal(tmp_path, content):
    path = tmp_path / "bad.json"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    with pytest.raises(InputError) as caught:
        read_design(path)
    message = str(caught.value)
    assert message.startswith(f"{path}: ")
    assert len(message.splitlines()) == 1
    assert len(message) < len(str(path)) + 200
    return message


def numbers_of(design):
    return [float(number) for number in re.findall(r"-?\d+\.?\d*(?:e-?\d+)?", repr((design.legs, design.home)))]


def test_the_saved_sample_of_version_1_opens_whole():
    design = read_design(SAMPLE)
    assert (design.name, design.tool_point) == ("Sample \N{EN DASH} Größe 1", (0, 0, 12))
    assert design.note.startswith("Saved in format version 1.\n")
    assert design.home == pytest.approx((0, 0, 144.943591))
    assert design.legs[4].motor_centre == pytest.approx(SERVO.legs[4].motor_centre)


def test_the_bundled_example_is_the_thesis_machine():
    assert read_design(ROOT / "examples/bonev.json").legs == BONEV.legs
    assert read_design(ROOT / "examples/bonev_cones.json").legs == BONEV_CONES.legs


@settings(max_examples=20)
@given(st.integers(0, 1000), st.text(st.characters(min_codepoint=32, blacklist_categories=["Cs", "Cn"])))
def test_a_written_design_reads_back_equal(tmp_path, seed, name):
    design, path = replace(limited(seed).design, name=name), tmp_path / "design.json"
    write_design(design, path)
    first = read_design(path)
    assert numbers_of(first) == pytest.approx(numbers_of(design), rel=1e-15)  # not every angle is a float in degrees
    write_design(first, path)
    assert (read_design(path), first.name) == (first, name)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_files_as_people_save_them_read_the_same(tmp_path, encoding, newline):
    (tmp_path / "design.json").write_bytes(f"\n{TEXT}\n\n".replace("\n", newline).encode(encoding))
    assert read_design(tmp_path / "design.json") == read_design(SAMPLE)


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("rod_length", None, "missing key 'rod_length'"),
        ("rod_lenght", 5, "unknown key 'rod_lenght'; did you mean 'rod_length'?"),
        ("rod_length", -5, "rod_length: expected a positive length"),
        ("rod_length", float("nan"), "rod_length: expected a finite number"),
        ("rod_length", float("inf"), "rod_length: expected a finite number"),
        ("rod_length", 10**30, "rod_length: expected at most 1e+07"),
        ("rod_length", "140", "rod_length: expected a number"),
        ("rod_length", True, "rod_length: expected a number"),
        ("motor_axis", [0, 0, 0], "motor_axis: expected a direction"),
        ("motor_axis", [1, 0], "motor_axis: expected three numbers"),
        ("motor_axis", [[1], 0, 0], "motor_axis: expected a number"),
        ("crank_zero", SERVO.legs[2].motor_axis, "crank_zero: expected a direction across the motor axis"),
        ("branch", 0, "branch: expected 1 or -1"),
        ("motor_range", [90, -90], "motor_range: expected the low angle first"),
        ("motor_range", [90], "motor_range: expected a low and a high angle"),
        ("motor_range", [0, "90"], "motor_range: expected a number"),
        ("crank_joint_cone", 70, "crank_joint_cone: expected an object"),
        ("crank_joint_cone", {"axis": [1, 0, 0]}, "crank_joint_cone: missing key 'half_angle'"),
        ("crank_joint_cone", {"axis": [0, 0, 0], "half_angle": 70}, "crank_joint_cone: axis: expected a direction"),
        ("platform_joint_cone", {"axis": [1, 0, 0], "halfangle": 70}, "platform_joint_cone: unknown key 'halfangle'"),
        ("platform_joint_cone", {"axis": [1, 0, 0], "half_angle": 0}, "platform_joint_cone: half_angle: expected 0.1"),
    ],
)
def test_a_bad_leg_is_named(tmp_path, key, value, message):
    content = json.loads(TEXT)
    content["legs"][2] = {k: v for k, v in (content["legs"][2] | {key: value}).items() if v is not None}
    assert f"leg 3: {message}" in refusal(tmp_path, json.dumps(content))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2, "novelty": 1}, "version: 2 is newer"),
        ({"version": "1"}, "version: expected 1"),
        ({"format": "other"}, "format: expected 'kinsyn-design'"),
        ({"type": "6-RSU"}, "did you mean '6-RUS'"),
        ({"legs": []}, "legs: expected 6, got 0"),
        ({"legs": 6}, "legs: expected a list"),
        ({"legs": [1] * 6}, "leg 1: expected an object"),
        ({"toolpoint": [0, 0, 0]}, "did you mean 'tool_point'"),
        ({"home": "up"}, "home: expected three numbers"),
        ({"name": 5}, "name: expected text"),
        ({"name": "\ud800"}, "name: expected text, got the code U+D800"),
        ({"x\n" * 999: 1}, "unknown key"),
    ],
)
def test_a_bad_field_is_named(tmp_path, change, message):
    assert message in refusal(tmp_path, json.dumps(json.loads(TEXT) | change))


BROKEN = {
    "empty file": "",
    "cut off": TEXT[:700],
    "nested": "[" * 200_000,
    "at most 1 MB": " " * (MOST_BYTES + 1),
    "expected an object": "[]",
    "not a KinSyn design": '{"mesh": 1}',
    "'name' is given twice": TEXT.replace('"type"', '"name": "", "type"'),
    "not valid JSON at line 3": TEXT.replace('"version": 1', '"version": 1 1'),
    "expected a finite number": TEXT.replace("140.0", "9" * 5000, 1),
    "expected text": b"\x89PNG\x81\x8d",
}


@pytest.mark.parametrize("message", BROKEN)
def test_a_broken_file_says_how(tmp_path, message):
    assert message in refusal(tmp_path, BROKEN[message])


@given(st.integers(0, len(TEXT.rstrip().encode()) - 1))
def test_a_file_cut_anywhere_is_refused(tmp_path, length):
    assert refusal(tmp_path, TEXT.encode()[:length])


def test_a_missing_file_and_a_folder_cannot_be_read(tmp_path):
    for path in (tmp_path / "missing.json", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            read_design(path)
