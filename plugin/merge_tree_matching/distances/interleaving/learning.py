"""A complete search for partners at one cost, which learns a clause from each dead end.

Every set of candidates is an integer. A *clause* is a set of which at least one must be chosen, so
each leaf's run is one. Candidates are struck out until a clause has none left. Then each is
replaced by the reason it was struck out for, latest first, which gives a new clause.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..budget import Budget
from .counting import DistinctPartners
from .problem import Agreement, Problem

#: A leaf with more candidates than this seldom rules anything out, so it is not asked to.
_WORTH_PROPAGATING = 32
#: Dead ends between two restarts. At each, the blame for earlier ones is halved.
_RESTART = 50

_count: Callable[[int], int] = getattr(int, "bit_count", lambda bits: bin(bits).count("1"))


class _Level(NamedTuple):
    """The state just before a choice."""

    possible: int
    trail_length: int
    choices: list[int]


class Search:
    """`blame` weighs each leaf's part in recent dead ends, and is handed from search to search."""

    def __init__(self, problem: Problem, cost: float, blame: list[float], budget: Budget) -> None:
        self._problem, self._blame, self._budget = problem, blame, budget
        self._agreeing = Agreement(problem, cost, budget)
        self._distinct = DistinctPartners(problem)
        self._big = [leaf for leaf, half in enumerate(problem.half) if half > cost]
        self._possible = problem.possible(cost)
        #: For each leaf, how many of its candidates are possible.
        self._choices = [0] * len(problem.leaves)
        #: What was struck out, and why: it agreed with no candidate left to a leaf, or else (leaf
        #: -1) it was ruled out by a choice, or by a clause whose other candidates are given.
        self._trail: list[tuple[int, int, int]] = []
        self._levels: list[_Level] = []
        #: For each leaf, the clauses that watch it, each with the other leaf that it watches.
        self._watches: list[dict[int, int]] = [{} for _ in problem.leaves]

    def solve(self) -> list[int] | None:
        """A candidate for each big leaf, such that all agree, or None if there are none."""
        run, blame, held = self._problem.run, self._blame, self._distinct.held
        if not all(self._possible & run[leaf] for leaf in self._big):
            return None
        changed, dead_ends = self._possible, 0
        while True:
            violated = self._propagate(changed)
            if violated is None:
                violated = self._distinct.shortage(self._big, self._possible, self._budget)
            if violated is None:
                choices = self._choices
                undecided = [leaf for leaf in self._big if choices[leaf] > 1]
                if not undecided:
                    return [held[leaf] for leaf in self._big]
                leaf = min(undecided, key=lambda leaf: choices[leaf] / blame[leaf])
                self._levels.append(_Level(self._possible, len(self._trail), choices.copy()))
                changed = self._keep_only(leaf, 1 << held[leaf], 0)
                continue
            if (lesson := self._analyse(violated)) is None:
                return None
            changed = self._learn(*lesson)
            dead_ends += 1
            if dead_ends % _RESTART == 0 and self._levels:
                blame[:] = [(1 + weight) / 2 for weight in blame]
                self._undo_while_violated(0)
                changed = 0

    def _keep_only(self, leaf: int, kept: int, reason: int) -> int:
        """Strike out a leaf's other candidates, and return them."""
        struck = self._possible & self._problem.run[leaf] & ~kept
        if struck:
            self._possible ^= struck
            self._trail.append((struck, -1, reason))
        return struck

    def _propagate(self, changed: int) -> int | None:
        """Draw the consequences for the leaves of some candidates. Returns a violated clause."""
        problem, agreeing, choices = self._problem, self._agreeing, self._choices
        run, owner, before, start = problem.run, problem.owner, problem.before, problem.start
        waiting: dict[int, None] = {}
        violated, work = None, len(self._big)
        while violated is None and (changed or waiting):
            possible = self._possible
            while changed:
                leaf = owner[changed.bit_length() - 1]
                changed &= before[leaf]
                choices[leaf] = _count((possible & run[leaf]) >> start[leaf])
                waiting[leaf] = None
                work += 2
            leaf = min(waiting, key=choices.__getitem__)
            del waiting[leaf]
            own = left = possible & run[leaf]
            if not own:
                violated = run[leaf]
                break
            if choices[leaf] <= _WORTH_PROPAGATING:
                unsupported = possible ^ own
                while left and unsupported:
                    candidate = left.bit_length() - 1
                    left ^= 1 << candidate
                    unsupported ^= unsupported & agreeing[candidate]
                    work += 1
                if unsupported:
                    self._possible ^= unsupported
                    self._trail.append((unsupported, leaf, 0))
            if self._watches[leaf]:
                violated = self._visit_clauses(leaf, own)
            work += 4 + (len(waiting) + len(self._watches[leaf])) // 4
            changed = possible ^ self._possible
        self._budget.spend(work * (4096 + problem.size) // (10 * 4096))
        return violated

    def _visit_clauses(self, leaf: int, own: int) -> int | None:
        """Clauses that hold none of a leaf's candidates any more watch another, or take effect."""
        run, owner, watches = self._problem.run, self._problem.owner, self._watches
        for clause in [clause for clause in watches[leaf] if not clause & own]:
            left = clause & self._possible
            if not left:
                return clause
            other = watches[leaf][clause]
            if elsewhere := left & ~run[other]:
                third = owner[elsewhere.bit_length() - 1]
                del watches[leaf][clause]
                watches[third][clause], watches[other][clause] = other, third
                if left & run[third] != left:
                    continue
                other = third
            self._keep_only(other, clause, clause & ~run[other])
        return None

    def _analyse(self, clause: int) -> tuple[int, int] | None:
        """Resolve until all that the last choice struck out of the clause belongs to one leaf.

        Returns the clause and that leaf, or None if the clause is violated with no choice made.
        """
        run, owner, before = self._problem.run, self._problem.owner, self._problem.before
        involved = set()
        while True:
            self._undo_while_violated(clause)
            if not self._levels:
                return None
            recent = self._levels[-1].possible
            latest = clause & recent
            leaf = owner[latest.bit_length() - 1]
            if not latest & before[leaf] and latest != recent & run[leaf]:
                break
            struck, cause, reason = self._trail.pop()
            if struck := struck & clause:
                clause ^= struck
                if cause >= 0:
                    involved.add(cause)
                    self._budget.spend(1 + _count(struck) // 8)
                    while struck:
                        candidate = struck.bit_length() - 1
                        struck ^= 1 << candidate
                        reason |= self._agreeing[candidate]
                    reason &= run[cause]
                clause |= reason
        left = clause = clause & self._levels[0].possible
        while left:
            involved.add(blamed := owner[left.bit_length() - 1])
            left &= before[blamed]
        for blamed in involved:
            self._blame[blamed] += 1
        return clause, leaf

    def _learn(self, clause: int, leaf: int) -> int:
        """Keep a clause, go back to where it first narrows this leaf, and let it do so."""
        reason = clause & ~self._problem.run[leaf]
        self._undo_while_violated(reason)
        if reason:
            other = self._problem.owner[(reason & self._levels[-1].possible).bit_length() - 1]
            self._watches[leaf][clause], self._watches[other][clause] = other, leaf
        return self._keep_only(leaf, clause, reason)

    def _undo_while_violated(self, clause: int) -> None:
        """Take back the choices that were made after the last of these candidates was struck."""
        while self._levels and not clause & self._levels[-1].possible:
            self._possible, trail_length, self._choices = self._levels.pop()
            del self._trail[trail_length:]
