"""Gives the big leaves partners one by one, in about linear time.

A leaf that fits nowhere displaces a few others, which are placed in turn. If that does not end
soon, the leaves concerned form a core, which is solved and put in. When a core needs a higher
cost, the pairs placed so far stay valid.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...pulse import pulse
from ..bottleneck.cover import Bottleneck, bottleneck_pairs
from ..bottleneck.neighbours import SHORTLIST, Sides, diagram_distances
from ..budget import Budget
from .candidates import candidates
from .core import FEW_LEAVES, Core
from .leaf_matching import MAXIMA, Leaf, LeafMatching, LeafPairs, inverse

#: Exchanges before a core is solved, and the most pairs that one new pair may displace.
_EXCHANGES, _DISPLACED = 30, 8
#: When a core cannot be solved, the cost rises by this factor, with no proof that it must.
_GIVE_WAY = 1.03


class Placing:
    def __init__(self, sides: Sides, delta: float, budget: Budget) -> None:
        self._sides = sides
        self._budget = budget
        #: No matching is valid below this cost.
        self.lower = delta
        self._matching = LeafMatching(*sides.trees, delta, {0: 0})
        self._big = [tree.count_big(delta) for tree in sides.trees]

    def complete(self, floor: Bottleneck) -> LeafMatching:
        """Match all big leaves: in place where that fits, then with their bottleneck partners."""
        in_place = [side.in_same_place(big) for side, big in zip(self._sides, self._big)]
        if all(in_place) and (self._sides.reach or self._mostly_alike(in_place[0])):
            for side, leaf in self._unmatched():
                self._place(side, leaf, [in_place[side][leaf]])
        pairs = bottleneck_pairs(floor)
        guesses = pairs, inverse(pairs)
        for side, leaf in self._unmatched():
            if not self._place(side, leaf, [guesses[side][leaf]]):
                self._mend((side, leaf))
        return self._matching

    def _mostly_alike(self, partners: list[int]) -> bool:
        """If not, the fields are unrelated, and a pair that fits by chance only blocks others."""
        apart = diagram_distances(*self._sides.trees, slice(len(partners)), partners)
        return bool((apart <= self._matching.delta).mean() > 1 / 2)

    def _unmatched(self) -> Iterator[Leaf]:
        """The leaves that are big and unmatched when their turn comes, most persistent first."""
        partners = self._matching.partners
        for leaf in range(1, max(self._big)):
            for side in 0, 1:
                if leaf < self._big[side] and leaf not in partners[side]:
                    yield side, leaf

    def _place(self, side: int, leaf: int, choices: Sequence[int]) -> bool:
        if reach := self._sides.reach:
            choices = [one for one in choices if reach.allows(*_pair(side, leaf, one))]
        return self._matching.place(side, leaf, choices)

    def _mend(self, start: Leaf) -> None:
        """Match a leaf, and all that lose their partners on the way."""
        core: dict[Leaf, None] = {}
        loose = [start]
        while stuck := self._exchange(loose, core):
            pulse()
            core.update(dict.fromkeys(MAXIMA + stuck))
            loose = self._solve(core)
            if loose is None:
                loose, core = self._give_way(stuck), dict.fromkeys(MAXIMA)

    def _exchange(self, loose: list[Leaf], core: dict[Leaf, None]) -> list[Leaf]:
        """Let each loose leaf take the partner that displaces fewest pairs, and none of the core.

        No pair is taken twice. Returns nothing if that ends well, and else all the leaves involved.
        """
        matching = self._matching
        taken: dict[tuple[int, int], None] = {}
        involved: list[Leaf] = []
        stuck = False
        while loose:
            side, leaf = end = loose.pop()
            if leaf >= self._big[side] or leaf in matching.partners[side]:
                continue
            options = self._options(side, leaf)
            if matching.place(side, leaf, options):
                continue
            involved.append(end)
            best, fewest = None, _DISPLACED + 1
            for partner in (
                options[:SHORTLIST] if len(taken) < min(_EXCHANGES, sum(self._big)) else ()
            ):
                pair = _pair(side, leaf, partner)
                if pair not in taken:
                    obstacles = matching.obstacles(*pair, fewest)
                    if len(obstacles) < fewest and not (
                        core and any(end in core for end in self._ends(obstacles))
                    ):
                        best, fewest = pair, len(obstacles)
                        if fewest == 1:
                            break
            if best is None:
                stuck = True
            else:
                taken[best] = None
                loose += self._install(dict([best]))
        return involved if stuck else []

    def _options(self, side: int, leaf: int) -> list[int]:
        """A leaf's most promising partners, the best first."""
        delta, partners = self._matching.delta, self._matching
        found: list[int] = candidates(self._sides[side], [leaf], delta, delta, partners)[1].tolist()
        return found[::-1]

    def _solve(self, core: dict[Leaf, None]) -> list[Leaf] | None:
        """Solve a core and put it in. Returns the leaves that this leaves loose, or None.

        A solution that would displace many pairs shows that the core lacks some of them.
        """
        matching = self._matching
        while self._budget.left > 0:
            if sum(self._big) <= max(FEW_LEAVES, 3 * len(core)):
                core.update(
                    {(side, leaf): None for side in (0, 1) for leaf in range(self._big[side])}
                )
            leaves = [(side, leaf) for side, leaf in core if leaf < self._big[side]]
            solved = Core(self._sides, leaves, matching, matching.delta)
            solved.solve(self._budget)
            if solved.lowest > matching.delta:
                self.lower = solved.lowest
            self._set_cost(solved.cost if solved.found else solved.lowest)
            if not solved.found:
                break
            pairs = solved.pairs
            lacking = []
            for pair in pairs.items():
                if len(obstacles := matching.obstacles(*pair, _DISPLACED + 1)) > _DISPLACED:
                    lacking += [end for end in self._ends(obstacles) if end not in core]
            if not lacking:
                return self._install(pairs)
            core.update(dict.fromkeys(lacking[: len(core)]))
        return None

    def _ends(self, leaves: list[int]) -> list[Leaf]:
        """The big leaves of some pairs, given by their leaves in the first tree."""
        partners = self._matching.partners[0]
        ends = [end for leaf in leaves for end in [(0, leaf), (1, partners[leaf])]]
        return [(side, leaf) for side, leaf in ends if leaf < self._big[side]]

    def _install(self, pairs: LeafPairs) -> list[Leaf]:
        """Put pairs in, and return the leaves that lost their partners, the most persistent last."""
        matching = self._matching
        loose: list[Leaf] = []
        for leaf, partner in pairs.items():
            if matching.partners[0].get(leaf) != partner:
                while (obstacle := matching.obstacle(0, leaf, partner)) >= 0:
                    loose += [(0, obstacle), (1, matching.remove(0, obstacle))]
                matching.add(0, leaf, partner)
        return sorted(loose, key=lambda end: end[::-1], reverse=True)

    def _give_way(self, stuck: list[Leaf]) -> list[Leaf]:
        """Raise the cost a little. In the end only the maxima are big, and they fit each other."""
        smallest = min(self._sides[side].own.half[leaf] for side, leaf in stuck)
        self._set_cost(max(self._matching.delta * _GIVE_WAY, smallest / 1024, 1e-300))
        return stuck + self._install({0: 0})

    def _set_cost(self, delta: float) -> None:
        if delta > self._matching.delta:
            self._matching.delta = delta
            self._matching.drop_small_pairs()
            self._big = [tree.count_big(delta) for tree in self._sides.trees]


def _pair(side: int, leaf: int, partner: int) -> tuple[int, int]:
    return (partner, leaf) if side else (leaf, partner)
