"""The zigzag that a matching of two BDTs defines, and its cost: the largest spread in its limit."""

from __future__ import annotations

from typing import NamedTuple

from ...pulse import pulse
from ..interleaving.leaf_matching import LeafPairs, inverse, unmatched_cost
from .decomposition import Decomposition
from .moves import Moves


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

        if len(end.parent) > len(pairs):
            self.costs.update((-2 - j, end.half(j)) for j in end.parent if j not in back)
        movers = self._relabel(back)
        if len(start.parent) > len(pairs):
            self.costs.update((i, start.half(i)) for i in start.parent if i not in pairs)
        if movers:
            moves = Moves(start, end, pairs, back, movers)
            for _ in moves.play():
                pulse()
            self.swaps = moves.swaps
            for branch, spread in moves.spreads.items():
                self.costs[branch] = max(self.costs[branch], spread)
        self.cost = max(self.costs.values())
        for bdt, matched in (start, pairs), (end, back):
            if len(bdt.parent) < bdt.tree.size:
                self.cost = max(self.cost, unmatched_cost(bdt.tree, matched))

    def _relabel(self, back: LeafPairs) -> dict[int, int]:
        """Cost the ends of all pairs, and return the new parent of each branch that gets one."""
        (tree, saddle, parent), (end_tree, end_saddle, end_parent) = self.start, self.end
        leaf, end_leaf, costs = tree.leaf, end_tree.leaf, self.costs
        movers = {}
        for branch, partner in self.pairs.items():
            cost = abs(leaf[branch] - end_leaf[partner])
            shift = abs(saddle[branch] - end_saddle[partner])
            costs[branch] = shift if shift > cost else cost
            target = end_parent[partner]
            target = back.get(target, -2 - target)  # the root's parent stays -1
            if target != parent[branch]:
                movers[branch] = target
        return movers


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
