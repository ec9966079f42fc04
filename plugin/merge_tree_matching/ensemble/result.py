"""A distance matrix with its bounds."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from ..limits import check_tree_count
from ..pulse import pulse
from ..tree.branches import Floats
from ..tree.merge_tree import MergeTree
from .members import comparable

Columns = dict[str, NDArray[Any]]


def first_pair(row: Any, count: int) -> Any:
    """The pairs are numbered row by row, above the diagonal. This is where a row starts."""
    return row * (2 * count - row - 1) // 2


class Exceptions(NamedTuple):
    """The few pairs at which a bound is not the distance itself, by rising number."""

    pairs: NDArray[np.int32]
    bounds: Floats

    def over(self, distances: Floats, start: int) -> Floats:
        """The bounds of the pairs from `start` on, given their distances."""
        low, high = self.pairs.searchsorted(np.array([start, start + len(distances)], np.int32))
        bounds = distances.copy()
        bounds[self.pairs[low:high] - start] = self.bounds[low:high]
        return bounds


@dataclass(frozen=True, eq=False)
class DistanceMatrix:
    """Symmetric N x N arrays. Each distance lies between `lower` and `values`.

    Only `values` is held in that form, so that a pair takes 24 bytes. The others are made on use.
    """

    metric: str
    names: list[str]
    values: Floats
    #: For each tree, the largest persistence that simplification removed.
    removed_persistence: Floats
    #: The bottleneck distance of each pair.
    pair_bottleneck: Floats = field(repr=False)
    _lower: Exceptions = field(repr=False)
    #: `lower`, but no more than the interleaving distance.
    _stable_lower: Exceptions = field(repr=False)

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "pair_bottleneck" not in state:  # version 1.0 held every array whole
            above = np.triu_indices(len(state["values"]), 1)
            state["pair_bottleneck"] = state["bottleneck"][above]
            for name, whole in ("_lower", "lower"), ("_stable_lower", "_stable_lower"):
                bounds = state[whole][above]
                pairs = np.flatnonzero(bounds != state["values"][above])
                state[name] = Exceptions(pairs.astype(np.int32), bounds[pairs])
        vars(self).update(state)

    @property
    def row_names(self) -> list[str]:
        """Like `column_names`, so that it can be saved and drawn as rows against columns are."""
        return self.names

    column_names = row_names

    @cached_property
    def lower(self) -> Floats:
        return self.square("LowerBound")

    @cached_property
    def bottleneck(self) -> Floats:
        return self.square("Bottleneck")

    @property
    def exact(self) -> NDArray[np.bool_]:
        """Where the value is proven to be the distance."""
        exact = np.ones(self.values.shape, dtype=bool)
        rows, columns = self.inexact_pairs()
        exact[rows, columns] = exact[columns, rows] = False
        return exact

    def inexact_pairs(self) -> tuple[NDArray[Any], NDArray[Any]]:
        starts = first_pair(np.arange(len(self.values)), len(self.values))
        rows = starts.searchsorted(self._lower.pairs, "right") - 1
        return rows, self._lower.pairs - starts[rows] + rows + 1

    def unsimplified_bounds(self) -> tuple[Floats, Floats]:
        """Lower and upper bounds on the distances of the trees before simplification."""
        return self.square("UnsimplifiedLowerBound"), self.square("UnsimplifiedUpperBound")

    def pair_columns(self) -> Columns:
        """A table with a row for each pair."""
        return self.columns({name: one.dtype for name, one in next(self.pair_rows()).items()})

    def pair_rows(self) -> Iterator[Columns]:
        """That table in parts: the pairs of each tree with the later ones."""
        count, removed = len(self.values), self.removed_persistence
        for row in range(count - 1):
            start, distances = first_pair(row, count), self.values[row, row + 1 :]
            solved = [
                distances,
                self._lower.over(distances, start),
                self.pair_bottleneck[start : start + len(distances)],
                self._stable_lower.over(distances, start),
            ]
            yield pair_table(row, row + 1, solved, np.maximum(removed[row], removed[row + 1 :]))

    def columns(self, types: dict[str, Any]) -> Columns:
        """Some whole columns of that table, each of a given type."""
        whole = {name: np.empty(len(self.pair_bottleneck), kind) for name, kind in types.items()}
        for row, part in enumerate(self.pair_rows()):
            start = first_pair(row, len(self.values))
            for name, column in whole.items():
                stored = column[start : start + len(part[name])]
                with np.errstate(over="ignore"):
                    stored[:] = part[name]
                if stored.dtype == np.float32:  # a bound must stay one
                    way = np.float32(np.inf if "Upper" in name else -np.inf)
                    inward = stored < part[name] if way > 0 else stored > part[name]
                    stored[inward] = np.nextafter(stored[inward], way)
        return whole

    def square(self, name: str) -> Floats:
        """A column of that table as a matrix."""
        whole = np.zeros(self.values.shape)
        for row, part in enumerate(self.pair_rows()):
            whole[row, row + 1 :] = whole[row + 1 :, row] = part[name]
        return whole

    def shortfall(self) -> str:
        """What to tell a user about pairs that are not exact; empty if there are none."""
        pairs = self.inexact_pairs()
        gaps = self.values[pairs] - self._lower.bounds
        return shortfall_of(gaps, pairs, len(self.pair_bottleneck), "trees {} and {}")


def pair_table(row: int, first: int, solved: list[Floats], removed: Floats) -> Columns:
    """The pairs of a row with the columns from `first` on. `solved` has a `Solution`'s fields."""
    pulse()
    distances, lower, bottleneck, stable = solved
    least, most = unsimplified(distances, lower, stable, removed)
    return {
        "FirstTree": np.full(len(distances), row, dtype=np.int32),
        "SecondTree": np.arange(first, first + len(distances), dtype=np.int32),
        "Distance": distances,
        "LowerBound": lower,
        "Exact": (lower == distances).astype(np.int32),
        "Bottleneck": bottleneck,
        "UnsimplifiedLowerBound": least,
        "UnsimplifiedUpperBound": most,
    }


def unsimplified(
    distances: Floats, lower: Floats, stable: Floats, removed: Floats
) -> tuple[Floats, Floats]:
    """Any matching can delete what was removed, which gives the upper bound.

    The lower one is a theorem on interleavings, so it starts from that distance.
    """
    slack = removed / 2
    return np.where(slack > 0, np.maximum(stable - slack, 0), lower), np.maximum(distances, slack)


def shortfall_of(gaps: Floats, pairs: tuple[NDArray[Any], ...], total: int, place: str) -> str:
    if not len(gaps):
        return ""
    worst = gaps.argmax()
    return (
        f"{len(gaps)} of {total} pairs are not exact: their distance is an upper bound, at most "
        f"{gaps[worst]:.3g} too high ({place.format(*(one[worst] for one in pairs))}). Raise the "
        "search limit (SearchLimit), or simplify the trees."
    )


def checked_ensemble(given: Iterable[MergeTree]) -> list[MergeTree]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"The trees are {given!r}. Give a list of two or more MergeTree.")
    trees = list(given)
    check_tree_count(len(trees))
    trees = comparable(trees)
    if len(trees) < 2:
        name = f", {trees[0].name!r}" if trees and trees[0].name else ""
        raise InputError(
            f"There is {'only one tree' if trees else 'no tree'}{name}, and a distance needs at "
            "least two. Give two or more trees, an ensemble, or a series."
        )
    return trees
