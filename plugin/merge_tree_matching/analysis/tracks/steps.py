"""The links between the leaves of each step of a series and those of the next."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ...distances.correspondence.assignment import assigned
from ...distances.correspondence.nearness import Features, Links, links_in_space, nearest
from ...tree.branches import Floats
from ...tree.merge_tree import MergeTree
from ...tree.periods import displacement, separation, wrapping_index

#: The latest move's share in a feature's velocity. The earlier ones even out the steps of a grid.
_LATEST = 0.5
#: Two leftover features are alike if one has at least this share of the other's persistence.
_ALIKE = 0.5


class Step(NamedTuple):
    """Links from one step to the next: the chosen ones, or the candidates."""

    before: Features
    after: Features
    links: Links

    @property
    def moves(self) -> Floats:
        here, there = self.before.places[self.links.leaves], self.after.places[self.links.partners]
        return separation(here, there, self.before.periods)

    def flipped(self) -> Step:
        leaves, partners, scores = self.links
        return Step(self.after, self.before, Links(partners, leaves, scores))

    def joined(self, other: Step) -> Step:
        """The links of both. A pair that both have gets the better score."""
        links = Links._make(map(np.concatenate, zip(self.links, other.links)))
        order = np.argsort(-links.scores, kind="stable")
        pairs = links.leaves[order] * self.after.count + links.partners[order]
        return self._replace(links=links.where(order[np.unique(pairs, return_index=True)[1]]))

    def chosen(self, limit: float | None = None) -> Step:
        """The best of the candidates. Without a `limit` on their length, only likely links."""
        if limit is not None:
            step = self._replace(links=self.links.where(self.moves <= limit)).chosen()
            return step.joined(_leftovers(step, limit).chosen())
        pairs, partner = assigned(self.links), np.full(self.before.count, -1)
        partner[list(pairs)] = list(pairs.values())
        leaves, partners, _ = self.links
        return self._replace(links=self.links.where(partner[leaves] == partners))


def staying(
    trees: Iterable[MergeTree],
    periods: tuple[float, ...],
    count: int | None = None,
    clear: float = np.inf,
) -> Iterator[Step]:
    """The candidates of features that stay where they are, among the first `count` of each tree.

    Leaves from the persistence `clear` on count as alike. The elder of two has the persistence of
    both, and would otherwise seem to leap to the other when they trade ranks.
    """
    features = (
        Features(tree, count, periods, tree.branches.count_big(clear / 2)) for tree in trees
    )
    before = next(features)
    for after in features:
        yield Step(before, after, links_in_space(before, after))
        before = after


def forward(steps: Iterable[Step], limit: float | None) -> Iterator[tuple[Step, Step]]:
    """Each step's links, and their candidates: a feature may stay, or keep its course so far."""
    velocities = np.zeros(0)
    for candidates in steps:
        before, after, _ = candidates
        if not len(velocities):
            velocities = np.full((before.count, 3), np.nan)
        if np.nan_to_num(velocities).any():
            going = links_in_space(before.shifted(np.nan_to_num(velocities)), after)
            candidates = candidates.joined(Step(before, after, going))
        step = candidates.chosen(limit)
        yield step, candidates
        leaves, partners, _ = step.links
        moves = displacement(before.places[leaves], after.places[partners], before.periods)
        earlier = np.where(np.isnan(velocities[leaves]), moves, velocities[leaves])
        velocities = np.full((after.count, 3), np.nan)
        velocities[partners] = _LATEST * moves + (1 - _LATEST) * earlier


def _leftovers(step: Step, limit: float) -> Step:
    """Features that went farther than their spacing, but within the limit, may pair up if alike."""
    before, after, links = step
    here = np.setdiff1d(before.shares.nonzero()[0], links.leaves)
    there = np.setdiff1d(after.shares.nonzero()[0], links.partners)
    if not (len(here) and len(there)):
        return step._replace(links=links.where(here[:0]))
    index = wrapping_index(after.places[there], after.periods)
    leaves, partners, _ = nearest(index, before.places, here)
    partners = there[partners]
    moves = separation(before.places[leaves], after.places[partners], before.periods)
    lesser, greater = np.sort([before.shares[leaves], after.shares[partners]], axis=0)
    links = Links(leaves, partners, lesser / (1 + moves / limit))
    return step._replace(links=links.where((moves <= limit) & (lesser >= _ALIKE * greater)))
