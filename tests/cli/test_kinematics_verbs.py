import json
import subprocess
import sys

import numpy as np
import pytest

from bonev_planar import RECOMPUTED
from four_bars import planar
from freecad_kinsyn.core.families.four_bar.types import four_bar_preset
from freecad_kinsyn.core.numerics.plane.curves import distance
from freecad_kinsyn.files.design import write_design
from machines import ROOT
from manipulators import FIGURES, HAYES, TRIANGLE, alike, symmetric

pytestmark = pytest.mark.portable


@pytest.fixture
def run(tmp_path):
    def run(verb, design, *options):
        write_design(design, path := tmp_path / "design.json")
        command = [sys.executable, "-m", "freecad_kinsyn", verb, path, *options]
        done = subprocess.run(command, cwd=ROOT, text=True, capture_output=True)
        return (
            done.returncode,
            json.loads(done.stdout) if done.stdout and "--json" in options else done.stdout,
            done.stderr,
        )

    return run


def test_forward_lists_every_assembly(run):
    status, result, _ = run("forward", HAYES, "--inputs=90,90,-90", "--json")
    published = np.array([[2.812957, 2.843813, -86.382243], [2.377911, 3.216448, 18.326665]])
    assert (status, result["working_modes"]) == (0, ["--+"] * 2)
    assert np.array(result["poses"]) == pytest.approx(published, abs=1e-6)
    assert "2.812957      2.843813    -86.382243  --+" in run("forward", HAYES, "--inputs", "90,90,-90")[1]


def test_forward_without_an_answer(run):
    struts = alike("R[P]R", TRIANGLE, TRIANGLE)
    status, result, message = run("forward", struts, "--inputs=50,50,50", "--json")
    assert (status, result["self_motion"], "self-motion" in message) == (1, True, True)
    status, result, message = run("forward", struts, "--inputs=1,1,900", "--json")
    assert (status, result["poses"], "cannot be assembled" in message) == (1, [], True)


@pytest.mark.parametrize("figure", ["2.4", "2.19"])
def test_loci_for_programs(run, figure):
    (status, result, _), (area, _, points) = run("loci", FIGURES[figure], "--json"), RECOMPUTED[figure]
    assert (status, result["area"], len(result["type2"])) == (0, area and pytest.approx(area, rel=1e-12), 8)
    for mode, rows in points.items():
        lines = [np.array(line) @ [1, 1j] for line in result["type2"][mode]]
        assert all(min(distance(complex(x, y), line) for line in lines) < 3e-3 for x, y, *_ in rows)


def test_loci_for_people_and_as_a_drawing(run, tmp_path):
    status, text, _ = run("loci", symmetric("[R]PR", 100, 50), "--angle", "-60", "-o", tmp_path / "loci.svg")
    assert (status, text.count("unbounded  the whole workspace"), "Type 2 at 60 deg" in text) == (0, 8, True)
    assert "everywhere" in (tmp_path / "loci.svg").read_text(encoding="utf-8")
    status, result, _ = run("loci", symmetric("[R]RR", 200, 50, lengths=(80, 90)), "--angle=180", "--json")
    assert (status, result["area"], "empty at 180" in result["error"]) == (1, 0, True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["forward", "--inputs=1,2"], "--inputs: expected 3 numbers"),
        (["forward", "--inputs=1,2,x"], "--inputs: expected a number"),
        (["loci", "--angle=nan"], "--angle: expected a finite number"),
        (["loci", "--window=0"], "window: expected"),
        (["loci", "-o", "loci.png"], ".dxf or .svg"),
        (["workspace", "-o", "a.step"], "design.json: expected a spatial machine, got a 3-PPM"),
    ],
)
def test_bad_input_is_one_line(run, words, message):
    status, printed, error = run(words[0], HAYES, *words[1:])
    assert (status, printed, error.count("\n"), message in error) == (2, "", 1, True)


def test_forward_gives_a_four_bars_own_branch_first(run):
    for branch in (1, -1):
        status, result, _ = run(
            "forward", planar(4, 3, 4, 3, branch=branch, coupler_point=(2, 1)), "--inputs=90", "--json"
        )
        assert (status, result["branches"], result["poses"][branch < 0]) == (
            0,
            [branch, -branch],
            pytest.approx([2, 4, 0], abs=1e-12),
        )
    assert len(run("forward", planar(4, 3, 4, 3), "--inputs=180", "--json")[1]["poses"]) == 1
    (pose,) = run("forward", four_bar_preset("Bennett"), "--inputs=0", "--json")[1]["poses"]
    assert (pose[:3], np.linalg.norm(pose[3:])) == (pytest.approx([179, 0, 0], abs=1e-9), pytest.approx(1))
    status, result, message = run("forward", planar(250, 120, 70, 120), "--inputs=90", "--json")
    assert (status, result["poses"], "moves only from -47.1563" in message) == (1, [], True)


def test_the_report_for_programs_and_for_people(run, tmp_path):
    status, result, _ = run("report", four_bar_preset("Watt"), "--json")
    assert (status, result["classification"], len(result["relations"]["1-4"])) == (0, "non-Grashof triple rocker", 3)
    assert (result["extremes"]["output velocity"]["highest"][1], len(result["sextic"])) == (None, 7)
    status, text, _ = run("report", four_bar_preset("Slider-crank"), "--speed=90", "-o", tmp_path / "motion.csv")
    assert (status, "Output         105 mm to 195 mm" in text) == (0, True)
    assert (tmp_path / "motion.csv").read_text().startswith("time (s),input (deg),output (mm),output_velocity (mm/s)")
    assert "expected a four-bar, got a 3-PPM" in run("report", HAYES)[2]
