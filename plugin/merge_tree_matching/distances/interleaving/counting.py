"""Finds leaves that have fewer partners between them than they number."""

from __future__ import annotations

from ..budget import Budget
from .problem import Problem, as_bits


class DistinctPartners:
    """A candidate for each leaf, such that no two leaves of one tree have the same partner.

    The candidates are kept for as long as they are possible, so they are also the search's memory
    of what it chose last.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        #: For each leaf a candidate, or one past the last, which is never possible.
        self.held = [problem.size] * len(problem.leaves)
        self._holder: dict[int, int] = {}
        self._with_partner: dict[int, int] = {}

    def shortage(self, leaves: list[int], possible: int, budget: Budget) -> int | None:
        """None if the leaves can have distinct partners, and else a clause that is violated."""
        held, partner = self.held, self._problem.partner
        lacking = [leaf for leaf in leaves if not possible >> held[leaf] & 1]
        for leaf in lacking:
            if held[leaf] < len(partner):
                del self._holder[partner[held[leaf]]]
                held[leaf] = len(partner)
        for leaf in lacking:
            if (clause := self._make_room(leaf, possible, budget)) is not None:
                return clause
        return None

    def _make_room(self, start: int, possible: int, budget: Budget) -> int | None:
        """Give `start` a partner, if need be by handing on those of other leaves.

        If there is no way, the leaves reached have one partner too few, so one of them must take
        a candidate with another partner. That is the clause.
        """
        run, owner, partner = self._problem.run, self._problem.owner, self._problem.partner
        held, holder = self.held, self._holder
        wanted_by: dict[int, int] = {}
        reached, seen = [start], 0
        for leaf in reached:
            left = possible & run[leaf] & ~seen
            while left:
                candidate = left.bit_length() - 1
                left ^= 1 << candidate
                wanted = partner[candidate]
                if wanted not in holder:
                    while True:
                        taker = holder[partner[candidate]] = owner[candidate]
                        held[taker], candidate = candidate, held[taker]
                        if taker == start:
                            budget.spend(len(reached) // 2)
                            return None
                        candidate = wanted_by[partner[candidate]]
                wanted_by[wanted] = candidate
                if wanted not in self._with_partner:
                    self._with_partner[wanted] = as_bits(self._problem.partner_array == wanted)
                seen |= self._with_partner[wanted]
                reached.append(holder[wanted])
        budget.spend(len(reached))
        return sum(run[leaf] for leaf in reached) & ~seen
