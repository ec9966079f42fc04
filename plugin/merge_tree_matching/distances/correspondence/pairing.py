"""The data of a matching: two BDTs, and what becomes of each branch."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...tree.branches import Floats, Ints
from ...tree.merge_tree import MergeTree
from ..matching.decomposition import Decomposition

OPERATIONS = ("relabel", "move", "insert", "delete")


@dataclass(frozen=True, eq=False)
class BDT:
    """A branch decomposition tree. Branch `i` runs from a saddle to the leaf that is node `i`."""

    tree: MergeTree
    #: Values as in the field, for join trees too.
    saddle: Floats
    leaf: Floats
    #: The branch that each one hangs on, or -1 for the root branch.
    parent: Ints

    @classmethod
    def of(cls, tree: MergeTree, whole: Decomposition | None = None) -> BDT:
        """By default, that of the elder rule."""
        own = tree.branches
        saddle, parent = own.saddle, own.elder
        if whole is not None:
            saddle = [whole.saddle[branch] for branch in range(own.size)]
            parent = [whole.parent[branch] for branch in range(own.size)]
        heights = tree.sign * np.array([saddle, own.leaf])
        return cls(tree, heights[0], heights[1], np.array(parent, dtype=np.int64))

    def __len__(self) -> int:
        return len(self.leaf)

    def start_nodes(self) -> list[int]:
        """The node at which each branch starts."""
        below, values = self.tree.parents.tolist(), self.tree.values.tolist()
        saddle, parent = self.saddle.tolist(), self.parent.tolist()
        start = [len(below) - 1] * len(self)
        for branch in range(len(self)):
            node = below[branch]
            while node >= 0 and (parent[branch] < 0 or values[node] != saddle[branch]):
                node = below[node]
            if node >= 0:
                start[branch] = node
        return start


class BranchPair(NamedTuple):
    """What becomes of one branch, told from the first tree to the second in either direction."""

    #: A branch of the first BDT, or None for "insert".
    first: int | None
    #: A branch of the second BDT, or None for "delete".
    second: int | None
    operation: str
    cost: float
    #: For a movement, the pairs whose saddles it swaps with, as indices into `Matching.pairs`.
    swaps: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Pairing:
    first: BDT
    second: BDT
    #: Every branch of both BDTs, once: those of the first in order, then the inserted ones.
    pairs: tuple[BranchPair, ...]
    #: "forward" if the zigzag starts from the first tree, "backward" if from the second.
    direction: str
    #: Whether the metric sees only the persistence diagrams.
    diagram_only: bool = field(default=False, repr=False)
    #: Leaves of the first tree and of the second that lie in one place, and yet are no partners.
    #: The default is a plain one, so that it also serves a pickle that lacks the field.
    in_place: Mapping[int, int] | None = field(default=None, repr=False)

    @property
    def cost(self) -> float:
        return self.critical.cost

    @cached_property
    def critical(self) -> BranchPair:
        """The pair that sets the distance. Of several that tie, it is the first."""
        return self.pairs[int(self.costs.argmax())]

    @cached_property
    def costs(self) -> Floats:
        return np.array([pair.cost for pair in self.pairs])

    @cached_property
    def ends(self) -> Ints:
        """A row for each pair, with its branch in either BDT or -1."""
        ends = [-1 if end is None else end for pair in self.pairs for end in pair[:2]]
        return np.array(ends, dtype=np.int64).reshape(-1, 2)

    @cached_property
    def pair_of(self) -> tuple[Ints, Ints]:
        """For either BDT, the index of each branch's pair."""
        first, second = (own.argsort()[np.count_nonzero(own < 0) :] for own in self.ends.T)
        return first, second
