"""Call functions in a child FreeCAD.

A boolean holds Python's lock, can run for ever and can crash, so a thread would neither keep the
window alive nor protect it. Calls and answers are pickled into a private folder. The two sides may
have different versions of Python and numpy, so both hold plain values only.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..core.errors import JobError
from .locate import find_freecad

_PACKAGE = Path(__file__).resolve().parent.parent
_POLL = 0.01  # seconds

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
        """Get a turn, about a hundred times a second, while the child works."""


class Worker:
    """A child process, started on the first call and again after one that killed it. Use it in ``with``."""

    def __init__(self, monitor: Monitor) -> None:
        self.monitor = monitor
        self._directory = tempfile.TemporaryDirectory(prefix="kinsyn-", ignore_cleanup_errors=True)
        self._folder = Path(self._directory.name)
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Worker:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()
        self._directory.cleanup()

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
        process = self._process = self._process or self._start()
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

    def _start(self) -> subprocess.Popen[bytes]:
        program, script = find_freecad(), self._folder / "kinsyn_job.py"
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
