"""Matches many big leaves in about linear time, by solving only the places where greed fails.

A leaf that fits nowhere starts a core. The core's solution displaces other leaves, and those that
then fit nowhere join it. When a core needs a higher cost, the pairs placed so far stay valid.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator

import numpy as np

from ..bottleneck.neighbours import Sides, diagram_distances
from ..budget import Budget
from .candidates import Rankings, candidates
from .constraints import Problem, Search
from .hard_leaves import by_side, solve_core, with_in_front
from .leaf_matching import Leaf, LeafMatching, LeafPairs
from .narrowing import Narrowed, big_leaves

#: Exchanges before a core is started, the partners weighed for each, and the pairs it may displace.
_EXCHANGES, _OPTIONS, _DISPLACED = 30, 12, 8


class Repair:
    def __init__(self, sides: Sides, delta: float, pairs: LeafPairs, budget: Budget) -> None:
        self._sides = sides
        self._trees = sides.trees
        self._budget = budget
        self._lower = delta
        self._matching = LeafMatching(*self._trees, delta, pairs)
        self._set_cost(delta)

    def complete(self, covers: tuple[list[int], list[int]]) -> Narrowed:
        """Match all big leaves: in place where that fits, then with their bottleneck partners."""
        in_place = [side.in_same_place(len(cover)) for side, cover in zip(self._sides, covers)]
        if all(in_place):
            for side, leaf in self._unmatched():
                self._matching.place(side, leaf, [in_place[side][leaf]])
        for side, leaf in self._unmatched():
            if not self._matching.place(side, leaf, [covers[side][leaf]]):
                self._mend([(side, leaf)])
        return Narrowed(self._lower, self._matching.delta, self._matching.closed_under_elders())

    def _unmatched(self) -> Iterator[Leaf]:
        """The leaves that are big and unmatched when their turn comes, most persistent first."""
        for leaf in range(1, max(self._big)):
            for side in 0, 1:
                if leaf < self._big[side] and leaf not in self._matching.partners[side]:
                    yield side, leaf

    def vary(self, near: Iterable[int], shuffle: random.Random) -> LeafPairs:
        """Another matching at the same cost, with these leaves of the first tree chosen anew."""
        delta, partner = self._matching.delta, self._matching.partners[0]
        leaves = [end for leaf in sorted(near) for end in [(0, leaf), (1, partner.get(leaf, 0))]]
        core = big_leaves(self._trees, by_side(with_in_front(self._trees, leaves, [])), delta)
        pairs = Search(Problem(self._trees, core, delta, self._budget, {}, shuffle)).solve()
        self._mend(self._install(pairs or {}))
        return self._matching.closed_under_elders()

    def _mend(self, loose: list[Leaf]) -> None:
        loose = self._exchange(loose)
        core: list[Leaf] = []
        while stuck := [leaf for leaf in loose[::-1] if self._is_stuck(*leaf)]:
            if self._budget.left <= 0:
                self._give_way(stuck)
                return
            core = with_in_front(self._trees, stuck, core)
            loose = stuck + self._solve(core)

    def _exchange(self, loose: list[Leaf]) -> list[Leaf]:
        """Let stuck leaves take the partner that displaces fewest pairs. Returns those left."""
        matching = self._matching
        taken: set[tuple[int, int]] = set()
        while loose and len(taken) < _EXCHANGES and self._budget.left > 0:
            side, leaf = loose.pop()
            if not self._is_stuck(side, leaf):
                continue
            partners, floors, _ = self._rankings[side, leaf]
            options = [
                (partner, leaf) if side else (leaf, partner)
                for partner in partners[:_OPTIONS]
                if floors[partner] <= matching.delta
            ]
            self._budget.left -= 10 * len(options)
            harm = {
                pair: len(matching.obstacles(*pair, _DISPLACED + 1))
                for pair in options
                if pair not in taken
            }
            if min(harm.values(), default=_DISPLACED + 1) > _DISPLACED:
                return [*loose, (side, leaf)]
            pair = min(harm, key=harm.__getitem__)
            taken.add(pair)
            loose += self._install(dict([pair]))
        return loose

    def _solve(self, core: list[Leaf]) -> list[Leaf]:
        """Solve a core and put it in, and return the leaves that this leaves loose.

        A solution that would displace many pairs shows that the core lacks some of them.
        """
        matching = self._matching
        while True:
            delta, prefer = matching.delta, matching.partners[0]
            found = solve_core(self._trees, core, self._rankings, delta, self._budget, prefer)
            if found.lower > delta:
                self._lower = found.lower
            if found.lower < found.cost:  # the steps ran out, or the core outgrew its table
                self._budget.left = 0
                return []
            if found.cost > delta:
                self._set_cost(found.cost)
            self._budget.left -= 5 * len(found.pairs)
            many = [matching.obstacles(*pair, _DISPLACED + 1) for pair in found.pairs.items()]
            lacking = [
                end
                for leaves in many
                if len(leaves) > _DISPLACED
                for leaf in leaves
                for end in [(0, leaf), (1, prefer[leaf])]
                if end[1] < self._big[end[0]] and end not in core
            ]
            if not lacking:
                return self._install(found.pairs)
            core += dict.fromkeys(lacking[:_DISPLACED])

    def _is_stuck(self, side: int, leaf: int) -> bool:
        """Whether a leaf needs a partner and can get none. If it can, it does."""
        if leaf >= self._big[side] or leaf in self._matching.partners[side]:
            return False
        place = self._matching.place
        nearest = self._sides[side].nearest(self._big[side])[leaf]
        return not (place(side, leaf, nearest) or place(side, leaf, self._fitting(side, leaf)))

    def _fitting(self, side: int, leaf: int) -> list[int]:
        """All candidates that merge as they should with the matched leaves nearest to a leaf."""
        own, other, matching = self._trees[side], self._trees[1 - side], self._matching
        found = candidates(own, other, [leaf], matching.delta)[1]
        for near in matching.neighbours(side, leaf):
            heights = other.merge_heights(found, np.array(matching.partners[side][near]))
            found = found[np.abs(heights - own.merge[leaf][near]) <= matching.delta]
        distance = diagram_distances(own, other, leaf, found)
        ranked: list[int] = found[distance.argsort(kind="stable")].tolist()
        return ranked

    def _install(self, pairs: LeafPairs) -> list[Leaf]:
        """Put a core's pairs into the matching, and return the leaves that lost their partners."""
        matching = self._matching
        loose: list[Leaf] = []
        for leaf, partner in pairs.items():
            if matching.partners[0].get(leaf) != partner:
                while (obstacle := matching.obstacle(0, leaf, partner)) >= 0:
                    loose += [(0, obstacle), (1, matching.remove(0, obstacle))]
                matching.add(0, leaf, partner)
        self._budget.left -= 5 * len(loose)
        return sorted(loose, key=lambda leaf: leaf[::-1], reverse=True)

    def _set_cost(self, delta: float) -> None:
        self._matching.delta = delta
        self._matching.drop_small_pairs()
        self._big = [tree.count_big(delta) for tree in self._trees]
        self._rankings = Rankings(self._trees, 1.5 * delta)

    def _give_way(self, stuck: list[Leaf]) -> None:
        """With no steps left, raise the cost, unproven, until the leaves fit or are small."""
        for side, leaf in stuck:
            half = self._trees[side].half[leaf]
            while self._is_stuck(side, leaf):
                if leaf:
                    higher = max(self._matching.delta * 1.125, half / 1024, 1e-300)
                    self._set_cost(min(half, higher))
                else:  # a global maximum is never small, but it fits the other
                    self._give_way(self._install({0: 0}))
