"""Call a function of the core many times, on all cores or on any executor."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from typing import Any

from ..core.errors import InputError
from .worker import Monitor, Stop, Worker

_ATTEMPTS = 2


class Pool:
    """Use it in ``with``. A caller's `executor` is left running."""

    def __init__(self, monitor: Monitor, executor: Executor | None = None) -> None:
        if executor is not None and not hasattr(executor, "submit"):
            raise InputError(f"executor: expected a concurrent.futures executor, got {executor!r}")
        self._monitor, self._is_own, self._executor = monitor, executor is None, executor or Children()

    def __enter__(self) -> Pool:
        return self

    def __exit__(self, *_: object) -> None:
        if self._is_own:
            self._executor.shutdown()

    def map(
        self,
        function: Callable[..., Any],
        calls: Sequence[tuple[Any, ...]],
        step: str,
        progress: tuple[float, float] = (0, 1),
    ) -> list[Any]:
        """Return the result for each tuple of arguments, as the job's `progress` goes from one share to another.

        A call that fails is tried once more, and then has its error for a result. If all fail, that is raised.
        """
        results: dict[int, Any] = {}
        failures: dict[int, BaseException] = {}
        for _ in range(_ATTEMPTS):
            futures = {index: self._submit(function, call) for index, call in enumerate(calls) if index not in results}
            try:
                for index, future in futures.items():
                    done = progress[0] + (progress[1] - progress[0]) * len(results) / len(calls)
                    self._monitor.report(done, f"{step} {index + 1} of {len(calls)}")
                    while not wait([future], timeout=0.02).done:
                        self._monitor.poll()
                    if (failure := future.exception()) is None:
                        results[index] = future.result()
                    else:
                        failures[index] = failure
            finally:
                for future in futures.values():
                    future.cancel()
        if calls and not results:
            raise failures[0]
        return [results[index] if index in results else failures[index] for index in range(len(calls))]

    def _submit(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Future[Any]:
        """A process pool takes no more work once one of its processes has been killed."""
        try:
            return self._executor.submit(function, *arguments)
        except BrokenExecutor as error:
            refused: Future[Any] = Future()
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
