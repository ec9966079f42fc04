"""The best split of a series into runs of steps, each of which one of its steps stands for.

Within a tolerance, a step can stand for an unbroken stretch around it. Two key frames can follow
one another exactly if their stretches meet, so the fewest frames are a shortest path. The least
tolerance for a count is an entry of the matrix, and bisection finds it. No step rounds a number.
Taking the longest run each time would not do: a run can need a key frame that the last one took.
"""

from __future__ import annotations

import heapq
from typing import NamedTuple

import numpy as np

from ...pulse import pulse
from ...tree.branches import Floats, Ints


class Run(NamedTuple):
    """Runs sort from the worst to the best."""

    negative_error: float
    negative_length: int
    start: int
    stop: int
    key: int


def fewest_frames(values: Floats, tolerance: float) -> int:
    return len(_fewest_keys(*_stretches(_reach(values), tolerance)))


def best_runs(values: Floats, count: int) -> tuple[Ints, Ints]:
    """So many key frames, and for each step the number of its run."""
    reach = _reach(values)
    candidates = np.unique(reach)
    low, high = 0, len(candidates) - 1
    while low < high:
        middle = (low + high) // 2
        if len(_fewest_keys(*_stretches(reach, candidates[middle]))) <= count:
            high = middle
        else:
            low = middle + 1
    firsts, lasts = _stretches(reach, candidates[low])
    keys = _fewest_keys(firsts, lasts)
    edges = [0]
    for one, other in zip(keys, keys[1:]):
        allowed = max(one + 1, firsts[other]), min(lasts[one] + 1, other)
        edges.append(_handover(values[one], values[other], *allowed))
    runs = [_run(values, *ends) for ends in zip(edges, [*edges[1:], len(values)])]
    runs = sorted(_with_spare_frames(values, runs, count), key=lambda run: run.start)
    lengths = [run.stop - run.start for run in runs]
    return np.array([run.key for run in runs]), np.repeat(np.arange(count), lengths)


def _reach(values: Floats) -> Floats:
    """The largest distance from the step of the row to those from it up to that of the column."""
    reach = np.empty_like(values)
    for step, row in enumerate(values):
        reach[step, step:] = np.maximum.accumulate(row[step:])
        reach[step, step::-1] = np.maximum.accumulate(row[step::-1])
    return reach


def _stretches(reach: Floats, tolerance: float) -> tuple[Ints, Ints]:
    """The first and the last step that each step can stand for."""
    pulse()
    within = reach <= tolerance
    firsts = within.argmax(axis=1)
    return firsts, firsts + np.count_nonzero(within, axis=1) - 1


def _fewest_keys(firsts: Ints, lasts: Ints) -> list[int]:
    steps = len(firsts)
    needed, previous = np.ones(steps, dtype=np.int64), np.full(steps, -1)
    for key in np.flatnonzero(firsts > 0):
        meeting = np.where(lasts[:key] + 1 >= firsts[key], needed[:key], steps)
        previous[key] = meeting.argmin()
        needed[key] = needed[previous[key]] + 1
    keys = [int(np.where(lasts == steps - 1, needed, steps + 1).argmin())]
    while previous[keys[-1]] >= 0:
        keys.append(int(previous[keys[-1]]))
    return keys[::-1]


def _handover(to_one: Floats, to_other: Floats, earliest: int, latest: int) -> int:
    """Where the second key frame's run starts, so that the steps' distances are least in sum."""
    extra = np.cumsum(to_one[earliest:latest] - to_other[earliest:latest])
    return int(earliest + np.append(0, extra).argmin())


def _run(values: Floats, start: int, stop: int) -> Run:
    block = values[start:stop, start:stop]
    worst = block.max(axis=1)
    key = int(np.lexsort((block.sum(axis=1), worst))[0])
    return Run(-worst[key], start - stop, start, stop, start + key)


def _with_spare_frames(values: Floats, runs: list[Run], count: int) -> list[Run]:
    """Where fewer frames do as well, the others part the worst runs, which makes none worse."""
    heapq.heapify(runs)
    while len(runs) < count:
        pulse()
        _, _, start, stop, _ = heapq.heappop(runs)
        block = values[start:stop, start:stop]
        errors = np.maximum(_opening_errors(block), _opening_errors(block[::-1, ::-1])[::-1])
        cuts = start + 1 + np.flatnonzero(errors == errors.min())
        cut = int(cuts[abs(2 * cuts - start - stop).argmin()])
        heapq.heappush(runs, _run(values, start, cut))
        heapq.heappush(runs, _run(values, cut, stop))
    return runs


def _opening_errors(block: Floats) -> Floats:
    """The error of the first step as a run, of the first two, and so on to all but the last."""
    worst = np.maximum.accumulate(block[:-1, :-1], axis=0)
    errors: Floats = worst.min(axis=1, where=np.tri(len(worst), dtype=bool), initial=np.inf)
    return errors
