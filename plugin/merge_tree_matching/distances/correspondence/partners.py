"""A matching of leaves that is valid at a cost, and grants as many wishes as it can.

A big leaf without a partner evicts the pairs in its way. One that keeps failing is pinned to its
partner in the proof of the distance. Pinned pairs agree with each other, so this always ends.
"""

from __future__ import annotations

import math
from collections import Counter, deque
from collections.abc import Collection, Iterable

from ...pulse import pulse
from ..interleaving.leaf_matching import LeafMatching, LeafPairs, inverse
from .wishes import Wishes

Pair = tuple[int, int]

#: Wishes of so many leading leaves are granted before the big leaves get other partners.
_EARLY = 200
#: How often a leaf may choose, before it is pinned.
_TRIES = 6
#: An offer that would evict more pairs than this is not taken.
_EVICTIONS = 6
#: Each choice scans the other tree. After so many leaves scanned, the rest are pinned.
_SCANS = 10_000_000
#: A scan of a small tree still costs as much as one of so many leaves.
_SCAN_OVERHEAD = 10_000


def granted(
    wishes: Wishes, proof: LeafPairs, pinned: Iterable[int] = (), banned: Collection[Pair] = ()
) -> LeafPairs:
    """`pinned` leaves keep their partners in `proof`. `banned` pairs are used only if pinned."""
    choice = _Choice(wishes, proof, {leaf: proof[leaf] for leaf in pinned}, banned)
    first = wishes.first_choices.items()
    choice.grant(pair for pair in first if wishes.needs(*pair) or min(pair) < _EARLY)
    choice.match_big_leaves()
    choice.grant(first)
    choice.grant(wishes.all_choices)
    return choice.matching.partners[0]


class _Choice:
    def __init__(
        self, wishes: Wishes, proof: LeafPairs, pinned: LeafPairs, banned: Collection[Pair]
    ) -> None:
        # In the bottleneck distance, no pair is in the way unless it holds one of the two leaves.
        delta = math.inf if wishes.diagram_only else wishes.delta
        self.matching = LeafMatching(*wishes.trees, delta, pinned)
        self._wishes, self._banned = wishes, banned
        self._proof = proof, inverse(proof)
        self._pinned = set(pinned)
        self._tries: Counter[Pair] = Counter()
        self._scans = _SCANS

    def grant(self, pairs: Iterable[Pair]) -> None:
        matching = self.matching
        held, taken = matching.partners
        for leaf, partner in pairs:
            if leaf not in held and partner not in taken and (leaf, partner) not in self._banned:
                pulse()
                if not matching.obstacles(leaf, partner, 1):
                    matching.add(0, leaf, partner)

    def match_big_leaves(self) -> None:
        big, matching = self._wishes.big, self.matching
        waiting = deque((side, leaf) for leaf in range(max(big)) for side in (0, 1))
        while waiting:
            side, leaf = waiting.popleft()
            if leaf >= big[side] or leaf in matching.partners[side]:
                continue
            pulse()
            pair = self._best_offer(side, leaf)
            if pair is None:
                pair = _in_order(side, leaf, self._proof[side][leaf])
                self._pinned.add(pair[0])
            for evicted in matching.obstacles(*pair, len(matching.partners[0])):
                waiting.extendleft([(0, evicted), (1, matching.remove(0, evicted))])
            matching.add(0, *pair)

    def _best_offer(self, side: int, leaf: int) -> Pair | None:
        """The partner that does least harm to other pairs, and then the nearest."""
        self._tries[side, leaf] += 1
        self._scans -= self._wishes.trees[1 - side].size + _SCAN_OVERHEAD
        if self._tries[side, leaf] > _TRIES or self._scans < 0:
            return None
        offers = self._wishes.offers(side, leaf)
        best, least = None, math.inf
        for partner, apart in offers:
            pair = _in_order(side, leaf, partner)
            harm = apart / (offers[-1][1] or 1)
            if harm < least and pair not in self._banned:
                evicted = self.matching.obstacles(*pair, _EVICTIONS + 1)
                harm += sum(map(self._worth, evicted)) if len(evicted) <= _EVICTIONS else math.inf
                if harm < least:
                    best, least = pair, harm
        return best

    def _worth(self, leaf: int) -> float:
        """What is lost with a leaf's pair. It grows with each try, which breaks cycles."""
        if leaf in self._pinned:
            return math.inf
        wishes, partner = self._wishes, self.matching.partners[0][leaf]
        worth: float = self._tries[0, leaf] + self._tries[1, partner] + wishes.needs(leaf, partner)
        if wishes.first_choices.get(leaf) == partner:
            worth += min(wishes.weights[0][leaf], wishes.weights[1][partner])
        return worth


def _in_order(side: int, leaf: int, partner: int) -> Pair:
    return (partner, leaf) if side else (leaf, partner)
