"""The zigzag that a matching of two BDTs defines, and its cost: the largest spread in its limit."""

from __future__ import annotations

from collections import deque
from fractions import Fraction
from typing import Any, NamedTuple

from ..interleaving.leaf_matching import LeafPairs, inverse, unmatched_cost
from .decomposition import Decomposition


class Zigzag:
    """Insert, relabel, move and delete, to turn `start` into `end`.

    A branch keeps its number in `start`; the branch `j` of `end` that is inserted is `-2 - j`.
    Branches that the BDTs leave out are unmatched, and cannot take part in a swap.
    """

    def __init__(self, start: Decomposition, end: Decomposition, pairs: LeafPairs) -> None:
        self.start, self.end, self.pairs = start, end, pairs
        back = inverse(pairs)
        #: The cost of each branch that the BDTs hold.
        self.costs: dict[int, float] = {}
        #: For each moved branch, those whose saddles it swaps with, in order.
        self.swaps: dict[int, list[int]] = {}
        self._parent = dict(start.parent)
        self._saddle = dict(start.saddle)
        #: The lowest and highest value on any path to a saddle, once it has swapped.
        self._range: dict[int, tuple[float, float]] = {}

        if len(end.parent) > len(pairs):
            self._insert(back)
        movers = self._relabel(back)
        if movers:
            self._move(movers)
        if len(start.parent) > len(pairs):
            self._delete()
        self.cost = max(self.costs.values())
        for bdt, matched in (start, pairs), (end, back):
            if len(bdt.parent) < bdt.tree.size:
                self.cost = max(self.cost, unmatched_cost(bdt.tree, matched))

    def _insert(self, back: LeafPairs) -> None:
        for branch, parent in self.end.parent.items():
            if branch not in back:
                self._parent[-2 - branch] = back.get(parent, -2 - parent)
                self._saddle[-2 - branch] = saddle = self.end.saddle[branch]
                self.costs[-2 - branch] = (self.end.tree.leaf[branch] - saddle) / 2

    def _relabel(self, back: LeafPairs) -> dict[int, int]:
        """Relabel what keeps its parent, and return the new parent of every other branch."""
        leaf, saddle, parent, costs = self.start.tree.leaf, self._saddle, self._parent, self.costs
        end_leaf, end_saddle, end_parent = self.end.tree.leaf, self.end.saddle, self.end.parent
        movers = {}
        for branch, partner in self.pairs.items():
            cost = abs(leaf[branch] - end_leaf[partner])
            target = end_parent[partner]
            target = back.get(target, -2 - target)  # the root's parent stays -1
            if target == parent[branch]:
                shift = abs(saddle[branch] - end_saddle[partner])
                saddle[branch] = end_saddle[partner]
                costs[branch] = shift if shift > cost else cost
            else:
                costs[branch] = cost
                movers[branch] = target
        return movers

    def _move(self, movers: dict[int, int]) -> None:
        queue = deque(self._in_order(movers))
        while queue:
            branch = queue.popleft()
            passed = self._walk(branch, movers[branch])
            if passed is None:
                queue.append(branch)
                continue
            low, high = self._range_of(branch)
            cost = self.costs[branch]
            for other in passed:
                value = self._saddle[other]
                cost = max(cost, value - low, high - value)
                other_low, other_high = self._range_of(other)
                low, high = self._range[other] = min(low, other_low), max(high, other_high)
            value = self._saddle[branch] = self.end.saddle[self.pairs[branch]]
            self.costs[branch] = max(cost, value - low, high - value)
            self._range[branch] = min(low, value), max(high, value)
            self._parent[branch] = movers[branch]
            self.swaps[branch] = passed

    def _delete(self) -> None:
        for branch, saddle in self.start.saddle.items():
            if branch not in self.pairs:
                leaf = self.start.tree.leaf[branch]
                cost = (leaf - saddle) / 2
                if branch in self._range:
                    low, high = self._range[branch]
                    middle = _midpoint(saddle, leaf)
                    cost = max(cost, middle - low, high - middle)
                self.costs[branch] = cost

    def _range_of(self, branch: int) -> tuple[float, float]:
        if branch in self._range:
            return self._range[branch]
        now = self._saddle[branch]
        if branch < 0:
            return now, _midpoint(now, self.end.tree.leaf[-2 - branch])
        before = self.start.saddle[branch]
        return (before, now) if before < now else (now, before)

    def _in_order(self, movers: dict[int, int]) -> list[int]:
        start, end = self.start, self.end
        if len(movers) == 1:
            return list(movers)
        depth = {-1: -1}
        keys = []
        for branch in movers:
            chain = [branch]
            while chain[-1] not in depth:
                chain.append(start.parent[chain[-1]])
            for level, link in enumerate(reversed(chain), depth[chain[-1]]):
                depth[link] = level
            partner = self.pairs[branch]
            own = start.saddle[branch], start.tree.leaf[branch]
            keys.append((depth[branch], own, end.saddle[partner], end.tree.leaf[partner], branch))
        return [key[-1] for key in sorted(keys)]

    def _walk(self, branch: int, target: int) -> list[int] | None:
        """The branches from its parent to `target`, but the one nearest the root.

        None if `target` lies in its own subtree. Both ends climb in turn, so that the work is the
        length of the walk and not the depth of the tree.
        """
        parent = self._parent
        here, there = parent[branch], target
        down, up = {here: 0}, {there: 0}
        while here not in up and there not in down:
            if parent[here] != -1:
                here = parent[here]
                down[here] = len(down)
            if parent[there] != -1 and here not in up:
                there = parent[there]
                up[there] = len(up)
        meeting = here if here in up else there
        if branch in up:
            return None
        return list(down)[: down[meeting]] + list(up)[: up[meeting]][::-1]


class Witness(NamedTuple):
    """A zigzag between two trees. It starts from the first one if it is `forward`."""

    zigzag: Zigzag
    forward: bool

    @property
    def cost(self) -> float:
        return self.zigzag.cost


def in_direction(
    first: Decomposition, second: Decomposition, pairs: LeafPairs, forward: bool
) -> Witness:
    zigzag = Zigzag(first, second, pairs) if forward else Zigzag(second, first, inverse(pairs))
    return Witness(zigzag, forward)


def cheaper_direction(
    first: Decomposition, second: Decomposition, pairs: LeafPairs, enough: float
) -> Witness:
    """The forward zigzag if it costs no more than `enough`, or else the cheaper of the two."""
    forward = Zigzag(first, second, pairs)
    if forward.cost > enough and forward.swaps:
        backward = Zigzag(second, first, inverse(pairs))
        if backward.cost < forward.cost:
            return Witness(backward, False)
    return Witness(forward, True)


class _Midpoint(Fraction):
    """A midpoint that is no float. A difference with it is still rounded only once."""

    def __sub__(self, other: Any) -> Any:
        return float(Fraction(self) - Fraction(other))

    def __rsub__(self, other: Any) -> Any:
        return float(Fraction(other) - Fraction(self))


def _midpoint(saddle: float, leaf: float) -> Any:
    total = saddle + leaf
    if total - saddle == leaf and total - leaf == saddle:
        return total / 2
    return _Midpoint((Fraction(saddle) + Fraction(leaf)) / 2)
