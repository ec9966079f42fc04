"""Turns what a search found, on the big leaves only, into a whole `Matching`."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...tree.merge_tree import MergeTree
from ..bottleneck.neighbours import both_sides
from ..interleaving.leaf_matching import LeafPairs, inverse, leaf_costs
from ..matching.decomposition import Decomposition, by_persistence, completed
from ..matching.zigzag import Witness, Zigzag
from .branch_pairs import BDT, BranchPair, Matching

Trees = tuple[MergeTree, MergeTree]

#: Up to this many branches, small ones may be paired by a movement, which takes a replay each.
_REPLAY_LIMIT = 150


def describe_zigzag(trees: Trees, witness: Witness) -> Matching:
    start, end = completed(witness.zigzag.start), completed(witness.zigzag.end)
    cost = witness.cost

    def may_move(pairs: LeafPairs) -> bool:
        return start.tree.size <= _REPLAY_LIMIT and Zigzag(start, end, pairs).cost == cost

    zigzag = Zigzag(start, end, _with_small_pairs(start, end, witness.zigzag.pairs, cost, may_move))
    if zigzag.cost != cost:  # pairing an unmatched branch that swaps can change the spread
        zigzag = Zigzag(start, end, witness.zigzag.pairs)

    ends: dict[int, tuple[int | None, int | None]] = {}
    for branch in zigzag.costs:
        own = (branch, zigzag.pairs.get(branch)) if branch >= 0 else (None, -2 - branch)
        ends[branch] = own if witness.forward else (own[1], own[0])
    order = sorted(ends, key=lambda branch: _place(*ends[branch]))
    index = {branch: place for place, branch in enumerate(order)}
    pairs = tuple(
        _pair(
            *ends[branch],
            branch in zigzag.swaps,
            zigzag.costs[branch],
            tuple(index[other] for other in zigzag.swaps.get(branch, ())),
        )
        for branch in order
    )
    first, second = (start, end) if witness.forward else (end, start)
    direction = "forward" if witness.forward else "backward"
    return Matching(_public(trees[0], first), _public(trees[1], second), pairs, direction)


def describe_bottleneck(trees: Trees, pairs: LeafPairs, cost: float) -> Matching:
    first, second = _elder_rule(trees)
    pairs = _with_small_pairs(first, second, pairs, cost, lambda _: True)
    costs = {leaf: _shift(first, leaf, second, partner) for leaf, partner in pairs.items()}
    return _plain(trees, pairs, costs, set())


def describe_interleaving(trees: Trees, pairs: LeafPairs, cost: float) -> Matching:
    """A pair "moves" if its leaves' elders are not partners."""
    first, second = _elder_rule(trees)
    pairs = _with_small_pairs(first, second, pairs, cost, lambda _: False)
    forward = leaf_costs(first.tree, second.tree, pairs)
    backward = leaf_costs(second.tree, first.tree, inverse(pairs))
    costs = {leaf: max(one, other) for leaf, one, other in zip(pairs, forward, backward)}
    moved = {leaf for leaf in pairs if not _keeps_parent(first, leaf, second, pairs[leaf], pairs)}
    return _plain(trees, pairs, costs, moved)


def _with_small_pairs(
    start: Decomposition,
    end: Decomposition,
    given: LeafPairs,
    cost: float,
    may_move: Callable[[LeafPairs], bool],
) -> LeafPairs:
    """Also pair branches that the distance does not need paired, where that is no dearer.

    Otherwise a feature that both trees have would show as deleted and inserted again.
    """
    pairs, taken = dict(given), set(given.values())
    nearest = both_sides(start.tree, end.tree).first.nearest(start.tree.size)
    for branch in range(start.tree.size):
        if branch in pairs:
            continue
        own = (start.tree.leaf[branch] - start.saddle[branch]) / 2
        near = [
            partner
            for partner in nearest[branch]
            if partner not in taken
            and _shift(start, branch, end, partner)
            <= max(own, (end.tree.leaf[partner] - end.saddle[partner]) / 2)
            < (cost or np.inf)
        ]
        for partner in near:
            pairs[branch] = partner
            if _keeps_parent(start, branch, end, partner, pairs) or may_move(pairs):
                taken.add(partner)
                break
            del pairs[branch]
    return pairs


def _keeps_parent(
    start: Decomposition, branch: int, end: Decomposition, partner: int, pairs: LeafPairs
) -> bool:
    parent = start.parent[branch]
    return (pairs.get(parent) if parent >= 0 else -1) == end.parent[partner]


def _shift(start: Decomposition, branch: int, end: Decomposition, partner: int) -> float:
    return max(
        abs(start.tree.leaf[branch] - end.tree.leaf[partner]),
        abs(start.saddle[branch] - end.saddle[partner]),
    )


def _elder_rule(trees: Trees) -> tuple[Decomposition, Decomposition]:
    first, second = (by_persistence(tree.branches, range(tree.n_leaves)) for tree in trees)
    return first, second


def _plain(trees: Trees, pairs: LeafPairs, costs: dict[int, float], moved: set[int]) -> Matching:
    first, second = _elder_rule(trees)
    taken = set(pairs.values())
    rows = [
        _pair(leaf, pairs.get(leaf), leaf in moved, costs.get(leaf, half))
        for leaf, half in enumerate(first.tree.half)
    ]
    rows += [
        _pair(None, leaf, False, half)
        for leaf, half in enumerate(second.tree.half)
        if leaf not in taken
    ]
    return Matching(_public(trees[0], first), _public(trees[1], second), tuple(rows), "forward")


def _place(first: int | None, second: int | None) -> tuple[bool, int | None]:
    return (True, second) if first is None else (False, first)


def _pair(
    first: int | None, second: int | None, moved: bool, cost: float, swaps: tuple[int, ...] = ()
) -> BranchPair:
    matched = "move" if moved else "relabel"
    operation = "insert" if first is None else "delete" if second is None else matched
    return BranchPair(first, second, operation, cost, swaps)


def _public(tree: MergeTree, bdt: Decomposition) -> BDT:
    branches = range(tree.n_leaves)
    return BDT(
        tree,
        tree.sign * np.array([bdt.saddle[branch] for branch in branches]),
        tree.sign * tree.branches.leaf_array,
        np.array([bdt.parent[branch] for branch in branches], dtype=np.int64),
    )
