"""The interleaving distance: the least cost at which all big leaves can be matched.

The search starts at the bottleneck distance, which is mostly the answer, and the cost only rises.
"""

from __future__ import annotations

from .bottleneck import Bottleneck
from .budget import Budget
from .candidates import Rankings
from .core import solve_core, with_in_front
from .leaf_matching import Leaf, LeafMatching, LeafPairs
from .narrowing import Narrowed
from .repair import Repair
from .sides import Sides

#: Up to this many big leaves in both trees together, they all form one core.
_FEW = 80


def interleave(sides: Sides, floor: Bottleneck, budget: Budget) -> Narrowed:
    """Bounds, and a matching within the upper one that holds the elder of each matched leaf."""
    first, second = trees = sides.trees
    if len(floor.covers[0]) + len(floor.covers[1]) > _FEW:
        return Repair(sides, floor.value, {0: 0}, budget).complete(floor.covers)

    big = first.count_big(floor.value), second.count_big(floor.value)
    leaves = [(side, leaf) for leaf in range(1, max(big)) for side in (0, 1) if leaf < big[side]]
    pairs, stuck = _greedy(sides, leaves, floor)
    lower = cost = floor.value
    if stuck:
        core = with_in_front(trees, [stuck], leaves)
        lower, cost, pairs = solve_core(trees, core, Rankings(trees, cost), cost, budget, pairs)
    partners = set(pairs.values())
    for leaf, partner in pairs.items():
        if (leaf and first.elder[leaf] not in pairs) or (
            partner and second.elder[partner] not in partners
        ):
            return Narrowed(lower, cost, LeafMatching(*trees, cost, pairs).closed_under_elders())
    return Narrowed(lower, cost, pairs)


def _greedy(sides: Sides, leaves: list[Leaf], floor: Bottleneck) -> tuple[LeafPairs, Leaf | None]:
    """Give each leaf its bottleneck partner or a near one, up to the first that has none."""
    first, second = sides.first.own.merge, sides.second.own.merge
    delta = floor.value
    pairs = {0: 0}
    matched = ({0}, {0})
    for side, leaf in leaves:
        if leaf in matched[side]:
            continue
        for partner in floor.covers[side][leaf], *sides[side].nearest(leaf + 1)[leaf]:
            own, other = (partner, leaf) if side else (leaf, partner)
            here, there = first[own], second[other]
            if partner in matched[1 - side] or abs(here[own] - there[other]) > delta:
                continue
            for one, two in pairs.items():
                if abs(here[one] - there[two]) > delta:
                    break
            else:
                pairs[own] = other
                matched[0].add(own)
                matched[1].add(other)
                break
        else:
            return pairs, (side, leaf)
    return pairs, None
