"""The child's side of `Worker`. Calls and answers are files in its working directory."""

from __future__ import annotations

import faulthandler
import importlib
import os
import pickle
import pkgutil
import signal
import sys
from contextlib import suppress
from pathlib import Path

from ..core.errors import JobError, KinSynError
from .packing import packed

_MOST_MEMORY = 4 << 30  # a boolean that has lost its way can take all there is
_ON_PARENTS_DEATH = 1  # PR_SET_PDEATHSIG


def serve() -> None:
    """Answer a call for each byte on standard input, until the parent closes it."""
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))
    if sys.platform == "linux":  # a boolean that holds Python's lock would not notice that the parent has been killed
        with suppress(ImportError, OSError, AttributeError):
            importlib.import_module("ctypes").CDLL(None).prctl(_ON_PARENTS_DEATH, int(signal.SIGKILL))
    if "FreeCAD" in sys.modules:
        importlib.import_module(".tasks", __package__)  # now, while the parent is still busy
    while os.read(0, 1):
        function, arguments, seconds = pickle.loads(Path("call").read_bytes())
        faulthandler.dump_traceback_later(seconds + 5, exit=True, file=2)  # in case the parent has been killed
        answer: tuple[object, KinSynError | None]
        try:
            answer = pkgutil.resolve_name(function)(*arguments), None
        except KinSynError as error:
            answer = None, error
        except Exception as error:
            answer = None, JobError(f"{type(error).__name__}: {' '.join(str(error).split())}")
        faulthandler.cancel_dump_traceback_later()
        Path("draft").write_bytes(packed(answer))
        Path("draft").replace("answer")
