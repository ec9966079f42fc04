"""A pair of trees seen from either one, with the diagram distances between their branches."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...tree.branches import Branches, Floats
from ..reach import Reach

#: How many nearest branches of the other tree are listed for a branch.
SHORTLIST = 8
#: Up to this many entries, a table of all diagram distances is faster than a k-d tree.
_TABLE_SIZE = 4096


class Side:
    """The branches of `own`, looking for partners in `other`."""

    def __init__(
        self, own: Branches, other: Branches, number: int, table: Floats | None, reach: Reach | None
    ) -> None:
        self.own = own
        self.other = other
        #: 0 if `own` is the first tree, and 1 if it is the second.
        self.number = number
        #: The limit on moves, if any. The methods here take no account of it.
        self.reach = reach
        self._table = table
        self._nearest: list[list[int]] = []
        self._least: list[float] = []

    def distance(self, branch: int, partner: int) -> float:
        leaf = abs(self.own.leaf[branch] - self.other.leaf[partner])
        saddle = abs(self.own.saddle[branch] - self.other.saddle[partner])
        return leaf if leaf > saddle else saddle

    def in_same_place(self, count: int) -> list[int]:
        """For the first branches, the partner whose leaf is nearest in space, if that is known.

        Among thousands of like branches of two fields on one domain, it is the best first guess.
        """
        if self.own.places is None or self.other.places is None or self._table is not None:
            return []
        found: list[int] = self.other.place_index.query(self.own.places[:count])[1].tolist()
        return found

    def nearest(self, count: int) -> Sequence[list[int]]:
        """For the first `count` branches or more, a shortlist of partners, nearest first."""
        known = len(self._nearest)
        if count > known and self._table is not None:
            order = self._table[known:count].argsort(axis=1, kind="stable")
            self._nearest += order[:, :SHORTLIST].tolist()
            self._least += np.minimum.reduce(self._table[known:count], axis=1).tolist()
        elif count > known:
            ends = [self.own.leaf_array[known:count], self.own.saddle_array[known:count]]
            ranks = list(range(1, 1 + min(SHORTLIST, self.other.size)))
            found = self.other.diagram_index.query(np.column_stack(ends), k=ranks, p=np.inf)
            self._nearest += found[1].tolist()
            self._least += found[0][:, 0].tolist()
        return self._nearest

    def least_cost(self, start: int, stop: int) -> float:
        """Of some listed branches, none costs less than its nearest partner or its removal."""
        halves = self.own.half[start:stop]
        return max(map(min, self._least[start:stop], halves))

    def by_distance(self, branch: int) -> Iterator[tuple[float, int]]:
        """All partners of a branch that has its shortlist, nearest first, with their distances."""
        leaf, saddle, other = self.own.leaf[branch], self.own.saddle[branch], self.other
        partners, given = self._nearest[branch], set()
        while True:
            for partner in partners:
                if partner not in given:
                    yield self.distance(branch, partner), partner
            given.update(partners)
            if len(partners) == other.size:
                return
            if self._table is not None:
                partners = self._table[branch].argsort(kind="stable").tolist()
            else:
                count = min(4 * len(partners), other.size)
                partners = other.diagram_index.query([leaf, saddle], k=count, p=np.inf)[1].tolist()


class Sides(NamedTuple):
    first: Side
    second: Side

    @property
    def trees(self) -> tuple[Branches, Branches]:
        return self.first.own, self.second.own

    @property
    def reach(self) -> Reach | None:
        return self.first.reach


def both_sides(first: Branches, second: Branches, reach: Reach | None = None) -> Sides:
    if first.size * second.size > _TABLE_SIZE:
        return Sides(Side(first, second, 0, None, reach), Side(second, first, 1, None, reach))
    table = diagram_distances(first, second, np.s_[:, None], slice(None))
    return Sides(Side(first, second, 0, table, reach), Side(second, first, 1, table.T, reach))


def diagram_distances(own: Branches, other: Branches, branches: Any, partners: Any) -> Floats:
    """`Side.distance` for any numpy indices, which are broadcast."""
    distances: Floats = np.maximum(
        np.abs(own.leaf_array[branches] - other.leaf_array[partners]),
        np.abs(own.saddle_array[branches] - other.saddle_array[partners]),
    )
    return distances
