"""Every zigzag that could be cheaper than a known one: the proof when the bound cannot be met.

A zigzag costs at least what its matching of leaves costs as an interleaving. So the leaves are
matched first, and only those BDTs are listed whose saddles suit that matching.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...tree.branches import Branches
from ..bottleneck.neighbours import Sides
from ..budget import Budget
from ..interleaving.leaf_matching import LeafPairs, inverse
from .decomposition import Decomposition, Decompositions
from .zigzag import Witness, cheaper_direction

#: Past this many leaves in a tree the search could not finish, and its depth would be a risk.
MAX_LEAVES = 64


class Exhaustive:
    """`best` is the cheapest zigzag so far, and the cheapest of all once `run` returns."""

    def __init__(self, sides: Sides, best: Witness, lower: float, budget: Budget) -> None:
        trees, self._reach = sides.trees, sides.reach
        self.best = best
        self._trees = trees
        self._lower = lower
        self._budget = budget
        self._decompositions = [Decompositions(tree, self._reach is None) for tree in trees]
        self._removal = [_least_removal_costs(tree) for tree in trees]

    def run(self) -> None:
        for pairs in self._matchings(0, {}):
            back = inverse(pairs)
            for first in self._suitable(0, pairs, None):
                for second in self._suitable(1, back, first):
                    self._budget.spend(5 + len(first.parent))
                    witness = cheaper_direction(first, second, pairs, self._lower)
                    if witness.cost < self.best.cost:
                        self.best = witness
                        if witness.cost <= self._lower:
                            return

    def _matchings(self, leaf: int, pairs: LeafPairs) -> Iterator[LeafPairs]:
        """All ways to go on from `leaf` that cost less than the best zigzag."""
        first, second = self._trees
        self._budget.spend(1 + second.size // 4)
        free = sorted(set(range(second.size)).difference(pairs.values()))
        needy = [other for other in free if self._removal[1][other] >= self.best.cost]
        if len(needy) > first.size - leaf:
            return
        if leaf == first.size:
            yield pairs
            return
        if self._removal[0][leaf] < self.best.cost:
            yield from self._matchings(leaf + 1, pairs)
        here = first.merge[leaf]
        for partner in free:
            if self._reach and not self._reach.allows(leaf, partner):
                continue
            there = second.merge[partner]
            if abs(here[leaf] - there[partner]) < self.best.cost and all(
                abs(here[one] - there[other]) < self.best.cost for one, other in pairs.items()
            ):
                yield from self._matchings(leaf + 1, {**pairs, leaf: partner})

    def _suitable(
        self, side: int, pairs: LeafPairs, other: Decomposition | None
    ) -> Iterator[Decomposition]:
        """The BDTs in which the unmatched are cheap to remove, and the rest suit `other`."""
        heights = self._trees[side].leaf
        unmatched = set(range(len(heights))).difference(pairs)

        def allowed(leaf: int, saddle: float, is_pair: bool) -> bool:
            self._budget.spend()
            if leaf in unmatched:
                return is_pair and (heights[leaf] - saddle) / 2 < self.best.cost
            return other is None or abs(saddle - other.saddle[pairs[leaf]]) < self.best.cost

        for bdt, removable in self._decompositions[side].where(allowed):
            if removable.allows(unmatched) and (other is None or _same_root(bdt, other, pairs)):
                yield bdt


def _same_root(bdt: Decomposition, other: Decomposition, pairs: LeafPairs) -> bool:
    return all((bdt.parent[leaf] < 0) == (other.parent[pairs[leaf]] < 0) for leaf in pairs)


def _least_removal_costs(tree: Branches) -> list[float]:
    """Half of each leaf's persistence, under the tie-break that makes it least."""
    costs = []
    for leaf, height in enumerate(tree.leaf):
        elders = [
            other for other in range(tree.size) if other != leaf and tree.leaf[other] >= height
        ]
        saddle = max((tree.merge[leaf][other] for other in elders), default=float("-inf"))
        costs.append((height - saddle) / 2)
    return costs
