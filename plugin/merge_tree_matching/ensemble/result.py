"""A distance matrix with its bounds, and how it is put together from tiles."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..distances.options import Options
from ..errors import InputError
from ..limits import check_tree_count
from ..tree.branches import Floats
from ..tree.merge_tree import MergeTree, as_one_type
from .tiles import FIELDS, tiling

#: Called with the pairs done and the pairs in all.
Progress = Callable[[int, int], object]


@dataclass(frozen=True, eq=False)
class DistanceMatrix:
    """Symmetric N x N arrays. Each distance lies between `lower` and `values`."""

    metric: str
    names: list[str]
    values: Floats
    lower: Floats
    bottleneck: Floats
    #: For each tree, the largest persistence that simplification removed.
    removed_persistence: Floats
    #: `lower`, but no more than the interleaving distance.
    _stable_lower: Floats = field(repr=False)

    @property
    def exact(self) -> NDArray[np.bool_]:
        """Where the value is proven to be the distance."""
        exact: NDArray[np.bool_] = self.values == self.lower
        return exact

    def unsimplified_bounds(self) -> tuple[Floats, Floats]:
        """Lower and upper bounds on the distances of the trees before simplification.

        Any matching can delete what was removed, which gives the upper bound. The lower one is a
        theorem on interleavings, so it starts from that distance and not from the matching's.
        """
        slack = np.maximum.outer(self.removed_persistence, self.removed_persistence) / 2
        np.fill_diagonal(slack, 0)
        lower = np.where(slack > 0, np.maximum(self._stable_lower - slack, 0), self.lower)
        return lower, np.maximum(self.values, slack)

    def pair_columns(self) -> dict[str, NDArray[Any]]:
        """A table with a row for each pair."""
        above = first, second = np.triu_indices(len(self.values), 1)
        lower, upper = self.unsimplified_bounds()
        return {
            "FirstTree": first.astype(np.int32),
            "SecondTree": second.astype(np.int32),
            "Distance": self.values[above],
            "LowerBound": self.lower[above],
            "Exact": self.exact[above].astype(np.int32),
            "Bottleneck": self.bottleneck[above],
            "UnsimplifiedLowerBound": lower[above],
            "UnsimplifiedUpperBound": upper[above],
        }

    def shortfall(self) -> str:
        """What to tell a user about pairs that are not exact; empty if there are none."""
        count = int(np.count_nonzero(~self.exact)) // 2
        if not count:
            return ""
        gap = self.values - self.lower
        row, column = np.unravel_index(gap.argmax(), gap.shape)
        return (
            f"{count} of {len(gap) * (len(gap) - 1) // 2} pairs are not exact: their distance is "
            f"an upper bound, at most {gap.max():.3g} too high (trees {row} and {column}). "
            "Raise the search limit (SearchLimit), or simplify the trees."
        )


class Assembly:
    """A matrix that is filled in tile by tile, in any order."""

    def __init__(
        self, trees: Iterable[MergeTree], options: Options, progress: Progress | None
    ) -> None:
        self.trees = checked_ensemble(trees)
        options.check_sizes(self.trees)
        count = len(self.trees)
        self.tiles = tiling(count)
        self._options = options
        self._progress = progress
        self._arrays = np.zeros((FIELDS, count, count))
        self._done, self._total = 0, count * (count - 1) // 2

    def add(self, number: int, solved: Floats) -> None:
        rows, columns = self.tiles[number]
        block = self._arrays[:, rows.start : rows.stop, columns.start : columns.stop]
        if rows == columns:
            block[(slice(None), *np.triu_indices(len(rows), 1))] = solved.T
        else:
            block[:] = solved.T.reshape(block.shape)
        self._done += len(solved)

    def report(self) -> None:
        if self._progress:
            self._progress(self._done, self._total)

    def finish(self) -> DistanceMatrix:
        names = [tree.name for tree in self.trees]
        removed = np.array([tree.removed_persistence for tree in self.trees])
        for upper in self._arrays:
            upper += upper.T.copy()
        values, lower, bottleneck, stable = self._arrays
        return DistanceMatrix(
            self._options.metric, names, values, lower, bottleneck, removed, stable
        )


def checked_ensemble(given: Iterable[MergeTree]) -> list[MergeTree]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"The trees are {given!r}. Give a list of two or more MergeTree.")
    trees = list(given)
    check_tree_count(len(trees))
    trees = as_one_type(trees)
    if len(trees) < 2:
        name = f", {trees[0].name!r}" if trees and trees[0].name else ""
        raise InputError(
            f"There is {'only one tree' if trees else 'no tree'}{name}, and a distance needs at "
            "least two. Give two or more trees, or an ensemble; in ParaView, a time series "
            "becomes one with Group Time Steps."
        )
    return trees
