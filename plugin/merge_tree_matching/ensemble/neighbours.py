"""The nearest members of some queries, as a search found them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..distances.distance import Distance, distance_with
from ..distances.options import Options
from ..errors import InputError
from ..tree.branches import Floats, Ints
from ..tree.merge_tree import MergeTree


@dataclass(frozen=True, eq=False)
class Neighbours:
    """The arrays are queries x k, nearest first. Of equal distances, the lower index is first."""

    #: Into `reference`.
    index: Ints
    #: The true distance lies between `lower` and this.
    distance: Floats
    lower: Floats = field(repr=False)
    #: Where the distance is proven, and also that no member after it, listed or not, is nearer.
    exact: NDArray[np.bool_]
    #: How many pairs the bounds left to be solved or given up.
    solved_pairs: int
    #: The trees as they were compared. In a search among the queries, both are one list.
    queries: list[MergeTree] = field(repr=False)
    reference: list[MergeTree] = field(repr=False)
    options: Options = field(repr=False)

    @property
    def metric(self) -> str:
        return self.options.metric

    @property
    def query_names(self) -> list[str]:
        return [tree.name for tree in self.queries]

    @property
    def names(self) -> list[list[str]]:
        """Of each query's neighbours."""
        return [[self.reference[at].name for at in row] for row in self.index.tolist()]

    def pair(self, query: int = 0, rank: int = 1) -> Distance:
        """From a query to its neighbour of some rank, 1 being the nearest, with their matching."""
        check_shown(query, rank, *self.index.shape)
        index = self.index[query, rank - 1]
        one, other = self.queries[query], self.reference[index]
        if self.reference is self.queries and index < query:  # as it was solved
            return distance_with(other, one, self.options).reversed()
        return distance_with(one, other, self.options)

    def table(self) -> dict[str, Any]:
        """Named columns, with a row for each query and rank."""
        query, place = np.indices(self.index.shape, np.int32).reshape(2, -1)
        return {
            "Query": query,
            "QueryName": [self.queries[at].name for at in query.tolist()],
            "Rank": place + 1,
            "Neighbour": self.index.ravel().astype(np.int32),
            "NeighbourName": [name for row in self.names for name in row],
            "Distance": self.distance.ravel(),
            "LowerBound": self.lower.ravel(),
            "Exact": self.exact.ravel().astype(np.int32),
        }

    def shortfall(self) -> str:
        """What to tell a user about neighbours that are not proven; empty if there are none."""
        open_queries = np.flatnonzero(~self.exact.all(axis=1))
        if not len(open_queries):
            return ""
        return (
            f"The neighbours of {len(open_queries)} of {len(self.exact)} queries are not exact "
            f"(first, query {open_queries[0]}): a distance is an upper bound, or another member "
            "may be nearer. Raise the search limit (SearchLimit), or simplify the trees."
        )


def check_shown(query: int, rank: int, queries: int, k: int) -> None:
    for name, value, least, most in [
        ("query to show (Query)", query, 0, queries - 1),
        ("rank to show (Rank)", rank, 1, k),
    ]:
        if not least <= value <= most:
            raise InputError(f"The {name} is {value}. Choose one from {least} to {most}.")
