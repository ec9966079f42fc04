"""The links from each step of a series to the next."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ...distances.correspondence.assignment import assigned
from ...distances.correspondence.nearness import Features, Links, links_in_space, nearest
from ...tree.branches import Floats, Ints
from ...tree.merge_tree import MergeTree

#: The latest move's share in a feature's velocity. The earlier ones even out the steps of a grid.
_LATEST = 0.5
#: Two leftover features are alike if one has at least this share of the other's persistence.
_ALIKE = 0.5


class Step(NamedTuple):
    before: Features
    after: Features
    leaves: Ints
    partners: Ints


def linked_steps(
    trees: Sequence[MergeTree], limit: float | None, count: int | None = None
) -> Iterator[Step]:
    """Of the first `count` leaves of each tree. Without a `limit`, only likely links are made."""
    after = Features(trees[0], count)
    velocities = np.full((after.count, 3), np.nan)
    for tree in trees[1:]:
        before, after = after, Features(tree, count)
        links = _candidates(before, after, np.nan_to_num(velocities))
        if limit is not None:
            links = links.where(moves_of(Step(before, after, *links[:2])) <= limit)
        step = Step(before, after, *_chosen(links))
        if limit is not None:
            step = _with_leftovers(step, limit)
        yield step
        moves = after.places[step.partners] - before.places[step.leaves]
        earlier = np.where(np.isnan(velocities[step.leaves]), moves, velocities[step.leaves])
        velocities = np.full((after.count, 3), np.nan)
        velocities[step.partners] = _LATEST * moves + (1 - _LATEST) * earlier


def moves_of(step: Step) -> Floats:
    moves: Floats = np.linalg.norm(
        step.after.places[step.partners] - step.before.places[step.leaves], axis=1
    )
    return moves


def _candidates(before: Features, after: Features, velocities: Floats) -> Links:
    """A feature may stay or keep its course, and a pair gets the better of those two scores."""
    staying = links_in_space(before, after)
    if not velocities.any():
        return staying
    going = links_in_space(before.shifted(velocities), after)
    links = Links._make(map(np.concatenate, zip(staying, going)))
    order = np.argsort(-links.scores, kind="stable")
    pairs = links.leaves[order] * after.count + links.partners[order]
    return links.where(order[np.unique(pairs, return_index=True)[1]])


def _chosen(links: Links) -> tuple[Ints, Ints]:
    leaves, partners = np.array(list(assigned(links).items()), dtype=np.int64).reshape(-1, 2).T
    return leaves, partners


def _with_leftovers(step: Step, limit: float) -> Step:
    """Features that went farther than their spacing, but within the limit, pair up if alike."""
    before, after = step.before, step.after
    here = np.setdiff1d(before.shares.nonzero()[0], step.leaves)
    there = np.setdiff1d(after.shares.nonzero()[0], step.partners)
    if not (len(here) and len(there)):
        return step
    leaves, partners, _ = nearest(cKDTree(after.places[there]), before.places, here)
    partners = there[partners]
    moves = moves_of(Step(before, after, leaves, partners))
    lesser, greater = np.sort([before.shares[leaves], after.shares[partners]], axis=0)
    links = Links(leaves, partners, lesser / (1 + moves / limit))
    leaves, partners = _chosen(links.where((moves <= limit) & (lesser >= _ALIKE * greater)))
    return Step(before, after, np.append(step.leaves, leaves), np.append(step.partners, partners))
