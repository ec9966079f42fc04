"""The least cost of a few leaves, by a search that needs almost no preparation."""

from __future__ import annotations

import math
from collections.abc import Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from ...tree.branches import Branches
from .candidates import Rankings
from .leaf_matching import Leaf, LeafPairs

#: A place in the order, the next choice there, the pairs so far, and their leaves as bits.
_State = tuple[int, int, tuple[tuple[int, int], ...], tuple[int, int]]


class Outcome(NamedTuple):
    #: No matching of the leaves is valid below this cost, nor below the one searched from.
    cost: float
    #: A matching at that cost, unless the search gave up.
    pairs: LeafPairs | None
    trials: int
    #: The furthest leaf that it reached.
    hardest: Leaf


def best_first(
    trees: tuple[Branches, Branches],
    order: Sequence[Leaf],
    rankings: Rankings,
    cost: float,
    limit: float,
) -> Outcome:
    """Search depth first at `cost`; put off what is dearer; if all fails, take the cheapest."""
    first, second = trees[0].merge, trees[1].merge
    halves = trees[0].half, trees[1].half
    stack: list[_State] = [(0, 0, (), (0, 0))]
    put_off: list[tuple[float, _State]] = []
    trials = furthest = 0
    while trials < limit:
        if stack:
            place, choice, pairs, used = stack.pop()
        else:
            cost, (place, choice, pairs, used) = heappop(put_off)
        for place in range(place, len(order)):  # noqa: B020
            side, leaf = order[place]
            if not (used[side] >> leaf & 1 or (leaf and halves[side][leaf] <= cost)):
                break
            choice = 0
        else:
            return Outcome(cost, dict(pairs), trials, order[furthest])
        if place > furthest:
            furthest = place
        # A partner is of use only if it costs less than leaving the leaf out.
        half = halves[side][leaf] if leaf else math.inf
        if leaf and not choice:
            heappush(put_off, (half, (place + 1, 0, pairs, used)))

        partners, floors, beyond = rankings[order[place]]
        for partner in partners[choice:]:
            if floors[partner] > cost:
                if floors[partner] < half:
                    heappush(put_off, (floors[partner], (place, choice, pairs, used)))
                break
            choice += 1
            if used[1 - side] >> partner & 1:
                continue
            trials += 1
            own, other = pair = (partner, leaf) if side else (leaf, partner)
            here, there, worst = first[own], second[other], cost
            for one, two in pairs:
                if not -worst <= here[one] - there[two] <= worst:
                    worst = abs(here[one] - there[two])
            if worst >= half:
                continue
            longer = (place + 1, 0, (*pairs, pair), (used[0] | 1 << own, used[1] | 1 << other))
            if worst == cost:
                stack += (place, choice, pairs, used), longer
                break
            heappush(put_off, (worst, longer))
        else:
            if beyond <= cost:
                break
            if beyond < half:
                heappush(put_off, (beyond, (place, choice, pairs, used)))
    return Outcome(cost, None, trials, order[furthest])
