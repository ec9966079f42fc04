"""The matching distance by bound and witness: a zigzag that costs the interleaving distance."""

from __future__ import annotations

import contextlib
import random

from ..bottleneck.neighbours import Sides
from ..budget import Budget, OutOfSteps
from ..interleaving.interleave import Interleaved
from ..interleaving.leaf_matching import interleaving_cost
from .exhaustive import MAX_LEAVES, Exhaustive
from .witness import Witnesses
from .zigzag import Witness

#: Up to this many leaves in a tree, listing everything is as fast as guessing.
_LIST_AT_ONCE = 7
#: Matchings of leaves that are tried before everything is listed.
_MATCHINGS = 40


def least_zigzag(sides: Sides, interleaved: Interleaved, budget: Budget) -> tuple[float, Witness]:
    """A proven lower bound and the cheapest zigzag found. They agree unless the steps run out."""
    trees = sides.trees
    lower, delta, pairs = interleaved
    bound = lower if delta == lower else interleaving_cost(*trees, pairs)
    witnesses = Witnesses(trees, pairs, bound)
    if witnesses.best.cost <= lower:
        return lower, witnesses.best

    leaves = max(tree.size for tree in trees)
    with contextlib.suppress(OutOfSteps):
        share = budget.share(0.25 if leaves <= MAX_LEAVES else 1)
        rng = random.Random(0)
        for _ in range(1 if leaves <= _LIST_AT_ONCE else _MATCHINGS):
            trouble = witnesses.reorder(pairs, share, rng)
            if witnesses.met or not trouble:
                break
    if witnesses.best.cost <= lower or leaves > MAX_LEAVES:
        return lower, witnesses.best

    exhaustive = Exhaustive(sides, witnesses.best, lower, budget)
    with contextlib.suppress(OutOfSteps):
        exhaustive.run()
        lower = exhaustive.best.cost
    return lower, exhaustive.best
