"""The distances between all trees of an ensemble."""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from functools import partial

from ..distances.options import Options
from ..errors import warn
from ..tree.branches import Floats
from ..tree.merge_tree import MergeTree
from ..writing import PathLike
from .assembly import Assembly, Progress
from .checkpoint import Checkpoint, Header, header_of
from .executors import checked_executor
from .result import DistanceMatrix
from .team import Team, in_team
from .tiles import Indexed, Solved, Tile, solve_tile
from .workers import checked_workers, share_out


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
    workers, executor = checked_workers(workers), checked_executor(executor)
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
    assembly = Assembly(trees, options)
    prepared = options.prepared(assembly.trees)
    record = None if checkpoint is None else (checkpoint, header_of(prepared, options))
    solve_tiles(
        prepared, assembly.tiles, assembly.add, options, workers, executor, progress, record, team
    )
    matrix = assembly.finish()
    if shortfall := matrix.shortfall():
        warn(shortfall)
    return matrix


def solve_tiles(
    trees: Indexed,
    tiles: list[Tile],
    add: Callable[[int, Floats], None],
    options: Options,
    workers: int,
    executor: Executor | None,
    progress: Progress | None,
    checkpoint: tuple[PathLike, Header] | None,
    team: Team | None = None,
) -> None:
    """The one loop behind every matrix. `add` gets each tile's number and pairs, in any order."""
    waiting = dict(enumerate(tiles))
    done, total = 0, sum(tile.size for tile in tiles)
    report = progress or (lambda *_: None)
    with ExitStack() as stack:
        record = stack.enter_context(closing(Checkpoint(*checkpoint))) if checkpoint else None
        for number, solved in record.finished(tiles) if record else ():
            if waiting.pop(number, None):
                add(number, solved)
                done += len(solved)
        report(done, total)
        numbers = list(waiting)
        results = _solved(trees, list(waiting.values()), options, workers, executor, team)
        for at, solved in stack.enter_context(closing(results)):
            if record:
                record.add(numbers[at], solved)
            add(numbers[at], solved)
            done += len(solved)
            report(done, total)


def _solved(
    trees: Indexed,
    tiles: list[Tile],
    options: Options,
    workers: int,
    executor: Executor | None,
    team: Team | None,
) -> Generator[Solved, None, None]:
    solve = partial(solve_tile, trees, options=options)
    if team is not None and team.count > 1:  # an MPI process must not fork
        return in_team(solve, tiles, team)
    if executor is None:
        return share_out(solve, tiles, workers, ordered=False)
    packed = (({at: trees[at] for at in (*tile.rows, *tile.columns)}, tile) for tile in tiles)
    return share_out(partial(_solve_packed, options), packed, executor=executor, ordered=False)


def _solve_packed(options: Options, packed: tuple[Indexed, Tile]) -> Floats:
    return solve_tile(*packed, options)
