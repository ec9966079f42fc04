"""A zigzag under change. An edit is costed by replaying only the swaps that it can affect."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..interleaving.leaf_matching import LeafPairs, inverse
from .decomposition import Decomposition, completed
from .moves import Moves
from .zigzag import Witness, in_direction


class Outcome(NamedTuple):
    """What the edits since the last `keep` or `undo` come to."""

    #: The cost of each branch that they may have changed.
    costs: dict[int, float]
    #: Each moving branch among those, with the branches on its way.
    ways: list[tuple[int, list[int]]]


class Draft:
    """Side 0 is where the zigzag starts. Its branches have the numbers that `Zigzag` gives them."""

    def __init__(self, witness: Witness, forward: bool) -> None:
        zigzag = witness.zigzag
        self.forward = forward
        order = 1 if forward == witness.forward else -1
        self.bdts = [completed(zigzag.start), completed(zigzag.end)][::order]
        self.partners = [dict(zigzag.pairs), inverse(zigzag.pairs)][::order]
        self.children = [_children(bdt) for bdt in self.bdts]
        self.costs: dict[int, float] = {}
        #: Links each moving branch with those on its way. Only linked branches affect a cost.
        self.links: dict[int, list[int]] = {}
        #: The work since this was last reset, in branches looked at.
        self.work = 0
        #: To undo: a side, a branch, and its former saddle and parent; and its former partner.
        self._hung: list[tuple[int, int, float, int]] = []
        self._paired: list[tuple[int, int, int | None]] = []
        self._touched = {
            self.name(side, leaf) for side in (0, 1) for leaf in self.bdts[side].parent
        }
        outcome = self.outcome()
        assert outcome is not None, "the roots of a witness are partners"
        self.keep(outcome)

    @property
    def cost(self) -> float:
        """Infinite while a branch is unmatched that is no persistence pair."""
        return max(self.costs.values())

    def name(self, side: int, leaf: int) -> int:
        """The number in the zigzag of a branch of either side."""
        return self.partners[1].get(leaf, -2 - leaf) if side else leaf

    def ends(self, branch: int) -> list[tuple[int, int]]:
        """The sides and leaves that a branch of the zigzag has."""
        if branch < 0:
            return [(1, -2 - branch)]
        partner = self.partners[0].get(branch)
        return [(0, branch)] if partner is None else [(0, branch), (1, partner)]

    def witness(self) -> Witness:
        start, end = (
            Decomposition(bdt.tree, dict(bdt.saddle), dict(bdt.parent)) for bdt in self.bdts
        )
        return Witness(in_direction(start, end, dict(self.partners[0]), True).zigzag, self.forward)

    def pair(self, side: int, leaf: int, partner: int) -> None:
        """Make two leaves partners. Their former partners become unmatched."""
        self.part(side, leaf)
        self.part(1 - side, partner)
        own, other = (partner, leaf) if side else (leaf, partner)
        self._set_partners(own, other, other, own)

    def part(self, side: int, leaf: int) -> None:
        partner = self.partners[side].get(leaf)
        if partner is not None:
            own, other = (partner, leaf) if side else (leaf, partner)
            self._set_partners(own, None, other, None)

    def promote(self, side: int, leaf: int) -> None:
        """Let a branch continue at its saddle, so that its parent ends there."""
        _, saddle, parent = self.bdts[side]
        rival, height = parent[leaf], saddle[leaf]
        self._hang(side, leaf, saddle[rival], parent[rival])
        self.work += len(self.children[side][rival]) // 8
        for child in [child for child in self.children[side][rival] if saddle[child] <= height]:
            self._hang(side, child, saddle[child], leaf)
        self._hang(side, rival, height, leaf)

    def outcome(self) -> Outcome | None:
        """None if the edits leave no zigzag, since the roots are not partners."""
        (start, end), (pairs, back), links = self.bdts, self.partners, self.links
        costs: dict[int, float] = {}
        movers: dict[int, int] = {}
        waiting = list(self._touched)
        while True:
            if not self._add_linked(waiting, costs, movers):
                return None
            ways = []
            moves = Moves(start, end, pairs, back, movers)
            self.work += 2 * len(movers)
            for way in moves.play():
                ways.append(way)
                for branch in way[1]:
                    if branch not in costs and branch in links:
                        break
                else:
                    continue
                waiting = list(way[1])
                break
            else:
                break
        for branch, spread in moves.spreads.items():
            costs[branch] = max(spread, costs[branch] if branch in costs else self.costs[branch])
        return Outcome(costs, ways)

    def keep(self, outcome: Outcome) -> None:
        self.costs.update(outcome.costs)
        for branch in outcome.costs:
            self.links.pop(branch, None)
        for mover, way in outcome.ways:
            self.links.setdefault(mover, []).extend(way)
            for branch in way:
                self.links.setdefault(branch, []).append(mover)
        self._hung, self._paired, self._touched = [], [], set()

    def undo(self) -> None:
        for side, leaf, height, carrier in reversed(self._hung):
            self._move_to(side, leaf, height, carrier)
        for side, leaf, partner in reversed(self._paired):
            _assign(self.partners[side], leaf, partner)
        self._hung, self._paired, self._touched = [], [], set()

    def _add_linked(
        self, waiting: list[int], costs: dict[int, float], movers: dict[int, int]
    ) -> bool:
        """Cost some branches, and all that are linked to them, as if there were no swaps."""
        (start, end), (pairs, back), links = self.bdts, self.partners, self.links
        (tree, saddle, parent), (end_tree, end_saddle, end_parent) = start, end
        leaf, end_leaf = tree.leaf, end_tree.leaf
        for branch in waiting:
            if branch in costs:
                continue
            if branch in links:
                waiting += links[branch]
            if branch in pairs:
                partner = pairs[branch]
                cost = abs(leaf[branch] - end_leaf[partner])
                shift = abs(saddle[branch] - end_saddle[partner])
                costs[branch] = shift if shift > cost else cost
                target = end_parent[partner]
                target = back.get(target, -2 - target)
                if target != parent[branch]:
                    if target == -1 or parent[branch] == -1:
                        return False
                    movers[branch] = target
            elif branch < 0 and -2 - branch in back:
                costs[branch] = 0.0
            else:
                bdt, own = (end, -2 - branch) if branch < 0 else (start, branch)
                if bdt.parent[own] < 0:
                    return False
                is_pair = own and bdt.saddle[own] == bdt.tree.saddle[own]
                costs[branch] = bdt.tree.half[own] if is_pair else math.inf
        self.work += len(waiting) // 6
        return True

    def _set_partners(self, own: int, partner: int | None, other: int, holder: int | None) -> None:
        for side, leaf, new in (0, own, partner), (1, other, holder):
            self._paired.append((side, leaf, self.partners[side].get(leaf)))
            _assign(self.partners[side], leaf, new)
        self._touched.update((own, -2 - other))
        self.work += len(self.children[1][other]) // 4
        for child in self.children[1][other]:
            self._touch(1, child)

    def _touch(self, side: int, leaf: int) -> None:
        """Note a new parent. That is nothing to an unmatched branch which is in no one's way."""
        branch = self.name(side, leaf)
        if leaf in self.partners[side] or branch in self.links:
            self._touched.add(branch)

    def _hang(self, side: int, leaf: int, height: float, carrier: int) -> None:
        _, saddle, parent = self.bdts[side]
        self._hung.append((side, leaf, saddle[leaf], parent[leaf]))
        if height != saddle[leaf]:
            self._touched.add(self.name(side, leaf))
        self._touch(side, leaf)
        self._move_to(side, leaf, height, carrier)
        self.work += 1

    def _move_to(self, side: int, leaf: int, height: float, carrier: int) -> None:
        _, saddle, parent = self.bdts[side]
        del self.children[side][parent[leaf]][leaf]
        self.children[side][carrier][leaf] = None
        saddle[leaf], parent[leaf] = height, carrier


def _assign(partners: LeafPairs, leaf: int, partner: int | None) -> None:
    if partner is None:
        del partners[leaf]
    else:
        partners[leaf] = partner


def _children(bdt: Decomposition) -> list[dict[int, None]]:
    """For each branch, its children as an ordered set. The last entry holds the root."""
    children: list[dict[int, None]] = [{} for _ in range(bdt.tree.size + 1)]
    for branch, parent in bdt.parent.items():
        children[parent][branch] = None
    return children
