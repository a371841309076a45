"""Run a design study on all cores, or on any executor."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, nullcontext
from typing import Any

from ..core.analysis.study import Variant, assess, grid
from ..core.errors import InputError
from ..core.model.family import Layout
from ..core.values import Triple
from .worker import Monitor, Stop, Worker

_ATTEMPTS = 2


def run_study(
    monitor: Monitor,
    layout: Layout,
    vary: Mapping[str, Iterable[Any]],
    options: tuple[Triple, float | None, bool],
    executor: Executor | None = None,
) -> list[Variant]:
    """Assess each variant with the `options` that `assess` takes. A caller's executor is left running.

    A variant whose worker fails is tried once more, and then gets a row that says so. If all fail, so does the study.
    """
    variants = grid(layout, vary)
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor: expected a concurrent.futures executor, got {executor!r}")
    rows: dict[int, Variant] = {}
    failures: dict[int, BaseException] = {}
    with Children() if executor is None else nullcontext(executor) as pool:
        for _ in range(_ATTEMPTS):
            missing = (index for index in range(len(variants)) if index not in rows)
            futures = {index: _submit(pool, layout, variants[index], *options) for index in missing}
            try:
                for index, future in futures.items():
                    monitor.report(len(rows) / len(variants), f"Variant {index + 1} of {len(variants)}")
                    while not wait([future], timeout=0.02).done:
                        monitor.poll()
                    if (failure := future.exception()) is None:
                        rows[index] = future.result()
                    else:
                        failures[index] = failure
            finally:
                for future in futures.values():
                    future.cancel()
    if not rows:
        raise failures[0]
    return [rows.get(index) or Variant.lost(values, failures[index]) for index, values in enumerate(variants)]


def _submit(pool: Executor, *arguments: Any) -> Future[Variant]:
    """Start to assess a variant. A process pool takes no more work once one of its processes has been killed."""
    try:
        return pool.submit(assess, *arguments)
    except BrokenExecutor as error:
        refused: Future[Variant] = Future()
        refused.set_exception(error)
        return refused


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
