"""The matching distance by bound and witness: a zigzag that costs the interleaving distance."""

from __future__ import annotations

import contextlib
import math
import random

from ..bottleneck.neighbours import Sides
from ..budget import Budget, OutOfSteps
from ..interleaving.interleave import Interleaved
from ..reach import Reach
from .draft import Draft
from .exhaustive import MAX_LEAVES, Exhaustive
from .mending import Mending
from .witness import first_witness
from .zigzag import Witness

#: Steps for each pair of leaves that are granted whatever the limit, as reading the trees is. The
#: first zigzag can cost twice its bound, and its worst faults are the easiest to mend.
_GRANTED = 20
#: From this many pairs on, a search that gains nothing may use the whole limit. A smaller one has
#: tried all its edits many times over by then, and most likely faces a bound that cannot be met.
_WORTH_ALL_STEPS = 60
#: The steps of a first attempt for each fault, and their growth after each failure.
_PATIENCE, _GROWTH = 1000, 1.3


def least_zigzag(sides: Sides, found: Interleaved, limit: int) -> tuple[float, Witness]:
    """A proven lower bound, and the cheapest zigzag found in `limit` steps."""
    lower, pairs = found.lower, found.pairs
    may_list = max(tree.size for tree in sides.trees) <= MAX_LEAVES
    aim = lower if may_list else found.cost  # mending will not beat the search for those pairs
    best = first_witness(*sides.trees, pairs, aim)
    if best.cost <= aim:
        return lower, best

    budget = Budget(limit + _GRANTED * len(pairs))
    effort = min(1, (len(pairs) / _WORTH_ALL_STEPS) ** 2)
    best = _descend(best, aim, sides.reach, budget.share(0.5 if may_list else 1), effort)
    if best.cost <= lower or not may_list:
        return lower, best

    exhaustive = Exhaustive(sides, best, lower, budget)
    with contextlib.suppress(OutOfSteps):
        exhaustive.run()
        lower = exhaustive.best.cost
    return lower, exhaustive.best


def _descend(
    best: Witness, lower: float, reach: Reach | None, budget: Budget, effort: float
) -> Witness:
    """Mend a draft in each direction, toward a target that recedes when neither reaches it."""
    drafts: dict[bool, Draft] = {}
    rng = random.Random(0)
    forward, failures, stride, patience = best.forward, 0, 1.0, float(_PATIENCE)
    allowance = max(effort * budget.left, min(budget.left, 4 * _PATIENCE))
    give_up_at = budget.left - allowance
    while best.cost > lower and budget.left > max(0, give_up_at):
        target = min(lower + (1 - stride) * (best.cost - lower), math.nextafter(best.cost, 0))
        if forward not in drafts:
            drafts[forward] = Draft(best, forward)
        draft = drafts[forward]
        mending = Mending(draft, reach, target, rng)
        steps = min(patience * len(mending.faults), budget.left / 4 + 50)
        with contextlib.suppress(OutOfSteps):
            mending.run(Budget(steps, budget))
        if draft.cost < best.cost:
            best, give_up_at = draft.witness(), budget.left - allowance
        if best.cost <= target:
            failures, stride = 0, min(1, 1.5 * stride)
        else:
            forward, failures, patience = not forward, failures + 1, patience * _GROWTH
            stride /= 1 if failures % 2 else 2
    return best
