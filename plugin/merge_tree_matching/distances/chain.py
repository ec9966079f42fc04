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
from .matching.least_zigzag import least_zigzag
from .matching.zigzag import Witness
from .options import Options


class Solution(NamedTuple):
    #: The cost of the proof.
    value: float
    lower: float
    bottleneck: float
    #: `lower` before any step past the interleaving distance.
    stable_lower: float
    #: A zigzag for the matching distance, and pairs of leaves for the other two.
    proof: Witness | LeafPairs


def solve(first: Branches, second: Branches, options: Options) -> Solution:
    sides = both_sides(first, second)
    floor = bottleneck(sides)
    if options.metric == "bottleneck":
        return Solution(floor.value, floor.value, floor.value, floor.value, bottleneck_pairs(floor))
    if options.method == "astar":
        witness = astar.astar(first, second, floor.value)
        return Solution(witness.cost, witness.cost, floor.value, floor.value, witness)

    budget = Budget(options.search_limit)
    interleaved = interleave(sides, floor, budget)
    if options.metric == "interleaving":
        cost = interleaving_cost(first, second, interleaved.pairs)
        return Solution(cost, interleaved.lower, floor.value, interleaved.lower, interleaved.pairs)
    lower, witness = least_zigzag(sides, interleaved, budget)
    return Solution(witness.cost, lower, floor.value, interleaved.lower, witness)
