"""The least cost of a *core*: some leaves that are solved completely, and on their own.

What a core needs, the whole trees need, so its cost is a lower bound on the interleaving distance.
"""

from __future__ import annotations

from collections.abc import Iterable

from ...tree.branches import Branches
from ..budget import Budget
from .best_first import best_first
from .candidates import Rankings
from .leaf_matching import Leaf, LeafPairs
from .narrowing import Narrowed, narrow

#: How often the quick search starts anew, and the trials it gets beyond one for each leaf.
_ATTEMPTS, _SPARE_TRIALS = 5, 20
#: How many of a leaf's elders go to the front with it.
_ELDERS = 2


def solve_core(
    trees: tuple[Branches, Branches],
    core: list[Leaf],
    rankings: Rankings,
    start: float,
    budget: Budget,
    prefer: LeafPairs,
) -> Narrowed:
    """The quick search first, each time with its hardest leaf in front; then the thorough one."""
    for attempt in range(1, 1 + _ATTEMPTS):
        limit = min(budget.left, len(core) // 2 + _SPARE_TRIALS * attempt)
        start, pairs, trials, hardest = best_first(trees, core, rankings, start, limit)
        budget.left -= trials
        if pairs is not None:
            return Narrowed(start, start, pairs)
        core = with_in_front(trees, [hardest], core)
    return narrow(trees, by_side(core), start, budget, prefer)


def with_in_front(
    trees: tuple[Branches, Branches], leaves: Iterable[Leaf], core: Iterable[Leaf]
) -> list[Leaf]:
    """The core, led by some leaves and their nearest elders, so that a search fails early."""
    front = []
    for side, leaf in leaves:
        for _ in range(1 + _ELDERS):
            front.append((side, leaf))
            leaf = trees[side].elder[leaf]
            if leaf < 0:
                break
    return list(dict.fromkeys([*front, (0, 0), (1, 0), *core]))


def by_side(core: list[Leaf]) -> tuple[list[int], list[int]]:
    first, second = (sorted(leaf for own, leaf in core if own == side) for side in (0, 1))
    return first, second
