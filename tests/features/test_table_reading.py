"""Objects say how their tables were read, and take the user's columns."""

import FreeCAD
import numpy as np
import pytest

import freecad_kinsyn as kinsyn
from machines import ROOT


def table(tmp_path, text):
    (path := tmp_path / "log.csv").write_text(text)
    return path


def test_a_ships_motion_is_played_from_home(document, tmp_path):
    path = table(tmp_path, "timestamp,heave_m,roll,depth (ft)\n1700000000.5,0,0,9\n1700000001,0.004,3,9\n")
    with pytest.raises(kinsyn.InputError, match=r"'depth \(ft\)' could be the missing position"):
        kinsyn.make_trajectory(rus := kinsyn.make_rus(), path)
    played = kinsyn.make_trajectory(rus, path, columns="t,heave (m),roll,-")
    assert (played.Times, played.FromHome, played.Flags, played.Warnings) == ([0, 0.5], True, [], [])
    assert played.Reading[0] == "read: timestamp as time (s), heave_m as z (m), roll (deg)"
    kinsyn.go_to(played, 2)
    assert (rus.Offset.z, rus.Roll.Value, rus.Pitch.Value) == pytest.approx((4, 3, 0))
    with pytest.raises(kinsyn.UnreachableError):
        kinsyn.edit(rus, rod_length=1)
    assert played.Reading
    kinsyn.edit(rus, rod_length=120)
    assert kinsyn.edit(played, positions=[(0, 0, 0), (1, 1, 1)]).Reading == []


@pytest.mark.parametrize(
    ("heights", "from_home", "warning"),
    [
        ("0\n0.3", True, "the path spans only 0.3 mm, implausibly small for legs of 155 mm"),
        ("0\n400", True, "the path spans 400 mm, implausibly large"),
        ("0\n5", False, "the positions seem to be offsets from home"),
        ("133\n138", True, "the positions seem to be in the base frame"),
        ("1300\n1305", False, "the path stays 1167 mm or more from home"),
    ],
)
def test_a_path_that_does_not_suit_the_machine_gets_a_warning(document, tmp_path, heights, from_home, warning):
    played = kinsyn.make_trajectory(kinsyn.make_rus(), table(tmp_path, f"z\n{heights}"), from_home=from_home)
    assert [each[: len(warning)] for each in played.Warnings] == [warning]


def test_a_followed_spreadsheet_keeps_its_columns(document):
    sheet = document.addObject("Spreadsheet::Sheet", "Sheet")
    poses = kinsyn.read_table(ROOT / "examples/five_poses.csv").numbers
    for (row, column), value in np.ndenumerate(poses * [0.1, 0.1, 1]):
        sheet.set(f"{'ABC'[column]}{row + 1}", str(value))
    with pytest.raises(kinsyn.InputError, match="expected a header"):
        kinsyn.make_synthesis(sheet)
    task = kinsyn.make_synthesis(sheet, columns="x (cm), y (cm), angle")
    sheet.set("A1", "5.71")
    sheet.set("A7", "'Measured twice")
    document.recompute()
    assert task.Poses == pytest.approx([57.1, *poses.ravel()[1:]])
    assert task.Reading[-1] == "skipped remarks: row 7"
    assert kinsyn.edit(task, columns="x (m), y (m), angle").Poses[0] == pytest.approx(5710)
    assert kinsyn.edit(task, poses=poses.tolist()).Columns == ""
    with pytest.raises(kinsyn.InputError, match="columns: applies only with poses"):
        kinsyn.edit(task, columns="y, x, angle")


def test_poses_in_roll_pitch_and_yaw_are_those_of_freecads_placements(document):
    turns = [(0, 0, 0), (10, 20, 5), (25, 30, 20), (45, 25, 30), (60, 5, 50)]
    typed = kinsyn.make_synthesis([("Rx", "Ry", "Rz"), *turns])
    placed = kinsyn.make_synthesis(
        [FreeCAD.Placement(FreeCAD.Vector(), FreeCAD.Rotation(*each[::-1])) for each in turns]
    )
    assert typed.PosesColumns == ["roll", "pitch", "yaw"]
    assert np.array(typed.FixedPivots) == pytest.approx(np.array(placed.FixedPivots), abs=1e-6)
