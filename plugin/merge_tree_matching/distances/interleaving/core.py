"""The least cost of a *core*: some leaves that are solved completely, and on their own.

What a core needs, the whole trees need, so its cost is a lower bound on the interleaving distance.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from ..bottleneck.neighbours import Sides
from ..budget import Budget, OutOfSteps
from .leaf_matching import Leaf, LeafMatching, LeafPairs
from .learning import Search
from .problem import Problem

#: Candidates are listed for costs up to this many times the lowest. They grow as its square.
_RANGE = 1.25


class Solved(NamedTuple):
    #: The highest cost at which the core was proven to have no matching, or minus infinity.
    refuted: float
    cost: float
    #: Valid at `cost`. None if the steps ran out before any were found.
    pairs: LeafPairs | None


def solve_core(sides: Sides, core: list[Leaf], matching: LeafMatching, budget: Budget) -> Solved:
    """The least cost from the matching's up, with its pairs preferred. The core holds both maxima.

    The cost is mostly that or a little more, so probes rise from there until one succeeds. Then
    they alternate between the float just below the best cost, which ends the search if it fails,
    and the middle of what is left, which bounds their number. Each may use half the steps left.
    """
    lowest = probe = matching.delta
    upper = max([lowest] + [sides[side].own.half[leaf] for side, leaf in core if leaf])
    refuted, best, problem = -math.inf, None, None
    blame = [1.0] * len(core)
    while lowest < upper:
        try:
            if problem is None or probe > problem.highest:
                highest = min(max(lowest * _RANGE, probe), upper)
                problem = Problem(sides, core, (lowest, highest), matching, budget)
            chosen = Search(problem, probe, blame, budget.share(1 / 2)).solve()
        except OutOfSteps:
            if best is None:
                return Solved(refuted, lowest, None)
            break
        if chosen is None:
            refuted, lowest = probe, math.nextafter(probe, math.inf)
            halve = False
        else:
            halve = math.nextafter(probe, math.inf) >= upper
            cost, best = problem.solution(chosen)
            upper = max(cost, lowest)
        below = math.nextafter(upper, -math.inf)
        if best is not None:
            probe = min(below, (lowest + upper) / 2) if halve else below
        elif probe < problem.highest:
            probe = min(below, problem.highest)
        else:  # far from the answer, and maybe still at zero
            probe = min(below, max(lowest * _RANGE, upper / 1024))
    return Solved(refuted, upper, {0: 0} if best is None else best)
