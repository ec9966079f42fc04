"""Gives the big leaves partners one by one, in about linear time.

A leaf that fits nowhere displaces a few others, which are placed in turn. If that does not end
soon, the leaves concerned form a core, which is solved and put in. When a core needs a higher
cost, the pairs placed so far stay valid.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from ...pulse import pulse
from ..bottleneck.cover import Bottleneck, bottleneck_pairs
from ..bottleneck.neighbours import Sides, diagram_distances
from ..budget import Budget
from .candidates import ranked_partners
from .leaf_matching import MAXIMA, Leaf, LeafMatching, LeafPairs, inverse
from .least_cost import FEW_LEAVES, Core

#: Exchanges before a core is solved. With few big leaves, half their number are as good.
_EXCHANGES = 30
#: The partners that are weighed for an exchange, and the pairs that a new pair may displace.
_WEIGHED = _DISPLACED = 8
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

    def complete(self, floor: Bottleneck) -> LeafMatching:
        """Match all big leaves: in place where that fits, then with their bottleneck partners."""
        if sum(self._big) > FEW_LEAVES:
            in_place = [side.in_same_place(big) for side, big in zip(self._sides, self._big)]
            if all(in_place) and (self._reach or self._mostly_alike(in_place[0])):
                self._place_all(in_place, mend=False)
        pairs = bottleneck_pairs(floor)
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
        core: dict[Leaf, None] = {}
        loose: list[Leaf] | None = [start]
        while loose and (stuck := self._exchange(loose, core)):
            core.update(dict.fromkeys(MAXIMA + stuck))
            if (loose := self._solve(core)) is None:
                loose, core = self._give_way(stuck), dict.fromkeys(MAXIMA)

    def _exchange(self, loose: list[Leaf], core: dict[Leaf, None]) -> list[Leaf]:
        """Let each loose leaf take a partner that fits, or else the one that does least harm.

        Returns nothing if that ends well, and else all the leaves that were in trouble.
        """
        matching = self._matching
        forced: dict[Pair, int] = {}
        troubled: list[Leaf] = []
        while loose:
            side, leaf = loose.pop()
            if leaf >= self._big[side] or leaf in matching.partners[side]:
                continue
            pulse()
            partners = ranked_partners(self._sides[side], leaf, matching)
            if matching.place(side, leaf, partners):
                continue
            troubled.append((side, leaf))
            if len(troubled) > min(_EXCHANGES, sum(self._big) // 2):
                return troubled + loose
            options = [_pair(side, leaf, partner) for partner in partners[:_WEIGHED]]
            if (pair := self._least_harmful(options, forced, core)) is None:
                return troubled + loose
            forced[pair] = forced.get(pair, 0) + 1
            loose += self._install({pair[0]: pair[1]})
        return []

    def _least_harmful(
        self, options: list[Pair], forced: dict[Pair, int], core: dict[Leaf, None]
    ) -> Pair | None:
        """The pair that displaces fewest, and none of the core.

        To keep from going in circles, each time a pair was forced in counts heavily against
        taking it again, and against displacing it.
        """
        matching, partners = self._matching, self._matching.partners[0]
        best, least = None, 0
        for pair in options:
            obstacles = matching.obstacles(*pair, _DISPLACED + 1)
            if len(obstacles) > _DISPLACED or (core and core.keys() & self._ends(obstacles)):
                continue
            harm = len(obstacles)
            if forced:
                undone = sum([forced.get((leaf, partners[leaf]), 0) for leaf in obstacles])
                harm += _DISPLACED * (forced.get(pair, 0) + undone)
            if harm == 1:
                return pair
            if best is None or harm < least:
                best, least = pair, harm
        return best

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

    def _give_way(self, stuck: list[Leaf]) -> list[Leaf]:
        """Raise the cost a little. In the end only the maxima are big, and they fit each other."""
        smallest = min(self._sides[side].own.half[leaf] for side, leaf in stuck)
        self._set_cost(max(self._matching.delta * _GIVE_WAY, smallest / 1024, 1e-300))
        return stuck + self._install({0: 0})

    def _set_cost(self, delta: float) -> None:
        if delta > self._matching.delta:
            self._matching.delta = delta
            self._matching.drop_small_pairs()
            self._big[:] = [tree.count_big(delta) for tree in self._sides.trees]


def _pair(side: int, leaf: int, partner: int) -> Pair:
    return (partner, leaf) if side else (leaf, partner)
