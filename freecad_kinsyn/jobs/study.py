"""Run a design study on all cores, or on any executor."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, nullcontext
from typing import Any

from ..core.errors import InputError
from ..core.spatial.rus_layout import RusLayout
from ..core.spatial.study import Variant, assess, grid
from ..core.values import Triple
from .worker import Monitor, Stop, Worker


def run_study(
    monitor: Monitor,
    layout: RusLayout,
    vary: Mapping[str, Iterable[Any]],
    options: tuple[Triple, float | None, bool],
    executor: Executor | None = None,
) -> list[Variant]:
    """Assess each variant with the `options` that `assess` takes. A caller's executor is left running."""
    variants = grid(vary)
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor: expected a concurrent.futures executor, got {executor!r}")
    with Children() if executor is None else nullcontext(executor) as pool:
        futures = [pool.submit(assess, layout, values, *options) for values in variants]
        try:
            for done, future in enumerate(futures):
                monitor.report(done / len(futures), f"Variant {done + 1} of {len(futures)}")
                while not wait([future], timeout=0.02).done:
                    monitor.poll()
            return [future.result() for future in futures]
        finally:
            for future in futures:
                future.cancel()


class Children(Executor):
    """One child process for each core.

    Python's own process pool would start FreeCAD's window again for each, or run the caller's macro again.
    """

    def __init__(self) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        self._threads, self._own = ThreadPoolExecutor(cores), threading.local()
        self._workers, self._stop = ExitStack(), Stop()

    def submit(self, function: Callable[..., Any], /, *arguments: Any) -> Future[Any]:  # type: ignore[override]
        """Call a function of a module, with plain arguments."""
        return self._threads.submit(self._call, f"{function.__module__}:{function.__qualname__}", arguments)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Stop all children at once."""
        self._stop.wanted = True
        self._threads.shutdown(cancel_futures=True)
        self._workers.close()

    def _call(self, name: str, arguments: tuple[Any, ...]) -> Any:
        if not hasattr(self._own, "worker"):
            self._own.worker = self._workers.enter_context(Worker(self._stop, core_only=True))
        return self._own.worker.call(name, *arguments, seconds=600)
