"""The third stage of a zigzag, in which branches move and their saddles swap."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ..interleaving.leaf_matching import LeafPairs
from .decomposition import Decomposition


class _Parents(dict[int, int]):
    """The current parent of each branch, looked up when it is first needed."""

    def __init__(self, start: Decomposition, end: Decomposition, back: LeafPairs) -> None:
        self._start, self._end, self._back = start.parent, end.parent, back

    def __missing__(self, branch: int) -> int:
        if branch >= 0:
            parent = self._start[branch]
        else:
            parent = self._end[-2 - branch]
            parent = self._back.get(parent, -2 - parent)
        self[branch] = parent
        return parent


class Moves:
    """Takes time only for the branches that move or swap, so a part of a zigzag can be replayed.

    A branch keeps its number in `start`; the branch `j` of `end` that is inserted is `-2 - j`.
    `movers` gives the new parent of each branch that moves.
    """

    def __init__(
        self,
        start: Decomposition,
        end: Decomposition,
        pairs: LeafPairs,
        back: LeafPairs,
        movers: dict[int, int],
    ) -> None:
        self._start, self._end, self._pairs, self._movers = start, end, pairs, movers
        self._parent = _Parents(start, end, back)
        #: A saddle's current value, and the lowest and highest on any path that leads to it.
        self._saddles: dict[int, tuple[float, float, float]] = {}
        #: For each moved branch, those whose saddles it swaps with, in order.
        self.swaps: dict[int, list[int]] = {}
        #: The widest spread at the saddle of each branch that has moved, or swapped and is deleted.
        self.spreads: dict[int, float] = {}

    def play(self) -> Iterator[tuple[int, list[int]]]:
        """Make the moves. Yields each branch as its turn comes, with those that decide its way."""
        saddles, parent, movers = self._saddles, self._parent, self._movers
        queue = deque(self._in_order())
        while queue:
            branch = queue.popleft()
            passed = self._walk(parent[branch], movers[branch])
            yield branch, passed
            if branch in passed:  # the new parent lies in its own subtree
                queue.append(branch)
                continue
            _, low, high = saddles.get(branch) or self._before_moves(branch)
            spread = 0.0
            for other in passed:
                value, other_low, other_high = saddles.get(other) or self._before_moves(other)
                spread = max(spread, value - low, high - value)
                low = other_low if other_low < low else low
                high = other_high if other_high > high else high
                saddles[other] = value, low, high
            value = self._end.saddle[self._pairs[branch]]
            self.spreads[branch] = max(spread, value - low, high - value)
            saddles[branch] = value, value if value < low else low, value if value > high else high
            parent[branch] = movers[branch]
            self.swaps[branch] = passed
        for branch, (value, low, high) in saddles.items():
            if branch >= 0 and branch not in self._pairs:
                middle = _midpoint(value, self._start.tree.leaf[branch])
                self.spreads[branch] = max(middle - low, high - middle)

    def _before_moves(self, branch: int) -> tuple[float, float, float]:
        if branch < 0:
            now = self._end.saddle[-2 - branch]
            return now, now, _midpoint(now, self._end.tree.leaf[-2 - branch])
        before = self._start.saddle[branch]
        if branch in self._movers or branch not in self._pairs:
            return before, before, before
        now = self._end.saddle[self._pairs[branch]]
        return (now, before, now) if before < now else (now, now, before)

    def _in_order(self) -> list[int]:
        start, end = self._start, self._end
        if len(self._movers) == 1:
            return list(self._movers)
        parent, saddle, leaf = start.parent, start.saddle, start.tree.leaf
        depth = {-1: -1}
        keys = []
        for branch in self._movers:
            chain, link = [], branch
            while link not in depth:
                chain.append(link)
                link = parent[link]
            level = depth[link]
            while chain:
                depth[chain.pop()] = level = level + 1
            partner = self._pairs[branch]
            theirs = end.saddle[partner], end.tree.leaf[partner]
            keys.append((level, saddle[branch], leaf[branch], theirs, branch))
        return [key[-1] for key in sorted(keys)]

    def _walk(self, here: int, there: int) -> list[int]:
        """The branches from one to another, but the one nearest the root.

        Both ends climb in turn, so that the work is the length of the walk and not the depth.
        """
        parent = self._parent
        if parent[there] == here:
            return [there]
        if parent[here] == there:
            return [here]
        if parent[here] == parent[there]:
            return [here, there]
        down, up = {here: 0}, {there: 0}
        while here not in up and there not in down:
            if parent[here] != -1:
                here = parent[here]
                down[here] = len(down)
            if parent[there] != -1 and here not in up:
                there = parent[there]
                up[there] = len(up)
        meeting = here if here in up else there
        return list(down)[: down[meeting]] + list(up)[: up[meeting]][::-1]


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
