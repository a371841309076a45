import threading

import pytest

from freecad_kinsyn import CancelledError
from freecad_kinsyn.core.analysis.query import Query
from freecad_kinsyn.core.analysis.usable import Usable, UsableDemands
from freecad_kinsyn.jobs.usable import make_usable_solids
from freecad_kinsyn.jobs.worker import Monitor, Worker
from requirements import HEXA


@pytest.mark.portable
def test_fitting_shows_its_progress_and_does_not_go_on_once_cancelled(monkeypatch):
    monkeypatch.setattr("freecad_kinsyn.core.analysis.usable._CUBES", 3000)
    shares, threads = [], set(threading.enumerate())

    class CancelWhenFitting(Monitor):
        def report(self, done, step):
            shares.append(done)
            if step.startswith("Fitting"):
                raise CancelledError("cancelled")

    with Worker(CancelWhenFitting()) as worker, pytest.raises(CancelledError):
        make_usable_solids(worker, Usable(Query(HEXA), UsableDemands(True)), [])
    assert shares == pytest.approx([0, 0.1, 0.25])
    assert set(threading.enumerate()) <= threads
