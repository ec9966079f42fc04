"""Gives the big leaves partners one by one, in about linear time.

A leaf that fits nowhere joins a core, which is solved and put in, and the leaves that it displaces
are placed in turn. When a core needs a higher cost, the pairs placed so far stay valid.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...pulse import pulse
from ..bottleneck.neighbours import Sides, diagram_distances
from ..budget import Budget
from .candidates import candidates
from .leaf_matching import MAXIMA, Leaf, LeafMatching, LeafPairs, inverse
from .least_cost import FEW_LEAVES, Core

#: A pair of a core may displace so many others. If it takes more, the core lacks some leaves.
_DISPLACED = 8
#: When a core cannot be solved, the cost rises by this factor, with no proof that it must.
_GIVE_WAY = 1.03

Pair = tuple[int, int]


class Placing:
    def __init__(self, sides: Sides, delta: float, budget: Budget) -> None:
        self._sides, self._reach, self._budget = sides, sides.reach, budget
        first, second = sides.trees
        #: No matching is valid below this cost.
        self.lower = delta
        self._matching = LeafMatching(first, second, delta, {0: 0})
        self._big = [first.count_big(delta), second.count_big(delta)]

    def complete(self, pairs: LeafPairs) -> LeafMatching:
        """Match all big leaves: in place where that fits, then as in the bottleneck `pairs`."""
        if sum(self._big) > FEW_LEAVES:
            in_place = [side.in_same_place(big) for side, big in zip(self._sides, self._big)]
            if all(in_place) and (self._reach or self._mostly_alike(in_place[0])):
                self._place_all(in_place, mend=False)
        self._place_all([pairs, inverse(pairs)], mend=True)
        return self._matching

    def _mostly_alike(self, partners: list[int]) -> bool:
        """If not, the fields are unrelated, and a pair that fits by chance only blocks others."""
        apart = diagram_distances(*self._sides.trees, slice(len(partners)), partners)
        return bool((apart <= self._matching.delta).mean() > 1 / 2)

    def _place_all(self, guesses: Sequence[Mapping[int, int] | list[int]], mend: bool) -> None:
        """Try a guess for each big leaf that is unmatched in its turn, most persistent first."""
        place, partners = self._matching.place, self._matching.partners
        big, reach = self._big, self._reach
        for leaf in range(1, max(big)):
            if not leaf % 1024:
                pulse()
            for side in 0, 1:
                if leaf not in partners[side] and leaf < big[side]:
                    guess = guesses[side][leaf]
                    allowed = reach is None or reach.allows(*_pair(side, leaf, guess))
                    if not (allowed and place(side, leaf, (guess,))) and mend:
                        self._mend((side, leaf))

    def _mend(self, start: Leaf) -> None:
        """Match a leaf, and all that lose their partners on the way."""
        matching, core, loose = self._matching, dict.fromkeys(MAXIMA), [start]
        while loose:
            side, leaf = end = loose.pop()
            if leaf < self._big[side] and leaf not in matching.partners[side]:
                pulse()
                cost = matching.delta
                ranked = candidates(self._sides[side], [leaf], cost, cost, matching)
                if not matching.place(side, leaf, ranked.partners[::-1].tolist()):
                    core[end] = None
                    if (displaced := self._solve(core)) is None:
                        displaced, core = self._give_way(end), dict.fromkeys(MAXIMA)
                    loose += displaced

    def _solve(self, core: dict[Leaf, None]) -> list[Leaf] | None:
        """Solve a core and put it in. Returns the leaves left loose, or None if it is too hard.

        A solution that would displace many pairs shows that the core lacks some of them.
        """
        matching, big = self._matching, self._big
        while self._budget.left > 0:
            if whole := sum(big) <= max(FEW_LEAVES, 3 * len(core)):
                core.update({(side, leaf): None for side in (0, 1) for leaf in range(big[side])})
            leaves = [(side, leaf) for side, leaf in core if leaf < big[side]]
            solved = Core(self._sides, leaves, matching, matching.delta)
            solved.solve(self._budget)
            if solved.lowest > matching.delta:
                self.lower = solved.lowest
            self._set_cost(solved.cost if solved.found else solved.lowest)
            if not solved.found:
                break
            lacking: list[Leaf] = []
            for pair in () if whole else solved.pairs.items():
                if len(obstacles := matching.obstacles(*pair, _DISPLACED + 1)) > _DISPLACED:
                    lacking += [end for end in self._ends(obstacles) if end not in core]
            if not lacking:
                return self._install(solved.pairs)
            core.update(dict.fromkeys(lacking[: len(core)]))
        return None

    def _ends(self, leaves: list[int]) -> list[Leaf]:
        """The big leaves of some pairs, which are given by their leaves in the first tree."""
        partners = self._matching.partners[0]
        ends = [end for leaf in leaves for end in [(0, leaf), (1, partners[leaf])]]
        return [(side, leaf) for side, leaf in ends if leaf < self._big[side]]

    def _install(self, pairs: LeafPairs) -> list[Leaf]:
        """Put pairs in. Returns the leaves that lost their partners, the most persistent last."""
        matching = self._matching
        loose: list[Leaf] = []
        for leaf, partner in pairs.items():
            if matching.partners[0].get(leaf) != partner:
                for obstacle in matching.obstacles(leaf, partner, len(matching.partners[0])):
                    loose += (0, obstacle), (1, matching.remove(0, obstacle))
                matching.add(0, leaf, partner)
        return sorted(loose, key=lambda end: -end[1])

    def _give_way(self, stuck: Leaf) -> list[Leaf]:
        """Raise the cost a little. In the end only the maxima are big, and they fit each other."""
        smallest = self._sides[stuck[0]].own.half[stuck[1]]
        self._set_cost(max(self._matching.delta * _GIVE_WAY, smallest / 1024, 1e-300))
        return [stuck, *self._install({0: 0})]

    def _set_cost(self, delta: float) -> None:
        if delta > self._matching.delta:
            self._matching.delta = delta
            self._matching.drop_small_pairs()
            self._big[:] = [tree.count_big(delta) for tree in self._sides.trees]


def _pair(side: int, leaf: int, partner: int) -> Pair:
    return (partner, leaf) if side else (leaf, partner)
