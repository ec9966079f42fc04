"""Turns what a search found, on the big leaves only, into a whole `Matching`."""

from __future__ import annotations

from dataclasses import replace

from ...tree.merge_tree import MergeTree
from ..interleaving.leaf_matching import LeafPairs
from ..matching.decomposition import by_persistence, completed
from ..matching.zigzag import Witness, Zigzag
from ..reach import Reach
from .branch_pairs import BDT, BranchPair, Matching
from .nearest import nearest_pairs, nearest_zigzag
from .pair_costs import pair_costs
from .wishes import Wishes

Trees = tuple[MergeTree, MergeTree]


def describe(
    trees: Trees, metric: str, proof: Witness | LeafPairs, value: float, reach: Reach | None
) -> Matching:
    """Of the matchings that cost `value`, as `proof` does, one whose partners are near."""
    wishes = Wishes(trees, value, reach, diagram_only=metric == "bottleneck")
    if isinstance(proof, Witness):
        found = _of_zigzag(trees, nearest_zigzag(wishes, proof))
    else:
        found = _of_pairs(trees, nearest_pairs(wishes, proof), wishes.diagram_only)
    in_place = wishes.denied(found.ends[found.ends.min(axis=1) >= 0])
    return replace(found, diagram_only=wishes.diagram_only, in_place=in_place)


def _of_zigzag(trees: Trees, witness: Witness) -> Matching:
    start, end = completed(witness.zigzag.start), completed(witness.zigzag.end)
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
    return Matching(BDT.of(trees[0], first), BDT.of(trees[1], second), pairs, direction)


def _of_pairs(trees: Trees, pairs: LeafPairs, diagram_only: bool) -> Matching:
    """On the elder-rule BDTs. In an interleaving, a pair "moves" if its elders are not partners."""
    first, second = (by_persistence(tree.branches, range(tree.n_leaves)) for tree in trees)
    costs = pair_costs(first.tree, second.tree, pairs, diagram_only)
    moved = {
        leaf
        for leaf, partner in ({} if diagram_only else pairs).items()
        if (pairs.get(first.parent[leaf]) if leaf else -1) != second.parent[partner]
    }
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
    return Matching(BDT.of(trees[0], first), BDT.of(trees[1], second), tuple(rows), "forward")


def _place(first: int | None, second: int | None) -> tuple[bool, int | None]:
    return (True, second) if first is None else (False, first)


def _pair(
    first: int | None, second: int | None, moved: bool, cost: float, swaps: tuple[int, ...] = ()
) -> BranchPair:
    matched = "move" if moved else "relabel"
    operation = "insert" if first is None else "delete" if second is None else matched
    return BranchPair(first, second, operation, cost, swaps)
