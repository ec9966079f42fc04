"""The costs at which `placing` is tried: upward until it succeeds, then down toward the bound."""

from __future__ import annotations

import math
from functools import cached_property
from itertools import chain

from ..bottleneck.neighbours import Sides
from ..budget import Beyond, Budget
from .guessed import agreeing, by_persistence, cheapest_prefix, within_reach
from .leaf_matching import Leaf, LeafMatching, LeafPairs, big_leaves, interleaving_cost
from .least_cost import FEW_LEAVES, Core
from .likeness import Likeness
from .placing import Placing, Stuck

#: The steps for one loose leaf in the first round, and more for each leaf of the two trees.
_PATIENCE, _PATIENCE_A_LEAF = 10_000, 1
#: A probe that can end the search has so many times the patience. So has each round the last's.
_AT_LAST, _NEXT_ROUND = 8, 4
#: Steps for each big leaf that are granted whatever the limit. They prove nothing, but find pairs.
_RESERVE = 100
#: Without a proof, the cost rises by this share at first, and each time by a fifth more.
_FIRST_RISE, _HASTE = 0.06, 1.2


class Probing:
    """Starts from the bottleneck distance or more, and the pairs of that distance."""

    def __init__(self, sides: Sides, lower: float, pairs: LeafPairs, cutoff: float) -> None:
        self._sides, self._cutoff = sides, cutoff
        #: No matching is valid below this cost.
        self.lower = lower
        #: The best matching so far, and a cost at which it is valid.
        self.pairs: LeafPairs = {0: 0}
        self.cost = math.inf
        self._likeness = Likeness(sides, lower)
        self._in_diagram = within_reach(sides, sorted(pairs.items(), key=min))
        self._reserve = Budget(_RESERVE * sum(tree.count_big(lower) for tree in sides.trees))
        self._stuck: dict[Leaf, Stuck] = {}

    def run(self, budget: Budget) -> None:
        """Afterwards `lower` equals `cost`, unless the steps ran out."""
        trees = self._sides.trees
        if len(leaves := big_leaves(*trees, self.lower)) <= FEW_LEAVES:
            core = Core(self._sides, leaves, LeafMatching(*trees, self.lower, {0: 0}), self.lower)
            core.solve(budget)
            self.lower = core.lowest
            if core.found:
                self.cost, self.pairs = core.cost, core.pairs
        # Each round starts afresh, since what fits at a high cost may block the way to a low one.
        patience = _PATIENCE + _PATIENCE_A_LEAF * sum(tree.size for tree in trees)
        while self.lower < self.cost:
            self._rise(budget.share(1 / 2), patience)
            self._descend(budget, patience)
            if budget.left <= 0:
                return
            patience *= _NEXT_ROUND

    def _rise(self, budget: Budget, patience: int) -> None:
        """Look for a better matching. The pairs placed at one cost stay valid at the next."""
        target, rise = self.lower, _FIRST_RISE
        pairs = agreeing(self._sides, self._guessed, target)
        while target < self.cost:
            pairs, stuck = self._probe(target, pairs, budget, patience)
            if stuck and not stuck.is_solved:
                if self._in_place[0] < self.cost:
                    self.cost, self.pairs = self._in_place
                target = max(target * (1 + rise), self.cost / 1024, math.ulp(0))
                rise *= _HASTE
            target = max(target, self.lower)

    @cached_property
    def _guessed(self) -> list[tuple[int, int]]:
        return by_persistence(self._sides, self._likeness.guesses)

    @cached_property
    def _in_place(self) -> tuple[float, LeafPairs]:
        """The result is never worse than this, which is at most L-infinity if the peaks stay."""
        return cheapest_prefix(self._sides, by_persistence(self._sides, self._likeness.in_place))

    def _descend(self, budget: Budget, patience: int) -> None:
        """Only a probe just below the best cost can end the search. Strides save many of them."""
        stride, share = 0.0, 0.5
        while self.lower < self.cost and max(budget.left, self._reserve.left) > 0:
            below = math.nextafter(self.cost, 0)
            target = max(self.lower, min(below, self.cost - stride * (self.cost - self.lower)))
            pairs = agreeing(self._sides, self.pairs.items(), target)
            _, stuck = self._probe(target, pairs, budget, patience * (1 if stride else _AT_LAST))
            if stuck is None:
                stride = share = min(1, 2 * share) if stride else share
            elif stuck.is_solved:
                stride = 1
            elif stride:
                stride, share = 0, share / 4
            else:
                return

    def _probe(
        self, cost: float, pairs: LeafPairs, budget: Budget, patience: int
    ) -> tuple[LeafPairs, Stuck | None]:
        """Try to complete some pairs. Returns how far that got."""
        placing = Placing(self._sides, self._likeness, cost, pairs)
        placing.try_pairs(chain(self._guessed, self._in_diagram))
        stuck, pairs = placing.complete(budget, self._reserve, patience, self._stuck), placing.pairs
        if stuck:
            self._stuck[stuck.leaf] = stuck
            self.lower = max(self.lower, stuck.lower)
            Beyond.check(self.lower, self._cutoff)
        else:
            self.pairs = pairs
            self.cost = cost if cost == self.lower else interleaving_cost(*self._sides.trees, pairs)
        return pairs, stuck
