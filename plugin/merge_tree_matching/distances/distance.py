"""The distance between two merge trees."""

from __future__ import annotations

from functools import cached_property

from ..tree.merge_tree import MergeTree, as_one_type
from .chain import Solution, proof_of, solve
from .correspondence.branch_pairs import Matching
from .correspondence.describe import describe
from .interleaving.leaf_matching import inverse
from .matching.zigzag import Witness
from .options import Options
from .reach import reach_of


class Distance:
    """A distance, which lies in `[lower, value]`, and the matching that costs `value`."""

    def __init__(
        self, trees: tuple[MergeTree, MergeTree], options: Options, solution: Solution
    ) -> None:
        self.metric = options.metric
        self.value = solution.value
        self.lower = solution.lower
        #: Whether `value` is proven to be the distance.
        self.exact = solution.lower == solution.value
        self.bottleneck = solution.bottleneck
        #: 0 if there was no limit.
        self.maximum_move = options.maximum_move
        self._trees = trees
        self._options = options
        self._solution = solution

    def __float__(self) -> float:
        return self.value

    def __repr__(self) -> str:
        proof = "exact" if self.exact else f"not exact, at least {self.lower!r}"
        return f"<Distance {self.metric} {self.value!r}, {proof}>"

    def reversed(self) -> Distance:
        """The same result, told from the second tree to the first."""
        proof = self._solution.proof
        proof = (
            proof._replace(forward=not proof.forward)
            if isinstance(proof, Witness)
            else inverse(proof)
        )
        return Distance(self._trees[::-1], self._options, self._solution._replace(proof=proof))

    @cached_property
    def matching(self) -> Matching:
        """Of the matchings that cost `value`, one whose partners are near each other."""
        first, second = self._options.prepared(list(self._trees))
        reach = reach_of(first, second, self._options.maximum_move)
        proof = proof_of(first, second, self._solution, self.metric)
        return describe(self._trees, self.metric, proof, self.value, reach)


def distance(
    a: MergeTree,
    b: MergeTree,
    metric: str = "matching",
    method: str = "auto",
    *,
    search_limit: int | None = None,
    maximum_move: float | None = None,
) -> Distance:
    """The "matching", "interleaving" or "bottleneck" distance of two trees of one type.

    `method="astar"` is the published algorithm, for small trees. If `search_limit` steps do not
    settle the distance, the result holds both bounds and is not `exact`. With a
    `maximum_move`, only leaves at most that far apart in space may be partners, and the two global
    extrema; None or 0 is no limit.
    """
    return distance_with(a, b, Options.checked(metric, method, search_limit, maximum_move))


def distance_with(a: MergeTree, b: MergeTree, options: Options) -> Distance:
    first, second = trees = as_one_type([a, b])
    options.check_sizes(trees)
    one, other = options.prepared(trees)
    return Distance((first, second), options, solve(one, other, options))
