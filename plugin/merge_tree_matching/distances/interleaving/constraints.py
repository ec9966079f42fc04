"""A complete search for partners for a set of big leaves, at one cost.

The candidate pairs are the bits of one integer. Each leaf that must be matched is a mask of bits,
and choosing a pair is an `and` with the pairs that agree with it.
"""

from __future__ import annotations

import random
from collections.abc import Callable

import numpy as np

from ...tree.branches import Branches, Floats, Ints
from ..bottleneck.neighbours import diagram_distances
from ..budget import Budget, OutOfSteps
from .candidates import candidates
from .leaf_matching import LeafPairs

#: The table of agreement takes a bit for every two candidates: 110 MB at this size.
MAX_CANDIDATES = 30_000
#: Up to this many distinct leaves, their merge heights are tabulated.
_TABLE_LEAVES = 200
#: A leaf with more candidates than this seldom rules anything out, so it is not asked to.
_WORTH_PROPAGATING = 100
#: Failures before the first restart, and before leaves are checked for distinct partners.
_PATIENCE = 30

_count: Callable[[int], int] = getattr(int, "bit_count", lambda bits: bin(bits).count("1"))


class Problem:
    """The candidate pairs of some big leaves, most promising first, and which agree with which."""

    def __init__(
        self,
        trees: tuple[Branches, Branches],
        required: tuple[list[int], list[int]],
        delta: float,
        budget: Budget,
        prefer: LeafPairs,
        shuffle: random.Random | None = None,
    ) -> None:
        first, second = trees
        self.budget = budget
        forward = candidates(first, second, required[0], delta)
        backward = candidates(second, first, required[1], delta)
        keys = [forward[0] * second.size + forward[1], backward[1] * second.size + backward[0]]
        here, there = np.divmod(np.unique(np.concatenate(keys)), second.size)
        budget.spend(50 + len(here) // 4 + 4 * (len(required[0]) + len(required[1])))
        if len(here) > MAX_CANDIDATES:
            raise OutOfSteps
        distance = diagram_distances(first, second, here, there)
        if shuffle:
            distance *= [shuffle.random() for _ in distance]
        if prefer:
            distance[np.array([prefer.get(leaf, -1) for leaf in here.tolist()]) == there] = -1
        order = distance.argsort(kind="stable")
        self.ends = (_Ends(first, here[order]), _Ends(second, there[order]))
        self.everything = (1 << len(order)) - 1
        #: For each required leaf, those of the first tree first, the candidates that match it.
        self.masks = [
            ends.mask.get(leaf, 0) for ends, leaves in zip(self.ends, required) for leaf in leaves
        ]
        self.in_first = len(required[0])
        self.agreeing = _Agreement(self.ends, delta, budget)


class _Ends:
    """The leaves that the candidates have in one tree."""

    def __init__(self, tree: Branches, leaves: Ints) -> None:
        self.tree = tree
        self.leaves: list[int] = leaves.tolist()
        self.mask: dict[int, int] = {}
        for candidate, leaf in enumerate(self.leaves):
            self.mask[leaf] = self.mask.get(leaf, 0) | 1 << candidate
        self._array = leaves
        self._table: Floats | None = None
        self._row_of: dict[int, int] = {}

    def merge_row(self, candidate: int) -> Floats:
        """Where this candidate's leaf merges with each candidate's; NaN if it is the same leaf."""
        if len(self.mask) > _TABLE_LEAVES:
            return self._heights(self._array[candidate], self._array)
        if self._table is None:
            distinct = np.array(list(self.mask), dtype=np.int64)
            self._row_of = {leaf: row for row, leaf in enumerate(self.mask)}
            columns = [self._row_of[leaf] for leaf in self.leaves]
            self._table = self._heights(distinct[:, None], distinct).take(columns, axis=1)
        row: Floats = self._table[self._row_of[self.leaves[candidate]]]
        return row

    def _heights(self, leaves: Ints, others: Ints) -> Floats:
        return np.where(leaves == others, np.nan, self.tree.merge_heights(leaves, others))


class _Agreement(dict[int, int]):
    """From a candidate's `bit_length` to the candidates that can go with it, itself included."""

    def __init__(self, ends: tuple[_Ends, _Ends], delta: float, budget: Budget) -> None:
        self._ends, self._delta, self._budget = ends, delta, budget

    def __missing__(self, number: int) -> int:
        first, second = self._ends
        self._budget.spend(2 + len(first.leaves) // 128)
        agree = np.abs(first.merge_row(number - 1) - second.merge_row(number - 1)) <= self._delta
        agree[number - 1] = True
        bits = int.from_bytes(np.packbits(agree, bitorder="little").tobytes(), "little")
        self[number] = bits
        return bits


class Search:
    """Depth-first search with arc consistency, failure-weighted choice of leaf, and restarts.

    `alive` is the set of candidates still possible, `undecided` lists the leaves that have several,
    and `choices` holds each leaf's candidates as last propagated.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._masks = problem.masks
        self._failures = [1] * len(self._masks)

    def solve(self) -> LeafPairs | None:
        """Partners for all the required leaves, or None if there are none."""
        if not all(self._masks):
            return None
        alive = self._problem.everything
        undecided = list(range(len(self._masks)))
        choices = [0] * len(self._masks)
        stack: list[tuple[int, int, list[int], list[int]]] = []
        failed, restart_at = 0, _PATIENCE
        while True:
            choices = choices.copy()
            alive, undecided = self._propagate(alive, undecided, choices)
            if alive and not undecided:
                return self._pairs(alive)
            if alive and (failed < _PATIENCE or self._have_distinct_partners(undecided, choices)):
                leaf = self._most_constrained(undecided, choices)
                chosen = choices[leaf] & -choices[leaf]
                stack.append((alive, chosen, undecided, choices))
                alive &= self._problem.agreeing[chosen.bit_length()]
                continue
            if not stack:
                return None
            alive, chosen, undecided, choices = stack.pop()
            alive ^= chosen
            failed += 1
            if failed >= restart_at and stack:
                restart_at = failed * 2
                alive, _, undecided, choices = stack[0]
                stack.clear()

    def _most_constrained(self, undecided: list[int], choices: list[int]) -> int:
        return min(undecided, key=lambda leaf: _count(choices[leaf]) / self._failures[leaf])

    def _pairs(self, alive: int) -> LeafPairs:
        first, second = self._problem.ends
        chosen = [(alive & mask).bit_length() - 1 for mask in self._masks]
        return {first.leaves[pair]: second.leaves[pair] for pair in chosen}

    def _propagate(
        self, alive: int, undecided: list[int], choices: list[int]
    ) -> tuple[int, list[int]]:
        """Drop every candidate that agrees with no choice of some leaf, until none is left."""
        masks, agreeing = self._masks, self._problem.agreeing
        before = -1
        work = 0
        while alive != before:
            before = alive
            work += len(undecided)
            for leaf in undecided:
                left = alive & masks[leaf]
                if not left:
                    self._failures[leaf] += 1
                    alive = before = 0
                    break
                if left == choices[leaf]:
                    continue
                choices[leaf] = left
                if _count(left) > _WORTH_PROPAGATING:
                    continue
                unsupported = alive
                while left and unsupported:
                    number = left.bit_length()
                    unsupported &= ~agreeing[number]
                    left ^= 1 << (number - 1)
                    work += 1
                alive ^= unsupported
        self._problem.budget.spend(1 + work * (1 + len(self._problem.ends[0].leaves) // 4096) // 8)
        return alive, [leaf for leaf in undecided if choices[leaf] & (choices[leaf] - 1)]

    def _have_distinct_partners(self, undecided: list[int], choices: list[int]) -> bool:
        """Catch many leaves that compete for fewer partners, which branching finds very slowly."""
        self._problem.budget.spend(len(undecided))
        holders: tuple[dict[int, int], dict[int, int]] = ({}, {})
        for leaf in undecided:
            far = int(leaf < self._problem.in_first)
            if not _find_room(leaf, choices, self._problem.ends[far], holders[far]):
                self._failures[leaf] += 1
                return False
        return True


def _find_room(start: int, choices: list[int], far: _Ends, holders: dict[int, int]) -> bool:
    """Give `start` a partner of its own, if need be by handing those of other leaves on."""
    seen = 0
    queue: list[tuple[int, int]] = [(start, -1)]
    wanted_by: dict[int, tuple[int, int]] = {}
    for leaf, held in queue:
        left = choices[leaf] & ~seen
        while left:
            partner = far.leaves[left.bit_length() - 1]
            seen |= far.mask[partner]
            left &= ~seen
            wanted_by[partner] = (leaf, held)
            if partner not in holders:
                while partner >= 0:
                    holders[partner], partner = wanted_by[partner]
                return True
            queue.append((holders[partner], partner))
    return False
