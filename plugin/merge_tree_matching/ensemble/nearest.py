"""The exact nearest members, with few pairs solved.

Candidates are solved by rising lower bound, until that passes the k-th best distance. Nothing is
pruned by the triangle inequality, which the matching distance is not known to obey.
"""

from __future__ import annotations

import math
from bisect import insort
from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import replace

import numpy as np

from ..distances.chain import solve_within
from ..distances.options import Options
from ..errors import InputError, warn, whole_number
from ..limits import MAX_PAIRS, claiming
from ..pulse import pulse
from ..tree.branches import Floats
from ..tree.merge_tree import MergeTree
from .assembly import Progress
from .bounds import Bounds
from .executors import checked_executor
from .members import Prepared, checked_members, comparable
from .neighbours import Neighbours
from .settings import ChosenPair, Settings, Simplification
from .team import Team, in_team
from .workers import checked_workers, share_out

#: The queries go out in so many tasks at most. On an executor each takes all the trees along.
_TASKS, _TASKS_ON_EXECUTOR = 2000, 64
#: So many solved pairs wait for the turn of their other tree, at most.
_KEPT_AHEAD = 1_000_000
#: A pair that takes more steps waits until the others are done, which may rule it out.
_BRIEF_SEARCH = 20_000


def nearest(
    queries: Iterable[MergeTree] | MergeTree,
    reference: Iterable[MergeTree] | None = None,
    k: int = 1,
    metric: str = "matching",
    workers: int = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
    *,
    method: str = "auto",
    search_limit: int | None = None,
    maximum_move: float | None = None,
    threshold: float = 0.0,
    threshold_units: str = "absolute",
    max_nodes: int = 0,
    normalize: bool = False,
) -> Neighbours:
    """Each query's `k` nearest in `reference`; without one, its nearest among the other queries.

    They are those that the full matrix gives, with ties by index. All trees are first normalized
    and simplified, if that is asked for. `progress(done, total)` counts queries, and the rest is
    as in `distance_matrix`.
    """
    options = Options.checked(metric, method, search_limit, maximum_move)
    rule = Simplification(threshold, threshold_units, max_nodes or 0, normalize)
    settings = Settings(options, rule, ChosenPair(), checked_workers(workers))
    return find_nearest(queries, reference, k, settings, checked_executor(executor), progress)


def find_nearest(
    queries: Iterable[MergeTree] | MergeTree,
    reference: Iterable[MergeTree] | None,
    k: int,
    settings: Settings,
    executor: Executor | None = None,
    progress: Progress | None = None,
    team: Team | None = None,
) -> Neighbours:
    """Every member of a `team` makes this call, searches for its share, and gets them all."""
    asked = checked_members(queries, "The queries")
    known = [] if reference is None else checked_members(reference, "The reference trees")
    count, k = len(asked), _checked_k(k, len(asked), len(known))
    with claiming(f"The table of {count:,} x {k:,} neighbours", 48 * count * k):
        found = np.full((count, k, 4), 0.0)
    options, workers = settings.options, settings.workers
    trees = comparable(settings.simplification.applied_to_all(asked + known))
    search = _Search(trees, count if known else 0, k, options)

    size = math.ceil(count / (_TASKS if executor is None else _TASKS_ON_EXECUTOR))
    tasks = [range(start, min(start + size, count)) for start in range(0, count, size)]
    if team is not None and team.count > 1:  # an MPI process must not fork
        results = in_team(search, tasks, team)
    else:
        results = share_out(search, tasks, workers, executor, ordered=False, heavy=True)
    done = solved_pairs = 0
    with closing(results):
        for number, (rows, solved) in results:
            found[tasks[number]] = rows
            done, solved_pairs = done + len(rows), solved_pairs + solved
            if progress:
                progress(done, count)

    distance, index, lower, exact = found.transpose(2, 0, 1).copy()
    lists = (trees[:count], trees[count:]) if known else (trees, trees)
    result = Neighbours(
        index.astype(np.int64), distance, lower, exact > 0, solved_pairs, *lists, options
    )
    if shortfall := result.shortfall():
        warn(shortfall)
    return result


def _checked_k(k: int, queries: int, reference: int) -> int:
    k, most = whole_number("The number of neighbours (K)", k, 1), reference or queries - 1
    if not most:
        raise InputError(
            "There is only one tree, and no reference to search. Give more trees, or a reference "
            "(--against, Reference)."
        )
    if k > most:
        held = f"the reference has {most:,} trees" if reference else f"a tree has {most:,} others"
        raise InputError(f"The number of neighbours (K) is {k:,}, but {held}. Ask for fewer.")
    if k * queries > MAX_PAIRS:
        raise InputError(
            f"{k:,} neighbours for each of {queries:,} queries pass the limit of {MAX_PAIRS:,} in "
            "all. Ask for fewer, or split the queries into groups."
        )
    return k


class _Search:
    """The queries are the first trees, and the candidates those from `first` on."""

    def __init__(self, trees: list[MergeTree], first: int, k: int, options: Options) -> None:
        self._prepared = Prepared(trees, options)
        self._bounds = Bounds([tree.branches for tree in trees])
        self._first, self._k, self._options = first, k, options
        self._brief = replace(options, search_limit=min(options.search_limit, _BRIEF_SEARCH))
        #: For queries yet to come, what is known of their pairs with earlier ones: the value and
        #: the lower bound, or infinity and the cutoff at which the pair was given up.
        self._ahead: dict[int, dict[int, tuple[float, float]]] = {}
        self._room = 0 if first else _KEPT_AHEAD

    def __call__(self, queries: range) -> tuple[Floats, int]:
        """For each query and rank: distance, index, lower bound, exact. And the pairs solved."""
        rows, solved = zip(*map(self._nearest, queries))
        return np.array(rows), sum(solved)

    def _nearest(self, query: int) -> tuple[list[tuple[float, int, float, bool]], int]:
        known, solved = self._ahead.pop(query, {}), 0
        self._room += len(known)
        best = sorted(
            (value, at, lower) for at, (value, lower) in known.items() if value < math.inf
        )
        hard: list[tuple[float, int]] = []
        for candidates, options in (
            (self._bounds.rising(query, self._first), self._brief),
            (hard, self._options),
        ):
            for bound, other in candidates:
                last = best[self._k - 1][:2] if len(best) >= self._k else (math.inf, 0)
                if (bound, other) > last:
                    break
                cutoff = last[0] if other < last[1] else math.nextafter(last[0], -math.inf)
                value, lower = known.get(other, (math.inf, -math.inf))
                if other == query or value < math.inf or lower >= cutoff:
                    continue
                value, lower = self._solved(query, other, cutoff, options)
                solved += options is self._brief
                if lower < value < math.inf and options != self._options:
                    insort(hard, (lower, other))
                    continue
                if value < math.inf:
                    insort(best, (value, other, lower))
                if other > query and self._room > 0:
                    self._room -= 1
                    self._ahead.setdefault(other, {})[query] = value, lower

        rows, rival = [], (math.inf, 0)
        for value, other, lower in reversed(best):
            is_exact = lower == value and (value, other) < rival
            rows.append((value, other - self._first, lower, is_exact))
            rival = min(rival, (lower, other))
        return rows[::-1][: self._k], solved

    def _solved(
        self, query: int, other: int, cutoff: float, options: Options
    ) -> tuple[float, float]:
        """In the order of the matrix, so that even a value that is not exact is the same."""
        pulse()
        pair = self._prepared[min(query, other)], self._prepared[max(query, other)]
        solution = solve_within(*pair, options, cutoff)
        return (math.inf, cutoff) if solution is None else (solution.value, solution.lower)
