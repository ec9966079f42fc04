"""One-to-one partial matchings of leaves under which all merge heights agree within a cost."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

from ...tree.branches import Branches

#: From the leaves of the first tree to those of the second.
LeafPairs = dict[int, int]
#: A side, 0 or 1, and a leaf of that side's tree.
Leaf = tuple[int, int]
MAXIMA: list[Leaf] = [(0, 0), (1, 0)]


class _Matched:
    """The matched leaves of one tree, kept in depth-first order."""

    __slots__ = ("leaves", "merge", "partner", "position", "positions", "tree")

    def __init__(self, tree: Branches, partner: dict[int, int]) -> None:
        self.tree = tree
        self.merge = tree.merge
        self.position = tree.position
        self.partner = dict(partner)
        self.leaves = sorted(partner, key=self.position.__getitem__)
        self.positions = [self.position[leaf] for leaf in self.leaves]

    def neighbours(self, leaf: int) -> list[int]:
        """The matched leaves on either side of an unmatched one. No other merges with it higher."""
        place = bisect_left(self.positions, self.position[leaf])
        return self.leaves[place - 1 if place else 0 : place + 1]

    def add(self, leaf: int, partner: int) -> None:
        place = bisect_left(self.positions, self.position[leaf])
        self.positions.insert(place, self.position[leaf])
        self.leaves.insert(place, leaf)
        self.partner[leaf] = partner

    def remove(self, leaf: int) -> int:
        place = bisect_left(self.positions, self.position[leaf])
        del self.positions[place], self.leaves[place]
        return self.partner.pop(leaf)


class LeafMatching:
    """A matching that is valid at cost `delta`, built up pair by pair. `side` is 0 or 1."""

    def __init__(self, first: Branches, second: Branches, delta: float, pairs: LeafPairs) -> None:
        self.delta = delta
        self._sides = (_Matched(first, pairs), _Matched(second, inverse(pairs)))
        self.partners = (self._sides[0].partner, self._sides[1].partner)

    def add(self, side: int, leaf: int, partner: int) -> None:
        self._sides[side].add(leaf, partner)
        self._sides[1 - side].add(partner, leaf)

    def remove(self, side: int, leaf: int) -> int:
        partner = self._sides[side].remove(leaf)
        self._sides[1 - side].remove(partner)
        return partner

    def nearest(self, side: int, leaf: int) -> int:
        """The matched leaf that merges highest with a leaf, which is itself if it is matched."""
        own = self._sides[side]
        return max(own.neighbours(leaf), key=own.merge[leaf].__getitem__)

    def drop_small_pairs(self) -> None:
        first, second = (side.tree.count_big(self.delta) for side in self._sides)
        for leaf, partner in list(self.partners[0].items()):
            if leaf >= first and partner >= second:
                self.remove(0, leaf)

    def obstacle(self, side: int, leaf: int, partner: int) -> int:
        """A leaf of `side` whose pair rules this new pair out, or -1 if there is none.

        Merge heights are ultrametric, so a pair that agrees with the pairs of its nearest matched
        leaves, in both trees, agrees with all.
        """
        own, other = self._sides[side], self._sides[1 - side]
        if leaf in own.partner:
            return leaf
        if partner in other.partner:
            return other.partner[partner]
        here, there, delta = own.merge[leaf], other.merge[partner], self.delta
        for near in own.neighbours(leaf):
            if here[near] - there[own.partner[near]] > delta:
                return near
        for near in other.neighbours(partner):
            if there[near] - here[other.partner[near]] > delta:
                return other.partner[near]
        return -1

    def obstacles(self, leaf: int, partner: int, limit: int) -> list[int]:
        """Up to `limit` leaves of the first tree whose pairs would have to make way for a pair."""
        removed: LeafPairs = {}
        if self.partners[0].get(leaf) != partner:
            while len(removed) < limit and (obstacle := self.obstacle(0, leaf, partner)) >= 0:
                removed[obstacle] = self.remove(0, obstacle)
        for pair in removed.items():
            self.add(0, *pair)
        return list(removed)

    def place(self, side: int, leaf: int, choices: Sequence[int]) -> bool:
        """Match `leaf` with the first of the choices that fits."""
        height, heights = self._sides[side].tree.leaf[leaf], self._sides[1 - side].tree.leaf
        for partner in choices:
            if (
                abs(height - heights[partner]) <= self.delta
                and self.obstacle(side, leaf, partner) < 0
            ):
                self.add(side, leaf, partner)
                return True
        return False

    def closed_under_elders(self) -> LeafPairs:
        """Rearrange a finished matching so that the elder of each matched leaf is matched.

        With every big leaf matched, an unmatched elder is small, and can stand in for the matched
        leaf that is nearest to it at no extra cost.
        """
        self.drop_small_pairs()
        for side, matched in enumerate(self._sides):
            elder, partner = matched.tree.elder, matched.partner
            for leaf in [leaf for leaf in partner if leaf and elder[leaf] not in partner]:
                while leaf in partner and elder[leaf] not in partner:
                    missing = elder[leaf]
                    while elder[missing] not in partner:
                        missing = elder[missing]
                    self.add(side, missing, self.remove(side, self.nearest(side, missing)))
        return self.partners[0].copy()


def unmatched_cost(tree: Branches, matched: dict[int, int]) -> float:
    """The cost of the most persistent branch that has no partner."""
    for branch, half in enumerate(tree.half):
        if branch not in matched:
            return half
    return 0.0


def inverse(pairs: LeafPairs) -> LeafPairs:
    return dict(zip(pairs.values(), pairs))


def leaf_costs(own: Branches, other: Branches, pairs: LeafPairs) -> list[float]:
    """For each pair, how far its leaf moves, or how much lower it meets its elder in `other`.

    For an elder that has no partner, the matched leaf that comes before in depth-first order
    stands in. These links span the matched leaves, so no two of them merge lower by more.
    """
    costs = []
    before: LeafPairs = {}
    for leaf, partner in pairs.items():
        elder = own.elder[leaf]
        if leaf and elder not in pairs:
            if not before:
                order = sorted(pairs, key=own.position.__getitem__)
                before = dict(zip(order, [-1, *order]))
            elder = before[leaf]
        if elder < 0:
            drop = own.saddle[0] - other.saddle[0]
        else:
            drop = own.merge[leaf][elder] - other.merge[partner][pairs[elder]]
        costs.append(max(abs(own.leaf[leaf] - other.leaf[partner]), drop))
    return costs


def interleaving_cost(first: Branches, second: Branches, pairs: LeafPairs) -> float:
    """The least delta at which a matching is valid."""
    back = inverse(pairs)
    return max(
        *leaf_costs(first, second, pairs),
        *leaf_costs(second, first, back),
        unmatched_cost(first, pairs),
        unmatched_cost(second, back),
    )
