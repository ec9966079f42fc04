"""A maximum move from the data: beyond the clear features' moves, and short of their spacing."""

from __future__ import annotations

import numpy as np

from ...distances.correspondence.nearness import weighted_quantile
from ...tree.merge_tree import MergeTree
from .steps import linked_steps, moves_of

#: So many of each step's most persistent features are looked at.
_LEADING = 200
#: The limit is a multiple of the pace that all but a few links stay under. Those may be wrong.
_MULTIPLE, _QUANTILE = 2.0, 0.99
#: An extremum on a flat top can hop however slow the flow, so this share of the spacing is allowed.
_SPACING_SHARE = 1 / 3


def default_move(trees: list[MergeTree]) -> float:
    """Rounded to two digits, so that typing in what is reported gives the same tracks.

    A feature's pace is the lesser of two moves in a row. So a fast feature counts, but not the one
    leap from a feature that dies to another that is born.
    """
    steps = []
    arrival = np.zeros(_LEADING)
    for step in linked_steps(trees, None, _LEADING):
        before, after, leaves, partners = step
        moves = moves_of(step)
        rooms = np.minimum(before.room[leaves], after.room[partners])
        shares = np.minimum(before.shares[leaves], after.shares[partners])
        steps.append([moves, np.minimum(moves, arrival[leaves]), rooms, shares])
        arrival = np.zeros(_LEADING)
        arrival[partners] = moves
    moves, paces, rooms, shares = np.concatenate(steps, axis=1)
    if not len(moves):
        return 1.0
    pace = max(
        weighted_quantile(paces, shares, _QUANTILE), weighted_quantile(moves, shares**2, 0.5)
    )
    limit = max(_MULTIPLE * pace, _SPACING_SHARE * weighted_quantile(rooms, shares**2, 0.5))
    return float(f"{limit:.2g}") or 1.0
