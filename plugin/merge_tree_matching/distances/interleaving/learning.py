"""A complete search for partners at one cost, which learns a clause from each dead end.

Every set of candidates is an integer. A *clause* is a set of which at least one must be chosen, so
each leaf's run is one. Candidates are struck out until a clause has none left. Then each is
replaced by the reason it was struck out for, latest first, which gives a new clause.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..budget import Budget
from .counting import by_component, by_partner
from .leaf_matching import Leaf
from .problem import Problem
from .subtrees import Clashes

#: A leaf with more candidates than this seldom rules anything out, so it is not asked to.
_WORTH_PROPAGATING = 32
#: Dead ends between two restarts. At each, the blame for earlier ones is halved.
_RESTART = 20
#: With this many candidates, an operation on a set of them takes twice as long as with few.
_LONG_SET = 16_384

_bit_count: Callable[[int], int] = getattr(int, "bit_count", lambda bits: bin(bits).count("1"))


class _Level(NamedTuple):
    """The state just before a choice."""

    possible: int
    trail_length: int
    choices: list[int]


class Search:
    """`blame` weighs each leaf's part in recent dead ends, and is handed from search to search."""

    def __init__(self, problem: Problem, cost: float, blame: list[float], budget: Budget) -> None:
        self._problem, self._cost, self._blame, self._budget = problem, cost, blame, budget
        self._clashing = Clashes(problem.subtrees[0], problem.subtrees[1], cost)
        self._big = [leaf for leaf, half in enumerate(problem.half) if half > cost]
        #: The first also remembers what each leaf chose last, which it then tries first.
        self._counts = [by_partner(problem, self._big)]
        self._possible = self._at_first = problem.possible(cost)
        #: For each leaf, how many of its candidates are possible.
        self._choices = [0] * len(problem.leaves)
        #: What was struck out, and why: it clashed with every candidate left to a leaf, or else
        #: (leaf -1) it was ruled out by a choice, or by a clause whose other candidates are given.
        self._trail: list[tuple[int, int, int]] = []
        self._levels: list[_Level] = []
        #: For each leaf, the clauses that watch it, each with the other leaf that it watches.
        self._watches: list[dict[int, int]] = [{} for _ in problem.leaves]
        #: The candidates and the leaves that anything was concluded from.
        self._used = 0
        self._culprits: set[int] = set()

    def solve(self) -> list[int] | None:
        """A candidate for each big leaf, such that none clash, or None if there are none."""
        problem, seated = self._problem, self._counts[0].seated
        self._budget.spend(10 + len(self._big))
        for leaf in self._big:
            if not self._possible & problem.run[leaf]:
                self._culprits.add(leaf)
                return None
        elders = problem.elders(self._big)
        changed, dead_ends = self._possible, 0
        while True:
            violated = self._propagate(changed)
            if violated is None:
                violated = self._count()
            if violated is None:
                # Once the elders are placed, counting settles the rest. That shows best why there
                # is no matching, but one is found sooner without it. So the two take turns.
                early = () if dead_ends // _RESTART % 2 else elders
                if (leaf := self._tightest(early)) < 0 and (leaf := self._tightest(self._big)) < 0:
                    return [seated[leaf] for leaf in self._big]
                self._levels.append(_Level(self._possible, len(self._trail), self._choices.copy()))
                changed = self._keep_only(leaf, 1 << seated[leaf], 0)
            elif lesson := self._analyse(violated):
                changed = self._learn(*lesson)
                dead_ends += 1
                if dead_ends == 1:  # most searches end sooner, and need not pay for this
                    self._budget.spend(problem.size // 4)
                    self._counts.append(by_component(problem, self._big, self._cost))
                if dead_ends % _RESTART == 0 and self._levels:
                    self._blame[:] = [(1 + weight) / 2 for weight in self._blame]
                    self._undo_while_violated(0)
                    changed = 0
            else:
                return None

    def culprits(self) -> list[Leaf]:
        """After a failure, the leaves that its proof speaks of. They alone have no matching."""
        for struck, cause, reason in reversed(self._trail):
            if struck & self._used:
                self._used |= self._explain(struck & self._used, cause, reason)
        self._culprits.update(self._problem.owners(self._used))
        return [self._problem.leaves[leaf] for leaf in sorted(self._culprits)]

    def _tightest(self, leaves: Iterable[int]) -> int:
        """Of the leaves that still have a choice, the one with the least for its blame, or -1."""
        choices, blame = self._choices, self._blame
        ranked = [(choices[leaf] / blame[leaf], leaf) for leaf in leaves if choices[leaf] > 1]
        return min(ranked)[1] if ranked else -1

    def _count(self) -> int | None:
        """If some leaves are short of partners, the clause that one of them must go elsewhere."""
        for seats in self._counts:
            if shortage := seats.shortage(self._possible, self._budget):
                self._culprits.update(shortage[0])
                return shortage[1]
        return None

    def _keep_only(self, leaf: int, kept: int, reason: int) -> int:
        """Strike out a leaf's other candidates, and return them."""
        struck = self._possible & self._problem.run[leaf] & ~kept
        if struck:
            self._possible ^= struck
            self._trail.append((struck, -1, reason))
        return struck

    def _propagate(self, changed: int) -> int | None:
        """Draw the consequences for the leaves of some candidates. Returns a violated clause."""
        problem, clashing, choices = self._problem, self._clashing, self._choices
        run, owner, before, start = problem.run, problem.owner, problem.before, problem.start
        waiting: dict[int, None] = {}
        violated, work = None, len(self._big)
        while violated is None and (changed or waiting):
            possible = self._possible
            while changed:
                leaf = owner[changed.bit_length() - 1]
                changed &= before[leaf]
                choices[leaf] = _bit_count((possible & run[leaf]) >> start[leaf])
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
                    unsupported &= clashing[candidate]
                    work += 1
                if unsupported:
                    self._possible ^= unsupported
                    self._trail.append((unsupported, leaf, 0))
            if self._watches[leaf]:
                violated = self._visit_clauses(leaf, own)
            work += 4 + (len(waiting) + len(self._watches[leaf])) // 4
            changed = possible ^ self._possible
        work, clashing.work = work + clashing.work, 0
        self._budget.spend(work * (_LONG_SET + problem.size) // (10 * _LONG_SET))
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
            self._used |= clause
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
                clause = clause ^ struck | self._explain(struck, cause, reason)
                involved.add(cause)
        clause &= self._levels[0].possible
        for blamed in involved.union(self._problem.owners(clause)) - {-1}:
            self._blame[blamed] += 1
        return clause, leaf

    def _explain(self, struck: int, cause: int, reason: int) -> int:
        """The candidates, struck out earlier, of which one must be chosen if any of these is."""
        if cause < 0:
            return reason
        self._culprits.add(cause)
        left = supporting = self._problem.run[cause] & self._at_first
        while left:
            candidate = left.bit_length() - 1
            left ^= (bit := 1 << candidate)
            if self._clashing[candidate] & struck == struck:
                supporting ^= bit
            self._clashing.work += 2
        return supporting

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
