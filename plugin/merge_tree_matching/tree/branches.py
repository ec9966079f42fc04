"""A split tree as its persistence pairs: the form that every distance works on."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import cKDTree

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

SMALL_TREE = 128
"""Up to this many leaves, a quadratic table and plain loops beat indexes and numpy calls."""


class MergeRow(Protocol):
    def __getitem__(self, other: int, /) -> float: ...


class Branches:
    """The elder-rule branches of a split tree, most persistent first.

    Branch `i` rises from `saddle[i]` to `leaf[i]` and hangs on branch `elder[i] < i`. Branch 0 is
    the global pair, and its elder is -1. A leaf has the number of its branch. Branches that hang on
    one elder at one value share a saddle. The three lists determine the tree, and every prefix of
    them is a simplification of it. Everything else is derived on first use and kept.
    """

    def __init__(
        self,
        leaf: list[float],
        saddle: list[float],
        elder: list[int],
        places: Floats | None = None,
        periods: tuple[float, ...] = (0.0, 0.0, 0.0),
    ) -> None:
        self.leaf = leaf
        self.saddle = saddle
        self.elder = elder
        #: Where each leaf lies, if known. It only suggests which partners to try first.
        self.places = places
        #: The length after which the places repeat along x, y and z, or 0.
        self.periods = periods
        self.size = len(leaf)
        #: Half the persistence: the cost of leaving a branch unmatched.
        self.half = [(top - bottom) / 2 for top, bottom in zip(leaf, saddle)]

    def __reduce__(self) -> tuple[Any, ...]:
        return Branches, (self.leaf, self.saddle, self.elder, self.places, self.periods)

    def prefix(self, count: int) -> Branches:
        places = None if self.places is None else self.places[:count]
        return Branches(
            self.leaf[:count], self.saddle[:count], self.elder[:count], places, self.periods
        )

    def count_big(self, delta: float) -> int:
        """How many leaves must be matched at cost `delta`. They are the first ones."""
        return max(1, self.size - bisect_right(self._rising_halves, delta))

    @cached_property
    def _rising_halves(self) -> list[float]:
        return self.half[::-1]

    @cached_property
    def leaf_array(self) -> Floats:
        return np.array(self.leaf)

    @cached_property
    def saddle_array(self) -> Floats:
        return np.array(self.saddle)

    @cached_property
    def numbers(self) -> Ints:
        return np.arange(self.size)

    @cached_property
    def removal_array(self) -> Floats:
        """`half`, but infinite for the global pair."""
        return np.array([np.inf, *self.half[1:]])

    @cached_property
    def elder_array(self) -> Ints:
        return np.array(self.elder, dtype=np.int64)

    @cached_property
    def elder_height(self) -> Floats:
        """The leaf height of each branch's elder."""
        return self.leaf_array[np.maximum(self.elder_array, 0)]

    @cached_property
    def heir_height(self) -> Floats:
        """The highest leaf that hangs on each branch, or minus infinity."""
        height = np.full(self.size, -np.inf)
        np.maximum.at(height, self.elder_array[1:], self.leaf_array[1:])
        return height

    @cached_property
    def by_height(self) -> tuple[Ints, Floats]:
        """The leaves from the lowest to the highest, and their heights."""
        order = self.leaf_array.argsort(kind="stable")
        return order, self.leaf_array[order]

    @cached_property
    def diagram(self) -> Floats:
        """The branches as points (leaf, saddle)."""
        return np.column_stack([self.leaf_array, self.saddle_array])

    @cached_property
    def diagram_index(self) -> cKDTree:
        return cKDTree(self.diagram)

    @cached_property
    def place_index(self) -> cKDTree:
        return cKDTree(self.places)

    @cached_property
    def downward(self) -> list[int]:
        """The branches but the global one, highest saddle first."""
        return sorted(range(1, self.size), key=self.saddle.__getitem__, reverse=True)

    @cached_property
    def position(self) -> list[int]:
        """Each leaf's place in a depth-first order, in which every subtree is one run."""
        width = [1] * self.size
        position = [0] * self.size
        for branch in self.downward:
            position[branch] = width[self.elder[branch]]
            width[self.elder[branch]] += width[branch]
        for branch in range(1, self.size):
            position[branch] += position[self.elder[branch]]
        return position

    @cached_property
    def position_array(self) -> Ints:
        return np.array(self.position, dtype=np.int64)

    @cached_property
    def lowest_saddle(self) -> Floats:
        """`[k, p]` is the lowest saddle of the `2 ** k` branches from position `p` on.

        The saddle at a position is where its leaf merges with the one before, so two leaves merge
        at the lowest saddle between their positions.
        """
        table = np.full((self.size.bit_length(), self.size + 1), -np.inf)
        table[0, self.position_array] = self.saddle_array
        for level in range(1, len(table)):
            reach = 1 << (level - 1)
            table[level, :-reach] = np.minimum(table[level - 1, :-reach], table[level - 1, reach:])
        return table

    def merge_heights(self, first: Ints, second: Ints) -> Floats:
        """`merge[first][second]` for arrays of leaves, which are broadcast."""
        here, there = self.position_array[first], self.position_array[second]
        start, end = np.minimum(here, there) + 1, np.maximum(here, there) + 1
        level = np.frexp(np.maximum(end - start, 1))[1].astype(np.int64) - 1
        table = self.lowest_saddle
        heights = np.minimum(table[level, start], table[level, end - (1 << level)])
        return np.where(start == end, self.leaf_array[first], heights)

    @cached_property
    def merge(self) -> Sequence[MergeRow]:
        """`merge[i][j]` is the height at which two leaves merge, and `merge[i][i]` the leaf's."""
        if self.size > SMALL_TREE:
            levels = [memoryview(level) for level in self.lowest_saddle]
            return [
                _IndexedRow(levels, self.position, *own) for own in zip(self.position, self.leaf)
            ]
        rows = [[self.leaf[0]]]
        for branch in range(1, self.size):
            saddle = self.saddle[branch]
            row = [height if height < saddle else saddle for height in rows[self.elder[branch]]]
            for earlier, height in zip(rows, row):
                earlier.append(height)
            row.append(self.leaf[branch])
            rows.append(row)
        return rows


class _IndexedRow:
    """A row of merge heights that is looked up on demand, since a table would be quadratic."""

    __slots__ = ("height", "here", "levels", "position")

    def __init__(self, levels: list[Any], position: list[int], here: int, height: float) -> None:
        self.levels = levels
        self.position = position
        self.here = here
        self.height = height

    def __getitem__(self, other: int) -> float:
        start, end = self.here, self.position[other]
        if start == end:
            return self.height
        if start > end:
            start, end = end, start
        level = (end - start).bit_length() - 1
        lowest = self.levels[level]
        left: float = lowest[start + 1]
        right: float = lowest[end + 1 - (1 << level)]
        return left if left < right else right
