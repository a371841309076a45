"""The labels and the notes that objects are given."""

import json

import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.rus.presets import PRESETS

pytestmark = pytest.mark.portable


def test_a_label_is_numbered_only_while_it_is_taken(document):
    first = kinsyn.make_motion(bar := kinsyn.make_four_bar(), label="Mine")
    assert [kinsyn.make_motion(bar).Label for _ in range(3)] == ["Motion", "Motion001", "Motion002"]
    document.removeObject(document.getObjectsByLabel("Motion001")[0].Name)
    assert kinsyn.edit(first, label="Motion").Label == "Motion001"
    assert kinsyn.edit(first, label="Motion001").Label == "Motion001"


def test_a_second_label_that_ends_in_a_digit_keeps_it(document):
    kinsyn.make_loci(robot := kinsyn.make_planar(), working_mode="+++")
    second = kinsyn.make_loci(robot, working_mode="+++")
    assert sorted(sketch.Label for sketch in second.InList) == ["Type 1 (2)", "Type 2 (2)"]


@pytest.mark.parametrize("preset", [PRESETS[0], PRESETS[-1]], ids=lambda preset: preset.name)
def test_a_hexapods_credit_lasts_as_long_as_its_dimensions(document, tmp_path, preset):
    rus = kinsyn.make_rus(preset.name, tilt=1, tool_point=(0, 0, 1))
    kinsyn.save(kinsyn.edit(rus, definition="Per leg", motor_highs=[179] * 6), path := tmp_path / "design.json")
    path.write_text(json.dumps(json.loads(path.read_text(), parse_float=lambda text: round(float(text), 6))))
    assert kinsyn.load(path).Note == preset.note
    document.openTransaction("Edit")
    rus.RodLengths = [rus.RodLengths[0] + 0.01, *rus.RodLengths[1:]]
    kinsyn.save(rus, path)
    document.recompute()
    document.commitTransaction()
    assert (rus.Note, kinsyn.read_design(path).note) == ("", "")
    document.undo()
    assert rus.Note == preset.note


def test_so_does_a_planar_presets_description(document):
    for name in ("3-[R]RR", "3-[P]RP"):
        robot = kinsyn.make_planar(name, angle=3)
        assert robot.Note
        assert kinsyn.edit(robot, leg1_base=robot.Leg1Base * 1.01).Note == ""


@pytest.mark.parametrize("note", ["For the test rig.", f"{PRESETS[0].note} Rods from the drawer."])
def test_the_users_note_stays(document, note):
    rus = kinsyn.edit(kinsyn.make_rus(note=note), rod_length=150, crank_length=20)
    assert (rus.Note, kinsyn.design_of(rus).note) == (note, note)
