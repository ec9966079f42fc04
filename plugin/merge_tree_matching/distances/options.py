"""Which distance is wanted, and how hard it may be searched for."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError, one_of, whole_number
from ..limits import DEFAULT_SEARCH_LIMIT
from ..tree.merge_tree import MergeTree
from .matching import astar

METRICS = ("matching", "interleaving", "bottleneck")
METHODS = ("auto", "astar")


@dataclass(frozen=True)
class Options:
    """Everything besides the trees that a distance depends on."""

    metric: str
    method: str
    search_limit: int

    @classmethod
    def checked(
        cls, metric: str = "matching", method: str = "auto", search_limit: int | None = None
    ) -> Options:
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
