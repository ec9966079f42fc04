"""A matrix that is filled in tile by tile, in any order."""

from __future__ import annotations

from collections.abc import Callable, Iterable

import numpy as np

from ..distances.options import Options
from ..limits import claiming
from ..tree.branches import Floats
from ..tree.merge_tree import MergeTree
from .result import DistanceMatrix, Exceptions, checked_ensemble, first_pair
from .tiles import tiling

#: Called with the pairs done and the pairs in all.
Progress = Callable[[int, int], object]


class Assembly:
    def __init__(self, trees: Iterable[MergeTree], options: Options) -> None:
        self.trees = checked_ensemble(trees)
        options.check_sizes(self.trees)
        count = len(self.trees)
        self.tiles = tiling(count)
        self._options = options
        pairs = count * (count - 1) // 2
        with claiming(f"The matrix of {count:,} trees", 24 * pairs):
            self._values = np.full((count, count), 0.0)  # `zeros` would leave the pages unclaimed
            self._bottleneck = np.full(pairs, 0.0)
        self._exceptions: tuple[list[Exceptions], list[Exceptions]] = [], []

    def add(self, number: int, solved: Floats) -> None:
        rows, columns = self.tiles[number]
        if len(rows) == len(columns) == 1 and self._exceptions[0]:
            # In a small ensemble each tile is one pair, and arrays take as long as solving it.
            (one,), (other,), (value, least, floor, steady) = rows, columns, solved[0].tolist()
            if value == least == steady:
                self._values[one, other] = self._values[other, one] = value
                self._bottleneck[first_pair(one, len(self.trees)) + other - one - 1] = floor
                return
        if rows == columns:
            row, column = np.triu_indices(len(rows), 1)
        else:
            row, column = np.divmod(np.arange(len(solved)), len(columns))
        row, column = row + rows.start, column + columns.start
        pairs = first_pair(row, len(self.trees)) + column - row - 1
        values, lower, bottleneck, stable = solved.T
        self._values[row, column] = self._values[column, row] = values
        self._bottleneck[pairs] = bottleneck
        for found, bounds in zip(self._exceptions, (lower, stable)):
            differ = bounds != values
            if differ.any() or not found:
                found.append(Exceptions(pairs[differ].astype(np.int32), bounds[differ]))

    def finish(self) -> DistanceMatrix:
        lower, stable = map(_in_order, self._exceptions)
        return DistanceMatrix(
            self._options.metric,
            [tree.name for tree in self.trees],
            self._values,
            np.array([tree.removed_persistence for tree in self.trees]),
            self._bottleneck,
            lower,
            stable,
        )


def _in_order(parts: list[Exceptions]) -> Exceptions:
    pairs, bounds = (np.concatenate(one) for one in zip(*parts))
    order = pairs.argsort()
    return Exceptions(pairs[order], bounds[order])
