import csv
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.core.spatial.rus_presets import find_preset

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


def assert_same(first, second):
    assert [each[1:3] for each in first[::2]] == [pytest.approx(each[1:3]) for each in second[::2]]


def test_any_executor_will_do_and_is_left_running(variants):
    with ThreadPoolExecutor(1) as threads:
        assert_same(kinsyn.study_layouts("Desktop servo", VARY, executor=threads), variants)
        assert threads.submit(abs, -1).result() == 1


def test_a_local_dask_cluster_will_do(variants):
    distributed = pytest.importorskip("distributed")  # the tools' environment has it
    with distributed.Client(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as client:
        assert_same(kinsyn.study_layouts("Desktop servo", VARY, executor=client.get_executor()), variants)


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
