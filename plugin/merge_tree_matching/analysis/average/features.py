"""The features that members share: which leaf of each member belongs to which.

A feature is a cluster of leaves with at most one from each member. Each member is assigned to the
features' means, the means are taken again, and that is repeated a few times.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...distances.correspondence.assignment import assigned
from ...distances.correspondence.nearness import Links
from ...pulse import pulse
from ...tree.branches import Floats, Ints
from ...tree.periods import displacement, separation, wrapping_index

#: The features are first sought in so many members. One in a tenth of all is then hardly missed.
_SEEDS = 48
#: On jittered peaks, the assignments have settled by then.
_ROUNDS = 2
#: Candidates for a leaf: so many nearest among the 16 most persistent, the 64, and so on.
_NEAREST, _FIRST_CLASS, _CLASS_RATIO = 4, 16, 4
#: Two features close by are one if at most this share of the rarer one's members has both.
_OVERLAP = 0.1


class Leaves(NamedTuple):
    """A member's leaves, or the means of features. The most persistent come first."""

    #: In the domain; or in the diagram, where members share no domain.
    places: Floats
    heights: Floats
    persistence: Floats

    def where(self, chosen: NDArray[np.bool_] | Ints) -> Leaves:
        return Leaves(*(part[chosen] for part in self))


class Space(NamedTuple):
    periods: tuple[float, ...]
    #: No leaf is farther than this from its feature.
    reach: float
    #: At this distance a pair counts half.
    scale: float


class Shared(NamedTuple):
    means: Leaves
    #: Members by features: the member's leaf, or -1.
    held: NDArray[np.int32]

    @property
    def counts(self) -> Ints:
        counts: Ints = np.count_nonzero(self.held >= 0, axis=0)
        return counts

    def where(self, chosen: NDArray[np.bool_] | Ints) -> Shared:
        return Shared(self.means.where(chosen), self.held[:, chosen])


def sample_of(count: int, most: int) -> list[int]:
    return sorted({at * count // most for at in range(most)})


def shared_features(members: Sequence[Leaves], space: Space) -> Shared:
    """The features are settled on a sample of the members, and then sought in all."""
    seeds = [members[at] for at in sample_of(len(members), _SEEDS)]
    means = _seeded(seeds, space)
    shared = assigned_to(means, seeds, space)
    for _ in range(_ROUNDS):
        before, kept = shared, _without_doubles(shared, space)
        kept = kept.where(kept.counts >= min(2, len(seeds) - 1, kept.counts.max()))
        shared = assigned_to(kept.means, seeds, space)
        if np.array_equal(before.held, shared.held):
            break
    if len(seeds) < len(members):
        shared = _without_doubles(assigned_to(shared.means, members, space), space)
        shared = assigned_to(shared.means, members, space)
    return shared


def assigned_to(means: Leaves, members: Sequence[Leaves], space: Space) -> Shared:
    held = np.full((len(members), len(means.heights)), -1, dtype=np.int32)
    shifts = np.zeros((held.shape[1], 5))
    for row, member in zip(held, members):
        features, leaves = _paired(means, member, space)
        row[features] = leaves
        shifts[features] += _differences(means.where(features), member.where(leaves), space)
    shared = Shared(means, held)
    shared = Shared(_shifted(means, shifts / np.maximum(shared.counts, 1)[:, None]), held)
    order = np.argsort(-shared.means.persistence, kind="stable")
    return shared.where(order[shared.counts[order] > 0])


def _seeded(members: Sequence[Leaves], space: Space) -> Leaves:
    """Member by member, a leaf moves the mean of its feature, or else starts a new one."""
    means, counts = members[0], np.ones(len(members[0].heights))
    for member in members[1:]:
        features, leaves = _paired(means, member, space)
        counts[features] += 1
        shifts = np.zeros((len(counts), 5))
        shifts[features] = _differences(means.where(features), member.where(leaves), space)
        new = member.where(np.setdiff1d(np.arange(len(member.heights)), leaves))
        means = Leaves(*map(np.concatenate, zip(_shifted(means, shifts / counts[:, None]), new)))
        order = np.argsort(-means.persistence, kind="stable")
        means, counts = means.where(order), np.append(counts, np.ones(len(new.heights)))[order]
    return means


def _differences(means: Leaves, leaves: Leaves, space: Space) -> Floats:
    way = displacement(means.places, leaves.places, space.periods)
    return np.column_stack(
        [way, leaves.heights - means.heights, leaves.persistence - means.persistence]
    )


def _shifted(means: Leaves, by: Floats) -> Leaves:
    return Leaves(means.places + by[:, :3], means.heights + by[:, 3], means.persistence + by[:, 4])


def _paired(means: Leaves, member: Leaves, space: Space) -> tuple[Ints, Ints]:
    pulse()
    pairs = assigned(_links(means, member, space))
    return np.fromiter(pairs, np.int64), np.fromiter(pairs.values(), np.int64)


def _links(means: Leaves, member: Leaves, space: Space) -> Links:
    """Leaves within reach of a feature that are like it in height or in persistence."""
    keys: list[Ints] = []
    size = _FIRST_CLASS // _CLASS_RATIO
    while size < max(len(means.heights), len(member.heights)) or not keys:
        size *= _CLASS_RATIO
        sought, among = means.places[:size], member.places[:size]
        ranks = np.arange(1, 1 + min(_NEAREST, len(among))).tolist()
        found = wrapping_index(among, space.periods).query(sought, k=ranks)[1]
        keys.append((np.arange(len(sought))[:, None] * len(member.heights) + found).ravel())
    features, leaves = np.divmod(np.unique(np.concatenate(keys)), len(member.heights))
    one, other = means.where(features), member.where(leaves)
    apart = separation(one.places, other.places, space.periods)
    less, more = np.sort([one.persistence, other.persistence], axis=0)
    is_alike = (np.abs(one.heights - other.heights) <= more / 3) | (more <= 2 * less)
    # The lesser persistence weighs most, so that a ripple on a peak cannot stand for the peak.
    largest = max(means.persistence[0], member.persistence[0]) or 1.0
    worth = np.cbrt(less / largest) ** 2 * np.cbrt(more / largest)
    scores = np.maximum(worth / (1 + (apart / space.scale) ** 2), 1e-12)
    return Links(features, leaves, scores).where(is_alike & (apart <= space.reach))


def _without_doubles(shared: Shared, space: Space) -> Shared:
    """Where some members went to one feature and the rest to its neighbour, the rarer one goes."""
    one, other, _ = _links(shared.means, shared.means, space)
    counts, has = shared.counts, shared.held >= 0
    is_rarer = (counts[one] < counts[other]) | ((counts[one] == counts[other]) & (one > other))
    one, other = one[is_rarer], other[is_rarer]
    both = sum((row[one] & row[other] for row in has), np.zeros(len(one), dtype=np.int64))
    is_kept = np.ones(len(counts), dtype=bool)
    is_kept[one[both <= _OVERLAP * counts[one]]] = False
    return shared.where(is_kept)
