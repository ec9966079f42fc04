"""A complete search over a few big leaves, which needs almost no preparation.

It starts again, with the leaf that got stuck in front, whenever its dead ends grow many. If there
is no matching, the cost rises to the least at which one of the dead ends would open.
"""

from __future__ import annotations

import math

from ..bottleneck.neighbours import Sides
from ..budget import Beyond, Budget
from .candidates import Ranked
from .leaf_matching import LeafPairs, big_leaves

#: So many attempts come before any preparation, each with so many small leaves as partners too.
_GUESSES, _SPARE = 4, 12


class Backtracking:
    def __init__(self, sides: Sides, cost: float) -> None:
        #: No matching is valid below this cost.
        self.cost = cost
        self._sides, self._trees = sides, sides.trees
        self._order = big_leaves(*self._trees, cost)
        leading = self._order[-1][1] + 1 + _SPARE
        self._leading = [list(range(min(tree.size, leading))) for tree in self._trees]
        self._ranked: Ranked | None = None

    def guess(self) -> LeafPairs | None:
        """A matching at the cost, if one is soon found among the most persistent leaves."""
        for _ in range(_GUESSES):
            if self._attempt(0):
                return self._partners[0]
        return None

    def solve(self, cost: float, cutoff: float, budget: Budget) -> LeafPairs:
        """A matching at the least cost, given a lower bound. Each dead end is a step."""
        allowed = len(self._order)
        are_all_leading = max(tree.size for tree in self._trees) <= _SPARE
        if self._sides.reach or not are_all_leading:
            self._ranked = Ranked(self._sides, cost)
        while True:
            Beyond.check(cost, cutoff)
            self.cost = cost
            self._order = [end for end in self._order if self._half(*end) > cost]
            if self._attempt(allowed):
                return self._partners[0]
            budget.spend(allowed - self._left + len(self._order))
            if self._left < 0:
                allowed += 2 + allowed // 2
            else:
                cost = self._opening

    def _attempt(self, allowed: int) -> bool:
        self._partners: tuple[LeafPairs, LeafPairs] = {}, {}
        self._opening, self._furthest, self._left = math.inf, 0, allowed
        is_found = self._extend(0)
        self._order.insert(0, self._order.pop(self._furthest))
        return is_found

    def _half(self, side: int, leaf: int) -> float:
        return self._trees[side].half[leaf] if leaf else math.inf

    def _extend(self, start: int) -> bool:
        """Match the leaves from a place in the order on."""
        order, partners, cost = self._order, self._partners, self.cost
        for place in range(start, len(order)):
            side, leaf = end = order[place]
            if leaf not in partners[side]:
                break
        else:
            return True
        own, other = self._trees[side], self._trees[1 - side]
        pairs, back, here, low = partners[side], partners[1 - side], own.merge[leaf], -cost
        height, heights, opening = own.leaf[leaf], other.leaf, math.inf
        choices, beyond = self._leading[1 - side], math.inf
        if self._ranked is not None:
            choices, beyond = self._ranked.at(end, cost)
        for partner in choices:
            if partner in back:
                continue
            if low <= (apart := height - heights[partner]) <= cost:
                there = other.merge[partner]
                for one, two in pairs.items():
                    if not low <= (apart := here[one] - there[two]) <= cost:
                        break
                else:
                    pairs[leaf], back[partner] = partner, leaf
                    if (is_found := self._extend(place + 1)) or self._left < 0:
                        return is_found
                    del pairs[leaf], back[partner]
                    continue
            if -opening < apart < opening:
                opening = abs(apart)
        self._opening = min(self._opening, opening, beyond, self._half(side, leaf))
        self._furthest, self._left = max(self._furthest, place), self._left - 1
        return False
