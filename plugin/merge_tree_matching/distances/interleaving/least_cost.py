"""The least cost of a *core*: some leaves that are solved completely, and on their own.

What a core needs, the whole trees need, so its cost is a lower bound on the interleaving distance.
"""

from __future__ import annotations

import contextlib
import math

from ..bottleneck.neighbours import Sides
from ..budget import Budget, OutOfSteps
from .leaf_matching import MAXIMA, Leaf, LeafMatching, LeafPairs
from .learning import Search
from .problem import Problem

#: Up to this many leaves, one core of them all costs less than several smaller ones.
FEW_LEAVES = 40
#: Candidates are listed for costs up to this many times the lowest. They grow as its square.
_RANGE = 1.25


class Core:
    """Probes costs from `lowest` up. The leaves include both global maxima.

    The pairs of `matching` are preferred. Only a probe just below the best cost known can end the
    search, so only that one may use most of the steps.
    """

    def __init__(
        self, sides: Sides, leaves: list[Leaf], matching: LeafMatching, lowest: float
    ) -> None:
        self._sides, self._leaves, self._matching = sides, leaves, matching
        #: It rises only past costs at which the leaves are proven to have no matching.
        self.lowest = lowest
        #: The best pairs found, and a cost at which they are valid. At first only the maxima.
        self.pairs: LeafPairs = {0: 0}
        self.cost = max([lowest] + [sides[side].own.half[leaf] for side, leaf in leaves if leaf])
        #: Whether the pairs come from a search, or are proven best.
        self.found = self.lowest == self.cost
        self._problem: Problem | None = None
        self._blame = [1.0] * len(leaves)

    def solve(self, budget: Budget) -> None:
        """Afterwards `lowest` equals `cost`, unless the steps ran out."""
        with contextlib.suppress(OutOfSteps):
            self._rise(budget)
            self._descend(budget)

    def _rise(self, budget: Budget) -> None:
        """Find any matching. The least cost is mostly the lowest, or a little more.

        Among many leaves a failure is cheap and a success dear. So the few that a failure is due
        to are solved first, and the next probe is at their cost.
        """
        probe, culprits = self.lowest, dict.fromkeys(MAXIMA)
        while not self.found:
            failed = self._probe(probe, budget, budget.left / 4)
            probe = max(probe * _RANGE, self.cost / 1024)  # the first may have been at zero
            if failed and not self.found and len(self._leaves) > FEW_LEAVES:
                culprits.update(dict.fromkeys(failed.culprits()))
                if len(culprits) <= len(self._leaves) / 2:
                    part = Core(self._sides, list(culprits), self._matching, self.lowest)
                    part.solve(budget.share(1 / 2))
                    if part.lowest > self.lowest:
                        probe = self.lowest = part.lowest
                        self.found = self.lowest >= self.cost

    def _descend(self, budget: Budget) -> None:
        """Halve the gap for as long as that is about as easy as the last probe, then try to end.

        Near the answer every failure is dear, and only the last one is needed.
        """
        untried = self.lowest
        while self.lowest < self.cost:
            steps = budget.left
            self._probe(self.cost, budget, 0)
            allowed, cost = 4 * (steps - budget.left), math.inf
            while self.lowest < self.cost < cost:
                cost, middle = self.cost, (max(untried, self.lowest) + self.cost) / 2
                self._probe(middle, budget, min(allowed, budget.left / 4))
                untried = middle if self.cost == cost else min(untried, self.cost)

    def _probe(self, cost: float, budget: Budget, steps: float) -> Search | None:
        """Search at a cost, or else just below the best one. Returns the search if it failed."""
        if last := math.nextafter(cost, math.inf) >= self.cost:
            cost = math.nextafter(self.cost, -math.inf)
        if self._problem is None or cost > self._problem.highest:
            ahead = _RANGE if self._problem else 1  # the first probe is mostly the last
            costs = self.lowest, min(max(self.lowest * ahead, cost), self.cost)
            self._problem = Problem(self._sides, self._leaves, costs, self._matching, budget)
        allowed = budget.share(7 / 8) if last else Budget(steps, budget)
        search = Search(self._problem, cost, self._blame, allowed)
        try:
            chosen = search.solve()
        except OutOfSteps:
            if last or budget.left < 0:
                raise
            return None
        if chosen is None:
            self.lowest = math.nextafter(cost, math.inf)
            self.found |= last
            return search
        cost, self.pairs = self._problem.solution(chosen)
        self.cost, self.found = max(cost, self.lowest), True
        return None
