import os
import pickle
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from freecad_kinsyn import CancelledError, InputError, JobError, read_design
from freecad_kinsyn.jobs.packing import packed
from freecad_kinsyn.jobs.worker import Monitor, Worker
from machines import ROOT


class CancelWhen(Monitor):
    wanted = False

    def poll(self):
        if self.wanted:
            raise CancelledError("cancelled")


def is_running(pid):
    return os.path.exists(f"/proc/{pid}")


def test_what_crosses_over_names_no_module_of_numpys_whose_versions_may_differ():
    design = read_design(ROOT / "examples/bonev.json")
    arrays = [design.arms, np.zeros((0, 3)), np.array([[1j, 2]]), np.arange(6).reshape(2, 3).T > 2, np.int64(2**40)]
    assert "arms" in vars(design)  # which it has cached
    text = packed([design, *arrays])
    assert b"numpy" not in text
    copy, *copies = pickle.loads(text)
    assert copy == design
    for one, other in zip(copies, arrays, strict=True):
        assert np.array_equal(one, other)
        assert np.asarray(one).dtype == other.dtype


def test_one_child_answers_every_call_and_leaves_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with Worker(Monitor()) as worker:
        pid = worker.call("os:getpid", seconds=60)
        assert pid == worker.call("os:getpid", seconds=60) != os.getpid()
    assert not is_running(pid)
    assert list(tmp_path.iterdir()) == []


def test_errors_cross_over():
    with Worker(Monitor()) as worker:
        with pytest.raises(InputError, match="size: expected a positive length"):
            worker.call("freecad_kinsyn.core.values:as_length", -1, "size", seconds=60)
        with pytest.raises(JobError, match="ValueError"):
            worker.call("math:sqrt", -1, seconds=60)


@pytest.mark.parametrize(
    ("call", "message"), [(("os:_exit", 3), "status 3"), (("time:sleep", 600), "no answer in 2 s")]
)
def test_a_child_that_dies_or_hangs_is_replaced(call, message):
    with Worker(Monitor()) as worker:
        first = worker.call("os:getpid", seconds=60)
        with pytest.raises(JobError, match=message):
            worker.call(*call, seconds=2)
        assert not is_running(first)
        assert worker.call("os:getpid", seconds=60) != first


def test_a_child_that_died_while_idle_does_not_take_its_parent_along():
    script = """
import signal
from freecad_kinsyn.jobs.worker import Monitor, Worker
signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # as in FreeCAD 1.1
with Worker(Monitor(), core_only=True) as worker:
    (child := worker.start()).kill()
    child.wait()
    worker.call("os:getpid", seconds=60)
"""
    parent = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=False)
    assert "JobError: FreeCAD stopped with status -9" in parent.stderr


def test_cancel_kills_a_child_that_holds_the_interpreter():
    monitor = CancelWhen()
    with Worker(monitor) as worker:
        pid = worker.call("os:getpid", seconds=60)
        monitor.wanted = True
        with pytest.raises(CancelledError):
            worker.call("math:factorial", 10**9, seconds=600)
        assert not is_running(pid)


def test_a_wrong_path_to_freecad_is_named(monkeypatch):
    monkeypatch.setenv("KINSYN_FREECAD", "/no/such/freecadcmd")
    with Worker(Monitor()) as worker, pytest.raises(JobError, match="KINSYN_FREECAD: /no/such/freecadcmd"):
        worker.call("os:getpid", seconds=60)


def is_alive(pid):
    """An orphan that has died may wait long to be reaped."""
    with suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return False


def test_a_busy_child_dies_with_its_parent(tmp_path):
    script = """
from freecad_kinsyn.jobs.worker import Monitor, Worker
worker = Worker(Monitor())
print(worker.call("os:getpid", seconds=60), flush=True)
worker.call("math:factorial", 10**9, seconds=600)
"""
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT, env=environment, stdout=subprocess.PIPE) as parent:
        child = int(parent.stdout.readline())
        time.sleep(0.5)
        parent.kill()
    deadline = time.monotonic() + 20
    while is_alive(child):
        assert time.monotonic() < deadline
        time.sleep(0.05)
