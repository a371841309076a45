import csv
import json
import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import freecad_kinsyn as kinsyn
import loaded
from families import preset
from freecad_kinsyn.core.model.bodies import Inertia
from freecad_kinsyn.files.design import write_design
from machines import ROOT

pytestmark = pytest.mark.portable

FOUR_BAR = kinsyn.define_linkage(**loaded.FOUR_BAR)
DELTA = replace(preset("FLSUN Q5"), payload=Inertia(1.5), gravity=(0, 0, -9000))
TIMES = np.linspace(0, 0.5, 51)
HEAVE = "".join(f"{1000 * t:g},{0.01 * math.sin(4 * math.pi * t):.12f}\n" for t in TIMES)


@pytest.fixture
def run(tmp_path):
    def run(verb, design, *options, table=None):
        write_design(design, tmp_path / "design.json")
        (tmp_path / "table.csv").write_text(table or "")
        files = [tmp_path / "design.json", *[tmp_path / "table.csv"] * bool(table)]
        command = [sys.executable, "-m", "freecad_kinsyn", verb, *files, *options]
        done = subprocess.run(command, cwd=ROOT, encoding="utf-8", errors="replace", capture_output=True)
        is_json = done.stdout and "--json" in options
        return done.returncode, json.loads(done.stdout) if is_json else done.stdout, done.stderr

    return run


def test_forward_gives_the_published_forces(run):
    rates = [f"--{name}={rate}" for name, rate in zip(("speed", "acceleration"), loaded.FOUR_BAR_RATES, strict=True)]
    status, result, _ = run("forward", FOUR_BAR, "--inputs=0", *rates, "--json")
    assert (status, result["flags"], result["joints"]["Q"]) == (0, [], pytest.approx([500, 0]))
    assert result["efforts"] == pytest.approx([loaded.FOUR_BAR_EFFORT], abs=5e-4)
    assert result["pin_forces"] == {pin: pytest.approx(force, abs=5e-4) for pin, force in loaded.FOUR_BAR_PINS.items()}
    assert "-5183.452884  1, N mm" in run("forward", FOUR_BAR, "--inputs=0", *rates)[1]


def test_move_shares_a_heaving_payload_among_three_sliders(run, tmp_path):
    options = "--from-home", "--columns=time (ms),z (m)", "--motor=peak=5.2", "-o", tmp_path / "out.csv", "--json"
    status, result, warnings = run("move", DELTA, *options, table=HEAVE)
    heights = 10 * np.sin(4 * np.pi * TIMES)[:, None] + np.zeros(3)
    efforts = 0.5 * (9 - (4 * np.pi) ** 2 * heights / 1000)
    assert (status, warnings) == (0, "")
    assert result["inputs"] == pytest.approx(DELTA.home_state.inputs + heights)
    assert result["rates"] == pytest.approx(40 * np.pi * np.cos(4 * np.pi * TIMES)[:, None] + np.zeros(3), abs=1e-3)
    assert result["efforts"] == pytest.approx(efforts, abs=1e-3)
    over = np.flatnonzero(efforts[:, 0] > 5.2)
    assert [flag.split(", ")[0] for flag in result["flags"]] == [
        f"row {k + 1}: motor 1 over its peak effort" for k in over
    ]
    with open(tmp_path / "out.csv", encoding="utf-8") as file:
        assert [float(row["effort_2 (N)"]) for row in csv.DictReader(file)] == pytest.approx(efforts[:, 1], abs=1e-3)


def test_move_gives_null_where_there_is_no_number(run):
    status, result, warnings = run("move", DELTA, "--from-home", "--payload=3", "--json", table="x\n0\n900\n")
    assert (status, result["efforts"], result["peak_efforts"]) == (0, [pytest.approx([9] * 3), [None] * 3], [None] * 3)
    assert result["flags"][0].startswith("row 2: out of reach")
    assert "each row is held at rest" in warnings


def test_move_takes_a_linkages_input(run):
    speed, acceleration = loaded.FOUR_BAR_RATES
    rows = "".join(f"{t},{speed * t + acceleration * t**2 / 2}\n" for t in np.arange(8) / 100)
    status, text, _ = run("move", FOUR_BAR, table="time,input\n" + rows)
    assert (status, "Greatest joint force" in text) == (0, True)
    result = run("move", FOUR_BAR, "--json", table="time,input\n" + rows)[1]
    assert result["efforts"][0] == pytest.approx([loaded.FOUR_BAR_EFFORT], abs=5e-4)


@pytest.mark.parametrize(
    ("verb", "design", "options", "words"),
    [
        ("forward", DELTA, ["--inputs=1,2,3", "--speed=1"], "--speed: applies only to a planar linkage"),
        ("forward", FOUR_BAR, ["--inputs=1", "--acceleration=1"], "applies only with --speed"),
        ("forward", FOUR_BAR, ["--inputs=1", "--speed=1,2"], "one for each input"),
        ("move", DELTA, ["--columns=t,z", "--motor=peak"], "--motor: peak: expected a number"),
    ],
)
def test_bad_input_is_one_line(run, verb, design, options, words):
    status, output, error = run(verb, design, *options, table=HEAVE if verb == "move" else None)
    assert (status, output, error.count("\n"), words in error) == (2, "", 1, True)


def test_move_overwrites_neither_of_its_files(run, tmp_path):
    for name, kind in (("design.json", "design file"), ("table.csv", "table")):
        assert f"it is the {kind}" in run("move", DELTA, "-o", tmp_path / name, table="x\n0\n")[2]
