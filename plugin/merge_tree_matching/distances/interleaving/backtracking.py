"""A complete search over a few big leaves, which needs almost no preparation.

It starts again, with the leaf that got stuck in front, whenever its dead ends grow many. If there
is no matching, the cost rises to the least at which one of the dead ends would open.
"""

from __future__ import annotations

import math

from ..bottleneck.neighbours import Sides
from ..budget import Budget
from .candidates import Ranked
from .leaf_matching import LeafPairs


class Backtracking:
    def __init__(self, sides: Sides, cost: float, guesses: tuple[list[int], list[int]]) -> None:
        """Each leaf first tries its guess, which is within the cost of it in the diagram."""
        #: No matching is valid below this cost.
        self.cost = cost
        self._trees = first, second = sides.trees
        self._guesses = None if sides.reach else guesses
        big = first.count_big(cost), second.count_big(cost)
        self._order = [
            (side, leaf) for leaf in range(max(big)) for side in (0, 1) if leaf < big[side]
        ]
        self._ranked = Ranked(sides, big, cost)

    def solve(self, budget: Budget) -> LeafPairs:
        """A matching at the least cost. Each dead end is a step."""
        allowed = 0
        while True:
            self._partners: tuple[LeafPairs, LeafPairs] = {}, {}
            self._opening, self._furthest, self._left = math.inf, 0, allowed
            if self._extend(0):
                return self._partners[0]
            order, spent = self._order, 1 + allowed - self._left
            order.insert(0, order.pop(self._furthest))
            if self._left < 0:
                allowed += 2 + allowed // 2
            else:
                self.cost = cost = self._opening
                order[:] = [end for end in order if not end[1] or self._half(*end) > cost]
            budget.spend(spent + len(order))

    def _half(self, side: int, leaf: int) -> float:
        return self._trees[side].half[leaf] if leaf else math.inf

    def _extend(self, start: int) -> bool:
        """Match the leaves from a place in the order on."""
        order, partners, cost = self._order, self._partners, self.cost
        for place in range(start, len(order)):
            side, leaf = order[place]
            if leaf not in partners[side]:
                break
        else:
            return True
        pairs, back, rows = partners[side], partners[1 - side], self._trees[1 - side].merge
        here, low = self._trees[side].merge[leaf], -cost
        guess = self._guesses[side][leaf] if self._guesses else -1
        for listed in (False, True)[guess < 0 :]:
            for since, partner in self._ranked[side, leaf] if listed else [(cost, guess)]:
                if since > cost:
                    self._opening = min(self._opening, since)
                    break
                if partner in back or (listed and partner == guess):
                    continue
                there = rows[partner]
                for one, other in pairs.items():
                    if not low <= here[one] - there[other] <= cost:
                        self._opening = min(self._opening, abs(here[one] - there[other]))
                        break
                else:
                    pairs[leaf], back[partner] = partner, leaf
                    if (done := self._extend(place + 1)) or self._left < 0:
                        return done
                    del pairs[leaf], back[partner]
        self._opening = min(self._opening, self._half(side, leaf))
        self._furthest, self._left = max(self._furthest, place), self._left - 1
        return False
