"""Recognizes a leaf in another tree by the shape of the tree around it, with no positions.

Only basic arithmetic is used, which rounds alike on every machine.
"""

from __future__ import annotations

import math

import numpy as np
from scipy.spatial import cKDTree

from ...pulse import pulse
from ...tree.branches import Branches, Floats, Ints
from ..bottleneck.neighbours import Side, Sides

#: A profile has at most so many sizes, each half the last.
_SIZES = 16
#: Subtrees shorter than this many times the cost come and go with the noise.
_SHORTEST = 3
#: So many partners with like profiles are weighed for a leaf, and so many for all leaves together.
#: Time and memory go with their product.
_SHORTLIST, _ALL_WEIGHED = 16, 120_000
#: Rounds in which neighbours bear each other out. More gain nothing.
_ROUNDS = 4
#: The support that a neighbour gives even if none of its partners fits.
_DOUBT = 0.02


def profiles(sides: Sides, cost: float) -> list[Floats]:
    """For each side, a row for each leaf."""
    largest = max(math.fsum(tree.half) for tree in sides.trees) / 2
    sizes = np.ldexp(largest, -np.arange(_SIZES, dtype=np.int32))
    return [_profile(tree, sizes[sizes >= _SHORTEST * cost]) for tree in sides.trees]


def by_shape(side: Side, own: Floats, other: Floats, cost: float) -> list[int]:
    """A partner for each big leaf, given the profiles. Its neighbours' partners bear it out."""
    own = own[: side.own.count_big(cost)]
    distinct, leaves = np.unique(other, axis=0, return_index=True)  # a k-d tree needs that
    count = max(1, min(_SHORTLIST, len(distinct), _ALL_WEIGHED // len(own)))
    apart, found = cKDTree(distinct).query(own, range(1, count + 1), p=np.inf)
    partners = leaves[found]
    chosen = _beliefs(side, partners, apart, cost).argmax(axis=1) if cost else 0
    best: list[int] = partners[np.arange(len(own)), chosen].tolist()
    return best


def _beliefs(side: Side, partners: Ints, apart: Floats, cost: float) -> Floats:
    """The chance of each listed partner. Those of two neighbours should merge where they do."""
    own, other = side.own, side.other
    leaves = own.numbers[: len(partners)]
    higher = own.leaf_array[leaves, None] - other.leaf_array[partners]
    longer = np.array(own.half)[leaves, None] - np.array(other.half)[partners]
    prior = math.prod(
        _likelihood(gap, 1.4 * cost) for gap in (apart, higher, longer.clip(-cost, cost))
    )
    order = own.position_array[leaves].argsort()
    links = []
    for step in 1, 2:
        pulse()
        near = np.roll(order, step)[order.argsort()]
        here, there = partners[:, :, None], partners[near][:, None]
        gap = own.merge_heights(leaves, near)[:, None, None] - other.merge_heights(here, there)
        fit = _likelihood(gap, cost) * (here != there)
        back = near.argsort()
        links += (near, fit), (back, fit[back].swapaxes(1, 2))
    belief = _shared_out(prior, partners)
    for _ in range(_ROUNDS):
        pulse()
        support = math.prod(
            _DOUBT + (fit * belief[near][:, None]).sum(axis=2) for near, fit in links
        )
        belief = _shared_out(prior * np.sqrt(support), partners)
    return belief


def _likelihood(gap: Floats, scale: float) -> Floats:
    """A bell that is 1 at no gap, 1/16 at the scale, and never 0."""
    ratio = np.minimum(abs(gap), 5 * scale) / scale
    bell: Floats = 1 / np.square(np.square(1 + np.square(ratio)))
    return bell


def _shared_out(weights: Floats, partners: Ints) -> Floats:
    """Chances that add up to 1 for each leaf, and to not much more for any partner."""
    for _ in range(3):
        weights = weights / weights.sum(axis=1, keepdims=True)
        weights /= np.maximum(1, np.bincount(partners.ravel(), weights.ravel()))[partners]
    chances: Floats = weights / weights.sum(axis=1, keepdims=True)
    return chances


def _profile(tree: Branches, sizes: Floats) -> Floats:
    """For each leaf: its height, and the saddles at which its subtree reaches some total lengths.

    Noise moves these little, even where it changes the elders, and they tell apart the many leaves
    that are alike in the diagram.
    """
    level, size = list(tree.leaf), [0.0] * tree.size
    parent, lowest = list(range(2 * tree.size - 1)), list(range(tree.size))
    for branch in tree.downward:
        elder, saddle = tree.elder[branch], tree.saddle[branch]
        one, other = lowest[branch], lowest[elder]
        parent[one] = parent[other] = lowest[elder] = len(level)
        size.append(size[one] + size[other] + (level[one] - saddle) + (level[other] - saddle))
        level.append(saddle)
    parents, nodes = np.array(parent), np.arange(len(parent))
    level_below, size_below = np.array(level)[parents], np.array(size)[parents]
    columns = [tree.leaf_array]
    for wanted in sizes:
        pulse()
        last = np.where(size_below < wanted, parents, nodes)
        while not np.array_equal(further := last[last], last):
            last = further
        columns.append(level_below[last[: tree.size]])
    return np.column_stack(columns)
