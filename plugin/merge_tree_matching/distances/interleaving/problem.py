"""The candidates of some leaves as the bits of one integer."""

from __future__ import annotations

from itertools import accumulate

import numpy as np

from ..bottleneck.neighbours import Sides
from ..budget import Budget, OutOfSteps
from .candidates import candidates
from .leaf_matching import Leaf, LeafMatching, LeafPairs, inverse, leaf_costs
from .subtrees import Subtrees

#: Clashes take up to a few bits for every two candidates: 300 MB for each bit at this number.
_MAX_CANDIDATES = 50_000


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
        for side in sides:
            wanting = [leaf for own, leaf in self.leaves if own == side.number]
            budget.spend(30 + len(wanting) * (1 + side.other.size // 4096))
            found.append(candidates(side, wanting, *costs, matching))
            ends = found[-1].leaves.searchsorted(wanting, "right").tolist()
            counts += [end - start for start, end in zip([0, *ends], ends)]
        forward, backward = found
        self.size = sum(counts)
        budget.spend(self.size // 2)
        if self.size > _MAX_CANDIDATES:
            raise OutOfSteps
        self._since = np.concatenate([forward.since, backward.since])
        self._until = np.concatenate([forward.until, backward.until])
        self.trees = sides.trees
        #: For each tree, each candidate's leaf in it.
        self.ends: tuple[list[int], list[int]] = (
            forward.leaves.tolist() + backward.partners.tolist(),
            forward.partners.tolist() + backward.leaves.tolist(),
        )
        self.subtrees = [Subtrees(*end) for end in zip(self.trees, self.ends)]
        #: For each leaf: its first bit, all bits before that, its own bits, and its cost unmatched.
        self.start = [0, *accumulate(counts)]
        self.before = [(1 << start) - 1 for start in self.start]
        self.run = [high ^ low for low, high in zip(self.before, self.before[1:])]
        self.half = [sides[side].own.half[leaf] if leaf else np.inf for side, leaf in self.leaves]
        #: For each bit, the number of its leaf.
        self.owner: list[int] = np.arange(len(counts)).repeat(counts).tolist()

    def elders(self, leaves: list[int]) -> list[int]:
        """Those of some leaves on whose branch another of them hangs."""
        ends = [self.leaves[leaf] for leaf in leaves]
        elders = {(side, self.trees[side].elder[leaf]) for side, leaf in ends}
        return [leaf for leaf, end in zip(leaves, ends) if end in elders]

    def owners(self, candidates: int) -> list[int]:
        leaves = []
        while candidates:
            leaves.append(self.owner[candidates.bit_length() - 1])
            candidates &= self.before[leaves[-1]]
        return leaves

    def possible(self, cost: float) -> int:
        flags = (self._since <= cost) & (cost < self._until)
        return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")

    def solution(self, chosen: list[int]) -> tuple[float, LeafPairs]:
        """The cost of some candidates, with the other leaves unmatched, and their pairs."""
        pairs = {self.ends[0][one]: self.ends[1][one] for one in chosen}
        matched = pairs, inverse(pairs)
        first, second = self.trees
        cost = max(
            *self._since[chosen].tolist(),
            *leaf_costs(first, second, matched[0]),
            *leaf_costs(second, first, matched[1]),
            *[
                half
                for (side, leaf), half in zip(self.leaves, self.half)
                if leaf not in matched[side]
            ],
        )
        return cost, pairs
