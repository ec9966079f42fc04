"""The candidates of some leaves as the bits of one integer, and which of them agree."""

from __future__ import annotations

from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from ...limits import MAX_MAGNITUDE
from ...tree.branches import Branches, Floats, Ints
from ..bottleneck.neighbours import Sides
from ..budget import Budget, OutOfSteps
from .candidates import candidates
from .leaf_matching import Leaf, LeafMatching, LeafPairs

#: Agreement takes up to a bit for every two candidates: 300 MB at this number.
_MAX_CANDIDATES = 50_000
#: The most numbers in one numpy array: enough to pay for the call, and few enough for the cache.
_BATCH = 32_768
#: Where a leaf merges with itself. Two pairs that share just one leaf then agree at no cost.
_ITSELF = 100 * MAX_MAGNITUDE


class Problem:
    """The choices of some leaves, at any cost from `lowest` to `highest`.

    The leaves are numbered as in `leaves`, and each has a run of bits, its best candidate highest.
    A pair of two big leaves has a bit in the run of each.
    """

    def __init__(
        self,
        sides: Sides,
        core: list[Leaf],
        costs: tuple[float, float],
        matching: LeafMatching,
        budget: Budget,
    ) -> None:
        self.lowest, self.highest = costs
        self.leaves = sorted(core)
        found, counts = [], []
        for side, partners in zip(sides, matching.partners):
            wanting = [leaf for own, leaf in self.leaves if own == side.number]
            budget.spend(30 + len(wanting) * (1 + side.other.size // 4096))
            found.append(candidates(side, wanting, *costs, partners))
            ends = found[-1].leaves.searchsorted(wanting, "right").tolist()
            counts += [end - start for start, end in zip([0, *ends], ends)]
        forward, backward = found
        self.size = sum(counts)
        budget.spend(self.size // 4)
        if self.size > _MAX_CANDIDATES:
            raise OutOfSteps
        self._since = np.concatenate([forward.since, backward.since])
        self._until = np.concatenate([forward.until, backward.until])
        self._ends = (
            _Ends(sides.first.own, np.concatenate([forward.leaves, backward.partners])),
            _Ends(sides.second.own, np.concatenate([forward.partners, backward.leaves])),
        )
        #: For each leaf: its first bit, all bits before that, its own bits, and its cost unmatched.
        self.start = [0, *accumulate(counts)]
        self.before = [(1 << start) - 1 for start in self.start]
        self.run = [high ^ low for low, high in zip(self.before, self.before[1:])]
        self.half = [sides[side].own.half[leaf] if leaf else np.inf for side, leaf in self.leaves]
        #: For each bit: the number of its leaf, and its partner, as `~partner` in the first tree.
        self.owner: list[int] = np.arange(len(counts)).repeat(counts).tolist()
        self.partner_array = np.concatenate([forward.partners, ~backward.partners])
        self.partner: list[int] = self.partner_array.tolist()

    def possible(self, cost: float) -> int:
        return as_bits((self._since <= cost) & (cost < self._until))

    def disagreement(self, some: slice | list[int], others: slice | list[int]) -> Floats:
        """A table of the least cost at which two candidates can both be chosen."""
        first, second = self._ends
        table: Floats = np.abs(first.merges(some, others) - second.merges(some, others))
        return table

    def solution(self, chosen: list[int]) -> tuple[float, LeafPairs]:
        """The cost of some candidates, with the other leaves unmatched, and their pairs."""
        first, second = (ends.leaves[chosen].tolist() for ends in self._ends)
        matched = set(first), set(second)
        cost = max(self._since[chosen].max(), self.disagreement(chosen, chosen).max())
        for (side, leaf), half in zip(self.leaves, self.half):
            if half > cost and leaf not in matched[side]:
                cost = half
        return float(cost), dict(zip(first, second))


class _Ends:
    """The leaves that the candidates have in one tree."""

    def __init__(self, tree: Branches, leaves: Ints) -> None:
        self.leaves = leaves
        self._tree = tree
        self._distinct = np.bincount(leaves).nonzero()[0]
        self._place = self._distinct.searchsorted(leaves)
        small = len(self._distinct) ** 2 <= 8 * _BATCH
        self._table = self._rows(self._distinct) if small else None

    def merges(self, some: slice | list[int], others: slice | list[int]) -> Floats:
        table = self._table
        rows = self._rows(self.leaves[some]) if table is None else table[self._place[some]]
        return rows.take(self._place[others], axis=1)

    def _rows(self, leaves: Ints) -> Floats:
        heights = self._tree.merge_heights(leaves[:, None], self._distinct)
        heights[leaves[:, None] == self._distinct] = _ITSELF
        return heights


class Agreement(dict[int, int]):
    """From a candidate to those that can go with it at one cost, worked out on demand."""

    def __init__(self, problem: Problem, cost: float, budget: Budget) -> None:
        self._problem, self._cost, self._budget = problem, cost, budget

    def __missing__(self, candidate: int) -> int:
        size = self._problem.size
        count = 1 + _BATCH // size
        start = candidate - candidate % count
        agree = self._problem.disagreement(slice(start, start + count), slice(None)) <= self._cost
        self._budget.spend(5 + agree.size // 1024)
        packed = np.packbits(agree, axis=1, bitorder="little").tobytes()
        width = (size + 7) // 8
        for row, first in enumerate(range(0, len(packed), width), start):
            self[row] = int.from_bytes(packed[first : first + width], "little")
        return self[candidate]


def as_bits(flags: NDArray[np.bool_]) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")
