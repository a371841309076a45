import csv
import json
import math
from functools import partial

import numpy as np
import pytest
from PIL import Image

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.four_bar.types import FOUR_BAR_PRESETS, four_bar_preset
from freecad_kinsyn.files.animation import write_animation
from freecad_kinsyn.files.design import write_design
from freecad_kinsyn.files.motion import ALL, CURVE, MAP, Run
from freecad_kinsyn.files.plots import render
from freecad_kinsyn.files.tables import write_table
from machines import ROOT

SOME = ["Crank-rocker", "Watt", "Slider-crank", "Whitworth", "Trammel", "Universal joint", "Bennett", "RSSR"]


def _run(name, speed=90.0):
    design = four_bar_preset(name)
    return Run(design, design.travel(design.start()), speed)


@pytest.mark.parametrize("name", FOUR_BAR_PRESETS)
def test_every_preset_is_written_and_read_back(tmp_path, name):
    write_design(four_bar_preset(name), path := tmp_path / "design.json")
    assert kinsyn.read_design(path) == four_bar_preset(name)


def test_the_saved_samples_read_as_they_always_have(tmp_path):
    for content, output in json.loads((ROOT / "tests/samples/designs_version_1_four_bars.json").read_text()):
        (path := tmp_path / "design.json").write_text(json.dumps(content))
        design = kinsyn.read_design(path)
        assert kinsyn.sweep_four_bar(design, content.get("home", 40)).output.value == pytest.approx(output, abs=1e-6)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"coupler": 900}, "coupler: expected less than"),
        ({"couplr": 1}, "did you mean 'coupler'"),
        ({"output": None}, "missing key 'output'"),
        ({"input": "45"}, "input: expected a number"),
        ({"coupler_point": [1]}, "coupler_point: expected 2 numbers"),
        ({"through_folds": 1}, "through_folds: expected true or false"),
        ({"type": ["planar-4R"]}, "unknown type"),
    ],
)
def test_a_bad_design_names_the_file_and_the_field(tmp_path, change, message):
    (path := tmp_path / "bad.json").write_text(
        json.dumps(json.loads((ROOT / "examples/crank_rocker.json").read_text()) | change)
    )
    with pytest.raises(kinsyn.InputError, match=f"bad.json: .*{message}"):
        kinsyn.read_design(path)


@pytest.mark.parametrize("name", SOME)
@pytest.mark.parametrize("speed", [90.0, -30.0])
def test_a_tables_rates_are_the_slopes_of_its_columns(tmp_path, name, speed):
    write_table(path := tmp_path / "motion.csv", *_run(name, speed).table())
    header, *rows = csv.reader(path.read_text().splitlines())
    columns = dict(zip((each.split()[0] for each in header), np.array(rows[40:-40]).T, strict=True))
    times = columns["time"].astype(float)
    assert np.all(np.diff(times) > 0)
    for key in ("output", "point_x", "joint_2"):
        rates = columns[f"{key}_velocity"].astype(float)
        assert np.gradient(columns[key].astype(float), times)[1:-1] == pytest.approx(
            rates[1:-1], abs=2e-3 * np.abs(rates).max()
        )
    assert not {"nan", "inf", "-inf"} & {cell for row in rows for cell in row}


@pytest.mark.parametrize("name", SOME)
def test_the_plots_show_the_output(name):
    run = _run(name)
    first = render(partial(run.draw, ALL), (300, 400))[1].axes[0].lines[0]
    assert np.cos(np.radians(first.get_ydata())) == pytest.approx(np.cos(np.radians(run.sweep.output.value)))
    assert (
        len(render(partial(run.draw, CURVE), (300, 300))[1].axes[0].lines)
        == 1 + kinsyn.describe_four_bar(run.design).circuits
    )


def test_the_mobility_map_marks_the_linkage():
    axes = render(partial(_run("Crank-rocker").draw, MAP), (300, 300))[1].axes[0]
    assert axes.lines[0].get_xydata().tolist() == [[150, 110]]
    with pytest.raises(kinsyn.InputError, match="only a planar or a spherical 4R"):
        render(partial(_run("RSSR").draw, MAP), (300, 300))


@pytest.mark.parametrize("name", ["Watt", "Whitworth", "Spherical crank-rocker"])
def test_an_animation_moves_the_input_link(tmp_path, name):
    write_animation((run := _run(name)).design, run.travel, False, path := tmp_path / "motion.gif")
    with Image.open(path) as image:
        centres = []
        for frame in (0, image.n_frames // 3):
            image.seek(frame)
            centres.append(
                np.argwhere(np.abs(np.array(image.convert("RGB"), dtype=int) - (242, 140, 38)).max(axis=2) < 12).mean(
                    axis=0
                )
            )
        assert image.n_frames > 60
    assert math.dist(*centres) > 20
