"""The interleaving distance: the least cost at which all big leaves can be matched.

The search starts at the bottleneck distance, which is mostly the answer, and the cost only rises.
"""

from __future__ import annotations

from ...tree.branches import MergeRow
from ..bottleneck.cover import Bottleneck
from ..bottleneck.neighbours import Sides
from ..budget import Budget
from .candidates import Rankings
from .hard_leaves import solve_core, with_in_front
from .leaf_matching import Leaf, LeafMatching, LeafPairs
from .narrowing import Narrowed
from .repair import Repair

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
    first, second = sides.trees
    delta = floor.value
    matched: tuple[LeafPairs, LeafPairs] = {0: 0}, {0: 0}
    pairs, back = matched
    closed = True
    for side, leaf in leaves:
        if leaf in matched[side]:
            continue
        cover = floor.covers[side][leaf]
        own, other = (cover, leaf) if side else (leaf, cover)
        # While all elders are matched, a pair that hangs on a pair agrees with all the others.
        if not (
            closed
            and cover not in matched[1 - side]
            and pairs.get(first.elder[own]) == second.elder[other]
        ):
            for partner in cover, *sides[side].nearest(leaf + 1)[leaf]:
                own, other = (partner, leaf) if side else (leaf, partner)
                if partner not in matched[1 - side] and _agrees(
                    first.merge[own], second.merge[other], {own: other, **pairs}, delta
                ):
                    break
            else:
                return pairs, (side, leaf)
            closed = closed and first.elder[own] in pairs and second.elder[other] in back
        pairs[own], back[other] = other, own
    return pairs, None


def _agrees(here: MergeRow, there: MergeRow, pairs: LeafPairs, delta: float) -> bool:
    for one, two in pairs.items():  # noqa: SIM110, as a generator takes twice as long
        if not -delta <= here[one] - there[two] <= delta:
            return False
    return True
