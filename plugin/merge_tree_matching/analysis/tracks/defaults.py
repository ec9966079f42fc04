"""Settings from the data: how far a feature may move, and how persistent a clear one is."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ...distances.correspondence.nearness import weighted_quantile
from ...tree.merge_tree import MergeTree
from .steps import Step

#: So many of each step's most persistent features are looked at for their pace.
LEADING = 200
#: The limit is a multiple of the pace that all but a few links stay under. Those may be wrong.
_MULTIPLE, _QUANTILE = 2.0, 0.99
#: An extremum on a flat top can hop however slow the flow, so this share of the spacing is allowed.
_SPACING_SHARE = 1 / 3
#: The leaf of this rank is taken for noise, and a clear feature has a multiple of its persistence.
_NOISE_RANK, _ABOVE_NOISE = 100, 2
#: But under the first share of the range a feature is always weak, and from the second never.
_WEAK_SHARE, _CLEAR_SHARE = 0.05, 0.25


def default_move(steps: Iterable[Step]) -> float:
    """Beyond the clear features' moves, and short of their spacing.

    It is rounded to two digits, so that typing in what is reported gives the same tracks.
    A feature's pace is the lesser of two moves in a row. So a fast feature counts, but not the one
    leap from a feature that dies to another that is born.
    """
    found = []
    arrival = np.zeros(LEADING)
    for before, after, links in steps:
        links = links.where(np.maximum(links.leaves, links.partners) < LEADING)
        leaves, partners, _ = links
        moves = Step(before, after, links).moves
        rooms = np.minimum(before.room[leaves], after.room[partners])
        shares = np.minimum(before.shares[leaves], after.shares[partners])
        found.append([moves, np.minimum(moves, arrival[leaves]), rooms, shares])
        arrival = np.zeros(LEADING)
        arrival[partners] = moves
    moves, paces, rooms, shares = np.concatenate(found, axis=1)
    if not len(moves):
        return 1.0
    pace = max(
        weighted_quantile(paces, shares, _QUANTILE), weighted_quantile(moves, shares**2, 0.5)
    )
    limit = max(_MULTIPLE * pace, _SPACING_SHARE * weighted_quantile(rooms, shares**2, 0.5))
    return float(f"{limit:.2g}") or 1.0


def typical_range(trees: Sequence[MergeTree]) -> float:
    """The median over the steps that are not constant."""
    return float(np.median([tree.value_range for tree in trees if tree.value_range] or [0]))


def clear_persistence(trees: Sequence[MergeTree]) -> float:
    """The persistence from which a feature stands out of the noise."""
    noise = np.median([2 * sum(tree.branches.half[_NOISE_RANK:][:1]) for tree in trees])
    span = typical_range(trees)
    return float(np.clip(_ABOVE_NOISE * noise, _WEAK_SHARE * span, _CLEAR_SHARE * span))
