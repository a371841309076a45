import json
import subprocess
import sys

import numpy as np
import pytest

import burmester
import freecad_kinsyn as kinsyn
from machines import ROOT

pytestmark = pytest.mark.portable

DUAL = "q1,q2,q3,q4,g1,g2,g3,g4"
POSES = kinsyn.read_table(ROOT / "examples/five_poses.csv").numbers.tolist()


@pytest.fixture
def run(tmp_path):
    def run(header, rows, *options):
        (path := tmp_path / "poses.csv").write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]))
        command = [sys.executable, "-m", "freecad_kinsyn", "synthesize", path, *options]
        done = subprocess.run(command, cwd=ROOT, text=True, capture_output=True)
        return done.returncode, json.loads(done.stdout or "null") if "--json" in options else done.stdout, done.stderr

    return run


def test_spatial_dyads_and_a_design_file(run, tmp_path):
    status, result, _ = run(DUAL, burmester.SEVEN_POSES, "--json", "--combine=1,2,3,4,6", "-o", tmp_path / "out.json")
    rows = np.array([[*each["fixed"], *each["moving"], each["length"]] for each in result["dyads"]])
    assert (status, result["space"], len(result["linkages"])) == (0, "spatial", 1)
    assert (np.abs(rows - np.array(burmester.TWENTY_DYADS)[:, :7]) < np.array(burmester.TWENTY_DYADS)[:, 7:]).all()
    assert [rod.length for rod in kinsyn.read_design(tmp_path / "out.json").legs] == rows[[0, 1, 2, 3, 5], 6].tolist()


def test_planar_dyads_have_two_coordinates_and_slides_a_direction(run):
    rows = [[0, 0, 0], [10, 0, 10], [20, 0, 30], [30, 0, 50], [50, 0, 90]]
    dyads = run("x,y,angle", rows, "--json")[1]["dyads"]
    assert [(each["type"], len(each["fixed"])) for each in dyads] == [("RR", 2)] * 3 + [("PR", 2)]
    assert [*dyads[3]["moving"], *dyads[3]["direction"]] == pytest.approx([0, 0, 1, 0], abs=1e-9)
    assert all(words in run("x,y,angle", rows)[1] for words in ("along (1, 0)", "slider-crank", "branch defect"))


def test_spherical_and_coplanar_poses(run):
    best = run("qx,qy,qz,qw", burmester.ORIENTATIONS, "--json")[1]["dyads"][0]
    assert [*best["fixed"], best["angle"]] == pytest.approx([1, 0, 0, 30], abs=0.05)
    assert run(DUAL, burmester.COPLANAR_POSES, "--json")[1]["planes"]["height"] == pytest.approx(-0.549629, abs=1e-5)


def test_a_function(run):
    status, result, _ = run("input,output", [(60, 100), (105, 120), (150, 145)], "--function=RSSR", "--json")
    assert (status, result["design"]["type"], result["structural_error"][0] < 1e-9) == (0, "RSSR", True)


def test_no_answer_and_bad_input(run):
    status, result, error = run("x,y,angle", [[0, 0, 0], [10, 5, 0], [20, 15, 0], [40, 30, 0], [50, 10, 90]], "--json")
    assert (status, result["dyads"], "no real dyad" in error) == (1, [], True)
    for rows, options, message in (
        ([[0, 0, 0], [1, 2, 3], [0, 0, 0]], [], "poses.csv: pose 3 is repeated"),
        ([[0, 0, 0], [1, "x", 3]], [], "poses.csv: row 3, column y: expected a number"),
        ([[0, 0, 0]], ["--method=pairs"], "--method: applies only with --function"),
    ):
        status, _, error = run("x,y,angle", rows, *options)
        assert (status, message in error, error.count("\n")) == (2, True, 1)


def test_the_table_is_never_overwritten(run, tmp_path):
    status, _, error = run(DUAL, burmester.SEVEN_POSES, "-o", path := tmp_path / "poses.csv")
    assert (status, "it is the table" in error, path.read_text().startswith(DUAL)) == (2, True, True)


def test_columns_replace_the_header_and_the_reading_is_told(run):
    rows = [[number, x / 1000, y / 1000, angle] for number, (x, y, angle) in enumerate(POSES)]
    status, _, error = run("a,b,c,d", rows)
    assert (status, "--columns" in error) == (2, True)
    _, result, _ = run("a,b,c,d", rows, "--json", "--columns", "-,x (m),y (m),Rz")
    assert [each["length"] for each in result["dyads"]] == pytest.approx(
        [d.length for d in kinsyn.synthesize(POSES).dyads]
    )
    assert result["table"]["columns"][3] == {"title": "Rz", "meaning": "angle", "unit": "deg", "is_assumed": True}
    _, text, error = run("pose,pos_x,pos_y,yaw", [[k, x / 10, y / 10, angle] for k, x, y, angle in rows])
    assert "Read: pos_x as x (mm), pos_y as y (mm), yaw as angle (deg)" in text
    assert "if they are metres" in error
