"""The bottleneck distance of two diagrams, with the global pairs matched to each other.

If one matching covers the big branches of the first tree and another those of the second, then one
covers both (the Mendelsohn-Dulmage theorem). So each side is covered on its own, most persistent
branch first, and the cost rises only when a branch can be neither placed nor left out.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from ...pulse import pulse
from ..budget import Budget, OutOfSteps
from .crowds import cover_crowds
from .neighbours import Side, Sides

#: Shortlists are fetched in growing batches, since a rising cost makes most branches small.
_FIRST_BATCH = 32
#: Exchanges may take this many steps at first, and more for each branch placed. Past that, the
#: branches are a crowd, and matching them all at once is faster.
_EXCHANGE_STEPS, _STEPS_A_BRANCH = 1000, 4


class Bottleneck(NamedTuple):
    value: float
    #: For each side, distinct partners within `value` for its first branches, all big ones too.
    covers: tuple[list[int], list[int]]


def nearest_bound(sides: Sides) -> float:
    """A lower bound from the first branches of each tree, and mostly the distance."""
    first, second = sides.trees
    cost = max(abs(first.leaf[0] - second.leaf[0]), abs(first.saddle[0] - second.saddle[0]))
    for side in sides:
        if (stop := min(1 + _FIRST_BATCH, side.own.count_big(cost))) > 1:
            cost = max(cost, side.least_cost(1, stop))
    return cost


def bottleneck(sides: Sides, bound: float | None = None) -> Bottleneck:
    """With a maximum move, the leaves of two partners must be within it.

    `bound` is what `nearest_bound` gave, if that is known.
    """
    cost = nearest_bound(sides) if bound is None else bound
    cost, forward = _cover(sides.first, cost, [0])
    back = dict(zip(forward, range(len(forward))))
    backward = [0]  # the first cover serves the second side as far as it goes
    while len(backward) in back:
        backward.append(back[len(backward)])
    cost, backward = _cover(sides.second, cost, backward)
    return Bottleneck(cost, (forward, backward))


def _cover(side: Side, cost: float, partners: list[int]) -> tuple[float, list[int]]:
    """The least cost, from `cost` up, at which this side's big branches all have partners."""
    if side.reach is not None:
        return cover_crowds(side, cost)
    own, other_leaf, other_saddle = side.own, side.other.leaf, side.other.saddle
    leaf, saddle, half = own.leaf, own.saddle, own.half
    holders = dict(zip(partners, range(len(partners))))
    nearest = side.nearest
    hints: Sequence[int] = ()
    listed = len(partners)
    budget = Budget(_EXCHANGE_STEPS)
    for branch in range(listed, own.size):
        if branch == listed and half[branch] > cost:
            pulse()
            budget.left += _STEPS_A_BRANCH * branch
            listed = min(own.count_big(cost), 8 * branch + _FIRST_BATCH)
            if branch > _FIRST_BATCH:
                cost = max(cost, side.least_cost(branch, listed))  # spares many exchanges
            side.shortlist(branch, listed)
            hints = side.in_same_place(listed) if branch > _FIRST_BATCH else ()
        if half[branch] <= cost:
            break
        for partner in nearest[branch]:
            if partner not in holders:
                break
        if hints and hints[branch] not in holders and side.distance(branch, hints[branch]) <= cost:
            partner = hints[branch]
        if (
            partner not in holders
            and -cost <= leaf[branch] - other_leaf[partner] <= cost
            and -cost <= saddle[branch] - other_saddle[partner] <= cost
        ):
            partners.append(partner)
            holders[partner] = branch
        else:
            try:
                cost = _augment(side, branch, cost, partners, holders, budget)
            except OutOfSteps:
                return cover_crowds(side, cost)
    return cost, partners


def _augment(
    side: Side,
    start: int,
    cost: float,
    partners: list[int],
    holders: dict[int, int],
    budget: Budget,
) -> float:
    """Place `start` along the path of exchanges whose dearest step is cheapest; return the cost.

    When no path is cheaper than deleting `start`, it stays unmatched.
    """
    half = side.own.half[start]
    came_from = {0: 0}
    #: The cost of a step, whether its partner is held, the branch, the partner, the later steps.
    frontier: list[tuple[float, bool, int, int, Iterator[tuple[float, int]]]] = []

    def extend(branch: int, steps: Iterator[tuple[float, int]]) -> None:
        for distance, partner in steps:
            budget.spend()
            if distance >= half:
                return
            if partner not in came_from:
                heappush(
                    frontier, (max(cost, distance), partner in holders, branch, partner, steps)
                )
                return

    extend(start, side.by_distance(start))
    while frontier:
        step, held, branch, partner, later = heappop(frontier)
        if partner not in came_from:
            cost = max(cost, step)
            came_from[partner] = branch
            if not held:
                partners.append(-1)
                while partner >= 0:
                    branch = holders[partner] = came_from[partner]
                    partners[branch], partner = partner, partners[branch]
                return cost
            extend(holders[partner], side.by_distance(holders[partner]))
        extend(branch, later)
    return half


def bottleneck_pairs(result: Bottleneck) -> dict[int, int]:
    """One matching that covers what both covers do, from the first tree to the second."""
    forward, backward = result.covers
    pairs = dict(enumerate(forward))
    taken = set(forward)
    for start in range(len(backward)):
        wanting = -1 if start in taken else start
        while 0 <= wanting < len(backward):
            branch = backward[wanting]
            pairs[branch], wanting = wanting, pairs.get(branch, -1)
    return pairs
