"""Tasks shared out: done here, by several processes of this machine, or on an executor."""

from __future__ import annotations

import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from itertools import islice
from operator import length_hint
from typing import TypeVar

from ..errors import whole_number
from ..pulse import pulse
from .cores import available_cores
from .executors import checked_executor, on_executor
from .pool import as_finished

Task = TypeVar("Task")
Result = TypeVar("Result")

#: Work that is expected to take fewer seconds than this is not worth starting processes for.
WORTH_PROCESSES = 1.0
#: Shorter tasks go to a process a few at a time, to save messages.
_WORTH_A_MESSAGE = 0.01


def checked_workers(workers: int = 1) -> int:
    return whole_number("The number of workers", workers, 0) or available_cores()


def share_out(
    work: Callable[[Task], Result],
    tasks: Iterable[Task],
    workers: int = 1,
    executor: Executor | None = None,
    *,
    ordered: bool = True,
    count: int = 0,
    seconds: float = 0.0,
    heavy: bool = False,
) -> Generator[tuple[int, Result], None, None]:
    """Each task's number and result, in order or as they finish. Close it to stop the work.

    Tasks are drawn as they are needed; `count` tells how many a lazy iterable has. Processes start
    once the pace shows that the rest is worth them, or at once if the `seconds` that the caller
    expects for the whole job do. They get `work` once, so it may hold much data.

    An executor gets every task, and `work` with each. If the tasks are `heavy` with data, only
    two for each of its workers are under way. An `InputError` reaches the caller as it is; any
    other failure of a worker becomes a `WorkerError`.
    """
    if (executor := checked_executor(executor)) is not None:
        finished = on_executor(work, tasks, executor, heavy)
    else:
        finished = _on_this_machine(
            work, iter(tasks), workers, count or length_hint(tasks), seconds
        )
    early: dict[int, Result] = {}
    with closing(finished):
        for arrived, (number, result) in enumerate(finished):
            pulse()
            due = arrived - len(early) if ordered else number
            early[number] = result
            while due in early:
                yield due, early.pop(due)
                due += 1


def _on_this_machine(
    work: Callable[[Task], Result], tasks: Iterator[Task], workers: int, count: int, seconds: float
) -> Generator[tuple[int, Result], None, None]:
    done, spent = 0, 0.0
    while workers < 2 or count - done == 1 or seconds <= WORTH_PROCESSES:
        taken = list(islice(tasks, 1))
        if not taken:
            return
        started = time.perf_counter()
        result = work(taken.pop())
        spent += time.perf_counter() - started
        yield done, result
        done += 1
        if spent > WORTH_PROCESSES / 20:
            seconds = spent * (count - done) / done if count >= done else spent
    size = 1
    if spent:
        size = max(1, min(int(_WORTH_A_MESSAGE * done / spent), (count - done) // (8 * workers)))
    batches = iter(lambda: list(islice(tasks, size)), [])
    with closing(as_finished(partial(_each, work), batches, workers)) as finished:
        for number, results in finished:
            yield from enumerate(results, done + number * size)


def _each(work: Callable[[Task], Result], batch: list[Task]) -> list[Result]:
    return [work(task) for task in batch]
