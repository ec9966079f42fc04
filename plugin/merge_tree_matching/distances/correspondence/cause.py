"""What it is about the critical pair that costs the distance."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ...tree.branches import Floats, Ints
from .pairing import BDT, BranchPair, Pairing


class Reason(Enum):
    #: The distance is 0.
    NOTHING = auto()
    UNMATCHED = auto()
    #: The partners' leaves, or their saddles, differ by the distance.
    LEAF = auto()
    SADDLE = auto()
    #: The roots do.
    ROOT = auto()
    #: The partners hang on branches that are not partners.
    PARENT = auto()
    #: They merge with another pair at levels that differ by the distance.
    MERGE = auto()


class Cause(NamedTuple):
    reason: Reason
    pair: BranchPair
    #: For `MERGE`, the other pair, as an index into `Matching.pairs`.
    other: int = -1


def cause_of(matching: Pairing) -> Cause:
    """Read from the values, since an operation's name means something else for each metric."""
    pair, here, there = matching.critical, matching.first, matching.second
    first, second, cost = pair.first, pair.second, pair.cost
    if not cost:
        return Cause(Reason.NOTHING, pair)
    if first is None or second is None:
        return Cause(Reason.UNMATCHED, pair)
    if abs(here.leaf[first] - there.leaf[second]) == cost:
        return Cause(Reason.LEAF, pair)
    parents = here.parent[first], there.parent[second]
    both_hang = min(parents) >= 0
    if both_hang and abs(here.saddle[first] - there.saddle[second]) == cost:
        return Cause(Reason.SADDLE, pair)
    if abs(here.tree.values[-1] - there.tree.values[-1]) == cost and not both_hang:
        return Cause(Reason.ROOT, pair)
    others = _merging_apart(matching, first, second, cost)
    with_parent = any(
        branch == parent for at in others for branch, parent in zip(matching.pairs[at], parents)
    )
    if not others or (both_hang and with_parent and not keeps_parent(matching, first, second)):
        return Cause(Reason.PARENT, pair)
    return Cause(Reason.MERGE, pair, others[0])


def keeps_parent(matching: Pairing, first: int, second: int) -> bool:
    parent = matching.first.parent[first]
    partner = matching.pairs[parent].second if parent >= 0 else -1
    return bool(partner == matching.second.parent[second])


def merge_levels(bdt: BDT, leaf: int, others: Ints) -> Floats:
    return bdt.tree.sign * bdt.tree.branches.merge_heights(np.array([leaf]), others)


def _merging_apart(matching: Pairing, first: int, second: int, cost: float) -> list[int]:
    matched = np.flatnonzero(matching.ends.min(axis=1) >= 0)
    here = merge_levels(matching.first, first, matching.ends[matched, 0])
    there = merge_levels(matching.second, second, matching.ends[matched, 1])
    found: list[int] = matched[abs(here - there) == cost].tolist()
    return found
