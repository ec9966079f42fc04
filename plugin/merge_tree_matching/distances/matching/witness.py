"""From a matching of leaves to a first zigzag, by the choice of BDTs.

The pairs get one order, and in both trees the earlier leaf continues at each saddle. The saddles of
two partners then lie as close as the merge heights do, and only swaps can cost more.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

from ...tree.branches import Branches
from ..interleaving.leaf_matching import LeafPairs, has_elders, inverse
from .decomposition import Decomposition, by_persistence, by_priority
from .zigzag import Witness, cheaper_direction

#: Past this many pairs, each order by persistence is too dear somewhere if one is.
_MANY = 100


def first_witness(first: Branches, second: Branches, pairs: LeafPairs, enough: float) -> Witness:
    """The first zigzag that costs no more than `enough`, or else the least faulty of a few."""
    tried = []
    for start, end, matched in _decomposed(first, second, pairs):
        tried.append(cheaper_direction(start, end, matched, enough))
        if tried[-1].cost <= enough:
            return tried[-1]
    return min(tried, key=lambda witness: _excess(witness, enough))


def _excess(witness: Witness, enough: float) -> float:
    return math.fsum(cost - enough for cost in witness.zigzag.costs.values() if cost > enough)


def _decomposed(
    first: Branches, second: Branches, pairs: LeafPairs
) -> Iterator[tuple[Decomposition, Decomposition, LeafPairs]]:
    back = inverse(pairs)
    if has_elders(first, pairs) and has_elders(second, back):
        own, other = by_persistence(first, pairs), by_persistence(second, back)
        if pairs[0] == 0 and len(pairs) <= _MANY:  # the persistence BDTs are the easiest to read
            yield own, other, pairs
        yield own, by_priority(second, back), pairs
        if len(pairs) <= _MANY:
            yield by_priority(first, pairs), other, pairs
        else:
            yield _ranked(first, second, pairs, _by_weight(first, pairs))
        return
    # Under a maximum move an elder may be unmatched. It then bars its heirs from the root.
    root = next((leaf for leaf in (0, back[0]) if _is_free(first, second, leaf, pairs, back)), None)
    if root is None:
        pairs = {0: 0, **{leaf: partner for leaf, partner in pairs.items() if leaf and partner}}
    for rank in {leaf: leaf for leaf in pairs}, dict(pairs):
        rank[root or 0] = -1
        yield _ranked(first, second, pairs, rank)


def _ranked(
    first: Branches, second: Branches, pairs: LeafPairs, rank: dict[int, int]
) -> tuple[Decomposition, Decomposition, LeafPairs]:
    theirs = {pairs[leaf]: place for leaf, place in rank.items()}
    return by_priority(first, rank), by_priority(second, theirs), pairs


def _by_weight(tree: Branches, pairs: LeafPairs) -> dict[int, int]:
    """Ranks by which the subtree with more matched leaves continues at each saddle.

    The trunk is then one branch, and the many saddles that cross on it need no swaps.
    """
    head, weight = {leaf: leaf for leaf in pairs}, dict.fromkeys(pairs, 1)
    for branch in tree.downward:
        if branch in pairs:
            meeting = head[tree.elder[branch]], head[branch]
            heavier = head[tree.elder[branch]] = max(meeting, key=weight.__getitem__)
            weight[heavier] = weight[meeting[0]] + weight[meeting[1]]
    order = sorted(pairs, key=lambda leaf: (-weight[leaf], leaf))
    return dict(zip(order, range(len(order))))


def _is_free(
    first: Branches, second: Branches, leaf: int, pairs: LeafPairs, back: LeafPairs
) -> bool:
    """Whether all elders of a leaf and of its partner are matched."""
    for tree, link, matched in (first, leaf, pairs), (second, pairs[leaf], back):
        while link in matched:
            link = tree.elder[link]
        if link >= 0:
            return False
    return True
