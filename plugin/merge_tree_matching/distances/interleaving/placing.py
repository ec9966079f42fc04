"""Completes a matching at one cost, or proves that there is none.

A loose leaf takes the partner that evicts least, and the evicted do the same. One that keeps coming
back joins a core, which is solved completely. The core grows by the leaves that its solution would
leave without any partner, until it is refuted or its solution can be put in.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from ...pulse import pulse
from ..bottleneck.neighbours import Sides
from ..budget import Budget, OutOfSteps
from .leaf_matching import MAXIMA, Leaf, LeafMatching, LeafPairs, big_leaves, in_order, inverse
from .least_cost import Core
from .likeness import Likeness
from .offers import PINNED, WEIGHT, Offers

# These were tuned on noisy copies of rough fields. None of them is critical.
#: A leaf may evict so many pairs at once. More show that a whole subtree is at stake.
_EVICTIONS = 20
#: A leaf is stuck after so many tries, and takes those with one less into the core.
_TRIES = 4
#: Without cores, a leaf heeds the harm that it does for only so many tries.
_MODEST_TRIES = 2
#: Of the leaves that a core's solution leaves loose, the most persistent so many are examined.
_EXAMINED = 24
#: The obstacles to one pair of that solution are listed up to this number.
_OBSTACLES = 300
#: A core grows by at most this many leaves at once, and by an eighth of its size.
_GROWTH = 4
#: The steps for one loose leaf that are granted even when the reserve is spent.
_GRANTED = 1000


class Stuck(NamedTuple):
    """A loose leaf that could not be placed."""

    leaf: Leaf
    #: The leaves that stood in its way, to start with if it sticks again at another cost.
    core: list[Leaf]
    #: No matching is valid below this cost. It is 0 if nothing was proven.
    lower: float
    #: Whether the core has a solution at that cost.
    is_solved: bool


class Placing:
    """Starts from pairs that are valid at the cost."""

    def __init__(self, sides: Sides, likeness: Likeness, cost: float, pairs: LeafPairs) -> None:
        self._sides, self._cost = sides, cost
        self._big = big = [tree.count_big(cost) for tree in sides.trees]
        needed = {one: two for one, two in pairs.items() if one < big[0] or two < big[1]}
        self._matching = LeafMatching(*sides.trees, cost, needed or {0: 0})
        self._offers = Offers(sides, self._matching, likeness)
        self._waiting = self._loose(big_leaves(*sides.trees, cost))
        #: The former partners of the leaves that the present chain of evictions has touched.
        self._before: dict[int, int | None] = {}
        #: The core of that chain, and its latest solution.
        self._core: dict[Leaf, None] = {}
        self._solved: Core | None = None

    @property
    def pairs(self) -> LeafPairs:
        return self._matching.partners[0]

    def try_pairs(self, hints: Iterable[tuple[int, int]]) -> None:
        """Add those that match a loose leaf, and evict nothing."""
        matching, (first, second) = self._matching, self._big
        held, taken = matching.partners
        for leaf, partner in hints:
            if leaf not in held and partner not in taken and (leaf < first or partner < second):
                pulse()
                if matching.fits(leaf, partner):
                    matching.add(0, leaf, partner)
        self._waiting = self._loose(self._waiting)

    def complete(
        self, budget: Budget, reserve: Budget, patience: float, stuck: dict[Leaf, Stuck]
    ) -> Stuck | None:
        """Place the loose leaves, each in `patience` steps. Those that stuck before come first.

        If cores neither place a leaf nor refute it, it gets a try without them, from the `reserve`.
        """
        for end in sorted(self._waiting, key=lambda end: end not in stuck):
            if not self._loose([end]):
                continue
            self._core = dict.fromkeys(
                MAXIMA + self._only_big(stuck[end].core if end in stuck else [])
            )
            self._solved = None
            if budget.left > 0 and self._place(end, budget.at_most(patience), may_solve=True):
                continue
            if (solved := self._solved) and solved.lowest > self._cost:
                solved.solve(budget.at_most(patience))  # its least cost is the next to try
                return Stuck(end, list(self._core), solved.lowest, solved.lowest >= solved.cost)
            steps = reserve.at_most(patience) if reserve.left > 0 else Budget(_GRANTED)
            if not self._place(end, steps, may_solve=False):
                return Stuck(end, list(self._core), 0.0, False)
        return None

    def _place(self, end: Leaf, budget: Budget, may_solve: bool) -> bool:
        """If it fails, the pairs are as before."""
        self._before, is_placed = {}, False
        with suppress(OutOfSteps):
            is_placed = self._mend(end, budget, may_solve)
        for side, leaf in self._core:
            self._offers.weights[side][leaf] %= PINNED
        if not is_placed:
            for leaf in [leaf for leaf in self._before if leaf in self.pairs]:
                self._matching.remove(0, leaf)
            for leaf, partner in self._before.items():
                if partner is not None:
                    self._matching.add(0, leaf, partner)
        return is_placed

    def _mend(self, start: Leaf, budget: Budget, may_solve: bool) -> bool:
        """Match a leaf, and all that lose their partners on the way."""
        weights, loose = self._offers.weights, [start]
        tries: Counter[Leaf] = Counter()
        while loose:
            side, leaf = end = loose.pop()
            if not self._loose([end]):
                continue
            weights[side][leaf] += WEIGHT << min(tries[end], _TRIES)
            tries[end] += 1
            if pairs := self._offer(side, leaf, tries[end], may_solve, budget):
                loose += self._install(pairs)
            elif not may_solve:
                loose.append(end)
            else:
                rivals = [rival for rival, count in tries.items() if count >= _TRIES - 1]
                self._core.update(dict.fromkeys([end, *rivals]))
                if not (pairs := self._solve(loose, budget)):
                    return False
                tries.clear()
                loose = _weakest_first(loose + self._install(pairs))
                for side, leaf in self._core:
                    weights[side][leaf] |= PINNED
        return True

    def _offer(
        self, side: int, leaf: int, tries: int, may_solve: bool, budget: Budget
    ) -> LeafPairs | None:
        """By the least harm, two leaves that must move together evict each other for ever.

        A core settles that. Without one, a leaf goes where it likely belongs. Its rival follows.
        """
        if may_solve and tries > _TRIES:
            return None
        if not may_solve and tries > _MODEST_TRIES:
            partner = self._offers.likeliest(side, leaf, tries - _MODEST_TRIES - 1, budget)
            if pairs := self._unless_dear(side, leaf, partner, budget):
                return pairs
        return self._unless_dear(side, leaf, self._offers.best(side, leaf, budget), budget)

    def _unless_dear(
        self, side: int, leaf: int, partner: int | None, budget: Budget
    ) -> LeafPairs | None:
        if partner is None:
            return None
        pair, (own, other) = in_order(side, leaf, partner), self._offers.weights
        evicted = self._matching.obstacles(*pair, _EVICTIONS + 1)
        budget.spend(5 + len(evicted))
        pinned = (
            max(own[one], other[self._matching.partners[0][one]]) >= PINNED for one in evicted
        )
        return None if len(evicted) > _EVICTIONS or any(pinned) else dict([pair])

    def _solve(self, loose: list[Leaf], budget: Budget) -> LeafPairs | None:
        """Pairs for the core, which leave some partner to the chief leaves that are then loose."""
        core = self._core
        while True:
            if sum(self._big) <= 3 * len(core):
                core.update(dict.fromkeys(big_leaves(*self._sides.trees, self._cost)))
            solved = self._solved = Core(self._sides, list(core), self._matching, self._cost)
            solved.solve(budget)
            if solved.cost > self._cost:
                return None
            pairs = solved.pairs
            examined = self._left_by(pairs, loose, budget)[:_EXAMINED]
            lacking = (end for end in examined if not self._offers.any_beside(pairs, *end, budget))
            if not (added := list(islice(lacking, _GROWTH + len(core) // 8))):
                return pairs
            core.update(dict.fromkeys(added))

    def _left_by(self, pairs: LeafPairs, loose: list[Leaf], budget: Budget) -> list[Leaf]:
        """The leaves that would be loose with these pairs put in, the most persistent first."""
        matching, held = self._matching, (pairs, inverse(pairs))
        evicted = {one for pair in pairs.items() for one in matching.obstacles(*pair, _OBSTACLES)}
        budget.spend(len(evicted))
        ends = {end for one in evicted for end in [(0, one), (1, matching.partners[0][one])]}
        ends.update(self._loose(loose + self._waiting))
        left = [(side, leaf) for side, leaf in self._only_big(ends) if leaf not in held[side]]
        return _weakest_first(left)[::-1]

    def _install(self, pairs: LeafPairs) -> list[Leaf]:
        """Put pairs in. Returns the leaves that lost their partners, the most persistent last."""
        matching = self._matching
        loose: list[Leaf] = []
        for leaf, partner in pairs.items():
            if matching.partners[0].get(leaf) != partner:
                for obstacle in matching.obstacles(leaf, partner, len(matching.partners[0])):
                    former = matching.remove(0, obstacle)
                    self._before.setdefault(obstacle, former)
                    loose += (0, obstacle), (1, former)
                self._before.setdefault(leaf, None)
                matching.add(0, leaf, partner)
        return _weakest_first(loose)

    def _only_big(self, ends: Iterable[Leaf]) -> list[Leaf]:
        return [end for end in ends if end[1] < self._big[end[0]]]

    def _loose(self, ends: list[Leaf]) -> list[Leaf]:
        """Those that are big and unmatched."""
        partners = self._matching.partners
        return [end for end in self._only_big(ends) if end[1] not in partners[end[0]]]


def _weakest_first(ends: list[Leaf]) -> list[Leaf]:
    return sorted(ends, key=lambda end: (-end[1], -end[0]))
