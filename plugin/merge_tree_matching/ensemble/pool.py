"""Processes of this machine that share out tasks, and are ended at once if the work stops."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import time
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import contextmanager
from multiprocessing.connection import wait
from multiprocessing.reduction import ForkingPickler
from pathlib import Path
from threading import Thread
from typing import Any, TypeVar

from ..errors import InputError, MergeTreeNotice, WorkerError, warn
from ..pulse import pulse

Task = TypeVar("Task")
Result = TypeVar("Result")

CAN_FORK = sys.platform == "linux"
#: Seconds of waiting between two pulses.
PATIENCE = 0.1
#: Windows cannot wait for more.
_MOST_ON_WINDOWS = 61


def as_finished(
    work: Callable[[Task], Result], tasks: Iterable[Task], workers: int
) -> Generator[tuple[int, Result], None, None]:
    """Each task's number and result. `work` goes to each process once, and may hold much data.

    Tasks are drawn as they are needed. Close the generator to end the processes.
    """
    context = _context() if workers > 1 else None
    if context is None:
        yield from enumerate(map(work, tasks))
        return
    # The next task is packed while the workers are busy, so that none waits for that.
    waiting = enumerate(map(ForkingPickler.dumps, tasks))
    ready = next(waiting, None)
    pool = _Pool(context, work, min(workers, _MOST_ON_WINDOWS) if os.name == "nt" else workers)
    try:
        while ready or pool.busy:
            # One process is added at a time, so a job that ends soon does not start them all.
            finished = pool.collect(0 if ready and pool.has_room else PATIENCE)
            if ready and pool.has_room and not pool.idle:
                pool.grow()
            while ready and pool.idle:
                pool.give(*ready)
                ready = next(waiting, None)
            yield from finished
    finally:
        pool.end()


@contextmanager
def blaming_workers() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        remedy = "Try again with one worker and no executor."
        if isinstance(error, MemoryError):
            remedy = "It ran out of memory: try fewer workers, or allow each more."
        elif isinstance(error, ImportError):
            remedy = "Install what it lacks wherever the workers run."
        raise _failure(f"{type(error).__name__}: {error}".removesuffix(": "), remedy) from error


def _failure(cause: str, remedy: str) -> WorkerError:
    return WorkerError(f"A worker failed before it returned its results ({cause}). {remedy}")


class _Pool:
    """Each process has a pipe and one task at a time, so that neither end can block the other."""

    def __init__(self, context: Any, work: Callable[[Any], Any], size: int) -> None:
        self._context, self._work, self._size = context, work, size
        self._processes: dict[Any, Any] = {}
        self.idle: list[Any] = []
        #: The number of the task that went into each pipe.
        self.busy: dict[Any, int] = {}

    @property
    def has_room(self) -> bool:
        return len(self.busy) < self._size

    def grow(self) -> None:
        with blaming_workers(), warnings.catch_warnings():
            ours, theirs = self._context.Pipe()
            process = self._context.Process(target=_serve, args=(self._work, theirs), daemon=True)
            # The workers only compute, and take none of the locks that other threads may hold.
            warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
            process.start()
        self._processes[ours] = process
        theirs.close()
        self.idle.append(ours)

    def give(self, number: int, task: Any) -> None:
        pipe = self.idle.pop()
        with self._talking(pipe):
            pipe.send_bytes(task)
        self.busy[pipe] = number

    def collect(self, patience: float) -> list[tuple[int, Any]]:
        pulse()
        finished = []
        pipes: list[Any] = wait(list(self.busy), patience) if self.busy else []
        for pipe in pipes:
            with self._talking(pipe):
                message = pipe.recv_bytes()
            with blaming_workers():
                result, error = ForkingPickler.loads(message)
                if error is not None:
                    raise error
            finished.append((self.busy.pop(pipe), result))
            self.idle.append(pipe)
        return finished

    def end(self) -> None:
        for process in self._processes.values():
            process.kill()
        for pipe, process in self._processes.items():
            process.join()
            pipe.close()

    @contextmanager
    def _talking(self, pipe: Any) -> Iterator[None]:
        """A broken pipe means a dead process, of which only the exit code is known."""
        try:
            yield
        except (EOFError, OSError):
            self._processes[pipe].join(1)
            code = self._processes[pipe].exitcode or 0
            cause = f"it was ended by signal {-code}" if code < 0 else f"its exit code was {code}"
            raise _failure(cause, "Try fewer workers, or one.") from None


def _context() -> Any:
    """Fork where that is safe: it needs no interpreter, and ParaView names none that exists."""
    if multiprocessing.current_process().daemon:
        warn(
            "One core is used: this process is itself a worker of a pool or a cluster, and may "
            "not start others. Set workers=1 here.",
            MergeTreeNotice,
        )
        return None
    if CAN_FORK:
        return multiprocessing.get_context("fork")
    folders = [Path(sys.executable or ".").parent, Path(sys.prefix), Path(sys.prefix, "bin")]
    names = [f"{name}{'.exe' * (os.name == 'nt')}" for name in ("pvpython", "python3", "python")]
    for program in Path(sys.executable or "."), *(at / name for at in folders for name in names):
        if program.is_file() and "python" in program.name.lower():
            context = multiprocessing.get_context("spawn")
            context.set_executable(str(program))
            home = str(Path(__file__).parents[2])  # the workers import this package by name
            sys.path += [home] * (home not in sys.path)
            return context
    warn("No Python interpreter was found to start workers with, so one core is used.")
    return None


def _serve(work: Callable[[Any], Any], pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what an interrupt means
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    Thread(target=_end_with, args=[multiprocessing.parent_process()], daemon=True).start()
    try:
        while True:
            task = pipe.recv()
            try:
                outcome: tuple[Any, Exception | None] = work(task), None
            except Exception as error:
                outcome = None, error
            pipe.send(outcome)
    finally:
        os._exit(1)


def _end_with(parent: Any) -> None:
    """A killed parent cannot stop its workers, so each watches for that itself."""
    while parent.is_alive() and (not CAN_FORK or os.getppid() == parent.pid):
        time.sleep(0.5)
    os._exit(1)
