"""What each pair of leaves costs in the bottleneck and the interleaving distance."""

from __future__ import annotations

from ...tree.branches import Branches
from ..interleaving.leaf_matching import LeafPairs, inverse


def pair_costs(
    first: Branches, second: Branches, pairs: LeafPairs, diagram_only: bool
) -> dict[int, float]:
    """By the first tree's leaf. The pairs need not hold the elders of their leaves."""
    costs = {leaf: abs(first.leaf[leaf] - second.leaf[partner]) for leaf, partner in pairs.items()}
    if diagram_only:
        shifts = [(leaf, abs(first.saddle[leaf] - second.saddle[pairs[leaf]])) for leaf in pairs]
    else:
        back = inverse(pairs)
        shifts = _drops(first, second, pairs)
        shifts += [(back[partner], drop) for partner, drop in _drops(second, first, back)]
    for leaf, shift in shifts:
        costs[leaf] = max(costs[leaf], shift)
    return costs


def _drops(own: Branches, other: Branches, pairs: LeafPairs) -> list[tuple[int, float]]:
    """How much lower each matched leaf meets the next higher matched one in the other tree."""
    drops = [(0, own.saddle[0] - other.saddle[0])]
    highest = {leaf: leaf for leaf in pairs}  # of those that have joined each branch so far
    for branch in own.downward:
        if branch in highest:
            leaf = highest[branch]
            elder = highest.setdefault(own.elder[branch], leaf)
            if own.leaf[leaf] > own.leaf[elder]:
                highest[own.elder[branch]], leaf, elder = leaf, elder, leaf
            if leaf != elder:
                drops.append((leaf, own.saddle[branch] - other.merge[pairs[leaf]][pairs[elder]]))
    return drops
