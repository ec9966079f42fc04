"""One pair of prepared trees, by any metric and method."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

from ..tree.branches import Branches
from .bottleneck.cover import bottleneck, bottleneck_pairs
from .bottleneck.neighbours import both_sides
from .budget import Beyond, Budget
from .interleaving.interleave import interleave, keeps_parents
from .interleaving.leaf_matching import LeafPairs, interleaving_cost
from .matching import astar
from .matching.decomposition import by_persistence
from .matching.least_zigzag import least_zigzag
from .matching.zigzag import Witness, in_direction
from .options import Options
from .reach import reach_of, shorter_move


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
    return _solve(first, second, options, math.inf)


def solve_within(
    first: Branches, second: Branches, options: Options, cutoff: float
) -> Solution | None:
    """What `solve` gives, or None as soon as the distance is proven to exceed `cutoff`."""
    try:
        solution = _solve(first, second, options, cutoff)
    except Beyond:
        return None
    return None if solution.lower > cutoff else solution


def _solve(first: Branches, second: Branches, options: Options, cutoff: float) -> Solution:
    reach = reach_of(first, second, options.maximum_move) if options.maximum_move else None
    sides = both_sides(first, second, reach)
    if options.metric == "bottleneck":
        floor = bottleneck(sides)
        return Solution(floor.value, floor.value, floor.value, floor.value, bottleneck_pairs(floor))
    if options.method == "astar":
        plain = bottleneck(both_sides(first, second)).value
        witness = astar.astar(first, second, plain, reach)
        return Solution(witness.cost, witness.cost, plain, plain, witness)

    plain, lower, cost, pairs = found = interleave(sides, Budget(options.search_limit), cutoff)
    Beyond.check(lower, cutoff)
    stable = lower if reach is None else plain
    if cost == lower and (options.metric == "interleaving" or keeps_parents(first, second, pairs)):
        return Solution(cost, lower, plain, stable, pairs)
    if options.metric == "interleaving":
        return Solution(interleaving_cost(first, second, pairs), lower, plain, stable, pairs)
    lower, witness = least_zigzag(sides, found, options.search_limit)
    if witness.cost > lower and not reach and (move := shorter_move(first, second, pairs)):
        # Among near partners a zigzag is far easier to find, and it is one without the limit too.
        near = solve_within(first, second, replace(options, maximum_move=move), witness.cost)
        if near and near.value < witness.cost:
            return Solution(near.value, lower, plain, stable, near.proof)
    return Solution(witness.cost, lower, plain, stable, witness)


def proof_of(
    first: Branches, second: Branches, solution: Solution, metric: str
) -> Witness | LeafPairs:
    """A zigzag for the matching distance, and pairs of leaves for the other two."""
    pairs = solution.proof
    if metric != "matching" or isinstance(pairs, Witness):
        return pairs
    bdts = by_persistence(first, pairs), by_persistence(second, pairs.values())
    return in_direction(*bdts, pairs, True)
