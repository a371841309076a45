import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor

import pytest

import freecad_kinsyn as kinsyn
from freecad_kinsyn.jobs.pool import Children

VARY = {"motor_travel": [400, 500, 600]}  # no such design exists, which takes no time to find


class Dying(Children):
    """Ends the child that is given the second variant, some number of times."""

    def __init__(self, deaths):
        super().__init__()
        self.deaths = deaths

    def submit(self, function, layout, values, *options):
        if values["motor_travel"] == 500 and self.deaths:
            self.deaths -= 1
            return self._threads.submit(self._call, "os:_exit", (9,))
        return super().submit(function, layout, values, *options)


def remarks(executor):
    with executor:
        return [each.remark for each in kinsyn.study_layouts("Hexa", VARY, executor=executor)]


def refusal(travel):
    return f"motor_travel: expected 0.1 to 360 degrees, got {travel}"


def test_a_row_whose_worker_dies_is_measured_again():
    assert remarks(Dying(1)) == [refusal(400), refusal(500), refusal(600)]


def test_a_row_that_kills_every_worker_is_marked_and_the_rest_are_kept():
    first, second, third = remarks(Dying(2))
    assert (first, third) == (refusal(400), refusal(600))
    assert second.startswith("not measured, because its worker failed: FreeCAD stopped with status 9")


class BreakingPool(ProcessPoolExecutor):
    """Loses its process at the second variant, after which it takes no more work."""

    def submit(self, function, layout, values, *options):
        if values["motor_travel"] == 500:
            return super().submit(os._exit, 9)
        (future := super().submit(function, layout, values, *options)).exception()
        return future


def test_the_rows_that_a_callers_pool_finished_before_it_broke_are_kept():
    first, *rest = remarks(BreakingPool(1, multiprocessing.get_context("spawn")))
    assert (first, [each.startswith("not measured") for each in rest]) == (refusal(400), [True, True])


def test_a_study_in_which_no_worker_starts_says_why(monkeypatch):
    monkeypatch.setenv("KINSYN_FREECAD", "/no/such/freecadcmd")
    with pytest.raises(kinsyn.JobError, match="/no/such/freecadcmd"):
        kinsyn.study_layouts("Hexa", VARY)
