"""Tables as trackers, rigs, simulators and spreadsheets write them. Every value here is made up."""

import io
import math
import sys
import zipfile
from datetime import datetime

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import freecad_kinsyn as kinsyn
from freecad_kinsyn import InputError
from freecad_kinsyn.core.model.notations import SPATIAL_POSES, poses_of
from freecad_kinsyn.files.reading.text import table_in_text

TIMES = np.array([0, 0.25, 1.5])
POSITIONS = np.array([[0, 0, 0], [12.5, -4, 30], [-7, 20, 2.25]])
ANGLES = np.array([[0, 0, 0], [10, -20, 30], [-5, 15, 100]])
QUATERNIONS = Rotation.from_euler("xyz", ANGLES, degrees=True).as_quat()
CELLS = dict(zip("txyzrpaijkw", np.column_stack([TIMES, POSITIONS, ANGLES, QUATERNIONS]).T, strict=True))
CELLS |= {"n": np.arange(1, 4), "v": np.array([0.3, 0.7, -1.1])}
SCALES = {"": 1, "m": 1e-3, "in": 1 / 25.4, "rad": math.pi / 180, "ms": 1e3, "us": 1e6, "cdeg": 100}


def log(header, recipe, delimiter=","):
    """A recipe has a word for each column: a key of CELLS, then its unit. T is nanoseconds since 1970."""

    def cell(word, row):
        if word == "T":
            return str(1_600_000_000_123_456_789 + round(TIMES[row] * 1e9))
        return repr(float(CELLS[word[0]][row] * SCALES[word[1:]])).removesuffix(".0")

    return "\n".join([header, *(delimiter.join(cell(word, row) for word in recipe.split()) for row in range(3))])


def read(text, columns=None):
    return table_in_text(text, SPATIAL_POSES, columns)


def assert_is_the_motion(table, timed=True):
    poses = poses_of(table)
    assert poses.positions == pytest.approx(POSITIONS)
    assert poses.rotations == pytest.approx(Rotation.from_quat(QUATERNIONS).as_matrix(), abs=1e-12)
    assert table.times() == (pytest.approx(TIMES, abs=1e-12) if timed else None)


ROS = (
    ",".join(f"field.pose.position.{a}" for a in "xyz") + "," + ",".join(f"field.pose.orientation.{a}" for a in "xyzw")
)
LOGS = {
    "roll, pitch and yaw": ("time,x,y,z,roll,pitch,yaw", "t x y z r p a"),
    "a ship": ("Time [s],Surge [m],Sway [m],Heave [m],Roll [rad],Pitch [rad],Yaw [rad]", "t xm ym zm rrad prad arad"),
    "a rig": ("Step;Time_ms;X;Y;Z;Rx;Ry;Rz", "n tms x y z r p a", ";"),
    "a commented header": ("# made up\n# timestamp tx ty tz qx qy qz qw", "t x y z i j k w", " "),
    "numpy's commas over spaces": ("# t (s), x (in), y (in), z (in), roll, pitch, yaw", "t xin yin zin r p a", " "),
    "Matlab's comment": ("% Format: t x y z qw qx qy qz", "t x y z w i j k", "\t"),
    "rostopic": (f"%time,field.header.seq,field.header.stamp,{ROS}", "T n T x y z i j k w"),
    "a drone's ground truth": (
        "#timestamp, p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m], q_RS_w [], q_RS_x [], q_RS_y [], q_RS_z [], "
        "v_RS_R_x [m s^-1], b_w_RS_S_x [rad s^-1], b_a_RS_S_x [m s^-2]",
        "T xm ym zm w i j k v v v",
    ),
    "a plotter's paths": (
        "__time,/tf/translation/x,/tf/translation/y,/tf/translation/z,"
        "/tf/rotation/w,/tf/rotation/x,/tf/rotation/y,/tf/rotation/z,/odom/twist/linear/x",
        "t x y z w i j k v",
    ),
    "a game engine": ("TimeMs,PosX,PosY,PosZ,RotX,RotY,RotZ,RotW", "tms x y z i j k w"),
    "joined words": ("tus,xpos,ypos,zpos,rollrad,pitchrad,yawrad", "tus x y z rrad prad arad"),
    "an owner": (
        "sim time,platform_x_m,platform_y_m,platform_z_m,roll angle,pitch angle,yaw angle",
        "t xm ym zm r p a",
    ),
    "one owner among others": (
        "Time,PtfmSurge,PtfmSway,PtfmHeave,PtfmRoll,PtfmPitch,PtfmYaw,BldPitch1,gravity_x,NacYaw",
        "t x y z r p a v v v",
    ),
    "words in brackets": ("t,X (surge),Y (sway),Heave (Z),Rx (roll),theta_y,θz", "t x y z r p a"),
    "a centre of mass": (
        "t,centre_of_mass_x,centre_of_mass_y,centre_of_mass_z,Quat_q0,Quat_q1,Quat_q2,Quat_q3",
        "t x y z w i j k",
    ),
    "rates beside": ("t,x,y,z,x_m_s,vy,z_dot,roll,pitch,yaw,roll_rate,wx", "t x y z v v v r p a v v"),
    "targets beside": ("t,target_x,x,y,z,x_error,roll,pitch,yaw", "t v x y z v r p a"),
    "both orientations": ("t,x,y,z,yaw,pitch,roll,qx,qy,qz,qw", "t x y z v v v i j k w"),
    "q0 first": ("t,Tx,Ty,Tz,Q0,Q1,Q2,Q3", "t x y z w i j k"),
    "a bare w": ("t,px,py,pz,x,y,z,w", "t x y z i j k w"),
    "axes told by their units": ("t,X [mm],Y [mm],Z [mm],X [°],Y [°],Z [°]", "t x y z r p a"),
    "units above": ("s,in,in,in,rad,rad,rad\nt,x,y,z,roll,pitch,yaw", "t xin yin zin rrad prad arad"),
    "merged units above": ("s,m,,,rad,,\nt,x,y,z,roll,pitch,yaw", "t xm ym zm rrad prad arad"),
    "units in a remark": ("# Units: m, rad\nt,x,y,z,roll,pitch,yaw", "t xm ym zm rrad prad arad"),
    "units in a title": ("All lengths in inches\nt,x,y,z,roll,pitch,yaw", "t xin yin zin r p a"),
    "units within titles": (
        "time_ms_since_start,x_m_world,meters_y,z (in) world,roll_rad_body,rad_pitch,yaw_deg in world",
        "tms xm ym zin rrad prad a",
    ),
    "a time in another language": ("Zeit [ms],x,y,z,roll,pitch,yaw", "tms x y z r p a"),
    "a short stamp": ("ts,x,y,z,roll_cdeg,pitch_cdeg,yaw_deg", "t x y z rcdeg pcdeg a"),
    "merged groups": (",Position (m),,,Rotation (rad),,\nt,x,y,z,x,y,z", "t xm ym zm rrad prad arad"),
    "optical capture": (
        "Format Version,1.2,Rotation Type,Quaternion,Length Units,Meters,Coordinate Space,Global\n\n"
        ",ID,1,1,1,1,1,1,1\n,,Rotation,Rotation,Rotation,Rotation,Position,Position,Position\n"
        "Frame,Time (Seconds),X,Y,Z,W,X,Y,Z",
        "n t i j k w xm ym zm",
    ),
    "a rate and units": (
        "Objects\n100\nFrame,t,RX,RY,RZ,TX,TY,TZ\n,s,rad,rad,rad,mm,mm,mm",
        "n t rrad prad arad x y z",
    ),
}


@pytest.mark.parametrize("name", LOGS)
def test_a_log_gives_the_motion_that_it_was_made_from(name):
    assert_is_the_motion(table := read(text := log(*LOGS[name])))
    assert_is_the_motion(read(text, table.reading.header))
    assert table.reading.warnings == ()


@given(
    st.sampled_from(["", "pose.", "/rig/", "Body1_", "gt_", "Platform "]),
    st.sampled_from(["pos", "position", "translation", "p", "t"]),
    st.sampled_from(["rot", "orientation", "q", "quat"]),
    st.sampled_from(["_", ".", " ", "/"]),
    st.sampled_from([" ({})", "[{}]", "_{}", " in {}"]),
    st.sampled_from([str.lower, str.upper, str.title]),
    st.permutations(range(7)),
)
def test_titles_are_known_by_their_parts(owner, position, rotation, joint, unit, case, order):
    titles = [f"{owner}{position}{joint}{axis}{unit.format('m')}" for axis in "xyz"]
    titles += [f"{owner}{rotation}{joint}{axis}" for axis in "xyzw"]
    words = ["xm", "ym", "zm", "i", "j", "k", "w"]
    text = log(",".join(case(titles[k]) for k in order), " ".join(words[k] for k in order))
    assert_is_the_motion(read(text), timed=False)


STAMPS = {
    "t": ["1700000000.012500", "1700000000.262500"],
    "time (ms)": ["1766600000000", "1766600000250"],
    "timestamp": ["1766600000000000", "1766600000250000"],
    "stamp_nanoseconds": ["0", "250000000"],
    "stamp.sec,stamp.nanosec": ["1700000000,900000000", "1700000001,150000000"],
    "header.stamp.secs,header.stamp.nsecs": ["0,0", "0,250000000"],
    "datetime": ["2025-12-31T23:59:59.9Z", "2026-01-01 02:00:00.150+02:00"],
    "Time in s": ["0", "0.25"],
    "Time (UTC)": ["2026-03-01 10:00:00", "2026-03-01 10:00:00.25"],
    "Elapsed": ["00:00.0", "0:00:00.25"],
}


@pytest.mark.parametrize("title", STAMPS)
def test_times_keep_their_steps_exactly(title):
    table = read(text := "\n".join([f"{title},heave", *(f"{each},1" for each in STAMPS[title])]))
    assert table.times().tolist() == read(text, table.reading.header).times().tolist() == [0, 0.25]


def test_axes_that_a_trajectory_leaves_out_are_zero_and_it_says_so():
    table = read("frame,time,heave,pitch,note\n7,0,5,2,up\n9,1,-5,3,down")
    assert table.numbers.tolist() == [[0, 0, 0, 5, 0, 2, 0], [1, 0, 0, -5, 0, 3, 0]]
    assert table.reading.lines == (
        "read: time (s), heave as z (mm), pitch (deg)",
        "units assumed where none is named: s, mm, deg",
        "skipped columns: frame, note",
        "not given, and so zero: x, y, roll, yaw",
    )


PLANAR = "0,0,0\n40,30,10\n90,40,25\n130,20,50\n"
NUMBERED = "".join(f"{number},{row}\n" for number, row in enumerate(PLANAR.split(), 1))
NAMED = "".join(f"{name},{row}\n" for name, row in zip("ABCD", PLANAR.split(), strict=True))
AROUND = {
    "skipped remarks: row 7": f"x,y,angle\n{PLANAR}\nMeasured on the bench\n",
    "skipped remarks: rows 6 to 7": f"x,y,angle\n{PLANAR}Rows,4\nEnd of file, by the rig,\n",
    "skipped remarks: rows 2, 7": f"x|y|yaw\n---|---|---\n{PLANAR.replace(',', '|')}#done\n",
    "skipped totals: row 6": f"pose,x,y,angle\n{NUMBERED}Total,260,90,85\n",
    "skipped totals: rows 6 to 8": f"pose,x,y,angle\n{NUMBERED}Mean:,65,22.5,21.25\nMax,130,40,50\nSum,,90,\n",
    "skipped totals: row 7": f"pose,x,y,angle\n{NUMBERED}\n,260,90,85\n",
    "skipped totals: row 8": f"pose,x,y,angle\n{NUMBERED}\n\nYhteensä,260,90,85\n",
    "skipped totals: rows 7 to 9": f"pose,x,y,angle\n{NAMED}\nMax,130,40,50\nMin,0,0,0\nStd dev,56.9,17.1,21.7\n",
    "skipped totals: rows 7 to 8": f"pose,x,y,angle\n{NAMED}\nColumn total,260,90,85\nMoyenne,65,22.5,21.25\n",
    "skipped columns: latency (ms)": "x,y,angle,latency (ms)\n" + PLANAR.replace("\n", ",2\n"),
    "skipped notes at the side: row 2": "x,y,angle,\n" + PLANAR.replace("\n", ",pick\n", 1),
    "skipped columns: cycle time": "x,y,angle,cycle time\n" + PLANAR.replace("\n", ",2\n"),
    "skipped columns: name": "name,x,y,angle\n" + NUMBERED.replace("1,", "min,", 1).replace("4,1", "max,1"),
    "skipped columns: number 1": ",x,y,theta\n" + NUMBERED.replace("\n", " # checked\n"),
}


@pytest.mark.parametrize("line", AROUND)
def test_what_stands_around_a_table_is_skipped_and_named(line):
    table = read(AROUND[line])
    assert table.numbers.tolist() == [[0, 0, 0], [40, 30, 10], [90, 40, 25], [130, 20, 50]]
    assert line in table.reading.lines


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ('"1,250.50",0.00,0\n"1,300",1.125,0', [1250.5, 1300]),
        ("1.250,5;0;0\n1.300;1,125;0", [1250.5, 1300]),
        ("1\N{NARROW NO-BREAK SPACE}250,5;0;0\n1 300;0;0", [1250.5, 1300]),
        ("1'250.5;0;0\n1.370;0;0", [1250.5, 1.37]),
        ("1,370;2;3\n2;0;0", [1.37, 2]),
        ("1.370,2,3\n2,0,0", [1.37, 2]),
        ("1.370;2.500;3.000\n2.000;1.000;1.000", [1.37, 2]),
    ],
)
def test_marks_of_thousands_are_told_from_decimal_ones(rows, expected):
    assert read(f"x;y;angle\n{rows}".replace(";", ";" if ";" in rows else ",")).numbers[:, 0].tolist() == expected


REFUSED = {
    "row 2, column y: cannot tell whether the '.' in '1.370' .* write this as 1370": "x;y;angle\n570;1.370;8",
    "cannot tell whether the '.' in '1.590'": "x\ty\tangle\n430\t1.590\t-4",
    "scalar is q1 or q4; call those columns qw,qx,qy,qz": log("x,y,z,q1,q2,q3,q4", "x y z w i j k"),
    "'east', 'north', 'up' could be the missing position; name the": log("east,north,up,qx,qy,qz,qw", "x y z i j k w"),
    "column 'h' could be the missing position": log("t,h,roll,pitch", "t z r p"),
    "'dx', 'dy', 'dz' could be the missing position": log("dx,dy,dz,roll,pitch,yaw", "x y z r p a"),
    "'position' could be the missing position": 'position,qx,qy,qz,qw\n"[1, 2, 3]",0,0,0,1',
    "'A', 'B', 'C' could be the missing orientation": log("X,Y,Z,A,B,C", "x y z a p r"),
    "'U', 'V', 'W' could be the missing orientation": log("X,Y,Z,U,V,W", "x y z r p a"),
    "'spin_x' could be the missing orientation": log("x,y,z,spin_x", "x y z r"),
    "'G_x', 'y_ticks' could be the missing position": log("G_x,y_ticks,roll", "x y r"),
    "'rx', 'ry', 'rz' could be the missing position": log("rx,ry,rz,qw,qx,qy,qz", "x y z w i j k"),
    "'r_x', 'r_y', 'r_z' could be the missing position": log("r_x,r_y,r_z,roll,pitch,yaw", "x y z r p a"),
    "'surge_g', 'Heave G' could be the missing position": log("surge_g,Heave G,roll", "v v r"),
    r"column x: expected a unit such as mm, got '\*1000'": "x*1000,y*1000\n1,2",
    "row 1, column x: expected a unit such as mm, got 'mils'": "mils,mils\nx,y\n1,2",
    "row 1, column roll: expected a unit such as deg, got 'degrés'": "m,m,degrés\nx,y,roll\n1,2,3",
    "'load_x' could be the missing position": log("load_x,roll", "x r"),
    "'rotvec_x', 'rotvec_y', 'rotvec_z' could be": log("x,y,z,rotvec_x,rotvec_y,rotvec_z", "x y z r p a"),
    "'quat_0', 'quat_1', 'quat_2', 'quat_3' could be": log("x,y,z,quat_0,quat_1,quat_2,quat_3", "x y z i j k w"),
    "'phi' and 'theta' could both be angle": log("x,y,z,phi,theta,psi", "x y z r p a"),
    "'set_x' and 'actual_x' could both be x": log("set_x,actual_x,roll", "x v r"),
    "column X is given twice": log("X,Y,Z,W,X,Y,Z", "i j k w x y z"),
    "row 1: cannot tell whether x is in in or m": "Units: m, in\nx,y,z\n1,2,3",
    "row 2, column x: expected a unit such as mm, got 'rad'": "Rig\nrad,rad,rad\nx,y,z\n1,2,3",
    "row 3, column x: expected a number, got '#REF!'": "x,y,z\n1,2,3\n#REF!,#REF!,#REF!",
    "row 3, column x: expected a number, got 'l2'": "x,y,z\n1,2,3\nl2,2,3",
    "row 3, column z: expected a number, got an empty cell": "name,x,y,z\nstart,1,2,3\nend,1,2,",
    "row 3, column x: expected a number, got 'Phase two'": "x,y,z\n1,2,3\nPhase two,,\n4,5,6",
    "row 2, column time: expected a number, got '01/02/2026 10:00'": "timestamp,z\n01/02/2026 10:00,1",
    "row 1: expected a header": "0.0 0.5 1\n2 3 4",
    "expected a header .* columns= or --columns": "0.0,0.5,1\n2,3,4",
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_is_ambiguous_or_broken_is_refused(message):
    with pytest.raises(InputError, match=message):
        read(REFUSED[message])


WARNED = {
    "no angle is over 0.35°; if they are radians": "roll,pitch\n0,0.1\n0.35,0",
    "x is in m, but y is taken to be in mm": "x (m),y\n1,2",
    "row 1 mentions in": "Rod length (in),12\nx,y,z\n1,2,3",
    "row 5 is the sum of the others": "x,y,z\n0,0,0\n10,5,2\n20,10,4\n30,15,6",
    "row 6 is the mean of the others": f"pose,x,y,angle\n{NUMBERED},65,22.5,21.25",
    "cm_x may be in cm": "cm_x,cm_y,cm_z\n1,2,3",
    "skipped for want of a pose: rows 3 to 4": "t,x,y\n0,1,2\n1,,\n2,nan,nan\n3,4,5",
    "the poses span only 0.3 mm; if they are metres": "x,y,angle\n0,0,0\n0,0.3,5",
}


@pytest.mark.parametrize("warning", WARNED)
def test_what_is_doubtful_gets_a_warning(tmp_path, warning):
    (path := tmp_path / "poses.csv").write_text(WARNED[warning])
    (found,) = kinsyn.read_table(path, "poses" if "span" in warning else "trajectory").reading.warnings
    assert found.startswith(warning)


@pytest.mark.parametrize("header", ["", "Zeit;Ost;Nord;Hoch;A;B;C;Güte", "t;y;x;z;roll;pitch;yaw;t", "0;1;2;3;4;5;6;7"])
@pytest.mark.parametrize(("delimiter", "mark"), [(";", ","), (",", "."), (" ", "."), ("\t", ",")])
@pytest.mark.parametrize("last", ["-", "..."])
def test_the_users_columns_replace_or_supply_the_header(header, delimiter, mark, last):
    text = log(header, "tms xm ym zm r p a v", ";").replace(".", mark).replace(";", delimiter)
    assert_is_the_motion(read(text, f"time (ms),x (m),y (m),z (m),roll,pitch,yaw,{last}"))


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ("x,y", "row 2, column 3: expected 2 values, got 3; name the columns"),
        ("t,x,y,z", "row 2, column z: expected 4 values, got 3"),
        ("x,y,rol", "columns: unknown column 'rol'; did you mean 'roll'"),
        ("x (kg),y,z", "columns, column x: expected a unit such as mm"),
        ("", "columns: missing column x"),
        (7, "columns: expected text"),
    ],
)
def test_columns_that_do_not_fit_are_refused(columns, message):
    with pytest.raises(InputError, match=message):
        read("a,b,c\n1,2,3", columns)


def test_columns_that_drop_the_files_unit_get_a_warning():
    (warning,) = read("x (m),b\n1,2", "x,-").reading.warnings
    assert warning == "the file's header gives x in m, but yours does not"


def test_functions_take_columns_with_bare_rows():
    rows = np.array([[0, 0, 0, 0], [1000, 0.1, 0, 90]])
    (pose,) = kinsyn.interpolate_poses(rows, [1], columns="t (ms),x (m),y (m),angle")
    assert pose == pytest.approx([100, 0, 90], abs=1e-9)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book


def test_a_workbook_is_read_as_it_is_shown(tmp_path):
    rows = [["Rig 2"], [], [None, "timestamp", "x", "y (in)", "angle"], [None, datetime(2026, 1, 1), 0.5, 1, "10"]]
    rows += [[None, datetime(2026, 1, 1, 0, 0, 2), 1.375, 2, 20, "a note"], ["Total", None, "=SUM(C4:C5)"]]
    book = workbook(path := tmp_path / "poses.xlsx", Notes=[["Nothing here"]], Poses=rows)
    for cell in ("C4", "C5"):
        book["Poses"][cell].number_format = '0.000" m"'
    book.save(path)
    table = kinsyn.read_table(path)
    assert table.numbers.tolist() == [[0, 500, 25.4, 10], [2, 1375, 50.8, 20]]
    assert (table.rows, table.reading.notes[0]) == ([4, 5], "read the sheet 'Poses', and skipped 'Notes'")


def test_a_workbook_that_cannot_be_read_says_what_to_do(tmp_path, monkeypatch):
    workbook(path := tmp_path / "poses.xlsx", Poses=[["x", "y", "angle"], [1, 2, 3], ["=A2", "=B2", "=C2"]])
    with pytest.raises(InputError, match="sheet 'Poses': row 3, column x: expected a number, got '=A2'"):
        kinsyn.read_table(path)
    with zipfile.ZipFile(other := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", "")
    broken = {"damaged": path.read_bytes()[:900], "an .xls": b"\xd0\xcf\x11\xe0...", "another kind": other.getvalue()}
    for message, data in broken.items():
        (bad := tmp_path / "bad.xlsx").write_bytes(data)
        with pytest.raises(InputError, match=message):
            kinsyn.read_table(bad)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match=r"pip install openpyxl.* or save the table as CSV"):
        kinsyn.read_table(path)


@given(st.text('xyzt,;\t \n#%"()[]01.-:emqw_', max_size=60), st.sampled_from([None, "x,y,z", "t,-,...", "..."]))
def test_any_text_is_read_or_refused(text, columns):
    try:
        table = read(text, columns)
    except InputError:
        return
    assert np.isfinite(table.numbers).all()
    assert table.reading.lines
