"""Tiles solved by several processes of this machine, or by any executor."""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import time
import warnings
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from multiprocessing.context import BaseContext
from pathlib import Path
from threading import Thread
from typing import Any

from ..distances.options import Options
from ..errors import WorkerError, warn, whole_number
from ..tree.branches import Branches, Floats
from .tiles import Solved, Tile, solve_tile

#: Work that is expected to take fewer seconds than this is not worth starting processes for.
WORTH_PROCESSES = 1.0
#: Tiles handed to an executor at a time. Each holds a copy of its trees.
_IN_FLIGHT = 256
_CAN_FORK = sys.platform == "linux"

Tiles = dict[int, Tile]
Results = Generator[Solved, None, None]

_job: tuple[Sequence[Branches], Options]  # set in each worker process


def in_this_process(trees: Sequence[Branches], tiles: Tiles, options: Options) -> Results:
    for number, tile in tiles.items():
        yield number, solve_tile(trees, tile, options)


def in_processes(
    trees: Sequence[Branches], tiles: Tiles, options: Options, workers: int
) -> Results:
    """Start here, and call in the workers once the pace shows that the rest is worth it."""
    waiting = dict(tiles)
    total = sum(tile.size for tile in tiles.values())
    done, started = 0, time.perf_counter()
    for number, solved in in_this_process(trees, tiles, options):
        yield number, solved
        done += waiting.pop(number).size
        spent = time.perf_counter() - started
        if spent > WORTH_PROCESSES / 20 and spent * (total - done) / done > WORTH_PROCESSES:
            break
    if not waiting:
        return
    context = _context()
    if context is None:
        warn("No Python interpreter was found to start workers with, so one core is used.")
        yield from in_this_process(trees, waiting, options)
        return
    workers = min(workers, len(waiting), 61 if os.name == "nt" else workers)  # Windows' limit
    with ProcessPoolExecutor(workers, context, _start_worker, (trees, options)) as pool:
        yield from _gather(waiting, lambda tile: _submit(pool, tile), 2 * workers)


def on_executor(
    trees: Sequence[Branches], tiles: Tiles, options: Options, executor: Executor
) -> Results:
    def submit(tile: Tile) -> Future[Floats]:
        needed = {index: trees[index] for index in (*tile.rows, *tile.columns)}
        return executor.submit(solve_tile, needed, tile, options)

    return _gather(tiles, submit, _IN_FLIGHT)


def checked_workers(workers: int = 1) -> int:
    return whole_number("The number of workers", workers, 0) or available_cores()


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _gather(tiles: Tiles, submit: Callable[[Tile], Future[Floats]], most: int) -> Results:
    waiting = list(tiles.items())[::-1]
    running: dict[Future[Floats], int] = {}
    try:
        while waiting or running:
            while waiting and len(running) < most:
                number, tile = waiting.pop()
                running[submit(tile)] = number
            for future in wait(running, 1, FIRST_COMPLETED).done:
                yield running.pop(future), future.result()
            if any(future.cancelled() for future in running):  # `wait` can miss these
                raise RuntimeError("its work was cancelled")
    except Exception as error:
        raise WorkerError(
            f"A worker failed before it returned its pairs ({type(error).__name__}: {error}). "
            "It may have run out of memory, or lack this package. Try fewer workers, or one."
        ) from error
    finally:
        for future in running:
            future.cancel()


def _context() -> BaseContext | None:
    """Fork where that is safe: it needs no interpreter, and ParaView names none that exists."""
    if _CAN_FORK:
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
    return None


def _submit(pool: Executor, tile: Tile) -> Future[Floats]:
    with warnings.catch_warnings():
        # The workers only compute, and take none of the locks that other threads may hold.
        warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
        return pool.submit(_solve_in_worker, tile)


def _start_worker(trees: Sequence[Branches], options: Options) -> None:
    global _job
    _job = trees, options
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what an interrupt means
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    Thread(target=_end_with, args=[multiprocessing.parent_process()], daemon=True).start()


def _end_with(parent: Any) -> None:
    """A killed parent cannot stop its workers, so each watches for that itself."""
    while parent.is_alive() and (not _CAN_FORK or os.getppid() == parent.pid):
        time.sleep(0.5)
    os._exit(1)


def _solve_in_worker(tile: Tile) -> Floats:
    trees, options = _job
    return solve_tile(trees, tile, options)
