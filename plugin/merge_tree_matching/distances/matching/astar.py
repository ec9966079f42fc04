"""The algorithm as published: an A* search over matchings, for every two BDTs.

It is the reference and the baseline, and it uses none of the bounds that make the default fast.
The paper's two pruning rules agree with plain enumeration in every test, but have no proof. So a
result that they helped to find is confirmed without them, unless it meets a known lower bound.
"""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from ...pulse import pulse
from ...tree.branches import Branches
from ..interleaving.leaf_matching import LeafPairs
from ..reach import Reach
from .decomposition import Decomposition, Decompositions, Removable
from .zigzag import Witness, cheaper_direction

MAX_LEAVES = 9
"""The paper's timings end at 18 nodes. Each further leaf multiplies the work by more than four."""


class _Operand(NamedTuple):
    """A BDT, with what the search looks up about it."""

    bdt: Decomposition
    removable: Removable
    root: int
    #: The other branches, longest first, with the cost of leaving each unmatched.
    removal: dict[int, float]
    ancestors: dict[int, set[int]]


class _Partial(NamedTuple):
    #: A lower bound on the cost of every completion.
    estimate: float
    #: Among equal estimates, the search goes on where fewest branches remain.
    remaining: int
    serial: int
    cost: float
    pairs: LeafPairs


def astar(first: Branches, second: Branches, lower: float, reach: Reach | None = None) -> Witness:
    """The cheapest zigzag. `lower` is the bottleneck distance, and does not guide the search."""
    best = None
    operands = [list(_operands(tree, reach is None)) for tree in (first, second)]
    for prune in True, False:
        for one, other in itertools.product(*operands):
            best = _search(one, other, best.cost if best else math.inf, prune, reach) or best
        if best and best.cost <= lower:
            break
    assert best is not None, "the two persistence BDTs always have a matching"
    return best


def _operands(tree: Branches, any_tie_break: bool) -> Iterator[_Operand]:
    for bdt, removable in Decompositions(tree, any_tie_break).where():
        root = next(branch for branch, parent in bdt.parent.items() if parent < 0)
        half = {branch: (tree.leaf[branch] - saddle) / 2 for branch, saddle in bdt.saddle.items()}
        removal = {
            branch: half[branch] if branch in removable.branches else math.inf
            for branch in sorted(half, key=half.__getitem__, reverse=True)
            if branch != root
        }
        ancestors: dict[int, set[int]] = {root: set()}
        for branch in sorted(removal, key=bdt.saddle.__getitem__):
            ancestors[branch] = {bdt.parent[branch], *ancestors[bdt.parent[branch]]}
        yield _Operand(bdt, removable, root, removal, ancestors)


def _search(
    one: _Operand, other: _Operand, cutoff: float, prune: bool, reach: Reach | None
) -> Witness | None:
    """The cheapest zigzag between two BDTs, if it costs less than `cutoff`."""
    if reach and not reach.allows(one.root, other.root):
        return None
    best = None
    serial = itertools.count()
    order = list(one.removal)
    cost = _relabel_cost(one, one.root, other, other.root)
    queue = [_Partial(cost, len(order), next(serial), cost, {one.root: other.root})]
    while queue and queue[0].estimate < cutoff:
        pulse()
        partial = heapq.heappop(queue)
        if not partial.remaining:
            # The estimate ignores swaps, so the first full matching need not be the best.
            witness = _evaluate(one, other, partial)
            if witness and witness.cost < cutoff:
                best, cutoff = witness, witness.cost
            continue
        branch, *later = order[-partial.remaining :]
        for step, pairs in _choices(one, branch, other, partial.pairs, prune, reach):
            cost = max(partial.cost, step)
            if cost < cutoff:
                estimate = max(cost, _size_difference(one, later, other, pairs))
                heapq.heappush(queue, _Partial(estimate, len(later), next(serial), cost, pairs))
    return best


def _choices(
    one: _Operand, branch: int, other: _Operand, pairs: LeafPairs, prune: bool, reach: Reach | None
) -> Iterator[tuple[float, LeafPairs]]:
    """Delete the branch, or relabel it to a free one."""
    yield one.removal[branch], pairs
    for partner in other.removal:
        if partner not in pairs.values() and (reach is None or reach.allows(branch, partner)):
            cost = _relabel_cost(one, branch, other, partner)
            # The relabel-range rule. Only a persistence pair has a finite cost of removal.
            out_of_range = cost > max(one.removal[branch], other.removal[partner])
            if not (prune and (out_of_range or _inverts(one, branch, other, partner, pairs))):
                yield cost, {**pairs, branch: partner}


def _relabel_cost(one: _Operand, branch: int, other: _Operand, partner: int) -> float:
    return max(
        abs(one.bdt.saddle[branch] - other.bdt.saddle[partner]),
        abs(one.bdt.tree.leaf[branch] - other.bdt.tree.leaf[partner]),
    )


def _inverts(one: _Operand, branch: int, other: _Operand, partner: int, pairs: LeafPairs) -> bool:
    """The ancestor rule: no ancestor of a branch is matched to a descendant of its partner."""
    return any(
        (here in one.ancestors[branch] and partner in other.ancestors[there])
        or (branch in one.ancestors[here] and there in other.ancestors[partner])
        for here, there in pairs.items()
    )


def _size_difference(one: _Operand, later: list[int], other: _Operand, pairs: LeafPairs) -> float:
    """If one BDT has n more open branches than the other, its n cheapest are the least it loses."""
    here = [one.removal[branch] for branch in later]
    there = [cost for branch, cost in other.removal.items() if branch not in pairs.values()]
    surplus = abs(len(here) - len(there))
    return sorted(here if len(here) > len(there) else there)[surplus - 1] if surplus else 0.0


def _evaluate(one: _Operand, other: _Operand, full: _Partial) -> Witness | None:
    deleted = set(one.removal).difference(full.pairs)
    inserted = set(other.removal).difference(full.pairs.values())
    if one.removable.allows(deleted) and other.removable.allows(inserted):
        return cheaper_direction(one.bdt, other.bdt, full.pairs, full.estimate)
    return None
