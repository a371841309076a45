import json
import signal

import numpy as np
import pytest

import freecad_kinsyn as kinsyn
from coupler_paths import STANDARD, driven
from freecad_kinsyn.cli.main import main

ELLIPSE, LOOP = STANDARD["ellipse10"].rows, STANDARD["loop18"].rows * [100, 100, 1]


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    def run(header, rows, *options):
        (path := tmp_path / "points.csv").write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]))
        status, (text, error) = main(["synthesize", str(path), *map(str, options)]), capsys.readouterr()
        return status, json.loads(text or "null") if "--json" in options else text, error

    monkeypatch.setattr(signal, "signal", lambda *_: None)
    return run


@pytest.mark.parametrize(("header", "rows", "rank"), [("x,y,input", LOOP, 1), ("x,y", ELLIPSE, 2)])
def test_the_design_follows_the_points_as_the_result_says(run, tmp_path, header, rows, rank):
    options = "--json", "--least-transmission=40", f"--rank={rank}", "-o", tmp_path / "out.json"
    status, result, _ = run(header, rows, *options)
    design = kinsyn.read_design(result["path"])
    distances = np.abs(driven(design, result["inputs"])[0] - rows[:, :2] @ [1, 1j])
    assert (status, design.TYPE, design.tracers, result["closed"]) == (0, "planar-linkage", ("P",), rows is ELLIPSE)
    assert result["distances"] == pytest.approx(distances)
    assert result["error"] == result["linkages"][rank - 1]["error"] == pytest.approx(distances @ distances)
    assert driven(design, np.arange(360))[1].min() >= 40


def test_columns_units_and_a_level_z(run):
    rows = [[7, x / 1000, y / 1000, np.radians(angle)] for x, y, angle in LOOP]
    _, result, _ = run("a,b,c,d", rows, "--json", "--columns=z,x (m),y (m),input (rad)")
    assert result["error"] == pytest.approx(1e4 * STANDARD["loop18"].error, rel=0.01)


def test_the_constraints_reach_the_search(run):
    options = "--lengths=5,60", "--crank-pivot=0,-20", "--rocker-pivot=30,-30,40,-30", "--type=four-bar", "--part-turn"
    _, result, _ = run("x,y", ELLIPSE[:6], "--json", *options)
    assert [*result["joints"]["O"], result["joints"]["Q"][1]] == pytest.approx([0, -20, -30], abs=1e-4)
    assert max(result["lengths"].values()) <= 60


def test_a_poor_linkage_comes_with_warnings(run):
    status, text, error = run("x,y", [(step, step % 2 * 3) for step in range(14)])
    assert (status, "14 points on an open path, with free timing" in text, "Joint O" in text) == (0, True, True)
    assert "is missed by" in error
    assert "so it may jam" in run("x,y,input", LOOP)[2]


def test_no_answer(run):
    status, result, _ = run("x,y", ELLIPSE, "--json", "--crank-pivot=5000,0")
    assert (status, "the region of the crank's pivot" in result["error"]) == (1, True)


@pytest.mark.parametrize(
    ("header", "rows", "options", "message"),
    [
        ("x,y", [[0, 0], [1, "a"], [2, 2]], [], "points.csv: row 3, column y: expected a number"),
        ("x,y", ELLIPSE[:2], [], "points.csv: expected 3 to 5000 points"),
        ("x,y,angel", LOOP, [], "did you mean 'angle'"),
        ("x,y,heading", LOOP, [], "missing column angle"),
        ("x,y,angle", LOOP, ["--least-transmission=30"], "'angle' could be the missing input"),
        ("x,y", ELLIPSE, ["--space=planar", "--closed"], "--space applies only to poses"),
        ("x,y", ELLIPSE, ["--function=RSSR", "--closed"], "--closed: applies only without --function"),
        ("x,y", ELLIPSE, ["--crank-pivot=1,2,3"], "an x and a y for each point"),
        ("x,y", ELLIPSE, ["--rank=11"], "--rank: expected 1 to"),
    ],
)
def test_bad_input(run, header, rows, options, message):
    status, text, error = run(header, rows, *options)
    assert (status, text, error.count("\n")) == (2, "", 1)
    assert message in error
