"""The matrix in square tiles: the unit of work, of progress and of a checkpoint."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple, Protocol

import numpy as np

from ..distances.chain import solve
from ..distances.options import Options
from ..pulse import pulse
from ..tree.branches import Branches, Floats

#: The leading fields of a `Solution` that are kept for each pair.
FIELDS = 4

#: The number of a tile, and a row for each of its pairs.
Solved = tuple[int, Floats]


class Indexed(Protocol):
    """Prepared trees, by their number."""

    def __getitem__(self, index: int, /) -> Branches: ...


class Tile(NamedTuple):
    rows: range
    columns: range

    def pairs(self) -> Iterator[tuple[int, int]]:
        """Its entries above the diagonal."""
        for row in self.rows:
            for column in range(max(row + 1, self.columns.start), self.columns.stop):
                yield row, column

    @property
    def size(self) -> int:
        side = len(self.rows)
        return side * (side - 1) // 2 if self.rows == self.columns else side * len(self.columns)


def tiling(count: int) -> list[Tile]:
    """Enough tiles to keep many workers busy, each large enough to be worth its messages.

    A checkpoint relies on this layout, so a change to it needs a new checkpoint format.
    """
    strips = _strips(range(count), min(32, max(1, count // 16)))
    tiles = (Tile(rows, columns) for at, rows in enumerate(strips) for columns in strips[at:])
    return [tile for tile in tiles if tile.size]


def cross_tiling(rows: int, columns: int) -> list[Tile]:
    """The columns are the trees after the rows. A checkpoint relies on this layout too."""
    side = min(32, max(1, math.isqrt(rows * columns) // 16))
    down, across = _strips(range(rows), side), _strips(range(rows, rows + columns), side)
    return [Tile(one, other) for other in across for one in down]


def _strips(trees: range, side: int) -> list[range]:
    return [trees[start : start + side] for start in range(0, len(trees), side)]


def solve_tile(trees: Indexed, tile: Tile, options: Options) -> Floats:
    solved = []
    for row, column in tile.pairs():
        pulse()
        solved.append(solve(trees[row], trees[column], options)[:FIELDS])
    return np.array(solved)
