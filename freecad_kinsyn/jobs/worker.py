"""Call functions in a child FreeCAD.

A boolean holds Python's lock, can run for ever and can crash, so a thread would neither keep the
window alive nor protect it. Calls and answers are pickled into a private folder. The two sides may
have different versions of Python and numpy, so both hold plain values only.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from ..core.errors import CancelledError, JobError
from .locate import find_freecad

_PACKAGE = Path(__file__).resolve().parent.parent
_POLL = 0.004  # seconds

_Result = TypeVar("_Result")

# freecadcmd has already imported any installed KinSyn, which may be another copy than the caller's.
_START = """\
import importlib.util, os, sys
for name in [name for name in sys.modules if name.partition(".")[0] == "freecad_kinsyn"]:
    del sys.modules[name]
try:
    spec = importlib.util.spec_from_file_location("freecad_kinsyn", os.environ["KINSYN_JOB_PACKAGE"])
    sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules[spec.name])
    importlib.import_module("freecad_kinsyn.jobs.child").serve(os.environ["KINSYN_JOB_FOLDER"])
except BaseException as error:
    os.write(2, ascii(error).encode())
os._exit(0)
"""


class Monitor:
    """Watches a job. This one does nothing; a subclass may show progress, or raise `CancelledError`."""

    def report(self, done: float, step: str) -> None:
        """Hear that a share of the job is done, and what comes next."""

    def poll(self) -> None:
        """Get a turn, many times a second, while work goes on elsewhere."""

    def wait_for(self, work: Callable[[], _Result]) -> _Result:
        """Do work of the core's in a thread, and `poll` meanwhile. If that raises, the work runs out unheard."""
        results: list[_Result] = []
        errors: list[Exception] = []

        def run() -> None:
            try:
                results.append(work())
            except Exception as error:
                errors.append(error)

        (thread := threading.Thread(target=run, daemon=True)).start()
        while thread.is_alive():
            self.poll()
            thread.join(5 * _POLL)
        if errors:
            raise errors[0]
        return results[0]


class Stop(Monitor):
    """Cancels the work of another thread, once that is `wanted`."""

    wanted = False

    def poll(self) -> None:
        if self.wanted:
            raise CancelledError("the computation was cancelled")


class Worker:
    """A child process, started by the first call if not before, and again after one that killed it.

    Use it in ``with``. A child for the `core_only` is this very Python, unless that is inside FreeCAD.
    """

    def __init__(self, monitor: Monitor, core_only: bool = False) -> None:
        self.monitor, self._core_only = monitor, core_only
        self._directory = tempfile.TemporaryDirectory(prefix="kinsyn-", ignore_cleanup_errors=True)
        self._folder = Path(self._directory.name)
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Worker:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()
        self._directory.cleanup()

    def start(self) -> subprocess.Popen[bytes]:
        """Let the child get ready, unless it is."""
        self._process = self._process or self._spawn()
        return self._process

    def call(self, function: str, *arguments: Any, seconds: float) -> Any:
        """Return what a function, named as ``module:name``, returns in the child.

        Raises
        ------
        KinSynError
            The function's own. Any other failure, a crash and running out of `seconds` are a `JobError`.
        """
        answer = self._folder / "answer"
        answer.unlink(missing_ok=True)
        (self._folder / "call").write_bytes(pickle.dumps((function, arguments, seconds), protocol=4))
        process = self.start()
        assert process.stdin is not None
        with suppress(OSError):  # a child that has died is noticed below
            process.stdin.write(b"\n")
        deadline = time.monotonic() + seconds
        try:
            while not answer.exists():
                self.monitor.poll()
                if time.monotonic() > deadline:
                    raise JobError(f"FreeCAD gave no answer in {seconds:g} s")
                if process.poll() is not None:
                    raise JobError(f"FreeCAD stopped with status {process.returncode}: {self._last_words()}")
                time.sleep(_POLL)
        except BaseException:
            self._stop()
            raise
        value, error = pickle.loads(answer.read_bytes())
        if error is not None:
            raise error
        return value

    def _spawn(self) -> subprocess.Popen[bytes]:
        program = sys.executable if self._core_only and "FreeCAD" not in sys.modules else find_freecad()
        script = self._folder / "kinsyn_job.py"
        script.write_text(_START, encoding="ascii")
        environment = os.environ | {
            "KINSYN_JOB_PACKAGE": str(_PACKAGE / "__init__.py"),
            "KINSYN_JOB_FOLDER": str(self._folder),
            "FREECAD_USER_HOME": str(self._folder),  # the user's preferences and addons play no part
            "OPENBLAS_NUM_THREADS": "1",
        }
        try:
            with (self._folder / "log").open("wb") as log:
                return subprocess.Popen(
                    [program, str(script)],
                    stdin=subprocess.PIPE,
                    stdout=log,
                    stderr=log,
                    bufsize=0,
                    env=environment,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
        except OSError as error:
            raise JobError(f"{program} could not be started: {error.strerror}") from None

    def _stop(self) -> None:
        if self._process is not None:
            process, self._process = self._process, None
            with process:
                process.kill()

    def _last_words(self) -> str:
        lines = (self._folder / "log").read_text(errors="replace").strip().splitlines()
        return lines[-1][:200] if lines else "no message"
