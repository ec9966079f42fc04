"""Which distance is wanted, and how hard it may be searched for."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError, non_negative, one_of, whole_number
from ..limits import DEFAULT_SEARCH_LIMIT
from ..tree.branches import Branches
from ..tree.merge_tree import MergeTree
from .matching import astar
from .reach import located

METRICS = ("matching", "interleaving", "bottleneck")
METHODS = ("auto", "astar")


@dataclass(frozen=True)
class Options:
    """Everything besides the trees that a distance depends on."""

    metric: str
    method: str
    search_limit: int
    #: How far apart in space two partners may lie; 0 is no limit.
    maximum_move: float = 0.0

    @classmethod
    def checked(
        cls,
        metric: str = "matching",
        method: str = "auto",
        search_limit: int | None = None,
        maximum_move: float | None = None,
    ) -> Options:
        limit = DEFAULT_SEARCH_LIMIT if search_limit is None else search_limit
        options = cls(
            one_of("The metric", metric, METRICS),
            one_of("The method", method, METHODS),
            whole_number("The search limit", limit, 0),
            non_negative("The maximum move", 0 if maximum_move is None else maximum_move),
        )
        if options.method == "astar" and options.metric != "matching":
            raise InputError(
                f"The method 'astar' computes only the matching distance. Use 'auto' for {metric}."
            )
        return options

    def prepared(self, trees: list[MergeTree]) -> list[Branches]:
        """The trees as `solve` takes them."""
        if not self.maximum_move:
            return [tree.branches for tree in trees]
        return [located(tree, _label(tree, index)) for index, tree in enumerate(trees)]

    def check_sizes(self, trees: list[MergeTree]) -> None:
        for index, tree in enumerate(trees):
            if self.method == "astar" and tree.n_leaves > astar.MAX_LEAVES:
                raise InputError(
                    f"{_label(tree, index)} has {tree.n_leaves} leaves, "
                    f"and the method 'astar' takes {astar.MAX_LEAVES} at most. Use the method "
                    f"'auto', or simplify to {2 * astar.MAX_LEAVES} nodes or fewer."
                )


def _label(tree: MergeTree, index: int) -> str:
    return f"Tree {repr(tree.name) if tree.name else index}"
