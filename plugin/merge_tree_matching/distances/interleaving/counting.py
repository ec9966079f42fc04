"""Finds leaves that have fewer partners between them than they number.

Trying choices takes exponential time to see that, and a bipartite matching sees it at once.
"""

from __future__ import annotations

from ..budget import Budget
from .problem import Problem
from .subtrees import Subtrees


class Seats:
    """Each candidate takes a seat, and those of two leaves of one tree clash if it is the same.

    A seated candidate is kept for as long as it is possible.
    """

    def __init__(self, problem: Problem, leaves: list[int], seat: list[int], at: list[int]) -> None:
        """`at` gives the candidates for each seat."""
        self._problem, self._leaves, self._seat, self._at = problem, leaves, seat, at
        #: For each leaf a candidate, or one past the last, which is never possible.
        self.seated = [problem.size] * len(problem.leaves)
        self._holder: dict[int, int] = {}

    def shortage(self, possible: int, budget: Budget) -> tuple[list[int], int] | None:
        """Leaves that have one seat too few, and their candidates for any other seat, or None."""
        seated, nowhere = self.seated, self._problem.size
        standing = [leaf for leaf in self._leaves if not possible >> seated[leaf] & 1]
        for leaf in standing:
            if seated[leaf] != nowhere:
                del self._holder[self._seat[seated[leaf]]]
                seated[leaf] = nowhere
        for leaf in standing:
            crowd = [leaf]
            taken = self._make_room(crowd, possible)
            budget.spend(len(crowd) // 2)
            if taken is not None:
                return crowd, sum(self._problem.run[one] for one in crowd) & ~taken
        return None

    def _make_room(self, crowd: list[int], possible: int) -> int | None:
        """Seat the one leaf of `crowd`, if need be by moving others, which join the crowd.

        If there is no way, return the candidates for the seats that the crowd can reach.
        """
        run, owner = self._problem.run, self._problem.owner
        seat, seated, holder = self._seat, self.seated, self._holder
        wanted_by: dict[int, int] = {}
        taken = 0
        for leaf in crowd:
            while left := possible & run[leaf] & ~taken:
                candidate = left.bit_length() - 1
                if seat[candidate] not in holder:
                    while True:
                        moved = holder[seat[candidate]] = owner[candidate]
                        seated[moved], candidate = candidate, seated[moved]
                        if moved == crowd[0]:
                            return None
                        candidate = wanted_by[seat[candidate]]
                wanted_by[seat[candidate]] = candidate
                taken |= self._at[seat[candidate]]
                crowd.append(holder[seat[candidate]])
        return taken


def by_partner(problem: Problem, leaves: list[int]) -> Seats:
    """The seat is the partner itself."""
    first, second = problem.subtrees
    split = problem.start[problem.leaves.index((1, 0))]
    seat = second.node[:split] + [len(second.over) + node for node in first.node[split:]]
    return Seats(problem, leaves, seat, second.over + first.over)


def by_component(problem: Problem, leaves: list[int], cost: float) -> Seats:
    """The seat is the highest leaf that merges with the partner too high to serve another leaf.

    That is, by more than the cost above where the leaf first merges with any of the others.
    """
    seat, numbers = [0] * problem.size, {}
    at: list[int] = []
    for side, (own, other) in enumerate([problem.trees, problem.trees[::-1]]):
        wanting = [leaf for leaf in leaves if problem.leaves[leaf][0] == side]
        spanned = Subtrees(own, [problem.leaves[leaf][1] for leaf in wanting])
        for leaf, node in zip(wanting, spanned.node):
            level = spanned.height[spanned.parent[node]]
            for candidate in range(problem.start[leaf], problem.start[leaf + 1]):
                top = problem.ends[1 - side][candidate]
                while top and other.saddle[top] - level > cost:
                    top = other.elder[top]
                if (side, top) not in numbers:
                    numbers[side, top] = len(at)
                    at.append(0)
                seat[candidate] = numbers[side, top]
                at[seat[candidate]] |= 1 << candidate
    return Seats(problem, leaves, seat, at)
