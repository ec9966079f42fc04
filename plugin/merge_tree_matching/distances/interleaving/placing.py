"""Completes a matching at one cost, or proves that there is none.

A loose leaf takes the partner that evicts least, and the evicted do the same. One that keeps coming
back joins a core, which is solved completely. The core grows by the leaves that its solution would
leave without any partner, until it is refuted or its solution can be put in.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple, Union

from ...pulse import pulse
from ..bottleneck.neighbours import Sides
from ..budget import Budget, OutOfSteps
from .leaf_matching import MAXIMA, Leaf, LeafMatching, LeafPairs, big_leaves, in_order, inverse
from .least_cost import Core
from .likeness import Likeness
from .offers import PINNED, Offers

# These were tuned on noisy copies of rough fields. None of them is critical.
#: A leaf may evict so many pairs at once. More show that a whole subtree is at stake.
_EVICTIONS = 20
#: A leaf is stuck after so many tries, and takes those with one less into the core.
_TRIES = 4
#: Of the leaves that a core's solution leaves loose, the most persistent so many are examined.
_EXAMINED = 24
#: The obstacles to one pair of that solution are listed up to this number.
_OBSTACLES = 300
#: A core grows by at most this many leaves at once, and by an eighth of its size.
_GROWTH = 4
#: The steps for one loose leaf that are granted whatever the limit. They serve for no core.
_GRANTED = 1000

#: For each side, a partner to try for each big leaf.
Hints = Sequence[Union[Mapping[int, int], Sequence[int]]]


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
        """The valid pairs, without what a failed chain of evictions has done to them."""
        pairs = {**self._matching.partners[0], **self._before}
        return {leaf: partner for leaf, partner in pairs.items() if partner is not None}

    def try_hints(self, hints: Hints) -> None:
        """Give each loose leaf its hint, if that evicts nothing."""
        matching, reach = self._matching, self._sides.reach
        for count, (side, leaf) in enumerate(self._waiting):
            if not count % 1024:
                pulse()
            partner = hints[side][leaf]
            if reach is None or reach.allows(*in_order(side, leaf, partner)):
                matching.place(side, leaf, partner)
        self._waiting = self._loose(self._waiting)

    def complete(self, budget: Budget, patience: float, stuck: dict[Leaf, Stuck]) -> Stuck | None:
        """Place the loose leaves, each in `patience` steps. Those that stuck before come first."""
        for end in sorted(self._waiting, key=lambda end: end not in stuck):
            if not self._loose([end]):
                continue
            self._core, self._solved = dict.fromkeys(MAXIMA), None
            with suppress(OutOfSteps):
                if self._mend(end, stuck[end].core if end in stuck else [], budget, patience):
                    self._before = {}
                    stuck.pop(end, None)
                    continue
            solved = self._solved
            if solved is None or solved.lowest == self._cost:
                return Stuck(end, list(self._core), 0.0, False)
            solved.solve(budget.at_most(patience))  # its least cost is the next to try
            return Stuck(end, list(self._core), solved.lowest, solved.lowest >= solved.cost)
        return None

    def _mend(self, start: Leaf, known: list[Leaf], whole: Budget, patience: float) -> bool:
        """Match a leaf, and all that lose their partners on the way."""
        budget = whole.at_most(patience) if whole.left > 0 else Budget(_GRANTED)
        weights, loose = self._offers.weights, [start]
        tries: Counter[Leaf] = Counter()
        pinned: list[Leaf] = []
        while loose:
            side, leaf = end = loose.pop()
            if not self._loose([end]):
                continue
            tries[end] += 1
            weights[side][leaf] += 1
            if tries[end] <= _TRIES and (pairs := self._offer(side, leaf, budget)):
                loose += self._install(pairs)
                continue
            rivals = [rival for rival, count in tries.items() if count >= _TRIES - 1]
            self._core.update(dict.fromkeys(self._only_big([end, *rivals, *known])))
            if whole.left <= 0 or not (pairs := self._solve(loose, budget)):
                return False
            tries.clear()
            loose = _weakest_first(loose + self._install(pairs))
            for side, leaf in (pinned := list(self._core)):
                weights[side][leaf] = PINNED
        for side, leaf in pinned:
            weights[side][leaf] = _TRIES - 1
        return True

    def _offer(self, side: int, leaf: int, budget: Budget) -> LeafPairs | None:
        partner = self._offers.best(side, leaf, budget)
        if partner is None:
            return None
        pair = in_order(side, leaf, partner)
        is_modest = len(self._matching.obstacles(*pair, _EVICTIONS + 1)) <= _EVICTIONS
        return dict([pair]) if is_modest else None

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
