"""What each part of a drawn matching stands for."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from ...distances.correspondence.branch_pairs import BDT, Matching
from ...distances.correspondence.cause import Reason, cause_of
from ...tree.branches import Ints

ARRAY = "MatchingRole"
#: How many pairs are not minor, and so have a link, besides those that set the distance.
_PROMINENT = 24


class Role(IntEnum):
    MATCHED = 0
    DELETED = 1
    INSERTED = 2
    CRITICAL = 3
    LINK = 4
    MINOR = 5
    ANNOTATION = 6


#: A legend, a colour that suits light and dark backgrounds and colour-blind eyes, and an opacity.
APPEARANCE = {
    Role.MATCHED: ("matched", (0.20, 0.60, 0.90), 1.0),
    Role.DELETED: ("only in first", (0.95, 0.68, 0.0), 1.0),
    Role.INSERTED: ("only in second", (0.0, 0.75, 0.55), 1.0),
    Role.CRITICAL: ("sets the distance", (1.0, 0.18, 0.25), 1.0),
    Role.LINK: ("link", (0.66, 0.66, 0.66), 0.45),
    Role.MINOR: ("minor", (0.66, 0.69, 0.73), 0.35),
    Role.ANNOTATION: ("annotation", (0.55, 0.55, 0.55), 1.0),
}


def extents(matching: Matching) -> list[float]:
    """For each pair, the length of its longer branch."""
    bdts = matching.first, matching.second
    lengths = [abs(bdt.leaf - bdt.saddle).tolist() for bdt in bdts]
    return [
        max(length[branch] for length, branch in zip(lengths, pair[:2]) if branch is not None)
        for pair in matching.pairs
    ]


def featured(matching: Matching) -> list[int]:
    """The pair that sets the distance, and then those that it does so with. Empty at distance 0."""
    reason, critical, other = cause_of(matching)
    if reason is Reason.NOTHING:
        return []
    return [matching.pairs.index(critical), *critical.swaps, *[other] * (other >= 0)]


def roles(matching: Matching, extent: list[float], shown: list[int]) -> list[Role]:
    """The role of each pair, given `extents` and `featured`. Past the longest few, it is minor."""
    longest = sorted(range(len(extent)), key=extent.__getitem__, reverse=True)[:_PROMINENT]
    prominent = with_ancestors(matching, {*longest, *shown})
    by_operation = {"delete": Role.DELETED, "insert": Role.INSERTED}
    result = [
        by_operation.get(pair.operation, Role.MATCHED) if index in prominent else Role.MINOR
        for index, pair in enumerate(matching.pairs)
    ]
    if shown:
        result[shown[0]] = Role.CRITICAL
    return result


def pair_of_branch(matching: Matching, side: int) -> dict[int, int]:
    ends = ((pair.second if side else pair.first, at) for at, pair in enumerate(matching.pairs))
    return {branch: at for branch, at in ends if branch is not None}


def pairs_by_branch(matching: Matching, side: int) -> Ints:
    """With a last entry of -1, for the points of no branch."""
    return np.array([*(at for _, at in sorted(pair_of_branch(matching, side).items())), -1])


def with_ancestors(matching: Matching, pairs: set[int]) -> set[int]:
    """Some pairs, and all that they hang on in either tree."""
    bdts: tuple[BDT, BDT] = matching.first, matching.second
    lookup = pair_of_branch(matching, 0), pair_of_branch(matching, 1)
    closed, waiting = set(pairs), list(pairs)
    while waiting:
        pair = matching.pairs[waiting.pop()]
        for bdt, pair_of, branch in zip(bdts, lookup, pair[:2]):
            parent = -1 if branch is None else int(bdt.parent[branch])
            if parent >= 0 and pair_of[parent] not in closed:
                closed.add(pair_of[parent])
                waiting.append(pair_of[parent])
    return closed
