"""One-to-one partial matchings of leaves under which all merge heights agree within a cost."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterable

from ...tree.branches import Branches

#: From the leaves of the first tree to those of the second.
LeafPairs = dict[int, int]
#: A side, 0 or 1, and a leaf of that side's tree.
Leaf = tuple[int, int]
MAXIMA: list[Leaf] = [(0, 0), (1, 0)]

#: Up to this many pairs, comparing a new one with all is faster than keeping them in order.
_COMPARE_ALL = 48


class _Order:
    """The matched leaves of one tree, kept in depth-first order."""

    def __init__(self, tree: Branches, leaves: Iterable[int]) -> None:
        self._position = tree.position.__getitem__
        self._leaves = sorted(leaves, key=self._position)
        self._positions = list(map(self._position, self._leaves))

    def neighbours(self, leaf: int) -> list[int]:
        """The matched leaves on either side of a leaf. No other merges with it higher."""
        place = bisect_left(self._positions, self._position(leaf))
        return self._leaves[place - 1 if place else 0 : place + 1]

    def add(self, leaf: int) -> None:
        place = bisect_left(self._positions, self._position(leaf))
        self._positions.insert(place, self._position(leaf))
        self._leaves.insert(place, leaf)

    def remove(self, leaf: int) -> None:
        place = bisect_left(self._positions, self._position(leaf))
        del self._positions[place], self._leaves[place]


class LeafMatching:
    """A matching that is valid at cost `delta`, built up pair by pair. `side` is 0 or 1."""

    def __init__(self, first: Branches, second: Branches, delta: float, pairs: LeafPairs) -> None:
        self.delta = delta
        self.partners = dict(pairs), inverse(pairs)
        self._trees = first, second
        self._merge = first.merge, second.merge
        self._orders: list[_Order] = []
        self._order_if_many()

    def _order_if_many(self) -> None:
        if len(self.partners[0]) > _COMPARE_ALL:
            self._orders = [_Order(*side) for side in zip(self._trees, self.partners)]

    def add(self, side: int, leaf: int, partner: int) -> None:
        self.partners[side][leaf] = partner
        self.partners[1 - side][partner] = leaf
        if self._orders:
            self._orders[side].add(leaf)
            self._orders[1 - side].add(partner)
        else:
            self._order_if_many()

    def remove(self, side: int, leaf: int) -> int:
        partner = self.partners[side].pop(leaf)
        del self.partners[1 - side][partner]
        if self._orders:
            self._orders[side].remove(leaf)
            self._orders[1 - side].remove(partner)
        return partner

    def nearest(self, side: int, leaf: int) -> int:
        """The matched leaf that merges highest with a leaf, which is itself if it is matched."""
        near = self._orders[side].neighbours(leaf) if self._orders else self.partners[side]
        return max(near, key=self._merge[side][leaf].__getitem__)

    def drop_small_pairs(self) -> None:
        first, second = (tree.count_big(self.delta) for tree in self._trees)
        for leaf, partner in list(self.partners[0].items()):
            if leaf >= first and partner >= second:
                self.remove(0, leaf)

    def obstacle(self, side: int, leaf: int, partner: int) -> int:
        """A leaf of `side` whose pair rules this new pair out, or -1 if there is none.

        Merge heights are ultrametric, so a pair that agrees with the pairs of its nearest matched
        leaves, in both trees, agrees with all.
        """
        pairs, back = self.partners[side], self.partners[1 - side]
        if leaf in pairs:
            return leaf
        if partner in back:
            return back[partner]
        if self._orders:
            theirs = [back[near] for near in self._orders[1 - side].neighbours(partner)]
            pairs = {near: pairs[near] for near in self._orders[side].neighbours(leaf) + theirs}
        here, there = self._merge[side][leaf], self._merge[1 - side][partner]
        low, high = -self.delta, self.delta
        for one, other in pairs.items():
            if not low <= here[one] - there[other] <= high:
                return one
        return -1

    def obstacles(self, leaf: int, partner: int, limit: int) -> list[int]:
        """Up to `limit` leaves of the first tree whose pairs would have to make way for a pair."""
        if self.partners[0].get(leaf) == partner:
            return []
        removed: LeafPairs = {}
        while len(removed) < limit and (obstacle := self.obstacle(0, leaf, partner)) >= 0:
            removed[obstacle] = self.remove(0, obstacle)
        for pair in removed.items():
            self.add(0, *pair)
        return list(removed)

    def place(self, side: int, leaf: int, choices: Iterable[int]) -> bool:
        """Match `leaf` with the first of the choices that fits."""
        height, heights = self._trees[side].leaf[leaf], self._trees[1 - side].leaf
        taken = self.partners[1 - side]
        for partner in choices:
            if (
                partner not in taken
                and abs(height - heights[partner]) <= self.delta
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
        for side, (tree, partner) in enumerate(zip(self._trees, self.partners)):
            elder = tree.elder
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


def has_elders(tree: Branches, matched: LeafPairs) -> bool:
    return matched.keys() >= set(map(tree.elder.__getitem__, matched)) - {-1}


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
