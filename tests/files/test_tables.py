import io
import sys
from functools import partial

import numpy as np
import pytest
from matplotlib.image import imread

import oracle
from freecad_kinsyn import InputError, KinSynError
from freecad_kinsyn.core.model.notations import POSES, SPATIAL_POSES
from freecad_kinsyn.core.tables import MOST_ROWS
from freecad_kinsyn.files.plots import motor_plot, render, save_plot
from freecad_kinsyn.files.tables import motion_in, read_table, write_table

TEXT = "x,y,z,qx,qy,qz,qw\n1.5,-2,130,0,0,0,1\n0,0,1.35e2,0,0.6,0,0.8\n"


def read_poses(path):
    return motion_in(read_table(path, SPATIAL_POSES), path)


def read(tmp_path, content):
    (path := tmp_path / "poses.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_poses(path)


SAVED = {
    "plain": TEXT,
    "Excel": ("sep=,\n" + TEXT + ",,,,,,\n").replace("\n", "\r\n").encode("utf-8-sig"),
    "decimal commas": TEXT.replace(",", ";").replace(".", ","),
    "Unicode text": TEXT.replace(",", "\t").encode("utf-16"),
    "quoted": "".join('"' + line.replace(",", '","') + '"\r' for line in TEXT.splitlines()),
    "typed": "# my poses\n\n" + TEXT.replace(",", " , ").replace("-", "\N{MINUS SIGN}").upper().rstrip(),
    "spaces": TEXT.replace(",", "   "),
    "trailing commas": TEXT.replace("\n", ",\n"),
    "units": TEXT.replace("x,y,z,", "X (mm),y [mm],z,", 1),
    "a title and remarks": "Test rig 2\n" + TEXT.replace("\n", ",remark\n"),
    "other units": "x_cm;y/m;z in mm;qx;qy;qz;qw\n0,15;-0,002;130;0;0;0;1\n0;0;13,5 cm;0;0,6;0;0,8\n",
    "a row of units": TEXT.replace("\n", "\n[mm],mm,mm,-,,,\n", 1),
    "a title like a header": "Poses x, y, z; rig 2\n\n" + TEXT,
    "quoted decimal commas": TEXT.replace("1.5", '"1,5"').replace("0.6", '"0,6"').replace("0.8", '"0,8"'),
    "a margin and a code page": ("\n;Maß\n" + "".join(f";{row}\n\n" for row in TEXT.replace(",", ";").split())).encode(
        "cp1252"
    ),
    "numpy's header": "# " + TEXT,
    "another order": "qw,qx,qy,qz,x,y,z\n1,0,0,0,1.5,-2,130\n.8,0,.6,0,0,0,135\n",
}


@pytest.mark.parametrize("name", SAVED)
def test_tables_as_people_save_them_read_the_same(tmp_path, name):
    motion = read(tmp_path, SAVED[name])
    assert motion.positions.tolist() == [[1.5, -2, 130], [0, 0, 135]]
    assert (motion.quaternions.tolist(), motion.times) == ([[0, 0, 0, 1], [0, 0.6, 0, 0.8]], None)


def test_times_and_tilt_and_torsion_in_degrees(tmp_path):
    motion = read(tmp_path, "t,x,y,z,azimuth,tilt,torsion\n0.5,1,2,3,30,20,10\n")
    assert motion.times.tolist() == [0.5]
    assert motion.at(np.zeros(1))[1][0] == pytest.approx(oracle.rotation(*np.radians([30, 20, 10])))


def test_a_table_of_any_notation_is_told_by_its_header(tmp_path):
    (path := tmp_path / "poses.csv").write_text("Nr\tX (in)\tY [in]\tθ (rad)\n1\t1\t0,5\t0,5\n", encoding="utf-16")
    table = read_table(path, POSES)
    assert (table.columns, table.numbers[0]) == (("x", "y", "angle"), pytest.approx([25.4, 12.7, 28.6478898]))
    path.write_text("x,y,z,angle\n1,2,3,4\n")
    with pytest.raises(InputError, match="row 1: expected the columns x, y, angle or a column z, got both"):
        read_table(path, POSES)


BROKEN = {
    "an empty file": "\n",
    "got none": TEXT.partition("\n")[0],
    "expected a header": TEXT.partition("\n")[2],
    "missing column qw": TEXT.replace(",qw", ""),
    "unknown column 'qww'; did you mean 'qw'": TEXT.replace("qw", "qww"),
    "column x is given twice": TEXT.replace("y", "x", 1),
    "row 1, column x: expected a unit such as mm, got 'kg'": TEXT.replace("x", "x (kg)", 1),
    "row 2, column y: expected a number, got an empty cell": TEXT.replace("-2", ""),
    "row 2, column y: expected a number, got '2 deg'": TEXT.replace("-2", "2 deg"),
    "row 2, column z: cannot tell whether the '.' in '1.300' marks decimals or thousands": (
        TEXT.replace(",", ";").replace(".", ",").replace("130", "1.300")
    ),
    "row 2, column z: cannot tell whether the ',' in '1,300'": TEXT.replace("130", '"1,300"'),
    "row 2, column x: expected one unit, got mm and in": TEXT.replace("x", "x (mm)", 1).replace("\n", "\nin\n", 1),
    "got both": TEXT.replace("qw", "tilt"),
    "row 2, column z: expected a number, got 'nan'": TEXT.replace("130", "nan"),
    "row 2, column z: expected a number, got '=1": TEXT.replace("130", "=1+1"),
    "row 2, column x: expected a number, got '#VALUE!'": TEXT.replace("1.5", "#VALUE!"),
    "row 2, column z: expected a finite number": TEXT.replace("130", "1e999"),
    "row 2, column 8: expected 7 values, got 8": TEXT.replace("1.5", "1,5"),
    "row 3, column qy: expected 7 values, got 4": TEXT[:-12],
    "row 3, columns qx to qw: expected a quaternion of length 1": TEXT.replace("0.6", "60"),
    "row 3, column time: expected a later time": "time,x,y,z,qx,qy,qz,qw\n" + "1,0,0,0,0,0,0,1\n" * 2,
    "got more": "x,y,z,qx,qy,qz,qw\n" + "0,0,0,0,0,0,1\n" * (MOST_ROWS + 1),
}


@pytest.mark.parametrize("message", BROKEN)
def test_a_broken_table_says_how(tmp_path, message):
    with pytest.raises(InputError) as caught:
        read(tmp_path, BROKEN[message])
    assert str(caught.value).startswith(str(tmp_path))
    assert message in str(caught.value)


def test_written_text_stays_text(tmp_path):
    write_table(path := tmp_path / "out.csv", ["a", "b", "c"], [[-0.0, None, '=HYPERLINK("x"), y']])
    assert path.read_text().splitlines() == ["a,b,c", '0,,"\'=HYPERLINK(""x""), y"']


def test_a_long_run_of_flagged_rows_leaves_the_curves_in_sight():
    times, blue = np.linspace(0, 1, 2000), {1: (0.0, 0.0, 1.0)}
    counts = []
    for flagged in ([], range(500, 1500)):
        image, _ = render(partial(motor_plot, times, times[:, None], True, flagged, blue), (300, 200))
        red, green, _ = np.moveaxis(imread(io.BytesIO(image))[..., :3], -1, 0)
        counts.append((np.count_nonzero(red < 0.1), np.count_nonzero(red > green + 0.1)))
    assert counts[1][0] == pytest.approx(counts[0][0], rel=0.1)
    assert counts[1][1] > counts[0][1] + 10_000


def test_a_plot_without_matplotlib_says_so_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(KinSynError, match="plots need matplotlib"):
        save_plot(print, tmp_path / "plot.png")
    assert list(tmp_path.iterdir()) == []
