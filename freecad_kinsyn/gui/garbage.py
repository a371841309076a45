"""Keep Python's garbage collector on the window's thread while KinSyn's other threads work.

It runs on whichever thread happens to allocate, and so would destroy a closed panel's Qt objects and scene nodes there.
Neither library allows that.
"""

from __future__ import annotations

import gc
from collections.abc import Callable

from .qt import QtCore

_PERIOD = 200  # milliseconds

_works: list[Callable[[], bool]] = []


def collect_here_until(is_done: Callable[[], bool]) -> None:
    """Collect only from a timer, until some work on another thread is done."""
    if not _works and gc.isenabled():
        gc.disable()
        QtCore.QTimer.singleShot(_PERIOD, _collect)
    elif not _works:  # somebody else has turned it off
        return
    _works.append(is_done)


def resume_if_done() -> None:
    """Let the collector run anywhere again, if all such work is done."""
    if _works and all(is_done() for is_done in _works):
        _works.clear()
        gc.enable()


def _collect() -> None:
    resume_if_done()
    if _works:
        gc.collect(1)
        QtCore.QTimer.singleShot(_PERIOD, _collect)
