"""One pair of prepared trees, by any metric and method."""

from __future__ import annotations

from typing import NamedTuple

from ..tree.branches import Branches
from .bottleneck.cover import Bottleneck, bottleneck, bottleneck_pairs
from .bottleneck.neighbours import both_sides
from .budget import Budget
from .interleaving.interleave import interleave
from .interleaving.leaf_matching import LeafPairs, interleaving_cost
from .matching import astar
from .matching.decomposition import by_persistence
from .matching.least_zigzag import least_zigzag
from .matching.zigzag import Witness, in_direction
from .options import Options
from .reach import reach_of


class Solution(NamedTuple):
    #: The cost of the proof.
    value: float
    lower: float
    bottleneck: float
    #: A lower bound that simplification changes little: `lower` before any step past the
    #: interleaving distance, or the bottleneck distance under a maximum move.
    stable_lower: float
    #: A zigzag for the matching distance, and pairs of leaves for the other two.
    proof: Witness | LeafPairs


def solve(first: Branches, second: Branches, options: Options) -> Solution:
    """The trees come from `options.prepared`."""
    reach = reach_of(first, second, options.maximum_move) if options.maximum_move else None
    sides = plain = both_sides(first, second)
    if reach is not None:
        sides = both_sides(first, second, reach)
    # Two peaks may exchange their ranks and stay in place, so the bottleneck distance under a
    # maximum move is no bound on the other two.
    floor = bottleneck(sides if options.metric == "bottleneck" else plain)
    if options.metric == "bottleneck":
        return Solution(floor.value, floor.value, floor.value, floor.value, bottleneck_pairs(floor))
    if options.method == "astar":
        witness = astar.astar(first, second, floor.value, reach)
        return Solution(witness.cost, witness.cost, floor.value, floor.value, witness)

    if reach is None and (level := _without_moves(first, second, floor)):
        proof = level if options.metric == "interleaving" else _relabelled(first, second, level)
        return Solution(floor.value, floor.value, floor.value, floor.value, proof)

    interleaved = interleave(sides, floor, Budget(options.search_limit))
    stable = interleaved.lower if reach is None else floor.value
    if options.metric == "interleaving":
        cost = interleaving_cost(first, second, interleaved.pairs)
        return Solution(cost, interleaved.lower, floor.value, stable, interleaved.pairs)
    lower, witness = least_zigzag(sides, interleaved, options.search_limit)
    return Solution(witness.cost, lower, floor.value, stable, witness)


def _without_moves(first: Branches, second: Branches, floor: Bottleneck) -> LeafPairs | None:
    """The bottleneck matching if every branch keeps its parent: then all three distances agree."""
    pairs = bottleneck_pairs(floor)
    for leaf, partner in pairs.items():
        if leaf and pairs.get(first.elder[leaf]) != second.elder[partner]:
            return None
    return pairs


def _relabelled(first: Branches, second: Branches, pairs: LeafPairs) -> Witness:
    bdts = by_persistence(first, pairs), by_persistence(second, pairs.values())
    return in_direction(*bdts, pairs, True)
