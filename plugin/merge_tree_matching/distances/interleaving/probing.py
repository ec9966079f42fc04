"""The costs at which `placing` is tried: upward until it succeeds, then down toward the bound."""

from __future__ import annotations

import math

from ..bottleneck.neighbours import Sides
from ..budget import Beyond, Budget
from .guessed import agreeing, by_persistence, cheapest_prefix
from .leaf_matching import Leaf, LeafMatching, LeafPairs, big_leaves, interleaving_cost, inverse
from .least_cost import FEW_LEAVES, Core
from .likeness import Likeness
from .placing import Hints, Placing, Stuck

#: The steps for one loose leaf. Only the probe that can end the search may take more.
_PATIENCE = 10_000
#: Without a proof, the cost rises by this share at first, and each time by a fifth more.
_FIRST_RISE, _HASTE = 0.06, 1.2


class Probing:
    def __init__(self, sides: Sides, lower: float, cutoff: float) -> None:
        self._sides, self._cutoff = sides, cutoff
        #: No matching is valid below this cost.
        self.lower = lower
        #: The best matching so far, and a cost at which it is valid.
        self.pairs: LeafPairs = {0: 0}
        self.cost = math.inf
        self._likeness = Likeness(sides, lower)
        self._stuck: dict[Leaf, Stuck] = {}

    def run(self, bottleneck_pairs: LeafPairs, budget: Budget) -> None:
        """Afterwards `lower` equals `cost`, unless the steps ran out."""
        sides = self._sides
        if len(leaves := big_leaves(*sides.trees, self.lower)) <= FEW_LEAVES:
            core = Core(sides, leaves, LeafMatching(*sides.trees, self.lower, {0: 0}), self.lower)
            core.solve(budget)
            self.lower = core.lowest
            if core.found:
                self.cost, self.pairs = core.cost, core.pairs
                return
        self._rise([bottleneck_pairs, inverse(bottleneck_pairs)], budget.share(1 / 2))
        self._descend(budget)

    def _rise(self, hints: Hints, budget: Budget) -> None:
        """Find any matching. The pairs placed at one cost stay valid at the next."""
        sides, guesses = self._sides, self._likeness.guesses
        target, rise = self.lower, _FIRST_RISE
        pairs = agreeing(sides, by_persistence(sides, guesses), target)
        while target < self.cost:
            placing = Placing(sides, self._likeness, target, pairs)
            placing.try_hints(guesses)
            placing.try_hints(hints)
            if (stuck := self._probe(placing, target, budget, _PATIENCE)) is None:
                return
            pairs = placing.pairs
            if stuck.is_solved:
                target = self.lower
                continue
            if self.cost == math.inf:
                in_place = by_persistence(sides, self._likeness.in_place)
                self.cost, self.pairs = cheapest_prefix(sides, in_place)
            target = max(self.lower, target * (1 + rise), self.cost / 1024, math.ulp(0))
            rise *= _HASTE

    def _descend(self, budget: Budget) -> None:
        """Only a probe just below the best cost can end the search. Strides save many of them."""
        stride, share = 0.0, 0.5
        while self.lower < self.cost and budget.left > 0:
            below = math.nextafter(self.cost, 0)
            target = max(self.lower, min(below, self.cost - stride * (self.cost - self.lower)))
            pairs = agreeing(self._sides, self.pairs.items(), target)
            placing = Placing(self._sides, self._likeness, target, pairs)
            stuck = self._probe(placing, target, budget, _PATIENCE if stride else math.inf)
            if stuck is None:
                stride = share = min(1, 2 * share) if stride else share
            elif stuck.is_solved:
                stride = 1
            elif stride:
                stride, share = 0, share / 2
            else:
                return

    def _probe(
        self, placing: Placing, cost: float, budget: Budget, patience: float
    ) -> Stuck | None:
        if stuck := placing.complete(budget, patience, self._stuck):
            self._stuck[stuck.leaf] = stuck
            self.lower = max(self.lower, stuck.lower)
            Beyond.check(self.lower, self._cutoff)
        else:
            self.pairs = placing.pairs
            is_least = cost == self.lower
            self.cost = cost if is_least else interleaving_cost(*self._sides.trees, self.pairs)
        return stuck
