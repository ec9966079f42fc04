"""One-to-one partial matchings of leaves under which all merge heights agree within a cost."""

from __future__ import annotations

from array import array
from bisect import bisect_left

from ...tree.branches import Branches

#: From the leaves of the first tree to those of the second.
LeafPairs = dict[int, int]
#: A side, 0 or 1, and a leaf of that side's tree.
Leaf = tuple[int, int]
MAXIMA: list[Leaf] = [(0, 0), (1, 0)]


class Order:
    """The matched leaves of one tree in depth-first order, with their positions and partners.

    From where a leaf belongs in it, either way, the leaves merge with that leaf ever lower.
    """

    def __init__(self, tree: Branches, pairs: LeafPairs) -> None:
        self._position = tree.position
        leaves = sorted(pairs, key=self._position.__getitem__)
        self.leaves = array("q", leaves)
        self.positions = array("q", map(self._position.__getitem__, leaves))
        self.partners = array("q", map(pairs.__getitem__, leaves))

    def index(self, leaf: int) -> int:
        return bisect_left(self.positions, self._position[leaf])

    def add(self, leaf: int, partner: int) -> None:
        index = self.index(leaf)
        self.leaves.insert(index, leaf)
        self.positions.insert(index, self._position[leaf])
        self.partners.insert(index, partner)

    def remove(self, leaf: int) -> None:
        index = self.index(leaf)
        del self.leaves[index], self.positions[index], self.partners[index]


class LeafMatching:
    """A matching that is valid at cost `delta`, built up pair by pair. `side` is 0 or 1."""

    def __init__(self, first: Branches, second: Branches, delta: float, pairs: LeafPairs) -> None:
        self.delta = delta
        self.partners = dict(pairs), inverse(pairs)
        self._trees = first, second
        self._merge = first.merge, second.merge
        self.orders = [Order(*side) for side in zip(self._trees, self.partners)]

    def add(self, side: int, leaf: int, partner: int) -> None:
        self.partners[side][leaf] = partner
        self.partners[1 - side][partner] = leaf
        self.orders[side].add(leaf, partner)
        self.orders[1 - side].add(partner, leaf)

    def remove(self, side: int, leaf: int) -> int:
        partner = self.partners[side].pop(leaf)
        del self.partners[1 - side][partner]
        self.orders[side].remove(leaf)
        self.orders[1 - side].remove(partner)
        return partner

    def nearest(self, side: int, leaf: int) -> int:
        """The matched leaf that merges highest with a leaf, which is itself if it is matched."""
        index = self.orders[side].index(leaf)
        near = self.orders[side].leaves[index - 1 if index else 0 : index + 1]
        return max(near, key=self._merge[side][leaf].__getitem__)

    def drop_small_pairs(self) -> None:
        first, second = (tree.count_big(self.delta) for tree in self._trees)
        for leaf, partner in list(self.partners[0].items()):
            if leaf >= first and partner >= second:
                self.remove(0, leaf)

    def obstacles(self, leaf: int, partner: int, limit: int) -> list[int]:
        """Up to `limit` leaves of the first tree whose pairs would have to make way for a pair.

        Each merges with the new pair much higher in one tree than in the other. Merge heights are
        ultrametric, so in that tree's order no such leaf lies beyond one that agrees with it.
        """
        (pairs, back), delta = self.partners, self.delta
        found = []
        if leaf in pairs:
            if pairs[leaf] == partner:
                return []
            found.append(leaf)
        if partner in back:
            found.append(back[partner])
        ends, rows = (leaf, partner), (self._merge[0][leaf], self._merge[1][partner])
        for side, order in enumerate(self.orders):
            here, there, start = rows[side], rows[1 - side], order.index(ends[side])
            for way in range(start, len(pairs)), range(start - 1, -1, -1):
                for index in way:
                    near, theirs = order.leaves[index], order.partners[index]
                    if len(found) >= limit or here[near] - there[theirs] <= delta:
                        break
                    if (obstacle := theirs if side else near) not in found[:2]:
                        found.append(obstacle)
        return found[:limit]

    def fits(self, leaf: int, partner: int) -> bool:
        first, second = self._trees
        is_near = abs(first.leaf[leaf] - second.leaf[partner]) <= self.delta
        return is_near and not self.obstacles(leaf, partner, 1)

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


def big_leaves(first: Branches, second: Branches, cost: float) -> list[Leaf]:
    """Those of both trees that must be matched at a cost, the most persistent first."""
    big = first.count_big(cost), second.count_big(cost)
    return [(side, leaf) for leaf in range(max(big)) for side in (0, 1) if leaf < big[side]]


def in_order(side: int, leaf: int, partner: int) -> tuple[int, int]:
    """A leaf of either tree and its partner, the first tree's in front."""
    return (partner, leaf) if side else (leaf, partner)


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
