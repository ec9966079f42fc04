"""Tasks on the user's executor: one of `concurrent.futures`, or a Dask client."""

from __future__ import annotations

import uuid
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, CancelledError, Executor, Future, wait
from itertools import islice
from typing import Any, TypeVar

from ..errors import InputError
from ..pulse import pulse
from .cores import available_cores
from .pool import PATIENCE, blaming_workers

Task = TypeVar("Task")
Result = TypeVar("Result")

#: Light tasks that are handed over at a time: enough for an adaptive cluster to grow.
_IN_FLIGHT = 256


def checked_executor(executor: Any) -> Executor | None:
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise InputError(
            f"The executor is {executor!r}. Give a concurrent.futures executor or a Dask client."
        )
    # A Dask client has futures of its own kind, but offers an executor.
    offered: Executor | None = getattr(executor, "get_executor", lambda: executor)()
    return offered


def on_executor(
    work: Callable[[Task], Result], tasks: Iterable[Task], executor: Executor, heavy: bool
) -> Generator[tuple[int, Result], None, None]:
    waiting = enumerate(tasks)
    running: dict[Future[Result], int] = {}
    with blaming_workers():
        most = 2 * _threads(executor) if heavy else max(_IN_FLIGHT, 2 * _threads(executor))
    try:
        while True:
            pulse()
            for number, task in islice(waiting, most - len(running)):
                with blaming_workers():
                    running[executor.submit(_Call.run, _Call(work, task))] = number
            if not running:
                return
            done = wait(running, PATIENCE, FIRST_COMPLETED).done
            for future in [one for one in running if one in done or one.cancelled()]:
                with blaming_workers():
                    if future.cancelled():  # `wait` can miss these
                        raise CancelledError("its task was cancelled")
                    result = future.result()
                yield running.pop(future), result
    finally:
        for future in running:
            future.cancel()


def _threads(executor: Any) -> int:
    """`Executor` has no public way to tell its size."""
    if hasattr(executor, "_client"):
        return sum(executor._client.nthreads().values()) or 1
    return getattr(executor, "_max_workers", None) or available_cores()


class _Call:
    """Dask names a task by its content, so that equal calls would share it, and its cancelling."""

    def __init__(self, work: Callable[[Any], Any], task: Any) -> None:
        self._work, self._task, self._token = work, task, uuid.uuid4().hex

    def __dask_tokenize__(self) -> str:
        return self._token

    def run(self) -> Any:
        return self._work(self._task)
