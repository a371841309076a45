import csv
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.families.catalogue import find_preset
from machines import ROOT

VARY = {"crank_length": np.array([15, 20]), "motor_travel": [180, 400]}


@pytest.fixture(scope="module")
def variants():
    return kinsyn.study_layouts("Desktop servo", VARY)


def test_each_variant_has_its_volume_and_tilt_or_says_why_not(variants):
    assert [tuple(each.values.values()) for each in variants] == [(15, 180), (15, 400), (20, 180), (20, 400)]
    assert variants[0].volume == pytest.approx(95345.4, rel=2e-4)
    longer = replace(find_preset("Desktop servo").definition, crank_length=20, motor_travel=np.pi).design()
    assert variants[2].tilt == pytest.approx(kinsyn.measure_ranges(longer).tilt)
    assert variants[1][1:] == (None, None, "motor_travel: expected 0.1 to 360 degrees, got 400")


def test_any_executor_will_do_and_is_left_running(variants):
    with ThreadPoolExecutor(1) as threads:
        again = kinsyn.study_layouts("Desktop servo", VARY, executor=threads)
        assert [each[1:3] for each in again[::2]] == [pytest.approx(each[1:3]) for each in variants[::2]]
        assert threads.submit(abs, -1).result() == 1


def test_the_example_on_a_local_dask_cluster_gives_the_same(variants):
    pytest.importorskip("distributed")  # the tools' environment has it
    printed = subprocess.check_output([sys.executable, ROOT / "examples/study_on_dask.py"], text=True)
    assert f"{variants[2].values}: {variants[2].volume:.0f} mm^3, {variants[2].tilt:.2f} degrees" in printed


def test_a_study_is_saved_as_a_table_or_a_plot(variants, tmp_path):
    kinsyn.save_study(variants, tmp_path / "study.csv")
    rows = list(csv.DictReader((tmp_path / "study.csv").read_text().splitlines()))
    assert (float(rows[2]["volume"]), rows[2]["crank_length"], rows[1]["tilt"]) == (
        pytest.approx(variants[2].volume),
        "20",
        "",
    )
    kinsyn.save_study(variants, tmp_path / "study.svg")
    assert "Crank length, mm" in (tmp_path / "study.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("layout", "vary", "message"),
    [
        ("Bonev", VARY, "expected a layout preset"),
        ("Hexa", {"crank_lenght": [1]}, "did you mean 'crank_length'"),
        ("Hexa", {"crank_length": 5}, "expected a list"),
        ("Hexa", {"crank_length": []}, "expected 1 to 10000 variants, got 0"),
        ("Hexa", {"crank_length": range(10**6), "rod_length": range(10**6)}, "got more"),
        ("Hexa", {}, "expected a dictionary"),
    ],
)
def test_bad_input_is_named(layout, vary, message):
    with pytest.raises(kinsyn.InputError, match=message):
        kinsyn.study_layouts(layout, vary)
