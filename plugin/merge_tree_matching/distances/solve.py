"""One pair of prepared trees, by any metric and method."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ..errors import InputError, one_of, whole_number
from ..limits import DEFAULT_SEARCH_LIMIT
from ..tree.branches import Branches
from ..tree.merge_tree import MergeTree
from . import astar
from .bottleneck import bottleneck, bottleneck_pairs
from .budget import Budget
from .interleaving import interleave
from .leaf_matching import LeafPairs, interleaving_cost
from .search import least_zigzag
from .sides import both_sides
from .zigzag import Witness

METRICS = ("matching", "interleaving", "bottleneck")
METHODS = ("auto", "astar")


@dataclass(frozen=True)
class Options:
    """Everything besides the trees that a distance depends on."""

    metric: str
    method: str
    search_limit: int

    @classmethod
    def checked(cls, metric: str, method: str, search_limit: int | None) -> Options:
        limit = DEFAULT_SEARCH_LIMIT if search_limit is None else search_limit
        options = cls(
            one_of("The metric", metric, METRICS),
            one_of("The method", method, METHODS),
            whole_number("The search limit", limit, 0),
        )
        if options.method == "astar" and options.metric != "matching":
            raise InputError(
                f"The method 'astar' computes only the matching distance. Use 'auto' for {metric}."
            )
        return options

    def check_sizes(self, trees: list[MergeTree]) -> None:
        for index, tree in enumerate(trees):
            if self.method == "astar" and tree.n_leaves > astar.MAX_LEAVES:
                raise InputError(
                    f"Tree {repr(tree.name) if tree.name else index} has {tree.n_leaves} leaves, "
                    f"and the method 'astar' takes {astar.MAX_LEAVES} at most. Use the method "
                    f"'auto', or simplify to {2 * astar.MAX_LEAVES} nodes or fewer."
                )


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
