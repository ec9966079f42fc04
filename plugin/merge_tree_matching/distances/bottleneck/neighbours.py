"""A pair of trees seen from either one, with the diagram distances between their branches."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from ...tree.branches import Branches, Floats
from ...tree.periods import shared_periods
from ..reach import Reach, index_of_places

#: How many nearest branches of the other tree are listed for a branch.
SHORTLIST = 8
#: With up to this many partners, measuring them all is faster than a k-d tree.
_WHOLE_ROWS = 200


class Side:
    """The branches of `own`, looking for partners in `other`."""

    def __init__(self, own: Branches, other: Branches, number: int, reach: Reach | None) -> None:
        self.own = own
        self.other = other
        #: 0 if `own` is the first tree, and 1 if it is the second.
        self.number = number
        #: The limit on moves, if any. The methods here take no account of it.
        self.reach = reach
        #: For some branches, a shortlist of partners, nearest first.
        self.nearest: dict[int, list[int]] = {}

    def distance(self, branch: int, partner: int) -> float:
        leaf = abs(self.own.leaf[branch] - self.other.leaf[partner])
        saddle = abs(self.own.saddle[branch] - self.other.saddle[partner])
        return leaf if leaf > saddle else saddle

    def in_same_place(self, count: int) -> list[int]:
        """For the first branches, the partner whose leaf is nearest in space, if that is known.

        Among thousands of like branches of two fields on one domain, it is the best first guess.
        """
        if self.own.places is None or self.other.places is None:
            return []
        index = index_of_places(self.other, shared_periods(self.own.periods, self.other.periods))
        found: list[int] = index.query(self.own.places[:count])[1].tolist()
        return found

    def least_cost(self, start: int, stop: int) -> float:
        """Of some branches, none costs less than its nearest partner or its removal."""
        points, other = self.own.diagram[start:stop], self.other
        if other.size > _WHOLE_ROWS:
            apart = other.diagram_index.query(points, p=np.inf)[0]
        else:
            apart = np.minimum.reduce(cdist(other.diagram, points, "chebyshev"))
        return float(max(np.minimum(apart, self.own.removal_array[start:stop]).tolist()))

    def shortlist(self, start: int, stop: int) -> None:
        points, other = self.own.diagram[start:stop], self.other
        if other.size > _WHOLE_ROWS:
            order = other.diagram_index.query(points, k=SHORTLIST, p=np.inf)[1]
        else:
            order = cdist(points, other.diagram, "chebyshev").argsort(axis=1, kind="stable")
        self.nearest.update(enumerate(order[:, :SHORTLIST].tolist(), start))

    def by_distance(self, branch: int) -> Iterator[tuple[float, int]]:
        """All partners of a branch, nearest first, with their distances."""
        leaf, saddle, other = self.own.leaf[branch], self.own.saddle[branch], self.other
        partners, given = self.nearest.get(branch, []), set()
        while True:
            for partner in partners:
                if partner not in given:
                    yield self.distance(branch, partner), partner
            given.update(partners)
            if len(partners) == other.size:
                return
            if other.size > _WHOLE_ROWS:
                count = min(max(SHORTLIST, 4 * len(partners)), other.size)
                partners = other.diagram_index.query([leaf, saddle], k=count, p=np.inf)[1].tolist()
            else:
                row = diagram_distances(self.own, other, branch, slice(None))
                partners = row.argsort(kind="stable").tolist()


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
    return Sides(Side(first, second, 0, reach), Side(second, first, 1, reach))


def diagram_distances(own: Branches, other: Branches, branches: Any, partners: Any) -> Floats:
    """`Side.distance` for any numpy indices, which are broadcast."""
    distances: Floats = np.maximum(
        np.abs(own.leaf_array[branches] - other.leaf_array[partners]),
        np.abs(own.saddle_array[branches] - other.saddle_array[partners]),
    )
    return distances
