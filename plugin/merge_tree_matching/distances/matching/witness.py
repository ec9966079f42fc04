"""From a matching of leaves to a zigzag that costs no more, by the choice of BDTs."""

from __future__ import annotations

import random

import numpy as np

from ...tree.branches import Branches
from ..budget import Budget
from ..interleaving.leaf_matching import LeafPairs, inverse
from .decomposition import Decomposition, by_persistence, by_priority
from .zigzag import Witness, cheaper_direction, in_direction

#: A rank for each matched leaf of the first tree, which its partner shares.
Ranks = dict[int, float]
#: For each branch that costs too much, the first tree's leaves of it and of the branches around.
Trouble = list[list[int]]

#: Past this many pairs there are violations in many places. Each is then mended on an excerpt, and
#: in one direction at a time, since the other just has other violations.
_MANY = 300
#: Orders tried for a matching of few pairs, and rounds without gain for one of many.
_ROUNDS, _SETBACKS = 60, 4


class Witnesses:
    """Tries zigzags against a bound, and keeps the cheapest as `best`."""

    def __init__(self, trees: tuple[Branches, Branches], pairs: LeafPairs, bound: float) -> None:
        self._trees = trees
        self._bound = bound
        #: For many pairs: the direction in use, and the order reached so far in each.
        self._forward = True
        self._mended: dict[bool, Ranks] = {True: {}, False: {}}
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
            self._keep(
                self._witness(by_priority(first, pairs), by_persistence(second, back), pairs)
            )

    @property
    def met(self) -> bool:
        return self.best.cost <= self._bound

    def reorder(self, pairs: LeafPairs, budget: Budget, rng: random.Random) -> set[int]:
        """Search for a better order of the leaves. Returns those around the violations left."""
        if len(pairs) > _MANY:
            trouble = self._mend_each(pairs, budget, rng)
        else:
            trouble = self._wander(pairs, budget, rng)
        return {leaf for near in trouble for leaf in near}

    def _wander(self, pairs: LeafPairs, budget: Budget, rng: random.Random) -> Trouble:
        """Shift a leaf near each violation up or down the order, mostly if that does no harm."""
        ranks: Ranks = {leaf: leaf for leaf in pairs}
        trouble = self._try(pairs, ranks, budget)
        for _ in range(_ROUNDS):
            if not trouble:
                break
            changed = dict(ranks)
            for near in trouble:
                changed.update(_shift(near, ranks, rng))
            after = self._try(pairs, changed, budget)
            if len(after) <= len(trouble) or rng.random() < 0.2:
                ranks, trouble = changed, after
        return trouble

    def _mend_each(self, pairs: LeafPairs, budget: Budget, rng: random.Random) -> Trouble:
        """Mend each violation on an excerpt, in rounds, for as long as they grow fewer."""
        back = inverse(pairs)
        known = self._mended[self._forward]
        ranks = self._mended[self._forward] = {leaf: known.get(leaf, leaf) for leaf in pairs}
        trouble = self._try(pairs, ranks, budget)
        setbacks = 0
        while trouble and setbacks < _SETBACKS:
            for near in trouble:
                if excerpt := self._excerpt(pairs, back, near):
                    local = {leaf: ranks[leaf] for leaf in excerpt}
                    ranks.update(self._promotion(excerpt, local, near, budget, rng))
            before, trouble = trouble, self._try(pairs, ranks, budget)
            setbacks += len(trouble) >= len(before)
        self._forward = not self._forward
        return trouble

    def _promotion(
        self, excerpt: LeafPairs, ranks: Ranks, near: list[int], budget: Budget, rng: random.Random
    ) -> Ranks:
        """A step up the order that leaves fewest violations, even if it only moves one elsewhere.

        A step down is never taken: it would disturb all that hangs on the leaf.
        """
        changes: list[Ranks] = []
        near = sorted(near, key=ranks.__getitem__, reverse=True)
        for place, rival in enumerate(near):
            changes += [{leaf: ranks[rival] - 1 / (2 + leaf)} for leaf in near[:place]]

        def violations(change: Ranks) -> int:
            bdts = self._decompose(excerpt, {**ranks, **change}, budget)
            zigzag = in_direction(*bdts, excerpt, self._forward).zigzag
            return sum(cost > self._bound for cost in zigzag.costs.values())

        return min(changes, key=lambda one: violations(one) + 1.5 * rng.random(), default={})

    def _excerpt(self, pairs: LeafPairs, back: LeafPairs, near: list[int]) -> LeafPairs:
        """The pairs of some leaves, of the branches that could swap with them, and of all elders.

        It is empty if the elders are too many.
        """
        first, second = self._trees
        heirs = np.flatnonzero(np.isin(first.elder_array, near))
        apart = np.abs(first.saddle_array[heirs, None] - first.saddle_array[near]).min(axis=1)
        waiting = near + heirs[apart <= 2 * self._bound][: _MANY // 3].tolist()
        excerpt: LeafPairs = {}
        while waiting and len(excerpt) < _MANY:
            leaf = waiting.pop()
            if leaf in pairs and leaf not in excerpt:
                excerpt[leaf] = pairs[leaf]
                waiting += first.elder[leaf], back.get(second.elder[pairs[leaf]], -1)
        return {} if waiting else excerpt

    def _try(self, pairs: LeafPairs, ranks: Ranks, budget: Budget) -> Trouble:
        witness = self._witness(*self._decompose(pairs, ranks, budget), pairs)
        self._keep(witness)
        return _trouble(witness, self._bound)

    def _decompose(
        self, pairs: LeafPairs, ranks: Ranks, budget: Budget
    ) -> tuple[Decomposition, Decomposition]:
        budget.spend(10 + min(len(pairs), 20_000))  # a huge tree needs its rounds too
        theirs = {pairs[leaf]: rank for leaf, rank in ranks.items()}
        return by_priority(self._trees[0], ranks), by_priority(self._trees[1], theirs)

    def _witness(self, first: Decomposition, second: Decomposition, pairs: LeafPairs) -> Witness:
        if len(pairs) > _MANY:
            return in_direction(first, second, pairs, self._forward)
        return cheaper_direction(first, second, pairs, self._bound)

    def _keep(self, witness: Witness) -> None:
        if witness.cost < self.best.cost:
            self.best = witness


def _shift(near: list[int], ranks: Ranks, rng: random.Random) -> Ranks:
    """Put one leaf just before or after another. Only `random()` is the same in every Python."""
    leaf, rival = (near[int(rng.random() * len(near))] for _ in range(2))
    return {leaf: ranks[rival] + rng.random() - 0.5}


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
