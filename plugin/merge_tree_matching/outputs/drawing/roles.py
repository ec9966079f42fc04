"""What each part of a drawn matching stands for."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from ...distances.correspondence.branch_pairs import Matching
from ...distances.correspondence.cause import Reason, cause_of
from ...tree.branches import Floats, Ints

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


def extents(matching: Matching) -> Floats:
    """For each pair, the length of its longer branch."""
    here, there = (
        np.append(abs(bdt.leaf - bdt.saddle), 0)[ends]
        for bdt, ends in zip((matching.first, matching.second), matching.ends.T)
    )
    longer: Floats = np.maximum(here, there)
    return longer


def longest_pairs(matching: Matching, most: int) -> list[int]:
    longest: list[int] = np.argsort(-extents(matching), kind="stable")[:most].tolist()
    return longest


def featured(matching: Matching) -> list[int]:
    """The pair that sets the distance, and then those that it does so with. Empty at distance 0."""
    reason, critical, other = cause_of(matching)
    if reason is Reason.NOTHING:
        return []
    return [int(matching.costs.argmax()), *critical.swaps, *[other] * (other >= 0)]


def roles(matching: Matching, shown: list[int]) -> list[Role]:
    """The role of each pair. It is minor, unless it is among the longest few or is `shown`."""
    result = [Role.MINOR] * len(matching.pairs)
    by_operation = {"delete": Role.DELETED, "insert": Role.INSERTED}
    for at in with_ancestors(matching, {*longest_pairs(matching, _PROMINENT), *shown}):
        result[at] = by_operation.get(matching.pairs[at].operation, Role.MATCHED)
    if matching.cost:
        result[int(matching.costs.argmax())] = Role.CRITICAL
    return result


def pairs_by_branch(matching: Matching, side: int) -> Ints:
    """With a last entry of -1, for the points of no branch."""
    return np.append(matching.pair_of[side], -1)


def with_ancestors(matching: Matching, pairs: set[int]) -> set[int]:
    """Some pairs, and all that they hang on in either tree."""
    bdts, closed = (matching.first, matching.second), set(pairs)
    waiting = list(pairs) if len(pairs) < len(matching.pairs) else []
    while waiting:
        pair = matching.pairs[waiting.pop()]
        for bdt, pair_of, branch in zip(bdts, matching.pair_of, pair[:2]):
            parent = -1 if branch is None else bdt.parent[branch]
            if parent >= 0 and (above := int(pair_of[parent])) not in closed:
                closed.add(above)
                waiting.append(above)
    return closed
