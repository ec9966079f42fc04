"""Tiles solved by several processes of this machine, or by any executor."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import closing
from functools import partial

from ..distances.options import Options
from ..errors import whole_number
from ..pulse import pulse
from ..tree.branches import Branches, Floats
from .pool import PATIENCE, as_finished, blaming_workers
from .tiles import Solved, Tile, solve_tile

#: Work that is expected to take fewer seconds than this is not worth starting processes for.
WORTH_PROCESSES = 1.0
#: Tiles handed to an executor at a time. Each holds a copy of its trees.
_IN_FLIGHT = 256

Tiles = dict[int, Tile]
Results = Generator[Solved, None, None]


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
    numbers, solve = list(waiting), partial(solve_tile, trees, options=options)
    with closing(as_finished(solve, waiting.values(), workers)) as finished:
        for at, solved in finished:
            yield numbers[at], solved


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
            pulse()
            with blaming_workers():
                while waiting and len(running) < most:
                    number, tile = waiting.pop()
                    running[submit(tile)] = number
                for future in wait(running, PATIENCE, FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
                if any(future.cancelled() for future in running):  # `wait` can miss these
                    raise RuntimeError("its work was cancelled")
    finally:
        for future in running:
            future.cancel()
