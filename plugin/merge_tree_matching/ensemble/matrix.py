"""The distances between all trees of an ensemble."""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import ExitStack, closing

from ..distances.options import Options
from ..errors import InputError, warn
from ..pulse import pulse
from ..tree.branches import Branches
from ..tree.merge_tree import MergeTree
from ..writing import PathLike
from .assembly import Assembly, Progress
from .checkpoint import Checkpoint
from .result import DistanceMatrix
from .team import Team, in_team
from .workers import Results, Tiles, checked_workers, in_processes, in_this_process, on_executor


def distance_matrix(
    trees: Iterable[MergeTree],
    metric: str = "matching",
    workers: int = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
    *,
    method: str = "auto",
    search_limit: int | None = None,
    checkpoint: PathLike | None = None,
    maximum_move: float | None = None,
) -> DistanceMatrix:
    """The distance of every two trees. The numbers do not depend on who computes them.

    `workers` processes share the pairs, 0 meaning one for each core, unless the job is small or
    an `executor` is given. `progress(done, total)` counts pairs. A `checkpoint` file keeps finished
    pairs for a later call. One `MergeTreeWarning` tells of pairs that are not exact.
    `maximum_move` is as in `distance`.
    """
    options = Options.checked(metric, method, search_limit, maximum_move)
    workers = checked_workers(workers)
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise InputError(f"The executor is {executor!r}. Give a concurrent.futures executor.")
    return fill_matrix(trees, options, workers, executor, progress, checkpoint)


def fill_matrix(
    trees: Iterable[MergeTree],
    options: Options,
    workers: int = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
    checkpoint: PathLike | None = None,
    team: Team | None = None,
) -> DistanceMatrix:
    """Every member of a `team` makes this call, solves its share, and gets the whole matrix."""
    assembly = Assembly(trees, options, progress)
    prepared = options.prepared(assembly.trees)
    waiting = dict(enumerate(assembly.tiles))
    with ExitStack() as stack:
        record = None
        if checkpoint is not None:
            record = stack.enter_context(closing(Checkpoint(checkpoint, prepared, options)))
            for number, solved in record.finished(assembly.tiles):
                if waiting.pop(number, None):
                    assembly.add(number, solved)
        assembly.report()
        results = share_out(prepared, waiting, options, workers, executor, team)
        for number, solved in stack.enter_context(closing(results)):
            pulse()
            if record:
                record.add(number, solved)
            assembly.add(number, solved)
            assembly.report()
    matrix = assembly.finish()
    if shortfall := matrix.shortfall():
        warn(shortfall)
    return matrix


def share_out(
    trees: list[Branches],
    tiles: Tiles,
    options: Options,
    workers: int,
    executor: Executor | None,
    team: Team | None,
) -> Results:
    if team is not None and team.count > 1:  # an MPI process must not fork
        return in_team(trees, tiles, options, team)
    if executor is not None:
        # A Dask client has futures of its own kind, but offers an executor.
        return on_executor(
            trees, tiles, options, getattr(executor, "get_executor", lambda: executor)()
        )
    if workers > 1:
        return in_processes(trees, tiles, options, workers)
    return in_this_process(trees, tiles, options)
