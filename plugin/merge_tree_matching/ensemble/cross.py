"""The distances from some trees, the rows, to others, the columns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ..distances.options import Options
from ..errors import InputError, warn
from ..limits import MAX_PAIRS, claiming
from ..tree.branches import Floats
from ..tree.merge_tree import MergeTree
from ..writing import PathLike
from .assembly import Progress
from .checkpoint import header_of
from .executors import checked_executor
from .matrix import solve_tiles
from .members import Prepared, checked_members, comparable
from .result import Columns, pair_table, shortfall_of, unsimplified
from .tiles import FIELDS, cross_tiling
from .workers import checked_workers


@dataclass(frozen=True, eq=False)
class CrossDistances:
    """Arrays of rows x columns. Each distance lies between `lower` and `values`."""

    metric: str
    row_names: list[str]
    column_names: list[str]
    values: Floats
    lower: Floats = field(repr=False)
    bottleneck: Floats = field(repr=False)
    #: `lower`, but no more than the interleaving distance.
    _stable_lower: Floats = field(repr=False)
    #: The largest persistence that simplification removed from each row, and from each column.
    _removed: tuple[Floats, Floats] = field(repr=False)

    @property
    def exact(self) -> NDArray[np.bool_]:
        """Where the value is proven to be the distance."""
        exact: NDArray[np.bool_] = self.lower == self.values
        return exact

    def unsimplified_bounds(self) -> tuple[Floats, Floats]:
        """Lower and upper bounds on the distances of the trees before simplification."""
        removed = np.maximum.outer(*self._removed)
        return unsimplified(self.values, self.lower, self._stable_lower, removed)

    def pair_rows(self) -> Iterator[Columns]:
        """A table with a row for each pair, in parts: one for each row of the matrix."""
        solved = self.values, self.lower, self.bottleneck, self._stable_lower
        for row, removed in enumerate(self._removed[0]):
            parts = [one[row] for one in solved]
            yield pair_table(row, 0, parts, np.maximum(removed, self._removed[1]))

    def shortfall(self) -> str:
        """What to tell a user about pairs that are not exact; empty if there are none."""
        pairs = np.nonzero(~self.exact)
        gaps = self.values[pairs] - self.lower[pairs]
        return shortfall_of(gaps, pairs, self.values.size, "row {} and column {}")


def cross_distances(
    rows: Iterable[MergeTree] | MergeTree,
    columns: Iterable[MergeTree] | MergeTree,
    metric: str = "matching",
    workers: int = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
    *,
    method: str = "auto",
    search_limit: int | None = None,
    checkpoint: PathLike | None = None,
    maximum_move: float | None = None,
) -> CrossDistances:
    """The distance of each row to each column. The other arguments are `distance_matrix`'s."""
    options = Options.checked(metric, method, search_limit, maximum_move)
    workers, executor = checked_workers(workers), checked_executor(executor)
    rows, columns = checked_members(rows, "The rows"), checked_members(columns, "The columns")
    count, pairs = len(rows), len(rows) * len(columns)
    shape = f"{count:,} x {len(columns):,}"
    if pairs > MAX_PAIRS:
        raise InputError(
            f"There are {shape} pairs, and the limit is {MAX_PAIRS:,}. Find each row's nearest "
            "instead (--nearest, nearest), or split the rows into groups."
        )
    trees = comparable(rows + columns)
    prepared, tiles = Prepared(trees, options), cross_tiling(count, len(columns))
    with claiming(f"The matrix of {shape} trees", 8 * FIELDS * pairs):
        found = np.full((FIELDS, count, len(columns)), 0.0)

    def add(number: int, solved: Floats) -> None:
        down, across = tiles[number]
        block = found[:, down.start : down.stop, across.start - count : across.stop - count]
        block[...] = solved.T.reshape(block.shape)

    record = None if checkpoint is None else (checkpoint, header_of(prepared, options, count))
    solve_tiles(prepared, tiles, add, options, workers, executor, progress, record)
    names = [tree.name for tree in trees]
    removed = np.array([tree.removed_persistence for tree in trees])
    values, lower, bottleneck, stable = found
    result = CrossDistances(
        options.metric,
        names[:count],
        names[count:],
        values,
        lower,
        bottleneck,
        stable,
        (removed[:count], removed[count:]),
    )
    if shortfall := result.shortfall():
        warn(shortfall)
    return result
