"""Whether features are paired by place or by value, and how far apart partners may lie."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...distances.correspondence.nearness import weighted_quantile
from ...distances.reach import has_positions
from ...errors import InputError
from ...tree.branches import Floats, Ints
from ...tree.merge_tree import MergeTree
from ...tree.periods import shared_periods, wrapping_index
from .features import Leaves, Space, sample_of

PAIRINGS = ("auto", "place", "value")
#: A feature is clear if it has this share of its tree's range.
CLEAR = 0.1
#: So many pairs of members, and so many of their clear features, are looked at.
_PAIRS, _LEADING = 32, 64
#: The reach, in median distances between partners. Normal jitter along a line passes it 1 in 7,000.
_JITTERS = 4
#: Where features hardly move, the reach is still this share of their spacing.
_LEAST_SPACING = 0.25
#: Places say nothing if the nearest feature of another member is this share of the spacing away.
_CHANCE_SPACING = 0.5
#: Past this, the square of a coordinate could overflow.
_FARTHEST = 1e100


def leaves_in_space(
    trees: Sequence[MergeTree], pairing: str, maximum_move: float
) -> tuple[list[Leaves], Space]:
    """The reach of the space is infinite if the pairing is by value."""
    if pairing == "value" and maximum_move:
        raise InputError("Pairing by value takes no maximum move. Set that to 0, or pair by place.")
    is_asked = pairing == "place" or maximum_move > 0
    lacking = [one for one in trees if not (has_positions(one) and _is_bounded(one))]
    if lacking and is_asked:
        raise InputError(
            f"Tree '{lacking[0].name}' has no finite positions. Give it points, or pair by value "
            "and without a maximum move."
        )
    if pairing != "value" and not lacking:
        members = [_leaves(one, one.points[: one.n_leaves]) for one in trees]
        periods = shared_periods(*(one.periods for one in trees))
        across = float(np.median([np.linalg.norm(np.ptp(one.points, axis=0)) for one in trees]))
        jitter, spacing = _jitter_and_spacing(members, periods, across)
        if is_asked or jitter <= _CHANCE_SPACING * spacing:
            reach = float(f"{max(_JITTERS * jitter, _LEAST_SPACING * spacing):.2g}") or 1.0
            return members, Space(periods, maximum_move or reach, reach / 2)
    unit = max(one.value_range for one in trees) or 1.0
    members = [
        _leaves(one, np.column_stack([one.branches.diagram / unit, np.zeros(one.n_leaves)]))
        for one in trees
    ]
    return members, Space((0.0, 0.0, 0.0), np.inf, CLEAR)


def _is_bounded(tree: MergeTree) -> bool:
    return bool(np.abs(tree.points).max() < _FARTHEST)


def _leaves(tree: MergeTree, places: Floats) -> Leaves:
    heights = tree.branches.leaf_array
    return Leaves(places, heights, heights - tree.branches.saddle_array)


def _jitter_and_spacing(
    members: Sequence[Leaves], periods: tuple[float, ...], across: float
) -> tuple[float, float]:
    """The usual way from a clear feature to the nearest in another member, and in its own."""
    rows = []
    for at in sample_of(len(members), _PAIRS):
        own, other = members[at], members[at - 1]
        own = own.where(_above(own, CLEAR)[:_LEADING])
        # A partner that lies just under the bar in the other member still counts.
        other = other.where(_above(other, CLEAR / 2)[: 2 * _LEADING])
        jitter = wrapping_index(other.places, periods).query(own.places)[0]
        spacing = wrapping_index(own.places, periods).query(own.places, k=[2])[0][:, 0]
        weights = own.persistence / (own.persistence[0] or 1.0)
        rows.append([jitter, np.minimum(spacing, across), weights])
    jitter, spacing, weights = np.concatenate(rows, axis=1)
    return weighted_quantile(jitter, weights, 0.5), weighted_quantile(spacing, weights, 0.5)


def _above(leaves: Leaves, share: float) -> Ints:
    return np.flatnonzero(leaves.persistence >= share * leaves.persistence[0])
