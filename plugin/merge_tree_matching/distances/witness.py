"""From a matching of leaves to a zigzag that costs no more, by the choice of BDTs."""

from __future__ import annotations

import random

from ..tree.branches import Branches
from .budget import Budget
from .decomposition import Decomposition, by_persistence, by_priority
from .leaf_matching import LeafPairs, inverse
from .zigzag import Witness, Zigzag, cheaper_direction

#: A rank for each matched leaf of the first tree, which its partner shares.
Ranks = dict[int, float]
#: For each branch that costs too much, the first tree's leaves of it and of the branches around.
Trouble = list[list[int]]

#: Past this many pairs there are violations in many places. Each is then mended on an excerpt, and
#: only the forward zigzag is tried, since the other direction would just have other violations.
_MANY = 300
_EXCERPT_ROUNDS = 30


class Witnesses:
    """Tries zigzags against a bound, and keeps the cheapest as `best`."""

    def __init__(self, trees: tuple[Branches, Branches], pairs: LeafPairs, bound: float) -> None:
        self._trees = trees
        self._bound = bound
        first, second = trees
        back = inverse(pairs)
        own = by_persistence(first, pairs)
        if pairs[0] == 0:  # the persistence BDTs are the easiest to read
            self.best = self._witness(own, by_persistence(second, back), pairs)
            if self.best.cost > bound:
                self._keep(self._witness(own, by_priority(second, back), pairs))
        else:
            self.best = self._witness(own, by_priority(second, back), pairs)
        if self.best.cost > bound and len(pairs) <= _MANY:
            self._keep(self._witness(by_priority(first, pairs), by_persistence(second, back), pairs))

    @property
    def met(self) -> bool:
        return self.best.cost <= self._bound

    def reorder(self, pairs: LeafPairs, rounds: int, budget: Budget, rng: random.Random) -> set[int]:
        """Search for a better order of the leaves. Returns those around the violations left."""
        ranks: Ranks = {leaf: leaf for leaf in pairs}
        _, trouble = self._descend(pairs, ranks, rounds, budget, rng, whole=True)
        return {leaf for near in trouble for leaf in near}

    def _descend(
        self,
        pairs: LeafPairs,
        ranks: Ranks,
        rounds: int,
        budget: Budget,
        rng: random.Random,
        whole: bool,
    ) -> tuple[Ranks, Trouble]:
        """Shift leaves near each violation up or down the order, mostly if that does no harm."""
        trouble = self._try(pairs, ranks, budget, whole)
        for _ in range(rounds):
            if not trouble:
                break
            changed = dict(ranks)
            back = inverse(pairs) if len(pairs) > _MANY else {}
            for near in trouble:
                mended = back and self._mend(self._excerpt(pairs, back, near), ranks, budget, rng)
                leaf, rival = (near[int(rng.random() * len(near))] for _ in range(2))
                changed.update(mended or {leaf: ranks[rival] + rng.random() - 0.5})
            after = self._try(pairs, changed, budget, whole)
            if len(after) <= len(trouble) or rng.random() < 0.2:
                ranks, trouble = changed, after
        return ranks, trouble

    def _mend(self, excerpt: LeafPairs, ranks: Ranks, budget: Budget, rng: random.Random) -> Ranks:
        """The changes of rank that clear an excerpt of violations, if any are found."""
        if not excerpt:
            return {}
        local = {leaf: ranks[leaf] for leaf in excerpt}
        local, left = self._descend(excerpt, local, _EXCERPT_ROUNDS, budget, rng, whole=False)
        return {} if left else {leaf: rank for leaf, rank in local.items() if rank != ranks[leaf]}

    def _excerpt(self, pairs: LeafPairs, back: LeafPairs, near: list[int]) -> LeafPairs:
        """The pairs of some leaves and of all their elders, or none if those are too many."""
        first, second = self._trees
        excerpt: LeafPairs = {}
        waiting = list(near)
        while waiting and len(excerpt) < _MANY:
            leaf = waiting.pop()
            if leaf >= 0 and leaf not in excerpt:
                excerpt[leaf] = pairs[leaf]
                waiting += first.elder[leaf], back.get(second.elder[pairs[leaf]], -1)
        return {} if waiting else excerpt

    def _try(self, pairs: LeafPairs, ranks: Ranks, budget: Budget, whole: bool) -> Trouble:
        budget.spend(10 + len(pairs))
        first = by_priority(self._trees[0], ranks)
        second = by_priority(self._trees[1], {pairs[leaf]: rank for leaf, rank in ranks.items()})
        if not whole:
            return _trouble(Witness(Zigzag(first, second, pairs), True), self._bound)
        witness = self._witness(first, second, pairs)
        self._keep(witness)
        return _trouble(witness, self._bound)

    def _witness(self, first: Decomposition, second: Decomposition, pairs: LeafPairs) -> Witness:
        if len(pairs) > _MANY:
            return Witness(Zigzag(first, second, pairs), True)
        return cheaper_direction(first, second, pairs, self._bound)

    def _keep(self, witness: Witness) -> None:
        if witness.cost < self.best.cost:
            self.best = witness


def _trouble(witness: Witness, bound: float) -> Trouble:
    zigzag = witness.zigzag
    back = inverse(zigzag.pairs)
    trouble = []
    for branch, cost in zigzag.costs.items():
        if cost > bound:
            involved = [branch, *zigzag.swaps.get(branch, ())]
            near = {*involved, *(zigzag.start.parent[link] for link in involved)}
            near |= {back.get(zigzag.end.parent[zigzag.pairs[link]], -1) for link in involved}
            near.discard(-1)
            trouble.append(sorted(near if witness.forward else (zigzag.pairs[n] for n in near)))
    return trouble
