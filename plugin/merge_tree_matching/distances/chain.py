"""One pair of prepared trees, by any metric and method."""

from __future__ import annotations

from typing import NamedTuple

from ..tree.branches import Branches
from .bottleneck.cover import bottleneck, bottleneck_pairs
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
    #: Pairs of leaves, or a zigzag if the matching distance needs a branch to move.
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

    if reach is None and _keeps_parents(first, second, level := bottleneck_pairs(floor)):
        return Solution(floor.value, floor.value, floor.value, floor.value, level)

    interleaved = interleave(sides, floor, Budget(options.search_limit))
    stable = interleaved.lower if reach is None else floor.value
    if interleaved.cost == interleaved.lower and _keeps_parents(first, second, interleaved.pairs):
        return Solution(interleaved.cost, interleaved.cost, floor.value, stable, interleaved.pairs)
    if options.metric == "interleaving":
        cost = interleaving_cost(first, second, interleaved.pairs)
        return Solution(cost, interleaved.lower, floor.value, stable, interleaved.pairs)
    lower, witness = least_zigzag(sides, interleaved, options.search_limit)
    return Solution(witness.cost, lower, floor.value, stable, witness)


def _keeps_parents(first: Branches, second: Branches, pairs: LeafPairs) -> bool:
    """If so, the pairs are a zigzag as they are, and cost the same under all three metrics."""
    elders, theirs = first.elder, second.elder
    for leaf, partner in pairs.items():
        if pairs.get(elders[leaf], -2 if leaf else -1) != theirs[partner]:
            return False
    return True


def proof_of(
    first: Branches, second: Branches, solution: Solution, metric: str
) -> Witness | LeafPairs:
    """A zigzag for the matching distance, and pairs of leaves for the other two."""
    pairs = solution.proof
    if metric != "matching" or isinstance(pairs, Witness):
        return pairs
    bdts = by_persistence(first, pairs), by_persistence(second, pairs.values())
    return in_direction(*bdts, pairs, True)
