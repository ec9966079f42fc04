"""A matching as a user reads it: two BDTs, and what becomes of each branch."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ...tree.branches import Floats, Ints
from ...tree.merge_tree import MergeTree
from .explanation import sentence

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
class Matching:
    first: BDT
    second: BDT
    #: Every branch of both BDTs, once: those of the first in order, then the inserted ones.
    pairs: tuple[BranchPair, ...]
    #: "forward" if the zigzag starts from the first tree, "backward" if from the second.
    direction: str

    @property
    def cost(self) -> float:
        return self.critical.cost

    @property
    def critical(self) -> BranchPair:
        """The pair that sets the distance. Of several that tie, it is the first."""
        return max(self.pairs, key=lambda pair: pair.cost)

    def explain(self) -> str:
        """The feature that sets the distance, where it is, and what differs about it."""
        return sentence(self)
