"""Call functions in a child FreeCAD.

A boolean holds Python's lock, can run for ever and can crash, so a thread would neither keep the
window alive nor protect it. Calls and answers are pickled into a private folder. The two sides may
have different versions of Python and numpy, so `packed` makes plain values of arrays.

That folder is the child's working directory, and the child names its files there by bare ASCII names:
on Windows FreeCADCmd misreads any other argument.
"""

from __future__ import annotations

import os
import pickle
import shutil
import subprocess
import sys
import tempfile
import threading
import time
import weakref
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from ..core.errors import CancelledError, JobError
from .locate import find_freecad
from .packing import packed

_PACKAGE = Path(__file__).resolve().parent.parent
_POLL = 0.004  # seconds
_SCRIPT = "kinsyn_job.py"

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
    importlib.import_module("freecad_kinsyn.jobs.child").serve()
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

    def progress(self, done: float, step: str) -> None:
        """Report work that goes on in this very thread, and take a turn."""
        self.report(done, step)
        self.poll()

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
    """Cancels the work of another thread, once that is `wanted`, as it is at the end of ``with``."""

    wanted = False

    def __enter__(self) -> Stop:
        return self

    def __exit__(self, *_: object) -> None:
        self.wanted = True

    def poll(self) -> None:
        if self.wanted:
            raise CancelledError("the computation was cancelled")


class Worker:
    """A child process, started by the first call if not before, and again after one that killed it.

    Use it in ``with``. A child for the `core_only` is this very Python, unless that is inside FreeCAD.
    """

    def __init__(self, monitor: Monitor, core_only: bool = False) -> None:
        self.monitor, self._core_only = monitor, core_only
        self._folder = _make_folder()
        self._clean_up = weakref.finalize(self, _remove_folder, self._folder)
        self._process: subprocess.Popen[bytes] | None = None
        self._pipe: tuple[int, ...] = ()

    def __enter__(self) -> Worker:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()
        self._clean_up()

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
        (self._folder / "call").write_bytes(packed((function, arguments, seconds)))
        process = self.start()
        os.write(self._pipe[1], b"\n")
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
        (self._folder / _SCRIPT).write_text(_START, encoding="ascii")
        # Both ends stay open here. A write to a pipe whose only reader has died would end FreeCAD 1.1 by SIGPIPE.
        self._pipe = os.pipe()
        try:
            with (self._folder / "log").open("wb") as log:
                return subprocess.Popen(
                    [os.path.abspath(program), _SCRIPT],
                    cwd=self._folder,
                    stdin=self._pipe[0],
                    stdout=log,
                    stderr=log,
                    env=_environment(self._folder),
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
        except OSError as error:
            self._stop()
            raise JobError(f"{program} could not be started: {error.strerror}") from None

    def _stop(self) -> None:
        if self._process is not None:
            process, self._process = self._process, None
            with process:
                process.kill()
        ends, self._pipe = self._pipe, ()
        for end in ends:
            os.close(end)

    def _last_words(self) -> str:
        lines = (self._folder / "log").read_text(encoding="utf-8", errors="replace").strip().splitlines()
        return lines[-1][:200] if lines else "no message"


def _make_folder() -> Path:
    parent = tempfile.gettempdir()
    try:
        os.fsencode(parent).decode("utf-8")
    except UnicodeDecodeError:  # Unix allows such a name, and FreeCAD cannot start in it
        parent = "/tmp"
    return Path(tempfile.mkdtemp(prefix="kinsyn-", dir=parent)).absolute()


def _remove_folder(folder: Path) -> None:
    """Try for a second: Windows holds a child's working directory until the last of its processes has gone."""
    for _ in range(50):
        shutil.rmtree(folder, ignore_errors=True)
        if not folder.exists():
            return
        time.sleep(0.02)


def _environment(folder: Path) -> dict[str, str]:
    """Return the variables for a child that works in `folder`."""
    variables = os.environ | {"KINSYN_JOB_PACKAGE": str(_PACKAGE / "__init__.py"), "OPENBLAS_NUM_THREADS": "1"}
    # The user's preferences and addons play no part, and whatever a killed child leaves goes with the folder.
    variables |= dict.fromkeys(["FREECAD_USER_HOME", "FREECAD_USER_DATA", "FREECAD_USER_TEMP", "TMPDIR"], str(folder))
    for name in ("PYTHONPATH", "LD_LIBRARY_PATH"):
        if variables.get(name):
            variables[name] = os.pathsep.join(map(os.path.abspath, variables[name].split(os.pathsep)))
    if sys.platform == "linux":  # FreeCAD takes every path for UTF-8, while its Python goes by the locale
        variables["LC_ALL"] = "C.UTF-8"
    return variables
